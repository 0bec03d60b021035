//! How widely each experiment spreads a set: its number of parts, or of parts with one code.
//!
//! With few outcomes, each cell becomes one bit, the bits are ORed and then counted. With many,
//! and few codes, the codes are compared in pairs.

use super::lanes::{LANES, Lanes, Lookup};
use super::rows::{FINAL, Measure, Rows};
use super::vectors::Kernel;

/// For each eight outcomes, the bit of each. Padding has none.
const BITS: [Lookup; 8] = {
    let mut tables = [Lookup::new(0, [0; 16]); 8];
    let mut plane = 0;
    while plane < 8 {
        let (mut entries, mut bit) = ([0; 16], (plane == 0) as usize);
        while bit < 8 {
            entries[plane % 2 * 8 + bit] = 1 << bit;
            bit += 1;
        }
        tables[plane] = Lookup::new(plane / 2 * 16, entries);
        plane += 1;
    }
    tables
};

/// The most codes that are compared in pairs.
const MAX_PAIRWISE: usize = 250;

/// Whether these kernels serve the rows.
pub(super) fn fits(rows: &Rows) -> bool {
    rows.outcomes <= 64 || rows.len() <= MAX_PAIRWISE && rows.finals.only_first
}

/// For one block of experiments: the parts (or those of one code), and 1 where one is final.
#[inline(always)]
fn by_bits<V: Lanes, const PLANES: usize, const SINGLES: bool>(
    rows: &Rows,
    block: usize,
) -> (V, V) {
    let zero = V::splat(0);
    let (mut once, mut twice) = ([zero; PLANES], [zero; PLANES]);
    for cells in rows.block(block) {
        let outcomes = V::load(cells);
        for plane in 0..PLANES {
            let bit = outcomes.look_up(&BITS[plane]);
            if SINGLES {
                twice[plane] = twice[plane].or(once[plane].and(bit));
            }
            once[plane] = once[plane].or(bit);
        }
    }
    let (mut count, mut finals) = (zero, zero);
    for plane in 0..PLANES {
        count = count.add(once[plane].xor(twice[plane]).count_ones());
        finals = finals.or(once[plane].and(V::splat(rows.finals.bits[plane])));
    }
    (count, finals.min(V::splat(1)))
}

#[inline(always)]
fn by_pairs<V: Lanes, const SINGLES: bool>(rows: &Rows, block: usize) -> (V, V) {
    let (one, mut count, mut not_final) = (V::splat(1), V::splat(0), V::splat(1));
    for (place, cells) in rows.block(block).enumerate() {
        let outcome = V::load(cells);
        // Zero once another code has the same outcome, and for padding.
        let mut alone = one.min(outcome);
        for other in rows.block(block).take(place) {
            alone = alone.min(outcome.xor(V::load(other)));
        }
        if SINGLES {
            for other in rows.block(block).skip(place + 1) {
                alone = alone.min(outcome.xor(V::load(other)));
            }
        }
        count = count.add(alone);
        not_final = not_final.min(outcome.xor(V::splat(FINAL)));
    }
    (count, one.sub(not_final))
}

#[inline(always)]
fn of_block<V: Lanes, const SINGLES: bool>(rows: &Rows, block: usize) -> (V, V) {
    match rows.outcomes.div_ceil(8) {
        0 | 1 => by_bits::<V, 1, SINGLES>(rows, block),
        2 => by_bits::<V, 2, SINGLES>(rows, block),
        3 => by_bits::<V, 3, SINGLES>(rows, block),
        4 => by_bits::<V, 4, SINGLES>(rows, block),
        5..=8 => by_bits::<V, 8, SINGLES>(rows, block),
        _ => by_pairs::<V, SINGLES>(rows, block),
    }
}

/// Writes each experiment's number of parts, and whether one of them is final.
pub(super) struct Each<'a> {
    pub rows: Rows<'a>,
    pub parts: &'a mut [[u8; LANES]],
    pub finals: &'a mut [[u8; LANES]],
}

impl Kernel for Each<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self) {
        for block in 0..self.rows.blocks {
            let (parts, finals) = of_block::<V, false>(&self.rows, block);
            (self.parts[block], self.finals[block]) = (parts.bytes(), finals.bytes());
        }
    }
}

/// Each experiment's measure, and 1 where a final outcome is possible.
#[inline(always)]
pub(super) fn scores<V: Lanes>(rows: &Rows, block: usize, measure: Measure) -> (V, V) {
    match measure {
        Measure::Singles => of_block::<V, true>(rows, block),
        Measure::PartsAndFinal => {
            let (parts, finals) = of_block::<V, false>(rows, block);
            (parts.add(finals), finals)
        }
    }
}

/// Finds the greatest measure, and the first experiment that has it; stops early at `enough`.
pub(super) struct Best<'a> {
    pub rows: Rows<'a>,
    pub measure: Measure,
    pub enough: u8,
}

impl Kernel for Best<'_> {
    type Output = (u8, usize);

    #[inline(always)]
    fn run<V: Lanes>(self) -> (u8, usize) {
        let mut best = (0, 0);
        for block in 0..self.rows.blocks {
            if best.0 >= self.enough.min(self.rows.ceiling(block, self.measure)) {
                break;
            }
            let scores = scores::<V>(&self.rows, block, self.measure).0;
            while let better @ 1.. = scores.exceeds(V::splat(best.0)) {
                let lane = better.trailing_zeros() as usize;
                best = (scores.bytes()[lane], block * LANES + lane);
            }
        }
        best
    }
}
