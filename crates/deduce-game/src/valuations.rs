//! A compact list of codes, or of the instances of one type of experiment.

use deduce_logic::Var;

use crate::play::Code;

/// A list of valuations, each held as its sorted true variables.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Valuations {
    vars: Vec<Var>,
    ends: Vec<usize>,
}

impl Valuations {
    /// Adds a valuation.
    #[inline]
    pub fn push(&mut self, true_vars: &[Var]) {
        self.vars.extend_from_slice(true_vars);
        self.ends.push(self.vars.len());
    }

    /// Adds `start`, followed by the valuation at `place` less its first `skipped` variables.
    pub(crate) fn push_with_end_of(&mut self, start: &[Var], place: usize, skipped: usize) {
        let end = self.ends[place];
        let from = end - self.get(place).len() + skipped;
        self.vars.extend_from_slice(start);
        self.vars.extend_from_within(from..end);
        self.ends.push(self.vars.len());
    }

    /// How many there are.
    #[inline]
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    /// The true variables of one.
    #[inline]
    pub fn get(&self, index: usize) -> &[Var] {
        let start = index.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.vars[start..self.ends[index]]
    }

    /// The place of a valuation in a sorted list.
    pub fn place_of(&self, true_vars: &[Var]) -> Option<usize> {
        let (mut low, mut high) = (0, self.len());
        while low < high {
            let middle = low.midpoint(high);
            if self.get(middle) < true_vars { low = middle + 1 } else { high = middle }
        }
        (low < self.len() && self.get(low) == true_vars).then_some(low)
    }

    /// One of them as a code.
    pub fn code(&self, index: usize) -> Code {
        Code::new(self.get(index).iter().copied())
    }

    /// The true variables of each.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[Var]> + Clone {
        (0..self.len()).map(|index| self.get(index))
    }

    /// How many true variables they have together: a measure of memory.
    pub(crate) fn size(&self) -> usize {
        self.vars.len()
    }
}

impl<V: AsRef<[Var]>> FromIterator<V> for Valuations {
    fn from_iter<I: IntoIterator<Item = V>>(valuations: I) -> Self {
        let mut list = Self::default();
        valuations.into_iter().for_each(|valuation| list.push(valuation.as_ref()));
        list
    }
}
