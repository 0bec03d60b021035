//! What some experiments leave open: the sets of codes that they cannot tell apart and that have no
//! answer in common.

use std::ops::Range;

use deduce_experiments::{Parts, Table};
use deduce_game::Answers;

/// A number such that codes with different ones have no answer in common.
#[inline(always)]
pub(super) fn label(answers: &Answers, code: u32) -> u32 {
    match answers {
        Answers::Whole => code,
        Answers::One(answers) => answers[code as usize],
        Answers::Any(..) => 0,
    }
}

/// How many labels a block has.
pub(super) fn variety(answers: &Answers, block: &[u32]) -> usize {
    block.chunk_by(|&a, &b| label(answers, a) == label(answers, b)).count()
}

/// The most patterns that so many experiments can show.
pub(super) fn capacity(fan_out: usize, experiments: usize) -> usize {
    fan_out.saturating_pow(experiments.min(64) as u32)
}

/// The outcome of each code of `set` under a column, by its number among all codes.
pub(super) fn outcomes(table: &Table, column: usize, set: &[u32], into: &mut [u32]) {
    let mut parts = Parts::default();
    table.split(column, set, &mut parts);
    for (part, number) in parts.iter().zip(0..) {
        part.codes.iter().for_each(|&code| into[code as usize] = number);
    }
}

/// Each block is sorted by label.
#[derive(Clone, Debug, Default)]
pub(super) struct Blocks {
    pub codes: Vec<u32>,
    /// Where each block starts and ends, the largest first.
    spans: Vec<(u32, u32)>,
}

/// How well an experiment divides some blocks.
#[derive(Clone, Copy)]
pub(super) struct Spread {
    /// About how many pairs it leaves to be told apart.
    pub pairs: u64,
    /// The most parts of any block.
    pub fan_out: usize,
}

/// For each outcome its last label, and how many labels and codes it has; and the outcomes in use.
#[derive(Default)]
pub(super) struct Tally(Vec<[u32; 3]>, Vec<u32>);

impl Blocks {
    pub fn new(answers: &Answers, set: &[u32]) -> Self {
        let mut codes = set.to_vec();
        codes.sort_by_key(|&code| label(answers, code));
        let whole = Self { spans: vec![(0, codes.len() as u32)], codes };
        whole.split(answers, |_| 0)
    }

    pub fn is_empty(&self) -> bool {
        self.spans.is_empty()
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[u32]> + Clone {
        self.spans.iter().map(|&(start, end)| &self.codes[start as usize..end as usize])
    }

    /// Where each block lies among the codes.
    pub fn spans(&self) -> impl Iterator<Item = Range<usize>> {
        self.spans.iter().map(|&(start, end)| start as usize..end as usize)
    }

    /// The blocks after one more experiment.
    pub fn split(&self, answers: &Answers, outcome: impl Fn(u32) -> u32) -> Self {
        let (mut next, mut keyed) = (Self::default(), Vec::new());
        for block in self.iter() {
            keyed.clear();
            keyed.extend(block.iter().zip(0..).map(|(&c, at)| u64::from(outcome(c)) << 32 | at));
            keyed.sort_unstable();
            for part in keyed.chunk_by(|a, b| a >> 32 == b >> 32) {
                let start = next.codes.len();
                next.codes.extend(part.iter().map(|&key| block[key as u32 as usize]));
                match answers.is_settled(&next.codes[start..]) {
                    true => next.codes.truncate(start),
                    false => next.spans.push((start as u32, next.codes.len() as u32)),
                }
            }
        }
        next.spans.sort_by_key(|&(start, end)| std::cmp::Reverse(end - start));
        next
    }

    /// The counting bound: each label of a block needs a pattern of outcomes of its own.
    pub fn least_experiments(&self, answers: &Answers, fan_out: usize) -> usize {
        let most = self.iter().map(|block| variety(answers, block).max(2)).max().unwrap_or(1);
        (0..).find(|&experiments| capacity(fan_out.max(2), experiments) >= most).unwrap_or(0)
    }

    /// `None` if the experiment leaves some part with more than `capacity` labels, or divides nothing.
    #[inline(always)]
    pub fn spread(
        &self,
        answers: &Answers,
        capacity: usize,
        Tally(counts, used): &mut Tally,
        outcome: impl Fn(u32) -> u32,
    ) -> Option<Spread> {
        let (mut spread, mut fits) = (Spread { pairs: 0, fan_out: 1 }, true);
        for block in self.iter() {
            for &code in block {
                let (outcome, label) = (outcome(code), label(answers, code));
                if outcome as usize >= counts.len() {
                    counts.resize(outcome as usize + 1, [0; 3]);
                }
                let [last, labels, codes] = &mut counts[outcome as usize];
                if *codes == 0 {
                    used.push(outcome);
                }
                *labels += u32::from(*codes == 0 || *last != label);
                (*last, *codes) = (label, *codes + 1);
            }
            spread.fan_out = spread.fan_out.max(used.len());
            for outcome in used.drain(..) {
                let [_, labels, codes] = std::mem::take(&mut counts[outcome as usize]);
                let others = if matches!(answers, Answers::Any(..)) { codes } else { labels } - 1;
                spread.pairs += u64::from(codes) * u64::from(others);
                fits &= labels as usize <= capacity;
            }
            if !fits {
                return None;
            }
        }
        (spread.fan_out > 1).then_some(spread)
    }
}
