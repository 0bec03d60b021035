//! Runs one job. It writes nothing but its result, atomically and at the end, so it can be killed
//! at any moment or run twice.

use std::sync::Arc;
use std::time::Instant;

use rustc_hash::FxHashSet;

use super::files::{Folder, JobResult, StoredExperiment};
use super::ledger::Ledger;
use crate::problem::Choice;
use crate::problem::error::SolveError;
use crate::problem::sums::INFINITE;
use crate::search::average::Beam;
use crate::search::driver::Driver;
use crate::search::task::{Objective, Task};

/// Every job reads every result. So that this stays a small part of the work, all jobs together
/// pass on this many bounds for each second that one of them takes.
const RECORDS_PER_SECOND: f64 = 1_000_000.0;

impl Driver<'_, '_> {
    /// Runs a job that was `started` then, unless it is done already; says whether it ran.
    pub fn work(&self, folder: &Folder, job: usize, started: Instant) -> Result<bool, SolveError> {
        let (space, (plan, checksum)) = (self.bounder.problem.space, folder.plan()?);
        let Some(place) = plan.groups.iter().position(|group| group.jobs.contains(&job)) else {
            let count = plan.job_count();
            return Err(SolveError::Usage(format!(
                "there is no job {job}; the {count} jobs are numbered from 0"
            )));
        };
        if folder.result(checksum, job).is_some() {
            return Ok(false);
        }
        let ledger = Ledger::read(folder, &plan, checksum, self.objective(), self.cache);
        let known: FxHashSet<_> = self.cache.export(usize::MAX).into_iter().collect();
        let (codes, experiments) = (
            self.codes_of(folder, &plan, &plan.groups[place])?,
            folder.job(space.game(), checksum, job)?,
        );
        let (table, scope) =
            (Arc::new(space.table_of(&experiments, &codes)?), space.table_for(&codes, self.stop)?);
        let task =
            Task { scope: scope.as_ref(), ..self.task_of(&plan, &plan.groups[place], &codes) };
        let (mut limit, mut done) = (
            ledger.limit(place),
            JobResult { bound: INFINITE, witness: None, seconds: 0.0, records: Vec::new() },
        );
        for (column, experiment) in experiments.iter().enumerate() {
            self.stop.check()?;
            let (choice, worst) = (Choice { table: Arc::clone(&table), column }, self.worst());
            let value = match self.objective() {
                Objective::Total => {
                    self.average(self.stop, Beam::FULL).through(task, &choice, limit)?.value
                }
                Objective::Worst => worst
                    .least_within(task, limit, |budget| worst.through(task, &choice, budget))?,
            };
            done.bound = done.bound.min(value);
            if value < limit {
                (limit, done.witness) = (value, Some(StoredExperiment::of(experiment)));
            }
        }
        done.records = self.cache.export(usize::MAX);
        done.records.retain(|record| !known.contains(record));
        done.records.sort_unstable_by_key(|record| std::cmp::Reverse(record.size()));
        done.seconds = started.elapsed().as_secs_f64();
        done.records.truncate(
            (RECORDS_PER_SECOND * done.seconds / plan.job_count().max(100) as f64).min(1e5)
                as usize,
        );
        folder.finish(checksum, job, &done)?;
        Ok(true)
    }
}
