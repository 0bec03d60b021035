//! The search through all plans of listed experiments, for games in which most experiments divide
//! most pairs. Linear bounds are weak there, and counting is strong.
//!
//! The order of a plan does not matter, so any of its experiments could be the next. One that is
//! hopeless as the next is therefore ruled out for good, with its orbit.

use deduce_cover::bits::{Rows, count, has, ones, remove, set_of};
use deduce_cover::{FEW, Group, can_meet};
use deduce_experiments::{Keys, Space};
use deduce_game::{Answers, Experiment};

use super::blocks::{Blocks, Tally, capacity};
use super::matrix::Matrix;
use super::pairs::Pairs;
use super::subsets::{Exhaustive, Limits, Subsets};
use crate::problem::halting::{Halt, Record};
use crate::problem::sums::INFINITE;

/// How many needs stand for the blocks of a node: for each orbit that may be tried, and in all.
const PER_ORBIT: usize = 16;
const MIN_SAMPLE: usize = 160;
const MAX_SAMPLE: usize = 1000;

/// Lets other searches have their turns.
pub(super) type Turns<'a> = dyn FnMut(&mut Record<Experiment>) -> Result<(), Halt> + 'a;

pub(super) struct Listed<'a, 'g> {
    pub space: &'a Space<'g>,
    pub answers: &'a Answers,
    /// Every experiment, on every code.
    pub whole: &'a Matrix,
    /// Without symmetry, no block turns up twice.
    pub is_symmetric: bool,
    pub subsets: Subsets,
    pub turns: &'a mut Turns<'a>,
}

/// The columns that the rest of a plan may use. The group maps such plans onto themselves.
pub(super) struct Supply<'a> {
    pub matrix: &'a Matrix,
    pub live: Vec<u64>,
    pub group: &'a Group,
    /// No live column divides a block into more parts.
    pub fan_out: usize,
}

impl Listed<'_, '_> {
    /// Some plan within the limits, as places in the list of experiments, with its cost.
    pub fn find(
        &mut self,
        blocks: &Blocks,
        mut supply: Supply,
        limits: Limits,
        record: &mut Record<Experiment>,
    ) -> Result<Option<(Vec<usize>, u64)>, Halt> {
        (self.turns)(record)?;
        if blocks.is_empty() {
            return Ok(Some((Vec::new(), 0)));
        }
        let matrix = supply.matrix;
        let columns = ones(&supply.live).filter(|&column| matrix.costs[column] <= limits.cost);
        supply.live = set_of(matrix.width(), columns);
        let cheapest = ones(&supply.live).map(|column| matrix.costs[column]).min();
        let slots = cheapest.map_or(0, |cheapest| limits.slots(cheapest));
        record.spend(1000 + 4 * count(supply.live.iter().copied()) + 10 * blocks.codes.len())?;
        if blocks.least_experiments(self.answers, supply.fan_out) > slots || record.is_closed() {
            return Ok(None);
        }
        let mut orbits = self.sift(blocks, &mut supply, slots, record)?;
        if orbits.is_empty() {
            return Ok(None);
        }
        // With few columns left, a matrix of just those is quicker in every way.
        let columns: Vec<_> = ones(&supply.live).collect();
        let is_sparse = slots > 2 && matrix.width() > 256 && 4 * columns.len() < matrix.width();
        let narrow = is_sparse.then(|| (matrix.select(&columns), supply.group.among(&columns)));
        let mut supply = Supply { ..supply };
        if let Some((matrix, group)) = &narrow {
            record.spend(3 * matrix.size())?;
            let live = set_of(columns.len(), 0..columns.len());
            supply = Supply { matrix, live, group, fan_out: supply.fan_out };
            orbits.iter_mut().flatten().for_each(|at| *at = columns.partition_point(|c| c < at));
        }
        let Supply { matrix, mut live, group, fan_out } = supply;
        let (mut sample, effort) =
            (Rows::new(matrix.width()), (PER_ORBIT * orbits.len()).clamp(MIN_SAMPLE, MAX_SAMPLE));
        let work = Pairs::new(matrix, self.answers, blocks).sample(blocks, effort, &mut sample);
        record.spend(2 * work)?;
        let smallest = sample.smallest_first(&Vec::from_iter(0..sample.len() as u32), &live);
        let needs: Vec<_> = smallest.iter().map(|&at| sample.get(at as usize)).collect();
        // Every plan meets the first need, so it has a column from one of these orbits.
        for orbit in orbits.iter().filter(|orbit| orbit.iter().any(|&at| has(needs[0], at))) {
            let (column, mut work) = (orbit[0], needs.len());
            let unmet = || Vec::from_iter(needs.iter().copied().filter(|need| !has(need, column)));
            let may_do = slots > FEW || can_meet(&unmet(), &live, slots - 1, &mut work);
            record.spend(work)?;
            if may_do {
                let (cost, next) =
                    (matrix.costs[column], blocks.split(self.answers, matrix.column(column)));
                let fixing = if slots > 3 { group.stabiliser(column) } else { Group::default() };
                record.spend(30 * blocks.codes.len() + if slots > 3 { group.work() } else { 0 })?;
                let rest = Supply { matrix, live: live.clone(), group: &fixing, fan_out };
                let limits = Limits { count: slots, ..limits }.after(cost);
                let search = || self.find(&next, rest, limits, record);
                if let Some((mut plan, more)) = stacker::maybe_grow(1 << 17, 1 << 21, search)? {
                    plan.push(matrix.numbers[column]);
                    return Ok(Some((plan, cost + more)));
                }
            }
            orbit.iter().for_each(|&column| remove(&mut live, column));
        }
        Ok(None)
    }

    /// Rules out the columns that cannot be next, and returns the other orbits, the best first.
    fn sift(
        &mut self,
        blocks: &Blocks,
        supply: &mut Supply,
        slots: usize,
        record: &mut Record<Experiment>,
    ) -> Result<Vec<Vec<usize>>, Halt> {
        let (matrix, mut tally, mut kept) = (supply.matrix, Tally::default(), Vec::new());
        let (mut seen, room) = (set_of(matrix.width(), []), capacity(supply.fan_out, slots - 1));
        for column in ones(&supply.live) {
            if !has(&seen, column) {
                let orbit = supply.group.trace(column, &mut seen);
                let spread = blocks.spread(self.answers, room, &mut tally, matrix.column(column));
                record.spend(20 * orbit.len() + 3 * blocks.codes.len())?;
                kept.extend(spread.map(|spread| (spread, orbit)));
            }
        }
        supply.fan_out = kept.iter().map(|(spread, _)| spread.fan_out).max().unwrap_or(1);
        if blocks.least_experiments(self.answers, supply.fan_out) > slots {
            kept.clear();
        }
        kept.sort_by_key(|(spread, _)| spread.pairs);
        let mut orbits = Vec::new();
        // The worst are the likeliest to be refuted.
        for (_, orbit) in kept.into_iter().rev() {
            let next = || blocks.split(self.answers, matrix.column(orbit[0]));
            let next = (self.is_symmetric && self.subsets.is_worth_asking(slots - 1)).then(next);
            if !next.map_or(Ok(false), |next| self.is_refuted(&next, slots - 1, record))? {
                orbits.push(orbit);
            }
        }
        orbits.reverse();
        supply.live = set_of(matrix.width(), orbits.iter().flatten().copied());
        Ok(orbits)
    }
}

impl Exhaustive for Listed<'_, '_> {
    fn subsets(&mut self) -> (&Keys, &mut Subsets) {
        (self.space.keys(), &mut self.subsets)
    }

    fn can_settle(
        &mut self,
        set: &[u32],
        slots: usize,
        record: &mut Record<Experiment>,
    ) -> Result<bool, Halt> {
        let mut matrix = self.whole.on(set.to_vec());
        matrix.costs.fill(1);
        let (live, group) =
            (set_of(matrix.width(), 0..matrix.width()), matrix.group(self.space, record)?);
        let supply = Supply { matrix: &matrix, live, group: &group, fan_out: matrix.fan_out() };
        let (blocks, limits) =
            (Blocks::new(self.answers, set), Limits { cost: INFINITE, count: slots });
        let found = self.find(&blocks, supply, limits, record)?;
        record.work += 4 * (self.whole.width() * set.len()) as u64;
        Ok(found.is_some())
    }
}
