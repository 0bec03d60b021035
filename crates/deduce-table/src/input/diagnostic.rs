//! Errors and warnings that point at a place in an input.

use std::fmt;
use std::ops::{Deref, Range};

use crate::input::source::Source;
use crate::model::Table;

/// What is wrong with an input, where, and what to do about it.
///
/// It prints as `file:line:column: message`, with the hint on a line of its own.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    file: String,
    place: Option<(Source, Range<usize>)>,
    message: String,
    hint: Option<String>,
    remedy: Box<[(String, String)]>,
}

impl Diagnostic {
    /// About a file, or a bundled game, as a whole.
    #[doc(hidden)]
    pub fn new(file: impl Into<String>, message: impl Into<String>) -> Self {
        let (file, message) = (file.into(), message.into());
        Self { file, place: None, message, hint: None, remedy: Box::default() }
    }

    /// About these bytes of a source. The span is widened to whole characters.
    #[doc(hidden)]
    pub fn at(source: &Source, span: Range<usize>, message: impl Into<String>) -> Self {
        let start = source.text().floor_char_boundary(span.start);
        let end = source.text().ceil_char_boundary(span.end.max(start));
        Self { place: Some((source.clone(), start..end)), ..Self::new(source.name(), message) }
    }

    /// Adds a hint, unless it is `None`.
    #[doc(hidden)]
    pub fn with_hint(self, hint: impl Into<Option<String>>) -> Self {
        Self { hint: hint.into().or(self.hint), ..self }
    }

    /// Adds the parameters that mend it, and a hint that reads "`condition`, add -D name=value".
    /// The flags come last and bare, so that they can be copied into a shell.
    pub(crate) fn with_remedy(
        self,
        condition: &str,
        settings: impl IntoIterator<Item = (impl Into<String>, String)>,
    ) -> Self {
        let remedy: Box<[_]> =
            settings.into_iter().map(|(name, value)| (name.into(), value)).collect();
        let flag = |(name, value): &(String, String)| {
            format!(" -D {}={}", shell_word(name), shell_word(value))
        };
        let flags = remedy.iter().map(flag);
        let hint = format!("{condition}, add{}", flags.collect::<String>());
        Self { hint: Some(hint), remedy, ..self }
    }

    /// Replaces its advice by that for a doubt that is its likely cause.
    pub(crate) fn because(self, cause: &Self) -> Self {
        let hint = format!("{}; {}", cause.message, cause.hint.as_deref().unwrap_or_default());
        Self { hint: Some(hint), remedy: cause.remedy.clone(), ..self }
    }

    /// The name of the file or bundled game.
    pub fn file(&self) -> &str {
        &self.file
    }

    /// The text that [`span`](Self::span) points into.
    pub fn text(&self) -> Option<&str> {
        self.place.as_ref().map(|(source, _)| source.text())
    }

    /// The bytes at fault. The span may be empty, at the end of the text for instance.
    pub fn span(&self) -> Option<Range<usize>> {
        self.place.as_ref().map(|(_, span)| span.clone())
    }

    /// The line and column at which the span starts, both counted from 1, in characters.
    pub fn line_and_column(&self) -> Option<(usize, usize)> {
        let (source, span) = self.place.as_ref()?;
        let before = &source.text()[..span.start];
        let line_start = before.rfind('\n').map_or(0, |at| at + 1);
        Some((before.matches('\n').count() + 1, before[line_start..].chars().count() + 1))
    }

    /// What is wrong.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// What to do about it.
    pub fn hint(&self) -> Option<&str> {
        self.hint.as_deref()
    }

    /// The settings that the hint proposes, to be added after those in force. There may be none.
    pub fn remedy(&self) -> &[(String, String)] {
        &self.remedy
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.file)?;
        if let Some((line, column)) = self.line_and_column() {
            write!(out, ":{line}:{column}")?;
        }
        write!(out, ": {}", self.message)?;
        self.hint.iter().try_for_each(|hint| write!(out, "\nhint: {hint}"))
    }
}

/// Why a game or a file could not be read. It dereferences to its [`Diagnostic`].
#[derive(Clone, Debug, thiserror::Error)]
#[error("{}", .0.diagnostic)]
pub struct LoadError(Box<Refusal>);

#[derive(Clone, Debug)]
struct Refusal {
    diagnostic: Diagnostic,
    warnings: Vec<Diagnostic>,
    table: Option<Table>,
}

impl LoadError {
    /// A refusal that came after these findings.
    pub(crate) fn after(
        diagnostic: Diagnostic,
        warnings: Vec<Diagnostic>,
        table: Option<Table>,
    ) -> Self {
        Self(Box::new(Refusal { diagnostic, warnings, table }))
    }

    /// What else looked wrong before the reader stopped.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.0.warnings
    }

    /// How the input was read, if it is a table that was read in full but makes no game.
    pub fn table(&self) -> Option<&Table> {
        self.0.table.as_ref()
    }
}

impl From<Diagnostic> for LoadError {
    fn from(diagnostic: Diagnostic) -> Self {
        Self::after(diagnostic, Vec::new(), None)
    }
}

impl Deref for LoadError {
    type Target = Diagnostic;

    fn deref(&self) -> &Diagnostic {
        &self.0.diagnostic
    }
}

/// A text as one word of a POSIX shell.
fn shell_word(text: &str) -> String {
    let is_safe = |letter: char| letter.is_alphanumeric() || "_-+.,/:@%".contains(letter);
    match !text.is_empty() && text.chars().all(is_safe) {
        true => text.to_owned(),
        false => format!("'{}'", text.replace('\'', r"'\''")),
    }
}
