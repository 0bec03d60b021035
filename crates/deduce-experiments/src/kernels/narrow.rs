//! Narrows a table to one set, and sorts its experiments by how widely they spread it.
//!
//! No experiment has more parts on a subset than on the set, nor a final one that it lacked. A
//! kernel that reads the experiments in this order can stop once the rest are too weak to matter.

use std::cmp::Reverse;

use super::lanes::{LANES, Lanes};
use super::rows::{FINAL, Reach, Rows, Spreads};
use super::vectors::Kernel;
use crate::grid::Grid;
use crate::table::{Cells, Table, rows_of};

/// Experiments that cannot finish are sorted into this many tiers, the last of them mixed.
const TIERS: usize = 5;

/// Copies each row, one tier's cells after another's, if the vectors can do that.
struct Gather<'a> {
    rows: Rows<'a>,
    /// Each block that has cells of a tier, and which, in the order of the tiers.
    masks: &'a [(usize, u64)],
    grid: &'a mut Grid<u8>,
}

impl Kernel for Gather<'_> {
    type Output = Option<()>;

    #[inline(always)]
    fn run<V: Lanes>(self) -> Option<()> {
        let stride = self.grid.stride;
        for (row, out) in self.rows.chunks(1).zip(self.grid.cells_mut().chunks_mut(stride)) {
            let mut at = 0;
            for &(block, mask) in self.masks {
                for cells in row.block(block) {
                    out[at..at + LANES].copy_from_slice(&V::load(cells).compress(mask)?.bytes());
                }
                at += mask.count_ones() as usize;
            }
        }
        Some(())
    }
}

impl Table {
    /// A table for `set` and its subsets that is quicker to search, if the kernels serve this one.
    /// It drops the experiments that neither divide the set nor finish a code; with `consistent`,
    /// all that finish none. The others change their order.
    pub fn narrow(&self, set: &[u32], consistent: bool) -> Option<Self> {
        let spreads = self.with_spread_rows(set, |_| ()).map(|()| self.spreads(set))?;
        let widths = spreads.parts.iter().zip(&spreads.finals);
        let top = widths.clone().filter(|pair| !pair.1).map(|pair| *pair.0).max().unwrap_or(0);
        let mut tiers = vec![[0u64; TIERS + 1]; self.width().div_ceil(LANES)];
        for (column, (&parts, &finishes)) in widths.enumerate() {
            let tier = if finishes { 0 } else { (1 + (top - parts) as usize).min(TIERS) };
            tiers[column / LANES][tier] |=
                u64::from(finishes || parts > 1 && !consistent) << (column % LANES);
        }
        let masks =
            (0..=TIERS).flat_map(|tier| tiers.iter().map(move |masks| masks[tier]).enumerate());
        let masks: Vec<_> = masks.filter(|pair| pair.1 != 0).collect();
        let mut columns = Vec::with_capacity(self.width());
        for &(block, mut mask) in &masks {
            while mask != 0 {
                columns.push(block * LANES + mask.trailing_zeros() as usize);
                mask &= mask - 1;
            }
        }
        let reach = reach(&spreads, &columns);
        // A store is a whole vector wide, so each row has one to spare.
        let mut grid = Grid::new(set.len(), columns.len() + LANES);
        let gather = |rows: Rows| self.vectors.run(Gather { rows, masks: &masks, grid: &mut grid });
        if self.with_spread_rows(set, gather)?.is_none() {
            self.gather(set, &columns, &mut grid)?;
        }
        Some(Self {
            reach,
            ..self.derive(Cells::Bytes(grid), rows_of(set, self.rows.len()), columns.into_iter())
        })
    }

    /// Like [`narrow`](Self::narrow), for experiments with many outcomes. It takes longer, sorts them
    /// fully, and numbers the outcomes of each anew, from the start. So its parts are right, and what is
    /// final, but their [outcomes](crate::Part::outcome) mean nothing.
    pub fn renumber(&self, set: &[u32], consistent: bool) -> Option<Self> {
        let spreads = self.finals.only_first.then(|| self.spreads(set))?;
        let is_kept = |&at: &usize| spreads.finals[at] || spreads.parts[at] > 1 && !consistent;
        let mut columns: Vec<_> = (0..self.width()).filter(is_kept).collect();
        columns.sort_by_key(|&column| Reverse((spreads.finals[column], spreads.parts[column])));
        let (mut grid, mut reach) =
            (Grid::new(set.len(), columns.len()), reach(&spreads, &columns));
        self.gather(set, &columns, &mut grid)?;
        let (stride, to) = (grid.stride, grid.cells_mut());
        for (first, block) in (0..).step_by(LANES).zip(columns.chunks(LANES)) {
            let (mut numbers, mut last) = ([[0u8; 256]; LANES], [FINAL; LANES]);
            numbers.iter_mut().for_each(|numbers| numbers[usize::from(FINAL)] = FINAL);
            for row in to.chunks_mut(stride) {
                let lanes = row[first..][..block.len()].iter_mut().zip(&mut numbers).zip(&mut last);
                for ((cell, numbers), last) in lanes {
                    // Which outcomes are new is hard to predict, so this does not branch on it.
                    let number = &mut numbers[usize::from(*cell)];
                    let is_new = u8::from(*number == 0);
                    *last += is_new;
                    *number |= *last * is_new;
                    *cell = *number;
                }
            }
            reach.highest.extend(last.iter().max());
        }
        Some(Self {
            reach,
            ..self.derive(Cells::Bytes(grid), rows_of(set, self.rows.len()), columns.into_iter())
        })
    }

    /// Copies some columns of the rows of `set`, one cell at a time, if cells are bytes.
    fn gather(&self, set: &[u32], columns: &[usize], grid: &mut Grid<u8>) -> Option<()> {
        let stride = grid.stride;
        for (row, &code) in grid.cells_mut().chunks_mut(stride).zip(set) {
            let cells = self.outcome_numbers(code)?;
            row.iter_mut().zip(columns).for_each(|(cell, &column)| *cell = cells[column]);
        }
        Some(())
    }
}

/// What is known of these columns, of which those that can finish come first.
fn reach(spreads: &Spreads, columns: &[usize]) -> Reach {
    let widest = |block: &[usize]| {
        block.iter().map(|&column| spreads.parts[column] as u8).max().unwrap_or(0)
    };
    let mut parts: Vec<_> = columns.chunks(LANES).map(widest).collect();
    (1..parts.len()).rev().for_each(|block| parts[block - 1] = parts[block - 1].max(parts[block]));
    let finishing = columns.partition_point(|&column| spreads.finals[column]).div_ceil(LANES);
    Reach { parts, finishing, highest: Vec::new() }
}
