//! The images of the listed experiments under the symmetries that a search has met.
//!
//! A few hundred symmetries generate the stabilisers of most sets, so each image is worked out once.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};

use deduce_symmetry::Symmetry;
use rustc_hash::FxHashMap;

use crate::catalogue::Catalogue;
use crate::index::sum;

const MAX_KEPT: usize = 512;

const UNKNOWN: u32 = u32::MAX;

/// What one symmetry does to the list.
#[derive(Debug)]
pub(crate) struct Images {
    symmetry: Symmetry,
    /// For each variable and type, the index's number of its image.
    names: Vec<u64>,
    places: Vec<AtomicU32>,
}

impl Images {
    /// The place of the image of a listed experiment.
    #[inline]
    pub fn of(&self, catalogue: &Catalogue, place: u32) -> u32 {
        match self.places[place as usize].load(Relaxed) {
            UNKNOWN => self.work_out(catalogue, place).unwrap_or(place),
            image => image,
        }
    }

    fn work_out(&self, catalogue: &Catalogue, place: u32) -> Option<u32> {
        let (game, list, index) = (catalogue.game, catalogue.list.as_ref()?, catalogue.index()?);
        let (id, vars) = (list.types[place as usize], list.vars.get(place as usize));
        // Either way the image is admissible, so it is in the list.
        let image = if game.experiment_type(self.symmetry.type_id(id)).slots().sorted().is_empty() {
            sum(game, &self.names, id, vars)
        } else {
            let mut sorted = Vec::new();
            let id = catalogue.base().image(&self.symmetry, id, vars, &mut sorted);
            sum(game, &index.names, id, &sorted)
        };
        let image = *index.places.get(&image)?;
        self.places[place as usize].store(image, Relaxed);
        Some(image)
    }
}

/// The images under the symmetries that were asked for last.
#[derive(Clone, Debug)]
pub(crate) struct KeptImages {
    /// With the number of the call that last asked for each, and that of the last call.
    kept: Arc<Mutex<(FxHashMap<Symmetry, (Arc<Images>, u64)>, u64)>>,
    bytes: usize,
}

impl KeptImages {
    pub fn new(bytes: usize) -> Self {
        Self { kept: Arc::default(), bytes }
    }

    /// Only if experiments are listed.
    pub fn under(&self, catalogue: &Catalogue, symmetry: Symmetry) -> Option<Arc<Images>> {
        let (index, count) = (catalogue.index()?, catalogue.list.as_ref()?.len());
        let (kept, calls) = &mut *self.kept.lock().unwrap_or_else(PoisonError::into_inner);
        *calls += 1;
        if let Some((images, asked)) = kept.get_mut(&symmetry) {
            *asked = *calls;
            return Some(Arc::clone(images));
        }
        let (names, places) = (symmetry.permute(&index.names), (0..count).map(|_| UNKNOWN.into()));
        let room = MAX_KEPT.min(self.bytes / (4 * count + 16 * names.len()));
        let images =
            Arc::new(Images { symmetry: symmetry.clone(), names, places: places.collect() });
        kept.insert(symmetry, (Arc::clone(&images), *calls));
        if kept.len() > room {
            let oldest = kept.values().map(|entry| entry.1).min();
            kept.retain(|_, entry| Some(entry.1) != oldest);
        }
        Some(images)
    }
}
