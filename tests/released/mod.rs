//! What was released must keep working. The files beside this one record the releases up to commit
//! 71338b9. A release adds to them, and they are never regenerated.
//!
//! | File | Holds |
//! |---|---|
//! | `api/` | A client of every documented item |
//! | `games/` | The bundled games and the examples, as they were |
//! | `python.txt` | The Python package's names and signatures, for `deduce-python/tests/test_released.py` |
//! | `flags.txt` | Each command with its flags |
//! | `commands.jsonl`, `games.jsonl` | Runs in order, each with its exit code, its JSON, and the fingerprint in its `saved.json` |
//!
//! In a recorded JSON, `"<number>"` and the like stand for any value of that type: times, wording,
//! and whatever depends on which of several optimal trees is found. Later releases may add fields.

mod api;
mod stored;

use std::fs;
use std::path::Path;

use serde_json::Value;

use crate::support::{Sandbox, deduce};

fn keeps(released: &Value, now: &Value) -> bool {
    match (released, now) {
        (Value::Object(released), Value::Object(now)) => {
            released.iter().all(|(key, value)| now.get(key).is_some_and(|now| keeps(value, now)))
        }
        (Value::Array(released), Value::Array(now)) => {
            released.len() == now.len() && released.iter().zip(now).all(|(a, b)| keeps(a, b))
        }
        // Where chances divide weights, the last digit depends on which optimal tree is found.
        (Value::Number(released), Value::Number(now)) if released.is_f64() => released
            .as_f64()
            .zip(now.as_f64())
            .is_some_and(|(a, b)| (a - b).abs() <= 1e-14 * a.abs()),
        _ => match released.as_str() {
            Some("<number>") => now.is_number(),
            Some("<string>") => now.is_string(),
            Some("<array>") => now.is_array(),
            Some("<object>") => now.is_object(),
            _ => released == now,
        },
    }
}

/// Repeats recorded runs among the released games. `adapt` may change a command, or drop it.
fn repeat(records: &str, adapt: impl Fn(&str) -> Option<String>) -> usize {
    let (sandbox, mut count) = (Sandbox::new(), 0);
    let games = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/released/games");
    for file in fs::read_dir(games).unwrap().map(Result::unwrap) {
        fs::copy(file.path(), sandbox.path("").join(file.file_name())).unwrap();
    }
    for record in records.lines().map(|line| line.parse::<Value>().unwrap()) {
        let Some(line) = adapt(record["run"].as_str().unwrap()) else { continue };
        let run = sandbox.run(&format!("{line} --json"));
        assert!(
            record["exit"] == run.code.unwrap() && keeps(&record["json"], &run.json()),
            "released: {record}\nnow: {run:?}"
        );
        if let Some(fingerprint) = record.get("fingerprint") {
            let saved: Value = sandbox.read("saved.json").parse().unwrap();
            assert_eq!(&saved["fingerprint"], fingerprint, "{line}");
        }
        count += 1;
    }
    count
}

#[test]
fn commands_keep_their_fields_and_exit_codes() {
    assert!(repeat(include_str!("commands.jsonl"), |line| Some(line.into())) > 0);
}

#[test]
fn game_files_keep_their_fingerprints_and_values() {
    assert!(repeat(include_str!("games.jsonl"), |line| Some(line.into())) > 0);
}

/// A strategy that was saved for a bundled game opens only while its fingerprint stays.
#[test]
fn bundled_games_keep_their_fingerprints_and_values() {
    let by_name = |line: &str| {
        let name = line.split(' ').nth(1)?.strip_suffix(".deduce")?;
        let is_bundled = deduce_lang::bundled().iter().any(|game| game.name() == name);
        is_bundled.then(|| line.replacen(".deduce", "", 1))
    };
    assert_eq!(repeat(include_str!("games.jsonl"), by_name), 39);
}

#[test]
fn commands_keep_their_flags() {
    for (command, flags) in include_str!("flags.txt").lines().map(|l| l.split_once(' ').unwrap()) {
        let help = deduce(&format!("{command} --help")).exits(0).stdout;
        let heads = help.lines().map(str::trim_start).filter(|line| line.starts_with('-'));
        let listed: Vec<_> = heads.flat_map(|line| line.split([' ', ',']).take(3)).collect();
        for flag in flags.split(' ') {
            assert!(listed.contains(&flag), "`{command}` has lost `{flag}`");
        }
    }
}
