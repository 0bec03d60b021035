//! A tree as one self-contained web page.
//!
//! The game's words reach the page only as JSON data, and the script sets them only as text.

use serde_json::json;

use super::Rendering;
use super::words::plain;
use crate::decimal::Decimal;
use crate::tree::Node;

impl Rendering<'_> {
    /// The tree as one web page that needs no other file.
    pub fn html(&self) -> String {
        let (game, totals) = (self.game, &self.saved.totals);
        let node = |node: &Node| match node {
            Node::Play(experiment, branches) => {
                let text = |seen| game.outcome_text(experiment.type_id(), seen);
                let next: Vec<_> =
                    branches.iter().map(|(seen, child)| (text(seen), child.index())).collect();
                let mut node = json!({ "play": game.experiment_text(experiment), "next": next });
                if game.has_costs() {
                    node["cost"] = Decimal::cost(game, game.cost(experiment).unsigned_abs())
                        .to_string()
                        .into();
                }
                node
            }
            Node::Leaf(codes) => json!({ "answers": self.answers(codes), "codes": codes.len() }),
        };
        let unit = if game.has_costs() { "cost" } else { "moves" };
        let data = json!({
            "title": plain(self.title),
            "conditions": self.conditions(),
            "warnings": self.warnings.iter().map(plain).collect::<Vec<_>>(),
            "figures": [
                ("codes", totals.codes.to_string()),
                (format!("average {unit}"), format!("{:.3}", totals.average(game))),
                (format!("{unit} at worst"), Decimal::cost(game, totals.worst).to_string()),
                ("total", Decimal::total(game, totals.total).to_string()),
            ],
            "histogram": totals.histogram.iter().collect::<Vec<_>>(),
            "nodes": self.saved.tree.nodes().iter().map(node).collect::<Vec<_>>(),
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
}
