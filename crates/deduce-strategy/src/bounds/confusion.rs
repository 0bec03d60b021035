//! Guesses that aim at a goal. They order experiments, and prove nothing.
//!
//! Where few classes hold many codes, bounds by counting are nearly the same for all experiments. The
//! guess counts instead the pairs of codes of different classes that a part still confuses. The root of
//! that number grows with the weight of a part, so roots add up as totals do.

use deduce_experiments::{Parts, Position};

use crate::problem::strategy::Objective;
use crate::problem::sums::times;
use crate::problem::{Ending, Problem};

/// How many experiments a guess for the total adds to the bound, while all confusion is left.
const MIXING: f64 = 3.0;

/// What some parts confuse.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Confusion {
    /// The most classes in one part, and the parts' weight.
    pub classes: usize,
    pub weight: u64,
    /// The greatest root of a part, and the sum of all.
    hardest: f64,
    all: f64,
}

impl Confusion {
    /// Adds a part. `squares` is the sum of the squares of its classes' weights.
    #[inline]
    pub fn with(self, classes: usize, weight: u64, squares: f64) -> Self {
        let root = (square(weight) - squares).max(0.0).sqrt();
        Self {
            classes: self.classes.max(classes),
            weight: self.weight.saturating_add(weight),
            hardest: self.hardest.max(root),
            all: self.all + root,
        }
    }

    /// Adds a part whose classes have these weights.
    pub fn with_leaves(self, leaves: &[u64]) -> Self {
        self.with(leaves.len(), leaves.iter().sum(), leaves.iter().copied().map(square).sum())
    }

    /// The guess for an experiment that leaves this of the `whole`, and has this bound. `varies` says
    /// whether other experiments have other costs.
    #[inline]
    pub fn guess(
        self,
        whole: Self,
        objective: Objective,
        (cost, varies): (u64, bool),
        bound: u64,
    ) -> u64 {
        // In the worst case the hardest part decides.
        let others =
            (self.all - self.hardest) / if objective == Objective::Worst { 1024.0 } else { 1.0 };
        let left = (self.hardest + others) / whole.all.max(1.0);
        let guess = match objective {
            // What it costs, for the share of the confusion that it clears.
            _ if varies => (cost as f64 + 1e-6) / (1.0 - left).max(1e-9),
            Objective::Worst => self.classes.max(1) as f64 + left / 2.0,
            Objective::Total => {
                bound as f64 / times(cost, whole.weight).max(1) as f64 + MIXING * left
            }
        };
        // Numbers that are not negative are in the order of their bits.
        guess.to_bits() >> 2
    }
}

impl Problem<'_, '_> {
    /// What a position confuses, if that is a better guide than its bounds: where it has at least two
    /// codes to each of its `classes`. `leaves` is a buffer.
    pub fn confusion(
        &self,
        position: Position,
        classes: Option<&[u32]>,
        leaves: &mut Vec<u64>,
    ) -> Option<Confusion> {
        classes.filter(|_| self.ending == Ending::Known)?;
        self.leaves(position, classes, leaves);
        (2 * leaves.len() <= position.set.len()).then(|| Confusion::default().with_leaves(leaves))
    }

    /// What the parts of an experiment still confuse.
    pub fn confusion_left(
        &self,
        parts: &Parts,
        classes: Option<&[u32]>,
        leaves: &mut Vec<u64>,
    ) -> Confusion {
        let open = parts.iter().filter(|&part| !self.is_over(part));
        open.fold(Confusion::default(), |left, part| {
            self.leaves(part.position(), classes, leaves);
            left.with_leaves(leaves)
        })
    }
}

#[inline]
pub(crate) fn square(weight: u64) -> f64 {
    // Weights stay below 2⁶², and signed numbers convert faster.
    (weight as i64 as f64).powi(2)
}
