//! Members, sets and arrays: making them, indexing them and choosing among them.

use std::rc::Rc;

use deduce_game::Formula;
use deduce_game::spelling::suggest;
use deduce_table::LoadError;

use super::Compiler;
use crate::fallible::Fallible;
use crate::language::decimal;
use crate::language::set::{Atom, Set};
use crate::language::value::{Array, Pick, Value};
use crate::limits::{MAX_DIMENSIONS, MAX_MEMBERS};

/// Steps charged for a member of a listed set, which is hashed and stored twice.
const MEMBER_STEPS: usize = 4;

impl Compiler<'_> {
    /// Checks the size of a set that is about to be made.
    pub(super) fn set_size(&self, size: i64) -> Fallible<usize> {
        match usize::try_from(size.max(0)) {
            Ok(size) if size <= MAX_MEMBERS => Ok(size),
            _ => Err(self.error(format!(
                "this set would have {size} members, and the limit is {MAX_MEMBERS}"
            ))),
        }
    }

    pub(super) fn new_set(
        &mut self,
        atoms: impl ExactSizeIterator<Item = Atom>,
    ) -> Fallible<Rc<Set>> {
        self.charge(MEMBER_STEPS * (atoms.len() + 1))?;
        let set: Set = atoms.collect();
        self.set_size(set.len() as i64).map(|_| Rc::new(set))
    }

    pub(super) fn array(&mut self, keys: Rc<Set>, items: Vec<Value>) -> Fallible<Value> {
        let inner = |item: &Value| if let Value::Array(array) = item { array.depth } else { 0 };
        let depth = 1 + items.iter().map(inner).max().unwrap_or(0);
        if depth > MAX_DIMENSIONS {
            return Err(self.past_limit(format!("this has more than {MAX_DIMENSIONS} dimensions")));
        }
        self.charge(items.len() + 1)?;
        Ok(Value::Array(Rc::new(Array { keys, items, depth })))
    }

    pub(super) fn keyed_array(&mut self, keys: Vec<Atom>, items: Vec<Value>) -> Fallible<Value> {
        let set = self.new_set(keys.iter().cloned())?;
        match (0..).zip(&keys).find(|&(place, key)| set.place(key) != Some(place)) {
            Some((_, key)) => Err(self.error(format!("the key `{key}` is given twice"))),
            None => self.array(set, items),
        }
    }

    /// A value that is fixed and can be a member of a set.
    pub(super) fn atom(&mut self, value: &Value) -> Fallible<Atom> {
        let atom = match value {
            Value::Atom(atom) => Some(atom.clone()),
            Value::Number(number) => {
                let digits = self.graph().value(number.term);
                digits.map(|digits| Atom::new(&decimal::text(digits, number.decimals)))
            }
            _ => None,
        };
        atom.ok_or_else(|| self.expected("a fixed number or word", value))
    }

    /// The place of a member that must be in the set.
    pub(super) fn place(&mut self, set: &Set, atom: &Atom) -> Fallible<usize> {
        if let Some(place) = set.place(atom) {
            return Ok(place);
        }
        let hint = self.nearest(set, atom)?;
        Err(self.diagnostic(format!("`{atom}` is not in {set}")).with_hint(hint).into())
    }

    /// A suggestion for a word that is not in a set.
    pub(super) fn nearest(&mut self, set: &Set, atom: &Atom) -> Fallible<Option<String>> {
        let (Set::Listed { members, .. }, Atom::Word(word)) = (set, atom) else { return Ok(None) };
        self.charge(MEMBER_STEPS * members.len())?;
        let words = members.iter().filter_map(|member| match member {
            Atom::Word(word) => Some(&**word),
            Atom::Whole(_) => None,
        });
        Ok(suggest(word, words))
    }

    /// A value as one of several members.
    pub(super) fn choice(&mut self, value: &Value) -> Fallible<Rc<Pick>> {
        let cases = match value {
            Value::Choice(pick) => return self.charge(pick.holds.len()).map(|()| pick.clone()),
            Value::Atom(atom) => vec![(atom.clone(), Formula::TRUE)],
            Value::Number(number) => {
                let atom = |digits| Atom::new(&decimal::text(digits, number.decimals));
                self.cases(number.term)?.into_iter().map(|(v, holds)| (atom(v), holds)).collect()
            }
            _ => return Err(self.expected("a number or a word", value)),
        };
        self.gather(cases)
    }

    /// The members of a set or a subset, or a member alone.
    pub(super) fn members(&mut self, value: &Value) -> Fallible<Rc<Pick>> {
        match value {
            Value::Subset(pick) => self.charge(pick.holds.len()).map(|()| pick.clone()),
            Value::Set(set) => {
                self.charge(set.len())?;
                Ok(Pick::new(set.clone(), vec![Formula::TRUE; set.len()]))
            }
            _ => self.choice(value),
        }
    }

    /// Picks each member when any of its formulas holds.
    pub(super) fn gather(&mut self, cases: Vec<(Atom, Formula)>) -> Fallible<Rc<Pick>> {
        let set = self.new_set(cases.iter().map(|case| case.0.clone()))?;
        let mut formulas = vec![Vec::new(); set.len()];
        for (atom, formula) in &cases {
            formulas[self.place(&set, atom)?].push(*formula);
        }
        let holds = formulas.into_iter().map(|parts| self.graph().or(parts)).collect();
        Ok(Pick::new(set, holds))
    }

    /// A subset, or a set if nothing about it varies.
    pub(super) fn subset(&mut self, pick: Rc<Pick>) -> Fallible<Value> {
        if pick.holds.iter().all(|&holds| holds == Formula::TRUE) {
            return Ok(Value::Set(pick.set.clone()));
        }
        if pick.holds.iter().any(|holds| holds.node() != Formula::TRUE.node()) {
            return Ok(Value::Subset(pick));
        }
        let kept: Vec<_> = pick.iter().filter(|m| m.1 == Formula::TRUE).map(|m| m.0).collect();
        self.new_set(kept.into_iter()).map(Value::Set)
    }

    /// Unions and differences, from the left. A run of one sign is taken at once.
    pub(super) fn combine_sets(&mut self, parts: &[(i64, Value)]) -> Fallible<Value> {
        let mut result = self.gather(Vec::new())?;
        for run in parts.chunk_by(|a, b| a.0 == b.0) {
            self.charge(result.holds.len())?;
            let mut cases: Vec<_> = if run[0].0 > 0 { result.iter().collect() } else { Vec::new() };
            for (_, part) in run {
                if !part.is_set() {
                    let message = format!("a set cannot be combined with {}", part.describe());
                    return Err(self.hinted(message, "put a single member in braces: `{x}`"));
                }
                cases.extend(self.members(part)?.iter());
            }
            let joined = self.gather(cases)?;
            if run[0].0 > 0 {
                result = joined;
            } else {
                let kept =
                    result.iter().map(|(m, holds)| self.graph().and([holds, !joined.has(&m)]));
                result = Pick::new(result.set.clone(), kept.collect());
            }
        }
        self.subset(result)
    }

    /// `base[index]`. A subset is also an array of conditions.
    pub(super) fn index(&mut self, base: &Value, index: &Value) -> Fallible<Value> {
        let item = |c: &mut Self, key: &Atom| match base {
            Value::Array(array) => Ok(array.items[c.place(&array.keys, key)?].clone()),
            Value::Subset(pick) => Ok(Value::Truth(pick.holds[c.place(&pick.set, key)?])),
            _ => Err(c.expected("an array", base)),
        };
        if let Value::Atom(key) = index {
            return item(self, key);
        }
        let mut cases = Vec::new();
        for (key, holds) in self.choice(index)?.iter().filter(|key| key.1 != Formula::FALSE) {
            cases.push((holds, item(self, &key)?));
        }
        self.merge(cases)
    }

    /// The value of the case that holds, given that exactly one does.
    pub(super) fn merge(&mut self, cases: Vec<(Formula, Value)>) -> Fallible<Value> {
        self.charge(cases.len())?;
        let all = |test: fn(&Value) -> bool| cases.iter().all(|case| test(&case.1));
        match &cases[..] {
            [] => Err(self.error("this can have no value")),
            [(_, only)] => Ok(only.clone()),
            [(_, Value::Truth(_)), ..] => {
                let mut parts = Vec::new();
                for (holds, value) in &cases {
                    let Value::Truth(value) = value else {
                        return Err(self.unlike(&cases[0].1, value));
                    };
                    parts.push(self.graph().and([*holds, *value]));
                }
                Ok(Value::Truth(self.graph().or(parts)))
            }
            _ if all(Value::is_member) => self.merge_members(&cases).map(Value::Choice),
            _ if all(Value::is_set) => {
                self.merge_members(&cases).and_then(|pick| self.subset(pick))
            }
            [(_, Value::Array(first)), ..] => self.merge_arrays(&first.keys, &cases),
            [(_, first), ..] => match cases.iter().position(|case| !case.1.may_be_number()) {
                Some(other) => Err(self.unlike(first, &cases[other.max(1)].1)),
                None => self.merge_numbers(&cases),
            },
        }
    }

    fn merge_members(&mut self, cases: &[(Formula, Value)]) -> Fallible<Rc<Pick>> {
        let mut parts = Vec::new();
        for (holds, value) in cases {
            if let Value::Atom(atom) = value {
                parts.push((atom.clone(), *holds));
                continue;
            }
            for (member, picked) in self.members(value)?.iter() {
                parts.push((member, self.graph().and([*holds, picked])));
            }
        }
        self.gather(parts)
    }

    fn merge_arrays(&mut self, keys: &Rc<Set>, cases: &[(Formula, Value)]) -> Fallible<Value> {
        let mut items = Vec::new();
        for key in keys.iter() {
            let mut column = Vec::new();
            for (holds, value) in cases {
                match value {
                    Value::Array(array) if array.items.len() == keys.len() => {
                        column.push((*holds, array.items[self.place(&array.keys, &key)?].clone()));
                    }
                    _ => return Err(self.unlike(&cases[0].1, value)),
                }
            }
            items.push(self.merge(column)?);
        }
        self.array(keys.clone(), items)
    }

    fn unlike(&self, one: &Value, other: &Value) -> LoadError {
        let (one, other) = (one.describe(), other.describe());
        self.error(format!("this is {one} in one case and {other} in another"))
    }

    /// The items of nested arrays, in order; any other value stands for itself.
    pub(super) fn flatten(&mut self, value: Value, items: &mut Vec<Value>) -> Fallible<()> {
        match value {
            Value::Array(array) => {
                self.charge(array.items.len())?;
                array.items.iter().try_for_each(|item| self.flatten(item.clone(), items))?;
            }
            _ => items.push(value),
        }
        Ok(())
    }
}
