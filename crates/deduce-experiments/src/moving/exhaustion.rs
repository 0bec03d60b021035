//! Finds out whether a table with open cells has anything more to teach at a position.

use deduce_game::Exhaustion;

use super::dynamics::Mover;
use crate::parts::Parts;
use crate::position::Position;
use crate::table::{Cells, Table};

impl<'s> Mover<'s, '_> {
    /// Whether plays go on until no test can rule out a row, and these rows all have one cell in a
    /// column. Each outcome of that test then leaves the same rows in the same proportions, so no tree
    /// for them or for a subset needs it. Steps must not read the state.
    pub fn is_idle(&self, set: &[u32], table: &Table, column: usize) -> bool {
        let Cells::Steps(steps) = &table.cells else { return false };
        let cell = |row: u32| {
            let steps = steps.cell(table.rows[row as usize], column);
            steps.iter().map(|step| (step.outcome, step.chance))
        };
        self.dynamics.companions.is_some()
            && self.tables.game.exhaustion() == Exhaustion::NoRowRuledOut
            && set[1..].iter().all(|&row| cell(row).eq(cell(set[0])))
    }

    /// Whether a test with these parts keeps the play going.
    pub fn teaches(&self, position: Position, parts: &Parts) -> bool {
        match self.tables.game.exhaustion() {
            Exhaustion::NoTestVaries => parts.count() > 1,
            _ => parts.iter().any(|part| part.codes.len() < position.set.len()),
        }
    }

    /// Whether some allowed test keeps the play going. `before` is the table of an earlier position.
    pub fn can_learn(&self, position: Position, before: &Table) -> bool {
        let mut parts = Parts::default();
        let mut teaches = |table: &Table, column| {
            table.split(column, position.set, &mut parts);
            self.teaches(position, &parts)
        };
        if self.dynamics.read.is_empty() {
            return self.allowed(position, before).any(|column| teaches(before, column));
        }
        // Tests with thresholds have lost outcomes since `before`, so each needs its table anew. One
        // that had a single outcome has kept it. Any other may teach now, even if it did not then.
        let game = self.tables.game;
        let mut shown = Parts::default();
        let mut likely = Vec::new();
        let mut unlikely = Vec::new();
        for column in 0..before.width() {
            before.split(column, position.set, &mut shown);
            if shown.count() > 1 {
                let list = if self.teaches(position, &shown) { &mut likely } else { &mut unlikely };
                list.push(before.experiment(game, column));
            }
        }
        let state = self.state_of(position);
        // One test mostly settles it, so that is tried before a table of all is made.
        let one = likely.iter().position(|test| game.allows(state, test));
        let one = Vec::from_iter(one.map(|place| likely.swap_remove(place)));
        let rest = std::iter::once_with(|| {
            likely.into_iter().chain(unlikely).filter(|test| game.allows(state, test)).collect()
        });
        std::iter::once(one).chain(rest).filter(|tests| !tests.is_empty()).any(|tests| {
            let own = self.tables.of(self.site(position), &tests);
            !own.is_ok_and(|own| (0..tests.len()).all(|column| !teaches(&own, column)))
        })
    }
}
