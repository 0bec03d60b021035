//! The experiments that a position offers: those that its state allows, less those that cannot
//! matter.

use std::sync::{Arc, PoisonError};

use deduce_game::{Slot, State, Valuations, Var};
use deduce_symmetry::Classes;
use rustc_hash::FxHashSet;

use super::dynamics::Dynamics;
use super::states::has;
use crate::error::SpaceError;
use crate::pool::Pool;
use crate::position::Position;
use crate::setup::Stop;
use crate::space::Space;
use crate::table::Table;

impl Space<'_> {
    /// Whether the state is proved to do nothing but forbid experiments for good, and secrets stay
    /// as they are. A position is then told by its secrets and by the useful experiments that it
    /// allows, its table serves all positions after it, and a move that divides nothing is of no use.
    pub fn only_forbids(&self) -> bool {
        self.dynamics.as_ref().is_some_and(|dynamics| dynamics.only_forbids)
    }

    /// Whether each secret has one outcome under each experiment, in every state, and stays as it is.
    pub fn has_plain_outcomes(&self) -> bool {
        !self.scorer.has_steps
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
        match &self.dynamics {
            Some(dynamics) => self.enter_moving(dynamics, scope, position, stop),
            None if scope.is_some() => Ok(None),
            None => self.table_for(position, stop),
        }
    }

    fn enter_moving(
        &self,
        dynamics: &Dynamics,
        scope: Option<&Arc<Table>>,
        position: Position,
        stop: &Stop,
    ) -> Result<Option<Arc<Table>>, SpaceError> {
        if let Some(whole) = self.table.as_ref().filter(|_| dynamics.is_wide) {
            let allowed = self.allowed_bits(dynamics, position, scope.unwrap_or(whole));
            if let Some(same) = scope.filter(|scope| scope.allowed.as_deref() == Some(&allowed)) {
                return Ok(Some(Arc::clone(same)));
            }
            // A table that was cut down before is small enough to be in the processor's cache. What
            // it has dropped since is of no use to any subset.
            let table = match scope.filter(|scope| scope.allowed.is_some()) {
                Some(scope) => {
                    let columns = (0..).zip(&scope.columns);
                    let kept = columns.filter(|column| has(&allowed, *column.1 as usize));
                    scope.select(position.set, &Vec::from_iter(kept.map(|column| column.0)))
                }
                None => whole.select(position.set, &ones(&allowed)),
            };
            return Ok(Some(Arc::new(Table { allowed: Some(allowed.into()), ..table })));
        }
        let table = match scope.filter(|_| dynamics.only_forbids) {
            Some(scope) => Some(Arc::clone(scope)),
            None => self.table_of_view(dynamics, position, stop)?,
        };
        let narrow = |table: Arc<Table>| {
            let columns: Vec<_> = match dynamics.only_forbids {
                true => self.useful(dynamics, position, &table).collect(),
                false => self.allowed(dynamics, position, &table).map(|at| at as u32).collect(),
            };
            if columns.len() == table.width() {
                table
            } else {
                Arc::new(table.select(position.set, &columns))
            }
        };
        Ok(if self.game().has_guards() { table.map(narrow) } else { table })
    }

    /// A table of all listed experiments that serves the position, whatever its state allows.
    fn table_of_view(
        &self,
        dynamics: &Dynamics,
        position: Position,
        stop: &Stop,
    ) -> Result<Option<Arc<Table>>, SpaceError> {
        let Some(start) = self.table.as_ref().filter(|_| !dynamics.read.is_empty()) else {
            return self.table_for(position, stop);
        };
        let slots = dynamics.read.iter().map(|&place| &self.game().state().slots()[place]);
        let state = self.state_of(position);
        let view =
            State::new(slots.flat_map(|slot| slot.held(state.vars()).map(|at| slot.var(at))));
        let tables = || dynamics.tables.lock().unwrap_or_else(PoisonError::into_inner);
        let known = tables().get(&view).cloned();
        if known.is_some() {
            return Ok(known);
        }
        if dynamics.views.is_none() || !dynamics.states.has_room(start.bytes()) {
            return Ok(self.table_within(position, start.bytes(), stop)?.map(Arc::new));
        }
        let all = Position { set: &self.secrets(), ..position };
        let table = self.table_within(all, usize::MAX, stop)?.map(Arc::new);
        tables().extend(table.clone().map(|table| (view, table)));
        Ok(table)
    }

    /// The state of a position. Where that [only forbids](Self::only_forbids) it is not followed,
    /// and this is the state at the start.
    #[inline]
    pub fn state_of(&self, position: Position) -> &State {
        match &self.dynamics {
            Some(dynamics) if !dynamics.only_forbids => {
                &dynamics.states.get(self.state_number(dynamics, position)).state
            }
            _ => self.game().start(),
        }
    }

    /// The columns of a table of listed experiments that a position's state allows.
    pub(crate) fn allowed<'a>(
        &'a self,
        dynamics: &'a Dynamics,
        position: Position,
        table: &'a Table,
    ) -> impl Iterator<Item = usize> + use<'a> {
        let bits = dynamics.states.allowed(self.state_number(dynamics, position), &table.pool);
        (0..table.width()).filter(move |&column| has(&bits, table.number(column)))
    }

    /// A bit for each listed experiment that a position allows, where the table is wide.
    pub(crate) fn allowed_bits(
        &self,
        dynamics: &Dynamics,
        at: Position,
        scope: &Table,
    ) -> Vec<u64> {
        let mut bits =
            dynamics.states.allowed(self.state_number(dynamics, at), &scope.pool).into_owned();
        for (bits, before) in bits.iter_mut().zip(scope.allowed.as_deref().unwrap_or_default()) {
            *bits &= before;
        }
        bits
    }

    /// The allowed columns that also divide the secrets or can be final. No other does so for a subset.
    pub(crate) fn useful<'a>(
        &'a self,
        dynamics: &'a Dynamics,
        position: Position<'a>,
        table: &'a Table,
    ) -> impl Iterator<Item = u32> + 'a {
        let spreads = table.spreads(position.set);
        let may_end = self.game().types().iter().any(|t| t.motion().has_varying_finals());
        let is_useful = move |&at: &usize| {
            spreads.parts[at] > 1 && !self.is_idle(dynamics, position.set, table, at)
                || spreads.finals[at]
                || may_end
        };
        self.allowed(dynamics, position, table).filter(is_useful).map(|column| column as u32)
    }

    /// The experiments of a pool that a position allows.
    pub(crate) fn offered(&self, position: Position, pool: Pool) -> Pool {
        match &self.dynamics {
            Some(dynamics) if position.arrival.is_some() => {
                dynamics.states.filter(self.state_number(dynamics, position), pool)
            }
            _ => pool,
        }
    }

    /// A position as valuations that a symmetry must map onto themselves: the state, and each secret
    /// with a variable of no slot that stands for its weight.
    pub(crate) fn described(&self, position: Position) -> (Valuations, Vec<u32>) {
        let mut weights = position.weights().to_vec();
        weights.sort_unstable();
        weights.dedup();
        let mut all = Valuations::default();
        for (place, &secret) in position.set.iter().enumerate() {
            let rank = position.weights().get(place).map(|w| weights.partition_point(|v| v < w));
            let mark = rank.map(|rank| Var::new(self.game().graph().var_count() + rank));
            all.push(&[self.codes.get(secret as usize), mark.as_slice()].concat());
        }
        all.push(self.state_of(position).vars());
        (all, (0..=position.set.len() as u32).collect())
    }

    /// The classes of parameters that can be swapped in a position.
    pub(crate) fn classes_at(&self, position: Position) -> Classes {
        let dominance = self.catalogue.dominance();
        if position.arrival.is_none() {
            return dominance.classes_given(&self.codes, position.set);
        }
        let (valuations, all) = self.described(position);
        let optional = self.optional();
        let read = optional
            .iter()
            .any(|sort| sort.contains(&true))
            .then(|| self.parameters_read(position));
        let Some(read) = read.flatten() else {
            return dominance.classes_given(&valuations, &all);
        };
        dominance.classes_among(&valuations, &all, |sort, member| {
            let is_read = |first: &usize| read.contains(&Var::new(first + member as usize));
            !optional[sort][member as usize]
                || self.slots_of(sort).any(|slot| is_read(&slot.vars().start))
        })
    }

    /// For each sort, the members that an experiment stays allowed without, and has the same effects.
    /// Leaving out one whose variables no step reads then changes nothing at all.
    fn optional(&self) -> &[Vec<bool>] {
        let (game, dominance) = (self.game(), self.catalogue.dominance());
        let Some(dynamics) = &self.dynamics else { return &[] };
        let of_sort = |sort: usize| {
            let classes = dominance.classes().of_sort(sort);
            let mut optional = vec![false; classes.iter().map(Vec::len).sum()];
            let may = self.catalogue.reductions.dominance
                && !dynamics.ignores_parameters.contains(&false);
            // What holds for one member of a class holds for all.
            for class in classes.iter().filter(|class| may && class.len() > 1) {
                let vars: Vec<_> =
                    self.slots_of(sort).map(|slot| slot.var(class[0] as usize)).collect();
                let is_optional = game.may_leave_out(&vars);
                class.iter().for_each(|&member| optional[member as usize] = is_optional);
            }
            optional
        };
        dynamics
            .optional
            .get_or_init(|| (0..dominance.classes().sort_count()).map(of_sort).collect())
    }

    fn slots_of(&self, sort: usize) -> impl Iterator<Item = &Slot> {
        let (game, dominance) = (self.game(), self.catalogue.dominance());
        game.type_ids().flat_map(move |id| {
            let slots = game.experiment_type(id).slots().slots().iter().enumerate();
            slots.filter(move |slot| dominance.sort_of(id, slot.0) == sort).map(|slot| slot.1)
        })
    }

    /// The variables of parameters that some step of the position reads, if that is cheap to know.
    fn parameters_read(&self, position: Position) -> Option<FxHashSet<Var>> {
        let read = |id| self.scorer.stepper.parameters_read(id, &self.codes, position.set);
        Some(
            self.game()
                .type_ids()
                .map(read)
                .collect::<Option<Vec<_>>>()?
                .into_iter()
                .flatten()
                .collect(),
        )
    }
}

/// The places of the bits that are set.
fn ones(bits: &[u64]) -> Vec<u32> {
    let mut places = Vec::new();
    for (first, mut word) in (0..).step_by(64).zip(bits.iter().copied()) {
        while word != 0 {
            places.push(first + word.trailing_zeros());
            word &= word - 1;
        }
    }
    places
}
