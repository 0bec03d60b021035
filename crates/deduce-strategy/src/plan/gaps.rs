//! The order of a plan that learns all it can, where a cell with thresholds has a *gap*.
//!
//! Take the cells `1/3` and `1/2/3`. No one test can rule out either row, so the play is over. But had
//! `<= 1` been answered with no, `<= 2` could. Whether a set of tests ends every play then depends on
//! their order. A test of a family without gaps never undoes an end, so all those come first, and only
//! the others are tried in every order.

use deduce_game::Answers;
use rustc_hash::FxHashSet;

use super::worlds::Family;
use crate::problem::halting::{Halt, Record};

pub(super) struct Gaps<'a> {
    families: &'a [Family],
    codes: &'a [u32],
    /// Codes with different answers that can look alike, and of which one has a world in a gap of the
    /// other's. A play without such a pair is ended by any cover.
    pairs: Vec<[u32; 2]>,
    /// Whether each family has such a gap.
    has_gap: Vec<bool>,
}

/// A play that is not over: its codes, and the worlds of each family that fit its outcomes.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Play {
    codes: Vec<u32>,
    worlds: Vec<Vec<u32>>,
}

impl<'a> Gaps<'a> {
    /// `None` if order does not matter.
    pub fn find(families: &'a [Family], answers: &Answers, codes: &'a [u32]) -> Option<Self> {
        let can_look_alike = |a: u32, b: u32| {
            families.iter().all(|family| {
                let theirs = &family.allowed[b as usize];
                family.allowed[a as usize].iter().any(|world| theirs.contains(world))
            })
        };
        let mut pairs = Vec::new();
        let mut has_gap = vec![false; families.len()];
        for (family, has_gap) in families.iter().zip(&mut has_gap) {
            for &code in codes.iter().filter(|&&code| family.allowed[code as usize].len() > 1) {
                let own = &family.allowed[code as usize];
                let is_gap = |world: &u32| !own.contains(world) && family.lies_among(*world, own);
                let gaps: Vec<_> = (0..family.worlds.len() as u32).filter(is_gap).collect();
                for &other in codes.iter().filter(|_| !gaps.is_empty()) {
                    if family.allowed[other as usize].iter().any(|world| gaps.contains(world))
                        && !answers.is_settled(&[code, other])
                        && can_look_alike(code, other)
                    {
                        pairs.push([code, other]);
                        *has_gap = true;
                    }
                }
            }
        }
        (!pairs.is_empty()).then_some(Self { families, codes, pairs, has_gap })
    }

    /// An order of the tests of a cover in which they end every play, after the `first`.
    pub fn order<T>(
        &self,
        first: Option<usize>,
        tests: &[usize],
        bytes: usize,
        record: &mut Record<T>,
    ) -> Result<Option<Vec<usize>>, Halt> {
        let (late, mut order): (Vec<_>, Vec<_>) =
            tests.iter().partition(|&&test| self.has_gap[self.place(test).0]);
        let worlds = self.families.iter().map(|family| (0..family.worlds.len() as u32).collect());
        let mut plays = vec![Play { codes: self.codes.to_vec(), worlds: worlds.collect() }];
        let size = 4 * self.codes.len()
            + plays[0].worlds.iter().map(|all| 32 + 4 * all.len()).sum::<usize>();
        plays.retain(|play| self.is_open(play));
        for &test in first.iter().chain(&order) {
            plays = self.after(&plays, test, bytes / size / 4, record)?;
        }
        // Depth first. What is left to do follows from the tests that are left and the open plays.
        let mut seen = FxHashSet::default();
        let mut room = bytes / size / 2;
        let mut waiting = vec![(Vec::new(), late, plays)];
        while let Some((done, left, plays)) = waiting.pop() {
            if plays.is_empty() {
                order.extend(done.into_iter().chain(left));
                return Ok(Some(order));
            }
            for &test in &left {
                let rest: Vec<_> = left.iter().copied().filter(|&other| other != test).collect();
                let next = self.after(&plays, test, room / 2, record)?;
                if seen.insert((rest.clone(), next.clone())) {
                    room = room.checked_sub(1 + 2 * next.len()).ok_or(Halt::Full)?;
                    waiting.push(([&done[..], &[test]].concat(), rest, next));
                }
            }
        }
        Ok(None)
    }

    /// The family of a test, and its place in that.
    fn place(&self, test: usize) -> (usize, usize) {
        let within = |family: &Family| family.tests.iter().position(|&own| own == test);
        let mut families = self.families.iter().enumerate();
        families
            .find_map(|(at, family)| Some((at, within(family)?)))
            .expect("each test has a family")
    }

    /// The plays that are open after one more test, of which there may be `most`.
    fn after<T>(
        &self,
        plays: &[Play],
        test: usize,
        most: usize,
        record: &mut Record<T>,
    ) -> Result<Vec<Play>, Halt> {
        let (number, place) = self.place(test);
        let family = &self.families[number];
        let shown = |world: &u32| family.worlds[*world as usize][place];
        let mut open = Vec::new();
        for play in plays {
            record.spend(100 * play.codes.len() * self.families.len() + self.pairs.len())?;
            let mut worlds = play.worlds[number].clone();
            worlds.sort_by_key(shown);
            for fitting in worlds.chunk_by(|a, b| shown(a) == shown(b)) {
                let mut next = play.clone();
                next.worlds[number] = fitting.to_vec();
                next.codes.retain(|&code| {
                    family.allowed[code as usize].iter().any(|world| fitting.contains(world))
                });
                open.extend(self.is_open(&next).then_some(next));
            }
            if open.len() > most {
                return Err(Halt::Full);
            }
        }
        open.sort_unstable();
        Ok(open)
    }

    /// Whether a play holds one of the pairs, and some outcome of a test can rule out one of its codes.
    fn is_open(&self, play: &Play) -> bool {
        let holds =
            |pair: &[u32; 2]| pair.iter().all(|code| play.codes.binary_search(code).is_ok());
        let can_rule_out = |(family, fitting): (&Family, &Vec<u32>)| {
            let left = |code: u32| -> Vec<u32> {
                let allowed = family.allowed[code as usize].iter().copied();
                allowed.filter(|world| fitting.contains(world)).collect()
            };
            let covers = |a: &[u32], b: &[u32]| b.iter().all(|&world| family.lies_among(world, a));
            let first = left(play.codes[0]);
            let mut others = play.codes[1..].iter().map(|&code| left(code));
            others.any(|other| !covers(&first, &other) || !covers(&other, &first))
        };
        self.pairs.iter().any(holds) && self.families.iter().zip(&play.worlds).any(can_rule_out)
    }
}
