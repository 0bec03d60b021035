//! Gives values to the slots of the state and the secret: at the start, and by `next`.

use std::collections::BTreeMap;

use deduce_game::{Formula, Slot, TypeId};

use super::Compiler;
use crate::fallible::Fallible;
use crate::language::set::Atom;
use crate::language::syntax::ast::Next;
use crate::language::value::{Array, Pick, Value};

/// A value for one slot, or for some of its members.
pub struct Assignment {
    slot: Slot,
    /// For each member that is set: when it is, and whether the slot then holds it.
    members: Vec<(usize, Formula, Formula)>,
    /// Holds when it applies and the value lies outside the slot's type.
    misfit: Formula,
}

/// The `next` statements of one experiment, by the first variable of each slot. Those of an
/// outcome's block come with that outcome's formula.
#[derive(Default)]
pub struct Assignments(BTreeMap<usize, Vec<(Option<Formula>, Assignment)>>);

impl Compiler<'_> {
    /// Sets the value with which a part of the state starts.
    pub(super) fn start(&mut self, target: &Value, value: &Value) -> Fallible<()> {
        let (mut found, mut parts) = (Vec::new(), Vec::new());
        self.assign(target, Formula::TRUE, value, &mut found)?;
        self.flatten(target.clone(), &mut parts)?;
        let is_whole = |one: &Assignment| one.members.len() == one.slot.members().len();
        if found.len() < parts.len() || !found.iter().all(is_whole) {
            return Err(self.error("this leaves a part of the state without a value"));
        }
        for Assignment { slot, members, misfit } in found {
            if members.iter().any(|member| member.2.node() != Formula::TRUE.node()) {
                let hint = "give it a fixed value, and change it with `next` in an experiment";
                return Err(self.hinted("the player knows the state, so it starts fixed", hint));
            }
            let held = members.iter().filter(|member| member.2 == Formula::TRUE);
            let held: Vec<_> = held.map(|member| member.0).collect();
            if misfit == Formula::TRUE || slot.size().is_some_and(|size| size != held.len()) {
                let message =
                    format!("{} lies outside the type of `{}`", value.describe(), slot.name());
                return Err(self.error(message));
            }
            self.builder.start(&slot, &held);
        }
        Ok(())
    }

    /// Evaluates a `next`, which belongs to the block of the `outcome` if there is one. Returns the
    /// formulas that it made.
    pub(super) fn next(
        &mut self,
        next: &Next,
        outcome: Option<Formula>,
        all: &mut Assignments,
    ) -> Fallible<Vec<Formula>> {
        let mut targets = vec![(Formula::TRUE, self.cell(next.target.cell)?)];
        for index in &next.indices {
            targets = self.evaluate_as(index, |c, index| c.narrow(targets, &index))?;
        }
        let mut found = Vec::new();
        self.evaluate_as(&next.value, |c, value| {
            targets
                .iter()
                .try_for_each(|(when, target)| c.assign(target, *when, &value, &mut found))
        })?;
        self.at = next.target.span;
        let mut formulas = Vec::new();
        for new in found {
            let earlier = all.0.entry(new.slot.vars().start).or_default();
            let always = |one: &Assignment| {
                let members = one.members.iter().filter(|member| member.1 == Formula::TRUE);
                members.map(|member| member.0).collect::<rustc_hash::FxHashSet<_>>()
            };
            let clashes = |(block, old): &(_, Assignment)| {
                *block == outcome && !always(old).is_disjoint(&always(&new))
            };
            if earlier.iter().any(clashes) {
                let hint = "join the two with `if … then … else …`, or give each to its outcome: \
                    `outcome \"…\" when … { next … }`";
                return Err(self.hinted(format!("`{}` is set twice", next.target.text), hint));
            }
            formulas.extend(new.members.iter().flat_map(|member| [member.1, member.2]));
            formulas.push(new.misfit);
            earlier.push((outcome, new));
        }
        Ok(formulas)
    }

    /// The parts of the targets that an index picks, each with the condition that it does.
    fn narrow(
        &mut self,
        targets: Vec<(Formula, Value)>,
        index: &Value,
    ) -> Fallible<Vec<(Formula, Value)>> {
        let (keys, mut parts) = (self.choice(index)?, Vec::new());
        for (when, target) in targets {
            if !matches!(target, Value::Array(_) | Value::Subset(_)) {
                return Err(self.error(format!("{} cannot be indexed", target.describe())));
            }
            for (key, picked) in keys.iter().filter(|key| key.1 != Formula::FALSE) {
                let part = self.index(&target, &Value::Atom(key))?;
                parts.push((self.graph().and([when, picked]), part));
            }
        }
        Ok(parts)
    }

    /// One value fills an array.
    fn assign(
        &mut self,
        target: &Value,
        when: Formula,
        value: &Value,
        found: &mut Vec<Assignment>,
    ) -> Fallible<()> {
        self.charge(1)?;
        let (slot, holds, outside) = match (target, value) {
            (Value::Array(parts), Value::Array(values)) => {
                let places = self.places(&parts.keys, values)?;
                let mut pairs = places.into_iter().zip(&values.items);
                return pairs.try_for_each(|(at, v)| self.assign(&parts.items[at], when, v, found));
            }
            (Value::Array(parts), _) => {
                return parts
                    .items
                    .iter()
                    .try_for_each(|part| self.assign(part, when, value, found));
            }
            (Value::Truth(var), Value::Truth(holds))
                if let Some((slot, place)) =
                    self.variables.place_of(self.builder.graph(), *var) =>
            {
                (slot, vec![(place, *holds)], Formula::FALSE)
            }
            (Value::Choice(pick) | Value::Subset(pick), _) if let Some(slot) = &pick.slot => {
                let (holds, outside) = self.holdings(target, pick, value)?;
                (slot.clone(), holds, outside)
            }
            _ => return Err(self.expected("a condition", value)),
        };
        let members = holds.into_iter().map(|(place, holds)| (place, when, holds)).collect();
        found.push(Assignment { slot, members, misfit: self.graph().and([when, outside]) });
        Ok(())
    }

    /// Which members a slot holds under a value, and when that has one which the slot cannot hold.
    fn holdings(
        &mut self,
        target: &Value,
        slot: &Pick,
        value: &Value,
    ) -> Fallible<(Vec<(usize, Formula)>, Formula)> {
        let given = match (target, value) {
            (Value::Subset(_), Value::Truth(holds)) => {
                return Ok(((0..slot.set.len()).map(|at| (at, *holds)).collect(), Formula::FALSE));
            }
            (Value::Subset(_), Value::Array(values)) => {
                let places = self.places(&slot.set, values)?.into_iter().zip(&values.items);
                let holds = places.map(|(place, item)| match item {
                    Value::Truth(holds) => Ok((place, *holds)),
                    _ => Err(self.expected("a condition", item)),
                });
                return Ok((holds.collect::<Fallible<_>>()?, Formula::FALSE));
            }
            (Value::Subset(_), _) if value.is_set() => self.members(value)?,
            (Value::Subset(_), _) => {
                let message =
                    format!("expected a subset of {}, found {}", slot.set, value.describe());
                return Err(self.hinted(message, "put a single member in braces: `{x}`"));
            }
            _ => self.choice(value)?,
        };
        // A number may lie outside in a move that is never played, but a word is misspelt.
        for (word, _) in given.iter().filter(|m| matches!(m, (Atom::Word(_), Formula::TRUE))) {
            self.place(&slot.set, &word)?;
        }
        let strangers = given.iter().filter(|member| slot.set.place(&member.0).is_none());
        let outside = self.graph().or(strangers.map(|member| member.1));
        Ok((slot.set.iter().map(|member| given.has(&member)).enumerate().collect(), outside))
    }

    /// Where the items of an array go: by their keys, or else in order if there is one for each.
    fn places(&mut self, keys: &crate::language::set::Set, values: &Array) -> Fallible<Vec<usize>> {
        if values.items.len() == keys.len() && values.keys.iter().any(|k| keys.place(&k).is_none())
        {
            return Ok((0..keys.len()).collect());
        }
        values.keys.iter().map(|key| self.place(keys, &key)).collect()
    }

    /// Hands the assignments to the builder. A block's replace the experiment's own, and what
    /// neither sets stays. Two that apply at once and differ fit no type.
    pub(super) fn add_assignments(&mut self, id: TypeId, all: Assignments) -> Fallible<()> {
        for assignments in all.0.into_values() {
            let slot = assignments[0].1.slot.clone();
            self.charge(assignments.iter().map(|one| 4 * one.1.members.len()).sum())?;
            let graph = self.builder.graph();
            // For each member and each rank, the conditions and the values that are given.
            let mut given = vec![[Vec::new(), Vec::new()]; slot.members().len()];
            for (outcome, one) in &assignments {
                for &(place, when, holds) in &one.members {
                    let when = graph.and(outcome.iter().copied().chain([when]));
                    given[place][usize::from(outcome.is_some())].push((when, holds));
                }
            }
            let (mut values, mut misfits, mut replaced) = (Vec::new(), Vec::new(), Vec::new());
            for (place, [own, of_blocks]) in given.into_iter().enumerate() {
                replaced.push(graph.or(of_blocks.iter().map(|case| case.0)));
                let mut value = slot.has(place);
                for (cases, applies) in [(own, !replaced[place]), (of_blocks, Formula::TRUE)] {
                    let [set, cleared] = [false, true].map(|negate| {
                        let case = |&(when, holds): &(Formula, Formula)| {
                            graph.and([when, if negate { !holds } else { holds }])
                        };
                        let cases: Vec<_> = cases.iter().map(case).collect();
                        graph.or(cases)
                    });
                    if cases.len() > 1 {
                        misfits.push(graph.and([applies, set, cleared]));
                    }
                    let untouched = !graph.or(cases.iter().map(|case| case.0));
                    let kept = graph.and([untouched, value]);
                    value = graph.or([set, kept]);
                }
                values.push(value);
            }
            let is_replaced = graph.and(replaced);
            for (outcome, one) in &assignments {
                misfits.push(graph.and([outcome.unwrap_or(!is_replaced), one.misfit]));
            }
            let fits = !graph.or(misfits);
            self.builder.next(id, &slot, values, fits);
        }
        Ok(())
    }
}
