//! Narrows a search, to find a good tree quickly. Values are then those of the best such tree.

use crate::kinds::kind::Task;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Beam {
    /// How many experiments are tried for a set of more than `whole_up_to` codes.
    pub breadth: usize,
    pub whole_up_to: usize,
    /// If this is more, so many of them are first rated by the trees of a [scout](Self::scout).
    pub scouted: usize,
}

impl Beam {
    /// Every experiment is tried for every set.
    pub const FULL: Self = Self::new(0, usize::MAX);

    pub const fn new(breadth: usize, whole_up_to: usize) -> Self {
        Self { breadth, whole_up_to, scouted: 0 }
    }

    /// A much quicker beam.
    pub fn scout(self) -> Self {
        Self::new(1, self.whole_up_to.min(32))
    }

    #[inline]
    pub fn narrows(self, task: Task) -> bool {
        task.set.len() > self.whole_up_to
    }
}
