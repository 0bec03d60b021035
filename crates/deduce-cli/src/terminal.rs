//! Standard output and standard error: colour, closed pipes, and users' text kept harmless.

use std::fmt::Display;
use std::io::{ErrorKind, Write};

use anstyle::{AnsiColor, Style};
use deduce_tree::escape_controls;
use serde::Serialize;
use unicode_width::UnicodeWidthStr;

/// Standard output could not be written.
pub struct Unprintable(pub std::io::Error);

pub const BOLD: Style = Style::new().bold();
pub const DIM: Style = Style::new().dimmed();
pub const ACCENT: Style = AnsiColor::Cyan.on_default();
pub const GOOD: Style = AnsiColor::Green.on_default().bold();
pub const BAD: Style = AnsiColor::Red.on_default().bold();
pub const CAUTION: Style = AnsiColor::Yellow.on_default().bold();

/// Writes to standard output, without colour unless that is a terminal that wants it. A reader
/// that has gone away, as `head` does, is no failure.
pub fn print(text: &str) -> Result<(), Unprintable> {
    let mut out = anstream::stdout().lock();
    match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(Unprintable(error)),
        _ => Ok(()),
    }
}

/// Writes one JSON object, on one line, to standard output.
pub fn print_json(value: &impl Serialize) -> Result<(), Unprintable> {
    let text = serde_json::to_string(value).expect("keys are strings or numbers");
    // JSON leaves some controls unescaped, and they can stand only within strings.
    let escape = |c: char| format!("\\u{:04x}", c as u32);
    print(&(escape_controls(&text, escape) + "\n"))
}

/// Writes to standard error. There is nowhere left to report a failure to.
pub fn message(text: &str) {
    let _ = anstream::stderr().lock().write_all(text.as_bytes());
}

/// Writes a line to standard error.
pub fn note(text: impl Display) {
    message(&format!("{CAUTION}note:{CAUTION:#} {}\n", plain(text)));
}

/// Text on one line, with the characters that would steer a terminal spelt out.
pub fn plain(text: impl Display) -> String {
    escape_controls(&text.to_string(), |c| c.escape_default().to_string())
}

/// `1 code` or `1,296 codes`.
pub fn counted(count: u64, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count), if count == 1 { "" } else { "s" })
}

/// A number with commas between its thousands.
pub fn grouped(number: u64) -> String {
    match number {
        0..1000 => number.to_string(),
        _ => format!("{},{:03}", grouped(number / 1000), number % 1000),
    }
}

/// Lines of a label and a value, with the values aligned.
pub fn facts(rows: &[(&str, String)]) -> String {
    let width = rows.iter().map(|row| row.0.len()).max().unwrap_or(0);
    rows.iter().map(|(label, value)| format!("{DIM}{label:width$}{DIM:#}  {value}\n")).collect()
}

/// A table whose first row is its head. The first `left` columns are set left, the others right.
pub fn table(rows: &[Vec<String>], left: usize) -> String {
    let width = |column: usize| rows.iter().map(|row| row[column].width()).max().unwrap_or(0);
    let widths: Vec<_> = (0..rows.first().map_or(0, Vec::len)).map(width).collect();
    let line = |(index, row): (usize, &Vec<String>)| {
        let cell = |(column, text): (usize, &String)| {
            let room = " ".repeat(widths[column] - text.width());
            if column < left { format!("{text}{room}") } else { format!("{room}{text}") }
        };
        let cells = row.iter().enumerate().map(cell).collect::<Vec<_>>().join("  ");
        let style = if index == 0 { BOLD } else { Style::new() };
        format!("{style}{}{style:#}\n", cells.trim_end())
    };
    rows.iter().enumerate().map(line).collect()
}
