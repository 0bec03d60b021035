//! The images of the listed experiments under the symmetries that a search has met.
//!
//! A few hundred symmetries generate the stabilisers of most sets, so each image is worked out once.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};

use deduce_symmetry::Symmetry;
use rustc_hash::FxHashMap;

const MAX_KEPT: usize = 512;

const UNKNOWN: u32 = u32::MAX;

/// What one symmetry does to the list.
#[derive(Debug)]
pub(crate) struct Images {
    pub symmetry: Symmetry,
    /// For each variable and type, the index's number of its image.
    pub names: Vec<u64>,
    places: Vec<AtomicU32>,
}

impl Images {
    /// The place of the image of a listed experiment. The first call has to `find` it.
    #[inline]
    pub fn of(&self, place: u32, find: impl FnOnce() -> u32) -> u32 {
        let kept = &self.places[place as usize];
        if kept.load(Relaxed) == UNKNOWN {
            kept.store(find(), Relaxed);
        }
        kept.load(Relaxed)
    }
}

/// The images under each symmetry, with the number of the call that last asked for them.
type Kept = FxHashMap<Symmetry, (Arc<Images>, u64)>;

/// The images under the symmetries that were asked for last.
#[derive(Clone, Debug)]
pub(crate) struct KeptImages {
    /// With the number of calls.
    kept: Arc<Mutex<(Kept, u64)>>,
    bytes: usize,
}

impl KeptImages {
    pub fn new(bytes: usize) -> Self {
        Self { kept: Arc::default(), bytes }
    }

    /// For a list of so many experiments, whose index has these names.
    pub fn under(&self, symmetry: Symmetry, count: usize, names: &[u64]) -> Arc<Images> {
        let (kept, calls) = &mut *self.kept.lock().unwrap_or_else(PoisonError::into_inner);
        *calls += 1;
        if let Some((images, asked)) = kept.get_mut(&symmetry) {
            *asked = *calls;
            return Arc::clone(images);
        }
        let (names, places) = (symmetry.permute(names), (0..count).map(|_| UNKNOWN.into()));
        let room = MAX_KEPT.min(self.bytes / (4 * count + 16 * names.len()));
        let images =
            Arc::new(Images { symmetry: symmetry.clone(), names, places: places.collect() });
        kept.insert(symmetry, (Arc::clone(&images), *calls));
        if kept.len() > room {
            let oldest = kept.values().map(|entry| entry.1).min();
            kept.retain(|_, entry| Some(entry.1) != oldest);
        }
        images
    }
}
