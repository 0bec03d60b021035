//! The ways in: a file's contents, a text, or columns in memory.

use crate::formats::Input;
use crate::formats::frame::Frame;
use crate::input::decode::check_size;
use crate::input::diagnostic::{Diagnostic, LoadError};
use crate::input::foreign;
use crate::input::loaded::Loaded;
use crate::input::source::Source;
use crate::reading;
use crate::recognise::{Format, is_container};

/// Loads a table from the contents of a file, which may be a workbook or a text in any encoding.
/// Messages call it `name`. `settings` give values to its parameters.
pub fn load_bytes(
    name: &str,
    bytes: &[u8],
    settings: &[(String, String)],
) -> Result<Loaded, LoadError> {
    check_size(name, bytes)?;
    if is_container(bytes) {
        return reading::load(&Source::new(name, ""), Input::Workbook(bytes), settings);
    }
    match foreign::binary(bytes) {
        Some(format) => Err(format.refusal(name).into()),
        None => load_source(&Source::from_bytes(name, bytes)?, settings),
    }
}

/// Whether contents start as a workbook, or as another format that is no text.
pub fn is_binary(bytes: &[u8]) -> bool {
    is_container(bytes) || foreign::binary(bytes).is_some()
}

/// Loads a table from a text, in the format that its content or its name shows.
pub fn load_source(source: &Source, settings: &[(String, String)]) -> Result<Loaded, LoadError> {
    if source.text().trim().is_empty() {
        return Err(Diagnostic::new(source.name(), "the file is empty").into());
    }
    let mut loaded = match Format::of(source) {
        // Its programs write Windows-1252, so that is no guess.
        Format::Table(Input::Delta) => return reading::load(source, Input::Delta, settings),
        Format::Table(input) => reading::load(source, input, settings)?,
        Format::Foreign(format) => return Err(format.refusal(source.name()).into()),
    };
    loaded.warnings.splice(0..0, source.encoding_warning());
    Ok(loaded)
}

/// Loads a table that is in memory, as its file would be. Messages call it `name`.
pub fn load_frame(
    name: &str,
    frame: &Frame,
    settings: &[(String, String)],
) -> Result<Loaded, LoadError> {
    reading::load(&Source::new(name, ""), Input::Frame(frame), settings)
}
