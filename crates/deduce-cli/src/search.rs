//! The flags of a search, and one search from its options to a tree that can be saved.

use std::sync::Arc;
use std::time::Duration;

use deduce_experiments::{Remedy, Unsolvable};
use deduce_game::{Game, Until};
use deduce_strategy::{
    Decimal, Options, Reporter, Saved, Solution, SolveError, SpaceError, Stopped, Strategy,
};

use crate::failure::{self, Exit, Failure};
use crate::progress::Bar;
use crate::{input, stopping};

const RULES: &str = "Rules";
pub const LIMITS: &str = "Limits";
pub const REDUCTIONS: &str = "Reductions (no result depends on them)";

#[derive(clap::Args, Default)]
pub struct SearchArgs {
    #[command(flatten)]
    pub rules: RuleArgs,
    #[command(flatten)]
    pub limits: LimitArgs,
    /// Do not prune dominated experiments (the first phase)
    #[arg(long, help_heading = REDUCTIONS)]
    pub no_dominance: bool,
    /// Do not remove equivalent experiments (the second phase)
    #[arg(long, help_heading = REDUCTIONS)]
    pub no_symmetry: bool,
    /// Do not share results between symmetric knowledge
    #[arg(long, help_heading = REDUCTIONS)]
    pub no_sharing: bool,
}

#[derive(clap::Args, Default)]
pub struct RuleArgs {
    /// End a play once one code remains (known), or once the last outcome was final too (played)
    /// [default: played if the game marks only some outcomes final]
    #[arg(long, value_name = "RULE", value_parser = input::until(), help_heading = RULES)]
    pub until: Option<Until>,
    /// Start with this experiment, such as "guess AABB"
    #[arg(long, value_name = "EXPERIMENT", help_heading = RULES)]
    pub first: Option<String>,
    /// Allow at most N experiments in a play
    #[arg(long, value_name = "N", help_heading = RULES)]
    pub max_depth: Option<usize>,
    /// Allow only experiments whose final outcome is still possible
    #[arg(long, help_heading = RULES)]
    pub consistent: bool,
    /// Where nothing tells some codes apart, learn all that can be learnt
    #[arg(long, help_heading = RULES)]
    pub learn_all: bool,
}

#[derive(clap::Args, Default)]
pub struct LimitArgs {
    /// Use N threads [default: one per core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=4096))]
    #[arg(help_heading = LIMITS)]
    pub threads: Option<u16>,
    /// Stop after this long, with the best tree so far
    #[arg(long, value_name = "SECONDS", value_parser = input::seconds, help_heading = LIMITS)]
    pub time_limit: Option<Duration>,
    /// Keep within this much memory, such as 512M or 4G [default: half of the machine's]
    #[arg(long, value_name = "SIZE", value_parser = input::size, help_heading = LIMITS)]
    pub memory_limit: Option<u64>,
}

/// The result of a search.
pub struct Found {
    pub saved: Saved,
    /// For an optimal strategy, a bound on the total or on the worst cost.
    pub lower_bound: Option<Decimal>,
    pub stopped: Option<Stopped>,
    /// Whether an optimal search came to its end. Rounding may leave it unproved all the same.
    pub is_finished: bool,
    /// How far the average can be off, if anything was rounded.
    pub error_bound: Option<f64>,
}

impl RuleArgs {
    pub fn options(&self, game: &Game, strategy: Strategy) -> Result<Options, Failure> {
        let first = |text: &String| {
            game.parse_experiment(text)
                .map_err(|error| Failure::usage(format!("--first `{text}`: {error}")))
        };
        let mut options = Options::default();
        options.strategy = strategy;
        options.until = self.until;
        options.first = self.first.as_ref().map(first).transpose()?;
        options.max_depth = self.max_depth;
        options.consistent = self.consistent;
        options.learn_all = self.learn_all;
        Ok(options)
    }
}

impl LimitArgs {
    pub fn apply(&self, options: &mut Options) {
        options.threads = self.threads.map(usize::from);
        options.time_limit = self.time_limit;
        options.memory_limit = self.memory_limit;
    }
}

impl SearchArgs {
    pub fn options(&self, game: &Game, strategy: Strategy) -> Result<Options, Failure> {
        let mut options = self.rules.options(game, strategy)?;
        self.limits.apply(&mut options);
        options.reductions.dominance = !self.no_dominance;
        options.reductions.symmetry = !self.no_symmetry;
        options.reductions.sharing = !self.no_sharing;
        Ok(options)
    }
}

/// Searches, with a progress bar, until done or stopped by a limit or a signal.
pub fn run(game: &Game, options: &Options) -> Result<Found, Failure> {
    run_with(game, options, |options| deduce_strategy::solve(game, options))
}

/// Like [`run`], with another way to the solution.
pub fn run_with(
    game: &Game,
    options: &Options,
    solve: impl FnOnce(&Options) -> Result<Solution, SolveError>,
) -> Result<Found, Failure> {
    let unit = match options.strategy {
        Strategy::OptimalWorst | Strategy::OptimalStatic => Decimal::cost(game, 0),
        _ => Decimal::total(game, 0),
    };
    let bar = Bar::start(options.strategy, unit);
    let options = watched(options, bar.as_ref().map(Bar::reporter));
    let solution = solve(&options);
    stopping::defer();
    let solution = solution?;
    let (is_finished, error_bound) = (solution.gap.is_some(), solution.error_bound(game));
    let mut saved = Saved::new(game, solution.tree, options.strategy.name());
    saved.proved = solution.proved;
    saved.restrictions.first = options.first;
    saved.restrictions.max_depth = options.max_depth;
    saved.restrictions.consistent = options.consistent;
    saved.restrictions.learn_all = options.learn_all;
    let lower_bound = solution.lower_bound.map(|bound| unit.with_units(bound));
    Ok(Found { saved, lower_bound, stopped: solution.stopped, is_finished, error_bound })
}

/// The options, with the signals and the warnings connected.
pub fn watched(options: &Options, reporter: Option<Reporter>) -> Options {
    let mut options = options.clone();
    options.stop = Some(stopping::flag());
    // The first report says that there is something to lose.
    options.progress = Some(Arc::new(move |progress| {
        stopping::defer();
        reporter.iter().for_each(|report| report(progress));
    }));
    options.warning = Some(Arc::new(|error| {
        failure::caution(&format!(
            "{error}; the last good checkpoint is kept, and the search goes on"
        ));
    }));
    options
}

/// What can still be done with an unsolvable game.
pub fn advice(witness: &Unsolvable) -> Option<&'static str> {
    Some(match witness.remedy? {
        Remedy::LearnAll => "`deduce solve --learn-all` learns all that can be learnt",
        Remedy::UntilKnown => "`deduce solve --until known` does not need a final outcome",
        Remedy::Confidence => "`deduce play --confidence 0.95` ends once an answer is that likely",
        _ => return None,
    })
}

impl From<SpaceError> for Failure {
    fn from(error: SpaceError) -> Self {
        let (exit, kind, hint) = match &error {
            SpaceError::NoCode => (Exit::No, "no-code", None),
            SpaceError::IllFormed(_) => (Exit::No, "ill-formed", None),
            SpaceError::Unsolvable(witness) => (Exit::No, "unsolvable", advice(witness)),
            SpaceError::TooManyCodes(_) | SpaceError::TooManyExperiments(_) => (
                Exit::Usage,
                "too-large",
                Some("`deduce play` advises move by move, with no whole tree"),
            ),
            SpaceError::Stopped => (Exit::Stopped, "stopped", None),
            _ => (Exit::Usage, "bad-input", None),
        };
        Self::new(exit, kind, error).hint(hint.map(String::from))
    }
}

impl From<SolveError> for Failure {
    fn from(error: SolveError) -> Self {
        match error {
            SolveError::Game(error) => error.into(),
            SolveError::NoTree(_) => Self::new(Exit::No, "no-tree", error),
            SolveError::Stopped(_) => Self::new(Exit::Stopped, "stopped", error),
            SolveError::File(_) => Self::new(Exit::Usage, "bad-file", error),
            _ => Self::usage(error),
        }
    }
}
