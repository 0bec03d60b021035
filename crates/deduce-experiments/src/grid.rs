//! The memory of an outcome table: rows of cells that start on cache lines.

use bytemuck::Pod;
use memmap2::MmapMut;

use crate::kernels::lanes::LANES;

/// From this size a table asks for huge pages. They are quicker to fault in, and a search that
/// hops between rows then hardly misses the translation cache.
const HUGE_PAGE: usize = 2 << 20;

#[derive(Debug)]
enum Store<T> {
    Heap(Vec<T>),
    Mapped(MmapMut),
}

#[derive(Debug)]
pub(crate) struct Grid<T> {
    store: Store<T>,
    start: usize,
    len: usize,
    pub stride: usize,
}

impl<T: Pod> Grid<T> {
    /// All zero.
    pub fn new(rows: usize, columns: usize) -> Self {
        Self::in_pages(rows, columns, HUGE_PAGE / 2)
    }

    /// The same, for a table that is soon dropped. The heap then has room that is ready for the next.
    pub fn brief(rows: usize, columns: usize) -> Self {
        Self::in_pages(rows, columns, 4 * HUGE_PAGE)
    }

    /// Pages are huge for more than `small` bytes.
    fn in_pages(rows: usize, columns: usize, small: usize) -> Self {
        // An odd number of lines per row spreads a column over all the sets of a cache.
        let stride = (columns.div_ceil(LANES) | 1) * LANES;
        let (len, cell) = (rows * stride, size_of::<T>());
        let bytes = (len * cell).next_multiple_of(HUGE_PAGE) + HUGE_PAGE;
        if let Some(Ok(map)) = (len * cell > small).then(|| MmapMut::map_anon(bytes)) {
            // Without huge pages the table works just the same.
            #[cfg(target_os = "linux")]
            let _ = map.advise(memmap2::Advice::HugePage);
            let start = map.as_ptr().align_offset(HUGE_PAGE).min(HUGE_PAGE) / cell;
            return Self { store: Store::Mapped(map), start, len, stride };
        }
        let cells = vec![T::zeroed(); len + LANES];
        Self {
            start: cells.as_ptr().align_offset(LANES).min(LANES),
            store: Store::Heap(cells),
            len,
            stride,
        }
    }

    #[inline]
    pub fn cells(&self) -> &[T] {
        let all = match &self.store {
            Store::Heap(cells) => &cells[..],
            Store::Mapped(map) => bytemuck::cast_slice(map),
        };
        &all[self.start..][..self.len]
    }

    pub fn cells_mut(&mut self) -> &mut [T] {
        let all = match &mut self.store {
            Store::Heap(cells) => &mut cells[..],
            Store::Mapped(map) => bytemuck::cast_slice_mut(map),
        };
        &mut all[self.start..][..self.len]
    }

    pub fn select(&self, rows: impl ExactSizeIterator<Item = usize>, columns: &[u32]) -> Self {
        let mut grid = Self::new(rows.len(), columns.len());
        let stride = grid.stride;
        for (to, row) in grid.cells_mut().chunks_mut(stride).zip(rows) {
            let from = &self.cells()[row * self.stride..][..self.stride];
            to.iter_mut().zip(columns).for_each(|(cell, &column)| *cell = from[column as usize]);
        }
        grid
    }
}
