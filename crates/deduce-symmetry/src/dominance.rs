//! Dominance: which parameters can take each other's place (the paper's Definition 12).
//!
//! Parameter b is dominated by a smaller a if swapping the two maps the game and the knowledge
//! onto themselves. Such swaps compose, so the parameters fall into classes, and only the least
//! unused member of a class need be tried.
//!
//! The paper swaps within compatible positions, and only in *faithful* types: those whose outcomes
//! name no variable of an attribute, and whose instances are closed under the swap. Here each swap
//! is checked for just that, on the formulas. Where the check fails, as in Mastermind, the swap is
//! tried in all positions at once; parameters for which that fails too stay apart.

use deduce_game::{Game, TypeId, Valuations, Var};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::colours::mix;
use crate::sorts::{self, Sort};
use crate::swaps::Prover;

/// For each sort of slot, its members in classes that can be permuted freely.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Classes(Vec<Vec<Vec<u32>>>);

impl Classes {
    /// The classes of one sort, as sorted places among its slots' members.
    pub fn of_sort(&self, sort: usize) -> &[Vec<u32>] {
        &self.0[sort]
    }

    /// How many sorts there are.
    pub fn sort_count(&self) -> usize {
        self.0.len()
    }

    /// The logarithm of the number of permutations that the classes allow.
    pub fn strength(&self) -> f64 {
        self.0.iter().flatten().flat_map(|class| 1..=class.len()).map(|k| (k as f64).ln()).sum()
    }
}

/// The swaps of parameters and of slots that are proved for a game.
#[derive(Clone, Debug)]
pub struct Dominance {
    pub(crate) sorts: Vec<Sort>,
    classes: Classes,
    /// For each type and slot: its sort, and its nearest earlier twin.
    slots: Vec<Vec<(usize, Option<usize>)>>,
    faithful: bool,
}

impl Dominance {
    /// Finds the swaps that map `game` onto itself.
    pub fn new(game: &Game) -> Self {
        let mut prover = Prover::new(game);
        let mut classes_of = |sorts: Vec<Sort>| {
            let of_sort = |sort: &Sort| {
                let swappable =
                    |a, b| sort.pairs(game, a, b).is_some_and(|p| prover.preserves_game(&p));
                gather(0..sort.vars.len() as u32, swappable)
            };
            (Classes(sorts.iter().map(of_sort).collect()), sorts)
        };
        let (mut classes, mut sorts) = classes_of(sorts::compatible(game));
        let faithful = classes.0.iter().all(|sort| sort.len() <= 1);
        let coarse = sorts::by_members(game);
        if !faithful && coarse.iter().map(|s| &s.vars).ne(sorts.iter().map(|s| &s.vars)) {
            let fallback = classes_of(coarse);
            if fallback.0.strength() >= classes.strength() {
                (classes, sorts) = fallback;
            }
        }
        let mut dominance = Self::assemble(game, sorts, classes, faithful);
        for id in game.type_ids() {
            let slots = game.experiment_type(id).slots().slots();
            let known = &mut dominance.slots[id.index()];
            for place in 0..slots.len() {
                let is_twin = |&earlier: &usize| {
                    known[earlier].0 == known[place].0
                        && prover.are_twins(id, &slots[earlier], &slots[place])
                };
                known[place].1 = (0..place).rev().find(is_twin);
            }
        }
        dominance
    }

    /// Assumes no swap at all, so that every experiment is generated.
    pub fn none(game: &Game) -> Self {
        let sorts = sorts::by_members(game);
        let apart = |sort: &Sort| (0..sort.vars.len() as u32).map(|member| vec![member]).collect();
        let classes = Classes(sorts.iter().map(apart).collect());
        Self::assemble(game, sorts, classes, false)
    }

    fn assemble(game: &Game, sorts: Vec<Sort>, classes: Classes, faithful: bool) -> Self {
        let mut slots: Vec<_> =
            game.types().iter().map(|t| vec![(0, None); t.slots().slots().len()]).collect();
        for (number, sort) in sorts.iter().enumerate() {
            sort.slots.iter().for_each(|&(id, place)| slots[id][place].0 = number);
        }
        Self { sorts, classes, slots, faithful }
    }

    /// Whether any two parameters can be swapped within compatible positions, as the paper's
    /// first phase demands.
    pub fn is_faithful(&self) -> bool {
        self.faithful
    }

    /// The classes before anything is known.
    pub fn classes(&self) -> &Classes {
        &self.classes
    }

    /// The sort of a slot. Slots of one sort have the same members.
    pub fn sort_of(&self, id: TypeId, place: usize) -> usize {
        self.slots[id.index()][place].0
    }

    /// The nearest earlier slot with which this one can change contents, only renaming outcomes.
    pub fn twin_of(&self, id: TypeId, place: usize) -> Option<usize> {
        self.slots[id.index()][place].1
    }

    /// The classes whose swaps also map the codes numbered in `set` onto themselves.
    pub fn classes_given(&self, codes: &Valuations, set: &[u32]) -> Classes {
        self.classes_among(codes, set, |_, _| true)
    }

    /// The same, of just the members that are `wanted`, by their sort and their place.
    pub fn classes_among(
        &self,
        codes: &Valuations,
        set: &[u32],
        wanted: impl Fn(usize, u32) -> bool,
    ) -> Classes {
        let members: FxHashSet<&[Var]> = set.iter().map(|&code| codes.get(code as usize)).collect();
        let mut having: FxHashMap<Var, Vec<&[Var]>> = FxHashMap::default();
        for &code in &members {
            code.iter().for_each(|&var| having.entry(var).or_default().push(code));
        }
        let having = |var: &Var| having.get(var).map_or(&[][..], Vec::as_slice);
        let mut image = Vec::new();
        let mut keeps_set = |pairs: Vec<(Var, Var)>| {
            let swap = |&var: &Var| {
                let pair = pairs.iter().find(|pair| var == pair.0 || var == pair.1);
                pair.map_or(var, |pair| if var == pair.0 { pair.1 } else { pair.0 })
            };
            pairs.iter().flat_map(|(a, b)| having(a).iter().chain(having(b))).all(|code| {
                image.clear();
                image.extend(code.iter().map(swap));
                image.sort_unstable();
                members.contains(&image[..])
            })
        };
        let refine = |(number, (sort, classes)): (usize, (&Sort, &Vec<Vec<u32>>))| {
            // Members that can be swapped occur equally often, so only those are compared.
            let usage = |&member: &u32| {
                let vars = sort.vars[member as usize].iter().flatten();
                (vars.fold(0, |hash, var| mix(hash) ^ having(var).len() as u64), member)
            };
            let mut refined = Vec::new();
            for class in classes {
                let class = class.iter().filter(|&&member| wanted(number, member));
                let mut used: Vec<_> = class.map(usage).collect();
                used.sort_unstable();
                for run in used.chunk_by(|a, b| a.0 == b.0) {
                    let swappable = |a: usize, b: usize| {
                        let unused = sort.vars[a]
                            .iter()
                            .chain(&sort.vars[b])
                            .flatten()
                            .all(|v| having(v).is_empty());
                        unused || sort.secret_pairs(a, b).is_some_and(&mut keeps_set)
                    };
                    refined.extend(gather(run.iter().map(|member| member.1), swappable));
                }
            }
            refined.sort_unstable();
            refined
        };
        Classes(self.sorts.iter().zip(&self.classes.0).enumerate().map(refine).collect())
    }
}

/// Puts each member into the first class whose least member it can be swapped with. Those swaps
/// generate every permutation of the class.
fn gather(
    members: impl Iterator<Item = u32>,
    mut swappable: impl FnMut(usize, usize) -> bool,
) -> Vec<Vec<u32>> {
    let mut classes: Vec<Vec<u32>> = Vec::new();
    for member in members {
        match classes.iter().position(|class| swappable(class[0] as usize, member as usize)) {
            Some(place) => classes[place].push(member),
            None => classes.push(vec![member]),
        }
    }
    classes
}
