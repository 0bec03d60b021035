#![doc = include_str!("../README.md")]

mod amounts;
mod columns;
mod compile;
mod formats;
mod header;
mod input;
mod labels;
mod layout;
mod limits;
mod load;
mod matrix;
mod measure;
mod model;
#[cfg(test)]
mod mutation;
mod number;
mod open;
mod parameters;
mod reading;
mod recognise;
mod repeats;
mod review;
mod sheet;
#[cfg(test)]
mod tests;
mod text;
mod thresholds;
mod words;

pub use formats::frame::Frame;
pub use input::diagnostic::{Diagnostic, LoadError};
pub use input::loaded::Loaded;
pub use input::source::Source;
pub use load::{load_bytes, load_frame, load_source};
pub use matrix::Matrix;
pub use model::{Table, Test};

/// What the readers of `deduce-lang` share with these. It is no part of the stable interface.
#[doc(hidden)]
pub mod shared {
    pub use crate::input::decode::{check_size, read_bytes};
    pub use crate::labels::UniqueLabels;
    pub use crate::limits::MAX_FILE_BYTES;
    pub use crate::load::is_binary;
    pub use crate::recognise::{Evidence, evidence, extension};
}
