//! A tree as indented text: one line per node, which starts with the outcome that leads to it.

use super::Rendering;
use super::words::plain;
use crate::tree::Node;

impl Rendering<'_> {
    /// The tree as indented text, a line per node.
    pub fn text(&self) -> String {
        let (game, tree) = (self.game, &self.saved.tree);
        let mut out =
            format!("{}\n{}\n{}\n\n", plain(self.title), self.conditions(), self.figures());
        let mut open = vec![(tree.root(), 0, String::new())];
        while let Some((id, depth, outcome)) = open.pop() {
            let text = match tree.node(id) {
                Node::Play(experiment, branches) => {
                    for (seen, child) in branches.iter().rev() {
                        open.push((
                            *child,
                            depth + 1,
                            game.outcome_text(experiment.type_id(), seen) + ": ",
                        ));
                    }
                    game.experiment_text(experiment)
                }
                Node::Leaf(codes) => format!("=> {}", self.answers(codes).join(" or ")),
            };
            out += &format!("{}{}\n", "  ".repeat(depth), plain(outcome + &text));
        }
        out
    }
}
