//! Coloured graphs, with their automorphisms and canonical forms.

#[cfg(unix)]
use crate::nauty::search;
#[cfg(not(unix))]
use crate::refinement::search;

/// An undirected graph with coloured vertices, and no loops or repeated edges.
#[derive(Clone, Debug, Default)]
pub(crate) struct ColouredGraph {
    pub colours: Vec<u64>,
    pub edges: Vec<(u32, u32)>,
}

impl ColouredGraph {
    /// Adds a vertex that is joined to `neighbours`, which must all differ.
    pub fn vertex(&mut self, colour: u64, neighbours: impl IntoIterator<Item = u32>) -> u32 {
        let vertex = self.colours.len() as u32;
        self.colours.push(colour);
        self.edges.extend(neighbours.into_iter().map(|other| (vertex, other)));
        vertex
    }

    /// Generators of the automorphism group, each as the image of every vertex.
    pub fn automorphisms(&self) -> Vec<Vec<u32>> {
        search(&self.colours, &self.edges, false).0
    }

    /// A description that two graphs share only if they are isomorphic.
    pub fn canonical_form(&self) -> Vec<u64> {
        let order = search(&self.colours, &self.edges, true).1;
        let mut place = vec![0; order.len()];
        order.iter().zip(0u64..).for_each(|(&vertex, at)| place[vertex as usize] = at);
        let edge = |&(a, b): &(u32, u32)| {
            let (a, b) = (place[a as usize], place[b as usize]);
            a.min(b) << 32 | a.max(b)
        };
        let mut form: Vec<_> = self.edges.iter().map(edge).collect();
        form.sort_unstable();
        form.extend(order.iter().map(|&vertex| self.colours[vertex as usize]));
        form.push(order.len() as u64);
        form
    }
}
