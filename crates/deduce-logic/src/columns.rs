//! Evaluation of a circuit on many valuations at once. A column holds one bit per valuation, so
//! one machine instruction applies a gate to as many valuations as a register has bits.

use std::mem::take;

use multiversion::multiversion;

use crate::circuit::gates::{Gate, Gates, Wire, plain_majority};
use crate::circuit::sparse::{Changes, Sparse};
use crate::circuit::{Circuit, Residual};
use crate::node::Var;

/// About the most words in the columns of all wide gates. More lanes are computed a part at a time.
const MAX_WORDS: usize = 1 << 20;

/// Such a part has at least so many words in each column.
const MIN_PART: usize = 16;

/// With so many wide variables, it is tried to follow only [what they change](Sparse).
const MANY_INPUTS: usize = 256;

/// Following one change takes about as long as looking at so many gates or operands.
const CHANGE_WORK: usize = 12;

/// The wide part of a [`Circuit`], computed on a batch of valuations, one to a lane.
#[derive(Clone, Debug)]
pub struct Columns {
    words: usize,
    /// For each wide gate that others read, where its column lies in `pool`. Column 0 is all false.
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
        mut valuations: impl ExactSizeIterator<Item = &'v [Var]>,
    ) -> Self {
        let words = valuations.len().div_ceil(64).max(1);
        let part_words = (MAX_WORDS / circuit.wide.list.len()).max(MIN_PART);
        let has_many_inputs = circuit.wide_inputs.len() >= MANY_INPUTS;
        if words <= part_words && !has_many_inputs {
            return Self::of_all_gates(circuit, valuations);
        }
        let mut whole = Self::blank(circuit, words);
        for first in (0..words).step_by(part_words) {
            let lanes: Vec<_> = valuations.by_ref().take(64 * part_words).collect();
            let part = has_many_inputs.then(|| Self::of_changes(circuit, &lanes)).flatten();
            let part = part.unwrap_or_else(|| Self::of_all_gates(circuit, lanes.iter().copied()));
            let store = Store { words: part.words, outer: &part.pool, inner: &[] };
            for (export, &column) in part.columns.iter().enumerate() {
                let plane = store.plane(column);
                (0..part.words).for_each(|at| whole.set(export, first + at, plane.word(at)));
            }
        }
        whole
    }

    /// How much memory it takes.
    pub fn bytes(&self) -> usize {
        size_of_val(&self.columns[..]) + size_of_val(&self.pool[..])
    }

    /// Every gate is false in every lane.
    fn blank(circuit: &Circuit, words: usize) -> Self {
        Self { words, columns: vec![Wire::FALSE; circuit.exports.len()], pool: vec![0; words] }
    }

    /// Sets a word of a gate's column. A constant gate gets a column of its own only once it differs.
    #[inline]
    fn set(&mut self, export: usize, place: usize, word: u64) {
        let column = &mut self.columns[export];
        if column.gate() == 0 {
            let constant = if column.is_negated() { !0 } else { 0 };
            if word == constant {
                return;
            }
            *column = Wire::new(self.pool.len() / self.words);
            self.pool.resize(self.pool.len() + self.words, constant);
        }
        self.pool[column.gate() * self.words + place] = word;
    }

    fn of_all_gates<'v>(
        circuit: &Circuit,
        mut valuations: impl ExactSizeIterator<Item = &'v [Var]>,
    ) -> Self {
        let words = valuations.len().div_ceil(64).max(1);
        let gates = &circuit.wide;
        let mut columns = vec![Wire::FALSE; gates.list.len()];
        let mut pool = vec![0; words];
        let top = circuit.wide_inputs.keys().max().map_or(0, |var| var.index() + 1);
        // Columns lie far apart, so a word of each variable is gathered here before it is stored.
        let mut gathered = vec![0_u64; top];
        for place in 0..words {
            for (lane, valuation) in valuations.by_ref().take(64).enumerate() {
                for var in valuation {
                    gathered.get_mut(var.index()).into_iter().for_each(|word| *word |= 1 << lane);
                }
            }
            for (var, &gate) in &circuit.wide_inputs {
                let (word, column) =
                    (take(&mut gathered[var.index()]), &mut columns[gate as usize]);
                if word == 0 {
                    continue;
                }
                if *column == Wire::FALSE {
                    *column = Wire::new(pool.len() / words);
                    pool.resize(pool.len() + words, 0);
                }
                pool[column.gate() * words + place] = word;
            }
        }
        let used = pool.len() / words;
        let folds = circuit.wide_inputs.len() >= MANY_INPUTS;
        compute(gates, words, (&[], &[]), (&mut columns, &mut pool), used, folds);
        let columns = circuit.exports.iter().map(|&gate| columns[gate as usize]).collect();
        Self { words, columns, pool }
    }

    /// The same, unless the valuations change so many gates that computing all is quicker.
    fn of_changes(circuit: &Circuit, valuations: &[&[Var]]) -> Option<Self> {
        let true_vars: usize = valuations.iter().map(|vars| vars.len()).sum();
        let mut budget = (circuit.wide.size() / CHANGE_WORK).checked_sub(true_vars)?;
        let sparse = circuit.sparse.get_or_init(|| Sparse::new(&circuit.wide));
        let mut this = Self::blank(circuit, valuations.len().div_ceil(64).max(1));
        for (column, &gate) in this.columns.iter_mut().zip(&circuit.exports) {
            *column = (sparse.at_rest(gate) != 0).into();
        }
        let mut changes = Changes::default();
        for (place, lanes) in valuations.chunks(64).enumerate() {
            for (lane, vars) in lanes.iter().enumerate() {
                for &input in vars.iter().filter_map(|var| circuit.wide_inputs.get(var)) {
                    *changes.entry(input).or_default() |= 1 << lane;
                }
            }
            sparse.follow(&circuit.wide, &mut changes, &mut budget)?;
            for (gate, word) in changes.drain() {
                if let Ok(export) = circuit.exports.binary_search(&gate) {
                    this.set(export, place, word);
                }
            }
        }
        Some(this)
    }

    /// Computes the output bits of a residual of the same circuit, in order.
    pub fn run<'a>(&'a self, residual: &Residual, room: &'a mut Planes) -> Vec<Plane<'a>> {
        room.columns.clear();
        room.columns.resize(residual.gates.list.len(), Wire::FALSE);
        let outer = (&self.columns[..], &self.pool[..]);
        compute(&residual.gates, self.words, outer, (&mut room.columns, &mut room.pool), 0, false);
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
///
/// With `folds`, a gate that is constant in these lanes gets none. Where a number with thousands of values
/// is compared with each of them, that is nearly every gate.
#[multiversion(targets("x86_64+avx512f+avx512vl+avx2", "x86_64+avx2"))]
fn compute(
    gates: &Gates,
    words: usize,
    earlier: (&[Wire], &[u64]),
    current: (&mut Vec<Wire>, &mut Vec<u64>),
    mut used: usize,
    folds: bool,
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
            Gate::Majority(wires) if folds => {
                if let Some(wire) = plain_majority(wires.map(|wire| wire.through(columns))) {
                    columns[place] = wire;
                    continue;
                }
            }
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
        if folds && matches!(out[0], 0 | u64::MAX) && out.iter().all(|&word| word == out[0]) {
            columns[place] = (out[0] != 0).into();
            continue;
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
