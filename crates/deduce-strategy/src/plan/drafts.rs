//! Experiments that change a parameter at a time, with the outcomes of the codes kept up to date.
//!
//! Once a code is filled in, an outcome mostly reads few parameters: a pool is positive for two
//! items just by whether it holds them. So a change concerns few codes, and their outcomes are
//! remembered under a hash of what they read.

use deduce_experiments::{Space, SpaceError};
use deduce_game::{Experiment, Game, Slot, TypeId, Var};
use rand::Rng;
use rustc_hash::FxHashMap;
use xxhash_rust::xxh3::xxh3_64;

/// What a remembered outcome takes of the memory, with room for the table to double.
const ENTRY_BYTES: usize = 64;

/// The most changes on the way from one admissible experiment to the next.
const MAX_CHANGES: usize = 4;

/// Both numbers are data. With one as the seed, XXH3 would give many small pairs one hash.
pub(super) fn hash(a: u64, b: u64) -> u64 {
    xxh3_64([a, b].map(u64::to_le_bytes).as_flattened())
}

/// A slot, by its place in the type, and one of its members.
pub(super) type Change = (usize, usize);

#[derive(Clone)]
pub(super) struct Draft {
    id: TypeId,
    holds: Vec<Vec<bool>>,
    sizes: Vec<u32>,
    pub cost: u64,
    /// For each code, a hash of the parameters that it reads, and one of its outcome.
    views: Vec<u64>,
    pub shown: Vec<u64>,
}

pub(super) struct Drafts<'a, 'g> {
    space: &'a Space<'g>,
    codes: &'a [u32],
    /// The places of the codes that read each variable, once its type has been used.
    readers: Vec<Vec<u32>>,
    is_read: Vec<bool>,
    /// For each type, the sizes that its slots can have, and whether those make it admissible.
    sizes: Vec<FxHashMap<&'a [u32], bool>>,
    known: FxHashMap<u64, u64>,
    most_known: usize,
    pub work: usize,
}

impl Draft {
    pub fn experiment(&self, game: &Game) -> Experiment {
        let slots = game.experiment_type(self.id).slots().slots().iter().zip(&self.holds);
        let held = |(slot, holds): (&Slot, &Vec<bool>)| -> Vec<Var> {
            (0..holds.len()).filter(|&at| holds[at]).map(|at| slot.var(at)).collect()
        };
        game.experiment_of(self.id, slots.flat_map(held))
    }

    /// How many single changes there are.
    pub fn freedom(&self) -> usize {
        self.holds.iter().map(Vec::len).sum()
    }

    /// Changes the parameters alone.
    pub fn toggle(&mut self, (slot, member): Change) {
        self.holds[slot][member] ^= true;
        if self.holds[slot][member] { self.sizes[slot] += 1 } else { self.sizes[slot] -= 1 }
    }
}

impl<'a, 'g> Drafts<'a, 'g> {
    pub fn new(space: &'a Space<'g>, codes: &'a [u32], bytes: usize) -> Result<Self, SpaceError> {
        let game = space.game();
        let mut sizes = vec![FxHashMap::default(); game.types().len()];
        for (id, shape, is_sure) in space.sizes()? {
            sizes[id.index()].insert(shape, is_sure);
        }
        let (readers, is_read) =
            (vec![Vec::new(); game.graph().var_count()], vec![false; sizes.len()]);
        let (known, most_known) = (FxHashMap::default(), (bytes / ENTRY_BYTES).min(1 << 22));
        Ok(Self { space, codes, readers, is_read, sizes, known, most_known, work: 0 })
    }

    pub fn draft(&mut self, experiment: &Experiment) -> Result<Draft, SpaceError> {
        let (game, id) = (self.space.game(), experiment.type_id());
        if !std::mem::replace(&mut self.is_read[id.index()], true) {
            for (&code, place) in self.codes.iter().zip(0..) {
                let vars = [game.start().vars(), self.space.codes().get(code as usize)].concat();
                let read = game.parameters_read(id, &game.fold_secret(id, &vars));
                read.iter().for_each(|var| self.readers[var.index()].push(place));
            }
        }
        let slots = game.experiment_type(id).slots().slots();
        let mut draft = Draft {
            id,
            holds: slots.iter().map(|slot| vec![false; slot.members().len()]).collect(),
            sizes: vec![0; slots.len()],
            cost: game.cost(experiment).unsigned_abs(),
            views: self.codes.iter().map(|&code| hash(code.into(), id.index() as u64)).collect(),
            shown: Vec::new(),
        };
        for (place, slot) in slots.iter().enumerate() {
            let changes: Vec<_> = slot.held(experiment.vars()).map(|at| (place, at)).collect();
            changes.iter().for_each(|&change| draft.toggle(change));
            self.review(&mut draft, &changes, &mut Vec::new());
        }
        let (all, mut shown) = (Vec::from_iter(0..self.codes.len() as u32), Vec::new());
        self.outcomes(&draft, &all, &mut shown)?;
        Ok(Draft { shown, ..draft })
    }

    /// Makes random changes to the parameters, and lists them. Returns the cost if they have led to
    /// an admissible experiment.
    pub fn vary(
        &mut self,
        draft: &mut Draft,
        random: &mut impl Rng,
        changes: &mut Vec<Change>,
    ) -> Option<u64> {
        let (game, of_type) = (self.space.game(), self.space.game().experiment_type(draft.id));
        let (slots, groups) = (of_type.slots().slots(), of_type.slots().distinct());
        for round in 0..if draft.freedom() > 0 { MAX_CHANGES } else { 0 } {
            let slot = random.random_range(0..slots.len());
            let members = slots[slot].members();
            let member = random.random_range(0..members.len().max(1));
            let is_added = !*draft.holds[slot].get(member)?;
            let mut change = |draft: &mut Draft, change: Change| {
                draft.toggle(change);
                changes.push(change);
            };
            let rivals = groups.iter().filter(|group| is_added && group.contains(&slot)).flatten();
            for &rival in rivals {
                let theirs = slots[rival].members();
                let same = (theirs.get(member) == Some(&members[member])).then_some(member);
                let at = same.or_else(|| theirs.iter().position(|&m| m == members[member]));
                if let Some(at) = at.filter(|&at| draft.holds[rival][at]) {
                    change(draft, (rival, at));
                }
            }
            // A slot of fixed size gives up a member for one, or takes one for one.
            if slots[slot].size() == Some(draft.sizes[slot] as usize) {
                let from = random.random_range(0..members.len());
                let mut others = (from..members.len()).chain(0..from);
                let other = others.find(|&at| draft.holds[slot][at] == is_added);
                let is_free = !groups.iter().any(|group| group.contains(&slot));
                if let Some(other) = other.filter(|_| is_added || is_free) {
                    change(draft, (slot, other));
                }
            }
            change(draft, (slot, member));
            self.work += 60;
            let Some(&is_sure) = self.sizes[draft.id.index()].get(&draft.sizes[..]) else {
                continue;
            };
            // Now and then two changes are made at once, such as an exchange.
            if round == 0 && random.random_ratio(1, 4) {
                continue;
            }
            if is_sure && game.graph().value(of_type.cost()).is_some() {
                return Some(draft.cost);
            }
            let experiment = draft.experiment(game);
            self.work += 300 + 20 * draft.freedom();
            let is_admissible = is_sure || game.is_admissible(&experiment);
            return is_admissible.then(|| game.cost(&experiment).unsigned_abs());
        }
        None
    }

    /// Makes or undoes changes in what the codes read, and lists the places of those concerned.
    pub fn review(&mut self, draft: &mut Draft, changes: &[Change], concerned: &mut Vec<u32>) {
        let slots = self.space.game().experiment_type(draft.id).slots().slots();
        for &(slot, member) in changes {
            let var = slots[slot].var(member).index();
            let (readers, name) = (&self.readers[var], hash(var as u64, u64::MAX));
            readers.iter().for_each(|&place| draft.views[place as usize] ^= name);
            concerned.extend(readers);
            self.work += 10 + 2 * readers.len();
        }
    }

    /// A hash of the outcome of each code at these places.
    pub fn outcomes(
        &mut self,
        draft: &Draft,
        places: &[u32],
        shown: &mut Vec<u64>,
    ) -> Result<(), SpaceError> {
        let (game, mut experiment) = (self.space.game(), None);
        if self.known.len() > self.most_known {
            self.known.clear();
        }
        shown.clear();
        self.work += 8 * places.len();
        for &place in places {
            let view = draft.views[place as usize];
            shown.push(match self.known.get(&view) {
                Some(&known) => known,
                None => {
                    let played = experiment.get_or_insert_with(|| draft.experiment(game));
                    let code = self.space.codes().code(self.codes[place as usize] as usize);
                    let outcome = game.outcome(played, &code).map_err(SpaceError::IllFormed)?;
                    self.work += 300 + 3 * game.graph().size();
                    let known = xxh3_64(bytemuck::cast_slice(outcome.values()));
                    *self.known.entry(view).or_insert(known)
                }
            });
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use rustc_hash::FxHashSet;

    #[test]
    fn no_two_small_pairs_share_a_hash() {
        let mut seen = FxHashSet::default();
        for b in (0..256).chain([u64::MAX]) {
            (0..2048).for_each(|a| assert!(seen.insert(super::hash(a, b)), "{a} and {b}"));
        }
    }
}
