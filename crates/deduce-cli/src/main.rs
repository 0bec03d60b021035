//! The `deduce` program: finds, checks and shows strategies for deductive games.

mod after;
mod certificate;
mod commands;
mod export;
mod failure;
mod input;
mod progress;
mod search;
mod stopping;
mod summary;
mod terminal;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use crate::commands::{check, cluster, cobra, compare, games, play, solve, verify};
use crate::failure::{Exit, Failure};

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

fn main() -> ExitCode {
    let exit = match Cli::try_parse() {
        Ok(cli) => run(&cli).unwrap_or_else(|failure| failure.report(cli.json)),
        Err(error) => refuse(&error),
    };
    ExitCode::from(exit as u8)
}

fn run(cli: &Cli) -> Result<Exit, Failure> {
    match &cli.command {
        Command::Games(args) => games::run(args, cli.json),
        Command::Check(args) => check::run(args, cli.json),
        Command::Solve(args) => solve::run(args, cli.json),
        Command::Compare(args) => compare::run(args, cli.json),
        Command::Verify(args) => verify::run(args, cli.json),
        Command::Play(args) => play::run(args, cli.json),
        Command::Split(args) => cluster::split::run(args, cli.json),
        Command::Work(args) => cluster::work::run(args, cli.json),
        Command::Merge(args) => cluster::merge::run(args, cli.json),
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
fn refuse(error: &clap::Error) -> Exit {
    let _ = error.print();
    if !error.use_stderr() {
        return Exit::Done;
    }
    if std::env::args_os().any(|argument| argument == "--json") {
        let text = error.to_string();
        let cause = text.split("\n\n").next().unwrap_or_default();
        Failure::usage(cause.trim_start_matches("error: ")).print_json();
    }
    Exit::Usage
}
