//! One experiment that looks good for a task, found without a search.

use std::ops::ControlFlow;
use std::sync::Arc;

use deduce_experiments::{SpaceError, Stop, Table};

use super::kind::{ANY_DEPTH, Score, Scoring, Task};
use crate::problem::Choice;
use crate::problem::strategy::Objective;
use crate::problem::sums::INFINITE;

/// How much time a guess may take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Care {
    /// For a small set, the experiment of the one-step bound will do.
    Quick,
    /// Every experiment is scored.
    Full,
}

impl Task<'_, '_> {
    /// One promising experiment, where they are too many to list. It often meets the bound for the
    /// whole set, and then no other need be generated.
    pub fn probe(self, stop: &Stop) -> Result<Option<Choice>, SpaceError> {
        let space = self.problem.space;
        if space.is_listed() {
            return Ok(None);
        }
        let aim = self.kind.aim(self);
        let wanted = Scoring { objective: aim.objective, limit: INFINITE, is_whole: false };
        let mut merits =
            |table: &Table| self.kind.score(table, self, wanted).0.iter().map(aim.merit).collect();
        let table = space.probe(self.position(), aim.ideal, stop, &mut merits)?;
        Ok(table.map(|table| Choice { table: Arc::new(table), column: 0 }))
    }

    /// The experiment that looks best.
    pub fn greedy(
        self,
        objective: Objective,
        care: Care,
        stop: &Stop,
    ) -> Result<Option<Choice>, SpaceError> {
        let task = Task { depth: ANY_DEPTH, ..self };
        if let Some(stand_in) = task.kind.stand_in(task, objective)
            && let Some(choice) = task.allowed(stand_in.task().greedy(objective, care, stop)?)
        {
            return Ok(Some(choice));
        }
        if let Some(table) = task.scope
            && care == Care::Quick
            && task.set.len() <= 4 * task.fan_out
            && let Some(column) = task.kind.promising_column(task)
        {
            return Ok(Some(Choice { table: Arc::clone(table), column }));
        }
        task.best_looking(task.kind.guide(task, objective), |score| score.bound, stop)
    }

    /// The experiment that looks best among those that are of any use, hopeless or not.
    pub fn least_bad(self, stop: &Stop) -> Result<Option<Choice>, SpaceError> {
        let task = Task { depth: ANY_DEPTH, ..self };
        task.best_looking(Objective::Total, |score| score.bound.min(score.guess), stop)
    }

    /// Only experiments whose `hope` is finite are looked at.
    fn best_looking(
        self,
        objective: Objective,
        hope: fn(Score) -> u64,
        stop: &Stop,
    ) -> Result<Option<Choice>, SpaceError> {
        let best_of = |table: &Table, is_whole: bool| {
            let wanted = Scoring { objective, limit: INFINITE, is_whole };
            let scores = self.kind.score(table, self, wanted).0.into_iter().zip(0..);
            let hopeful = scores.filter(|pair| hope(pair.0) < INFINITE);
            hopeful.map(|(score, column)| (score.guess, column)).min()
        };
        if let Some(table) = self.scope {
            let choice = |(_, column)| Choice { table: Arc::clone(table), column };
            return Ok(best_of(table, true).map(choice));
        }
        if let Some(choice) = self.probe(stop)? {
            return Ok(Some(choice));
        }
        let mut best: Option<(u64, Choice)> = None;
        self.problem.space.scan_at(self.position(), stop, &mut |table| {
            if let Some((guess, column)) =
                best_of(&table, false).filter(|new| best.as_ref().is_none_or(|old| new.0 < old.0))
            {
                best = Some((guess, Choice { table: Arc::new(table), column }));
            }
            ControlFlow::Continue(())
        })?;
        Ok(best.map(|best| best.1))
    }
}
