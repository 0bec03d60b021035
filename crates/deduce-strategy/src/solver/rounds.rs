//! The strength of the two phases of `Experiments(φ)` along a tree, as in the paper's tables.

use deduce_experiments::{Parts, Position};
use deduce_tree::{Node, Tree};

use super::Solver;
use crate::problem::error::SolveError;

/// What the two phases leave in one round, added up over that round's nodes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Round {
    /// How many nodes of the round still have several codes.
    pub nodes: usize,
    /// The experiments that the first phase leaves.
    pub phase_one: usize,
    /// The experiments that the second phase leaves.
    pub phase_two: usize,
}

impl Solver<'_> {
    /// Runs `Experiments(φ)` at each node of a tree of this game, and counts round by round.
    pub fn rounds(&self, tree: &Tree) -> Result<Vec<Round>, SolveError> {
        if !self.space.game().is_static() {
            return Err(SolveError::Usage(
                "the paper's phases are not defined for a game that moves".into(),
            ));
        }
        let (space, mut parts, mut rounds) = (&self.space, Parts::default(), Vec::new());
        let mut open = vec![(tree.root(), space.all(), 0)];
        while let Some((id, set, depth)) = open.pop() {
            let (Node::Play(experiment, branches), 2..) = (tree.node(id), set.len()) else {
                continue;
            };
            let left = space.experiments(&set)?;
            rounds.resize(rounds.len().max(depth + 1), Round::default());
            let round = &mut rounds[depth];
            round.nodes += 1;
            round.phase_one += left.undominated;
            round.phase_two += left.representatives.len();
            self.problem().choice(experiment, Position::of(&set))?.table.split(0, &set, &mut parts);
            for part in parts.iter() {
                let outcome =
                    space.game().outcome(experiment, &space.codes().code(part.codes[0] as usize));
                let child = branches.iter().find(|branch| Ok(&branch.0) == outcome.as_ref());
                open.extend(child.map(|branch| (branch.1, part.codes.to_vec(), depth + 1)));
            }
        }
        Ok(rounds)
    }
}
