//! A table with open cells means what it would with one row for each combination.

use deduce_game::{Case, Field, Game, GameBuilder, Reading, Until};
use deduce_strategy::Options;

use super::compare::for_games;
use super::expr::Values;
use super::families::open_table;
use super::plays::{Plays, Position, gcd};
use super::rules::{Goal, Rules};
use crate::naive::Naive;

/// The static table, unless it is too long, and the number by which its weights are multiplied.
fn multiplied(rules: &Rules) -> Option<(Game, u128)> {
    let (mut plays, mut rows, mut scale) = (Plays::new(rules, Until::Known), Vec::new(), 1);
    // No cell has more than four outcomes.
    plays.scale = 12;
    for secret in plays.start.secrets.clone() {
        let mut own = vec![(Position { state: 0, secrets: vec![(secret.0, 1)] }, Vec::new())];
        for test in 0..rules.types.len() {
            let longer = |(position, cells): (Position, Vec<i64>)| {
                let branches = plays.branches(&position, test).unwrap().into_iter();
                branches.map(move |b| (b.position, [&cells[..], &[b.outcome as i64]].concat()))
            };
            own = own.into_iter().flat_map(longer).collect();
        }
        let unit = own.iter().fold(0, |unit, row| gcd(unit, row.0.weight()));
        let count = own.iter().map(|row| row.0.weight() / unit).sum::<u128>();
        scale *= count / gcd(scale, count);
        let row = |(end, cells): (Position, Vec<i64>)| {
            (plays.secrets.all[secret.0], (secret.1 * end.weight() / unit, count), cells)
        };
        rows.extend(own.into_iter().map(row));
    }
    (rows.len() < 128 && !matches!(rules.goal, Goal::Any(..))).then_some(())?;
    let mut builder = GameBuilder::new("Multiplied");
    let members = builder.parameters(0..rows.len());
    let row = builder.secret("row", &members, Some(1));
    let column = |builder: &mut GameBuilder, value: &dyn Fn(usize) -> i64| {
        let case = |at: usize| (row.has(at), builder.graph().constant(value(at)));
        let cases: Vec<_> = (0..rows.len()).map(case).collect();
        builder.graph().select(cases)
    };
    let weight = column(&mut builder, &|at| (rows[at].1.0 * scale / rows[at].1.1) as i64);
    builder.weight(weight, 0);
    let goal =
        if let Goal::Value(goal) = &rules.goal { goal.clone() } else { rules.secret[0].get() };
    let wanted = |value: i64| {
        let fitting = (0..rows.len()).filter(|&at| goal.of(&rows[at].0) == value);
        Case::new(value.to_string(), builder.graph().or(fitting.map(|at| row.has(at))))
    };
    let cases = (0..6).map(wanted).collect();
    builder.goal(Field::new("item", Reading::Choice(cases)));
    for (place, test) in rules.types.iter().enumerate() {
        let id = builder.experiment(format!("t{place}"));
        let cell = column(&mut builder, &|at| rows[at].2[place]);
        builder.field(id, Field::new("shown", Reading::Number(cell)));
        let cost = builder.graph().constant(test.cost(0).of(&Values::default()));
        builder.cost(id, cost);
    }
    Some((builder.build().unwrap(), scale))
}

#[test]
fn open_cells_are_as_the_multiplied_table() {
    let tally = for_games(80, open_table, |trial| {
        let restricted = trial.dice.one_in(3);
        let mut options: Options = trial.options(restricted);
        options.learn_all = !trial.dice.one_in(3);
        let solved = trial.compare_under(&options);
        trial.check();
        let Some((table, scale)) = multiplied(trial.rules) else { return };
        options.first = options.first.map(|first| table.experiment(first.type_id(), &[]).unwrap());
        // Rows of one item stay apart in the longer table, so there is more to learn of that.
        options.learn_all = false;
        let mut naive = Naive::new(&table, &options);
        if naive.optimum(true).is_none() && solved[0].is_some() {
            return;
        }
        let [worst, average] = solved.map(|solved| solved.map(|solved| solved.solution.totals));
        assert_eq!(worst.map(|totals| totals.worst), naive.optimum(true));
        let unit = 10u128.pow(trial.game.chance_decimals());
        let total = naive.wide_optimum(false).map(|total| (total * unit + scale / 2) / scale);
        trial.tally.note("multiplied", scale > 1 && total > Some(0));
        assert_eq!(average.map(|totals| totals.total.into()), total);
    });
    tally.expect(&["multiplied", "greedy beaten", "no tree", "confused"]);
}
