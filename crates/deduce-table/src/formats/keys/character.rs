//! A character of a key, what a description says of it, and what a specimen may then show.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use crate::limits::RECORDS_MAX_NESTING;
use crate::sheet::{INAPPLICABLE, UNKNOWN};
use crate::text::fold;

#[derive(Default)]
pub(super) struct Character {
    pub name: String,
    pub is_measured: bool,
    pub unit: String,
    pub states: Vec<String>,
    /// It is inapplicable where one of these holds.
    pub rules: Vec<Rule>,
    /// Whether it may be inapplicable where it is not scored, for a cause that no rule states.
    pub may_lack: bool,
    /// Why it makes no test, if the file says so. It may still control others.
    pub left_out: Option<&'static str>,
    /// What it costs by the file's rating of its ease, if there is one.
    pub cost: Option<f64>,
}

/// Holds where each of some characters shows a state that excludes, or is itself inapplicable. It
/// has those characters, and for each of their states whether it excludes.
pub(super) type Rule = BTreeMap<usize, Vec<bool>>;

/// What a description says of one character.
#[derive(Clone, Default)]
pub(super) struct Score {
    pub states: Vec<usize>,
    /// The least and the greatest value of each range. An end that is not given is infinite.
    pub ranges: Vec<[f64; 2]>,
    pub is_inapplicable: bool,
    /// Whether some specimens may show something else, which is not known.
    pub is_partial: bool,
    /// Whether the states are only a default, for wherever the character applies.
    pub is_implicit: bool,
}

/// By character.
pub(super) type Scores = BTreeMap<usize, Score>;

/// Whether a character is inapplicable to an item.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Lack {
    surely: bool,
    perhaps: bool,
}

impl Score {
    /// Whether it says anything.
    pub fn is_given(&self) -> bool {
        self.has_values() || self.is_inapplicable
    }

    fn has_values(&self) -> bool {
        !self.states.is_empty() || !self.ranges.is_empty()
    }

    /// The states to which a specimen is confined. There are none if it may show any.
    fn known_states(&self) -> &[usize] {
        if self.is_partial { &[] } else { &self.states }
    }

    fn lack(&self) -> Lack {
        let is_all = !self.has_values() && !self.is_partial;
        Lack { surely: self.is_inapplicable && is_all, perhaps: self.is_inapplicable }
    }
}

/// What each character may show for one item. `spans` has the least and the greatest value of each
/// measurement in the whole key, which stand in for the missing end of a range.
pub(super) fn cells(
    characters: &[Character],
    scores: &Scores,
    spans: &[[f64; 2]],
) -> Vec<Vec<String>> {
    let blank = Score::default();
    let scores: Vec<_> =
        (0..characters.len()).map(|at| scores.get(&at).unwrap_or(&blank)).collect();
    let lacks = lacks(characters, &scores);
    let cell = |(at, character): (usize, &Character)| {
        let score = scores[at];
        let range = |&[low, high]: &[f64; 2]| match [low.max(spans[at][0]), high.min(spans[at][1])]
        {
            [low, high] if low == high => low.to_string(),
            [low, high] => format!("{low} to {high}"),
        };
        let mut cell = match score.known_states() {
            _ if lacks[at].surely => Vec::new(),
            _ if !score.ranges.is_empty() && !score.is_partial => {
                score.ranges.iter().map(range).collect()
            }
            _ if character.is_measured => vec![UNKNOWN.into()],
            [] => character.states.clone(),
            states => states.iter().map(|&state| character.states[state].clone()).collect(),
        };
        let is_unscored = !score.has_values() || score.is_partial;
        let may_lack = lacks[at].perhaps || character.may_lack && is_unscored;
        cell.extend(may_lack.then(|| INAPPLICABLE.into()));
        cell
    };
    characters.iter().enumerate().map(cell).collect()
}

/// What depends on an inapplicable character is so too, which a chain of rules passes on round by
/// round.
fn lacks(characters: &[Character], scores: &[&Score]) -> Vec<Lack> {
    let mut lacks: Vec<_> = scores.iter().map(|score| score.lack()).collect();
    for _ in 0..RECORDS_MAX_NESTING {
        let before = lacks.clone();
        for (at, character) in characters.iter().enumerate() {
            let is_scored = scores[at].has_values() && !scores[at].is_implicit;
            let is_present = is_scored && !scores[at].is_partial;
            for rule in &character.rules {
                let mut holds = Lack { surely: !is_scored, perhaps: true };
                for (&other, excludes) in rule {
                    let known = scores[other].known_states();
                    let Lack { surely, perhaps } = lacks[other];
                    let some = known.iter().any(|&state| excludes[state]);
                    let all = some && known.iter().all(|&state| excludes[state]);
                    holds.surely &= surely || all;
                    holds.perhaps &= match is_present {
                        // Its score shows that it applies, unless the other's says otherwise.
                        true => surely || some || perhaps && !known.is_empty(),
                        false => perhaps || some || known.is_empty(),
                    };
                }
                lacks[at].surely |= holds.surely;
                lacks[at].perhaps |= holds.perhaps;
            }
        }
        if lacks == before {
            break;
        }
    }
    lacks
}

/// Labels may repeat in a key, but outcomes and tests that read alike would be taken for one. A
/// label that is `taken` gets the `mark`, and failing that a number.
pub(super) fn distinct(mut name: String, mark: &str, taken: &mut FxHashSet<String>) -> String {
    let mut marks = [mark.to_owned()].into_iter().chain((taken.len()..).map(|n| n.to_string()));
    while !taken.insert(fold(&name[..]).into_owned()) {
        name = format!("{name} ({})", marks.next().unwrap_or_default());
    }
    name
}
