//! The files of a strategy, which `docs/formats.md` describes.
//!
//! Both forms hold the nodes as a flat list, so that no reader needs recursion however deep the
//! tree is.

mod binary;
mod common;
mod json;

use deduce_game::Game;

use crate::rejection::Rejection;
use crate::saved::Saved;
use crate::tree::Tree;

impl Saved {
    /// The JSON form, in the game's own words.
    pub fn to_json(&self, game: &Game) -> String {
        json::write(game, self)
    }

    /// The compact form: bincode, between a header and a checksum.
    pub fn to_bincode(&self, game: &Game) -> Vec<u8> {
        binary::write(game, self)
    }

    /// Reads either form. The result is a tree of admissible experiments that was made for this
    /// game; whether it is right is for `deduce_verify::verify` to say.
    pub fn read(game: &Game, bytes: &[u8]) -> Result<Self, Rejection> {
        let saved = match bytes.starts_with(&binary::MAGIC[..1]) {
            true => binary::read(game, bytes)?,
            false => json::read(game, bytes)?,
        };
        let tree = Tree::new(saved.tree.until, saved.tree.nodes)
            .map_err(|error| Rejection::Damaged(error.to_string()))?;
        tree.checked_totals(game)?;
        Ok(Saved { tree, ..saved })
    }
}
