//! The statements outside experiments, and the finished game.

use deduce_game::{BuildError, TypeId};

use super::Compiler;
use super::params::Settings;
use super::slots::SizeRules;
use crate::diagnostic::{Diagnostic, Fallible};
use crate::language::syntax::ast::{Expr, Program, Span, Statement};
use crate::language::value::{Number, Value};
use crate::loaded::Loaded;
use crate::source::Source;

/// What the statements have said so far, beyond what the builder holds.
#[derive(Default)]
struct Draft {
    has_title: bool,
    has_secret: bool,
    weight: Option<(Span, Value)>,
    goal: Option<Span>,
    /// The name and the cost of each type of experiment.
    types: Vec<(Span, Option<Number>)>,
}

/// Builds the game that a program describes.
pub fn compile(source: &Source, program: &Program, given: &[(String, String)]) -> Fallible<Loaded> {
    let mut compiler = Compiler::new(source, program);
    let mut settings = Settings::new(source, program, given)?;
    let mut sizes = SizeRules::default();
    for statement in &program.statements {
        match statement {
            Statement::Require(rule) => sizes.scan(rule),
            Statement::Alias(label, words, is_each) => compiler.aliases.add(label, words, *is_each),
            _ => {}
        }
    }
    let mut draft = Draft::default();
    for statement in &program.statements {
        compiler.statement(statement, &mut draft, &mut settings, &sizes)?;
    }
    let mut loaded = compiler.finish(&draft)?;
    loaded.settings = settings.in_force;
    Ok(loaded)
}

impl Compiler<'_> {
    fn statement(
        &mut self,
        statement: &Statement,
        draft: &mut Draft,
        settings: &mut Settings,
        sizes: &SizeRules,
    ) -> Fallible<()> {
        match statement {
            Statement::Title(title) => {
                self.at = title.span;
                if std::mem::replace(&mut draft.has_title, true) {
                    return Err(self.error("the game already has a title"));
                }
                self.builder.rename(&*title.text);
            }
            Statement::Param(param) => self.param(param, settings)?,
            Statement::Set(name, value) => {
                let set = self.fixed_set(value)?;
                self.sets.push(set.clone());
                self.cells[name.cell] = Some(Value::Set(set));
            }
            Statement::Let(name, value) => self.cells[name.cell] = Some(self.evaluate(value)?),
            Statement::Secret(declarations) => {
                self.at = declarations[0].name.span;
                if !draft.types.is_empty() {
                    let hint = "move it above the first experiment";
                    return Err(self.hinted("the secret must come before the experiments", hint));
                }
                draft.has_secret = true;
                declarations.iter().try_for_each(|part| self.declare(None, part, sizes))?;
            }
            Statement::Require(rule) => self.require(None, rule)?,
            Statement::Weight(weight) => {
                self.at = weight.span;
                if draft.weight.replace((weight.span, self.weight(weight)?)).is_some() {
                    return Err(self.hinted("the game already has a weight", "multiply the two"));
                }
            }
            Statement::Goal(values) => {
                self.at = values[0].0.span;
                if draft.goal.replace(self.at).is_some() {
                    return Err(self.hinted("the game already has a goal", "write `goal a, b`"));
                }
                let mut fields = Vec::new();
                self.add_fields(values, &mut fields)?;
                fields.into_iter().for_each(|field| self.builder.goal(field));
            }
            Statement::Alias(..) => {}
            Statement::Experiment(experiment) => {
                self.at = experiment.name.span;
                draft.types.push((experiment.name.span, self.experiment(experiment)?));
            }
        }
        Ok(())
    }

    /// A cost.
    pub(super) fn price(&mut self, price: &Expr, what: &str) -> Fallible<Number> {
        let number = self.number(price)?;
        self.at = price.span;
        let range = self.graph().range(number.term);
        self.check_sign(range, what).map(|()| number)
    }

    /// The search's bounds would be false with a negative weight or cost.
    pub(super) fn check_sign(&self, range: (i64, i64), what: &str) -> Fallible<()> {
        match range {
            (0.., _) => Ok(()),
            (_, ..0) => Err(self.error(format!("a {what} cannot be negative"))),
            _ => Err(self.hinted(
                format!("this {what} looks as if it could be negative"),
                "if it never is, say so with `max(0, …)`",
            )),
        }
    }

    fn finish(mut self, draft: &Draft) -> Fallible<Loaded> {
        let end = self.source.text().trim_end().len();
        self.at = Span::new(end..end);
        if !draft.has_secret {
            let hint = "declare one, such as `secret fake: 1..12`";
            return Err(self.hinted("the game has no secret", hint));
        }
        if draft.types.is_empty() {
            let hint = "declare one, such as `experiment ask(n: 1..12) { answer yes = fake == n }`";
            return Err(self.hinted("the game has no experiment", hint));
        }
        let costs = draft.types.iter().filter_map(|of_type| of_type.1);
        let decimals = costs.map(|cost| cost.decimals).max().unwrap_or(0);
        self.builder.cost_decimals(decimals);
        let has_default = draft.types.iter().any(|of_type| of_type.1.is_none());
        let mut dearest = if has_default { 10i64.pow(decimals) } else { 0 };
        for (index, &(span, cost)) in draft.types.iter().enumerate() {
            let Some(cost) = cost else { continue };
            let term = self.within(span, |c| c.rescale(cost, decimals))?;
            self.builder.cost(TypeId::new(index), term);
            dearest = dearest.max(self.graph().range(term).1);
        }
        if let Some((span, weight)) = &draft.weight {
            self.within(*span, |c| c.set_weight(weight, decimals, dearest))?;
        }
        self.warn_of_unused_aliases();
        let game = self.builder.build().map_err(|error| {
            let span = match &error {
                BuildError::Experiment { id, .. } => Some(draft.types[id.index()].0),
                BuildError::Secret(_) => draft.goal,
                _ => None,
            };
            match span {
                Some(span) => Diagnostic::at(self.source, span.range(), error.to_string()),
                None => Diagnostic::new(self.source.name(), error.to_string()),
            }
        })?;
        Ok(Loaded::new(game, self.warnings))
    }
}
