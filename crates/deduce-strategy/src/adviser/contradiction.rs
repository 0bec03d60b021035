//! Explains an impossible outcome by a minimal set of earlier ones.

use deduce_game::{Experiment, Knowledge, Outcome};

use super::Adviser;
use super::advice::AdviceError;

impl Adviser<'_> {
    /// If the outcome is impossible, the places in [`moves`](Self::moves) of earlier answers that
    /// rule it out together, and none of which can be spared. The list is empty if no code at all
    /// gives the outcome.
    ///
    /// If a single mistyped answer is to blame, it is the new one or is in the list. An answer
    /// whose need the SAT solver cannot decide stays in the list.
    pub fn contradiction(
        &self,
        experiment: &Experiment,
        outcome: &Outcome,
    ) -> Result<Option<Vec<usize>>, AdviceError> {
        if self.is_possible(experiment, outcome)? {
            return Ok(None);
        }
        let start = &self.positions[0];
        if let Some(knowledge) = &start.knowledge {
            let mut knowledge = knowledge.clone();
            knowledge.learn(experiment, outcome);
            return Ok(Some(self.minimal(|kept| self.refutes(&knowledge, kept))));
        }
        let mut groups = self.circuits.group(experiment, &start.codes)?;
        let giving = groups.remove(outcome).unwrap_or_default();
        let giving = giving.into_iter().map(|place| start.codes.get(place)).collect();
        // For each earlier answer, which of the codes that give the outcome agree with it.
        let mut agreeing = Vec::new();
        for (experiment, outcome) in &self.moves {
            let mut groups = self.circuits.group(experiment, &giving)?;
            agreeing.push(groups.remove(outcome).unwrap_or_default());
        }
        Ok(Some(self.minimal(|kept| {
            let agrees = |code| kept.iter().all(|&at| agreeing[at].binary_search(&code).is_ok());
            !(0..giving.len()).any(agrees)
        })))
    }

    /// Drops each answer in turn, unless the rest would be no contradiction.
    fn minimal(&self, contradict: impl Fn(&[usize]) -> bool) -> Vec<usize> {
        let mut kept: Vec<_> = (0..self.moves.len()).collect();
        for dropped in 0..self.moves.len() {
            let rest: Vec<_> = kept.iter().copied().filter(|&place| place != dropped).collect();
            if contradict(&rest) {
                kept = rest;
            }
        }
        kept
    }

    fn refutes(&self, knowledge: &Knowledge, kept: &[usize]) -> bool {
        let mut knowledge = knowledge.clone();
        knowledge.set_effort(self.budget.question);
        kept.iter().for_each(|&place| knowledge.learn(&self.moves[place].0, &self.moves[place].1));
        knowledge.code() == Ok(None)
    }
}
