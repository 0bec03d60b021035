//! What both stored forms share.

/// The version of both stored forms.
pub(super) const VERSION: u32 = 1;

/// How many letters of a text from a file a message quotes.
pub(super) const QUOTED: usize = 200;
