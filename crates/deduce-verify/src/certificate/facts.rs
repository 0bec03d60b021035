//! The codes of a game with their weights and answers, and its experiments with their costs.

use deduce_game::{Experiment, ExperimentType, Game, Outcome, Valuations};
use deduce_tree::{Rejection, TotalsError};
use rustc_hash::FxHashMap;

use super::error::Result;
use super::lanes::{LANES, Lanes};
use super::table::Table;

pub(super) const MAX_CODES: usize = 1 << 20;
pub(super) const MAX_EXPERIMENTS: usize = 1 << 20;
pub(super) const MAX_CELLS: usize = 1 << 30;

/// What a game, or a [simpler](super::simpler) one, is made of. Each field is as in [`Rules`](super::rules::Rules).
pub(super) struct Facts {
    pub codes: Valuations,
    pub experiments: Vec<Experiment>,
    pub weights: Vec<u64>,
    pub costs: Vec<u64>,
    pub answers: Option<Vec<u32>>,
    pub table: Option<Table>,
    pub is_static: bool,
}

impl Facts {
    /// Those of a game as it was posed, with a `list` of its experiments if there is one.
    pub fn posed(game: &Game, list: Option<Vec<Experiment>>) -> Result<Self> {
        let codes = game.codes(MAX_CODES).map_err(Rejection::from)?;
        let weights = weights(game, &codes).map_err(Rejection::from)?;
        let table = list.as_ref().and_then(|list| Table::new(game, &codes, list));
        let cost = |played: &Experiment| match game.experiment_type(played.type_id()) {
            of_type if of_type.motion().has_varying_cost() => floor(game, of_type),
            _ => game.cost(played).max(0) as u64,
        };
        let experiments = list.unwrap_or_default();
        let costs = experiments.iter().map(cost).collect();
        let answers = answers(game, &codes);
        let is_static = game.is_static();
        Ok(Self { codes, experiments, weights, costs, answers, table, is_static })
    }
}

/// No experiment of the type costs less.
pub(super) fn floor(game: &Game, of_type: &ExperimentType) -> u64 {
    game.graph().range(of_type.cost()).0.max(0) as u64
}

/// Their sum fits in 64 bits.
pub(super) fn weights(
    game: &Game,
    codes: &Valuations,
) -> std::result::Result<Vec<u64>, TotalsError> {
    let scale = 10u64.checked_pow(game.chance_decimals()).ok_or(TotalsError::Overflow)?;
    let (mut weights, mut sum) = (Vec::new(), Some(0u64));
    for code in (0..codes.len()).map(|place| codes.code(place)) {
        let weight = u64::try_from(game.weight(&code)).map_err(|_| TotalsError::Negative)?;
        let weight = weight.checked_mul(scale).ok_or(TotalsError::Overflow)?;
        sum = sum.and_then(|sum| sum.checked_add(weight));
        weights.push(weight);
    }
    sum.map(|_| weights).ok_or(TotalsError::Overflow)
}

pub(super) fn answers(game: &Game, codes: &Valuations) -> Option<Vec<u32>> {
    (game.answers_persist() && game.goal_any().is_none()).then_some(())?;
    let Some(goal) = game.goal() else { return Some((0..codes.len() as u32).collect()) };
    let (mut numbers, mut answers) = (FxHashMap::default(), Vec::new());
    let mut lanes = Lanes::new(game.graph(), goal);
    for codes in Vec::from_iter(codes.iter()).chunks(LANES) {
        let values = lanes.load(codes).evaluate(&[])?;
        for lane in 0..codes.len() {
            let answer = Outcome::new(values.iter().map(|field| field[lane]));
            let next = numbers.len() as u32;
            answers.push(*numbers.entry(answer).or_insert(next));
        }
    }
    Some(answers)
}
