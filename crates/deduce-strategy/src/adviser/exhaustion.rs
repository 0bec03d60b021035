//! Finds out whether anything more can be learnt, for a play under `learn_all`.

use deduce_game::{Experiment, Undecided};

use super::Adviser;

impl Adviser<'_> {
    /// Records the first position whose codes nothing tells apart.
    pub(super) fn note_exhaustion(&mut self) {
        let is_asked = self.options.learn_all && self.exhausted_at.is_none();
        if is_asked && self.position().is_complete() && self.dividing() == Ok(None) {
            self.exhausted_at = Some(self.moves.len());
        }
    }

    /// An experiment that divides the codes at hand. Being alike is transitive, so there is one
    /// just if one tells the first code from another.
    pub(super) fn dividing(&self) -> Result<Option<Experiment>, Undecided> {
        let (game, codes) = (self.game(), &self.position().codes);
        let first = codes.code(0);
        let divide = |place| game.separating_experiment(&first, &codes.code(place)).transpose();
        (1..codes.len()).find_map(divide).transpose()
    }
}
