//! Which experiments of a table are of use to a task, and what that shows of its trees.

use deduce_experiments::{Spreads, Table};

use super::kind::{Score, Task};
use crate::problem::Ending;
use crate::problem::shape::TreeShape;

/// What one pass over a table shows. It is true only where a move that divides nothing is of no use.
pub(super) struct Offer {
    pub spreads: Spreads,
    /// For each column, whether it may be played and is of use.
    pub allowed: Vec<bool>,
    pub shape: TreeShape,
}

impl Offer {
    /// Only a table that `is_whole`, with every experiment that is of use, says anything of the shape.
    pub fn new(table: &Table, task: Task, is_whole: bool) -> Self {
        let problem = task.problem;
        let spreads = table.spreads(task.set);
        let each = || spreads.parts.iter().copied().zip(spreads.finals.iter().copied());
        let allowed: Vec<_> = each().map(|(parts, ends)| allows(task, parts, ends)).collect();
        let mut shape = task.shape();
        if is_whole {
            shape.fan_out = fan_out_of(task, each());
            if problem.greatest_cost > problem.least_cost && problem.never_repeats() {
                let costs = (0..table.width()).filter(|&at| allowed[at]).map(|at| table.cost(at));
                shape = shape.with_costs(costs.collect());
            }
        }
        Self { spreads, allowed, shape }
    }

    /// The scores, with those of experiments that are not allowed struck out, and the shape.
    pub fn strike(self, mut scores: Vec<Score>) -> (Vec<Score>, TreeShape) {
        for (score, _) in scores.iter_mut().zip(self.allowed).filter(|pair| !pair.1) {
            *score = Score::USELESS;
        }
        (scores, self.shape)
    }
}

/// Whether an experiment with so many parts may be played, and is of use.
#[inline]
pub(super) fn allows(task: Task, parts: u32, finishes: bool) -> bool {
    (task.depth > 0)
        & ((parts > 1) | finishes & task.problem.minds_finals())
        & (finishes | !task.problem.consistent)
}

/// The fan-out of a task, given the parts of each experiment and whether it can finish. It holds for
/// every subset too, since an experiment that is of no use here is of none there.
pub(super) fn fan_out_of(task: Task, spreads: impl Iterator<Item = (u32, bool)>) -> usize {
    let one_by_one = task.problem.ending == Ending::OneByOne;
    let allowed = spreads.filter(|&(parts, finishes)| allows(task, parts, finishes));
    let width =
        |(parts, finishes): (u32, bool)| parts.saturating_sub((one_by_one && finishes).into());
    allowed.map(width).fold(1, u32::max) as usize
}
