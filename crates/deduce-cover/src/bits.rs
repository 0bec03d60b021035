//! Sets of small numbers as slices of words, and lists of such sets.

use multiversion::multiversion;

/// Whether a set has a number.
#[inline(always)]
pub fn has(bits: &[u64], at: usize) -> bool {
    bits[at / 64] >> (at % 64) & 1 == 1
}

/// Adds a number to a set.
#[inline(always)]
pub fn insert(bits: &mut [u64], at: usize) {
    bits[at / 64] |= 1 << (at % 64);
}

/// Takes a number out of a set.
#[inline(always)]
pub fn remove(bits: &mut [u64], at: usize) {
    bits[at / 64] &= !(1 << (at % 64));
}

/// The set of these numbers, all below `width`.
pub fn set_of(width: usize, members: impl IntoIterator<Item = usize>) -> Vec<u64> {
    let mut bits = vec![0; width.div_ceil(64).max(1)];
    members.into_iter().for_each(|at| insert(&mut bits, at));
    bits
}

/// The members of a set that is given word by word.
#[inline(always)]
pub fn members(words: impl IntoIterator<Item = u64>) -> impl Iterator<Item = usize> {
    words.into_iter().enumerate().flat_map(|(place, mut word)| {
        std::iter::from_fn(move || {
            let bit = (word != 0).then(|| place * 64 + word.trailing_zeros() as usize);
            word &= word.wrapping_sub(1);
            bit
        })
    })
}

/// The members of a set.
#[inline(always)]
pub fn ones(bits: &[u64]) -> impl Iterator<Item = usize> {
    members(bits.iter().copied())
}

/// The words of an intersection.
#[inline(always)]
pub fn both(a: &[u64], b: &[u64]) -> impl Iterator<Item = u64> {
    a.iter().zip(b).map(|(a, b)| a & b)
}

/// How many members a set has that is given word by word.
#[inline(always)]
pub fn count(words: impl IntoIterator<Item = u64>) -> usize {
    words.into_iter().map(|word| word.count_ones() as usize).sum()
}

/// Whether `b` has every member of `a`.
#[inline(always)]
pub fn is_subset(a: &[u64], b: &[u64]) -> bool {
    a.iter().zip(b).all(|(a, b)| a & !b == 0)
}

/// Sets of one width, end to end.
#[derive(Clone, Debug)]
pub struct Rows {
    /// How many words each set takes.
    pub words: usize,
    bits: Vec<u64>,
}

impl Rows {
    /// No sets yet, of numbers below `width`.
    pub fn new(width: usize) -> Self {
        Self { words: width.div_ceil(64).max(1), bits: Vec::new() }
    }

    /// How many sets there are.
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.bits.len() / self.words
    }

    /// Whether there is none.
    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.bits.is_empty()
    }

    /// One set.
    #[inline(always)]
    pub fn get(&self, row: usize) -> &[u64] {
        &self.bits[row * self.words..][..self.words]
    }

    /// All sets, in order.
    #[inline(always)]
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[u64]> + Clone {
        self.bits.chunks_exact(self.words)
    }

    /// Adds a set that is given word by word.
    #[inline(always)]
    pub fn push(&mut self, words: impl IntoIterator<Item = u64>) {
        self.bits.extend(words);
    }

    /// Adds an empty row, to be filled in.
    #[inline(always)]
    pub fn add(&mut self) -> &mut [u64] {
        let start = self.bits.len();
        self.bits.resize(start + self.words, 0);
        &mut self.bits[start..]
    }

    /// Sorts the numbers of some rows by how many `live` members they have.
    pub fn smallest_first(&self, rows: &[u32], live: &[u64]) -> Vec<u32> {
        sort_by_counting(self, rows, live)
    }

    /// The `most` smallest rows that hold no other, smallest first. Whatever meets a row meets
    /// those that hold it.
    pub fn minimal(&self, most: usize) -> Self {
        let (all, live) = (Vec::from_iter(0..self.len() as u32), vec![u64::MAX; self.words]);
        let mut kept = Self { words: self.words, bits: Vec::new() };
        for row in self.smallest_first(&all, &live).into_iter().map(|row| self.get(row as usize)) {
            if kept.len() == most {
                break;
            }
            if !kept.iter().any(|smaller| is_subset(smaller, row)) {
                kept.push(row.iter().copied());
            }
        }
        kept
    }
}

#[multiversion(targets("x86_64+avx2+popcnt+bmi1"))]
fn sort_by_counting(all: &Rows, rows: &[u32], live: &[u64]) -> Vec<u32> {
    let sizes: Vec<_> = rows.iter().map(|&row| count(both(all.get(row as usize), live))).collect();
    let mut starts = vec![0; sizes.iter().max().map_or(0, |most| most + 2)];
    sizes.iter().for_each(|size| starts[size + 1] += 1);
    (1..starts.len()).for_each(|size| starts[size] += starts[size - 1]);
    let mut sorted = vec![0; rows.len()];
    for (&row, size) in rows.iter().zip(sizes) {
        sorted[starts[size]] = row;
        starts[size] += 1;
    }
    sorted
}
