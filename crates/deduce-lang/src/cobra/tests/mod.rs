//! Tests of the Cobra readers, on models of our own.

mod blocks;
mod python;
mod text;

use deduce_game::Game;
use deduce_table::{LoadError, Loaded, Source};

use crate::load::load_source;

fn load(name: &str, text: &str) -> Result<Loaded, LoadError> {
    load_source(&Source::new(name, text), &[])
}

fn game(name: &str, text: &str) -> Game {
    load(name, text).unwrap_or_else(|error| panic!("{error}\n{text}")).game
}

/// The codes, in the game's words.
fn codes(game: &Game) -> Vec<String> {
    let codes = game.codes(10_000).unwrap();
    (0..codes.len()).map(|index| game.code_text(&codes.code(index))).collect()
}

/// The size of each slot of the first experiment.
fn sizes(game: &Game) -> Vec<usize> {
    game.types()[0].slots().slots().iter().map(|slot| slot.size().unwrap()).collect()
}
