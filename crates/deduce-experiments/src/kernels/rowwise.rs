//! Kernels that go along one row at a time: filling it from bit planes, and finding its finals.

use deduce_logic::Plane;

use super::STARTS;
use super::lanes::{LANES, Lanes};
use super::rows::{FINAL, Rows};
use super::vectors::{Kernel, Vectors};
use crate::table::Table;

struct Decode<'a> {
    planes: &'a [Plane<'a>],
    pages: &'a [[u8; 256]],
    from: usize,
    out: &'a mut [u8],
}

impl Kernel for Decode<'_> {
    type Output = Option<usize>;

    #[inline(always)]
    fn run<V: Lanes>(self) -> Option<usize> {
        let (low, high) = self.planes.split_at(self.planes.len().min(8));
        for (word, out) in self.out.chunks_mut(LANES).enumerate().skip(self.from / LANES) {
            let cells = pack::<V>(low, word).translate(pack::<V>(high, word), self.pages);
            let unknown = V::splat(1).exceeds(cells).trailing_zeros() as usize;
            if unknown < out.len() {
                return Some(word * LANES + unknown);
            }
            match out.first_chunk_mut() {
                Some(whole) => *whole = cells.bytes(),
                None => out.copy_from_slice(&cells.bytes()[..out.len()]),
            }
        }
        None
    }
}

#[inline(always)]
fn pack<V: Lanes>(planes: &[Plane], word: usize) -> V {
    let mut bytes = V::splat(0);
    for (bit, plane) in planes.iter().enumerate() {
        bytes = bytes.or(V::from_bits(plane.word(word), 1 << bit));
    }
    bytes
}

/// Reads up to 16 planes as one number per lane, and writes its entry in `pages` to `out`, from
/// the lane `from` on. Stops at the first lane whose entry is zero, and returns it.
pub(crate) fn decode(
    vectors: Vectors,
    planes: &[Plane],
    pages: &[[u8; 256]],
    from: usize,
    out: &mut [u8],
) -> Option<usize> {
    vectors.run(Decode { planes, pages, from, out })
}

/// Whether each row has [`FINAL`], and whether no column has it twice.
struct Finals<'a>(Rows<'a>);

impl Kernel for Finals<'_> {
    type Output = (Vec<bool>, bool);

    #[inline(always)]
    fn run<V: Lanes>(self) -> (Vec<bool>, bool) {
        let (mut seen, mut twice, mut finished) = (vec![0; self.0.blocks], 0, Vec::new());
        for row in self.0.chunks(1) {
            let mut any = 0;
            for (block, seen) in seen.iter_mut().enumerate() {
                for cells in row.block(block) {
                    let here = V::splat(1).exceeds(V::load(cells).xor(V::splat(FINAL)));
                    (any, twice, *seen) = (any | here, twice | (*seen & here), *seen | here);
                }
            }
            finished.push(any != 0);
        }
        (finished, twice == 0)
    }
}

impl Table {
    /// Whether each code of `set` has a final outcome under some experiment, and whether it is
    /// proved that each experiment's final outcomes together fit at most one of them.
    pub(crate) fn finishes(&self, set: &[u32]) -> (Vec<bool>, bool) {
        let by_vectors = STARTS.with_borrow_mut(|starts| {
            self.byte_rows(set, starts)
                .filter(|_| self.finals.only_first)
                .map(|rows| self.vectors.run(Finals(rows)))
        });
        by_vectors.unwrap_or_else(|| {
            let mut counts = vec![0; self.width()];
            let finishes = |&code: &u32| {
                let (bytes, wide) = self.row(code);
                let outcomes =
                    bytes.iter().map(|&byte| u32::from(byte)).chain(wide.iter().copied());
                let finals =
                    outcomes.zip(&mut counts).filter(|pair| self.finals.marks[pair.0 as usize]);
                finals.map(|(_, count)| *count += 1).count() > 0
            };
            (set.iter().map(finishes).collect(), counts.iter().all(|&count| count <= 1))
        })
    }
}
