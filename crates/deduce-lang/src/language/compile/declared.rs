//! What the compiler remembers of the variables that were declared.

use deduce_game::{Formula, Graph, Slot, TypeId, Var};
use deduce_logic::Node;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::language::syntax::ast::Cell;

/// Whose a slot is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Owner {
    Secret,
    State,
    Experiment(TypeId),
    Choice(TypeId),
}

/// What is known of the variables made so far.
#[derive(Default)]
pub struct Variables {
    /// The slots, in the order of their variables.
    pub slots: Vec<(Slot, Owner)>,
    /// For each variable of a slot that holds just one member, that slot's first variable.
    pub single: Vec<Option<u32>>,
    /// The owner of each name that stands for slots.
    pub declared: FxHashMap<Cell, Owner>,
    /// The names that some `next` sets.
    pub moving: FxHashSet<Cell>,
}

impl Variables {
    /// A variable that stands for what is shown has no slot.
    fn slot_of(&self, var: Var) -> Option<&(Slot, Owner)> {
        let after = self.slots.partition_point(|slot| slot.0.vars().start <= var.index());
        self.slots[..after].last().filter(|slot| slot.0.vars().contains(&var.index()))
    }

    pub fn owner(&self, var: Var) -> Option<Owner> {
        self.slot_of(var).map(|slot| slot.1)
    }

    /// The slot and the member of a formula that is a slot's variable.
    pub fn place_of(&self, graph: &Graph, formula: Formula) -> Option<(Slot, usize)> {
        let Node::Var(var) = graph.node(formula.node()) else { return None };
        self.slot_of(*var).map(|(slot, _)| (slot.clone(), var.index() - slot.vars().start))
    }
}
