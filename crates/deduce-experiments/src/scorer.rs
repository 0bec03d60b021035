//! Fills outcome tables, by evaluating the game's formulas on bit columns.
//!
//! The longer side of a table lies in the lanes. For each member of the other side the circuit is
//! cut down to what still depends on them, and run. Well-formedness is one more output, so no cell
//! is ever used unchecked.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use deduce_game::{Game, State, TypeId, Valuations, Var};
use deduce_logic::{Circuit, Columns, Output, Plane, Planes, Residual};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::error::SpaceError;
use crate::grid::Grid;
use crate::kernels::lanes::LANES;
use crate::kernels::rows::{Finals, Reach};
use crate::kernels::rowwise::decode;
use crate::kernels::vectors::Vectors;
use crate::listed::listed_cases;
use crate::numbering::Numbering;
use crate::pool::{Order, Pool, Reader};
use crate::stepper::Stepper;
use crate::table::{Cells, Table};

/// Residuals are kept for up to this many codes.
const MAX_KEPT: usize = 1 << 15;

#[derive(Debug, Default)]
struct Circuits {
    over_experiments: OnceLock<Circuit>,
    over_codes: OnceLock<Circuit>,
    /// For each code, what is left of `over_experiments`.
    residuals: OnceLock<Vec<OnceLock<Residual>>>,
    cost: OnceLock<Reader>,
}

#[derive(Debug)]
pub(crate) struct Scorer<'g> {
    game: &'g Game,
    circuits: Vec<Circuits>,
    pub numbering: Numbering,
    /// Whether a cell must hold more than one outcome, so that the `stepper` fills the tables.
    pub has_steps: bool,
    pub stepper: Stepper<'g>,
    vectors: Vectors,
    /// Whether tables are small and many, so that residuals are worth keeping.
    keep_residuals: bool,
}

enum Failure {
    /// An outcome's number does not fit a cell.
    Narrow,
    /// Not exactly one outcome, for the code and experiment at these places.
    IllFormed(usize, usize),
    Stopped,
}

trait Cell: bytemuck::Pod + Default + PartialEq + TryFrom<u32> + Send {}
impl Cell for u8 {}
impl Cell for u32 {}

impl<'g> Scorer<'g> {
    pub fn new(game: &'g Game, vectors: Vectors, keep_residuals: bool) -> Self {
        let numbering = Numbering::new(game.types().len());
        let circuits = game.types().iter().map(|_| Circuits::default()).collect();
        Self {
            game,
            circuits,
            numbering,
            has_steps: false,
            stepper: Stepper::new(game, 0),
            vectors,
            keep_residuals,
        }
    }

    /// The table for the experiments in `range` of the pool. `rows` gives each code's place in the set.
    pub fn table(
        &self,
        order: Order,
        range: Range<usize>,
        rows: Arc<[u32]>,
        state: &State,
    ) -> Result<Table, SpaceError> {
        let cells = match self.has_steps {
            true => {
                Cells::Steps(self.stepper.fill(order, range.clone(), state, &self.numbering)?)
            }
            false => self.outcomes(order, &range)?,
        };
        let mut finals = self.numbering.finals();
        if matches!(cells, Cells::Bytes(_)) {
            finals.truncate(256);
        }
        Ok(Table {
            cells,
            by_column: Vec::new(),
            rows,
            pool: Arc::clone(order.pool),
            costs: self.costs(order.pool, &range)?,
            columns: range.map(|index| index as u32).collect(),
            finals: Arc::new(Finals::new(finals)),
            reach: Reach::default(),
            allowed: None,
            vectors: self.vectors,
        })
    }

    fn outcomes(&self, order: Order, range: &Range<usize>) -> Result<Cells, SpaceError> {
        let fits_bytes = self.numbering.finals().len() <= 256;
        let cells = match if fits_bytes {
            self.fill(order, range).map(Cells::Bytes)
        } else {
            Err(Failure::Narrow)
        } {
            Err(Failure::Narrow) => self.fill(order, range).map(Cells::Wide),
            cells => cells,
        };
        cells.map_err(|failure| match failure {
            Failure::IllFormed(row, index) => {
                let code = order.codes.code(order.set[row] as usize);
                match self.game.outcome(&order.pool.experiment(self.game, index), &code) {
                    Err(witness) => SpaceError::IllFormed(witness),
                    Ok(_) => {
                        SpaceError::Invalid("an outcome selects among cases that overlap".into())
                    }
                }
            }
            Failure::Narrow | Failure::Stopped => SpaceError::Stopped,
        })
    }

    /// Of a cost that varies, this is the least.
    fn costs(&self, pool: &Pool, within: &Range<usize>) -> Result<Vec<u64>, SpaceError> {
        let mut costs = Vec::new();
        for (id, range) in pool.runs(within.clone()).filter(|_| self.game.has_costs()) {
            let term = self.game.experiment_type(id).cost();
            if self.game.experiment_type(id).motion().has_varying_cost() {
                costs.extend(range.map(|_| self.game.graph().range(term).0.max(0) as u64));
                continue;
            }
            let reader = self.circuits[id.index()]
                .cost
                .get_or_init(|| Reader::new(self.game, &[Output::Term(term)]));
            for (index, above) in range.clone().zip(reader.read(&pool.vars, range)) {
                costs.push(above.checked_add_signed(self.game.graph().range(term).0).ok_or_else(
                    || {
                        let experiment =
                            self.game.experiment_text(&pool.experiment(self.game, index));
                        SpaceError::Invalid(format!("the cost of `{experiment}` is negative"))
                    },
                )?);
            }
        }
        Ok(costs)
    }

    fn circuit(&self, id: TypeId, over_experiments: bool) -> &Circuit {
        let circuits = &self.circuits[id.index()];
        let circuit =
            if over_experiments { &circuits.over_experiments } else { &circuits.over_codes };
        circuit.get_or_init(|| {
            let of_type = self.game.experiment_type(id);
            let mut outputs = vec![Output::Formula(!of_type.fields().well_formed())];
            outputs.extend(of_type.fields().outputs());
            let own: Vec<Var> = of_type.slots().vars().collect();
            Circuit::new(self.game.graph(), &outputs, |var| {
                own.binary_search(&var).is_ok() == over_experiments
            })
        })
    }

    fn keeps_residuals_of(&self, codes: &Valuations) -> bool {
        self.keep_residuals && codes.len() <= MAX_KEPT
    }

    fn fill<T: Cell>(&self, order: Order, within: &Range<usize>) -> Result<Grid<T>, Failure> {
        let mut grid = Grid::new(order.set.len(), within.len());
        for (id, range) in order.pool.runs(within.clone()) {
            let column = range.start - within.start;
            if let Some(cases) = listed_cases(self.game, id) {
                self.fill_listed(order, id, &cases, column..column + range.len(), &mut grid)?;
            } else if range.len() >= order.set.len().min(256).max(order.set.len() / 64)
                || self.keeps_residuals_of(order.codes)
            {
                self.fill_rows(order, id, range, column, &mut grid)?;
            } else {
                self.fill_columns(order, id, range, column, &mut grid)?;
            }
        }
        Ok(grid)
    }

    /// `cases` has the outcome for each member of the secret's one slot.
    fn fill_listed<T: Cell>(
        &self,
        order: Order,
        id: TypeId,
        cases: &[u32],
        columns: Range<usize>,
        grid: &mut Grid<T>,
    ) -> Result<(), Failure> {
        order.stop.check().map_err(|_| Failure::Stopped)?;
        let (first, stride) = (self.game.secret().slots()[0].vars().start, grid.stride);
        let mut numbers =
            vec![None; self.game.experiment_type(id).fields().fields()[0].cases().len()];
        for (&code, cells) in order.set.iter().zip(grid.cells_mut().chunks_mut(stride)) {
            let case = cases[order.codes.get(code as usize)[0].index() - first];
            let number =
                *numbers[case as usize].get_or_insert_with(|| self.number(id, case.into()));
            let cell = T::try_from(number).map_err(|_| Failure::Narrow)?;
            columns.clone().for_each(|column| cells[column] = cell);
        }
        Ok(())
    }

    fn fill_rows<T: Cell>(
        &self,
        order: Order,
        id: TypeId,
        range: Range<usize>,
        column: usize,
        grid: &mut Grid<T>,
    ) -> Result<(), Failure> {
        let circuit = self.circuit(id, true);
        let columns = Columns::new(circuit, range.clone().map(|index| order.pool.vars.get(index)));
        let kept = self.keeps_residuals_of(order.codes).then(|| {
            let empty = || (0..order.codes.len()).map(|_| OnceLock::new()).collect();
            self.circuits[id.index()].residuals.get_or_init(empty)
        });
        let (stride, rows) = (grid.stride, order.set.len());
        let parallel = rayon::current_thread_index().is_some() && rows * range.len() > 1 << 20;
        let chunk =
            if parallel { rows.div_ceil(4 * rayon::current_num_threads()) } else { rows.max(1) };
        let fill = |(number, cells): (usize, &mut [T])| {
            let (mut decoder, mut room) = (Decoder::new(self, id), Planes::default());
            for (row, cells) in (number * chunk..).zip(cells.chunks_mut(stride)) {
                if row % 64 == 0 {
                    order.stop.check().map_err(|_| Failure::Stopped)?;
                }
                let code = order.set[row] as usize;
                let restrict = || circuit.restrict(order.codes.get(code));
                let planes = match kept {
                    Some(kept) => columns.run(kept[code].get_or_init(restrict), &mut room),
                    None => columns.run(&restrict(), &mut room),
                };
                decoder.decode(&planes, &mut cells[column..][..range.len()], |lane| {
                    (row, range.start + lane)
                })?;
            }
            Ok(())
        };
        if parallel {
            // Collected in order, so that the witness is the same on any number of threads.
            let results: Vec<_> =
                grid.cells_mut().par_chunks_mut(chunk * stride).enumerate().map(fill).collect();
            results.into_iter().collect()
        } else {
            grid.cells_mut().chunks_mut(chunk * stride).enumerate().try_for_each(fill)
        }
    }

    fn fill_columns<T: Cell>(
        &self,
        order: Order,
        id: TypeId,
        range: Range<usize>,
        column: usize,
        grid: &mut Grid<T>,
    ) -> Result<(), Failure> {
        const ROWS: usize = 2048;
        let (circuit, stride) = (self.circuit(id, false), grid.stride);
        let (mut decoder, mut room) = (Decoder::new(self, id), Planes::default());
        let residuals: Vec<_> =
            range.clone().map(|index| circuit.restrict(order.pool.vars.get(index))).collect();
        for (number, (set, cells)) in
            order.set.chunks(ROWS).zip(grid.cells_mut().chunks_mut(ROWS * stride)).enumerate()
        {
            order.stop.check().map_err(|_| Failure::Stopped)?;
            let columns =
                Columns::new(circuit, set.iter().map(|&code| order.codes.get(code as usize)));
            let mut outcomes = vec![T::default(); set.len()];
            for (offset, residual) in residuals.iter().enumerate() {
                let place = |lane| (number * ROWS + lane, range.start + offset);
                decoder.decode(&columns.run(residual, &mut room), &mut outcomes, place)?;
                cells[column + offset..]
                    .iter_mut()
                    .step_by(stride)
                    .zip(&outcomes)
                    .for_each(|(cell, o)| *cell = *o);
            }
        }
        Ok(())
    }

    /// The number of the outcome whose bits are `key`.
    fn number(&self, id: TypeId, key: u64) -> u32 {
        let (of_type, mut bits) =
            (self.game.experiment_type(id), (0..64).map(|at| key >> at & 1 == 1));
        let outcome = of_type.fields().decode(self.game.graph(), &mut bits);
        let is_final = of_type.is_final(&outcome);
        self.numbering.number(id, outcome, is_final)
    }
}

/// Turns the output bits of a circuit into numbers of outcomes.
struct Decoder<'a, T> {
    scorer: &'a Scorer<'a>,
    id: TypeId,
    /// The byte for each value of up to 16 bits; zero until it is met.
    short: Vec<[u8; 256]>,
    long: FxHashMap<u64, T>,
}

impl<'a, T: Cell> Decoder<'a, T> {
    fn new(scorer: &'a Scorer<'a>, id: TypeId) -> Self {
        Self { scorer, id, short: Vec::new(), long: FxHashMap::default() }
    }

    fn decode(
        &mut self,
        planes: &[Plane],
        out: &mut [T],
        place: impl Fn(usize) -> (usize, usize),
    ) -> Result<(), Failure> {
        let (ill_formed, bits) = (planes[0], &planes[1..]);
        let words = out.len().div_ceil(LANES);
        let first = (0..words).map(|at| (at, ill_formed.word(at))).find(|word| word.1 != 0);
        if let Some(lane) = first
            .map(|(at, word)| at * LANES + word.trailing_zeros() as usize)
            .filter(|&l| l < out.len())
        {
            let (row, index) = place(lane);
            return Err(Failure::IllFormed(row, index));
        }
        let (scorer, id) = (self.scorer, self.id);
        let number = |key: u64| T::try_from(scorer.number(id, key)).map_err(|_| Failure::Narrow);
        let key =
            |lane| bits.iter().rev().fold(0, |key, plane| key << 1 | u64::from(plane.lane(lane)));
        if size_of::<T>() == 1 && bits.len() <= 16 {
            self.short.resize(1 << bits.len().saturating_sub(8), [0; 256]);
            let mut from = 0;
            while let Some(lane) =
                decode(scorer.vectors, bits, &self.short, from, bytemuck::cast_slice_mut(out))
            {
                self.short.as_flattened_mut()[key(lane) as usize] =
                    bytemuck::cast(number(key(lane))?);
                from = lane;
            }
            return Ok(());
        }
        for (lane, cell) in out.iter_mut().enumerate() {
            let key = key(lane);
            *cell = match self.long.get(&key) {
                Some(&known) => known,
                None => *self.long.entry(key).or_insert(number(key)?),
            };
        }
        Ok(())
    }
}
