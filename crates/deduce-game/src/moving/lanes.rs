//! The steps of a move, worked out on bit columns: many secrets under one experiment, or many
//! experiments on one secret.

use deduce_logic::{Circuit, Columns, Formula, Graph, Output, Plane, Planes, Residual, Var};
use rustc_hash::FxHashMap;
use xxhash_rust::xxh3::xxh3_128;

use crate::model::{ExperimentType, Game};
use crate::play::{Outcome, TypeId};
use crate::valuations::Valuations;

/// What happens to one secret, under one experiment and one choice.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Happening {
    /// The choice is not allowed, or has no chance.
    Impossible,
    /// The game is ill-formed there; [`Game::steps`] says how.
    IllFormed,
    /// The outcome, the chance, and the true variables of the secret's slots that the move sets.
    Step(Outcome, u64, Vec<Var>),
}

/// Valuations of one side of a move, one to a lane, ready to meet those of the other side.
#[derive(Clone, Debug)]
pub struct Lanes<'g> {
    game: &'g Game,
    of_type: &'g ExperimentType,
    circuit: &'g Circuit,
    columns: Columns,
    room: Planes,
    /// For each lane, the sum of the names of its true output bits.
    sums: Vec<u128>,
    numbers: FxHashMap<u128, u32>,
    happenings: Vec<Happening>,
}

impl<'g> Lanes<'g> {
    /// Each lane holds the true variables of an experiment of the type.
    pub fn of_experiments<'v>(
        game: &'g Game,
        id: TypeId,
        lanes: impl ExactSizeIterator<Item = &'v [Var]>,
    ) -> Self {
        Self::new(game, id, true, lanes)
    }

    /// Each of the secrets takes one lane for each [filling](crate::Motion::fillings) of the choice.
    pub fn of_secrets<'v>(
        game: &'g Game,
        id: TypeId,
        secrets: impl Iterator<Item = &'v [Var]>,
    ) -> Self {
        let fillings = game.experiment_type(id).motion().fillings();
        let pairs = secrets.flat_map(|secret| fillings.iter().map(move |c| [secret, c].concat()));
        Self::new(game, id, false, pairs.collect::<Valuations>().iter())
    }

    fn new<'v>(
        game: &'g Game,
        id: TypeId,
        of_experiments: bool,
        lanes: impl ExactSizeIterator<Item = &'v [Var]>,
    ) -> Self {
        let circuit = game.step_circuit(id, of_experiments);
        Self {
            game,
            of_type: game.experiment_type(id),
            circuit,
            sums: vec![0; lanes.len()],
            columns: Columns::new(circuit, lanes),
            room: Planes::default(),
            numbers: FxHashMap::default(),
            happenings: vec![Happening::Impossible, Happening::IllFormed],
        }
    }

    /// Folds in the true variables of the state and of the other side. The result serves all lanes
    /// of this kind and type.
    pub fn restrict(&self, true_vars: &[Var]) -> Residual {
        self.circuit.restrict(true_vars)
    }

    /// Gives `out`, for each lane, the place in [`happenings`](Self::happenings) of its own.
    pub fn run(&mut self, residual: &Residual, out: &mut Vec<u32>) {
        let (planes, count) = (self.columns.run(residual, &mut self.room), self.sums.len());
        let (possible, ill_formed, bits) = (planes[0], planes[1], &planes[2..]);
        let live = |word: usize| {
            let lanes = if count - 64 * word >= 64 { !0 } else { (1 << (count % 64)) - 1 };
            possible.word(word) & lanes
        };
        self.sums.fill(0);
        for (place, plane) in bits.iter().enumerate() {
            // Up to 128 bits are told apart exactly, and more by hashes, as sets of codes are.
            let name = 1u128.checked_shl(place as u32).filter(|_| bits.len() <= 128);
            let name = name.unwrap_or_else(|| xxh3_128(&(place as u64).to_le_bytes()));
            for (word, sums) in self.sums.chunks_mut(64).enumerate() {
                let mut set = plane.word(word) & live(word);
                while set != 0 {
                    let sum = &mut sums[set.trailing_zeros() as usize];
                    (*sum, set) = (sum.wrapping_add(name), set & (set - 1));
                }
            }
        }
        // Most moves have two outcomes, which two remembered sums serve without a look-up.
        let mut recent: [Option<(u128, u32)>; 2] = [None; 2];
        out.clear();
        for (lane, &sum) in self.sums.iter().enumerate() {
            out.push(match recent {
                _ if !possible.lane(lane) => 0,
                _ if ill_formed.lane(lane) => 1,
                [Some((known, number)), _] | [_, Some((known, number))] if known == sum => number,
                _ => {
                    let number = *self.numbers.entry(sum).or_insert_with(|| {
                        self.happenings.push(decode(self.game, self.of_type, bits, lane));
                        self.happenings.len() as u32 - 1
                    });
                    recent = [Some((sum, number)), recent[0]];
                    number
                }
            });
        }
    }

    /// All that has happened in any lane so far, each once.
    pub fn happenings(&self) -> &[Happening] {
        &self.happenings
    }
}

impl Game {
    /// Its outputs are: whether the choice is possible, whether the step is ill-formed, the fields,
    /// the chance, and the variables that are set.
    pub(crate) fn step_circuit(&self, id: TypeId, of_experiments: bool) -> &Circuit {
        let of_type = self.experiment_type(id);
        let motion = of_type.motion();
        motion.circuits[usize::from(of_experiments)].get_or_init(|| {
            let (graph, formulas) = self.step_graph();
            let [possible, sound] = formulas[id.index()];
            let mut outputs = vec![Output::Formula(possible), Output::Formula(!sound)];
            outputs.extend(of_type.fields.outputs());
            outputs.push(Output::Term(motion.chance));
            outputs.extend(motion.next_secret().map(|pair| Output::Formula(pair.1)));
            let sides = match of_experiments {
                true => vec![&of_type.slots],
                false => vec![&self.secret, &motion.choices],
            };
            Circuit::new(graph, &outputs, |var| sides.iter().any(|slots| slots.contains(var)))
        })
    }

    /// The graph, with two more formulas for each type: whether a choice is possible, and whether its
    /// step is well-formed.
    fn step_graph(&self) -> &(Graph, Vec<[Formula; 2]>) {
        self.step_graph.get_or_init(|| {
            let mut graph = self.graph.clone();
            let formulas = |of_type: &ExperimentType| {
                let motion = of_type.motion();
                let [positive, proper] = [1, 0].map(|bound| graph.at_least(motion.chance, bound));
                let happens = graph.or([positive, !proper]);
                let possible = graph.and([motion.choices.rules(), happens]);
                let fits = motion.next_secret.iter().map(|next| next.fits);
                [possible, graph.and(fits.chain([proper, of_type.fields.well_formed()]))]
            };
            let formulas = self.types.iter().map(formulas).collect();
            (graph, formulas)
        })
    }

    /// Folds in the true variables of a state, a secret and a choice, for lanes of experiments.
    pub fn fold_secret(&self, id: TypeId, true_vars: &[Var]) -> Residual {
        self.step_circuit(id, true).restrict(true_vars)
    }

    /// The variables of a type's slots that can still matter to a step after that.
    pub fn parameters_read(&self, id: TypeId, residual: &Residual) -> Vec<Var> {
        self.step_circuit(id, true).support(residual)
    }
}

fn decode(game: &Game, of_type: &ExperimentType, bits: &[Plane], lane: usize) -> Happening {
    let (graph, motion) = (game.graph(), of_type.motion());
    let mut bits = bits.iter().map(|plane| plane.lane(lane));
    let outcome = of_type.fields.decode(graph, &mut bits);
    let digits = bits.by_ref().take(Output::Term(motion.chance).width(graph)).enumerate();
    let above: i64 = digits.map(|(digit, set)| i64::from(set) << digit).sum();
    let set = motion.next_secret().zip(bits).filter(|pair| pair.1).map(|pair| pair.0.0);
    Happening::Step(outcome, (graph.range(motion.chance).0 + above).unsigned_abs(), set.collect())
}
