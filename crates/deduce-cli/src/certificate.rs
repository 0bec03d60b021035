//! `--certificate`: writing one after a search, and checking one.

use std::io::Read;
use std::path::{Path, PathBuf};
use std::time::Instant;

use deduce_game::Game;
use deduce_strategy::{Certifier, CertifyError, Options, Saved};
use deduce_verify::{CertificateError, Optimal, proof};
use serde::Serialize;
use serde_json::{Value, json};

use crate::export::unwritable;
use crate::failure::{Exit, Failure};
use crate::progress::Share;
use crate::search::Found;
use crate::terminal::{self, grouped, plain};
use crate::{input, stopping, summary};

const CONTRADICTION: &str = "contradiction";

#[derive(clap::Args)]
pub struct CertificateArgs {
    /// Also write why no tree is better, for `deduce verify --certificate` to check
    #[arg(long, value_name = "FILE")]
    certificate: Option<PathBuf>,
}

/// A certificate that is to be written.
pub struct Wanted<'a> {
    path: &'a Path,
    certifier: Certifier<'a>,
}

/// A certificate that was written.
#[derive(Serialize)]
pub struct Written {
    file: String,
    bytes: usize,
    seconds: f64,
}

/// What became of a certificate, if one was wanted.
pub struct Report(Option<Result<Written, Failure>>);

impl CertificateArgs {
    /// Refuses, before the search, what cannot be certified or written. `taken` are the other files
    /// that the command writes.
    pub fn prepare<'a, 'p>(
        &'a self,
        game: &'a Game,
        options: &Options,
        mut taken: impl Iterator<Item = &'p PathBuf>,
    ) -> Result<Option<Wanted<'a>>, Failure> {
        let Some(path) = &self.certificate else { return Ok(None) };
        if taken.any(|other| place(other) == place(path)) {
            return Err(unwritable(path, "another output goes there"));
        }
        deduce_tree::check_writable(path).map_err(|error| unwritable(path, error))?;
        // In `verify` this flag follows the tree's file, so a slip could name that here.
        let mut start = Vec::new();
        if let Some(Ok(old)) = path.is_file().then(|| std::fs::File::open(path)) {
            _ = old.take(proof::MAGIC.len() as u64).read_to_end(&mut start);
        }
        if !proof::MAGIC.starts_with(&start) {
            return Err(unwritable(path, "it holds something other than a certificate"));
        }
        let mut options = options.clone();
        options.stop = Some(stopping::flag());
        Ok(Some(Wanted { path, certifier: Certifier::new(game, &options)? }))
    }
}

/// Where a file is or will be, by whichever name.
fn place(path: &Path) -> Option<PathBuf> {
    path.canonicalize().ok().or_else(|| {
        let path = std::path::absolute(path).ok()?;
        Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?))
    })
}

impl Wanted<'_> {
    /// Writes the file, whole or not at all.
    fn write(self, found: &Found) -> Result<Written, Failure> {
        found.stopped.map_or(Ok(()), |stopped| Err(CertifyError::Stopped(stopped)))?;
        let (start, bar) = (Instant::now(), Share::new("certifying"));
        let show = |claims, share| bar.show(share, || format!("{} steps", grouped(claims)));
        let bytes = self.certifier.certify(&found.saved, &show)?;
        deduce_tree::write_atomically(self.path, &bytes).map_err(|e| unwritable(self.path, e))?;
        let (file, seconds) = (self.path.display().to_string(), summary::seconds(start.elapsed()));
        Ok(Written { file, bytes: bytes.len(), seconds })
    }
}

impl Report {
    /// Writes the certificate, once `save` has put the tree beyond harm. If it finds a better tree, this
    /// one is saved again without its claim to be optimal. Also returns what `save` did.
    pub fn after_saving(
        wanted: Option<Wanted>,
        found: &mut Found,
        save: impl Fn(&Saved) -> Result<(), Failure>,
    ) -> (Self, Result<(), Failure>) {
        let (mut saved, result) = (save(&found.saved), wanted.map(|wanted| wanted.write(found)));
        if result.iter().any(|result| result.as_ref().is_err_and(|why| why.kind == CONTRADICTION)) {
            (found.saved.proved, found.is_finished, found.lower_bound) = (false, false, None);
            saved = save(&found.saved);
        }
        (Self(result), saved)
    }

    pub fn json(&self) -> Option<Value> {
        self.0.as_ref().map(|result| match result {
            Ok(written) => json!(written),
            Err(failure) => json!({ "error": failure.message, "kind": failure.kind }),
        })
    }

    /// The line for people, unless there is only a failure to report.
    pub fn text(&self) -> String {
        let Some(Ok(Written { file, bytes, seconds })) = &self.0 else { return String::new() };
        let text = format!("{}, {} bytes ({seconds:.2} s)", plain(file), grouped(*bytes as u64));
        format!("\n{}", terminal::facts(&[("Certificate", text)]))
    }

    /// Shows the failure, if there was one, and returns its exit code.
    pub fn failure(&self) -> Option<Exit> {
        self.0.as_ref()?.as_ref().err().map(|failure| failure.report(false))
    }
}

/// Replays the tree, and checks the certificate in a file.
pub fn check(game: &Game, saved: &Saved, path: &Path) -> Result<Optimal, Failure> {
    let (bytes, bar) = (input::read_stored(path)?, Share::new("checking"));
    Ok(deduce_verify::verify_optimal(game, saved, &bytes, &|share| bar.show(share, String::new))?)
}

impl From<CertificateError> for Failure {
    fn from(error: CertificateError) -> Self {
        match error {
            CertificateError::Rejected(rejection) => rejection.into(),
            CertificateError::NotShown(_) => Self::new(Exit::No, error.kind(), error),
            _ => Self::new(Exit::Usage, error.kind(), error),
        }
    }
}

impl From<CertifyError> for Failure {
    fn from(error: CertifyError) -> Self {
        match error {
            CertifyError::Game(error) => error.into(),
            CertifyError::Stopped(_) => Self::new(Exit::Stopped, "stopped", error),
            CertifyError::Contradiction { .. } => Self::new(Exit::No, CONTRADICTION, error),
            _ => Self::new(Exit::Usage, "no-certificate", error),
        }
    }
}
