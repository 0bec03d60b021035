//! Groups the rows of a table with open cells that can end in one leaf.
//!
//! Two rows are confused if they share an outcome of every test. Trying all pairs would take time in the
//! square of the rows, so the tests first cut the rows into *blocks*, which may overlap. Two rows that
//! share an outcome stay together in its block, so each confused pair is in some block.

use deduce_game::Answers;
use rustc_hash::FxHashMap;

use super::confusion::confusion;
use crate::error::SpaceError;
use crate::parts::Parts;
use crate::setup::Stop;
use crate::space::Space;
use crate::table::Table;

/// The blocks of the first test from `column` on that leaves fewer pairs of rows, and its column.
fn cut(table: &Table, block: &[u32], column: usize) -> Option<(Parts, usize)> {
    let pairs = |rows: &[u32]| (rows.len() as u64).pow(2) - rows.len() as u64;
    let mut parts = Parts::default();
    let column = (column..table.width()).find(|&column| {
        table.split(column, block, &mut parts);
        parts.iter().map(|part| pairs(part.codes)).sum::<u64>() < pairs(block)
    })?;
    Some((parts, column))
}

/// For each secret a lesser one of its group, or itself if it is the least.
struct Groups(Vec<u32>);

impl Groups {
    fn least(&mut self, mut secret: u32) -> u32 {
        while self.0[secret as usize] != secret {
            self.0[secret as usize] = self.0[self.0[secret as usize] as usize];
            secret = self.0[secret as usize];
        }
        secret
    }

    fn are_joined(&mut self, one: u32, other: u32) -> bool {
        self.least(one) == self.least(other)
    }

    fn join(&mut self, one: u32, other: u32) {
        let [one, other] = [one, other].map(|secret| self.least(secret));
        self.0[one.max(other) as usize] = one.min(other);
    }
}

/// For each secret a number that it shares with all that are confused with it, unless there are
/// no such pairs. Secrets must stay as they are.
pub(crate) fn companions(space: &Space, stop: &Stop) -> Result<Option<Vec<u32>>, SpaceError> {
    let Some(mut search) = confusion(space, usize::MAX, stop) else { return Ok(None) };
    let mut groups = Groups(space.tables.all());
    match search.answers {
        // Under `goal any`, secrets may have no answer in common although each two of them have.
        Answers::Any(..) => return Ok(Some(vec![0; space.codes().len()])),
        // Secrets of one answer count as one leaf in any bound, so they stay together.
        Answers::One(answers) => {
            let mut firsts = FxHashMap::default();
            for (secret, answer) in (0..).zip(answers) {
                groups.join(*firsts.entry(answer).or_insert(secret), secret);
            }
        }
        Answers::Whole => {}
    }
    let mut is_any_confused = false;
    let mut open = vec![(space.tables.all(), 0)];
    while let Some((block, column)) = open.pop() {
        stop.check()?;
        if let Some((parts, used)) = space.table().and_then(|table| cut(table, &block, column)) {
            let blocks = parts.iter().filter(|part| part.codes.len() > 1);
            open.extend(blocks.map(|part| (part.codes.to_vec(), used + 1)));
            continue;
        }
        // While all earlier rows are in one group, a row need be confused with only one of them.
        let mut is_one_group = true;
        for (place, &row) in block.iter().enumerate() {
            for &earlier in &block[..place] {
                if !groups.are_joined(earlier, row) && search.are_alike([earlier, row])? {
                    groups.join(earlier, row);
                    is_any_confused = true;
                }
                if is_one_group && groups.are_joined(earlier, row) {
                    break;
                }
            }
            is_one_group &= groups.are_joined(block[0], row);
        }
    }
    let numbers = space.tables.all().into_iter().map(|secret| groups.least(secret));
    Ok(is_any_confused.then(|| numbers.collect()))
}
