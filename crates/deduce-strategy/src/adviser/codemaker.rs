//! The other side of the game: random secrets, and an adversary who has none.

use std::cmp::Reverse;

use deduce_game::{Code, Experiment, Outcome, OutcomesError, Undecided};
use rand::Rng;
use rustc_hash::FxHashMap;

use super::advice::AdviceError;
use super::options::Adversary;
use super::scoring::weights;
use super::{Adviser, Purpose};

impl Adviser<'_> {
    /// A remaining code, drawn by the seed, and by weight if the game has weights. Where the codes
    /// are not listed the draw is only about even, and the advice does not favour the code drawn.
    pub fn random_code(&self) -> Code {
        let mut random = self.random(Purpose::Secret);
        // The sample that advice is scored on must not hold the secret more often than by chance.
        let fresh = self.position().resampled(self.game(), &self.budget, &mut random);
        let codes = fresh.as_ref().unwrap_or(&self.position().codes);
        let Some(weights) = weights(self.game(), codes) else {
            return codes.code(random.random_range(0..codes.len()));
        };
        let mut left = random.random_range(0..weights.iter().map(|&w| u128::from(w)).sum());
        let reached =
            |&weight: &u64| left.checked_sub(weight.into()).map(|rest| left = rest).is_none();
        codes.code(weights.iter().position(reached).unwrap_or(0))
    }

    /// The possible outcome that an adversary picks. Where the codes are not counted, their numbers
    /// come from a sample; so do the fixed variables, if the SAT solver cannot decide them in time.
    pub fn adversary_outcome(
        &self,
        experiment: &Experiment,
        adversary: Adversary,
    ) -> Result<Outcome, AdviceError> {
        self.admit(experiment)?;
        let position = self.position();
        let groups = self.circuits.group(experiment, &position.codes)?;
        let by_sat = match adversary {
            Adversary::FewestFixed => self.fixed_by_sat(experiment, groups.len())?,
            Adversary::MostCodes => None,
        };
        let judge = |(outcome, places): (Outcome, Vec<usize>)| match adversary {
            Adversary::MostCodes => (outcome, places.len()),
            Adversary::FewestFixed => {
                let mut uses = FxHashMap::<_, usize>::default();
                let vars = places.iter().flat_map(|&place| position.codes.get(place));
                vars.for_each(|&var| *uses.entry(var).or_default() += 1);
                (outcome, uses.values().filter(|&&uses| uses < places.len()).count())
            }
        };
        let all = self.game().secret().vars().count();
        let left: Vec<_> = match by_sat {
            Some(fixed) => {
                fixed.into_iter().map(|(outcome, fixed)| (outcome, all - fixed)).collect()
            }
            None => groups.into_iter().map(judge).collect(),
        };
        let of_type = self.game().experiment_type(experiment.type_id());
        let best = left.into_iter().min_by_key(|(o, left)| (Reverse(*left), of_type.is_final(o)));
        best.map(|(outcome, _)| outcome).ok_or(AdviceError::NoCode)
    }

    /// Each possible outcome with the number of variables that it leaves fixed, if knowledge is
    /// symbolic and SAT decides it in time. `outcomes` is about how many there are.
    pub(super) fn fixed_by_sat(
        &self,
        experiment: &Experiment,
        outcomes: usize,
    ) -> Result<Option<Vec<(Outcome, usize)>>, AdviceError> {
        let Some(mut knowledge) = self.position().knowledge.clone() else { return Ok(None) };
        if !self.position().is_complete() {
            knowledge.set_effort(self.budget.question / (1 + outcomes as u64).isqrt());
        }
        let possible = match knowledge.outcomes(experiment) {
            Err(OutcomesError::Undecided(_)) => return Ok(None),
            possible => possible?,
        };
        let fixed = |(outcome, _): (Outcome, Code)| {
            let mut after = knowledge.clone();
            after.learn(experiment, &outcome);
            Ok::<_, Undecided>((outcome, after.fixed()?.map_or(0, |fixed| fixed.len())))
        };
        Ok(possible.into_iter().map(fixed).collect::<Result<_, _>>().ok())
    }
}
