//! Random static games.

use std::cell::RefCell;

use deduce_game::{Game, Until};
use deduce_strategy::{Options, Strategy};

use super::trial::Certified;
use crate::for_seeds;
use crate::games::{Dice, larger_game, random_game};
use crate::moving::compare::Tally;
use crate::naive::Naive;
use crate::optimal::random_options;

const TREES: [Strategy; 2] = [Strategy::OptimalAverage, Strategy::OptimalWorst];

fn for_games(cases: u32, strategies: &[Strategy], make: fn(&mut Dice) -> Game) -> Tally {
    let tally = RefCell::new(Tally::default());
    for_seeds(cases, |seed| {
        let mut dice = Dice::new(seed);
        let (game, restricted) = (make(&mut dice), dice.one_in(2));
        let mut options = random_options(&mut dice, &game, restricted);
        options.threads = Some(1 + dice.below(2));
        for &strategy in strategies {
            options.strategy = strategy;
            if strategy == Strategy::OptimalStatic {
                (options.until, options.consistent) = (Some(Until::Known), false);
            }
            try_game(&game, &options, &mut dice, &mut tally.borrow_mut());
        }
        Ok(())
    });
    tally.into_inner()
}

fn try_game(game: &Game, options: &Options, dice: &mut Dice, tally: &mut Tally) {
    let (mut naive, mut stricter) = (Naive::new(game, options), options.clone());
    let is_plan = options.strategy == Strategy::OptimalStatic;
    let is_large = is_plan && naive.codes.len() * naive.experiments.len() >= 800;
    if naive.weight(naive.all()) == 0 || naive.experiments.is_empty() || is_large {
        return;
    }
    let Some(certified) = Certified::new(game, options) else { return };
    if !is_plan && naive.codes.len() < 40 {
        let optimum = naive.optimum(options.strategy == Strategy::OptimalWorst);
        assert_eq!(Some(certified.optimal.lower_bound), optimum);
    }
    stricter.first.get_or_insert_with(|| dice.pick(&naive.experiments));
    certified.withstands(&stricter, dice, tally);
}

#[test]
fn just_the_true_optimum_of_a_plain_game_is_certified() {
    let tally = for_games(100, &TREES, |dice| random_game(dice, false));
    tally.expect(&["counting", "lemmas", "citations", "a worse tree", "a restricted tree"]);
}

#[test]
fn so_it_is_with_weights_costs_and_goals() {
    let tally = for_games(150, &TREES, |dice| random_game(dice, true));
    tally.expect(&["counting", "lemmas", "orbits", "cores", "a worse tree", "a restricted tree"]);
    tally.expect(&["simpler and consistent", "simpler and learning all"]);
}

#[test]
fn so_it_is_where_tables_are_narrowed_and_symmetries_used() {
    let tally = for_games(16, &TREES, larger_game);
    tally.expect(&["citations", "orbits", "a worse tree", "a restricted tree"]);
}

#[test]
fn so_it_is_for_a_fixed_plan() {
    let tally = for_games(150, &[Strategy::OptimalStatic], |dice| random_game(dice, true));
    tally.expect(&["counting", "lemmas", "pairs", "a restricted tree"]);
}
