//! Whether a few columns can meet some needs, by trying them. Near the leaves of a search this is
//! far quicker than a bound.

use multiversion::multiversion;

use crate::bits::{both, count, has, ones, remove};

/// With at most so many columns to go, they are tried without a bound.
pub const FEW: usize = 3;

/// Whether at most `left` of the `live` columns meet all `needs`. It is quickest with the smallest
/// needs first.
#[multiversion(targets("x86_64+avx2+popcnt+bmi1"))]
pub fn can_meet(needs: &[&[u64]], live: &[u64], left: usize, work: &mut usize) -> bool {
    // Some column of any one need is in the solution. A short look finds one that is small enough.
    let size = |need: &&&[u64]| count(both(need, live));
    let Some(smallest) = needs.iter().take(16 << left.min(8)).min_by_key(size) else { return true };
    if left == 0 {
        return false;
    }
    let tries: Vec<_> = both(smallest, live).collect();
    let (mut live, mut common, mut rest) = (live.to_vec(), live.to_vec(), Vec::new());
    *work += 200 + 2 * live.len() * needs.len().min(16 << left.min(8));
    for column in ones(&tries) {
        // Solutions with a column that has been tried have been seen.
        remove(&mut live, column);
        let mut unmet = needs.iter().filter(|need| !has(need, column));
        let is_enough = match left {
            1 => unmet.next().is_none(),
            2 => {
                common.copy_from_slice(&live);
                unmet.all(|need| {
                    *work += 12 + live.len();
                    common.iter_mut().zip(*need).fold(0, |any, (all, one)| {
                        *all &= one;
                        any | *all
                    }) != 0
                })
            }
            _ => {
                // Without a branch, since half of the needs go either way.
                rest.resize(needs.len(), needs[0]);
                let mut kept = 0;
                for need in needs {
                    rest[kept] = need;
                    kept += usize::from(!has(need, column));
                }
                *work += 2 * needs.len();
                can_meet(&rest[..kept], &live, left - 1, work)
            }
        };
        if is_enough {
            return true;
        }
    }
    false
}
