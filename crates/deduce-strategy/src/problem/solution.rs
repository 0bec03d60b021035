//! What comes back from a search.

use std::fmt;

use deduce_experiments::Stop;
use deduce_tree::{Totals, Tree};

/// Why work ended early.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stopped {
    /// The time limit ran out.
    TimeLimit,
    /// The stop flag was set.
    Requested,
    /// The memory limit is too small for the game.
    MemoryLimit,
}

impl Stopped {
    pub(crate) fn by(stop: &Stop) -> Self {
        if stop.is_requested() { Self::Requested } else { Self::TimeLimit }
    }
}

impl fmt::Display for Stopped {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::TimeLimit => "the time limit",
            Self::Requested => "a request to stop",
            Self::MemoryLimit => "the memory limit",
        })
    }
}

/// A complete strategy, and what is known of its quality.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Solution {
    /// The strategy.
    pub tree: Tree,
    /// What it costs.
    pub totals: Totals,
    /// Whether an optimal search finished, so that no tree is better under the restrictions.
    pub proved: bool,
    /// For an optimal strategy, a true bound on `totals.total` or `totals.worst` of every tree.
    pub lower_bound: Option<u64>,
    /// Why the search ended early, if it did.
    pub stopped: Option<Stopped>,
}

impl Solution {
    /// Says why an optimal search is not proved.
    pub(crate) fn explain(&mut self, stop: &Stop) {
        self.stopped = (!self.proved).then(|| Stopped::by(stop));
    }
}
