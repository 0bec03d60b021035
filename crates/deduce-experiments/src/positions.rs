//! What a space does with positions. In a game that moves, its [mover](crate::moving::dynamics::Mover) does the work.

use std::sync::Arc;

use deduce_game::{Answers, FRACTION_BITS, Outcome, State};

use crate::error::SpaceError;
use crate::moving::states::START;
use crate::parts::Parts;
use crate::position::{Arrival, Position, PositionBuf};
use crate::setup::Stop;
use crate::space::Space;
use crate::table::Table;

/// Weights of a position that is given from outside are scaled to so many binary digits together.
const LOCATED_BITS: u32 = 44;

impl Space<'_> {
    /// The position before the first move. With `weighted`, weights are followed through the moves
    /// that change them; they are then in the units of a total.
    pub fn start(&self, weighted: bool) -> PositionBuf {
        let set = self.all();
        let scale = 10u64.pow(self.game().chance_decimals());
        let weight = |&code: &u32| self.weights().map_or(1, |all| all[code as usize]) * scale;
        let weights = set.iter().map(weight).collect();
        self.assemble_position(set, START, weights, weighted)
    }

    /// A position of the game, if the space has its secrets. Only the ratios of its weights are kept.
    pub fn locate(&self, position: &deduce_game::Position, weighted: bool) -> Option<PositionBuf> {
        let places =
            position.secrets().iter().map(|vars| Some(self.codes().place_of(vars)? as u32));
        let state =
            self.dynamics.as_ref().map(|known| known.states.number(position.state().clone()));
        let bits =
            (128 - position.weights().iter().sum::<u128>().leading_zeros()).max(FRACTION_BITS);
        let room = LOCATED_BITS.saturating_sub(self.game().greatest_cost().max(1).ilog2()).max(8);
        let weights = position.weights().iter().map(|&weight| (weight >> (bits - room)) as u64);
        let (set, state) = (places.collect::<Option<_>>()?, state.unwrap_or(START));
        Some(self.assemble_position(set, state, weights.collect(), weighted))
    }

    fn assemble_position(
        &self,
        set: Vec<u32>,
        state: u32,
        weights: Vec<u64>,
        weighted: bool,
    ) -> PositionBuf {
        let arrival = self.mover().map(|mover| {
            let weights = if weighted && self.game().has_hidden_moves() { weights } else { vec![] };
            let mut arrival = Arrival { weights, ..Arrival::at(state) };
            arrival.is_settled = mover.is_settled(self.table(), &set, &arrival);
            arrival
        });
        PositionBuf { set, arrival }
    }

    /// Divides a position by the outcome of a column's experiment, which must be allowed there.
    /// `scope` is the position's own table. An ill-formed move has no parts, and is kept as the
    /// [`fault`](Self::fault).
    #[inline]
    pub fn split(
        &self,
        scope: Option<&Arc<Table>>,
        position: Position,
        (table, column): (&Table, usize),
        parts: &mut Parts,
    ) {
        match (self.mover(), position.arrival) {
            (Some(mover), Some(_)) => {
                if let Err(fault) = mover.try_split(scope, position, (table, column), parts) {
                    parts.clear();
                    mover.dynamics.fault.get_or_init(|| fault);
                }
            }
            _ => table.split(column, position.set, parts),
        }
    }

    /// A fault of the game that was met on the way, if there was one. No result stands then.
    pub fn fault(&self) -> Result<(), SpaceError> {
        self.dynamics.as_ref().and_then(|known| known.fault.get()).cloned().map_or(Ok(()), Err)
    }

    /// The outcome behind the number of a part, which a column's experiment has left.
    pub fn outcome(&self, table: &Table, column: usize, number: u32) -> Outcome {
        self.tables.scorer.numbering.outcome(table.pool.types[table.number(column)], number)
    }

    /// Whether the state is proved to do nothing but forbid experiments for good, and secrets stay
    /// as they are. A position is then told by its secrets and by the useful experiments that it
    /// allows, its table serves all positions after it, and a move that divides nothing is of no use.
    pub fn only_forbids(&self) -> bool {
        self.dynamics.as_ref().is_some_and(|dynamics| dynamics.only_forbids)
    }

    /// The table of a position that has inherited `scope` from the one before it: all experiments
    /// that it allows, if they are listed and the table is small enough. `None` stands for `scope`
    /// itself in a static game, and for no table in one that moves.
    #[inline]
    pub fn enter(
        &self,
        scope: Option<&Arc<Table>>,
        position: Position,
        stop: &Stop,
    ) -> Result<Option<Arc<Table>>, SpaceError> {
        match self.mover() {
            Some(mover) => mover.enter(scope, position, stop),
            None if scope.is_some() => Ok(None),
            None => self.tables.serving(self.site(position), stop),
        }
    }

    /// The state of a position. Where that [only forbids](Self::only_forbids) it is not followed,
    /// and this is the state at the start.
    #[inline]
    pub fn state_of(&self, position: Position) -> &State {
        self.mover().map_or(self.game().start(), |mover| mover.state_of(position))
    }

    /// The right answers for the secrets, in the state of a position.
    pub fn answers_at(&self, position: Position) -> Option<&Answers> {
        Some(self.mover()?.answers_at(position))
    }

    /// Whether plays go on until no test can rule out a row, and a test with these parts rules out
    /// none. While such a play is not over, some other test does.
    #[doc(hidden)]
    pub fn teaches_nothing(&self, position: Position, parts: &Parts) -> bool {
        let learns_all = self.mover().filter(|mover| mover.dynamics.companions.is_some());
        learns_all.is_some_and(|mover| !mover.teaches(position, parts))
    }
}
