//! What the generator of experiments must know of a position: which parameters are alike there, and which
//! experiments its state allows.

use deduce_game::{Slot, Valuations, Var};
use deduce_symmetry::Classes;
use rustc_hash::FxHashSet;

use crate::pool::Pool;
use crate::position::Position;
use crate::space::Space;

/// The experiments of a pool that a position allows.
pub(crate) fn offered(space: &Space, position: Position, pool: Pool) -> Pool {
    match space.mover() {
        Some(mover) if position.arrival.is_some() => {
            mover.dynamics.states.filter(mover.state_number(position), pool)
        }
        _ => pool,
    }
}

/// A position as valuations that a symmetry must map onto themselves: the state, and each secret
/// with a variable of no slot that stands for its weight.
pub(crate) fn described(space: &Space, position: Position) -> (Valuations, Vec<u32>) {
    let mut weights = position.weights().to_vec();
    weights.sort_unstable();
    weights.dedup();
    let mut all = Valuations::default();
    for (place, &secret) in position.set.iter().enumerate() {
        let rank = position.weights().get(place).map(|w| weights.partition_point(|v| v < w));
        let mark = rank.map(|rank| Var::new(space.game().graph().var_count() + rank));
        all.push(&[space.codes().get(secret as usize), mark.as_slice()].concat());
    }
    all.push(space.state_of(position).vars());
    (all, (0..=position.set.len() as u32).collect())
}

/// The classes of parameters that can be swapped in a position.
pub(crate) fn classes_at(space: &Space, position: Position) -> Classes {
    let dominance = space.catalogue.dominance();
    if position.arrival.is_none() {
        return dominance.classes_given(space.codes(), position.set);
    }
    let (valuations, all) = described(space, position);
    let optional = optional(space);
    let read =
        optional.iter().any(|sort| sort.contains(&true)).then(|| parameters_read(space, position));
    let Some(read) = read.flatten() else {
        return dominance.classes_given(&valuations, &all);
    };
    dominance.classes_among(&valuations, &all, |sort, member| {
        let is_read = |first: &usize| read.contains(&Var::new(first + member as usize));
        !optional[sort][member as usize]
            || slots_of(space, sort).any(|slot| is_read(&slot.vars().start))
    })
}

/// For each sort, the members that an experiment stays allowed without, and has the same effects.
/// Leaving out one whose variables no step reads then changes nothing at all.
fn optional<'a>(space: &'a Space) -> &'a [Vec<bool>] {
    let (game, dominance) = (space.game(), space.catalogue.dominance());
    let Some(dynamics) = &space.dynamics else { return &[] };
    let of_sort = |sort: usize| {
        let classes = dominance.classes().of_sort(sort);
        let mut optional = vec![false; classes.iter().map(Vec::len).sum()];
        let may =
            space.catalogue.reductions.dominance && !dynamics.ignores_parameters.contains(&false);
        // What holds for one member of a class holds for all.
        for class in classes.iter().filter(|class| may && class.len() > 1) {
            let vars: Vec<_> =
                slots_of(space, sort).map(|slot| slot.var(class[0] as usize)).collect();
            let is_optional = game.may_leave_out(&vars);
            class.iter().for_each(|&member| optional[member as usize] = is_optional);
        }
        optional
    };
    dynamics.optional.get_or_init(|| (0..dominance.classes().sort_count()).map(of_sort).collect())
}

fn slots_of<'a>(space: &'a Space, sort: usize) -> impl Iterator<Item = &'a Slot> {
    let (game, dominance) = (space.game(), space.catalogue.dominance());
    game.type_ids().flat_map(move |id| {
        let slots = game.experiment_type(id).slots().slots().iter().enumerate();
        slots.filter(move |slot| dominance.sort_of(id, slot.0) == sort).map(|slot| slot.1)
    })
}

/// The variables of parameters that some step of the position reads, if that is cheap to know.
fn parameters_read(space: &Space, position: Position) -> Option<FxHashSet<Var>> {
    let read = |id| space.tables.scorer.stepper.parameters_read(id, space.codes(), position.set);
    Some(
        space
            .game()
            .type_ids()
            .map(read)
            .collect::<Option<Vec<_>>>()?
            .into_iter()
            .flatten()
            .collect(),
    )
}
