//! Copies some columns of some rows, in any order.
//!
//! Sixteen rows at a time are turned over, so that one read fetches a column's cells for all of them.

use super::lanes::{LANES, Lanes};
use super::rows::{AHEAD, Rows};
use super::vectors::Kernel;
use crate::grid::Grid;

/// Turning over pays unless the columns that are wanted are fewer than one in so many.
const SPARSE: usize = 8;

pub(super) struct Gather<'a> {
    pub rows: Rows<'a>,
    pub columns: &'a [u32],
    /// All zero.
    pub grid: &'a mut Grid<u8>,
}

impl Kernel for Gather<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self) {
        let Self { rows, columns, grid } = self;
        let stride = grid.stride;
        if SPARSE * columns.len() < rows.blocks * LANES {
            for (to, from) in grid.cells_mut().chunks_mut(stride).zip(rows.whole()) {
                to.iter_mut().zip(columns).for_each(|(to, &column)| *to = from[column as usize]);
            }
            return;
        }
        // A turned block has its columns 16 apart side by side. The last block stays zero, for padding.
        let mut turned = vec![[[0; LANES]; 16]; rows.blocks + 1];
        let place = |&column: &u32| column / 64 * 64 + column % 16 * 4 + column / 16 % 4;
        let mut places: Vec<_> = columns.iter().map(place).collect();
        places.resize(columns.len().next_multiple_of(LANES), (rows.blocks * LANES) as u32);
        for (strip, to) in rows.chunks(16).zip(grid.cells_mut().chunks_mut(16 * stride)) {
            let mut cells = [&[0; LANES]; 16];
            for (block, turned) in turned[..rows.blocks].iter_mut().enumerate() {
                strip.prefetch(block + AHEAD);
                cells.iter_mut().zip(strip.block(block)).for_each(|(to, from)| *to = from);
                V::turn(
                    #[inline(always)]
                    |row, quarter| &cells[row].as_chunks().0[quarter],
                    turned,
                );
            }
            let (pieces, mut square) =
                (turned.as_flattened().as_flattened().as_chunks::<16>().0, [[0; LANES]; 16]);
            for (block, places) in places.as_chunks::<LANES>().0.iter().enumerate() {
                V::turn(
                    #[inline(always)]
                    |at, quarter| &pieces[places[16 * quarter + at] as usize],
                    &mut square,
                );
                for (to, row) in to.chunks_mut(stride).zip(&square) {
                    to[block * LANES..][..LANES].copy_from_slice(row);
                }
            }
        }
    }
}
