//! Sets whose codes each need a leaf of their own, but differ in weight; or whose experiments differ in
//! cost. Their bounds come from a [`Listing`].

use deduce_experiments::{Position, SpaceError, Stop, Table};

use super::even::Even;
use super::gauged::{self, Gauged, Least};
use super::kind::{Counted, Keep, Kind, KindName, Narrowing, Score, Scoring, Task};
use super::listing::{Costs, Listing, extra_of};
use super::offer::Offer;
use super::sizes::{GUESS_UNITS, is_gauged};
use crate::bounds::Bound;
use crate::problem::shape::TreeShape;
use crate::problem::strategy::Objective;
use crate::problem::sums::{INFINITE, plus, times};
use crate::problem::{Course, Ending, Problem};

/// In a larger set, the codes that lie deeper than the kernel looks matter, and a census counts them.
const SIFTED_BELOW: usize = 64;

/// Up to so many experiments, giving each its full bound takes little longer than a census does.
const NARROW: usize = 128;

/// The kernels take each later experiment to have the least cost. In a narrow table that is too far off,
/// unless so many experiments have it, or half of them.
const CHEAPEST: usize = 8;

pub(super) struct Weighted<'a> {
    even: Even<'a>,
    weights: Option<&'a [u64]>,
    /// The codes, the heaviest first, and the place of each there.
    by_rank: Vec<u32>,
    ranks: Vec<u32>,
    costs: Costs,
    /// See [`Listing::extras`].
    extras: Vec<u64>,
    is_narrow: bool,
    /// Whether nearly all experiments have the least cost.
    is_mostly_cheap: bool,
    /// Whether each experiment that can finish a code is one of the cheapest.
    ends_cheaply: bool,
}

/// The kind for sets whose codes each need a leaf of their own, if the kernels serve the problem.
pub(super) fn apart<'a, 'g>(
    problem: &Problem<'a, 'g>,
    objective: Objective,
) -> Option<Box<dyn Kind<'g> + 'a>> {
    // The worst case does not depend on weights.
    let weights = problem.code_weights().filter(|_| objective == Objective::Total);
    let even = Even::new(problem, weights)?;
    match weights.is_none() && even.has_equal_costs() {
        true => Some(Box::new(even)),
        false => Some(Box::new(Weighted::new(problem, even, weights)?)),
    }
}

impl<'a> Weighted<'a> {
    /// `None` where costs differ so much that the kernels would not help.
    fn new(problem: &Problem, even: Even<'a>, weights: Option<&'a [u64]>) -> Option<Self> {
        let least = problem.least_cost;
        let mut costs = Costs { least, next: least, last: problem.shape.price(1) };
        let mut ends_cheaply = even.has_equal_costs();
        let mut extras = Vec::new();
        let mut is_mostly_cheap = even.has_equal_costs();
        let whole = problem.whole.as_ref();
        let is_narrow = whole.is_some_and(|table| table.width() <= NARROW);
        if let Some(table) = whole.filter(|_| !even.has_equal_costs()) {
            let all = || (0..table.width()).map(|column| table.cost(column));
            let cheapest = all().filter(|&cost| cost == least).count();
            if is_narrow && cheapest < CHEAPEST.min(table.width() / 2) {
                return None;
            }
            is_mostly_cheap = 10 * cheapest >= 9 * table.width();
            costs.next = all().filter(|&cost| cost > least).min().unwrap_or(least);
            let finals = table.spreads(&problem.space.all()).finals;
            ends_cheaply = all().zip(finals).all(|(cost, finishes)| !finishes || cost == least);
            // In a narrow table, that no experiment is played twice says more.
            if !ends_cheaply && !is_narrow && problem.ending == Ending::OneByOne {
                let extra = |code: u32| {
                    let cost = table.finishing_cost(code).unwrap_or(0).saturating_sub(costs.last);
                    times(cost, weights.map_or(1, |all| all[code as usize]))
                };
                extras = (0..problem.space.codes().len() as u32).map(extra).collect();
            }
        }
        let mut by_rank = Vec::from_iter(0..problem.space.codes().len() as u32);
        by_rank.sort_by_key(|&code| !weights.map_or(0, |all| all[code as usize]));
        let mut ranks = vec![0; by_rank.len()];
        by_rank.iter().zip(0..).for_each(|(&code, rank)| ranks[code as usize] = rank);
        Some(Self {
            even,
            weights,
            by_rank,
            ranks,
            costs,
            extras,
            is_narrow,
            is_mostly_cheap,
            ends_cheaply,
        })
    }

    #[inline]
    fn weight(&self, code: u32) -> u64 {
        self.weights.map_or(1, |all| all[code as usize])
    }

    fn listing<'t, 'g>(&'t self, task: Task<'t, 'g>) -> Listing<'t, 'g> {
        let mut codes: Vec<_> = task.set.iter().map(|&code| self.ranks[code as usize]).collect();
        codes.sort_unstable();
        codes.iter_mut().for_each(|rank| *rank = self.by_rank[*rank as usize]);
        let weights: Vec<_> = codes.iter().map(|&code| self.weight(code)).collect();
        let weight = weights.iter().sum();
        Listing {
            task,
            costs: self.costs,
            codes,
            weights,
            weight,
            all: self.weights,
            extras: &self.extras,
        }
    }

    /// Whether the bound of each single code is sure to be met, though they differ in what their last
    /// experiments cost.
    #[inline]
    fn knows_finishing_costs(&self, problem: &Problem) -> bool {
        !self.extras.is_empty() && problem.course == Course::Static
    }

    /// Whether the bound of each set of two codes, or of one, is sure to be met.
    #[inline]
    fn ends_pairs(&self, problem: &Problem) -> bool {
        self.even.always_goes_on
            && match problem.ending {
                Ending::OneByOne => self.ends_cheaply,
                _ => self.even.has_equal_costs() && !problem.consistent,
            }
    }
}

impl Gauged<'_> for Weighted<'_> {
    fn least(&self, task: Task, limit: u64) -> Option<Least> {
        let table = task.scope.filter(|table| table.width() > 0 && is_gauged(task))?;
        let listing = self.listing(task);
        let shape = task.shape();
        let mut buffers = Default::default();
        let mut least = Least { bound: Bound::by_size(limit), column: None };
        let is_served = listing.sift(table, limit, &mut |column, _| {
            let full = listing.full((table, column), &shape, &mut buffers);
            if full.bound < least.bound.value {
                let is_met = match full.largest {
                    0 => true,
                    1 if self.knows_finishing_costs(task.problem) => true,
                    largest => largest <= 2 && self.ends_pairs(task.problem),
                };
                let bound = if is_met { Bound::exact } else { Bound::one_step };
                least = Least { bound: bound(full.bound), column: Some(column) };
            }
            least.bound.value
        });
        is_served.then_some(least)
    }

    fn least_of_large(&self, task: Task, limit: u64) -> (Option<Bound>, Option<Counted>) {
        let Some((table, counted)) = task.scope.zip(self.census(task)) else {
            return (task.least_score(limit), None);
        };
        let listing = self.listing(task);
        let mut buffers = Default::default();
        let mut least = INFINITE;
        let mut keep = |column: u32, _| {
            let played = (&**table, column as usize);
            least = least.min(listing.full(played, &counted.shape, &mut buffers).bound);
            least.min(limit)
        };
        let floor = listing.each_below((table, &self.even.sizes), &counted, limit, &mut keep);
        (Some(Bound::one_step(least.min(floor))), Some(counted))
    }
}

impl<'g> Kind<'g> for Weighted<'_> {
    fn name(&self) -> KindName {
        KindName::Weighted
    }

    fn simplest_for(&self, Position { set, .. }: Position) -> &dyn Kind<'g> {
        let first = set.first().map_or(0, |&code| self.weight(code));
        let is_even = first > 0
            && self.even.has_equal_costs()
            && set.iter().all(|&code| self.weight(code) == first);
        if is_even { &self.even } else { self }
    }

    fn bound(
        &self,
        task: Task,
        objective: Objective,
        shape: &TreeShape,
        leaves: &mut Vec<u64>,
    ) -> u64 {
        match objective {
            _ if task.overflows(task.set.len(), shape) => INFINITE,
            Objective::Total => {
                leaves.clear();
                leaves.extend(task.set.iter().map(|&code| self.weight(code)));
                plus(task.problem.total_bound(leaves, shape), extra_of(&self.extras, task.set))
            }
            Objective::Worst => task.worst_bound(task.set.len(), shape),
        }
    }

    fn score(&self, table: &Table, task: Task, wanted: Scoring) -> (Vec<Score>, TreeShape) {
        let mut offer = Offer::new(table, task, wanted.is_whole);
        if wanted.objective == Objective::Worst {
            let mut scores = self.even.sizes.score(table, task, (wanted.objective, 0), &offer);
            let units = GUESS_UNITS * task.set.len() as u64;
            for (column, score) in scores.iter_mut().enumerate() {
                let dearer = times(table.cost(column) - self.costs.least, units) / self.costs.least;
                score.guess = plus(score.guess, dearer);
            }
            return offer.strike(scores);
        }
        // Extras come on top of the least last cost, and not of a higher price.
        if !self.extras.is_empty() {
            offer.shape.prices = task.shape().prices;
        }
        let listing = self.listing(Task { fan_out: offer.shape.fan_out, ..task });
        let mut buffers = Default::default();
        let mut scores = vec![Score { guess: INFINITE, bound: wanted.limit }; table.width()];
        let mut fill = |column: usize, _| {
            let bound = listing.full((table, column), &offer.shape, &mut buffers).bound;
            scores[column] = Score { guess: bound, bound };
            wanted.limit
        };
        let is_bounded = wanted.limit < INFINITE && table.width() > 0 && is_gauged(task);
        if !(is_bounded && listing.sift(table, wanted.limit, &mut fill)) {
            (0..table.width()).filter(|&at| offer.allowed[at]).for_each(|at| _ = fill(at, 0));
        }
        offer.strike(scores)
    }

    /// A code is finished at once. Of two, it is best to finish the heavier first, which tells them apart.
    fn obvious_total(&self, task: Task) -> Option<u64> {
        if let &[code] = task.set
            && task.depth > 0
            && self.knows_finishing_costs(task.problem)
        {
            return Some(plus(
                times(self.weight(code), self.costs.last),
                self.extras[code as usize],
            ));
        }
        let weights = match (task.problem.ending, task.set) {
            (_, set) if set.len() > 2.min(task.depth) || !self.ends_pairs(task.problem) => None,
            (Ending::OneByOne, &[code]) => Some(self.weight(code)),
            (ending, &[one, other]) => {
                let [one, other] = [one, other].map(|code| self.weight(code));
                Some(one + other + if ending == Ending::OneByOne { one.min(other) } else { 0 })
            }
            _ => None,
        };
        weights.map(|weights| times(weights, self.costs.least))
    }

    fn ample_budget(&self, task: Task) -> u64 {
        self.even.ample_budget(task)
    }

    fn is_out_of_moves(&self, task: Task, depth: usize) -> bool {
        gauged::is_out_of_moves(task, depth)
    }

    fn one_step_bound(
        &self,
        task: Task<'_, 'g>,
        limit: u64,
        kept: &mut Option<Box<Counted>>,
        stop: &Stop,
    ) -> Result<Option<Bound>, SpaceError> {
        gauged::one_step_bound(self, task, limit, kept, stop)
    }

    fn has_quick_bound(&self, _: Task) -> bool {
        false
    }

    fn settling_column(&self, task: Task) -> Option<usize> {
        let may_leave_pairs = task.set.len() <= 2 * task.fan_out + 1;
        let least = may_leave_pairs.then(|| self.least(task, INFINITE))??;
        least.column.filter(|_| least.bound.is_exact())
    }

    fn promising_column(&self, task: Task) -> Option<usize> {
        self.least(task, INFINITE)?.column
    }

    fn is_sifted(&self, task: Task) -> bool {
        task.set.len() < SIFTED_BELOW && is_gauged(task)
    }

    fn sift(&self, task: Task, limit: u64) -> Option<(Vec<(u32, u64)>, u64)> {
        let table = task.scope.filter(|_| self.is_sifted(task) && !self.is_narrow)?;
        let mut kept = Vec::new();
        let is_served = self.listing(task).sift(table, limit, &mut |column, bound| {
            kept.push((column as u32, bound));
            limit
        });
        kept.sort_unstable_by_key(|&(column, bound)| (bound, column));
        is_served.then_some((kept, limit))
    }

    fn census(&self, task: Task) -> Option<Counted> {
        let table = task.scope.filter(|_| !self.is_narrow)?;
        let counted = gauged::census(task)?;
        Some(Counted { heavier: self.listing(task).heavier(table)?, ..counted })
    }

    fn takes_censuses(&self, task: Task) -> bool {
        !self.is_narrow && gauged::takes_censuses(task)
    }

    fn each_below(&self, task: Task, counted: &Counted, limit: u64, keep: &mut Keep) -> u64 {
        let table = task.scope.expect("a census is taken of the task's table");
        self.listing(task).each_below((table, &self.even.sizes), counted, limit, keep)
    }

    /// Sizes say nothing of costs, so most experiments must be among the cheapest.
    fn is_led_by_largest_part(&self, task: Task) -> bool {
        self.is_mostly_cheap && self.even.is_led_by_largest_part(task)
    }

    fn narrowing(&self, task: Task) -> Option<Narrowing> {
        Some(gauged::narrowing(task.problem))
    }
}
