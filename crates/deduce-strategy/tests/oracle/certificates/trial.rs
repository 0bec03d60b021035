//! What is asked of the certificate for any game.

use deduce_game::Game;
use deduce_strategy::{
    CertificateError, Certifier, CertifyError, Measure, Optimal, Options, Saved, Solution,
    Strategy, solve, verify_optimal,
};

use super::forgery::{Forgery, Role};
use crate::games::Dice;
use crate::moving::compare::Tally;
use crate::plans::{saved, verified};

/// An optimal tree, with a certificate that the checker has accepted.
pub struct Certified<'g> {
    pub game: &'g Game,
    pub saved: Saved,
    pub forgery: Forgery,
    pub optimal: Optimal,
    options: Options,
    solution: Solution,
}

fn write(game: &Game, options: &Options, saved: &Saved) -> Result<Vec<u8>, CertifyError> {
    Certifier::new(game, options)?.certify(saved, &|_, _| {})
}

impl<'g> Certified<'g> {
    /// `None` if there is no tree.
    pub fn new(game: &'g Game, options: &Options) -> Option<Self> {
        let solution = verified(game, options)?;
        let mut saved = saved(game, options, &solution);
        saved.proved = solution.proved;
        let bytes = write(game, options, &saved).unwrap_or_else(|e| panic!("{e}: {options:?}"));
        let optimal = verify_optimal(game, &saved, &bytes, &|_| {});
        let optimal = optimal.unwrap_or_else(|error| panic!("{error}: {options:?}"));
        assert_eq!(optimal.question.restrictions, saved.restrictions);
        let forgery = Forgery::new(game, &bytes);
        assert_eq!(forgery.bytes(), bytes);
        Some(Self { game, saved, forgery, optimal, options: options.clone(), solution })
    }

    pub fn value(&self) -> u64 {
        self.optimal.question.measure.value(&self.saved.totals)
    }

    pub fn check(&self, forgery: &Forgery) -> Result<Optimal, CertificateError> {
        verify_optimal(self.game, &self.saved, &forgery.bytes(), &|_| {})
    }

    /// The least value that is worse by more than rounding.
    fn worse(&self) -> u64 {
        let is_rounded = self.optimal.question.measure == Measure::Total && self.game.has_choices();
        self.value() + 1 + if is_rounded { self.value() / 100_000 + 1000 } else { 0 }
    }

    /// Tries in every way to have something false accepted. `stricter` are the options with more
    /// restrictions.
    pub fn withstands(&self, stricter: &Options, dice: &mut Dice, tally: &mut Tally) {
        tally.note("counting", self.value() > 0 && self.optimal.steps == 0);
        let is_simpler = self.forgery.1 == 3;
        tally.note(if is_simpler { "simpler" } else { "posed" }, true);
        tally.note("simpler and consistent", is_simpler && self.options.consistent);
        tally.note("simpler and learning all", is_simpler && self.options.learn_all);
        tally.note("lemmas", self.optimal.steps > 1);
        for (what, role) in [
            ("citations", Role::Cited),
            ("orbits", Role::Keeping),
            ("pairs", Role::Pair),
            ("cores", Role::Core),
        ] {
            tally.note(what, !self.forgery.places(role).is_empty());
        }
        self.no_more_can_be_proved();
        let mut ranked = self.options.clone();
        ranked.strategy = dice.pick(&Strategy::ALL[2..]);
        if let Ok(solution) = solve(self.game, &ranked) {
            let rival = saved(self.game, &self.options, &solution);
            let is_tree = self.options.strategy != Strategy::OptimalStatic;
            tally.note("a worse tree", is_tree && self.refuses(&rival, &self.forgery, dice));
        }
        // A true certificate for a narrower question, which is passed off as one for this.
        if let Some(narrow) = Certified::new(self.game, stricter) {
            let rival = saved(self.game, &self.options, &narrow.solution);
            let forgery = narrow.forgery.with(Role::First, self.options.first.is_some().into());
            tally.note("a restricted tree", self.refuses(&rival, &forgery, dice));
            self.refuses(&rival, &narrow.forgery, dice);
        }
    }

    /// The writer is a complete search for a proof by the checker's rules. So if a rule could show
    /// more than is true, it would find that here.
    fn no_more_can_be_proved(&self) {
        let (mut saved, worse) = (self.saved.clone(), self.worse());
        (saved.totals.total, saved.totals.worst) = (worse, worse);
        match write(self.game, &self.options, &saved) {
            Err(CertifyError::Contradiction { claimed, found }) => {
                assert!(claimed == worse && found < worse, "{found}: {:?}", self.options);
            }
            other => panic!("{worse} is no optimum, but {other:?}: {:?}", self.options),
        }
    }

    /// If the rival is worse, no forgery may show it to be optimal. Returns whether it is worse.
    fn refuses(&self, rival: &Saved, forgery: &Forgery, dice: &mut Dice) -> bool {
        let value = self.optimal.question.measure.value(&rival.totals);
        if value < self.worse() {
            return false;
        }
        let mut all = vec![forgery.clone(), forgery.with(Role::Target, value)];
        all.push(forgery.claiming(value));
        for _ in 0..12 {
            all.push(forgery.claiming(value));
            (0..1 + dice.below(3)).for_each(|_| all.last_mut().unwrap().mutate(dice));
        }
        for forgery in all {
            let verdict = verify_optimal(self.game, rival, &forgery.bytes(), &|_| {});
            assert!(verdict.is_err(), "{verdict:?} by {forgery:?}: {:?}", self.options);
        }
        true
    }
}
