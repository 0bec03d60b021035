//! Games for each bound and each way round a cycle, with a sign that it was used.

use deduce_strategy::{Node, Tree};

use super::compare::{Solved, Trial, for_games};
use super::expr::{Values, fillings};
use super::families::{eggs, liar, maze};

/// Whether the search began with a higher bound than counting the codes gives.
fn beats_counting(trial: &Trial, solved: &Solved) -> bool {
    let (types, codes) = (&trial.rules.types, solved.solution.totals.codes);
    let fan_out = types.iter().map(|of_type| of_type.outcomes.len() as u64).max().unwrap();
    let states: Vec<_> = trial.rules.state.iter().map(|part| part.0).collect();
    let costs = types.iter().flat_map(|t| (0..t.outcomes.len()).map(|outcome| t.cost(outcome)));
    let least = |cost: super::expr::Expr| {
        fillings(Values::default(), &states).iter().map(|state| cost.of(state)).min()
    };
    let depth = (1..).find(|&depth| fan_out.pow(depth) >= codes).unwrap();
    solved.at_first.lower > (u64::from(depth) + 1) * costs.filter_map(least).min().unwrap() as u64
}

#[test]
fn volumes_bound_games_with_lies() {
    let tally = for_games(30, liar, |trial| {
        let [worst, _] = trial.compare();
        let fires = worst.is_some_and(|worst| beats_counting(trial, &worst));
        trial.tally.note("by volume", fires && trial.rules.state.is_empty());
    });
    tally.expect(&["by volume", "greedy beaten"]);
}

#[test]
fn resources_bound_games_with_supplies() {
    let tally = for_games(60, eggs, |trial| {
        let [worst, _] = trial.compare();
        let fires = worst.is_some_and(|worst| beats_counting(trial, &worst));
        trial.tally.note("by resources", fires);
        trial.check();
    });
    tally.expect(&["by resources", "greedy beaten", "no tree"]);
}

/// Whether two moves in a row have one outcome each.
fn has_detour(tree: &Tree) -> bool {
    let only_child = |node: &Node| match node {
        Node::Play(_, children) if children.len() == 1 => Some(children[0].1),
        _ => None,
    };
    tree.nodes().iter().filter_map(only_child).any(|child| only_child(tree.node(child)).is_some())
}

fn in_mazes(hidden: bool) -> super::compare::Tally {
    let test = |trial: &mut Trial| {
        let solved = trial.compare();
        for (solved, worst) in solved.into_iter().zip([true, false]) {
            let fires =
                solved.is_some_and(|s| s.beats_greedy(worst) && has_detour(&s.solution.tree));
            trial.tally.note(if worst { "a detour for the worst" } else { "a detour" }, fires);
        }
        trial.check();
    };
    for_games(100, |dice| maze(dice, hidden), test)
}

#[test]
fn detours_and_circles_in_mazes() {
    let all = ["a detour", "a detour for the worst", "lost in a circle", "a ranking fails"];
    in_mazes(false).expect(&all);
}

#[test]
fn circles_in_mazes_where_the_secret_moves() {
    in_mazes(true).expect(&["a detour for the worst", "lost in a circle"]);
}
