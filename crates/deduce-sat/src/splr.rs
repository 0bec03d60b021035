//! The default back end.
//!
//! splr can be limited only by the clock, which it reads after every 32 learnt clauses. With a
//! limit of no time at all it therefore stops after just that many, on any machine, and keeps what
//! it has learnt. We call it in such slices and count them.

use std::panic::{AssertUnwindSafe, catch_unwind};

use ::splr::assign::VarManipulateIF;
use ::splr::cdb::{ClauseDBIF, ReductionType};
use ::splr::types::{CNFDescription, FlagIF, FlagVar, Instantiate};
use ::splr::{Certificate, Config, SatSolverIF, SolveIF, SolverError};

use crate::backend::{Backend, Undecided};

/// Learnt clauses in one slice.
const SLICE: u64 = 32;

/// A slice ends before splr would weed its learnt clauses, so we ask for that, this often.
const SLICES_PER_REDUCTION: u64 = 64;

/// The [splr](https://crates.io/crates/splr) solver.
#[derive(Clone, Debug)]
pub struct Splr {
    solver: Box<::splr::Solver>,
    state: State,
    slices: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum State {
    Open,
    /// splr does not remember that it has met a contradiction.
    Refuted,
    /// splr has failed, and nothing that it says later can be trusted.
    Broken,
}

impl Default for Splr {
    fn default() -> Self {
        let config = Config { c_timeout: 0.0, quiet_mode: true, ..Config::default() };
        let solver = Box::new(::splr::Solver::instantiate(&config, &CNFDescription::default()));
        Self { solver, state: State::Open, slices: 0 }
    }
}

impl Splr {
    fn name(&mut self, literal: i32) {
        while self.solver.asg.num_vars < literal.unsigned_abs() as usize {
            self.solver.add_var();
        }
    }

    fn slice(&mut self) -> Result<Certificate, SolverError> {
        let result = self.solver.solve();
        if matches!(result, Err(SolverError::TimeOut)) {
            self.slices += 1;
            if self.slices.is_multiple_of(SLICES_PER_REDUCTION) {
                self.solver.cdb.reduce(&mut self.solver.asg, ReductionType::LBDonALL(4, 0.4));
            }
        }
        result
    }
}

impl Backend for Splr {
    fn add_clause(&mut self, clause: &[i32]) {
        if self.state == State::Open {
            clause.iter().for_each(|&literal| self.name(literal));
            match self.solver.add_clause(clause) {
                Ok(_) => {}
                Err(SolverError::EmptyClause) => self.state = State::Refuted,
                Err(_) => self.state = State::Broken,
            }
        }
    }

    fn prefer(&mut self, literal: i32) {
        self.name(literal);
        self.solver.asg.var_mut(literal.unsigned_abs() as usize).set(FlagVar::PHASE, literal > 0);
    }

    fn solve(&mut self, effort: &mut u64) -> Result<Option<Vec<bool>>, Undecided> {
        self.name(1);
        // A conflict takes longer in a larger formula.
        let price = 1 + self.solver.asg.num_vars as u64 / 1000;
        while self.state == State::Open && *effort > 0 {
            *effort = effort.saturating_sub(price);
            match catch_unwind(AssertUnwindSafe(|| self.slice())) {
                Ok(Ok(Certificate::SAT(model))) => {
                    return Ok(Some(model.into_iter().map(|literal| literal > 0).collect()));
                }
                Ok(Ok(Certificate::UNSAT)) => self.state = State::Refuted,
                Ok(Err(SolverError::TimeOut)) => *effort = effort.saturating_sub(SLICE * price),
                Ok(Err(_)) | Err(_) => self.state = State::Broken,
            }
        }
        if self.state == State::Refuted { Ok(None) } else { Err(Undecided) }
    }
}
