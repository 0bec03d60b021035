//! `split`, `work` and `merge`, from a loop. `.ci/slurm` runs them under Slurm.

use std::fs;

use serde_json::{Value, json};

use crate::support::{Run, Sandbox};

const GAME: &str = "mastermind -D pegs=3 -D colors=5";

fn split(sandbox: &Sandbox, line: &str) -> u64 {
    sandbox.run(&format!("split {line} --json")).exits(0).json()["jobs"].as_u64().unwrap()
}

fn work(sandbox: &Sandbox, jobs: impl IntoIterator<Item = u64>) {
    jobs.into_iter().for_each(|job| drop(sandbox.run(&format!("work run {job}")).exits(0)));
}

fn solved(line: &str) -> Value {
    Sandbox::new().run(&format!("solve {line} --json")).exits(0).json()
}

#[test]
fn jobs_merge_into_the_optimum_and_missing_ones_are_named() {
    let (sandbox, optimum) = (Sandbox::new(), solved(GAME)["total"].as_u64());
    let jobs = split(&sandbox, &format!("{GAME} run --jobs 30"));
    work(&sandbox, (2..jobs).rev().filter(|&job| job != 5));
    sandbox.write("run/results/7", "cut short");
    let partial = sandbox.run("merge run --json").exits(3).json();
    assert_eq!((&partial["missing"], &partial["proved"]), (&json!([0, 1, 5, 7]), &json!(false)));
    assert!(partial["lower_bound"].as_u64() <= optimum && optimum <= partial["total"].as_u64());
    sandbox.run("merge run").exits(3).prints("sbatch --array=0-1,5,7 run/jobs.sbatch");
    work(&sandbox, [0, 1, 5, 7]);
    sandbox.run("work run 5").exits(0).prints("done already");
    let merged = sandbox.run("merge run --json -o tree.json").exits(0).json();
    assert_eq!((merged["total"].as_u64(), &merged["proved"]), (optimum, &json!(true)));
    sandbox.run(&format!("verify {GAME} tree.json")).exits(0);
    sandbox.run("merge run").exits(0).prints("an estimate");
}

#[test]
fn a_folder_is_tied_to_its_search() {
    let sandbox = Sandbox::new();
    let rules = sandbox.run("games mastermind").stdout;
    let jobs = split(sandbox.write("game.deduce", &rules), "game.deduce -D pegs=3 run --jobs 5");
    sandbox.run(&format!("split {GAME} run")).exits(2).says("exists");
    sandbox.run(&format!("work run {jobs}")).exits(2).says("no job");
    sandbox.run("work elsewhere 0").exits(2).says("search.json");
    sandbox.run(&format!("split {GAME} other -s parts")).exits(2).says("only an optimal search");
    fs::copy(sandbox.path("run/jobs/1"), sandbox.path("run/jobs/0")).unwrap();
    sandbox.run("work run 0").exits(2).says("belongs to another");
    sandbox.write("game.deduce", rules.replace("common - right", "min(common - right, 2)"));
    sandbox.run("work run 1").exits(2).says("belongs to another");
}

#[cfg(unix)]
#[test]
fn the_script_takes_any_path_as_text() {
    let (sandbox, name) = (Sandbox::new(), "a b'$(touch pwned)`touch pwned`\"\n#SBATCH --x%a");
    let run = |command: &mut std::process::Command| Run::from(command.output().unwrap()).exits(0);
    run(sandbox.command(&format!("split {GAME}")).arg(name));
    let mut shell = std::process::Command::new("sh");
    run(shell
        .arg(sandbox.path(name).join("jobs.sbatch"))
        .env("SLURM_ARRAY_TASK_ID", "3")
        .current_dir(sandbox.path("")));
    assert!(sandbox.path(name).join("results/3").exists() && !sandbox.path("pwned").exists());
}

/// A table whose 40 tests each have 30 outcomes, which makes 1,200 pieces.
fn wide_table() -> String {
    let head: String = (0..40).map(|test| format!(",t{test}")).collect();
    let cell = |row: u64, test: u64| {
        let mixed = (row * 40 + test + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        format!(",v{}", ((mixed ^ mixed >> 29).wrapping_mul(0xBF58_476D_1CE4_E5B9) >> 32) % 30)
    };
    let row = |row| format!("r{row}{}\n", String::from_iter((0..40).map(|test| cell(row, test))));
    format!("name{head}\n{}", String::from_iter((0..600).map(row)))
}

#[test]
fn many_small_pieces_make_as_many_jobs_as_were_asked_for() {
    let sandbox = Sandbox::new();
    assert_eq!(split(sandbox.write("wide.csv", wide_table()), "wide.csv run --jobs 4"), 4);
    work(&sandbox, 0..4);
    let optimum = sandbox.run("solve wide.csv --json").exits(0).json();
    assert_eq!(sandbox.run("merge run --json").exits(0).json()["total"], optimum["total"]);
}

#[cfg(unix)]
fn run_task(sandbox: &Sandbox, script: &str, task: usize) {
    let mut shell = std::process::Command::new("sh");
    shell.arg(sandbox.path(script)).env("SLURM_ARRAY_TASK_ID", task.to_string());
    Run::from(shell.output().unwrap()).exits(0);
}

#[cfg(unix)]
#[test]
fn an_array_keeps_to_the_tasks_that_slurm_allows() {
    let sandbox = Sandbox::new();
    assert_eq!(split(sandbox.write("wide.csv", wide_table()), "wide.csv run --jobs 1010"), 1010);
    assert!(sandbox.read("run/jobs.sbatch").contains("\n#SBATCH --array=0-999\n"));
    run_task(&sandbox, "run/jobs.sbatch", 3);
    work(&sandbox, [5]);
    let merged = sandbox.run("merge run").exits(3).prints("0-2,4,6-1002,1004-1009");
    merged.prints("sbatch --array=0-2,4-999 run/jobs.sbatch");

    // The script of an early folder has a task for each job.
    sandbox.write("run/search.json", sandbox.read("run/search.json").replace("shared_tasks", "x"));
    sandbox.run("merge run").exits(3).prints("sbatch --array=0-2,4-999 run/missing.sbatch");
    run_task(&sandbox, "run/missing.sbatch", 5);
    sandbox.run("merge run").exits(3).prints("sbatch --array=0-2,4,6-999 ");
}

#[cfg(unix)]
#[test]
fn a_search_without_jobs_needs_only_the_merge() {
    let sandbox = Sandbox::new();
    sandbox.write("two.csv", "name,test\na,yes\nb,no\n");
    assert!(!sandbox.run("split two.csv run").exits(0).prints("0 jobs").stdout.contains("sbatch"));
    run_task(&sandbox, "run/jobs.sbatch", 0);
    assert_eq!(sandbox.run("merge run --json").exits(0).json()["total"], 2);
}

#[test]
fn a_folder_of_version_1_opens() {
    let sandbox = Sandbox::new();
    sandbox.copy_sample("version-1.jobs", "run");
    assert_eq!(sandbox.run("merge run --json").exits(3).json()["missing"], json!([0]));
    work(&sandbox, [0]);
    assert_eq!(
        sandbox.run("merge run --json").exits(0).json()["total"],
        solved("mastermind -D pegs=3 -D colors=3 --first AAB")["total"]
    );
}

#[test]
fn a_covering_game_needs_no_jobs() {
    let sandbox = Sandbox::new();
    sandbox.write("ship.deduce", include_str!("cases/covering/ship.deduce"));
    assert_eq!(split(&sandbox, "ship.deduce -D side=7 -s optimal-worst run"), 0);
    let merged = sandbox.run("merge run --json").exits(0).json();
    assert_eq!((&merged["worst"], &merged["proved"]), (&json!(12), &json!(true)));
}
