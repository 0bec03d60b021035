//! Games in which only a miss lets the play go on, against the naive solver of all trees.

use std::cell::Cell;

use deduce_game::{Game, Until};
use deduce_lang::{Source, load_source};
use deduce_strategy::{Solver, Strategy};

use crate::games::Dice;
use crate::naive::Naive;
use crate::optimal::random_options;
use crate::plans::attains;
use crate::{for_seeds, variants};

/// A shot at a small board hits some cells, and may say which.
fn covering_game(dice: &mut Dice) -> Game {
    let (rows, columns) = dice.pick(&[(2, 4), (3, 3), (2, 5), (3, 4)]);
    let hits = dice.pick(&[
        "y == r or x == c",
        "y == r and x != c",
        "y == r and x == c",
        "y == r and (x == c or x == c + 1)",
        "(y == r or x == c) and (x + y + r) % 3 > 0",
        "(x * c + y * r + x * y) % 4 == 0",
        "(x + c * y + r) % 5 < 2",
    ]);
    let flaw = dice.pick(&["", "", "require x + y > 2", "require x != y"]);
    let cost = dice.pick(&["1", "1", "r", "1 + (r + c) % 3", "(r * c) % 3"]);
    let told = format!(
        "answer row = if {hits} then y else 0, column = if {hits} then x else 0\nfinal when {hits}"
    );
    let blind = format!("final outcome \"hit\" when {hits}\noutcome \"miss\" otherwise");
    let (goal, outcomes) = dice.pick(&[
        // The naive solver takes this for `goal none`.
        ("goal nothing = y > 0", &blind),
        ("goal nothing = y > 0", &blind),
        ("", &told),
        ("goal line = y", &told),
        ("goal sum = (x + y) % 3", &told),
        ("goal line = y", &blind),
    ]);
    let text = format!(
        "secret y: 1..{rows}, x: 1..{columns}\n{flaw}\n{goal}\n\
         experiment shoot(r: 1..{rows}, c: 1..{columns}) {{\n{outcomes}\ncost {cost}\n}}"
    );
    load_source(&Source::new("board.deduce", &text), &[]).unwrap().game
}

#[test]
fn the_least_worst_case_is_the_cheapest_cover() {
    let (long, stopped) = (Cell::new(0), Cell::new(0));
    for_seeds(150, |seed| {
        let mut dice = Dice::new(seed);
        let (game, restricted) = (covering_game(&mut dice), dice.one_in(2));
        let mut options = random_options(&mut dice, &game, restricted);
        options.strategy = Strategy::OptimalWorst;
        let mut naive = Naive::new(&game, &options);
        let (optimum, variants) = (naive.optimum(true), variants(&options));
        long.set(long.get() + usize::from(optimum > Some(2)));
        for number in [0, 3, 6, 7] {
            stopped.set(stopped.get() + usize::from(attains(&game, &variants[number], optimum)));
        }
        // Advice is the first move of some optimal tree.
        if !restricted && optimum > Some(0) && options.until == Some(Until::Played) {
            let all = Vec::from_iter(0..naive.codes.len() as u32);
            let advice = Solver::new(&game, &options).unwrap().choose(options.strategy, &all, None);
            naive.options.first = Some(advice.unwrap());
            assert_eq!(naive.optimum(true), optimum);
        }
        Ok(())
    });
    assert!(long.get() > 20 && stopped.get() > 20, "{long:?} long covers, {stopped:?} stopped");
}
