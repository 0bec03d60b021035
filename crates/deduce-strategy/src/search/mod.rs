//! Optimal strategies.

pub(crate) mod average;
pub(crate) mod beam;
mod bounds;
pub(crate) mod cache;
pub(crate) mod candidates;
mod choices;
mod circles;
pub(crate) mod covering;
mod detours;
pub(crate) mod distinct;
pub(crate) mod driver;
pub(crate) mod goal;
mod greedy;
mod improve;
mod meter;
pub(crate) mod proof;
mod race;
mod ranked;
mod shortlist;
mod solvable;
pub(crate) mod task;
pub(crate) mod threads;
mod trials;
mod turns;
mod weigh;
mod worst;
