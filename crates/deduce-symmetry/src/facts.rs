//! Keys for sets of facts, such that symmetric sets usually share one.
//!
//! A *fact* is one outcome of one experiment. Where knowledge is just what its facts say, they give it
//! a key in a time that does not depend on how many codes are left.

use crate::chain::{Chain, MAX_DEGREE};
use crate::colours::mix;
use crate::keys::Key;

/// How often colours are spread before each choice.
const ROUNDS: usize = 2;

/// Computes keys for subsets of one list of facts.
#[derive(Clone, Debug)]
pub struct FactKeys {
    names: Vec<Key>,
    chain: Chain,
}

impl FactKeys {
    /// The most facts.
    pub const MAX_FACTS: usize = MAX_DEGREE;

    /// Each fact has its own name. Each of the `symmetries` gives the number of every fact's image.
    /// `None` if there is no symmetry, or the facts are too many.
    pub fn new(names: Vec<Key>, symmetries: &[Vec<u16>]) -> Option<Self> {
        let applies = !symmetries.is_empty() && (1..=Self::MAX_FACTS).contains(&names.len());
        applies.then(|| Self { chain: Chain::new(names.len(), symmetries), names })
    }

    /// The sum of the names of the images of some facts, under one symmetry.
    pub fn shared(&self, facts: impl Iterator<Item = usize>) -> Key {
        let (mut holds, mut colours) = ([false; MAX_DEGREE], [0; MAX_DEGREE]);
        facts.for_each(|fact| (holds[fact], colours[fact]) = (true, mix(0)));
        let refine = |colours: &mut [u64]| {
            let spread = &mut [0; MAX_DEGREE][..colours.len()];
            for _ in 0..ROUNDS {
                self.chain.spread(colours, spread);
                colours.iter_mut().zip(&*spread).for_each(|(colour, &new)| *colour = mix(new));
            }
        };
        let (colours, mut element) = (&mut colours[..self.names.len()], Vec::new());
        refine(colours);
        self.chain.standardise(colours, Some(&refine), &mut element, &mut Vec::new());
        let images = element.iter().zip(&self.names).filter(|pair| holds[usize::from(*pair.0)]);
        images.fold(Key::default(), |key, (_, &name)| key.plus(name))
    }
}
