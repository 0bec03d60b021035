//! The words of NEXUS, and the commands that they make.

use crate::input::diagnostic::Diagnostic;
use crate::input::source::Source;
use crate::limits::TABLE_MAX_CELLS;
use crate::text::quoted;

/// The signs that are words by themselves, as far as they matter here.
const SIGNS: [char; 9] = [';', ',', '=', '/', '(', ')', '{', '}', '"'];

#[derive(Clone, Copy)]
pub(super) struct Word<'a> {
    /// As written, with any quotes.
    pub text: &'a str,
    pub starts_line: bool,
}

/// The words of each command, without comments.
pub(super) fn commands(source: &Source) -> Result<Vec<Vec<Word<'_>>>, Diagnostic> {
    let mut commands = vec![Vec::new()];
    let mut rest = source.text().trim_start().get("#NEXUS".len()..).unwrap_or_default();
    let mut starts_line = true;
    let mut count = 0;
    while let Some(first) = rest.chars().next() {
        let length = match first {
            '[' => comment(rest),
            '\'' => quotation(rest),
            _ if first.is_whitespace() || SIGNS.contains(&first) => Some(first.len_utf8()),
            _ => {
                let ends = |letter: char| {
                    letter.is_whitespace() || letter == '[' || SIGNS.contains(&letter)
                };
                rest.find(ends).or(Some(rest.len()))
            }
        };
        let opening = Word { text: &rest[..first.len_utf8()], starts_line };
        let length = length.ok_or_else(|| opening.fault(source, "is not closed"))?;
        match (first, commands.last_mut()) {
            (';', Some(last)) if !last.is_empty() => commands.push(Vec::new()),
            ('\n', _) => starts_line = true,
            (_, Some(last)) if !matches!(first, '[' | ';') && !first.is_whitespace() => {
                last.push(Word { text: &rest[..length], starts_line });
                starts_line = false;
                count += 1;
            }
            _ => {}
        }
        if count > TABLE_MAX_CELLS {
            return Err(
                opening.fault(source, &format!("is past {TABLE_MAX_CELLS} words, the limit"))
            );
        }
        rest = &rest[length..];
    }
    commands.retain(|command| !command.is_empty());
    Ok(commands)
}

/// The length of the comment with which a text starts. Comments nest.
fn comment(text: &str) -> Option<usize> {
    let mut depth = 0;
    let is_last = |byte| {
        depth += i64::from(byte == b'[') - i64::from(byte == b']');
        depth == 0
    };
    text.bytes().position(is_last).map(|at| at + 1)
}

/// The length of the quotation with which a text starts. A quote within it is doubled.
fn quotation(text: &str) -> Option<usize> {
    let mut at = 0;
    while text[at..].starts_with('\'') {
        at += 2 + text[at + 1..].find('\'')?;
    }
    Some(at)
}

impl Word<'_> {
    pub fn is(self, keyword: &str) -> bool {
        self.text.eq_ignore_ascii_case(keyword)
    }

    /// What it says. Outside quotes, an underscore is a space.
    pub fn label(self) -> String {
        match self.text.strip_prefix('\'').and_then(|rest| rest.strip_suffix('\'')) {
            Some(inner) => inner.replace("''", "'").trim().to_owned(),
            None => self.text.replace('_', " ").trim().to_owned(),
        }
    }

    /// A message that starts by quoting it.
    pub fn fault(self, source: &Source, problem: &str) -> Diagnostic {
        let start = self.text.as_ptr().addr() - source.text().as_ptr().addr();
        let message = format!("{} {problem}", quoted(self.text));
        Diagnostic::at(source, start..start + self.text.len(), message)
    }
}

/// The value of an option such as `NCHAR=5` or `SYMBOLS="0 1 2"`, with a space between its words.
pub(super) fn option(command: &[Word], name: &str) -> Option<String> {
    let at = command.windows(2).position(|pair| pair[0].is(name) && pair[1].is("="))?;
    match &command[at + 2..] {
        [first, rest @ ..] if first.is("\"") => {
            let words = rest.iter().take_while(|word| !word.is("\""));
            Some(Vec::from_iter(words.map(|word| word.text)).join(" "))
        }
        rest => rest.first().map(|word| word.text.trim_matches('\'').to_owned()),
    }
}
