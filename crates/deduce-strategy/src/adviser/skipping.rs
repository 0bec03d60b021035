//! Experiments that the player cannot make.

use std::sync::Arc;

use deduce_game::{Experiment, Game};

use super::Adviser;
use super::advice::AdviceError;

impl Adviser<'_> {
    /// Leaves an experiment out of all further advice. It may still be recorded, and it stays left
    /// out when moves are taken back.
    pub fn skip(&mut self, experiment: &Experiment) -> Result<(), AdviceError> {
        match self.admit(experiment) {
            Ok(()) | Err(AdviceError::Forbidden(_)) => self.skipped.push(experiment.clone()),
            Err(error) => return Err(error),
        }
        self.narrow();
        Ok(())
    }

    /// Takes back the last [`skip`](Self::skip), and returns its experiment.
    pub fn unskip(&mut self) -> Option<Experiment> {
        let last = self.skipped.pop()?;
        self.narrow();
        Some(last)
    }

    /// The experiments that are left out, in order.
    pub fn skipped(&self) -> &[Experiment] {
        &self.skipped
    }

    /// The game that is advised on, in which those are not admissible.
    pub(super) fn rules(&self) -> &Game {
        self.narrowed.as_deref().unwrap_or(self.game())
    }

    /// Whether the play is at its start, so that a want of good moves is the fault of the game.
    pub(super) fn is_fresh(&self) -> bool {
        self.moves.is_empty() && self.skipped.is_empty()
    }

    fn narrow(&mut self) {
        let without = || Arc::new(self.game().without(&self.skipped));
        self.narrowed = (!self.skipped.is_empty()).then(without);
        self.exhausted_at = None;
        self.note_exhaustion();
    }
}
