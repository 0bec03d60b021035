//! Finds a game by name or path, and hands it to the reader of its format.

use std::path::Path;

use deduce_game::spelling::{excerpt, suggest};

use crate::bundled::bundled;
use crate::diagnostic::{Diagnostic, LoadError};
use crate::loaded::Loaded;
use crate::source::Source;

/// Loads a bundled game by name, or else a file. `settings` give values to its parameters.
///
/// The extension picks the format, and failing that the content does. A `.py` file is a Cobra
/// model, and **is executed**; no other file ever is.
pub fn load(spec: &str, settings: &[(String, String)]) -> Result<Loaded, LoadError> {
    let path = Path::new(spec);
    if let Some(game) = bundled().iter().find(|game| game.name() == spec) {
        let mut loaded = load_source(&Source::new(spec, game.source()), settings)?;
        if path.is_file() {
            let warning =
                Diagnostic::new(spec, "this is the bundled game, not the file of that name");
            loaded.warnings.push(warning.with_hint(format!("write `./{spec}` for the file")));
        }
        return Ok(loaded);
    }
    if path.try_exists().is_ok_and(|exists| !exists) && !spec.contains(std::path::is_separator) {
        let names = || bundled().iter().map(|game| game.name());
        let stem = spec.strip_suffix(".deduce").unwrap_or(spec);
        let hint = match names().any(|name| name == stem) {
            true => Some(format!("did you mean `{stem}`?")),
            false => suggest(stem, names()),
        };
        let list = || format!("the bundled games are {}", names().collect::<Vec<_>>().join(", "));
        let error = Diagnostic::new(excerpt(spec), "there is no such file or bundled game");
        return Err(error.with_hint(hint.unwrap_or_else(list)).into());
    }
    load_source(&Source::read(path)?, settings)
}

/// Loads a game from a text, in the format that its name or content shows.
pub fn load_source(source: &Source, settings: &[(String, String)]) -> Result<Loaded, LoadError> {
    if source.text().trim().is_empty() {
        return Err(Diagnostic::new(source.name(), "the file is empty").into());
    }
    let format = Format::of(source);
    if let Some((name, _)) = settings.first().filter(|_| format != Format::Own) {
        let message = format!("the game has no parameter `{}`", excerpt(name));
        let hint = "only games in the Deduce language have parameters".to_owned();
        return Err(Diagnostic::new(source.name(), message).with_hint(hint).into());
    }
    let read = match format {
        Format::Own => crate::language::read(source, settings),
        Format::Cobra => crate::cobra::load(source),
        Format::Python => crate::cobra::python::load(source),
        Format::Table => crate::table::load(source),
    };
    let mut loaded = read?;
    loaded.warnings.splice(0..0, source.encoding_warning());
    Ok(loaded)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Format {
    Own,
    Cobra,
    Python,
    Table,
}

impl Format {
    fn of(source: &Source) -> Self {
        let extension = Path::new(source.name()).extension().unwrap_or_default();
        match extension.to_string_lossy().to_ascii_lowercase().as_str() {
            "deduce" => Self::Own,
            "cobra" | "in" => Self::Cobra,
            "py" => Self::Python,
            "csv" | "tsv" => Self::Table,
            _ => Self::by_content(source.text()),
        }
    }

    /// Goes by the first word outside comments. It never answers Python, which would be executed.
    fn by_content(text: &str) -> Self {
        let lines = || text.lines().map(str::trim).filter(|l| !l.is_empty() && !l.starts_with('#'));
        let first = lines().next().unwrap_or_default();
        match first.split(|c: char| c.is_whitespace() || "'\"(".contains(c)).next() {
            Some("game" | "param" | "set" | "let" | "secret" | "experiment") => Self::Own,
            Some("VARIABLE" | "VARIABLES" | "CONSTRAINT" | "ALPHABET" | "EXPERIMENT") => {
                Self::Cobra
            }
            _ if lines().any(|line| line.starts_with("secret ")) => Self::Own,
            _ if lines().take(20).any(|line| line.contains([',', ';', '\t'])) => Self::Table,
            _ => Self::Own,
        }
    }
}
