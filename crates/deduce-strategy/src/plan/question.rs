//! The question of a plan where each code has one outcome under each experiment.

use std::ops::ControlFlow;

use deduce_experiments::{Fold, Space, SpaceError};
use deduce_game::{Answers, Experiment};

use super::blocks::{Blocks, outcomes};
use crate::problem::halting::{Halt, Record};

pub(super) struct Question<'a, 'g> {
    pub space: &'a Space<'g>,
    pub answers: Answers,
    /// A first experiment that was given. All else is about the rest of the plan.
    pub first: Option<&'a Experiment>,
    pub start: Blocks,
    /// The most experiments, and the most bytes for the search.
    pub most: usize,
    pub bytes: usize,
}

impl Question<'_, '_> {
    /// The outcome of each code under an experiment.
    pub fn outcomes(&self, experiment: &Experiment, set: &[u32]) -> Result<Vec<u32>, SpaceError> {
        let (mut set, mut shown) = (set.to_vec(), vec![0; self.space.codes().len()]);
        set.sort_unstable();
        let table = self.space.table_of(std::slice::from_ref(experiment), &set)?;
        outcomes(&table, 0, &set, &mut shown);
        Ok(shown)
    }

    /// What some experiments leave of the blocks.
    pub fn after(&self, blocks: &Blocks, played: &[Experiment]) -> Result<Blocks, SpaceError> {
        let mut blocks = blocks.clone();
        for experiment in played {
            if !blocks.is_empty() {
                let shown = self.outcomes(experiment, &blocks.codes)?;
                blocks = blocks.split(&self.answers, |code| shown[code as usize]);
            }
        }
        Ok(blocks)
    }

    /// Divides the largest block until none is left, and offers those experiments.
    pub fn crude(&self, record: &mut Record<Experiment>) -> Result<Vec<Experiment>, Halt> {
        let (mut blocks, mut plan) = (self.start.clone(), Vec::new());
        while let Some(divider) = self.divider(&blocks, record)? {
            blocks = self.after(&blocks, std::slice::from_ref(&divider))?;
            plan.push(divider);
        }
        if blocks.is_empty() && plan.len() <= self.most {
            let costs = plan.iter().map(|played| self.space.game().cost(played).unsigned_abs());
            record.offer(plan.clone(), costs.fold(0, u64::saturating_add))?;
        }
        Ok(plan)
    }

    /// An experiment that divides the largest block, as evenly as is quick to find.
    pub fn divider<T>(
        &self,
        blocks: &Blocks,
        record: &mut Record<T>,
    ) -> Result<Option<Experiment>, Halt> {
        let (Some(block), mut found) = (blocks.iter().next(), None) else { return Ok(None) };
        self.space.scan_sets(&[block], record.watch.0, &mut |table| {
            let best = table.fold(block, Fold::Largest).into_iter().zip(0..).min();
            let best = best.filter(|best| best.0 < block.len() as u64);
            found = best.map(|best| table.experiment(self.space.game(), best.1));
            if found.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        })?;
        Ok(found)
    }
}
