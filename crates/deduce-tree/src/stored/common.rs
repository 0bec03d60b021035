//! What both stored forms share.

/// The version of both stored forms.
pub(super) const VERSION: u32 = 1;

/// A text from a file, cut to a length that suits a message.
pub(super) fn excerpt(text: &str) -> String {
    match text.char_indices().nth(200) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}
