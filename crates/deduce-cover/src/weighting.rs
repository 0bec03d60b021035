//! Local search with weights on the needs, after Gao, Yao, Weise and Li.
//!
//! It keeps a set of columns that is cheaper than the best cover. Each step adds a column for one
//! unmet need and drops those that are missed least. Needs that stay unmet grow heavier, which leads
//! the search out of each dead end.

use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::bits::{both, members, ones, remove};
use crate::instance::Instance;
use crate::record::{Halt, Record, Watch};

pub(crate) struct Weighting {
    chosen: Vec<usize>,
    weights: Vec<u64>,
    /// The step at which each column last came or went.
    moved: Vec<u64>,
    steps: u64,
    /// The needs that the chosen columns meet, and those that they meet more than once.
    once: Vec<u64>,
    twice: Vec<u64>,
    gains: Vec<u64>,
    random: Xoshiro256PlusPlus,
    work: usize,
}

impl Weighting {
    pub fn new(width: usize) -> Self {
        Self {
            chosen: Vec::new(),
            weights: Vec::new(),
            moved: vec![0; width],
            steps: 0,
            once: Vec::new(),
            twice: Vec::new(),
            gains: vec![0; width],
            random: SeedableRng::seed_from_u64(1),
            work: 0,
        }
    }

    /// Takes one step. Returns false if no step can lead to a better cover.
    pub fn step<T: Clone, W: Watch>(
        &mut self,
        cover: &mut Instance<T>,
        record: &mut Record<T, W>,
    ) -> Result<bool, Halt<W::Error>> {
        record.spend(300 + std::mem::take(&mut self.work))?;
        self.steps += 1;
        self.weights.resize(cover.needs.rows.len(), 1);
        self.count(cover);
        let Some(&need) = self.unmet().choose(&mut self.random) else {
            if cover.check(&self.chosen, record)? {
                return Ok(self.drop_one(cover, None));
            }
            return Ok(true);
        };
        // A column that will be too dear goes first, since what it leaves unmet guides the choice.
        let mut tries: Vec<_> = both(cover.needs.rows.get(need), &cover.live).collect();
        let wanted = ones(&tries).map(|column| cover.costs[column]).min();
        let Some(cheapest) = wanted.filter(|&cost| cost < record.upper && cover.most > 0) else {
            return Ok(false);
        };
        while !self.has_room(cover, record.upper - cheapest, 1) {
            self.drop_one(cover, Some(self.steps - 1));
        }
        let unmet = self.unmet();
        let is_dear = |column: &usize| cover.costs[*column] >= record.upper;
        let dear: Vec<_> = ones(&tries).filter(is_dear).collect();
        dear.into_iter().for_each(|column| remove(&mut tries, column));
        for &need in &unmet {
            let (row, weight) = (cover.needs.rows.get(need), self.weights[need]);
            self.work += 10 + row.len();
            members(both(row, &tries)).for_each(|column| {
                self.gains[column] += weight;
                self.work += 2;
            });
        }
        // A column that has just gone stays out for a step or two.
        let recent = self.steps.saturating_sub(self.random.random_range(0..3)).max(1);
        let merit = |column: usize| {
            let gain = std::mem::take(&mut self.gains[column]) as f64 / price(cover, column);
            (self.moved[column] < recent, gain.to_bits(), !self.moved[column], !column)
        };
        let column = !ones(&tries).map(merit).max().expect("the cheapest is left").3;
        self.chosen.push(column);
        self.moved[column] = self.steps;
        self.count(cover);
        while !self.has_room(cover, record.upper, 0) {
            self.drop_one(cover, Some(self.steps));
        }
        self.unmet().into_iter().for_each(|need| self.weights[need] += 1);
        Ok(true)
    }

    /// Whether the chosen columns cost less than `limit`, and so many `more` may be taken.
    fn has_room<T>(&self, cover: &Instance<T>, limit: u64, more: usize) -> bool {
        cover.cost_of(&self.chosen) < limit && self.chosen.len() + more <= cover.most
    }

    fn count<T>(&mut self, cover: &Instance<T>) {
        let words = self.weights.len().div_ceil(64);
        for bits in [&mut self.once, &mut self.twice] {
            bits.clear();
            bits.resize(words, 0);
        }
        for &column in &self.chosen {
            let words = self.once.iter_mut().zip(&mut self.twice);
            for ((once, twice), needs) in words.zip(&cover.needs.columns[column]) {
                *twice |= *once & needs;
                *once |= needs;
            }
        }
        self.work += (words + 4) * self.chosen.len();
    }

    fn unmet(&self) -> Vec<usize> {
        let unmet = members(self.once.iter().map(|word| !word));
        unmet.take_while(|&need| need < self.weights.len()).collect()
    }

    /// Drops the column that alone meets the least weight for its cost, but none that came at step
    /// `spared` if there is another. Returns false if none is left.
    fn drop_one<T>(&mut self, cover: &Instance<T>, spared: Option<u64>) -> bool {
        let loss = |(place, &column): (usize, &usize)| {
            let alone = cover.needs.columns[column].iter().zip(&self.twice).map(|(a, b)| a & !b);
            self.work += 10 + 3 * self.twice.len();
            let loss = members(alone).fold(0, |sum, need| {
                self.work += 3;
                sum + self.weights[need]
            });
            let loss = loss as f64 / price(cover, column);
            (Some(self.moved[column]) == spared, loss.to_bits(), self.moved[column], place)
        };
        let Some((.., place)) = self.chosen.iter().enumerate().map(loss).min() else {
            return false;
        };
        self.moved[self.chosen.swap_remove(place)] = self.steps;
        self.count(cover);
        true
    }
}

/// A cost to divide by. Quotients are never negative, so their bits are in their order.
fn price<T>(cover: &Instance<T>, column: usize) -> f64 {
    (cover.costs[column] as f64).max(1e-3)
}
