//! What a tree costs. Every sum is exact, or is refused.

use std::collections::BTreeMap;

use deduce_game::Game;

use crate::tree::{Node, Tree};

/// What a tree costs. Weights and costs are in the game's integer units; without them, each is 1.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Totals {
    /// How many codes there are.
    pub codes: u64,
    /// The sum of their weights.
    pub weight: u64,
    /// The sum over all codes of weight × cost of the play.
    pub total: u64,
    /// The greatest cost of a play.
    pub worst: u64,
    /// For each number of experiments played, how many codes take that many.
    pub histogram: BTreeMap<usize, u64>,
}

/// Why a tree has no [`Totals`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum TotalsError {
    /// The weight, the total or the cost of a play does not fit in 64 bits.
    #[error(
        "weights or costs, as integers, add up to 2^64 or more, which is the limit; round them"
    )]
    Overflow,
    /// The game gives a code a negative weight, or an experiment a negative cost.
    #[error("a weight or a cost is negative")]
    Negative,
}

impl Tree {
    /// Adds up the plays as the leaves record them, without replaying them.
    ///
    /// # Panics
    ///
    /// Where [`checked_totals`](Self::checked_totals) fails. It does not for a tree that was solved,
    /// read or made from a function for this game.
    pub fn totals(&self, game: &Game) -> Totals {
        self.checked_totals(game).expect("the tree was not made for this game")
    }

    /// Like [`totals`](Self::totals), for any tree.
    pub fn checked_totals(&self, game: &Game) -> Result<Totals, TotalsError> {
        let amount = |amount: i64| u64::try_from(amount).map_err(|_| TotalsError::Negative);
        let mut totals = Totals::default();
        let mut reached = vec![(0, 0u64); self.nodes.len()];
        for (index, node) in self.nodes.iter().enumerate() {
            let (depth, cost) = reached[index];
            match node {
                Node::Play(experiment, branches) => {
                    let cost = cost.checked_add(amount(game.cost(experiment))?);
                    let next = (depth + 1, cost.ok_or(TotalsError::Overflow)?);
                    branches.iter().for_each(|(_, child)| reached[child.0] = next);
                }
                Node::Leaf(codes) => {
                    for code in codes {
                        let weight = amount(game.weight(code))?;
                        totals.add(weight, depth, cost).ok_or(TotalsError::Overflow)?;
                    }
                }
            }
        }
        Ok(totals)
    }
}

impl Totals {
    /// Counts the play of one code, unless a sum overflows.
    fn add(&mut self, weight: u64, depth: usize, cost: u64) -> Option<()> {
        self.codes += 1;
        self.weight = self.weight.checked_add(weight)?;
        self.total = self.total.checked_add(weight.checked_mul(cost)?)?;
        self.worst = self.worst.max(cost);
        *self.histogram.entry(depth).or_default() += 1;
        Some(())
    }

    /// How far the [average](Self::average) can be off, if the game's numbers were rounded; see
    /// [`Game::error_bound`].
    pub fn error_bound(&self, game: &Game) -> Option<f64> {
        game.error_bound(self.weight, self.worst)
    }

    /// The expected cost of a play, in whole units, for display.
    pub fn average(&self, game: &Game) -> f64 {
        self.total as f64 / self.weight as f64 / 10f64.powi(game.cost_decimals() as i32)
    }
}
