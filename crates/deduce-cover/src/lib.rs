#![doc = include_str!("../README.md")]

pub mod bits;
mod branching;
mod duals;
mod few;
mod group;
mod instance;
mod needs;
mod record;
mod simplex;
#[cfg(test)]
mod tests;
mod weighting;

pub use branching::Cover;
pub use few::{FEW, can_meet};
pub use group::Group;
pub use instance::Instance;
pub use needs::{Needs, Oracle};
pub use record::{Halt, Record, Watch, unit_of};
