//! `deduce-verify` as released.

use std::fmt::{Debug, Display};
use deduce_game::{Game, Until};
use deduce_tree::{Rejection, Restrictions, Saved, Totals};
use deduce_verify::{CertificateError, Measure, Optimal, Question, Verified, verify, verify_optimal};

mod of_certificate_error {
    use super::*;
    fn _variants(this: CertificateError) {
        match this {
            CertificateError::Rejected(a0) => { let _: Rejection = a0; }
            CertificateError::Damaged(a0) => { let _: String = a0; }
            CertificateError::UnknownVersion(a0) => { let _: u8 = a0; }
            CertificateError::TooLarge(a0) => { let _: String = a0; }
            CertificateError::NotShown(a0) => { let _: String = a0; }
            _ => {}
        }
    }
    fn kind(this: &CertificateError) -> &'static str { CertificateError::kind(this) }
    fn _traits(this: CertificateError) -> impl Send + Sync + Clone + Debug + PartialEq + Eq + std::error::Error + Display + From<Rejection> { this }
}

mod of_measure {
    use super::*;
    fn _variants(this: Measure) {
        match this {
            Measure::Total => {}
            Measure::Worst => {}
            Measure::Plan => {}
            _ => {}
        }
    }
    fn of_strategy(name: &str) -> Option<Measure> { Measure::of_strategy(name) }
    fn name(this: Measure) -> &'static str { Measure::name(this) }
    fn value(this: Measure, totals: &Totals) -> u64 { Measure::value(this, totals) }
    fn _traits(this: Measure) -> impl Send + Sync + Clone + Copy + Debug + PartialEq + Eq { this }
}

mod of_optimal {
    use super::*;
    fn _fields(this: Optimal) {
        let Optimal { verified, question, lower_bound, error_bound, steps, .. } = this;
        let _: Verified = verified;
        let _: Question = question;
        let _: u64 = lower_bound;
        let _: Option<f64> = error_bound;
        let _: usize = steps;
    }
    fn _traits(this: Optimal) -> impl Send + Sync + Clone + Debug + PartialEq { this }
}

mod of_question {
    use super::*;
    fn _fields(this: Question) {
        let Question { measure, until, restrictions, .. } = this;
        let _: Measure = measure;
        let _: Until = until;
        let _: Restrictions = restrictions;
    }
    fn new(measure: Measure, until: Until) -> Question { Question::new(measure, until) }
    fn _traits(this: Question) -> impl Send + Sync + Clone + Debug + PartialEq + Eq { this }
}

mod of_verified {
    use super::*;
    fn _fields(this: Verified) {
        let Verified { totals, open_leaves, is_exhaustive, .. } = this;
        let _: Totals = totals;
        let _: usize = open_leaves;
        let _: bool = is_exhaustive;
    }
    fn _traits(this: Verified) -> impl Send + Sync + Clone + Debug + PartialEq + Eq { this }
}

mod functions {
    use super::*;
    fn verify(game: &Game, saved: &Saved) -> Result<Verified, Rejection> { super::verify(game, saved) }
    fn verify_optimal(game: &Game, saved: &Saved, certificate: &[u8], progress: &(dyn Fn(f64) + Sync)) -> Result<Optimal, CertificateError> { super::verify_optimal(game, saved, certificate, progress) }
}
