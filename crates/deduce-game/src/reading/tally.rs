//! Reads numbers from a row of marks, one mark for each unit, such as `BBW`.

use super::text::{agreement, is_filler};
use crate::model::Game;
use crate::play::{Outcome, TypeId};

/// What fills the holes that got no mark.
const HOLES: [char; 3] = ['-', '.', '_'];

impl Game {
    /// The outcome that `text` names as a row of [marks](crate::Field::marks), in any order, if
    /// all fields of the type have marks. `-`, `0` and `none` are an empty row.
    pub fn parse_marks(&self, id: TypeId, text: &str) -> Option<Outcome> {
        let fields = self.experiment_type(id).fields().fields();
        let text = text.trim_matches(is_filler);
        if text.is_empty() || fields.iter().any(|field| field.marks.is_empty()) {
            return None;
        }
        let is_none = ["0", "none", "nothing"].iter().any(|word| text.eq_ignore_ascii_case(word));
        let (mut rest, mut counts) = (if is_none { "" } else { text }, vec![0; fields.len()]);
        while let Some(next) = rest.chars().next() {
            let length = |mark: &String| {
                agreement(mark, rest, true).find(|used| used.0 == mark.len()).map(|used| used.1)
            };
            let lengths: Vec<_> =
                fields.iter().map(|field| field.marks.iter().filter_map(length).max()).collect();
            let Some(longest) = lengths.iter().copied().max().flatten() else {
                rest =
                    rest.strip_prefix(next).filter(|_| is_filler(next) || HOLES.contains(&next))?;
                continue;
            };
            let mut owners = (0..fields.len()).filter(|&field| lengths[field] == Some(longest));
            let (Some(owner), None) = (owners.next(), owners.next()) else { return None };
            counts[owner] += 1;
            rest = &rest[longest..];
        }
        let ranges = fields.iter().map(|field| field.range(self.graph()));
        let fits = ranges.zip(&counts).all(|((low, high), count)| (low..=high).contains(count));
        fits.then(|| Outcome::new(counts))
    }
}
