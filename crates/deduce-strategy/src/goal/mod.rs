//! What the search prepares for a static game in which several codes share an answer.
//!
//! Counting answers says little there: two classes fit one experiment, however deep the best tree
//! is. The search looks instead at which experiments tell which codes apart.

pub(crate) mod differences;
pub(crate) mod direct;
pub(crate) mod facts;
mod leaf_classes;
pub(crate) mod prepared;
pub(crate) mod witness;
