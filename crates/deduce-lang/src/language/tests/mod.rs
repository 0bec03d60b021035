//! Tests of the language and of the games written in it.

mod errors;
mod expressions;
mod files;
mod fuzz;
mod games;
mod moving;
mod rounding;
mod shapes;

use std::collections::BTreeSet;

use deduce_game::{Experiment, Game, Slots, Var};
use deduce_table::{LoadError, Loaded, Source};

use crate::load::{load, load_source};

/// From `"pegs=2 colors=3"`.
fn settings(text: &str) -> Vec<(String, String)> {
    let pairs = text.split_whitespace().map(|pair| pair.split_once('=').unwrap());
    pairs.map(|(name, value)| (name.into(), value.into())).collect()
}

fn game(spec: &str, given: &str) -> Game {
    let loaded = load(spec, &settings(given)).unwrap_or_else(|error| panic!("{error}"));
    assert!(loaded.warnings.is_empty(), "{:?}", loaded.warnings);
    loaded.game
}

fn try_rules(rules: &str) -> Result<Loaded, LoadError> {
    load_source(&Source::new("g.deduce", rules), &[])
}

fn rules(rules: &str) -> Game {
    try_rules(rules).unwrap_or_else(|error| panic!("{error}\nin: {rules}")).game
}

fn experiments(game: &Game) -> Vec<Experiment> {
    let of_type = |id| {
        let instances = game.instances(id, 100_000).unwrap();
        instances
            .iter()
            .map(|vars| game.experiment_of(id, vars.iter().copied()))
            .collect::<Vec<_>>()
    };
    game.type_ids().flat_map(of_type).collect()
}

/// For each slot, the places of the members that it holds.
fn held(slots: &Slots, vars: &[Var]) -> Vec<Vec<usize>> {
    slots.slots().iter().map(|slot| slot.held(vars).collect()).collect()
}

/// What an experiment shows for a code, all three in the game's words, and whether it is final.
fn play(game: &Game, code: &str, experiment: &str) -> (String, bool) {
    let (code, experiment) =
        (game.parse_code(code).unwrap(), game.parse_experiment(experiment).unwrap());
    let (id, outcome) = (experiment.type_id(), game.outcome(&experiment, &code).unwrap());
    (game.outcome_text(id, &outcome), game.experiment_type(id).is_final(&outcome))
}

fn code_texts(game: &Game) -> BTreeSet<String> {
    let codes = game.codes(100_000).unwrap();
    (0..codes.len()).map(|index| game.code_text(&codes.code(index))).collect()
}
