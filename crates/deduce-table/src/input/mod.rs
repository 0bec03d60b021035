//! What every reader needs, those of `deduce-lang` too: a decoded text, messages that point into
//! it, and the result. They live here since a result and a refusal may both hold a table.

pub(crate) mod decode;
pub(crate) mod diagnostic;
pub(crate) mod foreign;
pub(crate) mod loaded;
pub(crate) mod source;
