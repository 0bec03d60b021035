//! Optimal strategies.

pub(crate) mod average;
mod bounds;
pub(crate) mod cache;
pub(crate) mod candidates;
pub(crate) mod driver;
mod improve;
pub(crate) mod proof;
pub(crate) mod task;
mod threads;
mod weigh;
mod worst;
