//! For any two codes, the experiments on which they differ, as bits.

use std::sync::Arc;

use deduce_experiments::{SpaceError, Stop, Table};

/// The columns in one word of bits, and in one block of a table.
pub(crate) const WORD: usize = 64;

#[derive(Debug)]
pub(crate) struct Differences {
    /// One experiment for each partition of the codes, the cheapest first.
    pub table: Arc<Table>,
    /// Every outcome's number lies in this range.
    pub outcomes: std::ops::RangeInclusive<u8>,
    /// How many words hold a bit per column.
    pub words: usize,
    /// For each code and word, those binary digits of its outcomes that not all codes share.
    digits: Vec<u64>,
    planes: usize,
}

impl Differences {
    /// `whole` has the codes numbered in `all`, which are all there are, and cells of bytes. With
    /// `thin`, only the first of the cheapest experiments with one partition is kept: a tree can play
    /// it in place of any other.
    pub fn new(whole: &Table, all: &[u32], thin: bool, stop: &Stop) -> Result<Self, SpaceError> {
        let mut columns: Vec<_> = (0..whole.width() as u32).collect();
        columns.sort_by_key(|&column| whole.cost(column as usize));
        if thin {
            let firsts = firsts(whole, all, columns.clone(), stop)?;
            columns.retain(|&column| firsts[column as usize]);
        }
        let table = Arc::new(whole.select(all, &columns).also_by_column());
        let (mut low, mut high, mut varying) = (u8::MAX, 0, 0);
        let first = row(&table, 0);
        for &code in all {
            for (&cell, &other) in row(&table, code)[..table.width()].iter().zip(first) {
                (low, high, varying) = (low.min(cell), high.max(cell), varying | cell ^ other);
            }
        }
        let planes: Vec<_> = (0..8).filter(|plane| varying >> plane & 1 == 1).collect();
        let words = table.width().div_ceil(WORD);
        let mut digits = Vec::with_capacity(all.len() * words * planes.len());
        for &code in all {
            for block in row(&table, code).as_chunks::<WORD>().0 {
                digits.extend(planes.iter().map(|&plane| digit(block, plane)));
            }
        }
        Ok(Self { table, outcomes: low..=high, words, digits, planes: planes.len() })
    }

    /// The numbers of a code's outcomes, padded to whole words.
    #[inline]
    pub fn row(&self, code: u32) -> &[u8] {
        row(&self.table, code)
    }

    /// One word of the columns on which two codes differ.
    #[inline(always)]
    pub fn word(&self, a: u32, b: u32, word: usize) -> u64 {
        let at = |code: u32| (code as usize * self.words + word) * self.planes;
        if self.planes == 1 {
            return self.digits[at(a)] ^ self.digits[at(b)];
        }
        (0..self.planes)
            .fold(0, |bits, plane| bits | self.digits[at(a) + plane] ^ self.digits[at(b) + plane])
    }

    /// A number that two codes share just if they have the same outcome in a column.
    #[inline(always)]
    pub fn outcome(&self, code: u32, column: usize) -> u8 {
        let at = (code as usize * self.words + column / WORD) * self.planes;
        let digit = |plane: usize| (self.digits[at + plane] >> (column % WORD) & 1) as u8;
        if self.planes == 1 {
            digit(0)
        } else {
            (0..self.planes).fold(0, |sum, plane| sum << 1 | digit(plane))
        }
    }

    /// On how many columns two codes differ.
    #[inline]
    pub fn distance(&self, a: u32, b: u32) -> u32 {
        (0..self.words).map(|word| self.word(a, b, word).count_ones()).sum()
    }

    /// How many words it takes to compare two codes.
    pub fn work(&self) -> usize {
        (self.words * self.planes).max(1)
    }

    /// How many columns cost at most so much. They are the first.
    #[inline]
    pub fn within(&self, budget: u64) -> usize {
        let (mut low, mut high) = (0, self.table.width());
        if high > 0 && self.table.cost(high - 1) <= budget {
            return high;
        }
        while low < high {
            let middle = low.midpoint(high);
            if self.table.cost(middle) <= budget { low = middle + 1 } else { high = middle }
        }
        low
    }
}

#[inline]
fn row(table: &Table, code: u32) -> &[u8] {
    table.outcome_numbers(code).expect("the cells are bytes")
}

/// One binary digit of each of 64 bytes.
fn digit(block: &[u8; WORD], plane: u32) -> u64 {
    let gather = |bytes: &[u8; 8]| {
        (u64::from_le_bytes(*bytes) >> plane & 0x0101_0101_0101_0101)
            .wrapping_mul(0x0102_0408_1020_4080)
            >> 56
    };
    block.as_chunks::<8>().0.iter().rev().fold(0, |bits, bytes| bits << 8 | gather(bytes))
}

/// For each column, whether it is the first in `order` that has its partition of the codes.
fn firsts(
    table: &Table,
    all: &[u32],
    order: Vec<u32>,
    stop: &Stop,
) -> Result<Vec<bool>, SpaceError> {
    // With outcomes renamed in the order in which they turn up, equal partitions are equal columns.
    let (mut names, mut met) = (vec![[0u8; 256]; table.width()], vec![0u8; table.width()]);
    let (mut groups, mut firsts) = (vec![order], vec![false; table.width()]);
    groups.retain(|group| !group.is_empty());
    for &code in all {
        if code % 1024 == 0 {
            stop.check()?;
        }
        let (cells, mut at) = (row(table, code), 0);
        let mut name = |&column: &u32| {
            let name = &mut names[column as usize][usize::from(cells[column as usize])];
            if *name == 0 {
                met[column as usize] += 1;
                *name = met[column as usize];
            }
            *name
        };
        while let Some(group) = groups.get_mut(at) {
            let first = name(&group[0]);
            if group[1..].iter().any(|column| name(column) != first) {
                let others = group.extract_if(.., |column| name(column) != first).collect();
                groups.push(others);
            }
            if let [only] = groups[at][..] {
                firsts[only as usize] = true;
                groups.swap_remove(at);
            } else {
                at += 1;
            }
        }
    }
    groups.iter().for_each(|group| firsts[group[0] as usize] = true);
    Ok(firsts)
}
