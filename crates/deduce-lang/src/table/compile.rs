//! Builds the game of a table: the secret is one of the rows, and each test is a type of experiment.

use deduce_game::{Case, Field, Game, GameBuilder, Reading};

use super::amounts::Amounts;
use super::classes::{Class, Classes};
use super::layout::Layout;
use super::sheet::Sheet;
use crate::diagnostic::Diagnostic;
use crate::labels::UniqueLabels;

pub(super) fn compile(
    sheet: &Sheet,
    layout: &Layout,
    amounts: &Amounts,
    Classes { answers, outcomes }: &Classes,
) -> Result<Game, Diagnostic> {
    let label = |class: &Class| class.label(sheet);
    let (mut labels, mut unique) =
        (vec![String::new(); layout.items.len()], UniqueLabels::default());
    for answer in answers {
        for &item in &answer.items {
            labels[item] = match answer.items.len() {
                1 => unique.claim(&label(answer)),
                _ => {
                    unique.claim(&format!("{} (row {})", label(answer), layout.items[item].number))
                }
            };
        }
    }
    let mut builder = GameBuilder::new(sheet.source.title());
    let members = builder.parameters(&labels);
    let secret = builder.secret("item", &members, Some(1));
    let holds = |builder: &mut GameBuilder, class: &Class| {
        builder.graph().or(class.items.iter().map(|&item| secret.has(item)))
    };
    if answers.len() < labels.len() {
        let cases = answers.iter().map(|class| Case::new(label(class), holds(&mut builder, class)));
        let field = Field::new("item", Reading::Choice(cases.collect()));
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
    if let Some(rounding) = amounts.rounding(layout.tests.len()) {
        builder.rounding(rounding);
    }

    for (index, (&test, classes)) in layout.tests.iter().zip(outcomes).enumerate() {
        let id = builder.experiment(sheet.text(test));
        if let Some(&cost) = amounts.costs.values.get(index) {
            let cost = builder.graph().constant(cost);
            builder.cost(id, cost);
        }
        let mut unique = UniqueLabels::default();
        for class in classes {
            let formula = holds(&mut builder, class);
            builder.outcome(id, unique.claim(&label(class)), formula, false);
        }
    }
    builder.build().map_err(|error| Diagnostic::new(sheet.source.name(), error.to_string()))
}
