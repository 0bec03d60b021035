//! Large inputs under a limit on memory, and the limits of `check`.
//!
//! No test here looks at the clock. Each input once took a gigabyte or ran for minutes, so the limit on
//! memory, or the patience of the tests, tells if it does again.

use crate::support::Sandbox;

const MANY_STATES: &str = include_str!("cases/growth/many-states.deduce");

/// A table whose row `r5` has the binary digits of 5 as its outcomes. `cell` may change them.
fn table(rows: usize, cell: impl Fn(usize, u32, &'static str) -> &'static str) -> String {
    let tests = 0..=rows.ilog2();
    let header: String = tests.clone().map(|test| format!(",t{test}")).collect();
    let row = |row: usize| {
        let cells = tests.clone().map(|test| cell(row, test, ["a", "b"][row >> test & 1]));
        format!("r{row},{}\n", Vec::from_iter(cells).join(","))
    };
    format!("name{header}\n") + &(0..rows).map(row).collect::<String>()
}

#[test]
fn a_search_stops_when_its_states_fill_the_memory() {
    let sandbox = Sandbox::new();
    sandbox.write("game.deduce", MANY_STATES);
    for command in ["solve", "solve -s parts", "compare"] {
        let run = sandbox.run(&format!("{command} game.deduce --memory-limit 30M --json"));
        assert_eq!(run.exits(3).says("memory limit").json()["kind"], "stopped");
    }
    sandbox.run("check game.deduce --memory-limit 30M").exits(3);
}

#[cfg(target_os = "linux")]
#[test]
fn memory_that_no_search_plans_for_is_watched_too() {
    let sandbox = Sandbox::new();
    sandbox.write("t.csv", table(200_000, |_, _, cell| cell));
    let others = ["play t.csv --secret r1", "split t.csv jobs", "verify t.csv tree.json"];
    for command in ["solve t.csv", "check t.csv", "compare t.csv"].into_iter().chain(others) {
        let run = sandbox.run(&format!("{command} --memory-limit 20M --json"));
        assert_eq!(run.exits(3).says("memory limit").json()["kind"], "stopped");
    }
}

#[test]
fn moves_are_made_on_a_long_table() {
    let sandbox = Sandbox::new();
    sandbox.write("t.csv", table(8191, |_, _, cell| cell));
    let line = "solve t.csv -s parts --after 't0 = b' --after 't1 = a' --memory-limit 100M --json";
    let result = sandbox.run(line).exits(0).json();
    assert_eq!((&result["codes"], &result["total"]), (&2048.into(), &(2048 * 11).into()));
    sandbox
        .run("solve t.csv --after 't0 = b' --after 't0 = a'")
        .exits(1)
        .says("(move 2): no secret");
}

#[test]
fn a_long_table_of_few_different_rows_is_checked() {
    let row = |row: usize| format!("r{},{},{}\n", row % 4, row % 2, row / 2 % 2);
    let rows: String = (0..8000).map(row).collect();
    let run = Sandbox::new().write("t.csv", format!("name,a,b\n{rows}")).run("check t.csv --json");
    let report = run.exits(0).json();
    assert_eq!((&report["well_formed"], &report["solvable"]), (&true.into(), &true.into()));
}

#[test]
fn a_long_table_with_open_cells_is_ranked() {
    // The last test has one outcome, but for its open cells.
    let open = |row, test, cell| if test == 15 && row % 50 == 1 { "V" } else { cell };
    let text = table(1 << 15, open);
    let sandbox = Sandbox::new();
    sandbox.write("t.csv", text.replacen(",a\n", ",b\n", 1));
    for flag in ["", "--learn-all"] {
        let line = format!("solve t.csv -D any=V -s max-models {flag} --memory-limit 300M --json");
        let result = sandbox.run(&line).exits(0).json();
        assert_eq!((&result["codes"], &result["worst"]), (&32768.into(), &15.into()));
    }
}

#[test]
fn a_secret_that_drifts_far_has_the_moves_of_each_value() {
    // Only the 40th move tells the two apart, and the secrets on the way are found in one sweep.
    let rules = "secret x: 1..9000 \n require x <= 2 \n
        experiment wait { next x = min(x + 2, 9000) \n answer far = x >= 80 }";
    let run = Sandbox::new().write("game.deduce", rules).run("solve game.deduce --json");
    assert_eq!(run.exits(0).json()["worst"], 40);
}

#[test]
fn a_check_that_is_stopped_says_what_it_knows() {
    let sandbox = Sandbox::new();
    sandbox.write("game.deduce", MANY_STATES);
    // On a busy machine, the limit can pass before the game is read.
    let report = [1, 4, 16].into_iter().find_map(|seconds| {
        let run = sandbox.run(&format!("check game.deduce --time-limit {seconds} --json"));
        Some(run.exits(3).json()).filter(|report| report["kind"] != "stopped")
    });
    let report = report.unwrap();
    assert_eq!((&report["codes"], &report["stopped"]), (&2.into(), &"time-limit".into()));
    assert!(report["solvable"].is_null());
    let report = sandbox.run("check eggs --time-limit 100 --json").exits(0).json();
    assert!(report["stopped"].is_null() && report["solvable"] == true);
}

#[test]
fn many_choices_fit_in_little_memory() {
    let sandbox = Sandbox::new();
    sandbox.write("game.deduce", include_str!("cases/growth/many-choices.deduce"));
    let run = sandbox.run("solve game.deduce --memory-limit 100M --json");
    assert_eq!(run.exits(0).json()["worst"], 2);
}

#[test]
fn vast_numbers_of_idle_experiments_are_not_listed_for_a_cover() {
    for filter in ["", "require 101 in p or 102 in p"] {
        let sandbox = Sandbox::new();
        let rules = format!(
            "secret x: 1..3
             experiment guess(p: 1..3) {{
               answer hit = x == p
             }}
             experiment idle(p: subset 101..128) {{
               require size(p) == 14
               {filter}
               outcome \"nothing\" otherwise
             }}"
        );
        sandbox.write("game.deduce", &rules);
        let run = sandbox.run("solve game.deduce -s optimal-worst --memory-limit 40M --json");
        assert_eq!(run.exits(0).json()["worst"], 2);
    }
}
