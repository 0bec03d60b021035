//! The stored forms: round trips, old files and hostile files.

use deduce_game::{Game, Until};
use deduce_tree::{Rejection, Saved};
use deduce_verify::verify;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use xxhash_rust::xxh3::xxh3_64;

use crate::games::{boxes, in_turn, priced};

/// Files of version 1. Users hold such files, so these must never be rewritten.
const VERSION_1: [&[u8]; 2] = [include_bytes!("version-1.json"), include_bytes!("version-1.bin")];

fn sample(game: &Game) -> Saved {
    let mut saved = in_turn(game, Until::Played);
    saved.restrictions.first = game.parse_experiment("open 1").ok();
    saved.restrictions.max_depth = Some(4);
    saved.restrictions.consistent = true;
    saved
}

fn forms(game: &Game, saved: &Saved) -> [Vec<u8>; 2] {
    [saved.to_json(game).into_bytes(), saved.to_bincode(game)]
}

/// Mends the checksum, so that damage reaches the decoder.
fn with_checksum(mut bytes: Vec<u8>) -> Vec<u8> {
    bytes.truncate(bytes.len().saturating_sub(8));
    bytes.extend(xxh3_64(&bytes).to_le_bytes());
    bytes
}

#[test]
fn files_of_version_1_are_read() {
    let game = priced();
    for bytes in VERSION_1 {
        let saved = Saved::read(&game, bytes).unwrap();
        assert_eq!(saved, sample(&game));
        verify(&game, &saved).unwrap();
    }
}

#[test]
fn a_deep_tree_survives_both_forms() {
    let game = boxes(400, 400, |_, _| {});
    let saved = in_turn(&game, Until::Played);
    assert_eq!(verify(&game, &saved).unwrap().totals.worst, 400);
    for bytes in forms(&game, &saved) {
        assert_eq!(Saved::read(&game, &bytes).as_ref(), Ok(&saved));
    }
}

#[test]
fn a_file_cut_anywhere_is_damaged() {
    let game = priced();
    for bytes in VERSION_1 {
        for length in 0..bytes.len() - 1 {
            let read = Saved::read(&game, &bytes[..length]);
            assert!(matches!(read, Err(Rejection::Damaged(_))), "{length}: {read:?}");
        }
    }
}

#[test]
fn huge_lengths_and_deep_nesting_are_refused() {
    let game = priced();
    let [json, binary] = VERSION_1;
    // In bincode, 253 announces an integer of eight bytes. Each length in turn becomes 2^62.
    for at in 12..binary.len() - 8 {
        let huge = [&binary[..at], &[253, 0, 0, 0, 0, 0, 0, 0, 64], &binary[at + 1..]].concat();
        let read = Saved::read(&game, &with_checksum(huge))
            .and_then(|saved| verify(&game, &saved).and(Ok(saved)));
        // Only the limit on depth may be that large.
        assert!(read.is_err() || read.is_ok_and(|s| s.restrictions.max_depth == Some(1 << 62)));
    }
    let json = std::str::from_utf8(json).unwrap();
    for key in ["\"nodes\": ", "\"total\": ", "\"outcomes\":", ""] {
        let nested = json.replacen(key, &format!("{key}{}", "[".repeat(1_000_000)), 1);
        assert!(matches!(Saved::read(&game, nested.as_bytes()), Err(Rejection::Damaged(_))));
    }
    let twice = json.replacen("\"found\":2", "\"found\":2,\"found\":2", 1);
    assert!(matches!(Saved::read(&game, twice.as_bytes()), Err(Rejection::Damaged(_))));
}

#[test]
fn a_mutated_file_is_refused_or_still_right() {
    let (game, mut random) = (priced(), Xoshiro256PlusPlus::seed_from_u64(1));
    let (right, mut kinds) = (sample(&game), std::collections::HashSet::new());
    for round in 0..6000 {
        let mut bytes = VERSION_1[round % 2].to_vec();
        for _ in 0..random.random_range(1..3) {
            let [at, from] = [(); 2].map(|()| random.random_range(0..bytes.len()));
            match random.random_range(0..5) {
                0 => bytes[at] = random.random(),
                1 => bytes[at] ^= 1 << random.random_range(0..2),
                2 => bytes[at] = bytes[from],
                3 => bytes.insert(at, bytes[from]),
                _ => drop(bytes.remove(at)),
            }
        }
        let bytes = if round % 2 == 1 { with_checksum(bytes) } else { bytes };
        match Saved::read(&game, &bytes).and_then(|saved| verify(&game, &saved)) {
            Ok(verified) => assert_eq!(verified.totals, right.totals),
            Err(rejection) => drop(kinds.insert(rejection.kind())),
        }
    }
    assert!(kinds.len() >= 8, "the mutations reach too few checks: {kinds:?}");
}
