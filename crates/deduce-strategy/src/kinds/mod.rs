//! The kinds of position, each with the bounds and the kernels that suit it.
//!
//! The searches are written once, over [`Kind`](kind::Kind). A part of a position is often of a simpler
//! kind than the position itself, and is then handed down to that:
//!
//! | Kind | Serves | Hands down |
//! |---|---|---|
//! | [`Moving`] | Any position of a game that moves | |
//! | [`Classed`] | A set in which several codes may share a leaf | A set with no answer twice |
//! | [`Weighted`] | A set in which each code needs a leaf of its own | A set of equal weights |
//! | [`Even`] | The same, where weights are equal and so are costs | |

pub(crate) mod candidates;
mod classed;
mod even;
mod gauged;
pub(crate) mod guesses;
pub(crate) mod kind;
mod layers;
mod listing;
mod moving;
mod offer;
mod sizes;
mod tally;
mod weighted;

use deduce_experiments::{SpaceError, Stop};

use self::classed::Classed;
use self::even::Even;
use self::kind::Kind;
use self::moving::Moving;
use self::weighted::Weighted;
use crate::goal::prepared::Goal;
use crate::problem::strategy::Objective;
use crate::problem::{Course, Ending, Leaves, Problem};

/// The kind that serves every position of a problem. If `is_closed`, all of them are
/// [sets that a play leaves](Goal::is_closed).
pub(crate) fn most_general<'a>(
    problem: &'a Problem,
    objective: Objective,
    (goal, is_closed): (Option<&'a Goal>, bool),
    stop: &Stop,
) -> Result<Box<dyn Kind + 'a>, SpaceError> {
    // The worst case does not depend on weights.
    let weights = problem.code_weights().filter(|_| objective == Objective::Total);
    let apart = || -> Option<Box<dyn Kind + 'a>> {
        let even = Even::new(problem, weights)?;
        match weights.is_none() && even.has_equal_costs() {
            true => Some(Box::new(even)),
            false => Some(Box::new(Weighted::new(problem, even, weights)?)),
        }
    };
    let needs_own_leaves = match problem.ending {
        Ending::OneByOne => true,
        Ending::Known => matches!(problem.leaves, Leaves::Codes),
        Ending::Played => false,
    };
    if let Some(kind) = needs_own_leaves.then(apart).flatten() {
        return Ok(kind);
    }
    if problem.course != Course::Static {
        return Ok(Box::new(Moving::new(problem, stop)?));
    }
    // For the worst case, the goal's witnesses do more than the kernels would.
    let hands_down = objective == Objective::Total && problem.ending == Ending::Known;
    Ok(Box::new(Classed::new(problem, goal, is_closed, hands_down.then(apart).flatten())))
}
