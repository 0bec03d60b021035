//! The formats of identification keys. Each defines characters with their states, and describes
//! items by them.
//!
//! A cell may list too much, which only costs tests, but never too little, which would lead a
//! specimen to the wrong name. So what is not scored may have any state that is defined.

mod character;
pub(crate) mod delta;
mod delta_characters;
mod delta_items;
mod delta_text;
mod descriptions;
pub(super) mod nexus;
mod nexus_matrix;
mod nexus_text;
pub(super) mod sdd;
mod sdd_characters;
mod sdd_scores;
