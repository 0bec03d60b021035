#![doc = include_str!("../README.md")]

mod bundled;
mod cobra;
mod decode;
mod diagnostic;
mod foreign;
mod format;
mod labels;
mod language;
mod limits;
mod load;
mod loaded;
#[cfg(test)]
mod mutation;
mod source;
mod table;

pub use bundled::{Bundled, bundled};
pub use diagnostic::{Diagnostic, LoadError};
pub use load::{load, load_bytes, load_source};
pub use loaded::Loaded;
pub use source::Source;
pub use table::model::{Table, Test};
