//! Finds the rows that have the same name and the same cells.

use rustc_hash::FxHashMap;

use super::model::{Class, Column, Table};

/// The table with only the first of each group of such rows, and the items of each group. `None` if no
/// row is repeated.
pub(super) fn merge(table: &Table) -> Option<(Table, Vec<Vec<u32>>)> {
    let count = table.items.len();
    if table.answers.len() == count {
        return None;
    }
    // Two items have the same number while each list so far has both or neither.
    let (mut numbers, mut next) = (vec![0; count], 0usize);
    let classes =
        table.answers.iter().chain(table.columns.iter().flat_map(|column| &column.values));
    for list in classes.map(|class| &class.items).chain(table.columns.iter().map(|c| &c.any)) {
        let mut renamed = FxHashMap::default();
        for &item in list {
            let number = &mut numbers[item as usize];
            *number = *renamed.entry(*number).or_insert_with(|| {
                next += 1;
                next
            });
        }
    }
    let (mut places, mut groups) = (FxHashMap::default(), Vec::<Vec<u32>>::new());
    let mut firsts = vec![None; count];
    for (number, item) in numbers.into_iter().zip(0..) {
        let place = *places.entry(number).or_insert_with(|| {
            firsts[item as usize] = Some(groups.len() as u32);
            groups.push(Vec::new());
            groups.len() - 1
        });
        groups[place].push(item);
    }
    if groups.len() == count {
        return None;
    }
    let kept = |items: &[u32]| items.iter().filter_map(|&item| firsts[item as usize]).collect();
    let class = |class: &Class| Class { text: class.text.clone(), items: kept(&class.items) };
    let column = |column: &Column| Column {
        name: column.name.clone(),
        place: column.place,
        values: column.values.iter().map(class).collect(),
        any: kept(&column.any),
        open: kept(&column.open),
        thresholds: column.thresholds.clone(),
    };
    let merged = Table {
        format: table.format.clone(),
        names: table.names.clone(),
        weights: table.weights.clone(),
        items: groups.iter().map(|group| table.items[group[0] as usize].clone()).collect(),
        answers: table.answers.iter().map(class).collect(),
        columns: table.columns.iter().map(column).collect(),
        left_out: Vec::new(),
    };
    Some((merged, groups))
}
