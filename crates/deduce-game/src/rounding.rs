//! How far a game's integers lie from the numbers of its rules.

/// What was changed to make the numbers of a game fit into integers. Each field is an upper bound,
/// and 0 where nothing was changed.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Rounding {
    /// By how much weights were lowered, over all codes, in the units of
    /// [`Game::weight_decimals`](crate::Game::weight_decimals).
    pub weight_lost: f64,
    /// By how much they were raised, in the same way.
    pub weight_gained: f64,
    /// The most that a play of an optimal tree can cost, in whole units. It matters only where
    /// weight was gained.
    pub dearest_play: f64,
    /// By how much the cost of one play can be off, in whole units.
    pub cost_error: f64,
}

impl Rounding {
    /// An optimum still counts as proved if its error bound is below this share of it.
    pub const TOLERANCE: f64 = 1e-9;
}
