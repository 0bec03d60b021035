//! Bounds every experiment on a large set by the sizes of its parts, from one pass over the table.
//!
//! The [gauge](Bounder::gauge) charges all experiments at once. Only those that it leaves below the
//! limit get their full score.

use deduce_experiments::Census;

use super::counting::TreeShape;
use super::scoring::{Bounder, Score};
use crate::problem::sums::INFINITE;
use crate::search::task::{ANY_DEPTH, Task};

/// A task's census, and the shape that it shows.
pub(crate) struct Counted {
    pub census: Census,
    pub shape: TreeShape,
}

impl Bounder<'_, '_> {
    /// Only where sizes alone decide, and any part fits the depth that is left.
    pub fn census(&self, task: Task) -> Option<Counted> {
        let table = task.scope.filter(|_| self.problem.by_size() && task.depth > 0)?;
        let census = table.census(task.set)?;
        let fan_out = self.fan_out_of(task, census.widest.into_iter().zip([false, true]));
        let fits = self.room(task, fan_out) >= task.set.len();
        fits.then(|| Counted { census, shape: TreeShape { fan_out, ..self.shape.clone() } })
    }

    /// Whether the task and its parts have a census, as far as can be told without taking them. With
    /// a limit on depth, some may have none.
    pub fn takes_censuses(&self, task: Task) -> bool {
        task.scope.is_some()
            && self.problem.is_static
            && self.problem.by_size()
            && !self.has_many_outcomes()
            && task.depth == ANY_DEPTH
    }

    /// Gives `keep` each experiment of use whose bound is below the limit, which `keep` may lower.
    /// Returns a bound on all others.
    pub fn each_below(
        &self,
        task: Task,
        Counted { census, shape }: &Counted,
        mut limit: u64,
        mut keep: impl FnMut(u32, Score) -> u64,
    ) -> u64 {
        let ((gauge, base), packed) =
            (self.any_gauge(task, shape.fan_out), self.packed(shape.fan_out));
        let (mut floor, mut least_charge) = (INFINITE, Census::USELESS);
        let too_much = |limit: u64| limit.saturating_sub(base).min(Census::USELESS.into()) as u16;
        let mut dropped_from = too_much(limit);
        for (column, charge) in census.charges(gauge).into_iter().enumerate() {
            if charge >= dropped_from {
                least_charge = least_charge.min(charge);
                continue;
            }
            let (sum, finishes) = census.sum(column, packed);
            match self.unpack(task, sum, finishes) {
                score if score.bound < limit => limit = keep(column as u32, score),
                score => floor = floor.min(score.bound),
            }
            dropped_from = too_much(limit);
        }
        if least_charge == Census::USELESS {
            floor
        } else {
            floor.min(base + u64::from(least_charge))
        }
    }

    /// The least bound of any experiment.
    pub fn least_of(&self, task: Task, counted: &Counted) -> u64 {
        let mut least = INFINITE;
        self.each_below(task, counted, INFINITE, |_, score| {
            least = score.bound;
            least
        });
        least
    }
}
