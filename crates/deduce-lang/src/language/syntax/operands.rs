//! Operands: literals, names, calls, loops and indexing.

use deduce_game::spelling::{excerpt, suggest};
use deduce_table::LoadError;

use super::ast::{BUILTINS, Binder, Cell, Expr, FOLDS, Fold, Kind, Span};
use super::cursor::{Meaning, Parser};
use super::lexer::Class;
use super::statements::{RULES, STATEMENTS};
use crate::fallible::Fallible;
use crate::language::decimal;
use crate::language::interval::Interval;

const NO_RECURSION: &str = "say it with a loop, such as `sum(i in 1..n: …)` or `any(i in 1..n: …)`";

impl Parser<'_> {
    pub fn operand(&mut self) -> Fallible<Expr> {
        let start = self.here();
        let kind = self.primary()?;
        let base = Expr { span: self.since(start), kind };
        let mut indices = Vec::new();
        while self.word(0) == "[" {
            let open = self.advance();
            indices.extend(self.list(Self::expression)?);
            self.close("]", open)?;
        }
        if indices.is_empty() {
            return Ok(base);
        }
        Ok(Expr { span: self.since(start), kind: Kind::Index(Box::new(base), indices) })
    }

    fn primary(&mut self) -> Fallible<Kind> {
        match (self.peek(0).class, self.word(0)) {
            (Class::Number, _) => self.number(),
            (Class::Quoted, _) => Ok(Kind::Word(self.quoted("a word")?.text)),
            (_, word @ ("true" | "false")) => {
                self.advance();
                Ok(Kind::Truth(word == "true"))
            }
            (_, "(") => self.in_brackets(),
            (_, "{") if self.at_binder(1) => self.looping(Fold::Subset, "}"),
            (_, "[") if self.at_binder(1) => self.looping(Fold::Array, "]"),
            (_, "{") => Ok(Kind::Set(self.bracketed("}", Self::expression)?)),
            (_, "[") => self.array(),
            _ if self.at_name(0) && self.word(1) == "(" => self.call(),
            (_, name) if self.at_name(0) => {
                let span = self.advance();
                Ok(Kind::Name(self.cell(name, span)?))
            }
            _ => Err(self.expected("a value", None)),
        }
    }

    fn number(&mut self) -> Fallible<Kind> {
        let (text, span) = (self.word(0), self.advance());
        match decimal::parse(text) {
            Ok((digits, decimals)) => Ok(Kind::Number(digits, decimals)),
            Err(fault) => Interval::parse(text)
                .filter(|_| fault == decimal::Fault::TooLong)
                .map(Kind::Long)
                .ok_or_else(|| self.error(span, format!("`{}` {fault}", excerpt(text)), None)),
        }
    }

    fn in_brackets(&mut self) -> Fallible<Kind> {
        let open = self.advance();
        let inner = self.expression()?;
        if self.word(0) == "," {
            return Err(self.expected("`)`", Some("write a tuple as `[a, b]`".into())));
        }
        self.close(")", open)?;
        Ok(inner.kind)
    }

    fn array(&mut self) -> Fallible<Kind> {
        let mut keyed = None;
        let item = |parser: &mut Self| {
            let first = parser.expression()?;
            if !*keyed.get_or_insert(parser.word(0) == ":") {
                return Ok((None, first));
            }
            parser.expect(":")?;
            Ok((Some(first), parser.expression()?))
        };
        Ok(Kind::Array(self.bracketed("]", item)?))
    }

    /// The cell of a name that is in scope.
    pub fn cell(&self, name: &str, span: Span) -> Fallible<Cell> {
        match self.meaning(name) {
            Some(Meaning::Value(cell)) => Ok(cell),
            Some(Meaning::Function(_)) => {
                let hint = format!("call it: `{name}(…)`");
                Err(self.error(span, format!("`{name}` is a function"), Some(hint)))
            }
            None if self.defining == Some(name) => {
                let message = format!("`{name}` is used in its own definition");
                Err(self.error(span, message, Some(NO_RECURSION.into())))
            }
            None if STATEMENTS.contains(&name) || RULES.contains(&name) => {
                let hint = "the statement before it seems unfinished".to_owned();
                Err(self.error(span, format!("expected a value, found `{name}`"), Some(hint)))
            }
            None => {
                let hint = match suggest(name, self.names_in_scope().chain(["true", "false"])) {
                    _ if self.is_declared_later(name) => "declare it before its first use".into(),
                    Some(hint) => hint,
                    None => format!("if it is a word and not a name, write \"{name}\""),
                };
                Err(self.error(span, format!("`{name}` is not declared"), Some(hint)))
            }
        }
    }

    fn call(&mut self) -> Fallible<Kind> {
        let (name, span) = (self.word(0), self.advance());
        if let Some(Meaning::Function(index)) = self.meaning(name) {
            let wanted = self.functions[index].parameters.len();
            return Ok(Kind::Call(index, self.arguments(span, Some(wanted))?));
        }
        let fold = FOLDS.iter().find(|fold| fold.0 == name);
        match (fold, BUILTINS.iter().find(|builtin| builtin.0 == name)) {
            (Some(&(_, fold)), _) if self.at_binder(1) => self.looping(fold, ")"),
            (_, Some(&(_, builtin, wanted))) => {
                Ok(Kind::Builtin(builtin, self.arguments(span, wanted)?))
            }
            _ => Err(self.no_function(name, span, fold.is_some())),
        }
    }

    fn no_function(&self, name: &str, span: Span, is_fold: bool) -> LoadError {
        if is_fold {
            let hint = format!("write `{name}(x in Set: …)`");
            return self.error(span, format!("`{name}` runs over a set"), Some(hint));
        }
        if self.defining == Some(name) && self.meaning(name).is_none() {
            let message = format!("`{name}` calls itself, which a function cannot do");
            return self.error(span, message, Some(NO_RECURSION.into()));
        }
        let is_function = |name: &&str| matches!(self.meaning(name), Some(Meaning::Function(_)));
        let known = self.names_in_scope().filter(is_function);
        let hint = match name {
            _ if self.meaning(name).is_some() => Some(format!("to index it, write `{name}[…]`")),
            _ if self.is_declared_later(name) => Some("declare it before its first use".into()),
            "len" => Some("did you mean `size`?".into()),
            "exists" | "some" => Some("did you mean `any`?".into()),
            "forall" | "every" => Some("did you mean `all`?".into()),
            _ => suggest(name, known.chain(FOLDS.map(|f| f.0)).chain(BUILTINS.map(|b| b.0))),
        };
        self.error(span, format!("there is no function `{name}`"), hint)
    }

    fn arguments(&mut self, name: Span, wanted: Option<usize>) -> Fallible<Vec<Expr>> {
        let arguments = self.bracketed(")", Self::expression)?;
        let wanted = match wanted {
            None if arguments.is_empty() => "at least 1 argument".to_owned(),
            Some(1) if arguments.len() != 1 => "1 argument".to_owned(),
            Some(count) if arguments.len() != count => format!("{count} arguments"),
            _ => return Ok(arguments),
        };
        let message = format!("`{}` takes {wanted}, not {}", self.text(name), arguments.len());
        Err(self.error(self.since(name), message, None))
    }

    fn at_binder(&self, ahead: usize) -> bool {
        self.at_name(ahead) && self.word(ahead + 1) == "in"
    }

    /// `(x in S, y in T: body)`, in any kind of bracket.
    fn looping(&mut self, fold: Fold, close: &str) -> Fallible<Kind> {
        let open = self.advance();
        let (binders, body) = self.scoped(|parser| {
            let binders = parser.list(Self::binder)?;
            parser.expect(":")?;
            Ok((binders, parser.expression()?))
        })?;
        self.close(close, open)?;
        let problem = match (fold, binders.len()) {
            (Fold::Subset, 2..) => "a subset runs over one set",
            (Fold::Matching, 1 | 3..) => "`matching` runs over two sets",
            _ => return Ok(Kind::Loop(fold, binders, Box::new(body))),
        };
        Err(self.error(self.since(open), problem, None))
    }

    pub fn binder(&mut self) -> Fallible<Binder> {
        let name = self.new_name()?;
        self.expect("in")?;
        let domain = self.set_expression()?;
        self.declare(&name, Meaning::Value(name.cell))?;
        let filter = if self.eat("where") { Some(self.expression()?) } else { None };
        Ok(Binder { cell: name.cell, domain, filter })
    }
}
