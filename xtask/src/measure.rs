//! Runs `deduce` or a peer to its end, and measures the whole process.

use std::io::Read;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use serde_json::Value;
use wait4::Wait4;

use crate::shell::Result;

/// A process that has ended well.
pub struct Measured {
    pub stdout: String,
    /// From its start to its end, by the clock on the wall.
    pub seconds: f64,
    /// How long its threads ran, all together.
    pub cpu_seconds: f64,
    /// The most memory that it held at once.
    pub peak_bytes: u64,
}

impl Measured {
    /// What `deduce --json` printed.
    pub fn json(&self) -> Result<Value> {
        Ok(serde_json::from_str(&self.stdout).map_err(|e| format!("no JSON was printed: {e}"))?)
    }
}

/// Runs a command, which must succeed. Its messages are shown only if it does not.
pub fn measure(command: &mut Command) -> Result<Measured> {
    let program = Path::new(command.get_program()).display().to_string();
    // A file, since a second pipe could fill up while the first is being read.
    let messages = tempfile::NamedTempFile::new()?;
    command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(messages.reopen()?);
    let start = Instant::now();
    let mut child = command.spawn().map_err(|error| format!("cannot run {program}: {error}"))?;
    let mut stdout = Vec::new();
    child.stdout.take().expect("it is piped").read_to_end(&mut stdout)?;
    let end = child.wait4()?;
    let (seconds, stdout) = (start.elapsed().as_secs_f64(), String::from_utf8_lossy(&stdout));
    if !end.status.success() {
        let arguments: Vec<_> = command.get_args().map(|word| word.to_string_lossy()).collect();
        let messages = String::from_utf8_lossy(&std::fs::read(messages.path())?).into_owned();
        let cause = if messages.trim().is_empty() { stdout.trim() } else { messages.trim() };
        let line = arguments.join(" ");
        return Err(format!("`{program} {line}` failed ({}): {cause}", end.status).into());
    }
    let cpu_seconds = (end.rusage.utime + end.rusage.stime).as_secs_f64();
    Ok(Measured {
        stdout: stdout.into_owned(),
        seconds,
        cpu_seconds,
        peak_bytes: end.rusage.maxrss,
    })
}

/// A program with these space-separated arguments.
pub fn command(program: &Path, arguments: &str) -> Command {
    let mut command = Command::new(program);
    command.args(arguments.split_whitespace());
    command
}

/// A size for people, where 1 MB is 2²⁰ bytes as in `--memory-limit`.
pub fn megabytes(bytes: u64) -> String {
    format!("{} MB", bytes.div_ceil(1 << 20))
}
