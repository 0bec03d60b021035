//! Lower bounds on sets of codes, and on the experiments for one.

pub(crate) mod counting;
mod moving;
mod resources;
pub(crate) mod scoring;
mod volume;
