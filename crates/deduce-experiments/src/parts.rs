//! The partition of a set of codes by the outcome of one experiment.

use deduce_symmetry::{Key, Keys};

/// The codes that give one outcome.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Part<'a> {
    /// Their numbers, in the order that they had in the set.
    pub codes: &'a [u32],
    /// Whether the outcome is marked final.
    pub is_final: bool,
    /// A number that stands for the outcome, among those of the experiment's type.
    pub outcome: u32,
}

#[derive(Clone, Copy, Debug)]
struct Span {
    start: u32,
    len: u32,
    outcome: u32,
    is_final: bool,
}

/// The paper's `Updates[φ, e]`, without the impossible ones. Parts come in the order of their
/// first codes. Reuse one to save allocations.
#[derive(Clone, Debug, Default)]
pub struct Parts {
    codes: Vec<u32>,
    spans: Vec<Span>,
    pub(crate) outcomes: Vec<u32>,
    /// For each outcome a count, then a place to write; zero between uses.
    cursors: Vec<u32>,
}

impl Parts {
    /// How many parts there are.
    #[inline]
    pub fn count(&self) -> usize {
        self.spans.len()
    }

    /// One part.
    #[inline]
    pub fn get(&self, index: usize) -> Part<'_> {
        let span = self.spans[index];
        Part {
            codes: &self.codes[span.start as usize..][..span.len as usize],
            is_final: span.is_final,
            outcome: span.outcome,
        }
    }

    /// All parts.
    #[inline]
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Part<'_>> + Clone {
        (0..self.count()).map(|index| self.get(index))
    }

    /// A key that only equal partitions share. With `finals`, they also agree on what is final.
    pub fn key(&self, keys: &Keys, finals: bool) -> Key {
        let key = |part: Part| {
            keys.plain(part.codes).salted((finals && part.is_final).into()).as_member()
        };
        self.iter().map(key).fold(Key::default(), Key::plus)
    }

    /// Sorts `set` by `self.outcomes`, which holds the outcome of each of its codes.
    #[inline]
    pub(crate) fn group(&mut self, set: &[u32], finals: &[bool]) {
        if self.cursors.len() < finals.len() {
            self.cursors.resize(finals.len(), 0);
        }
        self.spans.clear();
        for &outcome in &self.outcomes {
            let count = &mut self.cursors[outcome as usize];
            if *count == 0 {
                self.spans.push(Span {
                    start: 0,
                    len: 0,
                    outcome,
                    is_final: finals[outcome as usize],
                });
            }
            *count += 1;
        }
        let mut start = 0;
        for span in &mut self.spans {
            span.start = start;
            span.len = std::mem::replace(&mut self.cursors[span.outcome as usize], start);
            start += span.len;
        }
        self.codes.resize(set.len(), 0);
        for (&code, &outcome) in set.iter().zip(&self.outcomes) {
            let cursor = &mut self.cursors[outcome as usize];
            self.codes[*cursor as usize] = code;
            *cursor += 1;
        }
        self.spans.iter().for_each(|span| self.cursors[span.outcome as usize] = 0);
    }
}
