//! Turns a slot of the state that only counts moves into a limit on depth.
//!
//! The slot must be read by nothing but its own next value and by requirements that read nothing else. Its
//! next value may also read the outcome. The values that it can have after 0, 1, 2, … moves are then
//! listed. If all of them allow every type of experiment until, after d moves, none allows any, the slot
//! forbids just the plays of more than d moves. If they come round again before that, it forbids nothing.
//! On the way, each next value is checked to lie within its type.
//!
//! A play that has ended needs no next move. So where final outcomes end it, the slot need
//! not count those, as with lives that only a wrong guess takes.

use std::collections::BTreeSet;

use deduce_logic::{Evaluator, Formula, Var};

use super::editing::meets;
use super::outcomes::OutcomeClass;
use super::{Asked, Simplified};
use crate::model::{ExperimentType, Game};
use crate::motion::Next;
use crate::slot::Slot;

/// The most formula nodes that are evaluated for one slot.
const MAX_WORK: usize = 20_000_000;

/// What one type of experiment has to do with the slot.
struct Use<'g> {
    /// The requirements that read the slot, and the type's other ones.
    guards: Vec<Formula>,
    others: Vec<Formula>,
    next: Option<&'g Next>,
    outcomes: Vec<OutcomeClass>,
    evaluator: Evaluator,
    nodes: usize,
}

pub(super) fn drop(game: &Game, asked: Asked) -> Option<Simplified> {
    // What can be learnt, and what a table's tests reveal, is told by the whole state.
    if game.each_once || asked.learn_all {
        return None;
    }
    let found = game.state.slots().iter().find_map(|slot| drop_one(game, slot, asked))?;
    match drop(&found.game, asked) {
        Some(more) => found.then(more),
        None => Some(found),
    }
}

fn drop_one(game: &Game, slot: &Slot, asked: Asked) -> Option<Simplified> {
    let mut others = game.hidden_roots();
    for public in game.types.iter().map(|of_type| &of_type.motion.public) {
        others.extend([public.cost.node(), public.ends.node()]);
        let nexts = public.next.iter().filter(|next| next.slot.first != slot.first);
        others.extend(nexts.flat_map(Next::roots));
    }
    if meets(slot, &game.read_by(others)) {
        return None;
    }
    let uses = game.types.iter().map(|of_type| use_by(game, of_type, slot));
    let uses: Vec<_> = uses.collect::<Option<_>>()?;
    let start: Vec<_> = slot.held(game.start.vars()).map(|place| slot.var(place)).collect();
    let sure = limit(&uses, &start, false);
    let max_depth = sure.or_else(|| limit(&uses, &start, true).filter(|_| asked.may_suppose))?;
    let simpler = game.edited(|game| {
        for (of_type, used) in game.types.iter_mut().zip(uses) {
            of_type.motion.guard = game.graph.and(used.others);
        }
        game.remove_from_state(&[slot]);
        Some(())
    })?;
    Some(Simplified {
        max_depth,
        supposes_that_finals_end_plays: sure.is_none(),
        ..Simplified::by("a counter of moves", simpler)
    })
}

/// `None` if the slot is mixed up with the parameters, or with the rest of the state.
fn use_by<'g>(game: &Game, of_type: &'g ExperimentType, slot: &Slot) -> Option<Use<'g>> {
    let public = &of_type.motion.public;
    let is_own = |var: &Var| slot.vars().contains(&var.index());
    let is_shown = |var: &Var| public.shown.iter().any(|shown| shown.var == *var);
    let reads_slot = |rule: &Formula| meets(slot, &game.read_by([rule.node()]));
    let (guards, others): (Vec<_>, Vec<_>) =
        game.graph.conjuncts(of_type.motion.guard).into_iter().partition(reads_slot);
    let next = public.next.iter().find(|next| next.slot.first == slot.first);
    let guard_roots = || guards.iter().map(|guard| guard.node());
    let next_roots = || next.into_iter().flat_map(Next::roots);
    let read_next = game.read_by(next_roots());
    let is_apart = game.read_by(guard_roots()).iter().all(is_own)
        && read_next.iter().all(|var| is_own(var) || is_shown(var));
    let outcomes = match read_next.iter().any(is_shown) {
        _ if !is_apart => return None,
        true => game.outcome_classes(of_type)?,
        false => vec![OutcomeClass { shown: Vec::new(), is_final: false }],
    };
    let roots = || guard_roots().chain(next_roots());
    let evaluator = Evaluator::new(&game.graph, roots());
    let nodes = game.graph.cone(roots()).len() + 1;
    Some(Use { guards, others, next, outcomes, evaluator, nodes })
}

/// The limit on depth that the slot sets, if any; or `None` if it does more than that.
fn limit(uses: &[Use], start: &[Var], finals_end_plays: bool) -> Option<Option<usize>> {
    let mut values = BTreeSet::from([start.to_vec()]);
    let mut seen = BTreeSet::new();
    let mut work = 0;
    while !values.is_empty() && seen.insert(values.clone()) {
        let mut verdicts = BTreeSet::new();
        let mut after = BTreeSet::new();
        for (value, used) in values.iter().flat_map(|it| uses.iter().map(move |used| (it, used))) {
            for outcome in &used.outcomes {
                work += used.nodes;
                let holds = used.evaluator.evaluate(value.iter().chain(&outcome.shown).copied());
                let is_allowed = used.guards.iter().all(|&guard| holds.holds(guard));
                verdicts.insert(is_allowed);
                let fits = used.next.is_none_or(|next| holds.holds(next.fits));
                if work > MAX_WORK || verdicts.len() > 1 || is_allowed && !fits {
                    return None;
                }
                let held = |next: &Next| {
                    next.pairs().filter(|pair| holds.holds(pair.1)).map(|pair| pair.0).collect()
                };
                if !(finals_end_plays && outcome.is_final) {
                    after.insert(used.next.map_or_else(|| value.clone(), held));
                }
            }
        }
        if verdicts.contains(&false) {
            return Some(Some(seen.len() - 1));
        }
        values = after;
    }
    Some(None)
}
