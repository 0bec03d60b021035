//! Orbits of listed experiments under the symmetries that keep the knowledge.
//!
//! Such a symmetry maps each outcome of an experiment to an outcome of its image, with equally
//! costly subgames, so one experiment per orbit is enough.

use std::sync::Arc;

use deduce_symmetry::Symmetry;
use rustc_hash::FxHashSet;

use crate::catalogue::{Batches, Catalogue};
use crate::error::SpaceError;
use crate::images::Images;
use crate::index::sum;
use crate::table::Table;

impl Catalogue<'_> {
    /// At least one experiment of each class, before anything is known.
    pub fn representatives(&self, batches: &mut Batches) -> Result<(), SpaceError> {
        let Some(list) = &self.list else {
            return self.generate(self.dominance().classes(), batches);
        };
        let generators =
            if self.reductions.symmetry { self.base().generators().to_vec() } else { Vec::new() };
        let mut orbits = Orbits::new(self, generators);
        let firsts: Vec<_> = (0..list.len()).filter(|&index| orbits.leads(index)).collect();
        for chunk in firsts.chunks(4096) {
            if batches(list.select(chunk.iter().copied()))?.is_break() {
                break;
            }
        }
        Ok(())
    }

    /// The place of the image of a listed experiment.
    #[inline]
    fn image(&self, images: &Images, place: u32) -> u32 {
        images.of(place, || self.find_image(images, place).unwrap_or(place))
    }

    fn find_image(&self, Images { symmetry, names, .. }: &Images, place: u32) -> Option<u32> {
        let (game, list, index) = (self.game, self.list.as_ref()?, self.index()?);
        let (id, vars) = (list.types[place as usize], list.vars.get(place as usize));
        // Either way the image is admissible, so it is in the list.
        let image = if game.experiment_type(symmetry.type_id(id)).slots().sorted().is_empty() {
            sum(game, names, id, vars)
        } else {
            let mut sorted = Vec::new();
            let id = self.base().image(symmetry, id, vars, &mut sorted);
            sum(game, &index.names, id, &sorted)
        };
        index.places.get(&image).copied()
    }
}

/// Tells which experiments are symmetric to one that came before. Each orbit is traced when it is
/// first met, since a search looks at few of them.
#[derive(Debug)]
pub struct Orbits<'a, 'g> {
    catalogue: &'a Catalogue<'g>,
    generators: Vec<Arc<Images>>,
    /// For each experiment that has been reached, the one from which it was.
    leaders: Vec<u32>,
    open: Vec<u32>,
}

const UNSEEN: u32 = u32::MAX;

impl<'a, 'g> Orbits<'a, 'g> {
    pub(crate) fn new(catalogue: &'a Catalogue<'g>, generators: Vec<Symmetry>) -> Self {
        let list = catalogue.list.as_ref().filter(|_| !generators.is_empty());
        let generators = generators.into_iter().filter_map(|symmetry| {
            Some(catalogue.images.under(symmetry, list?.len(), &catalogue.index()?.names))
        });
        let count = list.map_or(0, |list| list.len());
        Self {
            catalogue,
            generators: generators.collect(),
            leaders: vec![UNSEEN; count],
            open: vec![0; count + 1],
        }
    }

    /// Whether a column's experiment is the first of its orbit to be asked about. The table must be
    /// one that serves subsets.
    #[inline]
    pub fn is_new(&mut self, table: &Table, column: usize) -> bool {
        self.leads(table.columns[column] as usize)
    }

    #[inline]
    pub(crate) fn leads(&mut self, place: usize) -> bool {
        self.leader(place) == place
    }

    /// The first experiment of its orbit that was asked about, by their places in the list.
    #[inline]
    pub(crate) fn leader(&mut self, place: usize) -> usize {
        match self.leaders.get(place) {
            Some(&UNSEEN) => self.trace(place),
            Some(&leader) => return leader as usize,
            None => {}
        }
        place
    }

    /// Drops the generators that do not map the experiments at these places onto themselves.
    pub(crate) fn keep_only(&mut self, places: &[u32]) {
        if self.generators.is_empty() {
            return;
        }
        let kept: FxHashSet<_> = places.iter().copied().collect();
        self.generators.retain(|images| {
            places.iter().all(|&at| kept.contains(&self.catalogue.image(images, at)))
        });
    }

    fn trace(&mut self, leader: usize) {
        let Self { catalogue, generators, leaders, open } = self;
        (leaders[leader], open[0]) = (leader as u32, leader as u32);
        let (mut next, mut end) = (0, 1);
        while next < end {
            let place = open[next];
            for images in &*generators {
                // Which images are new is hard to predict, so this does not branch on it.
                let image = catalogue.image(images, place);
                let before = std::mem::replace(&mut leaders[image as usize], leader as u32);
                open[end] = image;
                end += usize::from(before == UNSEEN);
            }
            next += 1;
        }
    }
}
