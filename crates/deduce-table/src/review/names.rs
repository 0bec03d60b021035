//! Notices that the first column does not name the items, and looks for the one that does.

use super::survey::{Profile, Survey};
use crate::input::diagnostic::Diagnostic;
use crate::measure::plain_number;
use crate::sheet::{Origin, Row};
use crate::text::{fold, listed, quoted};
use crate::words;

pub(super) struct Doubt {
    pub warning: Diagnostic,
    /// The column that seems to hold the names.
    pub better: Option<u32>,
    /// Whether the table is refused for its column of names.
    pub is_fatal: bool,
}

pub(super) fn doubt(survey: &Survey, trusts_header: bool) -> Option<Doubt> {
    let first = survey.names.as_ref().filter(|_| !survey.sheet.is_key())?;
    let header = survey.layout.header;
    let rows = survey.rows.len();
    let title = |column: &Profile<'_>| match trusts_header {
        true => column.header.to_owned(),
        false => String::new(),
    };
    let rank = |column: &Profile| words::naming(&title(column));
    let others = || survey.others.iter().filter(|column| column.cells.len() == rows);
    let headed = others().filter(|c| rank(c).is_some() && c.distinct() > 1).min_by_key(|c| rank(c));
    let is_unique = |c: &&Profile| 10 * c.distinct() >= 9 * rows && is_words(c, &title(c));
    let unique = others().find(is_unique).filter(|_| rows >= 3);
    // Data sets end in their class.
    let last = others().next_back().filter(|last| {
        let is_unlike = |column: &Profile| column.place == last.place || is_outcomes(column);
        is_words(last, &title(last))
            && survey.others.iter().all(is_unlike)
            && !is_shared(survey, last)
    });

    let is_weights = fold(title(first)) == "weight" && survey.layout.weights.is_none();
    let is_key = is_key(first, &title(first));
    let is_called_name = headed.is_some_and(|column| rank(column) < Some(2));
    let repeats = first.distinct() < first.cells.len();
    let has_gaps = first.cells.len() < rows;
    let better = headed.filter(|_| is_called_name).or(unique).or(headed);
    // The word `cost` stands in place of a name, in a row of numbers.
    let is_priced = |column: &&Profile| {
        let key = |row: &Row, place| {
            row.cell(place).map(|cell| survey.sheet.key(cell)).unwrap_or_default()
        };
        let is_costs = |row: &&Row| {
            key(row, column.place) == "cost" && plain_number(&key(row, first.place)).is_some()
        };
        column.counts.get("cost") == Some(&1) && survey.rows.iter().any(is_costs)
    };
    let priced = survey.others.iter().find(is_priced).filter(|_| rank(first).is_none());
    let better = match rank(first) {
        _ if priced.is_some() => priced,
        _ if is_weights => better.or(last),
        // Numbers are good enough as names, unless there are better ones.
        _ if is_key && !is_called_name && rank(first).is_some() => Some(unique?),
        _ if is_key => Some(better.or(last)?),
        Some(_) => return None,
        None if is_called_name => better,
        None if is_outcomes(first) && (repeats || has_gaps || first.numbers.is_some()) => {
            better.or(last)
        }
        None if repeats && (is_shared(survey, first) || headed.is_some()) => better.or(last),
        None if 2 * first.distinct() <= rows && unique.is_some() => unique,
        None if rows >= 9 && 3 * first.distinct() <= rows && !has_gaps => last,
        None => return None,
    };
    // Data sets with spaces and no header put their class first, and it is often 0 or 1.
    let is_bare = !(trusts_header && header.is_written);
    if better.is_none() && is_bare && survey.sheet.origin == Origin::Text(' ') {
        return None;
    }

    let name =
        |place| if trusts_header { header.title(place) } else { survey.sheet.column_name(place) };
    let reference =
        |place| if trusts_header { header.reference(place) } else { header.letter(place) };
    let mut examples = Vec::new();
    for cell in survey.rows.iter().filter_map(|row| row.cell(first.place)) {
        let text = quoted(&survey.sheet.text(cell));
        if examples.len() < first.distinct().min(3) && !examples.contains(&text) {
            examples.push(text);
        }
    }
    let such = if first.distinct() > examples.len() { "such as " } else { "only " };
    let examples = listed(examples);
    let message = match first.cells.len() {
        0 => format!("the names of the items were sought in {}, which is empty", name(first.place)),
        _ => format!("the items were named by {}: {such}{examples}", name(first.place)),
    };
    let warning = survey.sheet.at(header.top, first.place, message);
    let warning = match better {
        Some(better) => {
            // Otherwise the numbers would become a test that tells every item apart.
            let ignored = (is_key && header.head(first.place).is_some())
                .then(|| ("ignore", reference(first.place)));
            let remedy = [("name", reference(better.place))].into_iter().chain(ignored);
            warning.with_remedy(&format!("if {} names them", name(better.place)), remedy)
        }
        None => warning.with_remedy(
            &survey
                .sheet
                .oriented("the parameter `name` says which column holds the answers; if none does"),
            [("name", "none".into())],
        ),
    };
    let is_fatal = is_weights || has_gaps || priced.is_some();
    Some(Doubt { warning, better: better.map(|column| column.place), is_fatal })
}

/// Whether a column holds serial numbers or the keys of a database.
fn is_key(column: &Profile, header: &str) -> bool {
    let is_varied = 10 * column.distinct() >= 8 * column.cells.len() && !column.cells.is_empty();
    let is_counting = column.numbers.as_ref().is_some_and(|numbers| {
        numbers.iter().all(|number| number.fract() == 0.0)
            && numbers.is_sorted()
            && !words::heads_measure(header)
    });
    let is_code =
        column.numbers.is_some() && (words::heads_codes(header) || words::naming(header).is_some());
    is_varied
        && (is_counting || is_code || words::heads_notes(header) || column.mostly(words::is_hash))
}

/// Whether a column holds numbers, or yes and no.
fn is_outcomes(column: &Profile) -> bool {
    let is_outcome =
        |key: &str| words::is_yes_or_no(key) || words::is_tick(key) || words::is_open(key);
    column.numbers.is_some() || column.mostly(is_outcome) || column.cells.is_empty()
}

/// Whether a column holds short texts that could be names.
fn is_words(column: &Profile, header: &str) -> bool {
    let is_name = |key: &str| {
        key.contains(char::is_alphabetic)
            && key.split(' ').count() <= 4
            && !(words::is_link(key) || words::is_hash(key) || key.contains(['\n', ';']))
    };
    !is_outcomes(column) && !words::heads_notes(header) && column.mostly(is_name)
}

/// Whether a column has the outcomes that others have.
fn is_shared(survey: &Survey, column: &Profile) -> bool {
    let others = || survey.others.iter().filter(|other| other.place != column.place).take(100);
    column.mostly(|key| others().any(|other| other.counts.contains_key(key)))
}
