//! Decides who chooses the next experiment, and adds the facts that explain the choice.

use deduce_game::Experiment;

use super::Adviser;
use super::advice::{Advice, AdviceError};
use crate::problem::strategy::Strategy;

/// The ranking that stands in for an optimal strategy.
fn stand_in(strategy: Strategy) -> Strategy {
    match strategy {
        Strategy::OptimalAverage => Strategy::EntModels,
        Strategy::OptimalWorst => Strategy::MaxModels,
        ranking => ranking,
    }
}

impl Adviser<'_> {
    /// The experiment to play next.
    pub fn advise(&mut self) -> Result<Advice, AdviceError> {
        if self.is_over() {
            return Err(AdviceError::Over);
        }
        let asked = self.options.strategy;
        let mut depth = self.options.max_depth.map(|most| most.saturating_sub(self.moves.len()));
        let is_limited = depth.is_some() && asked.is_optimal();
        let ranking = stand_in(if is_limited { Strategy::OptimalWorst } else { asked });
        let exact = match self.choose_exactly(ranking, depth) {
            // A play that has begun goes on, even if it cannot end in time.
            Err(AdviceError::NoStrategy(_)) if !self.moves.is_empty() => {
                depth = None;
                self.choose_exactly(ranking, None)?
            }
            exact => exact?,
        };
        if let Some((experiment, strategy)) = exact {
            let mut advice = self.explain(experiment, strategy, false, None)?;
            advice.may_overrun &= depth.is_none() || !strategy.is_optimal();
            return Ok(advice);
        }
        if let Some(code) = self.known().filter(|_| self.position().codes.len() == 1) {
            // The least final experiment need not be the cheapest.
            let mut advice =
                self.explain(self.finish(code)?, asked, self.game().has_costs(), None)?;
            advice.may_overrun &= depth.is_none_or(|left| left == 0);
            return Ok(advice);
        }
        let (experiment, best_final) = self.estimate(ranking)?;
        self.explain(experiment, ranking, true, best_final)
    }

    fn explain(
        &self,
        experiment: Experiment,
        strategy: Strategy,
        estimated: bool,
        best_final: Option<Experiment>,
    ) -> Result<Advice, AdviceError> {
        let codes = &self.position().codes;
        let split = self.circuits.split(&experiment, codes)?;
        let mut alternative = None;
        if !split.can_be_final
            && self.game().has_final_outcomes()
            && let Some(other) = best_final.or_else(|| self.best_guess(stand_in(strategy)))
        {
            alternative = Some((other.clone(), self.circuits.split(&other, codes)?));
        }
        let fell_back = strategy != self.options.strategy;
        let may_overrun = self.options.max_depth.is_some();
        Ok(Advice { experiment, strategy, fell_back, estimated, may_overrun, split, alternative })
    }
}
