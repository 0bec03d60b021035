//! Ranking trees, node by node against the paper's formulas in floating point.

use std::cmp::Ordering;

use deduce_game::Experiment;
use deduce_strategy::{
    Node, NodeId, Ranking, SolveError, Solver, SpaceError, Strategy, Tree, Update, solve,
};
use proptest::prelude::{prop_assert, prop_assert_eq};

use crate::games::{Dice, larger_game, random_game};
use crate::naive::{Naive, Set, members};
use crate::optimal::random_options;
use crate::{for_seeds, variants};

/// Whether each inner node passes `check`, each branch is right, and each play ends just in time.
fn walks(
    naive: &Naive,
    tree: &Tree,
    id: NodeId,
    part: (Set, bool),
    depth: usize,
    check: &dyn Fn(Set, usize) -> bool,
) -> bool {
    let codes = || members(part.0).map(|at| &naive.codes[at]);
    match tree.node(id) {
        Node::Play(experiment, branches) => {
            let number = naive.experiments.binary_search(experiment).unwrap();
            let parts = naive.parts(number, part.0);
            let allowed = match &naive.options.first {
                Some(first) if depth == 0 => first == experiment,
                _ => naive.moves(part.0).contains(&number) && check(part.0, number),
            };
            let follows = |(&part, (outcome, child)): (&(Set, bool), &(_, NodeId))| {
                naive
                    .game
                    .outcome(experiment, &naive.codes[part.0.trailing_zeros() as usize])
                    .as_ref()
                    == Ok(outcome)
                    && walks(naive, tree, *child, part, depth + 1, check)
            };
            allowed
                && !naive.is_over(part)
                && parts.len() == branches.len()
                && parts.iter().zip(branches).all(follows)
        }
        Node::Leaf(leaf) => {
            naive.is_over(part)
                && codes().eq(leaf)
                && naive.options.max_depth.is_none_or(|most| depth <= most)
        }
    }
}

pub fn is_legal(naive: &Naive, tree: &Tree) -> bool {
    walks(naive, tree, tree.root(), (naive.all(), false), 0, &|_, _| true)
}

/// The paper's rank, times the weight of all parts. A part that settles the goal counts as its codes.
fn rank(naive: &Naive, strategy: Strategy, parts: &[(Set, bool)]) -> f64 {
    let divided = |&(set, _): &(Set, bool)| {
        if naive.is_known(set) { members(set).map(|at| 1 << at).collect() } else { vec![set] }
    };
    let parts: Vec<Set> = parts.iter().flat_map(divided).collect();
    let weight = |&set: &Set| naive.weight(set) as f64;
    let fixed = |&set: &Set| {
        let is_fixed = |var: &_| {
            members(set).all(|at| naive.codes[at].vars().contains(var))
                || members(set).all(|at| !naive.codes[at].vars().contains(var))
        };
        naive.game.secret().vars().filter(is_fixed).count() as f64
    };
    match strategy {
        Strategy::MaxModels => {
            parts.iter().filter(|set| set.count_ones() > 1).map(weight).fold(0.0, f64::max)
        }
        Strategy::ExpModels => parts.iter().map(|set| weight(set).powi(2)).sum(),
        Strategy::EntModels => {
            parts.iter().map(|set| weight(set) * weight(set).max(1.0).ln()).sum()
        }
        Strategy::Parts => -(parts.len() as f64),
        Strategy::MinFixed => -parts.iter().map(fixed).fold(f64::MAX, f64::min),
        _ => -parts.iter().map(|set| weight(set) * fixed(set)).sum::<f64>(),
    }
}

fn choice(naive: &Naive, strategy: Strategy, set: Set) -> Option<usize> {
    let gain = |e: usize| {
        rank(naive, strategy, &[(set, false)]) - rank(naive, strategy, &naive.parts(e, set))
    };
    let finishes = |e: usize| naive.played() && naive.parts(e, set).iter().any(|part| part.1);
    naive.moves(set).into_iter().min_by(|&a, &b| {
        let (cost_a, cost_b) = (naive.costs[a], naive.costs[b]);
        let lead = if cost_a == cost_b {
            gain(b) - gain(a)
        } else {
            gain(b) * cost_a as f64 - gain(a) * cost_b as f64
        };
        let order = if lead.abs() < 1e-7 { Ordering::Equal } else { lead.total_cmp(&0.0) };
        order.then(cost_a.cmp(&cost_b)).then(finishes(b).cmp(&finishes(a)))
    })
}

#[test]
fn every_node_plays_the_least_experiment_of_least_rank() {
    for_seeds(200, |seed| {
        let mut dice = Dice::new(seed);
        let (extras, restricted) = (dice.one_in(2), dice.one_in(3));
        let game =
            if dice.one_in(16) { larger_game(&mut dice) } else { random_game(&mut dice, extras) };
        let mut options = random_options(&mut dice, &game, restricted);
        (options.strategy, options.max_depth) = (dice.pick(&Strategy::ALL[2..]), None);
        let mut naive = Naive::new(&game, &options);
        let trees: Vec<_> = variants(&options)
            .iter()
            .map(|variant| match solve(&game, variant) {
                Err(SolveError::NoTree(_) | SolveError::Game(SpaceError::Unsolvable(_))) => None,
                Err(SolveError::Game(SpaceError::Invalid(_))) if naive.weight(naive.all()) == 0 => {
                    None
                }
                found => Some(found.unwrap().tree),
            })
            .collect();
        prop_assert_eq!(trees.iter().position(|tree| *tree != trees[0]), None, "{:?}", options);
        let Some(tree) = &trees[0] else {
            prop_assert!(
                options.consistent
                    || naive.optimum(true).is_none()
                    || naive.weight(naive.all()) == 0
            );
            return Ok(());
        };
        let check = |set, number| choice(&naive, options.strategy, set) == Some(number);
        prop_assert!(
            walks(&naive, tree, tree.root(), (naive.all(), false), 0, &check),
            "{:?}",
            options
        );
        Ok(())
    });
}

/// The fewest parts, and the greatest experiment.
struct Contrary;

impl Ranking for Contrary {
    type Rank = usize;

    fn rank(&self, _: &Experiment, updates: &[Update]) -> usize {
        updates.len()
    }

    fn order(&self, a: &Experiment, b: &Experiment) -> Ordering {
        b.cmp(a)
    }
}

#[test]
fn a_ranking_and_an_order_of_ones_own_are_followed() {
    for_seeds(30, |seed| {
        let mut dice = Dice::new(seed);
        let game = random_game(&mut dice, false);
        let options = random_options(&mut dice, &game, false);
        let mut naive = Naive::new(&game, &options);
        let solvable = naive.optimum(true).is_some();
        let check = |set, number| {
            naive.moves(set).into_iter().rev().min_by_key(|&e| naive.parts(e, set).len())
                == Some(number)
        };
        for variant in variants(&options) {
            let tree = Solver::new(&game, &variant)
                .and_then(|solver| solver.solve_by(&Contrary))
                .map(|found| found.tree);
            prop_assert_eq!(
                tree.is_ok_and(|tree| walks(
                    &naive,
                    &tree,
                    tree.root(),
                    (naive.all(), false),
                    0,
                    &check
                )),
                solvable
            );
        }
        Ok(())
    });
}
