//! Weights as layers, so that a census of sizes bounds a weighted total.
//!
//! A *layer* is all codes of a set that weigh at least some threshold. A tree's weighted total is the sum,
//! over the layers, of the step from one threshold to the next times the tree's plain total on the layer.
//! So it is at least that sum of plain bounds. Where weights are many, only a few become thresholds, and
//! what each code weighs above its highest one is a *rest*, which is bounded apart.

/// More layers would be closer, but each takes a census.
const MAX_LAYERS: usize = 6;

/// So many of the heaviest codes, and the step in weight for which they stand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Layer {
    pub size: usize,
    pub step: u64,
}

/// The layers of some weights that do not rise. The first holds all of them.
pub(super) fn layers(weights: &[u64]) -> Vec<Layer> {
    let is_last_of_its_weight = |&size: &usize| weights.get(size) != Some(&weights[size - 1]);
    let mut sizes: Vec<_> = (1..=weights.len()).filter(is_last_of_its_weight).collect();
    // Giving up a threshold moves its step times the codes that it adds into the rest. Those that lose
    // the least go first, but never two neighbours at once, since each changes the other's loss.
    while sizes.len() > MAX_LAYERS {
        let loss = |at: usize| {
            let added = sizes[at] - at.checked_sub(1).map_or(0, |before| sizes[before]);
            added as u128 * u128::from(weights[sizes[at] - 1] - weights[sizes[at + 1] - 1])
        };
        let mut losses: Vec<_> = (0..sizes.len() - 1).map(|at| (loss(at), at)).collect();
        losses.sort_unstable();
        let count = (sizes.len() - MAX_LAYERS).min(sizes.len() / 3);
        for &(_, at) in &losses[..count] {
            if sizes[at + 1] != 0 && (at == 0 || sizes[at - 1] != 0) {
                sizes[at] = 0;
            }
        }
        sizes.retain(|&size| size != 0);
    }
    let mut below = 0;
    let layer = |&size: &usize| {
        let step = weights[size - 1] - below;
        below += step;
        Layer { size, step }
    };
    sizes.iter().rev().map(layer).collect()
}

/// What each code weighs above its layers.
pub(super) fn rests(weights: &[u64], layers: &[Layer]) -> Vec<u64> {
    let mut rests = weights.to_vec();
    for layer in layers {
        rests[..layer.size].iter_mut().for_each(|rest| *rest -= layer.step);
    }
    rests
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};
    use rand_xoshiro::Xoshiro256PlusPlus;

    use super::*;

    #[test]
    fn layers_never_weigh_more_than_their_codes_and_few_weights_leave_no_rest() {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
        for round in 0..400 {
            let most = if round % 2 == 0 { MAX_LAYERS as u64 } else { 1 << (round % 40) };
            let mut weights: Vec<_> = (0..=round).map(|_| random.random_range(0..most)).collect();
            weights.sort_unstable_by(|a, b| b.cmp(a));
            let layers = layers(&weights);
            assert!(layers.len() <= MAX_LAYERS && layers[0].size == weights.len());
            for (place, rest) in rests(&weights, &layers).into_iter().enumerate() {
                let holding = layers.iter().filter(|layer| place < layer.size);
                assert_eq!(holding.map(|layer| layer.step).sum::<u64>() + rest, weights[place]);
                assert!(rest == 0 || most > MAX_LAYERS as u64);
            }
        }
    }
}
