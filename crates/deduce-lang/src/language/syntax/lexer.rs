//! Cuts the text into tokens. White space, line ends included, only separates them.

use deduce_game::spelling::excerpt;
use deduce_table::{Diagnostic, LoadError, Source};

use super::ast::Span;
use crate::limits::{MAX_NAME_CHARS, MAX_RULES_BYTES};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Class {
    Name,
    Number,
    /// A text in quotes; the span includes them.
    Quoted,
    Symbol,
    End,
}

#[derive(Clone, Copy)]
pub struct Token {
    pub class: Class,
    pub span: Span,
}

/// The tokens of a source, the last of which is [`Class::End`].
pub fn tokens(source: &Source) -> Result<Vec<Token>, LoadError> {
    let text = source.text();
    if text.len() > MAX_RULES_BYTES {
        let limit = MAX_RULES_BYTES >> 20;
        let message = format!("the rules are longer than {limit} MiB, which is the limit");
        return Err(Diagnostic::new(source.name(), message).into());
    }
    let (mut tokens, mut at) = (Vec::<Token>::new(), 0);
    while let Some(first) = text[at..].chars().next() {
        let rest = &text[at..];
        let fail = |length: usize, message: String, hint: Option<&str>| {
            let error = Diagnostic::at(source, at..at + length, message);
            Err(error.with_hint(hint.map(str::to_owned)).into())
        };
        let (class, length) = match first {
            '#' => (None, run(rest, |c| c != '\n')),
            _ if is_blank(first) => (None, run(rest, is_blank)),
            '0'..='9' => (Some(Class::Number), number_length(rest)),
            _ if first.is_alphabetic() || first == '_' => (Some(Class::Name), run(rest, in_name)),
            '"' | '\'' => {
                let inside = run(&rest[1..], |c| c != first && !c.is_control());
                match rest[1 + inside..].chars().next() {
                    Some(close) if close == first => (Some(Class::Quoted), inside + 2),
                    None | Some('\n') => {
                        let hint = format!("add {first} before the end of the line");
                        return fail(1 + inside, "the quotes are never closed".into(), Some(&hint));
                    }
                    Some(_) => {
                        return fail(2 + inside, "the text holds a control character".into(), None);
                    }
                }
            }
            _ => match (foreign(rest), symbol_length(rest)) {
                (Some((symbol, hint)), _) => {
                    return fail(
                        symbol.len(),
                        format!("`{symbol}` means nothing here"),
                        Some(hint),
                    );
                }
                (None, Some(length)) => (Some(Class::Symbol), length),
                (None, None) => {
                    let shown = excerpt(&rest[..first.len_utf8()]);
                    let message = format!("`{shown}` (U+{:04X}) means nothing here", first as u32);
                    return fail(1, message, None);
                }
            },
        };
        if let Some(class) = class {
            let quotes = if class == Class::Quoted { 2 } else { 0 };
            if class != Class::Number && rest[..length].chars().count() > MAX_NAME_CHARS + quotes {
                let message =
                    format!("this is longer than {MAX_NAME_CHARS} letters, which is the limit");
                return fail(length, message, None);
            }
            tokens.push(Token { class, span: Span::new(at..at + length) });
        }
        at += length;
    }
    // Something that is missing at the end is best shown right after the last token.
    let end = tokens.last().map_or(0, |token| token.span.end as usize);
    tokens.push(Token { class: Class::End, span: Span::new(end..end) });
    Ok(tokens)
}

fn run(text: &str, goes_on: impl Fn(char) -> bool) -> usize {
    text.find(|letter| !goes_on(letter)).unwrap_or(text.len())
}

/// Pasted text brings spaces of no width.
fn is_blank(letter: char) -> bool {
    letter.is_whitespace() || matches!(letter, '\u{200b}' | '\u{feff}')
}

fn in_name(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '_'
}

/// Letters are taken in, so that `1e6` or `3rd` is refused as a whole.
fn number_length(text: &str) -> usize {
    let whole = run(text, in_name);
    match text.as_bytes()[whole..] {
        [b'.', b'0'..=b'9', ..] => whole + 1 + run(&text[whole + 1..], in_name),
        _ => whole,
    }
}

fn symbol_length(text: &str) -> Option<usize> {
    match text.as_bytes() {
        [b'=' | b'!' | b'<' | b'>', b'=', ..] | [b'.', b'.', ..] => Some(2),
        [first, ..] => b"()[]{},:;=<>+-*/%^".contains(first).then_some(1),
        [] => None,
    }
}

/// Habits from other languages, each with what to write instead.
fn foreign(text: &str) -> Option<(&'static str, &'static str)> {
    const QUOTES: &str = "use straight quotes: \"…\"";
    let habits = [
        ("&&", "write `and`"),
        ("&", "write `and`"),
        ("||", "write `or`"),
        ("|", "write `or`"),
        ("->", "write `implies`"),
        ("=>", "write `implies`"),
        ("<>", "write `!=`"),
        ("**", "write `^` for a power"),
        ("//", "a comment starts with `#`"),
        ("/*", "a comment starts with `#`"),
        ("..=", "`a..b` includes both ends"),
        ("“", QUOTES),
        ("”", QUOTES),
        ("„", QUOTES),
        ("‘", QUOTES),
    ];
    match text.as_bytes() {
        [b'(' | b')' | b',', ..] | [b'!', b'=', ..] => None,
        [b'!', ..] => Some(("!", "write `not`")),
        _ => habits.into_iter().find(|habit| text.starts_with(habit.0)),
    }
}
