//! Finds the header below any title, and the columns that parameters name.

use deduce_game::spelling::suggest;
use rustc_hash::FxHashMap;

use crate::input::diagnostic::Diagnostic;
use crate::parameters::Parameters;
use crate::sheet::{Row, Sheet};
use crate::text::{column_of, fold, letters, listed, quoted};

/// How many rows a title block may have.
const MAX_TITLE_ROWS: usize = 20;

/// The most commas in a header that a list of columns can name.
const MAX_COMMAS: usize = 10;

/// What a column is called.
#[derive(Clone)]
pub(crate) struct Head {
    pub column: u32,
    pub name: String,
    pub key: String,
}

pub(crate) struct Header<'a> {
    pub sheet: &'a Sheet,
    /// The first row: the header, or without one the first item.
    pub top: &'a Row,
    pub is_written: bool,
    /// The rows below the header.
    pub body: &'a [Row],
    pub heads: Vec<Head>,
    /// Whether each column has a cell.
    is_used: Vec<bool>,
    by_key: FxHashMap<String, Vec<u32>>,
}

/// Drops the title, and turns the sheet if its items are in columns.
pub(crate) fn arrange(sheet: &mut Sheet, given: &Parameters) -> Result<(), Diagnostic> {
    let title = match given.header {
        _ if sheet.has_fields() => 0,
        Some(false) => sheet.rows.iter().take_while(|row| row.cells.len() < 2).count(),
        _ => sheet.rows.len() - without_title(sheet).len(),
    };
    if sheet.has_fields() && given.header == Some(false) {
        let error = sheet.whole("this format names its fields, so the table has a header");
        return Err(error.with_hint("leave out `-D header=false`".to_owned()));
    }
    if let Some(last) = title.checked_sub(1).map(|last| sheet.rows[last].number) {
        let text = quoted(&sheet.text(sheet.rows[0].cells[0]));
        sheet.left_out.push(format!("the title {text}, down to row {last}"));
        sheet.rows.drain(..title);
    }
    if given.items_in_columns == Some(true) && !sheet.rows.is_empty() {
        let skipped = ignored_items(sheet, given);
        sheet.turn(&skipped)?;
    }
    Ok(())
}

/// Beside the items, a table with its tests in rows often has columns that describe the tests.
/// `ignore` leaves them out by their headers, unless a test has the same name.
fn ignored_items(sheet: &mut Sheet, given: &Parameters) -> Vec<u32> {
    let wanted = given.ignore.iter().flat_map(|list| list.split(',').chain([&list[..]]));
    let wanted: Vec<_> = wanted.map(|text| fold(text.trim())).collect();
    let is_test = |key: &str| sheet.rows[1..].iter().any(|row| sheet.key(row.cells[0]) == key);
    let cells = sheet.rows[0].cells.iter().copied();
    let cells = cells.filter(|&c| wanted.contains(&sheet.key(c)) && !is_test(&sheet.key(c)));
    let (columns, names): (Vec<_>, Vec<_>) =
        cells.map(|cell| (cell.column, sheet.text(cell).into_owned())).unzip();
    sheet.left_out.extend(names.iter().map(|name| format!("{} (ignored)", quoted(name))));
    sheet.skipped = names.into_iter().map(|name| fold(name).into_owned()).collect();
    columns
}

impl<'a> Header<'a> {
    pub fn find(sheet: &'a Sheet, given: &Parameters) -> Result<Self, Diagnostic> {
        let Some((top, below)) = sheet.rows.split_first() else {
            let hint = "it needs a header and a row per item, with commas, semicolons or tabs \
                        between the cells";
            return Err(sheet
                .whole("the table has no row of two cells")
                .with_hint(hint.to_owned()));
        };
        let mut is_used = Vec::new();
        for cell in sheet.rows.iter().flat_map(|row| &row.cells) {
            is_used.resize(is_used.len().max(cell.column as usize + 1), false);
            is_used[cell.column as usize] = true;
        }
        let is_written = given.header != Some(false);
        let head = |column, name: String| Head { column, key: fold(&name).into_owned(), name };
        let heads: Vec<_> = match is_written {
            true => top.cells.iter().map(|&c| head(c.column, sheet.text(c).into_owned())).collect(),
            false => used(&is_used).map(|column| head(column, letters(column))).collect(),
        };
        let mut by_key = FxHashMap::<_, Vec<_>>::default();
        heads.iter().for_each(|head| by_key.entry(head.key.clone()).or_default().push(head.column));
        let body = if is_written { below } else { &sheet.rows[..] };
        Ok(Self { sheet, top, is_written, body, heads, is_used, by_key })
    }

    /// The columns that have a cell.
    pub fn columns(&self) -> impl Iterator<Item = u32> {
        used(&self.is_used)
    }

    pub fn head(&self, column: u32) -> Option<&Head> {
        self.heads.binary_search_by_key(&column, |head| head.column).ok().map(|at| &self.heads[at])
    }

    /// A column in a message: its header, or else its letter.
    pub fn title(&self, column: u32) -> String {
        match self.head(column).filter(|_| self.is_written) {
            Some(head) => quoted(&head.name),
            None => self.sheet.column_name(column),
        }
    }

    /// The columns with this header, or else the one of these letters. `$B` is always a letter.
    fn lookup(&self, text: &str) -> Option<Vec<u32>> {
        let key = fold(text.trim());
        let lettered = || {
            let column = column_of(text.trim().trim_start_matches('$'))?;
            ((column as usize) < self.is_used.len()).then(|| vec![column])
        };
        let skipped = || self.sheet.skipped.iter().any(|name| *name == key).then(Vec::new);
        self.by_key.get(&*key).cloned().or_else(skipped).or_else(lettered)
    }

    /// The column that `name` or `weight` gives, unless it is `none`.
    pub fn one(&self, parameter: &str, text: &str) -> Result<Option<u32>, Diagnostic> {
        if text.eq_ignore_ascii_case("none") {
            return Ok(None);
        }
        match self.lookup(text).as_deref() {
            Some(&[column]) => Ok(Some(column)),
            Some(columns @ [_, _, ..]) => {
                let message =
                    format!("`{parameter}` names {}, which heads several columns", quoted(text));
                let letters = listed(columns.iter().map(|&column| letters(column)));
                Err(self
                    .sheet
                    .whole(message)
                    .with_hint(format!("give one of the letters {letters}")))
            }
            _ => Err(self.missing(parameter, text)),
        }
    }

    /// The columns in lists that are separated by commas, in order. A header may hold commas too.
    pub fn several(&self, parameter: &str, lists: &[String]) -> Result<Vec<u32>, Diagnostic> {
        let mut columns = Vec::new();
        for list in lists {
            let pieces: Vec<_> = list.split(',').collect();
            let mut rest = &pieces[..];
            while let Some(first) = rest.first() {
                let mut counts = (1..=rest.len().min(MAX_COMMAS + 1)).rev();
                let found = counts.find_map(|n| Some((n, self.lookup(&rest[..n].join(","))?)));
                let blank = first.trim().is_empty().then(|| (1, Vec::new()));
                let (count, found) =
                    found.or(blank).ok_or_else(|| self.missing(parameter, first.trim()))?;
                columns.extend(found);
                rest = &rest[count..];
            }
        }
        columns.sort_unstable();
        columns.dedup();
        Ok(columns)
    }

    fn missing(&self, parameter: &str, text: &str) -> Diagnostic {
        let message =
            format!("`{parameter}` names {}, but the table has no such column", quoted(text));
        let names = || self.heads.iter().map(|head| &head.name[..]);
        let all = || format!("its columns are {}", listed(names().map(quoted)));
        self.sheet.whole(message).with_hint(suggest(text, names()).unwrap_or_else(all))
    }

    /// What to write in a parameter for this column: its header, if that is sure to find it.
    pub fn reference(&self, column: u32) -> String {
        let is_typable = |head: &&Head| {
            let is_awkward = |letter: char| letter == ',' || letter.is_control();
            head.key != "none" && head.name.len() <= 80 && !head.name.contains(is_awkward)
        };
        let head = self.head(column).filter(is_typable);
        match head.filter(|head| self.by_key[&head.key] == [column]) {
            Some(head) => head.name.clone(),
            None => self.letter(column),
        }
    }

    /// Columns in a parameter, by their letters.
    pub fn letters(&self, columns: impl Iterator<Item = u32>) -> String {
        columns.map(|column| self.letter(column)).collect::<Vec<_>>().join(",")
    }

    /// A column's header, or else its letters.
    pub fn name(&self, column: u32) -> String {
        self.head(column).map_or_else(|| letters(column), |head| head.name.clone())
    }

    /// A column's letters, with a `$` if they are also the header of another.
    pub fn letter(&self, column: u32) -> String {
        let letters = letters(column);
        if self.lookup(&letters) == Some(vec![column]) { letters } else { format!("${letters}") }
    }
}

fn used(is_used: &[bool]) -> impl Iterator<Item = u32> {
    (0..is_used.len() as u32).filter(|&column| is_used[column as usize])
}

/// The rows from the header on.
fn without_title(sheet: &Sheet) -> &[Row] {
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
