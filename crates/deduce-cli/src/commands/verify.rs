//! `deduce verify`: the replay of a saved strategy, and the check of its certificate.

use std::path::PathBuf;
use std::time::Instant;

use deduce_game::Game;
use deduce_strategy::{Decimal, Measure, Optimal};
use serde::Serialize;
use serde_json::{Value, json};

use crate::failure::{Exit, Failure};
use crate::input::{self, GameArgs};
use crate::summary::{self, Summary};
use crate::terminal::{self, BOLD, GOOD, counted, plain};
use crate::{after, certificate, stopping};

const EXAMPLES: &str = "\
Examples:
  deduce solve coins -D coins=13 -o tree.json
  deduce verify coins -D coins=13 tree.json

  deduce solve mastermind -o tree.json --certificate tree.cert
  deduce verify mastermind tree.json --certificate tree.cert

The replay uses only the game's rules. It confirms that the tree finds every code at the cost that
it claims. Only a certificate confirms that no tree is better.";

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
}

#[derive(Serialize)]
struct Output<'a> {
    #[serde(flatten)]
    summary: Summary<'a>,
    verified: bool,
    open_leaves: usize,
    exhaustive: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    optimal: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    certificate: Option<Value>,
}

pub fn run(args: &Args, json: bool) -> Result<Exit, Failure> {
    let start = Instant::now();
    stopping::watch(None, json);
    let mut loaded = args.game.load()?;
    let saved = input::read_strategy(&mut loaded.game, &args.strategy_file)?;
    let game = &loaded.game;
    let optimal = args.certificate.as_ref().map(|path| certificate::check(game, &saved, path));
    let optimal = optimal.transpose()?;
    let verified = match &optimal {
        Some(optimal) => optimal.verified.clone(),
        None => deduce_verify::verify(game, &saved)?,
    };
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
            optimal: optimal.as_ref().map(|_| true),
            certificate: optimal.map(|optimal| claim_json(game, &optimal)),
        })?;
        return Ok(Exit::Done);
    }
    let mut facts = vec![("Strategy", plain(&saved.strategy))];
    facts.extend(summary::facts(game, &saved, saved.totals.error_bound(game)));
    terminal::print(&format!(
        "{BOLD}{}{BOLD:#}\n{}\n{}\n{GOOD}Verified{GOOD:#} against {}{}.\n{}",
        input::title(game, &loaded.settings),
        terminal::facts(&facts),
        summary::histogram(game, &verified.totals),
        counted(verified.totals.codes, "code"),
        if game.has_choices() { ", under every choice" } else { "" },
        optimal.map_or(String::new(), |optimal| claim_text(game, &optimal)),
    ))?;
    Ok(Exit::Done)
}

fn bound(game: &Game, optimal: &Optimal) -> Decimal {
    match optimal.question.measure {
        Measure::Total => Decimal::total(game, optimal.lower_bound),
        _ => Decimal::cost(game, optimal.lower_bound),
    }
}

/// Just what the certificate has shown.
fn claim_json(game: &Game, optimal: &Optimal) -> Value {
    let (question, given) = (&optimal.question, &optimal.question.restrictions);
    json!({
        "measure": question.measure.name(),
        "lower_bound": bound(game, optimal),
        "error_bound": optimal.error_bound,
        "restricted": given.first.is_some() || given.max_depth.is_some() || given.consistent,
        "until": question.until.to_string(),
        "after": after::texts(game, game.history()),
        "first": given.first.as_ref().map(|first| game.experiment_text(first)),
        "max_depth": given.max_depth,
        "consistent": given.consistent,
        "learn_all": given.learn_all,
        "steps": optimal.steps,
    })
}

fn claim_text(game: &Game, optimal: &Optimal) -> String {
    let (question, bound) = (&optimal.question, bound(game, optimal));
    let claim = match question.measure {
        Measure::Total => {
            format!("no tree has a total below {}", summary::total(game, optimal.lower_bound))
        }
        Measure::Worst => format!("no tree has a worst case below {bound}"),
        _ => format!("no fixed plan costs less than {bound}"),
    };
    let from = if game.history().is_empty() { "" } else { ", after the given moves" };
    let within = question.restrictions.describe(game);
    let within =
        within.map_or(String::new(), |text| format!(" under the restrictions ({})", plain(text)));
    let rounded = if optimal.error_bound.is_some() { ", up to rounding" } else { "" };
    format!("{GOOD}Optimal{GOOD:#}{within}{from}{rounded}: {claim}.\n")
}
