//! The question that one search answers: a game, an end rule, and the moves that are allowed.

pub(crate) mod error;
pub(crate) mod grow;
pub(crate) mod options;
pub(crate) mod solution;
pub(crate) mod strategy;
pub(crate) mod sums;

use std::sync::Arc;

use deduce_experiments::{Part, Parts, Position, Space, SpaceError, Stop, Table};
use deduce_game::{Experiment, Until};

use self::sums::{plus, times};

/// An experiment, as a column of a table.
#[derive(Clone, Debug)]
pub(crate) struct Choice {
    pub table: Arc<Table>,
    pub column: usize,
}

/// The table of a position; in a static game it serves all subsets too. Without one, experiments
/// are generated for each position.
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
    /// For each code, what a play must find out, unless that is the code itself. In a game that moves
    /// these are classes whose members may share a leaf.
    pub answers: Option<&'a [u32]>,
    /// Whether different answers end in different leaves, however the play goes on.
    pub counts_leaves: bool,
    /// Whether codes differ in nothing but their outcomes, experiments cost 1 each, and a move that
    /// divides nothing is of no use.
    pub plain: bool,
    pub is_static: bool,
    /// Whether each move that is of use drops a code or ends the play.
    pub is_short: bool,
    /// Whether a move that has one outcome can be of use without ending the play.
    pub roams: bool,
    /// Whether a play can come back to a position.
    pub may_recur: bool,
}

impl<'a, 'g> Problem<'a, 'g> {
    /// `answers` are those of a static game.
    pub fn new(
        space: &'a Space<'g>,
        ending: Ending,
        consistent: bool,
        answers: Option<&'a [u32]>,
    ) -> Self {
        let (game, is_static) = (space.game(), space.game().is_static());
        let classes = if is_static { Some(answers) } else { space.leaf_classes() };
        let is_short =
            space.has_plain_outcomes() && (space.only_forbids() || game.state().slots().is_empty());
        let plain = is_short
            && classes == Some(None)
            && space.weights().is_none()
            && !game.has_costs()
            && !game.types().iter().any(|of_type| of_type.motion().has_varying_finals());
        Self {
            space,
            ending,
            consistent,
            answers: classes.flatten(),
            counts_leaves: classes.is_some() || ending == Ending::OneByOne,
            plain,
            is_static,
            is_short,
            roams: !is_short && !space.only_forbids() && !game.only_reveals(),
            may_recur: !is_short && !game.plays_each_once(),
        }
    }

    pub fn until(&self) -> Until {
        if self.ending == Ending::Known { Until::Known } else { Until::Played }
    }

    /// Whether a bound on a part needs only its size.
    #[inline]
    pub fn by_size(&self) -> bool {
        self.plain && self.ending != Ending::Played
    }

    /// Whether the secrets of a position have an answer in common.
    #[inline]
    pub fn is_known(&self, position: Position) -> bool {
        let set = position.set;
        match (position.arrival, self.answers) {
            (Some(arrival), _) => arrival.is_settled(),
            (_, Some(answers)) => {
                set.iter().all(|&code| answers[code as usize] == answers[set[0] as usize])
            }
            _ => set.len() <= 1,
        }
    }

    /// Whether the play ends with this outcome.
    #[inline]
    pub fn is_over(&self, part: Part) -> bool {
        (part.is_final || self.ending == Ending::Known) && self.is_known(part.position())
    }

    /// Whether the play is over before its first move.
    pub fn starts_over(&self, start: Position) -> bool {
        (self.space.game().starts_after_final() || !self.minds_finals()) && self.is_known(start)
    }

    /// Whether the experiment is allowed and gets anywhere. One that neither divides the codes nor
    /// ends the play leaves the same question, so no tree needs it, unless it changes the position.
    #[inline]
    pub fn is_useful(&self, from: Position, parts: &Parts) -> bool {
        let advances = match parts.count() {
            0 => false,
            1 => self.is_over(parts.get(0)) || self.roams && !parts.get(0).position().is(from),
            _ => true,
        };
        advances && (!self.consistent || parts.iter().any(|part| part.is_final))
    }

    /// A table for a position, unless it keeps the one that it inherits or can have none.
    #[inline]
    pub fn enter(
        &self,
        inherited: Scope,
        position: Position,
        stop: &Stop,
    ) -> Result<Option<Arc<Table>>, SpaceError> {
        self.space.enter(inherited, position, stop)
    }

    /// The scope of a position, given what it inherits and what [`enter`](Self::enter) gave it.
    #[inline]
    pub fn scope<'t>(&self, inherited: Scope<'t>, own: Scope<'t>) -> Scope<'t> {
        own.or(inherited.filter(|_| self.is_static))
    }

    /// A given experiment, ready to be played on a position.
    pub fn choice(&self, experiment: &Experiment, at: Position) -> Result<Choice, SpaceError> {
        let table = self.space.table_at(std::slice::from_ref(experiment), at)?;
        Ok(Choice { table: Arc::new(table), column: 0 })
    }

    /// Whether experiments with one partition can still differ, by what is final.
    pub fn minds_finals(&self) -> bool {
        self.ending != Ending::Known
    }

    /// The weight of the secret at a place of a position. Where moves change weights and they are not
    /// followed, each is 1.
    #[inline]
    pub fn weight_at(&self, position: Position, place: usize) -> u64 {
        let own = |all: &[u64]| all[position.set[place] as usize];
        position.weights().get(place).copied().unwrap_or_else(|| self.code_weights().map_or(1, own))
    }

    #[inline]
    pub fn weight(&self, position: Position) -> u64 {
        match (position.weights(), self.code_weights()) {
            ([], Some(weights)) => position.set.iter().map(|&code| weights[code as usize]).sum(),
            ([], None) => position.set.len() as u64,
            (weights, _) => weights.iter().sum(),
        }
    }

    #[inline]
    pub fn code_weights(&self) -> Option<&[u64]> {
        self.space.weights().filter(|_| self.is_short || !self.space.game().has_hidden_moves())
    }

    /// What a move of a game that moves costs, times the weights of those who pay for it.
    pub fn paid(&self, parts: &Parts) -> u64 {
        let paid =
            |part: Part| times(part.arrival.map_or(0, |a| a.cost()), self.weight(part.position()));
        parts.iter().map(paid).fold(0, plus)
    }
}
