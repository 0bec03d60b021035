//! Scores all experiments of a game with a goal at once, by what each part holds of each class.
//!
//! The bounds are those of [counting](crate::bounds::counting), and the guesses those of
//! [confusion](crate::bounds::confusion).

use std::cell::RefCell;

use super::kind::{ANY_DEPTH, Score, Task};
use crate::bounds::confusion::{Confusion, square};
use crate::bounds::counting::{capacity, least_depth};
use crate::goal::differences::{Differences, WORD};
use crate::problem::Ending;
use crate::problem::shape::TreeShape;
use crate::problem::strategy::Objective;
use crate::problem::sums::{INFINITE, plus, times};

/// With more outcomes than this, it is quicker to split by one experiment at a time.
const MAX_OUTCOMES: usize = 32;

/// The most weights that are kept for Huffman's bound.
const MAX_KEPT: usize = 1 << 22;

/// What the parts hold. Each list has an entry per outcome and column, outcome by outcome.
#[derive(Default)]
struct Tally {
    /// How many classes each part meets.
    classes: Vec<u32>,
    /// Its weight, and the sum of the squares of its classes' weights.
    weights: Vec<u64>,
    squares: Vec<f64>,
    /// The same of the whole set.
    whole: (u64, f64),
    /// The weights of each class in turn, if Huffman's bound needs them.
    kept: Vec<u64>,
    /// The codes, class by class; for each class its size or place, which is 0 between uses; and the
    /// classes that are met.
    grouped: Vec<u32>,
    places: Vec<u32>,
    met: Vec<u32>,
}

thread_local! {
    static TALLY: RefCell<Tally> = RefCell::default();
}

/// The score of each column of the goal's table, of use or not, unless the outcomes or the classes
/// are too many.
pub(super) fn tally(
    (differences, classes): (&Differences, &[u32]),
    task: Task,
    objective: Objective,
    shape: &TreeShape,
) -> Option<Vec<Score>> {
    let width = differences.table.width();
    let parts = Some(differences.outcomes.len()).filter(|&count| count <= MAX_OUTCOMES)? * width;
    TALLY.with_borrow_mut(|tally| {
        tally.group(task.set, classes);
        let keeps = objective == Objective::Total && tally.met.len() > shape.fan_out;
        if keeps && parts * tally.met.len() > MAX_KEPT {
            return None;
        }
        let weights = task.problem.code_weights().filter(|_| objective == Objective::Total);
        tally.count(differences, classes, weights, keeps);
        let room = match task.depth {
            ANY_DEPTH => usize::MAX,
            depth => capacity(Ending::Known, shape.fan_out, depth.saturating_sub(1)),
        };
        let varies = differences.table.cost(0) < differences.table.cost(width - 1);
        let whole = Confusion::default().with(tally.met.len(), tally.whole.0, tally.whole.1);
        let mut leaves = Vec::new();
        let score = |column: usize| {
            let open = || (column..parts).step_by(width).filter(|&part| tally.classes[part] > 1);
            let left = open().fold(Confusion::default(), |left, part| {
                left.with(tally.classes[part] as usize, tally.weights[part], tally.squares[part])
            });
            let most = left.classes.max(1);
            if most > room {
                return Score::USELESS;
            }
            let cost = differences.table.cost(column);
            let bound = match objective {
                Objective::Worst => least_depth(Ending::Known, shape.fan_out, most)
                    .map_or(INFINITE, |depth| plus(cost, shape.price(depth))),
                Objective::Total => open().fold(times(cost, tally.whole.0), |sum, part| {
                    if tally.classes[part] as usize <= shape.fan_out {
                        return plus(sum, times(tally.weights[part], shape.price(1)));
                    }
                    leaves.clear();
                    leaves.extend(tally.kept[part..].iter().step_by(parts).filter(|&&w| w > 0));
                    plus(sum, task.problem.total_bound(&mut leaves, shape))
                }),
            };
            Score { guess: left.guess(whole, objective, (cost, varies), bound), bound }
        };
        Some((0..width).map(score).collect())
    })
}

impl Tally {
    /// Sorts the set by class.
    fn group(&mut self, set: &[u32], classes: &[u32]) {
        self.places.resize(self.places.len().max(classes.len()), 0);
        self.met.clear();
        for &code in set {
            let class = classes[code as usize];
            if self.places[class as usize] == 0 {
                self.met.push(class);
            }
            self.places[class as usize] += 1;
        }
        let mut start = 0;
        for &class in &self.met {
            start += std::mem::replace(&mut self.places[class as usize], start);
        }
        self.grouped.resize(set.len(), 0);
        for &code in set {
            let place = &mut self.places[classes[code as usize] as usize];
            self.grouped[*place as usize] = code;
            *place += 1;
        }
        self.met.iter().for_each(|&class| self.places[class as usize] = 0);
    }

    fn count(
        &mut self,
        differences: &Differences,
        classes: &[u32],
        weights: Option<&[u64]>,
        keeps: bool,
    ) {
        let (width, outcomes) = (differences.table.width(), differences.outcomes.clone());
        let parts = width * outcomes.len();
        refill(&mut self.classes, parts);
        refill(&mut self.weights, parts);
        refill(&mut self.squares, parts);
        self.kept.clear();
        self.whole = (0, 0.0);
        let (mut counts, mut own) = (vec![0u32; parts], vec![0u64; parts]);
        for run in self.grouped.chunk_by(|&a, &b| classes[a as usize] == classes[b as usize]) {
            counts.fill(0);
            for (outcome, counts) in outcomes.clone().zip(counts.chunks_mut(width)) {
                for (block, counts) in counts.chunks_mut(WORD).enumerate() {
                    for codes in run.chunks(u8::MAX.into()) {
                        let bytes = count_block(differences, codes, block, outcome);
                        counts
                            .iter_mut()
                            .zip(bytes)
                            .for_each(|(count, more)| *count += u32::from(more));
                    }
                }
            }
            own.iter_mut().zip(&counts).for_each(|(weight, &count)| *weight = count.into());
            // Most weights are 1, where rows were merged, and are counted already.
            for &code in run.iter().take(weights.map_or(0, |_| run.len())) {
                let extra = weights.map_or(0, |all| all[code as usize].wrapping_sub(1));
                for (column, &outcome) in
                    (0..width).zip(differences.row(code)).take_while(|_| extra != 0)
                {
                    let weight = &mut own[usize::from(outcome - outcomes.start()) * width + column];
                    *weight = weight.wrapping_add(extra);
                }
            }
            self.classes
                .iter_mut()
                .zip(&counts)
                .for_each(|(sum, &count)| *sum += u32::from(count > 0));
            for ((sum, squares), &weight) in
                self.weights.iter_mut().zip(&mut self.squares).zip(&own)
            {
                (*sum, *squares) = (*sum + weight, *squares + square(weight));
            }
            let weight: u64 = own.iter().step_by(width).sum();
            self.whole = (self.whole.0 + weight, self.whole.1 + square(weight));
            if keeps {
                self.kept.extend_from_slice(&own);
            }
        }
    }
}

fn refill<T: Clone + Default>(list: &mut Vec<T>, len: usize) {
    list.clear();
    list.resize(len, T::default());
}

/// For each column of a block, how many of up to 255 codes give the outcome.
#[inline]
fn count_block(differences: &Differences, codes: &[u32], block: usize, outcome: u8) -> [u8; WORD] {
    let mut counts = [0; WORD];
    for &code in codes {
        let cells = &differences.row(code).as_chunks::<WORD>().0[block];
        (0..WORD).for_each(|lane| counts[lane] += u8::from(cells[lane] == outcome));
    }
    counts
}
