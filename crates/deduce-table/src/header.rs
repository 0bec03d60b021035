//! Finds the header, and the columns that parameters name.

use deduce_game::spelling::suggest;
use rustc_hash::FxHashMap;

use crate::input::diagnostic::Diagnostic;
use crate::parameters::Parameters;
use crate::sheet::{Row, Sheet};
use crate::text::{column_of, fold, letters, listed, quoted};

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
    /// The last row of the header, or without one the first item.
    pub top: &'a Row,
    pub is_written: bool,
    /// The rows below the header.
    pub body: &'a [Row],
    pub heads: Vec<Head>,
    /// Whether each column has a cell.
    is_used: Vec<bool>,
    by_key: FxHashMap<String, Vec<u32>>,
}

impl<'a> Header<'a> {
    pub fn find(sheet: &'a Sheet, given: &Parameters) -> Result<Self, Diagnostic> {
        let count = given.header.unwrap_or(1);
        if count > 1 && count >= sheet.rows.len() {
            let message = format!("a header of {count} rows leaves no item");
            return Err(sheet.whole(sheet.oriented(&message)));
        }
        let (written, body) = sheet.rows.split_at(count.min(sheet.rows.len()));
        let Some(top) = written.last().or(body.first()) else {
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
        let is_written = count > 0;
        let head = |column, name: String| Head { column, key: fold(&name).into_owned(), name };
        let heads: Vec<_> = match is_written {
            true => {
                joined(sheet, written, &is_used).map(|(column, name)| head(column, name)).collect()
            }
            false => used(&is_used).map(|column| head(column, letters(column))).collect(),
        };
        let mut by_key = FxHashMap::<_, Vec<_>>::default();
        heads.iter().for_each(|head| by_key.entry(head.key.clone()).or_default().push(head.column));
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

    /// The columns with this header, or else the one of these letters. `$B` is always a letter,
    /// and in a turned table `$2` is the second row.
    fn lookup(&self, text: &str) -> Option<Vec<u32>> {
        let key = fold(text.trim());
        let lettered = || {
            let numbered = text.trim().strip_prefix('$').filter(|_| self.sheet.is_turned);
            let numbered = numbered.and_then(|number| number.parse::<u32>().ok()?.checked_sub(1));
            let column = numbered.or(column_of(text.trim().trim_start_matches('$')))?;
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
                let message = format!(
                    "`{parameter}` names {}, which heads several {}s",
                    quoted(text),
                    self.sheet.column_noun()
                );
                let letters = listed(columns.iter().map(|&column| self.letter(column)));
                let kind = if self.sheet.is_turned { "numbers" } else { "letters" };
                Err(self
                    .sheet
                    .whole(message)
                    .with_hint(format!("give one of the {kind} {letters}")))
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

    /// Whether a list names only columns that there are.
    pub fn finds(&self, list: &str) -> bool {
        self.several("", &[list.to_owned()]).is_ok()
    }

    fn missing(&self, parameter: &str, text: &str) -> Diagnostic {
        let noun = self.sheet.column_noun();
        let message =
            format!("`{parameter}` names {}, but the table has no such {noun}", quoted(text));
        let names = || self.heads.iter().map(|head| &head.name[..]);
        let all = || format!("its {noun}s are {}", listed(names().map(quoted)));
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

    /// A column's letters, with a `$` if they are also the header of another. In a turned table, the
    /// number of its row.
    pub fn letter(&self, column: u32) -> String {
        if self.sheet.is_turned {
            return format!("${}", column + 1);
        }
        let letters = letters(column);
        if self.lookup(&letters) == Some(vec![column]) { letters } else { format!("${letters}") }
    }
}

fn used(is_used: &[bool]) -> impl Iterator<Item = u32> {
    (0..is_used.len() as u32).filter(|&column| is_used[column as usize])
}

/// Each column that the rows of a header name, with their texts joined.
///
/// Text files cannot merge cells, so there a group is written above its first test only. It holds up
/// to the next group, but not for the names or the weights.
fn joined<'a>(
    sheet: &'a Sheet,
    rows: &'a [Row],
    is_used: &'a [bool],
) -> impl Iterator<Item = (u32, String)> {
    let mut groups = vec![None; rows.len() - 1];
    used(is_used).enumerate().filter_map(move |(place, column)| {
        let mut cells: Vec<_> = rows.iter().map(|row| row.cell(column)).collect();
        let is_test = || cells[rows.len() - 1].is_some_and(|cell| sheet.key(cell) != "weight");
        if !groups.is_empty() && place > 0 && sheet.formatting.merged.is_empty() && is_test() {
            let blanks = cells.iter().take_while(|cell| cell.is_none()).count();
            cells[..blanks].copy_from_slice(&groups[..blanks]);
            groups.copy_from_slice(&cells[..rows.len() - 1]);
        }
        let mut texts: Vec<_> = cells.into_iter().flatten().map(|cell| sheet.text(cell)).collect();
        texts.dedup();
        (!texts.is_empty()).then(|| (column, texts.join(" ")))
    })
}
