//! Narrows a table to one set, and sorts its experiments by how widely they spread it.
//!
//! No experiment has more parts on a subset than on the set, nor a final one that it lacked. A
//! kernel that reads the experiments in this order can stop once the rest are too weak to matter.

use super::lanes::{LANES, Lanes};
use super::rows::{Reach, Rows};
use super::vectors::Kernel;
use crate::grid::Grid;
use crate::table::{Cells, Table, rows_of};

/// Experiments that cannot finish are sorted into this many tiers, the last of them mixed.
const TIERS: usize = 5;

/// Copies each row, one tier's cells after another's.
struct Gather<'a> {
    rows: Rows<'a>,
    /// Each block that has cells of a tier, and which, in the order of the tiers.
    masks: &'a [(usize, u64)],
    grid: &'a mut Grid<u8>,
}

impl Kernel for Gather<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self) {
        let stride = self.grid.stride;
        for (row, out) in self.rows.chunks(1).zip(self.grid.cells_mut().chunks_mut(stride)) {
            let mut at = 0;
            for &(block, mask) in self.masks {
                for cells in row.block(block) {
                    out[at..at + LANES].copy_from_slice(&V::load(cells).compress(mask).bytes());
                }
                at += mask.count_ones() as usize;
            }
        }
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
        let widest = |block: &[usize]| {
            block.iter().map(|&column| spreads.parts[column] as u8).max().unwrap_or(0)
        };
        let mut parts: Vec<_> = columns.chunks(LANES).map(widest).collect();
        (1..parts.len())
            .rev()
            .for_each(|block| parts[block - 1] = parts[block - 1].max(parts[block]));
        let finishing = columns.partition_point(|&column| spreads.finals[column]).div_ceil(LANES);
        // A store is a whole vector wide, so each row has one to spare.
        let mut grid = Grid::new(set.len(), columns.len() + LANES);
        self.with_spread_rows(set, |rows| {
            self.vectors.run(Gather { rows, masks: &masks, grid: &mut grid })
        });
        let reach = Reach { parts, finishing };
        Some(Self {
            reach,
            ..self.derive(Cells::Bytes(grid), rows_of(set, self.rows.len()), columns.into_iter())
        })
    }
}
