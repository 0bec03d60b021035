//! The decision tree of a strategy.

use deduce_game::{Code, Experiment, Outcome, Until};

/// The most codes for which a tree is made from a function, or replayed.
pub const MAX_CODES: usize = 1 << 24;

/// Names a node of a [`Tree`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(pub(crate) usize);

impl NodeId {
    /// The node with this number.
    pub fn new(index: usize) -> Self {
        Self(index)
    }

    /// Its number. The root is 0, and a child has a greater number than its parent.
    pub fn index(self) -> usize {
        self.0
    }
}

/// A point in a play.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Node {
    /// The play is over, and these secrets remain, as they are by then. There are several only where
    /// the game has a goal, or where nothing tells them apart.
    Leaf(Vec<Code>),
    /// The experiment to play, and where each possible outcome leads, sorted by outcome.
    Play(Experiment, Vec<(Outcome, NodeId)>),
}

/// The paper's decision tree: the experiment to play after each history of outcomes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tree {
    pub(crate) until: Until,
    pub(crate) nodes: Vec<Node>,
}

/// Why a list of nodes is no tree.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct ShapeError(String);

impl Tree {
    /// The tree of these nodes. The first is the root, and each other has one parent, which
    /// precedes it. Branches may come in any order.
    pub fn new(until: Until, mut nodes: Vec<Node>) -> Result<Self, ShapeError> {
        check_shape(&mut nodes).map_err(ShapeError)?;
        Ok(Self { until, nodes })
    }

    /// The rule by which its plays end.
    pub fn until(&self) -> Until {
        self.until
    }

    /// Where every play starts.
    pub fn root(&self) -> NodeId {
        NodeId(0)
    }

    /// One node.
    pub fn node(&self, id: NodeId) -> &Node {
        &self.nodes[id.0]
    }

    /// All nodes, in the order of their numbers.
    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }
}

/// Sorts the branches, and checks that each node but the first has one parent, which precedes it.
fn check_shape(nodes: &mut [Node]) -> Result<(), String> {
    let mut has_parent = vec![false; nodes.len()];
    for (index, node) in nodes.iter_mut().enumerate() {
        if index > 0 && !has_parent[index] {
            return Err(format!("no earlier node leads to node {index}"));
        }
        let Node::Play(_, branches) = node else { continue };
        branches.sort_unstable();
        if branches.windows(2).any(|pair| pair[0].0 == pair[1].0) {
            return Err(format!("node {index} has two branches for one outcome"));
        }
        for child in branches.iter().map(|(_, child)| child.index()) {
            match has_parent.get_mut(child) {
                None => {
                    return Err(format!("node {index} leads to node {child}, which is missing"));
                }
                Some(seen) if *seen || child <= index => {
                    return Err(format!(
                        "node {child} is reached twice, so the nodes form no tree"
                    ));
                }
                Some(seen) => *seen = true,
            }
        }
    }
    if nodes.is_empty() { Err("it has no nodes".into()) } else { Ok(()) }
}
