//! Games that move: a state, hidden choices, and secrets that change.
//!
//! A move has a hidden half and a public one. The hidden half, a *step*, takes a secret and a
//! choice to an outcome and the next secret. The public half, the *effect*, takes the state and the
//! outcome to the next state, the cost, and whether the outcome is final.

pub(crate) mod after;
pub(crate) mod answers;
mod exhaustion;
pub(crate) mod lanes;
pub(crate) mod nature;
pub(crate) mod plain;
pub(crate) mod position;
pub(crate) mod proofs;
