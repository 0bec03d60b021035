//! SDD 1.1, the XML of biologists' keys: a coded description for each item, a character for each test.

use rustc_hash::FxHashMap;

use super::descriptions::Descriptions;
use super::sdd_characters::{Terminology, label};
use super::sdd_scores::{rate, scores};
use crate::formats::choice;
use crate::formats::xml::Element;
use crate::input::diagnostic::Diagnostic;
use crate::input::source::Source;
use crate::sheet::Sheet;

const DESCRIPTIONS: &str = "CodedDescriptions/CodedDescription";

pub(in crate::formats) fn read(
    source: &Source,
    wanted: Option<&str>,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Sheet, Diagnostic> {
    let document = Element::read(source)?;
    let datasets = document.all("Datasets/Dataset");
    let name = |(set, number): (&&Element, usize)| label(set).unwrap_or(number.to_string());
    let names: Vec<_> = datasets.iter().zip(1..).map(name).collect();
    let picked = match wanted {
        Some(wanted) => Some(choice::named(source, &names, wanted)?),
        None => datasets.iter().position(|set| !set.all(DESCRIPTIONS).is_empty()),
    };
    let Some(picked) = picked.filter(|&at| !datasets[at].all(DESCRIPTIONS).is_empty()) else {
        let error = Diagnostic::new(source.name(), "the SDD has no coded descriptions");
        let hint = "a finished key, or descriptions in prose, make no table; export the matrix";
        return Err(error.with_hint(hint.to_owned()));
    };
    let dataset = datasets[picked];
    let mut terminology = Terminology::read(source, dataset)?;
    let taxa = dataset.all("TaxonNames/TaxonName").into_iter();
    let taxa: FxHashMap<_, _> = taxa.map(|taxon| (taxon.attribute("id"), taxon)).collect();

    let mut items = Vec::new();
    for (number, description) in (1..).zip(dataset.all(DESCRIPTIONS)) {
        let scope = description.all("Scope/TaxonName").into_iter();
        let mut taxa = scope.filter_map(|taxon| label(taxa.get(&taxon.attribute("ref"))?));
        let name = label(description).or_else(|| taxa.next()).unwrap_or(number.to_string());
        items.push((name, scores(&terminology, description)?));
    }
    rate(&mut terminology, &dataset.all(DESCRIPTIONS));
    let Terminology { characters, texts, .. } = terminology;
    let all = Descriptions { format: "SDD", title: label(dataset), characters, texts, items };
    let mut sheet = all.sheet(source, warnings)?;
    sheet.left_out.splice(0..0, choice::others("dataset", &names, picked));
    Ok(sheet)
}
