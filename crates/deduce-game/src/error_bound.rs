//! What the rounding of a game's numbers does to an average.

use crate::model::Game;
use crate::rounding::Rounding;

impl Game {
    /// How its numbers were rounded, unless they are exact.
    pub fn rounding(&self) -> Option<&Rounding> {
        self.rounding.as_ref()
    }

    /// How far the average of a tree can lie from its average under the true numbers, unless the
    /// game is exact. If no tree has a lower average in this game, it also bounds the distance to
    /// the true optimum.
    ///
    /// `weight` is the sum of the weights of the tree's codes, and `worst` the cost of its dearest
    /// play, both in the game's integer units. The bound is in whole units of cost.
    pub fn error_bound(&self, weight: u64, worst: u64) -> Option<f64> {
        let rounding = self.rounding()?;
        let worst = worst as f64 / 10f64.powi(self.cost_decimals as i32);
        let dearest = rounding.dearest_play.max(worst);
        let (lost, gained) = (rounding.weight_lost, rounding.weight_gained);
        // Let W be `weight` and A the tree's average, so that the true weights sum to between
        // W − gained and W + lost. Each unit of weight that is put right moves the tree's average
        // by at most `worst` over that sum, and the true optimum is no higher than where it ends.
        // Any other tree has a total of at least A·W here, and so a true one of at least
        // A·W − gained·dearest: its true average is at least A − (lost·A + gained·dearest) / W.
        let by_weights = (lost * worst + gained * dearest) / (weight as f64 - gained).max(0.0);
        // No average lies outside the costs of the plays. `min` also drops a 0 / 0.
        let bound = by_weights.min(dearest) + rounding.cost_error;
        // The average is reported as a float, and this bound is computed in floats.
        Some(bound + 8.0 * f64::EPSILON * (bound + worst))
    }
}
