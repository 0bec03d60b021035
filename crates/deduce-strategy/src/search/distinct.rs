//! Passes the candidates that are of use, one per orbit and per partition.

use deduce_experiments::{Key, Orbits, Parts, Table};
use rustc_hash::FxHashSet;

use super::context::Context;
use super::counters::Event;
use crate::goal::differences::Differences;
use crate::goal::facts::Facts;
use crate::goal::witness::Witness;
use crate::kinds::candidates::Candidates;
use crate::kinds::kind::Task;

/// Fewer candidates than this are quicker to try than to sort into orbits.
const ORBITS_FROM: usize = 16;

/// A smaller set is quicker to split than to find the facts of its parts.
const FACTS_FROM: usize = 48;

pub(crate) struct DistinctCandidates<'a, 'g> {
    context: &'a Context<'a>,
    orbits: Option<Orbits<'a, 'g>>,
    /// The column that passed last.
    latest: usize,
    seen: FxHashSet<Key>,
    part: Witness,
}

impl<'a, 'g> DistinctCandidates<'a, 'g> {
    pub fn new(context: &'a Context<'a>) -> Self {
        Self {
            context,
            orbits: None,
            latest: 0,
            seen: FxHashSet::default(),
            part: Witness::default(),
        }
    }

    /// The places from `first` on whose bound is below `limit`, one per orbit. Tracing all orbits at
    /// once is quicker than in between other work.
    pub fn leaders(
        &mut self,
        found: &Candidates,
        first: usize,
        limit: u64,
        task: Task<'a, 'g>,
    ) -> Vec<u32> {
        if self.facts_for(found.table(first), task).is_none() {
            self.find_orbits(found, first, limit, task);
        }
        let leads = |&place: &usize| {
            let is_new =
                |orbits: &mut Orbits| orbits.is_new(found.table(place), found.column(place));
            self.orbits.as_mut().is_none_or(is_new)
        };
        let mut count = 0;
        let hopeful = (first..found.list.len()).filter(|&place| found.list[place].bound < limit);
        let leaders = hopeful.inspect(|_| count += 1).filter(leads);
        let leaders: Vec<_> = leaders.map(|place| place as u32).collect();
        self.context.counters.add(task, Event::Symmetry, count - leaders.len());
        leaders
    }

    /// Most sets are settled by their first candidate, so symmetry is looked for after it. Tables from
    /// a scan hold one experiment per orbit already.
    #[inline]
    fn find_orbits(&mut self, found: &Candidates, place: usize, limit: u64, task: Task<'a, 'g>) {
        if self.seen.len() == 1 && self.orbits.is_none() && found.whole {
            let table = found.table(place);
            let left =
                found.list[place..].iter().filter(|candidate| candidate.bound < limit).count();
            if left >= ORBITS_FROM {
                self.orbits
                    .insert(task.problem.space.orbits(table, task.position(), left))
                    .is_new(table, self.latest);
            }
        }
    }

    #[inline]
    fn facts_for(&self, table: &Table, task: Task) -> Option<(&'a Facts, &'a Differences)> {
        let serves = |pair: &(_, &Differences)| std::ptr::eq(table, &*pair.1.table);
        self.context.facts.filter(|_| task.set.len() >= FACTS_FROM).filter(serves)
    }

    /// Divides the task by the candidate at `place` and returns its cost, unless it is of no use or
    /// an equivalent one has passed. Only those with a bound below `limit` will follow.
    #[inline]
    pub fn pass(
        &mut self,
        found: &Candidates,
        place: usize,
        limit: u64,
        task: Task<'a, 'g>,
        parts: &mut Parts,
    ) -> Option<u64> {
        let cost = self.pass_unless((found, place), limit, task, parts, |_, _| false);
        if cost.is_none() {
            self.context.counters.count(task, Event::Symmetry);
        }
        cost
    }

    /// The same. Where the shared keys of its parts are known before the set is split, the candidate is
    /// dropped if one of them `fails`.
    #[inline]
    pub fn pass_unless(
        &mut self,
        (found, place): (&Candidates, usize),
        limit: u64,
        task: Task<'a, 'g>,
        parts: &mut Parts,
        mut fails: impl FnMut(Key, &Witness) -> bool,
    ) -> Option<u64> {
        let (problem, table, column) = (task.problem, found.table(place), found.column(place));
        let cost = table.cost(column);
        if let Some((facts, differences)) = self.facts_for(table, task) {
            // Experiments of one cost whose parts are symmetric, one by one, have the same value.
            let mut identity = Key::default().salted(cost);
            for rest in facts.starts(differences, task.set, column) {
                self.part.take_part(differences, rest, column);
                let part = &self.part;
                let key = Some(facts.key(differences, part)).filter(|&key| !fails(key, part))?;
                identity = identity.plus(key.as_member());
            }
            self.seen.insert(identity).then(|| table.split(column, task.set, parts))?;
            return task.may_play(parts).then_some(cost);
        }
        self.find_orbits(found, place, limit, task);
        if self.orbits.as_mut().is_some_and(|orbits| !orbits.is_new(table, column)) {
            return None;
        }
        problem.space.split(task.scope, task.position(), (table, column), parts);
        (task.may_play(parts) && self.seen.insert(problem.key_of_move(cost, parts))).then(|| {
            self.latest = column;
            cost
        })
    }
}
