//! Weights and costs whose sums pass 2⁶² and 2⁶⁴: every answer is right, or names the limit.

use std::cell::Cell;
use std::time::Duration;

use deduce_game::{Game, Until};
use deduce_lang::Source;
use deduce_strategy::{
    Node, Rejection, Saved, Solution, SolveError, Solver, SpaceError, Strategy, Tree,
    solve_symbolic, verify,
};
use deduce_tree::{FollowError, NodeId, TotalsError};
use proptest::prelude::{prop_assert, prop_assert_eq};

use crate::for_seeds;
use crate::games::Dice;
use crate::naive::Naive;
use crate::optimal::random_options;

const HUGE: u64 = 999_999_999_999_999_999;

fn written(rules: &str) -> Game {
    let loaded = deduce_lang::load_source(&Source::new("test.deduce", rules), &[]);
    loaded.unwrap_or_else(|error| panic!("{error}\n{rules}")).game
}

fn extreme_game(dice: &mut Dice) -> Game {
    let size = dice.pick(&[3, 5, 6, 7, 8]);
    let heavy = dice.pick(&[1, 1, 1, 3, 1 << 20, HUGE]);
    let (light, special) = (dice.pick(&[0, 0, 1]), 1 + dice.below(size));
    let mut cost = || dice.pick(&[0, 1, HUGE >> 20, HUGE / 16, HUGE / 4, HUGE, HUGE, HUGE]);
    let mut rules = format!(
        "secret x: 1..{size}\nweight if x == {special} then {heavy} else {light}\n\
         experiment try(p: 1..{size}) {{\n cost if p == 2 then {} else {}\n\
         answer same = x == p\n final when same\n}}\n",
        cost(),
        cost()
    );
    let halve =
        format!("experiment ask(p: 1..{size}) {{\n cost {}\n answer low = x <= p\n}}", cost());
    rules.extend(dice.one_in(2).then_some(halve));
    written(&rules)
}

/// The total and the worst case of a tree.
fn added_up(game: &Game, tree: &Tree, id: NodeId, cost: u128) -> (u128, u128) {
    match tree.node(id) {
        Node::Leaf(codes) => {
            (codes.iter().map(|code| cost * game.weight(code) as u128).sum(), cost)
        }
        Node::Play(experiment, branches) => branches
            .iter()
            .map(|branch| added_up(game, tree, branch.1, cost + game.cost(experiment) as u128))
            .fold((0, 0), |all, one| (all.0 + one.0, all.1.max(one.1))),
    }
}

fn through_jobs(solver: &Solver) -> Result<Solution, SolveError> {
    let folder = tempfile::tempdir().unwrap();
    for job in 0..solver.split(folder.path(), 3, Duration::ZERO)? {
        solver.work(folder.path(), job)?;
    }
    Ok(solver.merge(folder.path())?.solution)
}

fn is_past_limit(error: &SolveError) -> bool {
    matches!(error, SolveError::Game(SpaceError::Invalid(text)) if text.contains("is the limit"))
}

#[test]
fn no_sum_that_has_stopped_passes_for_a_value_or_for_no_tree() {
    let (large, refused) = (Cell::new(0), Cell::new(0));
    for_seeds(150, |seed| {
        let mut dice = Dice::new(seed);
        let (game, restricted) = (extreme_game(&mut dice), dice.one_in(2));
        let mut options = random_options(&mut dice, &game, restricted);
        options.threads = Some(1);
        let mut naive = Naive::new(&game, &options);
        // No tree is dearer than this, so below the limit nothing may be refused.
        let dearest = u128::from(naive.costs.iter().copied().max().unwrap())
            * (naive.codes.len() as u128 + 1)
            * u128::from(naive.weight(naive.all()));
        for &strategy in Strategy::ALL {
            options.strategy = strategy;
            let (solver, worst) =
                (Solver::new(&game, &options).unwrap(), strategy == Strategy::OptimalWorst);
            let optimum = naive.wide_optimum(worst);
            let other = match strategy.is_optimal() {
                true => Some(through_jobs(&Solver::new(&game, &options).unwrap())),
                false => (strategy == Strategy::ExpModels).then(|| solve_symbolic(&game, &options)),
            };
            for result in [solver.solve(strategy)].into_iter().chain(other) {
                match result {
                    Ok(found) => {
                        let sums = added_up(&game, &found.tree, found.tree.root(), 0);
                        prop_assert_eq!(
                            sums,
                            (found.totals.total.into(), found.totals.worst.into())
                        );
                        if strategy.is_optimal() {
                            prop_assert_eq!(Some(if worst { sums.1 } else { sums.0 }), optimum);
                            prop_assert_eq!(found.lower_bound.map(u128::from), optimum);
                            large.set(large.get() + u32::from(optimum > Some(1 << 60)));
                        }
                        let mut saved = Saved::new(&game, found.tree, "");
                        saved.restrictions.first = options.first.clone();
                        prop_assert_eq!(verify(&game, &saved).unwrap().totals, found.totals);
                    }
                    Err(SolveError::NoTree(_)) => {
                        prop_assert!(optimum.is_none() || !strategy.is_optimal());
                    }
                    Err(error) => {
                        prop_assert!(is_past_limit(&error) && dearest >= 1 << 62, "{}", error);
                        refused.set(refused.get() + 1);
                    }
                }
            }
            // Every set has a move, since a code that remains can be tried.
            let all: Vec<_> = (0..naive.codes.len() as u32).collect();
            if let Err(error) = solver.choose(strategy, &all, None) {
                prop_assert!(is_past_limit(&error), "{}", error);
            }
        }
        Ok(())
    });
    assert!(large.get() >= 20 && refused.get() >= 20, "{large:?} large, {refused:?} refused");
}

/// Only the first code has weight, so the total is small however dear the last play is.
#[test]
fn a_play_that_costs_more_than_64_bits_hold_is_refused_wherever_it_is_added_up() {
    let game = |cost: u64| {
        written(&format!(
            "secret x: 1..32\nweight if x == 1 then 1 else 0\n\
             experiment ask(p: 1..32) {{\n cost {cost}\n answer low = x <= p\n}}"
        ))
    };
    let in_turn = |game: &Game| {
        Tree::from_fn(game, Until::Known, |codes| {
            game.parse_experiment(&game.code_text(&codes[0])).ok()
        })
    };
    let (cheap, dear, overflow) = (game(2), game(HUGE), TotalsError::Overflow);
    assert_eq!(in_turn(&dear), Err(FollowError::Totals(overflow)));
    let mut saved = Saved::new(&cheap, in_turn(&cheap).unwrap(), "in turn");
    (saved.totals.total, saved.totals.worst) = (HUGE, u64::MAX);
    assert_eq!(saved.tree.checked_totals(&dear), Err(overflow));
    assert_eq!(verify(&dear, &saved), Err(Rejection::Totals(overflow)));
    assert_eq!(Saved::read(&dear, &saved.to_bincode(&dear)), Err(Rejection::Totals(overflow)));
}
