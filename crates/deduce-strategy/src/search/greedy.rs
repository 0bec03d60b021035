//! The first tree of a search.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use deduce_experiments::SpaceError;
use deduce_tree::Tree;

use super::driver::{Driver, Incumbent};
use super::task::{ANY_DEPTH, Objective};
use crate::problem::grow::Stage;
use crate::problem::strategy::Strategy;
use crate::problem::sums::{INFINITE, past_limit, times};
use crate::ranking::builtin::BuiltinRanking;

/// The greedy tree of a game that moves is given up at so many experiments.
const MAX_GREEDY: usize = 1 << 20;

/// Where plays have no length that is known beforehand, none is taken to be longer than this.
const MAX_MOVES: usize = 1 << 20;

impl Driver<'_, '_> {
    /// Whether the greedy tree is that of `max-models`. Where sizes alone decide, the search's own
    /// guesses aim at the total, and the largest part is a better guide to the worst case.
    pub(super) fn starts_by_ranking(&self) -> bool {
        let problem = self.bounder.problem;
        self.objective() == Objective::Worst
            && problem.by_size()
            && problem.is_static
            && problem.space.is_listed()
    }

    /// The tree of the experiments that look best, unless it breaks a restriction or gets lost.
    pub(super) fn greedy_tree(&self) -> Result<Option<Tree>, SpaceError> {
        let depth = self.options.max_depth.unwrap_or(ANY_DEPTH);
        let (problem, plays) = (self.bounder.problem, AtomicUsize::new(0));
        let ranking = self
            .starts_by_ranking()
            .then(|| BuiltinRanking::new(problem, Strategy::MaxModels, self.stop));
        let greedy = |stage: Stage| {
            let wanders =
                !problem.is_short && (stage.recurs() || plays.fetch_add(1, Relaxed) > MAX_GREEDY);
            match &ranking {
                _ if stage.path.depth >= depth || wanders => Ok(None),
                Some(ranking) => ranking.choose(stage),
                None => self.bounder.greedy(self.task(stage), self.objective(), false, self.stop),
            }
        };
        Ok(self.grow(&greedy)?.filter(|tree| depth > 0 || tree.nodes().len() == 1))
    }

    pub fn first_tree(&self) -> Result<Option<Incumbent>, SpaceError> {
        // Where codes weigh nothing, a greedy play can pass the limits although no optimal one does.
        let is_cheap = |tree: &Tree| {
            self.dearest_play() < INFINITE
                || tree.checked_totals(self.bounder.problem.space.game()).is_ok_and(|totals| {
                    self.objective() != Objective::Worst || totals.worst < INFINITE
                })
        };
        let greedy = self.greedy_tree()?.filter(is_cheap);
        let tree = greedy.map_or_else(|| self.any_tree(), |tree| Ok(Some(tree)))?;
        self.bounder.problem.space.fault()?;
        match tree.map(|tree| self.rate(tree, 0)).transpose()? {
            Some(best) if best.totals.total.max(best.upper) >= INFINITE => Err(past_limit()),
            None if self.dearest_play() >= INFINITE => Err(past_limit()),
            best => Ok(best),
        }
    }

    /// No play that a search tries costs more than this: in a static game, each experiment but a
    /// given first one drops a code or ends the play.
    pub(super) fn dearest_play(&self) -> u64 {
        let longest =
            if self.bounder.problem.is_short { self.root().set.len() + 1 } else { MAX_MOVES };
        let depth = self.options.max_depth.unwrap_or(ANY_DEPTH).min(longest);
        times(self.bounder.greatest_cost, depth as u64)
    }
}
