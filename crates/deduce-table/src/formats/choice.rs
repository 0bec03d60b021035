//! Picks one of the tables in a file by its name.

use deduce_game::spelling::suggest;

use crate::input::diagnostic::Diagnostic;
use crate::input::source::Source;
use crate::text::{fold, listed, quoted, tidy};

/// The place of the table that `sheet` names.
pub(super) fn named(source: &Source, names: &[String], wanted: &str) -> Result<usize, Diagnostic> {
    let exact = names.iter().position(|name| name == wanted);
    let loose = || names.iter().position(|name| fold(tidy(name)) == fold(wanted));
    exact.or_else(loose).ok_or_else(|| {
        let all = || match names {
            [] => "the file holds just one table".to_owned(),
            _ => format!("the file has {}", listed(names.iter().map(|name| quoted(name)))),
        };
        let hint = suggest(wanted, names.iter().map(String::as_str)).unwrap_or_else(all);
        let message = format!("there is no sheet {}", quoted(wanted));
        Diagnostic::new(source.name(), message).with_hint(hint)
    })
}

/// The tables that were not picked, as what was left out.
pub(super) fn others(noun: &str, names: &[String], picked: usize) -> Vec<String> {
    let others = names.iter().enumerate().filter(|&(place, _)| place != picked);
    others.map(|(_, name)| format!("the {noun} {}", quoted(name))).collect()
}
