//! `deduce work`: runs one job of a split search.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use deduce_commands::failure::{Exit, Failure};
use deduce_commands::flags::{self, LimitArgs};
use deduce_commands::{summary, values};
use deduce_strategy::{SolveError, Solver};
use serde_json::json;

use super::Search;
use crate::{door, stopping, terminal};

/// Run one job of a split search; if it is stopped or killed, it goes on from where it was
#[derive(clap::Args)]
#[command(after_help = "Example:\n  for job in $(seq 0 99); do deduce work run $job; done")]
pub struct Args {
    /// The folder that `deduce split` made
    folder: PathBuf,
    /// The job's number, from 0
    job: usize,
    #[command(flatten)]
    limits: LimitArgs,
    /// The time between two saves of the job's progress [default: 60]
    #[arg(long, value_name = "SECONDS", value_parser = values::seconds, help_heading = flags::LIMITS)]
    checkpoint_interval: Option<Duration>,
}

pub fn run(args: &Args, json: bool) -> Result<Exit, Failure> {
    let start = Instant::now();
    stopping::watch(args.limits.time_limit, json);
    stopping::keep_within(args.limits.memory_limit);
    let (loaded, options) = Search::read(&args.folder)?.load(&args.folder, &args.limits)?;
    let mut options = door::watched(options, None);
    options.checkpoint_interval = args.checkpoint_interval;
    let ran = Solver::new(&loaded.game, &options)?.work(&args.folder, args.job);
    stopping::defer();
    let ran = ran.map_err(|error| match error {
        SolveError::Stopped(cause) => Failure::new(
            Exit::Stopped,
            "stopped",
            format!("job {} was stopped by {}", args.job, stopping::cause(cause)),
        )
        .hint("run it again, and it goes on from where it was".to_owned()),
        other => other.into(),
    })?;
    let (job, seconds) = (args.job, summary::seconds(start.elapsed()));
    match (json, ran) {
        (true, _) => terminal::print_json(&json!({ "job": job, "ran": ran, "seconds": seconds }))?,
        (_, true) => terminal::print(&format!("job {job} done ({seconds:.2} s)\n"))?,
        (_, false) => terminal::print(&format!("job {job} was done already\n"))?,
    }
    Ok(Exit::Done)
}
