//! The result of a step in reading rules.

use deduce_table::LoadError;

pub(crate) type Fallible<T> = Result<T, LoadError>;
