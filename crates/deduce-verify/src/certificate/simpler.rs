//! The rule of the simpler game: a bound for a static game that is no harder gives one for the posed game.
//!
//! The file only proposes that game. It is built here from the posed one, and all that is proposed is tested.

use deduce_game::{Experiment, Game, Outcome, Until, Valuations, Var};
use deduce_tree::Rejection;
use rustc_hash::FxHashMap;

use super::counter::{Branch, check_depth};
use super::error::{Result, require};
use super::facts::{Facts, MAX_CODES, answers, weights};
use super::question::{Measure, Question};
use super::refusals::{holds, refused, too_large};
use super::rules::Rules;
use super::table::Table;
use super::ways::{Way, Ways, gcd};

/// What a certificate proposes as a simpler game.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Proposal {
    /// Costs are divided by this.
    pub factor: u64,
    /// Before that, this is taken off the cost of each final outcome.
    pub last_cost: i64,
    /// The state allows no play of more moves.
    pub depth: Option<usize>,
    /// For each code, or with choices for each way to draw them on a code, the number of the code of the simpler game that stands in for it.
    pub stand_ins: Vec<u32>,
}

/// Turns a bound for the simpler game into one for the posed game.
#[derive(Clone, Copy, Debug)]
pub struct Scale {
    times: u128,
    over: u128,
    plus: i128,
}

impl Scale {
    /// It rounds down and saturates, so a lower bound stays one.
    pub fn posed(self, bound: u64) -> u64 {
        let scaled = self.times.saturating_mul(bound.into()) / self.over;
        scaled.saturating_add_signed(self.plus).try_into().unwrap_or(u64::MAX)
    }
}

impl<'g> Rules<'g> {
    /// Prepares the simpler question, if what is proposed holds. `list` is that of the posed game.
    pub fn simpler(
        game: &'g Game,
        question: &Question,
        mut list: Vec<Experiment>,
        proposal: &Proposal,
    ) -> Result<(Self, Scale)> {
        check_nature(game, question)?;
        if game.state_is_what_was_played() {
            list.retain(|test| game.allows(game.start(), test));
        }
        let codes = game.codes(MAX_CODES).map_err(Rejection::from)?;
        let ways = Ways::new(game, &codes, &list, proposal.stand_ins.len())?;
        let answers = answers(game, &codes).ok_or_else(|| refused("a code has no one answer"))?;
        let firsts = firsts(&ways, &answers, &proposal.stand_ins)?;
        let table = ways.table(&firsts)?;

        let answers = Vec::from_iter(firsts.iter().map(|way| answers[way.code]));
        let branches = |number| branches(game, &table, &answers, (number, &list[number]));
        let branches = Vec::from_iter((0..list.len()).map(branches));
        check_last_cost(question, &branches, proposal.last_cost)?;
        let costs = list.iter().zip(&branches).map(|(one, its)| cost(game, one, its, proposal));
        let costs = costs.collect::<Result<_>>()?;
        let mut question = question.clone();
        if let Some(depth) = proposal.depth {
            check_depth(game, &list, &branches, depth)?;
            let most = &mut question.restrictions.max_depth;
            *most = Some(most.map_or(depth, |most| most.min(depth)));
        }

        let posed = weights(game, &codes).map_err(Rejection::from)?;
        let (weights, [unit, over]) = ways.weights(&posed, &proposal.stand_ins, firsts.len())?;
        let factor = u128::from(proposal.factor);
        let last_cost = i128::from(proposal.last_cost);
        let scale = match question.measure {
            Measure::Total => {
                let shared = gcd(unit, over);
                let times = factor.checked_mul(unit / shared).ok_or_else(too_large)?;
                let plus = last_cost * i128::from(posed.iter().sum::<u64>());
                Scale { times, over: over / shared, plus }
            }
            _ => Scale { times: factor, over: 1, plus: last_cost },
        };
        let facts = Facts {
            codes: firsts.iter().map(|way| codes.get(way.code)).collect(),
            experiments: list,
            weights,
            costs,
            answers: Some(renumbered(answers)),
            table: Some(table),
            is_static: true,
        };
        Ok((Self::of(game, &question, facts), scale))
    }
}

/// The state must do nothing but forbid moves, so that it is safe to forget.
fn check_nature(game: &Game, question: &Question) -> Result<()> {
    let read = game.graph().support(game.types().iter().map(|of_type| of_type.cost().node()));
    let is_covered = question.measure != Measure::Plan
        && game.steps_are_independent()
        && !read.into_iter().any(|var| game.state().contains(var))
        && !game.types().iter().any(|of_type| of_type.motion().has_varying_finals())
        && match game.plays_each_once() {
            true => !question.restrictions.learn_all,
            false => !game.has_choices(),
        };
    require(is_covered, "no rule gives this question a simpler game")
}

/// The first way of each stand-in. The others must have its answer and its outcomes.
fn firsts<'w>(ways: &'w Ways, answers: &[u32], stand_ins: &[u32]) -> Result<Vec<&'w Way>> {
    let mut places = vec![None; stand_ins.iter().max().map_or(0, |&last| last as usize + 1)];
    for (place, &stand_in) in stand_ins.iter().enumerate() {
        places[stand_in as usize].get_or_insert(place);
    }
    let places: Option<Vec<_>> = places.into_iter().collect();
    let places = places.ok_or_else(|| refused("a code stands in for none"))?;
    let pairs = stand_ins.iter().map(|&stand_in| places[stand_in as usize]).enumerate();
    let pairs = Vec::from_iter(pairs.filter(|(way, first)| way != first));
    let all = &ways.all;
    let has_one_answer = |&(a, b): &(usize, usize)| answers[all[a].code] == answers[all[b].code];
    holds(pairs.iter().all(has_one_answer), "one code stands in for two answers")?;

    // Ways that agree on all that an outcome reads need no table to be compared.
    let read = read_by_outcomes(ways.game);
    let seen = |way: &Way| seen(ways.codes, way.code, &read);
    let look_alike =
        |&(a, b): &(usize, usize)| all[a].cells == all[b].cells && seen(&all[a]).eq(seen(&all[b]));
    if !pairs.iter().all(look_alike) {
        let table = ways.table(&Vec::from_iter(all))?;
        let are_alike = |&(a, b): &(usize, usize)| table.row(a).eq(table.row(b));
        holds(pairs.iter().all(are_alike), "one code stands in for two that can be told apart")?;
    }
    Ok(places.into_iter().map(|place| &all[place]).collect())
}

/// They are sorted.
fn read_by_outcomes(game: &Game) -> Vec<Var> {
    let mut read = game.graph().support(game.types().iter().flat_map(|it| it.fields().roots()));
    read.sort_unstable();
    read
}

/// The true variables of a code that are among those `read`.
fn seen<'a>(codes: &'a Valuations, code: usize, read: &'a [Var]) -> impl Iterator<Item = &'a Var> {
    codes.get(code).iter().filter(|var| read.binary_search(var).is_ok())
}

/// The same classes, numbered in the order in which they occur.
fn renumbered(answers: Vec<u32>) -> Vec<u32> {
    let mut numbers = FxHashMap::default();
    let number = |answer| {
        let next = numbers.len() as u32;
        *numbers.entry(answer).or_insert(next)
    };
    answers.into_iter().map(number).collect()
}

fn branches<'t>(
    game: &Game,
    table: &'t Table,
    answers: &[u32],
    (number, played): (usize, &Experiment),
) -> Vec<Branch<'t>> {
    let (block, column) = table.whole.column(number);
    let branch = |(cell, outcome): (usize, &'t Outcome)| {
        let is_final = game.experiment_type(played.type_id()).is_final(outcome);
        let rows = block.rows.iter().zip(answers);
        let mut left = rows.filter(|row| usize::from(row.0[column]) == cell).map(|row| row.1);
        let ends_play = is_final && left.next().is_none_or(|first| left.all(|it| it == first));
        Branch { outcome, is_final, ends_play }
    };
    table.outcomes[number].iter().enumerate().map(branch).collect()
}

/// A last cost needs each play to have just one final outcome.
fn check_last_cost(question: &Question, branches: &[Vec<Branch>], last_cost: i64) -> Result<()> {
    let is_paid_once = question.until == Until::Played
        && branches.iter().flatten().all(|branch| branch.ends_play == branch.is_final);
    holds(last_cost == 0 || is_paid_once, "a play need not pay the last cost just once")
}

/// The least that an experiment costs besides the last cost, over the factor, rounded down.
fn cost(game: &Game, played: &Experiment, all: &[Branch], proposal: &Proposal) -> Result<u64> {
    let varies = game.experiment_type(played.type_id()).motion().has_varying_cost();
    let fixed = (!varies).then(|| game.cost(played).max(0) as u64);
    let mut least = u64::MAX;
    for branch in all {
        let paid = fixed.or_else(|| Some(game.effect(game.start(), played, branch.outcome)?.cost));
        let paid = paid.ok_or_else(|| refused("a move has no cost at the start"))?;
        let last = if branch.is_final { proposal.last_cost } else { 0 };
        let rest = u64::try_from(i128::from(paid) - i128::from(last));
        least = least.min(rest.map_err(|_| refused("a move costs less than the last cost"))?);
    }
    least.checked_div(proposal.factor).ok_or_else(|| refused("its factor is 0"))
}
