//! What the two kinds have in common whose codes each need a leaf of their own. Vector kernels then bound
//! all experiments of a table at once, by a [gauge](super::sizes::gauge).

use std::sync::Arc;

use deduce_experiments::{Gauge, Measure, SpaceError, Stop, Table};

use super::kind::{ANY_DEPTH, Counted, Kind, Narrowing, Task};
use super::offer::fan_out_of;
use super::sizes::room;
use crate::bounds::Bound;
use crate::problem::shape::TreeShape;
use crate::problem::sums::{INFINITE, times};
use crate::problem::{Course, Ending, Problem};

/// A sift takes about the table's width times the square of the codes. Past this, cutting the table down
/// to what a state allows takes less.
const INHERITED_UP_TO: usize = 1 << 20;

/// The one-step bound from a kernel.
#[derive(Clone, Copy)]
pub(super) struct Least {
    pub bound: Bound,
    /// The first experiment that has it, unless it reaches the limit.
    pub column: Option<usize>,
}

pub(super) trait Gauged<'g>: Kind<'g> {
    /// The least bound of any experiment in the task's table, or some bound that reaches the limit, if a
    /// kernel can find it without a census.
    fn least(&self, task: Task, limit: u64) -> Option<Least>;

    /// The same for a large set, with the census that it has taken.
    fn least_of_large(&self, task: Task, limit: u64) -> (Option<Bound>, Option<Counted>);
}

/// See [`Kind::one_step_bound`].
#[inline]
pub(super) fn one_step_bound<'g>(
    kind: &impl Gauged<'g>,
    task: Task,
    limit: u64,
    kept: &mut Option<Box<Counted>>,
    stop: &Stop,
) -> Result<Option<Bound>, SpaceError> {
    let problem = task.problem;
    // Where a state forbids experiments, the table that a task inherits has too many. It still gives a
    // bound, but never the value.
    let is_own = problem.course == Course::Static;
    let cells = |table: &Arc<Table>| table.width().saturating_mul(task.set.len().saturating_pow(2));
    if (is_own || task.scope.map_or(0, cells) < INHERITED_UP_TO)
        && (kind.is_sifted(task) || problem.has_many_outcomes())
        && let Some(Least { bound, .. }) = kind.least(task, limit)
    {
        if bound.value < limit && !bound.is_exact() && is_out_of_moves(task, task.depth) {
            return Ok(Some(Bound::exact(INFINITE)));
        } else if is_own {
            return Ok(Some(bound));
        } else if bound.value >= limit {
            return Ok(Some(Bound::by_size(bound.value)));
        }
    }
    let own = problem.enter(task.scope, task.position(), stop)?;
    let task = task.within(own.as_ref());
    if own.is_some() {
        if is_out_of_moves(task, task.depth) {
            return Ok(Some(Bound::exact(INFINITE)));
        } else if let Some(least) = kind.least(task, limit) {
            return Ok(Some(least.bound));
        }
    }
    let (bound, counted) = kind.least_of_large(task, limit);
    *kept = counted.filter(|_| own.is_none()).map(Box::new);
    Ok(bound)
}

/// Whether the next experiment must tell all codes apart, since only the moves that finish them are left,
/// and none in the task's table does. An inherited table will do.
#[inline]
pub(super) fn is_out_of_moves(task: Task, depth: usize) -> bool {
    let last = if task.problem.ending == Ending::OneByOne { 2 } else { 1 };
    let gauge = Gauge { measure: Measure::Singles, knee: 255, consistent: task.problem.consistent };
    let fails = |table: &Arc<Table>| {
        table.width() == 0 || matches!(table.least_charge(task.set, gauge, 2), Some((_, None)))
    };
    depth == last && task.set.len() > 2 && task.scope.is_some_and(fails)
}

/// The census of a task's whole set, if any part fits the depth that is left.
pub(super) fn census(task: Task) -> Option<Counted> {
    let census = task.scope.filter(|_| task.depth > 0)?.census(task.set)?;
    let fan_out = fan_out_of(task, census.widest.into_iter().zip([false, true]));
    let shape = TreeShape { fan_out, ..task.shape() };
    (room(task, fan_out) >= task.set.len()).then(|| Counted { census, heavier: Vec::new(), shape })
}

/// With a limit on depth, some parts may have no census.
pub(super) fn takes_censuses(task: Task) -> bool {
    task.scope.is_some()
        && task.problem.course == Course::Static
        && !task.problem.has_many_outcomes()
        && task.depth == ANY_DEPTH
}

/// Where a state follows the outcomes, they must keep their numbers.
pub(super) fn narrowing(problem: &Problem) -> Narrowing {
    match problem.has_many_outcomes() && problem.course == Course::Static {
        true => Narrowing::Renumbered,
        false => Narrowing::Sorted,
    }
}

/// Whether some experiment divides any set, and one finishes any code, whatever was played before. That
/// is so in any static game that is solvable.
pub(super) fn always_goes_on(problem: &Problem) -> bool {
    problem.course == Course::Static
        || problem.ending == Ending::OneByOne && problem.space.keeps_finishers()
}

/// A budget that is enough if the play [always goes on](always_goes_on): each experiment drops a code, and
/// one more finishes the last.
pub(super) fn ample_budget(task: Task) -> u64 {
    let problem = task.problem;
    let moves = task.set.len() - 1 + usize::from(problem.minds_finals());
    match problem.consistent || task.depth < moves {
        true => INFINITE,
        false => times(moves as u64, problem.greatest_cost),
    }
}
