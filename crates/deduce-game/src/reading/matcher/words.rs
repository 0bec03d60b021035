//! The matcher's smallest steps, which read one word, and its record of what was expected.

use super::{Matcher, Note, STEP_WORK, State, Tolerance};
use crate::reading::error::ParseError;
use crate::reading::shape::Words;
use crate::reading::text::{
    agreement, first_word, is_bar, is_boundary, is_filler, misspelt, quoted,
};

impl Matcher<'_> {
    /// What was expected where the best reading broke off.
    pub fn error(mut self) -> ParseError {
        let rest = self.text[self.furthest..].trim_start_matches(is_filler);
        let mut seen = rustc_hash::FxHashSet::default();
        self.expected.retain(|what| seen.insert(what.clone()));
        let labels =
            self.expected.iter().filter_map(|what| what.strip_prefix('`')?.strip_suffix('`'));
        let suggestion = misspelt(rest, labels).map(str::to_owned);
        let expected = match &self.expected[..] {
            [] => "a shorter text".to_owned(),
            [only] => only.clone(),
            [most @ .., last] if most.len() < 10 => format!("{} or {last}", most.join(", ")),
            [most @ .., last] => format!("{}, … or {last}", most[..5].join(", ")),
        };
        ParseError::Unexpected { expected, found: first_word(rest), suggestion }
    }

    pub(super) fn keyword(&mut self, state: State, keywords: &[&str]) -> Option<State> {
        let start = *self.starts(state.at, false).last()?;
        let fits = |keyword: &&&str| {
            let end = start + keyword.len();
            self.text.get(start..end).is_some_and(|text| text.eq_ignore_ascii_case(keyword))
                && is_boundary(self.text, end)
        };
        keywords.iter().find(fits).map(|keyword| State { at: start + keyword.len(), ..state })
    }

    pub(super) fn name(&mut self, states: &[State], name: &str) -> Vec<State> {
        let mut next = Vec::new();
        for &state in states {
            self.work += STEP_WORK;
            for start in self.starts(state.at, true) {
                self.ends(start, name, false, |at, _| next.push(State { at, ..state }));
            }
        }
        next
    }

    /// Where each of the words that fit at `at` ends, and its value.
    pub(super) fn word(&mut self, at: usize, words: &Words, past_bars: bool) -> Vec<(usize, i64)> {
        let mut found = Vec::new();
        self.work += STEP_WORK;
        for start in self.starts(at, past_bars) {
            self.work += words.list.len();
            if self.gave_up() {
                return Vec::new();
            }
            for word in &words.list {
                if self.tolerance > Tolerance::Printed || !word.is_alias {
                    let add = |end, is_whole: bool| {
                        found.push((end, !is_whole, word.is_alias, word.value))
                    };
                    self.ends(start, &word.text, words.short, add);
                }
            }
        }
        // Of words that cover the same text, whole ones beat prefixes and labels beat aliases.
        found.sort_unstable();
        found.dedup();
        let best = |run: &[(usize, bool, bool, i64)]| {
            let ties = run.iter().filter(|found| (found.1, found.2) == (run[0].1, run[0].2));
            ties.map(|found| (found.0, found.3)).collect::<Vec<_>>()
        };
        if found.is_empty() {
            let labels = words.list.iter().filter(|word| !word.is_alias);
            self.expect(at, labels.map(|word| quoted(&word.text)));
        }
        found.chunk_by(|a, b| a.0 == b.0).flat_map(best).collect()
    }

    /// Calls `found` with each end of `label`, or of a prefix of it, and whether it is whole.
    fn ends(&self, start: usize, label: &str, short: bool, mut found: impl FnMut(usize, bool)) {
        let rest = &self.text[start..];
        if self.tolerance == Tolerance::Printed {
            if rest.starts_with(label) {
                found(start + label.len(), true);
            }
            return;
        }
        for (used, length) in agreement(label, rest, self.tolerance >= Tolerance::Case) {
            let (is_whole, end) = (used == label.len(), start + length);
            let is_letter = short && is_whole && label.chars().count() == 1;
            let last = label[..used].chars().next_back().unwrap_or(' ');
            // The start of a number is another number, not a prefix.
            let cuts_number = last.is_numeric() && label[used..].starts_with(char::is_numeric);
            let is_prefix =
                self.tolerance == Tolerance::Prefix && last.is_alphanumeric() && !cuts_number;
            if is_letter || is_boundary(self.text, end) && (is_whole || is_prefix) {
                found(end, is_whole);
            }
        }
    }

    /// Where a word can start. A label may itself begin with punctuation, so each point of a run
    /// of it counts.
    pub(super) fn starts(&mut self, at: usize, past_bars: bool) -> Vec<usize> {
        if self.gave_up() {
            return Vec::new();
        }
        let is_skipped = |&(_, c): &(usize, char)| {
            self.tolerance > Tolerance::Printed && (is_filler(c) || past_bars && is_bar(c))
        };
        let skipped = self.text[at..].char_indices().take_while(is_skipped);
        let starts: Vec<_> =
            [at].into_iter().chain(skipped.map(|(i, c)| at + i + c.len_utf8())).collect();
        self.work += starts.len();
        starts
    }

    /// `may_stop` allows full stops at the end.
    pub(super) fn is_end(&mut self, at: usize, may_stop: bool) -> bool {
        let rest = &self.text[at..];
        let is_end = match self.tolerance {
            Tolerance::Printed => rest.is_empty(),
            _ => rest.chars().all(|c| is_filler(c) || may_stop && c == '.'),
        };
        if !is_end {
            self.expect(at, ["nothing more".to_owned()].into_iter());
        }
        is_end
    }

    pub(super) fn note(
        &mut self,
        state: State,
        at: usize,
        place: usize,
        values: (i64, i64),
    ) -> State {
        self.work += STEP_WORK + (values.1 - values.0) as usize;
        self.notes.push(Note { before: state.note, place, values });
        State { at, note: Some(self.notes.len() - 1) }
    }

    /// Only the most tolerant attempt is asked, since it gets furthest.
    pub(super) fn expect(&mut self, at: usize, what: impl Iterator<Item = String>) {
        if self.tolerance < Tolerance::Prefix || at < self.furthest {
            return;
        }
        if at > self.furthest {
            self.furthest = at;
            self.expected.clear();
        }
        if self.expected.len() < 100_000 {
            self.expected.extend(what);
        }
    }
}
