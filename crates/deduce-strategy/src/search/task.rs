//! One node of a search.

use deduce_experiments::{Key, Keys};

use crate::problem::Scope;

/// Stands for no limit on the depth.
pub(crate) const ANY_DEPTH: usize = usize::MAX;

/// What is minimised.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Objective {
    Total,
    Worst,
}

/// A set of codes for which the play is not over.
#[derive(Clone, Copy)]
pub(crate) struct Task<'a> {
    pub scope: Scope<'a>,
    pub set: &'a [u32],
    /// The most experiments left.
    pub depth: usize,
    /// How many experiments lie between it and the root.
    pub ply: usize,
    /// Its fan-out is no more than this.
    pub fan_out: usize,
}

impl<'a> Task<'a> {
    /// The task for one of its parts. No play of k codes needs more than k + 1 experiments, so a
    /// larger limit is none.
    #[inline]
    pub fn child<'b>(self, set: &'b [u32]) -> Task<'b>
    where
        'a: 'b,
    {
        let depth =
            if self.depth > set.len() + 1 { ANY_DEPTH } else { self.depth.saturating_sub(1) };
        Task { set, depth, ply: self.ply + 1, ..self }
    }

    /// Whether its candidates are worth sharing out among threads.
    pub fn is_large(self) -> bool {
        self.ply <= 2 && self.set.len() >= 60
    }

    /// Its key in the cache. `kind` tells searches apart, and leaves the low half of its bits free.
    /// Sets of `shared_from` codes or more share results with symmetric ones; for smaller sets that
    /// costs more than it saves, unless experiments must be generated.
    #[inline]
    pub fn key(self, keys: &Keys, kind: u64, shared_from: Option<usize>) -> Key {
        let shared = shared_from.is_some_and(|size| self.set.len() >= size || self.scope.is_none());
        let key = if shared { keys.shared(self.set) } else { keys.plain(self.set) };
        key.salted(kind | if self.depth == ANY_DEPTH { 0 } else { self.depth as u64 + 1 })
    }
}
