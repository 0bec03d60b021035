//! Exit codes, and how errors and warnings are shown.

use std::fmt::Display;

use anstyle::Style;
use deduce_lang::{Diagnostic, LoadError, Table};
use serde_json::{Map, Value, json};
use unicode_width::UnicodeWidthStr;

use crate::terminal::{self, ACCENT, BAD, BOLD, CAUTION, DIM, Unprintable, plain};

/// How the program ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exit {
    Done = 0,
    /// The answer is no.
    No = 1,
    /// Bad usage, unreadable input, or input past a limit.
    Usage = 2,
    /// Stopped by a limit or a signal.
    Stopped = 3,
}

/// Why a command has no result.
#[derive(Debug)]
pub struct Failure {
    pub exit: Exit,
    /// A fixed name for scripts.
    pub kind: &'static str,
    pub message: String,
    hint: Option<String>,
    source: Option<LoadError>,
    /// What the JSON has beside `error` and `kind`.
    fields: Box<Map<String, Value>>,
}

impl Failure {
    pub fn new(exit: Exit, kind: &'static str, message: impl Display) -> Self {
        let message = message.to_string();
        Self { exit, kind, message, hint: None, source: None, fields: Box::default() }
    }

    pub fn usage(message: impl Display) -> Self {
        Self::new(Exit::Usage, "usage", message)
    }

    pub fn stopped() -> Self {
        Self::new(Exit::Stopped, "stopped", "stopped before there was a result")
    }

    pub fn hint(self, hint: impl Into<Option<String>>) -> Self {
        Self { hint: hint.into(), ..self }
    }

    pub fn with_field(mut self, name: &str, value: Value) -> Self {
        self.fields.insert(name.into(), value);
        self
    }

    /// Keeps the reader's warnings for the JSON, since they often explain a failure.
    pub fn after(self, warnings: &[Diagnostic]) -> Self {
        if warnings.is_empty() { self } else { self.with_field("warnings", json!(texts(warnings))) }
    }

    /// How a table was read that makes no game.
    pub fn table(&self) -> Option<&Table> {
        self.source.as_ref()?.table()
    }

    /// Shows the failure on standard error, and with `--json` on standard output too.
    pub fn report(&self, json: bool) -> Exit {
        terminal::message(&match &self.source {
            Some(diagnostic) => draw("error", BAD, diagnostic),
            None => heading("error", BAD, &self.message) + &hint(self.hint.as_deref()),
        });
        if json {
            self.print_json();
        }
        self.exit
    }

    pub fn print_json(&self) {
        let mut object = json!({ "error": self.message, "kind": self.kind });
        self.fields.iter().for_each(|(name, value)| object[name] = value.clone());
        let _ = terminal::print_json(&object);
    }
}

impl From<LoadError> for Failure {
    fn from(error: LoadError) -> Self {
        let failure = Self::new(Exit::Usage, "bad-input", &error).after(error.warnings());
        Self { source: Some(error), ..failure }
    }
}

impl From<Unprintable> for Failure {
    fn from(Unprintable(error): Unprintable) -> Self {
        Self::usage(format!("cannot write to standard output: {error}"))
    }
}

/// A reader's warnings for JSON, each with its place and its hint.
pub fn texts(warnings: &[Diagnostic]) -> Vec<String> {
    warnings.iter().map(Diagnostic::to_string).collect()
}

/// Shows a reader's warning.
pub fn warn(diagnostic: &Diagnostic) {
    terminal::message(&draw("warning", CAUTION, diagnostic));
}

/// Shows a warning that has no place in a file.
pub fn caution(message: &str) {
    terminal::message(&heading("warning", CAUTION, message));
}

/// A message may have several lines, such as those of a failing Python model.
fn heading(level: &str, style: Style, message: &str) -> String {
    let lines: Vec<_> = message.lines().map(plain).collect();
    format!("{style}{level}:{style:#} {BOLD}{}{BOLD:#}\n", lines.join("\n  "))
}

fn hint(hint: Option<&str>) -> String {
    hint.map_or_else(String::new, |hint| heading("hint", ACCENT, hint))
}

/// The message, then the line at fault with the span underlined. Generated files have very long
/// lines, so only the part around the span is shown.
fn draw(level: &str, style: Style, diagnostic: &Diagnostic) -> String {
    const AROUND: usize = 60;
    let (file, message) = (diagnostic.file(), diagnostic.message());
    let place = diagnostic.text().zip(diagnostic.span()).zip(diagnostic.line_and_column());
    let Some(((text, span), (line, column))) = place else {
        return heading(level, style, &format!("{file}: {message}")) + &hint(diagnostic.hint());
    };
    let start = text[..span.start].rfind('\n').map_or(0, |at| at + 1);
    let end = text[span.start..].find('\n').map_or(text.len(), |at| span.start + at);
    let from = text.ceil_char_boundary(start.max(span.start.saturating_sub(AROUND)));
    let marked = text.floor_char_boundary(end.min(span.end).min(span.start + 2 * AROUND));
    let to = text.floor_char_boundary(end.min(marked + AROUND));
    let shown = |part: &str| plain(part.replace('\t', "    "));
    let dots = |is_cut| if is_cut { "…" } else { "" };
    let before = format!("{}{}", dots(from > start), shown(&text[from..span.start]));
    let (fault, after) = (shown(&text[span.start..marked]), shown(&text[marked..to]));
    let marks = " ".repeat(before.width()) + &"^".repeat(fault.width().max(1));
    let (margin, more) = (" ".repeat(line.to_string().len()), dots(to < end));
    heading(level, style, &format!("{file}:{line}:{column}: {message}"))
        + &format!("{DIM} {line} |{DIM:#} {before}{fault}{after}{more}\n")
        + &format!("{DIM} {margin} |{DIM:#} {style}{marks}{style:#}\n")
        + &hint(diagnostic.hint())
}
