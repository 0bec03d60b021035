//! The definitions, run as they stand: every code, every experiment, no bound and no symmetry.

use std::collections::{BTreeMap, HashMap};

use deduce_game::*;
use deduce_strategy::Options;

/// A set of codes, one bit each.
pub type Set = u128;

pub struct Naive<'g> {
    pub game: &'g Game,
    pub codes: Vec<Code>,
    pub experiments: Vec<Experiment>,
    /// For each experiment, the codes of each outcome and whether it is final.
    outcomes: Vec<Vec<(Set, bool)>>,
    pub costs: Vec<u64>,
    weights: Vec<u64>,
    /// For each code, all that have its answer.
    answers: Vec<Set>,
    pub options: Options,
    memo: HashMap<(Set, usize, bool), Option<u128>>,
}

/// Every way to fill the slots, admissible or not.
pub fn fillings(slots: &Slots) -> Vec<Vec<Vec<usize>>> {
    slots.slots().iter().fold(vec![Vec::new()], |partial, slot| {
        let count = slot.members().len();
        let subset = |bits: usize| (0..count).filter(|at| bits >> at & 1 == 1).collect::<Vec<_>>();
        let fits = |subset: &Vec<_>| slot.size().is_none_or(|size| size == subset.len());
        let subsets: Vec<_> = match slot.size() {
            Some(1) => (0..count).map(|at| vec![at]).collect(),
            _ => (0..1 << count).map(subset).filter(fits).collect(),
        };
        partial
            .iter()
            .flat_map(|held| {
                subsets.iter().map(|subset| [&held[..], std::slice::from_ref(subset)].concat())
            })
            .collect()
    })
}

pub fn members(set: Set) -> impl Iterator<Item = usize> + Clone {
    let rests = std::iter::successors(Some(set), |rest| Some(rest & rest.wrapping_sub(1)));
    rests.take_while(|&rest| rest != 0).map(|rest| rest.trailing_zeros() as usize)
}

impl<'g> Naive<'g> {
    pub fn new(game: &'g Game, options: &Options) -> Self {
        let mut codes: Vec<_> =
            fillings(game.secret()).iter().filter_map(|held| game.code(held)).collect();
        codes.sort();
        let mut experiments = Vec::new();
        for id in game.type_ids() {
            experiments.extend(
                fillings(game.experiment_type(id).slots())
                    .iter()
                    .filter_map(|held| game.experiment(id, held)),
            );
        }
        experiments.sort();
        let partition = |experiment: &Experiment| {
            let mut parts = BTreeMap::<Outcome, Set>::new();
            for (at, code) in codes.iter().enumerate() {
                *parts.entry(game.outcome(experiment, code).unwrap()).or_default() |= 1 << at;
            }
            parts
                .iter()
                .map(|(outcome, &set)| {
                    (set, game.experiment_type(experiment.type_id()).is_final(outcome))
                })
                .collect()
        };
        let outcomes: Vec<Vec<_>> = experiments.iter().map(partition).collect();
        let mut answers: Vec<_> = codes.iter().map(|code| game.goal_text(code)).collect();
        for at in (0..codes.len()).filter(|_| options.learn_all) {
            let alike = outcomes
                .iter()
                .flatten()
                .filter(|part| part.0 >> at & 1 == 1)
                .fold((1 << codes.len()) - 1, |all, part| all & part.0);
            if members(alike)
                .any(|other| game.goal_text(&codes[other]) != game.goal_text(&codes[at]))
            {
                answers[at] = format!("class {alike}");
            }
        }
        let sharing = |own: &String| {
            (0..answers.len()).filter(|&at| answers[at] == *own).map(|at| 1 << at).sum()
        };
        let answers = answers.iter().map(sharing).collect();
        Self {
            costs: experiments.iter().map(|experiment| game.cost(experiment) as u64).collect(),
            weights: codes.iter().map(|code| game.weight(code) as u64).collect(),
            options: options.clone(),
            memo: HashMap::new(),
            game,
            codes,
            experiments,
            outcomes,
            answers,
        }
    }

    pub fn all(&self) -> Set {
        (1 << self.codes.len()) - 1
    }

    pub fn played(&self) -> bool {
        self.options.until == Some(Until::Played)
    }

    pub fn weight(&self, set: Set) -> u64 {
        members(set).map(|at| self.weights[at]).sum()
    }

    pub fn is_known(&self, set: Set) -> bool {
        set & !self.answers[set.trailing_zeros() as usize] == 0
    }

    pub fn is_over(&self, (set, is_final): (Set, bool)) -> bool {
        self.is_known(set) && (is_final || !self.played())
    }

    pub fn parts(&self, experiment: usize, set: Set) -> Vec<(Set, bool)> {
        self.outcomes[experiment]
            .iter()
            .map(|part| (part.0 & set, part.1))
            .filter(|part| part.0 != 0)
            .collect()
    }

    /// The experiments that are allowed and that do not just ask the same question again.
    pub fn moves(&self, set: Set) -> Vec<usize> {
        let is_move = |&experiment: &usize| {
            let parts = self.parts(experiment, set);
            (parts.len() > 1 || self.is_over(parts[0]))
                && (!self.options.consistent || parts.iter().any(|part| part.1))
        };
        (0..self.experiments.len()).filter(is_move).collect()
    }

    /// The least total or worst cost under the options, if there is a tree.
    pub fn optimum(&mut self, worst: bool) -> Option<u64> {
        self.wide_optimum(worst).map(|value| value.try_into().unwrap())
    }

    /// The same, where it may not fit in 64 bits.
    pub fn wide_optimum(&mut self, worst: bool) -> Option<u128> {
        let depth = self.options.max_depth.unwrap_or(usize::MAX);
        match self.experiments.iter().position(|e| Some(e) == self.options.first.as_ref()) {
            _ if self.is_over((self.all(), false)) => Some(0),
            Some(first) => self.through(first, self.all(), depth, worst),
            None => self.value(self.all(), depth, worst),
        }
    }

    /// The least total of some codes, with no restriction on depth.
    pub fn total_of(&mut self, set: Set) -> Option<u64> {
        if self.is_over((set, false)) {
            Some(0)
        } else {
            self.value(set, usize::MAX, false)?.try_into().ok()
        }
    }

    pub fn value(&mut self, set: Set, depth: usize, worst: bool) -> Option<u128> {
        if let Some(&known) = self.memo.get(&(set, depth, worst)) {
            return known;
        }
        let value =
            self.moves(set).into_iter().filter_map(|e| self.through(e, set, depth, worst)).min();
        self.memo.insert((set, depth, worst), value);
        value
    }

    pub fn through(
        &mut self,
        experiment: usize,
        set: Set,
        depth: usize,
        worst: bool,
    ) -> Option<u128> {
        let depth = if depth == usize::MAX { depth } else { depth.checked_sub(1)? };
        let mut values = vec![0];
        for part in self.parts(experiment, set) {
            values.push(if self.is_over(part) { 0 } else { self.value(part.0, depth, worst)? });
        }
        let cost = u128::from(self.costs[experiment]);
        Some(if worst {
            cost + values.iter().max()?
        } else {
            cost * u128::from(self.weight(set)) + values.iter().sum::<u128>()
        })
    }
}
