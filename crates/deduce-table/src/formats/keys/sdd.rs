//! SDD, the XML of biologists' keys: a coded description for each item, a character for each test.

use rustc_hash::FxHashMap;

use super::choice;
use super::sdd_states::{Characters, NAMES, label};
use super::xml::Element;
use crate::input::diagnostic::Diagnostic;
use crate::input::source::Source;
use crate::limits::TABLE_MAX_CELLS;
use crate::sheet::{Origin, Sheet};
use crate::text::{counted, listed, quoted};

const DESCRIPTIONS: &str = "CodedDescriptions/CodedDescription";

pub(super) fn read(
    source: &Source,
    wanted: Option<&str>,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Sheet, Diagnostic> {
    let document = Element::read(source)?;
    let mut sheet = Sheet::new(source, Origin::Sdd);
    let datasets = document.all("Datasets/Dataset");
    let name = |(set, number): (&&Element, usize)| label(set).unwrap_or(number.to_string());
    let names: Vec<_> = datasets.iter().zip(1..).map(name).collect();
    let picked = match wanted {
        Some(wanted) => Some(choice::named(source, &names, wanted)?),
        None => datasets.iter().position(|set| !set.all(DESCRIPTIONS).is_empty()),
    };
    let Some(picked) = picked.filter(|&at| !datasets[at].all(DESCRIPTIONS).is_empty()) else {
        let hint = "a finished key, or descriptions in prose, make no table; export the matrix";
        return Err(sheet.whole("the SDD has no coded descriptions").with_hint(hint.to_owned()));
    };
    sheet.left_out = choice::others("dataset", &names, picked);
    let characters = Characters::read(source, datasets[picked])?;
    let taxa = datasets[picked].all("TaxonNames/TaxonName").into_iter();
    let taxa: FxHashMap<_, _> = taxa.map(|taxon| (taxon.attribute("id"), taxon)).collect();

    let (mut items, mut blank) = (Vec::new(), Vec::new());
    let mut is_scored = vec![false; characters.all.len()];
    for (number, description) in (2..).zip(datasets[picked].all(DESCRIPTIONS)) {
        let scope = description.all("Scope/TaxonName").into_iter();
        let mut taxa = scope.filter_map(|taxon| label(taxa.get(&taxon.attribute("ref"))?));
        let name = label(description).or_else(|| taxa.next()).unwrap_or((number - 1).to_string());
        let scores = characters.scores(source, description)?;
        scores.known().for_each(|character| is_scored[character] = true);
        // Such an item could be any specimen, so that no other could ever be named.
        match scores.known().count() {
            1.. => items.push((number, name, scores)),
            0 => blank.push(quoted(&name)),
        }
    }
    if items.len().saturating_mul(characters.size()) > TABLE_MAX_CELLS {
        return Err(sheet.past(TABLE_MAX_CELLS, "items times states and rules"));
    }

    let used: Vec<_> = (0..is_scored.len()).filter(|&character| is_scored[character]).collect();
    sheet.set(1, 0, [NAMES])?;
    for (column, &character) in (1..).zip(&used) {
        let character = &characters.all[character];
        sheet.set(1, column, [&character.name])?;
        sheet.measured.extend(character.is_measured.then_some(column));
    }
    for (number, name, scores) in &items {
        sheet.set(*number, 0, [name])?;
        let cells = characters.cells(scores);
        for (column, &character) in (1..).zip(&used) {
            sheet.set(*number, column, &cells[character])?;
        }
    }
    sheet.sort();

    let unused = characters.all.iter().zip(is_scored).filter(|(_, is_scored)| !is_scored);
    sheet
        .left_out
        .extend(unused.map(|(unused, _)| format!("{} (not scored)", quoted(&unused.name))));
    sheet
        .left_out
        .extend(characters.texts.iter().map(|name| format!("{} (free text)", quoted(name))));
    sheet.left_out.extend(blank.iter().map(|name| format!("{name} (not described)")));
    if items.is_empty() {
        return Err(sheet.whole("no description in the SDD scores a character"));
    }
    if !blank.is_empty() {
        let count = counted(blank.len(), "description");
        let message = format!("left out {count} without any score: {}", listed(blank));
        warnings.push(sheet.whole(message).with_hint("the key never names these".to_owned()));
    }
    Ok(sheet)
}
