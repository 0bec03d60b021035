//! A plan as a cover: each set of codes with no common answer needs an experiment that divides it.
//! Pairs are enough, except under `goal any`.

use deduce_cover::Oracle;
use deduce_cover::bits::Rows;
use deduce_game::Answers;
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::blocks::Blocks;
use super::matrix::Matrix;

pub(super) struct Pairs<'a> {
    matrix: &'a Matrix,
    answers: &'a Answers,
    start: &'a Blocks,
    random: Xoshiro256PlusPlus,
}

impl<'a> Pairs<'a> {
    pub fn new(matrix: &'a Matrix, answers: &'a Answers, start: &'a Blocks) -> Self {
        Self { matrix, answers, start, random: SeedableRng::seed_from_u64(1) }
    }

    /// Adds about `effort` needs of the blocks, and at least one if there is a block.
    pub fn sample(&mut self, blocks: &Blocks, effort: usize, needs: &mut Rows) -> usize {
        let (matrix, answers, mut work) = (self.matrix, self.answers, 0);
        let mut add = |pair: [u32; 2], needs: &mut Rows| {
            let is_met = pair[0] == pair[1] || answers.is_settled(&pair);
            work += if is_met { 5 } else { matrix.add_need(&pair, needs) };
        };
        let within = |block: &[u32]| block.len().saturating_mul(block.len() - 1) / 2;
        let pairs = blocks.iter().map(within).fold(0, usize::saturating_add);
        let skipped = blocks.iter().len().saturating_sub(effort);
        let some = blocks.iter().skip(self.random.random_range(0..=skipped)).take(effort);
        let (codes, mut more) = (some.clone().map(<[u32]>::len).sum::<usize>(), 0);
        for block in some {
            let before = needs.len();
            if pairs <= effort || block.len() == 2 {
                for (place, &code) in block.iter().enumerate() {
                    block[..place].iter().for_each(|&other| add([code, other], needs));
                }
            } else {
                for _ in 0..(effort * block.len()).div_ceil(codes) {
                    let pair = [(); 2].map(|()| block.choose(&mut self.random).copied());
                    add(pair.map(|code| code.unwrap_or(block[0])), needs);
                }
            }
            if needs.len() == before || matches!(answers, Answers::Any(..)) {
                more += 20 * block.len() + matrix.add_need(&self.core(block), needs);
            }
        }
        work + more
    }

    /// A subset of a block that has no common answer, although each of its own subsets has.
    fn core(&mut self, block: &[u32]) -> Vec<u32> {
        let (mut codes, mut core) = (block.to_vec(), 0);
        codes.shuffle(&mut self.random);
        // The last code of the shortest such prefix is needed. It joins the core at the front.
        while core == 0 || self.answers.is_settled(&codes[..core]) {
            let (mut low, mut high) = (core + 1, codes.len());
            while low < high {
                let middle = low.midpoint(high);
                match self.answers.is_settled(&codes[..middle]) {
                    true => low = middle + 1,
                    false => high = middle,
                }
            }
            codes.truncate(high);
            codes.swap(core, high - 1);
            core += 1;
        }
        codes.truncate(core);
        codes
    }
}

impl Oracle for Pairs<'_> {
    fn unmet(&mut self, chosen: &[usize], effort: usize, needs: &mut Rows) -> usize {
        let (mut blocks, mut work) = (self.start.clone(), 0);
        for &column in chosen {
            work += 100 + 25 * blocks.codes.len();
            blocks = blocks.split(self.answers, self.matrix.column(column));
        }
        work + self.sample(&blocks, effort, needs)
    }
}
