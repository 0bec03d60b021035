//! Finds two secrets that the hidden choices can keep alike for ever.
//!
//! Two secrets with no answer in common are *confused* if each experiment has an outcome that takes
//! them to two that are confused again. No strategy then ends every play, whatever the state allows.
//! A pair is assumed to be confused while it is looked at. What fails even so has failed for good,
//! and takes with it all that was assumed since.

use deduce_game::{Answers, Code, State};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::error::{SpaceError, Unsolvable};
use crate::position::Position;
use crate::setup::Stop;
use crate::space::Space;
use crate::steps::Step;
use crate::table::{Cells, Table};

type Pair = [u32; 2];

/// A cell with more steps than this is sorted before it is searched.
const LONG_CELL: usize = 32;

pub(super) struct Confusion<'a, 'g> {
    space: &'a Space<'g>,
    pub answers: &'a Answers,
    stop: &'a Stop,
    /// The row of each secret, where there is no table of all.
    rows: FxHashMap<u32, Table>,
    assumed: Vec<Pair>,
    is_assumed: FxHashSet<Pair>,
    told_apart: FxHashSet<Pair>,
    /// How many more cells may be looked at.
    work: usize,
}

impl Space<'_> {
    /// Fails if two codes are found to be confused, within about so many cells of `work`.
    pub fn check_confusion(&self, work: usize, stop: &Stop) -> Result<(), SpaceError> {
        let Some(mut search) = confusion(self, work, stop) else { return Ok(()) };
        let codes = self.all();
        // Neighbours are the likeliest to be alike.
        let apart = |gap| codes.iter().zip(&codes[gap..]).map(|(&a, &b)| [a, b]);
        for pair in (1..codes.len()).flat_map(apart) {
            let codes = || pair.map(|code| self.codes().code(code as usize));
            if search.is_confused(pair)? && confirms(self, &codes()) {
                let codes = codes();
                return Err(SpaceError::Unsolvable(
                    Unsolvable::confused(self.game(), codes).into(),
                ));
            }
            if search.work == 0 {
                break;
            }
        }
        Ok(())
    }

    /// Two codes that can stay alike in more than `most` ways, in a table of which all is to be learnt.
    /// A way is an outcome for each test that can rule out one of the two. It ends in a leaf of its own,
    /// since the tests are independent, and none of those is left out while both codes remain.
    pub fn alike_in_many_ways(&self, most: usize) -> Option<[Code; 2]> {
        let dynamics = self.dynamics.as_ref().filter(|dynamics| dynamics.only_forbids)?;
        let (companions, table) = (dynamics.companions.as_ref()?, self.tables.whole.as_ref()?);
        let Cells::Steps(cells) = &table.cells else { return None };
        // A state of the game's own could forbid a test before it is made.
        if !self.game().state_is_what_was_played() || table.width() != self.game().types().len() {
            return None;
        }
        let ways = |pair: Pair| {
            (0..table.width()).try_fold(1, |ways: usize, column| {
                let [ours, theirs] = pair.map(|code| cells.cell(table.rows[code as usize], column));
                let shared = ours.iter().filter(|a| theirs.iter().any(|b| a.outcome == b.outcome));
                let shared = shared.count();
                let may_be_left_out = shared == ours.len() && shared == theirs.len();
                Some(ways.saturating_mul(if may_be_left_out { 1 } else { shared }))
                    .filter(|&ways| ways > 0)
            })
        };
        let mut codes = self.all();
        codes.sort_by_key(|&code| companions[code as usize]);
        let groups = codes.chunk_by(|&a, &b| companions[a as usize] == companions[b as usize]);
        let unsettled = |group| pairs(group).filter(|pair| !dynamics.answers.is_settled(pair));
        let pair = groups.flat_map(unsettled).find(|&pair| ways(pair) > Some(most))?;
        Some(pair.map(|code| self.codes().code(code as usize)))
    }
}

impl Confusion<'_, '_> {
    /// Whether two secrets that stay as they are are confused. No other pair depends on that.
    pub fn are_alike(&mut self, pair: Pair) -> Result<bool, SpaceError> {
        self.told_apart.clear();
        self.is_confused(pair)
    }

    fn is_confused(&mut self, pair: Pair) -> Result<bool, SpaceError> {
        let pair = [pair[0].min(pair[1]), pair[0].max(pair[1])];
        self.work = self.work.saturating_sub(1);
        if pair[0] == pair[1] || self.answers.is_settled(&pair) || self.told_apart.contains(&pair) {
            return Ok(false);
        }
        if !self.is_assumed.insert(pair) {
            return Ok(true);
        }
        let before = self.assumed.len();
        self.assumed.push(pair);
        if stacker::maybe_grow(1 << 16, 1 << 20, || self.stays_confused(pair))? {
            return Ok(true);
        }
        self.assumed.drain(before..).for_each(|pair| _ = self.is_assumed.remove(&pair));
        self.told_apart.insert(pair);
        Ok(false)
    }

    fn stays_confused(&mut self, pair: Pair) -> Result<bool, SpaceError> {
        let space = self.space;
        let width = space.catalogue.list.as_ref().map_or(0, |list| list.len());
        for secret in pair {
            if space.tables.whole.is_none() && !self.rows.contains_key(&secret) && self.work > 0 {
                self.work = self.work.saturating_sub(16 * width);
                let row = space.tables.within(
                    space.site(Position::of(&[secret])),
                    usize::MAX,
                    self.stop,
                )?;
                self.rows.extend(row.map(|row| (secret, row)));
            }
        }
        let mut nexts = Vec::new();
        'columns: for column in 0..width {
            self.work = self.work.saturating_sub(1);
            if self.work == 0 {
                return Ok(false);
            }
            let [ours, theirs] = pair.map(|secret| self.cell(secret, column));
            let steps = ours.len().max(theirs.len());
            add_nexts(ours, theirs, &mut nexts);
            if steps > LONG_CELL {
                self.work = self.work.saturating_sub(steps + nexts.len());
            }
            // Staying put needs no proof, so it is tried first.
            nexts.sort_by_key(|&next| next == pair);
            while let Some(next) = nexts.pop() {
                if next == pair || self.is_confused(next)? {
                    nexts.clear();
                    continue 'columns;
                }
            }
            return self.stop.check().map(|()| false);
        }
        Ok(true)
    }

    fn cell(&self, secret: u32, column: usize) -> &[Step] {
        match self.space.tables.whole.as_deref().or_else(|| self.rows.get(&secret)) {
            Some(Table { cells: Cells::Steps(cells), rows, .. }) => {
                cells.cell(rows[secret as usize], column)
            }
            _ => &[],
        }
    }
}

/// Adds the next secrets of each two steps, one from each cell, that have the same outcome.
fn add_nexts(ours: &[Step], theirs: &[Step], nexts: &mut Vec<Pair>) {
    let mut sorted = Vec::new();
    if theirs.len() > LONG_CELL {
        sorted.extend_from_slice(theirs);
        sorted.sort_by_key(|step| step.outcome);
    }
    for step in ours {
        let first = sorted.partition_point(|other| other.outcome < step.outcome);
        let end = sorted.partition_point(|other| other.outcome <= step.outcome);
        let others = if sorted.is_empty() { theirs } else { &sorted[first..end] };
        let alike = others.iter().filter(|other| other.outcome == step.outcome);
        nexts.extend(alike.map(|other| [step.next, other.next]));
    }
}

/// Where moves only reveal, the table of the start has every outcome that a later state has, but
/// may have more. A pair is then confused if some play of all experiments keeps both.
fn confirms(space: &Space, pair: &[Code; 2]) -> bool {
    let game = space.game();
    let Some(list) = space.catalogue.list.as_ref().filter(|_| game.only_reveals()) else {
        return true;
    };
    let play = |state: State, place| {
        let played = list.experiment(game, place);
        let [ours, theirs] = pair.each_ref().map(|code| game.steps(&state, &played, code).ok());
        let (ours, theirs) = (ours?, theirs?);
        let shared = ours.iter().filter(|a| theirs.iter().any(|b| a.outcome == b.outcome));
        let first = shared.map(|step| &step.outcome).min()?;
        Some(game.effect(&state, &played, first)?.state)
    };
    (0..list.len()).try_fold(game.start().clone(), play).is_some()
}

fn pairs(group: &[u32]) -> impl Iterator<Item = Pair> {
    (0..group.len()).flat_map(move |b| group[..b].iter().map(move |&a| [a, group[b]]))
}

pub(super) fn confusion<'a, 'g>(
    space: &'a Space<'g>,
    work: usize,
    stop: &'a Stop,
) -> Option<Confusion<'a, 'g>> {
    let dynamics = space.dynamics.as_ref()?;
    let is_fixed =
        (dynamics.read.is_empty() || space.game().only_reveals()) && !dynamics.goal_reads_state;
    let applies = is_fixed && space.is_listed() && !space.has_plain_outcomes();
    (applies && dynamics.companions.is_none()).then(|| Confusion {
        space,
        answers: &dynamics.answers,
        stop,
        rows: FxHashMap::default(),
        assumed: Vec::new(),
        is_assumed: FxHashSet::default(),
        told_apart: FxHashSet::default(),
        work,
    })
}
