//! Optimal strategies.

pub(crate) mod average;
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
pub(crate) mod proof;
mod ranked;
mod solvable;
pub(crate) mod task;
mod threads;
mod trials;
mod turns;
mod weigh;
mod worst;
