//! The rank of an experiment on a sample. It is an estimate anyway, so floats are good enough.
//!
//! Weights, goals and costs count as in the exact rankings: the rank is what an experiment gains
//! over doing nothing, per unit of cost, and an outcome that settles the goal leaves nothing.

use std::cmp::Ordering;

use deduce_game::Until;

use super::scoring::Part;
use crate::problem::strategy::Strategy;

/// How good an experiment looks, by criteria of falling importance; more is better in each.
#[derive(Clone, Copy, Debug)]
pub(super) struct Estimate {
    /// Whether it may be advised at all.
    pub is_of_use: bool,
    /// How near it comes to losing the play, or to leading it in a circle; here less is better.
    pub danger: f64,
    /// Whether it has two possible outcomes.
    pub teaches: bool,
    pub gain: f64,
    pub cost: f64,
    pub can_end: bool,
    /// Coarse rankings tie nearly everywhere, and a climb needs a slope.
    pub entropy: f64,
}

/// What a part leaves to learn, by a ranking.
fn left(ranking: Strategy, part: &Part) -> f64 {
    let weight = part.weight as f64;
    // A settled part counts as if its codes were told apart.
    let each = if part.is_settled { weight / part.count as f64 } else { weight };
    match ranking {
        Strategy::ExpModels => weight * each,
        Strategy::EntModels if part.weight > 0 => weight * each.log2(),
        _ if part.is_settled => 0.0,
        Strategy::Parts => part.count as f64 - 1.0,
        Strategy::MinFixed => part.open as f64,
        Strategy::ExpFixed => weight * part.open as f64,
        _ => weight,
    }
}

impl Estimate {
    /// `whole` is the one part of an experiment that teaches nothing.
    pub fn new(ranking: Strategy, until: Until, whole: &Part, parts: &[Part], cost: i64) -> Self {
        let gain = |ranking| {
            // Summing in one order makes equal partitions tie exactly.
            let mut shares: Vec<_> = parts.iter().map(|part| left(ranking, part)).collect();
            shares.sort_unstable_by(f64::total_cmp);
            let is_worst_case = matches!(ranking, Strategy::MaxModels | Strategy::MinFixed);
            let counted = shares.iter().rev().take(if is_worst_case { 1 } else { parts.len() });
            (left(ranking, whole) - counted.sum::<f64>()).max(0.0)
        };
        Self {
            is_of_use: true,
            danger: 0.0,
            teaches: parts.len() > 1,
            gain: gain(ranking),
            cost: cost as f64,
            can_end: until == Until::Played && parts.iter().any(|part| part.is_final),
            entropy: gain(Strategy::EntModels),
        }
    }

    /// The same, with a gain that is known exactly.
    pub fn with_gain(self, gain: usize) -> Self {
        Self { gain: gain as f64, ..self }
    }

    /// The better one is less.
    pub fn order(&self, other: &Self) -> Ordering {
        let key = |of: &Self| {
            let per_cost = of.gain / of.cost.max(1e-30);
            (of.is_of_use, -of.danger, of.teaches, per_cost, -of.cost, of.can_end, of.entropy)
        };
        key(other).partial_cmp(&key(self)).unwrap_or(Ordering::Equal)
    }
}
