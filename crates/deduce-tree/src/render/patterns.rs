//! The key of a fixed plan: what each pattern of outcomes means.

use deduce_game::{Experiment, Position};

use super::Rendering;
use super::labels::history;
use super::phrasing::Question;
use super::words::plain;
use crate::decimal::Decimal;

/// Open cells multiply patterns. Past so many, each ends where its answer is known.
const MAX_PATTERNS: usize = 1 << 16;

/// The outcomes of a plan's experiments, and then the answer. One that does not matter is empty.
pub(super) type Pattern = Vec<String>;

impl Rendering<'_> {
    /// The key of a [fixed plan](crate::Saved::plan) as CSV: a column for each experiment and one for
    /// the answer, and a row for each pattern of outcomes. `None` for any other strategy.
    pub fn csv(&self) -> Option<String> {
        let plan = self.saved.plan()?;
        let head = self.names(&plan).into_iter().chain(["answer".to_owned()]).collect();
        let line =
            |row: Pattern| Vec::from_iter(row.iter().map(|text| cell(text))).join(",") + "\n";
        Some([head].into_iter().chain(self.patterns(&plan, usize::MAX)?).map(line).collect())
    }

    /// The tests of a plan in the words of its table, if it has one.
    pub(super) fn questions(&self, plan: &[&Experiment]) -> Option<Vec<Question>> {
        let phrasing = self.phrasing?;
        let codes = self.game.start_position().ok()?.codes();
        let mut codes: Vec<_> = codes.iter().collect();
        codes.sort();
        let earlier: Vec<_> = history(self.game).collect();
        Some(
            plan.iter()
                .map(|played| phrasing.question(played.type_id(), &codes, &earlier))
                .collect(),
        )
    }

    fn names(&self, plan: &[&Experiment]) -> Vec<String> {
        match self.questions(plan) {
            Some(questions) => questions.into_iter().map(|question| question.text).collect(),
            None => plan.iter().map(|played| self.game.experiment_text(played)).collect(),
        }
    }

    /// The experiments of a plan in words, each with its cost if that matters and it is no key.
    pub(super) fn planned(&self, plan: &[&Experiment]) -> Vec<String> {
        let line = |(name, played): (String, &&Experiment)| {
            let cost = Decimal::cost(self.game, self.game.cost(played).unsigned_abs());
            let is_priced = self.game.has_costs() && self.phrasing.is_none();
            if is_priced { format!("{name} (cost {cost})") } else { name }
        };
        self.names(plan).into_iter().zip(plan).map(line).collect()
    }

    /// The rows of the key, unless there are more than `most`.
    pub(super) fn patterns(&self, plan: &[&Experiment], most: usize) -> Option<Vec<Pattern>> {
        let whole = if self.game.has_choices() { most.min(MAX_PATTERNS) } else { most };
        let cut = || self.game.has_choices().then(|| self.rows(plan, most, true))?;
        self.rows(plan, whole, false).or_else(cut)
    }

    fn rows(&self, plan: &[&Experiment], most: usize, is_cut: bool) -> Option<Vec<Pattern>> {
        let (game, mut rows) = (self.game, Vec::new());
        let mut open: Vec<(Pattern, Position)> = vec![(Vec::new(), game.start_position().ok()?)];
        while let Some((mut row, position)) = open.pop() {
            let is_known = || game.answer(position.state(), &position.codes()).is_some();
            match plan.get(row.len()).filter(|_| !(is_cut && is_known())) {
                Some(played) => {
                    let mut branches = game.trials(&position).branches(played).ok()?;
                    branches.sort_by(|a, b| b.outcome.cmp(&a.outcome));
                    for branch in branches {
                        let seen = game.outcome_text(played.type_id(), &branch.outcome);
                        open.push(([&row[..], &[seen]].concat(), branch.position));
                    }
                }
                None => {
                    row.resize(plan.len(), String::new());
                    let answers =
                        game.answer_texts(position.state(), &position.codes()).into_iter();
                    let phrased = |text: String| {
                        self.phrasing.map_or(text.clone(), |words| words.answer(&text))
                    };
                    row.push(Vec::from_iter(answers.map(phrased)).join(" or "));
                    rows.push(row);
                }
            }
            if rows.len() + open.len() > most {
                return None;
            }
        }
        Some(rows)
    }
}

/// A text as a cell of CSV. Spreadsheets also split at semicolons and bars, which the `csv` crate
/// would leave bare.
fn cell(text: &str) -> String {
    let text = inert(text);
    match text.contains([',', ';', '|', '"']) {
        true => format!("\"{}\"", text.replace('"', "\"\"")),
        false => text,
    }
}

/// A cell that no spreadsheet takes for a formula. A number and a sign by itself are none.
fn inert(text: &str) -> String {
    let text = plain(text);
    let rest = text.trim_start().strip_prefix(['=', '+', '-', '@', '＝', '＋', '－', '＠']);
    let is_number =
        |rest: &str| rest.chars().all(|letter| letter.is_ascii_digit() || letter == '.');
    let is_harmless = text.starts_with(['+', '-']) && rest.is_some_and(is_number);
    if rest.is_some() && !is_harmless { format!("'{text}") } else { text }
}
