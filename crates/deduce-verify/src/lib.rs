#![doc = include_str!("../README.md")]

mod claims;
mod ends;
mod paths;
mod replay;
mod verdict;

pub use verdict::{Verified, verify};
