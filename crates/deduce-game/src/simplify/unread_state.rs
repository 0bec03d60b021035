//! Drops the slots of the state that nothing reads, such as a score that is only kept.
//!
//! A slot is *read* if an outcome, a choice, a cost, a requirement, what is final or the goal depends on
//! it, or the next value of a slot that is read. Two positions that differ only in other slots allow the
//! same moves, with the same outcomes and costs, and these lead to two such positions again. So the slots
//! can matter in one way alone: a move might take one out of its type. It is proved that none does.

use super::editing::meets;
use super::{Asked, Simplified};
use crate::model::Game;

pub(super) fn drop(game: &Game, asked: Asked) -> Option<Simplified> {
    // What can be learnt, and what a table's tests reveal, is told by the whole state.
    if game.state.slots().is_empty() || game.each_once || asked.learn_all {
        return None;
    }
    let mut roots = game.hidden_roots();
    for of_type in &game.types {
        let motion = &of_type.motion;
        roots.extend([motion.guard.node(), motion.public.cost.node(), motion.public.ends.node()]);
    }
    let mut unread = Vec::from_iter(game.state.slots());
    loop {
        let read = game.read_by(roots.drain(..));
        let found: Vec<_> = unread.extract_if(.., |slot| meets(slot, &read)).collect();
        if found.is_empty() {
            break;
        }
        let nexts = game.types.iter().flat_map(|of_type| &of_type.motion.public.next);
        let of_found = nexts.filter(|next| found.iter().any(|slot| slot.first == next.slot.first));
        roots.extend(of_found.flat_map(|next| next.roots()));
    }
    if unread.is_empty() || !game.effects_are_well_formed() {
        return None;
    }
    let simpler = game.edited(|game| {
        game.remove_from_state(&unread);
        Some(())
    })?;
    Some(Simplified::by("a state that nothing reads", simpler))
}
