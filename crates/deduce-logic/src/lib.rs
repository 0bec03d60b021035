#![doc = include_str!("../README.md")]

mod circuit;
mod columns;
mod graph;
mod node;
mod partial;
mod plain;
mod rename;
mod rest;

pub use circuit::{Circuit, Output, Residual};
pub use columns::{Columns, Plane, Planes};
pub use graph::Graph;
pub use node::{Formula, Node, NodeId, Term, Var};
pub use partial::Partial;
pub use plain::{Evaluator, Values};
pub use rename::Renaming;
