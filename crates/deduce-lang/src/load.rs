//! Finds a game by name or path, and hands it to the reader of its format.

use std::borrow::Cow;
use std::path::Path;

use deduce_game::spelling::{excerpt, suggest};
use deduce_table::shared::{check_size, is_binary, read_bytes};
use deduce_table::{Diagnostic, LoadError, Loaded, Source};

use crate::bundled::bundled;
use crate::format::Format;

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
    // A key in DELTA is a folder, for which its file of items stands.
    let items = path.join("items");
    let path = if items.is_file() { &items } else { path };
    let name = path.display().to_string();
    let bytes = read_bytes(path).map_err(|problem| Diagnostic::new(&name, problem))?;
    load_file(name, Cow::Owned(bytes), Some(path), settings)
}

/// Loads a game from the contents of a file, which may be a workbook or a text in any encoding.
/// Messages call it `name`, whose extension may pick the format, as for [`load`].
pub fn load_bytes(
    name: &str,
    bytes: &[u8],
    settings: &[(String, String)],
) -> Result<Loaded, LoadError> {
    check_size(name, bytes)?;
    load_file(name.to_owned(), Cow::Borrowed(bytes), None, settings)
}

fn load_file(
    name: String,
    bytes: Cow<[u8]>,
    path: Option<&Path>,
    settings: &[(String, String)],
) -> Result<Loaded, LoadError> {
    if Format::of_rules(&name).is_none() && is_binary(&bytes) {
        return deduce_table::load_bytes(&name, &bytes, settings);
    }
    let source = Source::decode(name, &bytes, path)?;
    drop(bytes);
    load_source(&source, settings)
}

/// Loads a game from a text, in the format that its name or content shows.
pub fn load_source(source: &Source, settings: &[(String, String)]) -> Result<Loaded, LoadError> {
    if source.text().trim().is_empty() {
        return Err(Diagnostic::new(source.name(), "the file is empty").into());
    }
    let mut loaded = match (Format::of(source), settings.first()) {
        (Format::Own, _) => crate::language::read(source, settings),
        (Format::Table, _) => return deduce_table::load_source(source, settings),
        (Format::Cobra | Format::Python, Some((name, _))) => {
            let message = format!("the game has no parameter `{}`", excerpt(name));
            let hint = "only tables and games in the Deduce language have parameters".to_owned();
            Err(Diagnostic::new(source.name(), message).with_hint(hint).into())
        }
        (Format::Cobra, None) => crate::cobra::load(source),
        (Format::Python, None) => crate::cobra::python::load(source),
    }?;
    loaded.warnings.splice(0..0, source.encoding_warning());
    Ok(loaded)
}
