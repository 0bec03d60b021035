//! A stabiliser chain (Sims) of the game's symmetries, with bases among the secret's variables.
//!
//! Those are its first `degree` points; the other variables and the types follow.
//!
//! It picks a symmetry that brings coloured variables into a standard position, in far less time
//! than a call to nauty. Every element that it yields is a product of the generators, so an
//! incomplete chain or an unlucky tie loses some sharing and nothing else.

use crate::colours::mix;

type Permutation = Vec<u16>;

/// Lets colours take in one another.
type Refinement<'a> = dyn Fn(&mut [u64]) + 'a;

/// A chain's tables grow with the cube of its degree.
pub(crate) const MAX_DEGREE: usize = 200;

/// Random elements in a row that must add nothing before the chain is taken as complete.
const PATIENCE: usize = 30;

/// The most steps in a search for a subgroup.
const MAX_STEPS: usize = 2000;

#[derive(Clone, Debug)]
struct Level {
    base: usize,
    generators: Vec<Permutation>,
    /// For each point in the orbit of the base, an element that takes the base there.
    cosets: Vec<Permutation>,
}

#[derive(Clone, Debug)]
pub(crate) struct Chain {
    degree: usize,
    levels: Vec<Level>,
    /// For each pair of points, a number that stands for its orbit.
    orbitals: Vec<i16>,
}

impl Chain {
    pub fn new(degree: usize, generators: &[Permutation]) -> Self {
        let mut chain = Self { degree, levels: Vec::new(), orbitals: orbitals(degree, generators) };
        generators.iter().for_each(|generator| _ = chain.absorb(generator.clone()));
        // Product replacement, with a fixed seed.
        let mut pool: Vec<_> =
            generators.iter().cycle().take(generators.len() + 8).cloned().collect();
        let (mut seed, mut idle, mut walk) = (0, 0, pool[0].clone());
        while idle < PATIENCE + 4 * pool.len() {
            seed = mix(seed);
            let a = seed as usize % pool.len();
            let b = (a + 1 + (seed >> 32) as usize % (pool.len() - 1)) % pool.len();
            pool[a] = compose(&pool[a], &pool[b]);
            walk = compose(&walk, &pool[a]);
            idle = if chain.absorb(walk.clone()) { 0 } else { idle + 1 };
        }
        chain
    }

    /// Adds what the element has that the chain lacks, and says whether there was anything.
    fn absorb(&mut self, mut element: Permutation) -> bool {
        let mut depth = 0;
        for level in &self.levels {
            let image = element[level.base];
            let Some(coset) = level.cosets.iter().find(|coset| coset[level.base] == image) else {
                break;
            };
            element = compose(&inverse(coset), &element);
            depth += 1;
        }
        let Some(base) = (0..self.degree).find(|&point| usize::from(element[point]) != point)
        else {
            return false;
        };
        if depth == self.levels.len() {
            let identity = (0..element.len() as u16).collect();
            self.levels.push(Level { base, generators: Vec::new(), cosets: vec![identity] });
        }
        for level in &mut self.levels[..=depth] {
            level.generators.push(element.clone());
            level.close();
        }
        true
    }

    /// Lets each point take in the colours of the others, by how it stands to them.
    pub fn spread(&self, old: &[u64], new: &mut [u64]) {
        // Sixteen bits of each are enough, and every processor multiplies those by vectors.
        let mut short = [0; MAX_DEGREE];
        short.iter_mut().zip(old).for_each(|(short, &colour)| *short = colour as i16);
        for ((colour, row), own) in new.iter_mut().zip(self.orbitals.chunks(self.degree)).zip(old) {
            let terms = row
                .iter()
                .zip(&short)
                .map(|(&orbital, &colour)| i32::from(orbital) * i32::from(colour));
            *colour = own.wrapping_add(terms.fold(0, i32::wrapping_add) as u64);
        }
    }

    /// Writes into `element` a symmetry that takes each base in turn to the greatest colour. With
    /// `refine`, a point that wins a tie gets a colour of its own, so that later ties follow it.
    pub fn standardise(
        &self,
        colours: &mut [u64],
        refine: Option<&Refinement>,
        element: &mut Permutation,
        spare: &mut Permutation,
    ) {
        element.clear();
        element.extend(0..self.degree as u16);
        for level in &self.levels {
            let point = |coset: &Permutation| usize::from(element[usize::from(coset[level.base])]);
            let Some(coset) = level.cosets.iter().max_by_key(|coset| colours[point(coset)]) else {
                continue;
            };
            let ties = |other: &&Permutation| colours[point(other)] == colours[point(coset)];
            if let Some(refine) = refine.filter(|_| level.cosets.iter().filter(ties).count() > 1) {
                colours[point(coset)] = mix(colours[point(coset)]);
                refine(colours);
            }
            spare.clear();
            spare.extend(coset[..self.degree].iter().map(|&point| element[usize::from(point)]));
            std::mem::swap(element, spare);
        }
    }

    /// Generators of the symmetries that keep every colour and pass `accept`, which must describe a
    /// group. If the colours say too little, the search is cut short and finds only some.
    pub fn subgroup(&self, colours: &[u64], accept: &dyn Fn(&[u16]) -> bool) -> Vec<Permutation> {
        let (mut found, mut budget): (Vec<Permutation>, _) = (Vec::new(), MAX_STEPS);
        for (depth, level) in self.levels.iter().enumerate().rev() {
            let image = |coset: &&Permutation| usize::from(coset[level.base]);
            let mut cosets: Vec<_> = level.cosets[1..]
                .iter()
                .filter(|c| colours[image(c)] == colours[level.base])
                .collect();
            cosets.sort_by_key(image);
            let mut orbit = vec![level.base];
            for coset in cosets {
                if orbit.contains(&image(&coset)) {
                    continue;
                }
                found.extend(self.complete(depth + 1, coset.clone(), colours, accept, &mut budget));
                let mut next = 0;
                while let Some(&point) = orbit.get(next) {
                    let images = found.iter().map(|generator| usize::from(generator[point]));
                    images.for_each(|image| {
                        orbit.extend(Some(image).filter(|image| !orbit.contains(image)))
                    });
                    next += 1;
                }
            }
        }
        found
    }

    /// Extends an element through the levels from `depth` on, moving as little as it can.
    fn complete(
        &self,
        depth: usize,
        element: Permutation,
        colours: &[u64],
        accept: &dyn Fn(&[u16]) -> bool,
        budget: &mut usize,
    ) -> Option<Permutation> {
        *budget = budget.checked_sub(1)?;
        let Some(level) = self.levels.get(depth) else {
            let keeps_colours = colours
                .iter()
                .zip(&element)
                .all(|(&colour, &image)| colours[usize::from(image)] == colour);
            return (keeps_colours && accept(&element)).then_some(element);
        };
        let image = |coset: &&Permutation| usize::from(element[usize::from(coset[level.base])]);
        let mut cosets: Vec<_> =
            level.cosets.iter().filter(|c| colours[image(c)] == colours[level.base]).collect();
        cosets.sort_by_key(|coset| (image(coset) != level.base, image(coset)));
        cosets.into_iter().find_map(|coset| {
            self.complete(depth + 1, compose(&element, coset), colours, accept, budget)
        })
    }
}

impl Level {
    fn close(&mut self) {
        let mut seen = vec![false; self.cosets[0].len()];
        self.cosets.iter().for_each(|coset| seen[usize::from(coset[self.base])] = true);
        let mut next = 0;
        while next < self.cosets.len() {
            for generator in &self.generators {
                let point = generator[usize::from(self.cosets[next][self.base])];
                if !std::mem::replace(&mut seen[usize::from(point)], true) {
                    self.cosets.push(compose(generator, &self.cosets[next]));
                }
            }
            next += 1;
        }
    }
}

fn orbitals(degree: usize, generators: &[Permutation]) -> Vec<i16> {
    let mut names = vec![0; degree * degree];
    for start in 0..names.len() {
        let mut open = vec![start];
        while let Some(pair) = open.pop() {
            if names[pair] == 0 {
                names[pair] = mix(start as u64) as i16 | 1;
                let image = |g: &Permutation| {
                    usize::from(g[pair / degree]) * degree + usize::from(g[pair % degree])
                };
                open.extend(generators.iter().map(image));
            }
        }
    }
    names
}

/// `inner`, then `outer`.
fn compose(outer: &[u16], inner: &[u16]) -> Permutation {
    inner.iter().map(|&point| outer[usize::from(point)]).collect()
}

fn inverse(permutation: &[u16]) -> Permutation {
    let mut inverse = vec![0; permutation.len()];
    permutation.iter().zip(0..).for_each(|(&image, point)| inverse[usize::from(image)] = point);
    inverse
}
