//! Draws all hidden choices before the play. Without choices, each code is its one way.

use std::collections::{BTreeMap, BTreeSet};

use deduce_game::{Experiment, Game, Outcome, Valuations};
use deduce_tree::Rejection;

use super::error::Result;
use super::facts::{MAX_CELLS, MAX_CODES};
use super::refusals::{holds, refused, too_large};
use super::table::{NONE, Table};

/// A code, with one of its possible outcomes for each experiment that has a choice.
#[derive(Clone)]
pub(super) struct Way {
    pub code: usize,
    /// The place of each of those outcomes among its experiment's.
    pub cells: Vec<u8>,
    /// A fraction.
    chance: [u128; 2],
}

pub(super) struct Ways<'a> {
    pub game: &'a Game,
    pub codes: &'a Valuations,
    experiments: &'a [Experiment],
    /// They are sorted by code, and then by cells.
    pub all: Vec<Way>,
    /// For each experiment with a choice: its place in `cells`, and its outcomes, sorted.
    drawn: BTreeMap<&'a Experiment, (usize, Vec<Outcome>)>,
}

impl<'a> Ways<'a> {
    /// There must be just `count` of them. No step may read the state or change the secret.
    pub fn new(
        game: &'a Game,
        codes: &'a Valuations,
        experiments: &'a [Experiment],
        count: usize,
    ) -> Result<Self> {
        if count > MAX_CODES || count.saturating_mul(experiments.len()) > MAX_CELLS {
            return Err(too_large());
        }
        let all = (0..codes.len()).map(|code| Way { code, cells: Vec::new(), chance: [1, 1] });
        let mut ways =
            Self { game, codes, experiments, all: all.collect(), drawn: BTreeMap::new() };
        let has_choice = |it: &&Experiment| game.experiment_type(it.type_id()).motion().is_hidden();
        for experiment in experiments.iter().filter(has_choice) {
            ways.draw(experiment, count)?;
        }
        holds(ways.all.len() == count, MISCOUNTED)?;
        Ok(ways)
    }

    /// Makes of each way one for each outcome that the experiment can have on its code.
    fn draw(&mut self, experiment: &'a Experiment, most: usize) -> Result<()> {
        let chances = (0..self.codes.len()).map(|code| self.chances(experiment, code));
        let chances: Vec<_> = chances.collect::<Result<_>>()?;
        let outcomes = BTreeSet::from_iter(chances.iter().flat_map(BTreeMap::keys));
        let outcomes = Vec::from_iter(outcomes.into_iter().cloned());
        holds(outcomes.len() <= usize::from(NONE), "an experiment has too many outcomes")?;
        for way in std::mem::take(&mut self.all) {
            let own = &chances[way.code];
            let whole: u128 = own.values().sum();
            holds(self.all.len() + own.len() <= most, MISCOUNTED)?;
            for (mut way, (outcome, &share)) in std::iter::repeat_n(way, own.len()).zip(own) {
                let part = way.chance[0].checked_mul(share).ok_or_else(too_large)?;
                let whole = way.chance[1].checked_mul(whole).ok_or_else(too_large)?;
                way.chance = [part, whole].map(|side| side / gcd(part, whole));
                way.cells.push(outcomes.partition_point(|other| other < outcome) as u8);
                self.all.push(way);
            }
        }
        self.drawn.insert(experiment, (self.drawn.len(), outcomes));
        Ok(())
    }

    /// The relative chance of each outcome that is possible on a code.
    fn chances(&self, experiment: &Experiment, code: usize) -> Result<BTreeMap<Outcome, u128>> {
        let steps = self.game.steps(self.game.start(), experiment, &self.codes.code(code));
        let mut chances = BTreeMap::new();
        for step in steps.map_err(Rejection::from)? {
            *chances.entry(step.outcome).or_default() += u128::from(step.chance);
        }
        Ok(chances)
    }

    /// The table with a row for each of these ways.
    pub fn table(&self, rows: &[&Way]) -> Result<Table> {
        let codes = Vec::from_iter(rows.iter().map(|way| self.codes.get(way.code)));
        let drawn = |experiment: &Experiment| {
            let (place, outcomes) = self.drawn.get(experiment)?;
            Some((outcomes.clone(), rows.iter().map(|way| way.cells[*place]).collect()))
        };
        Table::with_drawn(self.game, &codes, self.experiments, &drawn)
            .ok_or_else(|| refused("an experiment has too many outcomes, or no single one"))
    }

    /// The weights of `count` stand-ins as the least whole numbers, and the fraction that 1 stands for.
    /// Their sum fits in 64 bits.
    pub fn weights(
        &self,
        of_codes: &[u64],
        stand_ins: &[u32],
        count: usize,
    ) -> Result<(Vec<u64>, [u128; 2])> {
        let exact = || {
            let common =
                |all: u128, way: &Way| all.checked_mul(way.chance[1] / gcd(all, way.chance[1]));
            let over = self.all.iter().try_fold(1, common)?;
            let mut weights = vec![0u128; count];
            for (way, &stand_in) in self.all.iter().zip(stand_ins) {
                let share = over / way.chance[1] * way.chance[0];
                let weight = &mut weights[stand_in as usize];
                *weight = weight.checked_add(share.checked_mul(of_codes[way.code].into())?)?;
            }
            let unit = weights.iter().copied().fold(0, gcd).max(1);
            let weights = weights.into_iter().map(|weight| u64::try_from(weight / unit).ok());
            let weights: Vec<_> = weights.collect::<Option<_>>()?;
            weights.iter().try_fold(0u64, |sum, &weight| sum.checked_add(weight))?;
            Some((weights, [unit, over]))
        };
        exact().ok_or_else(too_large)
    }
}

const MISCOUNTED: &str = "it does not list one stand-in for each code";

pub(super) fn gcd(a: u128, b: u128) -> u128 {
    if b == 0 { a } else { gcd(b, a % b) }
}
