//! Picks the searches for a game in which each code has one outcome under each experiment.
//!
//! | Experiments | Better plans from | The proof |
//! |---|---|---|
//! | Fit a matrix, and some pairs have few that divide them | Weighted local search | `cover` |
//! | Fit a matrix, and counting bounds better | The same, and annealing for subsets | `listed` |
//! | Listed, but too many | Weighted local search among some of them | `generated` |
//! | Generated | Annealing | `generated`, and then a matrix if they fit one |

use std::ops::ControlFlow;

use deduce_cover::bits::ones;
use deduce_cover::{Cover, Group, Instance, unit_of};
use deduce_experiments::Fold;
use deduce_game::Experiment;

use super::annealing::Annealing;
use super::generated::Generated;
use super::listed::{Listed, Supply, Turns};
use super::matrix::{CELL_BYTES, Matrix};
use super::pairs::Pairs;
use super::question::Question;
use super::subsets::{Limits, Subsets};
use crate::problem::halting::{Halt, Record};
use crate::problem::sums::times;

/// The most cells and columns of a matrix, and the most cells of one that holds only a sample.
const MAX_CELLS: usize = 1 << 27;
const MAX_COLUMNS: usize = 1 << 18;
const SAMPLE_CELLS: usize = 1 << 25;

/// A matrix of so many cells is made in an instant.
const QUICK_CELLS: usize = 1 << 21;

/// What an experiment in a list takes of the memory, with its key and its images under symmetries.
const COLUMN_BYTES: usize = 600;

/// The work of a search that is likely to be either quick or hopeless.
const TRIAL: u64 = 1 << 27;

/// With more columns than this, a linear bound is dear.
const WIDE: usize = 1000;

/// Annealing gets one part in so many of the work.
const SHARE: u64 = 3;

/// Annealing starts from at most so many experiments, picked from at most so many cells.
const SEEDS: usize = 32;
const SEED_CELLS: usize = 1 << 24;

type Plans<'a> = Record<'a, Experiment>;

impl Question<'_, '_> {
    /// Closes the record.
    pub fn solve(&self, record: &mut Plans) -> Result<(), Halt> {
        if self.start.is_empty() {
            record.offer(Vec::new(), 0)?;
            return Ok(());
        }
        let (space, height) = (self.space, self.space.codes().len());
        let by_memory = self.bytes / 2 / (CELL_BYTES * height + COLUMN_BYTES);
        let room = by_memory.min(MAX_CELLS / height).min(MAX_COLUMNS);
        let has_subsets = space.game().types().iter().any(|of_type| {
            of_type.slots().slots().iter().any(|slot| slot.size() != Some(1) && !slot.is_flag())
        });
        let anneals = has_subsets || !space.is_listed();
        let (seeds, floor) = self.survey(anneals, record)?;
        record
            .raise(times(self.start.least_experiments(&self.answers, floor.0) as u64, floor.1))?;
        let mut annealing = anneals.then(|| Annealing::new(self, &seeds)).transpose()?;
        if let Some(annealing) = &mut annealing
            && !annealing.start(record)?
        {
            return record.raise(u64::MAX);
        }
        // A large matrix takes a while, and a search that is stopped by then should have a plan.
        let quick = room.min(QUICK_CELLS / height);
        let is_large = space.table().is_none_or(|table| table.width() > quick);
        let crude = if !anneals && is_large { self.crude(record)? } else { Vec::new() };
        let mut due = 0;
        let mut anneal = |record: &mut Plans| match &mut annealing {
            Some(annealing) => record.take_turn((&mut due, SHARE), |record| annealing.step(record)),
            None => Ok(()),
        };
        if !space.is_listed() {
            record.within(TRIAL, |record| self.generate(floor, &mut anneal, record))?;
        }
        if record.is_closed() {
            return Ok(());
        }
        if let Some(experiments) = space.all_experiments(room)?
            && let Some(matrix) = Matrix::new(space, &experiments, record)?
        {
            return self.list(&matrix, &experiments, &mut anneal, record);
        }
        match anneals {
            true => self.generate(floor, &mut anneal, record),
            false => self.sample(floor, crude, room.min(SAMPLE_CELLS / height), record),
        }
    }

    /// Some experiments, those that divide the codes most evenly first; and the most outcomes and
    /// the least cost of any.
    fn survey(
        &self,
        is_wanted: bool,
        record: &mut Plans,
    ) -> Result<(Vec<Experiment>, (usize, u64)), Halt> {
        let (space, all, mut seeds) = (self.space, self.space.all(), Vec::new());
        let (mut floor, mut cells) = ((1, u64::MAX), 0);
        if is_wanted {
            space.scan(&all, record.watch.0, &mut |table| {
                floor.0 = table.spreads(&all).parts.iter().fold(floor.0, |a, &b| a.max(b as usize));
                floor.1 = (0..table.width()).map(|at| table.cost(at)).fold(floor.1, u64::min);
                let mut best: Vec<_> =
                    table.fold(&all, Fold::Largest).into_iter().zip(0..).collect();
                best.sort_unstable();
                let seed = |&(size, column)| (size, table.experiment(space.game(), column));
                seeds.extend(best.iter().take(SEEDS).map(seed));
                cells += table.width() * all.len();
                if cells > SEED_CELLS { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            })?;
        }
        if !is_wanted || cells > SEED_CELLS {
            floor = (space.fan_out(), space.least_cost());
        }
        seeds.sort_unstable();
        Ok((seeds.into_iter().take(SEEDS).map(|seed| seed.1).collect(), floor))
    }

    /// Closes the gap with a search that finds some plan within a budget.
    fn climb(
        &self,
        unit: u64,
        record: &mut Plans,
        mut find: impl FnMut(Limits, &mut Plans) -> Result<Option<(Vec<Experiment>, u64)>, Halt>,
    ) -> Result<(), Halt> {
        record.climb(unit, |record, budget| {
            while !record.is_closed() {
                let limits = Limits { cost: budget.min(record.upper - 1), count: self.most };
                let Some((plan, cost)) = find(limits, record)? else { break };
                record.offer(plan, cost)?;
            }
            Ok(())
        })
    }

    fn generate(
        &self,
        floor: (usize, u64),
        turns: &mut Turns,
        record: &mut Plans,
    ) -> Result<(), Halt> {
        let (game, mut turns) = (self.space.game(), |record: &mut Plans| turns(record));
        let mut search =
            Generated::new((self.space, &self.answers), floor, self.bytes / 4, &mut turns);
        let costs = game.types().iter().map(|of_type| game.graph().value(of_type.cost()));
        let unit = unit_of(costs.map(|cost| cost.map_or(1, i64::unsigned_abs)));
        self.climb(unit, record, |limits, record| search.find(&self.start, limits, record))
    }

    fn list(
        &self,
        matrix: &Matrix,
        experiments: &[Experiment],
        anneal: &mut Turns,
        record: &mut Plans,
    ) -> Result<(), Halt> {
        let names: Vec<_> = matrix.numbers.iter().map(|&at| experiments[at].clone()).collect();
        let mut pairs = Pairs::new(matrix, &self.answers, &self.start);
        let mut instance = Instance::new((&names, &matrix.costs), &mut pairs, self.bytes / 4);
        (instance.live, instance.most) = (matrix.undominated(), self.most);
        let (live, mut cover) = (instance.live.clone(), Cover::new(instance));
        let mut costs: Vec<_> = ones(&live).map(|column| matrix.costs[column]).collect();
        costs.sort_unstable();
        let count = self.start.least_experiments(&self.answers, matrix.fan_out());
        let counted = costs.iter().take(count).fold(0u64, |sum, &cost| sum.saturating_add(cost));
        record.raise(if count > self.most { u64::MAX } else { counted })?;
        cover.start(record)?;
        let is_wide = matrix.width() > WIDE;
        if !is_wide && !record.is_closed() {
            // Many a table is solved in less time than it takes to look for its symmetries.
            let work = TRIAL / 8 + (200 * matrix.size() as u64).min(TRIAL);
            record.within(work, |record| cover.solve(&Group::default(), record))?;
        }
        if record.is_closed() {
            return Ok(());
        }
        let group = self.group(matrix, record)?;
        // Counting is far quicker than the linear bound, and pays even where it is a little weaker.
        if is_wide && count > 1 || cover.relaxed_bound(record)? <= times(counted, 3) / 2 {
            let mut turns =
                |record: &mut Plans| cover.improve(record).and_then(|()| anneal(record));
            let mut search = Listed {
                space: self.space,
                answers: &self.answers,
                whole: matrix,
                is_symmetric: !group.is_trivial(),
                subsets: Subsets::default(),
                turns: &mut turns,
            };
            // It takes each experiment for the cheapest, so where costs differ it only gets a trial.
            let is_even = costs.last().map(|dearest| dearest / 2) < costs.first().copied();
            let work = if is_wide || is_even { u64::MAX } else { TRIAL / 16 };
            let named = |plan: Vec<usize>| plan.iter().map(|&at| experiments[at].clone()).collect();
            record.within(work, |record| {
                self.climb(unit_of(costs), record, |limits, record| {
                    let (live, fan_out) = (live.clone(), matrix.fan_out());
                    let supply = Supply { matrix, live, group: &group, fan_out };
                    let found = search.find(&self.start, supply, limits, record)?;
                    Ok(found.map(|(plan, cost)| (named(plan), cost)))
                })
            })?;
        }
        if record.is_closed() { Ok(()) } else { cover.solve(&group, record) }
    }

    /// The symmetries that keep what a given first experiment shows.
    fn group(&self, matrix: &Matrix, record: &mut Plans) -> Result<Group, Halt> {
        let group = matrix.group(self.space, record)?;
        let shown = self.first.map(|first| self.outcomes(first, &self.space.all())).transpose()?;
        // One that has no column divides nothing.
        Ok(match shown.and_then(|shown| matrix.find(&shown)) {
            Some(column) => group.stabiliser(column),
            None => group,
        })
    }

    /// Searches locally among so many listed experiments and those of a `crude` plan, which make sure
    /// that there is some plan among them.
    fn sample(
        &self,
        floor: (usize, u64),
        mut crude: Vec<Experiment>,
        size: usize,
        record: &mut Plans,
    ) -> Result<(), Halt> {
        crude.extend(self.space.some_experiments(size));
        let experiments = crude;
        let Some(matrix) = Matrix::new(self.space, &experiments, record)? else {
            return self.generate(floor, &mut |_| Ok(()), record);
        };
        let names: Vec<_> = matrix.numbers.iter().map(|&at| experiments[at].clone()).collect();
        let mut pairs = Pairs::new(&matrix, &self.answers, &self.start);
        let mut instance = Instance::new((&names, &matrix.costs), &mut pairs, self.bytes / 4);
        instance.most = self.most;
        let mut cover = Cover::new(instance);
        self.generate(floor, &mut |record| cover.improve(record), record)
    }
}
