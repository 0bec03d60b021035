//! The table under review, and how warnings refer to its columns.

use rustc_hash::FxHashSet;

use crate::input::diagnostic::Diagnostic;
use crate::layout::Layout;
use crate::model::{Column, Table};
use crate::parameters::Parameters;
use crate::sheet::Sheet;
use crate::text::listed;

pub(super) struct Subject<'a> {
    pub layout: &'a Layout<'a>,
    pub sheet: &'a Sheet,
    pub given: &'a Parameters,
    pub table: &'a Table,
    /// The columns that look like measurements, in order.
    pub measured: Vec<u32>,
    /// If the header may be an item, columns go by their letters, which hold either way.
    trusts_header: bool,
    /// The columns that a warning has dealt with.
    settled: FxHashSet<u32>,
}

impl<'a> Subject<'a> {
    pub fn new(
        layout: &'a Layout<'a>,
        given: &'a Parameters,
        table: &'a Table,
        trusts_header: bool,
    ) -> Self {
        let (sheet, settled) = (layout.header.sheet, FxHashSet::default());
        Self { layout, sheet, given, table, measured: Vec::new(), trusts_header, settled }
    }

    /// The columns of outcomes that no warning has dealt with.
    pub fn columns(&self) -> impl Iterator<Item = &'a Column> + Clone {
        self.table.columns.iter().filter(|column| !self.settled.contains(&column.place))
    }

    pub fn settle(&mut self, places: impl IntoIterator<Item = u32>) {
        self.settled.extend(places);
    }

    pub fn is_measured(&self, column: &Column) -> bool {
        !column.thresholds.is_empty() || self.measured.binary_search(&column.place).is_ok()
    }

    /// A column's header, if it has one that can be trusted.
    pub fn header(&self, column: &'a Column) -> &'a str {
        if self.trusts_header && self.layout.header.is_written { &column.name } else { "" }
    }

    /// A column in a message.
    pub fn title(&self, place: u32) -> String {
        if self.trusts_header {
            self.layout.header.title(place)
        } else {
            self.sheet.column_name(place)
        }
    }

    pub fn titles(&self, places: &[u32]) -> String {
        listed(places.iter().map(|&place| self.title(place)))
    }

    /// Columns in a parameter.
    pub fn references(&self, places: &[u32]) -> String {
        let header = self.layout.header;
        let one = |&place: &u32| {
            if self.trusts_header { header.reference(place) } else { header.letter(place) }
        };
        places.iter().map(one).collect::<Vec<_>>().join(",")
    }

    /// A message that starts by naming the cell of an item.
    pub fn about(&self, item: u32, place: u32, message: &str) -> Diagnostic {
        self.sheet.about(self.layout.items[item as usize], place, message)
    }

    /// A message that points at the top of a column.
    pub fn above(&self, place: u32, message: String) -> Diagnostic {
        self.sheet.at(self.layout.header.top, place, message)
    }
}
