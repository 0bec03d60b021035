//! For a fixed plan: picks two secrets that few experiments tell apart, since only those need be tried.

use deduce_verify::proof::{Position, Rules};

use super::error::Result;

/// The most pairs times experiments that are looked at.
const MAX_WORK: usize = 1 << 22;

/// Pairs of codes with no answer in common, those with the fewest experiments first.
#[derive(Default)]
pub(super) struct Pairs(Vec<(usize, [u32; 2])>);

impl Pairs {
    pub fn new(rules: &Rules, start: &Position) -> Result<Self> {
        let (mut start, mut pairs) = (start.clone(), Vec::new());
        start.is_forced = false;
        let (moves, codes) = (rules.moves(rules.scope(), &start), rules.codes().len() as u32);
        // Neighbours in the order of the codes tend to be alike, so they come first.
        let all = (1..codes).flat_map(|gap| (gap..codes).map(move |code| [code - gap, code]));
        for pair in all.take(MAX_WORK / rules.experiments().len().max(1)) {
            let separating = moves.separating(pair)?;
            pairs.extend(separating.map(|all| (all.iter().filter(|&&does| does).count(), pair)));
        }
        pairs.sort_unstable();
        Ok(Self(pairs))
    }

    /// The best pair that is still in one block.
    pub fn pick(&self, at: &Position) -> Option<[u32; 2]> {
        let is_inside = |pair: &[u32; 2]| {
            at.blocks().any(|block| pair.iter().all(|secret| block.binary_search(secret).is_ok()))
        };
        self.0.iter().map(|pair| pair.1).filter(|_| !at.is_forced).find(is_inside)
    }
}
