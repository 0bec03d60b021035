//! Confines the remedies `any` and `either` to the columns that their warnings name.
//!
//! Both hold for a whole table, where `either=/` would also split `1/2`, and `any=d` a grade.

use super::subject::Subject;
use crate::input::diagnostic::Diagnostic;
use crate::model::Column;
use crate::opening::Opening;

/// A longer list of headers gives way to letters, as does one with `=`, which would end the name.
const MAX_NAMES: usize = 100;

/// A warning that some cells seem to be open.
pub(super) struct Proposal {
    pub warning: Diagnostic,
    /// When the remedy is right.
    pub condition: &'static str,
    /// `any` or `either`, and its value.
    pub name: &'static str,
    pub value: String,
    /// The columns in which it changes only the cells that the warning names, in order.
    pub places: Vec<u32>,
}

/// The warnings with their remedies, which hold alone, together, and with what is given already.
pub(super) fn remedied(subject: &Subject, proposals: Vec<Proposal>) -> Vec<Diagnostic> {
    let given = subject.given;
    // `open` confines every `any` and `either`, so it serves only where there is no other.
    let is_alone = proposals.len() == 1 && !given.opening.has_words() && !given.opening.has_marks();
    let remedied = |proposal: Proposal| {
        let is_general = given.open.is_empty() && !spills(subject, &proposal);
        let Proposal { warning, condition, name, value, places } = proposal;
        let columns = Some(subject.references(&places))
            .filter(|names| names.len() <= MAX_NAMES && !names.contains('='));
        let columns = columns.unwrap_or_else(|| subject.layout.header.letters(places.into_iter()));
        let remedy = match () {
            () if is_general => vec![(name.to_owned(), value)],
            () if is_alone && given.open.is_empty() => {
                vec![(name.to_owned(), value), ("open".to_owned(), columns)]
            }
            () => vec![(format!("{name}.{columns}"), value)],
        };
        warning.with_remedy(condition, remedy)
    };
    proposals.into_iter().map(remedied).collect()
}

/// Whether it would change a cell outside its own columns.
fn spills(subject: &Subject, proposal: &Proposal) -> bool {
    let mut opening = Opening::default();
    match proposal.name {
        "any" => opening.add_any(&proposal.value),
        _ => opening.add_either(&proposal.value),
    }
    let is_changed = |column: &Column| {
        let cells = column.values.iter().filter(|class| !class.items.is_empty());
        let cells = cells.map(|class| class.text.as_deref().unwrap_or_default());
        cells.chain(column.written.iter().map(String::as_str)).any(|text| opening.changes(text))
    };
    let mut others = subject.columns().filter(|c| proposal.places.binary_search(&c.place).is_err());
    others.any(is_changed)
}
