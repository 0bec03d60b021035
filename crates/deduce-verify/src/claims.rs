//! Checks what a file says of its tree: the restrictions that it keeps, and what it costs.

use deduce_game::Game;
use deduce_tree::{Decimal, Node, NodeId, Rejection, Totals};

use crate::paths::Paths;
use crate::replay::Visit;

/// Chances need not divide weights, so two ways to an expected total may differ by so many units.
const ROUNDING: u64 = 4;

/// Every branch is possible by now, so a final branch is a possible final outcome.
pub(crate) fn check_restrictions(
    paths: &Paths,
    visits: &[Option<Visit>],
    totals: &Totals,
) -> Result<(), Rejection> {
    let (restrictions, broken) = (&paths.saved.restrictions, Rejection::BrokenRestriction);
    if let (Some(first), Node::Play(played, _)) = (&restrictions.first, &paths.nodes[0])
        && first != played
    {
        let first = paths.game.experiment_text(first);
        return Err(broken(format!("the first experiment is not `{first}`")));
    }
    let depth = totals.histogram.keys().next_back().copied().unwrap_or(0);
    if let Some(limit) = restrictions.max_depth.filter(|&limit| depth > limit) {
        return Err(broken(format!("a play takes {depth} experiments, more than {limit}")));
    }
    let is_final = |child: NodeId| visits[child.index()].as_ref().is_some_and(|v| v.is_final);
    for (node, experiment, branches) in paths.plays().filter(|_| restrictions.consistent) {
        if !branches.iter().any(|branch| is_final(branch.1)) && !paths.is_forced(node) {
            let (after, text) = (paths.after(node), paths.game.experiment_text(experiment));
            return Err(broken(format!("{after}, `{text}` can have no final outcome")));
        }
    }
    Ok(())
}

pub(crate) fn check_totals(
    game: &Game,
    claimed: &Totals,
    mut replayed: Totals,
) -> Result<(), Rejection> {
    // Without spare decimals a unit is a whole move, and only the last rounding may differ.
    let rounding = ROUNDING.min(1 + u64::from(game.chance_decimals()));
    if game.has_choices() && claimed.total.abs_diff(replayed.total) <= rounding {
        replayed.total = claimed.total;
    }
    let figures = |totals: &Totals| {
        [
            ("codes", totals.codes.to_string()),
            ("weight", Decimal::weight(game, totals.weight).to_string()),
            ("total", Decimal::total(game, totals.total).to_string()),
            ("worst", Decimal::cost(game, totals.worst).to_string()),
            ("histogram", format!("{:?}", totals.histogram)),
        ]
    };
    let mut pairs = figures(claimed).into_iter().zip(figures(&replayed));
    match pairs.find(|(claimed, replayed)| claimed != replayed) {
        Some(((field, claimed), (_, replayed))) => {
            Err(Rejection::FalseTotal { field, claimed, replayed })
        }
        None => Ok(()),
    }
}
