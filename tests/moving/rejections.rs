//! Altered trees of games that move fail their replay.

use serde_json::{Value, json};

use super::sandbox;
use crate::support::Sandbox;

/// Solves a game, alters the file, and replays it.
#[track_caller]
fn refused(game: &str, kind: &str, words: &str, edit: impl FnOnce(&mut Value)) {
    refused_in(&sandbox(), game, "", kind, words, edit);
}

#[track_caller]
fn refused_in(
    sandbox: &Sandbox,
    game: &str,
    flags: &str,
    kind: &str,
    words: &str,
    edit: impl FnOnce(&mut Value),
) {
    sandbox.run(&format!("solve {game} {flags} -o t.json")).exits(0);
    sandbox.run(&format!("verify {game} t.json")).exits(0);
    let mut file = serde_json::from_str(&sandbox.read("t.json")).unwrap();
    edit(&mut file);
    let run =
        sandbox.write("t.json", file.to_string()).run(&format!("verify {game} t.json --json"));
    assert_eq!(run.exits(1).says(words).json()["kind"], kind);
}

fn play(experiment: &str, outcomes: Value) -> Value {
    json!({ "play": experiment, "outcomes": outcomes })
}

fn leaf(codes: &[&str]) -> Value {
    json!({ "codes": codes })
}

fn first_leaf(file: &mut Value) -> &mut Value {
    file["nodes"].as_array_mut().unwrap().iter_mut().find(|node| node["play"].is_null()).unwrap()
}

const EGG: &str = "eggs -D floors=2 -D supply=1";

#[test]
fn a_move_that_the_state_forbids() {
    refused(EGG, "inadmissible-experiment", "the state `eggs 0` forbids it", |file| {
        let [first, second] =
            [("drop 2", 1, 2), ("drop 1", 3, 4)].map(|(drop, breaks, survives)| {
                play(drop, json!({ "breaks": breaks, "survives": survives }))
            });
        file["nodes"] = json!([first, second, leaf(&["2"]), leaf(&["0"]), leaf(&["1"])]);
    });
}

#[test]
fn a_wrong_state() {
    refused(EGG, "impossible-branch", "not to `eggs 7`", |file| {
        first_leaf(file)["state"] = json!("eggs 7");
    });
}

#[test]
fn an_outcome_that_only_a_choice_gives() {
    let game = "liar -D numbers=1";
    refused(game, "missing-branch", "shows `no`", |file| {
        let end = json!({ "codes": ["number 1, told 0"], "answers": file["nodes"][0]["answers"] });
        file["nodes"] = json!([play("ask 1", json!({ "yes": 1 })), end]);
    });
}

#[test]
fn ends_under_goal_none() {
    let game = "fox.deduce -D holes=2";
    let end = |hole: &str| json!({ "codes": [hole], "answers": [] });
    let look = |at: &str, outcomes| play(&format!("look {at}"), outcomes);
    let first = || look("1", json!({ "caught": 1, "empty": 2 }));
    refused(game, "wrong-leaf", "no final outcome", |file| {
        file["nodes"] = json!([first(), end("2"), end("1")]);
    });
    // The fox has moved on from where it was caught.
    refused(game, "wrong-leaf", "`2` remains", |file| {
        file["nodes"] = json!([first(), end("1"), look("1", json!({ "caught": 3 })), end("2")]);
    });
    refused(game, "needless-experiment", "`look 2` follows", |file| {
        let [again, last] = [("2", 3), ("1", 4)].map(|(at, to)| look(at, json!({ "caught": to })));
        file["nodes"] = json!([first(), again, last, end("1"), end("2")]);
    });
    refused(game, "impossible-branch", "no code remains", |file| {
        let last = look("1", json!({ "caught": 3, "empty": 4 }));
        file["nodes"] = json!([first(), end("2"), last, end("2"), end("1")]);
    });
}

#[test]
fn ends_under_goal_any() {
    let game = "majority.deduce -D balls=3";
    refused(game, "wrong-leaf", "`answers`", |file| {
        first_leaf(file)["answers"] = json!(["ball 9"])
    });
    // Every two of these have a ball in common.
    refused(game, "wrong-leaf", "no answer is right for all 4", |file| {
        let answers = ["ball 1", "ball 2"];
        file["nodes"] = json!([{ "codes": ["1 2", "1 3", "2 3", "1 2 3"], "answers": answers }]);
    });
}

#[test]
fn a_final_outcome_that_reads_the_state() {
    let game = "two-boards.deduce -D numbers=2";
    refused(game, "needless-experiment", "the play is over", |file| file["until"] = json!("known"));
    refused_in(&sandbox(), game, "--until known", "wrong-leaf", "no final outcome", |file| {
        file["until"] = json!("played");
    });
}

#[test]
fn false_claims() {
    let fox = "fox.deduce";
    refused(fox, "false-total", "`total`", |file| {
        file["total"] = json!((file["total"].as_f64().unwrap() * 1e6 + 1.0).round() / 1e6);
    });
    refused(fox, "false-total", "`worst`", |file| file["worst"] = json!(5));
    refused(fox, "false-total", "`histogram`", |file| file["histogram"] = json!({ "1": 5 }));
    refused(fox, "broken-restriction", "more than 5", |file| file["max_depth"] = json!(5));
    refused("dear-yes.deduce -D numbers=2", "false-total", "replay gives 3", |file| {
        file["total"] = json!(2);
    });
    refused(EGG, "another-game", "Eggs", |file| {
        file["after"] = json!([{ "play": "drop 1", "outcome": "survives" }]);
    });
}

#[test]
fn a_leaf_that_has_not_learnt_all() {
    let sandbox = sandbox();
    // A tree cannot learn all by breaking its last egg.
    refused_in(&sandbox, EGG, "--learn-all", "wrong-leaf", "`drop 1` would still", |file| {
        let first = play("drop 2", json!({ "breaks": 1, "survives": 2 }));
        file["nodes"] = json!([first, leaf(&["0", "1"]), leaf(&["2"])]);
    });
    sandbox.write("t.csv", "name,a,b\nant,+,+\nbee,?,+\ncat,-,-");
    refused_in(
        &sandbox,
        "t.csv -D any=?",
        "--learn-all",
        "wrong-leaf",
        "`a` would still",
        |file| {
            let first = play("b", json!({ "+": 1, "-": 2 }));
            file["nodes"] = json!([first, leaf(&["ant", "bee"]), leaf(&["cat"])]);
        },
    );
}
