//! What has been proved about sets of codes, shared by all threads.
//!
//! An entry only ever rises, and losing one costs time but no correctness. The table grows up to
//! its limit; then entries for small sets, which are cheap to find again, give way.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

use deduce_experiments::{Key, Reductions, SpaceError, Stop};
use serde::{Deserialize, Serialize};

use crate::bounds::{Bound, BoundKind};
use crate::goal::prepared::Goal;
use crate::problem::Problem;
use crate::problem::sums::INFINITE;

const SHARDS: usize = 256;

/// How many neighbouring places an entry may lie in.
const WINDOW: usize = 8;

/// An entry; one of size 0 is free.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(32))]
struct Entry {
    key: Key,
    value: u64,
    size: u32,
    kind: BoundKind,
}

/// An entry as files hold it: its key, value, size and kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct Record([u64; 2], u64, u32, BoundKind);

impl Record {
    pub fn size(&self) -> u32 {
        self.2
    }
}

#[derive(Debug, Default)]
#[repr(align(64))]
struct Shard {
    entries: Vec<Entry>,
    used: usize,
}

#[derive(Debug)]
pub(crate) struct Cache {
    shards: Vec<Mutex<Shard>>,
    /// The most entries in one shard.
    capacity: AtomicUsize,
    goal: OnceLock<Option<Goal>>,
}

impl Cache {
    pub fn new(bytes: u64) -> Self {
        let capacity =
            (bytes / (SHARDS * size_of::<Entry>()) as u64).max(2 * WINDOW as u64) as usize;
        let shards = (0..SHARDS).map(|_| Mutex::default()).collect();
        Self { shards, capacity: capacity.into(), goal: OnceLock::new() }
    }

    /// What is known of the problem's goal. It takes its memory from the entries, up to half of theirs.
    pub fn goal(
        &self,
        problem: &Problem,
        reductions: Reductions,
        stop: &Stop,
    ) -> Result<Option<&Goal>, SpaceError> {
        if self.goal.get().is_none() {
            let capacity = self.capacity.load(Relaxed);
            let entries =
                Goal::bytes_for(problem).map(|bytes| bytes / (SHARDS * size_of::<Entry>()));
            let entries = entries.filter(|&entries| entries <= capacity / 2);
            let goal = entries.map(|_| Goal::new(problem, reductions, stop)).transpose()?;
            if self.goal.set(goal).is_ok() {
                self.capacity.store((capacity - entries.unwrap_or(0)).max(2 * WINDOW), Relaxed);
            }
        }
        Ok(self.goal.get().and_then(Option::as_ref))
    }

    /// How much memory its entries may take.
    pub fn bytes(&self) -> usize {
        self.capacity.load(Relaxed).saturating_mul(SHARDS * size_of::<Entry>())
    }

    #[inline]
    fn shard(&self, key: Key) -> MutexGuard<'_, Shard> {
        self.shards[key.0[1] as usize % SHARDS].lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The best bound stored for a key; the trivial one if there is none.
    #[inline]
    pub fn get(&self, key: Key) -> Bound {
        let mut shard = self.shard(key);
        let found = shard
            .window(key)
            .iter()
            .take_while(|entry| entry.size > 0)
            .find(|entry| entry.key == key);
        found.map_or(Bound::default(), |entry| Bound { value: entry.value, kind: entry.kind })
    }

    /// About `most` entries, those of the largest sets. They take a small part of the cache's memory.
    pub fn export(&self, most: usize) -> Vec<Record> {
        let most = (most / SHARDS).min(self.capacity.load(Relaxed) / 16 + WINDOW);
        let mut records = Vec::new();
        for shard in &self.shards {
            let (shard, start) =
                (shard.lock().unwrap_or_else(PoisonError::into_inner), records.len());
            let entries = shard.entries.iter().filter(|entry| entry.size > 0);
            records.extend(
                entries.map(|entry| Record(entry.key.0, entry.value, entry.size, entry.kind)),
            );
            drop(shard);
            if records.len() - start > most {
                records[start..]
                    .select_nth_unstable_by_key(most, |record| std::cmp::Reverse(record.2));
                records.truncate(start + most);
            }
        }
        records
    }

    pub fn import(&self, records: &[Record]) {
        for &Record(key, value, size, kind) in records.iter().filter(|record| record.2 > 0) {
            self.put(Key(key), size as usize, Bound { value: value.min(INFINITE), kind });
        }
    }

    /// Records a bound for a set of `size` codes.
    #[inline]
    pub fn put(&self, key: Key, size: usize, bound: Bound) {
        let (mut shard, capacity) = (self.shard(key), self.capacity.load(Relaxed));
        if 2 * shard.used >= shard.entries.len() && shard.entries.len() < capacity {
            shard.grow(capacity);
        }
        shard.put(Entry { key, value: bound.value, size: size as u32, kind: bound.kind });
    }
}

impl Shard {
    #[inline]
    fn window(&mut self, key: Key) -> &mut [Entry] {
        let Some(places) = self.entries.len().checked_sub(WINDOW) else { return &mut [] };
        let start = ((u128::from(key.0[0]) * places as u128) >> 64) as usize;
        &mut self.entries[start..start + WINDOW]
    }

    #[inline]
    fn put(&mut self, new: Entry) {
        let window = self.window(new.key);
        match window.iter_mut().find(|entry| entry.size == 0 || entry.key == new.key) {
            Some(entry) if entry.size == 0 => {
                *entry = new;
                self.used += 1;
            }
            Some(entry) => {
                (entry.value, entry.kind) = (entry.value.max(new.value), entry.kind.max(new.kind))
            }
            None => window
                .iter_mut()
                .min_by_key(|entry| entry.size)
                .into_iter()
                .for_each(|entry| *entry = new),
        }
    }

    #[cold]
    fn grow(&mut self, capacity: usize) {
        let size = (2 * self.entries.len()).clamp(2 * WINDOW, capacity);
        let old = std::mem::replace(self, Self { entries: vec![Entry::default(); size], used: 0 });
        old.entries.into_iter().filter(|entry| entry.size > 0).for_each(|entry| self.put(entry));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_full_cache_stays_within_its_size_and_keeps_the_large_sets() {
        let (cache, key) = (Cache::new(1 << 20), |number: u64| Key::default().salted(number));
        let size = |number: u64| if number.is_multiple_of(1000) { 500 } else { 5 };
        (1..200_000).for_each(|number| cache.put(key(number), size(number), Bound::exact(number)));
        let entries: usize =
            cache.shards.iter().map(|shard| shard.lock().unwrap().entries.len()).sum();
        assert!(entries * size_of::<Entry>() <= 1 << 20);
        for number in 1..200_000 {
            let found = cache.get(key(number));
            assert!(
                found == Bound::exact(number) || found == Bound::default() && size(number) == 5
            );
        }
    }
}
