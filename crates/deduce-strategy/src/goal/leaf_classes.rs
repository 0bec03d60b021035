//! Counts the leaves that must differ, where that is more than the answers.
//!
//! A code lies *between* two others if each experiment gives it the outcome of one of them. It then
//! ends in any leaf that both do. Call two codes *neighbours* if no other lies between them. By
//! induction on the experiments that tell them apart, any two codes of a leaf are linked by neighbours
//! within it, all of one answer. So join the neighbours that have the same answer: codes of different
//! classes never share a leaf, and counting classes bounds a tree as counting answers does.
//!
//! For a median these are the *compatible solutions* of Dörrer et al.: an item, and those below it.
//! The codes in between must be in the set, as they are in whatever a play leaves.

use deduce_experiments::{SpaceError, Stop};

use super::differences::Differences;

/// The most words that are compared.
const MAX_WORK: usize = 1 << 28;

/// Where a code has more neighbours than this, each answer is all but sure to be one class.
const MAX_NEIGHBOURS: usize = 128;

/// The class of each code, unless classes are just answers, or too dear to find.
pub(crate) fn leaf_classes(
    differences: &Differences,
    answers: &[u32],
    symmetries: &[Vec<u32>],
    stop: &Stop,
) -> Result<Option<Vec<u32>>, SpaceError> {
    let (count, scan) = (answers.len(), answers.len() * differences.work());
    // A symmetry maps neighbours to neighbours and answers to answers, so one code per orbit will do.
    let mut orbits = Classes::new(count);
    for images in symmetries {
        images.iter().zip(0..).for_each(|(&image, code)| _ = orbits.join(code, image));
    }
    if orbits.count.saturating_mul(scan) > MAX_WORK {
        return Ok(None);
    }
    let fewest = answers.iter().max().map_or(0, |&last| last as usize + 1);
    let (mut classes, mut work) = (Classes::new(count), 0);
    for code in (0..count as u32).filter(|&code| orbits.first(code) == code) {
        stop.check()?;
        let Some(mut others) = neighbours(differences, code, count, &mut work) else {
            return Ok(None);
        };
        others.retain(|&other| answers[other as usize] == answers[code as usize]);
        let mut pairs: Vec<_> = others.into_iter().map(|other| (code, other)).collect();
        while let Some((a, b)) = pairs.pop() {
            if classes.join(a, b) {
                pairs.extend(
                    symmetries.iter().map(|images| (images[a as usize], images[b as usize])),
                );
            }
        }
        if classes.count == fewest {
            return Ok(None);
        }
    }
    // The first code of a class comes before the others.
    let (mut numbers, mut next) = (vec![0; count], 0..);
    for code in 0..count {
        numbers[code] = match classes.first(code as u32) as usize {
            first if first == code => next.next().unwrap_or(0),
            first => numbers[first],
        };
    }
    Ok(Some(numbers))
}

/// The codes that nothing tells from `code`, and its neighbours, one for each row of outcomes. `None`
/// if they are too many, or once the work is too much.
fn neighbours(
    differences: &Differences,
    code: u32,
    count: usize,
    work: &mut usize,
) -> Option<Vec<u32>> {
    let is_between = |middle: u32, end: u32| {
        (0..differences.words).all(|word| {
            differences.word(code, middle, word) & differences.word(middle, end, word) == 0
        })
    };
    let (mut twins, mut nearest) = (Vec::new(), Vec::<u32>::new());
    for other in 0..count as u32 {
        let nearer = nearest.iter().position(|&near| is_between(near, other));
        // Most comparisons end with their first word.
        *work += differences.work() + nearer.unwrap_or(2 * nearest.len());
        match nearer {
            _ if *work > MAX_WORK || nearest.len() > MAX_NEIGHBOURS => return None,
            // What has just ruled out one code is likely to rule out the next.
            Some(place) => nearest.swap(0, place),
            None if differences.distance(code, other) == 0 => twins.push(other),
            None => {
                nearest.retain(|&far| !is_between(other, far));
                nearest.push(other);
            }
        }
    }
    Some([twins, nearest].concat())
}

/// Classes of codes that only ever merge.
struct Classes {
    /// For each code an earlier one of its class, or itself if it is the first.
    earlier: Vec<u32>,
    count: usize,
}

impl Classes {
    fn new(count: usize) -> Self {
        Self { earlier: (0..count as u32).collect(), count }
    }

    fn first(&mut self, mut code: u32) -> u32 {
        while self.earlier[code as usize] != code {
            let next = self.earlier[self.earlier[code as usize] as usize];
            (self.earlier[code as usize], code) = (next, next);
        }
        code
    }

    /// Returns whether they were apart.
    fn join(&mut self, a: u32, b: u32) -> bool {
        let (a, b) = (self.first(a), self.first(b));
        self.earlier[a.max(b) as usize] = a.min(b);
        self.count -= usize::from(a != b);
        a != b
    }
}
