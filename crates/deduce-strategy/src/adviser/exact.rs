//! Hands the choice to the engine of listed knowledge, where codes and experiments are few enough.

use std::time::{Duration, Instant};

use deduce_experiments::{SpaceError, Stop};
use deduce_game::Experiment;

use super::advice::AdviceError;
use super::published::numbers;
use super::walk::Walk;
use super::{Adviser, published};
use crate::problem::error::SolveError;
use crate::problem::options::Options;
use crate::problem::strategy::Strategy;
use crate::problem::sums::past_limit;
use crate::solver::Solver;

/// The engine's tables and cache together.
const MEMORY: u64 = 600 << 20;

/// After a symbolic start, the engine takes over if there are at most this many experiments, and
/// if its table has at most one cell per this many nanoseconds of a move.
const MAX_EXPERIMENTS: f64 = 300_000.0;
const NANOS_PER_CELL: f64 = 16.0;

/// After a symbolic start, an optimal strategy is sought for at most this many codes.
const MAX_OPTIMAL_CODES: usize = 32;

/// After a symbolic start the counts above decide, and the clock only guards against a search that
/// takes this many times as long as a move should.
const GUARD: u32 = 10;

/// An engine that could not be built in time is tried again on this many times fewer codes.
const RETRY_FACTOR: usize = 8;

impl<'g> Adviser<'g> {
    /// The exact choice of the strategy that was asked for, or failing that of the ranking, and
    /// which of the two it is. `None` if neither can be had in time. An optimal strategy may use
    /// `depth` more experiments.
    pub(super) fn choose_exactly(
        &mut self,
        ranking: Strategy,
        depth: Option<usize>,
    ) -> Result<Option<(Experiment, Strategy)>, AdviceError> {
        let (start, asked) = (Instant::now(), self.options.strategy);
        let (codes, by_clock) = (self.position().codes.len(), self.positions[0].is_complete());
        if !self.position().is_complete() || !(by_clock || self.is_small(codes)) {
            return Ok(None);
        }
        let guard = self.options.time.saturating_mul(GUARD).max(Duration::from_secs(1));
        let Some(set) = self.prepare(if by_clock { guard / 5 } else { guard })? else {
            return Ok(None);
        };
        let Some(solver) = &self.engine.solver else { return Ok(None) };
        let ranked = match &self.position().knowledge {
            Some(knowledge) => {
                let mut stop = Stop::default();
                stop.deadline = start.checked_add(guard);
                published::choose(solver, ranking, knowledge, &set, &stop)
            }
            None => solver.choose(ranking, &set, Some(if by_clock { guard / 12 } else { guard })),
        };
        let Some(ranked) = within_limits(ranked)? else { return Ok(None) };
        let time = match by_clock {
            // The rest of the time is left for the explanation, and for the search to wind down.
            true => (self.options.time / 4 * 3).saturating_sub(start.elapsed()),
            false if codes <= MAX_OPTIMAL_CODES => guard,
            false => Duration::ZERO,
        };
        if asked.is_optimal() && !time.is_zero() {
            match solver.choose_within(asked, &set, depth, Some(time)) {
                Err(SolveError::NoTree(text)) if depth.is_some() || self.moves.is_empty() => {
                    return Err(AdviceError::NoStrategy(text));
                }
                found => {
                    if let Some(optimal) = within_limits(found)? {
                        return Ok(Some((optimal, asked)));
                    }
                }
            }
        }
        Ok(Some((ranked, ranking)))
    }

    fn is_small(&self, codes: usize) -> bool {
        let volume = |of_type: &deduce_game::ExperimentType| Walk::new(of_type.slots()).volume();
        let experiments: f64 = self.game().types().iter().map(volume).sum();
        let nanos = experiments * codes as f64 * NANOS_PER_CELL;
        experiments <= MAX_EXPERIMENTS && nanos <= self.options.time.as_nanos() as f64
    }

    /// Makes sure of an engine that has the remaining codes, and gives its numbers for them.
    fn prepare(&mut self, time: Duration) -> Result<Option<Vec<u32>>, AdviceError> {
        let codes = &self.positions[self.moves.len()].codes;
        if let Some(set) = self.engine.solver.as_ref().and_then(|solver| numbers(solver, codes)) {
            return Ok(Some(set));
        }
        if self.engine.too_many.is_some_and(|too_many| codes.len() >= too_many) {
            return Ok(None);
        }
        self.engine.solver = None;
        let options = Options {
            until: Some(self.until),
            time_limit: Some(time),
            memory_limit: Some(MEMORY),
            consistent: self.options.consistent,
            learn_all: self.options.learn_all,
            max_depth: self.options.max_depth,
            threads: self.options.threads,
            ..Options::default()
        };
        let built = Solver::with_codes(self.circuits.game, codes.clone(), &options);
        self.engine.too_many = match &built {
            Ok(_) => self.engine.too_many,
            Err(SolveError::Game(SpaceError::TooManyExperiments(_))) => Some(0),
            Err(SolveError::Stopped(_)) => Some(codes.len() / RETRY_FACTOR),
            Err(_) => self.engine.too_many,
        };
        self.engine.solver = within_limits(built)?;
        Ok(self.engine.solver.as_ref().map(|_| (0..codes.len() as u32).collect()))
    }
}

/// A fault of the game is an error; a limit that was reached is not.
fn within_limits<T>(result: Result<T, SolveError>) -> Result<Option<T>, AdviceError> {
    match result {
        Ok(value) => Ok(Some(value)),
        Err(SolveError::Game(SpaceError::IllFormed(fault))) => Err(fault.into()),
        Err(SolveError::Game(SpaceError::Unsolvable(fault))) => {
            Err(AdviceError::Unsolvable(fault.to_string()))
        }
        Err(SolveError::Game(error)) if error == past_limit() => Ok(None),
        Err(SolveError::Game(SpaceError::Invalid(text))) => Err(AdviceError::Invalid(text)),
        Err(_) => Ok(None),
    }
}
