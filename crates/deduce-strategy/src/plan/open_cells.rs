//! A plan as a cover where cells are open.
//!
//! Give each of two codes with different answers one of its worlds in each family. A plan must hold
//! a test in which the two then differ. If they differ in none, the game is unsolvable.
//!
//! Where all is to be learnt that can be, two such codes may stay together once they have the same worlds
//! left. So the plan must tell each world that only one of them has from every world of the other.

use deduce_cover::bits::{Rows, has, insert, ones, set_of};
use deduce_cover::{Cover, Group, Instance, Oracle};
use deduce_experiments::Space;
use deduce_game::{Answers, Experiment};
use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use rustc_hash::FxHashMap;

use super::gaps::Gaps;
use super::worlds::{Family, families};
use crate::problem::halting::{Halt, Record};
use crate::problem::options::Options;

/// The most experiments, and what a code takes of the memory for each.
const MAX_TESTS: usize = 1 << 16;
const CELL_BYTES: usize = 64;

struct OpenCells<'a> {
    families: &'a [Family],
    answers: &'a Answers,
    codes: &'a [u32],
    /// The place of a first test that was given.
    first: Option<usize>,
    learn_all: bool,
    /// Whether a world in a [gap](super::gaps) of the other code's makes a need too.
    minds_gaps: bool,
    /// Sets of tests that are known to be too few.
    too_few: Vec<Vec<usize>>,
    random: Xoshiro256PlusPlus,
}

/// Closes the record, for the rest of a plan of at most `most` tests.
pub(super) fn solve(
    (space, answers): (&Space, &Answers),
    options: &Options,
    (most, bytes): (usize, usize),
    record: &mut Record<Experiment>,
) -> Result<(), Halt> {
    let (game, codes) = (space.game(), space.all());
    let too_many = deduce_experiments::SpaceError::TooManyExperiments(MAX_TESTS);
    let mut tests = space.all_experiments(MAX_TESTS)?.ok_or(too_many)?;
    tests.retain(|test| game.allows(game.start(), test));
    if CELL_BYTES * tests.len() * codes.len() > bytes / 2 {
        return Err(Halt::Full);
    }
    let costs: Vec<_> = tests.iter().map(|test| game.cost(test).unsigned_abs()).collect();
    let families = families(space, &tests, record)?;
    let first = tests.iter().position(|test| Some(test) == options.first.as_ref());
    let mut oracle = OpenCells {
        families: &families,
        answers,
        codes: &codes,
        first,
        learn_all: options.learn_all,
        minds_gaps: true,
        too_few: Vec::new(),
        random: SeedableRng::seed_from_u64(1),
    };
    let cover = |oracle: &mut OpenCells, record: &mut Record<Experiment>| {
        let mut instance = Instance::new((&tests, &costs), oracle, bytes / 2);
        instance.most = most;
        Cover::new(instance).solve(&Group::default(), record)
    };
    let gaps = options.learn_all.then(|| Gaps::find(&families, answers, &codes)).flatten();
    let Some(gaps) = gaps else { return cover(&mut oracle, record) };

    // A cover that minds the gaps is a plan in any order, but it may not be the cheapest.
    let (ceiling, watch) = (record.upper, record.watch);
    let mut offer = |_, cost, plan: Option<&[Experiment]>| {
        plan.map_or(Ok(()), |plan| record.offer(plan.to_vec(), cost))
    };
    cover(&mut oracle, &mut Record::new(ceiling, watch, &mut offer))?;
    // Every plan is a cover that does not mind them. The cheapest such covers are tried in turn.
    oracle.minds_gaps = false;
    while !record.is_closed() {
        let mut ignore = |_, _, _: Option<&[Experiment]>| Ok(());
        let mut cheapest = Record::new(ceiling, watch, &mut ignore);
        cover(&mut oracle, &mut cheapest)?;
        record.raise(cheapest.upper)?;
        let Some(set) = cheapest.best.filter(|_| !record.is_closed()) else { break };
        let set = Vec::from_iter((0..tests.len()).filter(|&place| set.contains(&tests[place])));
        match gaps.order(first, &set, bytes / 2, record)? {
            Some(order) => {
                record
                    .offer(order.iter().map(|&at| tests[at].clone()).collect(), cheapest.upper)?;
            }
            None => oracle.too_few.push(set),
        }
    }
    Ok(())
}

impl Family {
    /// For each world, a number that it shares with those that the chosen tests cannot tell from it.
    fn classes(&self, chosen: &[u64]) -> Vec<u32> {
        let made: Vec<_> =
            (0..self.tests.len()).filter(|&at| has(chosen, self.tests[at])).collect();
        let mut numbers = FxHashMap::default();
        let class = |world: &Vec<u32>| {
            let next = numbers.len() as u32;
            *numbers.entry(Vec::from_iter(made.iter().map(|&at| world[at]))).or_insert(next)
        };
        self.worlds.iter().map(class).collect()
    }

    /// One of `ours` and one of `theirs` that are of one class, and lie as near as they can.
    fn nearest(classes: &[u32], ours: &[u32], theirs: &[u32]) -> Option<[u32; 2]> {
        if let Some(&same) = ours.iter().find(|at| theirs.binary_search(at).is_ok()) {
            return Some([same; 2]);
        }
        let pairs = ours.iter().flat_map(|&a| theirs.iter().map(move |&b| [a, b]));
        let alike = pairs.filter(|&[a, b]| classes[a as usize] == classes[b as usize]);
        alike.min_by_key(|&[a, b]| a.abs_diff(b))
    }

    fn add_differences(&self, worlds: [u32; 2], need: &mut [u64]) {
        let [ours, theirs] = worlds.map(|world| &self.worlds[world as usize]);
        let differing = (0..ours.len()).filter(|&at| ours[at] != theirs[at]);
        differing.for_each(|at| insert(need, self.tests[at]));
    }
}

impl OpenCells<'_> {
    /// Adds what two codes still need, if the chosen tests can fail to tell them apart.
    fn add_needs(&self, classes: &[Vec<u32>], pair: [u32; 2], needs: &mut Rows) {
        let (families, mut need) = (self.families.iter().zip(classes), vec![0; needs.words]);
        for (family, classes) in families.clone() {
            let [ours, theirs] = pair.map(|code| &family.allowed[code as usize]);
            match Family::nearest(classes, ours, theirs) {
                Some([a, b]) if a == b => {}
                Some(worlds) => family.add_differences(worlds, &mut need),
                None => return,
            }
        }
        if !self.learn_all || ones(&need).next().is_some() {
            return needs.push(need);
        }
        for (family, classes) in families {
            let [ours, theirs] = pair.map(|code| &family.allowed[code as usize][..]);
            let nearest = |(ours, theirs): (&[u32], &[u32])| {
                let only_ours = ours.iter().filter(|world| theirs.binary_search(world).is_err());
                let counted =
                    only_ours.filter(|&&at| self.minds_gaps || !family.lies_among(at, theirs));
                let pairs = counted.filter_map(|&world| Family::nearest(classes, &[world], theirs));
                pairs.min_by_key(|&[a, b]| a.abs_diff(b))
            };
            for worlds in [(ours, theirs), (theirs, ours)].into_iter().filter_map(nearest) {
                family.add_differences(worlds, needs.add());
            }
        }
    }
}

impl Oracle for OpenCells<'_> {
    fn unmet(&mut self, chosen: &[usize], effort: usize, needs: &mut Rows) -> usize {
        let count = self.families.iter().map(|family| family.tests.len()).sum();
        for set in &self.too_few {
            if chosen.iter().all(|test| set.contains(test) || Some(*test) == self.first) {
                let others =
                    (0..count).filter(|test| !set.contains(test) && Some(*test) != self.first);
                needs.push(set_of(64 * needs.words, others));
            }
        }
        let chosen = set_of(64 * needs.words, chosen.iter().copied().chain(self.first));
        let classes: Vec<_> = self.families.iter().map(|family| family.classes(&chosen)).collect();
        let all = set_of(
            self.codes.last().map_or(0, |&last| last as usize + 1),
            self.codes.iter().map(|&code| code as usize),
        );
        // For each family with a chosen test, the codes of each class. Classes may share a set,
        // since the pairs that these leave are looked at again.
        let mut sieves = Vec::new();
        for (family, classes) in self.families.iter().zip(&classes) {
            let count = classes.iter().max().map_or(0, |&last| last as usize + 1).min(64);
            if count > 1 {
                let mut sets = vec![vec![0; all.len()]; count];
                for (code, worlds) in family.allowed.iter().enumerate() {
                    let places = worlds.iter().map(|&at| classes[at as usize] as usize % 64);
                    places.for_each(|place| insert(&mut sets[place], code));
                }
                sieves.push((family, classes, sets));
            }
        }
        let effort = effort / (1 + self.families.len() / 16);
        let mut work = 150 * classes.iter().map(Vec::len).sum::<usize>();
        let (mut order, mut either) = (self.codes.to_vec(), all.clone());
        order.shuffle(&mut self.random);
        for code in order {
            let mut alike = all.clone();
            for (family, classes, sets) in &sieves {
                either.fill(0);
                let worlds = family.allowed[code as usize].iter();
                let places = worlds.fold(0, |all, &at| all | 1 << (classes[at as usize] % 64));
                for set in ones(&[places]).map(|place| &sets[place]) {
                    either.iter_mut().zip(set).for_each(|(either, one)| *either |= one);
                }
                alike.iter_mut().zip(&either).for_each(|(alike, either)| *alike &= either);
            }
            work += sieves.len() * (20 + all.len());
            let is_rival = |&other: &u32| other < code && !self.answers.is_settled(&[code, other]);
            let mut rivals: Vec<_> = ones(&alike).map(|at| at as u32).filter(is_rival).collect();
            let from = self.random.random_range(0..=rivals.len());
            rivals.rotate_left(from);
            let enough = needs.len() + 1 + 2 * effort / self.codes.len();
            for other in rivals {
                self.add_needs(&classes, [code, other], needs);
                work += 50 + 15 * self.families.len();
                if needs.len() >= enough {
                    break;
                }
            }
            if needs.len() > effort {
                break;
            }
        }
        work
    }
}
