//! Optimal strategies.

pub(crate) mod average;
mod bounds;
pub(crate) mod cache;
pub(crate) mod candidates;
mod circles;
pub(crate) mod covering;
mod detours;
pub(crate) mod driver;
mod improve;
pub(crate) mod proof;
mod solvable;
pub(crate) mod task;
mod threads;
mod weigh;
mod worst;
