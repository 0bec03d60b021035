//! Help, colour, closed pipes, limits and signals.

use std::process::Stdio;

use crate::support::{Run, Sandbox, deduce};

/// Its optimum takes far longer than any test waits.
const HARD: &str = "mastermind -D pegs=4 -D colors=10";

#[test]
fn help_has_examples_and_warns_of_python() {
    for command in ["", "check", "solve", "compare", "verify", "cobra"] {
        deduce(&format!("{command} --help")).exits(0).prints("Example").prints("executed");
    }
    deduce("").exits(2).says("Usage:");
    deduce("completions bash").exits(0).prints("optimal-average");
}

#[test]
fn colour_is_for_terminals_and_obeys_no_color() {
    let is_coloured = |variables: &[&str]| {
        let sandbox = Sandbox::new();
        let output =
            sandbox.command("solve coins").envs(variables.iter().map(|name| (name, "1"))).output();
        Run::from(output.unwrap()).exits(0).stdout.contains('\u{1b}')
    };
    assert!(is_coloured(&["CLICOLOR_FORCE"]));
    assert!(!is_coloured(&[]) && !is_coloured(&["CLICOLOR_FORCE", "NO_COLOR"]));
}

#[test]
fn a_closed_pipe_is_no_error_and_loses_no_file() {
    let sandbox = Sandbox::new();
    for line in
        ["solve coins -o tree.json", "check coins --json", "games", "completions zsh", "--help"]
    {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = sandbox.command(line).stdout(writer).stderr(Stdio::piped()).output();
        assert_eq!(Run::from(output.unwrap()).exits(0).stderr, "", "{line}");
    }
    sandbox.run("verify coins tree.json").exits(0);
}

/// Checks the result of a stopped search against the replay of the tree that it saved. Returns
/// false if it was stopped before it had a tree, as on a busy machine.
fn left_a_tree(sandbox: &Sandbox, run: Run, reason: &str) -> bool {
    let result = run.exits(3).json();
    if result["kind"] == "stopped" {
        return false;
    }
    assert_eq!(
        (result["proved"].as_bool(), result["stopped"].as_str()),
        (Some(false), Some(reason))
    );
    assert!(result["lower_bound"].as_u64().unwrap() < result["total"].as_u64().unwrap());
    let replay = sandbox.run(&format!("verify {HARD} tree.bin --json")).exits(0).json();
    assert_eq!(replay["total"], result["total"]);
    true
}

#[test]
fn a_time_limit_leaves_the_best_tree_so_far() {
    let sandbox = Sandbox::new();
    assert!([2, 8, 32].iter().any(|seconds| {
        let run = sandbox.run(&format!("solve {HARD} --time-limit {seconds} -o tree.bin --json"));
        left_a_tree(&sandbox, run, "time-limit")
    }));
}

#[cfg(unix)]
mod signals {
    use std::process::{Child, Command};
    use std::time::Duration;

    use super::*;

    fn start(sandbox: &Sandbox, line: &str) -> Child {
        sandbox.command(line).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
    }

    fn signal(child: Child, name: &str) -> Run {
        let kill = format!("kill -{name} {}", child.id());
        assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
        child.wait_with_output().unwrap().into()
    }

    #[test]
    fn a_signal_leaves_the_best_tree_so_far() {
        let sandbox = Sandbox::new();
        assert!([2, 8, 32].into_iter().any(|seconds| {
            let child = start(&sandbox, &format!("solve {HARD} -o tree.bin --json"));
            std::thread::sleep(Duration::from_secs(seconds));
            left_a_tree(&sandbox, signal(child, "TERM"), "signal")
        }));
    }

    #[test]
    fn loading_is_ended_by_a_signal_or_the_time_limit() {
        // A named pipe that nobody writes to is a file that never finishes loading.
        let sandbox = Sandbox::new();
        let pipe = sandbox.path("slow.deduce");
        assert!(Command::new("mkfifo").arg(&pipe).status().unwrap().success());
        let child = start(&sandbox, "solve slow.deduce --json");
        // This returns once the program has opened the other end.
        let _writer = std::fs::File::create(&pipe).unwrap();
        assert_eq!(signal(child, "INT").exits(3).json()["kind"], "stopped");
        sandbox.run("solve slow.deduce --time-limit 0").exits(3).says("stopped before");
    }
}

#[test]
fn the_commands_in_the_crate_readme_work() {
    let (sandbox, readme) = (Sandbox::new(), include_str!("../crates/deduce-cli/README.md"));
    let commands: Vec<_> = readme.lines().filter_map(|line| line.strip_prefix("deduce ")).collect();
    assert_eq!(commands.len(), 4);
    for line in commands {
        sandbox.run(line).exits(0);
    }
}
