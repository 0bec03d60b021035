//! The files in the folder of a split search: one plan, and for each job its experiments, its
//! progress while it is unfinished, and its result.
//!
//! In version 1, a job is one piece.

use std::path::{Path, PathBuf};

use deduce_game::{Experiment, Game};
use serde::{Deserialize, Serialize};

use super::plan::{Plan, StoredExperiment};
use crate::long_runs::framing::{self, Format};
use crate::problem::error::{FileError, FileProblem};
use crate::problem::sums::INFINITE;
use crate::search::cache::Record;

const PLAN: Format = Format { tag: b"DEDUCEpl", version: 2 };
const JOB: Format = Format { tag: b"DEDUCEjb", version: 2 };
const RESULT: Format = Format { tag: b"DEDUCErs", version: 2 };
const PROGRESS: Format = Format { tag: b"DEDUCEpr", version: 1 };

#[derive(Clone, Serialize, Deserialize)]
pub(super) struct PieceResult {
    /// No experiment of the piece has a value below this.
    pub bound: u64,
    /// One that has just that value, if any does.
    pub witness: Option<StoredExperiment>,
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub(super) struct JobResult {
    pub pieces: Vec<PieceResult>,
    pub seconds: f64,
    /// The largest sets that the job learnt something about.
    pub records: Vec<Record>,
}

impl JobResult {
    fn is_in_range(&self) -> bool {
        self.pieces.iter().all(|piece| piece.bound <= INFINITE)
            && (0.0..1e12).contains(&self.seconds)
    }
}

/// How far a job has come. The last of its pieces is the one that is under way.
#[derive(Clone, Default, Serialize, Deserialize)]
pub(super) struct JobProgress {
    pub so_far: JobResult,
    /// How many experiments of that piece are settled.
    pub settled: usize,
    /// The others matter only if their value is below this.
    pub limit: u64,
}

/// The folder, and the search that its files must belong to. A job and its result are also tied to
/// their number and to the plan's checksum.
pub(crate) struct Folder<'a> {
    pub path: &'a Path,
    pub identity: u128,
}

impl Folder<'_> {
    pub fn plan_path(&self) -> PathBuf {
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
        pieces: &[Vec<StoredExperiment>],
    ) -> Result<(), FileError> {
        let draft = self.path.join("plan.draft");
        let checksum = framing::write(&draft, PLAN, self.identity, &(plan, &plan.ends))?;
        for job in 0..plan.job_count() {
            let own = &pieces[plan.pieces_of(job)];
            framing::write(&self.path_of("jobs", job), JOB, checksum ^ job as u128, &own)?;
        }
        std::fs::rename(&draft, self.plan_path())
            .map_err(|error| FileProblem::Unwritable(error).at(&draft))
    }

    /// The plan and its checksum.
    pub(super) fn plan(&self) -> Result<(Plan, u128), FileError> {
        let path = self.plan_path();
        let file = framing::read(&path, PLAN, self.identity)?;
        let (mut plan, ends): (Plan, _) = match file.version {
            1 => (file.decode()?, None),
            _ => file.decode().map(|(plan, ends)| (plan, Some(ends)))?,
        };
        if !plan.holds_together() {
            return Err(self.damaged());
        }
        plan.ends = ends.unwrap_or_else(|| (1..=plan.piece_count()).collect());
        if plan.is_shared_out() { Ok((plan, file.checksum)) } else { Err(self.damaged()) }
    }

    /// The experiments of each of a job's `count` pieces.
    pub(super) fn job(
        &self,
        game: &Game,
        plan: u128,
        job: usize,
        count: usize,
    ) -> Result<Vec<Vec<Experiment>>, FileError> {
        let path = self.path_of("jobs", job);
        let file = framing::read(&path, JOB, plan ^ job as u128)?;
        let pieces: Vec<Vec<StoredExperiment>> =
            if file.version == 1 { vec![file.decode()?] } else { file.decode()? };
        let pieces: Option<Vec<_>> = pieces
            .iter()
            .map(|piece| piece.iter().map(|one| one.experiment(game)).collect())
            .collect();
        pieces.filter(|pieces| pieces.len() == count).ok_or_else(|| FileProblem::Damaged.at(&path))
    }

    /// The result of a job of `count` pieces. One that cannot be used counts as missing, and is
    /// replaced when its job runs again.
    pub(super) fn result(&self, plan: u128, job: usize, count: usize) -> Option<JobResult> {
        let path = self.path_of("results", job);
        let file = framing::read(&path, RESULT, plan ^ job as u128).ok()?;
        let single =
            |(piece, seconds, records)| JobResult { pieces: vec![piece], seconds, records };
        let result = if file.version == 1 { file.decode().map(single) } else { file.decode() };
        result.ok().filter(|result| result.pieces.len() == count && result.is_in_range())
    }

    /// How far a job of `count` pieces has come. If its file cannot be used, it starts anew.
    pub(super) fn progress(&self, plan: u128, job: usize, count: usize) -> JobProgress {
        let path = self.path_of("progress", job);
        let read = framing::read(&path, PROGRESS, plan ^ job as u128).and_then(|f| f.decode());
        let fits = |JobProgress { so_far, limit, .. }: &JobProgress| {
            so_far.pieces.len() <= count && so_far.is_in_range() && *limit <= INFINITE
        };
        read.ok().filter(fits).unwrap_or_default()
    }

    pub(super) fn save(
        &self,
        plan: u128,
        job: usize,
        progress: &JobProgress,
    ) -> Result<(), FileError> {
        // If the folder cannot be made, the write says so.
        let _ = std::fs::create_dir(self.path.join("progress"));
        let path = self.path_of("progress", job);
        framing::write(&path, PROGRESS, plan ^ job as u128, progress).map(drop)
    }

    pub(super) fn finish(&self, plan: u128, job: usize, done: &JobResult) -> Result<(), FileError> {
        framing::write(&self.path_of("results", job), RESULT, plan ^ job as u128, done)?;
        // Most jobs have none, and one that stays is never read again.
        let _ = std::fs::remove_file(self.path_of("progress", job));
        Ok(())
    }
}
