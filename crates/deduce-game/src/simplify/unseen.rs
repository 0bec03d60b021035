//! Drops the slots of the secret that no outcome shows and the goal does not ask for.
//!
//! Codes that differ only in such slots give the same outcomes and have the same answer, so they share
//! every play. One code without the slots stands for them. It exists if some way to fill the slots meets
//! the rules, and weighs what all such ways do together. Both are formulas again, with the symmetries that
//! they had.

use deduce_logic::{Formula, Term, Var};
use rustc_hash::FxHashMap;

use super::editing::meets;
use super::{Asked, Simplified};
use crate::instance::{Instance, filled};
use crate::listing::list;
use crate::model::Game;
use crate::play::Code;
use crate::slot::{Slot, Slots};

/// The most ways to fill the slots, and the most formula nodes that are copied for all of them.
const MAX_FILLINGS: usize = 1 << 12;
const MAX_COPIED: usize = 1 << 20;

pub(super) fn drop(game: &Game, asked: Asked) -> Option<Simplified> {
    // Where only some codes remain, the rules no longer say which ways to fill the slots do.
    let applies = game.goal_fields().is_some() && !game.has_hidden_moves() && asked.codes.is_none();
    (applies && game.secret.slots().len() > 1).then_some(())?;
    let read = game.read_by(game.hidden_roots());
    let unseen: Vec<_> = game.secret.slots().iter().filter(|slot| !meets(slot, &read)).collect();
    if unseen.is_empty() || unseen.len() == game.secret.slots().len() {
        return None;
    }
    // A negative weight is a fault, which must not vanish in a sum.
    (game.graph.range(game.weight).0 >= 0).then_some(())?;
    let simpler = game.edited(|game| sum_out(game, &unseen))?;
    let codes = asked.listed(game)?;
    let mut origins = FxHashMap::<_, Vec<_>>::default();
    for vars in codes.iter() {
        let seen = Code::new(vars.iter().copied().filter(|&var| simpler.secret.contains(var)));
        origins.entry(seen).or_default().push(Code::new(vars.iter().copied()));
    }
    let rule = "a part of the secret that is neither shown nor wanted";
    Some(Simplified { origins: Some(origins), ..Simplified::by(rule, simpler) })
}

fn sum_out(game: &mut Game, unseen: &[&Slot]) -> Option<()> {
    let is_unseen = |var: &Var| unseen.iter().any(|slot| slot.vars().contains(&var.index()));
    // Rules about the unseen slots alone choose their fillings. Rules about the others stay as they are.
    let mut own = Vec::new();
    let mut mixed = Vec::new();
    let mut kept = Vec::new();
    for rule in game.graph.conjuncts(game.secret.require()) {
        let read = game.graph.support([rule.node()]);
        match read.iter().filter(|var| is_unseen(var)).count() {
            0 => kept.push(rule),
            count if count == read.len() => own.push(rule),
            _ => mixed.push(rule),
        }
    }
    let graph = &mut game.graph;
    let mut slots: Vec<Slot> = unseen.iter().copied().cloned().collect();
    slots.iter_mut().enumerate().for_each(|(place, slot)| slot.place = place);
    let slots = Slots::new(graph, slots, own, Vec::new(), Vec::new());
    let fillings = list(graph, &slots, slots.rules(), MAX_FILLINGS).ok()?;
    let mixed = graph.and(mixed);
    let roots = [mixed.node(), game.weight.node()];
    (graph.cone(roots).len() * fillings.len() <= MAX_COPIED).then_some(())?;
    let nothing = graph.constant(0);
    let way = |filling: &[Var]| {
        let copy = Instance::within(graph, roots, |var| filled(&slots, filling, var));
        let fits = copy.formula(mixed);
        (fits, (graph.select([(fits, copy.term(game.weight)), (!fits, nothing)]), 1))
    };
    let (fits, weights): (Vec<Formula>, Vec<(Term, i64)>) = fillings.iter().map(way).unzip();
    game.weight = graph.sum(weights);
    kept.push(graph.or(fits));
    let rule = graph.and(kept);
    game.remove_from_secret(unseen, rule);
    Some(())
}
