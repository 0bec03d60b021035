//! The games in `games/`, embedded.

use deduce_table::Source;

use crate::language::parameters::{Parameter, parameters};

macro_rules! embed {
    ($($name:literal),* $(,)?) => {
        &[$(Bundled { name: $name, source: include_str!(concat!("../games/", $name, ".deduce")) }),*]
    };
}

/// A game that comes with the library.
#[derive(Clone, Copy, Debug)]
pub struct Bundled {
    name: &'static str,
    source: &'static str,
}

/// The bundled games.
pub fn bundled() -> &'static [Bundled] {
    embed![
        "coins",
        "coins-parallel",
        "coins-multipan",
        "bags-of-gold",
        "mastermind",
        "mastermind-col",
        "mastermind-pos",
        "mastermind-black",
        "mastermind-extended",
        "bulls-and-cows",
        "pin-cracking",
        "group-testing",
        "sorting",
        "wordle",
        "wordle-hard",
        "eggs",
        "liar",
        "bisect"
    ]
}

impl Bundled {
    /// The name that [`load`](crate::load) knows it by.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// What it is, in one line.
    pub fn description(&self) -> &'static str {
        self.source.lines().next().unwrap_or_default().trim_start_matches(['#', ' '])
    }

    /// Its parameters, each with its default, or `FILE` where it names a file.
    pub fn parameters(&self) -> Vec<(String, String)> {
        let pair = |one: Parameter| match one.is_file {
            true => (one.name, "FILE".into()),
            false => (one.name, one.default.unwrap_or_default()),
        };
        let all = parameters(&Source::new(self.name, self.source)).unwrap_or_default();
        all.into_iter().map(pair).collect()
    }

    /// Its rules, in the game language.
    pub fn source(&self) -> &'static str {
        self.source
    }
}
