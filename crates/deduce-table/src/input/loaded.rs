//! What every reader returns.

use deduce_game::Game;

use crate::input::diagnostic::Diagnostic;
use crate::model::Table;

/// A game, and what reading it brought to light.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Loaded {
    /// The game.
    pub game: Game,
    /// What looked wrong but did not stop the reader.
    pub warnings: Vec<Diagnostic>,
    /// The value in force of each parameter that has one, in the order declared.
    pub settings: Vec<(String, String)>,
    /// How the game was read, if it is a table.
    pub table: Option<Table>,
    /// Whether the game's name is a title that its user chose, to be shown as it stands.
    pub is_titled: bool,
}

impl Loaded {
    /// A game without parameters.
    #[doc(hidden)]
    pub fn new(game: Game, warnings: Vec<Diagnostic>) -> Self {
        Self { game, warnings, settings: Vec::new(), table: None, is_titled: false }
    }
}
