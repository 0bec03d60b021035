//! Operators, by precedence climbing.

use super::ast::{Expr, Kind, Operator, Relation};
use super::cursor::Parser;
use crate::fallible::Fallible;

/// From the loosest to the tightest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Implies,
    Or,
    And,
    Compare,
    Range,
    Sum,
    Product,
    Power,
}

impl Parser<'_> {
    pub fn expression(&mut self) -> Fallible<Expr> {
        self.climb(Level::Implies)
    }

    /// An expression without comparisons or logic outside brackets, such as `1..n + 1`.
    pub fn set_expression(&mut self) -> Fallible<Expr> {
        self.climb(Level::Range)
    }

    /// An expression whose operators are no looser than `loosest`.
    fn climb(&mut self, loosest: Level) -> Fallible<Expr> {
        self.nested(|parser| {
            let start = parser.here();
            let mut left = parser.prefixed()?;
            while let Some(level) = parser.level().filter(|&level| level >= loosest) {
                let kind = parser.chain(left, level)?;
                left = Expr { span: parser.since(start), kind };
            }
            Ok(left)
        })
    }

    fn prefixed(&mut self) -> Fallible<Expr> {
        let start = self.here();
        let kind = if self.eat("not") {
            Kind::Not(Box::new(self.climb(Level::Compare)?))
        } else if self.eat("-") {
            Kind::Sum(vec![(-1, self.climb(Level::Power)?)])
        } else if self.word(0) == "if" {
            self.conditional()?
        } else {
            return self.operand();
        };
        Ok(Expr { span: self.since(start), kind })
    }

    fn conditional(&mut self) -> Fallible<Kind> {
        let mut branches = Vec::new();
        while self.eat("if") {
            let condition = self.expression()?;
            self.expect("then")?;
            branches.push((condition, self.expression()?));
            if !self.eat("else") {
                return Err(
                    self.expected("`else`", Some("an `if` needs a value either way".into()))
                );
            }
        }
        Ok(Kind::If(branches, Box::new(self.expression()?)))
    }

    /// The level of the operator that comes next, if one does.
    fn level(&self) -> Option<Level> {
        Some(match self.word(0) {
            "implies" => Level::Implies,
            "or" => Level::Or,
            "and" => Level::And,
            ".." => Level::Range,
            "+" | "-" => Level::Sum,
            "*" | "/" | "%" => Level::Product,
            "^" => Level::Power,
            _ => return self.relation().map(|_| Level::Compare),
        })
    }

    fn relation(&self) -> Option<Relation> {
        Some(match self.word(0) {
            "==" => Relation::Equal,
            "!=" => Relation::Unequal,
            "<" => Relation::Less,
            "<=" => Relation::AtMost,
            ">" => Relation::Greater,
            ">=" => Relation::AtLeast,
            "in" => Relation::In,
            "not" if self.word(1) == "in" => Relation::NotIn,
            _ => return None,
        })
    }

    /// All the operators of one level that follow `first`.
    fn chain(&mut self, first: Expr, level: Level) -> Fallible<Kind> {
        Ok(match level {
            Level::Implies => Kind::Implies(self.joined(first, "implies", Level::Or)?),
            Level::Or => Kind::Or(self.joined(first, "or", Level::And)?),
            Level::And => Kind::And(self.joined(first, "and", Level::Compare)?),
            Level::Compare => Kind::Compare(Box::new(first), self.comparisons()?),
            Level::Range => self.range(first)?,
            Level::Sum => Kind::Sum(self.summands(first)?),
            Level::Product | Level::Power => Kind::Product(Box::new(first), self.factors(level)?),
        })
    }

    fn joined(&mut self, first: Expr, word: &str, operands: Level) -> Fallible<Vec<Expr>> {
        let (mut parts, mut next) = (Vec::new(), first);
        loop {
            // Brackets must not change the graph, or they would hide a symmetry.
            match (word, next.kind) {
                ("and", Kind::And(inner)) | ("or", Kind::Or(inner)) => parts.extend(inner),
                (_, kind) => parts.push(Expr { span: next.span, kind }),
            }
            if !self.eat(word) {
                return Ok(parts);
            }
            next = self.climb(operands)?;
        }
    }

    fn comparisons(&mut self) -> Fallible<Vec<(Relation, Expr)>> {
        let mut links: Vec<(Relation, Expr)> = Vec::new();
        while let Some(relation) = self.relation() {
            let chains = |r| !matches!(r, Relation::In | Relation::NotIn | Relation::Unequal);
            if links.last().is_some_and(|last| !chains(last.0) || !chains(relation)) {
                let hint = "add brackets, or join the comparisons with `and`".to_owned();
                return Err(self.error(self.here(), "`in` and `!=` cannot be chained", Some(hint)));
            }
            self.eat("not");
            self.advance();
            links.push((relation, self.climb(Level::Range)?));
        }
        Ok(links)
    }

    fn range(&mut self, first: Expr) -> Fallible<Kind> {
        self.advance();
        let last = self.climb(Level::Sum)?;
        if self.word(0) == ".." {
            let hint = "to join two ranges, write `(a..b) + (c..d)`".to_owned();
            return Err(self.error(self.here(), "a range has only two ends", Some(hint)));
        }
        Ok(Kind::Range(Box::new([first, last])))
    }

    fn summands(&mut self, first: Expr) -> Fallible<Vec<(i64, Expr)>> {
        let mut parts = vec![(1, first)];
        while self.level() == Some(Level::Sum) {
            let sign = if self.word(0) == "+" { 1 } else { -1 };
            self.advance();
            parts.push((sign, self.climb(Level::Product)?));
        }
        Ok(parts)
    }

    fn factors(&mut self, level: Level) -> Fallible<Vec<(Operator, Expr)>> {
        let mut parts = Vec::new();
        while self.level() == Some(level) {
            let operator = match self.word(0) {
                "*" => Operator::Times,
                "/" => Operator::Divide,
                "%" => Operator::Remainder,
                _ => Operator::Power,
            };
            self.advance();
            // The operand takes in any further `^`, which thus groups to the right.
            parts.push((operator, self.climb(Level::Power)?));
        }
        Ok(parts)
    }
}
