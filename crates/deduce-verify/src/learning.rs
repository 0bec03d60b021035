//! Checks that a tree which learns all it can stops just where nothing more can be learnt.
//!
//! Every experiment counts, whatever the restrictions, and even if the state forbids it by now. Or else
//! a tree could learn all by throwing away its means. Only a test that is spent does not count, since
//! it would show what it showed before.

use deduce_game::{Experiment, Game, Outcome, Until};
use deduce_tree::{Node, Rejection};
use rayon::prelude::*;

use crate::paths::Paths;
use crate::replay::Visit;

/// Limits on trying every experiment: instances of a type, and formula nodes evaluated (about a
/// minute's worth).
const MAX_INSTANCES: usize = 200_000;
const MAX_WORK: u128 = 20_000_000_000;

/// What counts as something to learn.
#[derive(Clone, Copy, PartialEq)]
enum Lesson {
    /// Each secret has one outcome, and two of those differ.
    Plain,
    /// Some outcome of a test rules out a row.
    RulingOut,
    /// An experiment can have two outcomes.
    Variety,
}

impl Lesson {
    fn of(paths: &Paths) -> Self {
        let game = paths.game;
        if paths.saved.restrictions.ends_by_ruling_out(game) {
            Self::RulingOut
        } else if game.has_hidden_moves() || !game.state_read_by_steps().is_empty() {
            Self::Variety
        } else {
            Self::Plain
        }
    }

    fn is_taught(self, game: &Game, at: &Visit, test: &Experiment) -> Result<bool, Rejection> {
        if game.plays_each_once() && !game.allows(&at.state, test) {
            return Ok(false);
        }
        let mut first: Option<Vec<Outcome>> = None;
        for secret in &at.secrets {
            let mut outcomes = match self {
                Self::Plain => vec![game.outcome(test, secret)?],
                _ => game.steps(&at.state, test, secret)?.into_iter().map(|s| s.outcome).collect(),
            };
            outcomes.sort_unstable();
            outcomes.dedup();
            let varies = self == Self::Variety && outcomes.len() > 1;
            if varies || *first.get_or_insert_with(|| outcomes.clone()) != outcomes {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

/// Checks that no experiment has more to teach at the `open` leaves, and that some has wherever a play
/// goes on. Returns whether all experiments could be tried on the leaves.
pub(crate) fn check_learnt(
    paths: &Paths,
    visits: &[Option<Visit>],
    open: &[(usize, &Visit)],
) -> Result<bool, Rejection> {
    let game = paths.game;
    let lesson = Lesson::of(paths);
    let is_exhaustive = each_experiment(game, open, |test| {
        let fault = |&(leaf, at): &(usize, &Visit)| match lesson.is_taught(game, at, test) {
            Ok(true) => {
                let text = game.experiment_text(test);
                Some(paths.wrong_leaf(leaf, format!("`{text}` would still tell codes apart")))
            }
            other => other.err(),
        };
        open.par_iter().find_map_first(fault).map_or(Ok(true), Err)
    })?;
    // Elsewhere no search ends a play early, or the file is of a version that was never held to that.
    if lesson != Lesson::Variety && !game.goal_reads_state() {
        check_needed(paths, visits, lesson)?;
    }
    Ok(is_exhaustive)
}

/// A move that rules out a secret shows by itself that the play was not over. For the others, the
/// replay has kept the secrets.
fn check_needed(paths: &Paths, visits: &[Option<Visit>], lesson: Lesson) -> Result<(), Rejection> {
    let game = paths.game;
    let may_end = |at: &Visit| paths.saved.tree.until() == Until::Known || at.is_final;
    let all: Vec<_> = (paths.plays())
        .filter_map(|(node, ..)| Some((node, visits[node].as_ref()?)))
        .filter(|&(node, at)| !at.secrets.is_empty() && may_end(at) && !paths.is_forced(node))
        .collect();
    let mut idle = all.clone();
    let is_exhaustive = each_experiment(game, &all, |test| {
        let stays = |(_, at): &&(usize, &Visit)| lesson.is_taught(game, at, test) == Ok(false);
        idle = idle.par_iter().filter(stays).copied().collect();
        Ok(!idle.is_empty())
    })?;
    match idle.first().map(|&(node, _)| (node, &paths.nodes[node])) {
        Some((node, Node::Play(played, _))) if is_exhaustive => Err(Rejection::Needless {
            after: paths.after(node),
            experiment: game.experiment_text(played),
        }),
        _ => Ok(()),
    }
}

/// Visits the experiments for as long as `visit` says so. Returns false if some were left out, because
/// trying them on these nodes is too much work.
fn each_experiment(
    game: &Game,
    nodes: &[(usize, &Visit)],
    mut visit: impl FnMut(&Experiment) -> Result<bool, Rejection>,
) -> Result<bool, Rejection> {
    let codes: usize = nodes.iter().map(|node| node.1.secrets.len()).sum();
    let mut work = 0;
    let mut is_exhaustive = true;
    for id in game.type_ids().filter(|_| codes > 0) {
        let of_type = game.experiment_type(id);
        let size = game.graph().cone(of_type.fields().roots()).len();
        let size = size as u128 * of_type.motion().fillings().len() as u128;
        let instances = game.instances(id, MAX_INSTANCES).ok().filter(|instances| {
            work += instances.len() as u128 * codes as u128 * size;
            work <= MAX_WORK
        });
        is_exhaustive &= instances.is_some();
        for vars in instances.iter().flat_map(|instances| instances.iter()) {
            if !visit(&game.experiment_of(id, vars.iter().copied()))? {
                return Ok(is_exhaustive);
            }
        }
    }
    Ok(is_exhaustive)
}
