//! `cargo xtask setup`: notices missing system packages and installs them, or says how to.

mod libclang;
mod manager;
pub mod wasm;

use std::ffi::OsString;
use std::io::IsTerminal;
use std::path::PathBuf;
use std::process::{Command, ExitCode};

use crate::shell::{self, Result};
use manager::{MANAGERS, Manager};

/// Something that the system must provide.
pub struct Need {
    name: &'static str,
    is_met: fn() -> bool,
    /// Its packages, under each of [`MANAGERS`] in turn.
    packages: [&'static str; MANAGERS.len()],
}

/// Compiles nauty.
pub const C_COMPILER: Need = Need {
    name: "a C compiler",
    is_met: has_c_compiler,
    packages: ["gcc libc6-dev", "gcc", "gcc", "gcc", "build-base", "llvm"],
};

/// Makes the bindings to nauty.
pub const LIBCLANG: Need = Need {
    name: "libclang with its headers",
    is_met: libclang::is_installed,
    packages: ["libclang-dev", "clang-devel", "clang", "clang-devel", "clang-dev", "llvm"],
};

/// Runs Cobra's Python models.
pub const PYTHON: Need = Need {
    name: "Python 3",
    is_met: || shell::succeeds(Command::new("python3").args(["-c", "import json"])),
    packages: ["python3", "python3", "python", "python3", "python3", "python"],
};

/// Holds the tools that test, lint and package in Python.
pub const VENV: Need = Need {
    name: "Python's venv module",
    is_met: || shell::succeeds(Command::new("python3").args(["-c", "import ensurepip, venv"])),
    packages: ["python3-venv", "python3", "python", "python3", "python3", "python"],
};

/// Bundles and tests the playground.
pub const NODE: Need = Need {
    name: "Node.js 20 or later with npm",
    is_met: || {
        shell::succeeds(
            Command::new("node")
                .args(["-e", "process.exit(+(parseInt(process.versions.node) < 20))"]),
        ) && shell::succeeds(Command::new(NPM).arg("--version"))
    },
    packages: ["nodejs npm", "nodejs npm", "nodejs npm", "nodejs npm", "nodejs npm", "node"],
};

/// npm's program.
pub const NPM: &str = if cfg!(windows) { "npm.cmd" } else { "npm" };

/// The Chromium that `CHROMIUM` names, or else one on the search path.
pub fn browser() -> Option<PathBuf> {
    let found = || {
        ["chromium", "chromium-browser", "google-chrome"].into_iter().find_map(shell::find_program)
    };
    std::env::var_os("CHROMIUM").map(PathBuf::from).or_else(found)
}

/// Provides the build tools and does nothing else.
pub fn main(arguments: &[OsString]) -> Result<ExitCode> {
    shell::no_arguments(arguments)?;
    build_tools()?;
    eprintln!("xtask: the build tools are in place");
    Ok(ExitCode::SUCCESS)
}

/// Provides what it takes to build the workspace.
pub fn build_tools() -> Result {
    // Both are for nauty, which is left out on Windows.
    if cfg!(windows) { Ok(()) } else { provide(&[C_COMPILER, LIBCLANG]) }
}

/// Installs whichever of `needs` are missing, saying so. If it cannot, the error has the command.
pub fn provide(needs: &[Need]) -> Result {
    let missing: Vec<_> = needs.iter().filter(|need| !(need.is_met)()).collect();
    if missing.is_empty() {
        return Ok(());
    }
    let names = missing.iter().map(|need| need.name).collect::<Vec<_>>().join(" and ");
    let lack = format!("Deduce needs {names}, which this machine lacks");
    let Some(place) = MANAGERS.iter().position(Manager::is_present) else {
        return Err(format!("{lack}. {}", manager::advice()).into());
    };
    let packages: Vec<_> = missing.iter().map(|need| need.packages[place]).collect();
    let through_sudo = MANAGERS[place].needs_root && !is_root();
    let steps = MANAGERS[place].steps(&packages.join(" "), through_sudo);
    let by_hand = format!("Run this, then try again:\n\n    {}\n", steps.join(" && "));
    if through_sudo && !can_sudo() {
        return Err(format!("{lack}. {by_hand}").into());
    }
    eprintln!("xtask: {lack}. Installing with `{}`", steps.join(" && "));
    let mut result = Ok(());
    for step in &steps {
        let words: Vec<_> = step.split(' ').collect();
        let mut command = Command::new(words[0]);
        // Standard output is kept for the program, whose JSON a script may be reading.
        command.args(&words[1..]).env("DEBIAN_FRONTEND", "noninteractive");
        // Only the last step must succeed: one unreachable source fails a whole index update.
        result = shell::run(command.stdout(std::io::stderr()));
    }
    result.map_err(|error| format!("{error}\n{by_hand}"))?;
    match missing.iter().find(|need| !(need.is_met)()) {
        Some(need) => Err(format!(
            "{} is still not found. If it lies in an unusual place, set PATH, CC or LIBCLANG_PATH",
            need.name
        )
        .into()),
        None => Ok(()),
    }
}

fn has_c_compiler() -> bool {
    // A compiler that the user names is their choice.
    std::env::var_os("CC").is_some()
        || shell::succeeds(Command::new("cc").args(["-E", "-xc", "-include", "stdio.h", "-"]))
}

fn is_root() -> bool {
    shell::output(Command::new("id").arg("-u")).is_ok_and(|id| id.trim() == "0")
}

/// Whether `sudo` needs no password, or has a person to ask for it.
fn can_sudo() -> bool {
    shell::find_program("sudo").is_some()
        && (std::io::stdin().is_terminal()
            || shell::succeeds(Command::new("sudo").args(["-n", "true"])))
}
