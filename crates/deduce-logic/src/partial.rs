//! Evaluation on a partial valuation, for backtracking: each node holds an interval that contains
//! its value in every completion. A change reaches only the nodes that it affects.

use rustc_hash::FxHashSet;

use crate::graph::Graph;
use crate::node::{Formula, Node, NodeId, Term, Var};
use crate::plain::Cone;

type Interval = (i64, i64);

/// Follows one formula while its variables are set and unset.
#[derive(Clone, Debug)]
pub struct Partial {
    cone: Cone,
    root: Formula,
    intervals: Vec<Interval>,
    /// For a sum, its value; for a conjunction, how many operands hold, less a constant.
    tallies: Vec<Interval>,
    /// Each parent, with the coefficient that the child has in its tally.
    parents: Vec<Vec<(u32, i64)>>,
    changes: Vec<u32>,
    work: u64,
}

impl Partial {
    /// Starts with every variable open. Each of `inputs` is a term whose value the caller will
    /// [`assume`](Self::assume), in place of following its operands.
    pub fn new(graph: &Graph, formula: Formula, inputs: &[Term]) -> Self {
        let mut seen = FxHashSet::default();
        let (mut open, mut ids) = (vec![formula.node()], Vec::new());
        while let Some(id) = open.pop() {
            if seen.insert(id) {
                ids.push(id);
                if !inputs.contains(&Term(id)) {
                    graph.node(id).for_each_child(|child| open.push(child));
                }
            }
        }
        ids.sort_unstable();
        let cone = Cone::new(graph, ids, inputs);
        let size = cone.nodes.len();
        let mut partial = Self {
            root: Formula::new(NodeId(size as u32 - 1), formula.is_negated()),
            intervals: cone.ids.iter().map(|&id| graph.node_range(id)).collect(),
            tallies: vec![(0, 0); size],
            parents: vec![Vec::new(); size],
            changes: Vec::new(),
            work: 0,
            cone,
        };
        for place in 0..size {
            partial.link(place);
        }
        partial
    }

    /// Whether the formula depends on `var`.
    pub fn mentions(&self, var: Var) -> bool {
        self.cone.vars.contains_key(&var)
    }

    /// Sets a variable, or opens it again.
    pub fn set(&mut self, var: Var, value: Option<bool>) {
        if let Some(&place) = self.cone.vars.get(&var) {
            self.change(place, value.map_or((0, 1), |value| (value.into(), value.into())));
        }
    }

    /// Takes one of the input terms to lie in `range`.
    pub fn assume(&mut self, input: Term, range: (i64, i64)) {
        if let Some(&place) = self.cone.places.get(&input.node()) {
            self.change(place, range);
        }
    }

    /// The value that the formula has in every completion, if the intervals show one.
    pub fn verdict(&self) -> Option<bool> {
        let (low, high) = self.truth(self.root);
        (low == high).then_some(low == 1)
    }

    /// Describes what is left of the formula. Two partial valuations of the same variables that
    /// have one description satisfy it with the same completions.
    pub fn residual(&mut self) -> Vec<i64> {
        let (mut residual, mut is_read) = (Vec::new(), vec![false; self.cone.nodes.len()]);
        is_read[self.root.node().index()] = true;
        self.work += is_read.len() as u64 / 4;
        for (place, node) in self.cone.nodes.iter().enumerate().rev() {
            if !is_read[place] {
                continue;
            }
            let (low, high) = self.intervals[place];
            residual.extend([place as i64, low, high]);
            // Of the operands that are decided, these two keep only what their own interval shows.
            let is_tallied = matches!(node, Node::And(_) | Node::Sum(_));
            if low < high {
                node.for_each_child(|child| {
                    let (low, high) = self.intervals[child.index()];
                    is_read[child.index()] |= low < high || !is_tallied;
                    self.work += 1;
                });
            }
        }
        residual
    }

    /// How many nodes have been updated so far: a clock that is the same on every machine.
    pub fn work(&self) -> u64 {
        self.work
    }

    fn link(&mut self, place: usize) {
        let mut edges = Vec::new();
        match &self.cone.nodes[place] {
            Node::And(parts) => {
                edges.extend(parts.iter().map(|f| (f.node(), if f.is_negated() { -1 } else { 1 })));
                // With this offset the tally is 0 just when every operand holds.
                let plain = parts.iter().filter(|part| !part.is_negated()).count() as i64;
                self.tallies[place] = (-plain, -plain);
            }
            Node::Sum(parts) => edges.extend(parts.iter().map(|&(t, factor)| (t.node(), factor))),
            other => other.for_each_child(|child| edges.push((child, 0))),
        }
        for (child, factor) in edges {
            self.parents[child.index()].push((place as u32, factor));
            shift(&mut self.tallies[place], factor, (0, 0), self.intervals[child.index()]);
        }
        self.intervals[place] = self.recompute(place);
    }

    fn change(&mut self, place: u32, interval: Interval) {
        self.store(place, interval);
        while let Some(parent) = self.changes.pop() {
            self.store(parent, self.recompute(parent as usize));
        }
    }

    fn store(&mut self, place: u32, new: Interval) {
        let old = std::mem::replace(&mut self.intervals[place as usize], new);
        if old != new {
            let parents = &self.parents[place as usize];
            self.work += 1 + parents.len() as u64;
            for &(parent, factor) in parents {
                shift(&mut self.tallies[parent as usize], factor, old, new);
                self.changes.push(parent);
            }
        }
    }

    fn truth(&self, formula: Formula) -> Interval {
        let (low, high) = self.intervals[formula.node().index()];
        if formula.is_negated() { (1 - high, 1 - low) } else { (low, high) }
    }

    fn recompute(&self, place: usize) -> Interval {
        let of = |term: &Term| self.intervals[term.node().index()];
        let reaches =
            |(low, high): Interval, bound| ((low >= bound).into(), (high >= bound).into());
        match &self.cone.nodes[place] {
            Node::True | Node::Var(_) | Node::Constant(_) => self.intervals[place],
            Node::And(_) => reaches(self.tallies[place], 0),
            Node::Sum(_) => self.tallies[place],
            Node::Xor(parts) => match parts.map(|part| self.truth(part)) {
                [a, b] if a.0 == a.1 && b.0 == b.1 => (a.0 ^ b.0, a.0 ^ b.0),
                _ => (0, 1),
            },
            Node::AtLeast(term, bound) => reaches(of(term), *bound),
            Node::Bit(formula) => self.truth(*formula),
            Node::Min(parts) => {
                parts.iter().map(of).fold(of(&parts[0]), |a, b| (a.0.min(b.0), a.1.min(b.1)))
            }
            Node::Select(cases) => {
                let mut hull: Option<Interval> = None;
                for (formula, term) in cases {
                    let (low, high) = of(term);
                    match self.truth(*formula) {
                        (1, _) => return (low, high),
                        (_, 1) => {
                            hull = Some(hull.map_or((low, high), |h| (h.0.min(low), h.1.max(high))))
                        }
                        _ => {}
                    }
                }
                hull.unwrap_or(of(&cases[0].1))
            }
        }
    }
}

/// Replaces `factor` × `old` by `factor` × `new` in a sum of intervals.
fn shift(tally: &mut Interval, factor: i64, old: Interval, new: Interval) {
    let (low, high) = ((new.0 - old.0).wrapping_mul(factor), (new.1 - old.1).wrapping_mul(factor));
    let (low, high) = if factor < 0 { (high, low) } else { (low, high) };
    *tally = (tally.0.wrapping_add(low), tally.1.wrapping_add(high));
}
