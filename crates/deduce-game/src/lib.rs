#![doc = include_str!("../README.md")]

mod builder;
mod counting;
mod field;
mod fingerprint;
mod instance;
mod knowledge;
mod listing;
mod model;
mod play;
mod reading;
mod rounding;
mod rules;
mod seeking;
mod slot;
mod solvable;
pub mod spelling;
mod valuations;
mod well_formed;
mod wording;

pub use builder::{BuildError, GameBuilder, MAX_VARIABLES};
pub use deduce_logic::{Formula, Graph, Term, Var};
pub use deduce_sat::Undecided;
pub use field::{Case, Field, Fields, Reading};
pub use fingerprint::Fingerprint;
pub use knowledge::{Knowledge, OutcomesError};
pub use listing::ListError;
pub use model::{ExperimentType, Game};
pub use play::{Code, Experiment, Outcome, TypeId, Until};
pub use reading::ParseError;
pub use rounding::Rounding;
pub use rules::IllFormed;
pub use slot::{Attribute, Parameter, Slot, Slots};
pub use valuations::Valuations;
