//! The text of an input, with its name.

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// A named text whose lines end in `\n`. It is cheap to clone.
#[derive(Clone)]
pub struct Source(Arc<Inner>);

struct Inner {
    name: String,
    text: String,
    path: Option<PathBuf>,
    is_legacy: bool,
}

impl Source {
    /// A text that is in memory. Messages call it `name`, whose extension may pick the format.
    pub fn new(name: impl Into<String>, text: &str) -> Self {
        Self(Arc::new(Inner { name: name.into(), text: tidy(text), path: None, is_legacy: false }))
    }

    /// The [tidy] text of a file.
    pub(crate) fn of_file(
        name: String,
        text: String,
        path: Option<&Path>,
        is_legacy: bool,
    ) -> Self {
        Self(Arc::new(Inner { name, text, path: path.map(Path::to_owned), is_legacy }))
    }

    /// Whether the file was taken for Windows-1252.
    pub(crate) fn is_legacy(&self) -> bool {
        self.0.is_legacy
    }

    /// Its name.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// Its name without folders or extension, as the title of a game that states none.
    pub(crate) fn title(&self) -> &str {
        Path::new(self.name()).file_stem().and_then(|stem| stem.to_str()).unwrap_or(self.name())
    }

    /// Its text.
    pub fn text(&self) -> &str {
        &self.0.text
    }

    /// The file that it was read from.
    pub(crate) fn path(&self) -> Option<&Path> {
        self.0.path.as_deref()
    }
}

impl fmt::Debug for Source {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_tuple("Source").field(&self.name()).finish()
    }
}

/// Drops a byte-order mark and a DOS end-of-file mark, and makes every line end a `\n`.
pub(crate) fn tidy(text: &str) -> String {
    let text = text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}');
    if !text.contains('\r') {
        return text.to_owned();
    }
    // `\r\r\n` is what a Windows line end becomes when it is converted twice.
    text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n")
}
