//! Exact arithmetic. The graph has only linear terms, so other operations go value by value.

use std::collections::BTreeMap;

use deduce_game::{Formula, Term};
use deduce_logic::Node;

use super::Compiler;
use crate::fallible::Fallible;
use crate::language::set::Atom;
use crate::language::syntax::ast::{Operator, Span};
use crate::language::value::{Number, Value};
use crate::limits::{MAX_DIGITS, MAX_MEMBERS};

impl Compiler<'_> {
    pub(super) fn constant(&mut self, digits: i64, decimals: u32) -> Value {
        match decimals {
            0 => Value::whole(digits),
            _ => Value::Number(Number { term: self.graph().constant(digits), decimals }),
        }
    }

    /// A number as a value; a fixed one keeps only the decimals that it needs.
    pub(super) fn value(&mut self, number: Number) -> Value {
        let Some(mut digits) = self.graph().value(number.term) else {
            return Value::Number(number);
        };
        let mut decimals = number.decimals;
        while decimals > 0 && digits % 10 == 0 {
            (digits, decimals) = (digits / 10, decimals - 1);
        }
        self.constant(digits, decimals)
    }

    pub(super) fn whole_value(&mut self, term: Term) -> Value {
        self.value(Number { term, decimals: 0 })
    }

    pub(super) fn numeric(&mut self, value: &Value) -> Fallible<Number> {
        let of_atom = |c: &mut Self, atom: &Atom| match atom.decimal() {
            Some((digits, decimals)) => Ok(Number { term: c.graph().constant(digits), decimals }),
            None => Err(c.expected("a number", value)),
        };
        match value {
            Value::Number(number) => Ok(*number),
            Value::Atom(atom) => of_atom(self, atom),
            Value::Choice(pick) => {
                let cases = pick.iter().map(|(atom, holds)| Ok((holds, of_atom(self, &atom)?)));
                let cases = cases.collect::<Fallible<Vec<_>>>()?;
                self.select(&cases)
            }
            Value::Truth(_) => Err(self.hinted(
                "expected a number, found a condition",
                "use `count(…)`, or `if … then 1 else 0`",
            )),
            Value::Set(_) | Value::Subset(_) => Err(self.hinted(
                format!("expected a number, found {}", value.describe()),
                "`size(…)` counts its members",
            )),
            _ => Err(self.expected("a number", value)),
        }
    }

    /// The number in units of 10 to the minus `decimals`, which are no fewer than it has.
    pub(super) fn rescale(&mut self, number: Number, decimals: u32) -> Fallible<Term> {
        match decimals - number.decimals {
            0 => Ok(number.term),
            more => self.linear(vec![(number.term, 10i64.pow(more))]),
        }
    }

    /// The numbers in one unit, and its decimals.
    pub(super) fn align(&mut self, numbers: &[Number]) -> Fallible<(Vec<Term>, u32)> {
        self.charge(numbers.len())?;
        let decimals = numbers.iter().map(|number| number.decimals).max().unwrap_or(0);
        let terms = numbers.iter().map(|&number| self.rescale(number, decimals));
        Ok((terms.collect::<Fallible<_>>()?, decimals))
    }

    pub(super) fn select(&mut self, cases: &[(Formula, Number)]) -> Fallible<Number> {
        let (terms, decimals) = self.align(&cases.iter().map(|case| case.1).collect::<Vec<_>>())?;
        let term = self.graph().select(cases.iter().map(|case| case.0).zip(terms));
        Ok(Number { term, decimals })
    }

    /// The sum of values, each with its sign and its place in the source.
    pub(super) fn exact_sum(&mut self, parts: &[(i64, Value, Span)]) -> Fallible<Value> {
        let (mut whole, mut signs, mut numbers) = (0, Vec::new(), Vec::new());
        for &(sign, ref value, span) in parts {
            if let Value::Atom(Atom::Whole(part)) = value {
                whole = self.bounded(Some(whole + sign * part))?;
            } else {
                signs.push(sign);
                numbers.push(self.within(span, |c| c.numeric(value))?);
            }
        }
        if numbers.is_empty() {
            return Ok(Value::whole(whole));
        }
        signs.push(1);
        numbers.push(Number { term: self.graph().constant(whole), decimals: 0 });
        let (terms, decimals) = self.align(&numbers)?;
        let term = self.linear(terms.into_iter().zip(signs).collect())?;
        Ok(self.value(Number { term, decimals }))
    }

    /// A sum in which no operand is itself just `a × term + b`. Comparisons unwrap such sums
    /// recursively, so a long chain of them would overflow the stack.
    fn linear(&mut self, parts: Vec<(Term, i64)>) -> Fallible<Term> {
        let (one, mut flat) = (self.graph().constant(1), Vec::with_capacity(parts.len()));
        for (term, outer) in parts {
            let (term, factor, offset) = self.affine(term);
            flat.push((term, self.bounded(factor.checked_mul(outer))?));
            if offset != 0 {
                flat.push((one, self.bounded(offset.checked_mul(outer))?));
            }
        }
        // A graph that has overflowed stays so, and this sum may yet be wanted as a long number.
        if self.magnitude(&flat) > 1 << 60 {
            return Err(self.too_large());
        }
        let term = self.graph().sum(flat);
        let (low, high) = self.graph().range(term);
        self.bounded(Some(high.max(-low))).map(|_| term)
    }

    /// The greatest size that the parts of a sum can have together, once like ones are joined.
    fn magnitude(&mut self, parts: &[(Term, i64)]) -> i128 {
        let (graph, mut factors) = (self.graph(), BTreeMap::<_, i128>::new());
        for &(term, factor) in parts {
            let (term, times) = graph.value(term).map_or((Some(term), 1), |value| (None, value));
            let sum = factors.entry(term).or_default();
            *sum = sum.saturating_add(i128::from(factor) * i128::from(times));
        }
        let size = |(term, factor): (Option<Term>, i128)| {
            let (low, high) = term.map_or((1, 1), |term| graph.range(term));
            factor.saturating_abs().saturating_mul(high.max(-low).into())
        };
        factors.into_iter().map(size).fold(0, i128::saturating_add)
    }

    /// A term as `factor × inner + offset`, where `inner` may be the term itself.
    pub(super) fn affine(&mut self, term: Term) -> (Term, i64, i64) {
        let graph = self.graph();
        let Node::Sum(parts) = graph.node(term.node()) else { return (term, 1, 0) };
        // A sum keeps its number as a coefficient of 1.
        match parts[..] {
            [(inner, factor)] => (inner, factor, 0),
            [(one, offset), (inner, factor)] | [(inner, factor), (one, offset)]
                if graph.value(one) == Some(1) =>
            {
                (inner, factor, offset)
            }
            _ => (term, 1, 0),
        }
    }

    fn bounded(&self, result: Option<i64>) -> Fallible<i64> {
        let fits = |value: &i64| value.unsigned_abs() < 10u64.pow(MAX_DIGITS);
        result.filter(fits).ok_or_else(|| self.too_large())
    }

    fn decimals(&self, decimals: i64) -> Fallible<u32> {
        u32::try_from(decimals).ok().filter(|&d| d <= MAX_DIGITS).ok_or_else(|| self.too_large())
    }

    pub(super) fn exact_arithmetic(
        &mut self,
        operator: Operator,
        a: &Value,
        b: &Value,
    ) -> Fallible<Value> {
        if let (Value::Atom(Atom::Whole(a)), Value::Atom(Atom::Whole(b))) = (a, b) {
            return self.on_wholes(operator, *a, *b).map(Value::whole);
        }
        let (a, b) = (self.numeric(a)?, self.numeric(b)?);
        let result = match operator {
            Operator::Times => self.multiply(a, b)?,
            Operator::Power if b.decimals > 0 => {
                return Err(self.error("an exponent must be whole"));
            }
            Operator::Divide | Operator::Remainder if a.decimals + b.decimals > 0 => {
                let hint = "multiply by a decimal instead, such as `x * 0.5`";
                return Err(self.hinted("only whole numbers can be divided", hint));
            }
            _ => {
                let (lefts, rights) = (self.cases(a.term)?, self.cases(b.term)?);
                self.charge(lefts.len().saturating_mul(4 * rights.len()))?;
                let mut cases = Vec::new();
                for &(left, when_left) in &lefts {
                    for &(right, when_right) in &rights {
                        let digits = self.on_wholes(operator, left, right)?;
                        // Only a power has decimals here.
                        let decimals = self.decimals(right.saturating_mul(a.decimals.into()))?;
                        let term = self.graph().constant(digits);
                        cases.push((
                            self.graph().and([when_left, when_right]),
                            Number { term, decimals },
                        ));
                    }
                }
                self.select(&cases)?
            }
        };
        Ok(self.value(result))
    }

    fn on_wholes(&self, operator: Operator, a: i64, b: i64) -> Fallible<i64> {
        self.bounded(match operator {
            Operator::Times => a.checked_mul(b),
            Operator::Divide | Operator::Remainder if b == 0 => {
                return Err(self.error("this could divide by zero"));
            }
            Operator::Divide => a.checked_div_euclid(b),
            Operator::Remainder => a.checked_rem_euclid(b),
            Operator::Power if b < 0 => return Err(self.error("an exponent could be negative")),
            Operator::Power => u32::try_from(b).ok().and_then(|b| a.checked_pow(b)),
        })
    }

    fn multiply(&mut self, a: Number, b: Number) -> Fallible<Number> {
        let decimals = self.decimals((a.decimals + b.decimals).into())?;
        let (few, other) = if self.spread(a.term) < self.spread(b.term) { (a, b) } else { (b, a) };
        let mut cases = Vec::new();
        for (factor, holds) in self.cases(few.term)? {
            cases.push((holds, self.linear(vec![(other.term, factor)])?));
        }
        Ok(Number { term: self.graph().select(cases), decimals })
    }

    /// The product of many numbers. Factors with the same two values are counted and not
    /// multiplied one by one, which keeps them interchangeable.
    pub(super) fn product(&mut self, factors: Vec<Number>) -> Fallible<Value> {
        let (mut groups, mut rest) = (BTreeMap::<_, Vec<_>>::new(), Vec::new());
        for factor in factors {
            let cases =
                if self.spread(factor.term) == 2 { self.cases(factor.term)? } else { vec![] };
            match cases[..] {
                [(low, _), (high, holds)] => {
                    groups.entry((low, high, factor.decimals)).or_default().push(holds);
                }
                _ => rest.push(factor),
            }
        }
        for ((low, high, decimals), highs) in groups {
            let size = highs.len() as i64;
            let (count, mut cases) = (self.count(highs)?, Vec::new());
            for (times, holds) in self.cases(count)? {
                let highs = self.on_wholes(Operator::Power, high, times)?;
                let lows = self.on_wholes(Operator::Power, low, size - times)?;
                let digits = self.on_wholes(Operator::Times, highs, lows)?;
                cases.push((holds, self.graph().constant(digits)));
            }
            let decimals = self.decimals(size * i64::from(decimals))?;
            rest.push(Number { term: self.graph().select(cases), decimals });
        }
        let one = Number { term: self.graph().constant(1), decimals: 0 };
        let product =
            rest.into_iter().try_fold(one, |product, next| self.multiply(product, next))?;
        Ok(self.value(product))
    }

    /// The cases of a term that selects among fixed numbers.
    fn selected(&mut self, term: Term) -> Option<Vec<(i64, Formula)>> {
        let graph = self.builder.graph();
        let Node::Select(cases) = graph.node(term.node()) else { return None };
        self.steps += cases.len();
        cases.iter().map(|&(holds, term)| Some((graph.value(term)?, holds))).collect()
    }

    /// How many cases [`cases`](Self::cases) would give.
    fn spread(&mut self, term: Term) -> i64 {
        let (low, high) = self.graph().range(term);
        self.selected(term).map_or(high - low + 1, |cases| cases.len() as i64)
    }

    /// The values that a term may have, in order, each with the formula that says that it does.
    pub(super) fn cases(&mut self, term: Term) -> Fallible<Vec<(i64, Formula)>> {
        if let Some(mut cases) = self.selected(term) {
            cases.sort_unstable();
            return self.charge(cases.len()).map(|()| cases);
        }
        let (low, high) = self.graph().range(term);
        if high - low >= MAX_MEMBERS as i64 {
            return Err(self.past_limit(format!("a number here has over {MAX_MEMBERS} values")));
        }
        let case = |value| {
            let constant = self.graph().constant(value);
            Ok((value, self.equal_terms(term, constant)?))
        };
        (low..=high).map(case).collect()
    }

    /// The least or the greatest of some numbers.
    pub(super) fn extreme(&mut self, numbers: &[Number], greatest: bool) -> Fallible<Value> {
        let (terms, decimals) = self.align(numbers)?;
        let term = if greatest { self.graph().greatest(terms) } else { self.graph().least(terms) };
        let term = term.ok_or_else(|| self.error("there are no numbers to choose from"))?;
        Ok(self.value(Number { term, decimals }))
    }

    /// How many of the formulas hold.
    pub(super) fn count(&mut self, mut parts: Vec<Formula>) -> Fallible<Term> {
        self.charge(parts.len())?;
        parts.retain(|&part| part != Formula::FALSE);
        // A disjunction is far cheaper to evaluate than a sum, and here it says the same.
        if self.exclude_each_other(&parts) {
            let any = self.graph().or(parts);
            return Ok(self.graph().bit(any));
        }
        Ok(self.graph().count(parts))
    }
}
