//! What makes a cell open: the words of `any`, and the marks of `either`.

use crate::text::{fold, is_space};
use crate::words::is_terse_open;

/// The word for an empty cell in `any`.
pub(crate) const EMPTY: &str = "empty";

/// How programs write a list: Python's list, set and tuple, and R's vector.
const BRACKETS: [(&str, char); 4] = [("[", ']'), ("{", '}'), ("(", ')'), ("c(", ')')];

#[derive(Clone, Debug, Default)]
pub(crate) struct Opening {
    /// As cells are compared.
    any: Vec<String>,
    /// The longest first, so that `//` is not taken for two `/`.
    either: Vec<String>,
}

impl Opening {
    /// Adds words between commas.
    pub fn add_any(&mut self, words: &str) {
        let words = words.split(',').map(str::trim).filter(|word| !word.is_empty());
        self.any.extend(words.map(|word| fold(word).into_owned()));
    }

    /// Adds marks between spaces.
    pub fn add_either(&mut self, marks: &str) {
        self.add_marks(marks.trim().split(is_space).map(mark));
    }

    pub fn add(&mut self, other: &Self) {
        self.any.extend_from_slice(&other.any);
        self.add_marks(other.either.iter().cloned());
    }

    fn add_marks(&mut self, marks: impl Iterator<Item = String>) {
        self.either.extend(marks);
        self.either.sort_by_key(|mark| std::cmp::Reverse(mark.len()));
    }

    pub fn has_words(&self) -> bool {
        !self.any.is_empty()
    }

    pub fn has_marks(&self) -> bool {
        !self.either.is_empty()
    }

    /// Whether a cell with this text may show any outcome.
    pub fn is_any(&self, text: &str) -> bool {
        self.has_words() && {
            let key = fold(text);
            self.any.iter().any(|word| *word == key || key.is_empty() && word == EMPTY)
        }
    }

    /// The outcomes that a text lists between marks, or as a program writes a list.
    pub fn split<'a>(&self, text: &'a str) -> Vec<&'a str> {
        if self.either.iter().any(|mark| mark == ",")
            && let Some(members) = bracketed(text)
        {
            return if members.is_empty() { vec![""] } else { members };
        }
        let mut pieces = vec![text];
        for mark in &self.either {
            pieces = pieces.iter().flat_map(|piece| piece.split(mark)).map(str::trim).collect();
        }
        pieces.retain(|piece| !piece.is_empty());
        if pieces.is_empty() { vec![text] } else { pieces }
    }

    /// Whether a cell is read as anything but the one outcome that it spells.
    pub fn changes(&self, text: &str) -> bool {
        self.is_any(text) || self.has_marks() && self.split(text) != [text]
    }
}

/// A mark as it stands in a cell. A word has spaces around it, so that `or` spares `orange`.
pub(crate) fn mark(given: &str) -> String {
    match given {
        "" => " ".into(),
        word if word.chars().all(char::is_alphabetic) => format!(" {word} "),
        sign => sign.into(),
    }
}

/// The members of a list such as `['Mid', 'Top']`, `[1, 2]` or `[]`. A sign such as `[+]` is no
/// list, and nor is an aside such as `(rare)`.
pub(crate) fn bracketed(text: &str) -> Option<Vec<&str>> {
    let inner = |&(open, close): &(&str, char)| text.strip_prefix(open)?.strip_suffix(close);
    let mut rest = BRACKETS.iter().find_map(inner)?.trim();
    let is_plain = !rest.contains([',', '\'', '"']);
    let is_sign = is_terse_open(&fold(text)) || is_terse_open(&fold(rest));
    if is_plain && (text.starts_with('(') || is_sign) {
        return None;
    }
    let mut members = Vec::new();
    while !rest.is_empty() {
        let (member, after) = match rest.chars().next() {
            Some(quote @ ('\'' | '"')) => rest[1..].split_once(quote)?,
            _ => Some(rest.split_once(',').unwrap_or((rest, "")))
                .filter(|(member, _)| !member.starts_with('(') && !member.contains(['[', ']']))
                .filter(|(member, _)| member.contains('(') == member.contains(')'))?,
        };
        members.extend(Some(member.trim()).filter(|member| !member.is_empty()));
        rest = after.trim_start_matches([',', ' ']);
    }
    Some(members)
}
