//! `deduce verify`: the replay of a saved strategy.

use std::path::PathBuf;
use std::time::Instant;

use serde::Serialize;

use crate::failure::{Exit, Failure};
use crate::input::{self, GameArgs};
use crate::stopping;
use crate::summary::{self, Summary};
use crate::terminal::{self, BOLD, GOOD, counted, plain};

const EXAMPLES: &str = "\
Example:
  deduce solve coins -D coins=13 -o tree.json
  deduce verify coins -D coins=13 tree.json

The replay uses only the game's rules. It confirms that the tree finds every code at the cost that
it claims; it cannot confirm that no tree is better.";

/// Replay a saved strategy against every code
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    game: GameArgs,
    /// A .json or .bin file from `deduce solve -o`
    strategy_file: PathBuf,
}

#[derive(Serialize)]
struct Output<'a> {
    #[serde(flatten)]
    summary: Summary<'a>,
    verified: bool,
    open_leaves: usize,
    exhaustive: bool,
}

pub fn run(args: &Args, json: bool) -> Result<Exit, Failure> {
    let start = Instant::now();
    stopping::watch(None, json);
    let mut loaded = args.game.load()?;
    let saved = input::read_strategy(&mut loaded.game, &args.strategy_file)?;
    let game = &loaded.game;
    let verified = deduce_verify::verify(game, &saved)?;
    stopping::defer();
    if !verified.is_exhaustive {
        terminal::note("there are too many experiments to confirm that no more could be learnt");
    }
    if json {
        terminal::print_json(&Output {
            summary: Summary::new(game, &loaded.settings, &saved, start.elapsed()),
            verified: true,
            open_leaves: verified.open_leaves,
            exhaustive: verified.is_exhaustive,
        })?;
        return Ok(Exit::Done);
    }
    let mut facts = vec![("Strategy", plain(&saved.strategy))];
    facts.extend(summary::facts(game, &saved, saved.totals.error_bound(game)));
    terminal::print(&format!(
        "{BOLD}{}{BOLD:#}\n{}\n{}\n{GOOD}Verified{GOOD:#} against {}{}.\n",
        input::title(game, &loaded.settings),
        terminal::facts(&facts),
        summary::histogram(game, &verified.totals),
        counted(verified.totals.codes, "code"),
        if game.has_choices() { ", under every choice" } else { "" },
    ))?;
    Ok(Exit::Done)
}
