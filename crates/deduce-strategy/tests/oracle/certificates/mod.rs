//! Certificates: every true optimum has one, and nothing false passes.

mod alterations;
mod forgery;
mod random;
pub mod trial;
