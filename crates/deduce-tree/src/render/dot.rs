//! A tree in Graphviz's DOT language.

use super::Rendering;
use super::words::plain;
use crate::tree::Node;

/// Graphviz refuses strings of more than 16,384 bytes, and nobody reads a label that long.
const MAX_LABEL: usize = 2000;

impl Rendering<'_> {
    /// The tree in Graphviz's DOT language.
    pub fn dot(&self) -> String {
        let caption = label(&[self.title.into(), self.conditions(), self.figures()]);
        let mut out = format!(
            "digraph strategy {{\n  graph [label={caption}, labelloc=t, rankdir=LR, fontname=Helvetica];\n  \
         node [shape=box, fontname=Helvetica];\n  edge [fontname=Helvetica, fontsize=11];\n"
        );
        let labels = self.labels();
        for (id, node) in self.saved.tree.nodes().iter().enumerate() {
            let with_state = |mut lines: Vec<String>| {
                lines.extend(labels[id].state.iter().map(|state| format!("[{state}]")));
                label(&lines)
            };
            match node {
                Node::Play(_, branches) => {
                    let text = with_state(vec![labels[id].play.clone()]);
                    out += &format!("  n{id} [label={text}];\n");
                    for (_, child) in branches {
                        let text = label(std::slice::from_ref(&labels[child.index()].outcome));
                        out += &format!("  n{id} -> n{} [label={text}];\n", child.index());
                    }
                }
                Node::Leaf(_) => {
                    let text = with_state(labels[id].answers.clone());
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
