//! Turns the declarations of the secret, the state, choices and parameters into slots.

use std::rc::Rc;

use deduce_game::{Formula, MAX_VARIABLES, Parameter, Slot};
use deduce_logic::Node;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Compiler;
use super::declared::Owner;
use crate::fallible::Fallible;
use crate::language::set::Set;
use crate::language::syntax::ast::{
    Builtin, Cell, Declaration, Domain, Expr, Fold, Kind, Relation,
};
use crate::language::value::{Array, Pick, Value};
use crate::limits::MAX_DIMENSIONS;

/// The requirements that may fix the size of a subset, found before its slot is made: a slot of
/// fixed size is listed by construction, where a rule would be searched.
#[derive(Default)]
pub struct SizeRules<'a>(FxHashMap<Cell, Vec<SizeRule<'a>>>);

/// `size(x) == size`, or `all(i in I, …: size(x[i, …]) == size)`.
struct SizeRule<'a> {
    over: Vec<&'a Expr>,
    size: &'a Expr,
}

impl<'a> SizeRules<'a> {
    pub fn scan(&mut self, rule: &'a Expr) {
        self.scan_under(rule, &[]);
    }

    fn scan_under(&mut self, rule: &'a Expr, bound: &[(Cell, &'a Expr)]) {
        match &rule.kind {
            Kind::And(parts) => parts.iter().for_each(|part| self.scan_under(part, bound)),
            Kind::Loop(Fold::All, binders, body) if binders.iter().all(|b| b.filter.is_none()) => {
                let inner = binders.iter().map(|binder| (binder.cell, &binder.domain));
                if bound.len() + binders.len() <= MAX_DIMENSIONS {
                    self.scan_under(body, &bound.iter().copied().chain(inner).collect::<Vec<_>>());
                }
            }
            Kind::Compare(left, links) => {
                let [(Relation::Equal, right)] = &links[..] else { return };
                for (side, size) in [(&**left, right), (right, &**left)] {
                    if let Some(cell) = measured(side, bound) {
                        let over = bound.iter().map(|binder| binder.1).collect();
                        self.0.entry(cell).or_default().push(SizeRule { over, size });
                    }
                }
            }
            _ => {}
        }
    }
}

/// The `x` of `size(x[i, …])`, if its indices are just the bound names, in order.
fn measured(side: &Expr, bound: &[(Cell, &Expr)]) -> Option<Cell> {
    let name = |expr: &Expr| if let Kind::Name(cell) = expr.kind { Some(cell) } else { None };
    let Kind::Builtin(Builtin::Size, arguments) = &side.kind else { return None };
    let (base, indices) = match &arguments[0].kind {
        Kind::Index(base, indices) => (&**base, &indices[..]),
        _ => (&arguments[0], &[][..]),
    };
    name(base).filter(|_| indices.iter().map(name).eq(bound.iter().map(|binder| Some(binder.0))))
}

/// What the slots of one declaration have in common.
struct Shape<'a> {
    owner: Owner,
    name: &'a str,
    set: Rc<Set>,
    members: Vec<Parameter>,
    size: Option<usize>,
    is_subset: bool,
}

impl Compiler<'_> {
    /// Makes the slots of a declaration, and gives its name their value.
    pub(super) fn declare(
        &mut self,
        owner: Owner,
        declaration: &Declaration,
        sizes: &SizeRules,
    ) -> Fallible<()> {
        let Declaration { name, indices, domain } = declaration;
        self.at = name.span;
        if indices.len() > MAX_DIMENSIONS {
            return Err(self.past_limit(format!("this has more than {MAX_DIMENSIONS} dimensions")));
        }
        let mut sets = indices.iter().map(|set| self.domain(set)).collect::<Fallible<Vec<_>>>()?;
        if let Domain::Member(set) | Domain::Subset(set) = domain {
            sets.push(self.domain(set)?);
        }
        let wanted = sets.iter().fold(1usize, |count, set| count.saturating_mul(set.len()));
        if wanted.saturating_add(self.graph().var_count()) > MAX_VARIABLES {
            return Err(
                self.past_limit(format!("the game has more than {MAX_VARIABLES} variables"))
            );
        }
        let value = match sets.pop() {
            None => {
                let flag = match owner {
                    Owner::Secret => self.builder.secret_flag(&name.text),
                    Owner::State => self.builder.state_flag(&name.text),
                    Owner::Experiment(id) => self.builder.flag(id, &name.text),
                    Owner::Choice(id) => self.builder.choose_flag(id, &name.text),
                };
                self.register(owner, &flag);
                Value::Truth(flag.has(0))
            }
            Some(set) => {
                let is_subset = !matches!(domain, Domain::Member(_));
                // A rule for the start says nothing of the size after a move.
                let rules = sizes.0.get(&name.cell);
                let rules = rules.filter(|_| !self.variables.moving.contains(&name.cell));
                // An error takes time to word, so only the first few rules are tried.
                let mut rules = rules.into_iter().flatten().take(4);
                let size = if is_subset {
                    rules.find_map(|rule| self.fixed_size(rule, &sets))
                } else {
                    Some(1)
                };
                let members = self.builder.parameters(set.iter());
                self.slots(
                    &Shape { owner, name: &name.text, set, members, size, is_subset },
                    &sets,
                )?
            }
        };
        if let (Owner::State, Value::Array(array)) = (owner, &value) {
            self.suggest_attributes(array);
        }
        self.variables.declared.insert(name.cell, owner);
        self.cells[name.cell] = Some(value);
        Ok(())
    }

    /// The keys of an array may be parameters that can be swapped, along with their values.
    fn suggest_attributes(&mut self, array: &Array) {
        let Some(slots) = array.items.iter().map(Value::slot).collect::<Option<Vec<_>>>() else {
            return;
        };
        let keys = self.builder.parameters(array.keys.iter());
        for member in 0..slots[0].members().len() {
            self.builder.attribute(keys.iter().zip(&slots).map(|(&k, slot)| (k, slot.var(member))));
        }
    }

    fn domain(&mut self, expr: &Expr) -> Fallible<Rc<Set>> {
        let set = self.fixed_set(expr)?;
        match set.len() {
            0 => self.within(expr.span, |c| Err(c.error("this set is empty"))),
            _ => Ok(set),
        }
    }

    /// The size that a rule gives every slot of an array. A rule that cannot be evaluated yet
    /// fixes nothing; it is evaluated again in its turn, and any error is reported then.
    fn fixed_size(&mut self, rule: &SizeRule, keys: &[Rc<Set>]) -> Option<usize> {
        (rule.over.len() == keys.len()).then_some(())?;
        for (over, keys) in rule.over.iter().zip(keys) {
            let over = self.fixed_set(over).ok()?;
            keys.iter().all(|key| over.place(&key).is_some()).then_some(())?;
        }
        usize::try_from(self.fixed_whole(rule.size).ok()?).ok()
    }

    fn slots(&mut self, shape: &Shape, keys: &[Rc<Set>]) -> Fallible<Value> {
        if let Some((first, inner)) = keys.split_first() {
            let items = (0..first.len()).map(|_| self.slots(shape, inner));
            let items = items.collect::<Fallible<_>>()?;
            return self.array(first.clone(), items);
        }
        self.charge(shape.members.len())?;
        let (name, members, size) = (shape.name, &shape.members[..], shape.size);
        let slot = match shape.owner {
            Owner::Secret => self.builder.secret(name, members, size),
            Owner::State => self.builder.state(name, members, size),
            Owner::Experiment(id) => self.builder.slot(id, name, members, size),
            Owner::Choice(id) => self.builder.choose(id, name, members, size),
        };
        self.register(shape.owner, &slot);
        let holds = (0..shape.members.len()).map(|place| slot.has(place)).collect();
        let pick = Rc::new(Pick { set: shape.set.clone(), holds, slot: Some(slot) });
        Ok(if shape.is_subset { Value::Subset(pick) } else { Value::Choice(pick) })
    }

    fn register(&mut self, owner: Owner, slot: &Slot) {
        let vars = slot.vars();
        let single = (slot.size() == Some(1)).then_some(vars.start as u32);
        self.variables.single.resize(vars.start, None);
        self.variables.single.resize(vars.end, single);
        self.variables.slots.push((slot.clone(), owner));
    }

    /// Whether at most one of the formulas can hold, because each asks for another member of one
    /// slot that holds just one.
    pub(super) fn exclude_each_other(&mut self, parts: &[Formula]) -> bool {
        let (graph, single) = (&*self.builder.graph(), &self.variables.single);
        let asked = |part: &Formula| {
            let conjuncts = match graph.node(part.node()) {
                Node::And(pair) if !part.is_negated() && pair.len() <= 4 => pair,
                _ => std::slice::from_ref(part),
            };
            let var = |conjunct: &Formula| match graph.node(conjunct.node()) {
                Node::Var(var) if !conjunct.is_negated() => {
                    Some(((*single.get(var.index())?)?, *var))
                }
                _ => None,
            };
            conjuncts.iter().filter_map(var).collect::<Vec<_>>()
        };
        let separates = |slot: u32| {
            let mut seen = FxHashSet::default();
            let member = |part| asked(part).into_iter().find(|asked| asked.0 == slot);
            parts.iter().all(|part| member(part).is_some_and(|member| seen.insert(member.1)))
        };
        parts.len() > 1 && asked(&parts[0]).into_iter().any(|(slot, _)| separates(slot))
    }
}
