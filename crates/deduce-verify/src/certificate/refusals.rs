//! Why the simpler game that a certificate proposes is refused.

use super::error::{CertificateError, Result};

pub(super) fn refused(reason: &str) -> CertificateError {
    CertificateError::NotShown(format!("the simpler game does not hold: {reason}"))
}

pub(super) fn holds(is_true: bool, reason: &str) -> Result<()> {
    if is_true { Ok(()) } else { Err(refused(reason)) }
}

pub(super) fn too_large() -> CertificateError {
    CertificateError::TooLarge("the simpler game of the certificate is past a limit".into())
}
