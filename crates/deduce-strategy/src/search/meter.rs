//! Estimates how much of a proof is done.
//!
//! A proof has one unit to spend. Each set hands shares of its own to its experiments, and each of
//! those to its parts, by how much work they usually are. A share counts as done when its work
//! returns. Nothing that is proved depends on this.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

const WHOLE: u64 = 1 << 40;

/// A smaller share is not divided further.
const FINEST: u64 = WHOLE >> 20;

/// Adds up the shares of one attempt at a proof.
pub(super) struct Meter<'a> {
    done: AtomicU64,
    /// Hears of each further thousandth.
    report: &'a (dyn Fn(f64) + Sync),
}

impl<'a> Meter<'a> {
    pub fn new(report: &'a (dyn Fn(f64) + Sync)) -> Self {
        Self { done: 0.into(), report }
    }

    pub fn whole(&self) -> Share<'_> {
        Share { meter: self, size: WHOLE, left: WHOLE.into() }
    }

    /// From 0 to 1.
    pub fn done(&self) -> f64 {
        self.done.load(Relaxed) as f64 / WHOLE as f64
    }
}

/// What one piece of work stands for.
pub(crate) struct Share<'a> {
    meter: &'a Meter<'a>,
    size: u64,
    /// What has not been handed on.
    left: AtomicU64,
}

impl Share<'_> {
    /// Hands on this fraction of itself, unless that is too little to follow.
    pub(super) fn take(&self, fraction: f64) -> Option<Self> {
        let wanted = Some((self.size as f64 * fraction) as u64).filter(|&size| size >= FINEST)?;
        let spend = |left: u64| Some(left.saturating_sub(wanted));
        let size = self.left.fetch_update(Relaxed, Relaxed, spend).ok()?.min(wanted);
        Some(Self { meter: self.meter, size, left: size.into() })
    }

    pub(super) fn finish(self) {
        let left = self.left.into_inner();
        let before = self.meter.done.fetch_add(left, Relaxed);
        if (before + left) * 1000 / WHOLE > before * 1000 / WHOLE {
            (self.meter.report)(self.meter.done());
        }
    }
}
