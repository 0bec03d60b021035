//! A plan as a cover where cells are open.
//!
//! Give each of two codes with different answers one of its worlds in each family. A plan must hold
//! a test in which the two then differ. If they differ in none, the game is unsolvable; but where all
//! is to be learnt that can be, there is then nothing to do.

use deduce_experiments::Space;
use deduce_game::{Answers, Experiment};
use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use rustc_hash::FxHashMap;

use super::worlds::{Family, families};
use crate::cover::bits::{Rows, has, insert, ones, set_of};
use crate::cover::branching::Cover;
use crate::cover::group::Group;
use crate::cover::instance::Instance;
use crate::cover::needs::Oracle;
use crate::cover::record::{Halt, Record};
use crate::problem::options::Options;

/// The most experiments, and what a code takes of the memory for each.
const MAX_TESTS: usize = 1 << 16;
const CELL_BYTES: usize = 64;

struct OpenCells<'a> {
    families: Vec<Family>,
    answers: &'a Answers,
    codes: Vec<u32>,
    /// The place of a first test that was given.
    first: Option<usize>,
    learn_all: bool,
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
    let mut oracle = OpenCells {
        families: families(space, &tests, record)?,
        answers,
        codes,
        first: tests.iter().position(|test| Some(test) == options.first.as_ref()),
        learn_all: options.learn_all,
        random: SeedableRng::seed_from_u64(1),
    };
    let mut instance = Instance::new((&tests, &costs), &mut oracle, bytes / 2);
    instance.most = most;
    Cover::new(instance).solve(&Group::default(), record)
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

    /// A world of each code such that the two are of one class, and lie as near as they can. They
    /// are the same one only if that is `allowed`.
    fn nearest(&self, classes: &[u32], pair: [u32; 2], may_agree: bool) -> Option<[u32; 2]> {
        let [ours, theirs] = pair.map(|code| &self.allowed[code as usize]);
        if may_agree && let Some(&same) = ours.iter().find(|at| theirs.binary_search(at).is_ok()) {
            return Some([same; 2]);
        }
        let pairs = ours.iter().flat_map(|&a| theirs.iter().map(move |&b| [a, b]));
        let alike = pairs.filter(|&[a, b]| a != b && classes[a as usize] == classes[b as usize]);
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
            match family.nearest(classes, pair, true) {
                Some([a, b]) if a == b => {}
                Some(worlds) => family.add_differences(worlds, &mut need),
                None => return,
            }
        }
        if !self.learn_all || ones(&need).next().is_some() {
            return needs.push(need);
        }
        for (family, classes) in families {
            if let Some(worlds) = family.nearest(classes, pair, false) {
                family.add_differences(worlds, needs.add());
            }
        }
    }
}

impl Oracle for OpenCells<'_> {
    fn unmet(&mut self, chosen: &[usize], effort: usize, needs: &mut Rows) -> usize {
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
        let (mut order, mut either) = (self.codes.clone(), all.clone());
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
