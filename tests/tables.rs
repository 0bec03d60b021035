//! What the program says about how it read a table.

use serde_json::json;

use crate::support::{Sandbox, hostile_table};

const BEETLES: &str = "#,name,length,spots,field notes
1,A,10.1,yes,under bark
2,B,10.2,no,rare
3,C,25,yes,see page 4
4,D,26.5,no,new this year
";

#[test]
fn the_flags_in_the_warnings_mend_the_table() {
    let sandbox = Sandbox::new();
    let result = sandbox.write("t.csv", BEETLES).run("solve t.csv --json").exits(0).json();
    let flags = result["warnings"].as_array().unwrap().iter();
    let flags = flags.map(|text| text.as_str().unwrap().rsplit_once(", add ").unwrap().1);
    let flags = Vec::from_iter(flags);
    assert_eq!(
        flags,
        ["-D name=name -D ignore='#'", "-D ignore='field notes'", "-D thresholds=length"]
    );
    let flags = "-D name=name -D ignore=# -D 'ignore=field notes' -D thresholds=length";
    let result = sandbox.run(&format!("solve t.csv {flags} --json")).exits(0).json();
    assert_eq!([&result["warnings"], &result["total"]], [&json!([]), &json!(8)]);
    assert_eq!(result["settings"]["ignore"], "#,field notes");
    sandbox
        .run(&format!("check t.csv {flags}"))
        .exits(0)
        .prints("4, named by `name`: A, B, C, D\n")
        .prints("`#` (ignored), `field notes` (ignored)\n")
        .prints("  length  3 tests: <= 10.1, <= 10.2, <= 25\n  spots   yes, no\n");
}

#[test]
fn check_shows_open_cells() {
    let sandbox = Sandbox::new();
    sandbox.write("t.csv", "germ,indole,urease\nalpha,+,+\nbeta,-,+\ngamma,V,-");
    sandbox.run("check t.csv -D any=V").exits(0).prints("1 open: gamma (+ or -)");
    let table = &sandbox.run("check t.csv -D any=V --json").exits(0).json()["table"];
    let indole =
        json!({ "name": "indole", "outcomes": ["+", "-"], "open": { "gamma": ["+", "-"] } });
    assert_eq!([&table["tests"][0], &table["names"]], [&indole, &json!("germ")]);
}

#[test]
fn a_failure_keeps_the_warnings_that_explain_it() {
    let sandbox = Sandbox::new();
    sandbox.write("t.csv", "test,a,b\nx,0,1\ny,0,1");
    for command in ["solve", "check"] {
        let result = sandbox.run(&format!("{command} t.csv --json")).exits(1).json();
        assert!(result["warnings"][0].as_str().unwrap().ends_with("add -D items=columns"));
    }
    assert_eq!(sandbox.run("check coins --json").exits(0).json()["warnings"], json!([]));
}

#[test]
fn check_shows_hostile_names_as_text() {
    let run = Sandbox::new().write("t.csv", hostile_table()).run("check t.csv").exits(0);
    assert!(run.stdout.contains("\\u{1b}[31mred") && !run.stdout.contains('\u{1b}'), "{run:?}");
}

#[test]
fn the_check_in_the_docs_is_what_it_prints() {
    let docs = include_str!("../docs/tables.md");
    let example = docs.split("$ cat beetles.csv\n").nth(1).unwrap().split("```").next().unwrap();
    let (table, shown) = example.split_once("$ deduce check beetles.csv\n").unwrap();
    let run = Sandbox::new().write("beetles.csv", table).run("check beetles.csv").exits(0);
    let printed = run.stderr + &run.stdout;
    assert!(printed.starts_with(shown.trim_end_matches("…\n")), "{printed}");
}

#[test]
fn a_tree_that_must_be_huge_is_refused_at_once() {
    let tests: String = (0..40).map(|test| format!(",t{test}")).collect();
    let row = |name: &str, cell: &str| format!("{name}{}\n", format!(",{cell}").repeat(40));
    let table = format!("name{tests}\n") + &row("a", "x") + &row("b", "x/y") + &row("c", "x/y/z");
    let sandbox = Sandbox::new();
    let run = sandbox.write("t.csv", table).run("solve t.csv -D either=/ --learn-all");
    run.exits(2).says("`b` and `c` can look alike in so many ways");
}

#[test]
fn trees_that_the_last_release_stored_still_verify() {
    let tests = format!("{}/../../tests", env!("CARGO_MANIFEST_DIR"));
    for (table, flags, tree, code) in [
        ("gap.csv", "-D thresholds=length", "thresholds", 0),
        ("merged-cells.xlsx", "-D merged=first", "merged-first", 0),
        ("merged-cells.xlsx", "", "merged-first", 1),
    ] {
        let files = format!("'{tests}/cases/tables/{table}' '{tests}/samples/{tree}.json'");
        Sandbox::new().run(&format!("verify {files} {flags}")).exits(code);
    }
}
