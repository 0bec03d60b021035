//! `deduce-game` as released.

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::ops::Range;
use std::str::FromStr;
use deduce_game::{Attribute, BuildError, Case, Code, Experiment, ExperimentType, Field, Fields,
    Fingerprint, Formula, Game, GameBuilder, Graph, IllFormed, Knowledge, ListError, MAX_VARIABLES,
    Outcome, OutcomesError, Parameter, ParseError, Reading, Slot, Slots, Term, TypeId, Undecided,
    Until, Valuations, Var};
use deduce_logic::{NodeId, Output};

mod of_attribute {
    use super::*;
    fn of(this: &Attribute, parameter: Parameter) -> Option<Var> { Attribute::of(this, parameter) }
    fn vars(this: &Attribute) -> impl Iterator<Item = Var> + '_ { Attribute::vars(this) }
    fn _traits(this: Attribute) -> impl Send + Sync + Clone + Debug { this }
}

mod of_build_error {
    use super::*;
    fn _variants(this: BuildError) {
        match this {
            BuildError::TooManyVariables => {}
            BuildError::Overflow => {}
            BuildError::Secret(a0) => { let _: String = a0; }
            BuildError::Experiment { id, name, problem } => { let _: TypeId = id; let _: String = name; let _: String = problem; }
            _ => {}
        }
    }
    fn _traits(this: BuildError) -> impl Send + Sync + Clone + Debug + PartialEq + Eq + std::error::Error + Display { this }
}

mod of_case {
    use super::*;
    fn _fields(this: Case) {
        let Case { label, aliases, formula, .. } = this;
        let _: String = label;
        let _: Vec<String> = aliases;
        let _: Formula = formula;
    }
    fn new(label: impl Into<String>, formula: Formula) -> Case { Case::new(label, formula) }
    fn _traits(this: Case) -> impl Send + Sync + Clone + Debug { this }
}

mod of_code {
    use super::*;
    fn new(true_vars: impl IntoIterator<Item = Var>) -> Code { Code::new(true_vars) }
    fn vars(this: &Code) -> &[Var] { Code::vars(this) }
    fn _traits(this: Code) -> impl Send + Sync + Clone + Debug + PartialEq + Eq + PartialOrd + Ord + Hash { this }
}

mod of_experiment {
    use super::*;
    fn type_id(this: &Experiment) -> TypeId { Experiment::type_id(this) }
    fn vars(this: &Experiment) -> &[Var] { Experiment::vars(this) }
    fn _traits(this: Experiment) -> impl Send + Sync + Clone + Debug + PartialEq + Eq + PartialOrd + Ord + Hash { this }
}

mod of_experiment_type {
    use super::*;
    fn name(this: &ExperimentType) -> &str { ExperimentType::name(this) }
    fn slots(this: &ExperimentType) -> &Slots { ExperimentType::slots(this) }
    fn fields(this: &ExperimentType) -> &Fields { ExperimentType::fields(this) }
    fn is_final(this: &ExperimentType, outcome: &Outcome) -> bool { ExperimentType::is_final(this, outcome) }
    fn final_formula(this: &ExperimentType) -> Formula { ExperimentType::final_formula(this) }
    fn cost(this: &ExperimentType) -> Term { ExperimentType::cost(this) }
    fn _traits(this: ExperimentType) -> impl Send + Sync + Clone + Debug { this }
}

mod of_field {
    use super::*;
    fn _fields(this: Field) {
        let Field { name, reading, .. } = this;
        let _: String = name;
        let _: Reading = reading;
    }
    fn new(name: impl Into<String>, reading: Reading) -> Field { Field::new(name, reading) }
    fn has_value(this: &Field, graph: &mut Graph, value: i64) -> Formula { Field::has_value(this, graph, value) }
    fn range(this: &Field, graph: &Graph) -> (i64, i64) { Field::range(this, graph) }
    fn cases(this: &Field) -> &[Case] { Field::cases(this) }
    fn _traits(this: Field) -> impl Send + Sync + Clone + Debug { this }
}

mod of_fields {
    use super::*;
    fn fields(this: &Fields) -> &[Field] { Fields::fields(this) }
    fn well_formed(this: &Fields) -> Formula { Fields::well_formed(this) }
    fn outputs(this: &Fields) -> Vec<Output> { Fields::outputs(this) }
    fn roots(this: &Fields) -> Vec<NodeId> { Fields::roots(this) }
    fn _traits(this: Fields) -> impl Send + Sync + Clone + Debug { this }
}

mod of_fingerprint {
    use super::*;
    fn _fields(this: Fingerprint) {
        let Fingerprint(a0) = this;
        let _: u128 = a0;
    }
    fn _traits(this: Fingerprint) -> impl Send + Sync + Clone + Copy + Debug + PartialEq + Eq + Hash + Display { this }
}

const _: fn(Formula) -> deduce_logic::Formula = |same| same;

mod of_game {
    use super::*;
    fn fingerprint(this: &Game) -> Fingerprint { Game::fingerprint(this) }
    fn codes(this: &Game, limit: usize) -> Result<Valuations, ListError> { Game::codes(this, limit) }
    fn instances(this: &Game, id: TypeId, limit: usize) -> Result<Valuations, ListError> { Game::instances(this, id, limit) }
    fn name(this: &Game) -> &str { Game::name(this) }
    fn graph(this: &Game) -> &Graph { Game::graph(this) }
    fn label(this: &Game, parameter: Parameter) -> &str { Game::label(this, parameter) }
    fn secret(this: &Game) -> &Slots { Game::secret(this) }
    fn attributes(this: &Game) -> &[Attribute] { Game::attributes(this) }
    fn types(this: &Game) -> &[ExperimentType] { Game::types(this) }
    fn type_ids(this: &Game) -> impl ExactSizeIterator<Item = TypeId> + use<> { Game::type_ids(this) }
    fn experiment_type(this: &Game, id: TypeId) -> &ExperimentType { Game::experiment_type(this, id) }
    fn weight_term(this: &Game) -> Term { Game::weight_term(this) }
    fn goal(this: &Game) -> Option<&Fields> { Game::goal(this) }
    fn weight_decimals(this: &Game) -> u32 { Game::weight_decimals(this) }
    fn cost_decimals(this: &Game) -> u32 { Game::cost_decimals(this) }
    fn has_weights(this: &Game) -> bool { Game::has_weights(this) }
    fn has_costs(this: &Game) -> bool { Game::has_costs(this) }
    fn has_final_outcomes(this: &Game) -> bool { Game::has_final_outcomes(this) }
    fn default_until(this: &Game) -> Until { Game::default_until(this) }
    fn code(this: &Game, held: &[Vec<usize>]) -> Option<Code> { Game::code(this, held) }
    fn experiment(this: &Game, id: TypeId, held: &[Vec<usize>]) -> Option<Experiment> { Game::experiment(this, id, held) }
    fn experiment_of(this: &Game, id: TypeId, true_vars: impl IntoIterator<Item = Var>) -> Experiment { Game::experiment_of(this, id, true_vars) }
    fn parse_code(this: &Game, text: &str) -> Result<Code, ParseError> { Game::parse_code(this, text) }
    fn parse_experiment(this: &Game, text: &str) -> Result<Experiment, ParseError> { Game::parse_experiment(this, text) }
    fn parse_outcome(this: &Game, id: TypeId, text: &str) -> Result<Outcome, ParseError> { Game::parse_outcome(this, id, text) }
    fn is_code(this: &Game, code: &Code) -> bool { Game::is_code(this, code) }
    fn weight(this: &Game, code: &Code) -> i64 { Game::weight(this, code) }
    fn goal_of(this: &Game, code: &Code) -> Option<Outcome> { Game::goal_of(this, code) }
    fn is_admissible(this: &Game, experiment: &Experiment) -> bool { Game::is_admissible(this, experiment) }
    fn cost(this: &Game, experiment: &Experiment) -> i64 { Game::cost(this, experiment) }
    fn outcome(this: &Game, experiment: &Experiment, code: &Code) -> Result<Outcome, Box<IllFormed>> { Game::outcome(this, experiment, code) }
    fn guess(this: &Game, id: TypeId, code: &Code) -> Option<Experiment> { Game::guess(this, id, code) }
    fn separating_experiment(this: &Game, a: &Code, b: &Code) -> Result<Option<Experiment>, Undecided> { Game::separating_experiment(this, a, b) }
    fn final_experiment(this: &Game, code: &Code) -> Result<Option<Experiment>, Undecided> { Game::final_experiment(this, code) }
    fn inseparable_codes(this: &Game) -> Result<Option<[Code; 2]>, Undecided> { Game::inseparable_codes(this) }
    fn endless_code(this: &Game) -> Result<Option<Code>, Undecided> { Game::endless_code(this) }
    fn ill_formed_code(this: &Game, experiment: &Experiment) -> Result<Option<Box<IllFormed>>, Undecided> { Game::ill_formed_code(this, experiment) }
    fn ill_formed_instance(this: &Game, id: TypeId, effort: u64) -> Result<Option<Box<IllFormed>>, Undecided> { Game::ill_formed_instance(this, id, effort) }
    fn code_text(this: &Game, code: &Code) -> String { Game::code_text(this, code) }
    fn experiment_text(this: &Game, experiment: &Experiment) -> String { Game::experiment_text(this, experiment) }
    fn outcome_text(this: &Game, id: TypeId, outcome: &Outcome) -> String { Game::outcome_text(this, id, outcome) }
    fn goal_text(this: &Game, code: &Code) -> String { Game::goal_text(this, code) }
    fn _traits(this: Game) -> impl Send + Sync + Clone + Debug { this }
}

mod of_game_builder {
    use super::*;
    fn new(name: impl Into<String>) -> GameBuilder { GameBuilder::new(name) }
    fn rename(this: &mut GameBuilder, name: impl Into<String>) { GameBuilder::rename(this, name) }
    fn graph(this: &mut GameBuilder) -> &mut Graph { GameBuilder::graph(this) }
    fn parameters(this: &mut GameBuilder, labels: impl IntoIterator<Item = impl ToString>) -> Vec<Parameter> { GameBuilder::parameters(this, labels) }
    fn secret(this: &mut GameBuilder, name: &str, members: &[Parameter], size: Option<usize>) -> Slot { GameBuilder::secret(this, name, members, size) }
    fn secret_flag(this: &mut GameBuilder, name: &str) -> Slot { GameBuilder::secret_flag(this, name) }
    fn attribute(this: &mut GameBuilder, pairs: impl IntoIterator<Item = (Parameter, Var)>) -> Attribute { GameBuilder::attribute(this, pairs) }
    fn apply(this: &mut GameBuilder, attribute: &Attribute, slot: &Slot) -> Formula { GameBuilder::apply(this, attribute, slot) }
    fn constrain(this: &mut GameBuilder, formula: Formula) { GameBuilder::constrain(this, formula) }
    fn weight(this: &mut GameBuilder, weight: Term, decimals: u32) { GameBuilder::weight(this, weight, decimals) }
    fn goal(this: &mut GameBuilder, field: Field) { GameBuilder::goal(this, field) }
    fn experiment(this: &mut GameBuilder, name: impl Into<String>) -> TypeId { GameBuilder::experiment(this, name) }
    fn slot(this: &mut GameBuilder, id: TypeId, name: &str, members: &[Parameter], size: Option<usize>) -> Slot { GameBuilder::slot(this, id, name, members, size) }
    fn flag(this: &mut GameBuilder, id: TypeId, name: &str) -> Slot { GameBuilder::flag(this, id, name) }
    fn require(this: &mut GameBuilder, id: TypeId, formula: Formula) { GameBuilder::require(this, id, formula) }
    fn distinct<'a>(this: &mut GameBuilder, id: TypeId, slots: impl IntoIterator<Item = &'a Slot>) { GameBuilder::distinct(this, id, slots) }
    fn sorted<'a>(this: &mut GameBuilder, id: TypeId, slots: impl IntoIterator<Item = &'a Slot>) { GameBuilder::sorted(this, id, slots) }
    fn cost(this: &mut GameBuilder, id: TypeId, cost: Term) { GameBuilder::cost(this, id, cost) }
    fn cost_decimals(this: &mut GameBuilder, decimals: u32) { GameBuilder::cost_decimals(this, decimals) }
    fn outcome(this: &mut GameBuilder, id: TypeId, label: impl Into<String>, formula: Formula, is_final: bool) { GameBuilder::outcome(this, id, label, formula, is_final) }
    fn field(this: &mut GameBuilder, id: TypeId, field: Field) { GameBuilder::field(this, id, field) }
    fn final_when(this: &mut GameBuilder, id: TypeId, values: Vec<Option<i64>>) { GameBuilder::final_when(this, id, values) }
    fn build(this: GameBuilder) -> Result<Game, BuildError> { GameBuilder::build(this) }
    fn _traits(this: GameBuilder) -> impl Send + Sync + Debug + Default { this }
}

const _: fn(Graph) -> deduce_logic::Graph = |same| same;

mod of_ill_formed {
    use super::*;
    fn _fields(this: IllFormed) {
        let IllFormed { code, experiment, outcomes, .. } = this;
        let _: Code = code;
        let _: Experiment = experiment;
        let _: Vec<String> = outcomes;
    }
    fn _traits(this: IllFormed) -> impl Send + Sync + Clone + Debug + PartialEq + Eq + std::error::Error + Display { this }
}

mod of_knowledge {
    use super::*;
    fn new<'g>(game: &'g Game) -> Knowledge<'g> { Knowledge::new(game) }
    fn formula<'g, 's>(this: &'s Knowledge<'g>) -> (&'s Graph, Formula) { Knowledge::formula(this) }
    fn set_effort<'g>(this: &mut Knowledge<'g>, effort: u64) { Knowledge::set_effort(this, effort) }
    fn learn<'g>(this: &mut Knowledge<'g>, experiment: &Experiment, outcome: &Outcome) { Knowledge::learn(this, experiment, outcome) }
    fn is_possible<'g>(this: &mut Knowledge<'g>, experiment: &Experiment, outcome: &Outcome) -> Result<bool, Undecided> { Knowledge::is_possible(this, experiment, outcome) }
    fn outcomes<'g>(this: &Knowledge<'g>, experiment: &Experiment) -> Result<Vec<(Outcome, Code)>, OutcomesError> { Knowledge::outcomes(this, experiment) }
    fn fixed<'g>(this: &mut Knowledge<'g>) -> Result<Option<Vec<(Var, bool)>>, Undecided> { Knowledge::fixed(this) }
    fn code<'g>(this: &mut Knowledge<'g>) -> Result<Option<Code>, Undecided> { Knowledge::code(this) }
    fn code_near<'g>(this: &mut Knowledge<'g>, true_vars: &[Var]) -> Result<Option<Code>, Undecided> { Knowledge::code_near(this, true_vars) }
    fn rival<'g>(this: &Knowledge<'g>, code: &Code) -> Result<Option<Code>, Undecided> { Knowledge::rival(this, code) }
    fn known<'g>(this: &mut Knowledge<'g>) -> Result<Option<Code>, Undecided> { Knowledge::known(this) }
    fn other_codes<'g>(this: &Knowledge<'g>, given: &Valuations, limit: usize) -> Result<Valuations, Undecided> { Knowledge::other_codes(this, given, limit) }
    fn codes<'g>(this: &Knowledge<'g>, limit: usize) -> Result<Valuations, ListError> { Knowledge::codes(this, limit) }
    fn _traits<'g>(this: Knowledge<'g>) -> impl Send + Sync + Clone + Debug { this }
}

mod of_list_error {
    use super::*;
    fn _variants(this: ListError) {
        match this {
            ListError::TooMany(a0) => { let _: usize = a0; }
            ListError::TooHard => {}
            _ => {}
        }
    }
    fn _traits(this: ListError) -> impl Send + Sync + Clone + Copy + Debug + PartialEq + Eq + std::error::Error + Display { this }
}

const _: usize = MAX_VARIABLES;

mod of_outcome {
    use super::*;
    fn new(values: impl IntoIterator<Item = i64>) -> Outcome { Outcome::new(values) }
    fn values(this: &Outcome) -> &[i64] { Outcome::values(this) }
    fn _traits(this: Outcome) -> impl Send + Sync + Clone + Debug + PartialEq + Eq + PartialOrd + Ord + Hash { this }
}

mod of_outcomes_error {
    use super::*;
    fn _variants(this: OutcomesError) {
        match this {
            OutcomesError::Undecided(a0) => { let _: Undecided = a0; }
            OutcomesError::IllFormed(a0) => { let _: Box<IllFormed> = a0; }
            _ => {}
        }
    }
    fn _traits(this: OutcomesError) -> impl Send + Sync + Clone + Debug + PartialEq + Eq + std::error::Error + Display + From<Undecided> + From<Box<IllFormed>> { this }
}

mod of_parameter {
    use super::*;
    fn _traits(this: Parameter) -> impl Send + Sync + Clone + Copy + Debug + PartialEq + Eq + PartialOrd + Ord + Hash { this }
}

mod of_parse_error {
    use super::*;
    fn _variants(this: ParseError) {
        match this {
            ParseError::Unexpected { expected, found, suggestion, .. } => { let _: String = expected; let _: String = found; let _: Option<String> = suggestion; }
            ParseError::Ambiguous(a0) => { let _: Vec<String> = a0; }
            ParseError::Inadmissible(a0) => { let _: String = a0; }
            _ => {}
        }
    }
    fn _traits(this: ParseError) -> impl Send + Sync + Clone + Debug + PartialEq + Eq + std::error::Error + Display { this }
}

mod of_reading {
    use super::*;
    fn _variants(this: Reading) {
        match this {
            Reading::Number(a0) => { let _: Term = a0; }
            Reading::Choice(a0) => { let _: Vec<Case> = a0; }
            Reading::Flag(a0) => { let _: Case = a0; }
            _ => {}
        }
    }
    fn _traits(this: Reading) -> impl Send + Sync + Clone + Debug { this }
}

mod of_slot {
    use super::*;
    fn name(this: &Slot) -> &str { Slot::name(this) }
    fn members(this: &Slot) -> &[Parameter] { Slot::members(this) }
    fn size(this: &Slot) -> Option<usize> { Slot::size(this) }
    fn count(this: &Slot) -> Term { Slot::count(this) }
    fn is_flag(this: &Slot) -> bool { Slot::is_flag(this) }
    fn has(this: &Slot, index: usize) -> Formula { Slot::has(this, index) }
    fn var(this: &Slot, index: usize) -> Var { Slot::var(this, index) }
    fn vars(this: &Slot) -> Range<usize> { Slot::vars(this) }
    fn held<'a>(this: &Slot, true_vars: &'a [Var]) -> impl ExactSizeIterator<Item = usize> + use<'a> { Slot::held(this, true_vars) }
    fn attribute(this: &Slot) -> Attribute { Slot::attribute(this) }
    fn _traits(this: Slot) -> impl Send + Sync + Clone + Debug { this }
}

mod of_slots {
    use super::*;
    fn slots(this: &Slots) -> &[Slot] { Slots::slots(this) }
    fn vars(this: &Slots) -> impl Iterator<Item = Var> + '_ { Slots::vars(this) }
    fn distinct(this: &Slots) -> &[Vec<usize>] { Slots::distinct(this) }
    fn sorted(this: &Slots) -> &[Vec<usize>] { Slots::sorted(this) }
    fn require(this: &Slots) -> Formula { Slots::require(this) }
    fn rules(this: &Slots) -> Formula { Slots::rules(this) }
    fn unsorted(this: &Slots) -> Formula { Slots::unsorted(this) }
    fn admissible(this: &Slots) -> Formula { Slots::admissible(this) }
    fn _traits(this: Slots) -> impl Send + Sync + Clone + Debug { this }
}

const _: fn(Term) -> deduce_logic::Term = |same| same;

mod of_type_id {
    use super::*;
    fn new(index: usize) -> TypeId { TypeId::new(index) }
    fn index(this: TypeId) -> usize { TypeId::index(this) }
    fn _traits(this: TypeId) -> impl Send + Sync + Clone + Copy + Debug + PartialEq + Eq + PartialOrd + Ord + Hash { this }
}

const _: fn(Undecided) -> deduce_sat::Undecided = |same| same;

mod of_until {
    use super::*;
    fn _variants(this: Until) {
        match this {
            Until::Known => {}
            Until::Played => {}
            _ => {}
        }
    }
    fn _traits(this: Until) -> impl Send + Sync + Clone + Copy + Debug + PartialEq + Eq + Hash + Display + FromStr<Err = String> { this }
}

mod of_valuations {
    use super::*;
    fn push(this: &mut Valuations, true_vars: &[Var]) { Valuations::push(this, true_vars) }
    fn len(this: &Valuations) -> usize { Valuations::len(this) }
    fn is_empty(this: &Valuations) -> bool { Valuations::is_empty(this) }
    fn get(this: &Valuations, index: usize) -> &[Var] { Valuations::get(this, index) }
    fn code(this: &Valuations, index: usize) -> Code { Valuations::code(this, index) }
    fn iter(this: &Valuations) -> impl ExactSizeIterator<Item = &[Var]> + Clone { Valuations::iter(this) }
    fn _traits(this: Valuations) -> impl Send + Sync + Clone + Debug + Default + PartialEq + Eq + FromIterator<Vec<Var>> { this }
}

const _: fn(Var) -> deduce_logic::Var = |same| same;
