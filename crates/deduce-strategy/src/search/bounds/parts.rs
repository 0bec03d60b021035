//! Scores one experiment at a time, by splitting the set.

use deduce_experiments::{Parts, Position, Table};

use super::confusion::Confusion;
use super::counting::TreeShape;
use super::scoring::{Bounder, Score};
use crate::problem::Ending;
use crate::problem::sums::{INFINITE, plus, times};
use crate::search::task::{Objective, Task};

impl Bounder<'_, '_> {
    /// What a task confuses, if that is a better guide than its bounds: where it has at least two codes
    /// to a class, and moves only rule codes out.
    pub fn confusion(&self, task: Task, leaves: &mut Vec<u64>) -> Option<Confusion> {
        let problem = self.problem;
        let rules_out = problem.is_static || !problem.roams && problem.space.is_listed();
        self.classes.filter(|_| rules_out && problem.ending == Ending::Known)?;
        problem.leaves(task.position(), self.classes, leaves);
        (2 * leaves.len() <= task.set.len()).then(|| Confusion::default().with_leaves(leaves))
    }

    /// The guess for an experiment with these parts and this bound, given the task's `whole` confusion.
    pub(super) fn guess(
        &self,
        (whole, parts): (Confusion, &Parts),
        objective: Objective,
        (cost, bound): (u64, u64),
        leaves: &mut Vec<u64>,
    ) -> u64 {
        let open = parts.iter().filter(|&part| !self.problem.is_over(part));
        let left = open.fold(Confusion::default(), |left, part| {
            self.problem.leaves(part.position(), self.classes, leaves);
            left.with_leaves(leaves)
        });
        left.guess(whole, objective, (cost, self.greatest_cost > self.shape.price(1)), bound)
    }

    /// Only in a static game.
    pub(super) fn by_parts(
        &self,
        table: &Table,
        task: Task,
        objective: Objective,
        shape: &TreeShape,
        allowed: &[bool],
    ) -> Vec<Score> {
        let (problem, mut parts, mut leaves) = (self.problem, Parts::default(), Vec::new());
        let (weight, mut set) = (problem.weight(task.position()), task.set.to_vec());
        // Parts keep the order of the set, and bounds need their weights sorted.
        set.sort_by_key(|&code| problem.weight(Position::of(&[code])));
        let whole = self.confusion(task, &mut leaves);
        let score = |(column, &allowed): (usize, &bool)| {
            if !allowed {
                return Score { guess: INFINITE, bound: INFINITE };
            }
            table.split(column, &set, &mut parts);
            let (mut total, mut worst) = (times(table.cost(column), weight), 0);
            for part in parts.iter().filter(|&part| !problem.is_over(part)) {
                total = plus(
                    total,
                    self.bound(task.child(part.position()), Objective::Total, shape, &mut leaves),
                );
                if objective == Objective::Worst {
                    worst = worst.max(self.bound(
                        task.child(part.position()),
                        objective,
                        shape,
                        &mut leaves,
                    ));
                }
            }
            let bound =
                if objective == Objective::Total { total } else { plus(worst, table.cost(column)) };
            let priced = (table.cost(column), bound);
            Score {
                guess: whole.map_or(total, |whole| {
                    self.guess((whole, &parts), objective, priced, &mut leaves)
                }),
                bound: if task.may_play(problem, &parts) { bound } else { INFINITE },
            }
        };
        allowed.iter().enumerate().map(score).collect()
    }
}
