//! Cuts a text into rows and cells, and finds out what separates them.
//!
//! The `csv` crate tells no cell's place, and lets an unclosed quote swallow the rows after it.
//! Messages need the first, and the second would change the game unnoticed.

use crate::input::diagnostic::Diagnostic;
use crate::input::source::Source;
use crate::limits::TABLE_MAX_COLUMNS;
use crate::sheet::{Cell, Origin, Row, Sheet};
use crate::text::is_space;

/// A tie goes to the last: commas are the likeliest to be just punctuation.
pub(super) const SEPARATORS: [char; 4] = ['|', ',', ';', '\t'];

/// How many rows are looked at to find the separator.
pub(super) const SAMPLE: usize = 200;

struct Splitter {
    sheet: Sheet,
    separator: char,
}

/// The separator, and the byte at which the rows start.
pub(super) fn separator(source: &Source) -> (char, usize) {
    // Excel's way of naming the separator.
    let first = source.text().split_inclusive('\n').next().unwrap_or_default();
    let named = SEPARATORS.into_iter().find(|separator| {
        first.trim_matches(['"', '\n', ' ']).eq_ignore_ascii_case(&format!("sep={separator}"))
    });
    if let Some(separator) = named {
        return (separator, first.len());
    }
    (SEPARATORS.into_iter().max_by_key(|&separator| fit(source, separator)).unwrap_or(','), 0)
}

pub(super) fn read(source: &Source, separator: char, start: usize) -> Result<Sheet, Diagnostic> {
    let mut splitter = Splitter::new(source, separator);
    splitter.split(start, usize::MAX)?;
    Ok(splitter.sheet)
}

impl Splitter {
    fn new(source: &Source, separator: char) -> Self {
        Self { sheet: Sheet::new(source, Origin::Text(separator)), separator }
    }

    /// Reads up to `wanted` rows from byte `at` on.
    fn split(&mut self, mut at: usize, wanted: usize) -> Result<(), Diagnostic> {
        let source = self.sheet.source.clone();
        let text = source.text();
        for number in 1.. {
            if at >= text.len() || self.sheet.rows.len() == wanted {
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
            self.sheet.push(row)?;
        }
        Ok(())
    }

    /// Adds the cell at byte `at` to the row, and returns where its separator or line end is.
    fn next_cell(&self, row: &mut Row, at: usize) -> Result<usize, Diagnostic> {
        let text = self.sheet.source.text();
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
                let name = self.sheet.cell_name(row, column);
                let message = format!("cell {name} starts with a quote, but does not end with one");
                let hint = "quote the whole cell, and write each quote inside it twice";
                Diagnostic::at(&self.sheet.source, start..start + 1, message)
                    .with_hint(hint.to_owned())
            })?;
            (end, next, text[start + 1..end - 1].chars().all(is_space))
        } else {
            let next = text[start..].find(is_end).map_or(text.len(), |length| start + length);
            let end = start + text[start..next].trim_end_matches(is_space).len();
            (end, next, end == start)
        };
        if !is_blank {
            self.sheet.limit(row, row.width, TABLE_MAX_COLUMNS, "columns")?;
            row.cells.push(Cell { column, start: start as u32, end: end as u32 });
        }
        Ok(next)
    }
}

/// How well a separator fits: the most rows in a run that it splits, then that it splits alike.
fn fit(source: &Source, separator: char) -> (usize, usize) {
    let mut splitter = Splitter::new(source, separator);
    // The rows up to a fault are all the evidence there is. The real reading reports it.
    let _ = splitter.split(0, SAMPLE);
    let sheet = splitter.sheet;
    let split = sheet.rows.split(|row| row.width < 2).map(<[_]>::len).max();
    let alike = sheet.rows.chunk_by(|a, b| a.width == b.width).filter(|run| run[0].width > 1);
    let alike = alike.map(<[_]>::len).max();
    // With no evidence at all, the message should speak of commas.
    (split.unwrap_or(0), alike.unwrap_or((separator == ',').into()))
}

/// The byte after the quote that closes the one at `start`.
pub(super) fn closing_quote(text: &str, start: usize) -> Option<usize> {
    let mut at = start + 1;
    loop {
        at += text[at..].find('"')? + 1;
        if !text[at..].starts_with('"') {
            return Some(at);
        }
        at += 1;
    }
}
