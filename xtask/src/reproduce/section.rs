//! One part of the report: a table, and what in it disagrees.

use std::collections::HashMap;

use serde_json::Value;

use crate::shell::Result;

/// The JSON that each command printed.
pub type Results = HashMap<String, Value>;

/// Stands between the arguments of two commands, of which the second reads the files of the first.
pub const THEN: &str = " && deduce ";

/// A table with its explanation.
pub struct Section {
    title: &'static str,
    about: &'static str,
    /// The head, then the body. The last cell of a row is its verdict.
    rows: Vec<Vec<String>>,
    /// How many figures were compared with a known one.
    pub checked: usize,
    pub faults: Vec<String>,
}

/// How a figure agrees, or how it does not.
pub type Verdict = std::result::Result<String, String>;

impl Section {
    pub fn new(title: &'static str, about: &'static str, head: &[&str]) -> Self {
        let head = head.iter().chain(&["Verdict"]).map(|&name| name.to_owned()).collect();
        Self { title, about, rows: vec![head], checked: 0, faults: Vec::new() }
    }

    /// Adds a row, with a verdict on each figure in it that is known.
    pub fn push(&mut self, mut cells: Vec<String>, verdicts: impl IntoIterator<Item = Verdict>) {
        let mut texts = Vec::new();
        for verdict in verdicts {
            self.checked += 1;
            texts.push(verdict.unwrap_or_else(|fault| {
                self.faults.push(format!("{}: {fault}", cells.join(", ")));
                format!("DISAGREES: {fault}")
            }));
        }
        texts.dedup();
        cells.push(texts.join("; "));
        self.rows.push(cells);
    }

    /// Its columns line up, so that it reads well on a terminal too.
    pub fn markdown(&self, commands: &[String]) -> String {
        let column = |place: usize| {
            let cells = self.rows.iter().map(|row| &row[place]);
            let width = cells.clone().map(|cell| cell.chars().count()).max().unwrap_or(0).max(3);
            (width, cells.skip(1).all(|cell| cell == "-" || cell.parse::<f64>().is_ok()))
        };
        let columns: Vec<_> = (0..self.rows[0].len()).map(column).collect();
        let line = |cells: &Vec<String>| {
            let cell = |(cell, &(width, is_number)): (&String, _)| match is_number {
                true => format!(" {cell:>width$} |"),
                false => format!(" {cell:width$} |"),
            };
            format!("|{}\n", cells.iter().zip(&columns).map(cell).collect::<String>())
        };
        let dashes = |&(width, is_number): &(usize, bool)| {
            "-".repeat(width - 1) + if is_number { ":" } else { "-" }
        };
        let mut lines: Vec<_> = self.rows.iter().map(line).collect();
        lines.insert(1, line(&columns.iter().map(dashes).collect()));
        let commands: String = commands.iter().map(|line| format!("deduce {line}\n")).collect();
        format!("## {}\n\n{}\n\n```sh\n{commands}```\n\n{}", self.title, self.about, lines.concat())
    }

    pub fn csv(&self) -> Result<Vec<u8>> {
        let mut writer = csv::Writer::from_writer(Vec::new());
        self.rows.iter().try_for_each(|row| writer.write_record(row))?;
        Ok(writer.into_inner()?)
    }
}
