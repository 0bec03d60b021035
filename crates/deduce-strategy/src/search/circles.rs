//! Positions that recur, in the search for the least worst case.
//!
//! No tree needs to come back to a position with no more budget than it had, so the search *assumes*
//! that such a return fails. What fails under an assumption is kept here, and not in the cache. If the
//! position that was assumed to fail does fail, all of that is true, since each move of each such
//! position has an outcome that fails or is one of them. If it succeeds, all of that is forgotten.

use deduce_experiments::Key;
use rustc_hash::FxHashMap;

/// A position that has failed with a budget, and its size.
pub(super) type Failure = (Key, u64, usize);

struct Open {
    key: Key,
    /// The first place on the way whose failure something below this one has assumed.
    assumes: usize,
    is_assumed: bool,
    /// How many failures there were before it.
    failures: usize,
}

#[derive(Default)]
pub(super) struct Circles {
    /// The positions on the way from the root, and their places.
    way: Vec<Open>,
    places: FxHashMap<Key, usize>,
    /// The failures under assumptions. Each assumes no earlier place than its number says.
    failures: Vec<(Failure, usize)>,
    failed: FxHashMap<Key, usize>,
}

impl Circles {
    /// Starts on a position, unless it is assumed to fail with this budget.
    pub fn enter(&mut self, key: Key, budget: u64) -> bool {
        let failure = self.failed.get(&key).map(|&at| self.failures[at]);
        let assumed = match (self.places.get(&key), failure) {
            (Some(&place), _) => {
                self.way[place].is_assumed = true;
                place
            }
            (_, Some(((_, failed, _), place))) if budget <= failed => place,
            _ => {
                self.places.insert(key, self.way.len());
                let failures = self.failures.len();
                self.way.push(Open { key, assumes: usize::MAX, is_assumed: false, failures });
                return true;
            }
        };
        self.assume(assumed);
        false
    }

    /// Ends the last position that was entered, which has failed with `failure` or else succeeded.
    /// Returns the failures that are now certain.
    pub fn leave(&mut self, failure: Option<(u64, usize)>) -> Vec<Failure> {
        let open = self.way.pop().expect("a position was entered");
        self.places.remove(&open.key);
        if let Some((budget, size)) = failure {
            self.failed.insert(open.key, self.failures.len());
            self.failures.push(((open.key, budget, size), open.assumes));
        }
        let is_refuted = failure.is_none() && open.is_assumed;
        if open.assumes < self.way.len() && !is_refuted {
            // What assumed this position now rests on what that assumed.
            self.failures[open.failures..].iter_mut().for_each(|failure| failure.1 = open.assumes);
            self.assume(open.assumes);
            return Vec::new();
        }
        let settled = self.failures.drain(open.failures..).map(|failure| failure.0);
        let settled: Vec<_> =
            settled.inspect(|failure| _ = self.failed.remove(&failure.0)).collect();
        if is_refuted { Vec::new() } else { settled }
    }

    fn assume(&mut self, place: usize) {
        self.way.last_mut().into_iter().for_each(|open| open.assumes = open.assumes.min(place));
    }
}
