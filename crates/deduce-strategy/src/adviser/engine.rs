//! The solver that an adviser keeps from move to move.

use crate::solver::Solver;

#[derive(Debug, Default)]
pub(super) struct Engine<'g> {
    pub solver: Option<Solver<'g>>,
    /// Building fails from this many codes up.
    pub too_many: Option<usize>,
}
