//! The sizes of each experiment's parts, folded into one number.

use super::counts::{MAX_COUNTED, count_block, count_tile, counters};
use super::lanes::{LANES, Lanes};
use super::rows::{AHEAD, Rows, TILE};
use super::vectors::Kernel;

/// Up to so many codes, many outcomes occur in no experiment of a block.
const FEW_CODES: usize = 45;

/// How [`Table::fold`](crate::Table::fold) combines the sizes of an experiment's parts.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Fold<'a> {
    /// The sum of the value of each size. The value of size 0 must be 0.
    Sum(&'a [u64]),
    /// The greatest size.
    Largest,
}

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
        let counters = counters(&rows);
        if rows.outcomes > MAX_COUNTED {
            let mut counts = vec![[0u32; LANES]; counters];
            for (block, out) in out.iter_mut().enumerate() {
                rows.prefetch(block + 1);
                by_lane(&rows, block, fold, &mut counts, out);
            }
            return;
        }
        if rows.len() <= FEW_CODES {
            return in_bytes::<V>(&rows, fold, out);
        }
        let (mut counts, mut bytes) = (Vec::new(), Vec::new());
        for (first, outs) in (0..).step_by(TILE).zip(out.chunks_mut(TILE)) {
            counts.clear();
            counts.resize(outs.len() * counters, [0u32; LANES]);
            count_tile::<V, _>(&rows, first..first + outs.len(), &mut counts, &mut bytes);
            for (out, counts) in outs.iter_mut().zip(counts.chunks(counters)) {
                combine(&counts[1..rows.outcomes], fold, out);
            }
        }
    }
}

#[inline(always)]
fn in_bytes<V: Lanes>(rows: &Rows, fold: Fold, out: &mut [[u64; LANES]]) {
    let counts = &mut [[0; LANES]; MAX_COUNTED][..counters(rows)];
    for (block, out) in out.iter_mut().enumerate() {
        rows.prefetch(block + AHEAD);
        count_block::<V>(rows, block, counts);
        let mut used = 0;
        for outcome in 1..rows.outcomes {
            counts[used] = counts[outcome];
            used += usize::from(V::load(&counts[used]).exceeds(V::splat(0)) != 0);
        }
        combine(&counts[..used], fold, out);
    }
}

#[inline(always)]
fn combine<T: Copy + Ord + Default + Into<u64>>(
    counts: &[[T; LANES]],
    fold: Fold,
    out: &mut [u64; LANES],
) {
    let Fold::Sum(values) = fold else {
        let mut largest = [T::default(); LANES];
        for counts in counts {
            (0..LANES).for_each(|lane| largest[lane] = largest[lane].max(counts[lane]));
        }
        return (0..LANES).for_each(|lane| out[lane] = largest[lane].into());
    };
    // Eight sums at a time stay in registers.
    for (eighth, out) in out.as_chunks_mut::<8>().0.iter_mut().enumerate() {
        let mut sums = [0; 8];
        for counts in counts {
            let counts = &counts.as_chunks::<8>().0[eighth];
            (0..8).for_each(|lane| sums[lane] += values[counts[lane].into() as usize]);
        }
        *out = sums;
    }
}

/// With many outcomes, each experiment is counted by itself. `counts` is all zero before and after.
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
