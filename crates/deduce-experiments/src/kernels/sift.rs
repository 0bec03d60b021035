//! Bounds every experiment on a small set in byte arithmetic, and keeps those below a limit.

use super::counts::{MAX_COUNTED, count_block, counters};
use super::lanes::{LANES, Lanes};
use super::rows::{Measure, Rows};
use super::spread::scores;
use super::vectors::Kernel;
use crate::table::Table;

/// The most codes in a set that is sifted.
const MAX_SIZE: usize = 250;

/// What [`Table::sift`] charges an experiment on a set of n codes: n + 1 less its measure, plus
/// how far each part exceeds the knee. Under [`Measure::Singles`], each such part adds 1 more.
/// Charges stop at 255.
#[derive(Clone, Copy, Debug)]
pub struct Gauge {
    /// What is taken off.
    pub measure: Measure,
    /// The size beyond which a part is charged.
    pub knee: usize,
    /// Whether an experiment with no possible final outcome is charged 255.
    pub consistent: bool,
}

/// What [`Table::sift`] found.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Sifted {
    /// Each charge below the limit and its column, sorted.
    pub kept: Vec<(u8, u32)>,
    /// No other experiment is charged less.
    pub floor: u8,
}

struct Sift<'a> {
    rows: Rows<'a>,
    gauge: Gauge,
    limit: usize,
    /// Whether only the first experiment of least charge is wanted.
    least: bool,
    width: usize,
}

impl Kernel for Sift<'_> {
    type Output = Sifted;

    #[inline(always)]
    fn run<V: Lanes>(self) -> Sifted {
        let Self { rows, gauge, mut limit, least, width } = self;
        let (top, singles) = (rows.len() as u8 + 1, gauge.measure == Measure::Singles);
        let (mut kept, mut floor, mut floors) = (Vec::new(), u8::MAX, V::splat(u8::MAX));
        let (one, knee) = (V::splat(1), V::splat(gauge.knee.min(255) as u8));
        let mut counts = None;
        for block in 0..rows.blocks {
            let cheapest = top - rows.ceiling(block, gauge.measure);
            if usize::from(cheapest) >= limit {
                floor = cheapest;
                break;
            }
            if rows.is_far() {
                rows.prefetch(block + 2);
            }
            let wanted = (usize::from(top) + 1).saturating_sub(limit) as u8;
            let (score, finals) = scores::<V>(&rows, block, gauge.measure, wanted);
            let mut charge = V::splat(top).sub(score);
            if gauge.consistent {
                charge = charge.or(finals.sub(one));
            }
            // Counting costs several times as much, and few parts of a small set pass the knee.
            if rows.len() > gauge.knee + gauge.knee / 2
                && rows.outcomes <= MAX_COUNTED
                && below(charge, limit) != 0
            {
                let counts = counts.get_or_insert_with(|| vec![[0; LANES]; counters(&rows)]);
                count_block::<V>(&rows, block, counts);
                for count in &counts[1..] {
                    let excess = V::load(count).sub(V::load(count).min(knee));
                    charge = charge.saturating_add(excess);
                    if singles {
                        charge = charge.saturating_add(excess.min(one));
                    }
                }
            }
            let real = !0u64 >> (LANES * (block + 1)).saturating_sub(width);
            let mut passed = below(charge, limit) & real;
            floors = floors.min(charge.or(V::from_bits(passed | !real, u8::MAX)));
            let charges = charge.bytes();
            while passed != 0 {
                let lane = passed.trailing_zeros() as usize;
                passed &= passed - 1;
                if least && usize::from(charges[lane]) >= limit {
                    continue;
                }
                if least {
                    limit = charges[lane].into();
                    kept.clear();
                }
                kept.push((charges[lane], (block * LANES + lane) as u32));
            }
        }
        Sifted { kept, floor: floors.bytes().into_iter().fold(floor, u8::min) }
    }
}

/// A bit for each charge below the limit. A closure would not be compiled for the vectors.
#[inline(always)]
pub(super) fn below<V: Lanes>(charges: V, limit: usize) -> u64 {
    if limit > 255 { !0 } else { V::splat(limit as u8).exceeds(charges) }
}

impl Table {
    /// The experiments whose charge on `set` is below `limit`, if a kernel serves the set. Where it
    /// is not worth the time, a charge leaves out the excess over the knee.
    pub fn sift(&self, set: &[u32], gauge: Gauge, limit: usize) -> Option<Sifted> {
        let mut sifted = self.run_sift(set, gauge, limit, false)?;
        if sifted.kept.len() < 64 {
            sifted.kept.sort_unstable();
            return Some(sifted);
        }
        let mut starts = [0; 257];
        sifted.kept.iter().for_each(|pair| starts[usize::from(pair.0) + 1] += 1);
        (1..starts.len()).for_each(|charge| starts[charge] += starts[charge - 1]);
        for pair in sifted.kept.clone() {
            sifted.kept[starts[usize::from(pair.0)]] = pair;
            starts[usize::from(pair.0)] += 1;
        }
        Some(sifted)
    }

    /// The least charge on `set` and the first column that has it, if a kernel serves the set. If
    /// none is below `limit`, a number of at least `limit` that none is below.
    #[inline]
    pub fn least_charge(
        &self,
        set: &[u32],
        gauge: Gauge,
        limit: usize,
    ) -> Option<(u8, Option<usize>)> {
        let sifted = self.run_sift(set, gauge, limit, true)?;
        Some(
            sifted
                .kept
                .first()
                .map_or((sifted.floor, None), |&(charge, column)| (charge, Some(column as usize))),
        )
    }

    #[inline]
    fn run_sift(&self, set: &[u32], gauge: Gauge, limit: usize, least: bool) -> Option<Sifted> {
        if set.len() > MAX_SIZE {
            None
        } else {
            self.with_spread_rows(set, |rows| {
                self.vectors.run(Sift { rows, gauge, limit, least, width: self.width() })
            })
        }
    }
}
