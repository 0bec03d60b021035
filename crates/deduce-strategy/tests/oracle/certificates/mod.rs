//! Certificates: every true optimum has one, and nothing false passes.

mod alterations;
mod forgery;
mod random;
mod simpler;
pub mod trial;
