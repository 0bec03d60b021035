//! Builds the game of a table: the secret is one of the rows, and each test is a type of experiment.

use deduce_game::{Case, Code, Field, Game, GameBuilder, Reading};

use crate::amounts::Amounts;
use crate::input::diagnostic::Diagnostic;
use crate::labels::UniqueLabels;
use crate::model::{Class, Table};
use crate::open::OpenColumn;
use crate::repeats::merge;
use crate::sheet::Sheet;

/// A table with repeated rows also gets the game in which each is there once. With a goal, the
/// answers are wanted rather than the items.
pub(crate) fn compile(
    table: &Table,
    sheet: &Sheet,
    amounts: &Amounts,
    has_goal: bool,
) -> Result<Game, Diagnostic> {
    let game = build(table, sheet, amounts, &amounts.weights.values, has_goal)?;
    let Some((merged, groups)) = merge(table) else { return Ok(game) };
    let weight = |&item: &u32| amounts.weights.values.get(item as usize).copied().unwrap_or(1);
    let sum = |group: &Vec<u32>| group.iter().map(weight).try_fold(0, i64::checked_add);
    let weights: Option<Vec<_>> = groups.iter().map(sum).collect();
    let has_goal = merged.answers.len() < merged.items.len();
    // A sum may pass a limit that no single weight does.
    let Some(Ok(merged)) =
        weights.map(|weights| build(&merged, sheet, amounts, &weights, has_goal))
    else {
        return Ok(game);
    };
    let code = |item: u32| Code::new([game.secret().slots()[0].var(item as usize)]);
    let groups = groups.into_iter().map(|group| group.into_iter().map(code).collect()).collect();
    Ok(game.with_merged(merged, groups))
}

fn build(
    table: &Table,
    sheet: &Sheet,
    amounts: &Amounts,
    weights: &[i64],
    has_goal: bool,
) -> Result<Game, Diagnostic> {
    let mut builder = GameBuilder::new(sheet.title());
    let members = builder.parameters(&table.items);
    let secret = builder.secret("item", &members, Some(1));
    let holds = |builder: &mut GameBuilder, classes: &[Class]| {
        let items = classes.iter().flat_map(|class| &class.items);
        builder.graph().or(items.map(|&item| secret.has(item as usize)))
    };
    if has_goal {
        let case = |one: &[Class]| Case::new(one[0].label(), holds(&mut builder, one));
        let field =
            Field::new("item", Reading::Choice(table.answers.chunks(1).map(case).collect()));
        builder.goal(field);
    }
    if !weights.is_empty() {
        let graph = builder.graph();
        let weights = weights.iter().enumerate();
        let cases: Vec<_> =
            weights.map(|(item, &w)| (secret.has(item), graph.constant(w))).collect();
        let weight = graph.select(cases);
        builder.weight(weight, amounts.weights.decimals);
    }
    builder.cost_decimals(amounts.costs.decimals);
    if let Some(rounding) = amounts.rounding(table.tests().count()) {
        builder.rounding(rounding);
    }

    let mut costs = amounts.costs.values.iter();
    for column in &table.columns {
        let open =
            (!column.open.is_empty()).then(|| OpenColumn::new(&mut builder, &secret, column));
        for test in column.tests() {
            let id = builder.experiment(test.name());
            if let Some(&cost) = costs.next() {
                let cost = builder.graph().constant(cost);
                builder.cost(id, cost);
            }
            let formulas = match &open {
                Some(open) => open.outcomes(&mut builder, id, test),
                None => {
                    test.cases().map(|case| holds(&mut builder, &column.values[case.1])).collect()
                }
            };
            let mut unique = UniqueLabels::default();
            for (place, (label, formula)) in test.outcomes().zip(formulas).enumerate() {
                builder.outcome(id, unique.claim(label), formula, column.finals.contains(&place));
            }
        }
    }
    builder.build().map_err(|error| sheet.whole(error.to_string()))
}
