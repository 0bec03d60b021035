//! Ranking strategies as the paper computes them, with knowledge as a formula throughout.
//!
//! The SAT solver finds the possible outcomes and the fixed variables, and counts codes by
//! enumerating models. The models of φ are enumerated once and shared out among the outcomes, where
//! the paper enumerates again for each. This is far slower than listed knowledge and gives the same
//! trees, so each checks the other.

use std::ops::ControlFlow;

use deduce_experiments::{Parts, Position, SpaceError, Stop};
use deduce_game::{Experiment, Game, Knowledge, ListError, OutcomesError, Until, Valuations};
use deduce_tree::{Node, NodeId, Tree};
use rustc_hash::FxHashMap;
use web_time::Instant;

use crate::problem::error::SolveError;
use crate::problem::options::Options;
use crate::problem::solution::{Solution, Stopped};
use crate::problem::strategy::Strategy;
use crate::problem::sums::totals_of;
use crate::ranking::rank::Rank;
use crate::solver::Solver;

/// The most models that are enumerated. The time grows with the square of their number.
const MAX_MODELS: usize = 10_000;

/// SAT effort for each question: minutes' worth.
const EFFORT: u64 = 5_000_000;

const TOO_HARD: SolveError = SolveError::Game(SpaceError::TooManyCodes(ListError::TooHard));

/// Like [`solve`](crate::solve), with symbolic knowledge, for games of up to 10,000 codes.
///
/// A ranking gives the same tree as with listed knowledge. For an optimal strategy the SAT solver
/// only enumerates the codes, and the usual search does the rest. A game that moves is refused.
pub fn solve_symbolic(game: &Game, options: &Options) -> Result<Solution, SolveError> {
    if !game.is_static() {
        let text = "symbolic knowledge cannot follow a game that moves; its codes must be listed";
        return Err(SolveError::Usage(text.into()));
    }
    let mut stop = Stop::default();
    stop.flag = options.stop.clone();
    stop.deadline = options.time_limit.and_then(|limit| Instant::now().checked_add(limit));
    let mut knowledge = Knowledge::new(game);
    knowledge.set_effort(EFFORT);
    // Enumeration would take long to find that a large game is past the limit.
    if let Err(error @ ListError::TooMany(_)) = game.codes(MAX_MODELS) {
        return Err(SolveError::Game(SpaceError::TooManyCodes(error)));
    }
    let solver = Solver::with_codes(game, models(&knowledge)?, options)?;
    for id in game.type_ids() {
        match game.ill_formed_instance(id, EFFORT / 100) {
            Ok(None) => {}
            Ok(Some(fault)) => return Err(SolveError::Game(SpaceError::IllFormed(fault))),
            Err(_) => drop(Solver::new(game, options)?),
        }
    }
    if options.strategy.is_optimal() {
        return solver.solve(options.strategy);
    }
    let tree = grow(&solver, knowledge, &stop)?;
    let totals = totals_of(&tree, game)?;
    let depth = totals.histogram.keys().last().copied().unwrap_or(0);
    if let Some(most) = options.max_depth.filter(|&most| depth > most) {
        let text = format!("the ranking needs {depth} experiments, more than {most}");
        return Err(SolveError::NoTree(text));
    }
    Ok(Solution::unproved(tree, totals))
}

/// Builds the tree top-down, in preorder.
fn grow(solver: &Solver, root: Knowledge, stop: &Stop) -> Result<Tree, SolveError> {
    let (game, problem) = (solver.space.game(), solver.problem());
    let until = problem.until();
    let mut nodes = Vec::new();
    // Knowledge to visit, whether the play may end there, and the branch that leads to it.
    let mut open = vec![(root, until == Until::Known, None::<(usize, usize)>)];
    while let Some((knowledge, may_end, branch)) = open.pop() {
        check(stop)?;
        let id = NodeId::new(nodes.len());
        if let Some((parent, place)) = branch
            && let Node::Play(_, branches) = &mut nodes[parent]
        {
            branches[place].1 = id;
        }
        let codes = models(&knowledge)?;
        let set = numbers(solver, &codes).ok_or(TOO_HARD)?;
        if may_end && problem.is_known(Position::of(&set)) {
            nodes.push(Node::Leaf((0..codes.len()).map(|place| codes.code(place)).collect()));
            continue;
        }
        let experiment = match solver.options.first.as_ref().filter(|_| branch.is_none()) {
            Some(first) => first.clone(),
            None => choose(solver, solver.options.strategy, &knowledge, &set, stop)?,
        };
        let outcomes = knowledge.outcomes(&experiment).map_err(failure)?;
        for (place, (outcome, _)) in outcomes.iter().enumerate().rev() {
            let mut next = knowledge.clone();
            next.learn(&experiment, outcome);
            let is_final = game.experiment_type(experiment.type_id()).is_final(outcome);
            open.push((next, until == Until::Known || is_final, Some((id.index(), place))));
        }
        nodes.push(Node::Play(experiment, outcomes.into_iter().map(|pair| (pair.0, id)).collect()));
    }
    Ok(Tree::new(until, nodes).expect("nodes grow in preorder"))
}

/// The least experiment of least rank. `set` numbers the models of `knowledge`.
pub(super) fn choose(
    solver: &Solver,
    ranking: Strategy,
    knowledge: &Knowledge,
    set: &[u32],
    stop: &Stop,
) -> Result<Experiment, SolveError> {
    if !matches!(ranking, Strategy::Parts | Strategy::MinFixed | Strategy::ExpFixed) {
        let left = stop.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()));
        return solver.choose(ranking, set, left);
    }
    let (game, problem) = (solver.space.game(), solver.problem());
    let vars = game.secret().vars().count();
    // One part's share in what is left to learn, as the listed rankings count it.
    let left = |fixed: &dyn Fn() -> Result<usize, SolveError>, part: &[u32]| {
        Ok::<_, SolveError>(match ranking {
            _ if problem.is_known(Position::of(part)) => 0,
            Strategy::Parts => part.len() as u128 - 1,
            Strategy::MinFixed => (vars - fixed()?) as u128,
            _ => (vars - fixed()?) as u128 * u128::from(problem.weight(Position::of(part))),
        })
    };
    let idle = left(&|| fixed(knowledge.clone()), set)?;
    let mut best: Option<(Rank, bool, Experiment)> = None;
    for (experiment, parts) in candidates(solver, set, stop)? {
        check(stop)?;
        let (mut sum, mut most, mut finishes) = (0, 0, false);
        for (outcome, code) in knowledge.outcomes(&experiment).map_err(failure)? {
            let number = number(solver, code.vars()).ok_or(TOO_HARD)?;
            let part = parts.iter().find(|part| part.codes.contains(&number)).ok_or(TOO_HARD)?;
            let fixed_after = || {
                let mut after = knowledge.clone();
                after.learn(&experiment, &outcome);
                fixed(after)
            };
            let share = left(&fixed_after, part.codes)?;
            (sum, most) = (sum + share, most.max(share));
            finishes |= part.is_final && problem.minds_finals();
        }
        let gain = idle.saturating_sub(if ranking == Strategy::MinFixed { most } else { sum });
        let rank = Rank { gain, cost: game.cost(&experiment).max(0) as u64 };
        // Candidates come in order, so of equals the first stays.
        if best.as_ref().is_none_or(|b| rank.compare(b.0).then(b.1.cmp(&finishes)).is_lt()) {
            best = Some((rank, finishes, experiment));
        }
    }
    let stuck = "the ranking reaches codes that no consistent experiment divides";
    best.map(|best| best.2).ok_or_else(|| SolveError::NoTree(stuck.into()))
}

/// The useful ones of `Experiments(φ)`, in order, each with its partition.
fn candidates(
    solver: &Solver,
    set: &[u32],
    stop: &Stop,
) -> Result<Vec<(Experiment, Parts)>, SolveError> {
    let (space, problem) = (&solver.space, solver.problem());
    let (mut least, mut parts) = (FxHashMap::<_, (Experiment, Parts)>::default(), Parts::default());
    let scanned = space.scan(set, stop, &mut |table| {
        for column in 0..table.width() {
            table.split(column, set, &mut parts);
            let key = (parts.key(space.keys(), true), table.cost(column));
            let experiment = table.experiment(space.game(), column);
            if problem.is_useful(Position::of(set), &parts)
                && least.get(&key).is_none_or(|old| experiment < old.0)
            {
                least.insert(key, (experiment, parts.clone()));
            }
        }
        ControlFlow::Continue(())
    });
    check(stop)?;
    scanned.map_err(SolveError::Game)?;
    let mut candidates: Vec<_> = least.into_values().collect();
    candidates.sort_unstable_by(|a, b| a.0.cmp(&b.0));
    Ok(candidates)
}

/// The solver's numbers for these sorted codes, if it has them all.
pub(super) fn numbers(solver: &Solver, codes: &Valuations) -> Option<Vec<u32>> {
    codes.iter().map(|code| number(solver, code)).collect()
}

fn number(solver: &Solver, code: &[deduce_game::Var]) -> Option<u32> {
    let (codes, mut low) = (solver.codes(), 0);
    let mut high = codes.len();
    while low < high {
        let middle = low.midpoint(high);
        (low, high) = if codes.get(middle) < code { (middle + 1, high) } else { (low, middle) };
    }
    (low < codes.len() && codes.get(low) == code).then_some(low as u32)
}

fn models(knowledge: &Knowledge) -> Result<Valuations, SolveError> {
    knowledge.codes(MAX_MODELS).map_err(|error| SolveError::Game(SpaceError::TooManyCodes(error)))
}

fn fixed(mut knowledge: Knowledge) -> Result<usize, SolveError> {
    knowledge.fixed().ok().flatten().map(|fixed| fixed.len()).ok_or(TOO_HARD)
}

fn check(stop: &Stop) -> Result<(), SolveError> {
    let reason = if stop.is_requested() { Stopped::Requested } else { Stopped::TimeLimit };
    stop.check().map_err(|_| SolveError::Stopped(reason))
}

fn failure(error: OutcomesError) -> SolveError {
    match error {
        OutcomesError::IllFormed(fault) => SolveError::Game(SpaceError::IllFormed(fault)),
        _ => TOO_HARD,
    }
}
