//! The game named on the command line.

use std::sync::Arc;

use clap::{Args, ValueHint};
use deduce_commands::failure::Failure;
use deduce_commands::messages::{self, MAX_WARNINGS};
use deduce_commands::text::counted;
use deduce_lang::Loaded;

use crate::terminal;

#[derive(Args, Clone)]
pub struct GameArgs {
    /// A bundled game (see `deduce games`), or a file: .deduce, a table (.csv, .xlsx, .xls, .ods,
    /// .json, SDD, DELTA, NEXUS), Cobra's .cobra or .in, or a Cobra model in Python (.py), which is executed
    #[arg(value_hint = ValueHint::FilePath)]
    pub game: String,
    /// Set a parameter of the game; may be repeated. A table has name, weight, ignore, header,
    /// items, sheet, layout, merged, any, either, open, scored, thresholds, cost, needs and couplets
    #[arg(short = 'D', value_name = "NAME=VALUE", value_parser = setting)]
    pub settings: Vec<(String, String)>,
}

impl GameArgs {
    /// Loads the game and shows its warnings.
    pub fn load(&self) -> Result<Arc<Loaded>, Failure> {
        let loaded = deduce_lang::load(&self.game, &self.settings);
        let warnings = loaded.as_ref().map_or_else(|error| error.warnings(), |l| &l.warnings[..]);
        warnings
            .iter()
            .take(MAX_WARNINGS)
            .for_each(|one| terminal::message(&messages::warning(one)));
        if let Some(more @ 1..) = warnings.len().checked_sub(MAX_WARNINGS) {
            terminal::note(format!("{} not shown", counted(more as u64, "more warning")));
        }
        Ok(Arc::new(loaded?))
    }
}

fn setting(text: &str) -> Result<(String, String), String> {
    match text.split_once('=') {
        Some((name, value)) if !name.trim().is_empty() => Ok((name.trim().into(), value.into())),
        _ => Err("write NAME=VALUE, such as `pegs=4`".into()),
    }
}
