//! Weights and costs on tables that are wide enough for the kernels, against the naive solver.

use std::cell::RefCell;
use std::collections::BTreeSet;

use deduce_game::{Case, Field, Formula, Game, GameBuilder, Reading};
use deduce_strategy::solve;

use crate::games::Dice;
use crate::optimal::{is_optimal, random_options};
use crate::{for_seeds, variants};

/// Each experiment shows a random one of so many outcomes, and most finish one code.
fn priced_game(dice: &mut Dice, codes: usize, outcomes: usize) -> Game {
    let mut builder = GameBuilder::new("Priced");
    let members = builder.parameters(0..codes);
    let secret = builder.secret("code", &members, Some(1));
    let weights: &[i64] = dice.pick(&[&[1][..], &[1, 2], &[0, 1, 1, 5], &[3, 3, 3, 3, 3, 7], &[]]);
    let weight = |dice: &mut Dice| match weights {
        [] => 1_000_000 / (1 + dice.below(1000) as i64),
        some => dice.pick(some),
    };
    let cases = (0..codes).map(|code| (secret.has(code), builder.graph().constant(weight(dice))));
    let cases: Vec<_> = cases.collect();
    let weight = builder.graph().select(cases);
    builder.weight(weight, 0);

    let id = builder.experiment("try");
    let members = builder.parameters(0..130 + dice.below(20));
    let slot = builder.slot(id, "number", &members, Some(1));
    // What those cost that finish a code, and what the others do.
    let costs: [&[i64]; 2] =
        dice.pick(&[[&[1][..], &[1][..]], [&[1], &[2]], [&[3], &[2, 7]], [&[2, 3], &[2, 5]]]);
    let graph = builder.graph();
    let mut shows = vec![Vec::<Formula>::new(); outcomes + 1];
    let mut prices = Vec::new();
    for number in 0..members.len() {
        let finishes = number < 120.max(codes);
        prices.push((slot.has(number), graph.constant(dice.pick(costs[usize::from(!finishes)]))));
        for code in 0..codes {
            let is_final = finishes && code == number % codes;
            let outcome = if is_final { outcomes } else { dice.below(outcomes) };
            shows[outcome].push(graph.and([slot.has(number), secret.has(code)]));
        }
    }
    let cost = graph.select(prices);
    let case = |(label, whens): (usize, Vec<_>)| Case::new(label.to_string(), graph.or(whens));
    let cases = shows.into_iter().enumerate().map(case).collect();
    builder.cost(id, cost);
    builder.field(id, Field::new("shown", Reading::Choice(cases)));
    builder.final_when(id, vec![Some(outcomes as i64)]);
    builder.build().unwrap()
}

fn check(games: u32, sizes: &[[usize; 2]]) {
    let kinds = RefCell::new(BTreeSet::new());
    for_seeds(games, |seed| {
        let mut dice = Dice::new(seed);
        let [codes, outcomes] = dice.pick(sizes);
        let game = priced_game(&mut dice, codes, outcomes);
        let restricted = dice.one_in(3);
        let mut options = random_options(&mut dice, &game, restricted);
        options.max_depth = options.max_depth.map(|depth| depth.max(3));
        let met = solve(&game, &options).into_iter().flat_map(|found| found.stats.kinds);
        kinds.borrow_mut().extend(met.map(|stats| stats.kind));
        is_optimal(&game, options, |options| variants(options)[..3].to_vec())
    });
    assert!(kinds.borrow().contains("weighted"));
}

#[test]
fn sets_that_are_sifted() {
    check(40, &[[9, 2], [11, 3], [16, 5], [30, 12]]);
}

#[test]
fn sets_that_have_a_census_or_many_outcomes() {
    check(4, &[[66, 24], [70, 40], [70, 80]]);
}
