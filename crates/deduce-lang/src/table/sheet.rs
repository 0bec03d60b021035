//! Cuts a text into rows and cells, and finds out what separates them.
//!
//! The `csv` crate tells no cell's place, and lets an unclosed quote swallow the rows after it.
//! Messages need the first, and the second would change the game unnoticed.

use std::borrow::Cow;
use std::ops::Range;

use unicode_normalization::UnicodeNormalization;

use crate::diagnostic::Diagnostic;
use crate::limits::{TABLE_MAX_CELLS, TABLE_MAX_COLUMNS, TABLE_MAX_ROWS};
use crate::source::Source;

/// A tie goes to the last: commas are the likeliest to be just punctuation.
const SEPARATORS: [char; 4] = ['|', ',', ';', '\t'];

/// How many rows are looked at to find the separator.
const SAMPLE: usize = 200;

/// A cell that is not blank.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cell {
    pub column: u32,
    start: u32,
    end: u32,
}

/// A row that is not blank.
#[derive(Debug)]
pub(super) struct Row {
    /// Its number in a spreadsheet, from 1.
    pub number: usize,
    /// How many cells it has, blank ones included.
    pub width: usize,
    pub cells: Vec<Cell>,
    span: Range<usize>,
}

impl Row {
    pub fn cell(&self, column: u32) -> Option<Cell> {
        self.cells.binary_search_by_key(&column, |cell| cell.column).ok().map(|at| self.cells[at])
    }
}

pub(super) struct Sheet<'a> {
    pub source: &'a Source,
    pub separator: char,
    pub rows: Vec<Row>,
}

impl<'a> Sheet<'a> {
    pub fn read(source: &'a Source) -> Result<Self, Diagnostic> {
        if u32::try_from(source.text().len()).is_err() {
            return Err(Diagnostic::new(source.name(), "the text is larger than 4 GiB"));
        }
        // Excel's way of naming the separator.
        let first = source.text().split_inclusive('\n').next().unwrap_or_default();
        let named = SEPARATORS.into_iter().find(|separator| {
            first.trim_matches(['"', '\n', ' ']).eq_ignore_ascii_case(&format!("sep={separator}"))
        });
        let start = named.map_or(0, |_| first.len());
        let best = || SEPARATORS.into_iter().max_by_key(|&separator| fit(source, separator));
        let separator = named.or_else(best).unwrap_or(',');
        let mut sheet = Self { source, separator, rows: Vec::new() };
        sheet.split(start, usize::MAX)?;
        Ok(sheet)
    }

    /// What a cell says: without its quotes or outer spaces, and on one line.
    pub fn text(&self, cell: Cell) -> Cow<'a, str> {
        let raw = &self.source.text()[cell.start as usize..cell.end as usize];
        let is_plain = |byte: u8| byte == b' ' || byte.is_ascii_graphic() && byte != b'"';
        if raw.bytes().all(is_plain) && !raw.contains("  ") {
            return raw.into();
        }
        let text = match raw.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
            Some(inner) => inner.replace("\"\"", "\""),
            None => raw.to_owned(),
        };
        let words: Vec<_> = text.split(is_space).filter(|word| !word.is_empty()).collect();
        words.join(" ").nfc().collect::<String>().into()
    }

    /// The form in which cells are compared.
    pub fn key(&self, cell: Cell) -> Cow<'a, str> {
        match self.text(cell) {
            // Going through capitals makes `ß` equal `SS`.
            text if !text.is_ascii() => text.to_uppercase().to_lowercase().into(),
            text if text.bytes().any(|b| b.is_ascii_uppercase()) => {
                text.to_ascii_lowercase().into()
            }
            text => text,
        }
    }

    /// A message that starts by naming a cell as a spreadsheet does, such as `cell B3`.
    pub fn about(&self, row: &Row, column: u32, message: &str, hint: &str) -> Diagnostic {
        let span = row.cell(column).map_or(row.span.clone(), |c| c.start as usize..c.end as usize);
        let message = format!("cell {} {message}", cell_name(row, column));
        Diagnostic::at(self.source, span, message).with_hint(hint.to_owned())
    }

    /// Reads up to `wanted` rows from byte `at` on.
    fn split(&mut self, mut at: usize, wanted: usize) -> Result<(), Diagnostic> {
        let (text, mut cells) = (self.source.text(), 0);
        for number in 1.. {
            if at >= text.len() || self.rows.len() == wanted {
                break;
            }
            let mut row = Row { number, width: 0, cells: Vec::new(), span: at..at };
            loop {
                at = self.next_cell(&mut row, at)? + 1;
                if text.as_bytes().get(at - 1).is_none_or(|&end| end == b'\n') {
                    break;
                }
            }
            row.span.end = at - 1;
            cells += row.cells.len();
            self.limit(&row, self.rows.len(), TABLE_MAX_ROWS, "rows")?;
            self.limit(&row, cells, TABLE_MAX_CELLS, "cells")?;
            if !row.cells.is_empty() {
                row.cells.shrink_to_fit();
                self.rows.push(row);
            }
        }
        Ok(())
    }

    /// Adds the cell at byte `at` to the row, and returns where its separator or line end is.
    fn next_cell(&self, row: &mut Row, at: usize) -> Result<usize, Diagnostic> {
        let text = self.source.text();
        let is_end = |c: char| c == self.separator || c == '\n';
        let skip = |at: usize| {
            text.len() - text[at..].trim_start_matches(|c| is_space(c) && !is_end(c)).len()
        };
        let (start, column) = (skip(at), row.width as u32);
        row.width += 1;
        let (end, next, is_blank) = if text[start..].starts_with('"') {
            let closed = closing_quote(text, start).map(|end| (end, skip(end)));
            let whole = closed.filter(|&(_, next)| text[next..].chars().next().is_none_or(is_end));
            let (end, next) = whole.ok_or_else(|| {
                let name = cell_name(row, column);
                let message = format!("cell {name} starts with a quote, but does not end with one");
                let hint = "quote the whole cell, and write each quote inside it twice";
                Diagnostic::at(self.source, start..start + 1, message).with_hint(hint.to_owned())
            })?;
            (end, next, text[start + 1..end - 1].chars().all(is_space))
        } else {
            let next = text[start..].find(is_end).map_or(text.len(), |length| start + length);
            let end = start + text[start..next].trim_end_matches(is_space).len();
            (end, next, end == start)
        };
        if !is_blank {
            self.limit(row, row.width, TABLE_MAX_COLUMNS, "columns")?;
            row.cells.push(Cell { column, start: start as u32, end: end as u32 });
        }
        Ok(next)
    }

    /// Refuses a table in which `count` has passed `most` by this row.
    pub fn limit(
        &self,
        row: &Row,
        count: usize,
        most: usize,
        what: &str,
    ) -> Result<(), Diagnostic> {
        if count <= most {
            return Ok(());
        }
        let message = format!("the table has more than {most} {what}, which is the limit");
        Err(Diagnostic::at(self.source, row.span.start..row.span.start, message))
    }
}

/// How well a separator fits: the most rows in a run that it splits, then that it splits alike.
fn fit(source: &Source, separator: char) -> (usize, usize) {
    let mut sheet = Sheet { source, separator, rows: Vec::new() };
    // The rows up to a fault are all the evidence there is. The real reading reports it.
    let _ = sheet.split(0, SAMPLE);
    let split = sheet.rows.split(|row| row.width < 2).map(<[_]>::len).max();
    let alike = sheet.rows.chunk_by(|a, b| a.width == b.width).filter(|run| run[0].width > 1);
    let alike = alike.map(<[_]>::len).max();
    // With no evidence at all, the message should speak of commas.
    (split.unwrap_or(0), alike.unwrap_or((separator == ',').into()))
}

/// The byte after the quote that closes the one at `start`.
fn closing_quote(text: &str, start: usize) -> Option<usize> {
    let mut at = start + 1;
    loop {
        at += text[at..].find('"')? + 1;
        if !text[at..].starts_with('"') {
            return Some(at);
        }
        at += 1;
    }
}

/// Includes the invisible characters that come along with text copied from the web.
fn is_space(letter: char) -> bool {
    letter.is_whitespace() || matches!(letter, '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{feff}')
}

pub(super) fn cell_name(row: &Row, column: u32) -> String {
    let (mut name, mut rest) = (row.number.to_string(), column + 1);
    while rest > 0 {
        name.insert(0, char::from(b'A' + ((rest - 1) % 26) as u8));
        rest = (rest - 1) / 26;
    }
    name
}
