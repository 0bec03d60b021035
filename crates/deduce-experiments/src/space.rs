//! A game made ready for search: its codes listed, and its experiments at hand as tables.

use std::ops::ControlFlow;
use std::sync::{Arc, OnceLock};

use deduce_game::{Experiment, Formula, Game, Valuations};
use deduce_symmetry::Keys;

use crate::catalogue::Catalogue;
use crate::code_values::{goals, weights};
use crate::error::SpaceError;
use crate::moving::dynamics::{Dynamics, LoneMoves};
use crate::pool::{Order, Pool};
use crate::position::Position;
use crate::scorer::Scorer;
use crate::setup::{Layout, MAX_CODES, Setup, Stop};
use crate::stepper::{MANY_CHOICES, Stepper};
use crate::table::{Table, rows_of};

/// The most cells in one piece of a table that is too large to keep.
const PIECE_CELLS: usize = 1 << 25;

/// The most residuals of steps that are kept.
const MAX_KEPT_STEPS: usize = 1 << 17;

/// Receives the pieces of a table, and says whether to go on.
pub(crate) type Pieces<'s> = dyn FnMut(Table) -> ControlFlow<()> + 's;

/// What holds of every experiment on all codes.
#[derive(Clone, Copy, Debug)]
struct Survey {
    fan_out: u32,
    finishes_once: bool,
}

/// The codes and experiments of a game. Knowledge is a sorted list of numbers of codes.
#[derive(Debug)]
pub struct Space<'g> {
    pub(crate) catalogue: Catalogue<'g>,
    pub(crate) codes: Valuations,
    pub(crate) scorer: Scorer<'g>,
    pub(crate) table: Option<Arc<Table>>,
    weights: Option<Vec<u64>>,
    goals: Option<Vec<u32>>,
    keys: OnceLock<Keys>,
    survey: Option<Survey>,
    finishes: OnceLock<(Vec<bool>, bool)>,
    table_bytes: usize,
    /// About how many bytes a cell takes.
    cell_bytes: usize,
    pub(crate) dynamics: Option<Dynamics>,
    pub(crate) lone: OnceLock<Option<LoneMoves>>,
}

impl<'g> Space<'g> {
    /// Lists the codes and prepares the experiments. An ill-formed game is refused.
    ///
    /// Inside a rayon pool, large tables are filled on all its threads.
    pub fn new(game: &'g Game, setup: &Setup) -> Result<Self, SpaceError> {
        let codes = game.codes(MAX_CODES).map_err(SpaceError::TooManyCodes)?;
        let mut space = Self::with_codes(game, codes, setup)?;
        if game.is_static() {
            space.survey(&setup.stop)?;
        }
        Ok(space)
    }

    /// Like [`new`](Self::new), over just these codes of the game. Repeated ones are dropped.
    pub fn with_codes(
        game: &'g Game,
        codes: Valuations,
        setup: &Setup,
    ) -> Result<Self, SpaceError> {
        if codes.is_empty() {
            return Err(SpaceError::NoCode);
        }
        Self::assemble(Catalogue::new(game, setup)?, codes, setup)
    }

    pub(crate) fn assemble(
        catalogue: Catalogue<'g>,
        mut codes: Valuations,
        setup: &Setup,
    ) -> Result<Self, SpaceError> {
        if !codes.iter().is_sorted_by(|a, b| a < b) {
            codes = codes.iter().collect::<std::collections::BTreeSet<_>>().into_iter().collect();
        }
        if !catalogue.game.is_static() {
            return Self::moving(catalogue, &codes, setup);
        }
        let all: Vec<_> = (0..codes.len() as u32).collect();
        Self::tabulate(catalogue, codes, &all, false, setup)
    }

    /// The space of these secrets, of which those numbered in `start` are the codes. With `steps`
    /// its tables hold those, and not just outcomes.
    pub(crate) fn tabulate(
        catalogue: Catalogue<'g>,
        codes: Valuations,
        start: &[u32],
        steps: bool,
        setup: &Setup,
    ) -> Result<Self, SpaceError> {
        let game = catalogue.game;
        let choices = game.types().iter().map(|t| t.motion().fillings().len()).max().unwrap_or(1);
        let cell_bytes = if steps { 4 + 16 * choices.min(4) } else { 1 };
        let width = catalogue.list.as_ref().map(|list| list.len() * cell_bytes);
        let (whole_bytes, table_bytes) = match setup.layout {
            Some(Layout::Streamed) => (0, 4 * width.unwrap_or(0)),
            _ => (setup.whole_bytes, setup.table_bytes),
        };
        // A residual takes about a kilobyte.
        let keep_residuals = width.is_none_or(|width| {
            width.saturating_mul(codes.len()) > whole_bytes
                && codes.len().saturating_mul(4096) < table_bytes
        });
        let mut scorer = Scorer::new(game, setup.vectors, keep_residuals);
        let keeps = keep_residuals
            && choices < MANY_CHOICES
            && codes.len().saturating_mul(choices) <= MAX_KEPT_STEPS;
        let kept = if keeps && !game.is_static() && game.state_read_by_steps().is_empty() {
            codes.len()
        } else {
            0
        };
        (scorer.has_steps, scorer.stepper) = (steps, Stepper::new(game, kept));
        let mut space = Self {
            scorer,
            weights: weights(game, &codes, start)?,
            goals: if game.is_static() { goals(game, &codes)? } else { None },
            cell_bytes,
            dynamics: None,
            lone: OnceLock::new(),
            table: None,
            keys: OnceLock::new(),
            survey: None,
            finishes: OnceLock::new(),
            table_bytes,
            catalogue,
            codes,
        };
        space.table = space
            .table_within(Position::of(&space.secrets()), whole_bytes, &setup.stop)?
            .map(Arc::new);
        Ok(space)
    }

    /// Filling a table checks its cells. Where there is none of the whole game, one experiment of
    /// each class is tabulated on every code, which covers the rest by symmetry. That also shows
    /// the fan-out and how codes are finished.
    pub(crate) fn survey(&mut self, stop: &Stop) -> Result<(), SpaceError> {
        let game = self.game();
        let well_formed = game.types().iter().all(|t| t.fields().well_formed() == Formula::TRUE);
        if self.table.is_some() || well_formed && !game.has_costs() && !game.has_final_outcomes() {
            return Ok(());
        }
        let (all, mut survey) = (self.all(), Survey { fan_out: 1, finishes_once: true });
        self.catalogue.representatives(&mut |pool| {
            self.pieces(Position::of(&all), &Arc::new(pool), stop, &mut |table| {
                survey.fan_out =
                    table.spreads(&all).parts.into_iter().fold(survey.fan_out, u32::max);
                survey.finishes_once &= table.finishes(&all).1;
                ControlFlow::Continue(())
            })
        })?;
        self.survey = Some(survey);
        Ok(())
    }

    /// The game.
    #[inline]
    pub fn game(&self) -> &'g Game {
        self.catalogue.game
    }

    /// The codes, sorted; in a game that moves, with all that moves can make of them. Their places
    /// are their numbers.
    #[inline]
    pub fn codes(&self) -> &Valuations {
        &self.codes
    }

    /// The numbers of all codes.
    pub fn all(&self) -> Vec<u32> {
        self.dynamics.as_ref().map_or_else(|| self.secrets(), |dynamics| dynamics.codes.clone())
    }

    /// The numbers of all secrets.
    pub(crate) fn secrets(&self) -> Vec<u32> {
        (0..self.codes.len() as u32).collect()
    }

    /// The weight of each code, unless each is 1.
    #[inline]
    pub fn weights(&self) -> Option<&[u64]> {
        self.weights.as_deref()
    }

    /// For each code a number that stands for its goal, unless the whole code is wanted.
    pub(crate) fn goals(&self) -> Option<&[u32]> {
        self.goals.as_deref()
    }

    /// Keys for sets of codes.
    #[inline]
    pub fn keys(&self) -> &Keys {
        self.keys.get_or_init(|| {
            let mut keys = Keys::new(self.game(), &self.codes);
            match self.catalogue.reductions.sharing {
                true if self.is_listed() && !keys.can_share_under_graph(self.game()) => {}
                true if self.is_listed() => {
                    keys.share_under_graph(self.game(), self.catalogue.base())
                }
                true => keys.share_under_swaps(self.catalogue.dominance()),
                false => {}
            }
            keys
        })
    }

    /// Whether the experiments are listed. Their tables then hold them in order.
    #[inline]
    pub fn is_listed(&self) -> bool {
        self.catalogue.list.is_some()
    }

    /// The memory of the whole table; without one, the most that one thread's tables take. It does
    /// not depend on the number of threads, since which sets have tables can change a tree.
    pub fn table_bytes(&self) -> usize {
        match &self.table {
            Some(table) => table.bytes(),
            None if self.is_listed() => self.table_bytes,
            None => PIECE_CELLS.min(self.table_bytes),
        }
    }

    /// The table of all codes and experiments, if it is small enough to keep.
    pub fn table(&self) -> Option<&Arc<Table>> {
        self.table.as_ref()
    }

    /// A table of all experiments on `set`, if they are listed and it is small enough. It serves
    /// every subset too.
    pub(crate) fn table_for(
        &self,
        position: Position,
        stop: &Stop,
    ) -> Result<Option<Arc<Table>>, SpaceError> {
        match &self.table {
            Some(table) => Ok(Some(Arc::clone(table))),
            None => Ok(self.table_within(position, self.table_bytes(), stop)?.map(Arc::new)),
        }
    }

    pub(crate) fn table_within(
        &self,
        position: Position,
        bytes: usize,
        stop: &Stop,
    ) -> Result<Option<Table>, SpaceError> {
        let fits = |list: &&Arc<Pool>| {
            list.len().saturating_mul(position.set.len() * self.cell_bytes) <= bytes
        };
        let pool = self.catalogue.list.as_ref().filter(fits);
        pool.map(|pool| self.table_from(pool, position, stop)).transpose()
    }

    fn table_from(&self, pool: &Arc<Pool>, at: Position, stop: &Stop) -> Result<Table, SpaceError> {
        let (order, rows) = (
            Order { codes: &self.codes, set: at.set, pool, stop },
            rows_of(at.set, self.codes.len()),
        );
        self.scorer.table(order, 0..pool.len(), rows, self.state_of(at))
    }

    /// A table of just these experiments on `set`.
    pub fn table_of(&self, experiments: &[Experiment], set: &[u32]) -> Result<Table, SpaceError> {
        self.table_at(experiments, Position::of(set))
    }

    /// A table of just these experiments on a position, whether its state allows them or not.
    pub fn table_at(&self, experiments: &[Experiment], at: Position) -> Result<Table, SpaceError> {
        let mut pool = Pool::default();
        experiments
            .iter()
            .for_each(|experiment| pool.push(experiment.type_id(), experiment.vars()));
        self.table_from(&Arc::new(pool), at, &Stop::default())
    }

    pub(crate) fn pieces(
        &self,
        at: Position,
        pool: &Arc<Pool>,
        stop: &Stop,
        visit: &mut Pieces,
    ) -> Result<ControlFlow<()>, SpaceError> {
        let (set, state) = (at.set, self.state_of(at));
        let (order, rows) =
            (Order { codes: &self.codes, set, pool, stop }, rows_of(set, self.codes.len()));
        let step =
            (PIECE_CELLS.min(self.table_bytes) / (set.len() * self.cell_bytes).max(1)).max(64);
        for start in (0..pool.len()).step_by(step) {
            stop.check()?;
            let range = start..pool.len().min(start + step);
            if visit(self.scorer.table(order, range, Arc::clone(&rows), state)?).is_break() {
                return Ok(ControlFlow::Break(()));
            }
        }
        Ok(ControlFlow::Continue(()))
    }

    /// No experiment has more possible outcomes than this.
    pub fn fan_out(&self) -> usize {
        let graph = self.game().graph();
        let values = |field: &deduce_game::Field| {
            usize::try_from(field.range(graph).1 - field.range(graph).0 + 1).unwrap_or(usize::MAX)
        };
        let outcomes = |t: &deduce_game::ExperimentType| {
            t.fields().fields().iter().map(values).fold(1, usize::saturating_mul)
        };
        let by_fields = self.game().types().iter().map(outcomes).max().unwrap_or(1);
        // Another state may bring outcomes that the table has not met.
        let is_whole = self.dynamics.as_ref().is_none_or(|dynamics| dynamics.read.is_empty());
        let table = self.table.as_ref().filter(|_| is_whole);
        let by_table = table.map(|table| table.finals.marks.len() - 1);
        by_table
            .into_iter()
            .chain(self.survey.map(|survey| survey.fan_out as usize))
            .fold(by_fields, usize::min)
    }

    /// No experiment costs less than this.
    pub fn least_cost(&self) -> u64 {
        let by_terms =
            self.game().types().iter().map(|t| self.game().graph().range(t.cost()).0.max(0) as u64);
        let listed = self.table.as_ref().and_then(|table| table.costs.iter().min().copied());
        listed.or(by_terms.min()).unwrap_or(1)
    }

    /// Whether it is proved that each experiment's final outcomes together fit at most one code.
    pub fn finishes_one_code_at_most(&self) -> bool {
        let varies = self.game().types().iter().any(|t| t.motion().has_varying_finals());
        self.has_plain_outcomes()
            && !varies
            && (self.finishes().is_some_and(|finishes| finishes.1)
                || self.survey.is_some_and(|survey| survey.finishes_once))
    }

    /// What the whole table, if there is one, says of final outcomes.
    pub(crate) fn finishes(&self) -> Option<&(Vec<bool>, bool)> {
        self.table.as_ref().map(|table| self.finishes.get_or_init(|| table.finishes(&self.all())))
    }
}
