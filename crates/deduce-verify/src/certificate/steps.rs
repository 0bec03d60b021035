//! The steps of a game that has no table, by its plain rules. Each is worked out once.

use std::collections::BTreeMap;
use std::collections::hash_map::Entry;
use std::sync::{Mutex, RwLock};

use deduce_game::{Code, Experiment, Game, Outcome, State, Valuations};
use deduce_tree::Rejection;
use rustc_hash::FxHashMap;

use super::error::Result;
use super::position::Position;

/// For each secret: each outcome, with the next secret and the chance.
type Known = FxHashMap<u32, Vec<(Outcome, u32, u64)>>;

/// The secrets that moves have made and that are no codes, each with the code that it first came from;
/// and their numbers, which follow those of the codes.
type Moved = (Vec<(Code, u32)>, FxHashMap<Code, u32>);

pub(super) struct Steps<'g> {
    game: &'g Game,
    /// The slots of the state that a step depends on.
    read: Vec<usize>,
    /// For each experiment, by the values of those slots.
    known: Vec<Mutex<FxHashMap<State, Known>>>,
    moved: RwLock<Moved>,
}

impl<'g> Steps<'g> {
    pub fn new(game: &'g Game, experiments: usize) -> Self {
        let known = (0..experiments).map(|_| Mutex::default()).collect();
        Self { game, read: game.state_read_by_steps(), known, moved: RwLock::default() }
    }

    /// The secret with this number, and a code from which moves lead to it.
    pub fn secret(&self, codes: &Valuations, number: u32) -> (Code, u32) {
        match (number as usize).checked_sub(codes.len()) {
            None => (codes.code(number as usize), number),
            Some(place) => self.moved.read().expect("no thread panics").0[place].clone(),
        }
    }

    /// For each possible outcome, the secrets afterwards with their weights. Chances round those down.
    pub fn split(
        &self,
        codes: &Valuations,
        at: &Position,
        (number, played): (usize, &Experiment),
    ) -> Result<BTreeMap<Outcome, BTreeMap<u32, u64>>> {
        let slots = self.read.iter().map(|&place| &self.game.state().slots()[place]);
        let read = slots.flat_map(|slot| slot.held(at.state.vars()).map(|member| slot.var(member)));
        let mut known = self.known[number].lock().expect("no thread panics");
        let known = known.entry(State::new(read)).or_default();
        let mut parts = BTreeMap::<Outcome, BTreeMap<u32, u64>>::new();
        for (place, &secret) in at.secrets.iter().enumerate() {
            let steps = match known.entry(secret) {
                Entry::Occupied(steps) => steps.into_mut(),
                Entry::Vacant(room) => {
                    let (code, origin) = self.secret(codes, secret);
                    let steps =
                        self.game.steps(&at.state, played, &code).map_err(Rejection::from)?;
                    let steps = steps.into_iter();
                    let next = |next| self.number(codes, next, origin);
                    room.insert(steps.map(|s| (s.outcome, next(s.next), s.chance)).collect())
                }
            };
            let all: u128 = steps.iter().map(|step| u128::from(step.2)).sum();
            let weight = u128::from(at.weights.get(place).copied().unwrap_or(0));
            for (outcome, next, chance) in steps {
                if !parts.contains_key(outcome) {
                    parts.insert(outcome.clone(), BTreeMap::new());
                }
                // No move adds to the sum of the weights, which fits at the start.
                let share = (weight * u128::from(*chance) / all) as u64;
                parts
                    .get_mut(outcome)
                    .into_iter()
                    .for_each(|p| *p.entry(*next).or_default() += share);
            }
        }
        Ok(parts)
    }

    fn number(&self, codes: &Valuations, secret: Code, origin: u32) -> u32 {
        codes.place_of(secret.vars()).map(|place| place as u32).unwrap_or_else(|| {
            let (list, numbers) = &mut *self.moved.write().expect("no thread panics");
            *numbers.entry(secret).or_insert_with_key(|secret| {
                list.push((secret.clone(), origin));
                (codes.len() + list.len() - 1) as u32
            })
        })
    }
}
