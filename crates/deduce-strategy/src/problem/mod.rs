//! The question that one search answers: a game, an end rule, and the moves that are allowed.

pub(crate) mod error;
pub(crate) mod grow;
pub(crate) mod options;
pub(crate) mod solution;
pub(crate) mod strategy;
pub(crate) mod sums;

use std::sync::Arc;

use deduce_experiments::{Part, Parts, Space, SpaceError, Stop, Table};
use deduce_game::{Experiment, Until};

/// An experiment, as a column of a table.
#[derive(Clone, Debug)]
pub(crate) struct Choice {
    pub table: Arc<Table>,
    pub column: usize,
}

/// A table that serves a set of codes and all its subsets. Without one, experiments are generated
/// for each set.
pub(crate) type Scope<'a> = Option<&'a Arc<Table>>;

/// How a part of the codes is ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ending {
    /// Once its answer is known.
    Known,
    /// On a final outcome, where each experiment's final outcomes fit at most one code.
    OneByOne,
    /// On a final outcome once its answer is known.
    Played,
}

pub(crate) struct Problem<'a, 'g> {
    pub space: &'a Space<'g>,
    pub ending: Ending,
    pub consistent: bool,
    /// For each code, what a play must find out, unless that is the code itself.
    pub answers: Option<&'a [u32]>,
    /// Whether codes differ in nothing but their outcomes, and experiments cost 1 each.
    pub plain: bool,
}

impl Problem<'_, '_> {
    pub fn until(&self) -> Until {
        if self.ending == Ending::Known { Until::Known } else { Until::Played }
    }

    /// Whether a bound on a part needs only its size.
    #[inline]
    pub fn by_size(&self) -> bool {
        self.plain && self.ending != Ending::Played
    }

    /// Whether the codes of `set` all have one answer.
    #[inline]
    pub fn is_known(&self, set: &[u32]) -> bool {
        match self.answers {
            Some(answers) => {
                set.iter().all(|&code| answers[code as usize] == answers[set[0] as usize])
            }
            None => set.len() <= 1,
        }
    }

    /// Whether the play ends with this outcome.
    #[inline]
    pub fn is_over(&self, part: Part) -> bool {
        (part.is_final || self.ending == Ending::Known) && self.is_known(part.codes)
    }

    /// Whether the experiment is allowed and gets anywhere. One that neither divides the codes nor
    /// ends the play leaves the same question, so no tree needs it.
    #[inline]
    pub fn is_useful(&self, parts: &Parts) -> bool {
        (parts.count() > 1 || self.is_over(parts.get(0)))
            && (!self.consistent || parts.iter().any(|part| part.is_final))
    }

    /// A table for a set that inherits none, if one is small enough.
    #[inline]
    pub fn own_table(
        &self,
        scope: Scope,
        set: &[u32],
        stop: &Stop,
    ) -> Result<Option<Arc<Table>>, SpaceError> {
        if scope.is_some() { Ok(None) } else { self.space.table_for(set, stop) }
    }

    /// A given experiment, ready to be played on `set`.
    pub fn choice(&self, experiment: &Experiment, set: &[u32]) -> Result<Choice, SpaceError> {
        Ok(Choice {
            table: Arc::new(self.space.table_of(std::slice::from_ref(experiment), set)?),
            column: 0,
        })
    }

    /// Whether experiments with one partition can still differ, by what is final.
    pub fn minds_finals(&self) -> bool {
        self.ending != Ending::Known
    }

    #[inline]
    pub fn weight(&self, set: &[u32]) -> u64 {
        match self.space.weights() {
            Some(weights) => set.iter().map(|&code| weights[code as usize]).sum(),
            None => set.len() as u64,
        }
    }
}
