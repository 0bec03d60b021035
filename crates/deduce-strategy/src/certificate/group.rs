//! The game's symmetries, as words in a few that the checker tests.
//!
//! They are kept as a table of Sims: for each variable of the secret and each later one, a symmetry
//! that takes the later one there and fixes all earlier ones. Any other is a short word in those.

use deduce_game::{Game, Valuations, Var};
use deduce_symmetry::{BaseGraph, Keys, Symmetry};
use deduce_verify::proof::{Position, Rules, Symmetries};
use rustc_hash::FxHashMap;

/// Filling the table takes a product for every two entries.
const MAX_ENTRIES: usize = 1200;

/// The checker reads no longer word.
const MAX_LETTERS: usize = 64;

/// The image of each of the secret's variables.
type Permutation = Vec<u16>;

/// How a certificate gives a symmetry.
pub(super) enum Definition {
    /// The images of the codes, and then of the experiments.
    Given(Vec<u32>),
    InverseOf(Vec<usize>),
}

pub(super) struct Group<'a> {
    pub symmetries: Symmetries<'a>,
    pub definitions: Vec<Definition>,
    keys: Keys,
    vars: Vec<Var>,
    permutations: Vec<Permutation>,
    /// By a variable and a later one, the number of the symmetry that takes the latter to the former.
    table: FxHashMap<(u16, u16), usize>,
}

impl<'a> Group<'a> {
    /// `None` if there is no symmetry that a certificate can use.
    pub fn new(game: &Game, codes: &Valuations, rules: &'a Rules<'a>) -> Option<Self> {
        let mut keys = Keys::new(game, codes);
        (game.is_static() && keys.can_share_under_graph(game)).then_some(())?;
        let base = BaseGraph::new(game);
        keys.share_under_graph(game, &base);
        let (symmetries, vars) = (Symmetries::new(rules), game.secret().vars().collect());
        let (definitions, permutations, table) = Default::default();
        let mut group = Self { symmetries, definitions, keys, vars, permutations, table };
        let (experiments, mut vars) = (rules.experiments(), Vec::new());
        let numbered = experiments.iter().map(|played| (played.type_id(), played.vars())).zip(0..);
        let numbers: FxHashMap<_, u32> = numbered.collect();
        for generator in base.generators() {
            let codes = group.keys.images(generator)?;
            let images = experiments.iter().map(|played| {
                let id = base.image(generator, played.type_id(), played.vars(), &mut vars);
                numbers.get(&(id, &vars[..])).copied()
            });
            let images = images.collect::<Option<Vec<_>>>()?;
            group.definitions.push(Definition::Given([&codes[..], &images].concat()));
            group.symmetries.add(codes, images).ok()?;
            group.permutations.push(group.permutation(generator));
        }
        group.fill()?;
        (!group.table.is_empty()).then_some(group)
    }

    /// A key that only symmetric sets share.
    pub fn key(&self, set: &[u32]) -> [u64; 2] {
        self.keys.shared(set).0
    }

    /// Words for symmetries that keep a position.
    pub fn stabiliser(&self, at: &Position) -> Vec<Vec<usize>> {
        let largest = at.blocks().max_by_key(|block| block.len()).unwrap_or_default();
        let found = self.keys.stabiliser(largest, &[]).unwrap_or_default();
        let words = found.iter().filter_map(|symmetry| self.undoing(self.permutation(symmetry)));
        words.filter(|word| !word.is_empty() && self.symmetries.image(word, at) == *at).collect()
    }

    /// A word that takes one set to another with the same key.
    pub fn between(&self, from: &[u32], to: &[u32]) -> Option<Vec<usize>> {
        let (from, to) = (self.keys.standardiser(from)?, self.keys.standardiser(to)?);
        self.undoing(then(&inverse(&to), &from))
    }

    fn permutation(&self, symmetry: &Symmetry) -> Permutation {
        let place = |var: Var| self.vars.partition_point(|&other| other < var) as u16;
        self.vars.iter().map(|&var| place(symmetry.var(var))).collect()
    }

    /// A word for the inverse.
    fn undoing(&self, mut permutation: Permutation) -> Option<Vec<usize>> {
        let mut word = Vec::new();
        self.sift(&mut permutation, &mut word).is_none().then_some(word)
    }

    /// Appends entries until nothing moves. Returns the place in the table of one that is missing.
    fn sift(&self, permutation: &mut Permutation, word: &mut Vec<usize>) -> Option<(u16, u16)> {
        for point in 0..permutation.len() as u16 {
            let place = (point, permutation[usize::from(point)]);
            if place.0 != place.1 {
                let Some(&letter) = self.table.get(&place) else { return Some(place) };
                let entry = &self.permutations[letter];
                permutation.iter_mut().for_each(|image| *image = entry[usize::from(*image)]);
                word.push(letter);
            }
        }
        None
    }

    /// Sifts the generators, and the product of the inverses of every two entries. The table then
    /// spans the group (Furst, Hopcroft and Luks).
    fn fill(&mut self) -> Option<()> {
        let mut open: Vec<_> = (0..self.permutations.len()).map(|letter| vec![letter]).collect();
        let mut inverses = Vec::new();
        while let Some(mut word) = open.pop() {
            let mut product = self.permutations[word[0]].clone();
            word[1..]
                .iter()
                .for_each(|&letter| product = then(&product, &self.permutations[letter]));
            let Some(place) = self.sift(&mut product, &mut word) else { continue };
            (self.table.len() < MAX_ENTRIES && word.len() < MAX_LETTERS).then_some(())?;
            let entry = self.permutations.len();
            self.table.insert(place, entry);
            for (word, permutation) in [(word, inverse(&product)), (vec![entry], product)] {
                self.symmetries.add_inverse(&word).ok()?;
                self.definitions.push(Definition::InverseOf(word));
                self.permutations.push(permutation);
            }
            inverses.push(entry + 1);
            open.extend(
                inverses.iter().flat_map(|&old| [vec![old, entry + 1], vec![entry + 1, old]]),
            );
        }
        Some(())
    }
}

fn inverse(permutation: &[u16]) -> Permutation {
    let mut inverse = permutation.to_vec();
    (0..).zip(permutation).for_each(|(point, &image)| inverse[usize::from(image)] = point);
    inverse
}

fn then(first: &[u16], second: &[u16]) -> Permutation {
    first.iter().map(|&point| second[usize::from(point)]).collect()
}
