//! Arithmetic on values: exact where the result fits a term, and otherwise on long numbers.

use deduce_game::Formula;

use super::Compiler;
use crate::fallible::Fallible;
use crate::language::interval::Interval;
use crate::language::syntax::ast::{Fold, Operator, Span};
use crate::language::value::Value;

impl Compiler<'_> {
    /// The sum of values, each with its sign and its place in the source.
    pub(super) fn sum(
        &mut self,
        parts: impl Iterator<Item = (i64, Value, Span)>,
    ) -> Fallible<Value> {
        let parts: Vec<_> = parts.collect();
        let exact = self.exact_sum(&parts);
        self.or_long(exact, |c| {
            let long = |(sign, value, span): &(i64, Value, Span)| {
                Ok((*sign, c.within(*span, |c| c.addends(value))?))
            };
            let parts = parts.iter().map(long).collect::<Fallible<_>>()?;
            c.long_sum(parts)
        })
    }

    pub(super) fn arithmetic(
        &mut self,
        operator: Operator,
        a: &Value,
        b: &Value,
    ) -> Fallible<Value> {
        let exact = self.exact_arithmetic(operator, a, b);
        match operator {
            Operator::Times => self.or_long(exact, |c| {
                let (a, b) = (c.addends(a)?, c.addends(b)?);
                c.long_times(a, b)
            }),
            Operator::Power if exact.is_err() => match self.exponents(b) {
                Some(exponents) => self.or_long(exact, |c| {
                    let base = c.addends(a)?;
                    c.long_power(base, &exponents)
                }),
                None => exact,
            },
            _ => exact,
        }
    }

    /// The values of an exponent, if all are whole and none is negative.
    fn exponents(&mut self, value: &Value) -> Option<Vec<(u64, Formula)>> {
        let number = self.numeric(value).ok().filter(|number| number.decimals == 0)?;
        let cases = self.cases(number.term).ok()?.into_iter();
        cases.map(|(exponent, holds)| Some((exponent.try_into().ok()?, holds))).collect()
    }

    /// The product, the least or the greatest of values that come from `span`.
    pub(super) fn combine(&mut self, fold: Fold, parts: &[Value], span: Span) -> Fallible<Value> {
        let numbers = parts.iter().map(|part| self.within(span, |c| c.numeric(part)));
        let exact = numbers.collect::<Fallible<Vec<_>>>().and_then(|numbers| match fold {
            Fold::Product => self.product(numbers),
            _ => self.extreme(&numbers, fold == Fold::Max),
        });
        self.or_long(exact, |c| {
            let parts = parts.iter().map(|part| c.within(span, |c| c.addends(part)));
            let parts = parts.collect::<Fallible<_>>()?;
            match fold {
                Fold::Product => c.long_product(parts),
                Fold::Max => c.long_fold(parts, Interval::max),
                _ => c.long_fold(parts, Interval::min),
            }
        })
    }

    /// The number of the case that holds, given that exactly one does.
    pub(super) fn merge_numbers(&mut self, cases: &[(Formula, Value)]) -> Fallible<Value> {
        let numbers = cases.iter().map(|(holds, value)| Ok((*holds, self.numeric(value)?)));
        let exact = numbers.collect::<Fallible<Vec<_>>>().and_then(|numbers| self.select(&numbers));
        let exact = exact.map(|number| self.value(number));
        self.or_long(exact, |c| {
            let cases = cases.iter().map(|(holds, value)| Ok((*holds, c.addends(value)?)));
            let cases = cases.collect::<Fallible<_>>()?;
            c.long_select(cases)
        })
    }
}
