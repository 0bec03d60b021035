//! Evaluation of just the gates that some valuations change.
//!
//! A choice among n things has n variables, of which a valuation makes one true. Evaluating all gates
//! for each of its n valuations would take n² steps. This starts from the values that the gates have
//! when no variable is true, and follows the changes.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::gates::{Gate, Gates, Wire};

/// What is known of some gates before any valuation is.
#[derive(Clone, Debug)]
pub(crate) struct Sparse {
    /// The value of each gate *at rest*, when no variable is true.
    at_rest: Vec<bool>,
    /// For each gate, how many of its operands are false at rest.
    false_operands: Vec<u32>,
    /// Each operand with the gate that reads it, sorted.
    readers: Vec<(Wire, u32)>,
    /// For each gate, and once more at the end, where its `readers` start.
    starts: Vec<u32>,
}

/// The gates whose values in 64 lanes are not all those at rest.
pub(crate) type Changes = FxHashMap<u32, u64>;

impl Sparse {
    pub fn new(gates: &Gates) -> Self {
        let mut at_rest: Vec<bool> = Vec::new();
        let mut false_operands = Vec::new();
        let mut readers = Vec::new();
        for (gate, place) in gates.list.iter().zip(0..) {
            let operands = gates.operands(gate);
            let holds = |wire: &&Wire| at_rest[wire.gate()] != wire.is_negated();
            let holding = operands.iter().filter(holds).count();
            at_rest.push(match gate {
                Gate::And(..) => holding == operands.len(),
                Gate::Xor(_) => holding % 2 == 1,
                Gate::Majority(_) => holding >= 2,
                _ => false,
            });
            false_operands.push((operands.len() - holding) as u32);
            readers.extend(operands.iter().map(|&wire| (wire, place)));
        }
        readers.sort_unstable();
        let start = |gate| readers.partition_point(|reader| reader.0.gate() < gate) as u32;
        let starts = (0..=gates.list.len()).map(start).collect();
        Self { at_rest, false_operands, readers, starts }
    }

    /// The value of a gate at rest, in all lanes.
    pub fn at_rest(&self, gate: u32) -> u64 {
        if self.at_rest[gate as usize] { !0 } else { 0 }
    }

    /// Extends the changes of the inputs to all gates. Gives up, and returns `None`, rather than follow
    /// more wires than the `budget` has left.
    pub fn follow(&self, gates: &Gates, changes: &mut Changes, budget: &mut usize) -> Option<()> {
        // Gates come after their operands, so the first in the queue has heard of all its changes.
        let mut queue = BinaryHeap::new();
        for &input in changes.keys() {
            self.announce(input, &mut queue, budget)?;
        }
        while let Some(&Reverse((place, _))) = queue.peek() {
            let value = |wire: Wire| {
                let gate = wire.gate() as u32;
                let plain = changes.get(&gate).copied().unwrap_or_else(|| self.at_rest(gate));
                if wire.is_negated() { !plain } else { plain }
            };
            let mut conjunction = !0;
            let mut still_false = self.false_operands[place as usize];
            while let Some(&Reverse((_, wire))) = queue.peek().filter(|next| next.0.0 == place) {
                queue.pop();
                conjunction &= value(wire);
                still_false -= u32::from(self.at_rest[wire.gate()] == wire.is_negated());
            }
            let word = match gates.list[place as usize] {
                Gate::Xor([a, b, c]) => value(a) ^ value(b) ^ value(c),
                Gate::Majority([a, b, c]) => value(a) & value(b) | value(c) & (value(a) | value(b)),
                _ if still_false > 0 => 0,
                _ => conjunction,
            };
            if word != self.at_rest(place) {
                changes.insert(place, word);
                self.announce(place, &mut queue, budget)?;
            }
        }
        Some(())
    }

    fn announce(
        &self,
        gate: u32,
        queue: &mut BinaryHeap<Reverse<(u32, Wire)>>,
        budget: &mut usize,
    ) -> Option<()> {
        let [start, end] = [gate, gate + 1].map(|gate| self.starts[gate as usize] as usize);
        *budget = budget.checked_sub(end - start)?;
        queue
            .extend(self.readers[start..end].iter().map(|&(wire, reader)| Reverse((reader, wire))));
        Some(())
    }
}
