//! Scores experiments by the sizes of their parts, as if each code weighed 1 and each experiment cost 1.

use std::sync::OnceLock;

use deduce_experiments::{Fold, Gauge, Measure, Parts, Table};

use super::kind::{ANY_DEPTH, Score, Task};
use super::offer::Offer;
use crate::bounds::counting::{capacity, least_depth, totals};
use crate::problem::strategy::Objective;
use crate::problem::sums::{INFINITE, plus};
use crate::problem::{Ending, Problem};

/// At most 128 per code, the totals of 2²⁰ codes fit below this bit; their guesses fit above it.
const GUESS_SHIFT: u32 = 28;

/// A guess counts so many units for each experiment that a code is sure to take.
pub(super) const GUESS_UNITS: u64 = 16;

/// For each size of a set, under one fan-out.
struct BySize {
    totals: Vec<u64>,
    /// The total in the low bits, and a guess above them.
    packed: Vec<u64>,
}

/// Tables by size, for each fan-out that is met.
pub(super) struct Sizes {
    ending: Ending,
    codes: usize,
    tables: Vec<OnceLock<BySize>>,
}

impl Sizes {
    pub fn new(problem: &Problem) -> Self {
        let tables = (0..=problem.shape.fan_out.max(2)).map(|_| OnceLock::new()).collect();
        Self { ending: problem.ending, codes: problem.space.codes().len(), tables }
    }

    #[inline]
    fn under(&self, fan_out: usize) -> &BySize {
        self.tables[fan_out].get_or_init(|| {
            let totals = totals(self.ending, fan_out, self.codes);
            let pack = |(size, &total): (usize, &u64)| {
                // A capped total is still a bound. The logarithm prefers even partitions.
                let total = total.min(size as u64 * 128);
                let spread = (8.0 * size as f64 * (size.max(1) as f64).log2()) as u64;
                (GUESS_UNITS * total + spread) << GUESS_SHIFT | total
            };
            BySize { packed: totals.iter().enumerate().map(pack).collect(), totals }
        })
    }

    /// For each size, a bound on the total of that many codes.
    #[inline]
    pub fn totals(&self, fan_out: usize) -> &[u64] {
        &self.under(fan_out).totals
    }

    /// For each size its total and a guess, such that their sum over parts can be [unpacked](Self::unpack).
    #[inline]
    pub fn packed(&self, fan_out: usize) -> &[u64] {
        &self.under(fan_out).packed
    }

    /// The score of an experiment on a set of `size` codes.
    #[inline]
    pub fn unpack(&self, size: usize, (sum, finishes): (u64, bool)) -> Score {
        // The sum took the finished code for one that is still to be played.
        let done = u64::from(finishes && self.ending == Ending::OneByOne);
        Score {
            guess: (sum >> GUESS_SHIFT) - GUESS_UNITS * done,
            bound: size as u64 + sum % (1 << GUESS_SHIFT) - done,
        }
    }

    /// Scores every experiment of an offer. A bound on the total is in experiments, and so is its `limit`.
    /// One on the worst case is a cost.
    pub fn score(
        &self,
        table: &Table,
        task: Task,
        (objective, limit): (Objective, u64),
        offer: &Offer,
    ) -> Vec<Score> {
        let size = task.set.len();
        let fan_out = offer.shape.fan_out;
        let packed = self.packed(fan_out);
        let finals = &offer.spreads.finals;
        let all_sums = || table.fold(task.set, Fold::Sum(packed));
        let room = room(task, fan_out);
        if objective == Objective::Total && room >= size {
            return self.by_spreads(table, task, offer, limit).unwrap_or_else(|| {
                let sums = all_sums().into_iter().zip(finals.iter().copied());
                sums.map(|sum| self.unpack(size, sum)).collect()
            });
        }
        // For a last code, only an experiment that finishes it is of use, and that leaves nothing.
        let largest =
            if size == 1 { vec![0; table.width()] } else { table.fold(task.set, Fold::Largest) };
        let fitting: Vec<_> =
            (0..table.width()).filter(|&column| largest[column] as usize <= room).collect();
        let sums = (fitting.len().saturating_mul(size + 32) >= 8 * table.width()).then(all_sums);
        let price = |largest| {
            let depth = least_depth(self.ending, fan_out, largest);
            depth.map_or(INFINITE, |depth| offer.shape.price(depth))
        };
        let prices: Vec<_> =
            (0..=size.min(room)).take_while(|_| objective == Objective::Worst).map(price).collect();
        let mut parts = Parts::default();
        let mut scores = vec![Score::USELESS; table.width()];
        for column in fitting {
            let sum = sums.as_ref().map_or_else(
                || {
                    table.split(column, task.set, &mut parts);
                    parts.iter().map(|part| packed[part.codes.len()]).sum()
                },
                |sums| sums[column],
            );
            scores[column] = self.unpack(size, (sum, finals[column]));
            if let Some(&price) = prices.get(largest[column] as usize) {
                scores[column].bound = plus(table.cost(column), price);
            }
        }
        scores
    }

    /// With many outcomes, the number of its parts often refutes nearly every experiment: see
    /// [`gauge`]. Only the others are then counted. Every part must have [`room`].
    fn by_spreads(
        &self,
        table: &Table,
        task: Task,
        Offer { spreads, shape, .. }: &Offer,
        limit: u64,
    ) -> Option<Vec<Score>> {
        let size = task.set.len();
        (task.problem.has_many_outcomes() && self.ending == Ending::OneByOne).then_some(())?;
        let rough = |(&parts, &finishes): (&u32, &bool)| Score {
            guess: INFINITE,
            bound: 3 * size as u64 - u64::from(parts) - u64::from(finishes),
        };
        let mut scores: Vec<_> = spreads.parts.iter().zip(&spreads.finals).map(rough).collect();
        let open: Vec<_> =
            (0..).zip(&scores).filter(|one| one.1.bound < limit).map(|one| one.0).collect();
        (2 * open.len() < scores.len()).then_some(())?;
        let packed = Fold::Sum(self.packed(shape.fan_out));
        let sums = table.select(task.set, &open).fold(task.set, packed);
        for (column, sum) in open.into_iter().map(|column| column as usize).zip(sums) {
            scores[column] = self.unpack(size, (sum, spreads.finals[column]));
        }
        Some(scores)
    }
}

/// The most codes that a part may have within the depth that is left.
#[inline]
pub(super) fn room(task: Task, fan_out: usize) -> usize {
    match task.depth {
        ANY_DEPTH => task.set.len(),
        depth => capacity(task.problem.ending, fan_out, depth.saturating_sub(1)),
    }
}

/// How a kernel bounds the total of each experiment on `size` codes: the number that is returned, plus
/// its charge under the gauge. `w` is the fan-out.
///
/// Finished one by one, a part of k codes costs at least 2k − 1, and 1 more for each code past the first
/// w + 1. An experiment on n codes thus costs at least 3n less its parts, 1 less if it can finish, plus
/// those excesses. Until known, a part of k > 1 codes costs at least k; past w codes it costs 1 more for
/// each, and for the one that must make room for them.
#[inline]
pub(super) fn gauge(problem: &Problem, size: usize, w: usize) -> (Gauge, u64) {
    let consistent = problem.consistent;
    match problem.ending {
        Ending::OneByOne => (
            Gauge { measure: Measure::PartsAndFinal, knee: w + 1, consistent },
            2 * size as u64 - 1,
        ),
        _ => (Gauge { measure: Measure::Singles, knee: w, consistent }, size as u64 - 1),
    }
}

/// Whether the [`gauge`] is close enough to be of use. It looks three levels deep, and with a small fan-out
/// the levels below those soon matter.
#[inline]
pub(super) fn is_gauged(task: Task) -> bool {
    task.fan_out >= 10 || task.set.len() <= task.fan_out * (task.fan_out + 1)
}
