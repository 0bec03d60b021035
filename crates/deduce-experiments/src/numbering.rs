//! Numbers the outcomes as they turn up. A number is final in every type or in none.

use std::sync::{Mutex, MutexGuard, PoisonError};

use deduce_game::{Outcome, TypeId};
use rustc_hash::FxHashMap;

use crate::kernels::rows::FINAL;

#[derive(Debug)]
struct Numbers {
    numbers: FxHashMap<(TypeId, Outcome), u32>,
    outcomes: FxHashMap<(TypeId, u32), Outcome>,
    /// For each type, how many outcomes it has that are not final, and that are.
    used: Vec<[usize; 2]>,
    /// The numbers for outcomes that are not final, and for those that are.
    lists: [Vec<u32>; 2],
    finals: Vec<bool>,
}

#[derive(Debug)]
pub(crate) struct Numbering(Mutex<Numbers>);

impl Numbering {
    pub fn new(types: usize) -> Self {
        Self(Mutex::new(Numbers {
            numbers: FxHashMap::default(),
            outcomes: FxHashMap::default(),
            used: vec![[0; 2]; types],
            lists: [Vec::new(), vec![FINAL.into()]],
            finals: vec![false, true],
        }))
    }

    fn lock(&self) -> MutexGuard<'_, Numbers> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// For each number so far, whether it is final.
    pub fn finals(&self) -> Vec<bool> {
        self.lock().finals.clone()
    }

    pub fn number(&self, id: TypeId, outcome: Outcome, is_final: bool) -> u32 {
        let Numbers { numbers, outcomes, used, lists, finals } = &mut *self.lock();
        *numbers.entry((id, outcome)).or_insert_with_key(|(_, outcome)| {
            let (used, list) =
                (&mut used[id.index()][usize::from(is_final)], &mut lists[usize::from(is_final)]);
            if *used == list.len() {
                list.push(finals.len() as u32);
                finals.push(is_final);
            }
            *used += 1;
            outcomes.insert((id, list[*used - 1]), outcome.clone());
            list[*used - 1]
        })
    }

    /// The outcome that has been given this number.
    pub fn outcome(&self, id: TypeId, number: u32) -> Outcome {
        self.lock().outcomes[&(id, number)].clone()
    }
}
