//! Why there is no certificate.

use deduce_verify::CertificateError;

use crate::problem::solution::Stopped;

/// Why no certificate was written. The tree is none the worse for it.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum CertifyError {
    /// No certificate can show this.
    #[error("there can be no certificate: {0}")]
    Uncovered(String),
    /// The game is ill-formed, or past a limit of the checker.
    #[error(transparent)]
    Game(#[from] CertificateError),
    /// The work ended early.
    #[error("stopped by {0} before the certificate was complete")]
    Stopped(Stopped),
    /// The rules of a certificate find a better strategy than the one that was said to be optimal.
    /// Both values are in the units of [`Totals`](deduce_tree::Totals).
    #[error(
        "the certificate contradicts the search: in integer units its optimum is {claimed}, but some \
         strategy costs {found} at most. A stored file is false, or Deduce has a fault"
    )]
    Contradiction {
        /// The value of the tree.
        claimed: u64,
        /// The value of a better strategy.
        found: u64,
    },
}

pub(super) type Result<T> = std::result::Result<T, CertifyError>;
