//! Arithmetic on long numbers: those with too many digits for a term, which only a weight may be.
//!
//! Each operation is first tried exactly, so rules that fit never come here.

use std::collections::BTreeMap;
use std::rc::Rc;

use deduce_game::{Formula, Term};
use deduce_logic::Node;

use super::Compiler;
use crate::fallible::Fallible;
use crate::language::interval::Interval;
use crate::language::set::Atom;
use crate::language::value::{Addend, Long, Number, Value};
use crate::limits::MAX_MAGNITUDE;

/// Pairs of cases that one operation visits, and that each step of a loop does. Past that, values
/// that lie close together are merged, and the intervals grow.
const MAX_PAIRS: usize = 1 << 17;
const MAX_PAIRS_IN_LOOP: usize = 1 << 13;

/// A term that stays within this is taken value by value, which keeps a count whole.
const FEW_VALUES: i64 = 1 << 10;

impl Compiler<'_> {
    /// The exact result, or failing that the long one. A fault other than length shows up in both.
    pub(super) fn or_long(
        &mut self,
        exact: Fallible<Value>,
        long: impl FnOnce(&mut Self) -> Fallible<Vec<Addend>>,
    ) -> Fallible<Value> {
        exact.or_else(|refusal| Ok(Value::Long(Rc::new(Long { addends: long(self)?, refusal }))))
    }

    /// A number that was written with too many digits.
    pub(super) fn long_constant(&mut self, value: Interval) -> Fallible<Value> {
        self.or_long(Err(self.too_large()), |c| Ok(vec![c.addend(vec![(Formula::TRUE, value)])?]))
    }

    /// Any number as a long one.
    pub(super) fn addends(&mut self, value: &Value) -> Fallible<Vec<Addend>> {
        if let Value::Long(long) = value {
            return self
                .charge(long.addends.iter().map(Vec::len).sum())
                .map(|()| long.addends.clone());
        }
        if value.is_member() {
            let read = |(atom, holds): (Atom, _)| match atom {
                Atom::Whole(whole) => Some((holds, Interval::decimal(whole, 0))),
                Atom::Word(word) => Some((holds, Interval::parse(&word)?)),
            };
            if let Some(cases) = self.choice(value)?.iter().map(read).collect() {
                return Ok(vec![self.addend(cases)?]);
            }
        }
        let Number { term, decimals } = self.numeric(value)?;
        self.take_apart(term, 1, -(decimals as i32))
    }

    /// `term` × `factor` × 10 to the `exponent`.
    fn take_apart(&mut self, term: Term, factor: i64, exponent: i32) -> Fallible<Vec<Addend>> {
        self.charge(1)?;
        let (low, high) = self.graph().range(term);
        let inner = |c: &mut Self, term, by| c.within(c.at, |c| c.take_apart(term, by, exponent));
        let addends = match self.graph().node(term.node()).clone() {
            Node::Select(cases) => {
                let cases = cases.iter().map(|&(holds, term)| Ok((holds, inner(self, term, 1)?)));
                let cases = cases.collect::<Fallible<_>>()?;
                self.long_select(cases)?
            }
            Node::Sum(parts) if high.max(-low) > FEW_VALUES => {
                let parts = parts.iter().map(|&(term, by)| Ok((1, inner(self, term, by)?)));
                let parts = parts.collect::<Fallible<_>>()?;
                self.long_sum(parts)?
            }
            Node::Min(parts) if high.max(-low) > FEW_VALUES => {
                let parts = parts.iter().map(|&term| inner(self, term, 1));
                let parts = parts.collect::<Fallible<_>>()?;
                self.long_fold(parts, Interval::min)?
            }
            _ => {
                let case = |(digits, holds)| (holds, Interval::decimal(digits, exponent));
                vec![self.cases(term)?.into_iter().map(case).collect()]
            }
        };
        self.long_times(addends, vec![vec![(Formula::TRUE, Interval::decimal(factor, 0))]])
    }

    /// Sorts cases, and merges those that may have the same value.
    fn addend(&mut self, mut cases: Addend) -> Fallible<Addend> {
        self.charge(cases.len())?;
        cases.retain(|case| case.0 != Formula::FALSE);
        if cases.iter().any(|case| case.1.magnitude() > MAX_MAGNITUDE) {
            return Err(self.past_limit(format!("a number here could pass {MAX_MAGNITUDE:e}")));
        }
        cases.sort_by(|a, b| a.1.low.total_cmp(&b.1.low));
        // Wide intervals also overlap, but merging them would widen them without end.
        let is_same = |a: Interval, b: Interval| {
            b.low <= a.high && a.high.max(b.high) - a.low <= 1e-13 * a.magnitude()
        };
        Ok(cases.chunk_by(|a, b| is_same(a.1, b.1)).map(|run| self.hull(run)).collect())
    }

    fn hull(&mut self, cases: &[(Formula, Interval)]) -> (Formula, Interval) {
        let join = |a: Interval, b: Interval| Interval { low: a.min(b).low, high: a.max(b).high };
        let hull = cases.iter().map(|case| case.1).reduce(join).unwrap_or(Interval::ZERO);
        (self.graph().or(cases.iter().map(|case| case.0)), hull)
    }

    /// Merges neighbours until about `most` cases are left. Large values are merged last.
    fn coarsen(&mut self, cases: Addend, most: usize) -> Addend {
        if cases.len() <= most {
            return cases;
        }
        let root = |value: Interval| value.low.abs().sqrt().sqrt().sqrt().copysign(value.low);
        let (first, last) = (root(cases[0].1), root(cases[cases.len() - 1].1));
        let bin = |value| ((root(value) - first) / (last - first) * (most - 1) as f64) as usize;
        cases.chunk_by(|a, b| bin(a.1) == bin(b.1)).map(|run| self.hull(run)).collect()
    }

    /// An operation on each pair of cases.
    fn cross(
        &mut self,
        [a, b]: [Addend; 2],
        most: usize,
        operation: fn(Interval, Interval) -> Interval,
    ) -> Fallible<Addend> {
        let (few, many) = if a.len() < b.len() { (a, b) } else { (b, a) };
        let few = self.coarsen(few, most.isqrt());
        let many = if few.len() > 1 { self.coarsen(many, most / few.len()) } else { many };
        let mut cases = Vec::new();
        for (a, b) in few.iter().flat_map(|a| many.iter().map(move |b| (a, b))) {
            cases.push((self.graph().and([a.0, b.0]), operation(a.1, b.1)));
        }
        self.addend(cases)
    }

    /// A sum as one addend.
    fn add_up(&mut self, mut addends: Vec<Addend>) -> Fallible<Addend> {
        // One addend per line of a list, and 0 for all lines but one.
        let others = addends.iter().flatten().filter(|case| case.1 != Interval::ZERO);
        let mut cases: Addend = others.copied().collect();
        let guards: Vec<_> = cases.iter().map(|case| case.0).collect();
        if addends.len() > 1 && self.exclude_each_other(&guards) {
            cases.push((!self.graph().or(guards), Interval::ZERO));
            return self.addend(cases);
        }
        let (most, first) = (pairs_in_loop(addends.len()), addends.pop());
        let first = first.unwrap_or_else(|| vec![(Formula::TRUE, Interval::ZERO)]);
        addends.into_iter().try_fold(first, |sum, next| self.cross([sum, next], most, |a, b| a + b))
    }

    /// The sum of numbers, each with its sign.
    pub(super) fn long_sum(&mut self, parts: Vec<(i64, Vec<Addend>)>) -> Fallible<Vec<Addend>> {
        let (mut fixed, mut addends) = (Interval::ZERO, Vec::new());
        for (sign, part) in parts {
            let sign = vec![vec![(Formula::TRUE, Interval::decimal(sign, 0))]];
            for addend in self.long_times(part, sign)? {
                match addend[..] {
                    [(_, value)] => fixed = fixed + value,
                    _ => addends.push(addend),
                }
            }
        }
        let fixed = vec![(Formula::TRUE, fixed)];
        match addends.len() {
            0 | 1 => addends = vec![self.add_up([addends, vec![fixed]].concat())?],
            _ if fixed[0].1 == Interval::ZERO => {}
            _ => addends.push(fixed),
        }
        Ok(addends)
    }

    pub(super) fn long_times(&mut self, a: Vec<Addend>, b: Vec<Addend>) -> Fallible<Vec<Addend>> {
        let (few, many) = if a.len() < b.len() { (a, b) } else { (b, a) };
        let factor = self.add_up(few)?;
        let times = |addend| self.cross([addend, factor.clone()], MAX_PAIRS, |a, b| a * b);
        many.into_iter().map(times).collect()
    }

    /// `exponents` are the values of the exponent, each with the formula that says that it has it.
    pub(super) fn long_power(
        &mut self,
        base: Vec<Addend>,
        exponents: &[(u64, Formula)],
    ) -> Fallible<Vec<Addend>> {
        let (base, mut cases) = (self.add_up(base)?, Vec::new());
        self.charge(base.len().saturating_mul(exponents.len()))?;
        for &(exponent, when) in exponents {
            for &(holds, value) in &base {
                cases.push((self.graph().and([holds, when]), value.power(exponent)));
            }
        }
        Ok(vec![self.addend(cases)?])
    }

    /// The number of the case that holds, given that exactly one does.
    pub(super) fn long_select(
        &mut self,
        cases: Vec<(Formula, Vec<Addend>)>,
    ) -> Fallible<Vec<Addend>> {
        let (mut simple, mut addends) = (Vec::new(), Vec::new());
        for (when, number) in cases {
            let is_simple = number.len() == 1;
            if !is_simple {
                simple.push((when, Interval::ZERO));
            }
            for mut addend in number {
                addend.iter_mut().for_each(|case| case.0 = self.graph().and([when, case.0]));
                if is_simple {
                    simple.append(&mut addend);
                } else {
                    addend.push((!when, Interval::ZERO));
                    addends.push(self.addend(addend)?);
                }
            }
        }
        addends.push(self.addend(simple)?);
        Ok(addends)
    }

    /// Combines one or more numbers, from the left.
    pub(super) fn long_fold(
        &mut self,
        numbers: Vec<Vec<Addend>>,
        operation: fn(Interval, Interval) -> Interval,
    ) -> Fallible<Vec<Addend>> {
        let (most, mut result) = (pairs_in_loop(numbers.len()), None);
        for number in numbers {
            let next = self.add_up(number)?;
            result = Some(match result {
                Some(so_far) => self.cross([so_far, next], most, operation)?,
                None => next,
            });
        }
        Ok(vec![result.ok_or_else(|| self.error("there are no numbers to choose from"))?])
    }

    /// As in an exact product, factors with the same two values are counted.
    pub(super) fn long_product(&mut self, factors: Vec<Vec<Addend>>) -> Fallible<Vec<Addend>> {
        let (mut groups, mut rest) = (BTreeMap::new(), Vec::new());
        for factor in factors {
            let factor = self.add_up(factor)?;
            let [(_, low), (holds, high)] = factor[..] else {
                rest.push(vec![factor]);
                continue;
            };
            let key = [low.low, low.high, high.low, high.high].map(f64::to_bits);
            groups.entry(key).or_insert((low, high, Vec::new())).2.push(holds);
        }
        for (low, high, highs) in groups.into_values() {
            let (size, count) = (highs.len() as u64, self.count(highs)?);
            let case = |(times, holds): (i64, _)| {
                (holds, high.power(times as u64) * low.power(size - times as u64))
            };
            let cases = self.cases(count)?.into_iter().map(case).collect();
            rest.push(vec![self.addend(cases)?]);
        }
        self.long_fold(rest, |a, b| a * b)
    }
}

/// Long loops get fewer pairs for each step, so that they stay within the size of a graph.
fn pairs_in_loop(steps: usize) -> usize {
    (64 * MAX_PAIRS_IN_LOOP / steps.max(1)).clamp(16, MAX_PAIRS_IN_LOOP)
}
