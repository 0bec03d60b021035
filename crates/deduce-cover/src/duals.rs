//! The Lagrangian bound, in integers.
//!
//! Give each need a price of at least 0, and let a column's *reduced cost* be its cost less the prices
//! of its needs. A cover meets each need at least once, so it costs at least all prices plus the
//! reduced costs of its columns. That holds for any prices, so errors in finding them cost only time.

use crate::bits::{Rows, both, members, ones};

/// Prices have so many binary digits after the point.
const FRACTION: u32 = 24;

pub(crate) struct Duals {
    /// No cover by live columns costs less.
    bound: i128,
    reduced: Vec<i128>,
}

impl Duals {
    /// `prices` are for needs that are still to be met.
    pub fn new(
        needs: &Rows,
        live: &[u64],
        costs: &[u64],
        prices: impl Iterator<Item = (usize, f64)>,
    ) -> Self {
        let mut reduced: Vec<_> = costs.iter().map(|&cost| i128::from(cost) << FRACTION).collect();
        let mut bound = 0;
        for (need, price) in prices {
            // The cast takes what is not a number to 0.
            let price = (price.clamp(0.0, u64::MAX as f64) * f64::from(1 << FRACTION)) as i128;
            bound += price;
            members(both(needs.get(need), live)).for_each(|column| reduced[column] -= price);
        }
        bound += ones(live).map(|column| reduced[column].min(0)).sum::<i128>();
        Self { bound, reduced }
    }

    /// No cover costs less than this.
    pub fn least(&self) -> u64 {
        let whole = (self.bound.max(0) + (1 << FRACTION) - 1) >> FRACTION;
        whole.try_into().unwrap_or(u64::MAX)
    }

    /// Whether every cover with this column costs more than `budget`.
    pub fn rules_out(&self, column: usize, budget: u64) -> bool {
        self.bound + self.reduced[column].max(0) > i128::from(budget) << FRACTION
    }
}
