//! What a tree costs. Every sum is exact or refused, but for an expected total, which says how far
//! it can be off.

use std::collections::BTreeMap;

use deduce_game::{FRACTION_BITS, Game};

use crate::tree::{Node, Tree};

/// What a tree costs. Weights and costs are in the game's integer units; without them, each is 1.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Totals {
    /// How many codes there are.
    pub codes: u64,
    /// The sum of their weights.
    pub weight: u64,
    /// The sum over all codes of weight × cost of the play. With hidden choices that is the expected
    /// cost, to the nearest unit, and the unit has [more decimals](Game::chance_decimals).
    pub total: u64,
    /// The greatest cost of a play.
    pub worst: u64,
    /// For each number of experiments played, how many codes take that many at most.
    pub histogram: BTreeMap<usize, u64>,
    /// By how many units `total` can lie from the expected cost. It is 0 unless the unit is so coarse
    /// that rounding shows in the first twelve digits, as where one experiment is very dear. Files do
    /// not hold it; a replay works it out.
    pub total_error: u64,
}

/// An expected total of so many units has twelve digits that rounding does not touch.
const PRECISE: u128 = 1_000_000_000_000;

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
    /// The game moves, and its plays do not lead through the tree's branches.
    #[error("the tree does not fit the plays of the game")]
    Misfit,
}

impl Tree {
    /// Adds up the plays as the leaves record them, without replaying them.
    ///
    /// # Panics
    ///
    /// Where [`checked_totals`](Self::checked_totals) fails. It does not for a tree that was solved,
    /// verified or made from a function for this game, nor for one that was read for a static game.
    pub fn totals(&self, game: &Game) -> Totals {
        self.checked_totals(game).expect("the tree was not made for this game")
    }

    /// Like [`totals`](Self::totals), for any tree.
    pub fn checked_totals(&self, game: &Game) -> Result<Totals, TotalsError> {
        if game.has_hidden_moves() || game.types().iter().any(|t| t.motion().has_varying_cost()) {
            return self.totals_of_plays(game);
        }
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

    /// Where the leaves do not say how likely or how dear they are, each position is followed.
    fn totals_of_plays(&self, game: &Game) -> Result<Totals, TotalsError> {
        let start = game.start_position().map_err(|_| TotalsError::Misfit)?;
        let units = |weight: u128| {
            let units = (weight >> FRACTION_BITS) + (weight >> (FRACTION_BITS - 1) & 1);
            u64::try_from(units).map_err(|_| TotalsError::Overflow)
        };
        let weight = units(start.weights().iter().sum())? / 10u64.pow(game.chance_decimals());
        let mut totals =
            Totals { codes: start.secrets().len() as u64, weight, ..Totals::default() };
        // For each node, its number of secrets, and which secret of its parent becomes which of them.
        let (mut links, mut total) = (vec![(0, Vec::new()); self.nodes.len()], 0u128);
        let start_weight: u128 = start.weights().iter().sum();
        let mut end_weight = 0u128;
        let mut open = vec![(0, start, 0u64)];
        while let Some((index, position, cost)) = open.pop() {
            (links[index].0, totals.worst) = (position.secrets().len(), totals.worst.max(cost));
            let Node::Play(experiment, children) = &self.nodes[index] else {
                end_weight += position.weights().iter().sum::<u128>();
                continue;
            };
            let branches = game.trials(&position).branches(experiment).ok();
            let outcomes = children.iter().map(|child| &child.0);
            let branches =
                branches.filter(|all| all.iter().map(|branch| &branch.outcome).eq(outcomes));
            for (branch, (_, child)) in
                branches.ok_or(TotalsError::Misfit)?.into_iter().zip(children)
            {
                let paid =
                    branch.position.weights().iter().sum::<u128>().checked_mul(branch.cost.into());
                total =
                    paid.and_then(|paid| total.checked_add(paid)).ok_or(TotalsError::Overflow)?;
                links[child.0].1 = branch.links;
                open.push((
                    child.0,
                    branch.position,
                    cost.checked_add(branch.cost).ok_or(TotalsError::Overflow)?,
                ));
            }
        }
        let mut longest: Vec<_> = links.iter().map(|node| vec![0; node.0]).collect();
        for (index, node) in self.nodes.iter().enumerate().rev() {
            let Node::Play(_, children) = node else { continue };
            for (_, child) in children {
                let below = std::mem::take(&mut longest[child.0]);
                for &(from, to) in &links[child.0].1 {
                    let known = &mut longest[index][from as usize];
                    *known = (below[to as usize] + 1).max(*known);
                }
            }
        }
        longest[0].iter().for_each(|&depth| *totals.histogram.entry(depth).or_default() += 1);
        let doubt = start_weight.abs_diff(end_weight).saturating_mul(totals.worst.into());
        totals.set_expected(total, doubt).map(|()| totals)
    }
}

impl Totals {
    /// Sets the total from an expected cost that can be off by `doubt`. Both have [`FRACTION_BITS`]
    /// binary digits after the point.
    #[doc(hidden)]
    pub fn set_expected(&mut self, expected: u128, doubt: u128) -> Result<(), TotalsError> {
        const UNIT: u128 = 1 << FRACTION_BITS;
        let total = expected.checked_add(UNIT / 2).ok_or(TotalsError::Overflow)? / UNIT;
        let error = expected.abs_diff(total * UNIT).saturating_add(doubt);
        self.total = total as u64;
        self.total_error = if error > expected / PRECISE { error.div_ceil(UNIT) as u64 } else { 0 };
        Ok(())
    }

    /// By how many units two ways to work out this expected total may differ unnoticed.
    #[doc(hidden)]
    pub fn unnoticed(&self) -> u64 {
        self.total / PRECISE as u64
    }

    /// Counts the play of one code, unless a sum overflows.
    fn add(&mut self, weight: u64, depth: usize, cost: u64) -> Option<()> {
        self.codes += 1;
        self.weight = self.weight.checked_add(weight)?;
        self.total = self.total.checked_add(weight.checked_mul(cost)?)?;
        self.worst = self.worst.max(cost);
        *self.histogram.entry(depth).or_default() += 1;
        Some(())
    }

    /// How far the [average](Self::average) can be off, if the game's weights, costs or chances
    /// were rounded, or [the total](Self::total_error) was; see [`Game::error_bound`].
    pub fn error_bound(&self, game: &Game) -> Option<f64> {
        // In each move, rounded chances send so much probability another way, and no way costs more
        // than a whole play of the dearest moves.
        let depth = self.histogram.keys().next_back().map_or(0.0, |&depth| depth as f64);
        let dearest = game.greatest_cost() as f64 / 10f64.powi(game.cost_decimals() as i32);
        let by_total =
            Self { total: self.total_error, weight: self.weight.max(1), ..Self::default() };
        match game.chance_error() * depth * depth * dearest + by_total.average(game) {
            0.0 => game.error_bound(self.weight, self.worst),
            error => Some(error + game.error_bound(self.weight, self.worst).unwrap_or(0.0)),
        }
    }

    /// The expected cost of a play, in whole units, for display.
    pub fn average(&self, game: &Game) -> f64 {
        self.total as f64
            / self.weight as f64
            / 10f64.powi((game.cost_decimals() + game.chance_decimals()) as i32)
    }
}
