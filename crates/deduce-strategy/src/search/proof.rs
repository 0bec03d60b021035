//! Runs an optimal search so that it can stop at any moment with a tree and a true bound.
//!
//! A greedy tree comes first. The proof then runs in growing slices of time. Between them, short turns
//! go to the rankings' trees, to a narrow search for a better one, and to proving a higher lower bound.
//! The cache carries all work from slice to slice. The final tree is read off the proof, so it does
//! not depend on the clock.

use std::time::{Duration, Instant};

use deduce_experiments::{SpaceError, Stop};
use deduce_tree::Tree;

use super::average::Beam;
use super::covering::Covering;
use super::driver::{Driver, Incumbent, fault, unless_stopped};
use super::improve::Improver;
use super::ranked::Rankings;
use super::task::Objective;
use super::worst::WorstSearch;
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

/// How time is shared between the proof and the work for better bounds.
struct Turns {
    /// How long the proof runs next.
    slice: Duration,
    /// What is left of it. The first slice also pays for the greedy tree.
    left: Duration,
    /// Each other turn takes this part of a slice.
    share: u32,
    rankings: Rankings,
    /// How many turns in a row the quick ones get next.
    ranking_turns: u32,
    improver: Improver,
    /// By how much the lower bound is raised next.
    step: u64,
}

impl Driver<'_, '_> {
    /// The best tree, or `None` if no tree keeps to the restrictions.
    pub fn run(&self, start: EarlierWork) -> Result<Option<Solution>, SpaceError> {
        let began = Instant::now();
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
        let turns = &mut self.turns(began.elapsed());
        let result = match self.options.strategy {
            _ if greedy == 0 => Ok(()),
            Strategy::OptimalWorst => self.least_worst(&mut best, greedy, turns),
            _ => self.least_total(&mut best, greedy, start.attained, turns),
        };
        self.bounder.problem.space.fault()?;
        Ok(Some(best.into_solution(unless_stopped(result)?.is_some())))
    }

    fn turns(&self, spent: Duration) -> Turns {
        // Whoever sets a time limit expects to be stopped, and wants good bounds by then.
        let (slice, share) = match (self.options.time_limit, self.objective()) {
            (Some(limit), _) => ((limit / 16).min(Duration::from_secs(1)), 2),
            (None, Objective::Total) => (Duration::from_secs(2), 32),
            (None, Objective::Worst) => (Duration::from_secs(1), 8),
        };
        let (rankings, improver) = (Rankings::new(self), Improver::new());
        Turns {
            slice,
            left: slice.saturating_sub(spent),
            share,
            rankings,
            ranking_turns: 8,
            improver,
            step: 1,
        }
    }

    /// Gives the proof what is left of its slice. If it does not finish, the other turns follow.
    fn prove<T>(
        &self,
        best: &mut Incumbent,
        turns: &mut Turns,
        proof: impl FnOnce(&Stop) -> Result<T, SpaceError>,
    ) -> Result<Option<T>, SpaceError> {
        let (began, turn) = (Instant::now(), turns.slice / turns.share);
        if let Some(result) = self.for_a_while(turns.left, proof)? {
            turns.left = turns.left.saturating_sub(began.elapsed());
            return Ok(Some(result));
        }
        let Turns { rankings, ranking_turns, improver, step, .. } = turns;
        // The quick rankings are all that a search which is stopped soon can count on.
        self.for_a_while(std::mem::replace(ranking_turns, 2) * turn, |stop| {
            rankings.offer_quick(self, best, stop)
        })?;
        self.for_a_while(turn, |stop| self.raise_lower(best, step, stop))?;
        self.for_a_while(turn, |stop| improver.run(self, best, stop))?;
        self.for_a_while(turn / 4, |stop| rankings.offer_all(self, best, stop))?;
        turns.slice = (turns.slice + turns.slice / 4).max(Duration::from_millis(1));
        turns.left = turns.slice;
        Ok(None)
    }

    /// Halves the gap between the bounds until it is closed.
    fn least_worst(
        &self,
        best: &mut Incumbent,
        greedy: u64,
        turns: &mut Turns,
    ) -> Result<(), SpaceError> {
        let mut read_at = None;
        while best.lower < best.upper {
            let budget = best.lower.midpoint(best.upper - 1);
            let proof = |stop: &Stop| self.tree_by(WorstSearch { stop, ..self.worst() }, budget);
            match self.prove(best, turns, proof)? {
                None => {}
                Some(None) => self.update(best, None, budget + 1)?,
                Some(tree) => {
                    self.update(best, tree, 0)?;
                    read_at = Some((best.upper <= budget).then_some(budget).ok_or_else(fault)?);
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
        turns: &mut Turns,
    ) -> Result<(), SpaceError> {
        let optimum = loop {
            // The greedy tree stands unless it is beaten; any other is read off the proof.
            let limit = greedy.min(attained.unwrap_or(INFINITE).min(best.upper) + 1);
            match self
                .prove(best, turns, |stop| self.total(&self.average(stop, Beam::FULL), limit))?
            {
                Some(total) if total < limit || limit == greedy => break total.min(greedy),
                Some(_) => _ = attained.take().ok_or_else(fault)?,
                None => {}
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
            let lower = match self.objective() {
                Objective::Total => self.total(&self.average(stop, Beam::FULL), limit)?,
                Objective::Worst => {
                    match self.tree_by(WorstSearch { stop, ..self.worst() }, limit - 1)? {
                        None => limit,
                        tree => return self.offer(best, tree),
                    }
                }
            };
            self.update(best, None, lower)?;
            if lower < limit {
                break;
            }
            *step = (*step * 2).min(best.upper.saturating_sub(best.lower) / 8 + 1);
        }
        Ok(())
    }
}
