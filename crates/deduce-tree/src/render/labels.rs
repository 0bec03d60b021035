//! What every rendering says at a node.

use deduce_game::Game;

use crate::decimal::Decimal;
use crate::tree::{Node, Tree};

/// Stands at a leaf where nothing need be found out.
const OVER: &str = "the play is over";

/// A node in the game's words.
#[derive(Clone, Default)]
pub(super) struct Label {
    /// The outcome that leads here, with its cost if that varies.
    pub outcome: String,
    pub state: Option<String>,
    /// What the node's move costs, if that matters and is the same whatever comes of it.
    pub cost: Option<Decimal>,
    /// At a leaf, what was found out, each answer once.
    pub answers: Vec<String>,
}

impl Label {
    /// The state, to follow a move or an answer on its line.
    pub fn aside(&self) -> String {
        self.state.as_ref().map_or(String::new(), |state| format!(" [{state}]"))
    }
}

/// One for each node.
pub(super) fn labels(game: &Game, tree: &Tree) -> Vec<Label> {
    let (arrivals, has_costs) = (tree.arrivals(game), game.has_costs());
    let mut labels = vec![Label::default(); arrivals.len()];
    for (index, (node, arrival)) in tree.nodes().iter().zip(&arrivals).enumerate() {
        labels[index].state = arrival.state_text(game);
        match node {
            Node::Leaf(_) if game.has_goal_none() => labels[index].answers = vec![OVER.into()],
            Node::Leaf(codes) => labels[index].answers = arrival.answers(game, codes),
            Node::Play(experiment, branches) => {
                let id = experiment.type_id();
                let varies = game.experiment_type(id).motion().has_varying_cost();
                for (seen, child) in branches {
                    let cost = Decimal::cost(game, arrivals[child.index()].cost);
                    let seen = game.outcome_text(id, seen);
                    labels[child.index()].outcome =
                        if varies { format!("{seen} (cost {cost})") } else { seen };
                    labels[index].cost = (has_costs && !varies).then_some(cost);
                }
            }
        }
    }
    labels
}
