//! Wordle on random lists. Its experiments have so many outcomes that the search renumbers them, and
//! bounds a large set by its widest experiment.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use deduce_strategy::{Options, solve};
use proptest::prelude::*;

use crate::for_seeds;
use crate::games::Dice;

type Word = [u8; 5];

fn marks(guess: Word, secret: Word) -> Word {
    let mut spare: Vec<_> =
        (0..5).filter(|&at| guess[at] != secret[at]).map(|at| secret[at]).collect();
    std::array::from_fn(|at| match spare.iter().position(|&letter| letter == guess[at]) {
        _ if guess[at] == secret[at] => 2,
        Some(place) => u8::from(spare.remove(place) == guess[at]),
        None => 0,
    })
}

/// Tries every guess, but those that lose even if each part of k words takes only 2k − 1.
struct Naive {
    /// For each guess and answer.
    marks: Vec<Vec<Word>>,
    known: HashMap<Vec<usize>, usize>,
}

impl Naive {
    fn parts(&self, guess: usize, set: &[usize]) -> Vec<Vec<usize>> {
        let mut parts = BTreeMap::<_, Vec<_>>::new();
        set.iter().for_each(|&word| parts.entry(self.marks[guess][word]).or_default().push(word));
        parts.remove(&[2; 5]);
        parts.into_values().collect()
    }

    fn through(&mut self, guess: usize, set: &[usize]) -> usize {
        set.len() + self.parts(guess, set).iter().map(|part| self.total(part)).sum::<usize>()
    }

    fn total(&mut self, set: &[usize]) -> usize {
        if let Some(known) =
            self.known.get(set).copied().or((set.len() < 3).then(|| 2 * set.len() - 1))
        {
            return known;
        }
        let least = |guess| {
            let parts = self.parts(guess, set);
            let least = set.len() + parts.iter().map(|part| 2 * part.len() - 1).sum::<usize>();
            (parts[0].len() < set.len()).then_some((least, guess))
        };
        let mut best = usize::MAX;
        for (least, guess) in BTreeSet::from_iter((0..self.marks.len()).filter_map(least)) {
            if least < best {
                best = best.min(self.through(guess, set));
            }
        }
        *self.known.entry(set.to_vec()).or_insert(best)
    }
}

#[test]
fn random_word_lists() {
    for_seeds(4, |seed| {
        let mut dice = Dice::new(seed);
        let (count, letters) = (300 + dice.below(80), 9 + dice.below(5));
        let word = |_| [(); 5].map(|()| b'a' + dice.below(letters) as u8);
        let mut words = BTreeSet::from_iter((0..count).map(word));
        // As a first guess, this leaves nearly all words together.
        words.insert(*b"zzzzz");
        let (words, folder) = (Vec::from_iter(words), tempfile::tempdir().unwrap());
        let path = folder.path().join("words.txt");
        std::fs::write(&path, words.join(&b'\n')).unwrap();
        let given = [("answers".to_owned(), path.display().to_string())];
        let game = deduce_lang::load("wordle", &given).unwrap().game;
        let row = |&guess: &Word| words.iter().map(|&secret| marks(guess, secret)).collect();
        let mut naive = Naive { marks: words.iter().map(row).collect(), known: HashMap::new() };
        let (all, mut options) = (Vec::from_iter(0..words.len()), Options::default());
        options.threads = Some(1);
        prop_assert_eq!(solve(&game, &options).unwrap().totals.total, naive.total(&all) as u64);
        options.first = Some(game.parse_experiment("guess zzzzz").unwrap());
        let total = naive.through(words.len() - 1, &all);
        prop_assert_eq!(solve(&game, &options).unwrap().totals.total, total as u64);
        Ok(())
    });
}
