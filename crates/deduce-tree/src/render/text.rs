//! A tree as indented text: one line per node, which starts with the outcome that leads to it.

use super::Rendering;
use super::words::plain;
use crate::tree::Node;

impl Rendering<'_> {
    /// The tree as indented text, a line per node.
    pub fn text(&self) -> String {
        let tree = &self.saved.tree;
        let mut out =
            format!("{}\n{}\n{}\n\n", plain(self.title), self.conditions(), self.figures());
        if let Some(plan) = self.saved.plan().filter(|plan| !plan.is_empty()) {
            let line = |(number, text)| format!("{number}. {}\n", plain(text));
            out += &((1..).zip(self.planned(&plan)).map(line).collect::<String>() + "\n");
        }
        let (labels, mut open) = (self.labels(), vec![(tree.root(), 0)]);
        while let Some((id, depth)) = open.pop() {
            let label = &labels[id.index()];
            let text = match tree.node(id) {
                Node::Play(_, branches) => {
                    open.extend(branches.iter().rev().map(|(_, child)| (*child, depth + 1)));
                    label.play.clone()
                }
                Node::Leaf(_) => format!("=> {}", label.answers.join(" or ")),
            };
            let outcome = if depth == 0 { String::new() } else { format!("{}: ", label.outcome) };
            out += &format!("{}{}\n", "  ".repeat(depth), plain(outcome + &text + &label.aside()));
        }
        out
    }
}
