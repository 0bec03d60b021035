//! The rules applied plainly, to one code and one experiment at a time.

use deduce_logic::{Evaluator, Values};

use crate::field::{Fields, Reading};
use crate::model::Game;
use crate::motion::State;
use crate::play::{Code, Experiment, Outcome};

/// An experiment has no outcome for a code, or more than one (the paper's Definition 3). In a game
/// that moves it may also have no choice, or a next value outside its type.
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
    /// The moves that lead there, in a game that moves.
    pub moves: Vec<(Experiment, Outcome)>,
    text: String,
}

impl IllFormed {
    pub(crate) fn new(
        game: &Game,
        state: &State,
        code: &Code,
        experiment: &Experiment,
        problem: &str,
        outcomes: Vec<String>,
    ) -> Box<Self> {
        let (secret, played) = (game.code_text(code), game.experiment_text(experiment));
        let what = if game.has_hidden_moves() { "secret" } else { "code" };
        let state = match game.state_text(state) {
            text if text.is_empty() => text,
            text => format!(" in the state `{text}`"),
        };
        let text = format!("for the {what} `{secret}`{state}, `{played}` {problem}");
        let (code, experiment) = (code.clone(), experiment.clone());
        Box::new(Self { code, experiment, outcomes, moves: Vec::new(), text })
    }

    /// Says that these moves lead to the fault.
    pub fn after(mut self: Box<Self>, game: &Game, moves: &[(Experiment, Outcome)]) -> Box<Self> {
        if !moves.is_empty() {
            self.text = format!("after {}: {}", game.moves_text(moves), self.text);
            self.moves.splice(0..0, moves.iter().cloned());
        }
        self
    }
}

/// What is wrong with an experiment for which just these outcomes hold.
pub(crate) fn count_of(outcomes: &[String]) -> String {
    let quoted: Vec<_> = outcomes.iter().map(|label| format!("`{label}`")).collect();
    match quoted.len() {
        0 => "has no outcome".to_owned(),
        count => format!("has {count} outcomes, {}", quoted.join(" and ")),
    }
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
        self.goal.as_ref().and_then(|_| self.goal_values(&self.start, code.vars()))
    }

    /// Whether the rules allow the experiment, those aside that read the state; see also
    /// [`allows`](Self::allows).
    pub fn is_admissible(&self, experiment: &Experiment) -> bool {
        let slots = &self.experiment_type(experiment.type_id).slots;
        self.slot_values(experiment).holds(slots.admissible())
    }

    /// The cost of an experiment, in the units of [`cost_decimals`](Self::cost_decimals). For a game
    /// that moves, see [`effect`](Self::effect).
    pub fn cost(&self, experiment: &Experiment) -> i64 {
        let cost = self.experiment_type(experiment.type_id).cost;
        self.graph.value(cost).unwrap_or_else(|| self.slot_values(experiment).value(cost))
    }

    /// What the experiment shows when `code` is the secret. For a game that moves, see
    /// [`steps`](Self::steps).
    pub fn outcome(&self, experiment: &Experiment, code: &Code) -> Result<Outcome, Box<IllFormed>> {
        let of_type = self.experiment_type(experiment.type_id);
        let evaluator = &of_type.outcome_evaluator;
        let evaluator =
            evaluator.get_or_init(|| Evaluator::new(&self.graph, of_type.fields.roots()));
        let values =
            evaluator.evaluate([code.vars(), experiment.vars(), self.start.vars()].concat());
        read(&of_type.fields, &values).map_err(|outcomes| {
            IllFormed::new(self, &self.start, code, experiment, &count_of(&outcomes), outcomes)
        })
    }

    fn code_values(&self, code: &Code) -> Values<'_> {
        let evaluator = self.code_evaluator.get_or_init(|| {
            Evaluator::new(&self.graph, [self.secret.admissible().node(), self.weight.node()])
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
pub(crate) fn read(fields: &Fields, values: &Values) -> Result<Outcome, Vec<String>> {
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
