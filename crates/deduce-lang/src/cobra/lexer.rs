//! Cuts Cobra's text format into tokens, one at a time.

use std::ops::Range;

use deduce_game::spelling::excerpt;

use super::remark::Remark;
use crate::limits::COBRA_MAX_TOKENS;

/// The words that start a statement.
pub(super) const STATEMENTS: [&str; 10] = [
    "VARIABLE",
    "VARIABLES",
    "CONSTRAINT",
    "ALPHABET",
    "MAPPING",
    "EXPERIMENT",
    "PARAMS_DISTINCT",
    "PARAMS_SORTED",
    "OUTCOME",
    "OUTCOMEX",
];

/// The binary operators, tightest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Connective {
    And,
    Or,
    ImpliedBy,
    Implies,
    Iff,
}

/// How a count is compared with its bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Comparison {
    Exactly,
    AtLeast,
    AtMost,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token<'a> {
    Statement(&'a str),
    Name(&'a str),
    Quoted(&'a str),
    Number(&'a str),
    Connective(Connective),
    Count(Comparison),
    Not,
    /// One of `(`, `)`, `,`, `-` and `$`.
    Mark(char),
    End,
}

/// Where one symbol starts another, the longer comes first.
const SYMBOLS: [(&str, Token); 21] = [
    ("&&", Token::Connective(Connective::And)),
    ("&", Token::Connective(Connective::And)),
    ("$", Token::Mark('$')),
    ("!", Token::Not),
    ("||", Token::Connective(Connective::Or)),
    ("|", Token::Connective(Connective::Or)),
    (",", Token::Mark(',')),
    ("(", Token::Mark('(')),
    (")", Token::Mark(')')),
    ("<->", Token::Connective(Connective::Iff)),
    ("<-", Token::Connective(Connective::ImpliedBy)),
    ("->", Token::Connective(Connective::Implies)),
    ("-", Token::Mark('-')),
    ("¬", Token::Not),
    ("∧", Token::Connective(Connective::And)),
    ("∨", Token::Connective(Connective::Or)),
    ("←", Token::Connective(Connective::ImpliedBy)),
    ("→", Token::Connective(Connective::Implies)),
    ("⇒", Token::Connective(Connective::Implies)),
    ("↔", Token::Connective(Connective::Iff)),
    ("⇔", Token::Connective(Connective::Iff)),
];

/// A text, and the next token in it.
pub(super) struct Lexer<'a> {
    text: &'a str,
    pub token: Token<'a>,
    pub span: Range<usize>,
    /// The span of the token before.
    pub last: Range<usize>,
    count: usize,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Result<Self, Remark> {
        let mut lexer = Self { text, token: Token::End, span: 0..0, last: 0..0, count: 0 };
        lexer.advance()?;
        Ok(lexer)
    }

    /// Moves on to the next token.
    pub fn advance(&mut self) -> Result<(), Remark> {
        let mut rest = self.text[self.span.end..].trim_start();
        while rest.starts_with('#') {
            rest = rest.split_once('\n').map_or("", |(_, after)| after.trim_start());
        }
        let start = self.text.len() - rest.len();
        let (token, length) = first_token(rest, start)?;
        self.token = token;
        self.last = std::mem::replace(&mut self.span, start..start + length);
        self.count += 1;
        if self.count > COBRA_MAX_TOKENS {
            let message =
                format!("the model has more than {COBRA_MAX_TOKENS} tokens, which is the limit");
            return Err(Remark::new(&self.span, message));
        }
        Ok(())
    }

    /// The next token as it is written.
    pub fn text(&self) -> &'a str {
        &self.text[self.span.clone()]
    }

    /// Takes the next token if it is this one.
    pub fn eat(&mut self, token: Token) -> Result<bool, Remark> {
        let found = self.token == token;
        if found {
            self.advance()?;
        }
        Ok(found)
    }

    /// Takes a name, quoted or not.
    pub fn name(&mut self, wanted: &str) -> Result<&'a str, Remark> {
        let (Token::Name(name) | Token::Quoted(name) | Token::Number(name)) = self.token else {
            return Err(self.expected(wanted));
        };
        self.advance()?;
        Ok(name)
    }

    /// Takes a number.
    pub fn number(&mut self, wanted: &str) -> Result<u32, Remark> {
        let Token::Number(digits) = self.token else {
            return Err(self.expected(wanted));
        };
        let too_large = |_| {
            let message = format!("this number is above {}, which is the limit", u32::MAX);
            Remark::new(&self.span, message)
        };
        let number = digits.parse().map_err(too_large)?;
        self.advance()?;
        Ok(number)
    }

    /// Says that something else should come next.
    pub fn expected(&self, wanted: &str) -> Remark {
        let quote = |span: &Range<usize>| excerpt(&self.text[span.clone()]);
        match self.token {
            // The fault is in the statement that stops short, not in the next one.
            Token::End | Token::Statement(_) => {
                Remark::new(&self.last, format!("expected {wanted} after `{}`", quote(&self.last)))
            }
            _ => {
                Remark::new(&self.span, format!("expected {wanted}, found `{}`", quote(&self.span)))
            }
        }
    }
}

/// The token at the start of `rest`, which lies at `start` in the text, and its length.
fn first_token(rest: &str, start: usize) -> Result<(Token<'_>, usize), Remark> {
    let run = |belongs: fn(char) -> bool| &rest[..rest.find(|c| !belongs(c)).unwrap_or(rest.len())];
    let Some(first) = rest.chars().next() else {
        return Ok((Token::End, 0));
    };
    if first.is_ascii_digit() {
        let digits = run(|c| c.is_ascii_digit());
        return Ok((Token::Number(digits), digits.len()));
    }
    if first.is_alphabetic() || first == '_' {
        let word = run(|c| c.is_alphanumeric() || c == '_');
        return Ok((word_token(word), word.len()));
    }
    let here = start..start + first.len_utf8();
    if first == '\'' || first == '"' {
        let length = rest[1..].find([first, '\n']).filter(|&at| rest[1 + at..].starts_with(first));
        let open = || {
            Remark::new(&here, "this quote is never closed")
                .hint(format!("end the name with {first} on the same line"))
        };
        return length
            .map(|length| (Token::Quoted(&rest[1..=length]), length + 2))
            .ok_or_else(open);
    }
    if let Some(&(symbol, token)) = SYMBOLS.iter().find(|symbol| rest.starts_with(symbol.0)) {
        return Ok((token, symbol.len()));
    }
    let hint = match first {
        '‘' | '’' | '“' | '”' | '`' => "names take straight quotes: 'name' or \"name\"",
        '[' | ']' | '{' | '}' | ';' => "a list is its members with commas between, and no brackets",
        '/' | '%' => "a comment starts with `#`",
        _ => "the operators are `!`, `&`, `|`, `<-`, `->` and `<->`",
    };
    let message = format!("`{}` has no meaning here", first.escape_debug());
    Err(Remark::new(&here, message).hint(hint))
}

fn word_token(word: &str) -> Token<'_> {
    match word {
        "Exactly" => Token::Count(Comparison::Exactly),
        "AtLeast" => Token::Count(Comparison::AtLeast),
        "AtMost" => Token::Count(Comparison::AtMost),
        _ if word.eq_ignore_ascii_case("and") => Token::Connective(Connective::And),
        _ if word.eq_ignore_ascii_case("or") => Token::Connective(Connective::Or),
        _ if STATEMENTS.contains(&word) => Token::Statement(word),
        _ => Token::Name(word),
    }
}
