//! The results of a comparison as a table, CSV, JSON or a plot.

use std::collections::BTreeMap;
use std::time::Duration;

use clap::ValueEnum;
use deduce_game::Game;
use deduce_lang::Loaded;
use deduce_strategy::{Decimal, Saved, Strategy};
use serde::Serialize;

use super::plot::{Curve, Plot};
use crate::failure::Failure;
use crate::found::Found;
use crate::text::{self, BOLD, plain};
use crate::{after, export, summary};

/// Makes a file of a comparison.
pub type ResultsWriter = fn(&Results) -> Result<Vec<u8>, Failure>;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum Measure {
    Average,
    Worst,
}

/// One strategy on one game.
#[derive(Serialize)]
pub(super) struct Row {
    value: Option<i64>,
    strategy: &'static str,
    codes: u64,
    total: Decimal,
    average: f64,
    worst: Decimal,
    proved: bool,
    stopped: bool,
    first_move: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    plan: Option<Vec<String>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    plan_cost: Option<Decimal>,
    seconds: f64,
    #[serde(skip)]
    shown_total: Decimal,
}

/// A ranking that makes no tree for a game that moves.
#[derive(Serialize)]
struct DeadEnd {
    value: Option<i64>,
    strategy: &'static str,
    reason: String,
}

/// The rows of a comparison.
#[derive(Serialize)]
pub struct Results {
    game: String,
    settings: BTreeMap<String, String>,
    until: String,
    after: Vec<String>,
    sweep: Option<String>,
    results: Vec<Row>,
    dead_ends: Vec<DeadEnd>,
    #[serde(skip)]
    pub(super) leaves_out_average: bool,
    #[serde(skip)]
    title: String,
    #[serde(skip)]
    measure: Measure,
    #[serde(skip)]
    unit: &'static str,
}

impl Row {
    pub(super) fn new(
        game: &Game,
        value: Option<i64>,
        strategy: Strategy,
        found: &Found,
        time: Duration,
    ) -> Self {
        let (totals, plan) = (&found.saved.totals, summary::plan(game, &found.saved));
        Self {
            value,
            strategy: strategy.name(),
            codes: totals.codes,
            total: Decimal::total(game, totals.total),
            average: totals.average(game),
            worst: Decimal::cost(game, totals.worst),
            proved: found.saved.proved,
            stopped: found.stopped.is_some(),
            first_move: summary::first_move(game, &found.saved),
            plan_cost: plan.as_ref().map(|_| Decimal::cost(game, totals.worst)),
            plan,
            seconds: summary::seconds(time),
            shown_total: summary::total(game, totals.total),
        }
    }
}

impl Results {
    pub(super) fn new(sweep: Option<String>, measure: Measure) -> Self {
        let (game, until, title, settings, results) = Default::default();
        let (after, dead_ends, leaves_out_average, unit) = Default::default();
        Self {
            game,
            settings,
            until,
            after,
            sweep,
            results,
            dead_ends,
            leaves_out_average,
            title,
            measure,
            unit,
        }
    }

    /// The formats of a comparison, by extension.
    pub fn formats() -> [(&'static str, ResultsWriter); 4] {
        [
            ("csv", |results| results.csv()),
            ("svg", |results| results.plot().svg()),
            ("json", |results| Ok(results.json().into())),
            ("txt", |results| Ok(text::unstyled(&results.text()).into())),
        ]
    }

    /// The contents of a file with this extension.
    pub fn contents(&self, extension: &str) -> Result<Vec<u8>, Failure> {
        export::pick(&Self::formats(), extension.as_ref(), extension)?(self)
    }

    pub(super) fn add(&mut self, loaded: &Loaded, saved: &Saved, row: Row) {
        let (game, mut settings) = (&loaded.game, loaded.settings.clone());
        settings.retain(|(name, _)| Some(name) != self.sweep.as_ref());
        (self.game, self.until) = (game.name().into(), saved.tree.until().to_string());
        let restrictions = saved
            .restrictions
            .describe(game)
            .map(plain)
            .map_or(String::new(), |text| format!("; {text}"));
        self.after = after::texts(game, game.history());
        let after = match self.after.is_empty() {
            true => String::new(),
            false => plain(format!("; after {}", self.after.join("; "))),
        };
        let title = text::title(game, if loaded.is_titled { &[] } else { &settings });
        self.title = format!("{title}, until {}{after}{restrictions}", self.until);
        self.settings = settings.into_iter().collect();
        self.unit = if game.has_costs() { "cost" } else { "number of experiments" };
        self.results.push(row);
    }

    pub(super) fn add_dead_end(
        &mut self,
        value: Option<i64>,
        strategy: Strategy,
        failure: &Failure,
    ) {
        let (strategy, reason) = (strategy.name(), failure.message.clone());
        self.dead_ends.push(DeadEnd { value, strategy, reason });
    }

    /// Whether the table gives this failure as the reason of a row.
    pub(super) fn shows(&self, failure: &Failure) -> bool {
        self.sweep.is_none() && self.dead_ends.iter().any(|end| end.reason == failure.message)
    }

    pub(super) fn is_empty(&self) -> bool {
        self.results.is_empty()
    }

    pub(super) fn any_stopped(&self) -> bool {
        self.results.iter().any(|row| row.stopped)
    }

    pub(super) fn json(&self) -> String {
        serde_json::to_string_pretty(self).expect("keys are strings") + "\n"
    }

    /// Only numbers and fixed names, so that no cell can be a spreadsheet's formula.
    pub(super) fn csv(&self) -> Result<Vec<u8>, Failure> {
        let mut writer = csv::Writer::from_writer(Vec::new());
        let head = ["strategy", "until", "codes", "total", "average", "worst", "proved", "seconds"];
        writer
            .write_record(self.sweep.as_deref().into_iter().chain(head))
            .map_err(Failure::usage)?;
        for row in &self.results {
            let cells = [
                row.strategy.to_owned(),
                self.until.clone(),
                row.codes.to_string(),
                row.total.to_string(),
                format!("{:.6}", row.average),
                row.worst.to_string(),
                row.proved.to_string(),
                format!("{:.3}", row.seconds),
            ];
            let value = row.value.map(|value| value.to_string());
            writer.write_record(value.into_iter().chain(cells)).map_err(Failure::usage)?;
        }
        writer.into_inner().map_err(Failure::usage)
    }

    /// A search that was stopped has no point, since its tree is not that strategy's.
    pub(super) fn plot(&self) -> Plot {
        let point = |row: &Row| match self.measure {
            Measure::Average => (row.value.unwrap_or(0), row.average),
            Measure::Worst => (row.value.unwrap_or(0), row.worst.to_f64()),
        };
        let curve = |(place, strategy): (usize, Strategy)| {
            let rows =
                self.results.iter().filter(|row| row.strategy == strategy.name() && !row.stopped);
            Curve { names: vec![strategy.name()], place, points: rows.map(point).collect() }
        };
        let curves = Strategy::every().enumerate().map(curve).collect();
        Plot {
            title: self.title.clone(),
            parameter: self.sweep.clone(),
            measure: self.measured(),
            curves,
        }
    }

    /// The table.
    pub fn text(&self) -> String {
        let table = match &self.sweep {
            Some(name) => format!("{}\n{}", self.measured(), self.sweep_table(name)),
            None => self.strategy_table(),
        };
        let note =
            if self.any_stopped() { "\n* stopped early: the best found, not proved\n" } else { "" };
        format!("{BOLD}{}{BOLD:#}\n{table}{note}", self.title)
    }

    fn measured(&self) -> String {
        let measure = if self.measure == Measure::Average { "Average" } else { "Worst" };
        format!("{measure} {}", self.unit)
    }

    fn strategy_table(&self) -> String {
        let head = ["Strategy", "First move", "Total", "Average", "Worst", "Seconds"];
        let line = |row: &Row| {
            let mut first = plain(row.first_move.as_deref().unwrap_or("-"));
            if let Some((end, _)) = first.char_indices().nth(36) {
                first.replace_range(end.., "…");
            }
            let name = format!("{}{}", row.strategy, if row.stopped { "*" } else { "" });
            let (average, seconds) = (format!("{:.4}", row.average), format!("{:.2}", row.seconds));
            vec![name, first, row.shown_total.to_string(), average, row.worst.to_string(), seconds]
        };
        let lines =
            [head.map(String::from).into()].into_iter().chain(self.results.iter().map(line));
        let width = self.results.iter().map(|row| row.strategy.len() + usize::from(row.stopped));
        let width = width.chain(self.dead_ends.iter().map(|end| end.strategy.len())).max();
        let width = width.unwrap_or(0).max(head[0].len());
        let mut lines: Vec<Vec<String>> = lines.collect();
        lines[0][0] = format!("{:width$}", head[0]);
        let dead_end = |end: &DeadEnd| format!("{:width$}  {}\n", end.strategy, plain(&end.reason));
        text::table(&lines, 2) + &self.dead_ends.iter().map(dead_end).collect::<String>()
    }

    fn sweep_table(&self, parameter: &str) -> String {
        let mut names: Vec<_> = Strategy::every().map(Strategy::name).collect();
        names.retain(|&name| self.results.iter().any(|row| row.strategy == name));
        let mut lines = vec![[parameter].iter().chain(&names).map(plain).collect()];
        for rows in self.results.chunk_by(|a, b| a.value == b.value) {
            let cell = |&name: &&str| match rows.iter().find(|row| row.strategy == name) {
                None => "-".to_owned(),
                Some(row) => match (self.measure, if row.stopped { "*" } else { "" }) {
                    (Measure::Average, mark) => format!("{mark}{:.4}", row.average),
                    (Measure::Worst, mark) => format!("{mark}{}", row.worst),
                },
            };
            let value = rows[0].value.map(|value| value.to_string());
            lines.push(value.into_iter().chain(names.iter().map(cell)).collect());
        }
        text::table(&lines, 0)
    }
}
