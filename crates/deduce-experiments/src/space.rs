//! A game made ready for search: its codes listed, and its experiments at hand as tables.

use std::ops::ControlFlow;
use std::sync::{Arc, OnceLock};

use deduce_game::{Experiment, Formula, Game, Valuations};
use deduce_logic::Output;
use deduce_symmetry::{Dominance, Keys};
use rustc_hash::FxHashMap;

use crate::catalogue::Catalogue;
use crate::error::SpaceError;
use crate::orbits::Orbits;
use crate::pool::{Pool, Reader};
use crate::scorer::{Order, Scorer};
use crate::setup::{Layout, MAX_CODES, Setup, Stop};
use crate::shapes::shapes;
use crate::table::{Table, rows_of};

/// The most cells in one piece of a table that is too large to keep.
const PIECE_CELLS: usize = 1 << 25;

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
}

impl<'g> Space<'g> {
    /// Lists the codes and prepares the experiments. An ill-formed game is refused.
    ///
    /// Inside a rayon pool, large tables are filled on all its threads.
    pub fn new(game: &'g Game, setup: &Setup) -> Result<Self, SpaceError> {
        let codes = game.codes(MAX_CODES).map_err(SpaceError::TooManyCodes)?;
        let mut space = Self::with_codes(game, codes, setup)?;
        space.survey(&setup.stop)?;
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
        let game = catalogue.game;
        let width = catalogue.list.as_ref().map(|list| list.len());
        let (whole_bytes, table_bytes) = match setup.layout {
            Some(Layout::Streamed) => (0, 4 * width.unwrap_or(0)),
            _ => (setup.whole_bytes, setup.table_bytes),
        };
        // A residual takes about a kilobyte.
        let keep_residuals = width.is_none_or(|width| {
            width * codes.len() > whole_bytes && 4096 * codes.len() < table_bytes
        });
        let mut space = Self {
            scorer: Scorer::new(game, setup.vectors, keep_residuals),
            weights: weights(game, &codes)?,
            goals: goals(game, &codes)?,
            table: None,
            keys: OnceLock::new(),
            survey: None,

            finishes: OnceLock::new(),
            table_bytes,
            catalogue,
            codes,
        };
        space.table = space.table_within(&space.all(), whole_bytes, &setup.stop)?.map(Arc::new);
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
            self.pieces(&all, &Arc::new(pool), stop, &mut |table| {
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

    /// The codes, sorted. Their places are their numbers.
    #[inline]
    pub fn codes(&self) -> &Valuations {
        &self.codes
    }

    /// The numbers of all codes.
    pub fn all(&self) -> Vec<u32> {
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
    pub fn table_for(&self, set: &[u32], stop: &Stop) -> Result<Option<Arc<Table>>, SpaceError> {
        match &self.table {
            Some(table) => Ok(Some(Arc::clone(table))),
            None => Ok(self.table_within(set, self.table_bytes(), stop)?.map(Arc::new)),
        }
    }

    fn table_within(
        &self,
        set: &[u32],
        bytes: usize,
        stop: &Stop,
    ) -> Result<Option<Table>, SpaceError> {
        let Some(pool) =
            self.catalogue.list.as_ref().filter(|list| list.len() * set.len() <= bytes)
        else {
            return Ok(None);
        };
        let order = Order { codes: &self.codes, set, pool, stop };
        self.scorer.table(order, 0..pool.len(), rows_of(set, self.codes.len())).map(Some)
    }

    /// A table of just these experiments on `set`.
    pub fn table_of(&self, experiments: &[Experiment], set: &[u32]) -> Result<Table, SpaceError> {
        let mut pool = Pool::default();
        experiments
            .iter()
            .for_each(|experiment| pool.push(experiment.type_id(), experiment.vars()));
        let order =
            Order { codes: &self.codes, set, pool: &Arc::new(pool), stop: &Stop::default() };
        self.scorer.table(order, 0..experiments.len(), rows_of(set, self.codes.len()))
    }

    /// Gives `visit`, piece by piece, a table on `set` that holds the least experiment of every
    /// class of equivalent ones. It need not serve subsets. Types and sizes of subsets come in
    /// order; so does everything else where experiments are listed.
    pub fn scan(&self, set: &[u32], stop: &Stop, visit: &mut Pieces) -> Result<(), SpaceError> {
        let Some(list) = &self.catalogue.list else {
            let classes = self.catalogue.dominance().classes_given(&self.codes, set);
            return self
                .catalogue
                .generate(&classes, &mut |pool| self.pieces(set, &Arc::new(pool), stop, visit));
        };
        let mut orbits = self.all_orbits(set);
        let firsts = list.select((0..list.len()).filter(|&number| orbits.leads(number)));
        self.pieces(set, &Arc::new(firsts), stop, visit).map(|_| ())
    }

    /// Like [`scan`](Self::scan), with every experiment.
    pub fn scan_all(&self, set: &[u32], stop: &Stop, visit: &mut Pieces) -> Result<(), SpaceError> {
        if let Some(list) = &self.catalogue.list {
            return self.pieces(set, list, stop, visit).map(|_| ());
        }
        let plain = Dominance::none(self.game());
        let mut batches = |pool| self.pieces(set, &Arc::new(pool), stop, visit);
        self.catalogue.generate_from(
            &plain,
            plain.classes(),
            &shapes(self.game(), &plain)?,
            &mut batches,
        )
    }

    pub(crate) fn pieces(
        &self,
        set: &[u32],
        pool: &Arc<Pool>,
        stop: &Stop,
        visit: &mut Pieces,
    ) -> Result<ControlFlow<()>, SpaceError> {
        let (order, rows) =
            (Order { codes: &self.codes, set, pool, stop }, rows_of(set, self.codes.len()));
        let step = (PIECE_CELLS.min(self.table_bytes) / set.len().max(1)).max(64);
        for start in (0..pool.len()).step_by(step) {
            stop.check()?;
            let table =
                self.scorer.table(order, start..pool.len().min(start + step), Arc::clone(&rows))?;
            if visit(table).is_break() {
                return Ok(ControlFlow::Break(()));
            }
        }
        Ok(ControlFlow::Continue(()))
    }

    /// The orbits of the listed experiments under the symmetries that keep `set`.
    pub(crate) fn all_orbits(&self, set: &[u32]) -> Orbits<'_, 'g> {
        let catalogue = &self.catalogue;
        let generators =
            catalogue.reductions.symmetry.then(|| catalogue.base().stabiliser(&self.codes, set));
        Orbits::new(catalogue, generators.unwrap_or_default())
    }

    /// Orbits of the listed experiments given `set`, for a caller that will ask about `count` of
    /// them. Where nauty would be needed and would cost more than those do, it is not asked.
    pub fn orbits(&self, set: &[u32], count: usize) -> Orbits<'_, 'g> {
        let base =
            (self.catalogue.reductions.symmetry && self.is_listed()).then(|| self.catalogue.base());
        let by_nauty = || {
            base.filter(|base| count * set.len() > 16 * base.size())
                .map(|base| base.stabiliser(&self.codes, set))
        };
        let generators = base.and_then(|_| self.keys().stabiliser(set)).or_else(by_nauty);
        Orbits::new(&self.catalogue, generators.unwrap_or_default())
    }

    /// No experiment has more possible outcomes than this.
    pub fn fan_out(&self) -> usize {
        let graph = self.game().graph();
        let values =
            |field: &deduce_game::Field| (field.range(graph).1 - field.range(graph).0 + 1) as usize;
        let outcomes = |t: &deduce_game::ExperimentType| {
            t.fields().fields().iter().map(values).fold(1, usize::saturating_mul)
        };
        let by_fields = self.game().types().iter().map(outcomes).max().unwrap_or(1);
        let by_table = self.table.as_ref().map(|table| table.finals.marks.len() - 1);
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
        self.finishes().is_some_and(|finishes| finishes.1)
            || self.survey.is_some_and(|survey| survey.finishes_once)
    }

    /// What the whole table, if there is one, says of final outcomes.
    pub(crate) fn finishes(&self) -> Option<&(Vec<bool>, bool)> {
        self.table.as_ref().map(|table| self.finishes.get_or_init(|| table.finishes(&self.all())))
    }
}

fn weights(game: &Game, codes: &Valuations) -> Result<Option<Vec<u64>>, SpaceError> {
    if game.graph().value(game.weight_term()) == Some(1) {
        return Ok(None);
    }
    let (low, _) = game.graph().range(game.weight_term());
    let mut weights =
        Reader::new(game, &[Output::Term(game.weight_term())]).read(codes, 0..codes.len());
    for (index, weight) in weights.iter_mut().enumerate() {
        *weight = weight.checked_add_signed(low).ok_or_else(|| {
            SpaceError::Invalid(format!(
                "the weight of `{}` is negative",
                game.code_text(&codes.code(index))
            ))
        })?;
    }
    if weights.iter().map(|&weight| u128::from(weight)).sum::<u128>() >= 1 << 62 {
        return Err(SpaceError::Invalid("the weights, scaled to integers, add up to 2^62 or more, which is the limit; round them".into()));
    }
    Ok(Some(weights))
}

fn goals(game: &Game, codes: &Valuations) -> Result<Option<Vec<u32>>, SpaceError> {
    let Some(goal) = game.goal() else { return Ok(None) };
    let outputs: Vec<_> =
        [Output::Formula(goal.well_formed())].into_iter().chain(goal.outputs()).collect();
    let values = Reader::new(game, &outputs).read(codes, 0..codes.len());
    if let Some(index) = values.iter().position(|value| value & 1 == 0) {
        let code = game.code_text(&codes.code(index));
        return Err(SpaceError::Invalid(format!("the goal has no single value for `{code}`")));
    }
    Ok(Some(numbered(values)))
}

/// Numbers equal items alike, from 0, in the order in which they turn up.
pub(crate) fn numbered<T: Eq + std::hash::Hash>(items: impl IntoIterator<Item = T>) -> Vec<u32> {
    let mut numbers = FxHashMap::default();
    let number = |item| {
        let next = numbers.len() as u32;
        *numbers.entry(item).or_insert(next)
    };
    items.into_iter().map(number).collect()
}
