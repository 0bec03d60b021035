//! Games in which only part of the secret is wanted, and whose codes lie between one another, as
//! orders and strings of bits do. Leaf classes, witnesses and the last levels all come into play.

use std::time::Duration;

use deduce_game::{Game, Until};
use deduce_lang::{Source, load_source};
use deduce_strategy::{Options, SolveError, Solver, SpaceError, Strategy, solve};
use proptest::prelude::*;

use crate::games::Dice;
use crate::naive::{Naive, Set, fillings, members};
use crate::optimal::{is_optimal, random_options};
use crate::rankings::is_legal;
use crate::{for_seeds, variants};

const OPTIMAL: [Strategy; 2] = [Strategy::OptimalAverage, Strategy::OptimalWorst];

fn load(rules: &str) -> Game {
    load_source(&Source::new("g.deduce", rules), &[])
        .unwrap_or_else(|e| panic!("{e}\n{rules}"))
        .game
}

/// An order of four or five items, or five or six bits, sometimes with a flaw in their symmetry.
fn game_with_goal(dice: &mut Dice) -> Game {
    let (k, mut rules) = (1 + dice.below(3), Vec::new());
    let cost = dice.pick(&["", "", "cost i", "cost if i == 1 then 0 else 2", "cost 3"]);
    if dice.one_in(2) {
        let items = dice.pick(&[4, 4, 5]);
        rules.push(format!("set I = 1..{items}\nsecret x[I]: I\nrequire distinct(x)"));
        rules.push(dice.pick(&[
            format!("goal g = {{i in I: x[i] == {k}}}"),
            format!("goal g = {{i in I: x[i] <= {k}}}"),
            format!("goal g = {{i in I: x[i] == {k} or x[i] == 4}}"),
            format!("goal g = x[1] <= {k}"),
            format!("goal g = count(i in I: x[i] == i) >= {k}"),
        ]));
        rules.push(format!("experiment less(i: I, j: I) {{\nanswer a = x[i] < x[j]\n{cost}\n}}"));
    } else {
        rules.push(format!("set I = 1..{}\nsecret x[I]: 0..1", 5 + dice.below(2)));
        rules.push(dice.pick(&[
            format!("goal g = sum(i in I: x[i]) >= {k}"),
            format!("goal g = sum(i in I: x[i]) == {k}"),
            format!("goal g = x[1] + x[2] == 2 or x[3] + x[4] + x[5] >= {k}"),
            format!("goal g = if x[1] == 1 then x[2] + x[{k}] else x[4]"),
        ]));
        rules.push(format!("experiment look(i: I) {{\nanswer a = x[i]\n{cost}\n}}"));
    }
    if dice.one_in(3) {
        let shown = dice.pick(&["x[i] + x[j] >= 2", "x[i] > x[j]", "min(2, x[i] + x[j])"]);
        let rule = "require i < j and j <= 3";
        rules.push(format!("experiment two(i: I, j: I) {{\n{rule}\nanswer a = {shown}\n}}"));
    }
    if dice.one_in(3) {
        rules.push(format!("require not (x[{k}] == 1 and x[4] > x[1])"));
    }
    if dice.one_in(3) {
        rules.push(dice.pick(&["weight 1 + 5 * x[2]", "weight count(i in I: x[i] == i)"]).into());
    }
    load(&rules.join("\n"))
}

fn plain_options() -> Options {
    let mut options = Options::default();
    (options.until, options.threads) = (Some(Until::Known), Some(1));
    options
}

#[test]
fn orders_and_bits() {
    for_seeds(60, |seed| {
        let mut dice = Dice::new(seed);
        let (game, restricted) = (game_with_goal(&mut dice), dice.one_in(3));
        let options = random_options(&mut dice, &game, restricted);
        is_optimal(&game, options, |options| variants(options)[..7].to_vec())
    });
}

/// No play leaves such a set, so codes that lie between two of its own may be missing.
#[test]
fn any_set_of_codes_gets_an_optimal_move() {
    for_seeds(60, |seed| {
        let mut dice = Dice::new(seed);
        let (game, options) = (game_with_goal(&mut dice), plain_options());
        let mut naive = Naive::new(&game, &options);
        let solver = Solver::new(&game, &options).unwrap();
        for odds in [1, 2, 3, 5] {
            let set: Set =
                members(naive.all()).filter(|_| dice.one_in(odds)).map(|at| 1 << at).sum();
            let numbers: Vec<_> = members(set).map(|at| at as u32).collect();
            for strategy in OPTIMAL.into_iter().filter(|_| set != 0) {
                if naive.is_known(set) {
                    continue;
                }
                let chosen = solver.choose(strategy, &numbers, None).unwrap();
                let chosen = naive.experiments.binary_search(&chosen).unwrap();
                let worst = strategy == Strategy::OptimalWorst;
                let best = naive.value(set, usize::MAX, worst);
                prop_assert_eq!(naive.through(chosen, set, usize::MAX, worst), best);
            }
        }
        Ok(())
    });
}

/// Very short limits make the search take its other turns.
#[test]
fn a_stopped_search_has_a_legal_tree_and_a_true_bound() {
    for_seeds(30, |seed| {
        let mut dice = Dice::new(seed);
        let (game, mut options) = (game_with_goal(&mut dice), plain_options());
        let mut naive = Naive::new(&game, &options);
        options.strategy = dice.pick(&OPTIMAL);
        let optimum = naive.optimum(options.strategy == Strategy::OptimalWorst);
        let whole = match solve(&game, &options) {
            Err(SolveError::Game(SpaceError::Invalid(_))) if naive.weight(naive.all()) == 0 => {
                return Ok(());
            }
            whole => whole.unwrap(),
        };
        let solver = |micros| {
            let mut options = options.clone();
            options.time_limit = Some(Duration::from_micros(micros));
            solve(&game, &options)
        };
        for found in [500, 1000, 2000, 4000, 8000].map(solver) {
            let found = match found {
                Err(SolveError::Stopped(_)) => continue,
                found => found.unwrap(),
            };
            prop_assert!(is_legal(&naive, &found.tree) && found.lower_bound <= optimum);
            prop_assert!(!found.proved || found.tree == whole.tree);
        }
        Ok(())
    });
}

/// Different first slots often leave the same rules here, so listing copies their completions.
#[test]
fn codes_are_listed_whole_and_in_order() {
    for_seeds(60, |seed| {
        let mut dice = Dice::new(seed);
        let mut rules = "set I = 1..5\nsecret x[I]: 1..5\nsecret y: subset 1..2\n".to_owned();
        for _ in 0..1 + dice.below(3) {
            let [a, b, c] = [(); 3].map(|()| 1 + dice.below(5));
            rules += &dice.pick(&[
                "require distinct(x)\n".into(),
                format!("require x[{a}] <= x[{b}] or 1 in y\n"),
                format!("require x[{a}] != {c} or x[{b}] + size(y) > 2\n"),
                format!("require sum(i in I: x[i]) <= {}\n", 14 + c),
                format!("require count(i in I: x[i] == {a}) <= 1\n"),
            ]);
        }
        let game = load(&(rules + "experiment look(i: I) {\nanswer a = x[i]\n}"));
        let mut codes: Vec<_> =
            fillings(game.secret()).iter().filter_map(|held| game.code(held)).collect();
        codes.sort();
        let listed = game.codes(1 << 20).unwrap();
        prop_assert_eq!(Vec::from_iter((0..listed.len()).map(|at| listed.code(at))), codes);
        Ok(())
    });
}
