//! Why a text could not be read.

/// Why a text names no code, experiment or outcome.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ParseError {
    /// Something else should have come at some point.
    #[error("expected {expected}, {}", instead(found, suggestion.as_deref()))]
    #[non_exhaustive]
    Unexpected {
        /// What could have come, in words.
        expected: String,
        /// The word that came; empty at the end of the text.
        found: String,
        /// A word of the game that is much like it.
        suggestion: Option<String>,
    },
    /// The text fits several things, some of which are given in their printed form.
    #[error("that could mean `{}`", .0.join("` or `"))]
    Ambiguous(Vec<String>),
    /// The words were understood, but the rules do not allow what they name.
    #[error("the rules do not allow `{0}`")]
    Inadmissible(String),
}

fn instead(found: &str, suggestion: Option<&str>) -> String {
    match (found, suggestion) {
        ("", _) => "but nothing follows".to_owned(),
        (_, None) => format!("not `{found}`"),
        (_, Some(word)) => format!("not `{found}`; did you mean `{word}`?"),
    }
}
