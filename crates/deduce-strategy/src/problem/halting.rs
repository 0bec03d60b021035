//! How a search for a cover is stopped, and why it ends early.

use deduce_experiments::{SpaceError, Stop};

#[derive(Clone, Copy)]
pub(crate) struct Watch<'s>(pub &'s Stop);

impl deduce_cover::Watch for Watch<'_> {
    type Error = SpaceError;

    fn check(&self) -> Result<(), SpaceError> {
        self.0.check()
    }
}

pub(crate) type Halt = deduce_cover::Halt<SpaceError>;
pub(crate) type Record<'a, T> = deduce_cover::Record<'a, T, Watch<'a>>;
