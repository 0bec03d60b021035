//! Runs the program in a folder of its own.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::time::Duration;

use serde_json::Value;
use tempfile::TempDir;

/// No test takes nearly this long; it only turns a hang into a failure.
pub const PATIENCE: Duration = Duration::from_secs(300);

/// Names that mean something in HTML, JSON, DOT, XML or on a terminal.
pub const HOSTILE: [&str; 6] = [
    "</script><script>window.pwned=1</script>",
    "<img src=x onerror=window.pwned=1><!--",
    "\"a\" -> b",
    "back\\N &amp; {data}\\",
    "\u{1b}[31mred\u{9b}",
    "__proto__",
];

/// A table whose items, tests and outcomes all have [`HOSTILE`] names.
pub fn hostile_table() -> String {
    let quoted = |index: usize| format!("\"{}\"", HOSTILE[index].replace('"', "\"\""));
    let row = |item| format!("{},{},{}\n", quoted(item), quoted(item % 3), quoted(3 + item / 3));
    format!("name,{},{}\n", quoted(0), quoted(2)) + &(0..6).map(row).collect::<String>()
}

/// A temporary folder to run in.
pub struct Sandbox(TempDir);

/// A finished run.
#[derive(Debug)]
pub struct Run {
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Sandbox {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> &Self {
        fs::write(self.path(name), contents).unwrap();
        self
    }

    /// Copies a folder of `samples/`, with all that it holds.
    pub fn copy_sample(&self, sample: &str, name: &str) {
        let samples = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/samples");
        copy_folder(&samples.join(sample), &self.path(name));
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// The program with these arguments, which are parted by spaces outside single quotes.
    pub fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_deduce"));
        for (index, part) in line.split('\'').enumerate() {
            match index % 2 {
                0 => command.args(part.split_whitespace()),
                _ => command.arg(part),
            };
        }
        command.current_dir(self.0.path()).env_remove("CLICOLOR_FORCE").env_remove("NO_COLOR");
        command
    }

    pub fn run(&self, line: &str) -> Run {
        self.run_with_input(line, "")
    }

    pub fn run_with_input(&self, line: &str, input: &str) -> Run {
        let mut command = assert_cmd::Command::from_std(self.command(line));
        command.timeout(PATIENCE).write_stdin(input).output().unwrap().into()
    }
}

fn copy_folder(from: &Path, to: &Path) {
    fs::create_dir_all(to).unwrap();
    for entry in fs::read_dir(from).unwrap().map(Result::unwrap) {
        let copy = to.join(entry.file_name());
        match entry.path().is_dir() {
            true => copy_folder(&entry.path(), &copy),
            false => _ = fs::copy(entry.path(), copy).unwrap(),
        }
    }
}

/// Runs a command that needs no files.
pub fn deduce(line: &str) -> Run {
    Sandbox::new().run(line)
}

impl From<Output> for Run {
    fn from(output: Output) -> Self {
        let [stdout, stderr] =
            [output.stdout, output.stderr].map(|b| String::from_utf8(b).unwrap());
        Self { code: output.status.code(), stdout, stderr }
    }
}

impl Run {
    #[track_caller]
    pub fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, Some(code), "{}{}", self.stdout, self.stderr);
        self
    }

    /// Asserts that standard output holds `text`.
    #[track_caller]
    pub fn prints(self, text: &str) -> Self {
        assert!(self.stdout.contains(text), "no `{text}` in:\n{}", self.stdout);
        self
    }

    /// Asserts that standard error holds `text`.
    #[track_caller]
    pub fn says(self, text: &str) -> Self {
        assert!(self.stderr.contains(text), "no `{text}` in:\n{}", self.stderr);
        self
    }

    /// Standard output, which must be one JSON object and nothing else.
    #[track_caller]
    pub fn json(&self) -> Value {
        let value: Option<Value> = serde_json::from_str(&self.stdout).ok();
        value.filter(Value::is_object).unwrap_or_else(|| panic!("no JSON object: {self:?}"))
    }
}
