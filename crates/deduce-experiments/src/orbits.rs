//! Orbits of listed experiments under the symmetries that keep the knowledge.
//!
//! Such a symmetry maps each outcome of an experiment to an outcome of its image, with equally
//! costly subgames, so one experiment per orbit is enough.

use deduce_game::Var;
use deduce_symmetry::Symmetry;
use rustc_hash::FxHashSet;

use crate::catalogue::{Batches, Catalogue};
use crate::error::SpaceError;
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
}

/// Tells which experiments are symmetric to one that came before. Each orbit is traced when it is
/// first met, since a search looks at few of them.
#[derive(Debug)]
pub struct Orbits<'a, 'g> {
    catalogue: &'a Catalogue<'g>,
    /// Each generator, and the numbers of the images under it.
    generators: Vec<(Symmetry, Vec<u64>)>,
    /// For each experiment that has been reached, the one from which it was.
    leaders: Vec<u32>,
    open: Vec<u32>,
}

const UNSEEN: u32 = u32::MAX;

impl<'a, 'g> Orbits<'a, 'g> {
    pub(crate) fn new(catalogue: &'a Catalogue<'g>, generators: Vec<Symmetry>) -> Self {
        let list = catalogue.list.as_ref().filter(|_| !generators.is_empty());
        let renamed = |symmetry: Symmetry| {
            let names = catalogue.index().map(|index| symmetry.permute(&index.names));
            (symmetry, names.unwrap_or_default())
        };
        let generators = generators.into_iter().map(renamed).collect();
        Self {
            catalogue,
            generators,
            leaders: vec![UNSEEN; list.map_or(0, |list| list.len())],
            open: Vec::new(),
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
        let (kept, mut sorted): (FxHashSet<_>, _) = (places.iter().copied().collect(), Vec::new());
        self.generators.retain(|generator| {
            let mut images =
                places.iter().map(|&at| image(self.catalogue, generator, at, &mut sorted));
            images.all(|image| image.is_some_and(|image| kept.contains(&image)))
        });
    }

    fn trace(&mut self, leader: usize) {
        let mut sorted = Vec::new();
        self.leaders[leader] = leader as u32;
        self.open.push(leader as u32);
        while let Some(next) = self.open.pop() {
            for generator in &self.generators {
                if let Some(image) = image(self.catalogue, generator, next, &mut sorted)
                    && self.leaders[image as usize] == UNSEEN
                {
                    self.leaders[image as usize] = leader as u32;
                    self.open.push(image);
                }
            }
        }
    }
}

/// The place of the image of a listed experiment. `sorted` is a buffer.
#[inline(always)]
fn image(
    catalogue: &Catalogue,
    (symmetry, names): &(Symmetry, Vec<u64>),
    place: u32,
    sorted: &mut Vec<Var>,
) -> Option<u32> {
    let (game, list, index) = (catalogue.game, catalogue.list.as_ref()?, catalogue.index()?);
    let (id, vars) = (list.types[place as usize], list.vars.get(place as usize));
    // Either way the image is admissible, so it is in the list.
    let image = if game.experiment_type(symmetry.type_id(id)).slots().sorted().is_empty() {
        sum(game, names, id, vars)
    } else {
        let id = catalogue.base().image(symmetry, id, vars, sorted);
        sum(game, &index.names, id, sorted)
    };
    index.places.get(&image).copied()
}
