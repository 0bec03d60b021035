//! Spares backtracking what it has done before.
//!
//! Two ways to fill the first slots that leave the same rules have the same completions, so these
//! are copied. Of all orders of nine items, only one for each set of the first few is searched.

use std::ops::Range;

use deduce_logic::{Partial, Var};
use rustc_hash::FxHashMap;

use crate::counting::residual_key;
use crate::valuations::Valuations;

/// Node updates that are spent on looking, and how many more each copied valuation pays for.
const FREE_WORK: u64 = 1_000_000;
const WORK_PER_COPY: u64 = 50;

type Key = (usize, u128);

/// Some valuations of a list, each without its first so many variables.
#[derive(Clone)]
pub(crate) struct Completions {
    pub places: Range<usize>,
    pub skipped: usize,
}

#[derive(Default)]
pub(crate) struct Repeats {
    known: FxHashMap<Key, Completions>,
    /// Those that are still being found, the innermost last.
    open: Vec<(Key, Completions)>,
    spent: u64,
    copied: u64,
}

impl Repeats {
    /// The completions of `chosen` from the start of a slot on, if they are known. Otherwise they are
    /// what is found until the search [leaves](Self::leave) it.
    pub fn enter(
        &mut self,
        slot: usize,
        partial: &mut Partial,
        chosen: &[Var],
        found: &Valuations,
    ) -> Option<Completions> {
        if self.spent > FREE_WORK + WORK_PER_COPY * self.copied {
            return None;
        }
        let before = partial.work();
        let (hash, size) = residual_key(partial);
        self.spent += partial.work() - before + size;
        let known = self.known.get(&(slot, hash)).cloned();
        match &known {
            Some(known) => self.copied += known.places.len() as u64,
            None => {
                let (places, skipped) = (found.len()..found.len(), chosen.len());
                self.open.push(((slot, hash), Completions { places, skipped }));
            }
        }
        known
    }

    /// The search has gone back to so many true variables.
    pub fn leave(&mut self, chosen: usize, found: &Valuations) {
        while let Some((key, mut done)) = self.open.pop_if(|open| open.1.skipped > chosen) {
            done.places.end = found.len();
            self.known.insert(key, done);
        }
    }
}
