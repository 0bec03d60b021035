//! What a search for a set of experiments needs: all of them as a list, those that differ on several
//! sets of codes at once, and symmetries as permutations of the codes.

use std::ops::ControlFlow;
use std::sync::Arc;

use deduce_game::{Experiment, TypeId, Valuations, Var};
use deduce_symmetry::{Dominance, Symmetry};
use rand::SeedableRng;
use rand::seq::index::sample;
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::error::SpaceError;
use crate::position::Position;
use crate::setup::Stop;
use crate::shapes::shapes;
use crate::space::Space;
use crate::tables::Pieces;

impl Space<'_> {
    /// Every admissible experiment, in order, unless there are more than `most`.
    pub fn all_experiments(&self, most: usize) -> Result<Option<Vec<Experiment>>, SpaceError> {
        let (game, mut all) = (self.game(), Vec::new());
        if self.catalogue.count().is_some_and(|count| count > most as f64) {
            return Ok(None);
        }
        if self.is_listed() {
            return Ok(Some(self.some_experiments(most)));
        }
        let plain = Dominance::none(game);
        let shapes = shapes(game, &plain)?;
        // Rules that only filter could leave few of a vast number.
        let counts = shapes.iter().map(|shape| match shape.instances(game) {
            (count, true) => count,
            (bound, false) => bound / 64.0,
        });
        if counts.sum::<f64>() > most as f64 {
            return Ok(None);
        }
        self.catalogue.generate_from(&plain, plain.classes(), &shapes, &mut |pool| {
            all.extend((0..pool.len()).map(|place| pool.experiment(game, place)));
            Ok(if all.len() > most { ControlFlow::Break(()) } else { ControlFlow::Continue(()) })
        })?;
        Ok((all.len() <= most).then_some(all))
    }

    /// Up to `most` of the listed experiments, in order. They are drawn with a fixed seed.
    pub fn some_experiments(&self, most: usize) -> Vec<Experiment> {
        let Some(list) = &self.catalogue.list else { return Vec::new() };
        let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
        let mut places = sample(&mut random, list.len(), most.min(list.len())).into_vec();
        places.sort_unstable();
        places.into_iter().map(|place| list.experiment(self.game(), place)).collect()
    }

    /// Like [`scan`](Self::scan) on the union of disjoint `sets`, where experiments are equivalent
    /// only under symmetries that keep each set.
    pub fn scan_sets(
        &self,
        sets: &[&[u32]],
        stop: &Stop,
        visit: &mut Pieces,
    ) -> Result<(), SpaceError> {
        let mut union = sets.concat();
        union.sort_unstable();
        if sets.len() == 1 {
            return self.scan(&union, stop, visit);
        }
        if self.is_listed() {
            return self.scan_all(Position::of(&union), stop, visit);
        }
        // A variable of no slot stands for each set.
        let mut marked = Valuations::default();
        for (set, mark) in sets.iter().zip(self.game().graph().var_count()..) {
            for &code in *set {
                marked.push(&[self.codes().get(code as usize), &[Var::new(mark)]].concat());
            }
        }
        let all: Vec<_> = (0..marked.len() as u32).collect();
        let classes = self.catalogue.dominance().classes_given(&marked, &all);
        let mut batches = |pool| {
            self.tables.pieces(self.site(Position::of(&union)), &Arc::new(pool), stop, visit)
        };
        self.catalogue.generate(&classes, &mut batches)
    }

    /// Some symmetries of the game that map a sorted set onto itself, usually enough to generate
    /// all. Each gives, for each place in the set, the place of its image.
    pub fn symmetries(&self, set: &[u32]) -> Vec<Vec<u32>> {
        if !self.catalogue.reductions.symmetry || self.catalogue.base().generators().is_empty() {
            return Vec::new();
        }
        let by_nauty = || self.catalogue.base().stabiliser(self.codes(), set);
        let is_part = set.len() < self.codes().len();
        let by_keys = is_part.then(|| self.keys().stabiliser(set, &[])).flatten();
        let places = |symmetry: &Symmetry| {
            let place = |&code: &u32| {
                let vars = self.codes().get(code as usize).iter();
                let mut image: Vec<_> = vars.map(|&var| symmetry.var(var)).collect();
                image.sort_unstable();
                let image = self.codes().place_of(&image)? as u32;
                set.binary_search(&image).ok().map(|place| place as u32)
            };
            set.iter().map(place).collect()
        };
        by_keys.unwrap_or_else(by_nauty).iter().filter_map(places).collect()
    }

    /// The sizes that the slots of each type can have together. With each comes whether all
    /// experiments of those sizes are admissible, if their distinct slots share no member.
    pub fn sizes(&self) -> Result<impl Iterator<Item = (TypeId, &[u32], bool)>, SpaceError> {
        let shapes = self.catalogue.shapes()?.iter();
        Ok(shapes.map(|shape| (shape.id, &shape.sizes[..], !shape.needs_filter)))
    }
}
