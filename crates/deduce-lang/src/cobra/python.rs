//! Executes a Python model with the user's `python3`, and reads the statements that it makes.

use std::io::{ErrorKind, Read, Write};
use std::ops::Range;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread;
use std::time::{Duration, Instant};

use deduce_table::shared::MAX_FILE_BYTES;
use deduce_table::{Diagnostic, LoadError, Loaded, Source};

use super::remark::Remark;
use crate::limits::{PYTHON_MAX_CALLS, PYTHON_MAX_PRINTED, PYTHON_MAX_SECONDS};

/// Keeps files of the working directory from standing in for the modules that the runner imports.
const PROGRAM: &str =
    concat!("import sys; sys.path = [p for p in sys.path if p]\n", include_str!("runner.py"));

/// What the runner wrote for us, and what the script printed.
struct Output {
    records: String,
    printed: String,
}

pub(crate) fn load(source: &Source) -> Result<Loaded, LoadError> {
    let output = execute("python3", source, Duration::from_secs(PYTHON_MAX_SECONDS))?;
    let printed = last_lines(&output.printed);
    let at_line = |line, message: &str| match line_span(source.text(), line) {
        Some(span) => Diagnostic::at(source, span, message),
        None => Diagnostic::new(source.name(), message),
    };
    // Where each statement starts in the text, and the line of the script that made it.
    let (mut text, mut calls, mut finished) = (String::new(), Vec::new(), false);
    for record in output.records.split_terminator('\0') {
        let mut fields = record.splitn(3, ' ');
        let (kind, line) = (fields.next(), fields.next().and_then(|line| line.parse().ok()));
        let (line, body) = (line.unwrap_or(0), fields.next().unwrap_or_default());
        match kind {
            Some("statement") => {
                calls.push((text.len(), line));
                text.extend([body, "\n"]);
            }
            Some("error") => {
                let (message, hint) = body.split_once('\n').unwrap_or((body, ""));
                let hint = Some(clean(hint)).filter(|hint| !hint.is_empty());
                let printed = printed.map(|lines| format!("it printed: {lines}"));
                return Err(at_line(line, &clean(message)).with_hint(hint.or(printed)).into());
            }
            _ => finished = kind == Some("done"),
        }
    }
    if !finished {
        let error = Diagnostic::new(source.name(), "python3 stopped before the script's end");
        return Err(error.with_hint(printed.map(|lines| format!("it printed: {lines}"))).into());
    }
    if calls.is_empty() {
        let hint = "a model calls VARIABLES, EXPERIMENT and OUTCOME; what it prints is not read";
        let error = Diagnostic::new(source.name(), "the script ran, but described no game");
        return Err(error.with_hint(hint.to_owned()).into());
    }
    let mut loaded = super::read(source, &text, |remark: Remark| {
        let call = calls.partition_point(|call| call.0 <= remark.span.start) - 1;
        let end = calls.get(call + 1).map_or(text.len(), |next| next.0);
        let made = format!("the call made `{}`", around(&text, calls[call].0..end, &remark.span));
        let hint = remark.hint.map_or(made.clone(), |hint| format!("{hint} ({made})"));
        at_line(calls[call].1, &remark.message).with_hint(hint)
    })?;
    let note = |lines| Diagnostic::new(source.name(), format!("the script printed: {lines}"));
    loaded.warnings.extend(printed.map(note));
    Ok(loaded)
}

/// Kills the interpreter however its run ends.
struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        // Both fail only if it is gone already.
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

fn execute(python: &str, source: &Source, limit: Duration) -> Result<Output, LoadError> {
    let fail = |message: String, hint: &str| {
        LoadError::from(Diagnostic::new(source.name(), message).with_hint(hint.to_owned()))
    };
    let mut command = Command::new(python);
    command.args(["-B", "-u", "-W", "ignore", "-c", PROGRAM, source.name()]);
    command.arg(PYTHON_MAX_CALLS.to_string());
    // With a fixed seed, a script that walks a set of strings makes the same game every time.
    command.env("PYTHONHASHSEED", "0").env("PYTHONIOENCODING", "utf-8:replace");
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = Running(command.spawn().map_err(|error| {
        let cause = match error.kind() {
            ErrorKind::NotFound => "is not installed, or not on the PATH".to_owned(),
            _ => format!("cannot be started: {error}"),
        };
        let hint = "install Python 3, or give the model in Cobra's text format";
        fail(format!("a Python model is run by `{python}`, which {cause}"), hint)
    })?);

    let (script, input) = (source.clone(), child.0.stdin.take());
    // A failed write shows as a run that does not finish.
    thread::spawn(move || input.map(|mut input| input.write_all(script.text().as_bytes())));
    let (sender, receiver) = mpsc::channel();
    let limits = [MAX_FILE_BYTES, PYTHON_MAX_PRINTED];
    collect(child.0.stdout.take(), 0, limits[0], sender.clone());
    collect(child.0.stderr.take(), 1, limits[1], sender);

    let endless = "is there a loop that never ends?";
    let (deadline, mut streams) = (Instant::now() + limit, [String::new(), String::new()]);
    loop {
        match receiver.recv_timeout(deadline.saturating_duration_since(Instant::now())) {
            Ok((stream, bytes)) if bytes.len() > limits[stream] => {
                let (verb, size) = (["made a model of", "printed"][stream], limits[stream] >> 20);
                let message = format!("the script {verb} more than {size} MiB, which is the limit");
                return Err(fail(message, endless));
            }
            Ok((stream, bytes)) => streams[stream] = String::from_utf8_lossy(&bytes).into_owned(),
            Err(RecvTimeoutError::Timeout) => {
                let message = format!("the script ran for more than {limit:?}, which is the limit");
                return Err(fail(message, endless));
            }
            Err(RecvTimeoutError::Disconnected) => {
                let [records, printed] = streams;
                return Ok(Output { records, printed });
            }
        }
    }
}

/// Sends a stream's bytes once it ends or passes `limit`.
fn collect(
    pipe: Option<impl Read + Send + 'static>,
    stream: usize,
    limit: usize,
    sender: Sender<(usize, Vec<u8>)>,
) {
    thread::spawn(move || {
        let (mut pipe, mut bytes) = (pipe?.take(limit as u64 + 1), Vec::new());
        pipe.read_to_end(&mut bytes).ok()?;
        sender.send((stream, bytes)).ok()
    });
}

/// A line without its indent, counted from 1.
fn line_span(text: &str, number: usize) -> Option<Range<usize>> {
    let mut lines = text.split_inclusive('\n');
    let start: usize = lines.by_ref().take(number.checked_sub(1)?).map(str::len).sum();
    let line = lines.next()?.trim_end();
    Some(start + line.len() - line.trim_start().len()..start + line.len())
}

/// The part of a statement that lies near a fault.
fn around(text: &str, statement: Range<usize>, fault: &Range<usize>) -> String {
    const REACH: usize = 40;
    let start = text.floor_char_boundary(fault.start.saturating_sub(REACH)).max(statement.start);
    let end = text.ceil_char_boundary(fault.start + REACH).min(statement.end);
    let cut = |is_cut| if is_cut { "…" } else { "" };
    let near = clean(text[start..end].trim());
    format!("{}{near}{}", cut(start > statement.start), cut(end < statement.end))
}

/// The end of what the script printed, if it printed anything.
fn last_lines(printed: &str) -> Option<String> {
    const LINES: usize = 10;
    let lines = printed.lines().rev().filter(|line| !line.trim().is_empty());
    let shown =
        |(count, line)| if count < LINES { format!("`{}`", clean(line)) } else { "…".into() };
    let mut lines: Vec<_> = lines.take(LINES + 1).enumerate().map(shown).collect();
    lines.reverse();
    (!lines.is_empty()).then(|| lines.join(", "))
}

/// One line of bounded length that is safe on a terminal.
fn clean(text: &str) -> String {
    text.chars().take(300).map(|c| if c.is_control() { ' ' } else { c }).collect()
}

#[cfg(test)]
mod tests {
    use super::{Duration, Source, execute};

    #[test]
    fn a_missing_python_is_named() {
        let result = execute("no-such-python", &Source::new("m.py", "pass"), Duration::ZERO);
        assert!(
            result.err().unwrap().message().contains("`no-such-python`, which is not installed")
        );
    }

    #[test]
    fn the_runner_can_be_passed_in_any_locale() {
        assert!(super::PROGRAM.is_ascii());
    }

    #[test]
    fn an_endless_script_is_stopped() {
        let source = Source::new("m.py", "while True: pass");
        let error = execute("python3", &source, Duration::from_millis(300)).err().unwrap();
        assert_eq!(error.message(), "the script ran for more than 300ms, which is the limit");
    }
}
