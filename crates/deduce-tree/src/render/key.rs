//! A tree as the numbered key that biologists and technicians print, in Markdown.

use super::Rendering;
use super::labels::Label;
use super::words::plain;
use crate::tree::Node;

/// The most characters in a step, for the key to give each step one line.
const MAX_LINE: usize = 100;

/// A move, and where each of its outcomes leads.
struct Step {
    /// The number of the step that leads here.
    from: usize,
    play: String,
    leads: Vec<String>,
}

impl Rendering<'_> {
    /// The tree as a numbered key in Markdown. Each outcome of a step leads to another step, or to
    /// the answer. The key of a fixed plan is its experiments, and a table of their outcomes.
    pub fn key(&self) -> String {
        let [title, conditions, figures] =
            [self.title, &self.conditions(), &self.figures()].map(escape);
        let mut out = format!("# {title}\n\n{conditions}; {figures}\n\n");
        let labels = self.labels();
        if let Node::Leaf(_) = self.saved.tree.node(self.saved.tree.root()) {
            return out + &format!("No step is needed: {}\n", emphasised(&labels[0].answers));
        }
        if let Some(table) = self.table() {
            return out + &table;
        }
        let steps = self.steps(&labels);
        let line = |step: &Step| format!("{}: {}", step.play, step.leads.join("; "));
        let is_short = |step: &Step| {
            line(step).chars().count() <= MAX_LINE
                && step.leads.iter().all(|lead| !lead.contains(';'))
        };
        let is_compact = steps.iter().all(is_short);
        for (number, step) in (1..).zip(&steps) {
            let mark = format!("{number}. ");
            if is_compact {
                out += &format!("{mark}{}\n", line(step));
                continue;
            }
            // The way back, for whoever took a wrong turn.
            let back = if step.from + 1 < number {
                format!(" (from {})", step.from)
            } else {
                String::new()
            };
            out += &format!("{mark}**{}**{back}\n", step.play);
            for lead in &step.leads {
                out += &format!("{:1$}- {lead}\n", "", mark.len());
            }
        }
        out
    }

    fn table(&self) -> Option<String> {
        let plan = self.saved.plan()?;
        let item = |(number, text): (usize, String)| format!("{number}. {}\n", escape(&text));
        let mut out: String = (1..).zip(self.planned(&plan)).map(item).collect();
        out += &format!(
            "\n|{} Answer |\n",
            String::from_iter((1..=plan.len()).map(|at| format!(" {at} |")))
        );
        out += &format!("|{}\n", "---|".repeat(plan.len() + 1));
        for row in self.patterns(&plan, usize::MAX)? {
            let cell = |text: &String| if text.is_empty() { String::new() } else { escape(text) };
            out += &format!("| {} |\n", Vec::from_iter(row.iter().map(cell)).join(" | "));
        }
        Some(out)
    }

    /// In the order of a walk from the top, so that a reader only moves down the page.
    fn steps(&self, labels: &[Label]) -> Vec<Step> {
        let (game, tree) = (self.game, &self.saved.tree);
        let (mut plays, mut numbers) = (Vec::new(), vec![0; tree.nodes().len()]);
        let mut open = vec![(tree.root(), 0)];
        while let Some((id, from)) = open.pop() {
            if let Node::Play(experiment, branches) = tree.node(id) {
                plays.push((experiment, branches, from, &labels[id.index()]));
                numbers[id.index()] = plays.len();
                open.extend(branches.iter().rev().map(|(_, child)| (*child, plays.len())));
            }
        }
        let mut steps = Vec::new();
        for (experiment, branches, from, label) in plays {
            let mut play = escape(&game.experiment_text(experiment));
            let cost = label.cost.map(|cost| format!("cost {cost}"));
            let notes: Vec<_> =
                label.state.as_deref().map(escape).into_iter().chain(cost).collect();
            if !notes.is_empty() {
                play += &format!(" ({})", notes.join(", "));
            }
            let leads = branches.iter().map(|(_, child)| {
                let label = &labels[child.index()];
                let next = match tree.node(*child) {
                    Node::Play(..) => numbers[child.index()].to_string(),
                    Node::Leaf(_) => emphasised(&label.answers),
                };
                format!("{} → {next}", escape(&label.outcome))
            });
            steps.push(Step { from, play, leads: leads.collect() });
        }
        steps
    }
}

fn emphasised(answers: &[String]) -> String {
    answers.iter().map(|answer| format!("*{}*", escape(answer))).collect::<Vec<_>>().join(" or ")
}

/// A text that Markdown shows as it is, even at the start of a line. What cannot be markup stays
/// bare, since the file is also read as it stands.
fn escape(text: &str) -> String {
    let letters: Vec<_> = plain(text).trim().chars().collect();
    let digits = letters.iter().take_while(|letter| letter.is_ascii_digit()).count();
    let mut out = String::new();
    for (at, &letter) in letters.iter().enumerate() {
        let (before, after) =
            (at.checked_sub(1).map(|at| letters[at]), letters.get(at + 1).copied());
        let is_word = |side: Option<char>| side.is_some_and(char::is_alphanumeric);
        let is_markup = match letter {
            '<' if !matches!(after, Some(' ' | '=')) => {
                out += "&lt;";
                continue;
            }
            '\\' | '`' | '*' | '[' | ']' | '#' | '~' | '|' | '$' | '{' => true,
            '&' => after != Some(' '),
            '>' => before != Some(' '),
            '_' => !(is_word(before) && is_word(after)),
            // These would start a list, a rule or a link.
            '-' | '+' => at == 0,
            '.' | ')' => at == digits && at > 0 && after.is_none_or(|after| after == ' '),
            ':' => after == Some('/'),
            _ => false,
        };
        out.extend(is_markup.then_some('\\'));
        out.push(letter);
    }
    if out.is_empty() { "(empty)".into() } else { out }
}
