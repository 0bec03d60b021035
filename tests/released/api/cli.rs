//! `deduce-cli` as released.

use std::ffi::OsString;
use std::path::Path;
use deduce_cli::main;

mod functions {
    use super::*;
    fn main(arguments: &[OsString], program: Option<&Path>) -> u8 { super::main(arguments, program) }
}
