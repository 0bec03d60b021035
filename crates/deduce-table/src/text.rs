//! The text of cells: how it is tidied and compared, and how a spreadsheet names a column.

use std::borrow::Cow;

use deduce_game::spelling::excerpt;
use unicode_normalization::UnicodeNormalization;

/// How many things of one kind a message names.
pub(crate) const MAX_NAMED: usize = 8;

/// Includes the invisible characters that come along with text copied from the web.
pub(crate) fn is_space(letter: char) -> bool {
    letter.is_whitespace() || matches!(letter, '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{feff}')
}

/// A text without outer spaces, and on one line.
pub(crate) fn tidy(text: &str) -> Cow<'_, str> {
    if text.bytes().all(|byte| byte.is_ascii_graphic()) {
        return text.into();
    }
    let is_plain = |byte: u8| byte == b' ' || byte.is_ascii_graphic();
    if text.bytes().all(is_plain) && !text.contains("  ") {
        return text.trim_ascii().into();
    }
    let words: Vec<_> = text.split(is_space).filter(|word| !word.is_empty()).collect();
    words.join(" ").nfc().collect::<String>().into()
}

/// The form in which tidy texts are compared.
pub(crate) fn fold<'a>(text: impl Into<Cow<'a, str>>) -> Cow<'a, str> {
    match text.into() {
        // Going through capitals makes `ß` equal `SS`.
        text if !text.is_ascii() => text.to_uppercase().to_lowercase().into(),
        text if text.bytes().any(|b| b.is_ascii_uppercase()) => text.to_ascii_lowercase().into(),
        text => text,
    }
}

/// A column's letters in a spreadsheet: `A` for 0, `AA` for 26.
pub(crate) fn letters(column: u32) -> String {
    let (mut name, mut rest) = (String::new(), u64::from(column) + 1);
    while rest > 0 {
        name.insert(0, char::from(b'A' + ((rest - 1) % 26) as u8));
        rest = (rest - 1) / 26;
    }
    name
}

/// The column of these letters. Several must be capitals, so that a misspelt `id` is not one.
pub(crate) fn column_of(letters: &str) -> Option<u32> {
    let is_letter = |b: u8| b.is_ascii_uppercase() || letters.len() == 1 && b.is_ascii_lowercase();
    let digit = |byte: u8| u32::from(byte.to_ascii_uppercase() - b'A') + 1;
    ((1..=4).contains(&letters.len()) && letters.bytes().all(is_letter))
        .then(|| letters.bytes().fold(0, |sum, byte| 26 * sum + digit(byte)) - 1)
}

/// A user's text in a message.
pub(crate) fn quoted(text: &str) -> String {
    format!("`{}`", excerpt(text))
}

/// Such as `a, b and c`. A long list ends in a count.
pub(crate) fn listed(texts: impl IntoIterator<Item = String>) -> String {
    let mut texts = texts.into_iter();
    let mut named: Vec<_> = texts.by_ref().take(MAX_NAMED).collect();
    let last = match texts.count() {
        0 => named.pop().unwrap_or_default(),
        more => format!("{more} more"),
    };
    if named.is_empty() { last } else { format!("{} and {last}", named.join(", ")) }
}

/// `1 cell` or `2 cells`.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
