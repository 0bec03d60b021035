//! The changes that rules make to a copy of a game.

use std::sync::OnceLock;

use deduce_logic::{Formula, NodeId, Var};

use crate::model::{ExperimentType, Game};
use crate::motion::{Next, State};
use crate::slot::{Slot, Slots};

impl Game {
    /// A copy to which a change has been made, with all that depends on its formulas worked out anew.
    ///
    /// Its numbers are exact as they stand. What rounding they came from is the posed game's to report.
    pub(super) fn edited(&self, change: impl FnOnce(&mut Self) -> Option<()>) -> Option<Self> {
        let mut game = self.clone();
        change(&mut game)?;
        game.merged = None;
        game.rounding = None;
        game.weight_decimals = 0;
        game.cost_decimals = 0;
        game.forget();
        game.is_static = game.state.slots().is_empty()
            && game.goal_any.is_none()
            && !game.types.iter().any(ExperimentType::moves);
        (!game.graph.overflowed()).then_some(game)
    }

    /// Drops all that was worked out from its formulas.
    fn forget(&mut self) {
        self.code_evaluator = OnceLock::new();
        self.goal_evaluator = OnceLock::new();
        self.goal_circuit = OnceLock::new();
        self.chance_decimals = OnceLock::new();
        self.step_graph = OnceLock::new();
        for of_type in &mut self.types {
            of_type.outcome_evaluator = OnceLock::new();
            of_type.slot_evaluator = OnceLock::new();
            of_type.motion.guard_evaluator = OnceLock::new();
            of_type.motion.step_evaluator = OnceLock::new();
            of_type.motion.effect_evaluator = OnceLock::new();
            of_type.motion.circuits = Default::default();
        }
    }

    /// Takes slots out of the state, with their next values. No formula that stays may read them.
    pub(super) fn remove_from_state(&mut self, slots: &[&Slot]) {
        let stays = |var: Var| !slots.iter().any(|slot| slot.vars().contains(&var.index()));
        let kept = self.slots_without(self.state.slots.clone(), slots);
        self.state = Slots::new(&mut self.graph, kept, Vec::new(), Vec::new(), Vec::new());
        self.start = State::new(self.start.vars().iter().copied().filter(|&var| stays(var)));
        for of_type in &mut self.types {
            let stays = |next: &Next| stays(Var::new(next.slot.first));
            of_type.motion.next_state.retain(stays);
            of_type.motion.public.next.retain(stays);
        }
    }

    /// Takes slots out of the secret, which gets a new rule. No formula that stays may read them.
    pub(super) fn remove_from_secret(&mut self, slots: &[&Slot], rule: Formula) {
        let kept = self.slots_without(self.secret.slots.clone(), slots);
        self.secret = Slots::new(&mut self.graph, kept, vec![rule], Vec::new(), Vec::new());
    }

    /// The slots that are not `removed`, numbered anew. The attributes of the others go too.
    fn slots_without(&mut self, mut slots: Vec<Slot>, removed: &[&Slot]) -> Vec<Slot> {
        let is_removed = |var: usize| removed.iter().any(|slot| slot.vars().contains(&var));
        self.attributes.retain(|attribute| !attribute.vars().any(|var| is_removed(var.index())));
        slots.retain(|slot| !is_removed(slot.first));
        slots.iter_mut().enumerate().for_each(|(place, slot)| slot.place = place);
        slots
    }

    /// The nodes that say what moves show and do to the secret, and what is wanted.
    pub(super) fn hidden_roots(&self) -> Vec<NodeId> {
        let of_type = |of_type: &ExperimentType| {
            Vec::from_iter(of_type.motion.step_roots().chain(of_type.fields.roots()))
        };
        let goal = self.goal_fields().map_or(Vec::new(), |goal| goal.roots());
        self.types.iter().flat_map(of_type).chain(goal).collect()
    }

    /// The variables that some nodes depend on, sorted.
    pub(super) fn read_by(&self, roots: impl IntoIterator<Item = NodeId>) -> Vec<Var> {
        let mut read = self.graph.support(roots);
        read.sort_unstable();
        read
    }
}

/// Whether one of some sorted variables is the slot's.
pub(super) fn meets(slot: &Slot, vars: &[Var]) -> bool {
    slot.held(vars).len() > 0
}
