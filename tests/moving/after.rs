//! `--after`: solving from a later position.

use serde_json::json;

use super::sandbox;
use crate::support::{Sandbox, deduce};

#[test]
fn totals_count_only_what_follows() {
    // Floors 1 to 13 are left, and one egg: 1 + 2 + … + 13 + 13.
    let result = deduce("solve eggs --after 'drop 14 = breaks' --json").exits(0).json();
    let found = ["after", "codes", "total", "worst"].map(|field| result[field].clone());
    assert_eq!(found, [json!(["drop 14 = breaks"]), json!(14), json!(104), json!(13)]);
    deduce("solve eggs --after '14 = broke' --max-depth 13").exits(0).prints("State       eggs 1");
    deduce("solve eggs --after '14 = broke' --max-depth 12").exits(1);
    deduce("compare eggs --after '14=broke' -s parts").exits(0).prints("after drop 14 = breaks");
    deduce("check eggs --after '50 = broke' --after '25 = broke'").exits(1).prints("eggs 0");
}

#[test]
fn a_static_game_is_solved_from_a_later_position() {
    let solve = |after: &str| deduce(&format!("solve mastermind --json {after}")).exits(0).json();
    // Four colours are left, and nothing else is known.
    assert_eq!(solve("--after 'AABB = 0 0' -s parts")["codes"], 256);
    assert_eq!(solve("--after 'AABB = 4 black'")["total"], 0);
    assert_eq!(solve("--after 'AABB = 4 white'")["total"], 1);
}

#[test]
fn files_record_the_moves() {
    let sandbox = sandbox();
    for (game, after) in [
        ("mastermind -D pegs=3 -D colors=3", "AAB = 1 black"),
        ("eggs -D floors=20", "drop 6 = survives"),
        ("liar -D numbers=4", "ask 1 2 = yes"),
        ("fox.deduce", "look 2 = empty"),
        ("fox.deduce", "look 2 = caught"),
    ] {
        let line = format!("solve {game} --after '{after}' -o t.json -o t.bin --json");
        let solved = sandbox.run(&line).exits(0).json();
        assert!(sandbox.read("t.json").contains("\"version\": 2"));
        for file in ["t.json", "t.bin"] {
            let replayed = sandbox.run(&format!("verify {game} {file} --json")).exits(0).json();
            for field in ["after", "codes", "weight", "total", "worst", "histogram"] {
                assert_eq!(replayed[field], solved[field], "{game}: {field}");
            }
            let other = sandbox.run(&format!("verify coins {file} --json")).exits(1).json();
            assert_eq!(other["kind"], "another-game");
        }
    }
    sandbox.run("solve mastermind -D pegs=3 --after 'AAB = 3 white'").exits(1);
    sandbox.run("solve mastermind -D pegs=2 --after 'AB = 2 white' -o t.json").exits(0);
    sandbox.run("play mastermind -D pegs=2 -s t.json --secret BA").exits(0).prints("guess BA");
}

#[test]
fn errors_name_the_move() {
    let refused = |after: &str, code, text: &str| {
        deduce(&format!("solve eggs --after '50 = breaks' {after}")).exits(code).says(text);
    };
    refused("--after 'drop 9'", 2, "--after `drop 9` (move 2): write MOVE = OUTCOME");
    refused("--after 'drop 900 = breaks'", 2, "(move 2): in the move,");
    refused("--after 'drop 9 = flies'", 2, "(move 2): in the outcome,");
    refused("--after 'drop 60 = survives'", 1, "(move 2): no secret that remains");
    refused("--after '9 = breaks' --after '1 = breaks'", 2, "`1 = breaks` (move 3): the rules");
}

#[test]
fn a_move_may_hold_the_sign() {
    let sandbox = Sandbox::new();
    sandbox.write("t.csv", "name,a = b,c\nant,=,x\nbee,=,y\ncat,no,x");
    let result = sandbox.run("solve t.csv --after 'a = b = =' --json").exits(0).json();
    assert_eq!(result["codes"], 2);
}

#[test]
fn weights_that_do_not_fit_are_said_to_be_rounded() {
    let sandbox = Sandbox::new();
    let rules = "secret x: 1..3 \n experiment ask(p: 1..3) { answer same = x == p } \n\
        experiment roll() { choose die: 1..3 \n answer low = die <= x }";
    sandbox.write("dice.deduce", rules);
    let result = sandbox.run("solve dice.deduce --after 'roll = low' --json").exits(0).json();
    assert!(result["error_bound"].as_f64().is_some_and(|bound| bound < 1e-9), "{result}");
    let result = sandbox.run("solve liar -D numbers=4 --after '1 2 = yes' --json").exits(0).json();
    assert_eq!((&result["weight"], result.get("error_bound")), (&json!(2), None));
}

#[test]
fn a_test_of_a_table_shows_the_same_if_it_is_repeated() {
    let sandbox = Sandbox::new();
    sandbox.write("t.csv", "name,a,b,c\nant,V,x,x\nbee,yes,y,x\ncat,no,y,y\ndog,yes,x,y");
    let solve =
        |after: &str| sandbox.run(&format!("solve t.csv -D any=V {after} -o t.json --json"));
    let once = solve("--after 'a = yes'").exits(0).json();
    let twice = solve("--after 'a = yes' --after 'a = yes'").exits(0).json();
    for field in ["after", "codes", "weight", "total", "worst"] {
        assert_eq!(twice[field], once[field], "{field}");
    }
    sandbox.run("verify t.csv -D any=V t.json").exits(0);
    solve("--after 'a = yes' --after 'b = x' --after 'a = no'")
        .exits(1)
        .says("(move 3): no secret");
}
