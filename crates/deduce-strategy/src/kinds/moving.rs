//! Positions of a game in which moves change more than the set of codes. Each experiment is scored by
//! playing it.

use std::cmp::Reverse;

use deduce_experiments::{Parts, Position, SpaceError, Stop, Table};

use super::kind::{ANY_DEPTH, Aim, Kind, KindName, Score, Scoring, StandIn, Task};
use super::offer::Offer;
use super::sizes::Sizes;
use super::views::Views;
use crate::bounds::confusion::Confusion;
use crate::bounds::counting::least_depth;
use crate::bounds::resources::Resources;
use crate::bounds::volume::Volumes;
use crate::problem::shape::TreeShape;
use crate::problem::strategy::Objective;
use crate::problem::sums::{INFINITE, plus, times};
use crate::problem::{Ending, Problem};

/// A guess has so many low bits that only break ties.
const TIE_BITS: u32 = 12;

pub(super) struct Moving<'a, 'g> {
    views: Views<'a, 'g>,
    volumes: Option<Volumes>,
    resources: Option<Resources>,
    /// Only if each secret weighs 1 and needs a leaf of its own.
    sizes: Option<Sizes>,
}

impl<'g> Kind<'g> for Moving<'_, 'g> {
    fn name(&self) -> KindName {
        KindName::Moving
    }

    fn simplest_for(&self, _: Position) -> &dyn Kind<'g> {
        self
    }

    /// The best of the bounds by counting, by the state's resources and by volume.
    fn bound(
        &self,
        task: Task,
        objective: Objective,
        shape: &TreeShape,
        leaves: &mut Vec<u64>,
    ) -> u64 {
        let problem = task.problem;
        let mut depth = 1;
        if let Some(volumes) = &self.volumes {
            volumes.count(task.set, problem.answers(), leaves);
            depth = depth.max(volumes.least_depth(leaves));
            if depth > task.depth || objective == Objective::Worst && self.resources.is_none() {
                return if depth > task.depth { INFINITE } else { shape.price(depth) };
            }
        }
        if self.sizes.is_none() {
            problem.leaves(task.position(), problem.answers(), leaves);
        }
        let count = if self.sizes.is_some() { task.set.len() } else { leaves.len() };
        let prices = self
            .resources
            .as_ref()
            .and_then(|all| all.prices(problem.space.state_of(task.position())));
        let dearest = prices.map_or(0, |prices| prices.each[count]);
        if depth > task.depth
            || dearest >= INFINITE
            || task.overflows(count, shape)
            || task.depth != ANY_DEPTH && dearest > times(problem.greatest_cost, task.depth as u64)
        {
            return INFINITE;
        }
        match objective {
            Objective::Worst => least_depth(problem.ending, shape.fan_out, count)
                .map_or(INFINITE, |least| shape.price(least.max(depth)).max(dearest)),
            Objective::Total if let Some(sizes) = &self.sizes => {
                // Each code takes one more experiment at least.
                let depths = sizes.totals(shape.fan_out)[count].max(count as u64);
                times(depths, problem.least_cost).max(prices.map_or(0, |prices| prices.sums[count]))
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

    fn score(&self, table: &Table, task: Task, wanted: Scoring) -> (Vec<Score>, TreeShape) {
        let problem = task.problem;
        // What holds for every subset need not hold in another state, or for other secrets. Nor does a
        // table know the finals that vary with the state or the parameters.
        if problem.course.roams() || problem.minds_finals() || problem.consistent {
            let shape = task.shape();
            return (self.by_positions(table, task, wanted.objective, &shape), shape);
        }
        let offer = Offer::new(table, task, wanted.is_whole);
        let scores = self.by_positions(table, task, wanted.objective, &offer.shape);
        offer.strike(scores)
    }

    fn stand_in<'t>(&'t self, task: Task<'t, 'g>, objective: Objective) -> Option<StandIn<'t, 'g>> {
        self.views.stand_in(task, objective)
    }

    fn guide(&self, task: Task, wanted: Objective) -> Objective {
        if confusion(task, &mut Vec::new()).is_some() { wanted } else { Objective::Total }
    }

    /// Volumes are cheaper than totals, and lead the way even where no experiment fits yet.
    fn aim(&self, task: Task) -> Aim {
        match self.even_division(task) {
            Some((_, ideal)) => Aim {
                objective: Objective::Worst,
                merit: |it| if it.bound.min(it.guess) < INFINITE { it.guess } else { u64::MAX },
                ideal,
            },
            None => Aim {
                objective: Objective::Total,
                merit: |it| if it.bound < INFINITE { it.guess } else { u64::MAX },
                ideal: 0,
            },
        }
    }
}

/// Confusion is a guide only where moves do nothing but rule codes out.
fn confusion(task: Task, leaves: &mut Vec<u64>) -> Option<Confusion> {
    let problem = task.problem;
    let rules_out = !problem.course.roams() && problem.space.is_listed();
    problem.confusion(task.position(), problem.answers().filter(|_| rules_out), leaves)
}

impl<'a, 'g> Moving<'a, 'g> {
    pub fn new(problem: &Problem, views: Views<'a, 'g>, stop: &Stop) -> Result<Self, SpaceError> {
        let space = problem.space;
        let game = space.game();
        let counts_leaves = problem.counts_leaves();
        let lone = if game.has_choices() && counts_leaves { space.lone_moves(stop)? } else { None };
        // The start stands for every state that only forbids, and allows no less.
        let has_resources = counts_leaves
            && (problem.course.roams() && !game.state().slots().is_empty()
                || game.types().iter().any(|of_type| of_type.motion().has_varying_cost()));
        let is_uniform = counts_leaves
            && problem.answers().is_none()
            && problem.ending != Ending::Played
            && space.weights().is_none()
            && !game.has_hidden_moves();
        Ok(Self {
            views,
            volumes: lone.and_then(|lone| Volumes::new(lone, space.fan_out())),
            resources: has_resources.then(|| Resources::new(game, space.codes().len())).flatten(),
            sizes: is_uniform.then(|| Sizes::new(problem)),
        })
    }

    /// For how many moves the volumes of a task's parts are compared, and the guess of an experiment
    /// that divides its volume evenly. Only where volumes decide the order.
    fn even_division(&self, task: Task) -> Option<(usize, u64)> {
        let volumes = self.volumes.as_ref().filter(|_| task.position().weights().is_empty())?;
        let mut counts = Vec::new();
        volumes.count(task.set, task.problem.answers(), &mut counts);
        let least = volumes.least_depth(&counts).max(1);
        // A tree that cannot meet the bound is best balanced for the moves that it has.
        let depth = if (least + 1..=least + 2).contains(&task.depth) { task.depth } else { least };
        let share = volumes.volume(&counts, depth).div_ceil(task.problem.space.fan_out() as u64);
        Some((depth - 1, ((share + 1) << TIE_BITS) - 1))
    }

    /// Scores every experiment by its parts. One that is of no use has no guess either.
    fn by_positions(
        &self,
        table: &Table,
        task: Task,
        objective: Objective,
        shape: &TreeShape,
    ) -> Vec<Score> {
        let (problem, mut parts, mut leaves) = (task.problem, Parts::default(), Vec::new());
        let balance = self.volumes.as_ref().zip(self.even_division(task));
        let is_small = times(problem.weight(task.position()), problem.greatest_cost) < 1 << 32;
        let whole = confusion(task, &mut leaves);
        let score = |column: usize| {
            problem.space.split(task.scope, task.position(), (table, column), &mut parts);
            if task.depth == 0 || !task.may_play(&parts) {
                return Score::USELESS;
            }
            let (mut total, mut worst, mut volume, mut sizes) =
                (problem.paid(task.position(), table.cost(column), &parts), 0, 0, 0);
            for part in parts.iter() {
                let (child, cost) = (
                    task.child_of_same_kind(part.position()),
                    part.arrival.map_or(0, |a| a.cost()),
                );
                if problem.is_over(part) {
                    worst = worst.max(cost);
                    continue;
                }
                sizes += (part.codes.len() * part.codes.len()) as u64;
                if objective == Objective::Total || balance.is_none() {
                    total = plus(total, self.bound(child, Objective::Total, shape, &mut leaves));
                }
                if objective == Objective::Worst {
                    worst = worst.max(plus(cost, self.bound(child, objective, shape, &mut leaves)));
                }
                if let Some((volumes, (depth, _))) = balance {
                    volumes.count(part.codes, problem.answers(), &mut leaves);
                    volume = volume.max(volumes.volume(&leaves, depth));
                }
            }
            let tie = (sizes << (TIE_BITS - 2)) / (task.set.len() * task.set.len()) as u64;
            let tied = |first: u64| plus(times(first, 1 << TIE_BITS), tie.min((1 << TIE_BITS) - 1));
            let bound = if objective == Objective::Total { total } else { worst };
            let guess = match balance {
                _ if let Some(whole) = whole => {
                    let left = problem.confusion_left(&parts, problem.answers(), &mut leaves);
                    let cost = (table.cost(column), problem.has_unequal_costs());
                    left.guess(whole, objective, cost, bound)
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
