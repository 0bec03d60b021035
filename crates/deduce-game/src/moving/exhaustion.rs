//! Where a play ends that learns all it can, in a table with open cells.

use crate::model::{Game, MergedGame};
use crate::play::Exhaustion;

impl Game {
    /// Whether it is like a table with open cells: each test is made once, some have a hidden
    /// choice, and none changes the secret or what is wanted.
    pub fn has_open_cells(&self) -> bool {
        self.each_once
            && self.has_choices()
            && self.types.iter().all(|of_type| of_type.motion.next_secret.is_empty())
            && !self.goal_reads_state()
    }

    /// The rule by which a search of this game ends plays that learn all they can.
    #[doc(hidden)]
    pub fn exhaustion(&self) -> Exhaustion {
        self.exhaustion
    }

    /// The same game under another such rule, to finish a search that was begun under it.
    #[doc(hidden)]
    pub fn with_exhaustion(self, exhaustion: Exhaustion) -> Self {
        let merged = self.merged.as_deref().map(|merged| {
            let game = merged.game.clone().with_exhaustion(exhaustion);
            MergedGame { game, groups: merged.groups.clone() }.into()
        });
        Self { exhaustion, merged, ..self }
    }
}
