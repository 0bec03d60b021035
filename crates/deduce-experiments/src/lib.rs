#![doc = include_str!("../README.md")]

mod catalogue;
mod check;
mod check_unlisted;
mod error;
mod grid;
mod index;
mod kernels;
mod orbits;
mod parts;
mod phase_one;
mod phase_two;
mod pool;
mod probe;
mod report;
mod scorer;
mod separation;
mod setup;
mod shapes;
mod space;
mod table;

pub use check::check;
pub use deduce_symmetry::{Key, Keys};
pub use error::{SpaceError, Unsolvable};
pub use kernels::Spreads;
pub use kernels::counts::Fold;
pub use kernels::rows::Measure;
pub use kernels::sift::{Gauge, Sifted};
pub use kernels::vectors::Vectors;
pub use orbits::Orbits;
pub use parts::{Part, Parts};
pub use phase_two::Experiments;
pub use report::{Report, Witness};
pub use setup::{Layout, MAX_CODES, Reductions, Setup, Stop};
pub use space::Space;
pub use table::Table;
