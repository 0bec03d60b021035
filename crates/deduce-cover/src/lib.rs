//! Set cover: the cheapest set of columns that meets every *need*, where a need is a set of columns.
//!
//! It knows nothing of games. Needs may be too many to list, so an [`Oracle`](needs::Oracle) names
//! more whenever a set of columns meets all that are known. All work is counted and none is timed,
//! so a result depends on nothing but the question.

pub(crate) mod bits;
pub(crate) mod branching;
mod duals;
pub(crate) mod few;
pub(crate) mod group;
pub(crate) mod instance;
pub(crate) mod needs;
pub(crate) mod record;
mod simplex;
#[cfg(test)]
mod tests;
mod weighting;
