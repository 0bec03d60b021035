//! The experiments to try for one set of codes, each with a lower bound, best guess first.
//!
//! The order depends only on the task, never on what a cache holds. The first experiment that
//! attains an optimum is therefore the same on any number of threads.

use std::ops::ControlFlow;
use std::sync::Arc;

use deduce_experiments::{Key, Parts, SpaceError, Stop, Table};
use rustc_hash::FxHashSet;

use super::bounds::census::Counted;
use super::bounds::counting::TreeShape;
use super::bounds::scoring::{Bounder, Score};
use super::goal::witness::Witness;
use super::task::{ANY_DEPTH, Objective, Task};
use crate::problem::sums::{INFINITE, plus};
use crate::problem::{Choice, Problem};

/// For a larger set, a good order and its own fan-out are worth scoring every experiment in full.
pub(super) const SIFTED_BELOW: usize = 128;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Candidate {
    guess: u64,
    table: u32,
    column: u32,
    pub bound: u64,
}

pub(crate) struct Candidates {
    tables: Vec<Arc<Table>>,
    /// Whether the one table is the scope's own.
    pub whole: bool,
    /// Those whose bound is below the limit, in order.
    pub list: Vec<Candidate>,
    /// The least bound of those that were left out.
    pub floor: u64,
    /// Holds for every subset.
    pub shape: TreeShape,
}

impl Candidates {
    pub fn column(&self, place: usize) -> usize {
        self.list[place].column as usize
    }

    #[inline]
    pub fn table(&self, place: usize) -> &Table {
        &self.tables[self.list[place].table as usize]
    }

    pub fn choice(&self, place: usize) -> Choice {
        let candidate = self.list[place];
        Choice {
            table: Arc::clone(&self.tables[candidate.table as usize]),
            column: candidate.column as usize,
        }
    }
}

impl Bounder<'_, '_> {
    /// The [key](Task::key) of a task. Sets of `shared_from` codes or more share results with symmetric
    /// ones; for smaller sets that costs more than it saves, unless experiments must be generated.
    #[inline]
    pub fn key(&self, task: Task, kind: u64, shared_from: Option<usize>) -> Key {
        let shared = shared_from.is_some_and(|size| task.set.len() >= size || task.scope.is_none());
        let key = match self.facts.filter(|_| shared) {
            Some((facts, differences)) => {
                let mut set = Witness::default();
                set.extend(differences, task.set);
                facts.key(differences, &set)
            }
            None => self.problem.space.key(task.scope, task.position(), shared),
        };
        task.key(key, kind)
    }

    /// The candidates whose bound is below `limit`.
    pub fn candidates(
        &self,
        task: Task,
        objective: Objective,
        limit: u64,
        stop: &Stop,
    ) -> Result<Candidates, SpaceError> {
        let (tables, whole) = (task.scope.into_iter().cloned().collect(), task.scope.is_some());
        let mut found = Candidates {
            tables,
            whole,
            list: Vec::new(),
            floor: INFINITE,
            shape: self.shape_of(task),
        };
        if let Some(table) = task.scope {
            if let Some(leaders) = self.few_leaders(task, table) {
                (found.tables[0], found.whole) = (Arc::new(leaders), false);
            }
            let scores;
            (scores, found.shape) =
                self.score_below(&found.tables[0], task, (objective, limit), true);
            found.list = below(&scores, limit, &mut found.floor);
        } else {
            let (mut seen, mut parts) = (FxHashSet::default(), Parts::default());
            self.problem.space.scan_at(task.position(), stop, &mut |table| {
                let mut kept =
                    below(&self.score(&table, task, objective, false).0, limit, &mut found.floor);
                kept.retain(|candidate| {
                    let played = (&table, candidate.column as usize);
                    self.problem.space.split(None, task.position(), played, &mut parts);
                    seen.insert(identity(
                        self.problem,
                        &parts,
                        table.cost(candidate.column as usize),
                    ))
                });
                if !kept.is_empty() {
                    let columns: Vec<_> = kept.iter().map(|candidate| candidate.column).collect();
                    let renumber =
                        |(c, column)| Candidate { table: found.tables.len() as u32, column, ..c };
                    found.list.extend(kept.into_iter().zip(0..).map(renumber));
                    found.tables.push(Arc::new(table.extract(task.set, &columns)));
                }
                ControlFlow::Continue(())
            })?;
        }
        found.list.sort_unstable();
        Ok(found)
    }

    /// The first experiment of each orbit, if that spares reading most of a vast table. Each slice of a
    /// search comes through here.
    fn few_leaders(&self, task: Task, table: &Table) -> Option<Table> {
        (task.is_vast() && self.problem.is_static && self.problem.by_size()).then_some(())?;
        let mut orbits = self.problem.space.orbits(table, task.position(), table.width());
        let columns = (0..table.width() as u32).filter(|&at| orbits.is_new(table, at as usize));
        let columns: Vec<_> = columns.collect();
        (columns.len() <= table.width() / 128).then(|| table.select(task.set, &columns))
    }

    /// Like [`candidates`](Self::candidates) for the total, but much quicker on a small set. Their
    /// order then depends on the task's fan-out and on the order of its scope.
    pub fn sifted(
        &self,
        task: Task,
        counted: Option<&Counted>,
        limit: u64,
        stop: &Stop,
    ) -> Result<Candidates, SpaceError> {
        if let Some(counted) = counted {
            return Ok(self.by_census(task, counted, limit, INFINITE));
        }
        let sifted = task
            .scope
            .filter(|table| table.width() > 0)
            .zip(self.gauge(task))
            .filter(|_| task.set.len() < SIFTED_BELOW)
            .and_then(|(table, (gauge, base))| {
                let sifted =
                    table.sift(task.set, gauge, limit.saturating_sub(base).min(256) as usize)?;
                let candidate = |&(charge, column): &(u8, u32)| Candidate {
                    guess: 0,
                    table: 0,
                    column,
                    bound: base + u64::from(charge),
                };
                let (list, floor) =
                    (sifted.kept.iter().map(candidate).collect(), base + u64::from(sifted.floor));
                Some(Candidates {
                    tables: vec![Arc::clone(table)],
                    whole: true,
                    list,
                    floor,
                    shape: self.shape_of(task),
                })
            });
        sifted.map_or_else(|| self.candidates(task, Objective::Total, limit, stop), Ok)
    }

    /// The candidates whose bound passes the least by less than `slack`.
    pub fn near_least(&self, task: Task, counted: &Counted, slack: u64) -> Candidates {
        self.by_census(task, counted, INFINITE, slack)
    }

    fn by_census(&self, task: Task, counted: &Counted, limit: u64, slack: u64) -> Candidates {
        let (mut list, mut limit) = (Vec::new(), limit.min(INFINITE));
        let floor = self.each_below(task, counted, limit, |column, Score { guess, bound }| {
            list.push(Candidate { guess, table: 0, column, bound });
            limit = limit.min(plus(bound, slack));
            limit
        });
        list.retain(|candidate| candidate.bound < limit);
        // Ties go by the experiments' own order, which narrowing a table does not change.
        let place = |column: u32| task.scope.map_or(0, |table| table.number(column as usize));
        list.iter_mut().for_each(|one| one.guess = one.guess << 32 | place(one.column) as u64);
        list.sort_unstable_by_key(|candidate| candidate.guess);
        Candidates {
            tables: task.scope.into_iter().cloned().collect(),
            whole: true,
            list,
            floor,
            shape: counted.shape.clone(),
        }
    }

    /// One promising experiment, where they are too many to list. It often meets the bound for the
    /// whole set, and then no other need be generated.
    pub fn probe(&self, task: Task, stop: &Stop) -> Result<Option<Choice>, SpaceError> {
        if self.problem.space.is_listed() {
            return Ok(None);
        }
        let (is_static, even) = (self.problem.is_static, self.even_division(task));
        let goal = match even {
            _ if is_static => self.counted(task, Objective::Total),
            even => even.map_or(0, |even| even.1),
        };
        // Volumes are cheaper than totals, and lead the way even where no experiment fits yet.
        let objective = if even.is_some() { Objective::Worst } else { Objective::Total };
        let merit = |score: &Score| match (score.bound, score.guess) {
            (bound, _) if is_static && bound < INFINITE => bound,
            (bound, guess)
                if !is_static && bound.min(even.map_or(INFINITE, |_| guess)) < INFINITE =>
            {
                guess
            }
            _ => u64::MAX,
        };
        let mut scores =
            |table: &Table| self.score(table, task, objective, false).0.iter().map(merit).collect();
        let table = self.problem.space.probe(task.position(), goal, stop, &mut scores)?;
        Ok(table.map(|table| Choice { table: Arc::new(table), column: 0 }))
    }

    /// The experiment that looks best. Unless `careful`, a small set gets only a glance.
    pub fn greedy(
        &self,
        task: Task,
        objective: Objective,
        careful: bool,
        stop: &Stop,
    ) -> Result<Option<Choice>, SpaceError> {
        // Elsewhere the guesses for both measures are the same.
        let is_aimed = self.goal.is_some() || self.confusion(task, &mut Vec::new()).is_some();
        let objective = if is_aimed { objective } else { Objective::Total };
        self.best_looking(task, objective, careful, |score| score.bound, stop)
    }

    /// The experiment that looks best among those that are of any use, hopeless or not.
    pub fn least_bad(&self, task: Task, stop: &Stop) -> Result<Option<Choice>, SpaceError> {
        self.best_looking(task, Objective::Total, true, |score| score.bound.min(score.guess), stop)
    }

    /// Only experiments whose `hope` is finite are looked at.
    fn best_looking(
        &self,
        task: Task,
        objective: Objective,
        careful: bool,
        hope: fn(Score) -> u64,
        stop: &Stop,
    ) -> Result<Option<Choice>, SpaceError> {
        let task = Task { depth: ANY_DEPTH, ..task };
        let best_of = |table: &Table, whole: bool| {
            let scores = self.score(table, task, objective, whole).0.into_iter().zip(0..);
            scores
                .filter(|pair| hope(pair.0) < INFINITE)
                .map(|(score, column)| (score.guess, column))
                .min()
        };
        if let Some(table) = task.scope {
            // A bound below that of an experiment which teaches nothing is of one that does.
            let idle = task.set.len() as u64 * if self.problem.minds_finals() { 3 } else { 2 } - 1;
            let glance = (!careful && task.set.len() <= 4 * task.fan_out)
                .then(|| self.glance(task, idle))
                .flatten();
            let column =
                glance.and_then(|glance| glance.1).or_else(|| Some(best_of(table, true)?.1));
            return Ok(column.map(|column| Choice { table: Arc::clone(table), column }));
        }
        if let Some(choice) = self.probe(task, stop)? {
            return Ok(Some(choice));
        }
        let mut best: Option<(u64, Choice)> = None;
        self.problem.space.scan_at(task.position(), stop, &mut |table| {
            if let Some((guess, column)) =
                best_of(&table, false).filter(|new| best.as_ref().is_none_or(|old| new.0 < old.0))
            {
                best = Some((guess, Choice { table: Arc::new(table), column }));
            }
            ControlFlow::Continue(())
        })?;
        Ok(best.map(|best| best.1))
    }
}

/// The experiments whose bound is below `limit`. `floor` comes down to the bounds of the others.
fn below(scores: &[Score], limit: u64, floor: &mut u64) -> Vec<Candidate> {
    let mut kept = Vec::new();
    for (&Score { guess, bound }, column) in scores.iter().zip(0..) {
        if bound < limit.min(INFINITE) {
            kept.push(Candidate { guess, table: 0, column, bound });
        } else {
            *floor = bound.min(*floor);
        }
    }
    kept
}

/// Experiments are interchangeable if they agree on the partition, on what is final, and on cost.
#[inline]
pub(super) fn identity(problem: &Problem, parts: &Parts, cost: u64) -> Key {
    match problem.is_static {
        true => parts.key(problem.space.keys(), problem.minds_finals()).salted(cost),
        false => problem.space.key_of_move(parts, problem.minds_finals()),
    }
}
