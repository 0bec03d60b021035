//! `deduce verify`: the replay of a saved strategy, and the check of its certificate.

use std::path::PathBuf;
use std::time::Instant;

use deduce_commands::failure::{Exit, Failure};
use deduce_commands::question::QuestionArgs;
use deduce_commands::verify::Verdict;
use deduce_commands::{flags, stored, values};

use crate::door::Terminal;
use crate::input::GameArgs;
use crate::{stopping, terminal};

const EXAMPLES: &str = "\
Examples:
  deduce solve coins -D coins=13 -o tree.json
  deduce verify coins -D coins=13 tree.json

  deduce solve mastermind -o tree.json --certificate tree.cert
  deduce verify mastermind tree.json --certificate tree.cert --strategy optimal-average

The replay uses only the game's rules. It confirms that the tree finds every code at the cost that
it claims. Only a certificate confirms that no tree is better. With any of the rules, the
files must answer just the question that `deduce solve` answers with them.";

/// Replay a saved strategy against every code
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    game: GameArgs,
    /// A .json or .bin file from `deduce solve -o`
    strategy_file: PathBuf,
    /// Also check that no tree is better, by a file from `deduce solve --certificate`
    #[arg(long, value_name = "FILE")]
    certificate: Option<PathBuf>,
    #[command(flatten)]
    question: QuestionArgs,
    /// Stop rather than use more memory than this, such as 512M or 4G
    #[arg(long, value_name = "SIZE", value_parser = values::size, help_heading = flags::LIMITS)]
    memory_limit: Option<u64>,
}

pub fn run(args: &Args, json: bool) -> Result<Exit, Failure> {
    let start = Instant::now();
    stopping::watch(None, json);
    stopping::keep_within(args.memory_limit);
    let loaded = args.game.load()?;
    let tree = stored::read(&args.strategy_file)?;
    let certificate = args.certificate.as_deref().map(stored::read).transpose()?;
    let verdict = Verdict::new(loaded, &args.question, &tree, certificate.as_deref(), &Terminal)?;
    stopping::defer();
    verdict.note().into_iter().for_each(terminal::note);
    match json {
        true => terminal::print_json(&verdict.json(start.elapsed()))?,
        false => terminal::print(&verdict.text())?,
    }
    Ok(Exit::Done)
}
