//! The files in the folder of a split search: one plan, and a job and then a result per number.

use std::ops::Range;
use std::path::{Path, PathBuf};

use deduce_game::{Experiment, Game, TypeId, Var};
use serde::{Deserialize, Serialize};

use crate::long_runs::framing;
use crate::long_runs::framing::Tag;
use crate::problem::error::{FileError, FileProblem};
use crate::problem::sums::INFINITE;
use crate::search::cache::Record;

const PLAN: Tag = b"DEDUCEpl";
const JOB: Tag = b"DEDUCEjb";
const RESULT: Tag = b"DEDUCErs";

/// The most jobs in one search.
pub(super) const MAX_JOBS: usize = 100_000;

/// An experiment, as the numbers of its type and of its true variables.
#[derive(Clone, Serialize, Deserialize)]
pub(super) struct StoredExperiment(usize, Vec<usize>);

impl StoredExperiment {
    pub fn of(experiment: &Experiment) -> Self {
        Self(
            experiment.type_id().index(),
            experiment.vars().iter().map(|var| var.index()).collect(),
        )
    }

    pub fn experiment(&self, game: &Game) -> Option<Experiment> {
        let slots = game.types().get(self.0)?.slots().slots();
        let known = self.1.is_sorted_by(|a, b| a < b)
            && self.1.iter().all(|var| slots.iter().any(|slot| slot.vars().contains(var)));
        let experiment = known.then(|| {
            game.experiment_of(TypeId::new(self.0), self.1.iter().map(|&var| Var::new(var)))
        })?;
        game.is_admissible(&experiment).then_some(experiment)
    }
}

#[derive(Serialize, Deserialize)]
pub(super) struct Opening {
    /// `None` if the one group is the whole game.
    pub experiment: Option<StoredExperiment>,
    /// What it costs before its groups.
    pub base: u64,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Group {
    pub opening: usize,
    pub least_code: u32,
    pub size: usize,
    pub fan_out: usize,
    /// Bounds on its value.
    pub lower: u64,
    pub upper: u64,
    /// A bound on the experiments that no job tries.
    pub floor: u64,
    pub jobs: Range<usize>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Plan {
    /// The best tree as a saved strategy, and its value.
    pub tree: Vec<u8>,
    pub upper: u64,
    /// A bound on the first experiments that are no opening.
    pub floor: u64,
    pub openings: Vec<Opening>,
    pub groups: Vec<Group>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct JobResult {
    /// No experiment of the job has a value below this.
    pub bound: u64,
    /// One that has just that value, if any does.
    pub witness: Option<StoredExperiment>,
    pub seconds: f64,
    /// The largest sets that the job learnt something about.
    pub records: Vec<Record>,
}

impl Plan {
    pub fn job_count(&self) -> usize {
        self.groups.last().map_or(0, |group| group.jobs.end)
    }

    fn holds_together(&self) -> bool {
        let mut next = 0;
        let follows = |group: &Group| {
            group.jobs.start == std::mem::replace(&mut next, group.jobs.end)
                && group.jobs.start <= next
        };
        let in_range = |group: &Group| {
            group.opening < self.openings.len()
                && group.size <= 1 << 32
                && group.lower.max(group.upper).max(group.floor) <= INFINITE
        };
        self.groups.iter().all(in_range)
            && self.groups.iter().all(follows)
            && self
                .openings
                .iter()
                .map(|opening| opening.base)
                .chain([self.upper, self.floor])
                .all(|value| value <= INFINITE)
            && self.job_count() <= 2 * MAX_JOBS
    }
}

/// The folder, and the search that its files must belong to. A job and its result are also tied to
/// their number and to the plan's checksum.
pub(crate) struct Folder<'a> {
    pub path: &'a Path,
    pub identity: u128,
}

impl Folder<'_> {
    pub(super) fn plan_path(&self) -> PathBuf {
        self.path.join("plan")
    }

    fn path_of(&self, kind: &str, job: usize) -> PathBuf {
        self.path.join(kind).join(job.to_string())
    }

    pub(super) fn damaged(&self) -> FileError {
        FileProblem::Damaged.at(&self.plan_path())
    }

    /// Makes the folders. One that holds a plan is not touched, since its results would be lost.
    pub(super) fn create(&self) -> Result<(), FileError> {
        if self.plan_path().exists() {
            return Err(FileProblem::Unwritable(std::io::ErrorKind::AlreadyExists.into())
                .at(&self.plan_path()));
        }
        ["jobs", "results"].map(|kind| self.path.join(kind)).iter().try_for_each(|path| {
            std::fs::create_dir_all(path).map_err(|error| FileProblem::Unwritable(error).at(path))
        })
    }

    /// The plan takes its name last, so that a folder with a plan has every job.
    pub(super) fn write(
        &self,
        plan: &Plan,
        jobs: &[Vec<StoredExperiment>],
    ) -> Result<(), FileError> {
        let draft = self.path.join("plan.draft");
        let checksum = framing::write(&draft, PLAN, self.identity, plan)?;
        for (job, moves) in jobs.iter().enumerate() {
            framing::write(&self.path_of("jobs", job), JOB, checksum ^ job as u128, moves)?;
        }
        std::fs::rename(&draft, self.plan_path())
            .map_err(|error| FileProblem::Unwritable(error).at(&draft))
    }

    /// The plan and its checksum.
    pub(super) fn plan(&self) -> Result<(Plan, u128), FileError> {
        let read: (Plan, _) = framing::read(&self.plan_path(), PLAN, self.identity)?;
        if read.0.holds_together() { Ok(read) } else { Err(self.damaged()) }
    }

    pub(super) fn job(
        &self,
        game: &Game,
        plan: u128,
        job: usize,
    ) -> Result<Vec<Experiment>, FileError> {
        let path = self.path_of("jobs", job);
        let (moves, _): (Vec<StoredExperiment>, _) = framing::read(&path, JOB, plan ^ job as u128)?;
        moves
            .iter()
            .map(|one| one.experiment(game).ok_or_else(|| FileProblem::Damaged.at(&path)))
            .collect()
    }

    /// A result that cannot be used counts as missing, and is replaced when its job runs again.
    pub(super) fn result(&self, plan: u128, job: usize) -> Option<JobResult> {
        let (done, _): (JobResult, _) =
            framing::read(&self.path_of("results", job), RESULT, plan ^ job as u128).ok()?;
        Some(done).filter(|done| done.bound <= INFINITE && (0.0..1e12).contains(&done.seconds))
    }

    pub(super) fn finish(&self, plan: u128, job: usize, done: &JobResult) -> Result<(), FileError> {
        framing::write(&self.path_of("results", job), RESULT, plan ^ job as u128, done).map(drop)
    }
}
