//! Automorphisms by individualisation and refinement (McKay), for WebAssembly and Windows, where
//! nauty's C does not build. Its port to Rust, `canonaut` 1.0, assumes words of 64 bits in unchecked code.
//!
//! Colours are hashes, and only steer the search. Each permutation is tested against the edges before
//! it is returned, so a collision or a spent budget can lose a symmetry, but never invent one.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::colours::{mix, spread};

/// The most edges and vertices that one search visits: a few seconds' worth.
const BUDGET: u64 = 1 << 29;

struct Search<'a> {
    given: &'a [u64],
    edges: &'a [(u32, u32)],
    joined: FxHashSet<(u32, u32)>,
    /// The first path: the colours at each level, and the vertex that is singled out there.
    path: Vec<(Vec<u64>, Option<usize>)>,
    work: u64,
}

/// Generators of the automorphism group, and the vertices in an order that isomorphic graphs mostly
/// share. Equal descriptions in any order prove two graphs isomorphic, so that is enough.
pub(crate) fn search(given: &[u64], edges: &[(u32, u32)], _: bool) -> (Vec<Vec<u32>>, Vec<u32>) {
    let joined = edges.iter().map(|&(a, b)| (a.min(b), a.max(b))).collect();
    let mut search = Search { given, edges, joined, path: Vec::new(), work: 0 };
    let mut colours = search.refine(given.iter().map(|&colour| mix(colour)).collect());
    while let Some(vertex) = first_shared(&colours).filter(|_| search.work < BUDGET / 2) {
        let next = search.single_out(&colours, vertex);
        search.path.push((std::mem::replace(&mut colours, next), Some(vertex)));
    }
    let mut order: Vec<_> = (0..given.len() as u32).collect();
    order.sort_by_key(|&vertex| (given[vertex as usize], colours[vertex as usize]));
    search.path.push((colours, None));
    (search.generators(), order)
}

impl Search<'_> {
    /// From the deepest level up, joins each level's vertex to the others of its colour. All that was
    /// found below fixes the vertices above, so one vertex of each orbit is enough to try.
    fn generators(&mut self) -> Vec<Vec<u32>> {
        let (mut found, mut orbits) = (Vec::new(), Vec::from_iter(0..self.given.len()));
        for level in (0..self.path.len()).rev() {
            let (colours, Some(vertex)) = self.path[level].clone() else { continue };
            let mut tried = vec![vertex];
            for other in (0..colours.len()).filter(|&other| colours[other] == colours[vertex]) {
                if tried.iter().any(|&old| root(&mut orbits, old) == root(&mut orbits, other)) {
                    continue;
                }
                let Some(images) = self.extend(level, &colours, other) else {
                    tried.push(other);
                    continue;
                };
                for (from, &to) in images.iter().enumerate() {
                    let from = root(&mut orbits, from);
                    orbits[from] = root(&mut orbits, to as usize);
                }
                found.push(images);
            }
        }
        found
    }

    /// An automorphism that takes the first path's colours at `level` to these, and its vertex there
    /// to `image`.
    fn extend(&mut self, level: usize, colours: &[u64], image: usize) -> Option<Vec<u32>> {
        if self.work > BUDGET {
            return None;
        }
        let colours = self.single_out(colours, image);
        let (first, next) = &self.path[level + 1];
        let images = pairing(first, &colours)?;
        if self.is_automorphism(&images) {
            return Some(images);
        }
        let wanted = first[(*next)?];
        let mut cell = (0..colours.len()).filter(|&vertex| colours[vertex] == wanted);
        cell.find_map(|image| self.extend(level + 1, &colours, image))
    }

    fn is_automorphism(&self, images: &[u32]) -> bool {
        let is_kept = |&(a, b): &(u32, u32)| {
            let (a, b) = (images[a as usize], images[b as usize]);
            self.joined.contains(&(a.min(b), a.max(b)))
        };
        images.iter().zip(self.given).all(|(&image, &colour)| self.given[image as usize] == colour)
            && self.edges.iter().all(is_kept)
    }

    fn single_out(&mut self, colours: &[u64], vertex: usize) -> Vec<u64> {
        let mut colours = colours.to_vec();
        colours[vertex] = mix(!colours[vertex]);
        self.refine(colours)
    }

    /// Each vertex takes in the colours of its neighbours, until no cell splits.
    fn refine(&mut self, mut colours: Vec<u64>) -> Vec<u64> {
        let (mut cells, mut seen) = (0, FxHashSet::default());
        loop {
            self.work += (self.edges.len() + 4 * colours.len()) as u64;
            colours = spread(&colours, self.edges);
            seen.clear();
            seen.extend(colours.iter().copied());
            if std::mem::replace(&mut cells, seen.len()) >= cells {
                return colours;
            }
        }
    }
}

/// The first vertex that shares its colour.
fn first_shared(colours: &[u64]) -> Option<usize> {
    let mut counts = FxHashMap::<u64, usize>::default();
    colours.iter().for_each(|&colour| *counts.entry(colour).or_default() += 1);
    colours.iter().position(|colour| counts[colour] > 1)
}

/// A permutation that takes each colour of `from` to the same in `to`, and moves as few vertices as it
/// can. Most symmetries swap two things, and are found so without going down to a leaf.
fn pairing(from: &[u64], to: &[u64]) -> Option<Vec<u32>> {
    let [sources, targets] = [from, to].map(|colours| {
        let moved = (0..from.len()).filter(|&vertex| from[vertex] != to[vertex]);
        let mut moved: Vec<_> = moved.map(|vertex| (colours[vertex], vertex)).collect();
        moved.sort_unstable();
        moved
    });
    let mut images: Vec<_> = (0..from.len() as u32).collect();
    for (source, target) in sources.into_iter().zip(targets) {
        images[source.1] = (source.0 == target.0).then_some(target.1 as u32)?;
    }
    Some(images)
}

fn root(parents: &mut [usize], mut vertex: usize) -> usize {
    while parents[vertex] != vertex {
        parents[vertex] = parents[parents[vertex]];
        vertex = parents[vertex];
    }
    vertex
}

#[cfg(all(test, unix))]
mod tests {
    use std::collections::BTreeSet;

    use crate::colours::mix;

    /// Every product of the generators.
    fn group(size: u32, generators: &[Vec<u32>]) -> BTreeSet<Vec<u32>> {
        let (mut all, mut open) = (BTreeSet::new(), vec![Vec::from_iter(0..size)]);
        while let Some(one) = open.pop() {
            if all.insert(one.clone()) {
                let then = |next: &Vec<u32>| one.iter().map(|&at| next[at as usize]).collect();
                open.extend(generators.iter().map(then));
            }
        }
        all
    }

    fn assert_same_group(colours: &[u64], edges: &[(u32, u32)]) {
        let found = [super::search, crate::nauty::search].map(|it| it(colours, edges, false).0);
        let [ours, theirs] = found.map(|generators| group(colours.len() as u32, &generators));
        assert!(ours == theirs, "{colours:?} {edges:?}");
    }

    #[test]
    fn random_graphs_have_the_group_that_nauty_finds() {
        for seed in 0..400u64 {
            let draw = |at: u32, below: u64| mix(mix(seed) ^ u64::from(at)) % below;
            let (size, density) = (draw(1000, 8) as u32, draw(1001, 5));
            let pairs = (0..size).flat_map(|a| (0..a).map(move |b| (a, b)));
            let edges: Vec<_> = pairs.filter(|&(a, b)| draw(8 * a + b, 4) < density).collect();
            let colours: Vec<_> = (0..size).map(|at| draw(100 + at, 1 + seed % 2)).collect();
            assert_same_group(&colours, &edges);
        }
    }

    /// Refinement alone tells no vertices of these apart.
    #[test]
    fn regular_graphs_have_the_group_that_nauty_finds() {
        let cycle = |from: u32, n: u32| (0..n).map(move |at| (from + at, from + (at + 1) % n));
        let cycles: Vec<_> = cycle(0, 6).chain(cycle(6, 3)).chain(cycle(9, 3)).collect();
        assert_same_group(&[0; 12], &cycles);
        let star = (0..5).flat_map(|at| [(at, at + 5), (at + 5, (at + 2) % 5 + 5)]);
        assert_same_group(&[0; 10], &Vec::from_iter(cycle(0, 5).chain(star)));
        let step = |at: u32, [x, y]: [u32; 2]| (at, (at / 4 + x) % 4 * 4 + (at + y) % 4);
        let shrikhande = (0..16).flat_map(|at| [[0, 1], [1, 0], [1, 1]].map(|by| step(at, by)));
        assert_same_group(&[0; 16], &Vec::from_iter(shrikhande));
    }
}
