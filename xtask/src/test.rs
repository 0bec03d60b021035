//! `cargo xtask test`: the tests in Rust, the doc tests, and the tests in Python.
//!
//! A test that needs a browser is `#[ignore]`d and has `browser` in its name.

use std::ffi::OsString;
use std::process::ExitCode;

use crate::shell::{self, Result};
use crate::{python, setup};

/// Runs the tests. Arguments, such as part of a test's name, go to the test programs.
pub fn main(arguments: &[OsString]) -> Result<ExitCode> {
    // The tests of Cobra's Python models run `python3`.
    setup::build_tools()?;
    setup::provide(&[setup::PYTHON])?;
    if let Some((_, rest)) = arguments.split_first().filter(|(first, _)| *first == "--python") {
        return python::test(rest).map(|()| ExitCode::SUCCESS);
    }
    shell::run(shell::cargo("test --workspace --no-fail-fast --").args(arguments))?;
    if !arguments.is_empty() {
        return Ok(ExitCode::SUCCESS);
    }
    python::test(&[])?;
    match setup::browser() {
        Some(browser) => {
            let mut tests = shell::cargo("test --workspace --tests -- --ignored browser");
            shell::run(tests.env("CHROMIUM", browser))?;
            eprintln!("xtask: all tests passed, those in the browser too");
        }
        None => eprintln!(
            "xtask: the tests passed, but those of the HTML page in a browser were LEFT OUT, \
             because Chromium is not installed"
        ),
    }
    Ok(ExitCode::SUCCESS)
}
