//! Keys for sets of codes, such that symmetric sets usually share one.
//!
//! A set's plain key is the sum of 128-bit hashes of its codes. Its shared key is the plain key of
//! its image under one proved symmetry, chosen from colours so that symmetric sets land on the same
//! image. Equal keys thus mean symmetric sets, unless two 128-bit sums collide: among 2⁴⁰ sets the
//! odds of that are below 10⁻¹⁴. A key depends only on the game, so it can be stored.

use std::cell::RefCell;
use std::sync::OnceLock;

use deduce_game::{Game, Valuations, Var};
use rustc_hash::FxHashMap;

use crate::base_graph::{BaseGraph, Symmetry};
use crate::chain::{Chain, MAX_DEGREE};
use crate::colours::{mix, refine, total};
use crate::dominance::Dominance;

/// The hash of a set of codes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Key(pub [u64; 2]);

impl Key {
    /// A different key for the same set, one per `salt`; salt 0 leaves it as it is.
    #[inline]
    pub fn salted(self, salt: u64) -> Self {
        if salt == 0 { self } else { self.plus(Self::of(mix(!salt))) }
    }

    /// The key of the union of two disjoint sets.
    #[inline]
    pub fn plus(self, other: Self) -> Self {
        Self([self.0[0].wrapping_add(other.0[0]), self.0[1].wrapping_add(other.0[1])])
    }

    /// A key for this set as one member of a set of sets.
    #[inline]
    pub fn as_member(self) -> Self {
        Self([mix(self.0[0] ^ mix(self.0[1])), mix(self.0[1].wrapping_add(mix(!self.0[0])))])
    }

    #[inline]
    fn of(name: u64) -> Self {
        Self([mix(name), mix(name.rotate_left(32) ^ 0x5851_f42d_4c95_7f2d)])
    }
}

#[derive(Clone, Debug)]
enum Group {
    Trivial,
    /// A chain, and the vertex of the base graph for each of its points.
    Chain(Chain, Vec<u32>),
    /// Classes of parameters; for each member, its variable under each attribute that moves.
    Classes(Vec<Vec<Vec<usize>>>),
}

/// Computes keys for subsets of one list of codes.
#[derive(Clone, Debug)]
pub struct Keys {
    /// The codes, with the secret's variables numbered from 0. Those of the state follow.
    codes: Valuations,
    /// A number per variable, such that the sums over any two codes differ.
    names: Vec<u64>,
    plain: Vec<Key>,
    /// The code that has each of those sums.
    numbers: OnceLock<FxHashMap<u64, u32>>,
    /// A colour per variable that all symmetries keep.
    start: Vec<u64>,
    places: Vec<usize>,
    group: Group,
}

#[derive(Default)]
struct Scratch {
    colours: Vec<u64>,
    other: Vec<u64>,
    element: Vec<u16>,
    spare: Vec<u16>,
}

thread_local! {
    static SCRATCH: RefCell<Scratch> = RefCell::default();
}

impl Keys {
    /// Keys that share nothing between symmetric sets. The codes must all differ.
    pub fn new(game: &Game, codes: &Valuations) -> Self {
        let mut places = vec![usize::MAX; game.graph().var_count()];
        let vars = game.secret().vars().chain(game.state().vars());
        let degree = vars.enumerate().map(|(at, var)| places[var.index()] = at).count();
        let renumber =
            |code: &[Var]| code.iter().map(|var| Var::new(places[var.index()])).collect::<Vec<_>>();
        let codes: Valuations = codes.iter().map(renumber).collect();
        let names_for =
            |salt: u64| (0..degree as u64).map(|var| mix(salt << 32 | var)).collect::<Vec<_>>();
        let tells_apart = |names: &Vec<u64>| {
            let mut sums: Vec<_> = codes.iter().map(|code| total(names, code)).collect();
            sums.sort_unstable();
            sums.is_sorted_by(|a, b| a < b)
        };
        let names = (0..8).map(names_for).find(tells_apart).expect("the codes all differ");
        let plain = codes.iter().map(|code| Key::of(total(&names, code))).collect();
        let (numbers, start) = (OnceLock::new(), vec![1; degree]);
        Self { codes, names, plain, numbers, start, places, group: Group::Trivial }
    }

    /// Whether the game has few enough variables for [`share_under_graph`](Self::share_under_graph)
    /// to do anything, and so for its graph to be worth drawing.
    pub fn can_share_under_graph(&self, game: &Game) -> bool {
        self.names.len() <= MAX_DEGREE && self.places.len() + game.types().len() <= 10 * MAX_DEGREE
    }

    /// Shares keys under the automorphisms of the base graph.
    pub fn share_under_graph(&mut self, game: &Game, base: &BaseGraph) {
        let size = self.places.len() + game.types().len();
        if !base.generators().is_empty() && self.can_share_under_graph(game) {
            let mut vertices: Vec<_> = (0..size as u32).collect();
            vertices.sort_by_key(|&vertex| {
                self.places.get(vertex as usize).copied().unwrap_or(usize::MAX)
            });
            let mut points = vec![0; size];
            vertices.iter().zip(0..).for_each(|(&vertex, point)| points[vertex as usize] = point);
            let on_points = |symmetry: &Symmetry| {
                vertices
                    .iter()
                    .map(|&vertex| points[symmetry.images[vertex as usize] as usize])
                    .collect()
            };
            let generators: Vec<_> = base.generators().iter().map(on_points).collect();
            self.group = Group::Chain(Chain::new(self.names.len(), &generators), vertices);
        }
    }

    /// Shares keys under swaps of parameters, which stays cheap however many there are.
    pub fn share_under_swaps(&mut self, dominance: &Dominance) {
        let (mut classes, mut taken) = (Vec::new(), vec![false; self.names.len()]);
        for (number, sort) in dominance.sorts.iter().enumerate() {
            for class in dominance.classes().of_sort(number).iter().filter(|class| class.len() > 1)
            {
                let vars_of = |&member: &u32| {
                    let vars = sort.vars[member as usize].iter().flatten();
                    let places = vars.map(|var| self.places[var.index()]);
                    places.filter(|&place| place != usize::MAX).collect::<Vec<_>>()
                };
                let members: Vec<_> = class.iter().map(vars_of).collect();
                // Only where no variable occurs twice is every permutation of the members one of
                // their variables, and independent of the other classes.
                if members.iter().flatten().all(|&var| !std::mem::replace(&mut taken[var], true)) {
                    classes.push(members);
                }
            }
        }
        self.start = (0..self.names.len() as u64).map(mix).collect();
        for members in &classes {
            for member in members {
                member
                    .iter()
                    .zip(&members[0])
                    .for_each(|(&var, &first)| self.start[var] = mix(first as u64));
            }
        }
        self.group = Group::Classes(classes);
    }

    /// The key of exactly this set.
    #[inline]
    pub fn plain(&self, set: &[u32]) -> Key {
        set.iter().fold(Key::default(), |key, &code| key.plus(self.plain[code as usize]))
    }

    /// A key that only symmetric sets share, and most of them do.
    pub fn shared(&self, set: &[u32]) -> Key {
        match self.group {
            Group::Trivial => self.plain(set),
            _ => self.with_standard_names(&[set], &[], |names| self.renamed(names, set)),
        }
    }

    /// The symmetry behind a [`shared`](Self::shared) key, if keys are shared under the base graph. It
    /// takes the standard image to the set, and gives the image of each of the secret's variables.
    #[doc(hidden)]
    pub fn standardiser(&self, set: &[u32]) -> Option<Vec<u16>> {
        let Group::Chain(..) = &self.group else { return None };
        self.with_standard_names(&[set], &[], |_| Key::default());
        Some(SCRATCH.with_borrow(|scratch| scratch.element.clone()))
    }

    /// The number of each code's image, unless some image is not in the list.
    pub fn images(&self, symmetry: &Symmetry) -> Option<Vec<u32>> {
        let mut moved = vec![0; self.names.len()];
        for (var, &place) in self.places.iter().enumerate().filter(|pair| *pair.1 != usize::MAX) {
            moved[place] = self.places[symmetry.var(Var::new(var)).index()];
        }
        let names: Vec<_> = moved.iter().map(|&place| self.names[place]).collect();
        let numbers = self.numbers.get_or_init(|| {
            self.codes.iter().map(|code| total(&self.names, code)).zip(0..).collect()
        });
        // Each step has its own loop, so that the processor can wait for many reads at once.
        let sums: Vec<_> = self.codes.iter().map(|code| total(&names, code)).collect();
        let images: Vec<_> =
            sums.iter().map(|sum| numbers.get(sum).copied()).collect::<Option<_>>()?;
        // Only the sums of listed codes are known to differ, so a second sum makes 128 bits.
        let checks: Vec<_> = self.names.iter().map(|&name| mix(name)).collect();
        let wanted = Vec::from_iter(self.codes.iter().map(|code| total(&checks, code)));
        let checks: Vec<_> = moved.iter().map(|&place| checks[place]).collect();
        let agrees =
            |(code, &image): (&[Var], &u32)| total(&checks, code) == wanted[image as usize];
        self.codes.iter().zip(&images).all(agrees).then_some(images)
    }

    /// The key of exactly the state with these true variables.
    pub fn of_state(&self, state: &[Var]) -> Key {
        Self::of_flags(&self.names, state.iter().map(|var| self.places[var.index()]))
    }

    /// Like [`shared`](Self::shared), for a set in a state. One symmetry is applied to both.
    pub fn shared_in(&self, set: &[u32], state: &[Var]) -> Key {
        if matches!(self.group, Group::Trivial) {
            return self.plain(set).plus(self.of_state(state));
        }
        let state = self.renumbered(state);
        self.with_standard_names(&[set], &state, |names| {
            self.renamed(names, set)
                .plus(Self::of_flags(names, state.iter().map(|var| var.index())))
        })
    }

    fn of_flags(names: &[u64], places: impl Iterator<Item = usize>) -> Key {
        places.fold(Key::default(), |key, place| key.plus(Key::of(names[place]).as_member()))
    }

    fn renumbered(&self, vars: &[Var]) -> Vec<Var> {
        vars.iter().map(|var| Var::new(self.places[var.index()])).collect()
    }

    /// A key that only symmetric partitions share, and most of them do.
    pub fn shared_partition(&self, parts: &[&[u32]]) -> Key {
        self.with_standard_names(parts, &[], |names| {
            parts
                .iter()
                .fold(Key::default(), |key, part| key.plus(self.renamed(names, part).as_member()))
        })
    }

    /// Some symmetries that map the set and the state onto themselves, usually enough to generate all. This is far
    /// cheaper than nauty, but works only if keys are shared under the base graph.
    pub fn stabiliser(&self, set: &[u32], state: &[Var]) -> Option<Vec<Symmetry>> {
        let Group::Chain(chain, vertices) = &self.group else { return None };
        let (key, state) = (self.plain(set).plus(self.of_state(state)), self.renumbered(state));
        let colours = SCRATCH.with_borrow_mut(|scratch| {
            self.colour(&[set], &state, scratch);
            scratch.colours.clone()
        });
        let keeps_set = |element: &[u16]| {
            let names: Vec<_> = element[..self.names.len()]
                .iter()
                .map(|&point| self.names[usize::from(point)])
                .collect();
            let flags = Self::of_flags(&names, state.iter().map(|var| var.index()));
            self.renamed(&names, set).plus(flags) == key
        };
        let symmetry = |element: Vec<u16>| {
            let mut images = vec![0; vertices.len()];
            for (&vertex, point) in vertices.iter().zip(element) {
                images[vertex as usize] = vertices[usize::from(point)];
            }
            Symmetry { images, vars: self.places.len() }
        };
        Some(chain.subgroup(&colours, &keeps_set).into_iter().map(symmetry).collect())
    }

    #[inline]
    fn renamed(&self, names: &[u64], set: &[u32]) -> Key {
        let key = |&code: &u32| Key::of(total(names, self.codes.get(code as usize)));
        set.iter().map(key).fold(Key::default(), Key::plus)
    }

    fn colour(&self, parts: &[&[u32]], state: &[Var], scratch: &mut Scratch) {
        let Scratch { colours, other, .. } = scratch;
        colours.clone_from(&self.start);
        other.resize(colours.len(), 0);
        state.iter().for_each(|var| colours[var.index()] = mix(colours[var.index()]));
        // Large sets differ already in how often each variable is true.
        let rounds = match self.group {
            Group::Chain(..) if parts.len() == 1 => 1 + usize::from(parts[0].len() < 40),
            _ => 3,
        };
        for round in 1..=rounds {
            let codes = |part: usize| parts[part].iter().map(|&code| self.codes.get(code as usize));
            let tag = |part| {
                codes(part).fold(0u64, |tag, code| tag.wrapping_add(mix(!total(colours, code))))
            };
            let tags: Vec<_> =
                if parts.len() > 1 { (0..parts.len()).map(tag).collect() } else { Vec::new() };
            let tagged = (0..parts.len()).flat_map(|part| {
                // Parts that still look alike at the end are taken in any order, but kept apart.
                let earlier =
                    tags.iter().take(part).filter(|&&tag| round == rounds && tag == tags[part]);
                let tag = tags.get(part).map_or(0, |&tag| tag ^ earlier.count() as u64);
                codes(part).map(move |code| (code, tag))
            });
            refine(colours, other, tagged);
            std::mem::swap(colours, other);
        }
        if let Group::Chain(chain, _) = &self.group {
            colours.iter_mut().for_each(|colour| *colour = mix(*colour));
            chain.spread(colours, other);
            std::mem::swap(colours, other);
        }
    }

    /// Gives each variable the name of its image under the chosen symmetry.
    fn with_standard_names(
        &self,
        parts: &[&[u32]],
        state: &[Var],
        finish: impl FnOnce(&[u64]) -> Key,
    ) -> Key {
        SCRATCH.with_borrow_mut(|scratch| {
            self.colour(parts, state, scratch);
            let Scratch { colours, other: names, element, spare } = scratch;
            names.copy_from_slice(&self.names);
            match &self.group {
                Group::Trivial => {}
                Group::Chain(chain, _) => {
                    chain.standardise(colours, None, element, spare);
                    element
                        .iter()
                        .zip(&self.names)
                        .for_each(|(&var, &name)| names[usize::from(var)] = name);
                }
                Group::Classes(classes) => {
                    for members in classes {
                        let colour = |vars: &[usize]| {
                            vars.iter().fold(0, |hash, &var| mix(hash) ^ colours[var])
                        };
                        let mut order: Vec<_> =
                            members.iter().map(|vars| (colour(vars), vars)).collect();
                        order.sort_by_key(|member| member.0);
                        for ((_, vars), images) in order.into_iter().zip(members) {
                            vars.iter()
                                .zip(images)
                                .for_each(|(&var, &image)| names[var] = self.names[image]);
                        }
                    }
                }
            }
            finish(names)
        })
    }
}
