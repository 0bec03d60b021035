//! Advice on one play of any game, move by move. No tree is built, so neither the codes nor the
//! experiments need be few enough to list.

pub(crate) mod advice;
mod budget;
mod candidates;
mod choice;
mod codemaker;
mod contradiction;
mod engine;
mod estimate;
mod exact;
mod exhaustion;
pub(crate) mod options;
mod position;
pub(crate) mod published;
mod sample;
mod sampled;
mod scoring;
mod walk;

use std::fmt;

use deduce_experiments::MAX_CODES;
use deduce_game::{Code, Experiment, Game, Outcome, Until};
use rand::SeedableRng;

use self::advice::{AdviceError, Remaining, Split};
use self::budget::Budget;
use self::engine::Engine;
use self::options::{AdviserOptions, Representation};
use self::position::Position;
use self::scoring::Circuits;
use self::walk::{Random, Walk};

/// The most codes that are listed at the start of a play, unless a list is asked for.
const MAX_LISTED_UNASKED: usize = 100_000;

/// Follows one play and advises on it.
///
/// ```
/// use deduce_game::GameBuilder;
/// use deduce_strategy::{Adviser, AdviserOptions};
///
/// // Three of 100 samples are infected, and a test tells whether a pool holds any.
/// let mut builder = GameBuilder::new("Pools");
/// let samples = builder.parameters(1..=100);
/// let infected = builder.secret("infected", &samples, Some(3));
/// let test = builder.experiment("test");
/// let pool = builder.slot(test, "pool", &samples, None);
/// let positive = builder.apply(&infected.attribute(), &pool);
/// builder.outcome(test, "positive", positive, false);
/// builder.outcome(test, "negative", !positive, false);
/// let game = builder.build()?;
///
/// let mut options = AdviserOptions::default();
/// options.time /= 50;
/// let mut adviser = Adviser::new(&game, &options)?;
/// let secret = adviser.random_code();
/// while !adviser.is_over() {
///     let experiment = adviser.advise()?.experiment;
///     adviser.record(&experiment, &game.outcome(&experiment, &secret)?)?;
/// }
/// assert_eq!(adviser.known(), Some(&secret));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Adviser<'g> {
    options: AdviserOptions,
    until: Until,
    budget: Budget,
    circuits: Circuits<'g>,
    engine: Engine<'g>,
    moves: Vec<(Experiment, Outcome)>,
    /// The position before each move, and the present one.
    positions: Vec<Position<'g>>,
    /// Under `learn_all`, how many moves had been made when nothing more could be learnt.
    exhausted_at: Option<usize>,
}

/// Each use of random numbers has a stream of its own, so that asking one thing never changes the
/// answer to another.
#[derive(Clone, Copy)]
enum Purpose {
    Sample,
    Advice,
    Secret,
}

fn stream(seed: u64, moves: usize, purpose: Purpose) -> Random {
    let words = [seed, moves as u64, purpose as u64];
    Random::seed_from_u64(xxhash_rust::xxh3::xxh3_64(words.map(u64::to_le_bytes).as_flattened()))
}

impl<'g> Adviser<'g> {
    /// Starts a play.
    pub fn new(game: &'g Game, options: &AdviserOptions) -> Result<Self, AdviceError> {
        let until = options.until.unwrap_or_else(|| game.default_until());
        if until == Until::Played && !game.has_final_outcomes() {
            return Err(AdviceError::NoFinalOutcome);
        }
        if options.consistent && !game.has_final_outcomes() {
            return Err(AdviceError::NothingConsistent);
        }
        let is_vast = game.secret().rules() == deduce_game::Formula::TRUE
            && Walk::new(game.secret()).volume() > MAX_LISTED_UNASKED as f64;
        let listed = match options.representation {
            Representation::Listed => Some(game.codes(MAX_CODES).map_err(AdviceError::Unlisted)?),
            Representation::Auto if !is_vast => game.codes(MAX_LISTED_UNASKED).ok(),
            _ => None,
        };
        let budget = Budget::new(options);
        let start = match listed {
            Some(codes) if codes.is_empty() => return Err(AdviceError::NoCode),
            Some(codes) => Position::listed(game, codes),
            None => {
                Position::symbolic(game, &budget, &mut stream(options.seed, 0, Purpose::Sample))?
            }
        };
        let mut adviser = Self {
            options: options.clone(),
            until,
            budget,
            circuits: Circuits::new(game),
            engine: Engine::default(),
            moves: Vec::new(),
            positions: vec![start],
            exhausted_at: None,
        };
        adviser.note_exhaustion();
        Ok(adviser)
    }

    /// The game.
    pub fn game(&self) -> &'g Game {
        self.circuits.game
    }

    /// The rule by which the play ends.
    pub fn until(&self) -> Until {
        self.until
    }

    /// The evaluated experiments so far, in order.
    pub fn moves(&self) -> &[(Experiment, Outcome)] {
        &self.moves
    }

    /// Adds an evaluated experiment: any that the rules allow, advised or not. An outcome that no
    /// remaining code gives is refused.
    pub fn record(
        &mut self,
        experiment: &Experiment,
        outcome: &Outcome,
    ) -> Result<(), AdviceError> {
        self.admit(experiment)?;
        let mut random = stream(self.options.seed, self.moves.len() + 1, Purpose::Sample);
        let evaluated = (experiment, outcome);
        let next = self.position().after(&self.circuits, evaluated, &self.budget, &mut random)?;
        self.positions.push(next);
        self.moves.push((experiment.clone(), outcome.clone()));
        self.note_exhaustion();
        Ok(())
    }

    /// Takes back the last evaluated experiment, and returns it.
    pub fn undo(&mut self) -> Option<(Experiment, Outcome)> {
        let last = self.moves.pop()?;
        self.positions.pop();
        self.exhausted_at.take_if(|moves| *moves > self.moves.len());
        Some(last)
    }

    /// Whether knowledge is a formula at present, rather than a list of codes.
    pub fn is_symbolic(&self) -> bool {
        self.position().knowledge.is_some()
    }

    /// How many codes remain.
    pub fn remaining(&self) -> Remaining {
        self.position().remaining
    }

    /// The remaining codes, sorted, if they have been counted and are at most `limit`.
    pub fn codes(&self, limit: usize) -> Option<Vec<Code>> {
        let codes = &self.position().codes;
        let is_short = self.position().is_complete() && codes.len() <= limit;
        is_short.then(|| (0..codes.len()).map(|place| codes.code(place)).collect())
    }

    /// The code, once it is proved to be the only one. In a game with a goal: one of the remaining
    /// codes, once all have the same goal.
    pub fn known(&self) -> Option<&Code> {
        self.position().known.as_ref()
    }

    /// Whether the play has ended under its end rule.
    pub fn is_over(&self) -> bool {
        let is_final = |(experiment, outcome): &(Experiment, Outcome)| {
            self.game().experiment_type(experiment.type_id()).is_final(outcome)
        };
        (self.known().is_some() || self.exhausted_at.is_some())
            && (self.until == Until::Known || self.moves.last().is_some_and(is_final))
    }

    /// Whether some remaining code gives this outcome.
    pub fn is_possible(
        &self,
        experiment: &Experiment,
        outcome: &Outcome,
    ) -> Result<bool, AdviceError> {
        self.admit(experiment)?;
        let position = self.position();
        let is_seen = self.circuits.group(experiment, &position.codes)?.contains_key(outcome);
        match &position.knowledge {
            Some(knowledge) if !is_seen => {
                Ok(knowledge.clone().is_possible(experiment, outcome)?)
            }
            _ => Ok(is_seen),
        }
    }

    /// The outcomes that some remaining code gives, sorted.
    pub fn outcomes(&self, experiment: &Experiment) -> Result<Vec<Outcome>, AdviceError> {
        self.admit(experiment)?;
        Ok(match &self.position().knowledge {
            Some(known) => known.outcomes(experiment)?.into_iter().map(|pair| pair.0).collect(),
            None => self.circuits.group(experiment, &self.position().codes)?.into_keys().collect(),
        })
    }

    /// How any experiment would divide the remaining codes, or a sample of them.
    pub fn split(&self, experiment: &Experiment) -> Result<Split, AdviceError> {
        self.admit(experiment)?;
        Ok(self.circuits.split(experiment, &self.position().codes)?)
    }

    fn admit(&self, experiment: &Experiment) -> Result<(), AdviceError> {
        let has_type = experiment.type_id().index() < self.game().types().len();
        let is_allowed = has_type && self.game().is_admissible(experiment);
        if is_allowed { Ok(()) } else { Err(AdviceError::Inadmissible) }
    }

    fn position(&self) -> &Position<'g> {
        &self.positions[self.moves.len()]
    }

    fn random(&self, purpose: Purpose) -> Random {
        stream(self.options.seed, self.moves.len(), purpose)
    }
}

impl fmt::Debug for Adviser<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut out = out.debug_struct("Adviser");
        out.field("moves", &self.moves)
            .field("remaining", &self.remaining())
            .finish_non_exhaustive()
    }
}
