//! Turns formulas and terms into gates. A term becomes the binary digits of its distance from the
//! lower end of its range.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::gates::{Gates, Wire};
use crate::graph::Graph;
use crate::node::{Formula, Node, NodeId, Term};

/// A minimum with at most this many steps is counted in unary.
const MAX_STEPS: i64 = 16;

pub(super) struct Lowering<'g> {
    graph: &'g Graph,
    pub gates: Gates,
    wires: FxHashMap<NodeId, Vec<Wire>>,
    /// For a small minimum, one wire per step above the lower end of its range.
    steps: FxHashMap<NodeId, Vec<Wire>>,
    /// The carries of comparisons. Those of one term with many numbers share their lower digits.
    carries: FxHashMap<[Wire; 3], Wire>,
}

impl<'g> Lowering<'g> {
    /// Lowers every node of `cone`, which lists children first.
    pub fn new(graph: &'g Graph, cone: &[NodeId]) -> Self {
        let mut lowering = Self {
            graph,
            gates: Gates::new(),
            wires: FxHashMap::default(),
            steps: FxHashMap::default(),
            carries: FxHashMap::default(),
        };
        for &id in cone {
            let wires = lowering.lower(id);
            lowering.wires.insert(id, wires);
        }
        lowering
    }

    pub fn formula(&self, formula: Formula) -> Wire {
        self.wires[&formula.node()][0].negated_if(formula.is_negated())
    }

    pub fn digits(&self, term: Term) -> &[Wire] {
        &self.wires[&term.node()]
    }

    fn lower(&mut self, id: NodeId) -> Vec<Wire> {
        let graph = self.graph;
        let (low, high) = graph.node_range(id);
        match graph.node(id) {
            Node::True => vec![Wire::TRUE],
            Node::Constant(_) => Vec::new(),
            Node::Var(var) => vec![self.gates.input(*var)],
            Node::Bit(formula) => vec![self.formula(*formula)],
            Node::And(parts) => {
                let parts: Vec<_> = parts.iter().map(|&part| self.formula(part)).collect();
                vec![self.gates.and(parts)]
            }
            Node::Xor([a, b]) => {
                let (a, b) = (self.formula(*a), self.formula(*b));
                vec![self.gates.xor([a, b, Wire::FALSE])]
            }
            Node::AtLeast(term, bound) => vec![self.reaches(*term, *bound)],
            Node::Sum(parts) => self.add(parts, low, width(high - low)),
            // It reaches a step if every operand does. Once one operand is known, each step is
            // false or a gate of the others alone, and next to nothing is left of it.
            Node::Min(parts) if high - low <= MAX_STEPS => {
                let step = |bound| {
                    let reached: Vec<_> =
                        parts.iter().map(|&part| self.reaches(part, bound)).collect();
                    self.gates.and(reached)
                };
                let steps = (low + 1..=high).map(step).collect();
                self.steps.insert(id, steps);
                self.add(&[(Term(id), 1)], low, width(high - low))
            }
            Node::Min(parts) => {
                let top = parts.iter().map(|&part| graph.range(part).1).max().unwrap_or(high);
                let size = width(top - low);
                let mut least = self.add(&[(parts[0], 1)], low, size);
                for &part in &parts[1..] {
                    let next = self.add(&[(part, 1)], low, size);
                    let keep = self.at_least(&next, &least);
                    least = self.choose(&[(keep, least), (!keep, next)], size);
                }
                least.truncate(width(high - low));
                least
            }
            Node::Select(cases) => {
                let size = width(high - low);
                let case = |&(formula, term): &(Formula, Term)| {
                    (self.formula(formula), self.add(&[(term, 1)], low, size))
                };
                let cases: Vec<_> = cases.iter().map(case).collect();
                self.choose(&cases, size)
            }
        }
    }

    /// The digits of the case whose wire is true.
    pub fn choose(&mut self, cases: &[(Wire, Vec<Wire>)], size: usize) -> Vec<Wire> {
        let digit = |place: usize| {
            let misses: Vec<_> =
                cases.iter().map(|(on, digits)| !self.gates.and([*on, digits[place]])).collect();
            !self.gates.and(misses)
        };
        (0..size).map(digit).collect()
    }

    /// Whether `term` ≥ `bound`, for a bound that is not above its range.
    fn reaches(&mut self, term: Term, bound: i64) -> Wire {
        let (digits, bound) =
            (self.digits(term).to_vec(), (bound - self.graph.range(term).0).max(0));
        let bound: Vec<_> =
            (0..digits.len()).map(|place| (bound >> place & 1 == 1).into()).collect();
        self.at_least(&digits, &bound)
    }

    /// Whether `a` ≥ `b`: the carry out of `a` + not `b` + 1.
    fn at_least(&mut self, a: &[Wire], b: &[Wire]) -> Wire {
        a.iter().zip(b).fold(Wire::TRUE, |carry, (&a, &b)| {
            let wires = [a, !b, carry];
            *self.carries.entry(wires).or_insert_with(|| self.gates.majority(wires))
        })
    }

    /// The lowest `size` digits of the sum less `base`, by a tree of full adders.
    fn add(&mut self, parts: &[(Term, i64)], base: i64, size: usize) -> Vec<Wire> {
        let mut places = vec![VecDeque::new(); size + 1];
        let mut put = |wire: Wire, weight: u64| {
            for place in (0..size).filter(|place| weight >> place & 1 == 1) {
                places[place].push_back(wire);
            }
        };
        let mut number = base.wrapping_neg();
        for &(term, factor) in parts {
            number = number.wrapping_add(self.graph.range(term).0.wrapping_mul(factor));
            let steps = self.steps.get(&term.node());
            for (place, &digit) in
                steps.map_or_else(|| self.digits(term), Vec::as_slice).iter().enumerate()
            {
                let weight = factor.unsigned_abs() << if steps.is_some() { 0 } else { place };
                // −w·d = w·(not d) − w
                if factor < 0 {
                    number = number.wrapping_sub(weight as i64);
                }
                put(digit.negated_if(factor < 0), weight);
            }
        }
        put(Wire::TRUE, number as u64);
        let mut digits = Vec::new();
        for place in 0..size {
            while places[place].len() > 1 {
                let three = [(); 3].map(|()| places[place].pop_front().unwrap_or(Wire::FALSE));
                places[place].push_back(self.gates.xor(three));
                if place + 1 < size {
                    places[place + 1].push_back(self.gates.majority(three));
                }
            }
            digits.push(places[place].pop_front().unwrap_or(Wire::FALSE));
        }
        digits
    }
}

/// How many binary digits the numbers up to `span` need.
pub(super) fn width(span: i64) -> usize {
    (i64::BITS - span.leading_zeros()) as usize
}
