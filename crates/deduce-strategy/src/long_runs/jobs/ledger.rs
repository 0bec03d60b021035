//! What the finished jobs add up to, and how much the next one must prove.

use super::files::{Folder, JobResult, Plan, StoredExperiment};
use crate::problem::sums::{INFINITE, plus};
use crate::search::cache::Cache;
use crate::search::task::Objective;

/// What is known of one group.
pub(super) struct GroupBounds {
    pub lower: u64,
    pub upper: u64,
    /// An experiment that attains `upper`.
    pub witness: Option<StoredExperiment>,
    pub finished: bool,
}

pub(super) struct Ledger<'a> {
    plan: &'a Plan,
    objective: Objective,
    pub groups: Vec<GroupBounds>,
    /// How long each job took, if it is done.
    pub seconds: Vec<Option<f64>>,
}

impl<'a> Ledger<'a> {
    /// Reads every result, and puts what the jobs learnt into the cache.
    pub fn read(
        folder: &Folder,
        plan: &'a Plan,
        checksum: u128,
        objective: Objective,
        cache: &Cache,
    ) -> Self {
        let (mut groups, mut seconds) = (Vec::new(), Vec::new());
        for group in &plan.groups {
            let mut standing = GroupBounds {
                lower: group.floor,
                upper: group.upper,
                witness: None,
                finished: true,
            };
            for result in group.jobs.clone().map(|job| folder.result(checksum, job)) {
                seconds.push(result.as_ref().map(|done| done.seconds));
                standing.finished &= result.is_some();
                // Every experiment is in some job or under the floor, so the least bound holds.
                standing.lower = standing.lower.min(result.as_ref().map_or(0, |done| done.bound));
                let Some(JobResult { bound, witness, records, .. }) = result else { continue };
                cache.import(&records);
                if witness.is_some()
                    && (bound < standing.upper
                        || bound == standing.upper && standing.witness.is_none())
                {
                    (standing.upper, standing.witness) = (bound, witness);
                }
            }
            groups.push(GroupBounds { lower: standing.lower.max(group.lower), ..standing });
        }
        Self { plan, objective, groups, seconds }
    }

    /// The value of an opening, if each of its groups has the given value.
    fn of_opening(&self, opening: usize, value: impl Fn(usize, &GroupBounds) -> u64) -> u64 {
        let groups = self
            .groups
            .iter()
            .enumerate()
            .filter(|&(at, _)| self.plan.groups[at].opening == opening);
        let values = groups.map(|(at, standing)| value(at, standing));
        let rest = if self.objective == Objective::Worst {
            values.max().unwrap_or(0)
        } else {
            values.fold(0, plus)
        };
        plus(self.plan.openings[opening].base, rest)
    }

    /// No tree is better than this.
    pub fn lower(&self) -> u64 {
        let openings =
            (0..self.plan.openings.len()).map(|at| self.of_opening(at, |_, group| group.lower));
        openings.fold(self.plan.floor.min(self.plan.upper), u64::min)
    }

    /// Some tree is this good.
    pub fn upper(&self) -> u64 {
        (0..self.plan.openings.len())
            .map(|at| self.of_opening(at, |_, group| group.upper))
            .fold(self.plan.upper, u64::min)
    }

    /// A job for this group need only look for values below this. Any limit is sound, since a
    /// result says what it proved; one that is too low just leaves work to the merge.
    pub fn limit(&self, group: usize) -> u64 {
        let (opening, own) = (self.plan.groups[group].opening, &self.groups[group]);
        // Once a job has attained the estimate, the others need only beat it.
        let best = plus(own.upper, own.witness.is_none().into());
        let least = self.of_opening(opening, |_, group| group.lower);
        if self.objective == Objective::Worst {
            return if least >= self.upper() {
                0
            } else {
                best.min(self.upper() - self.plan.openings[opening].base)
            };
        }
        let goal = self.upper() + 1;
        let refutes = goal.saturating_sub(
            self.of_opening(opening, |at, standing| if at == group { 0 } else { standing.lower }),
        );
        // What the opening is expected to exceed the goal by spares its open groups that much proof,
        // the larger ones most. Estimates err on the high side, so a quarter is held back.
        let expected = self
            .of_opening(opening, |_, group| if group.finished { group.lower } else { group.upper });
        let open = self
            .plan
            .groups
            .iter()
            .zip(&self.groups)
            .filter(|pair| pair.0.opening == opening && !pair.1.finished);
        let share = (self.plan.groups[group].size as f64).powi(2)
            / open.map(|pair| (pair.0.size as f64).powi(2)).sum::<f64>();
        let spared = if expected < INFINITE {
            (0.75 * share * expected.saturating_sub(goal) as f64) as u64
        } else {
            0
        };
        best.saturating_sub(spared).min(refutes)
    }
}
