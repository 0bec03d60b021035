//! Turns a column of measurements into a test for each gap between its numbers.

use crate::input::diagnostic::Diagnostic;
use crate::labels::UniqueLabels;
use crate::layout::Layout;
use crate::limits::TABLE_MAX_CELLS;
use crate::measure::Measure;
use crate::model::{Class, Column};
use crate::number::{self, Fault};
use crate::sheet::{INAPPLICABLE, UNKNOWN};
use crate::text::quoted;

/// Gives thresholds to the columns that are to have them.
pub(crate) fn apply(layout: &Layout, columns: &mut [Column]) -> Result<(), Diagnostic> {
    let mut names = UniqueLabels::default();
    for column in columns.iter().filter(|_| !layout.thresholds.is_empty()) {
        names.claim(&column.name);
    }
    let mut tests = columns.len();
    for column in columns.iter_mut().filter(|column| layout.has_thresholds(column.place)) {
        let ranges = ranges(layout, &column.values, &column.any, column.place)?;
        let mut numbers: Vec<_> = ranges.iter().flatten().flatten().copied().collect();
        numbers.sort_by(|a, b| a.compare(*b));
        numbers.dedup_by(|a, b| a.compare(*b).is_eq());
        tests += numbers.len().saturating_sub(2);
        if tests.saturating_mul(layout.items.len()) > TABLE_MAX_CELLS {
            let what = format!("cells with a test for each gap in {}", quoted(&column.name));
            let error = layout.header.sheet.past(TABLE_MAX_CELLS, &what);
            return Err(error.with_hint("round the numbers, so that fewer differ".to_owned()));
        }
        let class = |number: &Measure| Class { text: Some(number.text.into()), items: Vec::new() };
        let mut values: Vec<_> = numbers.iter().map(class).collect();
        for (old, range) in column.values.iter().zip(&ranges) {
            // Whatever lies in a range passes the same tests as one of the column's numbers in
            // it, since its ends are among them.
            let place = |end: Measure| numbers.partition_point(|n| n.compare(end).is_lt());
            match range.map(|ends| ends.map(place)) {
                Some([low, high]) => {
                    values[low..=high].iter_mut().for_each(|new| new.items.extend(&old.items));
                }
                None => values.push(old.clone()),
            }
        }
        for class in &mut values {
            class.items.sort_unstable();
            class.items.dedup();
        }
        let lower = &numbers[..numbers.len().saturating_sub(1)];
        let name = |number: &Measure| names.claim(&format!("{} <= {}", column.name, number.text));
        column.thresholds = lower.iter().map(name).collect();
        let ends = || ranges.iter().flatten().flatten();
        let is_percent = ends().any(|end| end.text.ends_with('%'));
        let scale = if is_percent { 100.0 } else { 1.0 };
        let unit = ends().map(|end| end.unit).find(|unit| !unit.is_empty());
        if let Some(unit) = unit.or(is_percent.then_some("%")) {
            column.definition.unit = unit.to_owned();
        }
        column.numbers = numbers.iter().map(|number| scale * number.approximate()).collect();
        let old = std::mem::replace(&mut column.values, values);
        column.written = old.into_iter().map(|class| class.text.unwrap_or_default()).collect();
        if let [only] = &mut column.values[..] {
            only.items.append(&mut column.any);
            only.items.sort_unstable();
        }
        column.find_open();
    }
    Ok(())
}

/// The ends of each value, or `None` for what stays an outcome of its own.
fn ranges<'a>(
    layout: &Layout,
    values: &'a [Class],
    any: &[u32],
    place: u32,
) -> Result<Vec<Option<[Measure<'a>; 2]>>, Diagnostic> {
    let sheet = layout.header.sheet;
    let digits = values.iter().flat_map(|class| Measure::digits(class.label()));
    let point = number::decimal_mark(digits, &sheet.origin);
    let mut first_unit: Option<(&str, &str)> = None;
    let mut ends = |class: &'a Class| {
        let text = class.text.as_deref().filter(|&text| ![INAPPLICABLE, UNKNOWN].contains(&text));
        let Some(text) = text else { return Ok(None) };
        // Only the other half of a yes-or-no pair has no cell.
        let item = class.items.first().or(any.first()).copied().unwrap_or(0);
        let fault = |problem: &str| {
            let message = format!("holds {}, {problem}", quoted(text));
            sheet.about(layout.items[item as usize], place, &message)
        };
        let ends = Measure::range(text, point).map_err(|why| match why {
            Fault::Ambiguous => {
                let (problem, hint) = number::ambiguity(text);
                fault(&problem).with_hint(hint.to_owned())
            }
            Fault::TooManyDigits => fault("which has more than 38 digits, the limit"),
            _ if text.contains(',') => fault("but thresholds need a number"),
            _ => fault("but thresholds need a number").with_remedy(
                "correct it; or, if it means that the value is unknown",
                [(format!("any.{}", layout.header.letter(place)), text.into())],
            ),
        })?;
        let units = ends.iter().map(|end| if end.text.ends_with('%') { "%" } else { end.unit });
        for unit in units.filter(|unit| !unit.is_empty()) {
            let (expected, other) = *first_unit.get_or_insert((unit, text));
            if !unit.eq_ignore_ascii_case(expected) {
                let error = fault(&format!(
                    "but another cell of its {} holds {}",
                    sheet.column_noun(),
                    quoted(other)
                ));
                return Err(error.with_hint("write all of them in one unit".to_owned()));
            }
        }
        Ok(Some(ends))
    };
    values.iter().map(&mut ends).collect()
}
