//! Games that are made from others keep nothing that no longer holds.

use deduce_game::Game;
use deduce_strategy::{Options, solve};

use crate::support::Sandbox;

/// `all` tells everything at once, and two rows are alike, so the game has a merged one.
fn table() -> Game {
    let sandbox = Sandbox::new();
    sandbox.write("t.csv", "name,all,p,q\nant,1,x,x\nant,1,x,x\nbee,2,x,y\ncat,3,y,x\ndog,4,y,y\n");
    let game = deduce_lang::load(sandbox.path("t.csv").to_str().unwrap(), &[]).unwrap().game;
    assert!(game.merged().is_some());
    game
}

fn total(game: &Game) -> u64 {
    solve(game, &Options::default()).unwrap().totals.total
}

#[test]
fn a_test_that_is_left_out_is_not_played() {
    let game = table();
    assert_eq!(total(&game), 5);
    let all = game.parse_experiment("all").unwrap();
    assert_eq!(total(&game.without(&[all])), 10);
}

#[test]
fn moves_and_omissions_combine_in_either_order() {
    let game = table();
    // Solving fills whatever the game remembers.
    assert_eq!(total(&game), 5);
    let left_out = ["all", "q"].map(|name| game.parse_experiment(name).unwrap());
    let played = game.parse_experiment("p").unwrap();
    let moves = [(played.clone(), game.parse_outcome(played.type_id(), "x").unwrap())];
    for count in [1, 2] {
        let left_out = &left_out[..count];
        let later = game.without(left_out).after(&moves).unwrap();
        for game in [later, game.after(&moves).unwrap().without(left_out)] {
            let found = solve(&game, &Options::default()).ok().map(|found| found.totals.total);
            assert_eq!(found, (count == 1).then_some(3));
        }
    }
}
