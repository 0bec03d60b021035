//! Grows a decision tree from a rule that picks the experiment for each knowledge.

use std::collections::hash_map::Entry;
use std::sync::{Mutex, PoisonError};

use deduce_experiments::{Parts, SpaceError, Stop};
use deduce_game::{Experiment, Outcome, TypeId};
use deduce_tree::{Node, NodeId, Tree};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::{Choice, Problem, Scope};

/// Subtrees over more codes than this are grown in parallel.
const PARALLEL_CODES: usize = 100;

/// What the experiments on the way to a node have used up.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct PathCost {
    pub depth: usize,
    pub cost: u64,
}

/// Picks an experiment, or finds that none is allowed.
pub(crate) type Chooser<'a> =
    dyn Fn(Scope, &[u32], PathCost) -> Result<Option<Choice>, SpaceError> + Sync + 'a;

struct Grower<'a, 'g> {
    problem: &'a Problem<'a, 'g>,
    first: Option<&'a Experiment>,
    choose: &'a Chooser<'a>,
    stop: &'a Stop,
    /// The outcome behind each number that a table has given for a type.
    outcomes: Mutex<FxHashMap<(TypeId, u32), Outcome>>,
}

/// The tree for `set`, or `None` if the chooser runs out of allowed experiments.
pub(crate) fn grow<'a>(
    problem: &'a Problem<'a, '_>,
    set: &[u32],
    first: Option<&'a Experiment>,
    choose: &'a Chooser<'a>,
    stop: &'a Stop,
) -> Result<Option<Tree>, SpaceError> {
    let (grower, mut nodes) =
        (Grower { problem, first, choose, stop, outcomes: Mutex::default() }, Vec::new());
    let over = !problem.minds_finals() && problem.is_known(set);
    let complete =
        grower.grow(problem.space.table(), set, over, PathCost::default(), &mut nodes)?;
    Ok(complete.then(|| Tree::new(problem.until(), nodes).expect("nodes grow in preorder")))
}

impl Grower<'_, '_> {
    /// Appends a subtree in preorder, and says whether it is complete.
    fn grow(
        &self,
        scope: Scope,
        set: &[u32],
        over: bool,
        path: PathCost,
        nodes: &mut Vec<Node>,
    ) -> Result<bool, SpaceError> {
        let (space, game) = (self.problem.space, self.problem.space.game());
        if over {
            nodes.push(Node::Leaf(
                set.iter().map(|&code| space.codes().code(code as usize)).collect(),
            ));
            return Ok(true);
        }
        self.stop.check()?;
        let own = self.problem.own_table(scope, set, self.stop)?;
        let scope = scope.or(own.as_ref());
        let choice = match self.first.filter(|_| path.depth == 0) {
            Some(first) => Some(self.problem.choice(first, set)?),
            None => (self.choose)(scope, set, path)?,
        };
        let Some(Choice { table, column }) = choice else { return Ok(false) };
        let (experiment, mut parts) = (table.experiment(game, column), Parts::default());
        table.split(column, set, &mut parts);
        let path =
            PathCost { depth: path.depth + 1, cost: path.cost.saturating_add(table.cost(column)) };
        drop(table);
        let mut branches = Vec::new();
        for part in parts.iter() {
            let mut known = self.outcomes.lock().unwrap_or_else(PoisonError::into_inner);
            let outcome = match known.entry((experiment.type_id(), part.outcome)) {
                Entry::Occupied(entry) => entry.into_mut(),
                Entry::Vacant(entry) => {
                    let code = space.codes().code(part.codes[0] as usize);
                    entry.insert(game.outcome(&experiment, &code).map_err(SpaceError::IllFormed)?)
                }
            };
            branches.push((outcome.clone(), part));
        }
        branches.sort_by(|a, b| a.0.cmp(&b.0));
        let child = |part, nodes: &mut Vec<Node>| {
            let over = self.problem.is_over(part);
            stacker::maybe_grow(1 << 18, 1 << 22, || {
                self.grow(scope, part.codes, over, path, nodes)
            })
        };
        let (place, mut children) = (nodes.len(), Vec::new());
        nodes.push(Node::Leaf(Vec::new()));
        if set.len() > PARALLEL_CODES && path.depth <= 3 && rayon::current_thread_index().is_some()
        {
            let subtree = |&(_, part): &(_, _)| {
                let mut nodes = Vec::new();
                Ok(child(part, &mut nodes)?.then_some(nodes))
            };
            let subtrees: Result<Option<Vec<_>>, SpaceError> =
                branches.par_iter().map(subtree).collect();
            let Some(subtrees) = subtrees? else { return Ok(false) };
            for subtree in subtrees {
                children.push(NodeId::new(nodes.len()));
                append(nodes, subtree);
            }
        } else {
            for &(_, part) in &branches {
                children.push(NodeId::new(nodes.len()));
                if !child(part, nodes)? {
                    return Ok(false);
                }
            }
        }
        nodes[place] = Node::Play(
            experiment,
            branches.into_iter().map(|branch| branch.0).zip(children).collect(),
        );
        Ok(true)
    }
}

/// Moves a subtree that was numbered from 0 to the end of `nodes`.
fn append(nodes: &mut Vec<Node>, mut subtree: Vec<Node>) {
    for node in &mut subtree {
        if let Node::Play(_, branches) = node {
            branches
                .iter_mut()
                .for_each(|(_, child)| *child = NodeId::new(child.index() + nodes.len()));
        }
    }
    nodes.append(&mut subtree);
}
