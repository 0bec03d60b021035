//! The outcomes of a list of experiments, with one column for each way to divide the codes.
//!
//! They are kept twice: by column, to divide blocks, and by code as bit planes, so that the columns
//! which tell two codes apart take a few words of exclusive or.

use std::collections::hash_map::Entry;

use deduce_cover::Group;
use deduce_cover::bits::{Rows, set_of};
use deduce_experiments::Space;
use deduce_game::Experiment;
use rustc_hash::FxHashMap;
use xxhash_rust::xxh3::xxh3_128;

use super::blocks::outcomes;
use crate::problem::halting::{Halt, Record};

/// The cells of one table from which a matrix is filled.
const PIECE_CELLS: usize = 1 << 22;

/// With more columns than this, none is compared with all others.
const MAX_COMPARED: usize = 3000;

/// The most bytes that a cell takes, with room for the smaller matrices that are made from it.
pub(super) const CELL_BYTES: usize = 8;

pub(super) struct Matrix {
    /// The codes, sorted, and the place of each among them.
    set: Vec<u32>,
    places: Vec<u32>,
    /// In each column, outcomes are numbered as they turn up.
    cells: Vec<u16>,
    planes: Vec<u64>,
    depth: usize,
    /// For each column, its number of outcomes, its cost, and its place in the list.
    parts: Vec<usize>,
    pub costs: Vec<u64>,
    pub numbers: Vec<usize>,
    columns: FxHashMap<u128, usize>,
}

/// Numbers outcomes as they turn up.
#[derive(Default)]
struct Numbering {
    numbers: Vec<u32>,
    cells: Vec<u16>,
}

impl Numbering {
    /// How many outcomes there are, and a hash of the cells.
    fn read(&mut self, outcomes: impl Iterator<Item = u32>) -> (usize, u128) {
        let mut count = 0;
        self.numbers.clear();
        self.cells.clear();
        for outcome in outcomes.map(|outcome| outcome as usize) {
            if outcome >= self.numbers.len() {
                self.numbers.resize(outcome + 1, u32::MAX);
            }
            if self.numbers[outcome] == u32::MAX {
                (self.numbers[outcome], count) = (count, count + 1);
            }
            self.cells.push(self.numbers[outcome] as u16);
        }
        (count as usize, xxh3_128(bytemuck::cast_slice(&self.cells)))
    }
}

impl Matrix {
    /// `None` if some experiment has more outcomes than a cell can number.
    pub fn new<T>(
        space: &Space,
        experiments: &[Experiment],
        record: &mut Record<T>,
    ) -> Result<Option<Self>, Halt> {
        let (mut matrix, mut numbering) = (Self::empty(space.all()), Numbering::default());
        let (set, mut shown) = (space.all(), vec![0; space.codes().len()]);
        let step = (PIECE_CELLS / set.len()).max(64);
        for (piece, first) in experiments.chunks(step).zip((0..).step_by(step)) {
            record.spend(8 * piece.len() * set.len())?;
            let table = space.table_of(piece, &set)?;
            for column in 0..piece.len() {
                outcomes(&table, column, &set, &mut shown);
                let read = numbering.read(set.iter().map(|&code| shown[code as usize]));
                if read.0 > usize::from(u16::MAX) {
                    return Ok(None);
                }
                matrix.add(read, &numbering.cells, table.cost(column), first + column);
            }
        }
        Ok(Some(matrix.with_planes()))
    }

    /// The matrix on some of its codes, sorted.
    pub fn on(&self, set: Vec<u32>) -> Self {
        let (mut matrix, mut numbering) = (Self::empty(set), Numbering::default());
        for column in 0..self.width() {
            let read = numbering.read(matrix.set.iter().copied().map(self.column(column)));
            matrix.add(read, &numbering.cells, self.costs[column], self.numbers[column]);
        }
        matrix.with_planes()
    }

    /// Just these columns.
    pub fn select(&self, columns: &[usize]) -> Self {
        let mut matrix = Self::empty(self.set.clone());
        for &column in columns {
            matrix.push(self.parts[column], self.cells(column));
            matrix.costs.push(self.costs[column]);
            matrix.numbers.push(self.numbers[column]);
        }
        matrix.with_planes()
    }

    fn empty(set: Vec<u32>) -> Self {
        let mut places = vec![0; set.last().map_or(0, |&last| last as usize + 1)];
        set.iter().zip(0..).for_each(|(&code, place)| places[code as usize] = place);
        let (cells, planes, parts, costs, numbers, columns) = Default::default();
        Self { set, places, cells, planes, depth: 0, parts, costs, numbers, columns }
    }

    /// Of experiments that divide the codes alike, a plan needs only the cheapest.
    fn add(&mut self, (parts, hash): (usize, u128), cells: &[u16], cost: u64, number: usize) {
        match self.columns.entry(hash) {
            Entry::Occupied(same) if cost < self.costs[*same.get()] => {
                (self.costs[*same.get()], self.numbers[*same.get()]) = (cost, number);
            }
            Entry::Vacant(new) if parts > 1 => {
                new.insert(self.costs.len());
                self.costs.push(cost);
                self.numbers.push(number);
                self.push(parts, cells);
            }
            _ => {}
        }
    }

    fn push(&mut self, parts: usize, cells: &[u16]) {
        self.parts.push(parts);
        self.cells.extend(cells);
    }

    fn with_planes(mut self) -> Self {
        let (words, height) = (self.words(), self.set.len());
        self.depth = self.fan_out().next_power_of_two().ilog2() as usize;
        self.planes = vec![0; height * self.depth * words];
        let mut bits = vec![0u64; height];
        for (word, columns) in self.cells.chunks(64 * height).enumerate() {
            for plane in 0..self.depth {
                for (bit, cells) in columns.chunks(height).enumerate() {
                    let pairs = bits.iter_mut().zip(cells);
                    pairs.for_each(|(bits, &cell)| *bits |= u64::from(cell >> plane & 1) << bit);
                }
                for (place, bits) in bits.iter_mut().enumerate() {
                    self.planes[(place * self.depth + plane) * words + word] = std::mem::take(bits);
                }
            }
        }
        self
    }

    pub fn width(&self) -> usize {
        self.costs.len()
    }

    pub fn size(&self) -> usize {
        self.cells.len()
    }

    pub fn fan_out(&self) -> usize {
        self.parts.iter().copied().max().unwrap_or(1)
    }

    fn words(&self) -> usize {
        self.width().div_ceil(64).max(1)
    }

    fn cells(&self, column: usize) -> &[u16] {
        &self.cells[column * self.set.len()..][..self.set.len()]
    }

    /// The outcome of each code.
    #[inline(always)]
    pub fn column(&self, column: usize) -> impl Fn(u32) -> u32 {
        let cells = self.cells(column);
        move |code| cells[self.places[code as usize] as usize].into()
    }

    /// The column that divides the codes as these outcomes do.
    pub fn find(&self, shown: &[u32]) -> Option<usize> {
        let read = Numbering::default().read(self.set.iter().map(|&code| shown[code as usize]));
        self.columns.get(&read.1).copied()
    }

    /// Adds the set of the columns that divide some codes. Returns the work.
    #[inline]
    pub fn add_need(&self, codes: &[u32], needs: &mut Rows) -> usize {
        let (words, need) = (needs.words, needs.add());
        let planes = |code: u32| {
            let size = self.depth * words;
            self.planes[self.places[code as usize] as usize * size..][..size].chunks_exact(words)
        };
        for &other in &codes[1..] {
            for (ours, theirs) in planes(codes[0]).zip(planes(other)) {
                need.iter_mut().zip(ours.iter().zip(theirs)).for_each(|(n, (a, b))| *n |= a ^ b);
            }
        }
        20 + codes.len() * self.depth * words / 2
    }

    /// The columns that no other divides further at no more cost. A plan can take that other instead.
    pub fn undominated(&self) -> Vec<u64> {
        let mut images = Vec::new();
        let mut refines = |fine: usize, coarse: usize| {
            images.clear();
            self.cells(fine).iter().zip(self.cells(coarse)).all(|(&cell, &image)| {
                if usize::from(cell) == images.len() {
                    images.push(image);
                }
                images[usize::from(cell)] == image
            })
        };
        let others = 0..if self.width() > MAX_COMPARED { 0 } else { self.width() };
        let is_kept = |&column: &usize| {
            !others.clone().any(|other| {
                self.parts[other] > self.parts[column]
                    && self.costs[other] <= self.costs[column]
                    && refines(other, column)
            })
        };
        set_of(self.width(), (0..self.width()).filter(is_kept))
    }

    /// How the game's symmetries that keep its codes permute its columns.
    pub fn group<T>(&self, space: &Space, record: &mut Record<T>) -> Result<Group, Halt> {
        let mut numbering = Numbering::default();
        Group::induced((&space.symmetries(&self.set), self.width()), |column, images| {
            record.spend(50 + 3 * images.len())?;
            let cells = self.cells(column);
            let moved = images.iter().map(|&place| cells[place as usize].into());
            Ok(numbering.read(moved).1 ^ u128::from(self.costs[column]))
        })
    }
}
