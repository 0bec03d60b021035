//! Fields: the things that an experiment shows, or that a goal asks for.
//!
//! The paper's outcomes are the cases of a single field. With several fields, each combination of
//! their values is one outcome.

use deduce_logic::{Formula, Graph, NodeId, Output, Term};

use crate::play::Outcome;

/// One value that a field can show, and when it does.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Case {
    /// The words that print it.
    pub label: String,
    /// Other words that people may type for it.
    pub aliases: Vec<String>,
    /// When it is shown.
    pub formula: Formula,
}

impl Case {
    /// A case with no aliases.
    pub fn new(label: impl Into<String>, formula: Formula) -> Self {
        Self { label: label.into(), aliases: Vec::new(), formula }
    }
}

/// How a field gets its value.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Reading {
    /// The value of a term.
    Number(Term),
    /// The place of the case that holds. In a well-formed game exactly one does.
    Choice(Vec<Case>),
    /// 1 if the case holds, otherwise 0. Neighbouring flags of one name are printed as a subset.
    Flag(Case),
}

/// A named value. Neighbouring fields of one name are an array.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Field {
    /// Its name; empty for a plain list of outcomes.
    pub name: String,
    /// How it gets its value.
    pub reading: Reading,
    /// For a number, other words that people may type for its name.
    pub aliases: Vec<String>,
    /// For a number, words that people may type once for each unit of it.
    pub marks: Vec<String>,
}

impl Field {
    /// A field.
    pub fn new(name: impl Into<String>, reading: Reading) -> Self {
        Self { name: name.into(), reading, aliases: Vec::new(), marks: Vec::new() }
    }

    /// The formula that says that the field has `value`.
    pub fn has_value(&self, graph: &mut Graph, value: i64) -> Formula {
        match &self.reading {
            Reading::Number(term) => {
                let value = graph.constant(value);
                graph.equal(*term, value)
            }
            Reading::Choice(cases) => {
                let case = usize::try_from(value).ok().and_then(|place| cases.get(place));
                case.map_or(Formula::FALSE, |case| case.formula)
            }
            Reading::Flag(case) => match value {
                0 => !case.formula,
                1 => case.formula,
                _ => Formula::FALSE,
            },
        }
    }

    /// Bounds on its values.
    pub fn range(&self, graph: &Graph) -> (i64, i64) {
        match &self.reading {
            Reading::Number(term) => graph.range(*term),
            Reading::Choice(cases) => (0, cases.len() as i64 - 1),
            Reading::Flag(_) => (0, 1),
        }
    }

    /// Its cases; a number has none.
    pub fn cases(&self) -> &[Case] {
        match &self.reading {
            Reading::Number(_) => &[],
            Reading::Choice(cases) => cases,
            Reading::Flag(case) => std::slice::from_ref(case),
        }
    }

    pub(crate) fn output(&self) -> Output {
        match &self.reading {
            Reading::Number(term) => Output::Term(*term),
            Reading::Choice(cases) => Output::Index(cases.iter().map(|c| c.formula).collect()),
            Reading::Flag(case) => Output::Formula(case.formula),
        }
    }

    pub(crate) fn roots(&self) -> Vec<NodeId> {
        match &self.reading {
            Reading::Number(term) => vec![term.node()],
            _ => self.cases().iter().map(|case| case.formula.node()).collect(),
        }
    }
}

/// The fields of an experiment or of the goal.
#[derive(Clone, Debug)]
pub struct Fields {
    fields: Vec<Field>,
    well_formed: Formula,
}

impl Fields {
    pub(crate) fn new(graph: &mut Graph, fields: Vec<Field>) -> Self {
        let mut parts = Vec::new();
        for field in &fields {
            if let Reading::Choice(cases) = &field.reading {
                parts.push(graph.exactly(1, cases.iter().map(|case| case.formula)));
            }
        }
        Self { fields, well_formed: graph.and(parts) }
    }

    /// The fields, in order.
    pub fn fields(&self) -> &[Field] {
        &self.fields
    }

    /// Holds when every choice has exactly one true case.
    pub fn well_formed(&self) -> Formula {
        self.well_formed
    }

    /// What a circuit must compute to tell all combinations of values apart.
    pub fn outputs(&self) -> Vec<Output> {
        self.fields.iter().map(Field::output).collect()
    }

    /// The values that the next bits of those outputs stand for.
    pub fn decode(&self, graph: &Graph, bits: &mut impl Iterator<Item = bool>) -> Outcome {
        let value = |field: &Field| {
            let (low, high) = field.range(graph);
            let width = i64::BITS - (high - low).max(0).leading_zeros();
            let digits = bits.by_ref().take(width as usize).enumerate();
            digits.fold(low, |value, (digit, set)| value + (i64::from(set) << digit))
        };
        Outcome::new(self.fields.iter().map(value))
    }

    /// The nodes that give the fields their values.
    pub fn roots(&self) -> Vec<NodeId> {
        self.fields.iter().flat_map(Field::roots).collect()
    }
}
