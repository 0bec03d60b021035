//! A game whose outcomes a program has worked out, one for each secret and experiment.
//!
//! It is compiled as a table, but not read as one: no name has a meaning, no two texts are taken for
//! the same, and nothing is doubted.

use crate::amounts::{Amount, Amounts};
use crate::compile::compile;
use crate::input::diagnostic::{Diagnostic, LoadError};
use crate::input::loaded::Loaded;
use crate::input::source::Source;
use crate::labels::UniqueLabels;
use crate::limits::{TABLE_MAX_CELLS, TABLE_MAX_COLUMNS, TABLE_MAX_OUTCOMES, TABLE_MAX_ROWS};
use crate::model::{Class, Column, Table};
use crate::sheet::{Origin, Row, Sheet};

/// The outcome of each experiment on each secret.
///
/// ```
/// let mut matrix = deduce_table::Matrix::new("Pets", ["cat", "dog", "eel"].map(String::from).into());
/// let outcomes = || vec![("no".to_owned(), false), ("yes".to_owned(), false)];
/// matrix.push("barks", outcomes(), &[0, 1, 0]);
/// matrix.push("has legs", outcomes(), &[1, 1, 0]);
/// assert_eq!(matrix.load()?.game.codes(10)?.len(), 3);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Matrix {
    title: String,
    secrets: Vec<String>,
    goal: Option<Vec<Class>>,
    columns: Vec<Column>,
    weights: Vec<String>,
    costs: Vec<String>,
}

impl Matrix {
    /// A game of these secrets, with no experiment yet.
    pub fn new(title: impl Into<String>, secrets: Vec<String>) -> Self {
        let (goal, columns, weights, costs) = Default::default();
        Self { title: title.into(), secrets, goal, columns, weights, costs }
    }

    /// Refuses a size that is past the limits, before the outcomes are worked out.
    pub fn check_size(title: &str, secrets: usize, experiments: usize) -> Result<(), LoadError> {
        let counts = [
            (secrets, TABLE_MAX_ROWS, "secrets"),
            (experiments, TABLE_MAX_COLUMNS, "experiments"),
            (
                secrets.saturating_mul(experiments),
                TABLE_MAX_CELLS,
                "pairs of a secret and an experiment",
            ),
        ];
        counts.into_iter().try_for_each(|(count, most, what)| within(title, count, most, what))
    }

    /// Adds an experiment: its outcomes, each with whether it is final, and for each secret the place
    /// of the one that it shows.
    pub fn push(&mut self, name: impl Into<String>, outcomes: Vec<(String, bool)>, shown: &[u32]) {
        let finals = (0..outcomes.len()).filter(|&place| outcomes[place].1).collect();
        let values = classes(outcomes.into_iter().map(|outcome| outcome.0), shown);
        self.columns.push(Column { name: name.into(), values, finals, ..Column::default() });
    }

    /// Wants only one of these answers, and gives for each secret the place of its own.
    pub fn goal(&mut self, answers: Vec<String>, own: &[u32]) {
        self.goal = Some(classes(answers, own));
    }

    /// Gives each secret a weight, and each experiment a cost, as a table would write them. An empty
    /// list leaves all at 1.
    pub fn amounts(&mut self, weights: Vec<String>, costs: Vec<String>) {
        (self.weights, self.costs) = (weights, costs);
    }

    /// The game. A name that is repeated gets a number.
    pub fn load(mut self) -> Result<Loaded, LoadError> {
        let (count, tests) = (self.secrets.len(), self.columns.len());
        Self::check_size(&self.title, count, tests)?;
        let outcomes = self.columns.iter().map(|column| column.values.len()).sum();
        within(&self.title, outcomes, TABLE_MAX_OUTCOMES, "outcomes in all its experiments")?;
        let covers = |classes: &Vec<Class>| {
            let items = || classes.iter().flat_map(|class| &class.items);
            items().count() == count && items().all(|&item| (item as usize) < count)
        };
        let is_whole =
            self.columns.iter().map(|column| &column.values).chain(&self.goal).all(covers)
                && [0, count].contains(&self.weights.len())
                && [0, tests].contains(&self.costs.len());
        let fault = match () {
            () if count == 0 => Some("the game has no secret"),
            () if tests == 0 => Some("the game has no experiment"),
            () => (!is_whole).then_some("a list does not fit the secrets or the experiments"),
        };
        fault.map_or(Ok(()), |fault| Err(Diagnostic::new(&self.title, fault)))?;

        let (sheet, mut warnings) = (self.sheet()?, Vec::new());
        let (weights, costs) = sheet.rows[1..].split_at(self.weights.len());
        let weights: Vec<_> = weights.iter().map(|row| Amount::of_cell(&sheet, row, 1)).collect();
        let costs: Vec<_> = costs.iter().map(|row| Amount::of_cell(&sheet, row, 2)).collect();
        let amounts = Amounts::read(&sheet, (&weights, count), (&costs, tests), &mut warnings)?;

        let (mut items, mut names) = (UniqueLabels::default(), UniqueLabels::default());
        self.columns.iter_mut().for_each(|column| column.name = names.claim(&column.name));
        let (has_goal, each) = (self.goal.is_some(), Vec::from_iter(0..count as u32));
        let items = self.secrets.iter().map(|secret| items.claim(secret)).collect();
        let answers = self.goal.unwrap_or_else(|| classes(self.secrets, &each));
        let table = Table::new(items, answers, self.columns);
        Ok(Loaded::new(compile(&table, &sheet, &amounts, has_goal)?, warnings))
    }

    /// A row for each weight and each cost, so that they are read, rounded and blamed as a table's.
    fn sheet(&self) -> Result<Sheet, Diagnostic> {
        let mut sheet = Sheet::new(&Source::new(&self.title, ""), Origin::Matrix);
        (0..)
            .zip(["name", "weight", "cost"])
            .try_for_each(|(at, head)| sheet.set(1, at, [head]))?;
        let weights = self.secrets.iter().zip(&self.weights).map(|pair| (1, pair));
        let costs = self.columns.iter().map(|column| &column.name).zip(&self.costs);
        for (number, (at, (name, amount))) in (2..).zip(weights.chain(costs.map(|pair| (2, pair))))
        {
            let cells = [sheet.store(0, [name])?, sheet.store(at, [amount])?];
            let cells = cells.into_iter().flatten().collect();
            sheet.rows.push(Row { number, width: 3, cells, span: 0..0 });
        }
        Ok(sheet)
    }
}

/// A class for each label, with the secrets whose place is that label's.
fn classes(labels: impl IntoIterator<Item = String>, places: &[u32]) -> Vec<Class> {
    let mut unique = UniqueLabels::default();
    let class = |label: String| Class { text: Some(unique.claim(&label)), items: Vec::new() };
    let mut classes: Vec<_> = labels.into_iter().map(class).collect();
    for (item, &place) in (0..).zip(places) {
        classes.get_mut(place as usize).into_iter().for_each(|class| class.items.push(item));
    }
    classes
}

fn within(title: &str, count: usize, most: usize, what: &str) -> Result<(), LoadError> {
    let message = || format!("the game has more than {most} {what}, which is the limit");
    if count > most { Err(Diagnostic::new(title, message()).into()) } else { Ok(()) }
}
