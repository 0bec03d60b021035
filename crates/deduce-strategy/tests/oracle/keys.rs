//! No two small inputs share a key, for each way in which the search puts keys together.

use deduce_symmetry::{Key, Keys};
use rustc_hash::FxHashSet;

/// Keys for the twelve codes of a game with a state, and the variables of that state.
fn keys() -> (Keys, Vec<deduce_game::Var>) {
    let settings = [("floors".into(), "11".into()), ("supply".into(), "5".into())];
    let game = deduce_lang::load("eggs", &settings).unwrap().game;
    let codes = game.codes(100).unwrap();
    assert_eq!(codes.len(), 12);
    (Keys::new(&game, &codes), game.state().vars().collect())
}

fn subsets<T: Copy>(of: &[T]) -> impl Iterator<Item = Vec<T>> {
    let subset =
        |bits: u32| (0..of.len()).filter(|at| bits >> at & 1 == 1).map(|at| of[at]).collect();
    (0..1 << of.len()).map(subset)
}

/// Each half of a key is tested by itself, so that one cannot hide a flaw of the other.
fn assert_distinct(keys: impl Iterator<Item = Key>) {
    let mut seen = [FxHashSet::default(), FxHashSet::default()];
    for key in keys {
        assert!(seen[0].insert(key.0[0]) && seen[1].insert(key.0[1]), "{key:?} comes twice");
    }
    assert!(seen[0].len() > 10_000);
}

#[test]
fn of_sets_with_a_depth_and_a_kind() {
    let (keys, _) = keys();
    let kinds = [0].into_iter().chain((58..64).map(|bit| 1 << bit));
    let salts: Vec<u64> = kinds.flat_map(|kind| (0..12).map(move |depth| kind | depth)).collect();
    let sets: Vec<_> = subsets(&Vec::from_iter(0..12)).map(|set| keys.plain(&set)).collect();
    assert_distinct(sets.iter().flat_map(|key| salts.iter().map(|&salt| key.salted(salt))));
}

#[test]
fn of_sets_in_a_state() {
    let (keys, state) = keys();
    let states: Vec<_> = subsets(&state).map(|state| keys.of_state(&state)).collect();
    let sets: Vec<_> = subsets(&Vec::from_iter(0..12)).map(|set| keys.plain(&set)).collect();
    assert_distinct(sets.iter().flat_map(|key| states.iter().map(|&state| key.plus(state))));
}

#[test]
fn of_sets_with_the_experiments_that_they_allow() {
    let (keys, _) = keys();
    let allowed: Vec<_> = subsets(&Vec::from_iter(0..8u64)).collect();
    let sets: Vec<_> = subsets(&Vec::from_iter(0..8)).map(|set| keys.plain(&set)).collect();
    let with = |key: Key, tests: &[u64]| tests.iter().fold(key, |key, at| key.salted(at | 1 << 61));
    assert_distinct(sets.iter().flat_map(|&key| allowed.iter().map(move |tests| with(key, tests))));
}

#[test]
fn of_weighted_sets() {
    let (keys, _) = keys();
    // Each code is absent, or has a weight from 0 to 6.
    let key = |digits: u64| {
        let salts = (0..6).map(|code| (code, digits >> (3 * code) & 7)).filter(|pair| pair.1 > 0);
        let members = salts.map(|(code, salt)| keys.plain(&[code]).salted(salt).as_member());
        members.fold(Key::default(), Key::plus)
    };
    assert_distinct((0..1 << 18).map(key));
}

#[test]
fn of_partitions() {
    let (keys, _) = keys();
    let mut partitions: Vec<Vec<Vec<u32>>> = vec![Vec::new()];
    for code in 0..9 {
        let ways = |parts: Vec<Vec<u32>>| {
            (0..=parts.len()).map(move |place| {
                let mut parts = parts.clone();
                parts.resize(parts.len().max(place + 1), Vec::new());
                parts[place].push(code);
                parts
            })
        };
        partitions = partitions.into_iter().flat_map(ways).collect();
    }
    let key = |parts: &Vec<Vec<u32>>| {
        parts.iter().fold(Key::default(), |key, part| key.plus(keys.plain(part).as_member()))
    };
    assert_distinct(partitions.iter().map(key));
}
