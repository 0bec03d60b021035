//! What a certificate is about.

use deduce_game::Until;
use deduce_tree::{FIXED_PLAN, Restrictions, Totals};

/// What no strategy has less of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Measure {
    /// The total, and so the average, of a tree.
    Total,
    /// The cost of a tree's dearest play.
    Worst,
    /// The cost of a fixed plan.
    Plan,
}

impl Measure {
    /// The measure that a strategy of this name claims to minimise, if any.
    pub fn of_strategy(name: &str) -> Option<Self> {
        match name {
            "optimal-average" => Some(Self::Total),
            "optimal-worst" => Some(Self::Worst),
            FIXED_PLAN => Some(Self::Plan),
            _ => None,
        }
    }

    /// The name of its field in the program's JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Total => "total",
            Self::Worst => "worst",
            Self::Plan => "plan_cost",
        }
    }

    /// Its value for a tree with these totals.
    pub fn value(self, totals: &Totals) -> u64 {
        if self == Self::Total { totals.total } else { totals.worst }
    }
}

/// Which strategies are compared, and by what.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Question {
    /// What is minimised.
    pub measure: Measure,
    /// When a play ends.
    pub until: Until,
    /// What the strategies keep to.
    pub restrictions: Restrictions,
}

impl Question {
    /// A question with no restrictions.
    pub fn new(measure: Measure, until: Until) -> Self {
        Self { measure, until, restrictions: Restrictions::default() }
    }
}
