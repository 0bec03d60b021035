//! Refutes experiments by how widely their parts can be spread, reading as little as it can.
//!
//! Under a [`Gauge`], a part's bound rises by one for each unit that the greatest measure of any
//! experiment on it falls. In a narrowed table, reading the first few blocks already caps that measure
//! by what the rest can reach. So all parts are read a little way before any is read to the end.

use super::lanes::Lanes;
use super::rows::{Measure, Rows};
use super::sift::Gauge;
use super::spread::{fits, scores};
use super::vectors::Kernel;
use crate::table::Table;

/// No experiment spreads two codes less widely than counting says.
const OPEN_FROM: usize = 3;

/// A part whose bound may rise.
#[derive(Clone, Copy, Debug)]
struct Open {
    outcome: u8,
    size: u32,
    /// The next block to read, and the greatest measure before it.
    block: u32,
    widest: u8,
    /// The measure that its bound reckons with.
    assumed: u8,
}

/// Bounds the sum of the totals of an experiment's parts, for one set and many experiments.
#[doc(hidden)]
#[derive(Debug)]
pub struct Screen<'a> {
    /// Holds the experiments that are asked about, and where the set's rows start in it.
    asked: (&'a [u8], Vec<usize>),
    /// Holds every experiment that is of use on the parts.
    scope: (&'a Table, Vec<usize>),
    gauge: Gauge,
    totals: &'a [u64],
    /// How far each round reads.
    horizons: Vec<usize>,
    cells: Vec<u8>,
    /// For each outcome, how many codes have it, and the starts of their rows in the scope.
    sizes: Vec<u32>,
    members: Vec<usize>,
    open: Vec<Open>,
}

impl<'a> Screen<'a> {
    /// `totals` bounds a part by its size. Only if the kernels serve both tables.
    pub fn new(
        (asked, scope): (&'a Table, &'a Table),
        set: &[u32],
        gauge: Gauge,
        totals: &'a [u64],
    ) -> Option<Self> {
        let (mut from, mut starts) = (Vec::new(), Vec::new());
        let outcomes = asked.byte_rows(set, &mut from)?.outcomes;
        let blocks = scope.byte_rows(set, &mut starts).filter(fits)?.blocks;
        let first = scope.reach.finishing.max(blocks / 32);
        let mut horizons = vec![first, blocks / 8, blocks * 2 / 5, blocks];
        horizons.dedup_by(|next, before| next <= before);
        Some(Self {
            asked: (asked.bytes_by_row()?, from),
            scope: (scope, starts),
            gauge,
            totals,
            horizons,
            cells: Vec::new(),
            sizes: vec![0; outcomes],
            members: vec![0; outcomes * (set.len() | 1)],
            open: Vec::new(),
        })
    }

    /// A bound on the parts of a column's experiment. It is raised no further than to `limit`.
    pub fn bound(&mut self, column: usize, limit: u64) -> u64 {
        let sum = self.split(column);
        if sum >= limit {
            return sum;
        }
        self.open.sort_unstable_by_key(|open| !open.size);
        let vectors = self.scope.0.vectors;
        limit - vectors.run(Raise { screen: self, gap: limit - sum })
    }

    /// Sorts the rows by outcome, and bounds the parts by their sizes.
    fn split(&mut self, column: usize) -> u64 {
        let Self { asked: (cells, from), scope: (scope, starts), sizes, members, open, .. } = self;
        // These reads miss the cache, and overlap only in a loop of their own.
        self.cells.clear();
        self.cells.extend(from.iter().map(|&start| cells[start + column]));
        sizes.fill(0);
        for (&outcome, &start) in self.cells.iter().zip(&*starts) {
            let size = &mut sizes[usize::from(outcome)];
            members[usize::from(outcome) * (starts.len() | 1) + *size as usize] = start;
            *size += 1;
        }
        open.clear();
        let (mut sum, one_by_one) = (0, self.gauge.measure == Measure::PartsAndFinal);
        for (outcome, (&size, &is_final)) in sizes.iter().zip(&scope.finals.marks).enumerate() {
            let counted = if is_final && one_by_one { 0 } else { self.totals[size as usize] };
            let most = u64::from(size) * if one_by_one { 3 } else { 2 };
            if size as usize >= OPEN_FROM && most > counted {
                let assumed = (most - counted).min(255) as u8;
                open.push(Open { outcome: outcome as u8, size, block: 0, widest: 0, assumed });
            }
            sum += counted;
        }
        sum
    }
}

struct Raise<'s, 'a> {
    screen: &'s mut Screen<'a>,
    gap: u64,
}

impl Kernel for Raise<'_, '_> {
    /// What is left of the gap.
    type Output = u64;

    #[inline(always)]
    fn run<V: Lanes>(self) -> u64 {
        let Self { screen, mut gap } = self;
        let Screen { scope: (scope, starts), gauge, horizons, members, open, .. } = screen;
        let Some(cells) = scope.bytes_by_row() else { return gap };
        let all = Rows::new(cells, starts, scope.width(), &scope.finals, &scope.reach);
        for &horizon in &*horizons {
            for open in open.iter_mut() {
                let members = &members[usize::from(open.outcome) * (all.len() | 1)..];
                // SAFETY: `members` holds nothing but starts of these rows, and zeros.
                let rows = unsafe { all.some(&members[..open.size as usize]) };
                let enough = open.assumed.saturating_sub(gap.min(255) as u8);
                let cap = read::<V>(&rows, open, *gauge, enough.max(beyond(&rows, horizon, gauge)));
                gap = gap.saturating_sub(open.assumed.saturating_sub(cap).into());
                open.assumed = open.assumed.min(cap);
                if gap == 0 {
                    return 0;
                }
            }
        }
        gap
    }
}

/// No experiment from this block on has a greater measure.
#[inline(always)]
fn beyond(rows: &Rows, block: usize, gauge: &Gauge) -> u8 {
    if block < rows.blocks { rows.ceiling(block, gauge.measure) } else { 0 }
}

/// Reads on until no experiment that is left passes `aim` or the widest so far. Returns a measure that
/// none passes.
#[inline(always)]
fn read<V: Lanes>(rows: &Rows, open: &mut Open, gauge: Gauge, aim: u8) -> u8 {
    loop {
        let (block, known) = (open.block as usize, open.widest.max(aim));
        let rest = beyond(rows, block, &gauge);
        if rest <= known || known >= open.assumed {
            return rest.max(open.widest);
        }
        let (mut score, finals) = scores::<V>(rows, block, gauge.measure, open.widest + 1);
        if gauge.consistent {
            score = score.and(V::splat(0).sub(finals));
        }
        while let wider @ 1.. = score.exceeds(V::splat(open.widest)) {
            open.widest = score.bytes()[wider.trailing_zeros() as usize];
        }
        open.block += 1;
    }
}
