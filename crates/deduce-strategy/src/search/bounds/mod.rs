//! Lower bounds on sets of codes, and on the experiments for one.

pub(super) mod census;
mod confusion;
pub(crate) mod counting;
pub(crate) mod leaf_classes;
mod moving;
mod parts;
mod resources;
pub(crate) mod scoring;
mod sizes;
mod tally;
mod volume;
