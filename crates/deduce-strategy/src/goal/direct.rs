//! The last levels of the worst case, solved directly.
//!
//! A last experiment must tell apart every two codes of different answers, so a few such pairs mostly
//! rule out all experiments. Those pairs are a small [witness](super::witness), which spares most of
//! the experiments one level up. Down here that pays more than a cache, an order or symmetry would.

use std::cell::RefCell;

use deduce_experiments::{SpaceError, Stop};

use super::differences::Differences;
use super::prepared::Goal;
use super::witness::{Unrefuted, Witness};

/// The most levels that are solved directly.
pub(crate) const MAX_LEVELS: usize = 3;

/// For each number of levels, how many of a large set's codes are tried by themselves first.
const SAMPLES: [usize; MAX_LEVELS + 1] = [usize::MAX, usize::MAX, 32, 128];

/// The buffers of one level.
#[derive(Default)]
struct Level {
    open: Unrefuted,
    /// Why its last set did not fit.
    witness: Witness,
    outcomes: Vec<u8>,
    /// The size and the outcome of each part.
    parts: Vec<(usize, u8)>,
    part: Vec<u32>,
}

thread_local! {
    static BUFFERS: RefCell<(Vec<u32>, [Level; MAX_LEVELS + 1])> = RefCell::default();
}

struct Direct<'a> {
    differences: &'a Differences,
    answers: &'a [u32],
    stop: &'a Stop,
}

impl Goal {
    /// How many of its levels are solved directly. Each multiplies the work by some of the columns.
    pub fn direct_levels(&self) -> usize {
        match self.differences.table.width() {
            ..=1024 => MAX_LEVELS,
            _ => MAX_LEVELS - 1,
        }
    }

    /// Whether some tree of at most `depth` levels settles `set` within `budget`. If none does, a
    /// witness of that is added to `why`.
    pub fn fits(
        &self,
        set: &[u32],
        (budget, depth): (u64, usize),
        why: &mut Witness,
        stop: &Stop,
    ) -> Result<bool, SpaceError> {
        let direct = Direct { differences: &self.differences, answers: &self.answers, stop };
        BUFFERS.with_borrow_mut(|(codes, levels)| {
            codes.clear();
            codes.extend(set.iter().map(|&code| self.ranks[code as usize]));
            // The hardest codes mostly fail by themselves, and the others then need no order.
            let sample = SAMPLES[depth.max(2)].saturating_mul(4).min(codes.len());
            if sample < codes.len() {
                codes.select_nth_unstable(sample);
            }
            codes[..sample].sort_unstable();
            codes.iter_mut().for_each(|rank| *rank = self.by_rank[*rank as usize]);
            let fits = direct.fits(codes, budget, depth, levels)?;
            if !fits {
                why.join(&self.differences, &levels[0].witness);
            }
            Ok(fits)
        })
    }
}

impl Direct<'_> {
    /// The first of the `levels` receives the witness.
    fn fits(
        &self,
        codes: &[u32],
        budget: u64,
        depth: usize,
        levels: &mut [Level],
    ) -> Result<bool, SpaceError> {
        let answer = self.answers[codes[0] as usize];
        let Some(&other) = codes.iter().find(|&&code| self.answers[code as usize] != answer) else {
            return Ok(true);
        };
        if depth <= 1 {
            return Ok(self.last(codes, other, (depth == 1).then_some(budget), &mut levels[0]));
        }
        let mut sample = SAMPLES[depth];
        while 2 * sample < codes.len() {
            if !self.fits(&codes[..sample], budget, depth, levels)? {
                return Ok(false);
            }
            sample *= 4;
        }
        let (level, below) = levels.split_first_mut().expect("there is a level for each depth");
        level.open.reset(self.differences, budget);
        level.witness.clear();
        'columns: while let Some(column) = level.open.first() {
            if depth == MAX_LEVELS {
                self.stop.check()?;
            }
            level.divide(self.differences, codes, column);
            if level.parts.len() == 1 {
                level.open.remove(column);
                continue;
            }
            let left = budget - self.differences.table.cost(column);
            for place in 0..level.parts.len() {
                if !self.fits(level.part(codes, place), left, depth - 1, below)? {
                    level.open.refute(self.differences, column, &below[0].witness);
                    level.witness.join(self.differences, &below[0].witness);
                    continue 'columns;
                }
            }
            return Ok(true);
        }
        // Columns that cost too much fail for any two answers.
        if level.witness.is_empty() {
            [codes[0], other]
                .into_iter()
                .for_each(|code| level.witness.add(self.differences, code));
        }
        Ok(false)
    }

    /// Whether one experiment within the budget, if there is one, tells all answers apart. `other` has
    /// another answer than the first code.
    fn last(&self, codes: &[u32], other: u32, budget: Option<u64>, level: &mut Level) -> bool {
        let (Level { open, witness, .. }, differences) = (level, self.differences);
        let answer = |code: u32| self.answers[code as usize];
        witness.clear();
        [codes[0], other].into_iter().for_each(|code| witness.add(differences, code));
        let Some(budget) = budget else { return false };
        open.reset(differences, budget);
        for &code in codes {
            for partner in [other, codes[0]] {
                if answer(code) != answer(partner) {
                    let (dropped, left) = open.separate(differences, code, partner);
                    if dropped {
                        witness.add(differences, code);
                    }
                    if !left {
                        return false;
                    }
                }
            }
        }
        // With more than two outcomes, other pairs than those may still be confused.
        while let Some(column) = open.first() {
            let mut firsts = [None; 256];
            let confused = |&code: &u32| {
                let first =
                    *firsts[usize::from(differences.outcome(code, column))].get_or_insert(code);
                (answer(first) != answer(code)).then_some([first, code])
            };
            let Some(pair) = codes.iter().find_map(confused) else { return true };
            open.separate(differences, pair[0], pair[1]);
            pair.into_iter().for_each(|code| witness.add(differences, code));
        }
        false
    }
}

impl Level {
    /// Finds the parts, the largest first, since that is the likeliest to fail.
    #[inline]
    fn divide(&mut self, differences: &Differences, codes: &[u32], column: usize) {
        self.outcomes.clear();
        self.outcomes.extend(codes.iter().map(|&code| differences.outcome(code, column)));
        self.parts.clear();
        let (mut left, mut next) = (codes.len(), 0);
        while left > 0 {
            let outcome = self.outcomes[next];
            next += 1;
            if self.parts.iter().all(|part| part.1 != outcome) {
                let size: u32 = self.outcomes.iter().map(|&seen| u32::from(seen == outcome)).sum();
                self.parts.push((size as usize, outcome));
                left -= size as usize;
            }
        }
        self.parts.sort_unstable_by(|a, b| b.cmp(a));
    }

    /// The codes of one part, in their order.
    #[inline]
    fn part(&mut self, codes: &[u32], place: usize) -> &[u32] {
        let ((size, outcome), mut end) = (self.parts[place], 0);
        self.part.resize(self.part.len().max(size + 1), 0);
        for (&code, &seen) in codes.iter().zip(&self.outcomes) {
            self.part[end] = code;
            end += usize::from(seen == outcome);
        }
        &self.part[..size]
    }
}
