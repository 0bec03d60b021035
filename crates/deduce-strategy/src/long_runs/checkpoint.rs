//! Saves what a search has proved, and takes it up again.
//!
//! A search keeps no state but its cache and its best tree. Started again with both, it passes
//! quickly over all that was settled.

use std::path::Path;
use std::sync::{Mutex, PoisonError};

use deduce_game::Game;
use deduce_tree::{Rejection, Saved, Tree};
use serde::{Deserialize, Serialize};

use super::autosave::with_autosave;
use super::framing::{self, Format};
use super::identity::RULING_OUT;
use super::migration::cut_back;
use crate::problem::error::{FileError, FileProblem};
use crate::problem::options::Options;
use crate::search::cache::{Cache, Record};
use crate::search::proof::EarlierWork;

const FORMAT: Format = Format { tag: b"DEDUCEck", version: 1 };

/// The bounds of this many of the largest sets are saved. Smaller ones are quick to find again.
const MAX_RECORDS: usize = 1 << 21;

#[derive(Serialize, Deserialize)]
struct Contents {
    /// The best tree as a saved strategy; empty if there is none yet.
    tree: Vec<u8>,
    lower: u64,
    records: Vec<Record>,
}

pub(crate) struct Checkpoint<'a> {
    path: &'a Path,
    identity: u128,
    game: &'a Game,
    cache: &'a Cache,
    /// The best tree and the best bound.
    best: Mutex<(Vec<u8>, u64)>,
}

impl<'a> Checkpoint<'a> {
    /// Loads the file, if there is one, into the cache. It is written at once, so that a bad path
    /// is found before any work depends on it.
    pub fn open(
        path: &'a Path,
        identity: u128,
        game: &'a Game,
        cache: &'a Cache,
    ) -> Result<(Self, EarlierWork), FileError> {
        let (mut start, mut best) = (EarlierWork::default(), (Vec::new(), 0));
        match framing::read(path, FORMAT, identity).and_then(|file| file.decode()) {
            Err(error) if error.is_absent() => {}
            Err(error) if matches!(error.problem, FileProblem::Foreign) => {
                let earlier = framing::read(path, FORMAT, identity ^ RULING_OUT);
                let Contents { tree, .. } = earlier.map_err(|_| error)?.decode()?;
                let tree = (!tree.is_empty()).then(|| unpack(game, &tree, path)).transpose()?;
                start.tree = tree.and_then(|tree| cut_back(game, &tree));
                best.0 = start.tree.as_ref().map_or(Vec::new(), |tree| pack(game, tree));
            }
            Err(error) => return Err(error),
            Ok(Contents { tree, lower, records }) => {
                start.tree = (!tree.is_empty()).then(|| unpack(game, &tree, path)).transpose()?;
                (start.lower, best) = (lower, (tree, lower));
                cache.import(&records);
            }
        }
        let checkpoint = Self { path, identity, game, cache, best: Mutex::new(best) };
        checkpoint.save().map(|()| (checkpoint, start))
    }

    pub fn note(&self, tree: Option<&Tree>, lower: u64) {
        let tree = tree.map(|tree| pack(self.game, tree));
        let best = &mut *self.best.lock().unwrap_or_else(PoisonError::into_inner);
        *best = (tree.unwrap_or_else(|| std::mem::take(&mut best.0)), lower.max(best.1));
    }

    /// Runs `work`, saving at intervals and at its end.
    pub fn during<T>(&self, options: &Options, work: impl FnOnce() -> T) -> T {
        with_autosave(options, || self.save(), work, |_| true)
    }

    fn save(&self) -> Result<(), FileError> {
        let (tree, lower) = self.best.lock().unwrap_or_else(PoisonError::into_inner).clone();
        let contents = Contents { tree, lower, records: self.cache.export(MAX_RECORDS) };
        framing::write(self.path, FORMAT, self.identity, &contents).map(drop)
    }
}

pub(super) fn pack(game: &Game, tree: &Tree) -> Vec<u8> {
    Saved::new(game, tree.clone(), "").to_bincode(game)
}

pub(super) fn unpack(game: &Game, bytes: &[u8], path: &Path) -> Result<Tree, FileError> {
    match Saved::read(game, bytes) {
        Ok(saved) => Ok(saved.tree),
        // The formulas are the same, but the words are not.
        Err(Rejection::AnotherGame(_)) => Err(FileProblem::Foreign.at(path)),
        Err(_) => Err(FileProblem::Damaged.at(path)),
    }
}
