//! Symmetries of the columns, for orbital branching (Ostrowski, Linderoth, Rossi and Smriglio).
//!
//! If a group maps the solutions of a node onto themselves, a solution that uses some column of an
//! orbit has an image that uses any given one. So one column is tried, under the symmetries that fix
//! it, and then its whole orbit is ruled out. Any subgroup will do, so a stabiliser that misses some
//! elements only costs time.

use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use rustc_hash::FxHashMap;

use crate::bits::{has, insert, set_of};
use crate::record::Halt;

/// So many random elements nearly always generate a stabiliser.
const DRAWS: usize = 7;

type Permutation = Vec<u32>;

/// A group of permutations, by its generators. The default is the trivial one.
#[derive(Clone, Debug, Default)]
pub struct Group(Vec<Permutation>);

impl Group {
    /// The group that some permutations of the columns generate.
    pub fn new(mut generators: Vec<Permutation>) -> Self {
        generators.retain(|images| !images.iter().copied().eq(0..images.len() as u32));
        generators.sort_unstable();
        generators.dedup();
        Self(generators)
    }

    /// The group that permutations of something else induce on `width` columns. `key` describes a
    /// column and its cost after such a permutation, and the columns must all differ.
    pub fn induced<E>(
        (permutations, width): (&[Permutation], usize),
        mut key: impl FnMut(usize, &[u32]) -> Result<u128, Halt<E>>,
    ) -> Result<Self, Halt<E>> {
        let Some(first) = permutations.first() else { return Ok(Self::default()) };
        let same: Vec<_> = (0..first.len() as u32).collect();
        let columns = (0..width).map(|column| Ok((key(column, &same)?, column as u32)));
        let columns: FxHashMap<_, _> = columns.collect::<Result<_, Halt<E>>>()?;
        let mut generators = Vec::new();
        for permutation in permutations {
            let image = |column| Ok(columns.get(&key(column, permutation)?).copied());
            generators.extend((0..width).map(image).collect::<Result<Option<_>, Halt<E>>>()?);
        }
        Ok(Self::new(generators))
    }

    /// Whether it moves no column.
    pub fn is_trivial(&self) -> bool {
        self.0.is_empty()
    }

    /// About the work of a [`stabiliser`](Self::stabiliser).
    pub fn work(&self) -> usize {
        self.0.first().map_or(0, |images| 150 * images.len())
    }

    /// The orbit of a column, which comes first. It is added to `seen`, which must have none of it.
    pub fn trace(&self, column: usize, seen: &mut [u64]) -> Vec<usize> {
        let (mut orbit, mut next) = (vec![column], 0);
        insert(seen, column);
        while let Some(&point) = orbit.get(next) {
            for image in self.0.iter().map(|images| images[point] as usize) {
                if !has(seen, image) {
                    insert(seen, image);
                    orbit.push(image);
                }
            }
            next += 1;
        }
        orbit
    }

    /// The orbit of a column, which comes first.
    pub fn orbit(&self, column: usize) -> Vec<usize> {
        match self.0.first() {
            Some(images) => self.trace(column, &mut set_of(images.len(), [])),
            None => vec![column],
        }
    }

    /// Symmetries that fix a column, as Schreier's generators of random elements.
    pub fn stabiliser(&self, column: usize) -> Self {
        if self.0.iter().all(|images| images[column] as usize == column) {
            return self.clone();
        }
        let mut random = Xoshiro256PlusPlus::seed_from_u64(column as u64);
        let (mut pool, mut walk) = (self.0.clone(), self.0[0].clone());
        let mut draw = || {
            for _ in 0..2 {
                let [a, b] = [(); 2].map(|()| random.random_range(0..pool.len()));
                if a != b {
                    pool[a] = then(&pool[a], &pool[b]);
                }
                walk = then(&walk, &pool[a]);
            }
            walk.clone()
        };
        // The generators take part too, since a short walk can miss some.
        let elements: Vec<_> = (0..DRAWS + 2).map(|_| draw()).skip(2).collect();
        let steps: Vec<_> = self.0.iter().chain(&elements).collect();
        // For each point of the orbit, a step that leads nearer to the column.
        let inverses: Vec<_> = steps.iter().map(|step| inverse(step)).collect();
        let (mut back, mut orbit, mut next) = (vec![None; steps[0].len()], vec![column], 0);
        while let Some(&point) = orbit.get(next) {
            for (step, inverse) in steps.iter().zip(&inverses) {
                let image = step[point] as usize;
                if image != column && back[image].is_none() {
                    back[image] = Some(inverse);
                    orbit.push(image);
                }
            }
            next += 1;
        }
        let fixed = |element: &Permutation| {
            let mut element = element.clone();
            while let Some(step) = back[element[column] as usize] {
                element.iter_mut().for_each(|image| *image = step[*image as usize]);
            }
            element
        };
        let mut found: Vec<_> = elements.iter().map(fixed).collect();
        found.extend(self.0.iter().take(DRAWS / 2).map(fixed));
        Self::new(found)
    }

    /// The group on just these sorted columns, numbered anew. A generator that leaves them is dropped.
    pub fn among(&self, columns: &[usize]) -> Self {
        let mut places = vec![None; self.0.first().map_or(0, Vec::len)];
        for (&column, place) in columns.iter().zip(0u32..).filter(|_| !self.is_trivial()) {
            places[column] = Some(place);
        }
        let narrowed = |images: &Permutation| {
            columns.iter().map(|&column| places[images[column] as usize]).collect()
        };
        Self::new(self.0.iter().filter_map(narrowed).collect())
    }
}

fn then(first: &[u32], second: &[u32]) -> Permutation {
    first.iter().map(|&point| second[point as usize]).collect()
}

fn inverse(images: &[u32]) -> Permutation {
    let mut inverse = vec![0; images.len()];
    images.iter().zip(0..).for_each(|(&image, point)| inverse[image as usize] = point);
    inverse
}
