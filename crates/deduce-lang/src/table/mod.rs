//! A CSV table as a game: a row per item, a column per test, and an outcome in each cell.

mod amounts;
mod classes;
mod compile;
mod layout;
mod number;
mod review;
mod sheet;
#[cfg(test)]
mod tests;

use crate::diagnostic::LoadError;
use crate::loaded::Loaded;
use crate::source::Source;

pub(crate) fn load(source: &Source) -> Result<Loaded, LoadError> {
    let sheet = sheet::Sheet::read(source)?;
    let mut warnings = Vec::new();
    let layout = layout::Layout::find(&sheet, &mut warnings)?;
    let amounts = amounts::Amounts::read(&sheet, &layout, &mut warnings)?;
    let classes = classes::Classes::find(&sheet, &layout)?;
    warnings
        .extend(review::Review { sheet: &sheet, layout: &layout, classes: &classes }.warnings());
    let game = compile::compile(&sheet, &layout, &amounts, &classes)?;
    Ok(Loaded::new(game, warnings))
}
