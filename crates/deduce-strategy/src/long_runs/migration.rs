//! Takes up the checkpoint of a search that learnt a table with open cells until no test could have two
//! outcomes. Plays now end sooner, so its bounds are void, but its tree serves once it is cut back.

use deduce_game::{Game, Position};
use deduce_tree::{Node, NodeId, Tree};

/// The tree with a leaf wherever no test can rule out a row. `None` if it does not fit the game.
pub(super) fn cut_back(game: &Game, tree: &Tree) -> Option<Tree> {
    let mut nodes = Vec::new();
    let mut waiting =
        std::collections::VecDeque::from([(tree.root(), game.start_position().ok()?)]);
    while let Some((id, position)) = waiting.pop_front() {
        nodes.push(match tree.node(id) {
            Node::Play(test, children) if can_rule_out(game, &position) => {
                let branches = game.trials(&position).branches(test).ok()?;
                let mut links = Vec::new();
                for (branch, (outcome, child)) in branches.into_iter().zip(children) {
                    links.push((outcome.clone(), NodeId::new(nodes.len() + waiting.len() + 1)));
                    waiting.push_back((*child, branch.position));
                }
                Node::Play(test.clone(), links)
            }
            _ => Node::Leaf(position.codes()),
        });
    }
    Tree::new(tree.until(), nodes).ok()
}

fn can_rule_out(game: &Game, position: &Position) -> bool {
    let rows = position.secrets().len();
    let mut trials = game.trials(position);
    let tests = game.type_ids().flat_map(|id| {
        let instances = game.instances(id, usize::MAX).unwrap_or_default();
        Vec::from_iter(instances.iter().map(|vars| game.experiment_of(id, vars.iter().copied())))
    });
    tests.filter(|test| game.allows(position.state(), test)).any(|test| {
        let branches = trials.branches(&test).unwrap_or_default();
        branches.iter().any(|branch| branch.position.secrets().len() < rows)
    })
}
