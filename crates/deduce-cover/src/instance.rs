//! One question of set cover.

use crate::bits::set_of;
use crate::needs::{Needs, Oracle};
use crate::record::{Halt, Record, Watch};

/// Sums of costs stop here, which leaves room to add a few.
const MAX_COST: u64 = 1 << 62;

/// The columns, and the needs that they must meet.
pub struct Instance<'a, T> {
    /// What each column stands for in a solution.
    pub names: &'a [T],
    /// What each column costs.
    pub costs: &'a [u64],
    /// The columns that may be used.
    pub live: Vec<u64>,
    /// The most columns in a solution.
    pub most: usize,
    /// The needs that are known so far.
    pub needs: Needs<'a>,
}

impl<'a, T> Instance<'a, T> {
    /// Any number of any columns may be used. The needs may take `most_bytes`.
    pub fn new(
        (names, costs): (&'a [T], &'a [u64]),
        oracle: &'a mut dyn Oracle,
        most_bytes: usize,
    ) -> Self {
        let (live, needs) =
            (set_of(costs.len(), 0..costs.len()), Needs::new(costs.len(), oracle, most_bytes));
        Self { names, costs, live, most: usize::MAX, needs }
    }

    /// What some columns cost together, or 2⁶² if that is less.
    pub fn cost_of(&self, columns: &[usize]) -> u64 {
        columns
            .iter()
            .map(|&column| self.costs[column])
            .fold(0, |sum: u64, cost| sum.saturating_add(cost).min(MAX_COST))
    }

    /// Offers columns that meet all known needs, or else learns some that they miss. Returns whether
    /// they are a cover.
    pub fn check<W: Watch>(
        &mut self,
        chosen: &[usize],
        record: &mut Record<T, W>,
    ) -> Result<bool, Halt<W::Error>>
    where
        T: Clone,
    {
        let (has_more, work) = self.needs.extend(chosen)?;
        if !has_more {
            let names = chosen.iter().map(|&column| self.names[column].clone());
            record.offer(names.collect(), self.cost_of(chosen))?;
        }
        record.work += work as u64;
        Ok(!has_more)
    }
}
