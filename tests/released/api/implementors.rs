//! The released traits, implemented with their required items alone and with all of them.

use std::cmp::Ordering;

use deduce_game::Experiment;
use deduce_sat::{Backend, Undecided};
use deduce_strategy::{Ranking, Update};

#[derive(Clone, Default)]
struct Least;

impl Backend for Least {
    fn add_clause(&mut self, _: &[i32]) {}

    fn prefer(&mut self, _: i32) {}

    fn solve(&mut self, _: &mut u64) -> Result<Option<Vec<bool>>, Undecided> {
        Err(Undecided)
    }
}

impl Ranking for Least {
    type Rank = f64;

    fn rank(&self, _: &Experiment, updates: &[Update]) -> f64 {
        updates.len() as f64
    }
}

struct Whole;

impl Ranking for Whole {
    type Rank = usize;

    fn rank(&self, _: &Experiment, updates: &[Update]) -> usize {
        updates.len()
    }

    fn order(&self, a: &Experiment, b: &Experiment) -> Ordering {
        b.cmp(a)
    }

    fn is_symmetric(&self) -> bool {
        false
    }
}
