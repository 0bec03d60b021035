//! A table that a program holds in memory, column by column.

use crate::input::diagnostic::Diagnostic;
use crate::input::source::Source;
use crate::limits::{TABLE_MAX_CELLS, TABLE_MAX_COLUMNS, TABLE_MAX_ROWS};
use crate::sheet::{Cell, Origin, Row, Sheet};

/// The columns of a table, for [`load_frame`](crate::load_frame).
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Frame(Vec<Column>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Column {
    name: String,
    values: Vec<Vec<String>>,
    cells: Vec<u32>,
    cost: Option<String>,
}

impl Frame {
    /// Adds a column. Each of `cells` is a place in `values`, or past them for an empty cell. A value
    /// of several texts is an open cell. A test without a `cost` keeps that of a row `cost`, or 1.
    pub fn push(
        &mut self,
        name: impl Into<String>,
        values: Vec<Vec<String>>,
        cells: Vec<u32>,
        cost: Option<String>,
    ) {
        self.0.push(Column { name: name.into(), values, cells, cost });
    }

    /// Each value is tidied and stored once, however many cells have it.
    pub(crate) fn sheet(&self, source: &Source) -> Result<Sheet, Diagnostic> {
        let (mut sheet, width) = (Sheet::new(source, Origin::Frame), self.0.len());
        let height = self.0.iter().map(|column| column.cells.len()).max().unwrap_or(0);
        let counts = [
            (height, TABLE_MAX_ROWS, "rows"),
            (width, TABLE_MAX_COLUMNS, "columns"),
            (height.saturating_mul(width), TABLE_MAX_CELLS, "cells"),
        ];
        if let Some((_, most, what)) = counts.into_iter().find(|(count, most, _)| count > most) {
            return Err(sheet.past(most, what));
        }
        if height == 0 {
            return Err(sheet.whole("the table has no row"));
        }
        let (mut heads, mut costs, mut values) = (Vec::new(), Vec::new(), Vec::new());
        for (place, column) in (0..).zip(&self.0) {
            heads.extend(sheet.store(place, [&column.name])?);
            costs.extend(sheet.store(place, &column.cost)?);
            let stored = column.values.iter().map(|members| sheet.store(place, members));
            values.push(stored.collect::<Result<Vec<_>, _>>()?);
        }
        if heads.is_empty() {
            return Err(sheet.whole("no column has a name"));
        }
        let row = |number, cells| Row { number, width, cells, span: 0..0 };
        sheet.rows.push(row(1, heads));
        for item in 0..height {
            let cell = |(column, values): (&Column, &Vec<Option<Cell>>)| {
                *values.get(*column.cells.get(item)? as usize)?
            };
            let mut cells = Vec::with_capacity(width);
            cells.extend(self.0.iter().zip(&values).filter_map(cell));
            sheet.rows.extend((!cells.is_empty()).then(|| row(item + 2, cells)));
        }
        if !costs.is_empty() {
            sheet.costs = Some(height + 2);
            sheet.rows.push(row(height + 2, costs));
        }
        Ok(sheet)
    }
}
