//! What one experiment after another would do to a belief, short of building the positions.

use std::hash::BuildHasher;

use deduce_game::{Experiment, Game, Happening, IllFormed, Outcome, Trials, TypeId};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::advice::{AdviceError, Split};
use super::belief::Belief;

/// Information is rounded to so many bits, which lets equal amounts tie and noise count as none.
const GRAIN: f64 = 1e-12;

pub(super) struct Forecaster<'a> {
    game: &'a Game,
    belief: &'a Belief,
    trials: Trials<'a>,
    probabilities: Vec<f64>,
    answers_persist: bool,
    /// For each type that moves the secret, a hash of the part of each that it leaves as it is.
    stills: FxHashMap<TypeId, Vec<u64>>,
    /// The work done, in about nanoseconds, but the same on every machine.
    pub work: u64,
}

/// One possible outcome.
pub(super) struct Prospect {
    pub outcome: Outcome,
    pub probability: f64,
    /// How many secrets it leaves.
    pub count: usize,
    pub cost: u64,
    pub is_final: bool,
}

pub(super) struct Forecast {
    /// Sorted by outcome.
    pub prospects: Vec<Prospect>,
    /// The bits that the outcome is expected to tell about the answer, and about the next secret.
    pub about_answer: f64,
    pub about_secret: f64,
    /// The entropy of the outcome and of the values that the move gives the secret, together.
    pub variety: f64,
}

impl<'a> Forecaster<'a> {
    pub fn new(game: &'a Game, belief: &'a Belief) -> Self {
        Self {
            game,
            belief,
            trials: game.trials(&belief.position),
            probabilities: belief.probabilities(),
            answers_persist: game.answers_persist(),
            stills: FxHashMap::default(),
            work: 0,
        }
    }

    /// The positions themselves, which cost several forecasts.
    pub fn beliefs(&mut self, experiment: &Experiment) -> Result<Vec<Belief>, AdviceError> {
        self.work += 3 * self.trials.work(experiment.type_id());
        let branches = self.trials.branches(experiment)?;
        branches.into_iter().map(|branch| self.belief.after(self.game, branch)).collect()
    }

    pub fn forecast(&mut self, experiment: &Experiment) -> Result<Forecast, Box<IllFormed>> {
        let (game, position, id) = (self.game, &self.belief.position, experiment.type_id());
        let (of_type, mut steps) = (game.experiment_type(id), Vec::new());
        let (motion, work) = (of_type.motion(), self.trials.work(id));
        let happenings = self.trials.each_step(experiment, |place, share, step| {
            let weight = position.weights()[place];
            let chance = if weight == 0 { 1.0 } else { share as f64 / weight as f64 };
            steps.push((place, self.probabilities[place] * chance, step));
        })?;
        let stills = motion.next_secret().next().map(|_| {
            &*self.stills.entry(id).or_insert_with(|| {
                let mut still = Vec::new();
                let hash = |secret| {
                    motion.moved(secret, &[], &mut still);
                    FxBuildHasher.hash_one(&still)
                };
                position.secrets().iter().map(hash).collect()
            })
        });
        // For each happening that is met: its outcome's place, a hash of what it sets, its probability.
        let mut met: Vec<Option<(usize, u64, f64)>> = vec![None; happenings.len()];
        let (mut prospects, mut places) = (Vec::new(), FxHashMap::default());
        let (mut secrets, mut answers) = (Vec::new(), Vec::new());
        for &(place, probability, step) in &steps {
            let Happening::Step(outcome, _, set) = &happenings[step] else { continue };
            let (at, set, sum) = met[step].get_or_insert_with(|| {
                let at = *places.entry(outcome).or_insert_with(|| {
                    let (outcome, is_final) = (outcome.clone(), of_type.is_final(outcome));
                    prospects.push(Prospect {
                        outcome,
                        probability: 0.0,
                        count: 0,
                        cost: 1,
                        is_final,
                    });
                    prospects.len() - 1
                });
                (at, FxBuildHasher.hash_one(set).rotate_left(29), 0.0)
            });
            *sum += probability;
            prospects[*at].probability += probability;
            secrets.push((stills.map_or(place as u64, |all| all[place] ^ *set), *at, probability));
            answers.push((u64::from(self.belief.classes[place]), *at, probability));
        }
        let about_secret = information(&mut secrets, &prospects);
        secrets.iter().for_each(|cell| prospects[cell.1].count += 1);
        // An answer that moves is best known by knowing where the secret has gone.
        let about_answer =
            if self.answers_persist { information(&mut answers, &prospects) } else { about_secret };
        let likely = met.iter().flatten().map(|met| met.2).filter(|&sum| sum > 0.0);
        let variety = rounded(likely.map(|sum| -sum * sum.log2()).sum());
        let varies = motion.has_varying_cost() || motion.has_varying_finals();
        let cost =
            if game.has_costs() && !varies { game.cost(experiment).max(0) as u64 } else { 1 };
        for prospect in &mut prospects {
            let effect =
                varies.then(|| game.effect(position.state(), experiment, &prospect.outcome));
            (prospect.cost, prospect.is_final) =
                effect.flatten().map_or((cost, prospect.is_final), |it| (it.cost, it.is_final));
        }
        self.work +=
            work + 100 * steps.len() as u64 + u64::from(varies) * work / 4 * prospects.len() as u64;
        prospects.sort_by(|a, b| a.outcome.cmp(&b.outcome));
        Ok(Forecast { prospects, about_answer, about_secret, variety })
    }
}

impl Forecast {
    /// The expected value of a figure of the outcomes.
    pub fn mean(&self, figure: impl Fn(&Prospect) -> f64) -> f64 {
        self.prospects.iter().map(|prospect| prospect.probability * figure(prospect)).sum()
    }

    /// Whether the outcome can rule out one of so many secrets, or change their probabilities.
    pub fn teaches(&self, secrets: usize) -> bool {
        self.about_secret > 0.0 || self.prospects.iter().any(|prospect| prospect.count < secrets)
    }

    pub fn split(&self, secrets: usize) -> Split {
        let costs = || self.prospects.iter().map(|prospect| prospect.cost);
        Split {
            codes: secrets,
            outcomes: self.prospects.len(),
            largest: self.prospects.iter().map(|prospect| prospect.count).max().unwrap_or(0),
            expected: self.mean(|prospect| prospect.count as f64),
            can_be_final: self.prospects.iter().any(|prospect| prospect.is_final),
            costs: (costs().min().unwrap_or(0), costs().max().unwrap_or(0)),
        }
    }
}

/// The mutual information of a value and the outcome, from cells of a value, an outcome's place and
/// a probability. Cells of the same value and outcome are merged.
fn information(cells: &mut Vec<(u64, usize, f64)>, prospects: &[Prospect]) -> f64 {
    cells.sort_by_key(|cell| (cell.0, cell.1));
    cells.dedup_by(|later, first| {
        let is_same = (later.0, later.1) == (first.0, first.1);
        first.2 += if is_same { later.2 } else { 0.0 };
        is_same
    });
    let mut bits = 0.0;
    for run in cells.chunk_by(|a, b| a.0 == b.0) {
        let before: f64 = run.iter().map(|cell| cell.2).sum();
        for &(_, at, both) in run.iter().filter(|cell| cell.2 > 0.0) {
            bits += both * (both / before / prospects[at].probability).log2();
        }
    }
    rounded(bits).max(0.0)
}

pub(super) fn rounded(bits: f64) -> f64 {
    (bits / GRAIN).round() * GRAIN
}
