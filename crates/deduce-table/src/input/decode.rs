//! The one place where an input file is read and decoded.

use std::fs::File;
use std::io::{ErrorKind, Read};
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::input::diagnostic::{Diagnostic, LoadError};
use crate::input::source::{Source, tidy};
use crate::limits::MAX_FILE_BYTES;

impl Source {
    /// Reads a text file: UTF-8 or UTF-16, with or without a byte-order mark, or Windows-1252.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, LoadError> {
        let path = path.as_ref();
        let name = path.display().to_string();
        let bytes = read_bytes(path).map_err(|problem| Diagnostic::new(&name, problem))?;
        Self::decode(name, &bytes, Some(path))
    }

    /// Like [`read`](Self::read), for the contents of a file.
    pub fn from_bytes(name: &str, bytes: &[u8]) -> Result<Self, LoadError> {
        check_size(name, bytes)?;
        Self::decode(name.to_owned(), bytes, None)
    }

    /// Reads a file that these rules name.
    #[doc(hidden)]
    pub fn read_named(&self, path: &Path) -> Result<Self, LoadError> {
        match self.attached(path) {
            Some(bytes) => Self::from_bytes(&path.display().to_string(), bytes),
            None => Self::read(path),
        }
    }

    /// The text of a file's contents.
    #[doc(hidden)]
    pub fn decode(name: String, bytes: &[u8], path: Option<&Path>) -> Result<Self, LoadError> {
        let (text, is_legacy) = decode(bytes).map_err(|problem| Diagnostic::new(&name, problem))?;
        Ok(Self::of_file(name, text, path, is_legacy))
    }

    /// A warning if the code page was a guess: nothing in a file says which one it uses.
    #[doc(hidden)]
    pub fn encoding_warning(&self) -> Option<Diagnostic> {
        let at =
            self.text().find(|letter: char| !letter.is_ascii()).filter(|_| self.is_legacy())?;
        let message = "the file is not UTF-8, so it was read as Windows-1252";
        let hint = "if this letter looks wrong, save the file as UTF-8".to_owned();
        Some(Diagnostic::at(self, at..at + 1, message).with_hint(hint))
    }
}

/// The contents of a file, or why it cannot be read.
pub fn read_bytes(path: &Path) -> Result<Vec<u8>, String> {
    if path.is_dir() {
        return Err("this is a folder, not a file".into());
    }
    let problem = |error: std::io::Error| match error.kind() {
        // A browser has no files but those that it was given.
        ErrorKind::NotFound | ErrorKind::Unsupported => "there is no such file".to_owned(),
        _ => format!("the file cannot be read: {error}"),
    };
    let file = File::open(path).map_err(problem)?;
    if file.metadata().is_ok_and(|about| about.len() > MAX_FILE_BYTES as u64) {
        return Err(too_large());
    }
    // Devices and pipes tell no length, so the limit is kept while reading too.
    let mut bytes = Vec::new();
    file.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes).map_err(problem)?;
    if bytes.len() > MAX_FILE_BYTES { Err(too_large()) } else { Ok(bytes) }
}

/// Refuses contents that no file may have.
pub fn check_size(name: &str, bytes: &[u8]) -> Result<(), Diagnostic> {
    if bytes.len() > MAX_FILE_BYTES { Err(Diagnostic::new(name, too_large())) } else { Ok(()) }
}

fn too_large() -> String {
    format!("the file is larger than {} MiB, which is the limit", MAX_FILE_BYTES >> 20)
}

/// The text, and whether it was taken for Windows-1252.
fn decode(bytes: &[u8]) -> Result<(String, bool), String> {
    const BINARY: &str = "this is not a text file";
    match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => {
            return Err("the file is UTF-32; save it as UTF-8".into());
        }
        [b'P', b'K', 3, 4, ..] | [0xD0, 0xCF, 0x11, 0xE0, ..] => {
            return Err(format!("{BINARY}; if it is a spreadsheet, save it as CSV"));
        }
        _ => {}
    }
    let (encoding, skip) = Encoding::for_bom(bytes).unwrap_or_else(|| (unmarked(bytes), 0));
    let (text, is_legacy) =
        match encoding.decode_without_bom_handling_and_without_replacement(&bytes[skip..]) {
            Some(text) => (text, false),
            None if skip > 0 => {
                return Err(format!(
                    "the file is marked as {}, but is cut or damaged",
                    encoding.name()
                ));
            }
            None if encoding == UTF_8 => (WINDOWS_1252.decode_without_bom_handling(bytes).0, true),
            None => return Err(BINARY.into()),
        };
    let text = tidy(&text);
    // A stray control character is left to the reader, which can point at it.
    let controls =
        text.bytes().filter(|byte| *byte < 32 && !b"\t\n\x0b\x0c".contains(byte)).count();
    match text.find('\0') {
        _ if controls > 8 + text.len() / 32 => Err(BINARY.into()),
        Some(at) => {
            let line = text[..at].matches('\n').count() + 1;
            Err(format!("{BINARY}: line {line} holds a zero byte"))
        }
        None => Ok((text, is_legacy)),
    }
}

/// Text has zero bytes only as UTF-16, where they are the high halves of spaces and line ends.
/// A lone one is more likely damage.
fn unmarked(bytes: &[u8]) -> &'static Encoding {
    let zeros = |first| bytes.iter().take(4096).skip(first).step_by(2).filter(|b| **b == 0).count();
    let pairs = bytes.len().min(4096) / 2;
    match (zeros(0), zeros(1)) {
        (1, 0) | (0, 1) if pairs > 8 => UTF_8,
        (even, odd) if odd > 4 * even + pairs / 32 => UTF_16LE,
        (even, odd) if even > 4 * odd + pairs / 32 => UTF_16BE,
        _ => UTF_8,
    }
}
