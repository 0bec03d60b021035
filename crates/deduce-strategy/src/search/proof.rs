//! Runs an optimal search so that it can stop at any moment with a tree and a true bound.
//!
//! A greedy tree comes first. For the average case the proof then runs in growing slices of time.
//! Between them, short turns go to a narrow search for a better tree, and to proving a higher lower
//! bound. The cache carries all work from slice to slice. The final tree is read off the proof, so
//! it does not depend on the clock.

use std::time::Duration;

use deduce_experiments::{SpaceError, Stop};
use deduce_tree::Tree;

use super::average::Beam;
use super::covering::Covering;
use super::driver::{Driver, Incumbent, fault, unless_stopped};
use super::improve::Improver;
use crate::problem::solution::Solution;
use crate::problem::strategy::Strategy;
use crate::problem::sums::{INFINITE, totals_of};

/// What earlier work has found.
#[derive(Default)]
pub(crate) struct EarlierWork {
    pub tree: Option<Tree>,
    pub lower: u64,
    /// A total that some tree is said to attain. It only steers the search.
    pub attained: Option<u64>,
}

impl Driver<'_, '_> {
    /// The best tree, or `None` if no tree keeps to the restrictions.
    pub fn run(&self, start: EarlierWork) -> Result<Option<Solution>, SpaceError> {
        let mut earlier = start.tree.map(|tree| self.rate(tree, start.lower)).transpose()?;
        earlier.iter_mut().try_for_each(|earlier| self.update(earlier, None, 0))?;
        if let Some(covering) = unless_stopped(Covering::of(self))?.flatten() {
            return covering.run(earlier);
        }
        let first = match self.first_tree() {
            Err(SpaceError::Stopped) if earlier.is_some() => {
                return Ok(earlier.map(|best| best.into_solution(false)));
            }
            first => first?,
        };
        let Some(mut best) = first else { return Ok(None) };
        let greedy = best.upper;
        if earlier.is_none() {
            (self.note)(Some(&best.tree), 0);
        }
        let counted =
            if greedy == 0 { 0 } else { self.bounder.counted(self.root(), self.objective()) };
        self.update(&mut best, earlier.map(|earlier| earlier.tree), start.lower.max(counted))?;
        let result = match self.options.strategy {
            _ if greedy == 0 => Ok(()),
            Strategy::OptimalWorst => self.least_worst(&mut best, greedy),
            _ => self.least_total(&mut best, greedy, start.attained),
        };
        self.bounder.problem.space.fault()?;
        Ok(Some(best.into_solution(unless_stopped(result)?.is_some())))
    }

    /// Halves the gap between the bounds until it is closed.
    fn least_worst(&self, best: &mut Incumbent, greedy: u64) -> Result<(), SpaceError> {
        let mut read_at = None;
        while best.lower < best.upper {
            let budget = best.lower.midpoint(best.upper - 1);
            match self.tree_within(budget)? {
                None => self.update(best, None, budget + 1)?,
                tree => {
                    self.update(best, tree, 0)?;
                    read_at =
                        (best.upper <= budget).then_some(budget).map(Some).ok_or_else(fault)?;
                }
            }
        }
        // However the optimum was reached, the tree is the one for just that budget.
        if best.upper < greedy && read_at != Some(best.upper) {
            self.update(best, self.tree_within(best.upper)?, 0)?;
        }
        Ok(())
    }

    fn least_total(
        &self,
        best: &mut Incumbent,
        greedy: u64,
        mut attained: Option<u64>,
    ) -> Result<(), SpaceError> {
        // Whoever sets a time limit expects to be stopped, and wants good bounds by then.
        let (mut slice, share) = match self.options.time_limit {
            Some(limit) => ((limit / 16).min(Duration::from_secs(1)), 2),
            None => (Duration::from_secs(3), 32),
        };
        let (mut improver, mut step) = (Improver::new(), 1);
        let optimum = loop {
            // The greedy tree stands unless it is beaten; any other is read off the proof.
            let limit = greedy.min(attained.unwrap_or(INFINITE).min(best.upper) + 1);
            match self
                .for_a_while(slice, |stop| self.total(&self.average(stop, Beam::FULL), limit))?
            {
                Some(total) if total < limit || limit == greedy => break total.min(greedy),
                Some(_) => _ = attained.take().ok_or_else(fault)?,
                None => {
                    self.for_a_while(slice / share, |stop| {
                        self.raise_lower(best, &mut step, stop)
                    })?;
                    self.for_a_while(slice / share, |stop| improver.run(self, best, stop))?;
                    slice = (slice + slice / 4).max(Duration::from_millis(1));
                }
            }
        };
        self.update(best, None, optimum)?;
        // Weights that chances divide are rounded down in the search, so its optimum is then only a
        // bound. How far the tree lies above it is reported.
        let game = self.bounder.problem.space.game();
        let attains = |total: u64| total == optimum || total > optimum && game.has_choices();
        if optimum < greedy {
            let tree = self.read_off(Beam::FULL)?.ok_or_else(fault)?;
            if !attains(totals_of(&tree, game)?.total) {
                return Err(fault());
            }
            self.update(best, Some(tree), optimum)?;
        }
        if attains(best.upper) { Ok(()) } else { Err(fault()) }
    }

    /// Proves ever higher bounds, in steps that grow while they are quick.
    fn raise_lower(
        &self,
        best: &mut Incumbent,
        step: &mut u64,
        stop: &Stop,
    ) -> Result<(), SpaceError> {
        *step = (*step / 2).max(1);
        while best.lower < best.upper {
            let limit = best.upper.min(best.lower + *step);
            let lower = self.total(&self.average(stop, Beam::FULL), limit)?;
            self.update(best, None, lower)?;
            if lower < limit {
                break;
            }
            *step = (*step * 2).min(best.upper.saturating_sub(best.lower) / 8 + 1);
        }
        Ok(())
    }
}
