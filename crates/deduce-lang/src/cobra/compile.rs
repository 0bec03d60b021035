//! Builds the game of a model.

use std::ops::Range;

use deduce_game::{Attribute, Formula, Game, GameBuilder, Graph, MAX_VARIABLES, Parameter, Slot};
use deduce_table::shared::UniqueLabels;
use rustc_hash::{FxHashMap, FxHashSet};

use super::blocks::Layout;
use super::formula::{Formulas, Node, Operand, Operator};
use super::lexer::Comparison;
use super::model::{Experiment, Model};
use super::remark::Remark;
use crate::limits::COBRA_MAX_SIZE;

struct Compiler<'a> {
    builder: GameBuilder,
    model: &'a Model<'a>,
    variables: Vec<Formula>,
    alphabet: Vec<Parameter>,
    attributes: Vec<Attribute>,
    /// Work that the graph's size does not show: rules that the builder has yet to expand, and
    /// formulas that turned out to exist already.
    hidden: usize,
}

/// `arrange` cuts each experiment's positions into slots.
pub(super) fn compile(
    title: &str,
    model: &Model,
    arrange: fn(&Experiment) -> Layout,
) -> Result<Game, Remark> {
    let mut builder = GameBuilder::new(title);
    let alphabet = builder.parameters(&model.alphabet.list);
    let flags: Vec<_> = model.variables.list.iter().map(|name| builder.secret_flag(name)).collect();
    let attribute = |(_, variables): &(_, Vec<u32>)| {
        let variables = variables.iter().map(|&variable| flags[variable as usize].var(0));
        builder.attribute(alphabet.iter().copied().zip(variables))
    };
    let attributes = model.mappings.iter().map(attribute).collect();
    let variables = flags.iter().map(|flag| flag.has(0)).collect();
    let mut compiler = Compiler { builder, model, variables, alphabet, attributes, hidden: 0 };

    if let Some((span, _)) = model.constraints.last() {
        let values = compiler.lower(&model.formulas, &Layout::default(), &[], span)?;
        for &(_, constraint) in &model.constraints {
            compiler.builder.constrain(signed(values[constraint.index()], constraint));
        }
    }
    let mut names = UniqueLabels::default();
    for experiment in &model.experiments {
        compiler.experiment(names.claim(experiment.name), experiment, &arrange(experiment))?;
    }
    compiler.builder.build().map_err(|error| Remark::new(&(0..0), error.to_string()))
}

impl Compiler<'_> {
    fn experiment(
        &mut self,
        name: String,
        experiment: &Experiment,
        layout: &Layout,
    ) -> Result<(), Remark> {
        let variables = layout.slots.len().saturating_mul(self.alphabet.len());
        if variables.saturating_add(self.builder.graph().var_count()) > MAX_VARIABLES {
            let message =
                format!("the game has more than {MAX_VARIABLES} variables, which is the limit");
            return Err(Remark::new(&experiment.span, message)
                .hint("each position of an experiment takes one variable per parameter"));
        }
        let id = self.builder.experiment(name);
        // Slots of one name print as a row, such as `guess AABB`.
        let slot = |run: &Range<usize>| {
            self.builder.slot(id, "parameter", &self.alphabet, Some(run.len()))
        };
        let slots: Vec<_> = layout.slots.iter().map(slot).collect();
        for (groups, is_sorted) in [(&experiment.distinct, false), (&experiment.sorted, true)] {
            for group in groups {
                let mut places: Vec<_> = group.iter().map(|&at| layout.slot_of[at]).collect();
                places.dedup();
                let group = places.iter().map(|&place| &slots[place]);
                match places.len() {
                    1 => continue,
                    _ if is_sorted => self.builder.sorted(id, group),
                    _ => self.builder.distinct(id, group),
                }
                self.spend(4 * places.len(), &experiment.span)?;
            }
        }
        let values = self.lower(&experiment.formulas, layout, &slots, &experiment.span)?;
        for (label, outcome) in outcome_labels(experiment).into_iter().zip(&experiment.outcomes) {
            let formula = signed(values[outcome.formula.index()], outcome.formula);
            self.builder.outcome(id, label, formula, outcome.is_final);
        }
        Ok(())
    }

    /// The formula of each node. One that belongs to a family has none of its own.
    fn lower(
        &mut self,
        formulas: &Formulas,
        layout: &Layout,
        slots: &[Slot],
        span: &Range<usize>,
    ) -> Result<Vec<Formula>, Remark> {
        let mut values = vec![Formula::FALSE; formulas.nodes.len()];
        // For each shape g, the formula g(a) of each parameter a.
        let mut shapes: FxHashMap<usize, Vec<Formula>> = FxHashMap::default();
        for (index, node) in formulas.nodes.iter().enumerate() {
            if let Some(&(_, shape)) = layout.members.get(&index) {
                if !shapes.contains_key(&shape) {
                    self.spend(1 + node.operands.len(), span)?;
                    let at = |place| {
                        self.for_parameter(node, place, |operand| {
                            let member = layout.members.get(&operand);
                            member.map_or(values[operand], |(_, shape)| shapes[shape][place])
                        })
                    };
                    let formulas = (0..slots[0].members().len()).map(at).collect();
                    shapes.insert(shape, formulas);
                }
                continue;
            }
            let mut parts = Vec::with_capacity(node.operands.len());
            for &operand in &node.operands {
                let Some(&(position, shape)) = layout.members.get(&operand.index()) else {
                    parts.push(signed(values[operand.index()], operand));
                    continue;
                };
                // The family is complete, so its first position stands for all of it.
                let slot = layout.slot_of[position];
                if position == layout.slots[slot].start {
                    self.spend(1, span)?;
                    let each = shapes[&shape].iter().map(|&formula| signed(formula, operand));
                    parts.extend(family(self.builder.graph(), node.operator, &slots[slot], each));
                }
            }
            values[index] = match node.operator {
                Operator::Variable(variable) => self.variables[variable as usize],
                Operator::Mapped { mapping, position } => {
                    self.spend(1, span)?;
                    let slot = &slots[layout.slot_of[position as usize]];
                    self.builder.apply(&self.attributes[mapping as usize], slot)
                }
                operator => combine(self.builder.graph(), operator, parts),
            };
            self.spend(0, span)?;
        }
        Ok(values)
    }

    /// A node that reads one position, when that holds the parameter at `place`.
    fn for_parameter(
        &mut self,
        node: &Node,
        place: usize,
        value: impl Fn(usize) -> Formula,
    ) -> Formula {
        if let Operator::Mapped { mapping, .. } = node.operator {
            return self.variables[self.model.mappings[mapping as usize].1[place] as usize];
        }
        let parts = node.operands.iter().map(|&operand| signed(value(operand.index()), operand));
        combine(self.builder.graph(), node.operator, parts.collect())
    }

    /// Books some work per parameter, before it is done.
    fn spend(&mut self, each: usize, span: &Range<usize>) -> Result<(), Remark> {
        self.hidden = self.hidden.saturating_add(each.saturating_mul(self.alphabet.len()));
        if self.hidden.saturating_add(self.builder.graph().size()) <= COBRA_MAX_SIZE {
            return Ok(());
        }
        let message = format!(
            "the formulas have more than {COBRA_MAX_SIZE} operators and operands, which is the limit"
        );
        Err(Remark::new(span, message).hint("each `F$1` counts once per parameter"))
    }
}

/// The operands that stand for a family, given g(a) for `each` parameter a.
fn family(
    graph: &mut Graph,
    operator: Operator,
    slot: &Slot,
    each: impl Iterator<Item = Formula>,
) -> Vec<Formula> {
    // A count counts the members with g; a conjunction says that no member is without it.
    let is_and = operator == Operator::And;
    let held =
        |(place, g): (usize, Formula)| graph.and([slot.has(place), if is_and { !g } else { g }]);
    let members: Vec<_> = each.enumerate().map(held).collect();
    if is_and { vec![!graph.or(members)] } else { members }
}

fn combine(graph: &mut Graph, operator: Operator, mut parts: Vec<Formula>) -> Formula {
    match operator {
        Operator::Count(how, bound) => {
            let (count, bound) = (graph.count(parts), i64::from(bound));
            let mut reaches = |bound| graph.at_least(count, bound);
            match how {
                Comparison::AtLeast => reaches(bound),
                Comparison::AtMost => !reaches(bound + 1),
                Comparison::Exactly => {
                    let both = [reaches(bound), !reaches(bound + 1)];
                    graph.and(both)
                }
            }
        }
        Operator::Iff => {
            // Equivalence is associative, so a long chain can be a shallow tree.
            while parts.len() > 1 {
                let pair = |pair: &[Formula]| match *pair {
                    [a, b] => !graph.xor(a, b),
                    _ => pair[0],
                };
                parts = parts.chunks(2).map(pair).collect();
            }
            parts[0]
        }
        _ => graph.and(parts),
    }
}

fn signed(formula: Formula, operand: Operand) -> Formula {
    if operand.is_negated() { !formula } else { formula }
}

/// Cobra picks outcomes by number, so their names may repeat, or differ only in spaces. Here
/// people read and type the names.
fn outcome_labels(experiment: &Experiment) -> Vec<String> {
    let names = || experiment.outcomes.iter().map(|outcome| outcome.name);
    let words: FxHashSet<Vec<_>> = names().map(|name| name.split_whitespace().collect()).collect();
    let spaces_matter = words.len() < names().collect::<FxHashSet<_>>().len();
    let mut labels = UniqueLabels::default();
    let label = |name: &str| match spaces_matter || name.trim().is_empty() {
        true if name.is_empty() => labels.claim("_"),
        true => labels.claim(&name.replace(char::is_whitespace, "_")),
        false => labels.claim(name),
    };
    names().map(label).collect()
}
