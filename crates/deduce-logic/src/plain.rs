//! Evaluation on one valuation, straight from the meaning of each operator. It is the reference
//! that the faster evaluators are tested against, and all that a replay uses.

use rustc_hash::FxHashMap;

use crate::graph::Graph;
use crate::node::{Formula, Node, NodeId, Term, Var};

/// The part of a graph that some roots depend on, numbered from 0.
#[derive(Clone, Debug)]
pub(crate) struct Cone {
    pub ids: Vec<NodeId>,
    pub nodes: Vec<Node>,
    pub places: FxHashMap<NodeId, u32>,
    pub vars: FxHashMap<Var, u32>,
}

impl Cone {
    /// Nodes in `leaves` are cut off from their operands and stand as constants.
    pub fn new(graph: &Graph, ids: Vec<NodeId>, leaves: &[Term]) -> Self {
        let places: FxHashMap<_, _> = ids.iter().copied().zip(0u32..).collect();
        let local = |&id: &NodeId| match leaves.contains(&Term(id)) {
            true => Node::Constant(0),
            false => graph.node(id).map_children(|child| NodeId(places[&child])),
        };
        let nodes: Vec<_> = ids.iter().map(local).collect();
        let var = |(node, place): (&Node, u32)| match node {
            Node::Var(var) => Some((*var, place)),
            _ => None,
        };
        let vars = nodes.iter().zip(0..).filter_map(var).collect();
        Self { ids, nodes, places, vars }
    }
}

/// Evaluates some formulas and terms of a graph on one valuation at a time.
#[derive(Clone, Debug)]
pub struct Evaluator(Cone);

/// The values that an [`Evaluator`] found.
#[derive(Clone, Debug)]
pub struct Values<'a> {
    cone: &'a Cone,
    values: Vec<i64>,
}

impl Evaluator {
    /// Prepares to evaluate `roots`.
    pub fn new(graph: &Graph, roots: impl IntoIterator<Item = NodeId>) -> Self {
        Self(Cone::new(graph, graph.cone(roots), &[]))
    }

    /// Evaluates with just `true_vars` true.
    pub fn evaluate(&self, true_vars: impl IntoIterator<Item = Var>) -> Values<'_> {
        let mut values = vec![0i64; self.0.nodes.len()];
        for place in true_vars.into_iter().filter_map(|var| self.0.vars.get(&var)) {
            values[*place as usize] = 1;
        }
        for (place, node) in self.0.nodes.iter().enumerate() {
            let holds = |f: &Formula| (values[f.node().index()] == 1) != f.is_negated();
            let value = |term: &Term| values[term.node().index()];
            values[place] = match node {
                Node::Var(_) => continue,
                Node::True => 1,
                Node::And(parts) => parts.iter().all(holds).into(),
                Node::Xor([a, b]) => (holds(a) != holds(b)).into(),
                Node::AtLeast(term, bound) => (value(term) >= *bound).into(),
                Node::Constant(number) => *number,
                Node::Bit(formula) => holds(formula).into(),
                Node::Sum(parts) => parts.iter().fold(0i64, |sum, (term, factor)| {
                    sum.wrapping_add(value(term).wrapping_mul(*factor))
                }),
                Node::Min(parts) => parts.iter().map(value).min().unwrap_or(0),
                Node::Select(cases) => {
                    value(&cases.iter().find(|case| holds(&case.0)).unwrap_or(&cases[0]).1)
                }
            };
        }
        Values { cone: &self.0, values }
    }
}

impl Values<'_> {
    /// Whether a formula holds.
    ///
    /// # Panics
    /// If the evaluator's roots do not depend on it.
    pub fn holds(&self, formula: Formula) -> bool {
        (self.at(formula.node()) == 1) != formula.is_negated()
    }

    /// The value of a term.
    ///
    /// # Panics
    /// If the evaluator's roots do not depend on it.
    pub fn value(&self, term: Term) -> i64 {
        self.at(term.node())
    }

    fn at(&self, id: NodeId) -> i64 {
        self.values[self.cone.places[&id] as usize]
    }
}
