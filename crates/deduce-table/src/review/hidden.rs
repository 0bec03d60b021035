//! Mentions the rows and columns that a workbook hides. They are read, which its user cannot see.

use std::ops::Range;

use crate::header::Header;
use crate::input::diagnostic::Diagnostic;
use crate::parameters::Parameters;
use crate::text::{letters, listed, quoted};

pub(super) fn warning(header: &Header, given: &Parameters) -> Option<Diagnostic> {
    let sheet = header.sheet;
    let mut hidden =
        [&sheet.formatting.hidden_rows, &sheet.formatting.hidden_columns].map(|spans| {
            let mut spans = spans.clone();
            spans.sort_by_key(|span| span.start);
            spans
        });
    if sheet.is_turned {
        hidden.reverse();
    }
    let ignored = header.several("ignore", &given.ignore).unwrap_or_default();
    let columns = header.columns().filter(|column| ignored.binary_search(column).is_err());
    let columns = columns.filter(|&column| holds(&hidden[1], column)).map(|column| {
        let name = header.head(column).filter(|_| header.is_written);
        let name = name.map_or(String::new(), |head| format!(" ({})", quoted(&head.name)));
        sheet.column_name(column) + &name
    });
    let rows = header.body.iter().filter(|row| holds(&hidden[0], row.index())).map(|row| {
        let name = quoted(&sheet.text(row.cells[0]));
        match sheet.is_turned {
            true => format!("column {} ({name})", letters(row.index())),
            false => format!("row {} ({name})", row.number),
        }
    });
    let all: Vec<_> = columns.chain(rows).collect();
    let verb = if all.len() == 1 { "is hidden, but was read" } else { "are hidden, but were read" };
    let hint = "delete what is no part of the table, and show the rest; `ignore` leaves out a test";
    (!all.is_empty())
        .then(|| sheet.whole(format!("{} {verb}", listed(all))).with_hint(hint.to_owned()))
}

/// The spans are in order.
fn holds(spans: &[Range<u32>], place: u32) -> bool {
    let after = spans.partition_point(|span| span.start <= place);
    spans[..after].last().is_some_and(|span| span.contains(&place))
}
