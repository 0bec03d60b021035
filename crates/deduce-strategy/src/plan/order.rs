//! The order in which a plan is played. Any will do, but a good one lets many plays stop early.

use deduce_experiments::{SpaceError, Table};
use deduce_game::Answers;

use super::blocks::{Blocks, outcomes};
use crate::problem::Problem;

/// After so many cells, the rest stay in the order that they have.
const MAX_WORK: usize = 1 << 23;

/// The columns of a table, each the one that leaves the least doubt for its cost. The first `given`
/// stay in front. Of an open cell, one outcome stands for all.
pub(super) fn order(
    problem: &Problem,
    answers: &Answers,
    table: &Table,
    given: usize,
) -> Result<Vec<usize>, SpaceError> {
    let (space, all) = (problem.space, problem.space.all());
    let weight = |&code: &u32| space.weights().map_or(1, |weights| weights[code as usize]) as f64;
    let doubt = |blocks: &Blocks| -> f64 {
        let of =
            |block: &[u32]| block.iter().map(weight).sum::<f64>() * (block.len() as f64).sqrt();
        blocks.iter().map(of).sum()
    };
    let (mut blocks, mut shown) = (Blocks::new(answers, &all), vec![0; space.codes().len()]);
    let (mut columns, mut work) = (Vec::from_iter(0..table.width()), 0);
    for place in 0..columns.len() {
        let rivals = if place < given { 1 } else { columns.len() - place };
        work += rivals * blocks.codes.len();
        if work > MAX_WORK || blocks.is_empty() {
            break;
        }
        let (before, mut best) = (doubt(&blocks), None::<(f64, usize, Blocks)>);
        for (at, &column) in columns.iter().enumerate().skip(place).take(rivals) {
            outcomes(table, column, &blocks.codes, &mut shown);
            let next = blocks.split(answers, |code| shown[code as usize]);
            let gain = (before - doubt(&next)) / (table.cost(column) as f64).max(1e-3);
            if best.as_ref().is_none_or(|best| gain > best.0) {
                best = Some((gain, at, next));
            }
        }
        if let Some((_, at, next)) = best {
            columns[place..=at].rotate_right(1);
            blocks = next;
        }
    }
    space.fault().map(|()| columns)
}
