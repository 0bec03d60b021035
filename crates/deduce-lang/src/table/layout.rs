//! Finds the parts of a table: its header, names, weights, tests, costs and items.
//!
//! What could be read in two ways is refused, since a note that is taken for an item, or an item
//! that is taken for the header, would give a wrong answer that looks right.

use deduce_game::spelling::excerpt;
use rustc_hash::FxHashMap;

use super::sheet::{Cell, Row, Sheet, cell_name};
use crate::diagnostic::Diagnostic;
use crate::limits::TABLE_MAX_CELLS;

/// How many rows a title block may have.
const MAX_TITLE_ROWS: usize = 20;

pub(super) struct Layout<'a> {
    pub header: &'a Row,
    /// The column of the items' names.
    pub names: u32,
    /// The column of weights.
    pub weights: Option<u32>,
    /// The header's cell of each test.
    pub tests: Vec<Cell>,
    pub costs: Option<&'a Row>,
    pub items: Vec<&'a Row>,
}

impl<'a> Layout<'a> {
    pub fn find(sheet: &'a Sheet, warnings: &mut Vec<Diagnostic>) -> Result<Self, Diagnostic> {
        let Some((header, body)) = without_title(sheet).split_first() else {
            let hint = "it needs a header and a row per item, with commas, semicolons or tabs \
                        between the cells";
            let error = Diagnostic::new(sheet.source.name(), "the table has no row of two cells");
            return Err(error.with_hint(hint.to_owned()));
        };
        let mut names = body.iter().chain([header]).map(|r| r.cells[0].column).min().unwrap_or(0);
        if is_row_numbers(sheet, header, body, names) {
            let message = "is empty, and the column only numbers the rows, so it was left out";
            warnings.push(sheet.about(header, names, message, "give it a header to keep it"));
            names = header.cells[0].column;
        }
        let mut layout = Self {
            header,
            names,
            weights: None,
            tests: Vec::new(),
            costs: None,
            items: Vec::new(),
        };
        layout.read_header(sheet, body, warnings)?;
        let mut above = header;
        for row in body {
            layout.read_row(sheet, row, above, warnings)?;
            above = row;
        }
        if layout.items.is_empty() {
            let message = "starts a header that has no item below it";
            return Err(sheet.about(header, names, message, "add a row per item"));
        }
        Ok(layout)
    }

    fn read_header(
        &mut self,
        sheet: &Sheet,
        body: &[Row],
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<(), Diagnostic> {
        let first_column = "the first column names the items, so move their names there";
        let corner = self.header.cell(self.names).map(|cell| sheet.key(cell));
        if corner.as_deref() == Some("weight") {
            return Err(sheet.about(self.header, self.names, "heads the weights", first_column));
        }
        let mut seen = FxHashMap::default();
        for &cell in self.header.cells.iter().filter(|cell| cell.column > self.names) {
            let key = sheet.key(cell);
            let about = |message: &str, hint| sheet.about(self.header, cell.column, message, hint);
            if let Some(first) = seen.insert(key.clone(), cell.column) {
                let (name, first) = (excerpt(&sheet.text(cell)), cell_name(self.header, first));
                let message = format!("names `{name}`, as {first} does");
                return Err(about(&message, "give each column a name of its own"));
            }
            if key == "weight" {
                let is_used = body.iter().any(|row| row.cell(cell.column).is_some());
                self.weights = is_used.then_some(cell.column);
                continue;
            }
            if is_nearly(&key, "weight") {
                let hint = "if the column says how likely each item is, name it just `weight`";
                warnings.push(about("was read as the name of a test", hint));
            } else if key == "name" {
                warnings.push(about("was read as the name of a test", first_column));
            } else if is_nearly(&key, "cost") {
                let hint = "what the tests cost goes in a row named `cost`";
                warnings.push(about("was read as the name of a test", hint));
            }
            self.tests.push(cell);
        }
        if self.tests.is_empty() {
            let message = "starts a header that names no test";
            return Err(sheet.about(self.header, self.names, message, "add a column per test"));
        }
        Ok(())
    }

    fn read_row(
        &mut self,
        sheet: &Sheet,
        row: &'a Row,
        above: &Row,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<(), Diagnostic> {
        let fault = |column, message: &str, hint| Err(sheet.about(row, column, message, hint));
        let is_headless = |c: &&Cell| c.column > self.names && self.header.cell(c.column).is_none();
        if let Some(cell) = row.cells.iter().find(is_headless) {
            let above = cell_name(self.header, cell.column);
            let message = format!("is in a column that has no name: {above} is empty");
            let hint = match cell.column as usize >= self.header.width {
                true => "quote cells that hold the separator; keep a title to one cell of its row",
                false => "name the test in the header; keep a title to one cell of its row",
            };
            return fault(cell.column, &message, hint);
        }
        let Some(name) = row.cell(self.names).map(|cell| sheet.key(cell)) else {
            let hint =
                "name the item in each of its rows; a merged cell is saved only in the first";
            return fault(self.names, "should name an item, but is empty", hint);
        };
        if name == "cost" {
            if let Some(first) = self.costs.replace(row) {
                let message = format!("starts a second row of costs, after row {}", first.number);
                return fault(self.names, &message, "keep one of the two");
            }
            return match self
                .weights
                .filter(|&column| row.cell(column).is_some_and(|c| sheet.text(c) != "-"))
            {
                Some(column) => fault(column, "gives the costs a weight", "leave it empty"),
                None => Ok(()),
            };
        }
        let repeats =
            |cell: &Cell| row.cell(cell.column).is_some_and(|c| sheet.key(c) == sheet.key(*cell));
        if self.header.cell(self.names).is_some() && self.header.cells.iter().all(repeats) {
            return fault(self.names, "repeats the header", "delete this row");
        }
        let is_bare =
            row.cells.iter().all(|c| c.column <= self.names || Some(c.column) == self.weights);
        let is_apart = row.number > above.number + 1 && row.cells.len() == 1;
        let is_total = matches!(name.trim_end_matches(':'), "total" | "totals" | "sum");
        if is_total && self.tests.iter().any(|test| row.cell(test.column).is_none()) {
            let hint = "delete the row if it adds up the others; otherwise fill in its outcomes";
            return fault(self.names, "seems to start a row of totals", hint);
        }
        if is_bare && (is_apart || row.width == 1) {
            let hint = "delete the row if it is a note; otherwise fill in its outcomes";
            return fault(self.names, "starts a row that has no outcomes", hint);
        }
        if is_total || is_nearly(&name, "cost") {
            let hint = match is_total {
                true => "delete the row if it adds up the others",
                false => "if the row says what each test costs, name it just `cost`",
            };
            // There could be a million of these.
            if warnings.len() < 20 {
                warnings.push(sheet.about(
                    row,
                    self.names,
                    "was read as the name of an item",
                    hint,
                ));
            }
        }
        self.items.push(row);
        // An empty cell is an outcome too, and takes as much room as any.
        sheet.limit(
            row,
            self.items.len().saturating_mul(self.tests.len()),
            TABLE_MAX_CELLS,
            "cells",
        )
    }
}

/// The rows from the header on.
fn without_title<'a>(sheet: &'a Sheet) -> &'a [Row] {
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

/// Whether a column is the index that pandas and R put before the column `name`.
fn is_row_numbers(sheet: &Sheet, header: &Row, body: &[Row], column: u32) -> bool {
    let number = |row: &Row| sheet.text(row.cell(column)?).parse::<u64>().ok();
    header.cell(column).is_none()
        && sheet.key(header.cells[0]) == "name"
        && body.iter().all(|row| number(row).is_some())
}

/// Whether `key` is `word`, its plural, or it with a unit, as in `cost (min)`.
fn is_nearly(key: &str, word: &str) -> bool {
    let rest = key.strip_prefix(word).map(|rest| rest.trim_start_matches('s').trim_start());
    rest.is_some_and(|rest| !rest.starts_with(char::is_alphanumeric) || rest.starts_with("in "))
}
