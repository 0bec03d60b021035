//! Finds the parts of a table: its names, weights, tests, costs and items.
//!
//! What could be read in two ways is refused, since a note that is taken for an item, or an item
//! that is taken for the header, would give a wrong answer that looks right.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::header::{Head, Header};
use crate::input::diagnostic::Diagnostic;
use crate::limits::TABLE_MAX_CELLS;
use crate::parameters::Parameters;
use crate::sheet::Row;
use crate::text::quoted;

pub(crate) struct Layout<'a> {
    pub header: &'a Header<'a>,
    /// The column of the items' names. Without one they are numbered.
    pub names: Option<u32>,
    /// The column of weights.
    pub weights: Option<u32>,
    /// The column that only numbers the rows, as pandas and R write it.
    pub index: Option<u32>,
    /// The columns that `ignore` names, in order.
    pub ignored: Vec<u32>,
    /// The columns that `thresholds` names, in order.
    pub thresholds: Vec<u32>,
    /// The columns of outcomes.
    pub tests: Vec<&'a Head>,
    pub costs: Option<&'a Row>,
    pub items: Vec<&'a Row>,
}

impl<'a> Layout<'a> {
    /// Finds the columns that the parameters name. [`fill`](Self::fill) finds the rest.
    pub fn new(header: &'a Header<'a>, given: &Parameters) -> Result<Self, Diagnostic> {
        let ignored = header.several("ignore", &given.ignore)?;
        let thresholds = header.several("thresholds", &given.thresholds)?;
        let weights = given.weight.as_ref().map(|text| header.one("weight", text)).transpose()?;
        let names = given.name.as_ref().map(|text| header.one("name", text)).transpose()?;
        let weights = weights.flatten();
        let is_free = |c: &u32| ignored.binary_search(c).is_err() && Some(*c) != weights;
        let first = header.columns().find(is_free);
        let index = first.filter(|&column| {
            let is_named = || header.heads[0].key == "name";
            names.map_or_else(is_named, |names| names != first) && is_row_numbers(header, column)
        });
        let names = names.unwrap_or(index.map_or(first, |_| Some(header.heads[0].column)));
        let (tests, items) = Default::default();
        let layout =
            Self { header, names, weights, index, ignored, thresholds, tests, costs: None, items };
        let twice = |column, first: &str, second: &str| {
            let message = format!("{} cannot be both {first} and {second}", header.title(column));
            Err(header.sheet.at(header.top, column, message))
        };
        match names.filter(|_| names == weights) {
            Some(column) => twice(column, "the names", "the weights"),
            None => {
                match layout.thresholds.iter().find(|&&c| [names, weights].contains(&Some(c))) {
                    Some(&c) if Some(c) == names => twice(c, "the names", "a test with thresholds"),
                    Some(&c) => twice(c, "the weights", "a test with thresholds"),
                    None => Ok(layout),
                }
            }
        }
    }

    pub fn fill(&mut self, given: &Parameters) -> Result<(), Diagnostic> {
        self.read_header(given)?;
        let mut above = self.header.top;
        for row in self.header.body {
            self.read_row(row, above)?;
            above = row;
        }
        match self.items.is_empty() {
            true => {
                self.fault_above("starts a header that has no item below it", "add a row per item")
            }
            false => Ok(()),
        }
    }

    /// Whether a column is left out by a parameter, or as an index.
    pub fn is_left_out(&self, column: u32) -> bool {
        let is_ignored = self.ignored.binary_search(&column).is_ok() || self.index == Some(column);
        is_ignored && ![self.names, self.weights].contains(&Some(column))
    }

    pub fn has_thresholds(&self, column: u32) -> bool {
        self.thresholds.binary_search(&column).is_ok()
    }

    /// The column at which a message about a whole row points.
    pub fn lead(&self, row: &Row) -> u32 {
        self.names.unwrap_or(row.cells[0].column)
    }

    pub fn is_test(&self, column: u32) -> bool {
        self.tests.binary_search_by_key(&column, |head| head.column).is_ok()
    }

    /// Whether a column has another part than that of a test.
    fn is_taken(&self, column: u32) -> bool {
        [self.names, self.weights].contains(&Some(column)) || self.is_left_out(column)
    }

    /// The columns whose header an earlier one has, as a parameter.
    fn repeated_heads(&self) -> String {
        let mut seen = FxHashSet::default();
        let heads = self.header.heads.iter();
        let heads =
            heads.filter(|head| !self.is_left_out(head.column) && Some(head.column) != self.names);
        self.header.letters(heads.filter(|head| !seen.insert(&head.key)).map(|head| head.column))
    }

    fn fault_above(&self, message: &str, hint: &str) -> Result<(), Diagnostic> {
        let Header { sheet, top, .. } = self.header;
        Err(sheet.about(top, self.lead(top), message).with_hint(hint.to_owned()))
    }

    fn read_header(&mut self, given: &Parameters) -> Result<(), Diagnostic> {
        let header @ Header { sheet, top, .. } = self.header;
        let finds_weights = given.weight.is_none() && !sheet.is_key();
        let corner = self.names.and_then(|column| header.head(column));
        if finds_weights && given.name.is_none() && corner.is_some_and(|head| head.key == "weight")
        {
            let hint = "the first column names the items, so move their names there";
            return self.fault_above("heads the weights", hint);
        }
        let mut seen = FxHashMap::default();
        for head @ &Head { column, .. } in &header.heads {
            if self.is_taken(column) {
                continue;
            }
            if let Some(first) = seen.insert(&head.key, column) {
                let (name, first) = (quoted(&head.name), sheet.cell_name(top, first));
                let error = sheet.about(top, column, &format!("names {name}, as {first} does"));
                let advice =
                    "give each column a name of its own; or, to keep only the first of each";
                return Err(error.with_remedy(advice, [("ignore", self.repeated_heads())]));
            }
            let has_thresholds = self.has_thresholds(column);
            if head.key == "weight" && finds_weights && !has_thresholds {
                let is_used = header.body.iter().any(|row| row.cell(column).is_some());
                self.weights = is_used.then_some(column);
            } else if has_thresholds || sheet.measured.binary_search(&column).is_err() {
                self.tests.push(head);
            }
        }
        match self.tests.is_empty() {
            true => self.fault_above("starts a header that names no test", "add a column per test"),
            false => Ok(()),
        }
    }

    fn read_row(&mut self, row: &'a Row, above: &Row) -> Result<(), Diagnostic> {
        let sheet = self.header.sheet;
        if self.index.is_none() && row.cells.iter().all(|cell| self.is_left_out(cell.column)) {
            return Ok(());
        }
        self.check_columns(row)?;
        if self.is_costs(row)? {
            return self.read_costs(row);
        }
        let fault = |message: &str, hint: &str| {
            Err(sheet.about(row, self.lead(row), message).with_hint(hint.to_owned()))
        };
        let Some(name) = row.cell(self.lead(row)).map(|cell| sheet.key(cell)) else {
            let hint =
                "name the item in each of its rows; a merged cell is saved only in the first";
            return fault("should name an item, but is empty", hint);
        };
        let repeats = |head: &Head| row.cell(head.column).is_some_and(|c| sheet.key(c) == head.key);
        let has_header = self.header.is_written && !sheet.has_fields();
        let has_corner = self.header.head(self.lead(row)).is_some();
        if has_header && has_corner && self.header.heads.iter().all(repeats) {
            return fault("repeats the header", "delete this row");
        }
        let is_gap = |test: &&Head| row.cell(test.column).is_none();
        if is_total(&name) && !sheet.has_fields() && self.tests.iter().any(is_gap) {
            let hint = "delete the row if it adds up the others; otherwise fill in its outcomes";
            return fault("seems to start a row of totals", hint);
        }
        let is_bare = self.names.is_none() || !row.cells.iter().any(|c| self.is_test(c.column));
        let is_apart = row.number > above.number + 1 && row.cells.len() == 1;
        let could_be_fuller = self.header.heads.len() > 1 || self.names.is_some();
        if is_bare && (is_apart || row.width == 1) && could_be_fuller && !sheet.has_fields() {
            let hint = "delete the row if it is a note; otherwise fill in its outcomes";
            return fault("starts a row that has no outcomes", hint);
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

    /// Refuses a cell that has no header above it.
    fn check_columns(&self, row: &Row) -> Result<(), Diagnostic> {
        let header @ Header { sheet, top, .. } = self.header;
        let is_headless = |&column: &u32| header.head(column).is_none() && !self.is_taken(column);
        // Heads are in order, so as many as the row is wide leave no column out.
        let last = row.cells.last().map_or(0, |cell| cell.column);
        if header.heads.get(last as usize).is_some_and(|head| head.column == last) {
            return Ok(());
        }
        let mut columns = row.cells.iter().map(|cell| cell.column);
        let Some(column) = columns.find(is_headless) else { return Ok(()) };
        let above = sheet.cell_name(top, column);
        let error =
            sheet.about(row, column, &format!("is in a column that has no name: {above} is empty"));
        Err(match column as usize >= top.width {
            true => error.with_hint(
                "quote cells that hold the separator; keep a title to one cell of its row"
                    .to_owned(),
            ),
            false => error.with_remedy(
                "name the test in the header, and keep a title to one cell of its row; or, to \
                 leave out what has no name",
                [("ignore", header.letters(header.columns().filter(is_headless)))],
            ),
        })
    }

    /// The word `cost` stands in place of a name, or else in the first column that is no test.
    fn is_costs(&self, row: &Row) -> Result<bool, Diagnostic> {
        let sheet = self.header.sheet;
        if sheet.costs == Some(row.number) {
            return Ok(true);
        }
        let cell = self.names.and_then(|column| row.cell(column)).unwrap_or(row.cells[0]);
        let is_costs = !sheet.is_key() && sheet.key(cell) == "cost";
        if is_costs && self.is_test(cell.column) {
            let error =
                sheet.about(row, cell.column, "starts a row of costs, but its column is a test");
            let column = self.header.reference(cell.column);
            return Err(error.with_remedy("if it is no test", [("ignore", column)]));
        }
        Ok(is_costs)
    }

    fn read_costs(&mut self, row: &'a Row) -> Result<(), Diagnostic> {
        let sheet = self.header.sheet;
        if let Some(first) = self.costs.replace(row) {
            let message = format!("starts a second row of costs, after row {}", first.number);
            let error = sheet.about(row, self.lead(row), &message);
            return Err(error.with_hint("keep one of the two".to_owned()));
        }
        let is_filled = |cell| !matches!(&*sheet.key(cell), "-" | "cost");
        match self.weights.filter(|&column| row.cell(column).is_some_and(is_filled)) {
            Some(column) => {
                let error = sheet.about(row, column, "gives the costs a weight");
                Err(error.with_hint("leave it empty".to_owned()))
            }
            None => Ok(()),
        }
    }
}

pub(crate) fn is_total(key: &str) -> bool {
    matches!(key.trim_end_matches(':'), "total" | "totals" | "sum")
}

/// Whether a column is the index that pandas and R put first, without a header.
fn is_row_numbers(header: &Header, column: u32) -> bool {
    let number = |row: &Row| header.sheet.text(row.cell(column)?).parse::<u64>().ok();
    header.head(column).is_none() && header.body.iter().all(|row| number(row).is_some())
}
