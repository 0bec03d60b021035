//! How messages name the cells, rows and columns of a sheet: as the user of its file knows them.

use crate::input::diagnostic::Diagnostic;
use crate::sheet::{Origin, Row, Sheet};
use crate::text::{letters, quoted};

impl Sheet {
    /// A cell's name as the file's user knows it: `B3`, or `` `legs` of record 2``.
    pub fn cell_name(&self, row: &Row, column: u32) -> String {
        let text = |row: &Row, column| row.cell(column).map(|cell| quoted(&self.text(cell)));
        if self.is_turned {
            return format!("{}{}", letters(row.number as u32 - 1), column + 1);
        }
        let head = self.rows.first().filter(|_| self.has_fields()).and_then(|h| text(h, column));
        match (head, row.number, text(row, 0)) {
            (None, ..) => format!("{}{}", letters(column), row.number),
            (Some(head), 1, _) => head,
            (Some(head), number, _) if Some(number) == self.costs => format!("{head} of the costs"),
            (Some(head), _, Some(name))
                if matches!(
                    self.origin,
                    Origin::Key(_) | Origin::Matrix | Origin::Reshaped(..)
                ) =>
            {
                format!("{head} of {name}")
            }
            (Some(head), number, _) => format!("{head} of record {}", number - 1),
        }
    }

    /// A column's name as the file's user knows it: `column C`, or `row 3` if it was turned.
    pub fn column_name(&self, column: u32) -> String {
        match self.is_turned {
            true => format!("row {}", column + 1),
            false => format!("column {}", letters(column)),
        }
    }

    /// What the file's user calls the cells of one test.
    pub fn column_noun(&self) -> &'static str {
        if self.is_turned { "row" } else { "column" }
    }

    /// Our own words about rows and columns, as they hold for the file. They must quote no cell.
    pub fn oriented(&self, text: &str) -> String {
        if !self.is_turned {
            return text.to_owned();
        }
        let pieces = text.split("column").map(|piece| piece.replace("row", "column"));
        Vec::from_iter(pieces).join("row").replace("below", "beside")
    }

    /// A message that starts by naming a cell, such as `cell B3`.
    pub fn about(&self, row: &Row, column: u32, message: &str) -> Diagnostic {
        let noun = if self.has_fields() && !self.is_turned { "field" } else { "cell" };
        self.at(row, column, format!("{noun} {} {message}", self.cell_name(row, column)))
    }

    /// A message that points at a cell, if the format has lines to point at.
    pub fn at(&self, row: &Row, column: u32, message: String) -> Diagnostic {
        let span = row.cell(column).map_or(row.span.clone(), |c| c.start as usize..c.end as usize);
        match self.origin {
            Origin::Text(_) => Diagnostic::at(&self.source, span, message),
            _ => self.whole(message),
        }
    }

    /// A message about the whole table.
    pub fn whole(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(self.source.name(), message)
    }

    /// Refuses a table in which `count` has passed `most` by this row.
    pub fn limit(
        &self,
        row: &Row,
        count: usize,
        most: usize,
        what: &str,
    ) -> Result<(), Diagnostic> {
        match count <= most {
            true => Ok(()),
            false => {
                let message = self.past(most, what).message().to_owned();
                Err(self.at(row, row.cells.first().map_or(0, |cell| cell.column), message))
            }
        }
    }

    pub fn past(&self, most: usize, what: &str) -> Diagnostic {
        self.whole(format!("the table has more than {most} {what}, which is the limit"))
    }
}
