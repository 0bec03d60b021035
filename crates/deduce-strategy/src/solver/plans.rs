//! The entry point for a fixed plan.

use deduce_experiments::Stop;

use super::Solver;
use super::memory::MemoryBudget;
use crate::plan::best_plan;
use crate::plan::refusals::check_plan;
use crate::problem::error::SolveError;
use crate::problem::solution::Solution;
use crate::problem::{Ending, Problem};

impl Solver<'_> {
    /// A plan ends once the answer is known, whatever rule the solver has for trees by default.
    pub(super) fn plan(&self, stop: &Stop) -> Result<Solution, SolveError> {
        check_plan(self.space.game(), &self.options)?;
        let problem = Problem::new(&self.space, Ending::Known, false, self.answers.as_deref());
        let bytes = MemoryBudget::new(self.options.memory_limit).cache(&self.space, 1);
        let bytes = usize::try_from(bytes.unwrap_or(0)).unwrap_or(usize::MAX);
        self.install(|| best_plan(&problem, &self.options, bytes, stop))
    }
}
