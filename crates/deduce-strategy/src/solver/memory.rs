//! How much memory a search may use, and how it is shared out.

use std::fs::read_to_string;

use deduce_experiments::{Setup, Space};

use crate::problem::options::Options;

/// Assumed where the system does not say.
const FALLBACK: u64 = 8 << 30;

/// The program itself, its stacks and its buffers.
const FIXED: u64 = 10 << 20;

/// A code, its keys, and its share of the two or three trees that are alive at once.
const PER_CODE: u64 = 700;

pub(crate) struct MemoryBudget(u64);

impl MemoryBudget {
    pub fn new(limit: Option<u64>) -> Self {
        Self(limit.unwrap_or_else(|| available().unwrap_or(FALLBACK) / 2))
    }

    /// Lowers the sizes of a setup to what the limit leaves room for.
    pub fn share_out(&self, setup: &mut Setup) {
        setup.whole_bytes = setup.whole_bytes.min(self.table());
        setup.table_bytes = setup.table_bytes.min(self.table() / 4);
        setup.state_bytes = self.states();
    }

    /// What is left for a second solver, beside the tables of a first one that does not search.
    pub fn without(&self, space: &Space) -> u64 {
        self.0
            .saturating_sub(space.table_bytes() as u64 + PER_CODE / 2 * space.codes().len() as u64)
    }

    /// The most bytes in tables.
    pub fn table(&self) -> usize {
        usize::try_from(self.0.saturating_sub(FIXED) / 8 * 5).unwrap_or(usize::MAX)
    }

    /// The most bytes in the states of a game that moves.
    pub fn states(&self) -> usize {
        usize::try_from(self.0.saturating_sub(FIXED) / 8 * 3).unwrap_or(usize::MAX)
    }

    /// How many threads the tables leave room for.
    pub fn threads(&self, space: &Space) -> usize {
        if space.table().is_some() {
            usize::MAX
        } else {
            (self.table() / space.table_bytes().max(1)).max(1)
        }
    }

    /// What is left for the cache, unless the limit is too low for the game. An eighth is kept for
    /// saving the cache, and for the shard that is growing.
    pub fn cache(&self, space: &Space, threads: usize) -> Option<u64> {
        let tables = space.table_bytes() * if space.table().is_some() { 1 } else { threads };
        let left = self.0.checked_sub(FIXED + PER_CODE * space.codes().len() as u64)?;
        let states = if space.game().state().slots().is_empty() { 0 } else { self.states() };
        Some(left.saturating_sub(tables as u64).saturating_sub(states as u64) / 8 * 7)
    }
}

impl Options {
    /// The least of: the machine's memory, the limits of the process's control groups, and its limit on
    /// address space. Only Linux says. Half of it is the default [`memory_limit`](Self::memory_limit).
    pub fn available_memory() -> Option<u64> {
        available()
    }
}

fn available() -> Option<u64> {
    let number = |path: &str, label: &str| {
        let text = read_to_string(path).ok()?;
        text.lines()
            .find_map(|line| line.strip_prefix(label))?
            .split_whitespace()
            .next()?
            .parse::<u64>()
            .ok()
    };
    let machine = number("/proc/meminfo", "MemTotal:").map(|kilobytes| kilobytes << 10);
    let mut limits = vec![machine, number("/proc/self/limits", "Max address space")];
    for line in read_to_string("/proc/self/cgroup").unwrap_or_default().lines() {
        let (root, file, path) = match line.splitn(3, ':').collect::<Vec<_>>()[..] {
            [_, "", path] => ("/sys/fs/cgroup", "memory.max", path),
            [_, "memory", path] => ("/sys/fs/cgroup/memory", "memory.limit_in_bytes", path),
            _ => continue,
        };
        let groups = std::path::Path::new(path).ancestors();
        limits.extend(groups.map(|group| number(&format!("{root}{}/{file}", group.display()), "")));
    }
    limits.into_iter().flatten().min()
}
