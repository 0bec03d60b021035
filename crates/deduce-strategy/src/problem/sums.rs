//! Sums of weights and costs that stop at a limit.
//!
//! A sum that has stopped is still a lower bound. It is never a value, and means "no tree" only
//! where no tree could be that dear.

use deduce_experiments::SpaceError;
use deduce_game::Game;
use deduce_tree::{Totals, Tree};

/// Stands for "no tree": more than any total, with room to add a few.
pub(crate) const INFINITE: u64 = 1 << 62;

/// A sum that stops at [`INFINITE`].
#[inline]
pub(crate) fn plus(a: u64, b: u64) -> u64 {
    a.saturating_add(b).min(INFINITE)
}

/// A product that stops at [`INFINITE`].
#[inline]
pub(crate) fn times(a: u64, b: u64) -> u64 {
    a.saturating_mul(b).min(INFINITE)
}

/// The refusal of a question whose answer may reach [`INFINITE`].
pub(crate) fn past_limit() -> SpaceError {
    SpaceError::Invalid(
        "weights times costs, as integers, add up to 2^62 or more, which is the limit; round them"
            .into(),
    )
}

/// What a tree costs, unless that is too much to count.
pub(crate) fn totals_of(tree: &Tree, game: &Game) -> Result<Totals, SpaceError> {
    tree.checked_totals(game).map_err(|error| SpaceError::Invalid(error.to_string()))
}
