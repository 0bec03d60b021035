//! A table as it was read: its items, and for each test the outcomes that each item may show.

use std::ops::Range;

/// How a table was read.
#[derive(Clone, Debug)]
pub struct Table {
    pub(crate) format: String,
    pub(crate) names: Option<String>,
    pub(crate) weights: Option<String>,
    pub(crate) items: Vec<String>,
    /// The items of each name, in the order of their first rows.
    pub(crate) answers: Vec<Class>,
    pub(crate) columns: Vec<Column>,
    pub(crate) left_out: Vec<String>,
}

/// The items that may have one value in a column.
#[derive(Clone, Debug)]
pub(crate) struct Class {
    /// `None` for the empty cells.
    pub text: Option<String>,
    /// In order.
    pub items: Vec<u32>,
}

/// A column of outcomes. Each item has one of the values that its cell allows, all equally likely.
/// The tests of a column with thresholds all read that one value.
#[derive(Clone, Debug, Default)]
pub(crate) struct Column {
    pub name: String,
    /// Its number in the sheet.
    pub place: u32,
    /// An item whose cell lists values is in several.
    pub values: Vec<Class>,
    /// The items that may have any of the values, in order. They are in none of the classes.
    pub any: Vec<u32>,
    /// The items that may have more than one value, in order.
    pub open: Vec<u32>,
    /// The name of each test with a threshold. The one at `k` asks for a value up to `values[k]`;
    /// the numbers come first in `values`, in rising order.
    pub thresholds: Vec<String>,
    /// The places of the values that are final outcomes. Only a matrix has any.
    pub finals: Vec<usize>,
}

/// A test of a [`Table`].
#[derive(Clone, Copy, Debug)]
pub struct Test<'a> {
    pub(crate) column: &'a Column,
    threshold: Option<usize>,
}

impl Table {
    /// The format in words, such as `text separated by commas`.
    pub fn format(&self) -> &str {
        &self.format
    }

    /// The header or letter of the column that names the items, unless they are numbered.
    pub fn names(&self) -> Option<&str> {
        self.names.as_deref()
    }

    /// The header or letter of the column of weights.
    pub fn weights(&self) -> Option<&str> {
        self.weights.as_deref()
    }

    /// The label of each item. Items of one name are told apart by their rows.
    pub fn items(&self) -> &[String] {
        &self.items
    }

    /// The different names of the items.
    pub fn answers(&self) -> impl ExactSizeIterator<Item = &str> {
        self.answers.iter().map(Class::label)
    }

    /// The tests, in the order of the game's types of experiment.
    pub fn tests(&self) -> impl Iterator<Item = Test<'_>> {
        self.columns.iter().flat_map(Column::tests)
    }

    /// What the file holds that is no part of the game, each in words.
    pub fn left_out(&self) -> &[String] {
        &self.left_out
    }

    /// How many cells allow more than one outcome.
    pub fn open_cells(&self) -> usize {
        self.columns.iter().map(|column| column.open.len()).sum()
    }
}

impl Class {
    pub fn label(&self) -> &str {
        self.text.as_deref().unwrap_or("(empty)")
    }
}

impl Column {
    pub fn tests(&self) -> impl Iterator<Item = Test<'_>> {
        let whole = self.thresholds.is_empty().then_some(None);
        let thresholds = whole.into_iter().chain((0..self.thresholds.len()).map(Some));
        thresholds.map(|threshold| Test { column: self, threshold })
    }

    /// Lists the open cells, once `values` and `any` are complete.
    pub fn find_open(&mut self) {
        let mut all: Vec<_> = self.values.iter().flat_map(|class| &class.items).copied().collect();
        all.sort_unstable();
        let listed = all.chunk_by(u32::eq).filter(|run| run.len() > 1).map(|run| run[0]);
        self.open =
            listed.chain(self.any.iter().copied().filter(|_| self.values.len() > 1)).collect();
        self.open.sort_unstable();
    }
}

impl<'a> Test<'a> {
    /// Its name, such as `legs` or `length <= 12`.
    pub fn name(self) -> &'a str {
        self.threshold.map_or(&self.column.name, |at| &self.column.thresholds[at])
    }

    /// The name of its column. Several tests with thresholds have one column.
    pub fn column(self) -> &'a str {
        &self.column.name
    }

    /// Its outcomes.
    pub fn outcomes(self) -> impl Iterator<Item = &'a str> {
        self.cases().map(|(label, _)| label)
    }

    /// The items whose cells in its column are open, by their places in [`Table::items`].
    pub fn open_items(self) -> impl ExactSizeIterator<Item = usize> {
        self.column.open.iter().map(|&item| item as usize)
    }

    /// The outcomes that an item may show: one, unless its cell is open.
    pub fn shown_by(self, item: usize) -> impl Iterator<Item = &'a str> {
        let holds = move |items: &[u32]| items.binary_search_by_key(&item, |&i| i as usize).is_ok();
        let Column { values, any, .. } = self.column;
        let is_shown = move |(_, range): &(_, Range<usize>)| {
            holds(any) || values[range.clone()].iter().any(|class| holds(&class.items))
        };
        self.cases().filter(is_shown).map(|(label, _)| label)
    }

    /// Each outcome, with the values of the column that give it.
    pub(crate) fn cases(self) -> impl Iterator<Item = (&'a str, Range<usize>)> {
        let Column { values, thresholds, .. } = self.column;
        let numbers = self.threshold.map_or(0, |_| thresholds.len() + 1);
        let sides = self.threshold.map(|at| [("yes", 0..at + 1), ("no", at + 1..numbers)]);
        let others = (numbers..values.len()).map(|at| (values[at].label(), at..at + 1));
        sides.into_iter().flatten().chain(others)
    }
}
