//! Notices weights that are no likelihoods, and likelihoods that were taken for a test.

use super::subject::Subject;
use crate::input::diagnostic::Diagnostic;
use crate::layout::Layout;
use crate::measure::plain_number;
use crate::model::{Class, Column};
use crate::parameters::Parameters;
use crate::sheet::Row;
use crate::text::{fold, quoted};
use crate::words;

const REMEDY: &str = "if it says how heavy each is, and is a test";

/// A column `weight` says how likely each item is, which few would guess in a table of animals.
pub(super) fn body_weights(subject: &Subject) -> Option<Diagnostic> {
    let Subject { layout, sheet, .. } = subject;
    // Whoever writes a row of costs knows the layout.
    let place = layout.weights.filter(|_| {
        subject.given.weight.is_none() && layout.costs.or(layout.stated_costs).is_none()
    })?;
    let texts: Vec<_> =
        layout.items.iter().filter_map(|row| Some(sheet.text(row.cell(place)?))).collect();
    let numbers: Vec<_> = texts.iter().filter_map(|text| plain_number(text)).collect();
    let sum: f64 = numbers.iter().sum();
    let is_shares =
        sum < 1.02 || (98.0..102.0).contains(&sum) && !words::heads_bodies(corner(layout));
    if is_shares || texts.iter().any(|text| text.ends_with('%')) {
        return None;
    }
    let low = numbers.iter().copied().fold(f64::INFINITY, f64::min);
    let high = numbers.iter().copied().fold(0.0, f64::max);
    let has_fractions = numbers.iter().any(|number| number.fract() != 0.0);
    let is_body = words::heads_bodies(corner(layout))
        || words::heads_bodies(sheet.source.title())
        || subject.table.columns.iter().any(|column| words::heads_measure(subject.header(column)))
        || !subject.measured.is_empty()
        || has_fractions && high >= 10.0
        || low >= 40.0 && high < 4.0 * low && numbers.iter().any(|number| number % 10.0 != 0.0);
    let message =
        format!("heads numbers from {low} to {high}, which were read as how likely each item is");
    let warning = sheet.about(layout.header.top, place, &message);
    (is_body && low < high).then(|| warning.with_remedy(REMEDY, [("weight", "none".into())]))
}

fn corner<'a>(layout: &Layout<'a>) -> &'a str {
    layout.names.and_then(|place| layout.header.head(place)).map_or("", |head| &head.name)
}

/// Adds to the refusal of a weight or a cost that is no number. Weights such as `4 kg` or `heavy`
/// are likely a test, and a test may lack its cost.
pub(super) fn explain(layout: &Layout, given: &Parameters, error: Diagnostic) -> Diagnostic {
    let (header, hint) = (layout.header, error.hint().unwrap_or_default().to_owned());
    let is_number = |row: &Row, place| {
        row.cell(place).is_some_and(|cell| plain_number(&header.sheet.text(cell)).is_some())
    };
    let faults = |place| layout.items.iter().filter(|row| !is_number(row, place)).count();
    match (layout.weights.map(faults), layout.costs) {
        (Some(faults @ 1..), None) if given.weight.is_none() => {
            let has_bodies = words::heads_bodies(corner(layout))
                || layout.tests.iter().any(|head| words::heads_measure(&head.name));
            let advice = format!("`weight` says how likely each item is, so {hint}; {REMEDY}");
            match has_bodies || 2 * faults > layout.items.len() {
                true => error.with_remedy(&advice, [("weight", "none".into())]),
                false => error,
            }
        }
        (None | Some(0), Some(costs)) => {
            let unpriced = layout.tests.iter().filter(|head| costs.cell(head.column).is_none());
            let unpriced: Vec<_> =
                unpriced.map(|head| header.reference(head.column) + ":1").collect();
            let advice = "`ignore` leaves out what is no test; to give 1 where a cost is missing";
            match !unpriced.is_empty() && given.costs.is_empty() {
                true => error.with_remedy(advice, [("cost", unpriced.join(","))]),
                false => error,
            }
        }
        _ => error,
    }
}

/// A column such as `weights` or `probability`.
pub(super) fn likelihoods(subject: &mut Subject) -> Option<Diagnostic> {
    let is_likely = |column: &&Column| {
        let header = subject.header(column);
        let is_weights = words::is_nearly(&fold(header), "weight") && !words::heads_measure(header);
        let is_number = |class: &Class| plain_number(class.label()).is_some_and(|n| n >= 0.0);
        let is_two_way = column.values.iter().all(|class| words::is_yes_or_no(class.label()));
        (is_weights || words::heads_likelihoods(header))
            && !is_two_way
            && column.thresholds.is_empty()
            && column.values.iter().all(is_number)
    };
    let is_open = subject.given.weight.is_none() && subject.layout.weights.is_none();
    let column =
        subject.columns().find(is_likely).filter(|_| is_open && subject.table.columns.len() > 1)?;
    let message = format!("{} was read as a test", quoted(&column.name));
    let remedy = [("weight", subject.references(&[column.place]))];
    subject.settle([column.place]);
    Some(
        subject
            .above(column.place, message)
            .with_remedy("if it says how likely each item is", remedy),
    )
}

/// A key that rates its characters unequally, all of which cost the same.
pub(super) fn ratings(subject: &Subject) -> Option<Diagnostic> {
    let given = subject.given;
    let costs = || subject.table.columns.iter().filter_map(|column| column.definition.cost);
    let is_open = given.uses_ratings.is_none() && given.costs.is_empty();
    let spread = costs().reduce(f64::max)? - costs().reduce(f64::min)?;
    let message = "the file rates some characters as easier than others, but each test costs 1";
    let remedy = [("cost", "ratings".into())];
    (is_open && spread >= 0.1)
        .then(|| subject.sheet.whole(message).with_remedy("to prefer the easy ones", remedy))
}
