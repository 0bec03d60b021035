//! The linear relaxation of a cover, by the dual simplex method on a small dense tableau.
//!
//! Needs far outnumber columns, so only tight ones have a place. There is one *slot* per live
//! column: a quantity that is 0 at present and may grow, either a column's share or the surplus of
//! a need. Each other column's share is a linear function of the slots, and so is the cost. A step
//! makes a broken constraint tight in place of a slot. The slopes of the cost stay at 0 or more, and
//! those of needs are their prices. Nothing here is trusted: `duals.rs` makes a bound of the prices.

use multiversion::multiversion;

use crate::bits::{Rows, both, has, insert, members, ones};

/// Less than this counts as nothing.
const TINY: f64 = 1e-6;

/// So many of the most broken needs are kept from one look at all of them.
const SHORTLIST: usize = 24;

/// The tableau gets no more rows once it has so many cells.
const MAX_CELLS: usize = 1 << 20;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Slot {
    Column(usize),
    Need(usize),
}

#[derive(Clone, Debug)]
pub(crate) struct Simplex {
    slots: Vec<Slot>,
    /// For each column that is a slot, its place among them.
    places: Vec<u32>,
    /// The columns that are no slots, and for each a row of `stride` slopes.
    basic: Vec<usize>,
    slopes: Vec<f64>,
    stride: usize,
    /// The slopes of the cost, and the cost of all columns that are taken in whole or in part.
    prices: Vec<f64>,
    cost: f64,
    /// The share of each column.
    pub shares: Vec<f64>,
    /// The cost that counts as 1.
    scale: f64,
}

/// What a node of the search has decided.
#[derive(Clone, Copy)]
pub(crate) struct Decided<'a> {
    pub live: &'a [u64],
    pub taken: &'a [u64],
}

impl Simplex {
    pub fn new(costs: &[u64], live: &[u64]) -> Self {
        let columns: Vec<_> = ones(live).collect();
        let mut sorted: Vec<_> = columns.iter().map(|&column| costs[column]).collect();
        sorted.sort_unstable();
        let scale = sorted.get(sorted.len() / 2).map_or(1, |&cost| cost.max(1)) as f64;
        // Costs that all differ a little keep the method from stalling.
        let nudge = |column: usize| 1.0 - 1e-4 * (column as f64 * 0.618_033_988_75).fract();
        let mut places = vec![u32::MAX; costs.len()];
        columns.iter().zip(0..).for_each(|(&column, place)| places[column] = place);
        Self {
            prices: columns.iter().map(|&at| costs[at] as f64 / scale * nudge(at)).collect(),
            stride: columns.len(),
            slots: columns.into_iter().map(Slot::Column).collect(),
            places,
            basic: Vec::new(),
            slopes: Vec::new(),
            cost: 0.0,
            shares: vec![0.0; costs.len()],
            scale,
        }
    }

    /// A copy without the room of slots that are gone.
    pub fn compact(&self) -> Self {
        let (width, mut slopes) = (self.slots.len(), Vec::new());
        slopes.reserve((self.basic.len() + 4) * width);
        (0..self.basic.len()).for_each(|row| slopes.extend_from_slice(self.row(row)));
        let (slots, places, basic) = (self.slots.clone(), self.places.clone(), self.basic.clone());
        let (prices, shares) = (self.prices.clone(), self.shares.clone());
        Self { slots, places, basic, slopes, stride: width, prices, shares, ..*self }
    }

    /// The price of each tight need.
    pub fn prices(&self) -> impl Iterator<Item = (usize, f64)> {
        self.slots.iter().zip(&self.prices).filter_map(|(slot, price)| match *slot {
            Slot::Need(need) => Some((need, price * self.scale)),
            Slot::Column(_) => None,
        })
    }

    /// Takes steps until no `open` need is broken or the cost passes `limit`. Returns the work.
    pub fn solve(&mut self, needs: &Rows, open: &[u32], node: Decided, limit: u64) -> usize {
        self.retire(node);
        let limit = limit as f64 / self.scale + 1e-3;
        let (mut work, mut shortlist, mut slope) = (0, Vec::new(), Vec::new());
        let mut support = vec![0; needs.words];
        for _ in 0..50 + 4 * self.slots.len().min(500) {
            if self.cost > limit || self.slopes.len() > MAX_CELLS {
                break;
            }
            slope.clear();
            let (slot, lack) = if let Some((row, lack)) = self.broken_share(node) {
                slope.extend(self.row(row).iter().map(|slope| slope * lack.signum()));
                (Slot::Column(self.basic[row]), lack.abs())
            } else {
                support.fill(0);
                let shared = self.basic.iter().filter(|&&column| self.shares[column] > TINY);
                shared.for_each(|&column| insert(&mut support, column));
                let listed: Vec<_> = shortlist.iter().map(|broken: &(f64, u32)| broken.1).collect();
                list_broken(needs, &listed, &support, &self.shares, &mut shortlist);
                if shortlist.is_empty() {
                    list_broken(needs, open, &support, &self.shares, &mut shortlist);
                    work += open.len() * (12 + 2 * needs.words);
                }
                let Some((_, need)) = shortlist.pop() else { break };
                let row = needs.get(need as usize);
                self.slope_of(row, &mut slope);
                let met: f64 = members(both(row, &support)).map(|at| self.shares[at]).sum();
                (Slot::Need(need as usize), 1.0 - met)
            };
            work += 1000 + (8 + self.basic.len()) * self.slots.len() / 2;
            if !self.step(slot, lack, &mut slope, node.live) {
                break;
            }
        }
        work
    }

    fn row(&self, row: usize) -> &[f64] {
        &self.slopes[row * self.stride..][..self.slots.len()]
    }

    /// Drops the slots of columns that are decided.
    fn retire(&mut self, node: Decided) {
        for place in (0..self.slots.len()).rev() {
            if let Slot::Column(column) = self.slots[place]
                && !has(node.live, column)
            {
                if has(node.taken, column) {
                    self.advance(place, 1.0);
                }
                self.places[column] = u32::MAX;
                self.drop_slot(place);
            }
        }
    }

    fn advance(&mut self, place: usize, by: f64) {
        self.cost += by * self.prices[place];
        for (row, &column) in self.basic.iter().enumerate() {
            self.shares[column] += by * self.slopes[row * self.stride + place];
        }
    }

    fn drop_slot(&mut self, place: usize) {
        let last = self.slots.len() - 1;
        self.slopes.chunks_exact_mut(self.stride).for_each(|row| row[place] = row[last]);
        self.slots.swap_remove(place);
        self.prices.swap_remove(place);
        if let Some(&Slot::Column(moved)) = self.slots.get(place) {
            self.places[moved] = place as u32;
        }
    }

    /// The row whose share lies farthest from where it may, and how much it must grow.
    fn broken_share(&self, node: Decided) -> Option<(usize, f64)> {
        let lack = |(row, &column): (usize, &usize)| match self.shares[column] {
            share if has(node.live, column) => (row, (-share).max(0.0)),
            share => (row, f64::from(u8::from(has(node.taken, column))) - share),
        };
        let broken = self.basic.iter().enumerate().map(lack).filter(|row| row.1.abs() > TINY);
        broken.max_by(|a, b| a.1.abs().total_cmp(&b.1.abs()))
    }

    /// How the sum of a need's shares grows with each slot.
    fn slope_of(&self, need: &[u64], slope: &mut Vec<f64>) {
        slope.resize(self.slots.len(), 0.0);
        for row in (0..self.basic.len()).filter(|&row| has(need, self.basic[row])) {
            add_times(slope, self.row(row), 1.0);
        }
        for column in ones(need) {
            if let Some(slope) = slope.get_mut(self.places[column] as usize) {
                *slope += 1.0;
            }
        }
    }

    /// Mends a constraint that lacks so much through the slot that does it most cheaply, and puts
    /// it in that slot's place. Returns false if no slot helps.
    fn step(&mut self, slot: Slot, lack: f64, slope: &mut [f64], live: &[u64]) -> bool {
        let (mut place, mut least) = (usize::MAX, f64::INFINITY);
        for (at, (&price, &slope)) in self.prices.iter().zip(&*slope).enumerate() {
            // The margin prefers steep slopes, which keep rounding errors small.
            if slope > TINY && price + 1e-9 < least * slope {
                (place, least) = (at, (price + 1e-9) / slope);
            }
        }
        let Some(&pivot) = slope.get(place) else { return false };
        if let Slot::Column(column) = self.slots[place] {
            self.places[column] = u32::MAX;
            self.basic.push(column);
            self.slopes.resize(self.basic.len() * self.stride, 0.0);
            self.slopes[(self.basic.len() - 1) * self.stride + place] = 1.0;
        }
        self.advance(place, lack / pivot);
        // The old slot in terms of the new ones, less itself.
        slope.iter_mut().for_each(|slope| *slope *= -1.0 / pivot);
        slope[place] = 1.0 / pivot - 1.0;
        substitute(&mut self.slopes, self.stride, place, slope);
        let price = self.prices[place];
        add_times(&mut self.prices, slope, price);
        self.prices.iter_mut().for_each(|price| *price = price.max(0.0));
        self.slots[place] = slot;
        if let Slot::Column(column) = slot {
            let row = self.basic.iter().position(|&other| other == column).expect("it was basic");
            self.basic.swap_remove(row);
            let end = self.basic.len() * self.stride;
            self.slopes.copy_within(end.., row * self.stride);
            self.slopes.truncate(end);
            self.shares[column] = 0.0;
            match has(live, column) {
                true => self.places[column] = place as u32,
                false => self.drop_slot(place),
            }
        }
        true
    }
}

#[inline(always)]
fn add_times(sums: &mut [f64], terms: &[f64], factor: f64) {
    sums.iter_mut().zip(terms).for_each(|(sum, term)| *sum += factor * term);
}

#[multiversion(targets("x86_64+avx2"))]
fn substitute(rows: &mut [f64], stride: usize, place: usize, change: &[f64]) {
    for row in rows.chunks_exact_mut(stride) {
        let factor = row[place];
        if factor.abs() > 1e-11 {
            add_times(row, change, factor);
        }
    }
}

/// Lists the needs that lack most, the worst last.
#[multiversion(targets("x86_64+avx2+popcnt+bmi1"))]
fn list_broken(
    needs: &Rows,
    among: &[u32],
    support: &[u64],
    shares: &[f64],
    broken: &mut Vec<(f64, u32)>,
) {
    broken.clear();
    for &need in among {
        let mut lack = 1.0;
        for (place, mut word) in both(needs.get(need as usize), support).enumerate() {
            while word != 0 {
                lack -= shares[place * 64 + word.trailing_zeros() as usize];
                word &= word - 1;
            }
        }
        if lack > 1e-4 {
            broken.push((lack, need));
        }
    }
    let order = |a: &(f64, u32), b: &(f64, u32)| a.0.total_cmp(&b.0).then(b.1.cmp(&a.1));
    if let Some(extra) = broken.len().checked_sub(SHORTLIST) {
        broken.select_nth_unstable_by(extra, order);
        broken.drain(..extra);
    }
    broken.sort_unstable_by(order);
}
