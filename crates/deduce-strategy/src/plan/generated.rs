//! The search through all plans where experiments are too many to keep. Each node generates one of
//! each class under the swaps that keep its blocks, and bounds it by counting.

use std::ops::ControlFlow;

use deduce_experiments::{Fold, Key, Keys, Space, Table};
use deduce_game::{Answers, Experiment};
use rustc_hash::FxHashSet;

use super::blocks::{Blocks, Tally, capacity, outcomes, variety};
use super::listed::Turns;
use super::subsets::{Exhaustive, Limits, Subsets};
use crate::problem::halting::{Halt, Record};
use crate::problem::sums::INFINITE;

/// What one refuted question takes of the memory, with room for its table to double.
const ENTRY_BYTES: usize = 100;

type Found = Option<(Vec<Experiment>, u64)>;

pub(super) struct Generated<'a, 'g> {
    space: &'a Space<'g>,
    answers: &'a Answers,
    /// No experiment has more outcomes, or costs less.
    fan_out: usize,
    cheapest: u64,
    pub subsets: Subsets,
    /// Blocks, under a key that symmetric ones share, with limits that are too tight for them.
    refuted: FxHashSet<(Key, u64, usize)>,
    most_entries: usize,
    turns: &'a mut Turns<'a>,
}

impl<'a, 'g> Generated<'a, 'g> {
    pub fn new(
        (space, answers): (&'a Space<'g>, &'a Answers),
        (fan_out, cheapest): (usize, u64),
        bytes: usize,
        turns: &'a mut Turns<'a>,
    ) -> Self {
        let (subsets, refuted, most_entries) =
            (Subsets::default(), FxHashSet::default(), bytes / ENTRY_BYTES);
        Self { space, answers, fan_out, cheapest, subsets, refuted, most_entries, turns }
    }

    /// Some plan within the limits, with its cost.
    pub fn find(
        &mut self,
        blocks: &Blocks,
        limits: Limits,
        record: &mut Record<Experiment>,
    ) -> Result<Found, Halt> {
        (self.turns)(record)?;
        if blocks.is_empty() {
            return Ok(Some((Vec::new(), 0)));
        }
        let limits = Limits { count: limits.slots(self.cheapest), ..limits };
        if blocks.least_experiments(self.answers, self.fan_out) > limits.count {
            return Ok(None);
        }
        let (space, sets) = (self.space, Vec::from_iter(blocks.iter()));
        record.spend(3000 + 300 * blocks.codes.len())?;
        let key = (space.keys().shared_partition(&sets), limits.cost, limits.count);
        if self.refuted.contains(&key)
            || self.subsets.is_worth_asking(limits.count)
                && sets.len() > 1
                && self.is_refuted(blocks, limits.count, record)?
        {
            return Ok(None);
        }
        record.spend(20_000 + 1000 * blocks.codes.len())?;
        let mut found = Ok(None);
        space.scan_sets(&sets, record.watch.0, &mut |table| {
            found = self.through(blocks, &table, limits, record);
            let goes_on = matches!(found, Ok(None)) && !record.is_closed();
            if goes_on { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        })?;
        if matches!(found, Ok(None)) && self.refuted.len() < self.most_entries {
            self.refuted.insert(key);
        }
        found
    }

    /// Some plan that goes on with an experiment of the table.
    fn through(
        &mut self,
        blocks: &Blocks,
        table: &Table,
        limits: Limits,
        record: &mut Record<Experiment>,
    ) -> Result<Found, Halt> {
        (self.turns)(record)?;
        record.spend(table.width() * (300 + blocks.codes.len()))?;
        let (room, mut tally) = (capacity(self.fan_out, limits.count - 1), Tally::default());
        let mut columns: Vec<_> =
            (0..table.width()).filter(|&column| table.cost(column) <= limits.cost).collect();
        // Where each code has a label of its own, the vector kernels count them.
        let is_tight = |block: &&[u32]| block.len() > room;
        for block in blocks.iter().take_while(is_tight) {
            if variety(self.answers, block) == block.len() && !columns.is_empty() {
                let largest = table.fold(block, Fold::Largest);
                columns.retain(|&column| largest[column] <= room as u64);
            }
        }
        let (mut shown, mut order) = (vec![0; self.space.codes().len()], Vec::new());
        for column in columns {
            record.spend(200 + 10 * blocks.codes.len())?;
            outcomes(table, column, &blocks.codes, &mut shown);
            let spread = blocks.spread(self.answers, room, &mut tally, |code| shown[code as usize]);
            order.extend(spread.map(|spread| (spread.pairs, column)));
        }
        order.sort_unstable();
        for (_, column) in order {
            outcomes(table, column, &blocks.codes, &mut shown);
            let (cost, next) =
                (table.cost(column), blocks.split(self.answers, |code| shown[code as usize]));
            record.spend(40 * blocks.codes.len())?;
            let rest = || self.find(&next, limits.after(cost), record);
            if let Some((mut plan, more)) = stacker::maybe_grow(1 << 18, 1 << 22, rest)? {
                plan.push(table.experiment(self.space.game(), column));
                return Ok(Some((plan, cost + more)));
            }
            if record.is_closed() {
                break;
            }
        }
        Ok(None)
    }
}

impl Exhaustive for Generated<'_, '_> {
    fn subsets(&mut self) -> (&Keys, &mut Subsets) {
        (self.space.keys(), &mut self.subsets)
    }

    fn can_settle(
        &mut self,
        set: &[u32],
        slots: usize,
        record: &mut Record<Experiment>,
    ) -> Result<bool, Halt> {
        let limits = Limits { cost: INFINITE, count: slots };
        Ok(self.find(&Blocks::new(self.answers, set), limits, record)?.is_some())
    }
}
