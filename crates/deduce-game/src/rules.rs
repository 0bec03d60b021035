//! The rules applied plainly, to one code and one experiment at a time.

use deduce_logic::{Evaluator, Values};

use crate::field::{Fields, Reading};
use crate::model::Game;
use crate::play::{Code, Experiment, Outcome};

/// An experiment has no outcome for a code, or more than one (the paper's Definition 3).
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{text}")]
#[non_exhaustive]
pub struct IllFormed {
    /// The code.
    pub code: Code,
    /// The experiment.
    pub experiment: Experiment,
    /// The outcomes that hold, in the game's words: none, or several.
    pub outcomes: Vec<String>,
    text: String,
}

impl Game {
    /// Whether the valuation satisfies the initial constraint.
    pub fn is_code(&self, code: &Code) -> bool {
        self.code_values(code).holds(self.secret.admissible())
    }

    /// The weight of a code, in the units of [`weight_decimals`](Self::weight_decimals).
    pub fn weight(&self, code: &Code) -> i64 {
        self.graph.value(self.weight).unwrap_or_else(|| self.code_values(code).value(self.weight))
    }

    /// The values of the goal's fields for a code, if the game has a goal and it is well defined.
    pub fn goal_of(&self, code: &Code) -> Option<Outcome> {
        read(self.goal.as_ref()?, &self.code_values(code)).ok()
    }

    /// Whether the rules allow the experiment.
    pub fn is_admissible(&self, experiment: &Experiment) -> bool {
        let slots = &self.experiment_type(experiment.type_id).slots;
        self.slot_values(experiment).holds(slots.admissible())
    }

    /// The cost of an experiment, in the units of [`cost_decimals`](Self::cost_decimals).
    pub fn cost(&self, experiment: &Experiment) -> i64 {
        let cost = self.experiment_type(experiment.type_id).cost;
        self.graph.value(cost).unwrap_or_else(|| self.slot_values(experiment).value(cost))
    }

    /// What the experiment shows when `code` is the secret.
    pub fn outcome(&self, experiment: &Experiment, code: &Code) -> Result<Outcome, Box<IllFormed>> {
        let of_type = self.experiment_type(experiment.type_id);
        let evaluator = &of_type.outcome_evaluator;
        let evaluator =
            evaluator.get_or_init(|| Evaluator::new(&self.graph, of_type.fields.roots()));
        let values = evaluator.evaluate(code.vars().iter().chain(experiment.vars()).copied());
        read(&of_type.fields, &values).map_err(|outcomes| {
            let quoted: Vec<_> = outcomes.iter().map(|label| format!("`{label}`")).collect();
            let problem = match quoted.len() {
                0 => "no outcome".to_owned(),
                count => format!("{count} outcomes, {}", quoted.join(" and ")),
            };
            let (secret, played) = (self.code_text(code), self.experiment_text(experiment));
            let text = format!("for the code `{secret}`, `{played}` has {problem}");
            Box::new(IllFormed {
                code: code.clone(),
                experiment: experiment.clone(),
                outcomes,
                text,
            })
        })
    }

    fn code_values(&self, code: &Code) -> Values<'_> {
        let evaluator = self.code_evaluator.get_or_init(|| {
            let goal = self.goal.iter().flat_map(Fields::roots);
            let roots = goal.chain([self.secret.admissible().node(), self.weight.node()]);
            Evaluator::new(&self.graph, roots)
        });
        evaluator.evaluate(code.vars().iter().copied())
    }

    fn slot_values(&self, experiment: &Experiment) -> Values<'_> {
        let of_type = self.experiment_type(experiment.type_id);
        let roots = [of_type.slots.admissible().node(), of_type.cost.node()];
        let evaluator = of_type.slot_evaluator.get_or_init(|| Evaluator::new(&self.graph, roots));
        evaluator.evaluate(experiment.vars().iter().copied())
    }
}

/// The fields' values, or the true cases of a choice that has not exactly one.
fn read(fields: &Fields, values: &Values) -> Result<Outcome, Vec<String>> {
    let mut outcome = Vec::with_capacity(fields.fields().len());
    for field in fields.fields() {
        outcome.push(match &field.reading {
            Reading::Number(term) => values.value(*term),
            Reading::Flag(case) => values.holds(case.formula).into(),
            Reading::Choice(cases) => {
                let holding = || (0..).zip(cases).filter(|(_, case)| values.holds(case.formula));
                let mut first_two = holding();
                match (first_two.next(), first_two.next()) {
                    (Some((place, _)), None) => place,
                    _ => return Err(holding().map(|(_, case)| case.label.clone()).collect()),
                }
            }
        });
    }
    Ok(Outcome::new(outcome))
}
