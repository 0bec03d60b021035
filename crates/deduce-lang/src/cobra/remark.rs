//! Errors and warnings that have no file yet.

use std::ops::Range;

/// An error or a warning about some bytes of the text. It becomes a diagnostic only later,
/// because the text of a Python model is not what its author wrote.
#[derive(Debug)]
pub struct Remark {
    pub span: Range<usize>,
    pub message: String,
    pub hint: Option<String>,
}

impl Remark {
    pub fn new(span: &Range<usize>, message: impl Into<String>) -> Self {
        Self { span: span.clone(), message: message.into(), hint: None }
    }

    pub fn hint(self, hint: impl Into<String>) -> Self {
        Self { hint: Some(hint.into()), ..self }
    }
}
