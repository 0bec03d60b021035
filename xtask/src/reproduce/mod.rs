//! `cargo xtask reproduce-tables`: computes the paper's three tables and its plot, and sets each
//! figure beside the paper's.
//!
//! Each part names the `deduce` commands that it needs, and then reads their JSON.

mod figure;
mod optima;
mod plot;
mod rounds;
mod section;

use std::ffi::OsString;
use std::fs;
use std::path::Path;
use std::process::ExitCode;
use std::sync::Mutex;
use std::thread;
use std::time::Instant;

use self::section::{Results, Section, THEN};
use crate::measure::{command, measure};
use crate::shell::{self, Result};

const USAGE: &str = "\
Usage: cargo xtask reproduce-tables [--only PART]...

Computes the results of the paper, and writes them to target/paper.

  table1  Counterfeit coins: the experiments that each phase leaves
  table2  Mastermind: the experiments that both phases leave
  table3  Mastermind and two variants: the optima, each with a certificate
  plot    Counterfeit coins: the average number of weighings";

struct Part {
    name: &'static str,
    /// Each as the arguments of `deduce`. Those that must run in turn are joined by [`THEN`].
    commands: fn() -> Vec<String>,
    report: fn(&Results) -> Result<Section>,
}

const PARTS: [Part; 4] = [
    Part { name: "table1", commands: rounds::coin_commands, report: rounds::coins },
    Part { name: "table2", commands: rounds::mastermind_commands, report: rounds::mastermind },
    Part { name: "table3", commands: optima::commands, report: optima::report },
    Part { name: "plot", commands: plot::commands, report: plot::report },
];

/// Fails if any figure disagrees.
pub fn main(arguments: &[OsString]) -> Result<ExitCode> {
    let (mut only, mut words) = (Vec::new(), arguments.iter().map(|word| word.to_string_lossy()));
    while let Some(word) = words.next() {
        let name = match &*word {
            "--help" | "-h" => {
                println!("{USAGE}");
                return Ok(ExitCode::SUCCESS);
            }
            "--only" => words.next().ok_or_else(|| format!("--only needs a part\n\n{USAGE}"))?,
            other => match other.strip_prefix("--only=") {
                Some(name) => name.to_owned().into(),
                None => return Err(format!("unexpected argument `{other}`\n\n{USAGE}").into()),
            },
        };
        let part = PARTS.iter().find(|part| part.name == name);
        only.push(part.ok_or_else(|| format!("there is no part `{name}`\n\n{USAGE}"))?.name);
    }
    let parts: Vec<_> =
        PARTS.iter().filter(|p| only.is_empty() || only.contains(&p.name)).collect();
    let (deduce, folder) = (crate::run::build_release()?, shell::target_dir()?.join("paper"));
    fs::create_dir_all(&folder)?;
    let start = Instant::now();
    let results = run_all(&deduce, &folder, parts.iter().flat_map(|p| (p.commands)()).collect())?;
    let (mut report, mut checked, mut faults) = (String::new(), 0, Vec::new());
    for part in parts {
        let section = (part.report)(&results)?;
        let text = section.markdown(&(part.commands)());
        fs::write(folder.join(part.name).with_extension("md"), &text)?;
        fs::write(folder.join(part.name).with_extension("csv"), section.csv()?)?;
        report += &(text + "\n");
        checked += section.checked;
        faults.extend(section.faults.iter().map(|fault| format!("- {}: {fault}\n", part.name)));
    }
    report += &match faults.len() {
        0 => format!("All {checked} figures that can be checked agree.\n"),
        wrong => format!("Of {checked} figures, {wrong} DISAGREE:\n\n{}", faults.concat()),
    };
    fs::write(folder.join("report.md"), &report)?;
    print!("{report}");
    let seconds = start.elapsed().as_secs_f64();
    eprintln!("xtask: computed in {seconds:.1} s, and written to {}", folder.display());
    Ok(if faults.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

/// Runs one command per core, from the last on: the plot takes longest.
fn run_all(deduce: &Path, folder: &Path, commands: Vec<String>) -> Result<Results> {
    eprintln!("xtask: running {} `deduce` commands", commands.len());
    let (open, done) = (Mutex::new(commands), Mutex::new(Vec::new()));
    let next = || open.lock().expect("no thread panics").pop();
    let work = || {
        while let Some(lines) = next() {
            for line in lines.split(THEN) {
                let run = measure(command(deduce, line).arg("--json").current_dir(folder));
                let json = run.and_then(|run| run.json()).map_err(|error| error.to_string());
                done.lock().expect("no thread panics").push(json.map(|json| (line.into(), json)));
            }
        }
    };
    let cores = thread::available_parallelism().map_or(1, usize::from);
    thread::scope(|scope| (0..cores).for_each(|_| _ = scope.spawn(work)));
    done.into_inner()?.into_iter().map(|result| Ok(result?)).collect()
}
