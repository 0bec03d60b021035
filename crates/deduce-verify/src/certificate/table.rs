//! The outcome of every experiment on every code, a byte each, for games in which that is all there is
//! to a step.

use deduce_game::{Experiment, Game, Outcome, Valuations, Var};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::lanes::{LANES, Lanes};

/// So many experiments lie side by side, for the compiler to compare at once.
pub(super) const WIDTH: usize = 64;

/// One code's outcome under each experiment of a block, by its place among that experiment's.
pub(super) type Row = [u8; WIDTH];

/// The number of no outcome.
pub(super) const NONE: u8 = u8::MAX;

pub(super) struct Block {
    pub experiments: Vec<u32>,
    /// A row for each secret of the scope.
    pub rows: Vec<Row>,
    /// A final outcome of each experiment, or [`NONE`].
    pub finals: Row,
    /// Every cell is less than this.
    pub outcomes: usize,
    /// On the secrets of the scope, no experiment has more branches than this.
    pub widest: usize,
    /// False only if none of `finals` occurs.
    pub may_finish: bool,
}

/// The table for some secrets, which serves their subsets too. It only saves time.
#[derive(Default)]
pub struct Scope {
    pub(super) secrets: Vec<u32>,
    pub(super) blocks: Vec<Block>,
    /// The column of each experiment, counted through all blocks.
    pub(super) columns: Vec<u32>,
}

pub(super) struct Table {
    pub whole: Scope,
    /// The outcomes of each experiment, sorted.
    pub outcomes: Vec<Vec<Outcome>>,
    /// Whether each experiment can be final for one code at most, whatever the state.
    pub finishes_singly: bool,
}

/// The outcomes of an experiment, sorted, and the place among them of each row's.
pub(super) type Column = (Vec<Outcome>, Vec<u8>);

impl Scope {
    pub(super) fn column(&self, experiment: usize) -> (&Block, usize) {
        let column = self.columns[experiment] as usize;
        (&self.blocks[column / WIDTH], column % WIDTH)
    }
}

impl Table {
    /// `None` if the game has other steps, too many outcomes, or a cell with no single outcome.
    pub fn new(game: &Game, codes: &Valuations, experiments: &[Experiment]) -> Option<Self> {
        if game.has_hidden_moves() || !game.state_read_by_steps().is_empty() {
            return None;
        }
        Self::with_drawn(game, &Vec::from_iter(codes.iter()), experiments, &|_| None)
    }

    /// The same, where the column of each experiment with a choice has been `drawn`.
    pub fn with_drawn(
        game: &Game,
        codes: &[&[Var]],
        experiments: &[Experiment],
        drawn: &(dyn Fn(&Experiment) -> Option<Column> + Sync),
    ) -> Option<Self> {
        let fill = |(number, chunk): (usize, &[Experiment])| {
            let (mut rows, mut outcomes) = (vec![[0; WIDTH]; codes.len()], Vec::new());
            for run in chunk.chunk_by(|a, b| a.type_id() == b.type_id()) {
                if !game.experiment_type(run[0].type_id()).motion().is_hidden() {
                    outcomes.extend(fill_columns(game, codes, run, outcomes.len(), &mut rows)?);
                    continue;
                }
                for played in run {
                    let (own, cells) = drawn(played)?;
                    rows.iter_mut().zip(cells).for_each(|(row, cell)| row[outcomes.len()] = cell);
                    outcomes.push(own);
                }
            }
            let (mut finals, mut is_single) = ([NONE; WIDTH], true);
            for (column, played) in chunk.iter().enumerate() {
                let of_type = game.experiment_type(played.type_id());
                for (_, cell) in outcomes[column].iter().zip(0..).filter(|o| of_type.is_final(o.0))
                {
                    let fitting = rows.iter().filter(|row| row[column] == cell).count();
                    is_single &=
                        std::mem::replace(&mut finals[column], cell) == NONE && fitting == 1;
                }
            }
            let widest = outcomes.iter().map(Vec::len).max()?;
            let experiments = ((number * WIDTH) as u32..).take(chunk.len()).collect();
            let may_finish = finals != [NONE; WIDTH];
            let block = Block { experiments, rows, finals, outcomes: widest, widest, may_finish };
            Some((block, (outcomes, is_single)))
        };
        let filled: Option<(Vec<_>, Vec<_>)> =
            experiments.par_chunks(WIDTH).enumerate().map(fill).collect();
        let (blocks, rest) = filled?;
        let varies = game.types().iter().any(|of_type| of_type.motion().has_varying_finals());
        let [secrets, columns] = [codes.len(), experiments.len()].map(|n| (0..n as u32).collect());
        Some(Self {
            whole: Scope { secrets, blocks, columns },
            finishes_singly: !varies && rest.iter().all(|block| block.1),
            outcomes: rest.into_iter().flat_map(|block| block.0).collect(),
        })
    }

    /// The outcomes of one code.
    pub fn row(&self, code: usize) -> impl Iterator<Item = &Row> {
        self.whole.blocks.iter().map(move |block| &block.rows[code])
    }
}

/// Fills the columns from `first` on with experiments of one type, and returns the outcomes of each.
fn fill_columns(
    game: &Game,
    codes: &[&[Var]],
    run: &[Experiment],
    first: usize,
    rows: &mut [Row],
) -> Option<Vec<Vec<Outcome>>> {
    let fields = game.experiment_type(run[0].type_id()).fields();
    // An outcome is first named by a number, which has a digit for each field.
    let (mut digits, mut unit) = (Vec::new(), 1u64);
    for (low, high) in fields.fields().iter().map(|field| field.range(game.graph())) {
        digits.push((low, unit));
        unit = unit.checked_mul(high.abs_diff(low) + 1)?;
    }
    let mut lanes = Lanes::new(game.graph(), fields);
    let mut seen = vec![(FxHashMap::<u64, u8>::default(), Vec::new()); run.len()];
    for (codes, rows) in codes.chunks(LANES).zip(rows.chunks_mut(LANES)) {
        lanes.load(codes);
        for (column, (played, (cells, outcomes))) in (first..).zip(run.iter().zip(&mut seen)) {
            let (values, mut names) = (lanes.evaluate(played.vars())?, vec![0; codes.len()]);
            for (field, &(low, unit)) in values.iter().zip(&digits) {
                names
                    .iter_mut()
                    .zip(field)
                    .for_each(|(name, one)| *name += one.abs_diff(low) * unit);
            }
            for (lane, (row, name)) in rows.iter_mut().zip(names).enumerate() {
                row[column] = *cells.entry(name).or_insert_with(|| {
                    outcomes.push(Outcome::new(values.iter().map(|field| field[lane])));
                    (outcomes.len() - 1) as u8
                });
            }
            (outcomes.len() <= usize::from(NONE)).then_some(())?;
        }
    }
    let sort = |(column, (_, outcomes)): (usize, (_, Vec<Outcome>))| {
        let (mut sorted, mut places) = (Vec::from_iter(outcomes.into_iter().zip(0..)), [0; 256]);
        sorted.sort_unstable();
        sorted
            .iter()
            .zip(0..)
            .for_each(|(&(_, cell), place): (&(_, usize), _)| places[cell] = place);
        rows.iter_mut().for_each(|row| row[column] = places[usize::from(row[column])]);
        sorted.into_iter().map(|outcome| outcome.0).collect()
    };
    Some((first..).zip(seen).map(sort).collect())
}
