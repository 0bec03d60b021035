//! What any tree below some node can at best be like.

use std::sync::Arc;

use super::sums::{INFINITE, plus, times};

/// Prices are kept for plays of up to so many experiments.
const KEPT: usize = 32;

#[derive(Clone, Debug)]
pub(crate) struct TreeShape {
    /// No experiment has more parts. Where codes are finished one by one, that one is not counted.
    pub fan_out: usize,
    /// For each d from 0, the least cost of a play of d experiments. Past the end, each further one
    /// costs as much as the last step.
    pub prices: Arc<[u64]>,
}

impl TreeShape {
    /// Where each experiment costs at least `cost`.
    pub fn new(fan_out: usize, cost: u64) -> Self {
        Self { fan_out, prices: [0, cost.min(INFINITE)].into() }
    }

    /// The shape from [`new`](Self::new), where each play ends on an experiment that costs `last` or more.
    pub fn ending_on(self, last: u64) -> Self {
        Self { prices: [0, last.min(INFINITE), plus(last, self.price(1))].into(), ..self }
    }

    /// Where no play repeats an experiment, d of them also cost at least the d cheapest of `costs`.
    pub fn with_costs(self, mut costs: Vec<u64>) -> Self {
        if costs.len() > KEPT {
            costs.select_nth_unstable(KEPT);
            costs.truncate(KEPT);
        }
        costs.sort_unstable();
        // The last experiment costs what a play of one does, at least. The others are at best the cheapest.
        let mut sum = 0;
        let price = |&cost: &u64| {
            let price = plus(sum, cost.max(self.price(1)));
            sum = plus(sum, cost);
            price
        };
        Self { prices: [0].into_iter().chain(costs.iter().map(price)).collect(), ..self }
    }

    #[inline]
    pub fn price(&self, depth: usize) -> u64 {
        match self.prices[..] {
            _ if depth < self.prices.len() => self.prices[depth],
            [.., before, last] => {
                plus(last, times(last - before, (depth + 1 - self.prices.len()) as u64))
            }
            _ => INFINITE,
        }
    }
}
