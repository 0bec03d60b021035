//! Builds the game of a table: the secret is one of the rows, and each test is a type of experiment.

use deduce_game::{Case, Field, Game, GameBuilder, Reading};

use super::amounts::Amounts;
use super::layout::Layout;
use super::model::{Class, Table};
use super::text::{MAX_NAMED, counted, listed, quoted};
use crate::diagnostic::Diagnostic;
use crate::labels::UniqueLabels;

pub(super) fn compile(
    table: &Table,
    layout: &Layout,
    amounts: &Amounts,
) -> Result<Game, Diagnostic> {
    refuse_open_cells(table, layout)?;
    let sheet = layout.header.sheet;
    let mut builder = GameBuilder::new(sheet.source.title());
    let members = builder.parameters(&table.items);
    let secret = builder.secret("item", &members, Some(1));
    let holds = |builder: &mut GameBuilder, classes: &[Class]| {
        let items = classes.iter().flat_map(|class| &class.items);
        builder.graph().or(items.map(|&item| secret.has(item as usize)))
    };
    if table.answers.len() < table.items.len() {
        let case = |one: &[Class]| Case::new(one[0].label(), holds(&mut builder, one));
        let field =
            Field::new("item", Reading::Choice(table.answers.chunks(1).map(case).collect()));
        builder.goal(field);
    }
    if !amounts.weights.values.is_empty() {
        let graph = builder.graph();
        let weights = amounts.weights.values.iter().enumerate();
        let cases: Vec<_> =
            weights.map(|(item, &w)| (secret.has(item), graph.constant(w))).collect();
        let weight = graph.select(cases);
        builder.weight(weight, amounts.weights.decimals);
    }
    builder.cost_decimals(amounts.costs.decimals);
    if let Some(rounding) = amounts.rounding(table.tests().count()) {
        builder.rounding(rounding);
    }

    for (index, test) in table.tests().enumerate() {
        let id = builder.experiment(test.name());
        if let Some(&cost) = amounts.costs.values.get(index) {
            let cost = builder.graph().constant(cost);
            builder.cost(id, cost);
        }
        let mut unique = UniqueLabels::default();
        for (label, values) in test.cases() {
            let formula = holds(&mut builder, &test.column.values[values]);
            builder.outcome(id, unique.claim(label), formula, false);
        }
    }
    builder.build().map_err(|error| sheet.whole(error.to_string()))
}

/// A game has one outcome for each secret and experiment. Picking one for an open cell would
/// solve another table.
fn refuse_open_cells(table: &Table, layout: &Layout) -> Result<(), Diagnostic> {
    let open = || table.columns.iter().filter(|column| !column.open.is_empty());
    let Some(first) = open().next() else { return Ok(()) };
    let item = first.open[0] as usize;
    let values = first.values.iter().filter(|class| {
        [&first.any, &class.items].iter().any(|items| items.binary_search(&first.open[0]).is_ok())
    });
    let message = format!(
        "is open, as it allows {}; the table has {}, and such tables cannot be solved yet",
        listed(values.map(|class| quoted(class.label()))),
        counted(table.open_cells(), "open cell"),
    );
    let error = layout.header.sheet.about(layout.items[item], first.place, &message);
    let advice = "give an item a row for each outcome that it may show";
    if open().count() > MAX_NAMED.min(table.columns.len() - 1) {
        return Err(error.with_hint(advice.to_owned()));
    }
    let columns: Vec<_> = open().map(|column| layout.header.reference(column.place)).collect();
    let advice = format!("{advice}; or, to do without the tests that have such cells");
    Err(error.with_remedy(&advice, [("ignore", columns.join(","))]))
}
