//! The checker must share nothing with the search but the game's plain rules.

use std::collections::BTreeSet;
use std::process::Command;

use serde_json::Value;

#[test]
fn the_checker_is_built_from_the_game_and_the_tree_alone() {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["metadata", "--format-version=1", "--no-deps", "--offline"]);
    let output = cargo.current_dir(env!("CARGO_MANIFEST_DIR")).output().unwrap();
    let metadata: Value = serde_json::from_slice(&output.stdout).unwrap();
    let packages = metadata["packages"].as_array().unwrap();

    let (mut reached, mut open) = (BTreeSet::new(), vec!["deduce-verify"]);
    while let Some(name) = open.pop() {
        let package = packages.iter().find(|package| package["name"] == name).unwrap();
        let all = package["dependencies"].as_array().unwrap().iter();
        let names = all.filter(|one| one["kind"] != "dev").filter_map(|one| one["name"].as_str());
        open.extend(names.filter(|name| name.starts_with("deduce-") && reached.insert(*name)));
    }
    let allowed = ["deduce-game", "deduce-logic", "deduce-sat", "deduce-tree"];
    assert_eq!(Vec::from_iter(reached), allowed);
}
