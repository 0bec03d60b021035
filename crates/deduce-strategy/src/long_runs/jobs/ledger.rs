//! What the finished jobs add up to, and how much the next one must prove.

use super::files::{Folder, PieceResult};
use super::plan::{Group, Plan, StoredExperiment};
use crate::problem::strategy::Objective;
use crate::problem::sums::{INFINITE, plus};
use crate::search::cache::Cache;

/// What is known of one group.
pub(super) struct GroupBounds {
    pub lower: u64,
    pub upper: u64,
    /// An experiment that attains `upper`.
    pub witness: Option<StoredExperiment>,
    /// How many of its pieces have no result, and the least bound of all other experiments.
    missing: usize,
    least: u64,
}

pub(super) struct Ledger<'a> {
    plan: &'a Plan,
    objective: Objective,
    pub groups: Vec<GroupBounds>,
    /// The groups of each opening.
    members: Vec<Vec<usize>>,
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
        let planned = |group: &Group| GroupBounds {
            lower: if group.pieces.is_empty() { group.lower.max(group.floor) } else { group.lower },
            upper: group.upper,
            witness: None,
            missing: group.pieces.len(),
            least: group.floor,
        };
        let mut members = vec![Vec::new(); plan.openings.len()];
        plan.groups.iter().enumerate().for_each(|(at, group)| members[group.opening].push(at));
        let groups = plan.groups.iter().map(planned).collect();
        let mut ledger = Self { plan, objective, groups, members, seconds: Vec::new() };
        for job in 0..plan.job_count() {
            let result = folder.result(checksum, job, plan.pieces_of(job).len());
            ledger.seconds.push(result.as_ref().map(|result| result.seconds));
            let Some(result) = result else { continue };
            cache.import(&result.records);
            plan.pieces_of(job).zip(result.pieces).for_each(|(at, piece)| ledger.enter(at, piece));
        }
        ledger
    }

    /// Takes in the result of a piece, which must be new.
    pub fn enter(&mut self, piece: usize, PieceResult { bound, witness }: PieceResult) {
        let group = &mut self.groups[self.plan.group_of(piece)];
        (group.missing, group.least) = (group.missing - 1, group.least.min(bound));
        // Every experiment is in some piece or under the floor, so the least bound holds.
        if group.missing == 0 {
            group.lower = group.lower.max(group.least);
        }
        if witness.is_some()
            && (bound < group.upper || bound == group.upper && group.witness.is_none())
        {
            (group.upper, group.witness) = (bound, witness);
        }
    }

    /// The value of an opening, if each of its groups has the given value.
    fn of_opening(&self, opening: usize, value: impl Fn(usize, &GroupBounds) -> u64) -> u64 {
        let values = self.members[opening].iter().map(|&at| value(at, &self.groups[at]));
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

    /// A piece of this group need only look for values below this. Any limit is sound, since a
    /// result says what it proved; one that is too low just leaves work to the merge.
    pub fn limit(&self, group: usize) -> u64 {
        let (opening, own) = (self.plan.groups[group].opening, &self.groups[group]);
        // Once a piece has attained the estimate, the others need only beat it.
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
        let expected =
            self.of_opening(
                opening,
                |_, group| if group.missing == 0 { group.lower } else { group.upper },
            );
        let square = |at: usize| (self.plan.groups[at].size as f64).powi(2);
        let open = self.members[opening].iter().filter(|&&at| self.groups[at].missing > 0);
        let share = square(group) / open.map(|&at| square(at)).sum::<f64>();
        let spared = if expected < INFINITE {
            (0.75 * share * expected.saturating_sub(goal) as f64) as u64
        } else {
            0
        };
        best.saturating_sub(spared).min(refutes)
    }
}
