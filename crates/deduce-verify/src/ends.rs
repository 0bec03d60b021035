//! Checks that plays end at the leaves, and only there.

use deduce_game::{Code, Experiment, Until};
use deduce_tree::{Node, Rejection};
use rayon::prelude::*;

use crate::paths::Paths;
use crate::replay::Visit;

/// Limits on trying every experiment on the leaves of a tree that learns all it can: instances of
/// a type, and formula nodes evaluated (about a minute's worth).
const MAX_INSTANCES: usize = 200_000;
const MAX_WORK: u128 = 20_000_000_000;

/// Returns the leaves whose secrets have no answer in common.
pub(crate) fn check_ends<'v>(
    paths: &Paths,
    visits: &'v [Option<Visit>],
) -> Result<Vec<(usize, &'v Visit)>, Rejection> {
    let mut open = Vec::new();
    for (node, kind) in paths.nodes.iter().enumerate().rev() {
        let Some(visit) = &visits[node] else {
            let reason = format!("{}, no code remains", paths.after(node));
            return Err(Rejection::ImpossibleBranch { node, reason });
        };
        let may_end = paths.saved.tree.until() == Until::Known || visit.is_final;
        match kind {
            Node::Leaf(listed) => {
                check_listed(paths, node, listed, &visit.secrets)?;
                match visit.is_settled {
                    true => {}
                    false if paths.saved.restrictions.learn_all => open.push((node, visit)),
                    false => return Err(paths.wrong_leaf(node, doubt(paths, visit))),
                }
                if !may_end {
                    return Err(paths.wrong_leaf(node, "no final outcome ends the play".into()));
                }
            }
            Node::Play(experiment, _) if may_end && visit.is_settled && !paths.is_forced(node) => {
                let experiment = paths.game.experiment_text(experiment);
                return Err(Rejection::Needless { after: paths.after(node), experiment });
            }
            Node::Play(..) => {}
        }
    }
    Ok(open)
}

/// Why a leaf has no answer. Under `goal any`, every two secrets may share one.
fn doubt(paths: &Paths, visit: &Visit) -> String {
    let (game, first) = (paths.game, &visit.secrets[0]);
    let differs =
        |other: &&Code| game.answer(&visit.state, &[first.clone(), (*other).clone()]).is_none();
    match visit.secrets.iter().find(differs) {
        Some(other) if other == first => {
            format!("no answer is right for `{}`", game.code_text(first))
        }
        Some(other) => {
            format!("both `{}` and `{}` remain", game.code_text(first), game.code_text(other))
        }
        None => format!("no answer is right for all {} codes that remain", visit.secrets.len()),
    }
}

fn check_listed(
    paths: &Paths,
    node: usize,
    listed: &[Code],
    secrets: &[Code],
) -> Result<(), Rejection> {
    let mut listed: Vec<_> = listed.iter().collect();
    listed.sort_unstable();
    if let Some(secret) = secrets.iter().find(|secret| listed.binary_search(secret).is_err()) {
        let code = paths.game.code_text(secret);
        return Err(paths.wrong_leaf(node, format!("`{code}` remains, but is not listed")));
    }
    if listed.len() > secrets.len() {
        let reason = format!("{} codes are listed, but fewer remain", listed.len());
        return Err(paths.wrong_leaf(node, reason));
    }
    Ok(())
}

/// Checks that no experiment has two outcomes at a leaf that has several answers. Returns whether
/// all of them could be tried.
pub(crate) fn check_inseparable(
    paths: &Paths,
    open: &[(usize, &Visit)],
) -> Result<bool, Rejection> {
    let (game, mut work, mut is_exhaustive) = (paths.game, 0, true);
    let codes: usize = open.iter().map(|leaf| leaf.1.secrets.len()).sum();
    let is_plain = !game.has_hidden_moves() && game.state_read_by_steps().is_empty();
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
            let experiment = game.experiment_of(id, vars.iter().copied());
            let fault = |&(leaf, visit): &(usize, &Visit)| {
                check_unsplit(paths, leaf, visit, &experiment, is_plain).err()
            };
            open.par_iter().find_map_first(fault).map_or(Ok(()), Err)?;
        }
    }
    Ok(is_exhaustive)
}

/// An experiment counts even if the state forbids it by now, or a tree could learn all by throwing
/// away its means. Only one that is spent does not, since it would show what it showed before.
fn check_unsplit(
    paths: &Paths,
    leaf: usize,
    visit: &Visit,
    experiment: &Experiment,
    is_plain: bool,
) -> Result<(), Rejection> {
    let (game, state, mut outcomes) = (paths.game, &visit.state, Vec::new());
    if game.plays_each_once() && !game.allows(state, experiment) {
        return Ok(());
    }
    for secret in &visit.secrets {
        match is_plain {
            true => outcomes.push(game.outcome(experiment, secret)?),
            false => {
                outcomes
                    .extend(game.steps(state, experiment, secret)?.into_iter().map(|s| s.outcome));
            }
        }
    }
    let is_final = |outcome| game.effect(state, experiment, outcome).is_some_and(|e| e.is_final);
    let splits = outcomes.iter().any(|outcome| *outcome != outcomes[0]);
    if splits && (!paths.saved.restrictions.consistent || outcomes.iter().any(is_final)) {
        let text = game.experiment_text(experiment);
        return Err(paths.wrong_leaf(leaf, format!("`{text}` would still tell codes apart")));
    }
    Ok(())
}
