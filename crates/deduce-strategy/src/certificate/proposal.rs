//! Puts the simplifications of the search as plain data, which the checker can test.

use std::sync::Arc;

use deduce_experiments::Stop;
use deduce_game::simplify::Simplified;
use deduce_game::{Game, Valuations};
use deduce_verify::proof::Proposal;

use crate::problem::options::Options;
use crate::solver::simpler::simpler_games;

/// A certificate is about no more codes.
const MAX_CODES: usize = 1 << 20;

/// The static game that the search solves in place of the posed one.
pub(super) struct Simplest {
    pub simplified: Arc<Simplified>,
    /// Its codes, sorted. Their places are the numbers of the stand-ins.
    pub codes: Valuations,
    pub proposal: Proposal,
}

impl Simplest {
    /// `None` if the search has no simpler game, or one that still moves.
    pub fn of(game: &Game, options: &Options, stop: &Stop) -> Option<Self> {
        let steps = simpler_games(game, options, stop).ok()?;
        let simplified = Arc::clone(steps.last().filter(|last| last.game.is_static())?);
        let mut codes = game.codes(MAX_CODES).ok()?;
        let stand_ins = (0..codes.len() as u32).collect();
        let mut proposal = Proposal { factor: 1, last_cost: 0, depth: None, stand_ins };
        for step in steps {
            let simpler = step.codes.clone().or_else(|| step.game.codes(MAX_CODES).ok())?;
            // Only open cells give a code several heirs. They come in the order of the checker's ways.
            let mut heirs = vec![Vec::new(); codes.len()];
            for heir in 0..simpler.len() {
                for origin in step.origins_of(&[simpler.code(heir)]) {
                    heirs[codes.place_of(origin.vars())?].push(heir as u32);
                }
            }
            let stand_ins = proposal.stand_ins.iter().flat_map(|&code| &heirs[code as usize]);
            let last_cost = step.scale.last_cost.checked_mul(proposal.factor.try_into().ok()?)?;
            proposal = Proposal {
                factor: proposal.factor.checked_mul(step.scale.cost)?,
                last_cost: proposal.last_cost.checked_add(last_cost)?,
                depth: proposal.depth.into_iter().chain(step.max_depth).min(),
                stand_ins: stand_ins.copied().collect(),
            };
            codes = simpler;
        }
        Some(Self { simplified, codes, proposal })
    }
}
