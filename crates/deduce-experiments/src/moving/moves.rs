//! Plays one experiment on one position.

use std::sync::Arc;

use deduce_game::{Answers, FRACTION_BITS, Outcome, State, TypeId};

use super::dynamics::Dynamics;
use super::states::{START, Transition};
use crate::error::SpaceError;
use crate::parts::Parts;
use crate::pool::Pool;
use crate::position::{Arrival, Position, PositionBuf, StateRef};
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
        let places = position.secrets().iter().map(|vars| Some(self.codes.place_of(vars)? as u32));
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
        let arrival = self.dynamics.as_ref().map(|dynamics| {
            let weights = if weighted && self.game().has_hidden_moves() { weights } else { vec![] };
            let mut arrival = Arrival { weights, ..Arrival::at(state) };
            arrival.is_settled = self.is_settled(dynamics, self.table(), &set, &arrival);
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
        match (&self.dynamics, position.arrival) {
            (Some(dynamics), Some(_)) => {
                if let Err(fault) =
                    self.try_split(dynamics, scope, position, (table, column), parts)
                {
                    parts.clear();
                    dynamics.fault.get_or_init(|| fault);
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
        self.scorer.numbering.outcome(table.pool.types[table.number(column)], number)
    }

    pub(crate) fn try_split(
        &self,
        dynamics: &Dynamics,
        scope: Option<&Arc<Table>>,
        position: Position,
        (table, column): (&Table, usize),
        parts: &mut Parts,
    ) -> Result<(), SpaceError> {
        let place = table.number(column);
        let from = match dynamics.only_forbids {
            true => START,
            false => self.state_number(dynamics, position),
        };
        if !table.split_weighted(column, position, parts) {
            return Err(self.word_fault(
                dynamics.states.get(from).state.clone(),
                position,
                table,
                column,
            ));
        }
        let is_listed =
            self.catalogue.list.as_ref().is_some_and(|list| Arc::ptr_eq(list, &table.pool));
        for index in 0..parts.count() {
            let (outcome, mut is_final) = (parts.get(index).outcome, None);
            let (state, cost) = if dynamics.is_lazy && is_listed {
                (StateRef::After(place as u32, outcome), table.cost(column))
            } else {
                let found =
                    self.transition(dynamics, from, (&table.pool, place, is_listed), outcome);
                let found =
                    found.map_err(|state| self.word_fault(state, position, table, column))?;
                is_final = Some(found.is_final);
                (StateRef::Number(found.state), found.cost)
            };
            let (set, arrival) = parts.arrive(index, is_final);
            (arrival.state, arrival.cost) = (state, cost);
            arrival.is_settled = self.is_settled(dynamics, scope, set, arrival);
        }
        Ok(())
    }

    /// It fails with the state if the move is ill-formed.
    #[inline]
    fn transition(
        &self,
        dynamics: &Dynamics,
        from: u32,
        (pool, place, is_listed): (&Pool, usize, bool),
        outcome: u32,
    ) -> Result<Transition, State> {
        let id: TypeId = pool.types[place];
        let name = match dynamics.ignores_parameters[id.index()] {
            true => Some(!(id.index() as u32)),
            false => is_listed.then_some(place as u32),
        };
        dynamics.states.transition(from, name.map(|name| (name, outcome)), || {
            let (game, state) = (self.game(), &dynamics.states.get(from).state);
            let seen = self.scorer.numbering.outcome(id, outcome);
            let effect = game.effect(state, &pool.experiment(game, place), &seen);
            let effect = effect.ok_or_else(|| state.clone())?;
            let state = dynamics.states.number(effect.state);
            Ok(Transition { state, cost: effect.cost, is_final: effect.is_final })
        })
    }

    /// The number of a position's state. Where that only forbids, it is that of some state which
    /// forbids what the last move does.
    #[inline]
    pub(crate) fn state_number(&self, dynamics: &Dynamics, position: Position) -> u32 {
        match (position.arrival.map(|arrival| arrival.state), &self.catalogue.list) {
            (Some(StateRef::Number(number)), _) => number,
            (Some(StateRef::After(place, outcome)), Some(list)) => {
                // Such a state was proved to stay within its type.
                let found = self.transition(dynamics, START, (list, place as usize, true), outcome);
                found.map_or(START, |found| found.state)
            }
            _ => START,
        }
    }

    /// The right answers for the secrets, in the state of a position.
    pub fn answers_at(&self, position: Position) -> Option<&Answers> {
        let dynamics = self.dynamics.as_ref()?;
        if !dynamics.goal_reads_state {
            return Some(&dynamics.answers);
        }
        let entry = dynamics.states.get(self.state_number(dynamics, position));
        Some(entry.answers.get_or_init(|| {
            let answers = self.game().answers_for(&entry.state, &self.codes);
            let answers = answers.unwrap_or_else(|secret| {
                dynamics.fault.get_or_init(|| self.undefined_goal(secret));
                Answers::Whole
            });
            dynamics.states.keep(match &answers {
                Answers::Whole => 0,
                Answers::One(numbers) => size_of_val(&numbers[..]),
                Answers::Any(_, bits) => size_of_val(&bits[..]),
            });
            answers
        }))
    }

    pub(crate) fn undefined_goal(&self, secret: usize) -> SpaceError {
        let code = self.game().code_text(&self.codes.code(secret));
        SpaceError::Invalid(format!("the goal has no single value for `{code}`"))
    }

    #[inline]
    fn is_settled(
        &self,
        dynamics: &Dynamics,
        scope: Option<&Arc<Table>>,
        set: &[u32],
        arrival: &Arrival,
    ) -> bool {
        let position = Position { set, arrival: Some(arrival) };
        // A position may have no table of its own. Where its state is followed, that of the start will do.
        let scope = scope.or(self.table.as_ref().filter(|_| !dynamics.only_forbids));
        let is_exhausted = |companions: &Vec<u32>| {
            set.iter().all(|&secret| companions[secret as usize] == companions[set[0] as usize])
                && scope.is_some_and(|scope| !self.can_learn(dynamics, position, scope))
        };
        self.answers_at(position).is_some_and(|answers| answers.is_settled(set))
            || dynamics.companions.as_ref().is_some_and(is_exhausted)
    }

    /// The plain rules word the fault that a table or a transition has shown.
    #[cold]
    fn word_fault(
        &self,
        state: State,
        position: Position,
        table: &Table,
        column: usize,
    ) -> SpaceError {
        let (game, played) = (self.game(), table.experiment(self.game(), column));
        let fault =
            |&secret: &u32| game.steps(&state, &played, &self.codes.code(secret as usize)).err();
        match position.set.iter().find_map(fault) {
            Some(fault) => SpaceError::IllFormed(fault),
            None => SpaceError::Invalid("an outcome selects among cases that overlap".into()),
        }
    }
}
