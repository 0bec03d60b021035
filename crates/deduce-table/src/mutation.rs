//! Seeded damage to a text, for fuzzing the readers. `DEDUCE_FUZZ` sets how many mutants to make.

use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};

/// Copies of `text`, each with a few parts cut, repeated, or replaced by one of `pieces`.
pub(crate) fn mutants<'a>(text: &'a str, pieces: &'a [&str]) -> impl Iterator<Item = String> + 'a {
    let count = std::env::var("DEDUCE_FUZZ").map_or(1000, |count| count.parse().unwrap());
    let mut dice = Dice::default();
    (0..count).map(move |_| {
        let mut text = text.to_owned();
        for _ in 0..=dice.below(4) {
            let start = text.floor_char_boundary(dice.below(text.len() + 1));
            let reach = [1, 3, 30][dice.below(3)];
            let end = text.floor_char_boundary(start + dice.below(reach + 1));
            let patch = match dice.below(4) {
                0 => String::new(),
                1 => text[start..end].repeat(2),
                _ => pieces[dice.below(pieces.len())].to_owned(),
            };
            text.replace_range(start..end, &patch);
        }
        text
    })
}

/// Random numbers that are the same in every run.
pub(crate) struct Dice(TestRng);

impl Default for Dice {
    fn default() -> Self {
        Self(TestRng::deterministic_rng(RngAlgorithm::XorShift))
    }
}

impl Dice {
    pub fn below(&mut self, bound: usize) -> usize {
        self.0.next_u32() as usize % bound
    }
}
