//! The search for the least total: the paper's `Optimal`, by branch and bound.
//!
//! Unlike the paper's, it keeps lower bounds apart from exact values in its cache, and asks each
//! part to prove no more than its share of what refutes an experiment.

use std::sync::Arc;

use deduce_experiments::{Key, SpaceError, Stop, Table};

use super::beam::Beam;
use super::bounds::census::Counted;
use super::bounds::scoring::Bounder;
use super::cache::{Bound, BoundKind, Cache};
use super::candidates::{Candidates, SIFTED_BELOW};
use super::distinct::DistinctCandidates;
use super::meter::Share;
use super::task::{Objective, Task};
use super::weigh::Buffers;
use crate::problem::sums::{INFINITE, plus};
use crate::problem::{Choice, Ending};

/// Sets of at least this many codes share results with symmetric ones. With a small fan-out even
/// smaller sets have deep trees, and share too.
const SHARED_FROM: usize = 20;

pub(crate) struct AverageSearch<'a, 'g> {
    pub bounder: &'a Bounder<'a, 'g>,
    pub cache: &'a Cache,
    pub stop: &'a Stop,
    pub beam: Beam,
    /// What it stands for in a proof that is metered.
    pub share: Option<&'a Share<'a>>,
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
        self.raise((task, None), key, self.cache.get(key).and(counted), limit)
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
        let (found, mut buffers) =
            (self.candidates(task, self.census(task).as_ref(), limit)?, Buffers::default());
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
        let (space, whole_up_to) = (self.bounder.problem.space, self.beam.whole_up_to);
        // Which experiments come first is not symmetric, so a narrowed set shares nothing.
        // A set of secrets that move can grow, so even a small one may have narrowed parts.
        let may_grow = || whole_up_to < space.codes().len() && space.game().has_hidden_moves();
        match self.beam.narrows(task) || may_grow() {
            true => self.bounder.key(task, self.beam.kind(), None),
            false => {
                self.bounder.key(task, 0, Some(SHARED_FROM.min(2 * self.bounder.shape.fan_out + 2)))
            }
        }
    }

    pub(super) fn census(&self, task: Task) -> Option<Counted> {
        let is_small = task.set.len() < SIFTED_BELOW && self.bounder.gauge(task).is_some();
        // Only a census gives an order that is the same in every table.
        if is_small && !self.beam.narrows(task) || task.is_vast() {
            None
        } else {
            self.bounder.census(task)
        }
    }

    pub(super) fn candidates(
        &self,
        task: Task,
        counted: Option<&Counted>,
        limit: u64,
    ) -> Result<Candidates, SpaceError> {
        match self.beam.narrows(task) {
            true => self.shortlist(task, counted),
            false => self.bounder.sifted(task, counted, limit, self.stop),
        }
    }

    /// Searches until the bound is exact or reaches `limit`. The task's census may have been taken.
    pub(super) fn raise(
        &self,
        (task, counted): (Task, Option<&Counted>),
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
        let consistent = task.scope.filter(is_sparse).and_then(|_| self.narrow(task, None));
        let task = Task { scope: consistent.as_ref().or(task.scope), ..task };
        let counted = counted.filter(|_| own.is_none() && consistent.is_none());
        let bound = stacker::maybe_grow(1 << 18, 1 << 22, || match self.has_detours(task) {
            true => self.by_detours(task, known.value, limit),
            false => self.race(task, counted, known.value, limit),
        })?;
        self.cache.put(key, task.set.len(), bound);
        Ok(bound)
    }

    /// Does work that is about this fraction of its own.
    #[inline]
    pub(super) fn metered<T>(
        &self,
        fraction: impl FnOnce() -> f64,
        work: impl FnOnce(&AverageSearch) -> Result<T, SpaceError>,
    ) -> Result<T, SpaceError> {
        let share = self.share.and_then(|share| share.take(fraction()));
        let result = work(&AverageSearch { share: share.as_ref(), ..*self })?;
        share.into_iter().for_each(Share::finish);
        Ok(result)
    }
}
