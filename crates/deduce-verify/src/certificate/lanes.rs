//! Evaluates the fields of an outcome or a goal on many codes at once, straight from the meaning of each
//! operator. The search's circuits have no part in it.

use std::array::from_fn;

use deduce_game::{Fields, Formula, Graph, Reading, Term, Var};
use deduce_logic::{Node, NodeId};

pub(super) const LANES: usize = 512;

/// A bit for each code.
type Truths = [u64; LANES / 64];

/// The value of each node: for a formula its truths, and for a term a number for each code.
pub(super) struct Lanes<'g> {
    graph: &'g Graph,
    fields: &'g Fields,
    /// Children come first.
    cone: Vec<NodeId>,
    codes: usize,
    vars: Vec<Truths>,
    truths: Vec<Truths>,
    numbers: Vec<Vec<i64>>,
    /// Whether the last evaluation changed the node. A value is kept while the codes and its operands stay.
    changed: Vec<bool>,
    has_new_codes: bool,
}

impl<'g> Lanes<'g> {
    pub fn new(graph: &'g Graph, fields: &'g Fields) -> Self {
        let cone = graph.cone(fields.roots());
        let nodes = cone.iter().map(|id| id.index() + 1).max().unwrap_or(0);
        let [vars, truths] = [graph.var_count(), nodes].map(|count| vec![[0; _]; count]);
        let (numbers, changed) = (vec![Vec::new(); nodes], vec![false; nodes]);
        Self { graph, fields, cone, codes: 0, vars, truths, numbers, changed, has_new_codes: true }
    }

    /// Takes up to [`LANES`] codes.
    pub fn load(&mut self, codes: &[&[Var]]) -> &mut Self {
        (self.codes, self.has_new_codes) = (codes.len(), true);
        self.vars.fill([0; _]);
        for (lane, code) in codes.iter().enumerate() {
            code.iter().for_each(|var| self.vars[var.index()][lane / 64] |= 1 << (lane % 64));
        }
        self
    }

    /// The values of each field when these variables are true too, unless some code has none or two.
    pub fn evaluate(&mut self, given: &[Var]) -> Option<Vec<Vec<i64>>> {
        given.iter().for_each(|var| self.vars[var.index()].fill(!0));
        for place in 0..self.cone.len() {
            let (node, at) = (self.graph.node(self.cone[place]), self.cone[place].index());
            let mut is_stale = self.has_new_codes || matches!(node, Node::Var(_));
            node.for_each_child(|child| is_stale |= self.changed[child.index()]);
            self.changed[at] = is_stale;
            let both = |all: Truths, one: Truths| from_fn(|word| all[word] & one[word]);
            let truth = match node {
                _ if !is_stale => continue,
                Node::True => from_fn(|_| !0),
                Node::Var(var) => self.vars[var.index()],
                Node::And(parts) => parts.iter().map(|&f| self.truth(f)).fold([!0; _], both),
                Node::Xor([a, b]) => from_fn(|word| self.truth(*a)[word] ^ self.truth(*b)[word]),
                Node::AtLeast(term, bound) => from_fn(|word| {
                    let lanes = self.number(*term).chunks(64).nth(word).unwrap_or_default();
                    lanes.iter().rfold(0, |bits, value| bits << 1 | u64::from(value >= bound))
                }),
                _ => {
                    self.numbers[at] = self.term(node)?;
                    continue;
                }
            };
            let before = std::mem::replace(&mut self.truths[at], truth);
            self.changed[at] = before.iter().zip(truth).fold(0, |all, (a, b)| all | a ^ b) != 0;
        }
        given.iter().for_each(|var| self.vars[var.index()].fill(0));
        self.has_new_codes = false;
        self.fields.fields().iter().map(|field| self.read(&field.reading)).collect()
    }

    /// A graph has no term that can pass ±2⁶⁰, so a sum is exact even if it wraps on the way.
    fn term(&self, node: &Node) -> Option<Vec<i64>> {
        let mut values = vec![0; self.codes];
        match node {
            Node::Constant(number) => values.fill(*number),
            Node::Bit(formula) => self.each(*formula, |lane| values[lane] = 1),
            Node::Sum(parts) => {
                for &(term, factor) in parts {
                    let pairs = values.iter_mut().zip(self.number(term));
                    match factor {
                        1 => pairs.for_each(|(sum, one)| *sum = one.wrapping_add(*sum)),
                        _ => pairs
                            .for_each(|(s, one)| *s = one.wrapping_mul(factor).wrapping_add(*s)),
                    }
                }
            }
            Node::Min(parts) => {
                values.fill(i64::MAX);
                for part in parts.iter().map(|&part| self.number(part)) {
                    values.iter_mut().zip(part).for_each(|(least, &one)| *least = one.min(*least));
                }
            }
            Node::Select(cases) => {
                values.copy_from_slice(self.number(cases[0].1));
                for &(formula, term) in cases.iter().rev() {
                    self.each(formula, |lane| values[lane] = self.number(term)[lane]);
                }
            }
            _ => return None,
        }
        Some(values)
    }

    fn read(&self, reading: &Reading) -> Option<Vec<i64>> {
        match reading {
            Reading::Number(term) => Some(self.number(*term).to_vec()),
            Reading::Flag(case) => self.term(&Node::Bit(case.formula)),
            Reading::Choice(cases) => {
                let (mut values, mut met) = (vec![-1; self.codes], 0);
                for (case, place) in cases.iter().zip(0..) {
                    self.each(case.formula, |lane| (values[lane], met) = (place, met + 1));
                }
                (met == self.codes && !values.contains(&-1)).then_some(values)
            }
            _ => None,
        }
    }

    fn truth(&self, formula: Formula) -> Truths {
        let flip = if formula.is_negated() { !0 } else { 0 };
        self.truths[formula.node().index()].map(|word| word ^ flip)
    }

    fn number(&self, term: Term) -> &[i64] {
        &self.numbers[term.node().index()]
    }

    /// Visits the codes for which a formula holds.
    fn each(&self, formula: Formula, mut visit: impl FnMut(usize)) {
        for (first, mut rest) in (0..self.codes).step_by(64).zip(self.truth(formula)) {
            rest &= !0 >> (first + 64).saturating_sub(self.codes);
            while rest != 0 {
                visit(first + rest.trailing_zeros() as usize);
                rest &= rest - 1;
            }
        }
    }
}
