//! Plain evaluation of just the nodes that a valuation changes.
//!
//! A choice among thousands has as many variables, and a valuation makes one of them true. Nearly every
//! node then has the value that it has *at rest*, when no variable is true.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use crate::node::{Formula, Node, NodeId, Term};

/// The nodes whose values are not those at rest.
pub(crate) type Changes = FxHashMap<NodeId, i64>;

/// What is known of some nodes before any valuation is. Children come first.
#[derive(Clone, Debug)]
pub(crate) struct Rest {
    pub values: Vec<i64>,
    /// Each node, a node that reads it, and the place of that operand or case; sorted.
    readers: Vec<(NodeId, NodeId, u32)>,
    /// The places that decide a node at rest: the false parts of a conjunction, and the true cases of a
    /// selection.
    deciding: FxHashMap<NodeId, Vec<u32>>,
}

impl Rest {
    /// `values` are those at rest.
    pub fn new(nodes: &[Node], values: Vec<i64>) -> Self {
        let holds =
            |formula: Formula| (values[formula.node().index()] == 1) != formula.is_negated();
        let mut readers = Vec::new();
        let mut deciding: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for (node, id) in nodes.iter().zip((0..).map(NodeId)) {
            let per_place = if let Node::Select(_) = node { 2 } else { 1 };
            let mut count = 0;
            node.for_each_child(|child| {
                readers.push((child, id, count / per_place));
                count += 1;
            });
            let decides = |&place: &u32| match node {
                Node::And(parts) => !holds(parts[place as usize]),
                Node::Select(cases) => holds(cases[place as usize].0),
                _ => false,
            };
            for place in (0..count / per_place).filter(decides) {
                deciding.entry(id).or_default().push(place);
            }
        }
        readers.sort_unstable();
        Self { values, readers, deciding }
    }

    /// The value of a node.
    pub fn value(&self, changes: &Changes, id: NodeId) -> i64 {
        changes.get(&id).copied().unwrap_or(self.values[id.index()])
    }

    /// What follows if the nodes of these variables are 1, unless looking at all nodes is quicker.
    pub fn changes(&self, nodes: &[Node], true_vars: &[NodeId]) -> Option<Changes> {
        /// Following one operand takes as long as some 30 of a full evaluation. A try that fails is lost,
        /// so it gets a quarter of the time of one.
        const WORK: usize = 128;
        let mut budget = self.readers.len() / WORK;
        let mut changes: Changes = true_vars.iter().map(|&id| (id, 1)).collect();
        let mut announce = |id: NodeId, queue: &mut BTreeSet<(NodeId, u32)>| {
            let first = self.readers.partition_point(|reader| reader.0 < id);
            let end = self.readers.partition_point(|reader| reader.0 <= id);
            budget = budget.checked_sub(end - first)?;
            queue.extend(self.readers[first..end].iter().map(|reader| (reader.1, reader.2)));
            Some(())
        };
        // Children come first, so the first node in the queue has heard of all its changes.
        let mut queue = BTreeSet::new();
        true_vars.iter().try_for_each(|&id| announce(id, &mut queue))?;
        let mut places = Vec::new();
        while let Some(&(id, _)) = queue.first() {
            places.clear();
            while queue.first().is_some_and(|next| next.0 == id) {
                places.extend(queue.pop_first().map(|next| next.1 as usize));
            }
            let value = self.changed_value(&nodes[id.index()], id, &places, &changes);
            if value != self.values[id.index()] {
                changes.insert(id, value);
                announce(id, &mut queue)?;
            }
        }
        Some(changes)
    }

    /// The value of a node whose operands are at rest but for those at these `places`, which are sorted.
    fn changed_value(&self, node: &Node, id: NodeId, places: &[usize], changes: &Changes) -> i64 {
        let value = |term: Term| self.value(changes, term.node());
        let holds = |f: Formula| (self.value(changes, f.node()) == 1) != f.is_negated();
        let places = places.iter().copied();
        let deciding = || self.deciding.get(&id).into_iter().flatten().map(|&place| place as usize);
        match node {
            Node::And(parts) => places.chain(deciding()).all(|place| holds(parts[place])).into(),
            Node::Sum(parts) => places.fold(self.values[id.index()], |sum, place| {
                let (term, factor) = parts[place];
                let gain = value(term).wrapping_sub(self.values[term.node().index()]);
                sum.wrapping_add(gain.wrapping_mul(factor))
            }),
            Node::Select(cases) => {
                let is_true = |&place: &usize| holds(cases[place].0);
                let firsts = [places.clone().find(is_true), deciding().find(is_true)];
                value(cases[firsts.into_iter().flatten().min().unwrap_or(0)].1)
            }
            _ => node.value(|id| self.value(changes, id)),
        }
    }
}
