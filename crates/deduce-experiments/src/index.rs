//! Finds the image of a listed experiment under a symmetry, without building it.

use deduce_game::{Game, TypeId, Var};
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use rustc_hash::FxHashMap;

use crate::pool::Pool;

/// Finds a listed experiment by the sum of a number for its type and one per true variable.
#[derive(Clone, Debug)]
pub(crate) struct Index {
    /// The number of each variable, and then of each type.
    pub names: Vec<u64>,
    pub places: FxHashMap<u64, u32>,
}

impl Index {
    /// Draws numbers until all sums differ, so that a look-up is exact.
    pub fn new(game: &Game, list: &Pool) -> Self {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
        loop {
            let names: Vec<u64> = (0..game.graph().var_count() + game.types().len())
                .map(|_| random.random())
                .collect();
            let entry =
                |at: usize| (sum(game, &names, list.types[at], list.vars.get(at)), at as u32);
            let places: FxHashMap<_, _> = (0..list.len()).map(entry).collect();
            if places.len() == list.len() {
                return Self { names, places };
            }
        }
    }
}

#[inline]
pub(crate) fn sum(game: &Game, names: &[u64], id: TypeId, vars: &[Var]) -> u64 {
    vars.iter().fold(names[game.graph().var_count() + id.index()], |sum, var| {
        sum.wrapping_add(names[var.index()])
    })
}
