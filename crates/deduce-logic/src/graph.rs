//! The shared graph, and the constructors that simplify as they build.
//!
//! No simplification depends on the order of operands or on how variables are numbered. Rules
//! that are symmetric as written therefore stay symmetric as a graph, which is how symmetry is
//! proved later. Nested operators are not flattened, because that would undo their sharing.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::node::{Formula, Node, NodeId, Term, Var};

/// The largest magnitude of a term, which leaves room for the sums that evaluators form.
const MAX_MAGNITUDE: i128 = 1 << 60;

/// Formulas and integer terms over one set of variables. Equal nodes are stored once.
#[derive(Clone, Debug)]
pub struct Graph {
    nodes: Vec<Node>,
    ranges: Vec<(i64, i64)>,
    index: FxHashMap<Node, NodeId>,
    vars: Vec<Formula>,
    edges: usize,
    overflowed: bool,
}

impl Default for Graph {
    fn default() -> Self {
        Self::new()
    }
}

impl Graph {
    /// A graph with no variables.
    pub fn new() -> Self {
        let mut graph = Self {
            nodes: Vec::new(),
            ranges: Vec::new(),
            index: FxHashMap::default(),
            vars: Vec::new(),
            edges: 0,
            overflowed: false,
        };
        graph.intern(Node::True, (1, 1));
        graph
    }

    /// Adds a variable.
    pub fn new_var(&mut self) -> Var {
        let var = Var::new(self.vars.len());
        let formula = self.formula(Node::Var(var));
        self.vars.push(formula);
        var
    }

    /// The formula that holds when `var` is true.
    pub fn var(&self, var: Var) -> Formula {
        self.vars[var.index()]
    }

    /// How many variables there are.
    #[inline]
    pub fn var_count(&self) -> usize {
        self.vars.len()
    }

    /// How many nodes there are.
    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }

    /// Nodes and operands together: a measure of memory, for readers that enforce a limit.
    pub fn size(&self) -> usize {
        self.nodes.len() + self.edges
    }

    /// Whether some term could pass ±2⁶⁰. The values of such a graph are unspecified.
    pub fn overflowed(&self) -> bool {
        self.overflowed
    }

    /// The operator and operands of a node.
    #[inline]
    pub fn node(&self, id: NodeId) -> &Node {
        &self.nodes[id.index()]
    }

    /// Bounds on the values of a term. They need not be attained.
    #[inline]
    pub fn range(&self, term: Term) -> (i64, i64) {
        self.ranges[term.node().index()]
    }

    /// The nodes that `roots` depend on, children first.
    pub fn cone(&self, roots: impl IntoIterator<Item = NodeId>) -> Vec<NodeId> {
        let mut seen = vec![0u64; self.nodes.len().div_ceil(64)];
        let mut is_new = |id: NodeId| {
            let (word, bit) = (&mut seen[id.index() / 64], 1 << (id.index() % 64));
            let is_new = *word & bit == 0;
            *word |= bit;
            is_new
        };
        let mut cone: Vec<NodeId> = roots.into_iter().filter(|&id| is_new(id)).collect();
        let mut next = 0;
        while let Some(&id) = cone.get(next) {
            next += 1;
            self.node(id).for_each_child(|child| cone.extend(is_new(child).then_some(child)));
        }
        cone.clear();
        for (first, mut word) in (0..).step_by(64).zip(seen) {
            while word != 0 {
                cone.push(NodeId(first + word.trailing_zeros()));
                word &= word - 1;
            }
        }
        cone
    }

    /// The variables that `roots` depend on, in order.
    pub fn support(&self, roots: impl IntoIterator<Item = NodeId>) -> Vec<Var> {
        let var = |id| match self.node(id) {
            Node::Var(var) => Some(*var),
            _ => None,
        };
        self.cone(roots).into_iter().filter_map(var).collect()
    }

    /// Formulas, none of them a conjunction, whose conjunction is `formula`.
    pub fn conjuncts(&self, formula: Formula) -> Vec<Formula> {
        let mut seen = FxHashSet::default();
        let (mut open, mut conjuncts) = (vec![formula], Vec::new());
        while let Some(next) = open.pop() {
            match self.node(next.node()) {
                _ if next == Formula::TRUE || !seen.insert(next) => {}
                Node::And(parts) if !next.is_negated() => open.extend(parts.iter().rev()),
                _ => conjuncts.push(next),
            }
        }
        conjuncts
    }

    /// Holds when all of `parts` do.
    pub fn and(&mut self, parts: impl IntoIterator<Item = Formula>) -> Formula {
        let mut parts: Vec<_> = parts.into_iter().filter(|&f| f != Formula::TRUE).collect();
        parts.sort_unstable();
        parts.dedup();
        let clash = parts.windows(2).any(|pair| pair[0] == !pair[1]);
        match parts[..] {
            [] => Formula::TRUE,
            [first, ..] if clash || first == Formula::FALSE => Formula::FALSE,
            [only] => only,
            _ => self.formula(Node::And(parts.into())),
        }
    }

    /// Holds when any of `parts` does.
    pub fn or(&mut self, parts: impl IntoIterator<Item = Formula>) -> Formula {
        !self.and(parts.into_iter().map(|part| !part))
    }

    /// Holds when just one of the two does. Its negation is their equivalence.
    pub fn xor(&mut self, a: Formula, b: Formula) -> Formula {
        let (low, high) = (a.node().min(b.node()), a.node().max(b.node()));
        let pair = [low, high].map(|node| Formula::new(node, false));
        let plain = match pair {
            _ if low == high => Formula::FALSE,
            [Formula::TRUE, other] => !other,
            _ => self.formula(Node::Xor(pair)),
        };
        if a.is_negated() == b.is_negated() { plain } else { !plain }
    }

    /// Holds when exactly `count` of `parts` do.
    pub fn exactly(&mut self, count: i64, parts: impl IntoIterator<Item = Formula>) -> Formula {
        let (term, count) = (self.count(parts), self.constant(count));
        self.equal(term, count)
    }

    /// Holds when `term` ≥ `bound`.
    pub fn at_least(&mut self, term: Term, bound: i64) -> Formula {
        let (low, high) = self.range(term);
        if bound <= low || bound > high {
            return (bound <= low).into();
        }
        match self.node(term.node()).clone() {
            Node::Bit(formula) => return formula,
            Node::Sum(parts) if !self.overflowed => {
                let (numbers, rest): (Vec<_>, Vec<_>) =
                    parts.iter().copied().partition(|&(part, _)| self.value(part).is_some());
                // `sum` keeps at most one number, as a coefficient of 1.
                if let [(_, number)] = numbers[..] {
                    let rest = self.sum(rest);
                    return self.at_least(rest, bound - number);
                }
                if rest.iter().all(|&(_, factor)| factor < 0) {
                    let negated = self.sum(rest.iter().map(|&(part, factor)| (part, -factor)));
                    return !self.at_least(negated, 1 - bound);
                }
            }
            _ => {}
        }
        self.formula(Node::AtLeast(term, bound))
    }

    /// Holds when `a` < `b`.
    pub fn less(&mut self, a: Term, b: Term) -> Formula {
        let difference = self.sum([(b, 1), (a, -1)]);
        self.at_least(difference, 1)
    }

    /// Holds when `a` = `b`.
    pub fn equal(&mut self, a: Term, b: Term) -> Formula {
        let parts = [!self.less(a, b), !self.less(b, a)];
        self.and(parts)
    }

    /// A number.
    pub fn constant(&mut self, value: i64) -> Term {
        self.term(Node::Constant(value), (value.into(), value.into()))
    }

    /// The value of a term that is a number.
    pub fn value(&self, term: Term) -> Option<i64> {
        let (low, high) = self.range(term);
        (low == high).then_some(low)
    }

    /// 1 when `formula` holds, otherwise 0.
    pub fn bit(&mut self, formula: Formula) -> Term {
        match formula {
            Formula::TRUE => self.constant(1),
            Formula::FALSE => self.constant(0),
            _ => self.term(Node::Bit(formula), (0, 1)),
        }
    }

    /// How many of `parts` hold. A formula given twice counts twice.
    pub fn count(&mut self, parts: impl IntoIterator<Item = Formula>) -> Term {
        let bits: Vec<_> = parts.into_iter().map(|part| (self.bit(part), 1)).collect();
        self.sum(bits)
    }

    /// The sum of the terms, each times its coefficient.
    pub fn sum(&mut self, parts: impl IntoIterator<Item = (Term, i64)>) -> Term {
        let mut number = 0i128;
        let mut wide: Vec<(Term, i128)> = Vec::new();
        for (term, factor) in parts {
            match self.value(term) {
                Some(value) => number = number.saturating_add(value as i128 * factor as i128),
                None => wide.push((term, factor.into())),
            }
        }
        wide.push((self.constant(1), number));
        wide.sort_unstable();
        let mut parts = Vec::new();
        let (mut low, mut high, mut magnitude) = (0i128, 0i128, 0i128);
        for run in wide.chunk_by(|a, b| a.0 == b.0) {
            let factor = self.narrow(run.iter().map(|part| part.1).sum());
            let (from, to) = self.range(run[0].0);
            let ends = [from, to].map(|end| end as i128 * factor as i128);
            low = low.saturating_add(ends[0].min(ends[1]));
            high = high.saturating_add(ends[0].max(ends[1]));
            magnitude = magnitude.saturating_add(ends[0].abs().max(ends[1].abs()));
            if factor != 0 {
                parts.push((run[0].0, factor));
            }
        }
        self.narrow(magnitude);
        match parts[..] {
            [(only, 1)] => only,
            _ => self.term(Node::Sum(parts.into()), (low, high)),
        }
    }

    /// The lesser of two terms.
    pub fn min(&mut self, a: Term, b: Term) -> Term {
        self.least([a, b]).unwrap_or(a)
    }

    /// The least of the terms, if there are any.
    pub fn least(&mut self, parts: impl IntoIterator<Item = Term>) -> Option<Term> {
        let mut parts: Vec<_> = parts.into_iter().collect();
        parts.sort_unstable();
        parts.dedup();
        let low = parts.iter().map(|&part| self.range(part).0).min()?;
        let high = parts.iter().map(|&part| self.range(part).1).min()?;
        Some(match parts[..] {
            [only] => only,
            _ => self.term(Node::Min(parts.into()), (low.into(), high.into())),
        })
    }

    /// The greatest of the terms, if there are any.
    pub fn greatest(&mut self, parts: impl IntoIterator<Item = Term>) -> Option<Term> {
        let negated: Vec<_> = parts.into_iter().map(|part| self.sum([(part, -1)])).collect();
        let least = self.least(negated)?;
        Some(self.sum([(least, -1)]))
    }

    /// The term of the case that holds.
    ///
    /// Exactly one case must hold in every valuation of interest, for instance because a
    /// constraint says so. In other valuations the value is unspecified.
    pub fn select(&mut self, cases: impl IntoIterator<Item = (Formula, Term)>) -> Term {
        let mut cases: Vec<_> = cases.into_iter().filter(|c| c.0 != Formula::FALSE).collect();
        cases.sort_unstable();
        cases.dedup();
        let Some(&(formula, term)) = cases.first() else {
            return self.constant(0);
        };
        if formula == Formula::TRUE || cases.iter().all(|case| case.1 == term) {
            return term;
        }
        let ranges = cases.iter().map(|case| self.range(case.1));
        let (low, high) = ranges.fold(self.range(term), |a, b| (a.0.min(b.0), a.1.max(b.1)));
        self.term(Node::Select(cases.into()), (low.into(), high.into()))
    }

    pub(crate) fn find(&self, node: &Node) -> Option<NodeId> {
        self.index.get(node).copied()
    }

    pub(crate) fn node_range(&self, id: NodeId) -> (i64, i64) {
        self.ranges[id.index()]
    }

    fn narrow(&mut self, value: i128) -> i64 {
        let clamped = value.clamp(-MAX_MAGNITUDE, MAX_MAGNITUDE);
        self.overflowed |= clamped != value;
        clamped as i64
    }

    fn formula(&mut self, node: Node) -> Formula {
        Formula::new(self.intern(node, (0, 1)), false)
    }

    fn term(&mut self, node: Node, (low, high): (i128, i128)) -> Term {
        let range = (self.narrow(low), self.narrow(high));
        let node = if range.0 == range.1 { Node::Constant(range.0) } else { node };
        Term(self.intern(node, range))
    }

    fn intern(&mut self, node: Node, range: (i64, i64)) -> NodeId {
        if let Some(id) = self.find(&node) {
            return id;
        }
        let id = NodeId(self.nodes.len() as u32);
        node.for_each_child(|_| self.edges += 1);
        self.index.insert(node.clone(), id);
        self.nodes.push(node);
        self.ranges.push(range);
        id
    }
}
