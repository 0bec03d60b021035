//! The search for the least total: the paper's `Optimal`, by branch and bound.
//!
//! Unlike the paper's, it keeps lower bounds apart from exact values in its cache, and asks each
//! part to prove no more than its share of what refutes an experiment.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};

use deduce_experiments::{Key, Parts, SpaceError, Stop, Table};

use super::bounds::scoring::Bounder;
use super::cache::{Bound, BoundKind, Cache};
use super::candidates::Candidates;
use super::distinct::DistinctCandidates;
use super::task::{Objective, Task};
use super::threads::on_all_threads;
use super::weigh::Buffers;
use crate::problem::sums::{INFINITE, plus};
use crate::problem::{Choice, Ending};

/// Sets of at least this many codes share results with symmetric ones. With a small fan-out even
/// smaller sets have deep trees, and share too.
const SHARED_FROM: usize = 20;

/// A table is narrowed for at least so many candidates, on a set of at most so many codes. Nearly
/// every experiment spreads a larger set widely, so none could be skipped.
const NARROWED_FOR: usize = 200;
const NARROWED_UP_TO: usize = 1000;

/// With many outcomes, experiments differ widely on any set. So many cells are then copied, if
/// memory is ample.
const RENUMBERED_UP_TO: usize = 1 << 26;

/// Narrows a search, to find a good tree quickly. Values are then those of the best such tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Beam {
    /// How many experiments are tried for a set of more than `whole_up_to` codes.
    pub breadth: usize,
    pub whole_up_to: usize,
}

impl Beam {
    /// Every experiment is tried for every set.
    pub const FULL: Self = Self { breadth: 0, whole_up_to: usize::MAX };

    #[inline]
    pub fn narrows(self, task: Task) -> bool {
        task.set.len() > self.whole_up_to
    }
}

pub(crate) struct AverageSearch<'a, 'g> {
    pub bounder: &'a Bounder<'a, 'g>,
    pub cache: &'a Cache,
    pub stop: &'a Stop,
    pub beam: Beam,
}

impl AverageSearch<'_, '_> {
    /// The value of the task if that is less than `limit`; otherwise a bound of at least `limit`.
    pub fn value(&self, task: Task, limit: u64) -> Result<Bound, SpaceError> {
        if let Some(value) = self.obvious(task) {
            return Ok(Bound::exact(value));
        }
        let counted =
            Bound { value: self.bounder.counted(task, Objective::Total), kind: BoundKind::Size };
        let key = self.key(task);
        self.raise(task, key, self.cache.get(key).and(counted), limit)
    }

    /// The first experiment that attains the value of the task, if it has one.
    pub fn choose(&self, task: Task) -> Result<Option<Choice>, SpaceError> {
        let glance = self.bounder.glance(task, 2 * task.set.len() as u64 + 3);
        if let (Some(table), Some((Bound { kind: BoundKind::Exact, .. }, Some(column)))) =
            (task.scope, glance)
        {
            return Ok(Some(Choice { table: Arc::clone(table), column }));
        }
        let value = self.value(task, INFINITE)?.value;
        if value >= INFINITE {
            return Ok(None);
        }
        if self.has_detours(task) {
            let direct = || self.attain(Task { is_direct: true, ..task }, value + 1);
            return self.first_detour(task, value)?.map_or_else(direct, |first| Ok(Some(first)));
        }
        // Weights that chances divide are rounded down, so a bound that is true of the exact ones
        // can pass a value that was found before, by a hair.
        let mut room = 1;
        loop {
            let choice = self.attain(task, plus(value, room))?;
            if choice.is_some() || !self.bounder.problem.space.game().has_choices() || room > value
            {
                return Ok(choice);
            }
            room *= 4;
        }
    }

    /// The first experiment whose value is below `limit`.
    fn attain(&self, task: Task, limit: u64) -> Result<Option<Choice>, SpaceError> {
        if let Some(choice) = self.bounder.probe(task, self.stop)?
            && self.through(task, &choice, limit)?.value < limit
        {
            return Ok(Some(choice));
        }
        let (found, mut buffers) = (self.candidates(task, limit)?, Buffers::default());
        let mut distinct = DistinctCandidates::new(self.bounder);
        for place in 0..found.list.len() {
            if let Some(cost) = distinct.pass(&found, place, limit, task, &mut buffers.parts)
                && self.weigh(task, cost, &found.shape, &mut buffers, limit)?.value < limit
            {
                return Ok(Some(found.choice(place)));
            }
        }
        Ok(None)
    }

    /// Like [`value`](Self::value), when the first experiment is given.
    pub fn through(&self, task: Task, choice: &Choice, limit: u64) -> Result<Bound, SpaceError> {
        let mut buffers = Buffers::default();
        let played = (&*choice.table, choice.column);
        self.bounder.problem.space.split(task.scope, task.position(), played, &mut buffers.parts);
        self.bounder.problem.space.fault()?;
        self.weigh(
            task,
            choice.table.cost(choice.column),
            &self.bounder.shape_of(task),
            &mut buffers,
            limit,
        )
    }

    /// The game is solvable, so some experiment finishes any one code, and some tells any two
    /// apart; one that finishes one of them does so if codes are finished one by one.
    #[inline]
    pub(super) fn obvious(&self, task: Task) -> Option<u64> {
        let problem = self.bounder.problem;
        match (problem.ending, task.set.len()) {
            _ if !self.bounder.has_plain_ends || task.depth < task.set.len() => None,
            (Ending::OneByOne, size @ (1 | 2)) => Some(2 * size as u64 - 1),
            (Ending::Known, 2) if !problem.consistent => Some(2),
            _ => None,
        }
    }

    #[inline]
    pub fn key(&self, task: Task) -> Key {
        let (space, Beam { breadth, whole_up_to }) = (self.bounder.problem.space, self.beam);
        // Which experiments come first is not symmetric, so a narrowed set shares nothing.
        // A set of secrets that move can grow, so even a small one may have narrowed parts.
        let may_grow = || whole_up_to < space.codes().len() && space.game().has_hidden_moves();
        match self.beam.narrows(task) || may_grow() {
            true => {
                self.bounder.key(task, (breadth as u64) << 32 | (whole_up_to as u64) << 52, None)
            }
            false => {
                self.bounder.key(task, 0, Some(SHARED_FROM.min(2 * self.bounder.shape.fan_out + 2)))
            }
        }
    }

    fn candidates(&self, task: Task, limit: u64) -> Result<Candidates, SpaceError> {
        if !self.beam.narrows(task) {
            return self.bounder.sifted(task, limit, self.stop);
        }
        // Which ones are tried must not depend on the way to the task.
        let task = Task { fan_out: self.bounder.shape.fan_out, ..task };
        let mut found = self.bounder.sifted(task, INFINITE, self.stop)?;
        let (mut distinct, mut parts) = (DistinctCandidates::new(self.bounder), Parts::default());
        let places = (0..found.list.len())
            .filter(|&at| distinct.pass(&found, at, INFINITE, task, &mut parts).is_some());
        found.list = places.take(self.beam.breadth).map(|place| found.list[place]).collect();
        Ok(found)
    }

    /// Searches until the bound is exact or reaches `limit`.
    pub(super) fn raise(
        &self,
        task: Task,
        key: Key,
        known: Bound,
        limit: u64,
    ) -> Result<Bound, SpaceError> {
        if known.is_exact() || known.value >= limit {
            return Ok(known);
        }
        self.stop.check()?;
        let own = self.bounder.problem.enter(task.scope, task.position(), self.stop)?;
        let task = task.within(own.as_ref());
        // Few of a wide table's experiments are consistent with a small set.
        let is_sparse = |table: &&Arc<Table>| {
            self.bounder.problem.consistent && table.width() > 2 * task.set.len() + 128
        };
        let consistent = task.scope.filter(is_sparse).and_then(|_| self.narrow(task));
        let task = Task { scope: consistent.as_ref().or(task.scope), ..task };
        let bound = stacker::maybe_grow(1 << 18, 1 << 22, || match self.has_detours(task) {
            true => self.by_detours(task, known.value, limit),
            false => self.search(task, known.value, limit),
        })?;
        self.cache.put(key, task.set.len(), bound);
        Ok(bound)
    }

    fn search(&self, task: Task, lower: u64, limit: u64) -> Result<Bound, SpaceError> {
        // The best value found, or the limit; and the least bound of all that were looked at.
        let (best, floor) = (AtomicU64::new(limit), AtomicU64::new(INFINITE));
        if let Some(choice) = self.bounder.probe(task, self.stop)? {
            best.fetch_min(self.through(task, &choice, limit)?.value, Relaxed);
        }
        if best.load(Relaxed) > lower {
            let found = self.candidates(task, best.load(Relaxed))?;
            floor.store(found.floor, Relaxed);
            let queue = Mutex::new((0, DistinctCandidates::new(self.bounder)));
            let next = |parts: &mut Parts| {
                let (place, distinct) = &mut *queue.lock().unwrap_or_else(PoisonError::into_inner);
                let best = best.load(Relaxed);
                while let Some(candidate) = found.list.get(*place).filter(|_| best > lower) {
                    *place += 1;
                    if candidate.bound >= best {
                        floor.fetch_min(candidate.bound, Relaxed);
                    } else if let Some(cost) = distinct.pass(&found, *place - 1, best, task, parts)
                    {
                        return Some(cost);
                    }
                }
                None
            };
            let work = |task: Task, most: usize| {
                let mut buffers = Buffers::default();
                for _ in 0..most {
                    let Some(cost) = next(&mut buffers.parts) else { return Ok(true) };
                    self.stop.check()?;
                    let value =
                        self.weigh(task, cost, &found.shape, &mut buffers, best.load(Relaxed))?;
                    if value.is_exact() { &best } else { &floor }.fetch_min(value.value, Relaxed);
                }
                Ok(false)
            };
            // The first candidate is usually the best, and its value cuts the others short.
            if !work(task, 1)? && best.load(Relaxed) > lower {
                let left = found
                    .list
                    .iter()
                    .filter(|candidate| candidate.bound < best.load(Relaxed))
                    .count();
                let is_small = task.set.len() <= NARROWED_UP_TO
                    || self.renumbers()
                        && task.set.len() * found.table(0).width()
                            <= RENUMBERED_UP_TO.min(self.cache.bytes() / 8);
                let pays = left >= NARROWED_FOR && is_small;
                let narrowed = pays.then(|| self.narrow(task)).flatten();
                let task = Task { scope: narrowed.as_ref().or(task.scope), ..task };
                on_all_threads(task.is_large(), || work(task, usize::MAX).map(|_| ()))?;
            }
        }
        Ok(match best.into_inner() {
            best if best < limit => Bound::exact(best),
            _ => Bound { value: floor.into_inner().max(limit), kind: BoundKind::OneStep },
        })
    }

    /// A table that is quicker for the task and its parts. A narrow search needs the order of the
    /// experiments to stay as it is.
    fn narrow(&self, task: Task) -> Option<Arc<Table>> {
        let problem = self.bounder.problem;
        let worthwhile = problem.by_size() && !self.beam.narrows(task);
        let narrow = if self.renumbers() { Table::renumber } else { Table::narrow };
        narrow(task.scope.filter(|_| worthwhile)?, task.set, problem.consistent).map(Arc::new)
    }

    /// Where a state follows the outcomes, they must keep their numbers.
    fn renumbers(&self) -> bool {
        self.bounder.has_many_outcomes() && self.bounder.problem.is_static
    }
}
