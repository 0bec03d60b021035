//! Files that release 71338b9 wrote, in `samples/`. They must never be regenerated.
//!
//! `samples/searches` holds searches that were stopped midway, in games with a twist: a checkpoint,
//! and a folder in which the first job is not finished. `searches.tsv` lists them with their values.

use serde_json::{Value, json};

use crate::support::Sandbox;

/// Calls `resume` with the name and the arguments of each search, and holds its result to the value.
fn each_search(resume: impl Fn(&Sandbox, &str, &str) -> Value) {
    for line in include_str!("../samples/searches/searches.tsv").lines().skip(1) {
        let [name, game, field, value] = Vec::from_iter(line.split('\t')).try_into().expect(line);
        let sandbox = Sandbox::new();
        sandbox.copy_sample("searches", "");
        let result = resume(&sandbox, name, game);
        assert_eq!(result[field].to_string(), value, "{name}");
        assert_eq!(result["proved"], true, "{name}");
    }
}

#[test]
fn checkpoints_go_on_to_the_optimum() {
    each_search(|sandbox, name, game| {
        sandbox.run(&format!("solve {game} --checkpoint {name}.checkpoint --json")).exits(0).json()
    });
}

/// The files in `samples/searches/simplified` are of the same searches, once those were simplified first.
/// A rule that gave another game would make them foreign.
#[test]
fn checkpoints_of_simplified_games_go_on_too() {
    each_search(|sandbox, name, game| {
        let resume = |file: &str| {
            sandbox.run(&format!("solve {game} --checkpoint {file} --stats --json")).exits(0).json()
        };
        let file = format!("simplified/{name}.checkpoint");
        assert!(sandbox.path(&file).is_file());
        let result = resume(&file);
        let is_simplified = !["likelier", "peek"].contains(&name);
        assert_eq!(result["stats"]["simplifications"] != json!([]), is_simplified, "{name}");
        assert_eq!(resume(&format!("{name}.checkpoint"))["stats"]["simplifications"], json!([]));
        result
    });
}

#[test]
fn folders_of_jobs_go_on_to_the_optimum() {
    each_search(|sandbox, name, _| {
        let merge = || sandbox.run(&format!("merge {name}.jobs --json"));
        assert_eq!(merge().json()["missing"], json!([0]), "{name}");
        sandbox.run(&format!("work {name}.jobs 0")).exits(0);
        merge().exits(0).json()
    });
}

#[test]
fn trees_and_certificates_verify() {
    let sandbox = Sandbox::new();
    sandbox.copy_sample("", "");
    let table = "open-cells.csv -D any=V";
    for (game, tree, certificate, total) in [
        (table, "open-cells.json", Some("version-1-open-cells.cert"), 17.5),
        (table, "open-cells.bin", Some("version-1-open-cells.cert"), 17.5),
        (table, "open-cells-plan.json", None, 19.5),
        ("mastermind -D pegs=3 -D colors=3", "plan.bin", Some("version-1-plan.cert"), 58.0),
        ("liar -D numbers=3", "chances.bin", Some("version-1-chances.cert"), 10.875),
    ] {
        let flag = certificate.map_or(String::new(), |file| format!("--certificate {file}"));
        let verified = sandbox.run(&format!("verify {game} {tree} {flag} --json")).exits(0).json();
        assert_eq!(verified["total"], total, "{tree}");
        assert_eq!(verified["optimal"] == true, certificate.is_some(), "{tree}");
    }
}
