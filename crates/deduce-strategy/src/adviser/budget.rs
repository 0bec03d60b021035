//! How much work one move may take.

use super::options::{AdviserOptions, Representation};

/// The time of a move, shared out as counts of work that are the same on every machine.
#[derive(Clone, Copy, Debug)]
pub(super) struct Budget {
    /// For spreading a sample and for improving candidates, each in about nanoseconds.
    pub walk: u64,
    pub search: u64,
    /// SAT effort for a question that can go unanswered, and for one that the play hangs on.
    pub question: u64,
    pub proof: u64,
    pub stay_symbolic: bool,
}

impl Budget {
    pub fn new(options: &AdviserOptions) -> Self {
        let nanos = options.time.as_nanos().min(1 << 50) as u64;
        let question = (nanos / 50_000).max(2000);
        Self {
            walk: nanos / 4,
            search: nanos / 4,
            question,
            proof: (10 * question).max(1_000_000),
            stay_symbolic: options.representation == Representation::Symbolic,
        }
    }
}
