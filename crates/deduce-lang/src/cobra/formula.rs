//! Parses formulas, without recursion, into a list in which operands come before their operator.
//!
//! Disjunctions and implications become negated conjunctions, and nested conjunctions are merged.
//! Symmetry is proved from syntax, so `a | (b | c)` must not set `a` apart.

use std::ops::{Not, Range};

use rustc_hash::FxHashMap;

use super::lexer::{Comparison, Connective, Lexer, Token};
use super::remark::Remark;
use crate::limits::COBRA_MAX_NESTING;

/// A node of [`Formulas`], or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Operand(u32);

impl Operand {
    pub fn new(index: usize, negated: bool) -> Self {
        Self((index as u32) << 1 | u32::from(negated))
    }

    pub fn index(self) -> usize {
        self.0 as usize >> 1
    }

    pub fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }
}

impl Not for Operand {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

/// Every operator is commutative. Variables, mappings and positions are numbered from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Operator {
    Variable(u32),
    Mapped {
        mapping: u32,
        position: u32,
    },
    And,
    /// A chain of equivalences, which holds when an even number of its operands do not.
    Iff,
    Count(Comparison, u32),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Node {
    pub operator: Operator,
    pub operands: Vec<Operand>,
}

/// The formulas of the constraint, or of one experiment. Only atoms are shared.
#[derive(Debug, Default)]
pub(super) struct Formulas {
    pub nodes: Vec<Node>,
    atoms: FxHashMap<Operator, Operand>,
}

/// A bracket that is open, or the formula as a whole.
#[derive(Default)]
struct Group {
    bracket: Range<usize>,
    /// The function whose arguments these are, if any.
    function: Option<Token<'static>>,
    bound: u32,
    negated: bool,
    arguments: Vec<Operand>,
    /// For each connective, the operands of the chain that is not yet complete.
    chains: [Vec<Operand>; CONNECTIVES.len()],
}

const CONNECTIVES: [Connective; 5] =
    [Connective::And, Connective::Or, Connective::ImpliedBy, Connective::Implies, Connective::Iff];

impl Formulas {
    /// Parses one formula. `atom` reads a variable or a mapped parameter.
    pub fn parse<'a>(
        &mut self,
        lexer: &mut Lexer<'a>,
        mut atom: impl FnMut(&mut Lexer<'a>) -> Result<Operator, Remark>,
    ) -> Result<Operand, Remark> {
        let (mut group, mut outer) = (Group::default(), Vec::new());
        loop {
            let mut negated = false;
            while lexer.eat(Token::Not)? {
                negated = !negated;
            }
            if !matches!(lexer.token, Token::Name(_) | Token::Quoted(_)) {
                outer.push(std::mem::replace(&mut group, open(lexer, negated)?));
                if outer.len() > COBRA_MAX_NESTING {
                    let message = format!(
                        "brackets nest more than {COBRA_MAX_NESTING} deep, which is the limit"
                    );
                    return Err(Remark::new(&group.bracket, message));
                }
                continue;
            }
            let operand = self.atom(atom(lexer)?);
            let mut operand = if negated { !operand } else { operand };
            // Close brackets until something calls for another operand.
            loop {
                if let Token::Connective(connective) = lexer.token {
                    let tighter = self.complete(&mut group, operand, connective as usize);
                    group.chains[connective as usize].push(tighter);
                    break;
                }
                operand = self.complete(&mut group, operand, CONNECTIVES.len());
                if group.function.is_some() && lexer.token == Token::Mark(',') {
                    group.arguments.push(operand);
                    break;
                }
                let Some(parent) = outer.pop() else {
                    return Ok(operand);
                };
                close(lexer, &group)?;
                operand = self.apply(std::mem::replace(&mut group, parent), operand);
            }
            lexer.advance()?;
        }
    }

    /// Ends, with `last`, the chains of the `levels` tightest connectives.
    fn complete(&mut self, group: &mut Group, mut last: Operand, levels: usize) -> Operand {
        for (chain, connective) in group.chains.iter_mut().zip(CONNECTIVES).take(levels) {
            if !chain.is_empty() {
                chain.push(last);
                last = self.connect(connective, std::mem::take(chain));
            }
        }
        last
    }

    fn apply(&mut self, mut group: Group, last: Operand) -> Operand {
        group.arguments.push(last);
        let value = match group.function {
            Some(Token::Connective(connective)) => self.connect(connective, group.arguments),
            Some(Token::Count(how)) => self.add(Operator::Count(how, group.bound), group.arguments),
            _ => last,
        };
        if group.negated { !value } else { value }
    }

    fn connect(&mut self, connective: Connective, mut parts: Vec<Operand>) -> Operand {
        // An implication fails when all its premises hold and its one conclusion does not.
        let conclusions = match connective {
            Connective::And => return self.and(parts),
            Connective::Iff => return self.add(Operator::Iff, parts),
            Connective::Or => 0..parts.len(),
            Connective::ImpliedBy => 0..1,
            Connective::Implies => parts.len() - 1..parts.len(),
        };
        parts[conclusions].iter_mut().for_each(|part| *part = !*part);
        !self.and(parts)
    }

    fn and(&mut self, parts: Vec<Operand>) -> Operand {
        if let [only] = parts[..] {
            return only;
        }
        let mut flat = Vec::new();
        for part in parts {
            let node = &mut self.nodes[part.index()];
            if node.operator != Operator::And || part.is_negated() {
                flat.push(part);
                continue;
            }
            // Nothing else uses the inner node. Moving the shorter list avoids quadratic time.
            let mut inner = std::mem::take(&mut node.operands);
            if inner.len() > flat.len() {
                std::mem::swap(&mut inner, &mut flat);
            }
            flat.append(&mut inner);
        }
        self.add(Operator::And, flat)
    }

    fn atom(&mut self, operator: Operator) -> Operand {
        let known = self.atoms.get(&operator).copied();
        known.unwrap_or_else(|| {
            let operand = self.add(operator, Vec::new());
            self.atoms.insert(operator, operand);
            operand
        })
    }

    fn add(&mut self, operator: Operator, operands: Vec<Operand>) -> Operand {
        self.nodes.push(Node { operator, operands });
        Operand::new(self.nodes.len() - 1, false)
    }
}

/// Takes an opening bracket, with the function before it.
fn open(lexer: &mut Lexer, negated: bool) -> Result<Group, Remark> {
    let mut group = Group { negated, ..Group::default() };
    match lexer.token {
        Token::Connective(connective @ (Connective::And | Connective::Or))
            if lexer.text().starts_with(char::is_alphabetic) =>
        {
            group.function = Some(Token::Connective(connective));
            lexer.advance()?;
        }
        Token::Count(how) => {
            group.function = Some(Token::Count(how));
            lexer.advance()?;
            if !lexer.eat(Token::Mark('-'))? {
                let hint = format!("a count is written `{how:?}-2(x, y, z)`");
                return Err(lexer.expected("`-` and a number").hint(hint));
            }
            group.bound = lexer.number("a number")?;
        }
        Token::Mark('(') => {}
        _ => {
            let hint =
                "a formula starts with a variable, `F$1`, `!`, `(`, `And(`, `Or(` or a count";
            return Err(lexer.expected("a formula").hint(hint));
        }
    }
    group.bracket = lexer.span.clone();
    match lexer.eat(Token::Mark('('))? {
        true => Ok(group),
        false => {
            Err(lexer.expected("`(`").hint("the operands go in brackets, with commas between"))
        }
    }
}

fn close(lexer: &mut Lexer, group: &Group) -> Result<(), Remark> {
    match lexer.token {
        Token::Mark(')') => lexer.advance(),
        Token::End | Token::Statement(_) => {
            Err(Remark::new(&group.bracket, "this bracket is never closed").hint("add a `)`"))
        }
        _ if group.function.is_some() => Err(lexer.expected("an operator, `,` or `)`")),
        _ => Err(lexer.expected("an operator or `)`")),
    }
}
