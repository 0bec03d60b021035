//! The entry points: prepare a game once, then ask for trees or single moves.

pub(crate) mod check;
mod jobs;
pub(crate) mod memory;
mod merged;
mod plans;
pub(crate) mod rounds;

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use deduce_experiments::{Position, PositionBuf, Setup, Space, SpaceError, Stop};
use deduce_game::{Experiment, Game, Until, Valuations};
use deduce_tree::Tree;
use rayon::ThreadPool;
use web_time::Instant;

use self::memory::MemoryBudget;
use crate::kinds::guesses::Care;
use crate::long_runs::checkpoint::Checkpoint;
use crate::long_runs::identity::identity;
use crate::plan::refusals::{NO_SINGLE_MOVES, check_plan};
use crate::problem::error::SolveError;
use crate::problem::grow::{Chooser, DeadEnd, Stage, Trail, check_size, grow};
use crate::problem::options::Options;
use crate::problem::solution::{Solution, Stopped};
use crate::problem::strategy::Strategy;
use crate::problem::sums::totals_of;
use crate::problem::{Ending, Problem};
use crate::ranking::builtin::BuiltinRanking;
use crate::ranking::custom::{Ranking, choose_by};
use crate::search::cache::Cache;
use crate::search::covering::Covering;
use crate::search::driver::Driver;
use crate::search::proof::EarlierWork;

/// Synthesizes the strategy that `options` asks for.
pub fn solve(game: &Game, options: &Options) -> Result<Solution, SolveError> {
    options.check_average(game)?;
    let solver = Solver::new(game, options)?;
    solver.solve_until(options.strategy, &solver.stop(solver.created, options.time_limit))
}

/// A game with its codes listed and its tables built, for several questions in a row. What one
/// search proves, later ones reuse.
#[derive(Debug)]
pub struct Solver<'g> {
    pub(crate) space: Space<'g>,
    pub(crate) options: Options,
    pub(crate) cache: Cache,
    pub(crate) created: Instant,
    ending: Ending,
    answers: Option<Vec<u32>>,
    pool: Option<ThreadPool>,
    memory_full: Option<Arc<AtomicBool>>,
}

impl<'g> Solver<'g> {
    /// Prepares a game. One that is ill-formed or unsolvable is refused.
    pub fn new(game: &'g Game, options: &Options) -> Result<Self, SolveError> {
        Self::prepare(game, options, |setup| match Space::new(game, setup)? {
            space
                if space
                    .weights()
                    .is_some_and(|weights| weights.iter().all(|&weight| weight == 0)) =>
            {
                Err(SpaceError::Invalid("every code has weight 0, so there is no average".into()))
            }
            space => Ok(space),
        })
    }

    /// Like [`new`](Self::new), when only these codes of the game remain.
    pub fn with_codes(
        game: &'g Game,
        codes: Valuations,
        options: &Options,
    ) -> Result<Self, SolveError> {
        Self::prepare(game, options, |setup| Space::with_codes(game, codes, setup))
    }

    fn prepare(
        game: &'g Game,
        options: &Options,
        space: impl FnOnce(&Setup) -> Result<Space<'g>, SpaceError> + Send,
    ) -> Result<Self, SolveError> {
        if options.strategy == Strategy::OptimalStatic {
            check_plan(game, options)?;
        }
        let (created, until) = (Instant::now(), options.check(game)?);
        let (budget, mut setup) = (MemoryBudget::new(options.memory_limit), Setup::default());
        (setup.reductions, setup.layout) = (options.reductions, options.layout);
        setup.vectors = options.vectors.unwrap_or(setup.vectors);
        // The others read each cell only a few times, so a large table is quicker to make in parts.
        let whole = match options.strategy {
            Strategy::OptimalAverage | Strategy::OptimalWorst => setup.whole_bytes,
            _ => setup.table_bytes,
        };
        (setup.whole_bytes, setup.table_bytes) =
            (whole.min(budget.table()), setup.table_bytes.min(budget.table() / 4));
        setup.state_bytes = budget.states();
        setup.stop = stop(options, created, options.time_limit);
        setup.stop.memory_full = (!game.is_static()).then(Default::default);
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        let wanted = options.threads.unwrap_or_else(cores).max(1);
        let mut pool = pool_of(wanted);
        let prepared = install(pool.as_ref(), || {
            let mut space = space(&setup)?;
            if !game.is_static() {
                space.check_moves(until, options.learn_all, &setup.stop)?;
            }
            Ok((space.answers(until, options.learn_all, &setup.stop)?, space))
        });
        let (answers, space) =
            prepared.map_err(|error| SolveError::Game(error).explained(&setup.stop))?;
        let threads = wanted.min(budget.threads(&space));
        if threads < wanted {
            pool = pool_of(threads);
        }
        let cache = Cache::new(
            budget.cache(&space, threads).ok_or(SolveError::Stopped(Stopped::MemoryLimit))?,
        );
        let ending = match until {
            Until::Known => Ending::Known,
            // Under `goal any`, a code that is played may still have no answer.
            _ if space.finishes_one_code_at_most() && game.goal_any().is_none() => Ending::OneByOne,
            _ => Ending::Played,
        };
        let options = options.clone();
        let memory_full = setup.stop.memory_full;
        Ok(Self { space, options, cache, created, ending, answers, pool, memory_full })
    }

    /// The codes, sorted. Their places are their numbers.
    pub fn codes(&self) -> &Valuations {
        self.space.codes()
    }

    /// Synthesizes a strategy, under the solver's other options. The time limit starts anew.
    pub fn solve(&self, strategy: Strategy) -> Result<Solution, SolveError> {
        self.solve_until(strategy, &self.stop(Instant::now(), self.options.time_limit))
    }

    /// Synthesizes the strategy of a ranking of one's own.
    pub fn solve_by(&self, ranking: &impl Ranking) -> Result<Solution, SolveError> {
        let (problem, stop) = (self.problem(), self.stop(Instant::now(), self.options.time_limit));
        let solution = self.follow(&|stage| choose_by(ranking, &problem, stage, &stop), &stop);
        solution.map_err(|error| error.explained(&stop))
    }

    /// The experiment that `strategy` plays when the codes numbered in `set` remain and the play is
    /// not over. `set` must be sorted. The options `first` and `max_depth` do not apply.
    pub fn choose(
        &self,
        strategy: Strategy,
        set: &[u32],
        time_limit: Option<Duration>,
    ) -> Result<Experiment, SolveError> {
        self.choose_within(strategy, set, None, time_limit)
    }

    /// Like [`choose`](Self::choose), where an optimal strategy has `max_depth` experiments left.
    pub(crate) fn choose_within(
        &self,
        strategy: Strategy,
        set: &[u32],
        max_depth: Option<usize>,
        time_limit: Option<Duration>,
    ) -> Result<Experiment, SolveError> {
        if !set.is_sorted_by(|a, b| a < b)
            || set.last().is_none_or(|&last| last as usize >= self.codes().len())
        {
            return Err(SolveError::Usage(
                "the numbers of the codes must be sorted, and some must remain".into(),
            ));
        }
        if !self.space.game().is_static() {
            return Err(SolveError::Usage("a game that moves needs a position, not a set".into()));
        }
        self.choose_at(
            strategy,
            Stage::at(self.space.table(), Position::of(set)),
            max_depth,
            time_limit,
        )
    }

    /// Like [`choose`](Self::choose), in any game, at the last of the positions of a play. An optimal
    /// strategy has `max_depth` experiments left, and a ranking never leads back to an earlier
    /// position.
    pub fn choose_after(
        &self,
        strategy: Strategy,
        play: &[deduce_game::Position],
        max_depth: Option<usize>,
        time_limit: Option<Duration>,
    ) -> Result<Experiment, SolveError> {
        let (problem, stop) = (self.problem(), self.stop(Instant::now(), time_limit));
        let locate = |position| self.space.locate(position, strategy != Strategy::OptimalWorst);
        let foreign = || SolveError::Usage("the position is not one of this game".into());
        let last = play.last().and_then(locate).ok_or_else(foreign)?;
        let own = problem.enter(self.space.table(), last.get(), &stop);
        let own = own.map_err(|error| SolveError::Game(error).explained(&stop))?;
        let key =
            |position: PositionBuf| self.space.recurrence_key(self.space.table(), position.get());
        let past = play.iter().filter(|_| problem.course.may_recur() && !strategy.is_optimal());
        let past: Vec<_> = past.filter_map(locate).map(key).collect();
        let trail = Trail::of(&past);
        let stage = Stage::at(problem.scope(self.space.table(), own.as_ref()), last.get());
        self.choose_at(strategy, Stage { trail: trail.as_ref(), ..stage }, max_depth, time_limit)
    }

    /// The experiment that looks best by the lower bounds of an optimal strategy, at the last of the
    /// positions of a play.
    pub(crate) fn guess_after(
        &self,
        strategy: Strategy,
        play: &[deduce_game::Position],
        time_limit: Duration,
    ) -> Result<Experiment, SolveError> {
        let (problem, stop) = (self.problem(), self.stop(Instant::now(), Some(time_limit)));
        let locate = |position| self.space.locate(position, strategy != Strategy::OptimalWorst);
        let last = play.last().and_then(locate).ok_or_else(|| self.no_tree())?;
        let options = Options { strategy, first: None, max_depth: None, ..self.options.clone() };
        let choice = self.install(|| {
            let driver = Driver::new(&problem, &self.cache, &options, last.get(), &stop)?;
            driver.root().greedy(driver.objective(), Care::Full, &stop)
        });
        let choice = choice.map_err(|error| SolveError::Game(error).explained(&stop))?;
        let choice = choice.ok_or_else(|| self.no_tree())?;
        Ok(choice.table.experiment(self.space.game(), choice.column))
    }

    fn choose_at(
        &self,
        strategy: Strategy,
        stage: Stage,
        max_depth: Option<usize>,
        time_limit: Option<Duration>,
    ) -> Result<Experiment, SolveError> {
        if strategy == Strategy::OptimalStatic {
            return Err(SolveError::Usage(NO_SINGLE_MOVES.into()));
        }
        let (problem, stop) = (self.problem(), self.stop(Instant::now(), time_limit));
        let options =
            Options { strategy, first: None, max_depth, progress: None, ..self.options.clone() };
        options.check_average(self.space.game())?;
        let choice = self.install(|| match strategy.is_optimal() {
            true => {
                let driver = Driver::new(&problem, &self.cache, &options, stage.position, &stop)?;
                Covering::of(&driver)?.map_or_else(|| driver.first_move(), |it| it.first_move())
            }
            false => BuiltinRanking::new(&problem, strategy, &stop).choose(stage),
        });
        let choice = choice
            .and_then(|choice| self.space.fault().map(|()| choice))
            .map_err(|error| SolveError::Game(error).explained(&stop))?
            .ok_or_else(|| self.no_tree())?;
        Ok(choice.table.experiment(self.space.game(), choice.column))
    }

    fn solve_until(&self, strategy: Strategy, stop: &Stop) -> Result<Solution, SolveError> {
        let problem = self.problem();
        check_size(&self.space)?;
        let solution = if strategy == Strategy::OptimalStatic {
            self.plan(stop)
        } else if strategy.is_optimal() {
            let keep = |tree: &Tree| self.options.keeper.iter().for_each(|keep| keep(tree));
            self.search(&problem, &Options { strategy, ..self.options.clone() }, &keep, stop)
        } else {
            let ranking = BuiltinRanking::new(&problem, strategy, stop);
            self.follow(&|stage| ranking.choose(stage), stop)
        };
        solution.map_err(|error| error.explained(stop))
    }

    fn search(
        &self,
        problem: &Problem<'_, 'g>,
        options: &Options,
        keep: &(dyn Fn(&Tree) + Sync),
        stop: &Stop,
    ) -> Result<Solution, SolveError> {
        options.check_average(self.space.game())?;
        if let Some(merged) = self.merged() {
            return self.search_merged(merged, options, keep, stop);
        }
        let run = |checkpoint: Option<&Checkpoint>, start: EarlierWork| {
            let start_position = self.start(options.strategy);
            let note = |tree: Option<&Tree>, lower| {
                tree.into_iter().for_each(keep);
                checkpoint.into_iter().for_each(|file| file.note(tree, lower))
            };
            let mut driver =
                Driver::new(problem, &self.cache, options, start_position.get(), stop)?;
            driver.note = &note;
            self.install(|| match driver.run(start)? {
                None if !self.space.game().is_static() && !options.is_restricted() => {
                    Err(SpaceError::Unsolvable(driver.lost_play()?.into()))
                }
                found => Ok(found),
            })
        };
        let found = match &options.checkpoint {
            Some(path) => {
                let (checkpoint, start) =
                    Checkpoint::open(path, self.identity(options), self.space.game(), &self.cache)?;
                checkpoint.during(options, || run(Some(&checkpoint), start))
            }
            None => run(None, EarlierWork::default()),
        };
        let mut solution = found?.ok_or_else(|| self.no_tree())?;
        solution.explain(self.space.game(), options.strategy, stop);
        Ok(solution)
    }

    /// Grows the tree of a ranking.
    fn follow(&self, choose: &Chooser, stop: &Stop) -> Result<Solution, SolveError> {
        if self.options.checkpoint.is_some() {
            return Err(SolveError::Usage("only an optimal search has a checkpoint".into()));
        }
        let (problem, first) = (self.problem(), self.options.first.as_ref());
        let stuck = |mut moves: DeadEnd| {
            moves.reverse();
            let place = match moves.is_empty() {
                true => "at the start".to_owned(),
                false => format!("after {}", self.space.game().moves_text(&moves)),
            };
            SolveError::NoTree(match self.space.game().is_static() {
                true => "the ranking reaches codes that no consistent experiment divides".into(),
                false => format!(
                    "the ranking runs into a dead end: {place}, no allowed move leads anywhere new. \
                     A ranking does not look ahead, and an optimal strategy does"
                ),
            })
        };
        let start = self.space.start(true);
        let tree =
            self.install(|| grow(&problem, start.get(), first, choose, stop))?.map_err(stuck)?;
        let totals = totals_of(&tree, self.space.game())?;
        let depth = totals.histogram.keys().last().copied().unwrap_or(0);
        if let Some(most) = self.options.max_depth.filter(|&most| depth > most) {
            let text = format!(
                "the ranking needs {depth} experiments, more than {most}; an optimal strategy may do with fewer"
            );
            return Err(SolveError::NoTree(text));
        }
        Ok(Solution {
            tree,
            totals,
            proved: false,
            lower_bound: None,
            gap: None,
            stopped: None,
            stats: Default::default(),
        })
    }

    pub(crate) fn problem(&self) -> Problem<'_, 'g> {
        Problem::new(&self.space, self.ending, self.options.consistent, self.answers.as_deref())
    }

    /// The worst case does not depend on weights, so its search does not follow them.
    pub(crate) fn start(&self, strategy: Strategy) -> PositionBuf {
        self.space.start(strategy != Strategy::OptimalWorst)
    }

    /// A solver may hold only some of the codes, so their key is part of it.
    pub(crate) fn identity(&self, options: &Options) -> u128 {
        let [low, high] = self.space.keys().plain(&self.space.all()).0.map(u128::from);
        identity(self.space.game(), options, self.problem().until()) ^ (high << 64 | low)
    }

    pub(crate) fn install<T: Send>(&self, work: impl FnOnce() -> T + Send) -> T {
        install(self.pool.as_ref(), work)
    }

    pub(crate) fn stop(&self, start: Instant, time_limit: Option<Duration>) -> Stop {
        let mut stop = stop(&self.options, start, time_limit);
        stop.memory_full = self.memory_full.clone();
        stop
    }

    pub(crate) fn no_tree(&self) -> SolveError {
        let Options { first, max_depth, consistent, .. } = &self.options;
        let first = first
            .as_ref()
            .map(|e| format!(" that starts with `{}`", self.space.game().experiment_text(e)));
        let depth = max_depth.map(|depth| {
            format!(" within {depth} experiment{}", if depth == 1 { "" } else { "s" })
        });
        let kind = if *consistent { "consistent " } else { "" };
        SolveError::NoTree(format!(
            "no {kind}strategy{} ends every play{}",
            first.unwrap_or_default(),
            depth.unwrap_or_default()
        ))
    }
}

pub(crate) fn stop(options: &Options, start: Instant, time_limit: Option<Duration>) -> Stop {
    let mut stop = Stop::default();
    (stop.flag, stop.deadline) =
        (options.stop.clone(), time_limit.and_then(|limit| start.checked_add(limit)));
    stop
}

/// Without a pool, work is done on the caller's thread.
fn pool_of(threads: usize) -> Option<ThreadPool> {
    (threads > 1).then(|| rayon::ThreadPoolBuilder::new().num_threads(threads).build().ok())?
}

fn install<T: Send>(pool: Option<&ThreadPool>, work: impl FnOnce() -> T + Send) -> T {
    match pool {
        Some(pool) => pool.install(work),
        None => work(),
    }
}
