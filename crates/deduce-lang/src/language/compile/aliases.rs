//! The `alias` statements: other words that a player may type.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::language::syntax::ast::{Label, Span};

#[derive(Default)]
pub struct Aliases {
    /// By the label, and whether its words are marks.
    entries: FxHashMap<(Rc<str>, bool), Entry>,
    /// The labels that have a name in braces, which stands for any text.
    patterns: Vec<Rc<str>>,
}

struct Entry {
    span: Span,
    words: Vec<String>,
    is_used: bool,
}

impl Aliases {
    pub fn add(&mut self, label: &Label, words: &[Rc<str>], are_marks: bool) {
        let entry = self.entries.entry((label.text.clone(), are_marks)).or_insert_with(|| {
            self.patterns.extend(blank(&label.text).map(|_| label.text.clone()));
            Entry { span: label.span, words: Vec::new(), is_used: false }
        });
        entry.words.extend(words.iter().map(|word| word.to_string()));
    }

    pub fn pattern_count(&self) -> usize {
        self.patterns.len()
    }

    /// The other words for an outcome, a member or the name of a number.
    pub fn of(&mut self, label: &str) -> Vec<String> {
        let mut words = self.take(label, false);
        for pattern in self.patterns.clone().iter().filter(|pattern| &***pattern != label) {
            if let Some([before, name, after]) = blank(pattern)
                && let Some(text) = label.strip_prefix(before).and_then(|s| s.strip_suffix(after))
            {
                words.extend(self.take(pattern, false).iter().map(|word| word.replace(name, text)));
            }
        }
        words
    }

    /// The words that each count one of a number.
    pub fn marks_of(&mut self, name: &str) -> Vec<String> {
        self.take(name, true)
    }

    fn take(&mut self, label: &str, are_marks: bool) -> Vec<String> {
        self.entries.get_mut(&(label.into(), are_marks)).map_or_else(Vec::new, |entry| {
            entry.is_used = true;
            entry.words.clone()
        })
    }

    /// A warning for each statement that nothing was named like, in order.
    pub fn unused(&self) -> Vec<(Span, String)> {
        let warning = |((label, are_marks), entry): (&(Rc<str>, bool), &Entry)| {
            let what = if *are_marks { "number of an answer" } else { "outcome" };
            (!entry.is_used).then(|| (entry.span, format!("no {what} is named `{label}`")))
        };
        let mut unused: Vec<_> = self.entries.iter().filter_map(warning).collect();
        unused.sort_unstable_by_key(|warning| warning.0.start);
        unused
    }
}

/// What comes before the first name in braces, the name with its braces, and what comes after.
fn blank(label: &str) -> Option<[&str; 3]> {
    let start = label.find('{')?;
    let end = start + label[start..].find('}')? + 1;
    Some([&label[..start], &label[start..end], &label[end..]])
}
