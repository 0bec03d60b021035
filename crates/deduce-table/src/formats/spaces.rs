//! Cells that are separated by spaces, as in data sets for machine learning and in aligned text.
//!
//! Such a row cannot show an empty cell, so one that is short or long is refused: its cells would
//! slip into the wrong columns.

use std::ops::Range;

use super::delimited::{SAMPLE, closing_quote};
use crate::input::diagnostic::Diagnostic;
use crate::input::source::Source;
use crate::limits::TABLE_MAX_COLUMNS;
use crate::sheet::{Cell, Origin, Row, Sheet};
use crate::text::{counted, is_space};

/// The gap that splits most rows alike, and how many, if that is most of them. It is two spaces
/// where cells hold single ones.
pub(super) fn fit(text: &str) -> Option<(usize, usize)> {
    let fit = |gap| {
        let lines = text.lines().filter(|line| !line.trim().is_empty() && !line.starts_with('#'));
        let width = |line| cells(line, gap).take(TABLE_MAX_COLUMNS + 1).count();
        let mut widths: Vec<_> = lines.take(SAMPLE).map(width).collect();
        let alike = commonest(&mut widths).filter(|&(width, _)| width > 1)?.1;
        (alike > 1 && 2 * alike > widths.len()).then_some((gap, alike))
    };
    // A tie goes to the wider gap, since `big cat` is likelier one cell than two in every row.
    [1, 2].into_iter().filter_map(fit).max_by_key(|&(_, alike)| alike)
}

pub(super) fn read(source: &Source, gap: usize) -> Result<Sheet, Diagnostic> {
    let (mut sheet, mut at) = (Sheet::new(source, Origin::Text(' ')), 0);
    for (number, line) in (1..).zip(source.text().split('\n')) {
        let mut row = Row { number, width: 0, cells: Vec::new(), span: at..at + line.len() };
        for span in cells(line, gap) {
            let (start, end) = ((at + span.start) as u32, (at + span.end) as u32);
            let cell = Cell { column: row.width as u32, start, end };
            row.cells.extend((!sheet.text(cell).is_empty()).then_some(cell));
            row.width += 1;
            sheet.limit(&row, row.width, TABLE_MAX_COLUMNS, "columns")?;
        }
        sheet.push(row)?;
        at += line.len() + 1;
    }
    let mut widths: Vec<_> = sheet.rows.iter().map(|row| row.width).collect();
    let width = commonest(&mut widths).map_or(0, |(width, _)| width);
    drop_title(&mut sheet, width);
    // R leaves out the header of the column of names, and aligned text leaves it blank.
    if let Some(header) = sheet.rows.first_mut().filter(|row| row.width + 1 == width) {
        header.cells.iter_mut().for_each(|cell| cell.column += 1);
        header.width += 1;
    }
    if let Some(row) = sheet.rows.iter().find(|row| row.width != width) {
        let cells = counted(row.width, "cell");
        let message =
            format!("row {} has {cells} between spaces, but most have {width}", row.number);
        let hint = "quote cells that hold a space, and write `\"\"` for an empty one";
        return Err(Diagnostic::at(source, row.span.clone(), message).with_hint(hint.to_owned()));
    }
    Ok(sheet)
}

/// Drops comments at the top, and a block of other widths above an empty line.
fn drop_title(sheet: &mut Sheet, width: usize) {
    let is_comment = |row: &&Row| {
        let line = &sheet.source.text()[row.span.clone()];
        line.starts_with(['#', '%']) && row.width != width
    };
    let comments = sheet.rows.iter().take_while(is_comment).count();
    let odd = sheet.rows.iter().take_while(|row| row.width != width).count();
    let pairs = sheet.rows.windows(2).take(odd);
    let block = pairs.enumerate().rfind(|(_, pair)| pair[1].number > pair[0].number + 1);
    // A short header that stands apart from the rows is no title.
    let block = block.filter(|(at, pair)| at + 1 < odd || pair[0].width + 1 != width);
    let title = comments.max(block.map_or(0, |(at, _)| at + 1));
    if let Some(last) = sheet.rows.drain(..title).next_back() {
        sheet.left_out.push(format!("the title, down to row {}", last.number));
    }
}

/// The width that most rows have, and how many do. A tie goes to the greater.
fn commonest(widths: &mut [usize]) -> Option<(usize, usize)> {
    widths.sort_unstable();
    widths.chunk_by(usize::eq).map(|run| (run[0], run.len())).max_by_key(|&(_, count)| count)
}

/// The cells of a line, between runs of at least `gap` spaces. One in double quotes may hold the gap.
fn cells(line: &str, gap: usize) -> impl Iterator<Item = Range<usize>> {
    let mut at = 0;
    std::iter::from_fn(move || {
        // Mostly one space is followed by plain letters, and those by the gap.
        let bytes = line.as_bytes();
        let start = at + usize::from(bytes.get(at) == Some(&b' '));
        let plain =
            bytes[start..].iter().take_while(|&&byte| byte.is_ascii_graphic() && byte != b'"');
        let end = start + plain.count();
        if end > start && bytes[end..].iter().take(gap).all(|&byte| byte == b' ') {
            at = end;
            return Some(start..end);
        }
        let start = at + line[at..].find(|letter| !is_space(letter))?;
        let quoted = line[start..].starts_with('"').then(|| closing_quote(line, start)).flatten();
        let from = quoted.unwrap_or(start);
        let is_gap = |rest: &str| rest.starts_with('\t') || rest.chars().take(gap).all(is_space);
        let mut places = line[from..].char_indices().map(|(length, _)| from + length);
        at = places.find(|&place| is_gap(&line[place..])).unwrap_or(line.len());
        Some(start..start + line[start..at].trim_end_matches(is_space).len())
    })
}
