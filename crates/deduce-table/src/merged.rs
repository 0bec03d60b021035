//! Merged cells. A workbook saves the text of one only in its first place.

use crate::input::diagnostic::Diagnostic;
use crate::limits::TABLE_MAX_CELLS;
use crate::sheet::{Area, Cell, Sheet};
use crate::text::quoted;

/// Gives each merged cell to all its places. It adds no row and no column: one that has nothing of
/// its own only makes the cells beside it larger.
pub(crate) fn fill(sheet: &mut Sheet) -> Result<(), Diagnostic> {
    if sheet.formatting.merged.is_empty() {
        return Ok(());
    }
    drop_headings(sheet);
    let mut used: Vec<_> = sheet.rows.iter().flat_map(|row| &row.cells).map(|c| c.column).collect();
    used.sort_unstable();
    used.dedup();
    let mut added = Vec::new();
    for area in &sheet.formatting.merged {
        let Some((top, first)) = first_cell(sheet, area) else { continue };
        let rows = sheet.rows[top..].iter().take_while(|row| row.index() < area.rows.end);
        let [left, right] =
            [area.columns.start, area.columns.end].map(|end| used.partition_point(|&c| c < end));
        for row in top..top + rows.count() {
            added.extend(used[left..right].iter().map(|&column| (row, Cell { column, ..first })));
            if added.len() > TABLE_MAX_CELLS {
                return Err(sheet.past(TABLE_MAX_CELLS, "cells"));
            }
        }
    }
    // These go in front, so that they replace what a merged cell hides.
    let own: Vec<_> = sheet.rows.iter_mut().map(|row| std::mem::take(&mut row.cells)).collect();
    added.into_iter().for_each(|(row, cell)| sheet.rows[row].cells.push(cell));
    sheet.rows.iter_mut().zip(own).for_each(|(row, cells)| row.cells.extend(cells));
    sheet.sort();
    Ok(())
}

/// The place of an area's first row, and the cell with its text.
fn first_cell(sheet: &Sheet, area: &Area) -> Option<(usize, Cell)> {
    let top = sheet.rows.binary_search_by_key(&area.rows.start, |row| row.index()).ok()?;
    Some((top, sheet.rows[top].cell(area.columns.start)?))
}

/// A row that is one wide cell, from the table's left edge on, heads a section or is a note. Filled
/// in, it would be an item that shows its own name in every test.
fn drop_headings(sheet: &mut Sheet) {
    let edge = sheet.rows.iter().map(|row| row.cells[0].column).min();
    let wide = sheet.formatting.merged.iter().filter(|area| area.columns.len() > 1);
    let firsts = wide.filter_map(|area| first_cell(sheet, area));
    let is_alone = |&(row, cell): &(usize, Cell)| {
        row > 0 && sheet.rows[row].cells.len() == 1 && Some(cell.column) == edge
    };
    for (row, cell) in Vec::from_iter(firsts.filter(is_alone)) {
        let text = quoted(&sheet.text(cell));
        sheet.left_out.push(format!("the heading {text} in row {}", sheet.rows[row].number));
        sheet.rows[row].cells.clear();
    }
    sheet.rows.retain(|row| !row.cells.is_empty());
}
