//! The `deduce` program: finds, checks and shows strategies for deductive games.
//!
//! It is a library only so that the Python package can hold the same program.

mod commands;
mod door;
mod input;
mod memory;
mod progress;
mod stopping;
mod terminal;

use std::ffi::OsString;
use std::path::Path;

use clap::{CommandFactory, Parser, Subcommand};
use deduce_commands::failure::{Exit, Failure};
use deduce_commands::flags;

use crate::commands::{check, cluster, cobra, compare, games, play, solve, verify};

const EXAMPLES: &str = "\
Examples:
  deduce games                                  List the bundled games
  deduce solve mastermind                       The best strategy on average
  deduce solve coins -D coins=39 -o tree.html   A page to click through
  deduce play mastermind                        Advice at a real board, move by move
  deduce compare mastermind -D colors=5         All strategies side by side

Exit codes: 0 done, 1 the answer is no, 2 bad usage or input, 3 stopped early.
A game whose file ends in .py is a Cobra model in Python, and is executed.";

/// Finds the best strategy for a deductive game
#[derive(Parser)]
#[command(name = "deduce", version, after_help = EXAMPLES, max_term_width = 100)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    /// Print one JSON object, and nothing else, on standard output
    #[arg(long, global = true, display_order = 900)]
    json: bool,
}

#[derive(Subcommand)]
enum Command {
    Games(games::Args),
    Check(check::Args),
    Solve(solve::Args),
    Compare(compare::Args),
    Verify(verify::Args),
    Play(play::Args),
    Split(cluster::split::Args),
    Work(cluster::work::Args),
    Merge(cluster::merge::Args),
    Cobra(cobra::Args),
    /// Print a script that completes `deduce` commands in a shell
    #[command(after_help = "Example:\n  source <(deduce completions bash)")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

/// Runs the program with these arguments, its own name first, and returns the exit code. It takes over
/// the signals, and may end the process. `program` is the file that starts it, where that is not the
/// executable of the process.
pub fn main(arguments: &[OsString], program: Option<&Path>) -> u8 {
    let exit = match Cli::try_parse_from(arguments) {
        Ok(cli) => run(&cli, program).unwrap_or_else(|failure| {
            // The watch must not report a second failure.
            stopping::defer();
            terminal::report(&failure, cli.json)
        }),
        Err(error) => refuse(&error, arguments),
    };
    exit as u8
}

fn run(cli: &Cli, program: Option<&Path>) -> Result<Exit, Failure> {
    match &cli.command {
        Command::Games(args) => games::run(args, cli.json),
        Command::Check(args) => check::run(args, cli.json),
        Command::Solve(args) => solve::run(args, cli.json),
        Command::Compare(args) => compare::run(args, cli.json),
        Command::Verify(args) => verify::run(args, cli.json),
        Command::Play(args) => play::run(args, cli.json),
        Command::Split(args) => cluster::split::run(args, cli.json, program),
        Command::Work(args) => cluster::work::run(args, cli.json),
        Command::Merge(args) => cluster::merge::run(args, cli.json, program),
        Command::Cobra(args) => cobra::run(args, cli.json),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Cli::command(), "deduce", &mut script);
            let script = String::from_utf8_lossy(&script);
            match cli.json {
                true => terminal::print_json(&serde_json::json!({ "script": script }))?,
                false => terminal::print(&script)?,
            }
            Ok(Exit::Done)
        }
    }
}

/// Shows help, the version, or what is wrong with the arguments.
fn refuse(error: &clap::Error, arguments: &[OsString]) -> Exit {
    let _ = error.print();
    if !error.use_stderr() {
        return Exit::Done;
    }
    if arguments.iter().any(|argument| argument == "--json") {
        let _ = terminal::print_json(&flags::refusal(error).json());
    }
    Exit::Usage
}
