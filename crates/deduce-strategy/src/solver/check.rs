//! The check of a game, with the search that shows whether one that moves is solvable.

use std::time::Duration;

use deduce_experiments::{Report, SpaceError, Witness};
use deduce_game::Game;

use super::Solver;
use crate::problem::error::SolveError;
use crate::problem::options::Options;
use crate::problem::strategy::Strategy;
use crate::search::driver::Driver;

/// After this long, whether a game that moves is solvable is left undecided.
const TIME_LIMIT: Duration = Duration::from_secs(10);

/// Checks whether a game has codes, is well-formed, and is solvable. What is too large to decide is
/// left undecided; only a weight, a cost or a goal with no usable value is an error.
pub fn check(game: &Game) -> Result<Report, SpaceError> {
    let mut report = deduce_experiments::check(game)?;
    if game.is_static() || report.witness.is_some() {
        return Ok(report);
    }
    let options = Options {
        strategy: Strategy::OptimalWorst,
        time_limit: Some(TIME_LIMIT),
        ..Options::default()
    };
    let search = |solver: Solver| {
        let (problem, stop) = (solver.problem(), solver.stop(solver.created, options.time_limit));
        let start = solver.start(options.strategy);
        let driver = Driver::new(&problem, &solver.cache, &options, start.get(), &stop)?;
        match solver.install(|| driver.has_tree())? {
            true => Ok(()),
            false => Err(SpaceError::Unsolvable(driver.lost_play()?.into()).into()),
        }
    };
    match Solver::new(game, &options).and_then(search) {
        Ok(()) => report.solvable = Some(true),
        Err(SolveError::Game(SpaceError::Unsolvable(witness))) => {
            (report.solvable, report.witness) = (Some(false), Some(Witness::Unsolvable(witness)));
        }
        Err(SolveError::Game(SpaceError::IllFormed(witness))) => {
            (report.well_formed, report.solvable) = (Some(false), Some(false));
            report.witness = Some(Witness::IllFormed(witness));
        }
        Err(_) => {}
    }
    Ok(report)
}
