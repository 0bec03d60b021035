//! One question to the optimal search, with its restrictions, and the steps that answer it.

use std::time::{Duration, Instant};

use deduce_experiments::{SpaceError, Stop};
use deduce_game::Experiment;
use deduce_tree::{Totals, Tree};

use super::average::{AverageSearch, Beam};
use super::bounds::scoring::Bounder;
use super::cache::Cache;
use super::task::{ANY_DEPTH, Objective, Task};
use super::worst::WorstSearch;
use crate::problem::grow::{Chooser, PathCost, grow};
use crate::problem::options::{Options, Progress};
use crate::problem::solution::Solution;
use crate::problem::strategy::Strategy;
use crate::problem::sums::{INFINITE, past_limit, times, totals_of};
use crate::problem::{Choice, Problem, Scope};

pub(crate) struct Driver<'a, 'g> {
    pub bounder: Bounder<'a, 'g>,
    pub cache: &'a Cache,
    pub options: &'a Options,
    pub first: Option<Choice>,
    pub stop: &'a Stop,
    set: &'a [u32],
    /// Hears of each better tree and of each higher bound, to save them.
    pub note: &'a (dyn Fn(Option<&Tree>, u64) + Sync),
    /// Sets, and an experiment that is said to be best for each. It is checked before it is used.
    pub hints: Vec<(Vec<u32>, Experiment)>,
}

/// The best tree so far, and a bound on all trees.
pub(crate) struct Incumbent {
    pub tree: Tree,
    pub totals: Totals,
    pub upper: u64,
    pub lower: u64,
}

impl Incumbent {
    pub fn into_solution(self, proved: bool) -> Solution {
        Solution {
            tree: self.tree,
            totals: self.totals,
            proved,
            lower_bound: Some(self.lower),
            stopped: None,
        }
    }
}

impl<'a, 'g> Driver<'a, 'g> {
    pub fn new(
        problem: &'a Problem<'a, 'g>,
        cache: &'a Cache,
        options: &'a Options,
        set: &'a [u32],
        stop: &'a Stop,
    ) -> Result<Self, SpaceError> {
        let first = options.first.as_ref().map(|first| problem.choice(first, set)).transpose()?;
        Ok(Self {
            bounder: Bounder::new(problem),
            cache,
            options,
            set,
            first,
            stop,
            note: &|_, _| {},
            hints: Vec::new(),
        })
    }

    /// The first experiment of an optimal tree.
    pub fn first_move(&self) -> Result<Option<Choice>, SpaceError> {
        let (task, worst) = (self.root(), self.worst());
        let (choice, payers) = match self.objective() {
            Objective::Total => (
                self.average(self.stop, Beam::FULL).choose(task)?,
                self.bounder.problem.weight(self.set),
            ),
            Objective::Worst => {
                let least =
                    worst.least_within(task, INFINITE, |budget| worst.fits(task, budget))?;
                (worst.choose(task, least)?, 1)
            }
        };
        match choice {
            None if times(self.dearest_play(), payers) >= INFINITE => Err(past_limit()),
            choice => Ok(choice),
        }
    }

    pub fn objective(&self) -> Objective {
        if self.options.strategy == Strategy::OptimalWorst {
            Objective::Worst
        } else {
            Objective::Total
        }
    }

    pub fn root(&self) -> Task<'_> {
        self.task(self.bounder.problem.space.table(), self.set, PathCost::default())
    }

    pub fn task<'t>(&self, scope: Scope<'t>, set: &'t [u32], path: PathCost) -> Task<'t> {
        let left = self.options.max_depth.map(|depth| depth.saturating_sub(path.depth));
        let depth = left.filter(|&left| left <= set.len()).unwrap_or(ANY_DEPTH);
        Task { scope, set, depth, ply: path.depth, fan_out: self.bounder.shape.fan_out }
    }

    pub fn average<'s>(&'s self, stop: &'s Stop, beam: Beam) -> AverageSearch<'s, 'g> {
        AverageSearch { bounder: &self.bounder, cache: self.cache, stop, beam }
    }

    pub fn worst(&self) -> WorstSearch<'_, 'g> {
        WorstSearch { bounder: &self.bounder, cache: self.cache, stop: self.stop }
    }

    fn grow(&self, choose: &Chooser) -> Result<Option<Tree>, SpaceError> {
        grow(self.bounder.problem, self.set, self.options.first.as_ref(), choose, self.stop)
    }

    fn hint(&self, task: Task) -> Result<Option<Choice>, SpaceError> {
        let hint = self.hints.iter().find(|hint| task.ply <= 1 && hint.0 == task.set);
        hint.map(|hint| self.bounder.problem.choice(&hint.1, task.set)).transpose()
    }

    pub fn rate(&self, tree: Tree, lower: u64) -> Result<Incumbent, SpaceError> {
        let totals = totals_of(&tree, self.bounder.problem.space.game())?;
        let upper = if self.options.strategy == Strategy::OptimalWorst {
            totals.worst
        } else {
            totals.total
        };
        Ok(Incumbent { tree, totals, upper, lower })
    }

    /// Takes a tree that is at least as good, and reports the bounds.
    pub fn update(
        &self,
        best: &mut Incumbent,
        tree: Option<Tree>,
        lower: u64,
    ) -> Result<(), SpaceError> {
        best.lower = best.lower.max(lower);
        let better = tree
            .map(|tree| self.rate(tree, best.lower))
            .transpose()?
            .filter(|new| new.upper <= best.upper);
        (self.note)(better.as_ref().map(|new| &new.tree), lower);
        if let Some(better) = better {
            *best = better;
        }
        if let Some(report) = &self.options.progress {
            report(Progress { lower: best.lower, upper: best.upper });
        }
        Ok(())
    }

    pub fn first_tree(&self) -> Result<Option<Incumbent>, SpaceError> {
        let depth = self.options.max_depth.unwrap_or(ANY_DEPTH);
        let greedy = |scope: Scope, set: &[u32], path: PathCost| match path.depth < depth {
            true => self.bounder.greedy(self.task(scope, set, path), false, self.stop),
            false => Ok(None),
        };
        let tree = match self.grow(&greedy)? {
            Some(tree) if depth == 0 && tree.nodes().len() > 1 => None,
            None => self.tree_within(INFINITE - 1)?,
            tree => tree,
        };
        match tree.map(|tree| self.rate(tree, 0)).transpose()? {
            Some(best) if best.totals.total.max(best.upper) >= INFINITE => Err(past_limit()),
            None if self.dearest_play() >= INFINITE => Err(past_limit()),
            best => Ok(best),
        }
    }

    /// No play that a search tries costs more than this: each experiment but a given first one
    /// drops a code or ends the play.
    fn dearest_play(&self) -> u64 {
        let game = self.bounder.problem.space.game();
        let costs = game.types().iter().map(|of_type| game.graph().range(of_type.cost()).1);
        let depth = self.options.max_depth.unwrap_or(ANY_DEPTH).min(self.set.len() + 1);
        times(costs.fold(0, i64::max) as u64, depth as u64)
    }

    /// A tree in which no play costs more than `budget`.
    pub fn tree_within(&self, budget: u64) -> Result<Option<Tree>, SpaceError> {
        let worst = self.worst();
        let fits = match &self.first {
            Some(first) => worst.through(self.root(), first, budget)?,
            None => worst.fits(self.root(), budget)?,
        };
        let choose = |scope: Scope, set: &[u32], path: PathCost| {
            let (task, budget) = (self.task(scope, set, path), budget.saturating_sub(path.cost));
            match self.hint(task)? {
                Some(hint) if worst.through(task, &hint, budget)? => Ok(Some(hint)),
                _ => worst.choose(task, budget),
            }
        };
        if fits { self.grow(&choose)?.map(Some).ok_or_else(fault) } else { Ok(None) }
    }

    /// The least total if it is less than `limit`; otherwise a bound of at least `limit`.
    pub fn total(&self, search: &AverageSearch, limit: u64) -> Result<u64, SpaceError> {
        let bound = match &self.first {
            Some(first) => search.through(self.root(), first, limit)?,
            None => search.value(self.root(), limit)?,
        };
        Ok(bound.value)
    }

    pub fn read_off(&self, beam: Beam) -> Result<Option<Tree>, SpaceError> {
        let search = self.average(self.stop, beam);
        self.grow(&|scope, set, path| {
            let task = self.task(scope, set, path);
            if let Some(hint) = self.hint(task)?
                && search.through(task, &hint, search.value(task, INFINITE)?.value + 1)?.is_exact()
            {
                return Ok(Some(hint));
            }
            search.choose(task)
        })
    }

    /// Takes the best tree within the beam, if it is better.
    pub fn lower_upper(
        &self,
        best: &mut Incumbent,
        beam: Beam,
        stop: &Stop,
    ) -> Result<(), SpaceError> {
        if self.total(&self.average(stop, beam), best.upper)? < best.upper {
            self.offer(best, self.read_off(beam)?)?;
        }
        Ok(())
    }

    /// Takes a tree only if its total is lower, so that the greedy tree stands among equals.
    pub fn offer(&self, best: &mut Incumbent, tree: Option<Tree>) -> Result<(), SpaceError> {
        let game = self.bounder.problem.space.game();
        let better =
            tree.filter(|tree| tree.checked_totals(game).is_ok_and(|new| new.total < best.upper));
        self.update(best, better, 0)
    }

    /// Runs `work` for at most so long; `None` if it did not finish.
    pub fn for_a_while<T>(
        &self,
        time: Duration,
        work: impl FnOnce(&Stop) -> Result<T, SpaceError>,
    ) -> Result<Option<T>, SpaceError> {
        let mut stop = self.stop.clone();
        stop.deadline =
            [stop.deadline, Instant::now().checked_add(time)].into_iter().flatten().min();
        let result = unless_stopped(work(&stop))?;
        if result.is_none() {
            self.stop.check()?;
        }
        Ok(result)
    }
}

/// A result that does not hold together is never reported as a proof.
pub(crate) fn fault() -> SpaceError {
    SpaceError::Invalid(
        "the proved bounds and the tree disagree: a stored file is false, or Deduce has a fault"
            .into(),
    )
}

pub(crate) fn unless_stopped<T>(result: Result<T, SpaceError>) -> Result<Option<T>, SpaceError> {
    match result {
        Err(SpaceError::Stopped) => Ok(None),
        other => other.map(Some),
    }
}
