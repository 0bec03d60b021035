//! Sets of a static game in which several codes may share a leaf, or whose costs differ widely.
//!
//! Bounds count classes of codes that cannot share one, and each experiment is scored by its own parts.

use std::cell::RefCell;

use deduce_experiments::{Parts, Position, Table};

use super::gauged;
use super::kind::{Kind, KindName, Score, Scoring, Task};
use super::offer::Offer;
use super::tally::tally;
use crate::bounds::confusion::Confusion;
use crate::goal::prepared::Goal;
use crate::problem::Problem;
use crate::problem::shape::TreeShape;
use crate::problem::strategy::Objective;
use crate::problem::sums::{INFINITE, plus, times};

thread_local! {
    /// For each answer, whether it has been met. None has between uses.
    static MET: RefCell<Vec<bool>> = const { RefCell::new(Vec::new()) };
}

pub(super) struct Classed<'a, 'g> {
    goal: Option<&'a Goal>,
    /// Codes with different numbers here never share a leaf. Without them no two codes do.
    classes: Option<&'a [u32]>,
    /// The answers, and the kind for a set that has none of them twice.
    apart: Option<(&'a [u32], Box<dyn Kind<'g> + 'a>)>,
}

impl<'a, 'g> Classed<'a, 'g> {
    /// The goal's leaf classes hold only if each set `is_closed`.
    pub fn new(
        problem: &Problem<'a, 'g>,
        goal: Option<&'a Goal>,
        is_closed: bool,
        apart: Option<Box<dyn Kind<'g> + 'a>>,
    ) -> Self {
        let leaf_classes = goal.filter(|_| is_closed).and_then(|goal| goal.leaf_classes.as_deref());
        let answers = problem.answers();
        Self { goal, classes: leaf_classes.or(answers), apart: answers.zip(apart) }
    }

    fn confusion(&self, task: Task, leaves: &mut Vec<u64>) -> Option<Confusion> {
        task.problem.confusion(task.position(), self.classes, leaves)
    }

    fn by_parts(
        &self,
        table: &Table,
        task: Task,
        objective: Objective,
        offer: &Offer,
    ) -> Vec<Score> {
        let problem = task.problem;
        let weight = problem.weight(task.position());
        // Parts keep the order of the set, and bounds need their weights sorted.
        let mut set = task.set.to_vec();
        set.sort_by_key(|&code| problem.weight(Position::of(&[code])));
        let mut parts = Parts::default();
        let mut leaves = Vec::new();
        let whole = self.confusion(task, &mut leaves);
        let score = |column: usize| {
            if !offer.allowed[column] {
                return Score::USELESS;
            }
            table.split(column, &set, &mut parts);
            let cost = table.cost(column);
            let mut total = times(cost, weight);
            let mut worst = 0;
            for part in parts.iter().filter(|&part| !problem.is_over(part)) {
                let child = task.child_of_same_kind(part.position());
                total = plus(total, self.bound(child, Objective::Total, &offer.shape, &mut leaves));
                if objective == Objective::Worst {
                    worst = worst.max(self.bound(child, objective, &offer.shape, &mut leaves));
                }
            }
            let bound = if objective == Objective::Total { total } else { plus(worst, cost) };
            let guess = whole.map_or(total, |whole| {
                let left = problem.confusion_left(&parts, self.classes, &mut leaves);
                left.guess(whole, objective, (cost, problem.has_unequal_costs()), bound)
            });
            Score { guess, bound: if task.may_play(&parts) { bound } else { INFINITE } }
        };
        (0..table.width()).map(score).collect()
    }
}

impl<'g> Kind<'g> for Classed<'_, 'g> {
    fn name(&self) -> KindName {
        KindName::Classed
    }

    fn simplest_for(&self, position: Position) -> &dyn Kind<'g> {
        match &self.apart {
            Some((answers, apart)) if are_distinct(answers, position.set) => {
                apart.simplest_for(position)
            }
            _ => self,
        }
    }

    #[inline]
    fn bound(
        &self,
        task: Task,
        objective: Objective,
        shape: &TreeShape,
        leaves: &mut Vec<u64>,
    ) -> u64 {
        task.problem.leaves(task.position(), self.classes, leaves);
        match objective {
            _ if task.overflows(leaves.len(), shape) => INFINITE,
            Objective::Total => task.problem.total_bound(leaves, shape),
            Objective::Worst => task.worst_bound(leaves.len(), shape),
        }
    }

    fn score(&self, table: &Table, task: Task, wanted: Scoring) -> (Vec<Score>, TreeShape) {
        let offer = Offer::new(table, task, wanted.is_whole);
        let scores = (self.goal.map(|goal| &goal.differences))
            .filter(|differences| std::ptr::eq(&*differences.table, table))
            .zip(self.classes)
            .and_then(|goal| tally(goal, task, wanted.objective, &offer.shape))
            .unwrap_or_else(|| self.by_parts(table, task, wanted.objective, &offer));
        offer.strike(scores)
    }

    fn ample_budget(&self, task: Task) -> u64 {
        gauged::ample_budget(task)
    }

    fn guide(&self, task: Task, wanted: Objective) -> Objective {
        let is_aimed = self.goal.is_some() || self.confusion(task, &mut Vec::new()).is_some();
        if is_aimed { wanted } else { Objective::Total }
    }
}

/// Whether no two codes of the set have the same answer.
fn are_distinct(answers: &[u32], set: &[u32]) -> bool {
    MET.with_borrow_mut(|met| {
        met.resize(met.len().max(answers.len()), false);
        let answer = |&code: &u32| answers[code as usize] as usize;
        let is_new = |code: &&u32| !std::mem::replace(&mut met[answer(code)], true);
        let count = set.iter().take_while(is_new).count();
        set[..count].iter().for_each(|code| met[answer(code)] = false);
        count == set.len()
    })
}
