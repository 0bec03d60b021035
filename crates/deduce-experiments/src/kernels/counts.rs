//! The sizes of each experiment's parts, folded into one number.
//!
//! With few outcomes, a table look-up turns a cell into an increment of one of two four-bit
//! counters, which are widened before they can overflow. With many, each experiment is counted by
//! itself.

use super::lanes::{LANES, Lanes, Lookup};
use super::rows::{Rows, TILE};
use super::vectors::Kernel;

/// How [`Table::fold`](crate::Table::fold) combines the sizes of an experiment's parts.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Fold<'a> {
    /// The sum of the value of each size. The value of size 0 must be 0.
    Sum(&'a [u64]),
    /// The greatest size.
    Largest,
}

/// For each two outcomes, what they add to their counters.
pub(super) const STEPS: [Lookup; 32] = {
    let mut tables = [Lookup::new(0, [0; 16]); 32];
    let mut pair = 0;
    while pair < 32 {
        let mut entries = [0; 16];
        (entries[pair % 8 * 2], entries[pair % 8 * 2 + 1]) = (1, 16);
        tables[pair] = Lookup::new(pair / 8 * 16, entries);
        pair += 1;
    }
    tables
};

pub(super) struct Folded<'a> {
    pub rows: Rows<'a>,
    pub fold: Fold<'a>,
    pub out: &'a mut [[u64; LANES]],
}

impl Kernel for Folded<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self) {
        let Self { rows, fold, out } = self;
        if rows.len() <= 255 && rows.outcomes <= 64 {
            return in_bytes::<V>(&rows, fold, out);
        }
        let outcomes = rows.outcomes.next_multiple_of(2);
        if rows.outcomes > 64 {
            let mut counts = vec![[0u32; LANES]; outcomes];
            for (block, out) in out.iter_mut().enumerate() {
                *out = [0; LANES];
                rows.prefetch(block + 1);
                by_lane(&rows, block, fold, &mut counts, out);
            }
            return;
        }
        let mut counts = vec![[0u32; LANES]; TILE * outcomes];
        for (first, outs) in (0..).step_by(TILE).zip(out.chunks_mut(TILE)) {
            counts.fill([0; LANES]);
            for long in rows.chunks(255) {
                for (block, counts) in (first..first + outs.len()).zip(counts.chunks_mut(outcomes))
                {
                    long.prefetch(block + 1);
                    add_counts::<V>(&long, block, counts);
                }
            }
            for (out, counts) in outs.iter_mut().zip(counts.chunks(outcomes)) {
                *out = [0; LANES];
                for counts in &counts[1..rows.outcomes] {
                    let lanes = out.iter_mut().zip(counts);
                    match fold {
                        Fold::Sum(values) => {
                            lanes.for_each(|(out, &count)| *out += values[count as usize])
                        }
                        Fold::Largest => {
                            lanes.for_each(|(out, &count)| *out = (*out).max(count.into()))
                        }
                    }
                }
            }
        }
    }
}

/// Counts up to 255 rows more.
#[inline(always)]
fn add_counts<V: Lanes>(rows: &Rows, block: usize, counts: &mut [[u32; LANES]]) {
    for (window, counts) in counts.chunks_mut(16).enumerate() {
        let bytes = count_bytes::<V>(rows, block, &STEPS[8 * window..], counts.len());
        for (counts, bytes) in counts.iter_mut().zip(bytes.as_flattened()) {
            let bytes = bytes.bytes();
            for lane in 0..LANES {
                counts[lane] += u32::from(bytes[lane]);
            }
        }
    }
}

/// For a set whose counts fit bytes.
#[inline(always)]
fn in_bytes<V: Lanes>(rows: &Rows, fold: Fold, out: &mut [[u64; LANES]]) {
    let mut values = [0; 256];
    if let Fold::Sum(given) = fold {
        values[..=rows.len()].copy_from_slice(&given[..=rows.len()]);
    }
    let mut counts = [[0; LANES]; 64];
    for (block, out) in out.iter_mut().enumerate() {
        let (mut used, mut largest) = (0, V::splat(0));
        for first in (0..rows.outcomes).step_by(16) {
            for &count in count_bytes::<V>(rows, block, &STEPS[first / 2..], rows.outcomes - first)
                .as_flattened()
            {
                largest = largest.add(count.sub(count.min(largest)));
                counts[used % 64] = count.bytes();
                used += usize::from(count.exceeds(V::splat(0)) != 0);
            }
        }
        *out = largest.bytes().map(u64::from);
        if let Fold::Sum(_) = fold {
            // Eight sums at a time stay in registers.
            for (eighth, out) in out.as_chunks_mut::<8>().0.iter_mut().enumerate() {
                let mut sums = [0; 8];
                for counts in &counts[..used] {
                    let counts = &counts.as_chunks::<8>().0[eighth];
                    (0..8).for_each(|lane| sums[lane] += values[usize::from(counts[lane])]);
                }
                *out = sums;
            }
        }
    }
}

/// For up to 255 rows, the counts of up to 16 outcomes from the first of `steps`; then zeros.
#[inline(always)]
pub(super) fn count_bytes<V: Lanes>(
    rows: &Rows,
    block: usize,
    steps: &[Lookup],
    outcomes: usize,
) -> [[V; 2]; 8] {
    match outcomes.div_ceil(2) {
        0..=2 => count::<V, 2>(rows, block, steps),
        3 => count::<V, 3>(rows, block, steps),
        4 => count::<V, 4>(rows, block, steps),
        5 | 6 => count::<V, 6>(rows, block, steps),
        _ => count::<V, 8>(rows, block, steps),
    }
}

#[inline(always)]
fn count<V: Lanes, const PAIRS: usize>(rows: &Rows, block: usize, steps: &[Lookup]) -> [[V; 2]; 8] {
    let (zero, steps) = (V::splat(0), &steps[..PAIRS]);
    let mut bytes = [[zero; 2]; 8];
    for short in rows.chunks(15) {
        let mut nibbles = [zero; PAIRS];
        for cells in short.block(block) {
            let outcomes = V::load(cells);
            for pair in 0..PAIRS {
                nibbles[pair] = nibbles[pair].add(outcomes.look_up(&steps[pair]));
            }
        }
        for pair in 0..PAIRS {
            let [low, high] = bytes[pair];
            bytes[pair] =
                [low.add(nibbles[pair].and(V::splat(15))), high.add(nibbles[pair].high_nibbles())];
        }
    }
    // Padding is no outcome.
    if steps[0].base == 0 {
        bytes[0][0] = zero;
    }
    bytes
}

/// `counts` is all zero before and after.
#[inline(always)]
fn by_lane(
    rows: &Rows,
    block: usize,
    fold: Fold,
    counts: &mut [[u32; LANES]],
    out: &mut [u64; LANES],
) {
    for cells in rows.block(block) {
        (0..LANES).for_each(|lane| counts[usize::from(cells[lane])][lane] += 1);
    }
    // The first code of a part takes its count away, so the others add the value of size 0.
    for cells in rows.block(block) {
        for (lane, out) in out.iter_mut().enumerate() {
            let count = std::mem::take(&mut counts[usize::from(cells[lane])][lane]);
            match fold {
                Fold::Sum(values) => *out += values[count as usize],
                Fold::Largest => *out = (*out).max(count.into()),
            }
        }
    }
}
