//! A tree in Graphviz's DOT language.

use super::Rendering;
use super::words::plain;
use crate::tree::Node;

/// Graphviz refuses strings of more than 16,384 bytes, and nobody reads a label that long.
const MAX_LABEL: usize = 2000;

impl Rendering<'_> {
    /// The tree in Graphviz's DOT language.
    pub fn dot(&self) -> String {
        let game = self.game;
        let caption = label(&[self.title.into(), self.conditions(), self.figures()]);
        let mut out = format!(
            "digraph strategy {{\n  graph [label={caption}, labelloc=t, rankdir=LR, fontname=Helvetica];\n  \
         node [shape=box, fontname=Helvetica];\n  edge [fontname=Helvetica, fontsize=11];\n"
        );
        for (id, node) in self.saved.tree.nodes().iter().enumerate() {
            match node {
                Node::Play(experiment, branches) => {
                    out += &format!(
                        "  n{id} [label={}];\n",
                        label(&[game.experiment_text(experiment)])
                    );
                    for (seen, child) in branches {
                        let text = label(&[game.outcome_text(experiment.type_id(), seen)]);
                        out += &format!("  n{id} -> n{} [label={text}];\n", child.index());
                    }
                }
                Node::Leaf(codes) => {
                    let text = label(&self.answers(codes));
                    out += &format!(
                        "  n{id} [label={text}, style=\"rounded,filled\", fillcolor=honeydew2];\n"
                    );
                }
            }
        }
        out + "}\n"
    }
}

/// Graphviz reads both backslash escapes and HTML entities in a quoted label.
fn label(lines: &[String]) -> String {
    let mut text = lines.iter().map(plain).collect::<Vec<_>>().join("\n");
    if text.len() > MAX_LABEL {
        text.replace_range(text.floor_char_boundary(MAX_LABEL).., "…");
    }
    let text = text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
    format!("\"{}\"", text.replace('\n', "\\n"))
}
