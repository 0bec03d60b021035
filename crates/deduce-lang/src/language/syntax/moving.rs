//! The statements of games that move.

use super::ast::{Declaration, Expr, Name, Next, Rule};
use super::cursor::{Meaning, Parser};
use crate::fallible::Fallible;

impl Parser<'_> {
    /// One part of the state, with its first value.
    pub(super) fn state(&mut self) -> Fallible<(Declaration, Expr)> {
        let declaration = self.declaration()?;
        let name = &declaration.name;
        if !self.eat("=") {
            let hint = format!("give it a first value, as in `state {}: 0..9 = 0`", name.text);
            return Err(self.expected("`=`", Some(hint)));
        }
        let value = self.expression()?;
        self.declare(name, Meaning::Value(name.cell))?;
        Ok((declaration, value))
    }

    pub(super) fn choose(&mut self) -> Fallible<Rule> {
        let declarations = self.list(Self::declaration)?;
        let declarations = self.declare_all(declarations)?;
        let rule = if self.eat("where") { Some(self.expression()?) } else { None };
        Ok(Rule::Choose(declarations, rule))
    }

    pub(super) fn next(&mut self) -> Fallible<Next> {
        if !self.at_name(0) {
            return Err(self.expected("the name of a state or of a part of the secret", None));
        }
        let (text, span, is_whole) = (self.word(0), self.here(), self.defines());
        let target = Name { text: text.into(), span, cell: self.cell(text, span)? };
        self.advance();
        let mut indices = Vec::new();
        while !is_whole && self.word(0) == "[" {
            indices.extend(self.bracketed("]", Self::expression)?);
        }
        Ok(Next { target, indices, value: self.value(false)? })
    }

    /// An outcome, with its block if it has one.
    pub(super) fn outcome(&mut self, is_final: bool) -> Fallible<Rule> {
        let case = self.alternative()?;
        let (open, mut block) = (self.here(), Vec::new());
        if self.word(0) == "{" {
            block = self.nested(|parser| parser.scoped(Self::rules))?;
        }
        if !block.iter().all(|rule| matches!(rule, Rule::Let(..) | Rule::Cost(_) | Rule::Next(_))) {
            let message = "the block of an outcome can hold only `cost`, `next` and `let`";
            return Err(self.error(self.since(open), message, None));
        }
        Ok(Rule::Outcome { case, is_final, block })
    }
}
