//! Typed text, character by character: where words end, and how far a label matches.

use crate::spelling::closest;

/// Punctuation that parts subsets.
pub(super) fn is_bar(c: char) -> bool {
    matches!(c, '|' | '/' | ';')
}

/// Punctuation that means nothing. U+FE0F follows some coloured squares.
pub(super) fn is_filler(c: char) -> bool {
    c.is_whitespace() || ",:=+()[]{}\"'`\u{fe0f}".contains(c)
}

/// Whether a word can end at `at`: anywhere but between two letters or two digits.
pub(super) fn is_boundary(text: &str, at: usize) -> bool {
    match (text[..at].chars().next_back(), text[at..].chars().next()) {
        (Some(a), Some(b)) => {
            !(a.is_alphabetic() && b.is_alphabetic() || a.is_numeric() && b.is_numeric())
        }
        _ => true,
    }
}

/// Walks `label` along `text`, and yields how many bytes of each agree after every character.
/// Any run of white space equals any other.
pub(super) fn agreement<'a>(
    label: &'a str,
    text: &'a str,
    any_case: bool,
) -> impl Iterator<Item = (usize, usize)> + 'a {
    let (mut wanted, mut given) = (label, text);
    std::iter::from_fn(move || {
        let (a, b) = (wanted.chars().next()?, given.chars().next()?);
        (wanted, given) = if a.is_whitespace() && b.is_whitespace() {
            (wanted.trim_start(), given.trim_start())
        } else if a == b || any_case && a.to_lowercase().eq(b.to_lowercase()) {
            (&wanted[a.len_utf8()..], &given[b.len_utf8()..])
        } else {
            return None;
        };
        Some((label.len() - wanted.len(), text.len() - given.len()))
    })
}

/// The integer that starts `text`, and its length in bytes.
pub(super) fn number(text: &str) -> Option<(i64, usize)> {
    let digits = text.strip_prefix('-').unwrap_or(text);
    let length = text.len() - digits.trim_start_matches(|c: char| c.is_ascii_digit()).len();
    Some((text[..length].parse().ok()?, length))
}

/// The first word of `text`, cut to a length that suits a message.
pub(super) fn first_word(text: &str) -> String {
    let ends = |c: char| is_filler(c) || is_bar(c);
    let word = text.split(ends).find(|word| !word.is_empty()).unwrap_or(text.trim());
    word.chars().take(40).collect()
}

/// The label that the first words of `text` are a slip for, if one is close.
pub(super) fn misspelt<'a>(text: &str, labels: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let is_word = |label: &&str| label.len() > 2 && label.chars().any(char::is_alphabetic);
    let labels: Vec<_> = labels.filter(is_word).collect();
    let words: Vec<_> = text.split_whitespace().take(8).collect();
    (1..=words.len()).rev().find_map(|count| {
        let typed = words[..count].join(" ");
        let as_long = labels.iter().filter(|label| label.split_whitespace().count() == count);
        closest(&typed, as_long.copied()).filter(|label| !label.eq_ignore_ascii_case(&typed))
    })
}

pub(super) fn quoted(label: &str) -> String {
    format!("`{label}`")
}
