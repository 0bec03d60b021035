//! `deduce check`: is a game well-formed and solvable?

mod table;

use std::time::Instant;

use deduce_experiments::{Report, Witness};
use serde_json::json;

use crate::after::{self, AfterArgs};
use crate::failure::{self, Exit, Failure};
use crate::input::{self, GameArgs};
use crate::terminal::{self, BAD, BOLD, CAUTION, GOOD, plain};
use crate::{search, stopping, summary};

const EXAMPLES: &str = "\
Examples:
  deduce check mine.deduce
  deduce check faults.xlsx         How the table is read
  deduce check coins -D coins=2    Unsolvable, with two codes that nothing tells apart";

/// Count codes and experiments, and decide whether a game is well-formed and solvable
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    game: GameArgs,
    #[command(flatten)]
    after: AfterArgs,
}

pub fn run(args: &Args, json: bool) -> Result<Exit, Failure> {
    let start = Instant::now();
    stopping::watch(None, json);
    let mut loaded = args.game.load().map_err(|failure| with_table(failure, json))?;
    args.after.apply(&mut loaded.game)?;
    let (game, report) = (&loaded.game, deduce_strategy::check(&loaded.game)?);
    stopping::defer();
    let witness = report.witness.as_ref().map(Witness::to_string);
    if json {
        let experiments = report.experiments.map(|n| exact(n).map_or(json!(n), |n| json!(n)));
        let moves = match &report.witness {
            Some(Witness::IllFormed(witness)) => Some(&witness.moves),
            Some(Witness::Unsolvable(witness)) => Some(&witness.moves),
            _ => None,
        };
        let mut object = json!({
            "game": game.name(),
            "settings": summary::settings(&loaded.settings),
            "until": game.default_until().to_string(),
            "after": after::texts(game, game.history()),
            "codes": report.codes,
            "experiments": experiments,
            "well_formed": report.well_formed,
            "solvable": report.solvable,
            "witness": witness,
            "witness_moves": moves.map(|moves| after::texts(game, moves)),
            "seconds": summary::seconds(start.elapsed()),
            "warnings": failure::texts(&loaded.warnings),
        });
        loaded.table.iter().for_each(|read| object["table"] = table::json(read));
        terminal::print_json(&object)?;
    } else {
        let verdict = |verdict| match verdict {
            Some(true) => format!("{GOOD}yes{GOOD:#}"),
            Some(false) => format!("{BAD}no{BAD:#}"),
            None => format!("{CAUTION}undecided{CAUTION:#}"),
        };
        let mut facts = summary::start(game);
        facts.extend([
            ("Codes", codes(&report)),
            ("Experiments", experiments(&report)),
            ("Until", summary::end_rule(game, game.default_until())),
            ("Well-formed", verdict(report.well_formed)),
            ("Solvable", verdict(report.solvable)),
        ]);
        facts.extend(witness.map(|witness| ("Witness", plain(witness))));
        let title = input::title(game, &loaded.settings);
        let read = loaded.table.as_ref().map_or(String::new(), |read| table::text(read) + "\n");
        terminal::print(&format!("{BOLD}{title}{BOLD:#}\n{read}{}", terminal::facts(&facts)))?;
        if let Some(Witness::Unsolvable(witness)) = &report.witness {
            search::advice(witness).into_iter().for_each(terminal::note);
        }
    }
    Ok(exit(&report))
}

/// Shows how a table was read even if it makes no game.
fn with_table(failure: Failure, json: bool) -> Failure {
    match failure.table() {
        Some(read) if json => {
            let read = table::json(read);
            failure.with_field("table", read)
        }
        Some(read) => terminal::print(&table::text(read)).map_or_else(Failure::from, |()| failure),
        None => failure,
    }
}

pub fn exit(report: &Report) -> Exit {
    if [report.well_formed, report.solvable].contains(&Some(false)) { Exit::No } else { Exit::Done }
}

pub fn codes(report: &Report) -> String {
    report.codes.map_or("too many to list".into(), |codes| codes.to_string())
}

pub fn experiments(report: &Report) -> String {
    let text = |count| exact(count).map_or_else(|| format!("{count:.3e}"), |n| n.to_string());
    report.experiments.map_or("too many to count".into(), text)
}

/// A count as an integer, if a float holds it exactly.
fn exact(count: f64) -> Option<u64> {
    (count < (1u64 << f64::MANTISSA_DIGITS) as f64).then_some(count.round() as u64)
}
