//! How much memory the program takes, where the system says so. Linux does.
//!
//! The engine plans its tables, its cache and its states to fit the limit. This sees the rest too: what a
//! reader holds, a deep recursion, a replay.

use std::fs::read_to_string;

use deduce_strategy::Options;

/// Buffers of a fixed size can take up to this much, so a lower limit is only planned for.
const LEAST_WATCHED: u64 = 32 << 20;

/// Tells when the program must stop for want of memory.
pub struct Gauge {
    /// What the machine and the control group allow.
    available: Option<u64>,
    /// What `ulimit -v` allows.
    address_space: Option<u64>,
}

impl Gauge {
    pub fn new() -> Self {
        let limits = read_to_string("/proc/self/limits").unwrap_or_default();
        let address_space = number(&limits, "Max address space");
        Self { available: Options::available_memory(), address_space }
    }

    /// Whether the program takes more than `limit`, or is close to being killed or refused memory.
    pub fn is_past(&self, limit: Option<u64>) -> bool {
        let Ok(status) = read_to_string("/proc/self/status") else { return false };
        let passes = |label, most: Option<u64>| {
            number(&status, label).zip(most).is_some_and(|(kilobytes, most)| kilobytes << 10 > most)
        };
        let limit = limit.map(|limit| limit.max(LEAST_WATCHED));
        let nearly = |all: u64| all / 8 * 7;
        // The pages of the program's own file do not count, since the system can drop them.
        passes("RssAnon:", limit.or(self.available.map(nearly)))
            // The allocator reserves addresses that it may never use, so those alone say little.
            || passes("VmData:", self.address_space.map(|all| all / 4 * 3))
    }
}

/// The number after a label at the start of a line.
fn number(text: &str, label: &str) -> Option<u64> {
    text.lines().find_map(|line| line.strip_prefix(label))?.split_whitespace().next()?.parse().ok()
}
