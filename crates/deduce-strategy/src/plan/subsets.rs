//! Refutation through a subset: the rest of a plan is a plan for each block by itself.
//!
//! One block is a far smaller question than all of them, and in a symmetric game the same few turn
//! up again and again. So the answers are kept, under keys that symmetric blocks share.

use deduce_experiments::{Key, Keys};
use deduce_game::Experiment;
use rustc_hash::FxHashMap;

use super::blocks::Blocks;
use crate::problem::halting::{Halt, Record};

/// With fewer experiments to go, the search is as quick as the question.
const MIN_SLOTS: usize = 3;

/// Only so many of the largest blocks are asked about.
const LARGEST: usize = 2;

/// For each number of experiments, so many questions may fail for each that refutes.
const PATIENCE: u64 = 12;

/// A search that is to find a plan without asking such questions itself gets so much work.
const DIVE: u64 = 1 << 22;

/// What the rest of a plan may use.
#[derive(Clone, Copy)]
pub(super) struct Limits {
    pub cost: u64,
    pub count: usize,
}

impl Limits {
    /// The most experiments that fit, if none is cheaper than this.
    pub fn slots(self, cheapest: u64) -> usize {
        let by_cost = self.cost.checked_div(cheapest).and_then(|slots| slots.try_into().ok());
        self.count.min(by_cost.unwrap_or(usize::MAX))
    }

    pub fn after(self, cost: u64) -> Self {
        Self { cost: self.cost - cost, count: self.count - 1 }
    }
}

#[derive(Default)]
pub(super) struct Subsets {
    /// Whether so many experiments are enough for a block.
    known: FxHashMap<(Key, usize), bool>,
    /// For each number of experiments, how many questions were searched and how many refuted.
    tallies: FxHashMap<usize, [u64; 2]>,
    is_diving: bool,
}

impl Subsets {
    #[cfg(test)]
    pub fn refuted(&self) -> u64 {
        self.tallies.values().map(|tally| tally[1]).sum()
    }

    /// Whether it is worth dividing blocks to ask if they are [refuted](Exhaustive::is_refuted).
    pub fn is_worth_asking(&self, slots: usize) -> bool {
        let [asked, refuted] = self.tallies.get(&slots).copied().unwrap_or_default();
        (MIN_SLOTS..64).contains(&slots) && !self.is_diving && asked < PATIENCE * (refuted + 1)
    }
}

/// A search through all plans.
pub(super) trait Exhaustive {
    fn subsets(&mut self) -> (&Keys, &mut Subsets);

    /// Whether so many experiments can settle a sorted set, whatever they cost.
    fn can_settle(
        &mut self,
        set: &[u32],
        slots: usize,
        record: &mut Record<Experiment>,
    ) -> Result<bool, Halt>;

    /// Whether some block is shown to need more than so many experiments.
    fn is_refuted(
        &mut self,
        blocks: &Blocks,
        slots: usize,
        record: &mut Record<Experiment>,
    ) -> Result<bool, Halt> {
        for block in blocks.iter().take(LARGEST).filter(|block| block.len() > 2 * slots) {
            let mut set = block.to_vec();
            set.sort_unstable();
            record.spend(2000 + 100 * set.len())?;
            let (keys, subsets) = self.subsets();
            let key = (keys.shared(&set), slots);
            let is_enough = match subsets.known.get(&key) {
                Some(&known) => known,
                None => {
                    subsets.is_diving = true;
                    subsets.tallies.entry(slots).or_default()[0] += 1;
                    let dived = record.within(DIVE, |record| self.can_settle(&set, slots, record));
                    self.subsets().1.is_diving = false;
                    dived?.map_or_else(|| self.can_settle(&set, slots, record), Ok)?
                }
            };
            let subsets = self.subsets().1;
            subsets.known.insert(key, is_enough);
            if !is_enough {
                subsets.tallies.entry(slots).or_default()[1] += 1;
                return Ok(true);
            }
        }
        Ok(false)
    }
}
