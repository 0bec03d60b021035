//! A compact list of experiments.

use std::ops::Range;
use std::sync::Arc;

use deduce_game::{Experiment, Game, TypeId, Valuations, Var};
use deduce_logic::{Circuit, Columns, Output, Planes};

use crate::setup::Stop;

/// Experiments, each as its type and its true variables. Generated ones leave those unsorted.
#[derive(Clone, Debug, Default)]
pub(crate) struct Pool {
    pub types: Vec<TypeId>,
    pub vars: Valuations,
}

impl Pool {
    #[inline]
    pub fn push(&mut self, id: TypeId, vars: &[Var]) {
        self.types.push(id);
        self.vars.push(vars);
    }

    pub fn len(&self) -> usize {
        self.types.len()
    }

    pub fn experiment(&self, game: &Game, index: usize) -> Experiment {
        game.experiment_of(self.types[index], self.vars.get(index).iter().copied())
    }

    pub fn select(&self, indices: impl IntoIterator<Item = usize>) -> Self {
        let mut pool = Self::default();
        indices.into_iter().for_each(|index| pool.push(self.types[index], self.vars.get(index)));
        pool
    }

    /// Cuts a range into stretches of one type, short enough for their columns to stay in the cache.
    pub fn runs(&self, within: Range<usize>) -> impl Iterator<Item = (TypeId, Range<usize>)> {
        let mut end = within.start;
        self.types[within].chunk_by(|a, b| a == b).flat_map(|run| run.chunks(1 << 14)).map(
            move |run| {
                end += run.len();
                (run[0], end - run.len()..end)
            },
        )
    }
}

/// What a table is to hold.
#[derive(Clone, Copy)]
pub(crate) struct Order<'a> {
    pub codes: &'a Valuations,
    pub set: &'a [u32],
    pub pool: &'a Arc<Pool>,
    pub stop: &'a Stop,
}

/// A formula or term over one side of the game, compiled to be read on many valuations.
#[derive(Clone, Debug)]
pub(crate) struct Reader(Circuit);

impl Reader {
    pub fn new(game: &Game, outputs: &[Output]) -> Self {
        Self(Circuit::new(game.graph(), outputs, |_| true))
    }

    /// The output bits, at most 64, for some of the valuations.
    pub fn read(&self, valuations: &Valuations, range: Range<usize>) -> Vec<u64> {
        const LANES: usize = 4096;
        let (residual, mut room) = (self.0.restrict(&[]), Planes::default());
        let mut values = Vec::with_capacity(range.len());
        for start in range.clone().step_by(LANES) {
            let lanes = start..range.end.min(start + LANES);
            let columns = Columns::new(&self.0, lanes.clone().map(|index| valuations.get(index)));
            let planes = columns.run(&residual, &mut room);
            let value = |lane| {
                planes.iter().rev().fold(0, |bits, plane| bits << 1 | u64::from(plane.lane(lane)))
            };
            values.extend((0..lanes.len()).map(value));
        }
        values
    }
}
