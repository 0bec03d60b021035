//! Checks that the state limits the depth, by following all states that moves can lead to.

use std::collections::BTreeSet;

use deduce_game::{Experiment, Game, Outcome, State};

use super::error::Result;
use super::refusals::{holds, refused, too_large};

/// One outcome that an experiment can have.
pub(super) struct Branch<'t> {
    pub outcome: &'t Outcome,
    pub is_final: bool,
    /// Whether it is final and leaves one answer, so that no play goes on after it.
    pub ends_play: bool,
}

/// The most guards and effects that are evaluated.
const MAX_WORK: usize = 1 << 22;

/// Experiments that do the same to the state, and each outcome of theirs after which a play may go on.
struct Alike<'a> {
    experiments: &'a [Experiment],
    outcomes: BTreeSet<&'a Outcome>,
}

/// No state that `depth` moves lead to may allow another. `branches` are those of each experiment.
pub(super) fn check_depth(
    game: &Game,
    experiments: &[Experiment],
    branches: &[Vec<Branch>],
    depth: usize,
) -> Result<()> {
    let groups = groups(game, experiments, branches);
    let mut states = BTreeSet::from([game.start().clone()]);
    let mut work = 0;
    for made in 0..=depth {
        let mut next = BTreeSet::<State>::new();
        for (state, group) in states.iter().flat_map(|it| groups.iter().map(move |all| (it, all))) {
            let allowed = group.experiments.iter().position(|played| game.allows(state, played));
            work += allowed.map_or(group.experiments.len(), |at| at + 1 + group.outcomes.len());
            if work > MAX_WORK {
                return Err(too_large());
            }
            let Some(allowed) = allowed else { continue };
            holds(made < depth, "the state allows more moves than is said")?;
            for outcome in &group.outcomes {
                let effect = game.effect(state, &group.experiments[allowed], outcome);
                next.insert(effect.ok_or_else(|| refused("a move has no next state"))?.state);
            }
        }
        if next.is_empty() {
            break;
        }
        states = next;
    }
    Ok(())
}

/// A type is one group, unless its parameters have a say in what follows from an outcome.
fn groups<'a>(
    game: &Game,
    experiments: &'a [Experiment],
    branches: &[Vec<Branch<'a>>],
) -> Vec<Alike<'a>> {
    let mut branches = branches.iter();
    let mut groups = Vec::new();
    for of_type in experiments.chunk_by(|a, b| a.type_id() == b.type_id()) {
        let is_apart = game.effect_reads_parameters(of_type[0].type_id());
        for experiments in of_type.chunks(if is_apart { 1 } else { of_type.len() }) {
            let own = branches.by_ref().take(experiments.len()).flatten();
            let outcomes = own.filter(|branch| !branch.ends_play).map(|branch| branch.outcome);
            groups.push(Alike { experiments, outcomes: outcomes.collect() });
        }
    }
    groups
}
