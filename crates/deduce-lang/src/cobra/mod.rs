//! Cobra's text format and its Python models.

mod blocks;
mod compile;
mod formula;
mod lexer;
mod model;
pub(crate) mod python;
mod remark;
#[cfg(test)]
mod tests;

use deduce_table::{Diagnostic, LoadError, Loaded, Source};

use self::remark::Remark;

/// Reads the text format.
pub(crate) fn load(source: &Source) -> Result<Loaded, LoadError> {
    read(source, source.text(), |remark| {
        Diagnostic::at(source, remark.span, remark.message).with_hint(remark.hint)
    })
}

/// Reads `text`, which is `source` or was made by it.
fn read(
    source: &Source,
    text: &str,
    place: impl Fn(Remark) -> Diagnostic,
) -> Result<Loaded, LoadError> {
    let model = model::parse(text).map_err(&place)?;
    let game = compile::compile(source.title(), &model, blocks::find).map_err(&place)?;
    Ok(Loaded::new(game, model.warnings.into_iter().map(place).collect()))
}
