//! Builds a game step by step, and checks that the pieces fit.

use std::sync::{Arc, OnceLock};

use deduce_logic::{Formula, Graph, NodeId, Term, Var};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::field::{Case, Field, Fields, Reading};
use crate::model::{ExperimentType, Game};
use crate::play::TypeId;
use crate::rounding::Rounding;
use crate::slot::{Attribute, Parameter, Slot, Slots};

/// The most variables that a game may have, in its secret and its experiments together.
pub const MAX_VARIABLES: usize = 1_000_000;

/// The values of an outcome's fields must fit one machine word, with room for two marks.
const MAX_OUTCOME_BITS: usize = 62;

/// Why the pieces given to a [`GameBuilder`] make no game.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum BuildError {
    /// There are more than [`MAX_VARIABLES`] variables.
    #[error("the game has more than {MAX_VARIABLES} variables, which is the limit")]
    TooManyVariables,
    /// A term could grow too large.
    #[error("a number in the rules could pass 2^60, which is the limit")]
    Overflow,
    /// Something is wrong with the secret, its weight or the goal.
    #[error("{0}")]
    Secret(String),
    /// Something is wrong with a type of experiment.
    #[error("experiment `{name}`: {problem}")]
    Experiment {
        /// The type.
        id: TypeId,
        /// Its name.
        name: String,
        /// What is wrong.
        problem: String,
    },
}

#[derive(Clone, Debug, Default)]
struct Draft {
    name: String,
    slots: Vec<Slot>,
    require: Vec<Formula>,
    distinct: Vec<Vec<usize>>,
    sorted: Vec<Vec<usize>>,
    fields: Vec<Field>,
    cases: Vec<Case>,
    finals: Vec<Vec<Option<i64>>>,
    /// The weight of a code, or the cost of an experiment.
    price: Option<Term>,
}

/// Builds a [`Game`]. Formulas come from its [`graph`](Self::graph).
#[derive(Clone, Debug, Default)]
pub struct GameBuilder {
    graph: Graph,
    labels: Vec<String>,
    parameters: FxHashMap<String, Parameter>,
    attributes: Vec<Attribute>,
    secret: Draft,
    types: Vec<Draft>,
    decimals: (u32, u32),
    rounding: Option<Rounding>,
}

impl GameBuilder {
    /// Starts a game with this title.
    pub fn new(name: impl Into<String>) -> Self {
        Self { secret: Draft { name: name.into(), ..Draft::default() }, ..Self::default() }
    }

    /// Changes the title.
    pub fn rename(&mut self, name: impl Into<String>) {
        self.secret.name = name.into();
    }

    /// The graph in which to build formulas and terms.
    pub fn graph(&mut self) -> &mut Graph {
        &mut self.graph
    }

    /// The parameters with these labels. One label is one parameter throughout a game.
    pub fn parameters(
        &mut self,
        labels: impl IntoIterator<Item = impl ToString>,
    ) -> Vec<Parameter> {
        let parameter = |label: String| {
            *self.parameters.entry(label).or_insert_with_key(|label| {
                self.labels.push(label.clone());
                Parameter(self.labels.len() as u32 - 1)
            })
        };
        labels.into_iter().map(|label| label.to_string()).map(parameter).collect()
    }

    /// Adds a slot to the secret that holds `size` of `members`, or any subset of them.
    pub fn secret(&mut self, name: &str, members: &[Parameter], size: Option<usize>) -> Slot {
        let slot = self.add_slot(None, name, Some(members), size);
        self.attributes.push(slot.attribute());
        slot
    }

    /// Adds a lone variable to the secret.
    pub fn secret_flag(&mut self, name: &str) -> Slot {
        self.add_slot(None, name, None, None)
    }

    /// Declares an attribute over variables of the secret. Attributes only suggest where to look
    /// for symmetry; they do not change the game.
    pub fn attribute(&mut self, pairs: impl IntoIterator<Item = (Parameter, Var)>) -> Attribute {
        let attribute = Attribute(Arc::new(pairs.into_iter().collect()));
        self.attributes.push(attribute.clone());
        attribute
    }

    /// The paper's atom f($j): holds when a parameter in `slot` has the attribute.
    pub fn apply(&mut self, attribute: &Attribute, slot: &Slot) -> Formula {
        let mut cases = Vec::new();
        for (place, &member) in slot.members().iter().enumerate() {
            if let Some(var) = attribute.of(member) {
                cases.push(self.graph.and([slot.has(place), self.graph.var(var)]));
            }
        }
        self.graph.or(cases)
    }

    /// Adds to the initial constraint.
    pub fn constrain(&mut self, formula: Formula) {
        self.secret.require.push(formula);
    }

    /// Gives each code a weight that is not negative, in units of 10 to the minus `decimals`.
    pub fn weight(&mut self, weight: Term, decimals: u32) {
        (self.secret.price, self.decimals.0) = (Some(weight), decimals);
    }

    /// Says that the weights or costs given are not exact. Such weights may have any number of
    /// decimals.
    pub fn rounding(&mut self, rounding: Rounding) {
        self.rounding = Some(rounding);
    }

    /// Adds a field to the goal. A play ends once the values of all such fields are known.
    pub fn goal(&mut self, field: Field) {
        self.secret.fields.push(field);
    }

    /// Adds a type of experiment.
    pub fn experiment(&mut self, name: impl Into<String>) -> TypeId {
        self.types.push(Draft { name: name.into(), ..Draft::default() });
        TypeId::new(self.types.len() - 1)
    }

    /// Adds a slot to a type that holds `size` of `members`, or any subset of them.
    pub fn slot(
        &mut self,
        id: TypeId,
        name: &str,
        members: &[Parameter],
        size: Option<usize>,
    ) -> Slot {
        self.add_slot(Some(id), name, Some(members), size)
    }

    /// Adds a slot to a type that holds yes or no.
    pub fn flag(&mut self, id: TypeId, name: &str) -> Slot {
        self.add_slot(Some(id), name, None, None)
    }

    /// Admits only instances that satisfy `formula`, which reads only the type's slots.
    pub fn require(&mut self, id: TypeId, formula: Formula) {
        self.types[id.index()].require.push(formula);
    }

    /// Admits only instances in which these slots of the type share no member. This is much
    /// faster to search than the same rule given to [`require`](Self::require).
    pub fn distinct<'a>(&mut self, id: TypeId, slots: impl IntoIterator<Item = &'a Slot>) {
        self.types[id.index()].distinct.push(slots.into_iter().map(|slot| slot.place).collect());
    }

    /// Admits only instances in which the least members of these slots of the type do not
    /// decrease. The slots must have the same members and the same fixed size.
    pub fn sorted<'a>(&mut self, id: TypeId, slots: impl IntoIterator<Item = &'a Slot>) {
        self.types[id.index()].sorted.push(slots.into_iter().map(|slot| slot.place).collect());
    }

    /// Gives a type a cost that is not negative and reads only its slots. The default is one
    /// whole unit, whatever [`cost_decimals`](Self::cost_decimals) says.
    pub fn cost(&mut self, id: TypeId, cost: Term) {
        self.types[id.index()].price = Some(cost);
    }

    /// Says that the terms given to [`cost`](Self::cost) are in units of 10 to the minus `decimals`.
    pub fn cost_decimals(&mut self, decimals: u32) {
        self.decimals.1 = decimals;
    }

    /// Adds an outcome to a type. A type has either such outcomes or [fields](Self::field).
    pub fn outcome(
        &mut self,
        id: TypeId,
        label: impl Into<String>,
        formula: Formula,
        is_final: bool,
    ) {
        let draft = &mut self.types[id.index()];
        if is_final {
            draft.finals.push(vec![Some(draft.cases.len() as i64)]);
        }
        draft.cases.push(Case::new(label, formula));
    }

    /// Adds a field to what a type shows.
    pub fn field(&mut self, id: TypeId, field: Field) {
        self.types[id.index()].fields.push(field);
    }

    /// Marks as final the outcomes whose fields have these values, where `None` is any value.
    pub fn final_when(&mut self, id: TypeId, values: Vec<Option<i64>>) {
        self.types[id.index()].finals.push(values);
    }

    /// Checks the pieces and makes the game.
    pub fn build(self) -> Result<Game, BuildError> {
        let Self { mut graph, labels, attributes, mut secret, types: drafts, decimals, .. } = self;
        if graph.var_count() > MAX_VARIABLES {
            return Err(BuildError::TooManyVariables);
        }
        // Each variable's owner: 0 for the secret, and 1 more than the type's number otherwise.
        let mut owners = vec![usize::MAX; graph.var_count()];
        for (owner, draft) in [&secret].into_iter().chain(&drafts).enumerate() {
            draft.slots.iter().for_each(|slot| owners[slot.vars()].fill(owner));
        }
        secret.check(&graph, &owners, 0).map_err(BuildError::Secret)?;
        if attributes.iter().flat_map(|a| a.0.values()).any(|v| owners.get(v.index()) != Some(&0)) {
            return Err(BuildError::Secret(
                "an attribute names a variable outside the secret".into(),
            ));
        }
        // Weights and costs are multiplied, and their unit must fit an integer too.
        if decimals.1.saturating_add(if self.rounding.is_some() { 0 } else { decimals.0 }) > 18 {
            return Err(BuildError::Overflow);
        }
        let (mut names, mut types, mut all_final) = (FxHashSet::default(), Vec::new(), true);
        for (index, mut draft) in drafts.into_iter().enumerate() {
            let checked = match names.insert(draft.name.clone()) {
                true => {
                    draft.gather_outcomes().and_then(|()| draft.check(&graph, &owners, index + 1))
                }
                false => Err("another experiment has the same name".to_owned()),
            };
            if let Err(problem) = checked {
                return Err(BuildError::Experiment {
                    id: TypeId::new(index),
                    name: draft.name,
                    problem,
                });
            }
            all_final &= draft.marks_all_final(&graph);
            types.push(draft.into_type(&mut graph, 10i64.pow(decimals.1)));
        }
        let goal = std::mem::take(&mut secret.fields);
        let game = Game {
            name: secret.name,
            labels,
            attributes,
            marks_only_some_final: !all_final && types.iter().any(|t| !t.finals.is_empty()),
            types,
            weight: secret.price.unwrap_or_else(|| graph.constant(1)),
            goal: (!goal.is_empty()).then(|| Fields::new(&mut graph, goal)),
            secret: Slots::new(&mut graph, secret.slots, secret.require, Vec::new(), Vec::new()),
            weight_decimals: decimals.0,
            cost_decimals: decimals.1,
            rounding: self.rounding,
            code_evaluator: OnceLock::new(),
            graph,
        };
        if game.graph.overflowed() { Err(BuildError::Overflow) } else { Ok(game) }
    }

    /// A slot without `members` is a flag.
    fn add_slot(
        &mut self,
        id: Option<TypeId>,
        name: &str,
        members: Option<&[Parameter]>,
        size: Option<usize>,
    ) -> Slot {
        let flag = members.is_none();
        let members: Arc<[_]> = members.map_or_else(|| self.parameters([name]).into(), Arc::from);
        let first = self.graph.var_count();
        let vars: Vec<_> = members.iter().map(|_| self.graph.new_var()).collect();
        let formulas: Arc<[_]> = vars.iter().map(|&var| self.graph.var(var)).collect();
        let count = self.graph.count(formulas.iter().copied());
        let slots = &mut id.map_or(&mut self.secret, |id| &mut self.types[id.index()]).slots;
        let place = slots.len();
        slots.push(Slot { name: name.into(), members, formulas, first, size, count, flag, place });
        slots[place].clone()
    }
}

impl Draft {
    fn gather_outcomes(&mut self) -> Result<(), String> {
        match (self.cases.is_empty(), self.fields.is_empty()) {
            (true, true) => return Err("it has no outcome".into()),
            (false, false) => return Err("it has both named outcomes and an answer".into()),
            (true, false) => {}
            (false, true) => {
                self.fields.push(Field::new("", Reading::Choice(std::mem::take(&mut self.cases))));
            }
        }
        Ok(())
    }

    fn check(&self, graph: &Graph, owners: &[usize], owner: usize) -> Result<(), String> {
        let reads_only = |roots: Vec<NodeId>, also: usize| {
            graph.support(roots).iter().all(|var| [owner, also].contains(&owners[var.index()]))
        };
        let rules = self.require.iter().map(|rule| rule.node());
        if !reads_only(rules.chain(self.price.map(Term::node)).collect(), owner) {
            return Err(match owner {
                0 => "the initial constraint and the weight may read only the secret".into(),
                _ => "its requirements and its cost may read only its own parameters".into(),
            });
        }
        if !reads_only(self.fields.iter().flat_map(Field::roots).collect(), 0) {
            return Err("a formula reads the parameters of another experiment".into());
        }
        if let Some(slot) = self.slots.iter().find(|slot| repeated(slot.members()).is_some()) {
            return Err(format!("`{}` lists a member twice", slot.name()));
        }
        for field in &self.fields {
            if let Some(label) = repeated(field.cases().iter().map(|case| &case.label)) {
                return Err(format!("two outcomes are named `{label}`"));
            }
        }
        if self.fields.iter().map(|f| f.output().width(graph)).sum::<usize>() > MAX_OUTCOME_BITS {
            return Err(format!(
                "its values need more than {MAX_OUTCOME_BITS} bits, which is the limit"
            ));
        }
        if self.finals.iter().any(|pattern| pattern.len() != self.fields.len()) {
            return Err("a final outcome must give one value per field".into());
        }
        if self.distinct.iter().chain(&self.sorted).flatten().any(|&at| at >= self.slots.len()) {
            return Err("a rule names a slot of another experiment".into());
        }
        for pair in self.sorted.iter().flat_map(|group| group.windows(2)) {
            let (a, b) = (&self.slots[pair[0]], &self.slots[pair[1]]);
            if a.members != b.members || a.size != b.size || a.size.is_none() {
                return Err(
                    "sorted slots must have the same members and the same fixed size".into()
                );
            }
        }
        Ok(())
    }

    /// Whether the final patterns cover every combination of values. Overlapping patterns are
    /// counted twice, which can only matter where nearly every outcome is final.
    fn marks_all_final(&self, graph: &Graph) -> bool {
        let covered = |pattern: &Vec<Option<i64>>| {
            let share = |(field, value): (&Field, &Option<i64>)| {
                let (low, high) = field.range(graph);
                value.map_or(1.0, |_| 1.0 / (high as f64 - low as f64 + 1.0))
            };
            self.fields.iter().zip(pattern).map(share).product::<f64>()
        };
        self.finals.iter().collect::<FxHashSet<_>>().into_iter().map(covered).sum::<f64>()
            > 1.0 - 1e-9
    }

    fn into_type(self, graph: &mut Graph, unit: i64) -> ExperimentType {
        let mut cases = Vec::new();
        for pattern in &self.finals {
            let given =
                self.fields.iter().zip(pattern).filter_map(|(f, value)| Some((f, (*value)?)));
            let parts: Vec<_> = given.map(|(field, value)| field.has_value(graph, value)).collect();
            cases.push(graph.and(parts));
        }
        ExperimentType {
            name: self.name,
            slots: Slots::new(graph, self.slots, self.require, self.distinct, self.sorted),
            fields: Fields::new(graph, self.fields),
            finals: self.finals,
            final_formula: graph.or(cases),
            cost: self.price.unwrap_or_else(|| graph.constant(unit)),
            outcome_evaluator: OnceLock::new(),
            slot_evaluator: OnceLock::new(),
        }
    }
}

fn repeated<T: Copy + Eq + std::hash::Hash>(items: impl IntoIterator<Item = T>) -> Option<T> {
    let mut seen = FxHashSet::default();
    items.into_iter().find(|&item| !seen.insert(item))
}
