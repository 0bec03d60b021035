//! The text of an input, with its name.

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// A named text whose lines end in `\n`. It is cheap to clone.
#[derive(Clone)]
pub struct Source(Arc<Inner>);

#[derive(Clone)]
struct Inner {
    name: String,
    text: String,
    path: Option<PathBuf>,
    is_legacy: bool,
    attached: Vec<(String, Arc<[u8]>)>,
}

impl Source {
    /// A text that is in memory. Messages call it `name`, whose extension may pick the format.
    pub fn new(name: impl Into<String>, text: &str) -> Self {
        Self::of_file(name.into(), tidy(text), None, false)
    }

    /// The same with the contents of a file, which rules that read `name` get in place of any on disk.
    #[must_use]
    pub fn with_file(mut self, name: impl Into<String>, bytes: &[u8]) -> Self {
        Arc::make_mut(&mut self.0).attached.push((name.into(), bytes.into()));
        self
    }

    /// The contents that were given [for this name](Self::with_file).
    pub(crate) fn attached(&self, name: &Path) -> Option<&[u8]> {
        self.0.attached.iter().rfind(|file| Path::new(&file.0) == name).map(|file| &*file.1)
    }

    /// The [tidy] text of a file.
    pub(crate) fn of_file(
        name: String,
        text: String,
        path: Option<&Path>,
        is_legacy: bool,
    ) -> Self {
        let (path, attached) = (path.map(Path::to_owned), Vec::new());
        Self(Arc::new(Inner { name, text, path, is_legacy, attached }))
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
    #[doc(hidden)]
    pub fn title(&self) -> &str {
        Path::new(self.name()).file_stem().and_then(|stem| stem.to_str()).unwrap_or(self.name())
    }

    /// Its text.
    pub fn text(&self) -> &str {
        &self.0.text
    }

    /// The file that it was read from.
    #[doc(hidden)]
    pub fn path(&self) -> Option<&Path> {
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
