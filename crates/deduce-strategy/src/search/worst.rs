//! The search for the least worst case: is a given budget enough?
//!
//! One experiment whose parts all fit is a yes, and one part that does not fit refutes its
//! experiment, so far less is searched than for a total.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

use deduce_experiments::{Key, Parts, SpaceError, Stop};

use super::bounds::scoring::Bounder;
use super::cache::{Bound, BoundKind, Cache};
use super::candidates::DistinctCandidates;
use super::task::{ANY_DEPTH, Objective, Task};
use super::threads::on_all_threads;
use crate::problem::Choice;
use crate::problem::sums::{INFINITE, plus};

/// Sets of at least this many codes share results with symmetric ones.
const SHARED_FROM: usize = 12;

/// The cache keeps only rising numbers, so a set has two entries: a budget that is needed, and how
/// far below [`INFINITE`] one lies that is enough.
const NEEDED: u64 = 1 << 62;
const ENOUGH: u64 = 1 << 63;

pub(crate) struct WorstSearch<'a, 'g> {
    pub bounder: &'a Bounder<'a, 'g>,
    pub cache: &'a Cache,
    pub stop: &'a Stop,
}

impl WorstSearch<'_, '_> {
    /// Whether some tree for the task has no play that costs more than `budget`.
    pub fn fits(&self, task: Task, budget: u64) -> Result<bool, SpaceError> {
        let (task, budget) = self.simplest(task, budget);
        let keys = self.keys(task);
        if let Some(known) = self.recall(task, keys, budget) {
            return Ok(known);
        }
        let own = self.bounder.problem.own_table(task.scope, task.set, self.stop)?;
        let task = Task { scope: task.scope.or(own.as_ref()), ..task };
        let fits =
            stacker::maybe_grow(1 << 18, 1 << 22, || self.search(task, budget, true))?.is_some();
        let (key, value) = if fits { (keys[1], INFINITE - budget) } else { (keys[0], budget + 1) };
        self.cache.put(key, task.set.len(), Bound { value, kind: BoundKind::Size });
        Ok(fits)
    }

    /// The first experiment that fits the budget.
    pub fn choose(&self, task: Task, budget: u64) -> Result<Option<Choice>, SpaceError> {
        let (task, budget) = self.simplest(task, budget);
        self.search(task, budget, false)
    }

    /// Like [`fits`](Self::fits), when the first experiment is given.
    pub fn through(&self, task: Task, choice: &Choice, budget: u64) -> Result<bool, SpaceError> {
        let mut parts = Parts::default();
        choice.table.split(choice.column, task.set, &mut parts);
        self.all_fit(task, &parts, choice.table.cost(choice.column), budget)
    }

    /// The least budget that `fits`, if it is below `limit`; otherwise `limit`. Small budgets are
    /// quick to refute, so they are tried first.
    pub fn least_within(
        &self,
        task: Task,
        limit: u64,
        fits: impl Fn(u64) -> Result<bool, SpaceError>,
    ) -> Result<u64, SpaceError> {
        let (mut lower, mut upper, mut step) = (self.least(task), limit, 0);
        while lower < upper {
            let budget = lower.midpoint(upper - 1).min(lower + step);
            if fits(budget)? {
                upper = budget
            } else {
                (lower, step) = (budget + 1, plus(step, step + 1))
            }
        }
        Ok(upper)
    }

    /// Records that the task needs a budget of `lower`, and that `upper` is enough.
    pub fn record(&self, task: Task, lower: u64, upper: u64) {
        // Bounds that hold within a limit on depth, where that is one on cost, say less without it.
        let (plain, most) = self.simplest(task, INFINITE);
        let values = [lower.min(most + 1), INFINITE.saturating_sub(upper)];
        for (key, value) in self.keys(plain).into_iter().zip(values) {
            self.cache.put(key, task.set.len(), Bound { value, kind: BoundKind::Size });
        }
    }

    /// A budget that is needed, from counting alone.
    fn least(&self, task: Task) -> u64 {
        self.bounder.counted(task, Objective::Worst)
    }

    /// Where each experiment costs 1, the limit on depth is one on cost.
    fn simplest<'t>(&self, task: Task<'t>, budget: u64) -> (Task<'t>, u64) {
        match self.bounder.problem.space.game().has_costs() {
            true => (task, budget.min(INFINITE - 1)),
            false => (
                Task { depth: ANY_DEPTH, ..task },
                budget.min(task.depth as u64).min(task.set.len() as u64 + 1),
            ),
        }
    }

    fn keys(&self, task: Task) -> [Key; 2] {
        let key = task.key(self.bounder.problem.space.keys(), 0, Some(SHARED_FROM));
        [NEEDED, ENOUGH].map(|kind| key.salted(kind))
    }

    fn recall(&self, task: Task, keys: [Key; 2], budget: u64) -> Option<bool> {
        let problem = self.bounder.problem;
        // In a solvable game some experiment divides any set, and one more finishes the last code.
        let enough = task.set.len() as u64 - 1 + u64::from(problem.minds_finals());
        match () {
            () if problem.plain && !problem.consistent && budget >= enough => Some(true),
            () if self.least(task) > budget || self.cache.get(keys[0]).value > budget => {
                Some(false)
            }
            () => (INFINITE - self.cache.get(keys[1]).value <= budget).then_some(true),
        }
    }

    /// An experiment that fits; the first in order unless `any` will do.
    fn search(&self, task: Task, budget: u64, any: bool) -> Result<Option<Choice>, SpaceError> {
        self.stop.check()?;
        let depth = if self.bounder.problem.space.game().has_costs() {
            task.depth
        } else {
            budget as usize
        };
        if let Some(choice) = self.bounder.probe(Task { depth, ..task }, self.stop)?
            && self.through(task, &choice, budget)?
        {
            return Ok(Some(choice));
        }
        let found = self.bounder.candidates(
            Task { depth, ..task },
            Objective::Worst,
            budget + 1,
            self.stop,
        )?;
        let task = Task { fan_out: found.shape.fan_out, ..task };
        let (queue, done) = (
            Mutex::new((0, DistinctCandidates::new(self.bounder.problem), None)),
            AtomicBool::new(false),
        );
        let lock = || queue.lock().unwrap_or_else(PoisonError::into_inner);
        let work = |most: usize| {
            let mut parts = Parts::default();
            for _ in (0..most).take_while(|_| !done.load(Relaxed)) {
                let (place, cost) = {
                    let (next, distinct, _) = &mut *lock();
                    let pass = |place| {
                        Some((place, distinct.pass(&found, place, INFINITE, task.set, &mut parts)?))
                    };
                    let Some(passed) = (*next..found.list.len()).find_map(pass) else { break };
                    *next = passed.0 + 1;
                    passed
                };
                if self.all_fit(task, &parts, cost, budget)? {
                    done.store(true, Relaxed);
                    lock().2 = Some(found.choice(place));
                }
            }
            Ok(())
        };
        work(1)?;
        if !done.load(Relaxed) {
            on_all_threads(any && task.is_large(), || work(usize::MAX))?;
        }
        Ok(lock().2.take())
    }

    fn all_fit(
        &self,
        task: Task,
        parts: &Parts,
        cost: u64,
        budget: u64,
    ) -> Result<bool, SpaceError> {
        let Some(budget) = budget.checked_sub(cost).filter(|_| task.depth > 0) else {
            return Ok(false);
        };
        let mut open = Vec::new();
        for part in parts.iter().filter(|&part| !self.bounder.problem.is_over(part)) {
            open.push(task.child(part.codes));
        }
        // The largest part is the likeliest to fail.
        open.sort_by_key(|child| std::cmp::Reverse(child.set.len()));
        for child in open {
            if !self.fits(child, budget)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
