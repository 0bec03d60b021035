//! Fills tables of steps, by evaluating the game's formulas on bit columns.

use std::ops::Range;
use std::sync::OnceLock;

use deduce_game::{Game, Happening, Lanes, State, TypeId, Valuations, Var};
use deduce_logic::Residual;
use rustc_hash::FxHashMap;

use crate::error::SpaceError;
use crate::numbering::Numbering;
use crate::pool::Order;
use crate::steps::{Step, Steps};

/// The most cells whose happenings are held at once.
const CHUNK: usize = 1 << 22;

/// With fewer experiments of a type than this, the secrets lie in the lanes.
const FEW: usize = 8;

/// With so many choices they lie in the lanes too, since folding in each one would take longer.
pub(crate) const MANY_CHOICES: usize = 256;

/// What is left of a type's circuit for one secret under each choice, and the parameters that it
/// still reads.
type Folded = (Vec<Residual>, Vec<Var>);

#[derive(Debug)]
pub(crate) struct Stepper<'g> {
    game: &'g Game,
    /// For each type and secret; empty unless tables are small and many, and the state is not read.
    kept: Vec<Vec<OnceLock<Folded>>>,
}

/// What a table of steps is to hold, beyond its [`Order`].
#[derive(Clone, Copy)]
struct Run<'a> {
    order: Order<'a>,
    state: &'a State,
    numbering: &'a Numbering,
    id: TypeId,
}

impl<'g> Stepper<'g> {
    /// Residuals are kept for so many secrets.
    pub fn new(game: &'g Game, kept: usize) -> Self {
        let cells = |_| (0..kept).map(|_| OnceLock::new()).collect();
        Self { game, kept: game.types().iter().map(cells).collect() }
    }

    /// The variables of a type's slots on which some step of these secrets depends, in no order, if
    /// that is cheap to know.
    pub fn parameters_read<'a>(
        &'a self,
        id: TypeId,
        secrets: &'a Valuations,
        set: &'a [u32],
    ) -> Option<impl Iterator<Item = Var> + 'a> {
        let kept = Some(&self.kept[id.index()]).filter(|kept| !kept.is_empty())?;
        let fold = move |secret| self.fold(id, &State::default(), secrets.get(secret), true);
        let read =
            move |&secret: &u32| &kept[secret as usize].get_or_init(|| fold(secret as usize)).1;
        Some(set.iter().flat_map(read).copied())
    }

    fn fold(&self, id: TypeId, state: &State, secret: &[Var], with_support: bool) -> Folded {
        let fillings = self.game.experiment_type(id).motion().fillings().iter();
        let fold = |choice| self.game.fold_secret(id, &[state.vars(), secret, choice].concat());
        let residuals: Vec<_> = fillings.map(fold).collect();
        let read = residuals.iter().filter(|_| with_support);
        let read = read.flat_map(|residual| self.game.parameters_read(id, residual)).collect();
        (residuals, read)
    }

    /// The steps for the experiments in `range` of the pool.
    pub fn fill(
        &self,
        order: Order,
        range: Range<usize>,
        state: &State,
        numbering: &Numbering,
    ) -> Result<Steps, SpaceError> {
        let mut steps = Steps::new(order.set.len());
        for (id, range) in order.pool.runs(range) {
            let rows = order.set.len() * self.game.experiment_type(id).motion().fillings().len();
            let run = Run { order, state, numbering, id };
            let fewest = if self.has_many_choices(id) { 1 } else { 64 };
            let step = (CHUNK / rows.max(1)).max(fewest);
            for start in range.clone().step_by(step) {
                self.fill_run(run, start..range.end.min(start + step), &mut steps)?;
            }
        }
        Ok(steps)
    }

    fn has_many_choices(&self, id: TypeId) -> bool {
        self.game.experiment_type(id).motion().fillings().len() >= MANY_CHOICES
    }

    fn fill_run(&self, run: Run, range: Range<usize>, steps: &mut Steps) -> Result<(), SpaceError> {
        let (Run { order, id, .. }, width) = (run, range.len());
        let of_type = self.game.experiment_type(id);
        let choices = of_type.motion().fillings().len();
        // What is kept of a secret pays only if it serves several experiments.
        let is_kept = !self.kept[id.index()].is_empty() && !of_type.slots().slots().is_empty();
        let has_secrets_in_lanes = width < FEW && !is_kept || self.has_many_choices(id);
        let (lanes, found, (across, down)) = match has_secrets_in_lanes {
            true => self.by_columns(run, range)?,
            false => self.by_rows(run, range)?,
        };
        let number = |happening: &Happening| match happening {
            Happening::Step(seen, ..) => {
                run.numbering.number(id, seen.clone(), of_type.is_final(seen))
            }
            _ => 0,
        };
        let outcomes: Vec<_> = lanes.happenings().iter().map(number).collect();
        let (mut nexts, mut vars) = (FxHashMap::default(), Vec::new());
        let moves = of_type.motion().next_secret().next().is_some();
        let mut cell: Vec<Step> = Vec::new();
        // The places of the steps in a cell that is too long to search.
        let mut places = FxHashMap::default();
        for column in 0..width {
            for (row, &secret) in order.set.iter().enumerate() {
                cell.clear();
                places.clear();
                for choice in 0..choices {
                    let place = found[column * across + (row * choices + choice) * down];
                    let (chance, set) = match &lanes.happenings()[place as usize] {
                        Happening::Impossible => continue,
                        Happening::IllFormed => {
                            cell.clear();
                            break;
                        }
                        Happening::Step(_, chance, set) => (*chance, set),
                    };
                    let find = || {
                        of_type.motion().moved(order.codes.get(secret as usize), set, &mut vars);
                        order.codes.place_of(&vars).expect("every secret that can arise is listed")
                    };
                    let next = match moves {
                        true => *nexts.entry((secret, place)).or_insert_with(find) as u32,
                        false => secret,
                    };
                    let outcome = outcomes[place as usize];
                    let old = if choices < MANY_CHOICES {
                        cell.iter_mut().find(|old| (old.outcome, old.next) == (outcome, next))
                    } else {
                        let place = *places.entry((outcome, next)).or_insert(cell.len());
                        cell.get_mut(place)
                    };
                    match old {
                        Some(old) => old.chance = old.chance.saturating_add(chance),
                        None => cell.push(Step { outcome, next, chance }),
                    }
                }
                steps.push(&cell);
            }
        }
        Ok(())
    }

    /// The happening of each cell and choice, and how far apart those of two columns and rows lie.
    fn by_rows(&self, run: Run, range: Range<usize>) -> Result<Found<'g>, SpaceError> {
        let (Run { order, state, id, .. }, width) = (run, range.len());
        let mut lanes =
            Lanes::of_experiments(self.game, id, range.map(|at| order.pool.vars.get(at)));
        let (mut found, mut row) = (Vec::new(), Vec::new());
        for (place, &secret) in order.set.iter().enumerate() {
            if place % 64 == 0 {
                order.stop.check()?;
            }
            let fold = |keep| self.fold(id, state, order.codes.get(secret as usize), keep);
            let folded = match self.kept[id.index()].get(secret as usize) {
                Some(kept) => kept.get_or_init(|| fold(true)),
                None => &fold(false),
            };
            for residual in &folded.0 {
                lanes.run(residual, &mut row);
                found.extend_from_slice(&row);
            }
        }
        Ok((lanes, found, (1, width)))
    }

    /// The same, with the secrets in the lanes.
    fn by_columns(&self, run: Run, range: Range<usize>) -> Result<Found<'g>, SpaceError> {
        let Run { order, state, id, .. } = run;
        let secrets = order.set.iter().map(|&secret| order.codes.get(secret as usize));
        let mut lanes = Lanes::of_secrets(self.game, id, secrets);
        let (mut found, mut column) = (Vec::new(), Vec::new());
        for index in range {
            order.stop.check()?;
            lanes.run(
                &lanes.restrict(&[state.vars(), order.pool.vars.get(index)].concat()),
                &mut column,
            );
            found.extend_from_slice(&column);
        }
        Ok((lanes, found, (column.len(), 1)))
    }
}

type Found<'g> = (Lanes<'g>, Vec<u32>, (usize, usize));
