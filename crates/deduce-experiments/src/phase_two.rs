//! The second phase of `Experiments(φ)`: one experiment per class of equivalent ones.
//!
//! Two experiments are equivalent if a symmetry of the game maps the partition of the remaining
//! codes by one onto that by the other (the paper's Definition 10). Comparing partitions merges
//! all that the paper's comparison of simplified formulas does, and more.

use std::collections::hash_map::Entry;
use std::hash::Hash;
use std::ops::ControlFlow;

use deduce_game::Experiment;
use deduce_symmetry::Key;
use rustc_hash::FxHashMap;

use crate::error::SpaceError;
use crate::parts::Parts;
use crate::position::Position;
use crate::setup::Stop;
use crate::space::Space;

/// Where experiments are generated, nauty compares what the cheap keys leave only if the number
/// left, times the size of the game's graph, is below this.
const MAX_CANONICAL_WORK: usize = 100_000;

/// What `Experiments(φ)` leaves.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Experiments {
    /// How many experiments the first phase leaves.
    pub undominated: usize,
    /// The least experiment of each class that the second phase finds, in order. Experiments that
    /// teach nothing are one such class.
    pub representatives: Vec<Experiment>,
}

impl Space<'_> {
    /// The paper's `Experiments(φ)`, where φ holds for just the codes numbered in `set`. Like the
    /// paper's equivalence, it looks at neither costs nor final outcomes.
    pub fn experiments(&self, set: &[u32]) -> Result<Experiments, SpaceError> {
        let mut found = if self.is_listed() { by_orbits(self, set)? } else { by_keys(self, set)? };
        found.representatives.sort_unstable();
        Ok(found)
    }
}

type Class = (Experiment, Parts);

/// Keeps the least experiment of each form, and those that have none.
fn merge<F: Eq + Hash>(classes: Vec<Class>, form: impl Fn(&[&[u32]]) -> Option<F>) -> Vec<Class> {
    let (mut merged, mut kept) = (FxHashMap::default(), Vec::new());
    for (experiment, parts) in classes {
        match form(&parts.iter().map(|part| part.codes).collect::<Vec<_>>()) {
            Some(form) => keep_least(&mut merged, form, experiment, || parts),
            None => kept.push((experiment, parts)),
        }
    }
    kept.extend(merged.into_values());
    kept
}

fn keep_least<F: Eq + Hash>(
    classes: &mut FxHashMap<F, Class>,
    form: F,
    experiment: Experiment,
    parts: impl FnOnce() -> Parts,
) {
    match classes.entry(form) {
        Entry::Occupied(class) if class.get().0 <= experiment => {}
        entry => _ = entry.insert_entry((experiment, parts())),
    }
}

/// Joins experiments with equal partitions, and those that a generator of the stabiliser links.
fn by_orbits(space: &Space, set: &[u32]) -> Result<Experiments, SpaceError> {
    let mut orbits = space.all_orbits(Position::of(set));
    let (mut keys, mut representatives) = (Vec::new(), Vec::new());
    space.scan_all(Position::of(set), &Stop::default(), &mut |table| {
        keys.extend(table.each_split(set, |parts| parts.key(space.keys(), false)));
        ControlFlow::Continue(())
    })?;
    // A symmetry maps equal partitions to equal ones, so a class is all the experiments that
    // share a partition with some member of one orbit.
    let mut members: FxHashMap<usize, Vec<Key>> = FxHashMap::default();
    keys.iter()
        .enumerate()
        .for_each(|(number, &key)| members.entry(orbits.leader(number)).or_default().push(key));
    let mut seen = rustc_hash::FxHashSet::default();
    for (list, (number, key)) in space.catalogue.list.iter().cycle().zip(keys.iter().enumerate()) {
        if !seen.contains(key) {
            seen.extend(members.remove(&number).unwrap_or_default());
            representatives.push(list.experiment(space.game(), number));
        }
    }
    let classes = space.catalogue.dominance().classes_given(space.codes(), set);
    let mut undominated = keys.len();
    if classes.strength() > 0.0 {
        undominated = 0;
        space.catalogue.generate(&classes, &mut |pool| {
            undominated += pool.len();
            Ok(ControlFlow::Continue(()))
        })?;
    }
    Ok(Experiments { undominated, representatives })
}

/// Merges equal partitions, then those that swaps of parameters link, then asks nauty.
fn by_keys(space: &Space, set: &[u32]) -> Result<Experiments, SpaceError> {
    let (mut undominated, mut parts, mut distinct) = (0, Parts::default(), FxHashMap::default());
    space.scan(set, &Stop::default(), &mut |table| {
        undominated += table.width();
        for column in 0..table.width() {
            table.split(column, set, &mut parts);
            let experiment = table.experiment(space.game(), column);
            keep_least(&mut distinct, parts.key(space.keys(), false), experiment, || parts.clone());
        }
        ControlFlow::Continue(())
    })?;
    let mut left: Vec<_> = distinct.into_values().collect();
    if space.catalogue.reductions.symmetry {
        left = merge(left, |parts| Some(space.keys().shared_partition(parts)));
        if left.len() > 1
            && left.len().saturating_mul(space.game().graph().size()) <= MAX_CANONICAL_WORK
        {
            left = merge(left, |parts| space.catalogue.base().canonical_form(space.codes(), parts));
        }
    }
    Ok(Experiments { undominated, representatives: left.into_iter().map(|pair| pair.0).collect() })
}
