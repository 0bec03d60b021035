//! The first phase of `Experiments(φ)`: generates the experiments that no smaller one dominates.
//!
//! Slots are filled in order. The members of a sort lie in *cells*: those of one class that the
//! slots so far have treated alike. Permuting a cell changes neither the knowledge nor the earlier
//! slots, so only how many members a slot takes from each cell matters, and it takes the least.
//! The least experiment of every class of equivalent ones is therefore generated.

use std::ops::ControlFlow;

use deduce_game::{Game, Slot, Var};
use deduce_symmetry::{Classes, Dominance};

use crate::shapes::Shape;

/// A stretch of a sort's members, and the groups of distinct slots that have used it.
#[derive(Clone, Copy, Debug)]
struct Cell {
    start: u32,
    len: u32,
    used: u64,
}

/// What one slot chooses from, and what it has chosen.
#[derive(Clone, Debug, Default)]
struct Step {
    sort: usize,
    groups: u64,
    /// The nearest earlier slot of the same sort.
    previous: Option<usize>,
    twin: Option<usize>,
    cells: Vec<Cell>,
    /// How many members the cells from each on can give.
    supply: Vec<u32>,
    /// Each cell that it takes from, and how many.
    taken: Vec<(usize, u32)>,
}

pub(crate) struct Generator<'a> {
    game: &'a Game,
    dominance: &'a Dominance,
    /// For each sort, its members class by class, and those classes as cells.
    sorts: Vec<(Vec<u32>, Vec<Cell>)>,
    slots: &'a [Slot],
    steps: Vec<Step>,
    /// For each sort, its last slot so far. It is kept, since a game may have thousands of shapes.
    latest: Vec<Option<usize>>,
    vars: Vec<Var>,
}

/// Receives the true variables of each experiment.
type Sink<'s> = dyn FnMut(&[Var]) -> ControlFlow<()> + 's;

/// For the slot at `place`, one bit per group of distinct slots that holds it.
pub(crate) fn group_bits(groups: &[Vec<usize>], place: usize) -> u64 {
    (0..64)
        .zip(groups)
        .filter(|(_, group)| group.contains(&place))
        .fold(0, |bits, (bit, _)| bits | 1 << bit)
}

impl<'a> Generator<'a> {
    pub fn new(game: &'a Game, dominance: &'a Dominance, classes: &Classes) -> Self {
        let sort = |sort: usize| {
            let (mut members, mut cells) = (Vec::new(), Vec::new());
            for class in classes.of_sort(sort) {
                cells.push(Cell { start: members.len() as u32, len: class.len() as u32, used: 0 });
                members.extend(class);
            }
            (members, cells)
        };
        let sorts = (0..classes.sort_count()).map(sort).collect();
        let latest = vec![None; classes.sort_count()];
        Self { game, dominance, sorts, slots: &[], steps: Vec::new(), latest, vars: Vec::new() }
    }

    /// Generates the experiments of one shape; those of a shape that needs a filter may not all be
    /// admissible.
    pub fn generate(&mut self, shape: &Shape, sink: &mut Sink) -> ControlFlow<()> {
        let rules = self.game.experiment_type(shape.id).slots();
        self.slots = rules.slots();
        self.steps.resize_with(self.slots.len(), Step::default);
        self.latest.fill(None);
        for (place, step) in self.steps.iter_mut().enumerate() {
            step.sort = self.dominance.sort_of(shape.id, place);
            step.groups = group_bits(rules.distinct(), place);
            step.previous = self.latest[step.sort].replace(place);
            step.twin = self.dominance.twin_of(shape.id, place);
            // Exchanging twins gives an equivalent experiment, with the smaller subset first.
            if step.twin.is_some_and(|twin| shape.sizes[twin] > shape.sizes[place]) {
                return ControlFlow::Continue(());
            }
        }
        self.vars.clear();
        self.fill(0, &shape.sizes, sink)
    }

    fn fill(&mut self, place: usize, sizes: &[u32], sink: &mut Sink) -> ControlFlow<()> {
        if place == sizes.len() {
            return sink(&self.vars);
        }
        let (earlier, rest) = self.steps.split_at_mut(place);
        let step = &mut rest[0];
        step.cells.clear();
        step.taken.clear();
        match step.previous {
            Some(previous) => earlier[previous].divide(&mut step.cells),
            None => step.cells.extend(&self.sorts[step.sort].1),
        }
        step.supply.clear();
        step.supply.resize(step.cells.len() + 1, 0);
        for (at, cell) in step.cells.iter().enumerate().rev() {
            step.supply[at] =
                step.supply[at + 1] + if cell.used & step.groups == 0 { cell.len } else { 0 };
        }
        self.take(place, 0, sizes[place], sizes, sink)
    }

    /// Takes `wanted` more members for a slot, from the cells at `from` and after.
    fn take(
        &mut self,
        place: usize,
        from: usize,
        wanted: u32,
        sizes: &[u32],
        sink: &mut Sink,
    ) -> ControlFlow<()> {
        if wanted == 0 {
            return match self.steps[place].twin {
                Some(twin) if sizes[twin] == sizes[place] && self.precedes(place, twin) => {
                    ControlFlow::Continue(())
                }
                _ => self.fill(place + 1, sizes, sink),
            };
        }
        for at in from..self.steps[place].cells.len() {
            let step = &self.steps[place];
            let (here, later) = (step.supply[at] - step.supply[at + 1], step.supply[at + 1]);
            if here + later < wanted {
                break;
            }
            let (most, mark) = (here.min(wanted), self.vars.len());
            let members =
                &self.sorts[step.sort].0[step.cells[at].start as usize..][..most as usize];
            self.vars.extend(members.iter().map(|&member| self.slots[place].var(member as usize)));
            for count in (wanted.saturating_sub(later).max(1)..=most).rev() {
                self.vars.truncate(mark + count as usize);
                self.steps[place].taken.push((at, count));
                if self.vars.len() < 64 {
                    self.take(place, at + 1, wanted - count, sizes, sink)?;
                } else {
                    stacker::maybe_grow(1 << 16, 1 << 20, || {
                        self.take(place, at + 1, wanted - count, sizes, sink)
                    })?;
                }
                self.steps[place].taken.pop();
            }
            self.vars.truncate(mark);
        }
        ControlFlow::Continue(())
    }

    /// Whether the twin would be smaller if it took from each of its cells as many as this slot
    /// does. Exchanging the two then leads to a smaller equivalent experiment.
    fn precedes(&self, place: usize, twin: usize) -> bool {
        let (this, twin) = (&self.steps[place], &self.steps[twin]);
        let mut ours =
            this.taken.iter().map(|&(at, count)| (this.cells[at].start, count)).peekable();
        let mut theirs = twin.taken.iter().peekable();
        // The least member that only one of the two would hold, and whether that is this slot.
        let mut first = (u32::MAX, false);
        for (at, cell) in twin.cells.iter().enumerate() {
            let mut count = 0;
            while let Some((_, more)) = ours.next_if(|&(start, _)| start < cell.start + cell.len) {
                count += more;
            }
            let other = theirs.next_if(|taken| taken.0 == at).map_or(0, |taken| taken.1);
            if count != other {
                let member = self.sorts[this.sort].0[(cell.start + count.min(other)) as usize];
                first = first.min((member, count > other));
            }
        }
        first.1
    }
}

impl Step {
    /// The cells after this slot: each that it took from is cut in two.
    fn divide(&self, cells: &mut Vec<Cell>) {
        let mut taken = self.taken.iter().peekable();
        for (at, &cell) in self.cells.iter().enumerate() {
            let count = taken.next_if(|taken| taken.0 == at).map_or(0, |taken| taken.1);
            let chosen = Cell { len: count, used: cell.used | self.groups, ..cell };
            let rest = Cell { start: cell.start + count, len: cell.len - count, ..cell };
            cells.extend([chosen, rest].into_iter().filter(|cell| cell.len > 0));
        }
    }
}
