//! The parser's place among the tokens, and the names that are in scope there.

use deduce_game::spelling::excerpt;
use deduce_table::{Diagnostic, LoadError, Source};
use rustc_hash::FxHashMap;

use super::ast::{Cell, Function, Label, Name, Span};
use super::lexer::{Class, Token, tokens};
use crate::fallible::Fallible;
use crate::limits::MAX_NESTING;

/// The words that start a statement are not among these, so `weight` or `cost` can be a name.
const RESERVED: [&str; 15] = [
    "and",
    "bool",
    "else",
    "false",
    "if",
    "implies",
    "in",
    "not",
    "or",
    "otherwise",
    "subset",
    "then",
    "true",
    "when",
    "where",
];

#[derive(Clone, Copy)]
pub enum Meaning {
    Value(Cell),
    Function(usize),
}

pub struct Parser<'a> {
    source: &'a Source,
    tokens: Vec<Token>,
    next: usize,
    depth: usize,
    /// For each name its meanings, innermost last, each with its place in `declared`.
    scope: FxHashMap<&'a str, Vec<(Meaning, usize)>>,
    declared: Vec<&'a str>,
    /// Where in `declared` the innermost block starts.
    block: usize,
    pub cells: usize,
    pub functions: Vec<Function>,
    /// The name of the function or value whose definition is being read.
    pub defining: Option<&'a str>,
}

impl<'a> Parser<'a> {
    pub fn new(source: &'a Source) -> Fallible<Self> {
        Ok(Self {
            source,
            tokens: tokens(source)?,
            next: 0,
            depth: 0,
            scope: FxHashMap::default(),
            declared: Vec::new(),
            block: 0,
            cells: 0,
            functions: Vec::new(),
            defining: None,
        })
    }

    pub fn peek(&self, ahead: usize) -> Token {
        self.tokens[(self.next + ahead).min(self.tokens.len() - 1)]
    }

    pub fn text(&self, span: Span) -> &'a str {
        &self.source.text()[span.range()]
    }

    /// The text of the token `ahead` of the next.
    pub fn word(&self, ahead: usize) -> &'a str {
        self.text(self.peek(ahead).span)
    }

    pub fn here(&self) -> Span {
        self.peek(0).span
    }

    /// From `start` to the last token taken.
    pub fn since(&self, start: Span) -> Span {
        start.to(self.tokens[self.next - 1].span)
    }

    pub fn advance(&mut self) -> Span {
        let span = self.here();
        self.next = (self.next + 1).min(self.tokens.len() - 1);
        span
    }

    pub fn eat(&mut self, word: &str) -> bool {
        let found = self.word(0) == word;
        if found {
            self.advance();
        }
        found
    }

    pub fn expect(&mut self, word: &str) -> Fallible<()> {
        if self.eat(word) { Ok(()) } else { Err(self.expected(&format!("`{word}`"), None)) }
    }

    /// Takes the bracket that closes the one at `open`.
    pub fn close(&mut self, bracket: &str, open: Span) -> Fallible<()> {
        if self.eat(bracket) {
            return Ok(());
        }
        let line = self.source.text()[..open.start as usize].matches('\n').count() + 1;
        let hint = format!("the `{}` on line {line} is still open", self.text(open));
        Err(self.expected(&format!("`{bracket}`"), Some(hint)))
    }

    pub fn error(&self, span: Span, message: impl Into<String>, hint: Option<String>) -> LoadError {
        Diagnostic::at(self.source, span.range(), message).with_hint(hint).into()
    }

    pub fn expected(&self, wanted: &str, hint: Option<String>) -> LoadError {
        let found = match self.peek(0).class {
            Class::End => "the end of the file".to_owned(),
            _ => format!("`{}`", excerpt(self.word(0))),
        };
        let hint = if self.word(0) == "=" { Some("write `==` to compare".into()) } else { hint };
        self.error(self.here(), format!("expected {wanted}, found {found}"), hint)
    }

    /// Parses one level further in.
    pub fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Fallible<T>) -> Fallible<T> {
        if self.depth == MAX_NESTING {
            let message =
                format!("nesting is deeper than {MAX_NESTING} levels, which is the limit");
            return Err(self.error(self.here(), message, Some("name a part with `let`".into())));
        }
        self.depth += 1;
        let parsed = parse(self);
        self.depth -= 1;
        parsed
    }

    /// Parses a block, at whose end the names declared in it go out of scope.
    pub fn scoped<T>(&mut self, parse: impl FnOnce(&mut Self) -> Fallible<T>) -> Fallible<T> {
        let outer = std::mem::replace(&mut self.block, self.declared.len());
        let parsed = parse(self);
        for name in self.declared.drain(self.block..) {
            self.scope.get_mut(name).and_then(Vec::pop);
        }
        self.block = outer;
        parsed
    }

    /// One or more items between commas. A comma may also precede a closing bracket.
    pub fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> Fallible<T>) -> Fallible<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(",") && !matches!(self.word(0), ")" | "]" | "}") {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// A list that may be empty, from the next token, which opens it, to `close`.
    pub fn bracketed<T>(
        &mut self,
        close: &str,
        item: impl FnMut(&mut Self) -> Fallible<T>,
    ) -> Fallible<Vec<T>> {
        let open = self.advance();
        let items = if self.word(0) == close { Vec::new() } else { self.list(item)? };
        self.close(close, open)?;
        Ok(items)
    }

    pub fn at_name(&self, ahead: usize) -> bool {
        self.peek(ahead).class == Class::Name && !RESERVED.contains(&self.word(ahead))
    }

    /// Takes a name that is about to be declared. It is not in scope yet.
    pub fn new_name(&mut self) -> Fallible<Name> {
        if !self.at_name(0) {
            let reserved = self.peek(0).class == Class::Name;
            return Err(self.expected("a name", reserved.then(|| "this word is reserved".into())));
        }
        self.cells += 1;
        Ok(Name { text: self.word(0).into(), span: self.advance(), cell: self.cells - 1 })
    }

    /// Takes a text in quotes.
    pub fn quoted(&mut self, wanted: &str) -> Fallible<Label> {
        if self.peek(0).class != Class::Quoted {
            return Err(self.expected(&format!("{wanted} in quotes"), None));
        }
        let (text, span) = (self.word(0), self.advance());
        match text[1..text.len() - 1].trim() {
            "" => Err(self.error(span, "there is nothing between the quotes", None)),
            text => Ok(Label { text: text.into(), span }),
        }
    }

    /// Brings a name into scope. It may hide a name of an outer block.
    pub fn declare(&mut self, name: &Name, meaning: Meaning) -> Fallible<()> {
        let meanings = self.scope.get(self.text(name.span));
        if meanings.and_then(|all| all.last()).is_some_and(|last| last.1 >= self.block) {
            let message = format!("`{}` is declared twice", name.text);
            return Err(self.error(name.span, message, Some("give this one another name".into())));
        }
        self.redeclare(name, meaning);
        Ok(())
    }

    /// Brings a name into scope, even if its own block has declared it.
    pub fn redeclare(&mut self, name: &Name, meaning: Meaning) {
        let text = self.text(name.span);
        self.scope.entry(text).or_default().push((meaning, self.declared.len()));
        self.declared.push(text);
    }

    pub fn meaning(&self, name: &str) -> Option<Meaning> {
        Some(self.scope.get(name)?.last()?.0)
    }

    pub fn names_in_scope(&self) -> impl Iterator<Item = &'a str> + '_ {
        self.declared.iter().copied()
    }

    /// Whether a statement further on declares this name.
    pub fn is_declared_later(&self, name: &str) -> bool {
        self.tokens[self.next..].windows(2).any(|pair| {
            matches!(
                self.text(pair[0].span),
                "let" | "set" | "param" | "secret" | "state" | "choose"
            ) && self.text(pair[1].span) == name
        })
    }
}
