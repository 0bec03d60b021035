//! Evaluates an expression, and says what kind of value its place calls for.

use std::rc::Rc;

use deduce_game::Formula;

use super::Compiler;
use crate::fallible::Fallible;
use crate::language::set::{Atom, Set};
use crate::language::syntax::ast::{Cell, Expr, Kind, Operator};
use crate::language::value::{Number, Value};

impl Compiler<'_> {
    pub(super) fn evaluate(&mut self, expr: &Expr) -> Fallible<Value> {
        self.evaluate_as(expr, |_, value| Ok(value))
    }

    /// Evaluates and converts, so that an error of either points at `expr`.
    pub(super) fn evaluate_as<T>(
        &mut self,
        expr: &Expr,
        convert: impl FnOnce(&mut Self, Value) -> Fallible<T>,
    ) -> Fallible<T> {
        self.within(expr.span, |c| {
            let value = c.dispatch(&expr.kind)?;
            let converted = convert(c, value)?;
            c.charge(1).map(|()| converted)
        })
    }

    pub(super) fn condition(&mut self, expr: &Expr) -> Fallible<Formula> {
        self.evaluate_as(expr, |c, value| match value {
            Value::Truth(formula) => Ok(formula),
            _ => Err(c.expected("a condition", &value)),
        })
    }

    pub(super) fn number(&mut self, expr: &Expr) -> Fallible<Number> {
        self.evaluate_as(expr, |c, value| c.numeric(&value))
    }

    pub(super) fn fixed_whole(&mut self, expr: &Expr) -> Fallible<i64> {
        self.evaluate_as(expr, |c, value| match value {
            Value::Atom(Atom::Whole(whole)) => Ok(whole),
            _ => Err(c.expected("a fixed whole number", &value)),
        })
    }

    pub(super) fn fixed_set(&mut self, expr: &Expr) -> Fallible<Rc<Set>> {
        self.evaluate_as(expr, |c, value| match value {
            Value::Set(set) => Ok(set),
            Value::Atom(Atom::Whole(_)) => {
                let hint = format!("write `1..{}`", &c.source.text()[expr.span.range()]);
                Err(c.hinted(format!("expected a set, found {}", value.describe()), hint))
            }
            _ => Err(c.expected("a fixed set", &value)),
        })
    }

    pub(super) fn cell(&self, cell: Cell) -> Fallible<Value> {
        self.cells[cell].clone().ok_or_else(|| self.error("this has no value yet"))
    }

    /// Each arm is a call, which keeps the frame of this recursion small.
    fn dispatch(&mut self, kind: &Kind) -> Fallible<Value> {
        match kind {
            Kind::Number(digits, decimals) => Ok(self.constant(*digits, *decimals)),
            Kind::Long(value) => self.long_constant(*value),
            Kind::Word(word) => Ok(Value::Atom(Atom::new(word))),
            Kind::Truth(truth) => Ok(Value::Truth((*truth).into())),
            Kind::Name(cell) => self.cell(*cell),
            Kind::Not(inner) => self.condition(inner).map(|formula| Value::Truth(!formula)),
            Kind::And(parts) => self.any(parts, parts.len()).map(|any| Value::Truth(!any)),
            Kind::Or(parts) => self.any(parts, 0).map(Value::Truth),
            Kind::Implies(parts) => self.any(parts, parts.len() - 1).map(Value::Truth),
            Kind::Compare(first, links) => self.comparisons(first, links).map(Value::Truth),
            Kind::Range(ends) => self.range(ends),
            Kind::Sum(parts) => self.plus_and_minus(parts),
            Kind::Product(first, rest) => self.factors(first, rest),
            Kind::Index(base, indices) => self.indexed(base, indices),
            Kind::If(branches, otherwise) => self.conditional(branches, otherwise),
            Kind::Set(members) => self.listed_set(members),
            Kind::Array(items) => self.listed_array(items),
            Kind::Builtin(builtin, arguments) => self.builtin(*builtin, arguments),
            Kind::Call(function, arguments) => self.call(*function, arguments),
            Kind::Loop(fold, binders, body) => self.fold(*fold, binders, body),
            Kind::Alternatives(cases) => self.alternatives(cases),
        }
    }

    /// The disjunction of `parts`, the first `negated` of them negated. It stops at one that is
    /// always true, so that `p > 1 and row[p - 1] == c` never looks before the row.
    fn any(&mut self, parts: &[Expr], negated: usize) -> Fallible<Formula> {
        let mut formulas = Vec::with_capacity(parts.len());
        for (place, part) in parts.iter().enumerate() {
            let formula = self.condition(part)?;
            match if place < negated { !formula } else { formula } {
                Formula::TRUE => return Ok(Formula::TRUE),
                formula => formulas.push(formula),
            }
        }
        Ok(self.graph().or(formulas))
    }

    fn range(&mut self, [first, last]: &[Expr; 2]) -> Fallible<Value> {
        let (first, last) = (self.fixed_whole(first)?, self.fixed_whole(last)?);
        Ok(Value::Set(Rc::new(Set::Range { first, len: self.set_size(last - first + 1)? })))
    }

    fn plus_and_minus(&mut self, parts: &[(i64, Expr)]) -> Fallible<Value> {
        let mut values = Vec::with_capacity(parts.len());
        for (sign, part) in parts {
            values.push((*sign, self.evaluate(part)?));
        }
        match &values[0] {
            (1, Value::Set(_) | Value::Subset(_)) => self.combine_sets(&values),
            (1, Value::List(_)) => self.join_lists(&values),
            _ => {
                let spans = parts.iter().map(|part| part.1.span);
                self.sum(values.into_iter().zip(spans).map(|((sign, v), span)| (sign, v, span)))
            }
        }
    }

    fn factors(&mut self, first: &Expr, rest: &[(Operator, Expr)]) -> Fallible<Value> {
        let mut product = self.evaluate(first)?;
        for (operator, factor) in rest {
            let factor = self.evaluate(factor)?;
            product = self.arithmetic(*operator, &product, &factor)?;
        }
        Ok(product)
    }

    fn indexed(&mut self, base: &Expr, indices: &[Expr]) -> Fallible<Value> {
        let mut value = self.evaluate(base)?;
        for index in indices {
            if !matches!(value, Value::Array(_) | Value::Subset(_)) {
                return Err(self.error(format!("{} cannot be indexed", value.describe())));
            }
            value = self.evaluate_as(index, |c, index| c.index(&value, &index))?;
        }
        Ok(value)
    }

    fn conditional(&mut self, branches: &[(Expr, Expr)], otherwise: &Expr) -> Fallible<Value> {
        let (mut cases, mut open) = (Vec::new(), Formula::TRUE);
        for (condition, value) in branches {
            let condition = self.condition(condition)?;
            let taken = self.graph().and([open, condition]);
            if taken != Formula::FALSE {
                cases.push((taken, self.evaluate(value)?));
            }
            open = self.graph().and([open, !condition]);
            if open == Formula::FALSE {
                return self.merge(cases);
            }
        }
        cases.push((open, self.evaluate(otherwise)?));
        self.merge(cases)
    }

    fn listed_set(&mut self, members: &[Expr]) -> Fallible<Value> {
        let mut parts = Vec::with_capacity(members.len());
        for member in members {
            parts.push(self.evaluate_as(member, |c, value| c.choice(&value))?);
        }
        let cases = parts.iter().flat_map(|pick| pick.iter()).collect();
        self.gather(cases).and_then(|pick| self.subset(pick))
    }

    fn listed_array(&mut self, entries: &[(Option<Expr>, Expr)]) -> Fallible<Value> {
        let (mut keys, mut items) = (Vec::new(), Vec::new());
        for (number, (key, item)) in (1..).zip(entries) {
            keys.push(match key {
                Some(key) => self.evaluate_as(key, |c, value| c.atom(&value))?,
                None => Atom::Whole(number),
            });
            items.push(self.evaluate(item)?);
        }
        self.keyed_array(keys, items)
    }

    fn call(&mut self, function: usize, arguments: &[Expr]) -> Fallible<Value> {
        let function = &self.program.functions[function];
        // An argument may call the same function, so all are evaluated before any is stored.
        let values = arguments.iter().map(|argument| self.evaluate(argument));
        for (&cell, value) in function.parameters.iter().zip(values.collect::<Fallible<Vec<_>>>()?)
        {
            self.cells[cell] = Some(value);
        }
        self.evaluate(&function.body)
    }
}
