//! Hands the choice to the engine of listed knowledge, where codes and experiments are few enough.

use std::time::Duration;

use deduce_experiments::Stop;
use deduce_game::{Experiment, Game, Valuations};
use web_time::Instant;

use super::advice::AdviceError;
use super::engine::within_limits;
use super::published::numbers;
use super::walk::Walk;
use super::{Adviser, published};
use crate::problem::error::SolveError;
use crate::problem::options::Options;
use crate::problem::strategy::Strategy;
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

impl<'g> Adviser<'g> {
    /// The exact choice of the strategy that was asked for, or failing that of the ranking, and
    /// which of the two it is. `None` if neither can be had in time. An optimal strategy may use
    /// `depth` more experiments.
    pub(super) fn choose_exactly(
        &mut self,
        ranking: Strategy,
        depth: Option<usize>,
    ) -> Result<Option<(Experiment, Strategy)>, AdviceError> {
        let start = Instant::now();
        let (codes, by_clock) = (self.position().codes.len(), self.positions[0].is_complete());
        if !self.position().is_complete() || !(by_clock || self.is_small(codes)) {
            return Ok(None);
        }
        let guard = self.options.time.saturating_mul(GUARD).max(Duration::from_secs(1));
        let (narrowed, remaining) = (self.narrowed.clone(), self.position().codes.clone());
        let own = self.engine_for(
            narrowed.as_deref(),
            remaining,
            if by_clock { guard / 5 } else { guard },
        )?;
        match (&own, &self.engine.solver) {
            (Some(solver), _) => self.choose_with(solver, ranking, depth, (start, guard)),
            (_, Some(solver)) => self.choose_with(solver, ranking, depth, (start, guard)),
            _ => Ok(None),
        }
    }

    fn choose_with(
        &self,
        solver: &Solver,
        ranking: Strategy,
        depth: Option<usize>,
        (start, guard): (Instant, Duration),
    ) -> Result<Option<(Experiment, Strategy)>, AdviceError> {
        let (codes, by_clock) = (self.position().codes.len(), self.positions[0].is_complete());
        let asked = self.options.strategy;
        let Some(set) = numbers(solver, &self.position().codes) else { return Ok(None) };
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
            let simply = solver.choose_simply(asked, &self.moves, depth, time).transpose();
            match simply.unwrap_or_else(|| solver.choose_within(asked, &set, depth, Some(time))) {
                Err(SolveError::NoTree(text)) if depth.is_some() || self.is_fresh() => {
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

    /// Makes sure that the engine which is kept has these codes, if it can be had in time. For a
    /// `narrowed` game none is kept, and one is returned instead.
    pub(super) fn engine_for<'a>(
        &mut self,
        narrowed: Option<&'a Game>,
        codes: Valuations,
        time: Duration,
    ) -> Result<Option<Solver<'a>>, AdviceError> {
        let game = self.game();
        // Where a skip or a choice keeps some codes alike, the others can still be told apart.
        let is_plain = game.steps_are_independent() && !game.goal_reads_state();
        let is_table = game.plays_each_once() && self.until == deduce_game::Until::Known;
        let is_lenient = is_plain && (is_table || narrowed.is_some() && !game.has_choices());
        let options = Options {
            until: Some(self.until),
            // The positions of the play, and the samples, need the other half.
            memory_limit: Some(self.options.memory_limit.map_or(MEMORY, |all| MEMORY.min(all / 2))),
            consistent: self.options.consistent,
            learn_all: self.options.learn_all || is_lenient,
            max_depth: self.options.max_depth,
            threads: self.options.threads,
            ..Options::default()
        };
        let built = match narrowed {
            Some(narrowed) => {
                self.engine.solver = None;
                self.engine.build(narrowed, codes, (options, time))
            }
            None => self.engine.prepare(game, codes, (options, time)).map(|()| None),
        };
        match built {
            Err(AdviceError::Unsolvable(_)) if narrowed.is_some() => Ok(None),
            Err(AdviceError::Invalid(_)) if is_lenient => Ok(None),
            built => built,
        }
    }
}
