//! `cargo xtask cases`: runs rows of `tests/cases/expected.tsv` with a release build.

use std::ffi::OsString;
use std::process::ExitCode;

use crate::setup;
use crate::shell::{self, Result};

const USAGE: &str = "Usage: cargo xtask cases [quick] [long] [stretch] [--only TEXT]";

/// Runs the rows of the given sizes, by default the quick and the long ones.
pub fn main(arguments: &[OsString]) -> Result<ExitCode> {
    let (mut sizes, mut only, mut words) = (String::new(), OsString::new(), arguments.iter());
    while let Some(word) = words.next() {
        match &*word.to_string_lossy() {
            "--only" => only = words.next().ok_or("--only needs a text")?.clone(),
            "--help" | "-h" => {
                println!("{USAGE}");
                return Ok(ExitCode::SUCCESS);
            }
            size @ ("quick" | "long" | "stretch") => sizes += &format!("{size} "),
            other => return Err(format!("unexpected argument `{other}`\n\n{USAGE}").into()),
        }
    }
    setup::build_tools()?;
    let sizes = if sizes.is_empty() { "quick long" } else { sizes.trim_end() };
    let mut test = shell::cargo(
        "test --release --package deduce-cli --test end-to-end cases:: -- --nocapture",
    );
    shell::run(test.env("DEDUCE_SIZES", sizes).env("DEDUCE_ONLY", only))?;
    Ok(ExitCode::SUCCESS)
}
