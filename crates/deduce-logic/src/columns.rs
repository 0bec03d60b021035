//! Evaluation of a circuit on many valuations at once. A column holds one bit per valuation, so
//! one machine instruction applies a gate to as many valuations as a register has bits.

use multiversion::multiversion;

use crate::circuit::gates::{Gate, Gates, Wire};
use crate::circuit::{Circuit, Residual};
use crate::node::Var;

/// The wide part of a [`Circuit`], computed on a batch of valuations, one to a lane.
#[derive(Clone, Debug)]
pub struct Columns {
    words: usize,
    /// For each wide gate, where its column lies in `pool`. Column 0 is all false.
    columns: Vec<Wire>,
    pool: Vec<u64>,
}

/// Room for the results of [`Columns::run`]; reuse it to save allocations.
#[derive(Clone, Debug, Default)]
pub struct Planes {
    columns: Vec<Wire>,
    pool: Vec<u64>,
}

/// One output bit over all lanes. Bits past the last lane are unspecified.
#[derive(Clone, Copy, Debug)]
pub struct Plane<'a> {
    words: &'a [u64],
    flip: u64,
}

impl Plane<'_> {
    /// The bits of lanes 64 × `index` and up.
    #[inline]
    pub fn word(&self, index: usize) -> u64 {
        self.words[index] ^ self.flip
    }

    /// The bit of one lane.
    #[inline]
    pub fn lane(&self, lane: usize) -> bool {
        self.word(lane / 64) >> (lane % 64) & 1 == 1
    }
}

impl Columns {
    /// Computes the wide gates on `valuations`, each given by its true variables.
    pub fn new<'v>(
        circuit: &Circuit,
        valuations: impl ExactSizeIterator<Item = &'v [Var]>,
    ) -> Self {
        let words = valuations.len().div_ceil(64).max(1);
        let gates = &circuit.wide;
        let mut columns = vec![Wire::FALSE; gates.list.len()];
        let mut pool = vec![0; words];
        let top = circuit.wide_inputs.keys().max().map_or(0, |var| var.index() + 1);
        let mut gate_of = vec![0; top];
        circuit.wide_inputs.iter().for_each(|(var, &gate)| gate_of[var.index()] = gate as usize);
        for (lane, valuation) in valuations.enumerate() {
            for var in valuation {
                let Some(&gate @ 1..) = gate_of.get(var.index()) else { continue };
                if columns[gate] == Wire::FALSE {
                    columns[gate] = Wire::new(pool.len() / words);
                    pool.resize(pool.len() + words, 0);
                }
                pool[columns[gate].gate() * words + lane / 64] |= 1 << (lane % 64);
            }
        }
        let used = pool.len() / words;
        compute(gates, words, (&[], &[]), (&mut columns, &mut pool), used);
        Self { words, columns, pool }
    }

    /// Computes the output bits of a residual of the same circuit, in order.
    pub fn run<'a>(&'a self, residual: &Residual, room: &'a mut Planes) -> Vec<Plane<'a>> {
        room.columns.clear();
        room.columns.resize(residual.gates.list.len(), Wire::FALSE);
        let outer = (&self.columns[..], &self.pool[..]);
        compute(&residual.gates, self.words, outer, (&mut room.columns, &mut room.pool), 0);
        let store = Store { words: self.words, outer: &self.pool, inner: &room.pool };
        residual.outputs.iter().map(|wire| store.plane(wire.through(&room.columns))).collect()
    }
}

/// Columns that were computed earlier, followed by those of the current run.
struct Store<'a> {
    words: usize,
    outer: &'a [u64],
    inner: &'a [u64],
}

impl<'a> Store<'a> {
    #[inline(always)]
    fn plane(&self, column: Wire) -> Plane<'a> {
        let start = column.gate() * self.words;
        let words = match start.checked_sub(self.outer.len()) {
            Some(start) => &self.inner[start..],
            None => &self.outer[start..],
        };
        Plane { words: &words[..self.words], flip: if column.is_negated() { !0 } else { 0 } }
    }
}

/// Gives each gate a column, placing new ones in `pool` after the first `used`.
#[multiversion(targets("x86_64+avx512f+avx512vl+avx2", "x86_64+avx2"))]
fn compute(
    gates: &Gates,
    words: usize,
    earlier: (&[Wire], &[u64]),
    current: (&mut Vec<Wire>, &mut Vec<u64>),
    mut used: usize,
) {
    let ((outer_columns, outer), (columns, pool)) = (earlier, current);
    for (place, gate) in gates.list.iter().enumerate() {
        let operands = gates.operands(gate);
        match gate {
            Gate::False | Gate::Input(_) => continue,
            Gate::Outer(index) => {
                columns[place] = outer_columns[*index as usize];
                continue;
            }
            Gate::And(..) if operands.iter().any(|w| w.through(columns) == Wire::FALSE) => continue,
            _ => {}
        }
        if pool.len() < (used + 1) * words {
            pool.resize((used + 1) * words, 0);
        }
        let (inner, rest) = pool.split_at_mut(used * words);
        let (store, out) = (Store { words, outer, inner }, &mut rest[..words]);
        let plane = |wire: Wire| store.plane(wire.through(columns));
        match gate {
            Gate::Xor([a, b, c]) => {
                apply(out, [plane(*a), plane(*b), plane(*c)], |a, b, c| a ^ b ^ c)
            }
            Gate::Majority([a, b, c]) => {
                apply(out, [plane(*a), plane(*b), plane(*c)], |a, b, c| (a & b) | (c & (a | b)));
            }
            _ => {
                let (a, b) = (plane(operands[0]), plane(operands[1]));
                apply(out, [a, b, b], |a, b, _| a & b);
                for &wire in operands[2..].iter().filter(|w| w.through(columns) != Wire::TRUE) {
                    let next = plane(wire);
                    out.iter_mut().zip(next.words).for_each(|(out, word)| *out &= word ^ next.flip);
                }
            }
        }
        columns[place] = Wire::new(outer.len() / words + used);
        used += 1;
    }
}

#[inline(always)]
fn apply(out: &mut [u64], [a, b, c]: [Plane; 3], gate: impl Fn(u64, u64, u64) -> u64) {
    for (((out, x), y), z) in out.iter_mut().zip(a.words).zip(b.words).zip(c.words) {
        *out = gate(x ^ a.flip, y ^ b.flip, z ^ c.flip);
    }
}
