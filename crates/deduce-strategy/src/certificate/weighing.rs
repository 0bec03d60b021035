//! Refutes one experiment: raises the bounds of its parts, in passes from cheap to dear, and no further
//! than it takes.

use std::cmp::Reverse;

use deduce_verify::proof::{Moves, Position};
use rustc_hash::FxHashMap;

use super::error::Result;
use super::keys::plain_key;
use super::memo::{Id, Known, Lemma, Reason};
use super::prover::{Frame, Prover};

/// A glance at a part of fewer codes is quicker than keeping it for other claims.
const KEPT_FROM: usize = 24;

/// What one claim knows of a position that is a part of some of its experiments.
#[derive(Clone, Copy)]
struct Met {
    known: Known,
    /// The proof of the lower bound, unless counting gives it.
    reason: Option<Reason>,
    id: Option<Id>,
    /// An experiment and a part that lead there, once the claim has relied on it.
    place: Option<(u32, u32)>,
}

/// The parts that one claim has met, by their plain keys.
#[derive(Default)]
pub(super) struct Lemmas(FxHashMap<u128, Met>);

impl Lemmas {
    /// Two outcomes, or two threads, can lead to one position. The better proof serves both.
    fn add(&mut self, key: u128, new: Met) {
        let old = self.0.entry(key).or_insert(new);
        let best = if new.known.lower >= old.known.lower { new } else { *old };
        *old = Met { place: old.place.or(new.place), ..best };
    }

    pub fn absorb(&mut self, other: Self) {
        other.0.into_iter().for_each(|(key, new)| self.add(key, new));
    }

    pub fn finish(&self) -> Box<[Lemma]> {
        let lemma = |met: &Met| {
            let ((experiment, part), reason) = met.place.zip(met.reason)?;
            Some(Lemma { experiment, part, reason })
        };
        let mut lemmas: Box<[_]> = self.0.values().filter_map(lemma).collect();
        lemmas.sort_unstable_by_key(|lemma| (lemma.experiment, lemma.part));
        lemmas
    }
}

/// A part whose value is not obvious.
struct Open<'p> {
    number: u32,
    at: &'p Position,
    paid: u64,
    key: u128,
    counted: u64,
    met: Met,
}

impl Open<'_> {
    fn learn(&mut self, known: Known, reason: Reason) {
        if known.lower > self.met.known.lower {
            self.met.reason = Some(reason);
        }
        self.met.known = self.met.known.and(known);
    }

    /// About how far its bound may still rise, relative to other parts.
    fn promise(&self) -> u128 {
        let is_exact = self.met.known.lower >= self.met.known.upper;
        if is_exact { 0 } else { self.at.secrets.len().saturating_sub(8).max(1) as u128 }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Pass {
    /// What other claims have shown of the large parts.
    Recall,
    Glance,
    /// The same of all parts.
    RecallAll,
    /// A proof gets much dearer as its bound nears the true value, so each part is first asked for
    /// only a little over its share of what is missing.
    Share,
    Rest,
}

impl Prover<'_> {
    /// Bounds on the value of an experiment. The lower one reaches `target`, or else the upper one is
    /// below it.
    pub fn weigh(
        &self,
        frame: &Frame,
        moves: &Moves,
        at: &Position,
        experiment: usize,
        target: u64,
        lemmas: &mut Lemmas,
    ) -> Result<Known> {
        self.pause()?;
        let Some(parts) = moves.parts(experiment)? else { return Ok(Known::at_least(u64::MAX)) };
        if parts.iter().flat_map(|part| &part.position).any(|part| part.repeats(at)) {
            return Ok(Known::at_least(u64::MAX));
        }
        let join = |a: u64, b: u64| if self.is_sum { a.saturating_add(b) } else { a.max(b) };
        let (mut fixed, mut open) = (0, Vec::new());
        for (part, number) in parts.iter().zip(0..) {
            let counted =
                part.position.as_ref().map_or(0, |at| self.rules.count(at, frame.fan_out));
            let Some(at) = part.position.as_ref().filter(|at| !self.is_obvious(at)) else {
                fixed = join(fixed, part.paid.saturating_add(counted));
                continue;
            };
            let key = plain_key(at);
            let new = Met { known: Known::at_least(counted), reason: None, id: None, place: None };
            let met = lemmas.0.get(&key).copied().unwrap_or(new);
            open.push(Open { number, at, paid: part.paid, key, counted, met });
        }
        open.sort_by_key(|open| Reverse(open.at.secrets.len()));
        let sum = |open: &[Open], side: fn(&Known) -> u64| {
            open.iter().map(|one| one.paid.saturating_add(side(&one.met.known))).fold(fixed, join)
        };
        let mut lower = sum(&open, |known| known.lower);
        for pass in [Pass::Recall, Pass::Glance, Pass::RecallAll, Pass::Share, Pass::Rest] {
            let mut promise: u128 = open.iter().map(Open::promise).sum();
            // A sum takes the small parts first, since they are soon exact.
            // With many outcomes, a glance at those also gains most for its time.
            let is_rising = self.is_sum
                && (matches!(pass, Pass::Share | Pass::Rest)
                    || pass == Pass::Glance && frame.is_wide());
            for place in 0..open.len() {
                if lower >= target || pass == Pass::Share && !self.is_sum {
                    break;
                }
                let place = if is_rising { open.len() - 1 - place } else { place };
                let (one, mut rise) = (&mut open[place], target - lower);
                if pass == Pass::Share && one.promise() > 0 {
                    let share = (3 * u128::from(rise) * one.promise()).div_ceil(2 * promise);
                    (rise, promise) = (share.min(rise.into()) as u64, promise - one.promise());
                }
                let before = one.met.known.lower;
                let need = if self.is_sum { before + rise } else { target - one.paid };
                if one.met.known.is_open(need, self.is_sum) {
                    self.raise(frame, one, need, pass)?;
                    let after = one.met.known.lower;
                    lower = join(
                        lower,
                        if self.is_sum { after - before } else { one.paid.saturating_add(after) },
                    );
                }
            }
        }
        let upper = sum(&open, |known| known.upper.max(known.lower));
        self.rely(&mut open, experiment, lower, fixed);
        open.iter().for_each(|one| lemmas.add(one.key, one.met));
        Ok(Known { lower, upper, is_glanced: true })
    }

    /// Marks the parts that the bound rests on: for a sum all, and otherwise one.
    fn rely(&self, open: &mut [Open], experiment: usize, lower: u64, fixed: u64) {
        let mut is_shown = !self.is_sum
            && (fixed >= lower
                || open.iter().any(|one| one.paid.saturating_add(one.counted) >= lower));
        for one in open.iter_mut().rev() {
            if !is_shown && (self.is_sum || one.paid.saturating_add(one.met.known.lower) >= lower) {
                one.met.place.get_or_insert((experiment as u32, one.number));
                is_shown = !self.is_sum;
            }
        }
    }

    fn raise(&self, frame: &Frame, one: &mut Open, need: u64, pass: Pass) -> Result<()> {
        let is_kept = one.at.secrets.len() >= KEPT_FROM || !self.rules.counts_by_size();
        match pass {
            Pass::Glance if one.met.known.is_glanced => {}
            Pass::Glance => {
                let (known, fan_out) = self.glance(frame, one.at, need)?;
                match one.met.id {
                    Some(id) => {
                        let claim = || self.claim(one.at, known.lower, fan_out);
                        one.learn(self.memo.note(id, known, claim), Reason::Cited(id));
                    }
                    None => one.learn(known, Reason::Direct(known.lower, fan_out as u32)),
                }
            }
            Pass::Recall if !is_kept => {}
            Pass::Recall | Pass::RecallAll if one.met.id.is_some() => {}
            _ => {
                let (id, mut known) = match one.met.id {
                    Some(id) => (id, Known::at_least(0)),
                    None => self.memo.find(self.key(one.at)),
                };
                one.met.id = Some(id);
                if matches!(pass, Pass::Share | Pass::Rest) {
                    known = self.expand(Some(frame), one.at, id, one.met.known.lower, need)?;
                }
                one.learn(known, Reason::Cited(id));
            }
        }
        Ok(())
    }
}
