//! Comparisons and membership.

use std::rc::Rc;

use deduce_game::{Formula, Term};
use deduce_logic::Node;

use super::Compiler;
use crate::fallible::Fallible;
use crate::language::list::List;
use crate::language::set::{Atom, Set};
use crate::language::syntax::ast::{Expr, Kind, Relation};
use crate::language::value::{Array, Pick, Value};

/// Up to this many pairs of members, `<` lists the pairs. That keeps reversing the order a
/// symmetry of the graph; beyond it, comparing numbers keeps the graph linear.
const MAX_PAIRS: usize = 256;

impl Compiler<'_> {
    pub(super) fn comparisons(
        &mut self,
        first: &Expr,
        links: &[(Relation, Expr)],
    ) -> Fallible<Formula> {
        let (mut left, mut parts) = ((first, self.evaluate(first)?), Vec::new());
        for (relation, right) in links {
            let right = (right, self.evaluate(right)?);
            if matches!(
                relation,
                Relation::Equal | Relation::Unequal | Relation::In | Relation::NotIn
            ) {
                self.warn_of_stranger(left.0, &left.1, &right.1)?;
                self.warn_of_stranger(right.0, &right.1, &left.1)?;
            }
            parts.push(self.relate(*relation, &left.1, &right.1)?);
            left = right;
        }
        Ok(self.graph().and(parts))
    }

    pub(super) fn relate(&mut self, relation: Relation, a: &Value, b: &Value) -> Fallible<Formula> {
        Ok(match relation {
            Relation::Equal => self.equal(a, b)?,
            Relation::Unequal => !self.equal(a, b)?,
            Relation::Less => self.less(a, b)?,
            Relation::Greater => self.less(b, a)?,
            Relation::AtMost => !self.less(b, a)?,
            Relation::AtLeast => !self.less(a, b)?,
            Relation::In => self.contains(b, a)?,
            Relation::NotIn => !self.contains(b, a)?,
        })
    }

    /// A literal that the other side can never be is most likely misspelt.
    fn warn_of_stranger(&mut self, literal: &Expr, value: &Value, other: &Value) -> Fallible<()> {
        let (Value::Atom(atom), Value::Choice(pick) | Value::Subset(pick)) = (value, other) else {
            return Ok(());
        };
        let is_word = |atom: Atom| atom.decimal().is_none();
        let is_suspect = match literal.kind {
            Kind::Word(_) => true,
            Kind::Number(..) => pick.set.iter().next().is_some_and(is_word),
            _ => false,
        };
        if !is_suspect || pick.set.place(atom).is_some() {
            return Ok(());
        }
        self.within(literal.span, |c| {
            if c.may_warn() {
                let hint = c.nearest(&pick.set, atom)?;
                c.warn(format!("`{atom}` is not in {}, so it never matches", pick.set), hint);
            }
            Ok(())
        })
    }

    pub(super) fn equal(&mut self, a: &Value, b: &Value) -> Fallible<Formula> {
        self.charge(1)?;
        match (a, b) {
            (Value::Truth(a), Value::Truth(b)) => Ok(!self.graph().xor(*a, *b)),
            (Value::Atom(a), Value::Atom(b)) => Ok((a == b).into()),
            (Value::Choice(pick), Value::Atom(atom)) | (Value::Atom(atom), Value::Choice(pick)) => {
                Ok(pick.has(atom))
            }
            (Value::Choice(a), Value::Choice(b)) => self.share_a_member(a, b),
            (Value::Array(a), Value::Array(b)) if a.items.len() == b.items.len() => {
                let parts = a.items.iter().zip(&b.items).map(|(a, b)| self.equal(a, b));
                let parts = parts.collect::<Fallible<Vec<_>>>()?;
                Ok(self.graph().and(parts))
            }
            _ if a.is_set() && b.is_set() => {
                let (a, b) = (self.members(a)?, self.members(b)?);
                let pairs = a.iter().map(|(m, holds)| (holds, b.has(&m)));
                let pairs = pairs.chain(b.iter().map(|(m, holds)| (holds, a.has(&m))));
                let parts: Vec<_> = pairs.map(|(a, b)| !self.graph().xor(a, b)).collect();
                Ok(self.graph().and(parts))
            }
            _ if a.may_be_number() && b.may_be_number() => {
                let numbers = [self.numeric(a)?, self.numeric(b)?];
                let (terms, _) = self.align(&numbers)?;
                self.equal_terms(terms[0], terms[1])
            }
            _ => {
                let message = format!("{} cannot be compared with {}", a.describe(), b.describe());
                let hint = (a.is_set() != b.is_set()).then(|| "`x in S` tests a member".to_owned());
                Err(self.diagnostic(message).with_hint(hint).into())
            }
        }
    }

    /// The paper's atom f($j), where one side is a parameter and the other a part of the secret.
    fn share_a_member(&mut self, a: &Pick, b: &Pick) -> Fallible<Formula> {
        self.charge(a.holds.len())?;
        let both: Vec<_> =
            a.iter().map(|(m, holds)| self.graph().and([holds, b.has(&m)])).collect();
        Ok(self.graph().or(both))
    }

    pub(super) fn equal_terms(&mut self, a: Term, b: Term) -> Fallible<Formula> {
        let parts = [!self.less_terms(a, b)?, !self.less_terms(b, a)?];
        Ok(self.graph().and(parts))
    }

    pub(super) fn less_terms(&mut self, a: Term, b: Term) -> Fallible<Formula> {
        let width = self.width(a) + self.width(b);
        self.charge(width)?;
        let graph = self.graph();
        Ok(match (graph.node(a.node()), graph.node(b.node())) {
            (&Node::Bit(a), &Node::Bit(b)) => graph.and([!a, b]),
            _ => graph.less(a, b),
        })
    }

    /// About the work of comparing a term: the operands of its sum, under any `a × sum + b`.
    pub(super) fn width(&mut self, term: Term) -> usize {
        let graph = &*self.graph();
        let operands = |term: Term| match graph.node(term.node()) {
            Node::Sum(parts) => &parts[..],
            _ => &[],
        };
        match operands(term) {
            parts if parts.len() > 2 => parts.len(),
            parts => 1 + parts.iter().map(|part| operands(part.0).len()).sum::<usize>(),
        }
    }

    pub(super) fn less(&mut self, a: &Value, b: &Value) -> Fallible<Formula> {
        if let (Value::Atom(Atom::Whole(a)), Value::Atom(Atom::Whole(b))) = (a, b) {
            return Ok((a < b).into());
        }
        if a.is_member() && b.is_member() {
            let (a, b) = (self.choice(a)?, self.choice(b)?);
            let atoms = || a.set.iter().chain(b.set.iter());
            if atoms().any(|atom| atom.decimal().is_none()) {
                let order = self.order_of(&a, &b)?;
                return self.precedes(&a, &b, |atom| order.place(atom).map_or(0, |at| at as i64));
            }
            if atoms().all(|atom| matches!(atom, Atom::Whole(_))) {
                return self.precedes(&a, &b, |atom| atom.decimal().map_or(0, |number| number.0));
            }
        }
        let numbers = [self.numeric(a)?, self.numeric(b)?];
        let (terms, _) = self.align(&numbers)?;
        self.less_terms(terms[0], terms[1])
    }

    /// The set that orders the words of both sides: a slot's own, or the first named one.
    fn order_of(&mut self, a: &Pick, b: &Pick) -> Fallible<Rc<Set>> {
        let own = [a, b].into_iter().filter(|pick| pick.slot.is_some()).map(|pick| &pick.set);
        let (mut tried, atoms) = (0, || a.set.iter().chain(b.set.iter()));
        let holds_both =
            |set: &&Rc<Set>| atoms().inspect(|_| tried += 1).all(|m| set.place(&m).is_some());
        let order = own.chain(&self.sets).find(holds_both).cloned();
        self.charge(tried)?;
        let hint = "words are ordered as in a set that holds both sides; declare one with `set`";
        order.ok_or_else(|| self.hinted("these words have no order", hint))
    }

    pub(super) fn precedes(
        &mut self,
        a: &Pick,
        b: &Pick,
        rank: impl Fn(&Atom) -> i64,
    ) -> Fallible<Formula> {
        let [a, b] = [a, b].map(|pick| pick.iter().map(|(m, f)| (rank(&m), f)).collect::<Vec<_>>());
        if a.len().min(b.len()) > 1 && a.len().saturating_mul(b.len()) > MAX_PAIRS {
            let [a, b] = [a, b].map(|side| {
                let graph = self.graph();
                let cases: Vec<_> =
                    side.iter().map(|&(rank, f)| (f, graph.constant(rank))).collect();
                graph.select(cases)
            });
            return self.less_terms(a, b);
        }
        self.charge(a.len() * b.len())?;
        let pairs = a.iter().flat_map(|a| b.iter().filter(|b| a.0 < b.0).map(|b| [a.1, b.1]));
        let parts: Vec<_> = pairs.map(|pair| self.graph().and(pair)).collect();
        Ok(self.graph().or(parts))
    }

    fn contains(&mut self, whole: &Value, part: &Value) -> Fallible<Formula> {
        match (whole, part) {
            (Value::Set(set), Value::Atom(atom)) => Ok(set.place(atom).is_some().into()),
            (Value::Subset(pick), Value::Atom(atom)) => Ok(pick.has(atom)),
            _ if whole.is_set() && part.is_set() => Err(self.hinted(
                "`in` tests a member, not a subset",
                "write `all(x in A: x in B)`, or `any(…)`",
            )),
            _ if whole.is_set() => {
                let (part, whole) = (self.choice(part)?, self.members(whole)?);
                self.share_a_member(&part, &whole)
            }
            (Value::Array(array), _) => {
                let parts = array.items.iter().map(|item| self.equal(item, part));
                let parts = parts.collect::<Fallible<Vec<_>>>()?;
                Ok(self.graph().or(parts))
            }
            (Value::List(list), Value::Array(tuple)) if tuple.items.len() == list.width => {
                self.listed(list, tuple)
            }
            (Value::List(list), _) => {
                let wanted =
                    format!("an array of {}, like the lines of {}", list.width, list.origin);
                Err(self.expected(&wanted, part))
            }
            _ => Err(self.expected("a set, an array or a list after `in`", whole)),
        }
    }

    /// A disjunction of conjunctions of plain variables: the shape from which codes and
    /// experiments are listed without a search.
    fn listed(&mut self, list: &List, tuple: &Array) -> Fallible<Formula> {
        self.charge(list.cells.len())?;
        let picks = tuple.items.iter().map(|item| self.choice(item));
        let picks = picks.collect::<Fallible<Vec<_>>>()?;
        let mut cases = Vec::new();
        for cells in list.tuples() {
            let has = |(pick, &cell): (&Rc<Pick>, &u32)| pick.has(&list.members.get(cell as usize));
            cases.push(self.graph().and(picks.iter().zip(cells).map(has)));
        }
        Ok(self.graph().or(cases))
    }
}
