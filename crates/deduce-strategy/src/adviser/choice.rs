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
        let (asked, ranking) = (self.options.strategy, stand_in(self.options.strategy));
        if let Some((experiment, strategy)) = self.choose_exactly(ranking)? {
            return self.explain(experiment, strategy, false, None);
        }
        if let Some(code) = self.known().filter(|_| self.position().codes.len() == 1) {
            // The least final experiment need not be the cheapest.
            return self.explain(self.finish(code)?, asked, self.game().has_costs(), None);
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
        Ok(Advice { experiment, strategy, fell_back, estimated, split, alternative })
    }
}
