//! The files of games that move: strategies, renderings, checkpoints and jobs.

use std::fs;

use super::sandbox;
use crate::support::Sandbox;

/// The search that the samples are of. Users hold such files, so they must never be rewritten.
const GAME: &str = "bisect -D commits=6 -D wrong=1";
const EGGS: &str = "eggs -D floors=12 --after 'drop 2 = survives'";

#[test]
fn strategies_of_version_2_open() {
    let sandbox = Sandbox::new();
    sandbox.write("t.json", include_bytes!("../samples/version-2.json"));
    sandbox.write("t.bin", include_bytes!("../samples/version-2.bin"));
    let fresh = sandbox.run(&format!("solve {EGGS} --json")).exits(0).json();
    for file in ["t.json", "t.bin"] {
        let result =
            sandbox.run(&format!("verify eggs -D floors=12 {file} --json")).exits(0).json();
        assert_eq!([&result["after"], &result["total"]], [&fresh["after"], &fresh["total"]]);
    }
}

#[test]
fn a_checkpoint_and_a_folder_of_a_game_that_moves_open() {
    let sandbox = Sandbox::new();
    let fresh = sandbox.run(&format!("solve {GAME} --json")).exits(0).json();
    sandbox.write("saved", include_bytes!("../samples/moving.checkpoint"));
    let resumed = sandbox.run(&format!("solve {GAME} --checkpoint saved --json")).exits(0).json();
    assert_eq!(resumed["worst"], fresh["worst"]);

    sandbox.copy_sample("moving.jobs", "run");
    fs::remove_file(sandbox.path("run/results/0")).unwrap();
    sandbox.run("merge run").exits(3);
    sandbox.run("work run 0").exits(0);
    let fresh = sandbox.run(&format!("solve {EGGS} --json")).exits(0).json();
    assert_eq!(sandbox.run("merge run --json").exits(0).json()["total"], fresh["total"]);
}

#[test]
fn checkpoints_and_jobs_give_what_one_search_does() {
    let average = "fox.deduce -s optimal-average --max-depth 6";
    for line in [GAME, EGGS, "fox.deduce", average, "majority.deduce -D balls=5"] {
        let sandbox = sandbox();
        let solve = |flags| sandbox.run(&format!("solve {line} {flags} --json")).exits(0).json();
        let [fresh, _, resumed] = ["", "--checkpoint saved", "--checkpoint saved"].map(solve);
        let split = sandbox.run(&format!("split {line} run --jobs 4 --json")).exits(0).json();
        for job in 0..split["jobs"].as_u64().unwrap() {
            sandbox.run(&format!("work run {job}")).exits(0);
        }
        let merged = sandbox.run("merge run --json").exits(0).json();
        let value = if fresh["strategy"] == "optimal-worst" { "worst" } else { "total" };
        for field in ["strategy", "after", "proved", value] {
            assert_eq!([&resumed[field], &merged[field]], [&fresh[field]; 2], "{line}: {field}");
        }
    }
}

#[test]
fn renderings_show_states_costs_and_answers() {
    let sandbox = sandbox();
    for (game, text) in [
        ("eggs -D floors=6", "eggs 1"),
        ("dear-yes.deduce -D numbers=5", "yes (cost 2)"),
        ("fox.deduce", "the play is over"),
        ("majority.deduce -D balls=3", "ball 3"),
    ] {
        let files = ["t.txt", "t.dot", "t.html", "t.md", "t.svg"];
        sandbox.run(&format!("solve {game} -o {}", files.join(" -o "))).exits(0);
        for file in files {
            assert!(sandbox.read(file).contains(text), "no `{text}` in {}", sandbox.read(file));
        }
    }
}
