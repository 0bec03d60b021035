//! Refutation through a subset.
//!
//! A tree for some codes serves any subset of them. So if a few codes, a *witness*, do not fit a
//! budget, no part that holds them all does. One failed experiment thus refutes every other that
//! costs no less and gives the whole witness one outcome. The witnesses of all experiments together
//! are one for the set. Only the experiments that divide a witness matter, so it is kept as those.

use super::differences::{Differences, WORD};

#[derive(Clone, Debug, Default)]
pub(crate) struct Witness {
    /// One of its codes, unless it has none.
    anchor: Option<u32>,
    /// A bit for each column that divides it.
    divides: Vec<u64>,
}

impl Witness {
    #[inline]
    pub fn clear(&mut self) {
        self.anchor = None;
    }

    pub fn is_empty(&self) -> bool {
        self.anchor.is_none()
    }

    /// Adds a code.
    #[inline(always)]
    pub fn add(&mut self, differences: &Differences, code: u32) {
        let Some(anchor) = self.anchor else {
            self.anchor = Some(code);
            self.divides.clear();
            return self.divides.resize(differences.words, 0);
        };
        for (word, bits) in self.divides.iter_mut().enumerate() {
            *bits |= differences.word(anchor, code, word);
        }
    }

    /// Adds codes.
    #[inline]
    pub fn extend(&mut self, differences: &Differences, codes: &[u32]) {
        let Some(&first) = codes.first() else { return };
        self.add(differences, first);
        for (word, bits) in self.divides.iter_mut().enumerate() {
            let divides = |bits, &code| bits | differences.word(first, code, word);
            *bits = codes.iter().fold(*bits, divides);
        }
    }

    /// Becomes the part of `set` that agrees with its first code on a column.
    pub fn take_part(&mut self, differences: &Differences, set: &[u32], column: usize) {
        self.clear();
        self.add(differences, set[0]);
        for (word, bits) in self.divides.iter_mut().enumerate() {
            // Which codes belong is hard to predict, so this does not branch on it.
            *bits = set.iter().fold(0, |bits, &code| {
                let apart = differences.word(set[0], code, column / WORD) >> (column % WORD) & 1;
                bits | differences.word(set[0], code, word) & apart.wrapping_sub(1)
            });
        }
    }

    /// The columns on which all its codes agree, each with one of those.
    pub fn agreements(&self, width: usize) -> impl Iterator<Item = (u32, usize)> {
        let agrees = |column: &usize| self.divides[column / WORD] >> (column % WORD) & 1 == 0;
        self.anchor
            .into_iter()
            .flat_map(move |code| (0..width).filter(agrees).map(move |column| (code, column)))
    }

    /// Whether a code agrees with it on every column that does not divide it.
    pub fn admits(&self, differences: &Differences, code: u32) -> bool {
        let mut words = self.divides.iter().enumerate();
        self.anchor.is_some_and(|anchor| {
            words.all(|(word, bits)| differences.word(anchor, code, word) & !bits == 0)
        })
    }

    /// Adds the codes of another.
    #[inline]
    pub fn join(&mut self, differences: &Differences, other: &Self) {
        if let Some(code) = other.anchor {
            self.add(differences, code);
            self.divides.iter_mut().zip(&other.divides).for_each(|(bits, more)| *bits |= more);
        }
    }

    /// Whether one of these columns divides it.
    pub fn is_divided_by(&self, columns: &Unrefuted) -> bool {
        self.divides.iter().zip(&columns.0).any(|(divides, open)| divides & open != 0)
    }
}

/// The columns that may still fit.
#[derive(Clone, Debug, Default)]
pub(crate) struct Unrefuted(Vec<u64>);

impl Unrefuted {
    /// Starts anew, with the columns that cost at most `budget`.
    #[inline]
    pub fn reset(&mut self, differences: &Differences, budget: u64) {
        let count = differences.within(budget);
        self.0.clear();
        self.0.extend((0..differences.words).map(|word| below(count, word)));
    }

    #[inline]
    pub fn first(&self) -> Option<usize> {
        let word = self.0.iter().position(|&bits| bits != 0)?;
        Some(word * WORD + self.0[word].trailing_zeros() as usize)
    }

    #[inline]
    pub fn has(&self, column: usize) -> bool {
        self.0[column / WORD] >> (column % WORD) & 1 == 1
    }

    #[inline]
    pub fn remove(&mut self, column: usize) {
        self.0[column / WORD] &= !(1 << (column % WORD));
    }

    /// Drops a column that left a part with this witness, and all that it refutes.
    #[inline]
    pub fn refute(&mut self, differences: &Differences, column: usize, witness: &Witness) {
        self.remove(column);
        let cost = differences.table.cost(column);
        let cheaper = match differences.table.cost(0) {
            least if least == cost => 0,
            _ => differences.within(cost - 1),
        };
        for (word, (bits, divides)) in self.0.iter_mut().zip(&witness.divides).enumerate() {
            *bits &= divides | below(cheaper, word);
        }
    }

    /// Keeps the columns that tell two codes apart. Returns whether any was dropped, and whether any
    /// is left.
    #[inline(always)]
    pub fn separate(&mut self, differences: &Differences, a: u32, b: u32) -> (bool, bool) {
        let (mut dropped, mut left) = (0, 0);
        for (word, bits) in self.0.iter_mut().enumerate() {
            let kept = *bits & differences.word(a, b, word);
            (dropped, left, *bits) = (dropped | *bits ^ kept, left | kept, kept);
        }
        (dropped != 0, left != 0)
    }
}

/// One word of the first `count` columns.
#[inline]
fn below(count: usize, word: usize) -> u64 {
    !u64::MAX.unbounded_shl(count.saturating_sub(word * WORD).min(WORD) as u32)
}
