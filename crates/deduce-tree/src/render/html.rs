//! A tree as one self-contained web page.
//!
//! The game's words reach the page only as JSON data, and the script sets them only as text.

use deduce_game::Code;
use serde_json::{Value, json};

use super::Rendering;
use super::words::plain;
use crate::decimal::Decimal;
use crate::tree::Node;

/// What remains is named once there are no more secrets than this.
const FEW: usize = 12;

/// The page shows the key of a plan if it has no more rows than this.
const MAX_KEY: usize = 2000;

impl Rendering<'_> {
    /// The tree as one web page that needs no other file.
    pub fn html(&self) -> String {
        let (game, totals) = (self.game, &self.saved.totals);
        let (labels, mut nodes) = (self.labels(), Vec::new());
        for (node, label) in self.saved.tree.nodes().iter().zip(&labels) {
            let mut entry = match node {
                Node::Play(experiment, branches) => {
                    let children = branches.iter().map(|(_, child)| child.index());
                    let next: Vec<_> = children.map(|id| (&labels[id].outcome, id)).collect();
                    json!({ "play": game.experiment_text(experiment), "next": next })
                }
                Node::Leaf(codes) => json!({ "answers": label.answers, "codes": codes.len() }),
            };
            label.cost.iter().for_each(|cost| entry["cost"] = cost.to_string().into());
            label.state.iter().for_each(|state| entry["state"] = json!(state));
            nodes.push(entry);
        }
        if !game.is_static() {
            self.add_secrets(&mut nodes);
        }
        let changes = game.types().iter().any(|t| t.motion().next_secret().next().is_some());
        let end = match () {
            () if game.has_goal_none() => "The end",
            () if game.goal_any().is_some() => "An answer that will do",
            () => "The answer",
        };
        let (name, total) = self.total();
        let unit = if game.has_costs() { "cost" } else { "moves" };
        let plan = self.saved.plan().filter(|plan| !plan.is_empty());
        let worst = if plan.is_some() { "of the plan" } else { "at worst" };
        let data = json!({
            "title": plain(self.title),
            "conditions": self.conditions(),
            "warnings": self.warnings.iter().map(plain).collect::<Vec<_>>(),
            "figures": [
                ("codes", totals.codes.to_string()),
                (format!("average {unit}"), format!("{:.3}", totals.average(game))),
                (format!("{unit} {worst}"), Decimal::cost(game, totals.worst).to_string()),
                (name, total.to_string()),
            ],
            "histogram": totals.histogram.iter().collect::<Vec<_>>(),
            "nodes": nodes,
            "plan": plan.as_ref().map(|plan| self.planned(plan)),
            "key": plan.and_then(|plan| self.patterns(&plan, MAX_KEY)),
            "few": FEW,
            "noun": if changes { "secret" } else { "code" },
            "end": end,
            "chance": game.has_choices(),
        });
        // Without `<`, nothing in the data can end its element or open a comment.
        let data = data.to_string().replace('<', "\\u003c");
        format!(
            include_str!("page.html"),
            style = include_str!("page.css"),
            script = include_str!("page.js"),
            data = data
        )
    }

    /// In a game that moves, the leaves below a node do not say what remains at it.
    fn add_secrets(&self, nodes: &mut [Value]) {
        let (game, tree) = (self.game, &self.saved.tree);
        let mut open = Vec::from_iter(game.start_position().map(|start| (tree.root(), start)));
        let by_goal = !game.goal_reads_state();
        while let Some((id, position)) = open.pop() {
            let Node::Play(experiment, children) = tree.node(id) else { continue };
            nodes[id.index()]["codes"] = position.secrets().len().into();
            if position.secrets().len() <= FEW {
                let text = |code: &Code| match by_goal {
                    true => game.goal_text(code),
                    false => game.code_text(code),
                };
                nodes[id.index()]["left"] = position.codes().iter().map(text).collect();
            }
            for branch in game.trials(&position).branches(experiment).unwrap_or_default() {
                let child = children.iter().find(|child| child.0 == branch.outcome);
                open.extend(child.map(|child| (child.1, branch.position)));
            }
        }
    }
}
