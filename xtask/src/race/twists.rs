//! Times each game with a twist beside its plain game, so that a cliff in speed shows.

use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

use crate::measure::{command, measure};
use crate::shell::{self, Result};

/// Each side runs so often, and its least time counts.
const RUNS: usize = 9;

/// A twist, the arguments of `deduce solve` for it and for its plain game, and the most that the one may
/// take over the other. `WORDS` stands for the lists of Wordle and its first guess.
const TWISTS: &[(&str, &str, &str, f64)] = &[
    ("Every guess costs 3", "price.deduce", "mastermind", 2.0),
    ("A board of ten rows", "ten-rows.deduce", "mastermind", 2.0),
    ("A bit that is never shown", "unseen.deduce", "mastermind", 2.0),
    ("Only wrong guesses count", "free-win.deduce", "mastermind", 2.0),
    (
        "One open cell",
        "one-open-cell.csv -D name=A -D either=/ -s optimal-worst",
        "row-twice.csv -D name=A -s optimal-worst",
        2.0,
    ),
    ("Some codes are likelier", "likelier.deduce", "mastermind", 10.0),
    ("A second, dearer experiment", "peek.deduce", "mastermind", 10.0),
    ("Wordle with weighted words", "common-words.deduce WORDS", "wordle WORDS", 10.0),
];

/// Each twist of Mastermind is timed at these sizes.
const SIZES: [&str; 2] = ["", " -D colors=7"];

/// The plain games on which a build is held against an earlier one.
const PLAIN: &[&str] = &[
    "mastermind",
    "mastermind -D colors=8",
    "mastermind -D pegs=5 -D colors=5",
    "mastermind -D colors=8 -s optimal-worst",
    "mastermind -D colors=7 --until known",
    "mastermind -D colors=7 --consistent",
    "bulls-and-cows",
    "coins -D coins=200",
    "sorting -D items=7 -s optimal-worst",
    "liar",
    "row-twice.csv -D name=A -s optimal-worst",
    "wordle WORDS",
    "wordle-hard WORDS",
];

/// The most that a plain game may take over its time in an earlier build. Less is noise.
const NOISE: f64 = 1.1;

/// The files of Wordle's answers and guesses.
pub type Words = Option<[PathBuf; 2]>;

/// Prints a Markdown table of the twists, and of the plain games beside an `earlier` build. It fails if
/// any ratio passes its limit.
pub fn main(deduce: &Path, earlier: Option<&Path>, words: &Words) -> Result<ExitCode> {
    let mut is_smooth = true;
    let mut row = |name: &str, sides: [(&Path, &str); 2], most: f64| -> Result {
        let [Some(ours), Some(other)] = sides.map(|(program, it)| solve(program, it, words)) else {
            println!("| {name:42} | left out: it needs --answers and --guesses |");
            return Ok(());
        };
        let [ours, other] = least_seconds([ours, other])?;
        let ratio = ours / other;
        let verdict = if ratio <= most { "" } else { " TOO SLOW" };
        println!("| {name:42} | {ours:7.3} | {other:7.3} | {ratio:5.2} | {most:5} |{verdict}");
        is_smooth &= ratio <= most;
        Ok(())
    };
    let header = |first: &str, other: &str| {
        println!("| {first:42} | Seconds | {other:>7} | Ratio | Limit |\n|---|--:|--:|--:|--:|");
    };
    header("Twist", "Plain");
    for &(name, twisted, plain, most) in TWISTS {
        for size in &SIZES[..if plain == "mastermind" { SIZES.len() } else { 1 }] {
            let [name, twisted, plain] = [name, twisted, plain].map(|it| format!("{it}{size}"));
            row(&name, [(deduce, &twisted), (deduce, &plain)], most)?;
        }
    }
    if let Some(earlier) = earlier {
        println!();
        header("Plain game", "Earlier");
        for game in PLAIN {
            row(game, [(deduce, game), (earlier, game)], NOISE)?;
        }
    }
    println!("\nEach time is CPU time on one thread, the least of up to {RUNS} runs.");
    Ok(if is_smooth { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

/// `None` if the game needs words, and none are given.
fn solve(program: &Path, arguments: &str, words: &Words) -> Option<Command> {
    let game = arguments.trim_end_matches("WORDS");
    let mut solve = command(program, &format!("solve --threads 1 --json {game}"));
    solve.current_dir(shell::root().join("tests/cases/twists"));
    if game != arguments {
        for (name, file) in ["answers", "guesses"].into_iter().zip(words.as_ref()?) {
            solve.arg("-D").arg(format!("{name}={}", file.display()));
        }
        solve.args(["--first", "salet", "--max-depth", "6"]);
    }
    Some(solve)
}

/// The sides take turns, so that a change in the machine's load meets both. Each must prove its optimum.
fn least_seconds(mut sides: [Command; 2]) -> Result<[f64; 2]> {
    let mut least = [f64::INFINITY; 2];
    for _ in 0..RUNS {
        for (side, least) in sides.iter_mut().zip(&mut least) {
            let run = measure(side)?;
            if run.json()?["proved"] != true {
                return Err(format!("{side:?} proved no optimum").into());
            }
            *least = run.cpu_seconds.min(*least);
        }
        if least.iter().sum::<f64>() > super::ENOUGH_SECONDS {
            break;
        }
    }
    Ok(least)
}
