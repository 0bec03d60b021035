//! Shares the candidates of one set among threads.

use std::sync::{Mutex, MutexGuard, PoisonError};

use deduce_experiments::SpaceError;
use rayon::prelude::*;

/// Runs `work` once; or, if that is `worthwhile`, on every thread of the pool that is idle.
pub(super) fn on_all_threads(
    worthwhile: bool,
    work: impl Fn() -> Result<(), SpaceError> + Sync,
) -> Result<(), SpaceError> {
    match rayon::current_thread_index() {
        Some(_) if worthwhile => (0..rayon::current_num_threads())
            .into_par_iter()
            .with_max_len(1)
            .try_for_each(|_| work()),
        _ => work(),
    }
}

/// A panic on another thread ends the work anyway, so a poisoned lock is taken as it is.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
