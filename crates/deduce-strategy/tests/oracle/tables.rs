//! Tables with open cells, thresholds and repeated rows, against the table with a row for each
//! combination, solved by trying every tree.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use deduce_lang::{Source, load_source};
use deduce_strategy::{Options, SolveError, Strategy, solve, verify};
use proptest::prelude::*;

use crate::for_seeds;
use crate::games::Dice;

struct Column {
    has_thresholds: bool,
    cost: usize,
    /// The values that each item's cell lists; none for `?`.
    cells: Vec<Vec<usize>>,
}

struct Table {
    names: Vec<usize>,
    weights: Vec<usize>,
    columns: Vec<Column>,
}

/// One row for each combination: its name, its weight and its outcomes.
struct Multiplied {
    rows: Vec<(usize, f64, Vec<usize>)>,
    /// The item that each row is a combination of.
    items: Vec<usize>,
    costs: Vec<f64>,
}

impl Table {
    fn random(dice: &mut Dice) -> Self {
        let (items, is_plain, is_open) = (2 + dice.below(4), dice.one_in(2), !dice.one_in(5));
        let column = |dice: &mut Dice| {
            let count = 2 + dice.below(3);
            let cell = |item| match dice.below(10) {
                // Two definite values keep `?` from standing for half of a pair.
                _ if item < 2 => vec![item],
                0 if is_open => Vec::new(),
                1 | 2 if is_open => vec![dice.below(count), dice.below(count)],
                _ => vec![dice.below(count)],
            };
            let cells = (0..items).map(cell).collect();
            let cost = if is_plain { 1 } else { dice.below(4) };
            Column { has_thresholds: dice.one_in(3), cost, cells }
        };
        let mut columns: Vec<_> = (0..2 + dice.below(2)).map(|_| column(dice)).collect();
        let name = |item| if dice.one_in(4) { dice.below(items) } else { item };
        let mut names: Vec<_> = (0..items).map(name).collect();
        for _ in 0..dice.below(3) {
            let copied = dice.below(items);
            names.push(names[copied]);
            columns.iter_mut().for_each(|column| column.cells.push(column.cells[copied].clone()));
        }
        let weights = names.iter().map(|_| if is_plain { 1 } else { 1 + dice.below(5) }).collect();
        Self { names, weights, columns }
    }

    /// A few items that look much alike, in columns with thresholds whose cells have gaps.
    fn with_gaps(dice: &mut Dice) -> Self {
        let items = 2 + dice.below(2);
        let column = |dice: &mut Dice, count: usize| {
            let cell = |_| (0..1 + dice.below(count)).map(|_| dice.below(count)).collect();
            let mut cells: Vec<Vec<_>> = (0..items).map(cell).collect();
            cells[0].extend([0, count - 1]);
            Column { has_thresholds: true, cost: 1 + dice.below(3), cells }
        };
        let columns = vec![column(dice, 4), column(dice, 3)];
        Self { names: (0..items).collect(), weights: vec![1; items], columns }
    }

    /// Classes that a small hidden tree gives, but for a row or two. Either the rows are so many that
    /// the search tries samples of them first, or the tests fill more than a word.
    fn classified(dice: &mut Dice) -> Self {
        let (items, tests, values) =
            dice.pick(&[(11, 70, 2), (10, 66, 3), (90, 7, 2), (100, 5, 3), (340, 5, 4)]);
        let (is_plain, classes) = (dice.one_in(2), 2 + dice.below(3));
        let column = |_| Column {
            has_thresholds: false,
            cost: if is_plain { 1 } else { dice.below(4) },
            cells: (0..items).map(|_| vec![dice.below(values)]).collect(),
        };
        let columns: Vec<_> = (0..tests).map(column).collect();
        let (hidden, depth) =
            (Vec::from_iter((0..400).map(|_| dice.below(9999))), 1 + dice.below(4));
        let name = |item: usize| {
            let next =
                |node: usize| values * node + 1 + columns[hidden[node] % tests].cells[item][0];
            hidden[(0..depth).fold(0, |node, _| next(node))] % classes
        };
        let mut names: Vec<_> = (0..items).map(name).collect();
        (0..dice.below(3)).for_each(|_| names[dice.below(items)] = dice.below(classes));
        let weights = names.iter().map(|_| if is_plain { 1 } else { 1 + dice.below(5) }).collect();
        Self { names, weights, columns }
    }

    fn load(&self) -> deduce_game::Game {
        let line = |cell: &dyn Fn(usize, &Column) -> String| -> String {
            self.columns.iter().enumerate().map(|(at, column)| cell(at, column)).collect()
        };
        let mut text = format!("name,weight{}\n", line(&|at, _| format!(",c{at}")));
        text += &format!("cost,{}\n", line(&|_, column| format!(",{}", column.cost)));
        for (item, (name, weight)) in self.names.iter().zip(&self.weights).enumerate() {
            let cells = line(&|_, column| match &column.cells[item][..] {
                [] => ",?".into(),
                values => {
                    format!(",{}", Vec::from_iter(values.iter().map(usize::to_string)).join("/"))
                }
            });
            text += &format!("n{name},{weight}{cells}\n");
        }
        let mut given = vec![("any".into(), "?".into()), ("either".into(), "/".into())];
        let measured = self.columns.iter().enumerate().filter(|column| column.1.has_thresholds);
        given.extend(measured.map(|(at, _)| ("thresholds".into(), format!("c{at}"))));
        load_source(&Source::new("t.csv", &text), &given).unwrap().game
    }

    fn multiplied(&self) -> Multiplied {
        let row = |(item, (&name, &weight))| (item, (name, weight as f64, Vec::new()));
        let mut rows: Vec<_> = self.names.iter().zip(&self.weights).enumerate().map(row).collect();
        let mut costs = Vec::new();
        for column in &self.columns {
            let all = BTreeSet::from_iter(column.cells.iter().flatten().copied());
            let shown = |value: usize| match column.has_thresholds {
                true => all.iter().skip(1).map(|&above| usize::from(value < above)).collect(),
                false => vec![value],
            };
            costs.extend(shown(0).iter().map(|_| column.cost as f64));
            for (item, (name, weight, outcomes)) in std::mem::take(&mut rows) {
                let listed = BTreeSet::from_iter(column.cells[item].iter().copied());
                let values = if listed.is_empty() { &all } else { &listed };
                for &value in values {
                    let outcomes = [outcomes.clone(), shown(value)].concat();
                    rows.push((item, (name, weight / values.len() as f64, outcomes)));
                }
            }
        }
        let (items, rows) = rows.into_iter().unzip();
        Multiplied { rows, items, costs }
    }
}

impl Multiplied {
    fn parts(&self, set: &[usize], test: usize) -> Vec<Vec<usize>> {
        let mut parts = BTreeMap::<_, Vec<_>>::new();
        set.iter().for_each(|&row| parts.entry(self.rows[row].2[test]).or_default().push(row));
        parts.into_values().collect()
    }

    fn is_over(&self, set: &[usize], options: &Options) -> bool {
        let items = |set: &[usize]| BTreeSet::from_iter(set.iter().map(|&row| self.items[row]));
        let keeps_all = |test| self.parts(set, test).iter().all(|part| items(part) == items(set));
        set.iter().all(|&row| self.rows[row].0 == self.rows[set[0]].0)
            || options.learn_all && (0..self.costs.len()).all(keeps_all)
    }

    /// The least cost of some of the tests that are `left`, in any order, which ends all these plays.
    fn best_plan(&self, mut plays: Vec<Vec<usize>>, left: &[usize], options: &Options) -> f64 {
        plays.retain(|set| !self.is_over(set, options));
        let start_with = |&test: &usize| {
            let plays = plays.iter().flat_map(|set| self.parts(set, test)).collect();
            let rest: Vec<_> = left.iter().copied().filter(|&other| other != test).collect();
            self.costs[test] + self.best_plan(plays, &rest, options)
        };
        if plays.is_empty() {
            0.0
        } else {
            left.iter().map(start_with).fold(f64::INFINITY, f64::min)
        }
    }

    fn best(
        &self,
        set: Vec<usize>,
        options: &Options,
        known: &mut HashMap<Vec<usize>, f64>,
    ) -> f64 {
        if self.is_over(&set, options) {
            return 0.0;
        }
        if let Some(&value) = known.get(&set) {
            return value;
        }
        let mut values = Vec::new();
        for (test, cost) in self.costs.iter().enumerate() {
            let parts = self.parts(&set, test);
            if parts.len() > 1 {
                let rest = parts.into_iter().map(|part| self.best(part, options, known));
                values.push(match options.strategy {
                    Strategy::OptimalWorst => cost + rest.fold(0.0, f64::max),
                    _ => set.iter().map(|&row| cost * self.rows[row].1).chain(rest).sum(),
                });
            }
        }
        *known.entry(set).or_insert(values.into_iter().fold(f64::INFINITY, f64::min))
    }
}

fn agrees(table: &Table) -> Result<(), TestCaseError> {
    let (game, multiplied) = (table.load(), table.multiplied());
    let tests = Vec::from_iter(0..multiplied.costs.len());
    let plan = (tests.len() <= 5).then_some(Strategy::OptimalStatic);
    for strategy in [Strategy::OptimalAverage, Strategy::OptimalWorst].into_iter().chain(plan) {
        for learn_all in [false, true] {
            let mut options = Options::default();
            (options.strategy, options.learn_all) = (strategy, learn_all);
            options.threads = Some(1);
            let all = (0..multiplied.rows.len()).collect();
            let best = match strategy {
                Strategy::OptimalStatic => multiplied.best_plan(vec![all], &tests, &options),
                _ => multiplied.best(all, &options, &mut HashMap::new()),
            };
            let solution = match solve(&game, &options) {
                Err(SolveError::Game(deduce_experiments::SpaceError::Unsolvable(_))) => {
                    prop_assert!(best.is_infinite());
                    continue;
                }
                solved => solved.unwrap(),
            };
            let value = match strategy {
                Strategy::OptimalWorst | Strategy::OptimalStatic => solution.totals.worst as f64,
                _ => solution.totals.average(&game) * table.weights.iter().sum::<usize>() as f64,
            };
            prop_assert!(solution.proved && (value - best).abs() < 1e-9, "{value}, not {best}");
            let codes: u64 = solution.totals.histogram.values().sum();
            prop_assert_eq!(codes, table.names.len() as u64);
            verify(&game, &solution.into_saved(&game, &options)).unwrap();
        }
    }
    Ok(())
}

#[test]
fn a_table_has_the_values_of_its_multiplied_table() {
    for_seeds(150, |seed| agrees(&Table::random(&mut Dice::new(seed))));
}

#[test]
fn so_it_has_where_cells_with_thresholds_have_gaps() {
    for_seeds(150, |seed| agrees(&Table::with_gaps(&mut Dice::new(seed))));
}

#[test]
fn many_rows_in_a_few_classes() {
    for_seeds(40, |seed| agrees(&Table::classified(&mut Dice::new(seed))));
}

#[test]
fn repeated_rows_are_searched_once() {
    let table = Table {
        names: vec![0, 1, 0, 0, 2],
        weights: vec![1, 2, 3, 4, 5],
        columns: vec![Column {
            has_thresholds: false,
            cost: 1,
            cells: [0, 1, 0, 2, 0].map(|value| vec![value]).into(),
        }],
    };
    let game = table.load();
    let merged = game.merged().unwrap();
    let codes = merged.game.codes(10).unwrap();
    let weights = (0..codes.len()).map(|code| merged.game.weight(&codes.code(code)));
    assert_eq!(Vec::from_iter(weights), [4, 2, 4, 5]);
    assert_eq!(Vec::from_iter(merged.groups.iter().map(Vec::len)), [2, 1, 1, 1]);
}
