//! The built-in functions.

use std::rc::Rc;

use deduce_game::Formula;

use super::Compiler;
use crate::fallible::Fallible;
use crate::language::list::{Layout, List};
use crate::language::set::Atom;
use crate::language::syntax::ast::{Builtin, Expr, Fold};
use crate::language::value::Value;

impl Compiler<'_> {
    pub(super) fn builtin(&mut self, builtin: Builtin, arguments: &[Expr]) -> Fallible<Value> {
        let first = &arguments[0];
        match builtin {
            Builtin::Size => self.evaluate_as(first, |c, value| c.size(&value)),
            Builtin::Letters => self.letters(first),
            Builtin::Words => self.read_list(first, Layout::Words),
            Builtin::Tuples => self.read_list(first, Layout::Tuples),
            Builtin::Length => self.list(first).map(|list| Value::whole(list.width as i64)),
            Builtin::Members => self.list(first).map(|list| Value::Set(list.members.clone())),
            Builtin::Column => self.column(first, &arguments[1]),
            Builtin::Keys => self.evaluate_as(first, |c, value| match value {
                Value::Array(array) => Ok(Value::Set(array.keys.clone())),
                _ => Err(c.expected("an array", &value)),
            }),
            Builtin::Abs => self.abs(first),
            Builtin::Min | Builtin::Max => self.min_or_max(arguments, builtin == Builtin::Max),
            Builtin::Disjoint | Builtin::Distinct | Builtin::Sorted => {
                let items = self.items(arguments)?;
                self.among(builtin, &items).map(Value::Truth)
            }
        }
    }

    /// The arguments, with arrays taken apart.
    pub(super) fn items(&mut self, arguments: &[Expr]) -> Fallible<Vec<Value>> {
        let mut items = Vec::new();
        for argument in arguments {
            self.evaluate_as(argument, |c, value| c.flatten(value, &mut items))?;
        }
        Ok(items)
    }

    fn size(&mut self, value: &Value) -> Fallible<Value> {
        let term = match value {
            Value::Set(set) => return Ok(Value::whole(set.len() as i64)),
            Value::Array(array) => return Ok(Value::whole(array.items.len() as i64)),
            Value::List(list) => return Ok(Value::whole(list.tuples().len() as i64)),
            Value::Subset(pick) => match pick.slot.as_ref().map(|slot| (slot.size(), slot.count()))
            {
                Some((Some(size), _)) => return Ok(Value::whole(size as i64)),
                Some((None, count)) => count,
                None => self.count(pick.holds.clone())?,
            },
            _ => return Err(self.expected("a set", value)),
        };
        Ok(self.whole_value(term))
    }

    /// A to Z, and then AA, AB and so on.
    fn letters(&mut self, count: &Expr) -> Fallible<Value> {
        let count = self.fixed_whole(count)?;
        let name = |place: usize| {
            let places = std::iter::successors(Some(place), |place| (place / 26).checked_sub(1));
            let letters: Vec<_> =
                places.map(|place| char::from(b'A' + (place % 26) as u8)).collect();
            Atom::Word(letters.iter().rev().collect::<String>().into())
        };
        let count = self.set_size(count)?;
        self.charge(4 * count)?;
        self.new_set((0..count).map(name)).map(Value::Set)
    }

    fn abs(&mut self, argument: &Expr) -> Fallible<Value> {
        let number = self.number(argument)?;
        let negated = self.sum([(-1, Value::Number(number), argument.span)].into_iter())?;
        let numbers = [number, self.numeric(&negated)?];
        // The zero changes no value, but tells the graph that none is negative.
        let zero = self.numeric(&Value::whole(0))?;
        self.extreme(&[numbers[0], numbers[1], zero], true)
    }

    fn min_or_max(&mut self, arguments: &[Expr], greatest: bool) -> Fallible<Value> {
        let items = self.items(arguments)?;
        self.combine(if greatest { Fold::Max } else { Fold::Min }, &items, self.at)
    }

    /// `disjoint`, `distinct` or `sorted`, as a formula.
    pub(super) fn among(&mut self, builtin: Builtin, items: &[Value]) -> Fallible<Formula> {
        let mut parts = Vec::new();
        if builtin == Builtin::Sorted {
            for pair in items.windows(2) {
                parts.push(!self.out_of_order(&pair[0], &pair[1])?);
            }
        } else if builtin == Builtin::Disjoint || items.iter().all(Value::is_member) {
            let mut uses = Vec::new();
            for item in items {
                uses.extend(self.members(item)?.iter());
            }
            self.charge(2 * uses.len())?;
            uses.sort_unstable();
            for run in uses.chunk_by(|a, b| a.0 == b.0) {
                let count = self.graph().count(run.iter().map(|used| used.1));
                parts.push(!self.graph().at_least(count, 2));
            }
        } else {
            for (place, item) in items.iter().enumerate() {
                for earlier in &items[..place] {
                    parts.push(!self.equal(earlier, item)?);
                }
            }
        }
        Ok(self.graph().and(parts))
    }

    fn out_of_order(&mut self, first: &Value, second: &Value) -> Fallible<Formula> {
        if first.is_set() || second.is_set() {
            let hint =
                "they must be parameters of one fixed size, sorted by a `require` of its own";
            return Err(self.hinted("these subsets cannot be sorted", hint));
        }
        self.less(second, first)
    }

    fn list(&mut self, expr: &Expr) -> Fallible<Rc<List>> {
        self.evaluate_as(expr, |c, value| match value {
            Value::List(list) => Ok(list),
            _ => Err(c.expected("a list from `words` or `tuples`", &value)),
        })
    }

    fn read_list(&mut self, file: &Expr, layout: Layout) -> Fallible<Value> {
        let key = (self.evaluate_as(file, |c, value| c.path(&value))?, layout);
        if let Some(list) = self.lists.get(&key) {
            return Ok(Value::List(list.clone()));
        }
        let source = self.source.read_named(&key.0)?;
        self.warnings.extend(source.encoding_warning());
        let list = Rc::new(List::read(&source, layout)?);
        self.charge(list.cells.len().max(source.text().len() / 16))?;
        self.lists.insert(key, list.clone());
        Ok(Value::List(list))
    }

    pub(super) fn join_lists(&mut self, parts: &[(i64, Value)]) -> Fallible<Value> {
        let mut joined = parts[0].1.clone();
        for part in &parts[1..] {
            let (Value::List(a), (1, Value::List(b))) = (&joined, part) else {
                return Err(self.error("a list can only be added to another list"));
            };
            if a.width != b.width {
                return Err(self.error(format!(
                    "the lines of {} have length {}, but those of {} have length {}",
                    a.origin, a.width, b.origin, b.width
                )));
            }
            self.charge(a.cells.len() + b.cells.len())?;
            joined = Value::List(Rc::new(a.union(b)));
        }
        Ok(joined)
    }

    fn column(&mut self, list: &Expr, number: &Expr) -> Fallible<Value> {
        let (list, number) = (self.list(list)?, self.fixed_whole(number)?);
        if !(1..=list.width as i64).contains(&number) {
            return Err(
                self.error(format!("the list has columns 1 to {}, not {number}", list.width))
            );
        }
        let atoms =
            list.tuples().map(|cells| list.members.get(cells[number as usize - 1] as usize));
        self.new_set(atoms).map(Value::Set)
    }
}
