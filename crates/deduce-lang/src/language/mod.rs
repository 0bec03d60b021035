//! The Deduce language, which `docs/language.md` describes.
//!
//! `syntax` makes a tree with resolved names. `compile` runs it once, with formulas standing
//! for whatever the secret and the parameters decide, and so builds the game.

mod compile;
mod decimal;
mod interval;
mod list;
mod set;
mod syntax;
#[cfg(test)]
mod tests;
mod value;

use self::compile::statements::compile;
use self::syntax::ast::{ParamKind, Statement};
use self::syntax::statements::parse;
use crate::diagnostic::Fallible;
use crate::loaded::Loaded;
use crate::source::Source;

/// Reads a game.
pub(crate) fn read(source: &Source, settings: &[(String, String)]) -> Fallible<Loaded> {
    compile(source, &parse(source)?, settings)
}

/// The parameters that a game declares, each with its default as written, or `FILE`.
pub(crate) fn parameters(source: &Source) -> Fallible<Vec<(String, String)>> {
    let describe = |statement: &Statement| {
        let Statement::Param(param) = statement else { return None };
        let default = match (&param.kind, &param.default) {
            (ParamKind::File, _) => "FILE",
            (_, Some(default)) => source.text()[default.span.range()].trim_matches('"'),
            (_, None) => "",
        };
        Some((param.name.text.to_string(), default.to_owned()))
    };
    Ok(parse(source)?.statements.iter().filter_map(describe).collect())
}
