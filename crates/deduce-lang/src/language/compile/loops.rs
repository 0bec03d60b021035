//! Loops over sets, arrays and lists. Over a subset that varies, each member comes with a guard:
//! the formula that says that it is there.

use std::rc::Rc;

use deduce_game::Formula;

use super::Compiler;
use crate::fallible::Fallible;
use crate::language::set::{Atom, Set};
use crate::language::syntax::ast::{Binder, Expr, Fold};
use crate::language::value::{Pick, Value};
use crate::limits::MAX_MATCHING;

/// What to do for each combination of values, given its guards that are not always true.
pub type Visit<'v, 'a> = dyn FnMut(&mut Compiler<'a>, &[Formula]) -> Fallible<()> + 'v;

impl<'a> Compiler<'a> {
    /// Gives the binders each combination of values in turn.
    pub(super) fn each(
        &mut self,
        binders: &[Binder],
        guards: &mut Vec<Formula>,
        visit: &mut Visit<'_, 'a>,
    ) -> Fallible<()> {
        let Some((binder, inner)) = binders.split_first() else { return visit(self, guards) };
        let domain = self.evaluate(&binder.domain)?;
        let length = self.within(binder.domain.span, |c| c.length(&domain))?;
        self.within(self.at, |c| {
            let outer = guards.len();
            for place in 0..length {
                let guard = c.bind(binder, &domain, place)?;
                if guard != Formula::FALSE {
                    guards.extend(Some(guard).filter(|&guard| guard != Formula::TRUE));
                    c.each(inner, guards, visit)?;
                    guards.truncate(outer);
                }
            }
            Ok(())
        })
    }

    /// How many values a loop over `domain` takes, all charged at once to fail early.
    fn length(&mut self, domain: &Value) -> Fallible<usize> {
        let length = match domain {
            Value::Set(set) => set.len(),
            Value::Subset(pick) => pick.holds.len(),
            Value::Array(array) => array.items.len(),
            Value::List(list) => list.tuples().len(),
            _ => return Err(self.expected("a set to run over", domain)),
        };
        self.charge(length).map(|()| length)
    }

    /// Gives a binder the value at `place`, and returns its guard.
    fn bind(&mut self, binder: &Binder, domain: &Value, place: usize) -> Fallible<Formula> {
        let (value, guard) = match domain {
            Value::Set(set) => (Value::Atom(set.get(place)), Formula::TRUE),
            Value::Subset(pick) => (Value::Atom(pick.set.get(place)), pick.holds[place]),
            Value::Array(array) => (array.items[place].clone(), Formula::TRUE),
            Value::List(list) => {
                let cells = &list.cells[place * list.width..][..list.width];
                let items = cells.iter().map(|&cell| Value::Atom(list.members.get(cell as usize)));
                let keys = Rc::new(Set::Range { first: 1, len: list.width });
                (self.array(keys, items.collect())?, Formula::TRUE)
            }
            _ => return Err(self.expected("a set to run over", domain)),
        };
        self.cells[binder.cell] = Some(value);
        match &binder.filter {
            Some(filter) if guard != Formula::FALSE => {
                let filter = self.condition(filter)?;
                Ok(self.graph().and([guard, filter]))
            }
            _ => Ok(guard),
        }
    }

    pub(super) fn fold(&mut self, fold: Fold, binders: &[Binder], body: &Expr) -> Fallible<Value> {
        match fold {
            Fold::All | Fold::Any | Fold::Count => self.fold_conditions(fold, binders, body),
            Fold::Sum | Fold::Product | Fold::Min | Fold::Max => {
                self.fold_numbers(fold, binders, body)
            }
            Fold::Subset => self.comprehension(&binders[0], body),
            Fold::Array => self.tabulate(binders, body),
            Fold::Matching => self.matching(binders, body),
        }
    }

    fn fold_conditions(&mut self, fold: Fold, binders: &[Binder], body: &Expr) -> Fallible<Value> {
        let mut parts = Vec::new();
        self.each(binders, &mut Vec::new(), &mut |c, guards| {
            let body = c.condition(body)?;
            let witness = if fold == Fold::All { !body } else { body };
            parts.push(c.guarded(guards, witness)?);
            Ok(())
        })?;
        Ok(match fold {
            Fold::All => Value::Truth(!self.graph().or(parts)),
            Fold::Any => Value::Truth(self.graph().or(parts)),
            _ => self.count(parts).map(|term| self.whole_value(term))?,
        })
    }

    pub(super) fn guarded(&mut self, guards: &[Formula], formula: Formula) -> Fallible<Formula> {
        if guards.is_empty() {
            return Ok(formula);
        }
        self.charge(guards.len())?;
        Ok(self.graph().and(guards.iter().copied().chain([formula])))
    }

    fn fold_numbers(&mut self, fold: Fold, binders: &[Binder], body: &Expr) -> Fallible<Value> {
        let mut parts = Vec::new();
        self.each(binders, &mut Vec::new(), &mut |c, guards| {
            let value = c.evaluate(body)?;
            parts.push(match c.guarded(guards, Formula::TRUE)? {
                Formula::TRUE => value,
                guard => c.within(body.span, |c| c.or_neutral(fold, guard, value))?,
            });
            Ok(())
        })?;
        if fold == Fold::Sum {
            return self.sum(parts.into_iter().map(|part| (1, part, body.span)));
        }
        self.combine(fold, &parts, body.span)
    }

    /// `value` if the guard holds, and otherwise what leaves the fold unchanged.
    fn or_neutral(&mut self, fold: Fold, guard: Formula, value: Value) -> Fallible<Value> {
        if matches!(fold, Fold::Min | Fold::Max) {
            let hint = "run over the whole set, and use `if x in S then … else …`";
            return Err(self.hinted("`min` and `max` need a set that does not vary", hint));
        }
        let neutral = self.numeric(&Value::whole((fold == Fold::Product).into()))?;
        self.merge_numbers(&[(guard, value), (!guard, Value::Number(neutral))])
    }

    /// `{x in S: condition}`.
    fn comprehension(&mut self, binder: &Binder, body: &Expr) -> Fallible<Value> {
        let domain = self.evaluate_as(&binder.domain, |c, domain| match domain.is_set() {
            true => c.members(&domain).map(Value::Subset),
            false => Err(c.expected("a set", &domain)),
        })?;
        let (set, mut holds) = (self.members(&domain)?.set.clone(), Vec::new());
        for place in 0..set.len() {
            let guard = self.bind(binder, &domain, place)?;
            let body = if guard == Formula::FALSE { guard } else { self.condition(body)? };
            holds.push(self.graph().and([guard, body]));
        }
        self.subset(Pick::new(set, holds))
    }

    /// `[x in S: value]`, with one dimension per binder.
    fn tabulate(&mut self, binders: &[Binder], body: &Expr) -> Fallible<Value> {
        let Some((binder, inner)) = binders.split_first() else { return self.evaluate(body) };
        let (mut keys, mut items) = (Vec::<Atom>::new(), Vec::new());
        self.each(std::slice::from_ref(binder), &mut Vec::new(), &mut |c, guards| {
            let key = c.cell(binder.cell)?;
            keys.push(c.within(binder.domain.span, |c| match guards {
                [] => c.atom(&key),
                _ => Err(c.error("the keys of an array cannot vary")),
            })?);
            items.push(c.tabulate(inner, body)?);
            Ok(())
        })?;
        self.keyed_array(keys, items)
    }

    /// The size of a largest matching. By Kőnig's theorem it is that of a least vertex cover:
    /// the least, over subsets S of the left side, of the left vertices outside S and the
    /// neighbours of S.
    fn matching(&mut self, binders: &[Binder], body: &Expr) -> Fallible<Value> {
        let (mut rows, mut columns) = (Vec::new(), Vec::<Atom>::new());
        self.each(&binders[..1], &mut Vec::new(), &mut |c, guards| {
            if rows.len() == MAX_MATCHING {
                return Err(c.past_limit(format!("the first set has over {MAX_MATCHING} members")));
            }
            let mut edges = Vec::new();
            c.each(&binders[1..], &mut guards.to_vec(), &mut |c, guards| {
                let (column, edge) = (c.cell(binders[1].cell)?, c.condition(body)?);
                edges.push((c.atom(&column)?, c.guarded(guards, edge)?));
                Ok(())
            })?;
            columns.extend(edges.iter().map(|edge| edge.0.clone()));
            rows.push(c.gather(edges)?);
            Ok(())
        })?;
        let columns = self.new_set(columns.into_iter())?;
        self.charge(((rows.len() + 1) * (columns.len() + 1)) << rows.len())?;
        let mut covers = Vec::new();
        for subset in 0..1usize << rows.len() {
            let inside = || (0..rows.len()).filter(|row| subset >> row & 1 == 1);
            let neighbours =
                columns.iter().map(|m| self.graph().or(inside().map(|row| rows[row].has(&m))));
            let mut cover: Vec<_> = neighbours.collect();
            cover.extend((inside().count()..rows.len()).map(|_| Formula::TRUE));
            covers.push(self.count(cover)?);
        }
        let least = self.graph().least(covers);
        Ok(least.map_or(Value::whole(0), |term| self.whole_value(term)))
    }
}
