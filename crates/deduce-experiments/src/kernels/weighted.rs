//! Bounds every experiment on a set whose codes differ in weight, or whose experiments differ in cost.
//!
//! The rows are read from the heaviest code to the lightest. The first code that is met in each part is
//! then its heaviest, and a code whose outcome was met before has a heavier one in its way.

use super::counts::{MAX_COUNTED, count_block, counters};
use super::lanes::{LANES, Lanes};
use super::rows::{FINAL, Measure, Rows};
use super::sift::{Gauge, below};
use super::spread::{BITS, PAIRWISE_PER_WINDOW, WINDOW, scores};
use super::vectors::Kernel;
use crate::table::Table;

/// Charges are added up in bytes for so many rows at a time.
const RUN: usize = 16;

/// What [`Table::sift_weighted`] charges an experiment. Each list has an entry for each code of the set.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct Tariff<'a> {
    /// Under [`Measure::PartsAndFinal`], a code is charged if an earlier one is in its part. Under
    /// [`Measure::Singles`], it is charged if any other is. For each code that a part has past the knee,
    /// one more code is charged: the last of the set, then the last but one, and so on.
    pub gauge: Gauge,
    /// What each code is charged. These must not rise.
    pub codes: &'a [u8],
    /// Under `PartsAndFinal`, what an experiment is charged that finishes this code.
    pub finishing: &'a [u8],
    /// What one is charged that finishes none. It must be no less than any other entry.
    pub not_finishing: u8,
    /// What one is charged that costs more than the cheapest of the table.
    pub dear: u8,
}

/// The charges of one block. Bytes stop at 255, which is enough while the limit is no higher.
struct Charges<V> {
    bytes: V,
    carried: Option<[u16; LANES]>,
}

impl<V: Lanes> Charges<V> {
    #[inline(always)]
    fn add(&mut self, charge: V) {
        self.bytes = self.bytes.saturating_add(charge);
    }

    /// Charges the lanes in which `test` is not zero.
    #[inline(always)]
    fn add_where(&mut self, test: V, charge: u8) {
        self.add(V::splat(0).sub(test.min(V::splat(1))).and(V::splat(charge)));
    }

    #[inline(always)]
    fn carry(&mut self) {
        if let Some(carried) = &mut self.carried {
            let bytes = self.bytes.bytes();
            for lane in 0..LANES {
                carried[lane] = carried[lane].saturating_add(bytes[lane].into());
            }
            self.bytes = V::splat(0);
        }
    }
}

struct Sift<'a> {
    rows: Rows<'a>,
    tariff: Tariff<'a>,
    /// For each number of codes, the least that so many are charged together.
    lightest: &'a [u32],
    dear: &'a [u64],
    width: usize,
    limit: u32,
    keep: &'a mut dyn FnMut(usize, u32) -> u32,
}

impl Kernel for Sift<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self) {
        let Self { rows, tariff, lightest, dear, width, mut limit, keep } = self;
        let measure = tariff.gauge.measure;
        // Each unit that the measure falls short of this charges another code, so the plain measure,
        // which is quick to find, refutes most blocks.
        let ideal = rows.len() + usize::from(measure == Measure::PartsAndFinal);
        let least_measure = |limit: u32| {
            let too_many = lightest.partition_point(|&charge| charge < limit);
            if too_many == lightest.len() { 0 } else { (ideal + 1 - too_many).min(255) as u8 }
        };
        let wanted_for =
            |limit: u32| [limit, limit.saturating_sub(tariff.dear.into())].map(least_measure);
        let mut wanted = wanted_for(limit);
        let mut counts = Vec::new();
        for block in 0..rows.blocks {
            if rows.ceiling(block, measure) < wanted[0] || limit == 0 {
                return;
            }
            if rows.is_far() {
                rows.prefetch(block + 2);
            }
            let (score, finals) = scores::<V>(&rows, block, measure, wanted[0]);
            let finishing = finals.exceeds(V::splat(0));
            let dear = dear.get(block).copied().unwrap_or(0);
            let mut open = !0u64 >> (LANES * (block + 1)).saturating_sub(width);
            open &= !below(score, wanted[0].into()) & !(dear & below(score, wanted[1].into()));
            if tariff.gauge.consistent {
                open &= finishing;
            }
            if open == 0 {
                continue;
            }
            let mut charges = Charges {
                bytes: V::from_bits(dear, tariff.dear),
                carried: (limit > 255).then_some([0; LANES]),
            };
            if measure == Measure::Singles {
                charge_codes::<V, true>(&rows, block, tariff.codes, &mut charges);
            } else {
                charge_codes::<V, false>(&rows, block, tariff.codes, &mut charges);
                charges.add(charge_finals(&rows, block, &tariff, (finishing, open)));
            }
            charges.carry();
            open &= below(charges.bytes, limit as usize);
            if open == 0 {
                continue;
            }
            let excess = excess::<V>(&rows, block, tariff.gauge.knee, &mut counts).bytes();
            let bytes = charges.bytes.bytes();
            let before = limit;
            while open != 0 {
                let lane = open.trailing_zeros() as usize;
                open &= open - 1;
                let charge = charges.carried.as_ref().map_or(bytes[lane].into(), |all| all[lane]);
                let charge = u32::from(charge) + lightest[usize::from(excess[lane])];
                if charge < limit {
                    limit = keep(block * LANES + lane, charge);
                }
            }
            if limit != before {
                wanted = wanted_for(limit);
            }
        }
    }
}

/// Charges each code that an earlier one shares its part with; with `SINGLES`, any other one.
#[inline(always)]
fn charge_codes<V: Lanes, const SINGLES: bool>(
    rows: &Rows,
    block: usize,
    codes: &[u8],
    charges: &mut Charges<V>,
) {
    let highest = rows.highest(block);
    let windows = highest.div_ceil(WINDOW);
    if highest <= WINDOW / 2 {
        in_window::<V, 2, SINGLES>(rows, (block, 0), codes, charges);
    } else if rows.len() <= PAIRWISE_PER_WINDOW * windows {
        by_pairs::<V, SINGLES>(rows, block, codes, charges);
    } else {
        for window in 0..windows {
            in_window::<V, 4, SINGLES>(rows, (block, window), codes, charges);
        }
    }
}

/// Charges the codes whose outcomes lie in one window. Each outcome is a bit of one of the planes.
#[inline(always)]
fn in_window<V: Lanes, const PLANES: usize, const SINGLES: bool>(
    rows: &Rows,
    (block, window): (usize, usize),
    codes: &[u8],
    charges: &mut Charges<V>,
) {
    // The window's outcomes move to 16..48, and all others elsewhere.
    let shift = V::splat(16u8.wrapping_sub(FINAL + (WINDOW * window) as u8));
    let mut once = [V::splat(0); PLANES];
    let mut twice = [V::splat(0); PLANES];
    if SINGLES {
        for cells in rows.block(block) {
            let outcomes = V::load(cells).add(shift).min(V::splat(48));
            for plane in 0..PLANES {
                let bit = outcomes.look_up(&BITS[2 + plane]);
                twice[plane] = twice[plane].or(once[plane].and(bit));
                once[plane] = once[plane].or(bit);
            }
        }
    }
    for (run, codes) in rows.chunks(RUN).zip(codes.chunks(RUN)) {
        for (cells, &charge) in run.block(block).zip(codes) {
            let outcomes = V::load(cells).add(shift).min(V::splat(48));
            let mut shared = V::splat(0);
            for plane in 0..PLANES {
                let bit = outcomes.look_up(&BITS[2 + plane]);
                shared = shared.or(bit.and(if SINGLES { twice[plane] } else { once[plane] }));
                once[plane] = once[plane].or(bit);
            }
            charges.add_where(shared, charge);
        }
        charges.carry();
    }
}

#[inline(always)]
fn by_pairs<V: Lanes, const SINGLES: bool>(
    rows: &Rows,
    block: usize,
    codes: &[u8],
    charges: &mut Charges<V>,
) {
    for (place, (cells, &charge)) in rows.block(block).zip(codes).enumerate() {
        let outcome = V::load(cells);
        let mut alone = V::splat(1);
        for other in rows.block(block).take(place) {
            alone = alone.min(outcome.xor(V::load(other)));
        }
        if SINGLES {
            for other in rows.block(block).skip(place + 1) {
                alone = alone.min(outcome.xor(V::load(other)));
            }
        }
        charges.add(alone.sub(V::splat(1)).and(V::splat(charge)));
        if place % RUN == RUN - 1 {
            charges.carry();
        }
    }
}

/// What the `open` experiments are charged for the code that they finish. `finishing` has a bit for
/// each that finishes any. Where several outcomes are final, those are charged nothing.
#[inline(always)]
fn charge_finals<V: Lanes>(
    rows: &Rows,
    block: usize,
    tariff: &Tariff,
    (finishing, open): (u64, u64),
) -> V {
    if finishing & open == 0 || !rows.finals.only_first {
        return V::from_bits(!finishing, tariff.not_finishing);
    }
    let mut least = V::splat(tariff.not_finishing);
    for (cells, &charge) in rows.block(block).zip(tariff.finishing) {
        let goes_on = V::load(cells).xor(V::splat(FINAL)).min(V::splat(1));
        least = least.min(V::splat(0).sub(goes_on).or(V::splat(charge)));
    }
    least
}

/// How many codes lie past the knee of their parts, or 0 where counting them is not worth the time.
#[inline(always)]
fn excess<V: Lanes>(rows: &Rows, block: usize, knee: usize, counts: &mut Vec<[u8; LANES]>) -> V {
    let mut excess = V::splat(0);
    if (knee + knee / 2 + 1..=255).contains(&rows.len()) && rows.outcomes <= MAX_COUNTED {
        counts.resize(counters(rows), [0; LANES]);
        count_block::<V>(rows, block, counts);
        for count in &counts[1..] {
            excess = excess.add(V::load(count).sub(V::load(count).min(V::splat(knee as u8))));
        }
    }
    excess
}

impl Table {
    /// Gives `keep` the column and the charge of each experiment that is charged less than the limit, and
    /// takes a new limit from it. Returns whether a kernel serves the set.
    ///
    /// A charge that is given may be too low, where that saves time, but never too high.
    #[doc(hidden)]
    pub fn sift_weighted(
        &self,
        set: &[u32],
        tariff: Tariff,
        limit: u32,
        keep: &mut dyn FnMut(usize, u32) -> u32,
    ) -> bool {
        debug_assert!(tariff.codes.len() == set.len() && tariff.codes.iter().rev().is_sorted());
        let mut lightest = vec![0; set.len() + 1];
        for (count, &charge) in tariff.codes.iter().rev().enumerate() {
            lightest[count + 1] = lightest[count] + u32::from(charge);
        }
        let dear = self.reach.dear.get_or_init(|| self.dear_columns());
        let width = self.width();
        let sift = |rows: Rows| {
            self.vectors.run(Sift { rows, tariff, lightest: &lightest, dear, width, limit, keep })
        };
        self.with_spread_rows(set, sift).is_some()
    }

    /// A bit for each experiment that costs more than the cheapest.
    fn dear_columns(&self) -> Vec<u64> {
        let least = self.costs.iter().copied().min().unwrap_or(0);
        let bits = |costs: &[u64]| {
            costs.iter().rev().fold(0, |bits, &cost| bits << 1 | u64::from(cost > least))
        };
        self.costs.chunks(LANES).map(bits).collect()
    }
}
