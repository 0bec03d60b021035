//! Better trees for a search that may never finish.
//!
//! For the total, the greedy tree is first grown again with more care, and with ever larger subtrees
//! solved exactly. After that, and for the worst case from the start, a narrow search tries ever more
//! experiments for the larger sets. Each step can be stopped, and picks up where it left off.

use deduce_experiments::{SpaceError, Stop};

use super::average::Beam;
use super::choices::Choices;
use super::driver::{Driver, Incumbent};
use super::task::Objective;
use super::worst::WorstSearch;
use crate::problem::grow::{Stage, grow};

/// Up to this size, solving subtrees exactly gains more for its time than a wider search.
const MAX_WHOLE: usize = 64;

const MAX_BREADTH: usize = 1 << 16;

pub(super) struct Improver {
    beam: Beam,
    /// The experiment that looked best for each set.
    guesses: Choices,
}

impl Improver {
    pub fn new() -> Self {
        Self { beam: Beam { breadth: 1, whole_up_to: 8 }, guesses: Choices::default() }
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
                _ if driver.objective() == Objective::Worst => self.shorten(driver, best, stop)?,
                1 => self.regrow(driver, best, stop)?,
                _ => driver.lower_upper(best, self.beam, stop)?,
            }
            match self.beam.whole_up_to {
                ..MAX_WHOLE if driver.objective() == Objective::Total => self.beam.whole_up_to *= 2,
                _ => self.beam.breadth += self.beam.breadth.div_ceil(2),
            }
        }
        Ok(())
    }

    /// Takes ever shallower trees, while the narrow search finds any.
    fn shorten(
        &self,
        driver: &Driver,
        best: &mut Incumbent,
        stop: &Stop,
    ) -> Result<(), SpaceError> {
        let narrow = WorstSearch { stop, beam: self.beam, ..driver.worst() };
        // What a search that can run in circles assumes must be true.
        while best.lower < best.upper && !driver.bounder.problem.may_recur {
            let Some(tree) = driver.tree_by(narrow, best.upper - 1)? else { break };
            let before = best.upper;
            driver.offer(best, Some(tree))?;
            if best.upper == before {
                break;
            }
        }
        Ok(())
    }

    fn regrow(&self, driver: &Driver, best: &mut Incumbent, stop: &Stop) -> Result<(), SpaceError> {
        let (problem, exact) = (driver.bounder.problem, driver.average(stop, Beam::FULL));
        let choose = |stage: Stage| {
            let task = driver.task(stage);
            if !self.beam.narrows(task) || task.depth == 0 {
                return exact.choose(task);
            }
            if stage.recurs() {
                return Ok(None);
            }
            let guess = || driver.bounder.greedy(task, driver.objective(), true, stop);
            self.guesses.recall_or(problem, (stage, driver.root().scope), guess)
        };
        let tree =
            grow(problem, driver.root().position(), driver.options.first.as_ref(), &choose, stop)?
                .ok();
        driver.offer(best, tree)
    }
}
