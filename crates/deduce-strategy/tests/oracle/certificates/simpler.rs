//! The rule of the simpler game, on random games in which it applies and in which it nearly does.

use std::cell::RefCell;
use std::collections::{BTreeSet, HashMap};

use deduce_game::{Game, Until};
use deduce_strategy::{Measure, Options, Question, Strategy};
use deduce_verify::proof::{Position, Proposal, Rules};

use super::alterations::{certified, is_refused};
use super::forgery::Role;
use super::trial::Certified;
use crate::for_seeds;
use crate::games::Dice;
use crate::moving::compare::Tally;
use crate::simplified::{Recursion, Twists, load, open_table, random_options, twisted};

/// What the checker's 1 is as an average or a worst case in whole units.
fn unit(game: &Game, options: &Options) -> f64 {
    let cost = 0.1f64.powi(game.cost_decimals() as i32);
    if options.strategy == Strategy::OptimalWorst {
        return cost;
    }
    let codes = game.codes(usize::MAX).unwrap();
    let weight: f64 = (0..codes.len()).map(|code| game.weight(&codes.code(code)) as f64).sum();
    cost * 0.1f64.powi(game.chance_decimals() as i32) / weight
}

/// The value of a position of a simpler game, by trying every move.
fn value(rules: &Rules, at: &Position, known: &mut HashMap<Position, u64>) -> u64 {
    if let Some(&value) = known.get(at) {
        return value;
    }
    let moves = rules.moves(rules.scope(), at);
    let all = (0..rules.experiments().len()).filter_map(|played| moves.parts(played).unwrap());
    let mut rest =
        |part: &Position| if part.repeats(at) { u64::MAX } else { value(rules, part, known) };
    let least = all.map(|parts| moves.through(&parts, &mut rest)).min().unwrap_or(u64::MAX);
    *known.entry(at.clone()).or_insert(least)
}

/// Mostly false, and each part of it likely to be harmless, so that one false part is often alone.
fn random_proposal(dice: &mut Dice, ways: usize) -> Proposal {
    let mut stand_ins = Vec::from_iter(0..ways as u32);
    if ways > 1 && dice.one_in(2) {
        let gone = 1 + dice.below(ways - 1);
        stand_ins[gone..].iter_mut().for_each(|code| *code -= 1);
        stand_ins[gone] = (gone - 1 - dice.below(gone.min(2))) as u32;
    }
    Proposal {
        factor: dice.pick(&[1, 1, 2, 3]),
        last_cost: dice.pick(&[0, 0, 0, -2, -1, 1, 3]),
        depth: dice.one_in(3).then(|| dice.below(5)),
        stand_ins,
    }
}

/// Whatever the checker accepts as a simpler game, its optimum stands for no more than the true one.
fn propose(game: &Game, options: &Options, optimum: f64, dice: &mut Dice, tally: &mut Tally) {
    let measure = Measure::of_strategy(options.strategy.name()).unwrap();
    let mut question = Question::new(measure, options.until.unwrap());
    question.restrictions.first = options.first.clone();
    question.restrictions.max_depth = options.max_depth;
    let list = Rules::list(game).unwrap().unwrap();
    let codes = game.codes(usize::MAX).unwrap();
    let outcomes = |code, played| {
        let steps = game.steps(game.start(), played, &codes.code(code)).unwrap_or_default();
        BTreeSet::from_iter(steps.into_iter().map(|step| step.outcome)).len()
    };
    let of_code = |code| list.iter().map(|it| outcomes(code, it).max(1)).product::<usize>();
    let ways = (0..codes.len()).map(of_code).sum();
    for _ in 0..40 {
        let proposal = random_proposal(dice, ways);
        let Ok((rules, scale)) = Rules::simpler(game, &question, list.clone(), &proposal) else {
            continue;
        };
        tally.note("a limit", proposal.depth.is_some());
        tally.note("a last cost", proposal.last_cost != 0);
        tally.note("a stand-in", rules.codes().len() < ways);
        tally.note("ways", ways > codes.len());
        let start = rules.start().unwrap();
        let bound = start.map_or(0, |at| scale.posed(value(&rules, &at, &mut HashMap::new())));
        let bound = bound as f64 * unit(game, options);
        assert!(bound <= optimum + 1e-9, "{bound} for {optimum}: {proposal:?}, {options:?}");
    }
}

/// Each of the things that are `expected` must happen in some game.
fn check(expected: &[&str], make: impl Fn(&mut Dice) -> Game) {
    let tally = RefCell::new(Tally::default());
    for_seeds(50, |seed| {
        let mut dice = Dice::new(seed);
        let tally = &mut *tally.borrow_mut();
        let game = make(&mut dice);
        let mut options = random_options(&mut dice, &game);
        let optimum = Recursion::optimum(&game, &options);
        propose(&game, &options, optimum, &mut dice, tally);
        let Some(certified) = Certified::new(&game, &options) else { return Ok(()) };
        let bound = certified.optimal.lower_bound as f64 * unit(&game, &options);
        assert!((bound - optimum).abs() < 1e-6, "{bound} for {optimum}: {options:?}");
        options.first = options.first.or(random_options(&mut dice, &game).first);
        certified.withstands(&options, &mut dice, tally);
        Ok(())
    });
    tally.borrow().expect(expected);
}

#[test]
fn common_factors() {
    check(&["simpler", "posed"], twisted(&[Twists::costs, Twists::weights]));
}

#[test]
fn a_cost_that_is_paid_once() {
    check(&["simpler", "posed", "a last cost"], twisted(&[Twists::last_cost]));
}

#[test]
fn a_state_that_counts_or_is_not_read() {
    check(&["simpler", "posed", "a limit"], twisted(&[Twists::counter]));
    check(&["simpler", "posed"], twisted(&[Twists::score]));
    check(&["posed"], twisted(&[Twists::supply]));
}

#[test]
fn codes_that_nothing_separates() {
    check(&["simpler", "posed", "a stand-in"], twisted(&[Twists::spare]));
}

#[test]
fn all_of_them_together() {
    let twists = [Twists::spare, Twists::counter, Twists::last_cost];
    check(&["simpler", "posed"], twisted(&twists));
}

#[test]
fn open_cells_and_repeated_rows() {
    check(&["simpler", "posed", "ways", "a stand-in"], open_table);
}

/// A game of guessing a number, with a secret `spare` that comes after it in the order of the codes.
fn guessing(top: &str, guess: &str) -> Game {
    let text = format!(
        "secret x: 1..5 \n secret spare: 1..2 \n {top}
        experiment guess(g: 1..5) {{ answer hit = (if x == g then 1 else 0), low = x < g \n {guess} }}"
    );
    load("guessing.deduce", &text, &[])
}

const TWISTS: &str = "final when hit == 1 \n cost if hit == 1 then 0 else 2
    require left > 0 \n next left = left - 1";

#[test]
fn each_false_proposal_is_refused_for_its_own_reason() {
    let game = guessing("goal x \n state left: 0..3 = 3", TWISTS);
    let own = certified(&game, |options| options.until = Some(Until::Played));
    let numbers =
        |role| Vec::from_iter(own.forgery.places(role).iter().map(|&at| own.forgery.0[at].1));
    let proposed = [Role::Factor, Role::LastCost, Role::Limit].map(numbers);
    assert_eq!(proposed, [[2], [3], [3]]);
    assert_eq!(numbers(Role::StandIn), [0, 0, 1, 1, 2, 2, 3, 3, 4, 4]);
    for (role, number, reason) in [
        (Role::Factor, 0, "its factor is 0"),
        (Role::LastCost, 2, "less than the last cost"),
        (Role::Limit, 2, "allows more moves"),
        (Role::StandIn, 1, "two answers"),
        (Role::StandIn, 6, "stands in for none"),
    ] {
        is_refused(&own, &own.forgery.with(role, number), reason);
    }
    // These hold, but their games are too cheap for the claims.
    for (role, number) in [(Role::Factor, 3), (Role::LastCost, 0)] {
        assert!(own.check(&own.forgery.with(role, number)).is_err(), "{role:?}");
    }
    let mut short = own.forgery.clone();
    let first = short.places(Role::StandIn)[0];
    short.0.splice(first - 1..=first, [(Role::Length, 9)]);
    is_refused(&own, &short, "one stand-in for each code");
}

#[test]
fn a_proposal_does_not_pass_for_a_game_that_nearly_fits() {
    let counter = "goal x \n state left: 0..3 = 3";
    let played = |options: &mut Options| options.until = Some(Until::Played);
    let game = guessing(counter, TWISTS);
    let fitting = certified(&game, played).forgery;
    let peek =
        "experiment peek(k: 1..1) { answer seen = spare \n require left > 0 \n next left = 0 }";
    let noise = "choose z: 0..1 \n final when hit == 1";
    for (top, guess, reason) in [
        (format!("{counter} \n {peek}"), TWISTS.into(), "can be told apart"),
        (counter.into(), TWISTS.replace("when hit == 1", "when not low"), "just once"),
        (counter.into(), TWISTS.replace("else 2", "else left"), "no rule gives"),
        (counter.into(), TWISTS.replace("left - 1", "left - g % 2"), "allows more moves"),
        ("goal x".into(), noise.to_string(), "no rule gives"),
    ] {
        let game = guessing(&top, &guess);
        let own = certified(&game, |options| {
            played(options);
            options.max_depth = Some(5);
        });
        let mut forgery = fitting.claiming(own.value());
        forgery.0[..2].copy_from_slice(&own.forgery.0[..2]);
        is_refused(&own, &forgery, reason);
    }
    // Under this rule a play may end without a final outcome.
    let known = certified(&game, |options| options.until = Some(Until::Known));
    is_refused(&known, &fitting.with(Role::Until, 0).claiming(known.value()), "just once");
}
