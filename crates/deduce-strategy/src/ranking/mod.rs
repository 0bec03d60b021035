//! Ranking strategies (the paper's Definition 9): play the least experiment of least rank.

pub(crate) mod builtin;
pub(crate) mod custom;
pub(crate) mod rank;
