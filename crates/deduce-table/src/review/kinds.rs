//! Notices columns that make a test look better than it is: notes, keys and measurements.

use super::subject::Subject;
use crate::input::diagnostic::Diagnostic;
use crate::measure::Measure;
use crate::model::{Class, Column};
use crate::text::{counted, fold, listed};
use crate::words;

/// The fewest items among which a column that tells all apart is suspect for that alone.
const FEW: usize = 6;

/// Columns that nobody can test, or that give the answer away.
pub(super) fn notes(subject: &mut Subject) -> Option<Diagnostic> {
    let mut answer_of = vec![0; subject.table.items.len()];
    for (answer, class) in subject.table.answers.iter().enumerate() {
        class.items.iter().for_each(|&item| answer_of[item as usize] = answer);
    }
    let columns = subject.columns().filter(|column| column.thresholds.is_empty());
    let found =
        columns.filter_map(|column| Some((column.place, kind(subject, column, &answer_of)?)));
    let (places, kinds): (Vec<_>, Vec<_>) = found.unzip();
    let is_all = places.len() == subject.table.columns.len();
    let &first = places.first().filter(|_| !is_all && !subject.sheet.is_key())?;
    let each =
        places.iter().zip(kinds).map(|(&place, kind)| format!("{} {kind}", subject.title(place)));
    let (tests, advice) = match places.len() {
        1 => ("it was read as a test", "if it is none"),
        _ => ("they were read as tests", "if they are none"),
    };
    let warning = subject.above(first, format!("{}, but {tests}", listed(each)));
    let warning = warning.with_remedy(advice, [("ignore", subject.references(&places))]);
    subject.settle(places);
    Some(warning)
}

fn kind(subject: &Subject, column: &Column, answer_of: &[usize]) -> Option<&'static str> {
    let header = subject.header(column);
    let filled: Vec<_> = column.values.iter().filter(|class| class.text.is_some()).collect();
    let cells: usize = filled.iter().map(|class| class.items.len()).sum();
    let mostly = |is_so: &dyn Fn(&str) -> bool| {
        let sample = filled.iter().take(1000);
        2 * sample.clone().filter(|class| is_so(&fold(class.label()))).count() > sample.len()
    };
    let is_varied = 2 * filled.len() > cells;
    let is_prose = |key: &str| key.split(' ').count() >= 5 && !key.contains(';');
    let is_own = |class: &&&Class| {
        class.items.iter().all(|&i| answer_of[i as usize] == answer_of[class.items[0] as usize])
    };
    let singled: usize = filled.iter().filter(is_own).map(|class| class.items.len()).sum();
    let items = answer_of.len();
    if column.values.len() < 2 || mostly(&words::is_yes_or_no) {
        None
    } else if mostly(&words::is_link) {
        Some("holds links")
    } else if mostly(&words::is_hash) || is_serial(column, header, items) {
        Some("holds serial numbers")
    } else if words::heads_notes(header)
        && (is_varied || filled.len() >= FEW || mostly(&|key| key.contains(' ')))
    {
        Some(if mostly(&|key| key.contains(' ')) || cells < items {
            "holds notes"
        } else {
            "holds labels"
        })
    } else if !column.open.is_empty() && column.any.len() < column.open.len()
        || is_measurement(column, header, items)
    {
        None
    } else if filled.len() >= 3 && filled.len() == cells && mostly(&is_prose) {
        Some("holds notes")
    } else {
        // Where rows share names, a good test may settle them all; a key also has many values.
        let is_many = filled.len() >= FEW
            && (2 * filled.len() > items
                || filled.len() >= subject.table.answers.len()
                    && subject.table.answers.len() >= FEW);
        let is_nearly_all = singled == items
            || items >= 10 && 5 * singled >= 4 * items
            || items >= 30 && 3 * singled >= 2 * items;
        (is_many && is_nearly_all).then_some("singles out nearly every item")
    }
}

/// Whether each item has its own number, and they count upwards or share a prefix, as `SN-017`.
fn is_serial(column: &Column, header: &str, items: usize) -> bool {
    let split = |class: &Class| {
        let stem = class.label().trim_end_matches(|letter: char| letter.is_ascii_digit());
        Some((stem.to_owned(), class.label()[stem.len()..].parse::<u64>().ok()?))
    };
    let is_unique = column.values.len() == items && items >= 4 && !words::heads_measure(header);
    let parts = is_unique.then(|| column.values.iter().map(split).collect::<Option<Vec<_>>>());
    parts.flatten().is_some_and(|parts| {
        let is_counting = parts.windows(2).all(|pair| pair[0].1.checked_add(1) == Some(pair[1].1));
        let stem = &parts[0].0;
        let is_prefixed = stem.chars().filter(|letter| letter.is_alphabetic()).count() > 1;
        parts.iter().all(|part| part.0 == *stem)
            && (is_prefixed || is_counting && (items >= FEW || parts[0].1 >= 100))
    })
}

/// The columns of measurements that have no thresholds.
pub(super) fn measured(subject: &Subject) -> Vec<u32> {
    let items = subject.table.items.len();
    let is_found = |column: &&Column| {
        column.thresholds.is_empty() && is_measurement(column, subject.header(column), items)
    };
    subject
        .columns()
        .filter(|_| !subject.sheet.is_key())
        .filter(is_found)
        .map(|c| c.place)
        .collect()
}

/// Counts such as legs have a few small values, which one can really tell apart.
fn is_measurement(column: &Column, header: &str, items: usize) -> bool {
    let texts = column.values.iter().filter_map(|class| class.text.as_deref());
    let texts = texts.filter(|text| !words::is_open(&fold(*text)));
    let is_padded = |text: &str| {
        text.len() > 1 && text.starts_with('0') && text.bytes().all(|b| b.is_ascii_digit())
    };
    let ends = texts.map(|text| Measure::range(text, Some('.')).ok().filter(|_| !is_padded(text)));
    let Some(ends) = ends.collect::<Option<Vec<_>>>() else { return false };
    let units = || ends.iter().flatten().map(|end| end.unit).filter(|unit| !unit.is_empty());
    let unit = units().next();
    if ends.len() < 3 || words::heads_codes(header) || units().any(|other| Some(other) != unit) {
        return false;
    }
    let mut ranges: Vec<_> = ends.iter().map(|ends| ends.map(Measure::approximate)).collect();
    ranges.sort_by(|a, b| a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1])));
    ranges.dedup();
    let count = ranges.len();
    if ranges.iter().any(|[low, high]| low < high) {
        // Ranges that do not overlap are classes that someone has made.
        return ranges.windows(2).filter(|pair| pair[1][0] < pair[0][1]).count() > 1;
    }
    let is_spread = ranges[count - 1][0] - ranges[0][0] > 2.0 * count as f64;
    let has_fractions = ranges.iter().any(|[number, _]| number.fract() != 0.0);
    let is_marked = words::heads_measure(header) || unit.is_some_and(|unit| unit.len() <= 4);
    count > 12
        || (is_spread || has_fractions)
            && (count >= 7
                || 10 * count >= 7 * items && count >= 4
                || is_marked && 2 * count > items)
}

pub(super) fn measurements(subject: &Subject) -> Option<Diagnostic> {
    let places = &subject.measured;
    let Some(&first) = places.first() else { return left_out(subject) };
    let column = subject.table.columns.iter().find(|column| column.place == first)?;
    let (titles, outcomes) = (subject.titles(places), counted(column.values.len(), "outcome"));
    let message = match places.len() {
        1 => format!(
            "{titles} holds measurements, but was read as a test with {outcomes}, each known exactly"
        ),
        _ => format!(
            "{titles} hold measurements, but each was read as a test that tells every value from every other"
        ),
    };
    let remedy = [("thresholds", subject.references(places))];
    let advice = "to ask only whether a value lies above or below a limit";
    Some(subject.above(first, message).with_remedy(advice, remedy))
}

/// A key says which characters are measurements, and they are used only on request.
fn left_out(subject: &Subject) -> Option<Diagnostic> {
    let layout = subject.layout;
    let is_unused = |&place: &u32| !layout.is_test(place) && !layout.is_left_out(place);
    let places: Vec<_> = subject.sheet.measured.iter().copied().filter(is_unused).collect();
    let &first = places.first().filter(|_| layout.thresholds.is_empty())?;
    let message =
        format!("left out {}: {}", counted(places.len(), "measurement"), subject.titles(&places));
    let remedy = [("thresholds", subject.references(&[first]))];
    Some(subject.above(first, message).with_remedy("to use one, such as the first", remedy))
}
