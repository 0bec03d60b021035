//! Makes a table with a column for each test out of lists, or out of the long form.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use crate::header::Header;
use crate::input::diagnostic::Diagnostic;
use crate::layout::Layout;
use crate::limits::{TABLE_MAX_CELLS, TABLE_MAX_COLUMNS};
use crate::opening::Opening;
use crate::parameters::{Form, Parameters};
use crate::sheet::{BETWEEN, Cell, Origin, Row, Sheet};
use crate::text::{counted, fold, listed, quoted};

/// What parts the words in one cell of a list, unless `either` says otherwise.
const MARKS: &str = ", ; |";

/// The new column of the first test, after the names and the weights.
const FIRST_TEST: u32 = 2;

/// Texts that differ, in the order in which they were met.
#[derive(Default)]
struct Distinct {
    texts: Vec<String>,
    places: FxHashMap<String, usize>,
}

impl Distinct {
    fn place(&mut self, text: &str) -> usize {
        *self.places.entry(fold(text).into_owned()).or_insert_with(|| {
            self.texts.push(text.to_owned());
            self.texts.len() - 1
        })
    }
}

/// What is said of one item.
struct Item<'a> {
    name: Cow<'a, str>,
    weight: Cow<'a, str>,
    /// Each a test, and its outcome unless that is just `yes`.
    findings: Vec<(usize, Cow<'a, str>)>,
}

struct Gathered<'a> {
    layout: Layout<'a>,
    /// The columns that hold words, tests and outcomes.
    columns: Vec<u32>,
    tests: Distinct,
    items: Vec<Item<'a>>,
}

/// The wide table, and the parameters that are left for it. `name`, `weight` and `ignore` name columns
/// of the file, but `ignore` may name tests too.
pub(crate) fn wide(
    header: &Header,
    given: &Parameters,
    warnings: &mut Vec<Diagnostic>,
) -> Result<(Sheet, Parameters), Diagnostic> {
    let lists = given.ignore.iter().flat_map(|list| match header.finds(list) {
        true => vec![&list[..]],
        false => list.split(',').collect(),
    });
    let (of_file, of_tests) = lists.map(String::from).partition(|list| header.finds(list));
    let of_file = Parameters {
        name: given.name.clone(),
        weight: given.weight.clone(),
        ignore: of_file,
        ..Parameters::default()
    };
    let mut layout = Layout::new(header, &of_file)?;
    if given.weight.is_none() {
        let is_free = |&place: &u32| !layout.is_taken(place);
        let head = header.heads.iter().find(|head| head.key == "weight");
        layout.weights = head.map(|head| head.column).filter(is_free);
    }
    let columns = header.columns().filter(|&place| !layout.is_taken(place)).collect();
    let mut all = Gathered { layout, columns, tests: Distinct::default(), items: Vec::new() };
    let mut rest = given.clone();
    let is_lists = given.form == Some(Form::Lists);
    if is_lists {
        all.read_lists(&std::mem::take(&mut rest.opening))?;
    } else {
        all.read_long()?;
    }
    warnings.extend(given.header.is_none().then(|| all.headless()).flatten());
    rest.name = Some("$A".into());
    rest.weight = Some(if all.layout.weights.is_some() { "$B" } else { "none" }.into());
    rest.ignore = of_tests;
    rest.header = None;
    Ok((all.sheet(is_lists)?, rest))
}

impl<'a> Gathered<'a> {
    fn text(&self, row: &Row, place: Option<u32>) -> Cow<'a, str> {
        let cell = place.and_then(|place| row.cell(place));
        cell.map(|cell| self.layout.header.sheet.text(cell)).unwrap_or_default()
    }

    fn rows(&self) -> impl Iterator<Item = &'a Row> + use<'a> {
        let Header { sheet, body, .. } = *self.layout.header;
        body.iter().filter(move |row| Some(row.number) != sheet.costs)
    }

    /// The item of a row, with nothing found yet.
    fn item(&self, row: &Row) -> Result<Item<'a>, Diagnostic> {
        let name = match self.layout.names {
            Some(_) => self.text(row, self.layout.names),
            None => (self.items.len() + 1).to_string().into(),
        };
        if name.is_empty() {
            return Err(self.layout.nameless(row));
        }
        Ok(Item { name, weight: self.text(row, self.layout.weights), findings: Vec::new() })
    }

    fn read_lists(&mut self, given: &Opening) -> Result<(), Diagnostic> {
        let sheet = self.layout.header.sheet;
        let mut marks = given.clone();
        if !marks.has_marks() {
            marks.add_either(MARKS);
        }
        for row in self.rows() {
            let mut item = self.item(row)?;
            for &cell in row.cells.iter().filter(|cell| !self.layout.is_taken(cell.column)) {
                let text = sheet.text(cell);
                let words = text.split(BETWEEN).flat_map(|member| marks.split(member));
                // A word of `any`, such as `NA`, only fills up a row.
                for word in words.filter(|word| !word.is_empty() && !marks.is_any(word)) {
                    item.findings.push((self.tests.place(word), Cow::Borrowed("")));
                    sheet.limit(row, self.tests.texts.len(), TABLE_MAX_COLUMNS, "tests")?;
                }
            }
            self.items.push(item);
            self.limit(row)?;
        }
        Ok(())
    }

    fn read_long(&mut self) -> Result<(), Diagnostic> {
        let header @ Header { sheet, .. } = self.layout.header;
        let (test, outcome) = match self.columns[..] {
            [test] if self.layout.names.is_some() => (test, None),
            [test, outcome] if self.layout.names.is_some() => (test, Some(outcome)),
            _ => {
                let count = counted(self.columns.len(), sheet.column_noun());
                let error = sheet.whole(format!(
                    "the long form has an item, a test and perhaps an outcome, but there are \
                     {count} besides the items' names"
                ));
                let all = listed(self.columns.iter().map(|&place| header.title(place)));
                return Err(error.with_hint(format!("with `ignore`, leave one or two of {all}")));
            }
        };
        let mut names = Distinct::default();
        for row in self.rows() {
            let item = self.item(row)?;
            let place = names.place(&item.name);
            if place == self.items.len() {
                self.items.push(item);
            } else if self.items[place].weight.is_empty() {
                self.items[place].weight = item.weight;
            } else if !item.weight.is_empty() && item.weight != self.items[place].weight {
                let message = format!("gives {} a second weight", quoted(&item.name));
                let error = sheet.about(row, self.layout.weights.unwrap_or(test), &message);
                let advice =
                    "give an item one weight; or, if these are the weights of the findings";
                let weights = self.layout.weights.map(|place| header.reference(place));
                return Err(error.with_remedy(advice, weights.map(|column| ("ignore", column))));
            }
            let name = self.text(row, Some(test));
            let shown = self.text(row, outcome);
            if !name.is_empty() {
                self.items[place].findings.push((self.tests.place(&name), shown));
            } else if !shown.is_empty() {
                return Err(sheet.about(row, test, "should name a test, but is empty"));
            }
            sheet.limit(row, self.tests.texts.len(), TABLE_MAX_COLUMNS, "tests")?;
            self.limit(row)?;
        }
        Ok(())
    }

    fn limit(&self, row: &Row) -> Result<(), Diagnostic> {
        let cells = self.items.len().saturating_mul(self.tests.texts.len());
        self.layout.header.sheet.limit(row, cells, TABLE_MAX_CELLS, "items times tests")
    }

    /// A first row that has the words of the others is no header.
    fn headless(&self) -> Option<Diagnostic> {
        let header = self.layout.header;
        let heads = self.columns.iter().filter_map(|&place| header.head(place));
        let is_test = |word: &str| self.tests.places.contains_key(word.trim());
        let like = heads.into_iter().find(|head| head.key.split([',', ';', '|']).any(is_test));
        let like = like.filter(|_| !header.sheet.has_fields())?;
        let message =
            format!("holds {}, as later cells do, but was read as a header", quoted(&like.name));
        let warning = header.sheet.about(header.top, like.column, &message);
        Some(warning.with_remedy("if the table has no header", [("header", "false".into())]))
    }

    fn sheet(mut self, is_lists: bool) -> Result<Sheet, Diagnostic> {
        let header @ Header { sheet: old, .. } = self.layout.header;
        if self.tests.texts.is_empty() {
            return Err(old.whole("no row names a test"));
        }
        let form = if is_lists { "lists" } else { "the long form" };
        let mut sheet = Sheet::new(&old.source, Origin::Reshaped(old.origin.clone().into(), form));
        let ignored = self.layout.ignored.iter().map(|&place| header.title(place) + " (ignored)");
        sheet.left_out = old.left_out.iter().cloned().chain(ignored).collect();
        sheet.set(1, 0, [self.layout.names.map_or("item".into(), |place| header.name(place))])?;
        sheet.set(1, 1, self.layout.weights.map(|place| header.name(place)))?;
        for (column, test) in (FIRST_TEST..).zip(&self.tests.texts) {
            sheet.set(1, column, [test])?;
        }
        let [yes, no] = [sheet.store(0, ["yes"])?, sheet.store(0, ["no"])?];
        let has_outcomes = !is_lists && self.columns.len() == 2;
        for (number, item) in (2..).zip(&mut self.items) {
            let mut cells = vec![sheet.store(0, [&item.name])?, sheet.store(1, [&item.weight])?];
            cells.resize(cells.len() + self.tests.texts.len(), no.filter(|_| !has_outcomes));
            item.findings.sort_by_key(|finding| finding.0);
            for same in item.findings.chunk_by(|a, b| a.0 == b.0) {
                // Several outcomes of one test make an open cell.
                let shown = same.iter().map(|finding| &finding.1);
                cells[FIRST_TEST as usize + same[0].0] =
                    if has_outcomes { sheet.store(0, shown)? } else { yes };
            }
            let width = cells.len();
            let placed =
                (0..).zip(cells).filter_map(|(column, cell)| Some(Cell { column, ..cell? }));
            sheet.rows.push(Row { number, width, cells: placed.collect(), span: 0..0 });
        }
        Ok(sheet)
    }
}
