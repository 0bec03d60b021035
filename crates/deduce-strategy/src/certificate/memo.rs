//! What has been proved of each position, and how.
//!
//! Positions go by 128-bit hashes here. The checker compares them in full, so a collision could spoil
//! a certificate, but not make a false one pass.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

use deduce_verify::proof::Position;
use rustc_hash::FxHashMap;

use crate::search::threads::lock;

const SHARDS: usize = 64;

/// Names an entry.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Id(u32);

/// Bounds on the value of a position. Only `lower` needs a proof; `upper` says when to stop.
#[derive(Clone, Copy, Debug)]
pub(super) struct Known {
    pub lower: u64,
    pub upper: u64,
    /// Whether a look at each experiment, with its parts only counted, has nothing more to give.
    pub is_glanced: bool,
}

impl Known {
    pub fn at_least(lower: u64) -> Self {
        Self { lower, upper: u64::MAX, is_glanced: false }
    }

    /// Whether it is yet to be seen if the value reaches `need`.
    pub fn is_open(self, need: u64, is_sum: bool) -> bool {
        // A sum needs the exact value of a part that falls short.
        self.lower < need && if is_sum { self.lower < self.upper } else { self.upper >= need }
    }

    pub fn and(self, other: Self) -> Self {
        Self {
            lower: self.lower.max(other.lower),
            upper: self.upper.min(other.upper),
            is_glanced: self.is_glanced || other.is_glanced,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Reason {
    /// A claim with this bound and fan-out, and no lemmas.
    Direct(u64, u32),
    /// The best claim that this entry comes to have.
    Cited(Id),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Lemma {
    pub experiment: u32,
    pub part: u32,
    pub reason: Reason,
}

/// The proof of an entry's lower bound.
#[derive(Debug, Default)]
pub(super) struct Claim {
    pub bound: u64,
    pub fan_out: usize,
    /// The position that it speaks of, if symmetric ones share it.
    pub set: Option<Box<Position>>,
    /// Unless it is empty, it speaks of just these secrets.
    pub core: Box<[u32]>,
    pub words: Box<[Vec<usize>]>,
    pub pair: Option<[u32; 2]>,
    pub lemmas: Box<[Lemma]>,
}

impl Claim {
    /// Whether it has nothing but a bound and a fan-out.
    pub fn is_direct(&self) -> bool {
        self.lemmas.is_empty()
            && self.core.is_empty()
            && self.words.is_empty()
            && self.pair.is_none()
    }

    fn bytes(&self) -> u64 {
        let set = self.set.as_ref().map_or(0, |set| 24 + set.secrets.len()) + self.core.len();
        (size_of::<Self>() + 64 * (1 + self.words.len()) + 4 * set + size_of_val(&*self.lemmas))
            as u64
    }
}

#[derive(Clone)]
pub(super) struct Entry {
    pub known: Known,
    pub claim: Option<Arc<Claim>>,
}

#[derive(Default)]
struct Shard {
    places: FxHashMap<u128, u32>,
    entries: Vec<Entry>,
}

pub(super) struct Memo {
    shards: Vec<Mutex<Shard>>,
    bytes: AtomicU64,
    /// The entries that better claims have replaced, in order, if those may have to be taken back.
    journal: Option<Mutex<Vec<(Id, Entry)>>>,
}

impl Memo {
    pub fn new(keeps_journal: bool) -> Self {
        let shards = (0..SHARDS).map(|_| Mutex::default()).collect();
        Self { shards, bytes: AtomicU64::new(0), journal: keeps_journal.then(Mutex::default) }
    }

    /// The entry of a key, which is made if there is none.
    pub fn find(&self, key: u128) -> (Id, Known) {
        let shard = (key >> 100) as usize % SHARDS;
        let Shard { places, entries } = &mut *lock(&self.shards[shard]);
        let place = *places.entry(key).or_insert_with(|| {
            self.bytes.fetch_add(128, Relaxed);
            entries.push(Entry { known: Known::at_least(0), claim: None });
            entries.len() as u32 - 1
        });
        (Id(place * SHARDS as u32 + shard as u32), entries[place as usize].known)
    }

    pub fn get(&self, id: Id) -> Entry {
        self.with(id, |entry| entry.clone())
    }

    /// Takes what is new, and returns all that is known. The claim is made only if its bound is new.
    pub fn note(&self, id: Id, known: Known, claim: impl FnOnce() -> Claim) -> Known {
        self.with(id, |entry| {
            if known.lower > entry.known.lower {
                self.journal.iter().for_each(|journal| lock(journal).push((id, entry.clone())));
                let claim = claim();
                self.bytes.fetch_add(claim.bytes(), Relaxed);
                let old = entry.claim.replace(Arc::new(claim)).filter(|_| self.journal.is_none());
                self.bytes.fetch_sub(old.map_or(0, |old| old.bytes()), Relaxed);
            }
            entry.known = entry.known.and(known);
            entry.known
        })
    }

    /// A point to [go back](Self::undo) to.
    pub fn mark(&self) -> usize {
        self.journal.as_ref().map_or(0, |journal| lock(journal).len())
    }

    /// Takes back the lower bounds since a mark. Upper bounds come from trees, and stay.
    pub fn undo(&self, mark: usize) {
        let undone = self.journal.as_ref().map(|journal| lock(journal).split_off(mark));
        for (id, old) in undone.into_iter().flatten().rev() {
            self.with(id, |entry| {
                self.bytes.fetch_sub(entry.claim.as_ref().map_or(0, |new| new.bytes()), Relaxed);
                *entry = Entry { known: Known { upper: entry.known.upper, ..old.known }, ..old };
            });
        }
    }

    /// About how much memory it takes.
    pub fn bytes(&self) -> u64 {
        self.bytes.load(Relaxed)
    }

    fn with<T>(&self, Id(id): Id, work: impl FnOnce(&mut Entry) -> T) -> T {
        work(&mut lock(&self.shards[id as usize % SHARDS]).entries[id as usize / SHARDS])
    }
}
