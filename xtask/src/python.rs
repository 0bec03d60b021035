//! `cargo xtask wheel`, and the tests of the Python package.

use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

use crate::shell::{self, Result};
use crate::{setup, venv};

const MATURIN: &str = "maturin==1.16.0";

/// It also compares the stubs with the module.
pub const MYPY: &str = "mypy==1.18.2";

/// Which versions of these there are depends on that of Python.
const TEST_TOOLS: [&str; 4] = [MYPY, "pytest>=8,<10", "pandas>=2.2,<4", "polars>=1.20,<3"];

fn folder() -> PathBuf {
    shell::root().join("crates/deduce-python")
}

/// Builds the wheel and the source distribution into `target/wheels`.
pub fn main(arguments: &[OsString]) -> Result<ExitCode> {
    shell::no_arguments(arguments)?;
    let out = shell::target_dir()?.join("wheels");
    build(&["--profile=release"], &out)?.iter().for_each(|file| println!("{}", file.display()));
    Ok(ExitCode::SUCCESS)
}

/// Returns the wheel and the source distribution, which are then the only ones in `out`. The `flags` are
/// those of the wheel's build.
pub fn build(flags: &[&str], out: &Path) -> Result<[PathBuf; 2]> {
    setup::build_tools()?;
    let python = venv::with(&[MATURIN])?;
    let find = |ending: &str| shell::files(out, &format!("deduce_games-*{ending}"));
    find("")?.into_iter().try_for_each(fs::remove_file)?;
    for command in [&[&["build", "--locked"], flags].concat()[..], &["sdist"]] {
        let mut maturin = shell::outside_xtask(Command::new(&python));
        maturin.args(["-m", "maturin"]).args(command).arg("--out").arg(out);
        shell::run(maturin.current_dir(folder()).stdout(std::io::stderr()))?;
    }
    let made = find(".whl")?.pop().zip(find(".tar.gz")?.pop());
    Ok(made.ok_or("maturin has left no wheel, or no source distribution")?.into())
}

/// Runs the package's tests. Its module is built beside the Rust tests, and so shares their build of
/// the engine.
pub fn test(arguments: &[OsString]) -> Result {
    let python = venv::with(&TEST_TOOLS)?;
    shell::run(&mut shell::cargo("build --workspace --lib --bins --tests"))?;
    let target = shell::target_dir()?;
    let package = target.join("python/deduce_games");
    _ = fs::remove_dir_all(&package);
    fs::create_dir_all(&package)?;
    for file in shell::files(&folder(), "python/deduce_games/*")?.iter().filter(|it| it.is_file()) {
        fs::copy(file, package.join(file.file_name().unwrap_or_default()))?;
    }
    let (prefix, suffix) = (std::env::consts::DLL_PREFIX, std::env::consts::DLL_SUFFIX);
    let module = if cfg!(windows) { "_engine.pyd" } else { "_engine.abi3.so" };
    fs::copy(target.join(format!("debug/{prefix}_engine{suffix}")), package.join(module))?;
    let mut pytest = Command::new(python);
    pytest.args(["-m", "pytest", "-q", "-p", "no:cacheprovider"]).args(arguments);
    shell::run(pytest.current_dir(folder()).env("PYTHONPATH", target.join("python")))
}
