//! Bounds positions, and experiments on them, where moves change more than the set of codes.

use std::cmp::Reverse;

use deduce_experiments::{Parts, Table};

use super::counting::{TreeShape, capacity, least_depth};
use super::scoring::{Bounder, Score};
use crate::problem::sums::{INFINITE, plus, times};
use crate::search::task::{ANY_DEPTH, Objective, Task};

/// A guess has so many low bits that only break ties.
const TIE_BITS: u32 = 12;

impl Bounder<'_, '_> {
    /// The best of the bounds by counting, by the state's resources and by volume.
    pub(crate) fn moving_bound(
        &self,
        task: Task,
        objective: Objective,
        shape: &TreeShape,
        leaves: &mut Vec<u64>,
    ) -> u64 {
        let (problem, mut depth) = (self.problem, 1);
        if let Some(volumes) = &self.volumes {
            volumes.count(task.set, problem.answers, leaves);
            depth = depth.max(volumes.least_depth(leaves));
            if depth > task.depth || objective == Objective::Worst && self.resources.is_none() {
                return if depth > task.depth { INFINITE } else { shape.price(depth) };
            }
        }
        if !self.is_uniform {
            problem.leaves(task.position(), self.classes, leaves);
        }
        let count = if self.is_uniform { task.set.len() } else { leaves.len() };
        let prices = self
            .resources
            .as_ref()
            .and_then(|all| all.prices(problem.space.state_of(task.position())));
        let dearest = prices.map_or(0, |prices| prices.each[count]);
        let is_limited = task.depth != ANY_DEPTH;
        if depth > task.depth
            || dearest >= INFINITE
            || is_limited && count > capacity(problem.ending, shape.fan_out, task.depth)
            || is_limited && dearest > times(self.greatest_cost, task.depth as u64)
        {
            return INFINITE;
        }
        match objective {
            Objective::Worst => least_depth(problem.ending, shape.fan_out, count)
                .map_or(INFINITE, |least| shape.price(least.max(depth)).max(dearest)),
            Objective::Total if self.is_uniform => {
                // Each code takes one more experiment at least.
                let depths = self.totals(shape.fan_out)[count].max(count as u64);
                times(depths, shape.price(1)).max(prices.map_or(0, |prices| prices.sums[count]))
            }
            Objective::Total => {
                let by_resources = prices.map_or(0, |prices| {
                    leaves.sort_unstable_by_key(|&weight| Reverse(weight));
                    leaves
                        .iter()
                        .zip(&prices.each[1..])
                        .fold(0, |sum, (&w, &p)| plus(sum, times(w, p)))
                });
                problem.total_bound(leaves, shape).max(by_resources)
            }
        }
    }

    /// For how many moves the volumes of a task's parts are compared, and the guess of an experiment
    /// that divides its volume evenly. Only where volumes decide the order.
    pub(crate) fn even_division(&self, task: Task) -> Option<(usize, u64)> {
        let volumes = self.volumes.as_ref().filter(|_| task.position().weights().is_empty())?;
        let mut counts = Vec::new();
        volumes.count(task.set, self.problem.answers, &mut counts);
        let least = volumes.least_depth(&counts).max(1);
        // A tree that cannot meet the bound is best balanced for the moves that it has.
        let depth = if (least + 1..=least + 2).contains(&task.depth) { task.depth } else { least };
        let share = volumes.volume(&counts, depth).div_ceil(self.problem.space.fan_out() as u64);
        Some((depth - 1, ((share + 1) << TIE_BITS) - 1))
    }

    /// Scores every experiment by its parts. One that is of no use has no guess either.
    pub(crate) fn by_positions(
        &self,
        table: &Table,
        task: Task,
        objective: Objective,
        shape: &TreeShape,
    ) -> Vec<Score> {
        let (problem, mut parts, mut leaves) = (self.problem, Parts::default(), Vec::new());
        let balance = self.volumes.as_ref().zip(self.even_division(task));
        let is_small = times(problem.weight(task.position()), self.greatest_cost) < 1 << 32;
        let whole = self.confusion(task, &mut leaves);
        let score = |column: usize| {
            problem.space.split(task.scope, task.position(), (table, column), &mut parts);
            if task.depth == 0 || !task.may_play(problem, &parts) {
                return Score { guess: INFINITE, bound: INFINITE };
            }
            let (mut total, mut worst, mut volume, mut sizes) = (problem.paid(&parts), 0, 0, 0);
            for part in parts.iter() {
                let (child, cost) =
                    (task.child(part.position()), part.arrival.map_or(0, |a| a.cost()));
                if problem.is_over(part) {
                    worst = worst.max(cost);
                    continue;
                }
                sizes += (part.codes.len() * part.codes.len()) as u64;
                if objective == Objective::Total || balance.is_none() {
                    total =
                        plus(total, self.moving_bound(child, Objective::Total, shape, &mut leaves));
                }
                if objective == Objective::Worst {
                    worst = worst
                        .max(plus(cost, self.moving_bound(child, objective, shape, &mut leaves)));
                }
                if let Some((volumes, (depth, _))) = balance {
                    volumes.count(part.codes, problem.answers, &mut leaves);
                    volume = volume.max(volumes.volume(&leaves, depth));
                }
            }
            let tie = (sizes << (TIE_BITS - 2)) / (task.set.len() * task.set.len()) as u64;
            let tied = |first: u64| plus(times(first, 1 << TIE_BITS), tie.min((1 << TIE_BITS) - 1));
            let bound = if objective == Objective::Total { total } else { worst };
            let guess = match balance {
                _ if let Some(whole) = whole => {
                    self.guess((whole, &parts), objective, (table.cost(column), bound), &mut leaves)
                }
                Some(_) => tied(volume),
                None if is_small => tied(total),
                None => total,
            };
            Score { guess: guess.min(INFINITE - 1), bound }
        };
        (0..table.width()).map(score).collect()
    }
}
