//! Optimal values, with every reduction on and off.

use std::cell::Cell;

use deduce_game::{Game, Until};
use deduce_strategy::{Options, SolveError, SpaceError, Strategy, solve};
use proptest::prelude::{prop_assert, prop_assert_eq};
use proptest::test_runner::TestCaseResult;

use crate::games::{Dice, larger_game, random_game};
use crate::naive::Naive;
use crate::{for_seeds, variants};

pub fn random_options(dice: &mut Dice, game: &Game, restricted: bool) -> Options {
    let mut options = Options::default();
    let finals = game.has_final_outcomes();
    options.until = Some(if finals && !dice.one_in(3) { Until::Played } else { Until::Known });
    options.learn_all = dice.one_in(2);
    if restricted {
        let experiments = Naive::new(game, &options).experiments;
        options.consistent = finals && dice.one_in(2);
        options.max_depth = dice.one_in(2).then(|| dice.pick(&[0, 2, 3, 3, 4, 4, 5, 6]));
        options.first =
            (dice.one_in(2) && !experiments.is_empty()).then(|| dice.pick(&experiments));
    }
    options
}

fn agrees(seed: u64, extras: bool, restricted: bool) -> TestCaseResult {
    let mut dice = Dice::new(seed);
    let game = random_game(&mut dice, extras);
    is_optimal(&game, random_options(&mut dice, &game, restricted), variants)
}

pub fn is_optimal(
    game: &Game,
    mut options: Options,
    variants: fn(&Options) -> Vec<Options>,
) -> TestCaseResult {
    let mut naive = Naive::new(game, &options);
    if naive.weight(naive.all()) == 0 {
        prop_assert!(matches!(
            solve(game, &options),
            Err(SolveError::Game(SpaceError::Invalid(_)))
        ));
        return Ok(());
    }
    for strategy in [Strategy::OptimalAverage, Strategy::OptimalWorst] {
        options.strategy = strategy;
        let worst = strategy == Strategy::OptimalWorst;
        let (expected, mut trees) = (naive.optimum(worst), Vec::new());
        for (number, variant) in variants(&options).iter().enumerate() {
            let found = match solve(game, variant) {
                Err(SolveError::NoTree(_) | SolveError::Game(SpaceError::Unsolvable(_))) => None,
                other => Some(other.unwrap()),
            };
            let value = found
                .as_ref()
                .map(|found| if worst { found.totals.worst } else { found.totals.total });
            prop_assert_eq!(value, expected, "variant {} of {:?}", number, options);
            let Some(found) = found else { continue };
            prop_assert!(found.proved && found.lower_bound == expected);
            prop_assert!(crate::rankings::is_legal(&naive, &found.tree), "variant {}", number);
            trees.push(found.tree);
        }
        // Threads and vector widths leave the tree as it is.
        for same in trees.chunks(7) {
            prop_assert!(same[0] == same[1] && same[0] == same[2]);
        }
    }
    Ok(())
}

#[test]
fn plain_games() {
    for_seeds(100, |seed| agrees(seed, false, false));
}

#[test]
fn first_max_depth_and_consistent() {
    for_seeds(100, |seed| agrees(seed, false, true));
}

#[test]
fn weights_costs_and_goals() {
    for_seeds(100, |seed| agrees(seed, true, false));
}

#[test]
fn everything_together() {
    for_seeds(100, |seed| agrees(seed, true, true));
}

/// Very short limits make the search take its turns at improving either bound.
#[test]
fn a_stopped_search_has_a_legal_tree_and_a_true_bound() {
    let solved = Cell::new(0);
    for_seeds(12, |seed| {
        let mut dice = Dice::new(seed);
        let (game, restricted) = (larger_game(&mut dice), dice.one_in(2));
        let mut options = random_options(&mut dice, &game, restricted);
        options.max_depth = options.max_depth.map(|depth| depth.clamp(4, 5));
        let mut naive = Naive::new(&game, &options);
        let whole = match solve(&game, &options) {
            Err(SolveError::NoTree(_) | SolveError::Game(SpaceError::Unsolvable(_))) => {
                prop_assert_eq!(naive.optimum(false), None);
                return Ok(());
            }
            whole => whole.unwrap(),
        };
        solved.set(solved.get() + 1);
        for micros in [2000, 4000, 8000, 16_000, 64_000] {
            options.time_limit = Some(std::time::Duration::from_micros(micros));
            let found = match solve(&game, &options) {
                Err(SolveError::Stopped(_)) => continue,
                found => found.unwrap(),
            };
            prop_assert!(crate::rankings::is_legal(&naive, &found.tree));
            prop_assert!(found.lower_bound <= Some(whole.totals.total));
            prop_assert!(!found.proved || found.tree == whole.tree);
        }
        Ok(())
    });
    assert!(solved.get() >= 6, "too few of the games have a tree");
}

#[test]
fn larger_games() {
    for_seeds(16, |seed| {
        let mut dice = Dice::new(seed);
        let (game, restricted) = (larger_game(&mut dice), dice.one_in(2));
        let mut options = random_options(&mut dice, &game, restricted);
        options.max_depth = options.max_depth.map(|depth| depth.clamp(3, 5));
        is_optimal(&game, options, |options| variants(options)[..7].to_vec())
    });
}
