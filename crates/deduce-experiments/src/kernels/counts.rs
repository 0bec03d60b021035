//! Counts the codes in each part of each experiment.
//!
//! A table look-up turns a cell into an increment of one of two four-bit counters, which are widened
//! before they can overflow. Outcomes are counted eight at a time, since no more counters fit the
//! registers.

use std::ops::{AddAssign, Range};

use super::lanes::{LANES, Lanes, Lookup};
use super::rows::{AHEAD, Rows, TILE};

/// The most outcomes that are counted, with the padding.
pub(super) const MAX_COUNTED: usize = 64;

/// So many rows fit a counter of four bits.
const SHORT: usize = 15;

/// For each two of the first eight outcomes, what they add to their counters.
const STEPS: [Lookup; 4] = {
    let mut tables = [Lookup::new(0, [0; 16]); 4];
    let mut pair = 0;
    while pair < 4 {
        let mut entries = [0; 16];
        (entries[2 * pair], entries[2 * pair + 1]) = (1, 16);
        tables[pair] = Lookup::new(0, entries);
        pair += 1;
    }
    tables
};

/// How many counters an experiment has. The first counts the padding.
#[inline(always)]
pub(super) fn counters(rows: &Rows) -> usize {
    rows.outcomes.next_multiple_of(2)
}

/// Sets the [`counters`] of one block, for up to 255 rows.
#[inline(always)]
pub(super) fn count_block<V: Lanes>(rows: &Rows, block: usize, counts: &mut [[u8; LANES]]) {
    counts.fill([0; LANES]);
    for short in rows.chunks(SHORT) {
        add_short::<V>(&short, block, counts);
    }
}

/// Adds to the [`counters`] of each of up to [`TILE`] blocks. `bytes` is a buffer.
#[inline(always)]
pub(super) fn count_tile<V: Lanes, T: From<u8> + AddAssign>(
    rows: &Rows,
    blocks: Range<usize>,
    counts: &mut [[T; LANES]],
    bytes: &mut Vec<[u8; LANES]>,
) {
    debug_assert!(blocks.len() <= TILE);
    for long in rows.chunks(255) {
        bytes.clear();
        bytes.resize(counts.len(), [0; LANES]);
        for short in long.chunks(SHORT) {
            for (block, bytes) in blocks.clone().zip(bytes.chunks_mut(counters(rows))) {
                short.prefetch(block + AHEAD);
                add_short::<V>(&short, block, bytes);
            }
        }
        for (count, &byte) in counts.as_flattened_mut().iter_mut().zip(bytes.as_flattened()) {
            *count += T::from(byte);
        }
    }
}

#[inline(always)]
fn add_short<V: Lanes>(rows: &Rows, block: usize, counts: &mut [[u8; LANES]]) {
    for (eighth, counts) in counts.chunks_mut(8).enumerate() {
        let first = V::splat(8 * eighth as u8);
        match counts.len() / 2 {
            _ if rows.outcomes > 8 * eighth + 16 => {
                add_pairs::<V, 4, true>(rows, block, first, counts)
            }
            1 => add_pairs::<V, 1, false>(rows, block, first, counts),
            2 => add_pairs::<V, 2, false>(rows, block, first, counts),
            3 => add_pairs::<V, 3, false>(rows, block, first, counts),
            _ => add_pairs::<V, 4, false>(rows, block, first, counts),
        }
    }
}

/// Counts some outcomes from `first`. Unless `CAPPED`, none lies 16 or more past that.
#[inline(always)]
fn add_pairs<V: Lanes, const PAIRS: usize, const CAPPED: bool>(
    rows: &Rows,
    block: usize,
    first: V,
    counts: &mut [[u8; LANES]],
) {
    let mut nibbles = [V::splat(0); PAIRS];
    for cells in rows.block(block) {
        let outcomes = V::load(cells).sub(first);
        let outcomes = if CAPPED { outcomes.min(V::splat(8)) } else { outcomes };
        for pair in 0..PAIRS {
            nibbles[pair] = nibbles[pair].add(outcomes.look_up_low(&STEPS[pair]));
        }
    }
    for (nibbles, [low, high]) in nibbles.into_iter().zip(counts.as_chunks_mut().0) {
        *low = V::load(low).add(nibbles.and(V::splat(15))).bytes();
        *high = V::load(high).add(nibbles.high_nibbles()).bytes();
    }
}
