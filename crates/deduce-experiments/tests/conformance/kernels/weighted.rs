//! The kernel for unequal weights and costs, against charging each part by hand.

use std::collections::BTreeMap;
use std::sync::Arc;

use deduce_experiments::{Measure, Table, Tariff, Vectors};
use rand::Rng;
use rand::seq::{IndexedRandom, SliceRandom};

use super::{Column, Dice, random_gauge};

/// The least and the most that the kernel may charge an experiment, unless it need not be kept.
fn charges(column: &Column, set: &[u32], tariff: &Tariff) -> Option<[u32; 2]> {
    let place = |code: &u32| set.iter().position(|other| other == code).unwrap();
    let parts = column.parts(set);
    let finished = parts.iter().filter(|part| part.1).flat_map(|part| &part.0);
    let finishing = finished.map(|code| tariff.finishing[place(code)]).min();
    let (skipped, finals) = match tariff.gauge.measure {
        Measure::Singles => (0, 0),
        _ => (1, finishing.unwrap_or(tariff.not_finishing)),
    };
    let shared = parts.iter().filter(|part| part.0.len() > 1).flat_map(|part| &part.0[skipped..]);
    let least: u32 = shared.map(|code| u32::from(tariff.codes[place(code)])).sum();
    let excess = parts.iter().map(|part| part.0.len().saturating_sub(tariff.gauge.knee)).sum();
    let deeper: u32 = tariff.codes.iter().rev().take(excess).map(|&it| u32::from(it)).sum();
    let is_allowed = finishing.is_some() || parts.len() > 1 && !tariff.gauge.consistent;
    is_allowed.then_some([least, least + u32::from(finals) + deeper])
}

/// It keeps every experiment whose full charge is below the limit, and charges none too much.
pub fn sift(tables: &[(Vectors, Arc<Table>)], columns: &[Column], sorted: &[u32], dice: &mut Dice) {
    let mut set = sorted.to_vec();
    set.shuffle(dice);
    let most = *[1, 3, 12, 255].choose(dice).unwrap();
    let mut codes: Vec<u8> = set.iter().map(|_| dice.random_range(0..=most)).collect();
    codes.sort_unstable_by(|a, b| b.cmp(a));
    let finishing: Vec<_> = codes.iter().map(|charge| codes[0] - charge).collect();
    let tariff = Tariff {
        gauge: random_gauge(dice),
        codes: &codes,
        finishing: &finishing,
        not_finishing: codes[0],
        dear: dice.random_range(0..=most),
    };
    let all: Vec<_> = columns.iter().map(|column| charges(column, &set, &tariff)).collect();
    let least = all.iter().flatten().map(|charges| charges[1]).min().unwrap_or(0);
    let limit = least + dice.random_range(0..=3 * u32::from(most));
    for narrow in [None, Some(Table::narrow as fn(_, _, _) -> _), Some(Table::renumber)] {
        let mut results = Vec::new();
        for (_, whole) in tables {
            let narrowed = narrow.and_then(|narrow| narrow(whole, sorted, tariff.gauge.consistent));
            let table = narrowed.as_ref().unwrap_or(whole);
            let mut kept = BTreeMap::new();
            let mut keep = |column, charge| {
                kept.insert(column, charge);
                limit
            };
            if !table.sift_weighted(&set, tariff, limit, &mut keep) {
                continue;
            }
            let cheapest = (0..table.width()).map(|column| table.cost(column)).min();
            for column in 0..table.width() {
                let Some([low, high]) = all[table.number(column)] else { continue };
                let dear = if Some(table.cost(column)) > cheapest { tariff.dear.into() } else { 0 };
                match kept.get(&column) {
                    // A run of codes is charged 255 at most.
                    Some(&charge) => assert!((low.min(255)..=high + dear).contains(&charge)),
                    None => assert!(high + dear >= limit, "{tariff:?}"),
                }
            }
            assert!(kept.values().all(|&charge| charge < limit));
            results.push(kept);
        }
        assert!(results.iter().all(|result| *result == results[0]));
    }
}
