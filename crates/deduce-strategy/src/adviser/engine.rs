//! The solver that an adviser keeps from move to move.

use std::time::Duration;

use deduce_experiments::SpaceError;
use deduce_game::{Game, Valuations};

use super::advice::AdviceError;
use super::published::numbers;
use crate::problem::error::SolveError;
use crate::problem::options::Options;
use crate::problem::sums::past_limit;
use crate::solver::Solver;

/// An engine that could not be built in time is tried again on this many times fewer codes.
const RETRY_FACTOR: usize = 8;

#[derive(Debug, Default)]
pub(super) struct Engine<'g> {
    pub solver: Option<Solver<'g>>,
    /// The instances of each type, where a survey has asked for them and they are few.
    pub lists: Vec<Option<Valuations>>,
    /// Building fails from this many codes up.
    too_many: Option<usize>,
}

impl<'g> Engine<'g> {
    /// Makes sure that the solver, if there is one, has these codes.
    pub fn prepare(
        &mut self,
        game: &'g Game,
        codes: Valuations,
        options: (Options, Duration),
    ) -> Result<(), AdviceError> {
        if self.solver.as_ref().is_none_or(|solver| numbers(solver, &codes).is_none()) {
            self.solver = None;
            self.solver = self.build(game, codes, options)?;
        }
        Ok(())
    }

    /// A solver for these codes, if it can be had in time.
    pub fn build<'a>(
        &mut self,
        game: &'a Game,
        codes: Valuations,
        (options, time): (Options, Duration),
    ) -> Result<Option<Solver<'a>>, AdviceError> {
        let count = codes.len();
        if self.too_many.is_some_and(|too_many| count >= too_many) {
            return Ok(None);
        }
        let built = Solver::with_codes(game, codes, &Options { time_limit: Some(time), ..options });
        self.too_many = match &built {
            Err(SolveError::Game(
                SpaceError::TooManyExperiments(_) | SpaceError::TooManySizes(..),
            )) => Some(0),
            Err(SolveError::Stopped(_)) => Some(count / RETRY_FACTOR),
            _ => self.too_many,
        };
        within_limits(built)
    }
}

/// A fault of the game is an error; a limit that was reached is not.
pub(super) fn within_limits<T>(result: Result<T, SolveError>) -> Result<Option<T>, AdviceError> {
    match result {
        Ok(value) => Ok(Some(value)),
        Err(SolveError::Game(SpaceError::IllFormed(fault))) => Err(fault.into()),
        Err(SolveError::Game(SpaceError::Unsolvable(fault))) => {
            Err(AdviceError::Unsolvable(fault.to_string()))
        }
        Err(SolveError::Game(error)) if error == past_limit() => Ok(None),
        Err(SolveError::Game(SpaceError::Invalid(text))) => Err(AdviceError::Invalid(text)),
        Err(_) => Ok(None),
    }
}
