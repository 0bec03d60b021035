//! The text of DELTA: directives, comments in angle brackets, and the marks of RTF.

use std::ops::Range;

use crate::input::diagnostic::Diagnostic;
use crate::input::source::Source;
use crate::text::{quoted, tidy};

/// A part of a file.
#[derive(Clone, Copy)]
pub(super) struct Part<'a> {
    pub source: &'a Source,
    /// A slice of the source's text.
    pub text: &'a str,
}

/// What follows each star that starts a directive. One starts a line, or is one that is read.
pub(super) fn directives<'a>(source: &'a Source, known: &[&str]) -> Vec<Part<'a>> {
    let text = source.text();
    let is_start = |&at: &usize| {
        let before = text[..at].trim_end_matches([' ', '\t']);
        let rest = Part { source, text: &text[at + 1..] };
        let word = rest.text.trim_start_matches(' ').bytes().take(3);
        match before.is_empty() || before.ends_with('\n') {
            true => word.filter(u8::is_ascii_uppercase).count() == 3,
            false => before.len() < at && known.iter().any(|phrase| rest.after(phrase).is_some()),
        }
    };
    let starts: Vec<_> = text.match_indices('*').map(|found| found.0).filter(is_start).collect();
    let ends = starts.iter().copied().skip(1).chain([text.len()]);
    starts
        .iter()
        .zip(ends)
        .map(|(start, end)| Part { source, text: &text[start + 1..end] })
        .collect()
}

impl<'a> Part<'a> {
    pub fn with(self, text: &'a str) -> Self {
        Self { text, ..self }
    }

    /// What follows a phrase such as `CHARACTER LIST`, of whose words three letters are enough.
    pub fn after(self, phrase: &str) -> Option<Self> {
        let rest = phrase.split(' ').try_fold(self.text, |rest, word| {
            let rest = rest.trim_start();
            let after = rest.trim_start_matches(|letter: char| letter.is_ascii_uppercase());
            let written = &rest[..rest.len() - after.len()];
            (written.len() >= word.len().min(3) && word.starts_with(written)).then_some(after)
        });
        rest.map(|rest| self.with(rest))
    }

    /// The parts between the letters outside comments for which `is_mark` holds. It is also given
    /// the letters before and after.
    pub fn split(
        self,
        is_mark: impl Fn(char, char, char) -> bool,
    ) -> Result<Vec<Self>, Diagnostic> {
        let mut parts = Vec::new();
        let mut open = Vec::new();
        let mut start = 0;
        let mut before = ' ';
        let afters = self.text.chars().skip(1).chain([' ']);
        for ((at, letter), after) in self.text.char_indices().zip(afters) {
            match letter {
                // A bar makes the next sign plain.
                _ if before == '|' || is_comparison(before, letter) => {}
                '<' => open.push(at),
                '>' => _ = open.pop(),
                _ if open.is_empty() && is_mark(before, letter, after) => {
                    parts.push(self.with(&self.text[start..at]));
                    start = at + letter.len_utf8();
                }
                _ => {}
            }
            before = letter;
        }
        parts.push(self.with(&self.text[start..]));
        match open.first() {
            Some(&at) => {
                Err(self.with(&self.text[at..at + 1]).fault("opens a comment that is not closed"))
            }
            None => Ok(parts),
        }
    }

    pub fn words(self) -> Result<Vec<Self>, Diagnostic> {
        let mut words = self.split(|_, letter, _| letter.is_whitespace())?;
        words.retain(|word| !word.bare().is_empty());
        Ok(words)
    }

    /// The characters or the items of a list, each of which starts with `#`.
    pub fn entries(self) -> Result<Vec<Self>, Diagnostic> {
        Ok(self.split(|before, letter, _| letter == '#' && before.is_whitespace())?.split_off(1))
    }

    /// The parts of an entry, each of which ends in a slash before a space.
    pub fn phrases(self) -> Result<Vec<Self>, Diagnostic> {
        self.split(|_, letter, after| letter == '/' && after.is_whitespace())
    }

    /// Its text without comments.
    pub fn bare(self) -> String {
        self.to_depth(0)
    }

    /// Its text with the comments in parentheses, each up to a colon or semicolon, and without the
    /// comments in those.
    pub fn with_asides(self) -> String {
        self.to_depth(1).replace(" )", ")").replace("( ", "(").replace(" ()", "").replace("()", "")
    }

    fn to_depth(self, most: usize) -> String {
        let mut out = String::new();
        let mut depth = 0;
        let mut is_cut = false;
        let mut letters = self.text.chars();
        let mut before = ' ';
        while let Some(letter) = letters.next() {
            let shown = match letter {
                _ if is_comparison(std::mem::replace(&mut before, letter), letter) => Some(letter),
                '|' => letters.next(),
                '<' => {
                    depth += 1;
                    Some('(')
                }
                '>' if depth > 0 => {
                    out.extend((depth <= most).then_some(')'));
                    depth -= 1;
                    is_cut &= depth > 0;
                    None
                }
                ':' | ';' if depth == 1 => {
                    is_cut = true;
                    None
                }
                letter => Some(letter),
            };
            out.extend(shown.filter(|_| depth <= most && !is_cut));
        }
        tidy(&without_rtf(&out)).into_owned()
    }

    /// The places of the things that a text in it, such as `3` or `3-5`, counts among so many.
    pub fn numbers(self, text: &str, count: usize) -> Result<Range<usize>, Diagnostic> {
        let (first, last) = text.split_once('-').unwrap_or((text, text));
        match (first.parse::<usize>(), last.parse()) {
            (Ok(first @ 1..), Ok(last)) if first <= last && last <= count => Ok(first - 1..last),
            _ => Err(self.fault(&format!("has {} for a number from 1 to {count}", quoted(text)))),
        }
    }

    /// A message that starts by quoting it.
    pub fn fault(self, problem: &str) -> Diagnostic {
        let text = self.text.trim();
        let start = text.as_ptr().addr() - self.source.text().as_ptr().addr();
        let message = format!("{} {problem}", quoted(&tidy(text)));
        Diagnostic::at(self.source, start..start + text.len(), message)
    }
}

/// Whether an angle bracket is a sign, as in `few (<3)`, and has nothing to do with a comment.
fn is_comparison(before: char, letter: char) -> bool {
    before == '(' && matches!(letter, '<' | '>')
}

/// A text without marks such as `\i{}`, and with the letters that others stand for.
fn without_rtf(text: &str) -> String {
    let mut pieces = text.split('\\');
    let mut out = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let code =
            piece.strip_prefix('\'').and_then(|hex| u8::from_str_radix(hex.get(..2)?, 16).ok());
        if let Some(code) = code {
            out += &encoding_rs::WINDOWS_1252.decode_without_bom_handling(&[code]).0;
            out += &piece[3..];
            continue;
        }
        let numbered = piece.trim_start_matches(|letter: char| letter.is_ascii_alphabetic());
        let unsigned = numbered.strip_prefix('-').filter(|rest| rest.starts_with(char::is_numeric));
        let rest = unsigned.unwrap_or(numbered).trim_start_matches(|c: char| c.is_ascii_digit());
        let number = numbered[..numbered.len() - rest.len()].parse::<i32>().ok();
        let mut rest = rest.strip_prefix(' ').unwrap_or(rest);
        out.extend(match &piece[..piece.len() - numbered.len()] {
            "u" => {
                // A letter for programs without Unicode follows.
                rest = rest.strip_prefix(|letter| letter != '{').unwrap_or(rest);
                number.and_then(|number| char::from_u32(number.rem_euclid(1 << 16) as u32))
            }
            "endash" | "emdash" => Some('–'),
            "lquote" | "rquote" => Some('\''),
            "ldblquote" | "rdblquote" => Some('"'),
            "par" | "line" | "tab" => Some(' '),
            _ => None,
        });
        out += rest;
    }
    out.replace(['{', '}'], "")
}
