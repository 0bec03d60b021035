//! Lists codes, or instances of an experiment, by backtracking over the rules.
//!
//! Fixed sizes are kept by construction; the other rules prune through interval evaluation. Where
//! that is not enough, a SAT solver takes over.

use deduce_logic::{Circuit, Columns, Formula, Graph, Node, Output, Partial, Planes, Var};
use deduce_sat::{Model, Solver};

use crate::counting::{Place, exceeds};
use crate::model::Game;
use crate::play::TypeId;
use crate::repeating::Repeats;
use crate::slot::{Slot, Slots};
use crate::valuations::Valuations;

/// Node updates before backtracking gives up: a few seconds' worth.
const MAX_WORK: u64 = 400_000_000;

/// Node updates after which it is worth asking whether the list is too long.
const WORK_BEFORE_COUNTING: u64 = 2_000_000;

/// True variables in a whole list, at four bytes each.
const MAX_SIZE: usize = 1 << 27;

/// The longest list that a SAT solver is asked for. Its time grows with the square of the length.
const MAX_BY_SAT: usize = 5000;

/// Backtracking through a slot takes time in the square of its members. From so many on, trying every
/// valuation is considered instead.
const MANY_MEMBERS: usize = 256;

/// The most valuations that are all tried, and with several slots the most gates times valuations.
const MAX_TRIED: usize = 1 << 20;
const MAX_TRYING: u64 = 1 << 34;

/// Why a list could not be made.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ListError {
    /// The list would be longer than the limit, which is given.
    #[error("there are more than {0}, which is the limit")]
    TooMany(usize),
    /// The rules are too hard to search in reasonable time.
    #[error("their rules take too long to search")]
    TooHard,
}

impl Game {
    /// All codes, sorted, if there are at most `limit`.
    pub fn codes(&self, limit: usize) -> Result<Valuations, ListError> {
        list(&self.graph, &self.secret, self.secret.rules(), limit)
    }

    /// All admissible instances of a type, in the order of experiments, if there are at most `limit`.
    pub fn instances(&self, id: TypeId, limit: usize) -> Result<Valuations, ListError> {
        let slots = self.experiment_type(id).slots();
        let found = list(&self.graph, slots, slots.rules(), limit)?;
        if slots.slots().iter().all(|slot| slot.size().is_some()) {
            return Ok(found);
        }
        let experiment = |vars: &[Var]| self.experiment_of(id, vars.iter().copied());
        let mut experiments: Vec<_> = found.iter().map(experiment).collect();
        experiments.sort_unstable();
        Ok(experiments.iter().map(|experiment| experiment.vars()).collect())
    }
}

/// The valuations of `slots` that keep their fixed sizes and satisfy `rules`, sorted.
pub(crate) fn list(
    graph: &Graph,
    slots: &Slots,
    rules: Formula,
    limit: usize,
) -> Result<Valuations, ListError> {
    let tuples = listed_tuples(graph, slots.slots(), rules);
    let found = match tuples.or_else(|| tried_tuples(graph, slots.slots(), rules)) {
        Some(tuples) if tuples.len() > limit => return Err(ListError::TooMany(limit)),
        Some(tuples) => tuples,
        None => match backtrack(graph, slots.slots(), rules, limit)? {
            Some(found) => found,
            None => by_sat(graph, slots, rules, limit)?,
        },
    };
    if found.iter().is_sorted() {
        return Ok(found);
    }
    let mut sorted: Vec<_> = found.iter().collect();
    sorted.sort_unstable();
    Ok(sorted.into_iter().collect())
}

/// Reads the valuations off a rule that is a list of tuples, each naming one member per slot.
/// Backtracking would visit the whole list once per partial tuple.
fn listed_tuples(graph: &Graph, slots: &[Slot], rules: Formula) -> Option<Valuations> {
    if slots.iter().any(|slot| slot.size() != Some(1)) {
        return None;
    }
    let tuple = |formula: Formula| {
        let var = |part: Formula| match graph.node(part.node()) {
            Node::Var(var) if !part.is_negated() => Some(*var),
            _ => None,
        };
        let mut vars: Vec<_> =
            graph.conjuncts(formula).into_iter().map(var).collect::<Option<_>>()?;
        vars.sort_unstable();
        let placed = vars.iter().zip(slots).all(|(var, slot)| slot.vars().contains(&var.index()));
        (placed && vars.len() == slots.len()).then_some(vars)
    };
    let mut others = graph.conjuncts(rules);
    let (place, mut tuples) = others.iter().enumerate().find_map(|(place, &rule)| {
        let tuples: Option<Vec<_>> =
            graph.conjuncts(!rule).iter().map(|&not| tuple(!not)).collect();
        Some((place, tuples?))
    })?;
    others.swap_remove(place);
    tuples.sort_unstable();
    tuples.dedup();
    Some(satisfying(&circuit_of(graph, others), tuples.into_iter()))
}

/// Tries every tuple, if a slot has many members and the tuples are few.
fn tried_tuples(graph: &Graph, slots: &[Slot], rules: Formula) -> Option<Valuations> {
    let sizes = || slots.iter().map(|slot| slot.members().len());
    let count = sizes().try_fold(1, usize::checked_mul).filter(|&count| count <= MAX_TRIED)?;
    let is_open = rules != Formula::TRUE && slots.iter().all(|slot| slot.size() == Some(1));
    if !is_open || sizes().all(|size| size < MANY_MEMBERS) {
        return None;
    }
    let circuit = circuit_of(graph, vec![rules]);
    let tuple = |mut number: usize| {
        let mut vars = Vec::new();
        for slot in slots.iter().rev() {
            vars.push(slot.var(number % slot.members().len()));
            number /= slot.members().len();
        }
        vars.reverse();
        vars
    };
    let is_quick = slots.len() == 1 || circuit.size() as u64 * count as u64 <= MAX_TRYING;
    is_quick.then(|| satisfying(&circuit, (0..count).map(tuple)))
}

fn circuit_of(graph: &Graph, rules: Vec<Formula>) -> Circuit {
    Circuit::new(graph, &Vec::from_iter(rules.into_iter().map(Output::Formula)), |_| true)
}

/// The tuples for which every output of the circuit is true.
fn satisfying(circuit: &Circuit, tuples: impl Iterator<Item = Vec<Var>>) -> Valuations {
    const LANES: usize = 4096;
    let residual = circuit.restrict(&[]);
    let mut room = Planes::default();
    let mut found = Valuations::default();
    let mut tuples = tuples.peekable();
    while tuples.peek().is_some() {
        let batch: Valuations = tuples.by_ref().take(LANES).collect();
        let columns = Columns::new(circuit, batch.iter());
        let planes = columns.run(&residual, &mut room);
        let kept = (0..batch.len()).filter(|&lane| planes.iter().all(|plane| plane.lane(lane)));
        kept.for_each(|lane| found.push(batch.get(lane)));
    }
    found
}

/// Finds the valuations one by one, each ruled out once found: slow per valuation, but a SAT
/// solver learns from the dead ends of sparse rules, and backtracking does not.
fn by_sat(
    graph: &Graph,
    slots: &Slots,
    rules: Formula,
    limit: usize,
) -> Result<Valuations, ListError> {
    let mut solver = Solver::new();
    solver.assert(graph, slots.admissible());
    solver.assert(graph, rules);
    let vars: Vec<_> = slots.vars().collect();
    match solver.models(&vars, limit.min(MAX_BY_SAT) + 1) {
        Ok(models) if models.len() > limit => Err(ListError::TooMany(limit)),
        Ok(models) if models.len() <= MAX_BY_SAT => {
            Ok(models.iter().map(Model::true_vars).collect())
        }
        _ => Err(ListError::TooHard),
    }
}

/// `None` if it gives up having found so few that a SAT solver may do better.
fn backtrack(
    graph: &Graph,
    slots: &[Slot],
    rules: Formula,
    limit: usize,
) -> Result<Option<Valuations>, ListError> {
    let mut partial = Partial::new(graph, rules, &[]);
    let (mut found, mut chosen) = (Valuations::default(), Vec::new());
    // The variables told to `partial`, and for each true one the place to go on from without it.
    let (mut trail, mut choices) = (Vec::new(), Vec::new());
    let mut at = Place { slot: 0, member: 0, held: 0 };
    let (mut steps, mut has_counted, mut repeats) = (0, false, Repeats::default());
    loop {
        steps += 1;
        if steps + partial.work() > MAX_WORK {
            return if found.len() <= MAX_BY_SAT { Ok(None) } else { Err(ListError::TooHard) };
        }
        if steps + partial.work() > WORK_BEFORE_COUNTING
            && !std::mem::replace(&mut has_counted, true)
            && exceeds(graph, slots, rules, limit)
        {
            return Err(ListError::TooMany(limit));
        }
        let verdict = partial.verdict();
        // A last slot is as quick to search as to look up.
        let may_repeat =
            verdict.is_none() && at.member == 0 && (2..slots.len()).contains(&(at.slot + 1));
        let known =
            may_repeat.then(|| repeats.enter(at.slot, &mut partial, &chosen, &found)).flatten();
        for (place, skipped) in
            known.iter().flat_map(|known| known.places.clone().map(|at| (at, known.skipped)))
        {
            if found.len() == limit || found.size() > MAX_SIZE {
                return Err(ListError::TooMany(found.len()));
            }
            found.push_with_end_of(&chosen, place, skipped);
        }
        let mut tell = |var: Var, value: bool, trail: &mut Vec<Var>| {
            // Once the rules hold whatever follows, nothing more need be followed.
            if verdict.is_none() && partial.mentions(var) {
                partial.set(var, Some(value));
                trail.push(var);
            }
        };
        match slots.get(at.slot) {
            _ if verdict == Some(false) || known.is_some() => {}
            None if found.len() == limit || found.size() > MAX_SIZE => {
                return Err(ListError::TooMany(found.len()));
            }
            None => found.push(&chosen),
            Some(slot) => {
                let left = slot.members().len() - at.member;
                let wanted = slot.size().map(|size| size - at.held);
                if wanted.is_none_or(|wanted| wanted <= left) {
                    if left == 0 || wanted == Some(0) {
                        let rest = at.member..if verdict.is_none() { at.member + left } else { 0 };
                        rest.for_each(|member| tell(slot.var(member), false, &mut trail));
                        at = Place { slot: at.slot + 1, member: 0, held: 0 };
                    } else {
                        choices.push((at, trail.len()));
                        chosen.push(slot.var(at.member));
                        tell(slot.var(at.member), true, &mut trail);
                        at = Place { member: at.member + 1, held: at.held + 1, ..at };
                    }
                    continue;
                }
            }
        }
        let (Some((place, told)), Some(var)) = (choices.pop(), chosen.pop()) else {
            return Ok(Some(found));
        };
        repeats.leave(chosen.len(), &found);
        trail.drain(told..).rev().for_each(|var| partial.set(var, None));
        if partial.verdict().is_none() && partial.mentions(var) {
            partial.set(var, Some(false));
            trail.push(var);
        }
        at = Place { member: place.member + 1, ..place };
    }
}
