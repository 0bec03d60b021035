//! The way back from a simpler game: its trees, bounds and plays, in the terms of the posed one.

use std::sync::Arc;

use deduce_game::simplify::{Scale, Simplified};
use deduce_game::{Game, Until};
use deduce_tree::{Node, Tree};
use num::{BigInt, ToPrimitive};

use crate::long_runs::jobs::merge::Merged;
use crate::problem::error::SolveError;
use crate::problem::options::{Keeper, Options, Progress, Reporter};
use crate::problem::solution::Solution;
use crate::problem::strategy::Objective;
use crate::problem::sums::{INFINITE, past_limit, totals_of};
use crate::search::driver::fault;
use crate::search::solvable::LostPlay;

pub(super) struct WayBack<'a> {
    posed: &'a Game,
    simplified: &'a Arc<Simplified>,
    until: Until,
    values: Values,
}

/// Turns the value of a tree for the simpler game into its value for the posed one.
#[derive(Clone, Copy)]
struct Values {
    objective: Objective,
    scale: Scale,
    /// The weight of all codes of the simpler game, in the unit of its totals.
    weight: u64,
    /// The decimals that chances add to a total: in the simpler game, and in the posed one.
    decimals: [u32; 2],
}

impl Values {
    /// It rounds down, so a lower bound stays one.
    fn posed(self, value: u64) -> u64 {
        let Scale { cost, last_cost, weight: [times, over] } = self.scale;
        let paid = BigInt::from(value) * cost;
        let posed = match self.objective {
            Objective::Worst => paid + last_cost,
            Objective::Total => {
                let [simpler, posed] = self.decimals.map(|digits| BigInt::from(10).pow(digits));
                (paid + BigInt::from(last_cost) * self.weight) * times * posed / (simpler * over)
            }
        };
        posed.clamp(0.into(), INFINITE.into()).to_u64().unwrap_or(INFINITE)
    }
}

impl<'a> WayBack<'a> {
    /// `weight` is that of all codes of the simpler game, and `options` are those of the posed question.
    pub fn new(
        posed: &'a Game,
        simplified: &'a Arc<Simplified>,
        weight: u64,
        options: &Options,
    ) -> Self {
        let objective = options.strategy.objective();
        let decimals = |game: &Game| match objective {
            Objective::Total => game.chance_decimals(),
            Objective::Worst => 0,
        };
        let values = Values {
            objective,
            scale: simplified.scale,
            weight,
            decimals: [&simplified.game, posed].map(decimals),
        };
        Self { posed, simplified, until: options.until_for(posed), values }
    }

    /// The options of the simpler question. What they report is about the posed one.
    pub fn options(&self, posed: &Options) -> Options {
        let values = self.values;
        let progress = posed.progress.clone().map(|report| -> Reporter {
            Arc::new(move |Progress { lower, upper, done }| {
                report(Progress { lower: values.posed(lower), upper: values.posed(upper), done })
            })
        });
        let keeper = posed.keeper.clone().map(|keep| -> Keeper {
            let simplified = Arc::clone(self.simplified);
            Arc::new(move |tree| keep(&renamed(tree, &simplified)))
        });
        let max_depth = posed.max_depth.into_iter().chain(self.simplified.max_depth).min();
        Options { until: Some(self.until), max_depth, progress, keeper, ..posed.clone() }
    }
}

/// The same tree, with the codes of the posed game in its leaves.
fn renamed(tree: &Tree, simplified: &Simplified) -> Tree {
    let node = |node: &Node| match node {
        Node::Leaf(codes) => Node::Leaf(simplified.origins_of(codes)),
        play => play.clone(),
    };
    Tree::new(tree.until(), tree.nodes().iter().map(node).collect()).expect("the shape stays")
}

/// An answer that can be brought back from a simpler game. By default it says nothing of codes or costs.
pub(super) trait Restored: Sized {
    fn restored(self, _: &WayBack) -> Result<Self, SolveError> {
        Ok(self)
    }
}

impl Restored for bool {}
impl Restored for usize {}

impl<T: Restored> Restored for Option<T> {
    fn restored(self, way_back: &WayBack) -> Result<Self, SolveError> {
        self.map(|found| found.restored(way_back)).transpose()
    }
}

impl Restored for Solution {
    /// The tree is added up anew, by the posed game's own rules.
    fn restored(mut self, way_back: &WayBack) -> Result<Self, SolveError> {
        let WayBack { posed, simplified, values, .. } = *way_back;
        let expected = values.posed(values.objective.of(&self.totals));
        self.tree = renamed(&self.tree, simplified);
        self.totals = totals_of(&self.tree, posed)?;
        let value = values.objective.of(&self.totals);
        if self.totals.total.max(value) >= INFINITE {
            return Err(past_limit().into());
        }
        // Where chances divide weights, each of the two totals is rounded to its last digit.
        let rounding = match values.objective == Objective::Total && posed.has_choices() {
            true => values.posed(1).saturating_sub(values.posed(0)) + 2,
            false => 0,
        };
        if value.abs_diff(expected) > rounding {
            return Err(fault().into());
        }
        self.lower_bound = self.lower_bound.map(|lower| values.posed(lower).min(value));
        self.gap = self.gap.and(self.lower_bound).map(|lower| value - lower);
        self.stats.simplifications.splice(..0, simplified.rules.iter().copied());
        Ok(self)
    }
}

impl Restored for Merged {
    fn restored(self, way_back: &WayBack) -> Result<Self, SolveError> {
        Ok(Self { solution: self.solution.restored(way_back)?, ..self })
    }
}

impl Restored for LostPlay {
    fn restored(self, way_back: &WayBack) -> Result<Self, SolveError> {
        Ok(Self { secrets: way_back.simplified.origins_of(&self.secrets), ..self })
    }
}
