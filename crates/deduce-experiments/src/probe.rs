//! Looks for a good experiment where there are too many to generate.
//!
//! A search that finds an experiment which meets its lower bound need not see the others. The
//! probe tries the first few in order, then random changes of the best so far. It proves nothing:
//! the search still scans every class if the bound is not met. Its seed is fixed, so the result
//! depends only on the knowledge.

use std::ops::ControlFlow;
use std::sync::Arc;

use deduce_game::{Experiment, Var};
use deduce_symmetry::Classes;
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::error::SpaceError;
use crate::generating::{classes_at, offered};
use crate::phase_one::group_bits;
use crate::pool::Pool;
use crate::position::Position;
use crate::setup::Stop;
use crate::shapes::Shape;
use crate::space::Space;
use crate::table::Table;

const BATCH: usize = 256;

/// Batches in a row that bring no gain before the probe ends.
const PATIENCE: usize = 6;

impl Space<'_> {
    /// A table of one experiment whose `score` on a position is low, and reaches `goal` if the probe
    /// has luck. `None` where experiments are listed, or if all that were tried score `u64::MAX`.
    pub fn probe(
        &self,
        at: Position,
        goal: u64,
        stop: &Stop,
        score: &mut dyn FnMut(&Table) -> Vec<u64>,
    ) -> Result<Option<Table>, SpaceError> {
        if self.is_listed() {
            return Ok(None);
        }
        let classes = classes_at(self, at);
        let mut best: (u64, Option<Experiment>) = (u64::MAX, None);
        let mut consider = |pool: Pool, best: &mut (u64, Option<Experiment>)| {
            self.tables.pieces(
                self.site(at),
                &Arc::new(offered(self, at, pool)),
                stop,
                &mut |table| {
                    if let Some((least, column)) =
                        score(&table).into_iter().zip(0..).min().filter(|s| s.0 < best.0)
                    {
                        *best = (least, Some(table.experiment(self.game(), column)));
                    }
                    ControlFlow::Continue(())
                },
            )
        };
        // A full first batch is followed by more.
        let mut more = false;
        self.catalogue.generate(&classes, &mut |pool| {
            more = pool.len() >= BATCH;
            consider(pool, &mut best).map(|_| ControlFlow::Break(()))
        })?;
        let mut walk = Walk {
            space: self,
            classes: &classes,
            shapes: self.catalogue.shapes()?,
            random: SeedableRng::seed_from_u64(1),
        };
        let mut idle = 0;
        while more && best.0 > goal && idle < PATIENCE {
            let (before, mut pool) = (best.0, Pool::default());
            (0..BATCH).for_each(|_| walk.step(best.1.as_ref(), &mut pool));
            _ = consider(self.catalogue.admissible(&pool), &mut best)?;
            idle = if best.0 < before { 0 } else { idle + 1 };
        }
        best.1.map(|experiment| self.table_at(&[walk.tidy(&experiment)], at)).transpose()
    }
}

struct Walk<'a, 'g> {
    space: &'a Space<'g>,
    classes: &'a Classes,
    shapes: &'a [Shape],
    random: Xoshiro256PlusPlus,
}

impl Walk<'_, '_> {
    /// Adds an experiment that differs from `from` by a random amount, unless it runs out of members.
    fn step(&mut self, from: Option<&Experiment>, pool: &mut Pool) {
        let (game, dominance) = (self.space.game(), self.space.catalogue.dominance());
        let mut held: Vec<Vec<u32>> = from.map_or(Vec::new(), |experiment| self.held(experiment));
        let sizes: Vec<_> = held.iter().map(|members| members.len() as u32).collect();
        let rank = |shape: &Shape| (shape.id, shape.sizes.iter().sum::<u32>(), shape.sizes.clone());
        let current = from.map(|e| (e.type_id(), sizes.iter().sum(), sizes));
        let here = self.shapes.partition_point(|shape| Some(rank(shape)) < current);
        let distance = self.amount(self.shapes.len());
        let place =
            if self.random.random() { here + distance } else { here.wrapping_sub(distance) };
        let shape = &self.shapes
            [if place < self.shapes.len() { place } else { here.min(self.shapes.len() - 1) }];
        let rules = game.experiment_type(shape.id).slots();
        if from.is_none_or(|experiment| experiment.type_id() != shape.id) {
            held = vec![Vec::new(); shape.sizes.len()];
        }
        let mut used: Vec<Vec<u64>> = vec![Vec::new(); self.classes.sort_count()];
        let change = self.amount(shape.sizes.iter().max().map_or(0, |&size| size as usize));
        for (place, members) in held.iter_mut().enumerate() {
            let keep = members
                .len()
                .saturating_sub(self.random.random_range(0..=change))
                .min(shape.sizes[place] as usize);
            let (cut, used) = (
                self.random.random_range(0..=members.len()),
                &mut used[dominance.sort_of(shape.id, place)],
            );
            members.rotate_left(cut);
            members.truncate(keep);
            used.resize(rules.slots()[place].members().len(), 0);
            let groups = group_bits(rules.distinct(), place);
            members.iter().for_each(|&member| used[member as usize] |= groups);
        }
        for (place, members) in held.iter_mut().enumerate() {
            let (sort, groups) =
                (dominance.sort_of(shape.id, place), group_bits(rules.distinct(), place));
            let mut free: Vec<_> = used[sort].iter().map(|marks| marks & groups == 0).collect();
            members.iter().for_each(|&member| free[member as usize] = false);
            let classes = self.classes.of_sort(sort);
            for attempt in 0..4 * classes.len() + 8 {
                let wanted = shape.sizes[place] as usize - members.len();
                let Some(class) = classes.choose(&mut self.random).filter(|_| wanted > 0) else {
                    break;
                };
                let count = if attempt < 2 { self.random.random_range(1..=wanted) } else { wanted };
                for &member in class
                    .iter()
                    .filter(|&&member| std::mem::take(&mut free[member as usize]))
                    .take(count)
                {
                    members.push(member);
                    used[sort][member as usize] |= groups;
                }
            }
        }
        if held.iter().zip(&shape.sizes).all(|(members, &size)| members.len() == size as usize) {
            pool.push(shape.id, &vars(rules.slots(), &held));
        }
    }

    /// A number up to `most`, as likely to have few binary digits as many.
    fn amount(&mut self, most: usize) -> usize {
        let digits = self.random.random_range(0..=usize::BITS - most.leading_zeros());
        self.random.random_range(0..=most.min(1 << digits))
    }

    fn held(&self, experiment: &Experiment) -> Vec<Vec<u32>> {
        let slots = self.space.game().experiment_type(experiment.type_id()).slots().slots();
        slots
            .iter()
            .map(|slot| slot.held(experiment.vars()).map(|at| at as u32).collect())
            .collect()
    }

    /// An equivalent experiment in which earlier slots take the least members of each class, which
    /// is easier to read.
    fn tidy(&self, experiment: &Experiment) -> Experiment {
        let (game, id) = (self.space.game(), experiment.type_id());
        let (old, dominance) = (self.held(experiment), self.space.catalogue.dominance());
        let mut new = vec![Vec::new(); old.len()];
        for sort in 0..self.classes.sort_count() {
            let places: Vec<_> =
                (0..old.len()).filter(|&place| dominance.sort_of(id, place) == sort).collect();
            for class in self.classes.of_sort(sort) {
                let absences = |member| {
                    places.iter().map(|&at| old[at].binary_search(member).is_err()).collect()
                };
                let mut patterns: Vec<Vec<bool>> = class.iter().map(absences).collect();
                patterns.sort_unstable();
                for (&member, pattern) in class.iter().zip(patterns) {
                    places
                        .iter()
                        .zip(pattern)
                        .filter(|pair| !pair.1)
                        .for_each(|(&at, _)| new[at].push(member));
                }
            }
        }
        let tidy = game.experiment_of(id, vars(game.experiment_type(id).slots().slots(), &new));
        // A rule that sorts slots may forbid it.
        if game.is_admissible(&tidy) { tidy } else { experiment.clone() }
    }
}

fn vars(slots: &[deduce_game::Slot], held: &[Vec<u32>]) -> Vec<Var> {
    slots
        .iter()
        .zip(held)
        .flat_map(|(slot, held)| held.iter().map(|&at| slot.var(at as usize)))
        .collect()
}
