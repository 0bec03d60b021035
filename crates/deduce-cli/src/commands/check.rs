//! `deduce check`: is a game well-formed and solvable?

use std::time::Instant;

use deduce_commands::check::{CheckArgs, table};
use deduce_commands::failure::{Exit, Failure};

use crate::input::GameArgs;
use crate::{stopping, terminal};

const EXAMPLES: &str = "\
Examples:
  deduce check mine.deduce
  deduce check faults.xlsx         How the table is read
  deduce check big.deduce --time-limit 5
  deduce check coins -D coins=2    Unsolvable, with two codes that nothing tells apart";

/// Count codes and experiments, and decide whether a game is well-formed and solvable
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    game: GameArgs,
    #[command(flatten)]
    check: CheckArgs,
}

pub fn run(args: &Args, json: bool) -> Result<Exit, Failure> {
    let start = Instant::now();
    stopping::watch(args.check.time_limit, json);
    stopping::keep_within(args.check.memory_limit);
    let mut loaded = args.game.load().map_err(|failure| with_table(failure, json))?;
    let checked = args.check.run(&mut loaded, start, stopping::flag())?;
    stopping::defer();
    if json {
        terminal::print_json(&checked.json(start.elapsed()))?;
    } else {
        terminal::print(&checked.text())?;
        checked.note().into_iter().for_each(terminal::note);
    }
    Ok(checked.exit())
}

/// Shows how a table was read even if it makes no game.
fn with_table(failure: Failure, json: bool) -> Failure {
    match failure.table() {
        Some(read) if json => {
            let read = table::json(read);
            failure.with_field("table", read)
        }
        Some(read) => terminal::print(&table::text(read)).err().unwrap_or(failure),
        None => failure,
    }
}
