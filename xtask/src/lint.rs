//! `cargo xtask lint`: formatting, lints, imports and documentation, in Rust and in Python.

use std::ffi::OsString;
use std::path::PathBuf;
use std::process::{Command, ExitCode};

use crate::shell::{self, Result};
use crate::{imports, setup};

const PYTHON_TOOLS: [&str; 2] = ["ruff==0.14.0", "mypy==1.18.2"];

/// Runs every check, even after one has failed.
pub fn main(arguments: &[OsString]) -> Result<ExitCode> {
    shell::no_arguments(arguments)?;
    setup::provide(&[setup::C_COMPILER, setup::LIBCLANG, setup::PYTHON, setup::VENV])?;
    for (command, component) in [("fmt", "rustfmt"), ("clippy", "clippy")] {
        if !shell::succeeds(shell::cargo(command).arg("--version")) {
            eprintln!("xtask: {component} is missing; installing it with rustup");
            shell::run(Command::new("rustup").args(["component", "add", component]))?;
        }
    }
    let results = [
        imports::check(),
        shell::run(&mut shell::cargo("fmt --all --check")),
        shell::run(&mut shell::cargo("clippy --workspace --all-targets -- -D warnings")),
        shell::run(shell::cargo("doc --workspace --no-deps").env("RUSTDOCFLAGS", "-D warnings")),
        python("ruff check --select E,F,I,B,UP,ANN --line-length 100 --target-version py39"),
        python("ruff format --check --line-length 100"),
        python("mypy --strict"),
    ];
    let failures: Vec<_> = results.into_iter().filter_map(Result::err).collect();
    failures.iter().for_each(|failure| eprintln!("xtask: {failure}"));
    Ok(if failures.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

/// Runs a tool on the project's Python source. Game models are input, not source: they call
/// functions that they do not import.
fn python(tool: &str) -> Result {
    let mut files = Vec::new();
    for pattern in ["crates/*/src/**/*.py", "xtask/**/*.py"] {
        let root = glob::Pattern::escape(&shell::root().to_string_lossy());
        files.extend(glob::glob(&format!("{root}/{pattern}"))?.flatten());
    }
    if files.is_empty() {
        return Ok(());
    }
    let mut command = Command::new(virtual_environment()?);
    shell::run(command.arg("-m").args(tool.split(' ')).args(files).current_dir(shell::root()))
}

/// The interpreter of an environment in the target directory that has the tools.
fn virtual_environment() -> Result<PathBuf> {
    let folder = shell::target_dir()?.join("venv");
    let python = folder.join(if cfg!(windows) { "Scripts/python.exe" } else { "bin/python" });
    let (stamp, wanted) = (folder.join("tools.txt"), PYTHON_TOOLS.join(" "));
    if !python.is_file() || std::fs::read_to_string(&stamp).ok().as_ref() != Some(&wanted) {
        eprintln!("xtask: installing {wanted} in {}", folder.display());
        shell::run(Command::new("python3").args(["-m", "venv", "--clear"]).arg(&folder))?;
        let install = ["-m", "pip", "install", "--quiet", "--disable-pip-version-check"];
        shell::run(Command::new(&python).args(install).args(PYTHON_TOOLS))?;
        std::fs::write(stamp, wanted)?;
    }
    Ok(python)
}
