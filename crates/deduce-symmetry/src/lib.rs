#![doc = include_str!("../README.md")]

mod base_graph;
mod chain;
mod colours;
mod dominance;
mod drawing;
mod facts;
mod graph;
mod keys;
#[cfg(unix)]
mod nauty;
#[cfg(any(test, not(unix)))]
mod refinement;
mod sorts;
mod swaps;

pub use base_graph::{BaseGraph, Symmetry};
pub use dominance::{Classes, Dominance};
pub use facts::FactKeys;
pub use keys::{Key, Keys};
