//! Better trees for a search that may never finish.
//!
//! The greedy tree is first grown again with more care, and with ever larger subtrees solved
//! exactly. After that, a narrow search tries ever more experiments for the larger sets. Each step
//! can be stopped, and picks up where it left off.

use std::sync::{Mutex, PoisonError};

use deduce_experiments::{Key, SpaceError, Stop};
use deduce_game::Experiment;
use rustc_hash::FxHashMap;

use super::average::Beam;
use super::driver::{Driver, Incumbent};
use crate::problem::grow::{Stage, grow};

/// Up to this size, solving subtrees exactly gains more for its time than a wider search.
const MAX_WHOLE: usize = 64;

const MAX_BREADTH: usize = 1 << 16;

pub(super) struct Improver {
    beam: Beam,
    /// The experiment that looked best for each set.
    guesses: Mutex<FxHashMap<Key, Experiment>>,
}

impl Improver {
    pub fn new() -> Self {
        Self { beam: Beam { breadth: 1, whole_up_to: 8 }, guesses: Mutex::default() }
    }

    /// Takes step after step, until it is stopped.
    pub fn run(
        &mut self,
        driver: &Driver,
        best: &mut Incumbent,
        stop: &Stop,
    ) -> Result<(), SpaceError> {
        while self.beam.breadth < MAX_BREADTH {
            match self.beam.breadth {
                1 => self.regrow(driver, best, stop)?,
                _ => driver.lower_upper(best, self.beam, stop)?,
            }
            match self.beam.whole_up_to {
                ..MAX_WHOLE => self.beam.whole_up_to *= 2,
                _ => self.beam.breadth += self.beam.breadth.div_ceil(2),
            }
        }
        Ok(())
    }

    fn regrow(&self, driver: &Driver, best: &mut Incumbent, stop: &Stop) -> Result<(), SpaceError> {
        let (problem, exact) = (driver.bounder.problem, driver.average(stop, Beam::FULL));
        let guesses = || self.guesses.lock().unwrap_or_else(PoisonError::into_inner);
        let choose = |stage: Stage| {
            let (task, key) =
                (driver.task(stage), problem.space.key(stage.scope, stage.position, false));
            if !self.beam.narrows(task) || task.depth == 0 {
                return exact.choose(task);
            }
            if stage.recurs() {
                return Ok(None);
            }
            let known = guesses().get(&key).cloned();
            if let Some(experiment) = known {
                return problem.choice(&experiment, stage.position).map(Some);
            }
            let choice = driver.bounder.greedy(task, true, stop)?;
            guesses().extend(
                choice.iter().map(|c| (key, c.table.experiment(problem.space.game(), c.column))),
            );
            Ok(choice)
        };
        let tree =
            grow(problem, driver.root().position(), driver.options.first.as_ref(), &choose, stop)?
                .ok();
        driver.offer(best, tree)
    }
}
