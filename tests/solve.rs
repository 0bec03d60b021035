//! What `solve`, `check` and `games` print, and the flags of a search.

use serde_json::json;

use crate::support::{Sandbox, deduce};

const SMALL: &str = "mastermind -D pegs=3 -D colors=4";

#[test]
fn the_summary_has_the_first_move_the_rule_and_the_histogram() {
    let run = deduce("solve mastermind --strategy max-models").exits(0);
    assert_eq!(run.stderr, "");
    run.prints("Mastermind (pegs=4, colors=6)\n")
        .prints("Until       played (")
        .prints("First move  guess AABB\n")
        .prints("Total       5801 ")
        .prints("Average     4.4761\n")
        .prints("          5    694  ████");
}

#[test]
fn json_has_the_promised_fields() {
    let result = deduce("solve coins --json").exits(0).json();
    let wanted = json!({
        "strategy": "optimal-average", "until": "known", "codes": 24, "total": 72, "average": 3.0,
        "worst": 3, "histogram": {"3": 24}, "proved": true, "lower_bound": 72, "stopped": null,
    });
    wanted
        .as_object()
        .unwrap()
        .iter()
        .for_each(|(key, value)| assert_eq!(&result[key], value, "{key}"));
    assert!(result["game"].is_string() && result["seconds"].is_f64());
    let result = deduce("solve coins --strategy parts --json").exits(0).json();
    assert_eq!((&result["proved"], result.get("lower_bound")), (&json!(false), None));
}

#[test]
fn restrictions_are_kept_named_and_replayed() {
    let sandbox = Sandbox::new();
    let solve = format!("solve {SMALL} --first aaa --max-depth 6 --consistent -o tree.json");
    sandbox.run(&solve).exits(0).prints("proved optimal under the restrictions").prints(
        "starts with guess AAA; at most 6 experiments; only experiments that can still be final",
    );
    let replay = sandbox.run(&format!("verify {SMALL} tree.json --json")).exits(0).json();
    let named = ["first", "first_move", "max_depth", "consistent"].map(|key| replay[key].clone());
    assert_eq!(named, [json!("guess AAA"), json!("guess AAA"), json!(6), json!(true)]);
}

#[test]
fn threads_and_reductions_leave_the_result_alone() {
    let sandbox = Sandbox::new();
    let tree = |strategy: &str, flags: &str| {
        sandbox.run(&format!("solve {SMALL} --strategy {strategy} {flags} -o tree.txt")).exits(0);
        sandbox.read("tree.txt")
    };
    assert_eq!(tree("optimal-average", "--threads 1"), tree("optimal-average", "--threads 3"));
    let plain = "--no-dominance --no-symmetry --no-sharing";
    assert_eq!(tree("exp-models", ""), tree("exp-models", plain));
    let figures = |flags| {
        tree("optimal-average", flags)
            .lines()
            .nth(2)
            .unwrap()
            .split(", worst")
            .next()
            .unwrap()
            .to_owned()
    };
    assert_eq!(figures(""), figures(plain));
}

#[test]
fn rounds_count_what_each_phase_leaves() {
    let line = "solve coins -D coins=26 --strategy max-models --rounds";
    let result = deduce(&format!("{line} --json")).exits(0).json();
    assert_eq!(result["rounds"][0], json!({"nodes": 1, "phase_one": 13.0, "phase_two": 13.0}));
    deduce(line).exits(0).prints("Round  Nodes  Phase 1  Phase 2");
}

#[test]
fn decimal_totals_are_exact() {
    let sandbox = Sandbox::new();
    sandbox.write("t.csv", "name,weight,test\ncost,,0.1\na,0.1,x\nb,0.2,y\n");
    for line in ["solve t.csv -o t.json --json", "verify t.csv t.json --json"] {
        sandbox.run(line).exits(0).prints("\"total\":0.03,").prints("\"worst\":0.1,");
    }
}

#[test]
fn check_counts_and_decides() {
    let report = deduce("check mastermind --json").exits(0).json();
    let fields = ["codes", "experiments", "well_formed", "solvable", "witness"]
        .map(|key| report[key].clone());
    assert_eq!(fields, [json!(1296), json!(1296), json!(true), json!(true), json!(null)]);
    deduce("check coins -D coins=50").exits(0).prints("Codes        100\n").prints("e22\n");
}

#[test]
fn a_bundled_game_can_be_printed_and_used_as_a_file() {
    let sandbox = Sandbox::new();
    sandbox.run("games").exits(0).prints("pegs=4 colors=6");
    let list = sandbox.run("games --json").exits(0).json();
    assert!(list["games"].as_array().unwrap().iter().any(|game| game["name"] == "coins"));
    sandbox.write("mine.deduce", sandbox.run("games coins").exits(0).stdout);
    sandbox.run("solve mine.deduce -D coins=4 -o tree.bin").exits(0);
    sandbox.run("verify coins -D coins=4 tree.bin").exits(0).prints("Verified against 8 codes.");
}

#[test]
fn rounded_weights_are_proved_only_within_a_small_error() {
    let sandbox = Sandbox::new();
    let rules = "param dear = 1 secret x: 1..3 weight 0.0000013 ^ (3 + x)
        experiment ask(n: 1..3) { cost if n == 3 then dear else 1 answer yes = x == n }";
    sandbox.write("g.deduce", rules);
    sandbox.run("solve g.deduce -o t.json").exits(0).prints("proved optimal, up to rounding");
    let bound = |line: &str| sandbox.run(line).exits(0).json()["error_bound"].as_f64();
    assert!(bound("solve g.deduce --json").is_some_and(|bound| bound > 0.0 && bound < 1e-12));
    assert_eq!(bound("verify g.deduce t.json --json"), bound("solve g.deduce --json"));
    assert_eq!(bound("solve coins -D coins=3 --json"), None);

    // A test this dear leaves the weights only a few digits.
    let solve = "solve g.deduce -D dear=1000000000000";
    sandbox.run(solve).exits(0).prints("not proved: optimal only for the rounded numbers");
    let result = sandbox.run(&format!("{solve} --json")).exits(0).json();
    assert_eq!((&result["proved"], &result["stopped"]), (&json!(false), &json!(null)));
    sandbox.run(&format!("{solve} -s optimal-worst")).exits(0).prints("proved optimal");
}

#[test]
fn stats_name_the_simplifications_and_count_by_kind() {
    let sandbox = Sandbox::new();
    let rules =
        include_str!("cases/twists/likelier.deduce").replace("  final", "  cost 3\n  final");
    let line = "solve twisted.deduce -D colors=5 --stats";
    let text = sandbox.write("twisted.deduce", rules).run(line);
    text.exits(0).prints("a common factor of the costs").prints("Cut off by the cache");
    let result = sandbox.run(&format!("{line} --json")).json();
    let kinds = result["stats"]["kinds"].as_array().unwrap();
    assert!(kinds.iter().map(|kind| kind["kind"].as_str().unwrap()).eq(["weighted", "even"]));
    assert!(kinds.iter().all(|kind| kind["positions"].as_u64() > Some(0)));
    assert!(sandbox.run("solve coins --json").json().get("stats").is_none());
}
