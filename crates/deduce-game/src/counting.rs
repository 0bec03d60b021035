//! Shows that a list would be too long, without making it.
//!
//! This is model counting with a cache of residual formulas (Bacchus, Dalmao and Pitassi): two
//! partial valuations that leave the same rules have equally many completions. Every valuation that
//! is counted exists, so a short list is never taken for a long one.

use deduce_logic::{Formula, Graph, Partial, Var};
use rustc_hash::FxHashMap;
use xxhash_rust::xxh3::xxh3_128;

use crate::slot::Slot;

/// Node updates before counting gives up: a fraction of a second's worth.
const MAX_WORK: u64 = 100_000_000;

/// True variables in one valuation, each of which takes a frame of the stack.
const MAX_DEPTH: usize = 1000;

/// Where a search stands: the next member to decide, and how many its slot holds so far.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct Place {
    pub slot: usize,
    pub member: usize,
    pub held: usize,
}

/// True only if more than `limit` valuations keep the sizes of `slots` and satisfy `rules`.
pub(crate) fn exceeds(graph: &Graph, slots: &[Slot], rules: Formula, limit: usize) -> bool {
    let mut later = vec![1u64; slots.len() + 1];
    for (index, slot) in slots.iter().enumerate().rev() {
        later[index] = later[index + 1].saturating_mul(ways(slot.members().len(), slot.size()));
    }
    let limit = limit as u64;
    if later[0] <= limit {
        return false;
    }
    let (partial, cache) = (Partial::new(graph, rules, &[]), FxHashMap::default());
    let mut counter = Counter { slots, later, partial, cache, limit, count: 0, work: 0 };
    counter.visit(Place::default(), 0);
    counter.count > limit
}

/// A hash of the rules that are left, and about how much work that was.
pub(crate) fn residual_key(partial: &mut Partial) -> (u128, u64) {
    let bytes: Vec<_> = partial.residual().iter().map(|number| number.to_le_bytes()).collect();
    (xxh3_128(bytes.as_flattened()), 100 + bytes.len() as u64)
}

/// In how many ways `size` of so many members can be chosen, or any number; too few if that is huge.
fn ways(members: usize, size: Option<usize>) -> u64 {
    let Some(size) = size else { return 1 << members.min(63) };
    let Some(rest) = members.checked_sub(size) else { return 0 };
    let mut ways = 1u64;
    for chosen in 0..size.min(rest) {
        match ways.checked_mul((members - chosen) as u64) {
            Some(product) => ways = product / (chosen as u64 + 1),
            None => break,
        }
    }
    ways
}

struct Counter<'a> {
    slots: &'a [Slot],
    /// The ways to fill the slots from each one on.
    later: Vec<u64>,
    partial: Partial,
    /// The completions from a place on, by a hash of the rules that are left.
    cache: FxHashMap<(Place, u128), u64>,
    limit: u64,
    count: u64,
    work: u64,
}

impl Counter<'_> {
    /// Counts the completions from `at` on. `None` ends the whole count.
    fn visit(&mut self, mut at: Place, depth: usize) -> Option<()> {
        let (mut keys, mut told) = (Vec::new(), Vec::<Var>::new());
        let more = loop {
            self.work += 1;
            if self.count > self.limit
                || self.work + self.partial.work() > MAX_WORK
                || depth > MAX_DEPTH
            {
                return None;
            }
            let verdict = self.partial.verdict();
            let Some(slot) = self.slots.get(at.slot) else { break (verdict == Some(true)).into() };
            let left = slot.members().len() - at.member;
            let wanted = slot.size().map(|size| size - at.held);
            match verdict {
                Some(true) => break ways(left, wanted).saturating_mul(self.later[at.slot + 1]),
                None if wanted.is_none_or(|wanted| wanted <= left) => {}
                _ => break 0,
            }
            if left == 0 || wanted == Some(0) {
                for var in (at.member..at.member + left).map(|member| slot.var(member)) {
                    self.partial.set(var, Some(false));
                    told.push(var);
                }
                self.work += left as u64;
                at = Place { slot: at.slot + 1, ..Place::default() };
                continue;
            }
            // A slot of one member has only one way to each of its places.
            if at.member == 0 || slot.size() != Some(1) {
                let (hash, size) = residual_key(&mut self.partial);
                let key = (at, hash);
                self.work += size;
                match self.cache.get(&key) {
                    Some(&completions) => break completions,
                    None => keys.push((key, self.count)),
                }
            }
            let var = slot.var(at.member);
            at.member += 1;
            self.partial.set(var, Some(true));
            self.visit(Place { held: at.held + 1, ..at }, depth + 1)?;
            self.partial.set(var, None);
            self.partial.set(var, Some(false));
            told.push(var);
        };
        self.count = self.count.saturating_add(more);
        told.into_iter().rev().for_each(|var| self.partial.set(var, None));
        self.cache.extend(keys.into_iter().map(|(key, before)| (key, self.count - before)));
        Some(())
    }
}

#[cfg(test)]
mod tests {
    use deduce_logic::Evaluator;
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;
    use crate::builder::GameBuilder;

    proptest! {
        #![proptest_config(ProptestConfig {
            rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default()
        })]

        #[test]
        fn the_count_is_that_of_a_truth_table(
            sizes in prop::collection::vec(prop::option::of(1..3usize), 3),
            gates in prop::collection::vec((0..5, any::<[usize; 3]>(), -1..3i64), 1..12),
        ) {
            let mut builder = GameBuilder::new("Random rules");
            let members = builder.parameters(1..=3);
            let slots: Vec<_> = sizes.iter().map(|&s| builder.secret("x", &members, s)).collect();
            let graph = builder.graph();
            let mut all: Vec<_> = (0..9).map(|var| graph.var(Var::new(var))).collect();
            for (kind, picks, number) in gates {
                let [a, b, c] = picks.map(|pick| all[pick % all.len()]);
                let (ab, bc) = (graph.count([a, b]), graph.count([b, c, !a]));
                let term = match kind {
                    0 => graph.sum([(ab, 2), (bc, -1)]),
                    1 => graph.min(ab, bc),
                    _ => graph.select([(c, ab), (!c, bc)]),
                };
                all.push(match kind {
                    3 => graph.xor(a, b),
                    4 => graph.or([a, !b, c]),
                    _ => graph.at_least(term, number),
                });
            }
            let rules = graph.and(all.iter().rev().take(3).copied());
            let evaluator = Evaluator::new(graph, [rules.node()]);
            let is_code = |bits: &usize| {
                let vars: Vec<_> = (0..9).filter(|v| bits >> v & 1 == 1).map(Var::new).collect();
                slots.iter().all(|slot| slot.size().is_none_or(|n| slot.held(&vars).len() == n))
                    && evaluator.evaluate(vars.iter().copied()).holds(rules)
            };
            let count = (0..1 << 9).filter(is_code).count();
            prop_assert!(!exceeds(graph, &slots, rules, count));
            prop_assert!(count == 0 || exceeds(graph, &slots, rules, count - 1));
        }
    }
}
