//! What all the searches for one question share.

use deduce_experiments::Key;

use super::cache::Cache;
use super::counters::Counters;
use crate::goal::differences::Differences;
use crate::goal::facts::Facts;
use crate::goal::prepared::Goal;
use crate::goal::witness::Witness;
use crate::kinds::kind::Task;

pub(crate) struct Context<'a> {
    pub cache: &'a Cache,
    pub goal: Option<&'a Goal>,
    /// Only if every set of the search is one that a play leaves.
    pub facts: Option<(&'a Facts, &'a Differences)>,
    pub counters: Counters,
}

impl Context<'_> {
    /// The key of a task's position. Sets of `shared_from` codes or more share it with symmetric ones;
    /// for smaller sets that costs more than it saves, unless experiments must be generated, or very
    /// many of them are alike.
    #[inline]
    pub fn key(&self, task: Task, shared_from: Option<usize>) -> Key {
        let space = task.problem.space;
        let always_pays = || task.scope.is_none() || space.knows_tests_by_cells();
        let shared = shared_from.is_some_and(|size| task.set.len() >= size || always_pays());
        match self.facts.filter(|_| shared) {
            Some((facts, differences)) => {
                let mut set = Witness::default();
                set.extend(differences, task.set);
                facts.key(differences, &set)
            }
            None => space.key(task.scope, task.position(), shared),
        }
    }
}
