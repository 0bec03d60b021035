//! Takes out what a final outcome costs more, or less, than another, as where only wrong guesses count.
//!
//! Suppose that each experiment costs the same under all its outcomes that are not final, and d more under
//! all that are, with one d for the whole game. Where a play ends on a final outcome, and every final
//! outcome ends the play, each play pays d exactly once. So it costs d more than in the game in
//! which outcomes do not matter to the cost.

use deduce_logic::{Graph, Term, Var};

use super::{Asked, Scale, Simplified};
use crate::instance::Instance;
use crate::model::{ExperimentType, Game};
use crate::play::Until;

pub(super) fn take_out(game: &Game, asked: Asked) -> Option<Simplified> {
    let motions = || game.types.iter().map(ExperimentType::motion);
    // A play that starts after a final outcome may be over without a move.
    if asked.until != Until::Played
        || game.starts_after_final
        || !motions().any(|motion| motion.has_varying_cost())
        || motions().any(|motion| motion.has_varying_finals())
    {
        return None;
    }
    let mut extra = 0;
    let simpler = game.edited(|edited| {
        let graph = &mut edited.graph;
        let costs = game.types.iter().map(|of_type| costs(game, graph, of_type));
        let costs: Vec<_> = costs.collect::<Option<_>>()?;
        let both = costs.iter().filter_map(|[other, last]| other.zip(*last));
        let extras = both.map(|(other, last)| {
            let extra = graph.sum([(last, 1), (other, -1)]);
            graph.value(extra)
        });
        let extras: Vec<_> = extras.collect::<Option<_>>()?;
        extra = extras.first().copied().unwrap_or(0);
        extras.iter().all(|&other| other == extra).then_some(())?;
        let constant = graph.constant(extra);
        for (of_type, [other, last]) in edited.types.iter_mut().zip(costs) {
            let cost = other.or_else(|| Some(graph.sum([(last?, 1), (constant, -1)])))?;
            // A negative cost is a fault, which only the posed game can word.
            last.into_iter().chain([cost]).all(|cost| graph.range(cost).0 >= 0).then_some(())?;
            of_type.cost = cost;
            of_type.motion.public.cost = cost;
            of_type.motion.has_varying_cost = false;
        }
        (extra == 0 || asked.may_suppose).then_some(())
    })?;
    let scale = Scale { last_cost: extra, ..Scale::SAME };
    Some(Simplified {
        scale,
        supposes_that_finals_end_plays: extra != 0,
        ..Simplified::by("a cost that every play pays once", simpler)
    })
}

/// What the type costs under outcomes that are not final, and under those that are, where it has any.
/// `None` if either depends on more than the parameters.
fn costs(game: &Game, graph: &mut Graph, of_type: &ExperimentType) -> Option<[Option<Term>; 2]> {
    let public = &of_type.motion.public;
    let mut costs = [None; 2];
    for class in game.outcome_classes(of_type)? {
        let is_shown = |var: &Var| public.shown.iter().any(|shown| shown.var == *var);
        let value = |var: Var| is_shown(&var).then(|| class.shown.contains(&var).into());
        let cost = Instance::within(graph, [public.cost.node()], value).term(public.cost);
        let is_same = *costs[usize::from(class.is_final)].get_or_insert(cost) == cost;
        let read = graph.support([cost.node()]);
        (is_same && read.into_iter().all(|var| of_type.slots.contains(var))).then_some(())?;
    }
    Some(costs)
}
