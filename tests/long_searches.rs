//! Stopping, checkpoints, and the limit on memory.

use std::fs;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use serde_json::Value;

use crate::support::{PATIENCE, Run, Sandbox, deduce};

const SMALL: &str = "solve mastermind -D pegs=3 -D colors=5 --json";
/// Long enough to be interrupted.
const MEDIUM: &str = "solve mastermind -D colors=7 --json";
/// Far too long to finish.
const ENDLESS: &str = "solve mastermind -D pegs=5 -D colors=7 --json";

fn wait_until(done: impl Fn() -> bool) {
    let start = Instant::now();
    while !done() {
        assert!(start.elapsed() < PATIENCE);
        std::thread::sleep(Duration::from_millis(5));
    }
}

fn size(sandbox: &Sandbox, name: &str) -> u64 {
    fs::metadata(sandbox.path(name)).map_or(0, |about| about.len())
}

fn bounds(result: &Value) -> (u64, u64) {
    (result["lower_bound"].as_u64().unwrap(), result["total"].as_u64().unwrap())
}

#[test]
fn a_killed_search_goes_on_to_the_same_tree() {
    let sandbox = Sandbox::new();
    sandbox.run(&format!("{MEDIUM} -o whole.json")).exits(0);
    let line = format!("{MEDIUM} --checkpoint run --checkpoint-interval 0.01 -o resumed.json");
    for _ in 0..4 {
        let before = size(&sandbox, "run");
        let child =
            std::cell::RefCell::new(sandbox.command(&line).stdout(Stdio::null()).spawn().unwrap());
        wait_until(|| {
            size(&sandbox, "run") > before + 5000
                || child.borrow_mut().try_wait().unwrap().is_some()
        });
        let mut child = child.into_inner();
        child.kill().unwrap();
        child.wait().unwrap();
    }
    assert_eq!(sandbox.run(&line).exits(0).json()["total"], 11228);
    assert_eq!(sandbox.read("resumed.json"), sandbox.read("whole.json"));
}

#[cfg(unix)]
#[test]
fn a_signal_saves_the_tree_and_the_bounds_and_a_second_run_starts_from_them() {
    let (sandbox, mut before) = (Sandbox::new(), (0, u64::MAX));
    for signal in ["-INT", "-TERM"] {
        let line = format!("{ENDLESS} --checkpoint run --checkpoint-interval 0.05 -o tree.bin");
        let enough = size(&sandbox, "run").max(50_000) + 500;
        let child = sandbox.command(&line).stdout(Stdio::piped()).spawn().unwrap();
        wait_until(|| size(&sandbox, "run") > enough);
        Command::new("sh").args(["-c", &format!("kill {signal} {}", child.id())]).status().unwrap();
        let result = Run::from(child.wait_with_output().unwrap()).exits(3).json();
        assert_eq!((&result["proved"], &result["stopped"]), (&false.into(), &"signal".into()));
        let (lower, upper) = bounds(&result);
        assert!(before.0 <= lower && lower < upper && upper <= before.1);
        before = (lower, upper);
    }
    let replay = sandbox.run("verify mastermind -D pegs=5 -D colors=7 tree.bin --json").exits(0);
    assert_eq!(replay.json()["total"], before.1);
}

#[cfg(unix)]
#[test]
fn a_job_saves_its_progress_as_it_runs_and_on_a_signal() {
    let sandbox = Sandbox::new();
    sandbox.run("split mastermind -D colors=7 --jobs 1 --effort 0 run").exits(0);
    let mut work = sandbox.command("work run 0 --threads 1 --checkpoint-interval 0.01");
    let child = work.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    wait_until(|| size(&sandbox, "run/progress/0") > 0);
    Command::new("sh").args(["-c", &format!("kill -TERM {}", child.id())]).status().unwrap();
    Run::from(child.wait_with_output().unwrap()).exits(3).says("goes on from where it was");
    sandbox.run("work run 0").exits(0);
    assert!(!sandbox.path("run/progress/0").exists());
    assert_eq!(sandbox.run("merge run --json").exits(0).json()["total"], 11228);
}

#[test]
fn bounds_are_true_whenever_the_time_runs_out() {
    for limit in ["0.2", "0.5", "1"] {
        let run = deduce(&format!("solve bulls-and-cows --json --time-limit {limit}"));
        let result = run.json();
        if result["kind"] == "stopped" {
            run.exits(3).says("before any tree");
            continue;
        }
        let (lower, upper) = bounds(&result);
        assert!(lower <= 26274 && 26274 <= upper);
        run.exits(if result["proved"] == true { 0 } else { 3 });
    }
}

#[test]
fn a_damaged_or_foreign_checkpoint_is_refused_and_left_alone() {
    let sandbox = Sandbox::new();
    sandbox.run(&format!("{SMALL} --checkpoint good")).exits(0);
    let good = fs::read(sandbox.path("good")).unwrap();
    let mut flipped = good.clone();
    flipped[good.len() / 2] ^= 1;
    let other_rules =
        deduce("games mastermind").stdout.replace("common - right", "min(common - right, 2)");
    sandbox.write("other.deduce", other_rules);
    for (bytes, line, message) in [
        (&flipped[..], SMALL, "is damaged"),
        (&good[..good.len() - 1], SMALL, "is damaged"),
        (&[][..], SMALL, "is damaged"),
        (b"my thesis", SMALL, "not the kind of file"),
        (&good, "solve mastermind -D pegs=3 -D colors=4", "another game"),
        (&good, "solve other.deduce -D pegs=3 -D colors=5", "another game"),
        (&good, &format!("{SMALL} --until known"), "other options"),
        (&good, &format!("{SMALL} --consistent"), "other options"),
        (&good, &format!("{SMALL} --max-depth 5"), "other options"),
        (&good, &format!("{SMALL} --first AAB"), "other options"),
        (&good, &format!("{SMALL} -s optimal-worst"), "other options"),
    ] {
        sandbox.write("bad", bytes).run(&format!("{line} --checkpoint bad")).exits(2).says(message);
        assert_eq!(fs::read(sandbox.path("bad")).unwrap(), bytes);
    }
    sandbox.run(&format!("{SMALL} --checkpoint no/such/folder")).exits(2).says("cannot be written");
}

/// A limit on file size makes writes fail as a full disk does.
#[cfg(unix)]
#[test]
fn a_full_disk_keeps_the_last_good_checkpoint() {
    let sandbox = Sandbox::new();
    let cramped = |line: &str| {
        let script = format!("trap '' XFSZ; ulimit -f 1; exec \"$0\" {line} --checkpoint run");
        let mut shell = Command::new("sh");
        Run::from(
            shell
                .args(["-c", &script, env!("CARGO_BIN_EXE_deduce")])
                .current_dir(sandbox.path(""))
                .output()
                .unwrap(),
        )
    };
    // The first, empty checkpoint fits; the later ones do not, and the search goes on.
    let run = cramped(SMALL).exits(0).says("`run` cannot be written").says("last good checkpoint");
    let total = run.json()["total"].clone();
    assert_eq!(sandbox.run(&format!("{SMALL} --checkpoint run")).exits(0).json()["total"], total);
    let good = fs::read(sandbox.path("run")).unwrap();
    cramped(SMALL).exits(2).says("`run` cannot be written");
    assert_eq!(fs::read(sandbox.path("run")).unwrap(), good);
    assert_eq!(fs::read_dir(sandbox.path("")).unwrap().count(), 1);
}

#[test]
fn a_checkpoint_of_version_1_opens() {
    let sandbox = Sandbox::new();
    sandbox.write("run", include_bytes!("samples/version-1.checkpoint"));
    let fresh = deduce(SMALL).json();
    assert_eq!(
        sandbox.run(&format!("{SMALL} --checkpoint run")).exits(0).json()["total"],
        fresh["total"]
    );
}

#[test]
fn little_memory_gives_the_same_answer_and_too_little_is_named() {
    // Too little for the whole table.
    assert_eq!(deduce("solve mastermind --json --memory-limit 12M").exits(0).json()["total"], 5625);
    deduce("solve mastermind --memory-limit 1M").exits(3).says("memory limit");
}
