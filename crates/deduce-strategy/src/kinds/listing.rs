//! A set with its heaviest codes first, and the bounds on its experiments.
//!
//! A kernel or a census bounds all experiments roughly, and only those that pass get their full bound.

use deduce_experiments::{Census, Gauge, Parts, Table, Tariff};

use super::kind::{Counted, Keep, Score, Task};
use super::layers::{Layer, layers, rests};
use super::offer::allows;
use super::sizes::{GUESS_UNITS, Sizes, gauge, room};
use crate::problem::Ending;
use crate::problem::shape::TreeShape;
use crate::problem::sums::{INFINITE, plus, times};

/// The costs that bounds reckon with.
#[derive(Clone, Copy, Debug)]
pub(super) struct Costs {
    /// No experiment costs less than `least`, and none that costs more costs less than `next`.
    pub least: u64,
    pub next: u64,
    /// The last experiment of a play costs at least this.
    pub last: u64,
}

pub(super) struct Listing<'a, 'g> {
    pub task: Task<'a, 'g>,
    pub costs: Costs,
    /// The codes and their weights, which do not rise.
    pub codes: Vec<u32>,
    pub weights: Vec<u64>,
    /// The sum of the weights.
    pub weight: u64,
    /// The weights of all codes of the game, unless each is 1.
    pub all: Option<&'a [u64]>,
    /// For each code of the game, what its last experiment costs more than `costs.last`, times its weight.
    /// It is empty where that is 0 for all.
    pub extras: &'a [u64],
}

/// The sum of the [extras](Listing::extras) of some codes.
#[inline]
pub(super) fn extra_of(extras: &[u64], codes: &[u32]) -> u64 {
    codes.iter().map_while(|&code| extras.get(code as usize).copied()).fold(0, plus)
}

/// The full bound of one experiment.
#[derive(Clone, Copy)]
pub(super) struct Full {
    pub bound: u64,
    /// The size of its largest part.
    pub largest: usize,
}

impl Listing<'_, '_> {
    /// The sum of the extras of its codes, and the greatest.
    #[inline]
    fn extras(&self) -> (u64, u64) {
        let each = self.codes.iter().map_while(|&code| self.extras.get(code as usize));
        each.fold((0, 0), |(sum, most), &extra| (plus(sum, extra), most.max(extra)))
    }

    /// Bounds one experiment by [counting](crate::bounds::counting) each of its parts.
    pub fn full(
        &self,
        (table, column): (&Table, usize),
        shape: &TreeShape,
        (parts, leaves): &mut (Parts, Vec<u64>),
    ) -> Full {
        let problem = self.task.problem;
        let weight = |code: &u32| self.all.map_or(1, |all| all[*code as usize]);
        table.split(column, &self.codes, parts);
        let mut full = Full { bound: times(table.cost(column), self.weight), largest: 0 };
        let mut finishes = false;
        let mut shallow = 0;
        for part in parts.iter() {
            finishes |= part.is_final;
            let is_over = match problem.ending {
                Ending::OneByOne => part.is_final,
                _ => part.codes.len() == 1,
            };
            if is_over {
                continue;
            }
            full.largest = full.largest.max(part.codes.len());
            full.bound = plus(full.bound, extra_of(self.extras, part.codes));
            if let [code] = part.codes {
                shallow += weight(code);
                continue;
            }
            let bound = match problem.ending {
                Ending::OneByOne => shape.one_by_one(part.codes.iter().map(weight)),
                _ => {
                    leaves.clear();
                    leaves.extend(part.codes.iter().rev().map(weight));
                    problem.total_bound(leaves, shape)
                }
            };
            full.bound = plus(full.bound, bound);
        }
        let fits = full.largest <= room(self.task, shape.fan_out);
        full.bound = match fits && allows(self.task, parts.count() as u32, finishes) {
            true => plus(full.bound, times(shallow, shape.price(1))),
            false => INFINITE,
        };
        full
    }

    /// Gives `keep` each experiment whose rough bound is below the limit, and takes a new limit from it.
    /// Returns whether a kernel serves the set.
    ///
    /// Every code pays for the experiment. Until known, each pays for another unless it is alone in its
    /// part. Finished one by one, each but the one that is finished pays for a last experiment, and each
    /// but one of its part, at best the heaviest, for one before that. Codes past the knee pay once more.
    /// All pay their extras. The code that is finished does not, but then the experiment costs more than the
    /// least, by at least as much.
    pub fn sift(&self, table: &Table, limit: u64, keep: &mut dyn FnMut(usize, u64) -> u64) -> bool {
        let Costs { least, next, last } = self.costs;
        let heaviest = self.weights[0];
        let last = if self.task.problem.ending == Ending::OneByOne { last } else { 0 };
        let (extras, saved) = self.extras();
        let base = plus(times(least, self.weight), times(last, self.weight - heaviest));
        let base = plus(base, extras);
        let dearer = |cost: u64| times(cost - least, self.weight).saturating_sub(saved);
        // The kernel counts in small numbers. Charges are rounded down to a unit, which is as fine as the
        // gap to the limit allows. The best experiments charge much less than all the weight.
        let gap = limit.saturating_sub(base).min(times(least, self.weight));
        let steps = (8 * self.codes.len() as u64).clamp(250, 30_000);
        let unit = times(least, (gap / least).div_ceil(steps).max(1));
        let in_units = |charge: u64| if unit == 1 { charge } else { charge / unit }.min(255) as u8;
        let codes = self.weights.iter().map(|&weight| in_units(times(least, weight)));
        let finishing = self.weights.iter().map(|&weight| in_units(times(last, heaviest - weight)));
        let bytes: Vec<_> = codes.chain(finishing).collect();
        let (codes, finishing) = bytes.split_at(self.codes.len());
        let tariff = Tariff {
            gauge: gauge(self.task.problem, self.codes.len(), self.task.fan_out).0,
            codes,
            finishing,
            not_finishing: in_units(times(last, heaviest)),
            dear: in_units(dearer(next)),
        };
        let too_much = |limit: u64| limit.saturating_sub(base).div_ceil(unit).min(1 << 20) as u32;
        let mut limit = limit;
        table.sift_weighted(&self.codes, tariff, too_much(limit), &mut |column, charge| {
            let beyond_next = dearer(table.cost(column)).saturating_sub(dearer(next));
            let bound = plus(plus(base, beyond_next), times(charge.into(), unit));
            if bound < limit {
                limit = keep(column, bound);
            }
            too_much(limit)
        })
    }

    /// The censuses of all [layers](super::layers) but the first.
    pub fn heavier(&self, table: &Table) -> Option<Vec<Census>> {
        let census = |layer: &Layer| table.census(&self.codes[..layer.size]);
        layers(&self.weights)[1..].iter().map(census).collect()
    }

    /// See [`Kind::each_below`](super::kind::Kind::each_below).
    pub fn each_below(
        &self,
        (table, sizes): (&Table, &Sizes),
        counted: &Counted,
        mut limit: u64,
        keep: &mut Keep,
    ) -> u64 {
        let problem = self.task.problem;
        let fan_out = counted.shape.fan_out;
        let Costs { least, last, .. } = self.costs;
        let layers = layers(&self.weights);
        let censuses = || std::iter::once(&counted.census).chain(&counted.heavier).zip(&layers);
        // Layers count experiments at the least cost. To that come the rests, and what the last
        // experiment of each play costs more, unless it is this one.
        let mut rests = rests(&self.weights, &layers);
        rests.retain(|&rest| rest > 0);
        let by_rests = problem.total_bound(&mut rests, &TreeShape::new(fan_out, least));
        let (extras, saved) = self.extras();
        let dearer = |at: usize| times(table.cost(at) - least, self.weight).saturating_sub(saved);
        let fixed =
            plus(plus(by_rests, extras), times(last - least, self.weight - self.weights[0]));

        let mut rough = vec![0u64; table.width()];
        let mut base = 0u64;
        for (census, layer) in censuses() {
            let (gauge, own_base) = gauge(problem, layer.size, fan_out);
            // An experiment that is of no use to the heavier codes may be to the others.
            let is_whole = layer.size == self.codes.len();
            let gauge = Gauge { consistent: gauge.consistent && is_whole, ..gauge };
            let useless = if is_whole { INFINITE } else { 0 };
            for (rough, charge) in rough.iter_mut().zip(census.charges(gauge)) {
                let charge = match charge {
                    Census::USELESS => useless,
                    charge => times(charge.into(), layer.step),
                };
                *rough = plus(*rough, charge);
            }
            base = plus(base, times(own_base, layer.step));
        }

        let packed = sizes.packed(fan_out);
        let total = |experiments: u64| plus(fixed, times(experiments, least));
        let mut floor = INFINITE;
        for (column, rough) in rough.into_iter().enumerate() {
            let mut bound = plus(total(plus(base, rough)), dearer(column));
            if bound < limit {
                let mut experiments = 0;
                let mut guess = GUESS_UNITS as f64 * (dearer(column) as f64 / least as f64);
                for (census, layer) in censuses() {
                    let score = sizes.unpack(layer.size, census.sum(column, packed));
                    experiments = plus(experiments, times(score.bound, layer.step));
                    guess += score.guess as f64 * layer.step as f64;
                }
                bound = plus(total(experiments), dearer(column));
                if bound < limit {
                    // Numbers that are not negative are in the order of their bits.
                    let guess = (guess as f32).to_bits().into();
                    limit = keep(column as u32, Score { guess, bound });
                    continue;
                }
            }
            floor = floor.min(bound);
        }
        floor
    }
}
