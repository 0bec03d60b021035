//! A client of every documented item of the released crates: its path, its signature or fields, and
//! its traits. It passes by compiling. A release may add lines here, and none may change.
#![allow(dead_code, unused_imports, clippy::all, reason = "the signatures are spelt out, not used")]

#[rustfmt::skip]
mod cli;
#[rustfmt::skip]
mod experiments;
#[rustfmt::skip]
mod game;
mod implementors;
#[rustfmt::skip]
mod lang;
#[rustfmt::skip]
mod logic;
#[rustfmt::skip]
mod sat;
#[rustfmt::skip]
mod strategy;
#[rustfmt::skip]
mod symmetry;
#[rustfmt::skip]
mod tree;
#[rustfmt::skip]
mod verify;
