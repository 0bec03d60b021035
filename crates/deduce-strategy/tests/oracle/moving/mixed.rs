//! Games that mix all the ways to move.

use deduce_game::Until;
use deduce_lang::{Source, load_source};
use deduce_strategy::{Options, Strategy, solve};

use super::compare::{Tally, Trial, for_games};
use super::random::{Mix, random_rules};

fn everything(trial: &mut Trial) {
    trial.compare();
    trial.check();
}

fn mixed(cases: u64, symmetric: bool, hidden: bool) {
    let mix = Mix { symmetric, hidden, faults: false };
    let tally = for_games(cases, |dice| random_rules(dice, mix), everything);
    tally.expect(&["optimal", "greedy beaten", "no tree", "ranked", "jobs", "built"]);
}

#[test]
fn tables_with_a_state() {
    mixed(40, false, false);
}

#[test]
fn tables_with_hidden_moves() {
    mixed(40, false, true);
}

#[test]
fn symmetric_games_with_a_state() {
    mixed(60, true, false);
}

#[test]
fn symmetric_games_with_hidden_moves() {
    mixed(60, true, true);
}

#[test]
fn any_game_with_each_type_played_once() {
    let make = |dice: &mut _| {
        let mut rules = random_rules(dice, Mix { symmetric: false, hidden: true, faults: false });
        rules.types.extend(rules.types.clone());
        rules.each_once = true;
        rules
    };
    for_games(40, make, everything).expect(&["optimal", "greedy beaten", "no tree"]);
}

#[test]
fn a_fault_is_reported_just_if_a_play_gets_to_it() {
    let make = |dice: &mut crate::games::Dice| {
        let mix = Mix { symmetric: dice.one_in(2), hidden: dice.one_in(2), faults: true };
        random_rules(dice, mix)
    };
    let tally: Tally = for_games(100, make, |trial| {
        let mut options = trial.options(false);
        options.learn_all = false;
        trial.compare_under(&options);
        trial.check();
    });
    tally.expect(&["ill-formed", "a fault after some moves", "optimal"]);
}

fn worst_until_known(rules: &str, restrict: impl Fn(&mut Options)) -> u64 {
    let game = load_source(&Source::new("g.deduce", rules), &[]).unwrap().game;
    let mut options = Options::default();
    (options.strategy, options.until) = (Strategy::OptimalWorst, Some(Until::Known));
    restrict(&mut options);
    solve(&game, &options).unwrap().totals.worst
}

#[test]
fn a_final_that_depends_on_a_parameter_makes_a_move_consistent() {
    let rules = "secret n: 1..4
        experiment ask(k: 1..3) { answer low = n <= k  final when low == (k != 2) }";
    assert_eq!(worst_until_known(rules, |options| options.consistent = true), 2);
}

#[test]
fn all_is_learnt_of_a_code_that_has_no_answer() {
    let rules = "secret n: 1..3  goal any m in 2..3: m == n  experiment ask { answer n }";
    assert_eq!(worst_until_known(rules, |options| options.learn_all = true), 1);
}
