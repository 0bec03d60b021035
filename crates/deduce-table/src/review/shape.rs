//! Notices a table that has no header, or its tests in rows.

use rustc_hash::{FxHashMap, FxHashSet};

use super::survey::{Profile, Survey};
use crate::input::diagnostic::Diagnostic;
use crate::measure::plain_number;
use crate::sheet::Row;
use crate::text::{fold, quoted};
use crate::words;

/// A header is unlike the cells below it. A first row that is like them is an item.
pub(super) fn headless(survey: &Survey) -> Option<Diagnostic> {
    let corner = survey.names.as_ref().map(|names| names.header);
    let recurs = |column: &Profile| column.counts.contains_key(&fold(column.header));
    let is_named =
        corner.is_some_and(|corner| corner.is_empty() || words::naming(corner).is_some());
    if is_named && !survey.names.as_ref().is_some_and(recurs) || is_numbered(survey) {
        return None;
    }
    let (mut like, mut unlike) = (Vec::new(), 0);
    for column in survey.others.iter().filter(|column| !column.header.is_empty()) {
        let key = fold(column.header);
        let is_outcome = words::is_yes_or_no(&key) && column.mostly(words::is_yes_or_no);
        match (&column.numbers, plain_number(&key)) {
            _ if recurs(column) || is_outcome => like.push(column),
            (Some(numbers), Some(number)) if is_near(numbers, number) => like.push(column),
            (Some(_), None) if !words::is_open(&key) => return None,
            // Where most values occur once, one more that does says nothing.
            (None, _) if 2 * column.distinct() > column.cells.len() => {}
            _ => unlike += 1,
        }
    }
    let is_likely = like.len() > 2 * unlike && 3 * like.len() >= survey.others.len();
    let example = like.first().filter(|_| is_likely)?;
    let (top, text) = (survey.layout.header.top, quoted(example.header));
    let message =
        format!("holds {text}, like the cells after it, but was read as the name of a test");
    let warning = survey.sheet.about(top, example.place, &message);
    Some(warning.with_remedy("if the table has no header", [("header", "false".into())]))
}

/// Whether the header counts upwards, as in `1, 2, 3` or `1990, 2000, 2010`, past its outcomes.
fn is_numbered(survey: &Survey) -> bool {
    let numbers: Option<Vec<_>> = survey.others.iter().map(|c| plain_number(c.header)).collect();
    let is_outcome = |column: &Profile| column.counts.contains_key(&fold(column.header));
    numbers.is_some_and(|numbers| {
        numbers.len() >= 3 && numbers.is_sorted_by(|a, b| a < b) && {
            let steps: Vec<_> = numbers.windows(2).map(|pair| pair[1] - pair[0]).collect();
            (numbers.len() >= 6 || steps.iter().all(|&step| step == steps[0]))
                && !survey.others.iter().all(is_outcome)
        }
    })
}

/// Whether a number could be one more of these.
fn is_near(numbers: &[f64], number: f64) -> bool {
    let low = numbers.iter().copied().fold(f64::INFINITY, f64::min);
    let high = numbers.iter().copied().fold(f64::NEG_INFINITY, f64::max);
    let reach = (high - low).max(1.0);
    (low - reach..=high + reach).contains(&number)
}

pub(super) fn turned(survey: &Survey) -> Option<Diagnostic> {
    let names = survey.names.as_ref().filter(|_| survey.others.len() > 1)?;
    let header = survey.layout.header;
    let is_character = matches!(&*fold(names.header), "character" | "characters");
    let headers_are = |is_so: fn(&str) -> bool| {
        2 * survey.others.iter().filter(|column| is_so(column.header)).count() > survey.others.len()
    };
    let is_cost = |column: &Profile| fold(column.header) == "cost" && column.numbers.is_some();
    let evidence = if words::heads_tests(names.header) {
        format!("says {}", quoted(names.header))
    } else if words::naming(names.header).is_some() && !is_character {
        return None;
    } else if names.counts.contains_key("weight") && names.distinct() > 1 {
        "stands above a row `weight`".into()
    } else if names.mostly(is_test_name) && !headers_are(is_test_name) {
        format!("stands above names of tests, such as {}", example(survey, is_test_name)?)
    } else if (headers_are(is_short_species) || is_character && headers_are(is_species))
        && !names.mostly(|name| name.contains(". "))
    {
        "stands beside names of species".into()
    } else if rows_have_own_words(survey) {
        "starts a table in which each row has its own kind of outcome, and no column does".into()
    } else if survey.others.iter().any(is_cost)
        && survey.others.len() > 2
        && shares_outcomes(survey, 1)
    {
        "starts a header with a column `cost`".into()
    } else if header.is_written && rows_repeat(survey, names) {
        "starts a table in which most rows have the same outcomes as another".into()
    } else {
        return None;
    };
    let message = format!("{evidence}, but each row was read as an item");
    let warning = survey.sheet.about(header.top, names.place, &message);
    Some(warning.with_remedy(
        "if each row is a test and each column an item",
        [("items", "columns".into())],
    ))
}

fn example(survey: &Survey, is_so: fn(&str) -> bool) -> Option<String> {
    let cells = survey.rows.iter().filter_map(|row| row.cell(survey.layout.names?));
    cells.map(|cell| survey.sheet.text(cell)).find(|text| is_so(text)).map(|text| quoted(&text))
}

/// Such as `T3`, `test 3`, `Indole test` or `Does it fly?`.
fn is_test_name(text: &str) -> bool {
    let key = fold(text);
    let stem =
        key.trim_end_matches(|c: char| c.is_ascii_digit()).trim_end_matches([' ', '_', '-', '.']);
    let is_numbered = stem.len() < key.len() && matches!(stem, "t" | "q" | "test" | "question");
    is_numbered || key.ends_with(" test") || key.len() > 1 && key.ends_with('?')
}

/// Such as `Bufo bufo`.
fn is_species(text: &str) -> bool {
    let is_lower = |word: &str| word.len() > 2 && word.bytes().all(|b| b.is_ascii_lowercase());
    let (genus, epithet) = text.split_once(' ').unwrap_or_default();
    let endings = ["us", "a", "um", "is", "i", "ae", "ens", "ans", "es", "or", "o", "ex"];
    genus.starts_with(char::is_uppercase)
        && is_lower(epithet)
        && endings.iter().any(|e| epithet.ends_with(e))
}

/// Such as `E. coli`.
fn is_short_species(text: &str) -> bool {
    is_species(text) && text.get(1..3) == Some(". ")
}

/// The outcomes of a test recur along the test, and seldom in another.
fn rows_have_own_words(survey: &Survey) -> bool {
    // For each word, for numbers and for yes or no: the count, and the row and the column while
    // there is just one.
    let mut seen = FxHashMap::<_, (usize, Option<usize>, Option<u32>)>::default();
    for (at, row) in survey.rows.iter().enumerate() {
        for column in &survey.others {
            let Some(key) = row.cell(column.place).map(|cell| survey.sheet.key(cell)) else {
                continue;
            };
            if words::is_open(&key) {
                continue;
            }
            let key = match key {
                key if plain_number(&key).is_some() => "0".into(),
                key if words::is_yes_or_no(&key) => "yes".into(),
                key => key,
            };
            let (count, row, place) = seen.entry(key).or_insert((0, Some(at), Some(column.place)));
            *count += 1;
            (*row, *place) = (row.filter(|&row| row == at), place.filter(|&p| p == column.place));
        }
    }
    let recurring = || seen.values().filter(|(count, ..)| *count > 1);
    let rows: FxHashSet<_> = recurring().filter_map(|&(_, row, _)| row).collect();
    let columns: FxHashSet<_> = recurring().filter_map(|&(.., column)| column).collect();
    rows.len() >= 2 && 4 * rows.len() >= survey.rows.len() && rows.len() > 3 * columns.len()
}

/// Whether all columns but `others` have the same few outcomes, so that the table could be turned.
fn shares_outcomes(survey: &Survey, others: usize) -> bool {
    let is_terse = |key: &str| words::is_yes_or_no(key) || words::is_open(key) || key.len() == 1;
    let odd = survey.others.iter().filter(|column| !column.counts.keys().all(|key| is_terse(key)));
    odd.count() <= others
}

/// Many tests of one circuit see the same faults, but items that are listed apart mostly differ.
fn rows_repeat(survey: &Survey, names: &Profile) -> bool {
    let pattern = |row: &&Row| -> Vec<_> {
        survey
            .others
            .iter()
            .map(|column| row.cell(column.place).map(|c| survey.sheet.key(c)))
            .collect()
    };
    let rows = survey.rows.len();
    rows >= 8
        && names.distinct() == rows
        && names.numbers.is_none()
        && shares_outcomes(survey, 0)
        && 3 * survey.rows.iter().map(pattern).collect::<FxHashSet<_>>().len() <= rows
        // With too few tests, rows repeat anyway.
        && rows.ilog2() < survey.others.len() as u32
}
