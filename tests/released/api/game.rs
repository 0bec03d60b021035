//! `deduce-game` as released.

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::ops::Range;
use std::str::FromStr;
use std::string::ToString;
use deduce_game::{AfterError, Answers, Attribute, Branch, BuildError, Case, Code, Effect,
    Experiment, ExperimentType, FRACTION_BITS, Field, Fields, Fingerprint, Formula, Game,
    GameBuilder, Graph, Happening, IllFormed, Knowledge, Lanes, ListError, MAX_VARIABLES,
    MergedGame, Motion, Outcome, OutcomesError, Parameter, ParseError, Position, Reading, Rounding,
    Slot, Slots, State, Step, Term, Trials, TypeId, Undecided, Until, Valuations, Var};
use deduce_logic::{NodeId, Output, Residual};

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
    fn motion<'s>(this: &'s ExperimentType) -> &'s Motion { ExperimentType::motion(this) }
    fn _traits(this: ExperimentType) -> impl Send + Sync + Clone + Debug { this }
}

mod of_field {
    use super::*;
    fn _fields(this: Field) {
        let Field { name, reading, aliases, marks, .. } = this;
        let _: String = name;
        let _: Reading = reading;
        let _: Vec<String> = aliases;
        let _: Vec<String> = marks;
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
    fn decode(this: &Fields, graph: &Graph, bits: &mut impl Iterator<Item = bool>) -> Outcome { Fields::decode(this, graph, bits) }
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
    fn rounding<'s>(this: &'s Game) -> Option<&'s Rounding> { Game::rounding(this) }
    fn error_bound(this: &Game, weight: u64, worst: u64) -> Option<f64> { Game::error_bound(this, weight, worst) }
    fn with_merged(this: Game, game: Game, groups: Vec<Vec<Code>>) -> Game { Game::with_merged(this, game, groups) }
    fn merged<'s>(this: &'s Game) -> Option<&'s MergedGame> { Game::merged(this) }
    fn after(this: &Game, moves: &[(Experiment, Outcome)]) -> Result<Game, AfterError> { Game::after(this, moves) }
    fn without(this: &Game, experiments: &[Experiment]) -> Game { Game::without(this, experiments) }
    fn answers_for(this: &Game, state: &State, secrets: &Valuations) -> Result<Answers, usize> { Game::answers_for(this, state, secrets) }
    fn answer(this: &Game, state: &State, secrets: &[Code]) -> Option<String> { Game::answer(this, state, secrets) }
    fn answer_texts(this: &Game, state: &State, secrets: &[Code]) -> Vec<String> { Game::answer_texts(this, state, secrets) }
    fn fold_secret(this: &Game, id: TypeId, true_vars: &[Var]) -> Residual { Game::fold_secret(this, id, true_vars) }
    fn parameters_read(this: &Game, id: TypeId, residual: &Residual) -> Vec<Var> { Game::parameters_read(this, id, residual) }
    fn is_static(this: &Game) -> bool { Game::is_static(this) }
    fn state<'s>(this: &'s Game) -> &'s Slots { Game::state(this) }
    fn start<'s>(this: &'s Game) -> &'s State { Game::start(this) }
    fn history<'s>(this: &'s Game) -> &'s [(Experiment, Outcome)] { Game::history(this) }
    fn starts_after_final(this: &Game) -> bool { Game::starts_after_final(this) }
    fn goal_any<'s>(this: &'s Game) -> Option<&'s Fields> { Game::goal_any(this) }
    fn has_goal_none(this: &Game) -> bool { Game::has_goal_none(this) }
    fn has_choices(this: &Game) -> bool { Game::has_choices(this) }
    fn has_hidden_moves(this: &Game) -> bool { Game::has_hidden_moves(this) }
    fn average_needs_depth(this: &Game) -> bool { Game::average_needs_depth(this) }
    fn plays_each_once(this: &Game) -> bool { Game::plays_each_once(this) }
    fn state_is_what_was_played(this: &Game) -> bool { Game::state_is_what_was_played(this) }
    fn only_reveals(this: &Game) -> bool { Game::only_reveals(this) }
    fn goal_reads_state(this: &Game) -> bool { Game::goal_reads_state(this) }
    fn answers_persist(this: &Game) -> bool { Game::answers_persist(this) }
    fn state_read_by_steps(this: &Game) -> Vec<usize> { Game::state_read_by_steps(this) }
    fn steps_are_independent(this: &Game) -> bool { Game::steps_are_independent(this) }
    fn effect_reads_parameters(this: &Game, id: TypeId) -> bool { Game::effect_reads_parameters(this, id) }
    fn has_guards(this: &Game) -> bool { Game::has_guards(this) }
    fn chance_decimals(this: &Game) -> u32 { Game::chance_decimals(this) }
    fn chance_error(this: &Game) -> f64 { Game::chance_error(this) }
    fn greatest_cost(this: &Game) -> u64 { Game::greatest_cost(this) }
    fn allows(this: &Game, state: &State, experiment: &Experiment) -> bool { Game::allows(this, state, experiment) }
    fn steps(this: &Game, state: &State, experiment: &Experiment, secret: &Code) -> Result<Vec<Step>, Box<IllFormed>> { Game::steps(this, state, experiment, secret) }
    fn effect(this: &Game, state: &State, experiment: &Experiment, outcome: &Outcome) -> Option<Effect> { Game::effect(this, state, experiment, outcome) }
    fn start_position<'s>(this: &'s Game) -> Result<Position, ListError> { Game::start_position(this) }
    fn trials<'a>(this: &'a Game, position: &'a Position) -> Trials<'a> { Game::trials(this, position) }
    fn effects_are_well_formed(this: &Game) -> bool { Game::effects_are_well_formed(this) }
    fn state_only_forbids(this: &Game) -> bool { Game::state_only_forbids(this) }
    fn may_leave_out(this: &Game, vars: &[Var]) -> bool { Game::may_leave_out(this, vars) }
    fn never_forbids<'v>(this: &Game, id: TypeId, instances: impl ExactSizeIterator<Item = &'v [Var]> + Clone, pairs: &[(&[Var], Experiment)]) -> bool { Game::never_forbids(this, id, instances, pairs) }
    fn parse_marks(this: &Game, id: TypeId, text: &str) -> Option<Outcome> { Game::parse_marks(this, id, text) }
    fn parse_secret(this: &Game, text: &str) -> Result<Code, ParseError> { Game::parse_secret(this, text) }
    fn state_text(this: &Game, state: &State) -> String { Game::state_text(this, state) }
    fn moves_text(this: &Game, moves: &[(Experiment, Outcome)]) -> String { Game::moves_text(this, moves) }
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
    fn state(this: &mut GameBuilder, name: &str, members: &[Parameter], size: Option<usize>) -> Slot { GameBuilder::state(this, name, members, size) }
    fn state_flag(this: &mut GameBuilder, name: &str) -> Slot { GameBuilder::state_flag(this, name) }
    fn start(this: &mut GameBuilder, slot: &Slot, places: &[usize]) { GameBuilder::start(this, slot, places) }
    fn choose(this: &mut GameBuilder, id: TypeId, name: &str, members: &[Parameter], size: Option<usize>) -> Slot { GameBuilder::choose(this, id, name, members, size) }
    fn choose_flag(this: &mut GameBuilder, id: TypeId, name: &str) -> Slot { GameBuilder::choose_flag(this, id, name) }
    fn choose_where(this: &mut GameBuilder, id: TypeId, formula: Formula) { GameBuilder::choose_where(this, id, formula) }
    fn chance(this: &mut GameBuilder, id: TypeId, chance: Term) { GameBuilder::chance(this, id, chance) }
    fn chance_rounding(this: &mut GameBuilder, error: f64) { GameBuilder::chance_rounding(this, error) }
    fn shows(this: &mut GameBuilder, id: TypeId, field: usize, value: i64) -> Formula { GameBuilder::shows(this, id, field, value) }
    fn next(this: &mut GameBuilder, id: TypeId, slot: &Slot, holds: Vec<Formula>, fits: Formula) { GameBuilder::next(this, id, slot, holds, fits) }
    fn final_if(this: &mut GameBuilder, id: TypeId, formula: Formula) { GameBuilder::final_if(this, id, formula) }
    fn goal_none(this: &mut GameBuilder) { GameBuilder::goal_none(this) }
    fn goal_any(this: &mut GameBuilder, name: &str, cases: impl IntoIterator<Item = Case>) { GameBuilder::goal_any(this, name, cases) }
    fn play_each_once(this: &mut GameBuilder) { GameBuilder::play_each_once(this) }
    fn only_reveal(this: &mut GameBuilder) { GameBuilder::only_reveal(this) }
    fn rounding(this: &mut GameBuilder, rounding: Rounding) { GameBuilder::rounding(this, rounding) }
    fn _traits(this: GameBuilder) -> impl Send + Sync + Clone + Debug + Default { this }
}

const _: fn(Graph) -> deduce_logic::Graph = |same| same;

mod of_ill_formed {
    use super::*;
    fn _fields(this: IllFormed) {
        let IllFormed { code, experiment, outcomes, moves, .. } = this;
        let _: Code = code;
        let _: Experiment = experiment;
        let _: Vec<String> = outcomes;
        let _: Vec<(Experiment, Outcome)> = moves;
    }
    fn after(this: Box<IllFormed>, game: &Game, moves: &[(Experiment, Outcome)]) -> Box<IllFormed> { IllFormed::after(this, game, moves) }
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
    fn contains(this: &Slots, var: Var) -> bool { Slots::contains(this, var) }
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
    fn place_of(this: &Valuations, true_vars: &[Var]) -> Option<usize> { Valuations::place_of(this, true_vars) }
    fn _traits(this: Valuations) -> impl Send + Sync + Clone + Debug + Default + PartialEq + Eq + FromIterator<Vec<Var>> { this }
}

const _: fn(Var) -> deduce_logic::Var = |same| same;

mod of_after_error {
    use super::*;
    fn _variants(this: AfterError) {
        match this {
            AfterError::Forbidden(a0) => { let _: usize = a0; }
            AfterError::Impossible(a0) => { let _: usize = a0; }
            AfterError::IllFormed(a0) => { let _: Box<IllFormed> = a0; }
            AfterError::Unlisted(a0) => { let _: ListError = a0; }
            _ => {}
        }
    }
    fn _traits(this: AfterError) -> impl Send + Sync + Clone + Debug + PartialEq + Eq + std::error::Error + Display + From<Box<IllFormed>> + From<ListError> { this }
}

mod of_answers {
    use super::*;
    fn _variants(this: Answers) {
        match this {
            Answers::Whole => {}
            Answers::One(a0) => { let _: Vec<u32> = a0; }
            Answers::Any(a0, a1) => { let _: usize = a0; let _: Vec<u64> = a1; }
        }
    }
    fn is_settled(this: &Answers, set: &[u32]) -> bool { Answers::is_settled(this, set) }
    fn _traits(this: Answers) -> impl Send + Sync + Clone + Debug + PartialEq + Eq { this }
}

mod of_branch {
    use super::*;
    fn _fields(this: Branch) {
        let Branch { outcome, cost, is_final, position, links, .. } = this;
        let _: Outcome = outcome;
        let _: u64 = cost;
        let _: bool = is_final;
        let _: Position = position;
        let _: Vec<(u32, u32)> = links;
    }
    fn _traits(this: Branch) -> impl Send + Sync + Clone + Debug + PartialEq + Eq { this }
}

mod of_effect {
    use super::*;
    fn _fields(this: Effect) {
        let Effect { state, cost, is_final, .. } = this;
        let _: State = state;
        let _: u64 = cost;
        let _: bool = is_final;
    }
    fn _traits(this: Effect) -> impl Send + Sync + Clone + Debug + PartialEq + Eq { this }
}

const _: u32 = FRACTION_BITS;

mod of_happening {
    use super::*;
    fn _variants(this: Happening) {
        match this {
            Happening::Impossible => {}
            Happening::IllFormed => {}
            Happening::Step(a0, a1, a2) => { let _: Outcome = a0; let _: u64 = a1; let _: Vec<Var> = a2; }
        }
    }
    fn _traits(this: Happening) -> impl Send + Sync + Clone + Debug + PartialEq + Eq { this }
}

mod of_lanes {
    use super::*;
    fn of_experiments<'g, 'v>(game: &'g Game, id: TypeId, lanes: impl ExactSizeIterator<Item = &'v [Var]>) -> Lanes<'g> { Lanes::of_experiments(game, id, lanes) }
    fn of_secrets<'g, 'v>(game: &'g Game, id: TypeId, secrets: impl Iterator<Item = &'v [Var]>) -> Lanes<'g> { Lanes::of_secrets(game, id, secrets) }
    fn restrict<'g>(this: &Lanes<'g>, true_vars: &[Var]) -> Residual { Lanes::restrict(this, true_vars) }
    fn run<'g>(this: &mut Lanes<'g>, residual: &Residual, out: &mut Vec<u32>) { Lanes::run(this, residual, out) }
    fn happenings<'g, 's>(this: &'s Lanes<'g>) -> &'s [Happening] { Lanes::happenings(this) }
    fn _traits<'g>(this: Lanes<'g>) -> impl Send + Sync + Clone + Debug { this }
}

mod of_merged_game {
    use super::*;
    fn _fields(this: MergedGame) {
        let MergedGame { game, groups, .. } = this;
        let _: Game = game;
        let _: Vec<Vec<Code>> = groups;
    }
    fn _traits(this: MergedGame) -> impl Send + Sync + Debug { this }
}

mod of_motion {
    use super::*;
    fn choices<'s>(this: &'s Motion) -> &'s Slots { Motion::choices(this) }
    fn fillings<'s>(this: &'s Motion) -> &'s Valuations { Motion::fillings(this) }
    fn chance(this: &Motion) -> Term { Motion::chance(this) }
    fn guard(this: &Motion) -> Formula { Motion::guard(this) }
    fn next_secret<'s>(this: &'s Motion) -> impl Iterator<Item = (Var, Formula)> + 's { Motion::next_secret(this) }
    fn next_state<'s>(this: &'s Motion) -> impl Iterator<Item = (Var, Formula)> + 's { Motion::next_state(this) }
    fn fits<'s>(this: &'s Motion) -> impl Iterator<Item = Formula> + 's { Motion::fits(this) }
    fn has_varying_cost(this: &Motion) -> bool { Motion::has_varying_cost(this) }
    fn has_varying_finals(this: &Motion) -> bool { Motion::has_varying_finals(this) }
    fn is_hidden(this: &Motion) -> bool { Motion::is_hidden(this) }
    fn moved(this: &Motion, secret: &[Var], set: &[Var], into: &mut Vec<Var>) { Motion::moved(this, secret, set, into) }
    fn roots<'s>(this: &'s Motion) -> impl Iterator<Item = NodeId> + 's { Motion::roots(this) }
    fn _traits(this: Motion) -> impl Send + Sync + Clone + Debug { this }
}

mod of_position {
    use super::*;
    fn state<'s>(this: &'s Position) -> &'s State { Position::state(this) }
    fn secrets<'s>(this: &'s Position) -> &'s Valuations { Position::secrets(this) }
    fn codes(this: &Position) -> Vec<Code> { Position::codes(this) }
    fn weights<'s>(this: &'s Position) -> &'s [u128] { Position::weights(this) }
    fn normalise(this: &mut Position) { Position::normalise(this) }
    fn select<'s>(this: &'s Position, places: &[u32]) -> Position { Position::select(this, places) }
    fn _traits(this: Position) -> impl Send + Sync + Clone + Debug + PartialEq + Eq { this }
}

mod of_rounding {
    use super::*;
    fn _fields(this: Rounding) {
        let Rounding { weight_lost, weight_gained, dearest_play, cost_error, .. } = this;
        let _: f64 = weight_lost;
        let _: f64 = weight_gained;
        let _: f64 = dearest_play;
        let _: f64 = cost_error;
    }
    const _: f64 = Rounding::TOLERANCE;
    fn _traits(this: Rounding) -> impl Send + Sync + Clone + Copy + Debug + Default + PartialEq { this }
}

mod of_state {
    use super::*;
    fn new(true_vars: impl IntoIterator<Item = Var>) -> State { State::new(true_vars) }
    fn vars<'s>(this: &'s State) -> &'s [Var] { State::vars(this) }
    fn _traits(this: State) -> impl Send + Sync + Clone + Debug + Default + PartialEq + Eq + PartialOrd + Ord + Hash { this }
}

mod of_step {
    use super::*;
    fn _fields(this: Step) {
        let Step { outcome, next, chance, .. } = this;
        let _: Outcome = outcome;
        let _: Code = next;
        let _: u64 = chance;
    }
    fn _traits(this: Step) -> impl Send + Sync + Clone + Debug + PartialEq + Eq { this }
}

mod of_trials {
    use super::*;
    fn each_step<'x, 's>(this: &'s mut Trials<'x>, experiment: &Experiment, visit: impl FnMut(usize, u128, usize)) -> Result<&'s [Happening], Box<IllFormed>> { Trials::each_step(this, experiment, visit) }
    fn work<'x>(this: &Trials<'x>, id: TypeId) -> u64 { Trials::work(this, id) }
    fn branches<'x>(this: &mut Trials<'x>, experiment: &Experiment) -> Result<Vec<Branch>, Box<IllFormed>> { Trials::branches(this, experiment) }
    fn _traits<'a>(this: Trials<'a>) -> impl Send + Sync + Clone + Debug { this }
}

mod functions {
    use super::*;
    fn closest<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> { deduce_game::spelling::closest(word, known) }
    fn excerpt(text: &str) -> String { deduce_game::spelling::excerpt(text) }
    fn excerpt_of(text: &str, longest: usize) -> String { deduce_game::spelling::excerpt_of(text, longest) }
    fn suggest<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> Option<String> { deduce_game::spelling::suggest(word, known) }
}
