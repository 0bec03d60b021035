//! Lower bounds on a set of codes from counting alone.
//!
//! All rest on the *fan-out* w: no experiment divides the set, and so no subset of it, into more
//! than w parts. Where codes are finished one by one, the part that is finished is not counted.

use std::cell::RefCell;
use std::cmp::Reverse;

use deduce_experiments::Position;

use crate::problem::shape::TreeShape;
use crate::problem::sums::{INFINITE, plus, times};
use crate::problem::{Ending, Problem};

thread_local! {
    /// For each class its leaf, counted from 1, or else 0; and the classes that have one.
    static PLACES: RefCell<(Vec<u32>, Vec<usize>)> = RefCell::default();
}

impl TreeShape {
    /// A bound on codes that are finished one by one, given their weights from the heaviest down. Each
    /// node finishes one code at most, and at best the heaviest codes take the shallowest nodes.
    #[inline]
    pub fn one_by_one(&self, mut weights: impl ExactSizeIterator<Item = u64>) -> u64 {
        let mut total = 0;
        let mut nodes = 1usize;
        let mut depth = 1;
        while weights.len() > 0 {
            total = plus(total, times(weights.by_ref().take(nodes).sum(), self.price(depth)));
            nodes = nodes.saturating_mul(self.fan_out.max(1));
            depth += 1;
        }
        total
    }
}

/// The most answers (or codes, if they are finished one by one) that `depth` experiments can end.
pub(crate) fn capacity(ending: Ending, fan_out: usize, depth: usize) -> usize {
    let (mut leaves, mut nodes) = (1usize, 0usize);
    if fan_out <= 1 {
        nodes = depth;
    } else {
        for _ in 0..depth.min(64) {
            (leaves, nodes) = (leaves.saturating_mul(fan_out), nodes.saturating_add(leaves));
        }
    }
    match ending {
        Ending::OneByOne => nodes,
        Ending::Played if depth == 0 => 0,
        _ => leaves,
    }
}

/// The least depth whose [`capacity`] is `count`, if there is one.
pub(crate) fn least_depth(ending: Ending, fan_out: usize, count: usize) -> Option<usize> {
    match ending {
        Ending::OneByOne if fan_out <= 1 => Some(count),
        _ => (0..64).find(|&depth| capacity(ending, fan_out, depth) >= count),
    }
}

/// For each size up to `most`, the least sum of depths of that many equally likely codes.
///
/// Finished one by one, each inner node ends at most one code, so level d ends at most w^(d−1).
/// Otherwise the best tree is complete but for its last level.
pub(crate) fn totals(ending: Ending, fan_out: usize, most: usize) -> Vec<u64> {
    let (w, mut totals) = (fan_out.max(1) as u64, vec![0; most + 1]);
    let (mut depth, mut full) = (0, u64::from(ending != Ending::OneByOne));
    for size in 1..=most as u64 {
        totals[size as usize] = if ending == Ending::OneByOne {
            if size > full {
                (depth, full) = (depth + 1, full * w + 1);
            }
            totals[size as usize - 1] + depth
        } else if w == 1 {
            (size - 1).min(1) * size * size
        } else {
            if size > full * w {
                (depth, full) = (depth + 1, full * w);
            }
            size * depth + (size - full) + (size - full).div_ceil(w - 1)
        };
    }
    totals
}

impl Problem<'_, '_> {
    /// The weights of the leaves that a tree for `set` must have, in no order. Codes of different
    /// `classes` share none. Those of one may end in several, but none lies above the shallowest of them.
    pub fn leaves(&self, position: Position, classes: Option<&[u32]>, leaves: &mut Vec<u64>) {
        let (set, weight) = (position.set, |place| self.weight_at(position, place));
        leaves.clear();
        match classes.filter(|_| self.ending != Ending::OneByOne) {
            _ if !self.counts_leaves() => leaves.push(self.weight(position)),
            None => match (position.weights(), self.code_weights()) {
                ([], Some(all)) => leaves.extend(set.iter().map(|&code| all[code as usize])),
                ([], None) => leaves.resize(set.len(), 1),
                (weights, _) => leaves.extend_from_slice(weights),
            },
            Some(classes) => PLACES.with_borrow_mut(|(places, met)| {
                for (at, &code) in set.iter().enumerate() {
                    let class = classes[code as usize] as usize;
                    if places.len() <= class {
                        places.resize(class + 1, 0);
                    }
                    if places[class] == 0 {
                        leaves.push(0);
                        met.push(class);
                        places[class] = leaves.len() as u32;
                    }
                    leaves[places[class] as usize - 1] += weight(at);
                }
                met.drain(..).for_each(|class| places[class] = 0);
            }),
        }
    }

    /// A bound on the weighted cost of a set that is not over, given its [`leaves`](Self::leaves).
    pub fn total_bound(&self, leaves: &mut [u64], shape: &TreeShape) -> u64 {
        let (weight, w) = (leaves.iter().sum::<u64>(), shape.fan_out);
        if self.ending == Ending::OneByOne {
            leaves.sort_unstable_by_key(|&weight| Reverse(weight));
            return shape.one_by_one(leaves.iter().copied());
        }
        if w <= 1 && leaves.len() > 1 {
            return INFINITE;
        }
        // Prices are convex in the depth, so the mean price is at least that of the mean depth,
        // and Huffman's tree has the least mean depth. One experiment at least is still to come.
        let depths = huffman(leaves, w).max(weight.into());
        // Dividing 128 bits is slow, and seldom needed.
        let (whole, rest) = match u64::try_from(depths) {
            _ if weight == 0 => return 0,
            Ok(depths) => (depths / weight, depths % weight),
            Err(_) => ((depths / u128::from(weight)) as u64, (depths % u128::from(weight)) as u64),
        };
        let price = shape.price(whole as usize);
        plus(times(weight, price), times(rest, shape.price(whole as usize + 1) - price))
    }
}

/// The least sum of weight × depth in a tree of this fan-out.
fn huffman(leaves: &mut [u64], fan_out: usize) -> u128 {
    if leaves.len() <= fan_out.max(1) {
        return leaves.iter().map(|&weight| u128::from(weight)).sum();
    }
    // The first merge takes just so many that every later one is full.
    let mut take = if fan_out == 2 { 2 } else { (leaves.len() - 2) % (fan_out - 1) + 2 };
    // Merged weights come out in order, so two sorted queues stand in for a heap. More leaves have
    // been taken than merges made, so the second queue fits at the front of `leaves`.
    leaves.sort_unstable();
    let (mut next, mut merged, mut total) = (0, 0..0, 0);
    while leaves.len() - next + merged.len() > 1 {
        let mut sum = 0;
        for _ in 0..take {
            // Which queue is next is hard to predict, so this does not branch on it.
            let leaf = leaves.get(next).copied().unwrap_or(u64::MAX);
            let inner = if merged.is_empty() { u64::MAX } else { leaves[merged.start] };
            sum += leaf.min(inner);
            next += usize::from(leaf <= inner);
            merged.start += usize::from(leaf > inner);
        }
        leaves[merged.end] = sum;
        (merged.end, total, take) = (merged.end + 1, total + u128::from(sum), fan_out);
    }
    total
}
