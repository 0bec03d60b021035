//! The outcomes of a type, as far as its public half can tell them apart.

use std::collections::BTreeSet;

use deduce_logic::Var;

use crate::model::{ExperimentType, Game};
use crate::play::Outcome;

/// With more classes than this, no rule looks at them.
const MAX_CLASSES: usize = 1024;

/// Some outcomes that agree on all that a cost or a next state reads, and on whether they are final.
pub(super) struct OutcomeClass {
    /// The variables that stand for what it shows.
    pub shown: Vec<Var>,
    /// Whether one of the type's patterns marks it final.
    pub is_final: bool,
}

impl Game {
    /// Classes that hold every outcome of a type, and perhaps some that no secret can give.
    pub(super) fn outcome_classes(&self, of_type: &ExperimentType) -> Option<Vec<OutcomeClass>> {
        let shown = &of_type.motion.public.shown;
        let mut outcomes = vec![Vec::new()];
        for (place, field) in of_type.fields.fields().iter().enumerate() {
            let (low, high) = field.range(&self.graph);
            let read = shown.iter().filter(|shown| shown.field == place).map(|shown| shown.value);
            let marked = of_type.finals.iter().filter_map(|pattern| pattern[place]);
            let mut values: BTreeSet<_> =
                read.chain(marked).filter(|value| (low..=high).contains(value)).collect();
            // One value stands for all that nothing names.
            values.extend((low..=high).find(|value| !values.contains(value)));
            if outcomes.len() * values.len() > MAX_CLASSES {
                return None;
            }
            let longer = |before: &Vec<i64>| {
                Vec::from_iter(values.iter().map(|&value| [&before[..], &[value]].concat()))
            };
            outcomes = outcomes.iter().flat_map(longer).collect();
        }
        let class = |values: Vec<i64>| OutcomeClass {
            shown: shown.iter().filter(|s| values[s.field] == s.value).map(|s| s.var).collect(),
            is_final: of_type.is_final(&Outcome::new(values)),
        };
        Some(outcomes.into_iter().map(class).collect())
    }
}
