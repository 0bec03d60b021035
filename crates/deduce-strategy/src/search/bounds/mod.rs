//! Lower bounds on sets of codes, and on the experiments for one.

pub(crate) mod counting;
pub(crate) mod scoring;
