//! `cargo xtask race`: times Deduce beside solvers that were written for one game.
//!
//! Each side runs as a whole process on one thread, and they take turns, so that a change in the
//! machine's load meets both.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

use crate::measure::{Measured, command, measure, megabytes};
use crate::shell::Result;

const USAGE: &str = "\
Usage: cargo xtask race --mmstrat PATH [CASE]...
       cargo xtask race --selby PATH --answers FILE --guesses FILE
                        [--first WORD] [--max-depth N] [--hard]

Times Deduce beside a peer, each on one thread, and checks that their optima agree.

  --mmstrat PATH  The program `mmstrat` of github.com/widmaN/mastermind-strategy
  CASE            4x7: the average-case optimum of Mastermind with 4 pegs and 7 colours
                  bc4x10: that of Bulls and Cows with 4 places and 10 digits
                  5x8:parts, 5x8:max-models, 5x8:exp-models, 5x8:ent-models: a ranking tree
                  [default: 4x7 5x5 6x4 3x10 bc4x9 bc4x10, then 5x8:parts, :max-models, :ent-models]
  --selby PATH    The program `wordle` of github.com/alex1770/wordle
  --answers FILE  The words that can be the secret
  --guesses FILE  The words that can be guessed, the answers among them
  --first WORD    The first guess [default: salet]
  --max-depth N   The most guesses [default: 6]
  --hard          Hard mode";

const CASES: &str = "4x7 5x5 6x4 3x10 bc4x9 bc4x10 5x8:parts 5x8:max-models 5x8:ent-models";

/// Our name for each strategy, and mmstrat's.
const STRATEGIES: [(&str, &str); 5] = [
    ("optimal-average", "optimal"),
    ("parts", "parts"),
    ("max-models", "minmax"),
    ("exp-models", "minavg"),
    ("ent-models", "entropy"),
];

/// A side runs again until it has run this often, or for this many seconds in all.
const MAX_RUNS: usize = 7;
const ENOUGH_SECONDS: f64 = 5.0;

/// One question for both sides.
struct Case {
    name: String,
    /// The arguments of `deduce solve`.
    ours: Vec<OsString>,
    peer: Command,
    /// Finds the total in what the peer prints.
    peer_total: fn(&str) -> Option<u64>,
    /// Optima must agree. Ranking trees need not, since each program breaks ties in its own way.
    is_optimal: bool,
}

fn mastermind(mmstrat: &Path, name: &str) -> Result<Case> {
    let parse = || {
        let (size, strategy) = name.split_once(':').unwrap_or((name, STRATEGIES[0].0));
        let (game, size, repeats) = match size.strip_prefix("bc") {
            Some(size) => ("bulls-and-cows", size, 'n'),
            None => ("mastermind", size, 'r'),
        };
        let (pegs, colors) = size.split_once('x')?;
        let (pegs, colors): (u8, u8) = (pegs.parse().ok()?, colors.parse().ok()?);
        let theirs = STRATEGIES.iter().find(|names| names.0 == strategy)?.1;
        let ours = format!("{game} -D pegs={pegs} -D colors={colors} --strategy {strategy}");
        Some(Case {
            name: name.into(),
            ours: ours.split(' ').map(OsString::from).collect(),
            peer: command(
                mmstrat,
                &format!("-S -q -mt 1 -r p{pegs}c{colors}{repeats} -s {theirs}"),
            ),
            // It prints `total:depth:codes at that depth`.
            peer_total: |text| text.trim().split(':').next()?.parse().ok(),
            is_optimal: theirs == "optimal",
        })
    };
    Ok(parse().ok_or_else(|| format!("`{name}` is no case\n\n{USAGE}"))?)
}

/// What is asked about Wordle.
struct Wordle {
    first: OsString,
    max_depth: OsString,
    is_hard: bool,
}

fn wordle(selby: &Path, answers: &Path, guesses: &Path, question: Wordle) -> Case {
    let Wordle { first, max_depth, is_hard } = question;
    let (game, flags) = if is_hard { ("wordle-hard", "-H -g") } else { ("wordle", "-g") };
    let mut peer = command(selby, flags);
    peer.arg(&max_depth).arg("-w").arg(&first).arg("-h").arg(answers).arg("-a").arg(guesses);
    let mut ours =
        vec![game.into(), "--max-depth".into(), max_depth, "--first".into(), first.clone()];
    for (name, file) in [("answers=", answers), ("guesses=", guesses)] {
        ours.extend(["-D".into(), [name.as_ref(), file.as_os_str()].join("".as_ref())]);
    }
    let peer_total = |text: &str| {
        let line = text.lines().find_map(|line| line.strip_prefix("Best first guess score ="))?;
        line.trim().parse().ok()
    };
    Case { name: format!("{game}:{}", first.display()), ours, peer, peer_total, is_optimal: true }
}

fn cases(arguments: &[OsString]) -> Result<Vec<Case>> {
    let [mut mmstrat, mut selby, mut answers, mut guesses]: [Option<PathBuf>; 4] = <_>::default();
    let mut question = Wordle { first: "salet".into(), max_depth: "6".into(), is_hard: false };
    let (mut names, mut words) = (Vec::new(), arguments.iter());
    while let Some(word) = words.next() {
        let word = word.to_string_lossy();
        let mut value = || words.next().ok_or_else(|| format!("{word} needs a value"));
        let mut file = || -> Result<_> {
            let path = std::path::absolute(value()?)?;
            let missing = || format!("{word}: there is no file {}", path.display());
            Ok(Some(path.is_file().then(|| path.clone()).ok_or_else(missing)?))
        };
        match &*word {
            "--mmstrat" => mmstrat = file()?,
            "--selby" => selby = file()?,
            "--answers" => answers = file()?,
            "--guesses" => guesses = file()?,
            "--first" => question.first = value()?.to_ascii_lowercase(),
            "--max-depth" => question.max_depth = value()?.clone(),
            "--hard" => question.is_hard = true,
            flag if flag.starts_with('-') => {
                return Err(format!("unexpected argument `{flag}`\n\n{USAGE}").into());
            }
            name => names.push(name.to_owned()),
        }
    }
    let mut cases = match (mmstrat, names.is_empty()) {
        (Some(peer), true) => CASES.split(' ').map(|name| mastermind(&peer, name)).collect(),
        (Some(peer), false) => names.iter().map(|name| mastermind(&peer, name)).collect(),
        (None, true) => Ok(Vec::new()),
        (None, false) => Err(format!("`{}` needs --mmstrat\n\n{USAGE}", names[0]).into()),
    }?;
    match (selby, answers, guesses) {
        (Some(peer), Some(answers), Some(guesses)) => {
            cases.push(wordle(&peer, &answers, &guesses, question));
        }
        (None, None, None) => {}
        _ => return Err("--selby, --answers and --guesses go together".into()),
    }
    if cases.is_empty() { Err(format!("name a peer\n\n{USAGE}").into()) } else { Ok(cases) }
}

/// The run of median time of each side.
fn race(mut sides: [&mut Command; 2]) -> Result<[Measured; 2]> {
    let mut runs: [Vec<Measured>; 2] = <_>::default();
    for _ in 0..MAX_RUNS {
        for (side, runs) in sides.iter_mut().zip(&mut runs) {
            if runs.iter().map(|run| run.seconds).sum::<f64>() < ENOUGH_SECONDS {
                runs.push(measure(side)?);
            }
        }
    }
    Ok(runs.map(|mut runs| {
        runs.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
        runs.swap_remove((runs.len() - 1) / 2)
    }))
}

fn geometric_mean(ratios: &[f64]) -> f64 {
    (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp()
}

/// Prints a Markdown table, each row as soon as it is known.
pub fn main(arguments: &[OsString]) -> Result<ExitCode> {
    if arguments.iter().any(|word| word == "--help" || word == "-h") {
        println!("{USAGE}");
        return Ok(ExitCode::SUCCESS);
    }
    let (cases, deduce) = (cases(arguments)?, crate::run::build_release()?);
    let row = |name: &str, cells: [&str; 7]| {
        println!("| {name:17} |{}", cells.map(|cell| format!(" {cell:>11} |")).concat());
    };
    row("Case", ["Total", "Peer total", "Seconds", "Peer secs", "Ratio", "Memory", "Peer memory"]);
    row("---", ["---:"; 7]);
    let (mut ratios, mut faults) = (Vec::new(), Vec::new());
    for Case { name, ours, mut peer, peer_total, is_optimal } in cases {
        let mut solve = command(&deduce, "solve --until played --threads 1 --json");
        let [ours, theirs] = race([solve.args(ours), peer.env("OMP_NUM_THREADS", "1")])?;
        let (result, ratio) = (ours.json()?, theirs.seconds / ours.seconds);
        let total = peer_total(&theirs.stdout)
            .ok_or_else(|| format!("{name}: the peer printed no total in:\n{}", theirs.stdout))?;
        let cells = [
            result["total"].to_string(),
            total.to_string(),
            format!("{:.3}", ours.seconds),
            format!("{:.3}", theirs.seconds),
            format!("{ratio:.2}"),
            megabytes(ours.peak_bytes),
            megabytes(theirs.peak_bytes),
        ];
        row(&name, cells.each_ref().map(String::as_str));
        if is_optimal && (result["total"] != total || result["proved"] != true) {
            faults.push(name);
        } else if is_optimal && !name.starts_with("wordle") {
            ratios.push(ratio);
        }
    }
    println!("\nThe ratio is the peer's time over ours. Short runs give the median of several.");
    if ratios.len() > 1 {
        let (count, mean) = (ratios.len(), geometric_mean(&ratios));
        println!("Its geometric mean over the {count} optima beside mmstrat: {mean:.2}");
    }
    if !faults.is_empty() {
        println!("The optima DISAGREE for {}", faults.join(", "));
    }
    Ok(if faults.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_case_asks_both_sides_the_same_question() {
        let case = mastermind(Path::new("peer"), "bc4x10:max-models").unwrap();
        assert_eq!(
            case.ours.join(" ".as_ref()),
            "bulls-and-cows -D pegs=4 -D colors=10 --strategy max-models"
        );
        let theirs = Vec::from_iter(case.peer.get_args()).join(" ".as_ref());
        assert_eq!(theirs, "-S -q -mt 1 -r p4c10n -s minmax");
        assert!(!case.is_optimal && mastermind(Path::new("peer"), "4x6").unwrap().is_optimal);
        assert_eq!((case.peer_total)("5625:6:7\n"), Some(5625));
        assert!(mastermind(Path::new("peer"), "4x6:min-fixed").is_err());
    }
}
