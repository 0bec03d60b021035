//! The words of a table, which a key prints in place of the names that a tree stores.

use std::fmt::Debug;
use std::panic::RefUnwindSafe;

use deduce_game::{Code, Outcome, TypeId};

/// Words for a game in which each type of experiment is one test, with named outcomes.
pub trait Phrasing: Debug + Send + Sync + RefUnwindSafe {
    /// An answer as it is to be printed.
    fn answer(&self, text: &str) -> String;

    /// A test where these codes are `left`, in order, after the `earlier` moves.
    fn question(&self, test: TypeId, left: &[&Code], earlier: &[(TypeId, &Outcome)]) -> Question;
}

/// A test at one step of a key.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Question {
    /// What the test's own outcomes answer, such as `length <= 7 mm`.
    pub text: String,
    /// What its leads speak of, such as `length`.
    pub subject: String,
    /// For each outcome, its rank in the order of leads, and its lead, such as `up to 7 mm`.
    pub leads: Vec<(usize, String)>,
    /// What must be done before it, and has not been done yet.
    pub preparations: Vec<String>,
}
