//! One type of experiment: its parameters, rules, cost and outcomes.

use deduce_game::{Field, Formula, Reading, TypeId};
use deduce_logic::NodeId;

use super::Compiler;
use super::fields::Cases;
use super::slots::SizeRules;
use crate::diagnostic::Fallible;
use crate::language::syntax::ast::{Experiment, Rule, Span};
use crate::language::value::Number;

struct Draft {
    id: TypeId,
    cost: Option<Number>,
    outcomes: Cases,
    /// The places of the outcomes that are marked final.
    final_outcomes: Vec<i64>,
    fields: Vec<Field>,
    finals: Vec<(Span, Formula)>,
}

impl Compiler<'_> {
    /// Adds the type, all but its cost, which is returned: the unit depends on the other costs.
    pub(super) fn experiment(&mut self, experiment: &Experiment) -> Fallible<Option<Number>> {
        let id = self.builder.experiment(&*experiment.name.text);
        let mut sizes = SizeRules::default();
        for rule in &experiment.rules {
            if let Rule::Require(rule) = rule {
                sizes.scan(rule);
            }
        }
        experiment.parameters.iter().try_for_each(|slot| self.declare(Some(id), slot, &sizes))?;
        let mut draft = Draft {
            id,
            cost: None,
            outcomes: Cases::default(),
            final_outcomes: Vec::new(),
            fields: Vec::new(),
            finals: Vec::new(),
        };
        self.rules(&experiment.rules, &mut draft, &[])?;
        self.at = experiment.name.span;
        self.add_outcomes(draft)
    }

    fn rules(&mut self, rules: &[Rule], draft: &mut Draft, guards: &[Formula]) -> Fallible<()> {
        self.charge(rules.len())?;
        for rule in rules {
            match rule {
                Rule::Let(name, value) => self.cells[name.cell] = Some(self.evaluate(value)?),
                Rule::Outcome { case, is_final } => {
                    if *is_final {
                        draft.final_outcomes.push(draft.outcomes.list.len() as i64);
                    }
                    self.add_case(&mut draft.outcomes, case, guards)?;
                }
                Rule::For(binders, inner) => {
                    self.at = binders[0].domain.span;
                    self.each(binders, &mut guards.to_vec(), &mut |c, guards| {
                        c.rules(inner, draft, guards)
                    })?;
                }
                _ if !guards.is_empty() => {
                    return Err(self.error("a loop over a set that varies can hold only outcomes"));
                }
                Rule::Require(rule) => self.require(Some(draft.id), rule)?,
                Rule::Cost(cost) => {
                    let cost = self.price(cost, "cost")?;
                    self.check_public(cost.term.node(), "a cost")?;
                    if draft.cost.replace(cost).is_some() {
                        return Err(self.hinted("the experiment already has a cost", "add the two"));
                    }
                }
                Rule::Answer(values) => self.add_fields(values, &mut draft.fields)?,
                Rule::Final(when) => draft.finals.push((when.span, self.condition(when)?)),
            }
        }
        Ok(())
    }

    fn add_outcomes(&mut self, draft: Draft) -> Fallible<Option<Number>> {
        let Draft { id, cost, outcomes, final_outcomes, mut fields, finals } = draft;
        match (outcomes.list.is_empty(), fields.is_empty()) {
            (true, true) => {
                let hint = "add `outcome \"…\" when …` or `answer name = …`";
                return Err(self.hinted("the experiment has no outcome", hint));
            }
            (false, false) => {
                let hint = "make the outcomes part of the answer: `answer name { \"…\" when … }`";
                return Err(self.hinted("the experiment has both outcomes and an answer", hint));
            }
            (true, false) => {}
            (false, true) => {
                let cases = outcomes.list.iter().map(|(label, holds)| self.case(label, *holds));
                fields.push(Field::new("", Reading::Choice(cases.collect::<Fallible<_>>()?)));
            }
        }
        // The builder walks each type's formulas, however much of them the types share.
        let roots = fields.iter().flat_map(roots).chain(cost.map(|cost| cost.term.node()));
        let walked = self.graph().cone(roots).len();
        self.charge(walked)?;
        let mut patterns: Vec<_> = final_outcomes.into_iter().map(|at| vec![Some(at)]).collect();
        for (span, when) in finals {
            patterns.extend(self.within(span, |c| c.final_patterns(&fields, when))?);
        }
        patterns.into_iter().for_each(|pattern| self.builder.final_when(id, pattern));
        fields.into_iter().for_each(|field| self.builder.field(id, field));
        Ok(cost)
    }
}

fn roots(field: &Field) -> Vec<NodeId> {
    match &field.reading {
        Reading::Number(term) => vec![term.node()],
        _ => field.cases().iter().map(|case| case.formula.node()).collect(),
    }
}
