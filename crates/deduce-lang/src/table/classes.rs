//! Groups the items by name, and by the outcome of each test.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::layout::Layout;
use super::sheet::{Cell, Sheet};
use crate::diagnostic::Diagnostic;
use crate::limits::TABLE_MAX_OUTCOMES;

/// The items that agree in one column.
pub(super) struct Class {
    /// Its first cell, unless it is the class of the empty ones.
    pub cell: Option<Cell>,
    pub items: Vec<usize>,
}

impl Class {
    pub fn label<'a>(&self, sheet: &Sheet<'a>) -> Cow<'a, str> {
        self.cell.map_or("(empty)".into(), |cell| sheet.text(cell))
    }
}

/// The classes of each column, in the order of their first rows.
pub(super) struct Classes {
    /// Of the column of names.
    pub answers: Vec<Class>,
    /// Of each test.
    pub outcomes: Vec<Vec<Class>>,
}

impl Classes {
    pub fn find(sheet: &Sheet, layout: &Layout) -> Result<Self, Diagnostic> {
        let numbers = [layout.names].into_iter().chain(layout.tests.iter().map(|test| test.column));
        let mut columns: Vec<_> =
            numbers.map(|at| (at, Vec::new(), FxHashMap::default())).collect();
        let mut count = 0;
        // Row by row, as the text lies in memory.
        for (item, row) in layout.items.iter().enumerate() {
            let mut cells = row.cells.iter().copied().peekable();
            for (column, classes, places) in &mut columns {
                while cells.next_if(|cell| cell.column < *column).is_some() {}
                let cell = cells.next_if(|cell| cell.column == *column);
                let key = cell.map_or(Cow::Borrowed(""), |cell| sheet.key(cell));
                let place = *places.entry(key).or_insert(classes.len());
                if place == classes.len() {
                    classes.push(Class { cell, items: Vec::new() });
                    count += 1;
                }
                classes[place].items.push(item);
            }
            sheet.limit(row, count, TABLE_MAX_OUTCOMES, "different names and outcomes")?;
        }
        let mut columns = columns.into_iter().map(|(_, classes, _)| classes);
        Ok(Self { answers: columns.next().unwrap_or_default(), outcomes: columns.collect() })
    }
}
