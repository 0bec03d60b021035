//! Keys and offers of moves, position by position, and the games that they are made for.

use std::collections::{HashMap, HashSet};
use std::ops::ControlFlow;

use deduce_experiments::{Layout, Parts, Setup, Space, SpaceError, Stop, Table};

use super::compare::{Trial, for_games};
use super::families::{hard_mode, liar, pools};
use super::naive::LOST;
use super::random::{Mix, random_rules};

/// So many positions of a game are looked at.
const POSITIONS: usize = 150;

/// Positions with one key have one value. The moves that a position offers are allowed, and one of
/// them is as good as any.
fn keys_and_offers(trial: &mut Trial) {
    let mut options = trial.options(false);
    options.learn_all = false;
    let Some(mut naive) = trial.naive(&options).filter(|naive| !naive.has_fault) else { return };
    let (mut setup, stop, game) = (Setup::default(), Stop::default(), trial.game);
    setup.layout =
        Some(trial.dice.pick(&[Layout::Listed, Layout::Listed, Layout::Streamed, Layout::Counted]));
    let space = Space::new(game, &setup).unwrap();
    trial.tally.note("only forbids", space.only_forbids());
    trial.tally.note("keeps finishers", space.keeps_finishers());
    trial.tally.note("loses finishers", space.only_forbids() && !space.keeps_finishers());
    if let Err(SpaceError::Unsolvable(_)) = space.check_confusion(usize::MAX, &stop) {
        assert_eq!(naive.optimum(true).unwrap().0, LOST);
        trial.tally.note("confused", true);
    }
    let is_hidden = trial.rules.has_hidden_moves();
    let values =
        [(usize::MAX, true), (2, true), (usize::MAX, is_hidden)].map(|(d, w)| naive.values(d, w));
    let (mut keys, mut seen, mut parts) = (HashMap::new(), HashSet::new(), Parts::default());
    let mut open =
        vec![(space.start(false), naive.plays.start.unweighted(), space.table().cloned())];
    open.retain(|_| !naive.numbers.is_empty());
    while !open.is_empty() && seen.len() < POSITIONS {
        let (theirs, ours, inherited) = open.swap_remove(trial.dice.below(open.len()));
        let (at, number) = (theirs.get(), naive.numbers[&ours]);
        let scope = space.enter(inherited.as_ref(), at, &stop).unwrap();
        for table in [&inherited, &scope] {
            for shared in [false, true] {
                let first =
                    *keys.entry((space.key(table.as_ref(), at, shared), shared)).or_insert(number);
                assert!(values.iter().all(|values| values[first] == values[number]), "{ours:?}");
                trial
                    .tally
                    .note(if shared { "a shared key" } else { "a plain key" }, first != number);
            }
        }
        if !seen.insert(number) {
            continue;
        }
        let (allowed, mut best, mut offered) = (naive.plays.allowed(ours.state), LOST, 0);
        let mut visit = |table: &Table| {
            for column in 0..table.width() {
                let played = table.experiment(game, column);
                let experiment = naive.number(&played);
                assert!(allowed.contains(&experiment));
                let (mut branches, mut worst) =
                    (naive.plays.branches(&ours, experiment).unwrap(), 0);
                space.split(scope.as_ref(), at, (table, column), &mut parts);
                assert_eq!(parts.count(), branches.len());
                for part in parts.iter() {
                    let outcome =
                        naive.outcome(&played, &space.outcome(table, column, part.outcome));
                    let place = branches.iter().position(|branch| branch.outcome == outcome);
                    let branch = branches.swap_remove(place.unwrap());
                    assert_eq!(part.codes.len(), branch.position.secrets.len());
                    worst = worst.max(branch.cost);
                    if !naive.plays.is_over(&branch.position, branch.is_final) {
                        let rest = values[0][naive.numbers[&branch.position]];
                        worst = worst.max(rest.saturating_add(branch.cost));
                        open.push((part.position().to_buf(), branch.position, scope.clone()));
                    }
                }
                (best, offered) = (best.min(worst), offered + 1);
            }
            ControlFlow::Continue(())
        };
        match &scope {
            Some(table) => _ = visit(table),
            None => space.scan_at(at, &stop, &mut |table| visit(&table)).unwrap(),
        }
        assert_eq!(best, values[0][number], "{ours:?}");
        trial.tally.note("fewer moves", offered < allowed.len());
    }
}

fn both(trial: &mut Trial) {
    keys_and_offers(trial);
    trial.compare();
}

const FORBIDDING: [&str; 5] =
    ["only forbids", "keeps finishers", "loses finishers", "a plain key", "greedy beaten"];

#[test]
fn states_that_only_forbid() {
    for_games(40, |dice| hard_mode(dice, false), both).expect(&FORBIDDING);
}

#[test]
fn wide_games_whose_states_only_forbid() {
    let all = ["only forbids", "keeps finishers", "loses finishers", "greedy beaten"];
    for_games(10, |dice| hard_mode(dice, true), both).expect(&all);
}

#[test]
fn symmetric_positions_of_larger_games() {
    for_games(12, pools, both).expect(&["a shared key", "fewer moves", "optimal"]);
}

#[test]
fn keys_and_offers_of_games_with_lies() {
    for_games(30, liar, keys_and_offers).expect(&["a shared key", "fewer moves"]);
}

#[test]
fn keys_and_offers_of_mixed_games() {
    let make = |dice: &mut crate::games::Dice| {
        let mix = Mix { symmetric: !dice.one_in(4), hidden: dice.one_in(2), faults: false };
        random_rules(dice, mix)
    };
    let all = ["a shared key", "fewer moves", "only forbids", "confused"];
    for_games(150, make, keys_and_offers).expect(&all);
}
