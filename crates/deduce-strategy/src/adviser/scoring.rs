//! Divides a list of codes by the outcomes of one experiment after another, on bit columns.

use std::collections::BTreeMap;
use std::sync::OnceLock;

use deduce_game::{Experiment, Game, IllFormed, Outcome, TypeId, Valuations};
use deduce_logic::{Circuit, Columns, Output, Plane, Planes};

use super::advice::Split;

/// Codes per pass when a long list is grouped; it bounds the memory of the columns.
const CHUNK: usize = 4096;

/// For each type, on demand, the circuit of: well-formed, final, and the outcome's fields.
pub(super) struct Circuits<'g> {
    pub game: &'g Game,
    circuits: Vec<OnceLock<Circuit>>,
}

/// The codes that give one outcome.
#[derive(Clone, Copy, Debug)]
pub(super) struct Part {
    pub count: u64,
    pub weight: u64,
    /// How many variables they leave open, where that was asked for.
    pub open: u64,
    /// Whether they all have one goal, in a game that has a goal.
    pub is_settled: bool,
    pub is_final: bool,
}

impl<'g> Circuits<'g> {
    pub fn new(game: &'g Game) -> Self {
        Self { game, circuits: game.type_ids().map(|_| OnceLock::new()).collect() }
    }

    fn of(&self, id: TypeId) -> &Circuit {
        self.circuits[id.index()].get_or_init(|| {
            let of_type = self.game.experiment_type(id);
            let marks = [of_type.fields().well_formed(), of_type.final_formula()];
            let mut outputs = marks.map(Output::Formula).to_vec();
            outputs.extend(of_type.fields().outputs());
            let mut is_secret = vec![false; self.game.graph().var_count()];
            self.game.secret().vars().for_each(|var| is_secret[var.index()] = true);
            Circuit::new(self.game.graph(), &outputs, |var| is_secret[var.index()])
        })
    }

    /// The places of the codes that give each outcome, in order.
    pub fn group(
        &self,
        experiment: &Experiment,
        codes: &Valuations,
    ) -> Result<BTreeMap<Outcome, Vec<usize>>, Box<IllFormed>> {
        let circuit = self.of(experiment.type_id());
        let (residual, mut room) = (circuit.restrict(experiment.vars()), Planes::default());
        let mut groups = BTreeMap::<_, Vec<_>>::new();
        for start in (0..codes.len()).step_by(CHUNK) {
            let places = start..codes.len().min(start + CHUNK);
            let columns = Columns::new(circuit, places.clone().map(|place| codes.get(place)));
            let mut classes = Vec::new();
            divide(&columns.run(&residual, &mut room), places.len(), |mask| {
                classes.push(lanes(mask).map(|lane| start + lane).collect::<Vec<_>>());
            });
            for class in classes {
                let outcome = self.game.outcome(experiment, &codes.code(class[0]))?;
                groups.entry(outcome).or_default().extend(class);
            }
        }
        Ok(groups)
    }

    /// The facts about an experiment that a player is shown.
    pub fn split(
        &self,
        experiment: &Experiment,
        codes: &Valuations,
    ) -> Result<Split, Box<IllFormed>> {
        let groups = self.group(experiment, codes)?;
        let weights = weights(self.game, codes);
        let weight = |group: &Vec<usize>| match &weights {
            Some(weights) => group.iter().map(|&place| weights[place] as f64).sum(),
            None => group.len() as f64,
        };
        let left: f64 = groups.values().map(|group| weight(group) * group.len() as f64).sum();
        let of_type = self.game.experiment_type(experiment.type_id());
        let cost = if self.game.has_costs() { self.game.cost(experiment).max(0) as u64 } else { 1 };
        Ok(Split {
            costs: (cost, cost),
            codes: codes.len(),
            outcomes: groups.len(),
            largest: groups.values().map(Vec::len).max().unwrap_or(0),
            expected: left / groups.values().map(weight).sum::<f64>().max(1.0),
            can_be_final: groups.keys().any(|outcome| of_type.is_final(outcome)),
        })
    }
}

/// The weight of each code, unless the game has no weights or these codes all weigh nothing.
pub(super) fn weights(game: &Game, codes: &Valuations) -> Option<Vec<u64>> {
    let weight = |place| game.weight(&codes.code(place)).max(0) as u64;
    let weights: Vec<_> = game.has_weights().then(|| (0..codes.len()).map(weight).collect())?;
    weights.iter().any(|&weight| weight > 0).then_some(weights)
}

/// Scores many experiments on one short list of codes.
pub(super) struct Scorer<'a> {
    circuits: &'a Circuits<'a>,
    codes: &'a Valuations,
    columns: Vec<Option<Columns>>,
    traits: Traits,
    room: Planes,
    /// The work done, in about nanoseconds, but the same on every machine.
    pub work: u64,
}

/// What matters about the code in each lane.
struct Traits {
    weights: Option<Vec<u64>>,
    goals: Option<Vec<Option<Outcome>>>,
    /// The lanes in which a variable is true, for each that is in any, if open ones are counted.
    vars: Vec<Vec<u64>>,
}

impl Traits {
    fn part(&self, mask: &[u64], is_final: bool) -> Part {
        let count = mask.iter().map(|word| u64::from(word.count_ones())).sum();
        let weigh = |weights: &Vec<u64>| {
            lanes(mask).fold(0u64, |sum, lane| sum.saturating_add(weights[lane]))
        };
        let is_open = |column: &&Vec<u64>| {
            let pairs = || column.iter().zip(mask);
            pairs().any(|(var, part)| var & part != 0) && pairs().any(|(v, part)| !v & part != 0)
        };
        let agree = |goals: &Vec<Option<Outcome>>| {
            let mut goals = lanes(mask).map(|lane| &goals[lane]);
            goals.next().is_some_and(|first| goals.all(|goal| goal == first))
        };
        Part {
            count,
            weight: self.weights.as_ref().map_or(count, weigh),
            open: self.vars.iter().filter(is_open).count() as u64,
            is_settled: self.goals.as_ref().is_some_and(agree),
            is_final,
        }
    }
}

impl<'a> Scorer<'a> {
    pub fn new(circuits: &'a Circuits<'a>, codes: &'a Valuations, count_open: bool) -> Self {
        let (game, mut vars) = (circuits.game, BTreeMap::new());
        for (lane, code) in codes.iter().enumerate().filter(|_| count_open) {
            for var in code {
                let column = vars.entry(*var).or_insert_with(|| vec![0; codes.len().div_ceil(64)]);
                column[lane / 64] |= 1 << (lane % 64);
            }
        }
        let goals = |_| (0..codes.len()).map(|lane| game.goal_of(&codes.code(lane))).collect();
        let (weights, goals) = (weights(game, codes), game.goal().map(goals));
        Self {
            circuits,
            codes,
            columns: game.type_ids().map(|_| None).collect(),
            traits: Traits { weights, goals, vars: vars.into_values().collect() },
            room: Planes::default(),
            work: 0,
        }
    }

    /// All the codes as one part.
    pub fn whole(&self) -> Part {
        self.traits.part(&all_lanes(self.codes.len()), false)
    }

    pub fn parts(&mut self, experiment: &Experiment) -> Vec<Part> {
        let circuit = self.circuits.of(experiment.type_id());
        let columns = self.columns[experiment.type_id().index()]
            .get_or_insert_with(|| Columns::new(circuit, self.codes.iter()));
        let planes = columns.run(&circuit.restrict(experiment.vars()), &mut self.room);
        let mut parts = Vec::new();
        divide(&planes, self.codes.len(), |mask| {
            let is_final = lanes(mask).next().is_some_and(|lane| planes[1].lane(lane));
            parts.push(self.traits.part(mask, is_final));
        });
        let (words, vars) = (self.codes.len().div_ceil(64), self.traits.vars.len());
        let weighing = self.traits.weights.as_ref().map_or(0, Vec::len);
        let per_part = 100 + words * (6 + vars / 2) + 4 * vars;
        self.work += (1000 + 12 * circuit.size() + parts.len() * per_part + weighing) as u64;
        parts
    }
}

fn all_lanes(lanes: usize) -> Vec<u64> {
    (0..lanes.div_ceil(64)).map(|word| !0 >> (64 - (lanes - 64 * word).min(64))).collect()
}

/// Calls `visit` with the mask of each set of lanes that agree on all planes.
fn divide(planes: &[Plane], lanes: usize, mut visit: impl FnMut(&[u64])) {
    let words = lanes.div_ceil(64);
    // A stack of masks, and for each the plane that is to divide it next.
    let mut masks = all_lanes(lanes);
    let mut depths = if lanes > 0 { vec![0] } else { Vec::new() };
    while let Some(depth) = depths.pop() {
        let start = depths.len() * words;
        let Some(plane) = planes.get(depth) else {
            visit(&masks[start..start + words]);
            continue;
        };
        masks.resize(masks.len().max(start + 2 * words), 0);
        let (off, on) = masks[start..start + 2 * words].split_at_mut(words);
        let (mut any_off, mut any_on) = (0, 0);
        for (index, (off, on)) in off.iter_mut().zip(on.iter_mut()).enumerate() {
            *on = *off & plane.word(index);
            *off ^= *on;
            (any_off, any_on) = (any_off | *off, any_on | *on);
        }
        if any_off == 0 {
            off.copy_from_slice(on);
        } else if any_on != 0 {
            depths.push(depth + 1);
        }
        depths.push(depth + 1);
    }
}

fn lanes(mask: &[u64]) -> impl Iterator<Item = usize> + '_ {
    mask.iter().enumerate().flat_map(|(index, &word)| {
        let rest = |word: &u64| Some(word & (word - 1)).filter(|&rest| rest != 0);
        let words = std::iter::successors(Some(word).filter(|&word| word != 0), rest);
        words.map(move |word| 64 * index + word.trailing_zeros() as usize)
    })
}
