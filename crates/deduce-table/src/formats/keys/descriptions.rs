//! The described items of a key, and the sheet that they make.

use super::character::{Character, Scores, cells};
use crate::input::diagnostic::Diagnostic;
use crate::input::source::Source;
use crate::limits::TABLE_MAX_CELLS;
use crate::model::Definition;
use crate::sheet::{Origin, Sheet};
use crate::text::{counted, listed, quoted};

/// The header of the items' names.
pub(super) const NAMES: &str = "taxon";

pub(super) struct Descriptions {
    /// The name of the format.
    pub format: &'static str,
    pub title: Option<String>,
    pub characters: Vec<Character>,
    /// The names of the characters that hold free text.
    pub texts: Vec<String>,
    pub items: Vec<(String, Scores)>,
}

impl Descriptions {
    /// Where a character is inapplicable to some items and no rule says why, it may be so to those
    /// that do not score it either.
    pub fn doubt_presence(&mut self) {
        for (&character, score) in self.items.iter().flat_map(|(_, scores)| scores) {
            let character = &mut self.characters[character];
            character.may_lack |= score.is_inapplicable && character.rules.is_empty();
        }
    }

    /// A row for each item that is described, and a column for each character that is scored.
    pub fn sheet(
        &self,
        source: &Source,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Sheet, Diagnostic> {
        let mut sheet = Sheet::new(source, Origin::Key(self.format));
        sheet.heading.clone_from(&self.title);
        if self.items.len().saturating_mul(self.size()) > TABLE_MAX_CELLS {
            return Err(sheet.past(TABLE_MAX_CELLS, "items times states and rules"));
        }
        let mut is_scored = vec![false; self.characters.len()];
        for (&character, score) in self.items.iter().flat_map(|(_, scores)| scores) {
            is_scored[character] |=
                score.is_given() && self.characters[character].left_out.is_none();
        }
        let used: Vec<_> = (0..is_scored.len()).filter(|&character| is_scored[character]).collect();
        if used.is_empty() {
            let message = format!("no description in the {} scores a character", self.format);
            return Err(sheet.whole(message));
        }
        sheet.set(1, 0, [NAMES])?;
        for (column, &character) in (1..).zip(&used) {
            let Character { name, is_measured, unit, states, cost, .. } =
                &self.characters[character];
            sheet.set(1, column, [name])?;
            sheet.measured.extend(is_measured.then_some(column));
            let definition = Definition { states: states.clone(), unit: unit.clone(), cost: *cost };
            sheet.definitions.insert(column, definition);
        }

        let spans = self.spans();
        let mut blank = Vec::new();
        for (number, (name, scores)) in (2..).zip(&self.items) {
            // Such an item could be any specimen, so that no other could ever be named.
            if !scores.values().any(|score| score.is_given() && !score.is_implicit) {
                blank.push(quoted(name));
                continue;
            }
            sheet.set(number, 0, [name])?;
            let cells = cells(&self.characters, scores, &spans);
            for (column, &character) in (1..).zip(&used) {
                sheet.set(number, column, &cells[character])?;
            }
        }
        sheet.sort();

        let unused = self.characters.iter().zip(is_scored).filter(|(_, is_scored)| !is_scored);
        let unused = unused.map(|(unused, _)| {
            format!("{} ({})", quoted(&unused.name), unused.left_out.unwrap_or("not scored"))
        });
        let texts = self.texts.iter().map(|name| format!("{} (free text)", quoted(name)));
        let undescribed = blank.iter().map(|name| format!("{name} (not described)"));
        sheet.left_out.extend(unused.chain(texts).chain(undescribed));
        if !blank.is_empty() {
            let count = counted(blank.len(), "description");
            let message = format!("left out {count} without any score: {}", listed(blank));
            warnings.push(sheet.whole(message).with_hint("the key never names these".to_owned()));
        }
        Ok(sheet)
    }

    /// The work of finding the cells of one item.
    fn size(&self) -> usize {
        let size = |character: &Character| {
            let rules = character.rules.iter().flat_map(|rule| rule.values());
            1 + character.states.len() + rules.map(Vec::len).sum::<usize>()
        };
        self.characters.iter().map(size).sum()
    }

    /// The least and the greatest value that is given for each character.
    fn spans(&self) -> Vec<[f64; 2]> {
        let mut spans = vec![[f64::INFINITY, f64::NEG_INFINITY]; self.characters.len()];
        for (&character, score) in self.items.iter().flat_map(|(_, scores)| scores) {
            for &value in score.ranges.iter().flatten().filter(|value| value.is_finite()) {
                let [low, high] = spans[character];
                spans[character] = [low.min(value), high.max(value)];
            }
        }
        spans
    }
}
