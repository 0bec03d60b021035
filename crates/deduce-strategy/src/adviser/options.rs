//! What an adviser can be asked to do.

use std::fmt;
use std::str::FromStr;
use std::time::Duration;

use deduce_game::{Game, Until};

use super::advice::AdviceError;
use crate::plan::refusals::NO_SINGLE_MOVES;
use crate::problem::strategy::Strategy;

/// How knowledge is kept.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Representation {
    /// As a formula while the codes are too many to list, and then as a list.
    #[default]
    Auto,
    /// As a list of codes. A game with too many is refused.
    Listed,
    /// As a formula to the end, however few the codes are.
    Symbolic,
}

impl fmt::Display for Representation {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(match self {
            Self::Auto => "auto",
            Self::Listed => "listed",
            Self::Symbolic => "symbolic",
        })
    }
}

impl FromStr for Representation {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let all = [Self::Auto, Self::Listed, Self::Symbolic];
        all.into_iter().find(|known| known.to_string() == text).ok_or_else(|| {
            format!("`{text}` is no way to keep knowledge; use `auto`, `listed` or `symbolic`")
        })
    }
}

/// The settings of an [`Adviser`](crate::Adviser). Start from the default.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct AdviserOptions {
    /// The strategy to follow. An optimal one gives way to a ranking where it takes too long.
    pub strategy: Strategy,
    /// The end rule, unless it is the game's default.
    pub until: Option<Until>,
    /// How knowledge is kept.
    pub representation: Representation,
    /// Decides samples, candidates and random codes.
    pub seed: u64,
    /// About how long a move may take; a second by default.
    ///
    /// In a game whose codes are listed from the start, this limits the optimal search by the
    /// clock. Everywhere else it is turned into a count of work, so that a seed repeats a play.
    pub time: Duration,
    /// Advise only experiments whose final outcome is still possible.
    pub consistent: bool,
    /// End the play once nothing tells the remaining codes apart, rather than refuse the game.
    pub learn_all: bool,
    /// The most experiments in the play, those made included. Only an optimal strategy looks
    /// ahead; see [`Advice::may_overrun`](crate::Advice::may_overrun).
    pub max_depth: Option<usize>,
    /// How many threads a search uses, unless one per core.
    pub threads: Option<usize>,
    /// The most bytes to use. The search behind a move gets half of them, and at most 600 MiB.
    pub memory_limit: Option<u64>,
    /// End the play once one answer has this probability, by Bayes' rule. The advice is then the
    /// experiment that tells most about the answer per unit of cost, whatever the `strategy`.
    pub confidence: Option<f64>,
}

impl AdviserOptions {
    /// The end rule, if the options suit the game.
    pub(super) fn check(&self, game: &Game) -> Result<Until, AdviceError> {
        let has_confidence = self.confidence.is_some();
        let until =
            self.until.unwrap_or(if has_confidence { Until::Known } else { game.default_until() });
        if until == Until::Played && !game.has_final_outcomes() {
            return Err(AdviceError::NoFinalOutcome);
        }
        if self.consistent && !game.has_final_outcomes() {
            return Err(AdviceError::NothingConsistent);
        }
        let is_symbolic = self.representation == Representation::Symbolic;
        let is_table = game.plays_each_once() && until == Until::Known;
        let can_learn_all = (game.steps_are_independent() || is_table && game.only_reveals())
            && !game.goal_reads_state()
            && (!game.has_choices() || is_table);
        let is_endless = self.strategy == Strategy::OptimalAverage
            && self.max_depth.is_none()
            && game.average_needs_depth();
        let problem = match self.confidence {
            _ if self.strategy == Strategy::OptimalStatic => NO_SINGLE_MOVES,
            Some(least) if !(least > 0.0 && least <= 1.0) => {
                "a confidence is a probability above 0 and at most 1"
            }
            Some(_) if game.has_goal_none() => {
                "the game has `goal none`, so there is no answer to be confident of"
            }
            Some(_) if until == Until::Played => {
                "a play to a confidence ends once an answer is likely enough, not once it is played"
            }
            Some(_) if self.max_depth.is_some() => "a play to a confidence has no limit on depth",
            Some(_) if is_symbolic => "a confidence needs the codes as a list, not as a formula",
            None if is_symbolic && !game.is_static() => {
                "a game that moves needs its codes as a list, not as a formula"
            }
            None if is_endless => {
                "with hidden choices or a secret that changes, ever deeper trees can have ever better \
                 averages, so `optimal-average` needs a limit on depth: give `--max-depth`"
            }
            _ if self.learn_all && !can_learn_all => {
                "all that can be learnt is defined only where outcomes and the goal depend on \
                 nothing but the code and the experiment, or in a table with open cells"
            }
            _ => return Ok(until),
        };
        Err(AdviceError::Usage(problem.to_owned()))
    }
}

impl Default for AdviserOptions {
    fn default() -> Self {
        Self {
            strategy: Strategy::default(),
            until: None,
            representation: Representation::Auto,
            seed: 0,
            time: Duration::from_secs(1),
            consistent: false,
            learn_all: false,
            max_depth: None,
            threads: None,
            memory_limit: None,
            confidence: None,
        }
    }
}

/// How a codemaker who has chosen no code picks among the possible outcomes. Of equals it takes one
/// that is not final, and then the least.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Adversary {
    /// The outcome that keeps the most codes.
    #[default]
    MostCodes,
    /// The outcome that leaves the fewest variables fixed.
    FewestFixed,
}
