//! What a code can show, where a hidden choice has a say.
//!
//! Tests that read one hidden value, such as the thresholds of a column, are a *family*. A *world* is
//! one way for all tests of a family to come out. A code allows some worlds of each family, whatever
//! it shows in the others. Most families are one test, and their worlds are its outcomes.

use deduce_experiments::{Parts, Position, Space};
use deduce_game::{Experiment, Game, Var};
use rustc_hash::FxHashMap;

use crate::problem::halting::{Halt, Record};

pub(super) struct Family {
    /// The places of its tests in the list.
    pub tests: Vec<usize>,
    /// For each world, the outcome of each test.
    pub worlds: Vec<Vec<u32>>,
    /// For each code, its worlds in order.
    pub allowed: Vec<Vec<u32>>,
}

pub(super) fn families<T>(
    space: &Space,
    experiments: &[Experiment],
    record: &mut Record<T>,
) -> Result<Vec<Family>, Halt> {
    let start = space.start(false);
    let family = |tests: Vec<usize>| {
        let allowed = vec![Vec::new(); space.codes().len()];
        let (shown, mut family) =
            (vec![None; tests.len()], Family { tests, worlds: Vec::new(), allowed });
        family.reveal((space, experiments), start.get(), shown, record).map(|()| family)
    };
    linked(space.game(), experiments).into_iter().map(family).collect()
}

/// Gathers the tests that share some variable of the state, if outcomes read that.
fn linked(game: &Game, experiments: &[Experiment]) -> Vec<Vec<usize>> {
    let mut families: Vec<_> = (0..experiments.len()).map(|place| vec![place]).collect();
    let (mut owners, mut users) = (Vec::from_iter(0..experiments.len()), FxHashMap::default());
    for (place, experiment) in experiments.iter().enumerate().filter(|_| game.only_reveals()) {
        let of_type = game.experiment_type(experiment.type_id());
        let read = game.graph().support(of_type.motion().roots().chain(of_type.fields().roots()));
        let set = of_type.motion().next_state().map(|next| next.0);
        for var in read.into_iter().chain(set).filter(|&var: &Var| game.state().contains(var)) {
            let (kept, merged) = (owners[*users.entry(var).or_insert(place)], owners[place]);
            if kept != merged {
                let moved = std::mem::take(&mut families[merged]);
                moved.iter().for_each(|&test| owners[test] = kept);
                families[kept].extend(moved);
            }
        }
    }
    families.retain(|tests| !tests.is_empty());
    families.iter_mut().for_each(|tests| tests.sort_unstable());
    families
}

impl Family {
    /// Whether each test shows in this world what it shows in one of the `others`. With thresholds, that
    /// is a value between the least and the greatest of theirs.
    pub fn lies_among(&self, world: u32, others: &[u32]) -> bool {
        let shown = |world: u32, test: usize| self.worlds[world as usize][test];
        (0..self.tests.len())
            .all(|test| others.iter().any(|&it| shown(it, test) == shown(world, test)))
    }

    /// Plays the tests that are not `shown` yet. One that has a single outcome keeps it, since moves
    /// only reveal. Of the others the middle one is played, which halves a range of thresholds.
    fn reveal<T>(
        &mut self,
        (space, experiments): (&Space, &[Experiment]),
        position: Position,
        mut shown: Vec<Option<u32>>,
        record: &mut Record<T>,
    ) -> Result<(), Halt> {
        let open: Vec<_> = (0..shown.len()).filter(|&at| shown[at].is_none()).collect();
        let tests: Vec<_> = open.iter().map(|&at| experiments[self.tests[at]].clone()).collect();
        record.spend(1000 * tests.len() * position.set.len())?;
        let (mut parts, mut dividing) = (Parts::default(), Vec::new());
        let table = (!tests.is_empty()).then(|| space.table_at(&tests, position)).transpose()?;
        for (table, (column, &at)) in table.iter().cycle().zip(open.iter().enumerate()) {
            table.split(column, position.set, &mut parts);
            match parts.count() {
                1 => shown[at] = Some(parts.get(0).outcome),
                _ => dividing.push((table, column)),
            }
        }
        let Some(&(table, column)) = dividing.get(dividing.len() / 2) else {
            let world = self.worlds.len() as u32;
            position.set.iter().for_each(|&code| self.allowed[code as usize].push(world));
            self.worlds.push(shown.into_iter().flatten().collect());
            return Ok(());
        };
        space.split(None, position, (table, column), &mut parts);
        space.fault()?;
        let mut parts: Vec<_> = parts.iter().collect();
        parts.sort_by_key(|part| space.outcome(table, column, part.outcome));
        for part in parts {
            shown[open[column]] = Some(part.outcome);
            let next = || self.reveal((space, experiments), part.position(), shown.clone(), record);
            stacker::maybe_grow(1 << 18, 1 << 22, next)?;
        }
        Ok(())
    }
}
