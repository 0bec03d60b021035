//! Puts the results of the jobs together.

use super::files::Folder;
use super::ledger::Ledger;
use crate::bounds::{Bound, BoundKind};
use crate::long_runs::checkpoint::unpack;
use crate::problem::error::SolveError;
use crate::problem::solution::Solution;
use crate::problem::strategy::Objective;
use crate::search::beam::Beam;
use crate::search::driver::Driver;
use crate::search::proof::EarlierWork;

/// The state of a split search.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Merged {
    /// The optimal tree if no job is missing; otherwise a good one, and the bound so far.
    pub solution: Solution,
    /// For each job, how many seconds it took, or `None` if it is missing.
    pub jobs: Vec<Option<f64>>,
}

impl Driver<'_, '_> {
    pub fn merge(&mut self, folder: &Folder) -> Result<Option<Merged>, SolveError> {
        let (game, (plan, checksum)) = (self.problem.space.game(), folder.plan()?);
        let ledger = Ledger::read(folder, &plan, checksum, self.objective(), self.context.cache);
        let tree = unpack(game, &plan.tree, &folder.plan_path())?;
        if ledger.seconds.contains(&None) {
            let solution = self.rate(tree, ledger.lower())?.into_solution(false);
            return Ok(Some(Merged { solution, jobs: ledger.seconds }));
        }
        for (group, standing) in plan.groups.iter().zip(&ledger.groups) {
            let codes = self.codes_of(folder, &plan, group)?;
            let task = self.task_of(&plan, group, &codes);
            match self.objective() {
                Objective::Worst => self.worst().record(task, standing.lower, standing.upper),
                Objective::Total => {
                    let kind = if standing.lower == standing.upper {
                        BoundKind::Exact
                    } else {
                        BoundKind::OneStep
                    };
                    let key = self.total_search(self.stop, Beam::FULL).key(task);
                    self.context.cache.put(
                        key,
                        codes.get().set.len(),
                        Bound { value: standing.lower, kind },
                    );
                }
            }
            let hint = standing.witness.as_ref().and_then(|witness| witness.experiment(game));
            self.hints.extend(hint.map(|hint| (codes, hint)));
        }
        let start =
            EarlierWork { tree: Some(tree), lower: ledger.lower(), attained: Some(ledger.upper()) };
        Ok(self.best_tree(start)?.map(|solution| Merged { solution, jobs: ledger.seconds }))
    }
}
