//! Readies a sheet for its header to be found.

use crate::input::diagnostic::Diagnostic;
use crate::merged;
use crate::parameters::Parameters;
use crate::sheet::{Row, Sheet};
use crate::text::{fold, quoted};

/// How many rows a title block may have.
const MAX_TITLE_ROWS: usize = 20;

/// Drops the title, fills merged cells, and turns the sheet if its items are in columns.
pub(crate) fn arrange(sheet: &mut Sheet, given: &Parameters) -> Result<(), Diagnostic> {
    let title = match given.header {
        _ if sheet.has_fields() => 0,
        Some(0) => sheet.rows.iter().take_while(|row| row.cells.len() < 2).count(),
        _ => sheet.rows.len() - without_title(sheet).len(),
    };
    let is_turned = given.items_in_columns == Some(true);
    sheet.has_groups_above = !is_turned && ends_in_groups(sheet, title);
    let title = title - usize::from(sheet.has_groups_above && given.header > Some(1));
    if sheet.has_fields() && given.header == Some(0) {
        let error = sheet.whole("this format names its fields, so the table has a header");
        return Err(error.with_hint("leave out `-D header=false`".to_owned()));
    }
    if let Some(last) = title.checked_sub(1).map(|last| sheet.rows[last].number) {
        let text = quoted(&sheet.text(sheet.rows[0].cells[0]));
        sheet.left_out.push(format!("the title {text}, down to row {last}"));
        sheet.rows.drain(..title);
    }
    if given.merged_first {
        sheet.formatting.merged.clear();
    }
    merged::fill(sheet)?;
    if is_turned && !sheet.rows.is_empty() {
        let skipped = ignored_items(sheet, given);
        sheet.turn(&skipped)?;
    }
    Ok(())
}

/// Whether the last of so many rows of a title stands right above some of the tests.
fn ends_in_groups(sheet: &Sheet, title: usize) -> bool {
    let Some([last, header, ..]) = title.checked_sub(1).map(|last| &sheet.rows[last..]) else {
        return false;
    };
    last.number + 1 == header.number
        && last.cells.iter().any(|cell| cell.column > header.cells[0].column)
}

/// Beside the items, a table with its tests in rows often has columns that describe the tests.
/// `ignore` leaves them out by their headers, unless a test has the same name.
fn ignored_items(sheet: &mut Sheet, given: &Parameters) -> Vec<u32> {
    let wanted = given.ignore.iter().flat_map(|list| list.split(',').chain([&list[..]]));
    let wanted: Vec<_> = wanted.map(|text| fold(text.trim())).collect();
    let is_test = |key: &str| sheet.rows[1..].iter().any(|row| sheet.key(row.cells[0]) == key);
    let cells = sheet.rows[0].cells.iter().copied();
    let cells = cells.filter(|&c| wanted.contains(&sheet.key(c)) && !is_test(&sheet.key(c)));
    let (columns, names): (Vec<_>, Vec<_>) =
        cells.map(|cell| (cell.column, sheet.text(cell).into_owned())).unzip();
    sheet.left_out.extend(names.iter().map(|name| format!("{} (ignored)", quoted(name))));
    sheet.skipped = names.into_iter().map(|name| fold(name).into_owned()).collect();
    columns
}

/// The rows from the header on.
fn without_title(sheet: &Sheet) -> &[Row] {
    let rows = &sheet.rows[..];
    let Some(mut first) = rows.iter().position(|row| row.cells.len() > 1) else {
        return &[];
    };
    // A header of one cell is possible: an empty corner, then a single test.
    if let ([.., above], [_, test]) = (&rows[..first], &rows[first].cells[..])
        && above.cells[0].column == test.column
    {
        first -= 1;
    }
    // A title block may have several cells in a row, such as `Author:` and a name. Such rows
    // cannot be the header if a far fuller one follows, after a gap or with the word `weight`.
    let mut fullest = 0;
    for (at, pair) in rows.windows(2).enumerate().skip(first).take(MAX_TITLE_ROWS) {
        fullest = fullest.max(pair[0].cells.len());
        let is_marked = pair[1].number > pair[0].number + 1
            || pair[1].cells.iter().any(|&cell| sheet.key(cell) == "weight");
        if is_marked && 3 * fullest <= 2 * pair[1].cells.len() {
            return &rows[at + 1..];
        }
    }
    &rows[first..]
}
