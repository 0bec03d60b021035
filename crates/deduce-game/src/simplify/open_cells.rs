//! Multiplies out the open cells of a table that has few.
//!
//! Each test is made once, and what it shows of an open cell is drawn by chance. Drawing all cells before
//! the play gives the same plays with the same chances: either no test bears on another, or the game has
//! [promised](crate::GameBuilder::only_reveal) so. A row is thus one code for each way to fill its cells,
//! which weighs what the row does times the chance of that way. All these codes have the row's answer.
//!
//! In that static game a test may be made twice, but no best tree does so, since it would teach nothing.

use std::collections::BTreeMap;

use deduce_logic::Formula;

use super::factors::gcd;
use super::merging::weight_term;
use super::{Asked, Scale, Simplified};
use crate::builder::GameBuilder;
use crate::field::{Case, Field, Reading};
use crate::model::{ExperimentType, Game};
use crate::motion::State;
use crate::moving::answers::Answers;
use crate::moving::position::Position;
use crate::play::{Code, Experiment, Outcome, Until};
use crate::valuations::Valuations;

/// The rows may become so many times as many codes, and so many more. Past that, the larger table costs
/// more than its kernels gain.
const GROWTH: usize = 4;
const SPARE: usize = 64;

/// The most cells, and the most formula nodes that are evaluated to follow the open ones.
const MAX_CELLS: usize = 1 << 24;
const MAX_WORK: usize = 1 << 26;

/// The weights must add up to less than this, which leaves room for the costs of a play.
const MAX_WEIGHT: u128 = 1 << 40;

/// One test that is still allowed.
struct Test {
    experiment: Experiment,
    outcomes: Vec<Outcome>,
    /// For each row the place of its outcome, unless its cell is open.
    cells: Vec<Option<u32>>,
}

/// One way to fill the open cells of a row.
#[derive(Clone)]
struct Way {
    row: usize,
    /// The place of each of those tests, and of its outcome.
    shown: Vec<(usize, u32)>,
    state: State,
    /// A fraction.
    chance: [u64; 2],
}

pub(super) fn multiply_out(game: &Game, asked: Asked) -> Option<Simplified> {
    let is_bare = |of_type: &ExperimentType| {
        let motion = &of_type.motion;
        of_type.slots.slots().is_empty()
            && motion.next_secret.is_empty()
            && !motion.has_varying_cost()
            && !motion.has_varying_finals()
    };
    let is_table = (game.only_reveals || game.state_is_what_was_played())
        && game.types.iter().all(is_bare)
        && game.goal_any.is_none()
        && !game.goal_reads_state();
    // To end on a final outcome, a play could need a test again. And what is left to learn of a row is not
    // what is left to learn of its codes.
    if !is_table || asked.until != Until::Known || asked.consistent || asked.learn_all {
        return None;
    }
    let rows = asked.listed(game).filter(|rows| rows.len() * game.types.len() <= MAX_CELLS)?;
    let tests = tests(game, &rows)?;
    let ways = ways(game, &rows, &tests)?;
    (game.graph.range(game.weight).0 >= 0).then_some(())?;
    let (weights, scale) = weights(&game.weights_of(&rows), &ways)?;
    let answers = game.answers_for(&game.start, &rows).ok()?;
    let simpler = build(game, &tests, &ways, (&weights, &answers))?;
    let code = |place| Code::new([simpler.secret.slots()[0].var(place)]);
    let origins = ways.iter().enumerate().map(|(at, way)| (code(at), vec![rows.code(way.row)]));
    let origins = Some(origins.collect());
    Some(Simplified { scale, origins, ..Simplified::by("open cells", simpler) })
}

/// `None` if a test is ill-formed, or the open cells are plainly too many.
fn tests(game: &Game, rows: &Valuations) -> Option<Vec<Test>> {
    let weights = vec![1; rows.len()];
    let start = Position { state: game.start.clone(), secrets: rows.clone(), weights };
    let mut trials = game.trials(&start);
    let mut tests = Vec::new();
    let mut spare = (GROWTH - 1) * rows.len() + SPARE;
    let experiments = game.type_ids().map(|id| game.experiment_of(id, []));
    for experiment in experiments.filter(|experiment| game.allows(&game.start, experiment)) {
        let branches = trials.branches(&experiment).ok()?;
        let mut cells = vec![Vec::new(); rows.len()];
        for (branch, place) in branches.iter().zip(0..) {
            branch.links.iter().for_each(|link| cells[link.0 as usize].push(place));
        }
        spare = spare.checked_sub(cells.iter().filter(|cell| cell.len() > 1).count())?;
        tests.push(Test {
            experiment,
            outcomes: branches.into_iter().map(|branch| branch.outcome).collect(),
            cells: cells
                .iter()
                .map(|cell| if let [only] = cell[..] { Some(only) } else { None })
                .collect(),
        });
    }
    Some(tests)
}

/// Makes each test of each row that is open there, by the plain rules. The others reveal nothing.
fn ways(game: &Game, rows: &Valuations, tests: &[Test]) -> Option<Vec<Way>> {
    let step_work = |of_type: &ExperimentType| {
        let roots = of_type.motion.step_roots().chain(of_type.fields.roots());
        game.graph.cone(roots).len() * of_type.motion.fillings.len()
    };
    let mut works = vec![None; tests.len()];
    let mut work = 0;
    let mut all = Vec::new();
    for row in 0..rows.len() {
        let mut ways = vec![Way { row, shown: vec![], state: game.start.clone(), chance: [1, 1] }];
        for (place, test) in tests.iter().enumerate().filter(|test| test.1.cells[row].is_none()) {
            let of_type = game.experiment_type(test.experiment.type_id());
            work += ways.len() * *works[place].get_or_insert_with(|| step_work(of_type));
            let branch = |way| branch(game, &rows.code(row), (place, test), way);
            ways = (work <= MAX_WORK)
                .then(|| ways.iter().map(branch).collect::<Option<Vec<_>>>())??
                .concat();
            (all.len() + ways.len() <= GROWTH * rows.len() + SPARE).then_some(())?;
        }
        all.append(&mut ways);
    }
    Some(all)
}

/// The ways in which one goes on with one more test.
fn branch(game: &Game, row: &Code, (place, test): (usize, &Test), way: &Way) -> Option<Vec<Way>> {
    let mut chances = BTreeMap::<Outcome, u64>::new();
    let mut whole = 0u64;
    for step in game.steps(&way.state, &test.experiment, row).ok()? {
        whole = whole.checked_add(step.chance)?;
        *chances.entry(step.outcome).or_default() += step.chance;
    }
    let longer = |(outcome, chance): (Outcome, u64)| {
        let shown = test.outcomes.iter().position(|other| *other == outcome)? as u32;
        let chance = [way.chance[0].checked_mul(chance)?, way.chance[1].checked_mul(whole)?];
        Some(Way {
            row: way.row,
            shown: [&way.shown[..], &[(place, shown)]].concat(),
            state: game.effect(&way.state, &test.experiment, &outcome)?.state,
            chance: chance.map(|side| side / gcd(chance[0], chance[1])),
        })
    };
    chances.into_iter().map(longer).collect()
}

/// The weight of each way, as a whole number. The worst case needs none, but one game serves both.
fn weights(of_rows: &[u64], ways: &[Way]) -> Option<(Vec<u64>, Scale)> {
    let common = |unit: u64, way: &Way| unit.checked_mul(way.chance[1] / gcd(unit, way.chance[1]));
    let unit = ways.iter().try_fold(1, common)?;
    let weight = |way: &Way| of_rows[way.row].checked_mul(unit / way.chance[1] * way.chance[0]);
    let mut weights: Vec<_> = ways.iter().map(weight).collect::<Option<_>>()?;
    let factor = weights.iter().copied().fold(0, gcd).max(1);
    weights.iter_mut().for_each(|weight| *weight /= factor);
    let fits = weights.iter().map(|&weight| u128::from(weight)).sum::<u128>() < MAX_WEIGHT;
    fits.then_some((weights, Scale { weight: [factor, unit], ..Scale::SAME }))
}

/// The static game whose secret is one of the ways.
fn build(
    game: &Game,
    tests: &[Test],
    ways: &[Way],
    (weights, answers): (&[u64], &Answers),
) -> Option<Game> {
    let mut builder = GameBuilder::new(game.name());
    let members = builder.parameters(0..ways.len());
    let secret = builder.secret("way", &members, Some(1));
    let each = || (0..ways.len()).map(|place| secret.has(place));
    let weight = weight_term(builder.graph(), each().zip(weights.iter().copied()))?;
    builder.weight(weight, 0);
    let answer = |way: &Way| match answers {
        Answers::One(answers) => answers[way.row].into(),
        _ => way.row as i64,
    };
    let goal = number(&mut builder, each().zip(ways.iter().map(answer)));
    builder.goal(Field::new("answer", goal));

    let mut allowed = tests.iter().enumerate().peekable();
    for (own, of_type) in game.type_ids().zip(&game.types) {
        let id = builder.experiment(of_type.name());
        let cost = builder.graph().constant(game.graph.value(of_type.cost)?);
        builder.cost(id, cost);
        let Some((place, test)) = allowed.next_if(|test| test.1.experiment.type_id() == own) else {
            builder.require(id, Formula::FALSE);
            builder.outcome(id, "none", Formula::TRUE, false);
            continue;
        };
        let outcome = |way: &Way| {
            let open = || way.shown.iter().find(|shown| shown.0 == place).map(|shown| shown.1);
            &test.outcomes[test.cells[way.row].or_else(open).expect("each cell is filled") as usize]
        };
        for (at, field) in of_type.fields.fields().iter().enumerate() {
            let values = each().zip(ways.iter().map(|way| outcome(way).values()[at]));
            let reading = match &field.reading {
                Reading::Choice(cases) => choice(&mut builder, cases, values),
                _ => number(&mut builder, values),
            };
            builder.field(id, Field::new(&field.name, reading));
        }
    }
    builder.build().ok()
}

/// The field that has each of some values where its formula holds.
fn number(builder: &mut GameBuilder, values: impl Iterator<Item = (Formula, i64)>) -> Reading {
    let graph = builder.graph();
    let cases: Vec<_> = values.map(|(when, value)| (when, graph.constant(value))).collect();
    Reading::Number(graph.select(cases))
}

/// The same, where the values are places among some `cases`.
fn choice(
    builder: &mut GameBuilder,
    cases: &[Case],
    values: impl Iterator<Item = (Formula, i64)>,
) -> Reading {
    let mut whens = vec![Vec::new(); cases.len()];
    values.for_each(|(when, value)| whens[value as usize].push(when));
    let case = |(case, whens): (&Case, _)| Case::new(&case.label, builder.graph().or(whens));
    Reading::Choice(cases.iter().zip(whens).map(case).collect())
}
