//! The steps of a move, worked out on bit columns: many secrets under one experiment, or many
//! experiments on one secret.

use deduce_logic::{Circuit, Columns, Formula, Graph, Output, Planes, Residual, Var};
use rustc_hash::FxHashMap;
use xxhash_rust::xxh3::xxh3_128;

use crate::model::{ExperimentType, Game};
use crate::play::{Outcome, TypeId};
use crate::valuations::Valuations;

/// So many lanes are worked on at once.
const BATCH: usize = 4096;

/// The most bytes in the columns that are kept from one run to the next.
const MAX_KEPT: usize = 16 << 20;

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
    batches: Vec<Batch>,
    room: Planes,
    /// For each lane of a batch, the sum of the names of its true output bits.
    sums: Vec<u128>,
    numbers: FxHashMap<u128, u32>,
    happenings: Vec<Happening>,
}

/// Up to [`BATCH`] lanes.
#[derive(Clone, Debug)]
enum Batch {
    /// How many they are, and their columns.
    Kept(usize, Columns),
    /// Their columns would take too much memory, so each run computes them anew.
    Listed(Valuations),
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
        Self::new(game, id, false, pairs)
    }

    fn new(
        game: &'g Game,
        id: TypeId,
        of_experiments: bool,
        lanes: impl Iterator<Item = impl AsRef<[Var]>>,
    ) -> Self {
        let circuit = game.step_circuit(id, of_experiments);
        let mut lanes = lanes.peekable();
        let mut batches = Vec::new();
        let mut kept = 0;
        while lanes.peek().is_some() {
            let batch: Valuations = lanes.by_ref().take(BATCH).collect();
            batches.push(if kept < MAX_KEPT {
                let columns = Columns::new(circuit, batch.iter());
                kept += columns.bytes();
                Batch::Kept(batch.len(), columns)
            } else {
                Batch::Listed(batch)
            });
        }
        Self {
            game,
            of_type: game.experiment_type(id),
            circuit,
            batches,
            room: Planes::default(),
            sums: Vec::new(),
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
        let batches = std::mem::take(&mut self.batches);
        out.clear();
        for batch in &batches {
            match batch {
                Batch::Kept(count, columns) => self.run_batch(*count, columns, residual, out),
                Batch::Listed(lanes) => {
                    let columns = Columns::new(self.circuit, lanes.iter());
                    self.run_batch(lanes.len(), &columns, residual, out);
                }
            }
        }
        self.batches = batches;
    }

    fn run_batch(
        &mut self,
        count: usize,
        columns: &Columns,
        residual: &Residual,
        out: &mut Vec<u32>,
    ) {
        let planes = columns.run(residual, &mut self.room);
        let (possible, ill_formed, bits) = (planes[0], planes[1], &planes[2..]);
        let live = |word: usize| {
            let lanes = if count - 64 * word >= 64 { !0 } else { (1 << (count % 64)) - 1 };
            possible.word(word) & lanes
        };
        self.sums.clear();
        self.sums.resize(count, 0);
        // Up to 128 bits are told apart exactly, and more by hashes, as sets of codes are.
        let is_exact = bits.len() <= 128;
        // With more, few are true in any word of lanes. Their places are noted for `decode`.
        let mut seen = vec![Vec::new(); if is_exact { 0 } else { count.div_ceil(64) }];
        for (place, plane) in bits.iter().enumerate() {
            for (word, sums) in self.sums.chunks_mut(64).enumerate() {
                let mut set = plane.word(word) & live(word);
                let name = match set {
                    0 => continue,
                    _ if is_exact => 1 << place,
                    _ => {
                        seen[word].push(place);
                        xxh3_128(&(place as u64).to_le_bytes())
                    }
                };
                while set != 0 {
                    let sum = &mut sums[set.trailing_zeros() as usize];
                    (*sum, set) = (sum.wrapping_add(name), set & (set - 1));
                }
            }
        }
        // Most moves have two outcomes, which two remembered sums serve without a look-up.
        let mut recent: [Option<(u128, u32)>; 2] = [None; 2];
        for (lane, &sum) in self.sums.iter().enumerate() {
            out.push(match recent {
                _ if !possible.lane(lane) => 0,
                _ if ill_formed.lane(lane) => 1,
                [Some((known, number)), _] | [_, Some((known, number))] if known == sum => number,
                _ => {
                    let number = *self.numbers.entry(sum).or_insert_with(|| {
                        let mut places = match seen.get(lane / 64) {
                            Some(places) => places.clone(),
                            None => (0..bits.len()).collect(),
                        };
                        places.retain(|&place| bits[place].lane(lane));
                        self.happenings.push(decode(self.game, self.of_type, &places));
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

/// The step whose true output bits lie at these places, which are sorted.
fn decode(game: &Game, of_type: &ExperimentType, places: &[usize]) -> Happening {
    let (graph, motion) = (game.graph(), of_type.motion());
    let mut read = 0..;
    let mut bits = read.by_ref().map(|place| places.binary_search(&place).is_ok());
    let outcome = of_type.fields.decode(graph, &mut bits);
    let digits = bits.take(Output::Term(motion.chance).width(graph)).enumerate();
    let above: i64 = digits.map(|(digit, set)| i64::from(set) << digit).sum();
    let mut set = Vec::new();
    let mut first = read.start;
    for next in &motion.next_secret {
        let members = places.iter().filter_map(|place| place.checked_sub(first));
        set.extend(members.filter(|&at| at < next.holds.len()).map(|at| next.slot.var(at)));
        first += next.holds.len();
    }
    Happening::Step(outcome, (graph.range(motion.chance).0 + above).unsigned_abs(), set)
}
