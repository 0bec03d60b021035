//! Warnings about a table that is a game, but perhaps not the one that was meant.
//!
//! There is one for each cause, with the parameters that mend it. No guess here changes how the
//! table is read.

mod kinds;
mod names;
mod open;
mod shape;
mod slips;
mod subject;
mod survey;
mod twins;
mod weights;

use self::subject::Subject;
use self::survey::Survey;
use crate::input::diagnostic::Diagnostic;
use crate::layout::Layout;
use crate::model::Table;
use crate::parameters::Parameters;

/// Doubts about the layout. They come from the bare cells, so they can explain a refusal too.
pub(crate) struct Doubts {
    turned: Option<Diagnostic>,
    headless: Option<Diagnostic>,
    names: Option<names::Doubt>,
}

impl Doubts {
    pub fn find(layout: &Layout, given: &Parameters) -> Self {
        let survey = Survey::new(layout);
        let is_free = !layout.header.sheet.has_fields();
        let turned = (is_free && given.items_in_columns.is_none()).then(|| shape::turned(&survey));
        if let Some(turned @ Some(_)) = turned {
            return Self { turned, headless: None, names: None };
        }
        let headless =
            (is_free && given.header.is_none()).then(|| shape::headless(&survey)).flatten();
        let names =
            given.name.is_none().then(|| names::doubt(&survey, headless.is_none())).flatten();
        Self { turned: None, headless, names }
    }

    /// Points a refusal at its likely cause. The doubts that remain become warnings.
    pub fn explain(&self, error: Diagnostic, warnings: &mut Vec<Diagnostic>) -> Diagnostic {
        let names = self.names.as_ref();
        let mut doubts = self.turned.iter().chain(&self.headless).chain(names.map(|n| &n.warning));
        let is_explained =
            self.turned.is_some() || self.headless.is_some() || names.is_some_and(|n| n.is_fatal);
        let cause = is_explained.then(|| doubts.next()).flatten();
        warnings.extend(doubts.cloned());
        match cause {
            Some(cause) => error.because(cause),
            None => error,
        }
    }
}

/// Adds to the refusal of a weight that is no number.
pub(crate) fn explain_amounts(
    layout: &Layout,
    given: &Parameters,
    error: Diagnostic,
) -> Diagnostic {
    weights::explain(layout, given, error)
}

pub(crate) fn warnings(
    layout: &Layout,
    given: &Parameters,
    table: &Table,
    doubts: Doubts,
) -> Vec<Diagnostic> {
    let mut subject = Subject::new(layout, given, table, doubts.headless.is_none());
    let mut warnings = Vec::new();
    if let Some(turned) = doubts.turned {
        // What is said of columns would not hold once the table is turned.
        warnings.push(turned);
        warnings.extend(open::words(&subject));
        return warnings;
    }
    warnings.extend(doubts.headless);
    let has_names = doubts.names.is_none();
    if let Some(doubt) = doubts.names {
        subject.settle(doubt.better);
        warnings.push(doubt.warning);
    }
    warnings.extend(weights::likelihoods(&mut subject));
    warnings.extend(kinds::notes(&mut subject));
    subject.measured = kinds::measured(&subject);
    warnings.extend(weights::body_weights(&subject));
    warnings.extend(kinds::measurements(&subject));
    warnings.extend(open::words(&subject));
    warnings.extend(open::marks(&subject));
    warnings.extend(open::empty_cells(&subject));
    warnings.extend(slips::warnings(&subject));
    warnings.extend(has_names.then(|| twins::warning(&subject)).flatten());
    warnings
}
