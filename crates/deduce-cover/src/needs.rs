//! The needs that are known, and where more come from.

use crate::bits::{Rows, both, insert, ones, set_of};
use crate::record::Halt;

/// The most needs that are taken from an oracle at first, and each time after.
const FIRST: usize = 3000;
const LATER: usize = 24;

/// Knows all the needs.
pub trait Oracle {
    /// Adds some needs that no `chosen` column meets, and at least one if there is any. It looks at
    /// about `effort` of them, and returns its work.
    fn unmet(&mut self, chosen: &[usize], effort: usize, needs: &mut Rows) -> usize;
}

/// Needs that are all listed.
impl Oracle for Rows {
    fn unmet(&mut self, chosen: &[usize], _: usize, needs: &mut Rows) -> usize {
        let chosen = set_of(64 * self.words, chosen.iter().copied());
        let is_unmet = |need: &&[u64]| both(need, &chosen).all(|word| word == 0);
        self.iter().filter(is_unmet).for_each(|need| needs.push(need.iter().copied()));
        self.len() * self.words
    }
}

/// The needs that an [`Oracle`] has named so far.
pub struct Needs<'a> {
    /// The columns of each need. Needs are only ever added.
    pub rows: Rows,
    /// The needs of each column.
    pub columns: Vec<Vec<u64>>,
    oracle: &'a mut dyn Oracle,
    most_bytes: usize,
}

impl<'a> Needs<'a> {
    /// None yet, over `width` columns. They may take `most_bytes`.
    pub fn new(width: usize, oracle: &'a mut dyn Oracle, most_bytes: usize) -> Self {
        Self { rows: Rows::new(width), columns: vec![Vec::new(); width], oracle, most_bytes }
    }

    /// Asks for needs that the `chosen` columns miss. Returns whether there are any, and the work.
    pub fn extend<E>(&mut self, chosen: &[usize]) -> Result<(bool, usize), Halt<E>> {
        let (words, mut found) = (self.rows.words, Rows::new(self.columns.len()));
        // Where there are very many columns, each need is large and says little.
        let (effort, most) = match self.rows.is_empty() {
            true => ((1 << 21) / (words + 2), FIRST.min(FIRST * 8 / words).max(LATER)),
            false => (8 * LATER, LATER),
        };
        let most = most.min(self.most_bytes / (128 * words)).max(1);
        let work = self.oracle.unmet(chosen, effort, &mut found);
        // Both ways round, each with room to double.
        if 32 * words * (self.rows.len() + most.min(found.len())) > self.most_bytes {
            return Err(Halt::Full);
        }
        let kept = found.minimal(most);
        for need in kept.iter() {
            let row = self.rows.len();
            if row.is_multiple_of(64) {
                self.columns.iter_mut().for_each(|needs| needs.push(0));
            }
            ones(need).for_each(|column| insert(&mut self.columns[column], row));
            self.rows.push(need.iter().copied());
        }
        Ok((!found.is_empty(), work + words * (40 * found.len() + 100 * kept.len())))
    }
}
