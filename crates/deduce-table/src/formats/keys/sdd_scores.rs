//! What a coded description of SDD says: states, statistical measures, samples and ratings.

use super::character::{Score, Scores};
use super::sdd_characters::Terminology;
use crate::formats::xml::Element;
use crate::input::diagnostic::Diagnostic;
use crate::text::quoted;

/// What a statistical measure says about the values of a character.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Lower,
    Central,
    Upper,
    /// A spread, a shape or the size of a sample, which is no value.
    Other,
}

/// The types of `Measure` and `PMeasure` that the schema has.
fn role(measure: &str) -> Option<Role> {
    Some(match measure {
        "Min" | "MinOC" | "ObserverEstLower" | "UMethLower" | "PercLower" | "SDRangeLower"
        | "ConfIntervalLower" => Role::Lower,
        "Max" | "MaxOC" | "ObserverEstUpper" | "UMethUpper" | "PercUpper" | "SDRangeUpper"
        | "ConfIntervalUpper" => Role::Upper,
        "Mean" | "HMean" | "GeoMean" | "InterqMean" | "TrimMean" | "Median" | "Mode"
        | "ObserverEstCentral" | "UMethCentral" => Role::Central,
        "Var" | "VarP" | "SD" | "SDP" | "MeanDev" | "MeanDevMode" | "CV" | "CVC" | "TotalRange"
        | "InterqRange" | "SEMean" | "SEVar" | "Skew" | "Kurt" | "N" => Role::Other,
        // These are not in the schema, but files that have them must keep their reading.
        "ObsLower" => Role::Lower,
        "ObsUpper" => Role::Upper,
        "Med" => Role::Central,
        _ => return None,
    })
}

/// A character may be scored several times, as for summer and for winter. All of it counts.
pub(super) fn scores(terms: &Terminology, description: &Element) -> Result<Scores, Diagnostic> {
    let mut scores = Scores::new();
    let mut between = Vec::new();
    let samples = description.all("SampleData/SamplingEvent/SamplingUnit/*");
    for data in description.all("SummaryData/*").into_iter().chain(samples) {
        if !matches!(&data.name[..], "Categorical" | "Quantitative") {
            continue;
        }
        let character = terms.character(data)?;
        let score = scores.entry(character).or_default();
        for state in data.all("State") {
            score.states.push(terms.state(character, state)?);
        }
        between.extend((data.attribute("statemodel") == Some("Between")).then_some(character));
        add_range(terms, character, data, score)?;
        for status in data.all("Status") {
            match status.attribute("code") {
                Some("NotApplicable") => score.is_inapplicable = true,
                // It only asks to look again at what is given.
                Some("ToBeChecked") => {}
                _ => score.is_partial = true,
            }
        }
    }
    between.sort_unstable();
    for (character, score) in &mut scores {
        let ends = score.states.iter().min().zip(score.states.iter().max());
        if let Some((&first, &last)) = ends.filter(|_| between.binary_search(character).is_ok()) {
            score.states = (first..=last).collect();
        }
    }
    Ok(scores)
}

/// Widens the range of a score to hold the values in `data`, in the character's own unit.
fn add_range(
    terms: &Terminology,
    character: usize,
    data: &Element,
    score: &mut Score,
) -> Result<(), Diagnostic> {
    let scale = terms.scales[character];
    let prefix = data.all("MeasurementUnitPrefix").first().map(|prefix| &prefix.text[..]);
    let shift = match prefix.or(data.attribute("unitprefix")) {
        Some(name) => terms.prefix(data, name)?.1 - scale.power,
        None => 0,
    };
    // A sampling unit has its one value in an attribute.
    let mut values = Vec::from_iter(value(terms, data, shift)?.map(|value| (Role::Central, value)));
    for measure in data.all("Measure").into_iter().chain(data.all("PMeasure")) {
        let name = measure.attribute("type").unwrap_or_default();
        let role = role(name).ok_or_else(|| {
            let error = terms.fault(measure, format!("SDD has no measure {}", quoted(name)));
            error.with_hint("use one such as `Min`, `Max`, `Mean` or `Median`".to_owned())
        })?;
        if role != Role::Other {
            values.extend(value(terms, measure, shift)?.map(|value| (role, value)));
        }
    }
    if !values.iter().any(|(_, value)| value.is_finite()) {
        return Ok(());
    }
    let of = |role| values.iter().filter(move |pair| pair.0 == role).map(|pair| pair.1);
    let is_only = |role| of(role).count() == values.len();
    let mut range = score.ranges.pop().unwrap_or([f64::INFINITY, f64::NEG_INFINITY]);
    for &(_, value) in &values {
        range = [range[0].min(value), range[1].max(value)];
    }
    // "Up to 5" has no least value. From 350° to 10° is not from 10° to 350°.
    let wraps = scale.is_circular
        && of(Role::Lower).fold(f64::NEG_INFINITY, f64::max)
            > of(Role::Upper).fold(f64::INFINITY, f64::min);
    if is_only(Role::Upper) || wraps {
        range[0] = f64::NEG_INFINITY;
    }
    if is_only(Role::Lower) || wraps {
        range[1] = f64::INFINITY;
    }
    score.ranges.push(range);
    Ok(())
}

/// The attribute `value`, times ten to the `shift`.
fn value(terms: &Terminology, element: &Element, shift: i32) -> Result<Option<f64>, Diagnostic> {
    let Some(text) = element.attribute("value").filter(|text| !text.is_empty()) else {
        return Ok(None);
    };
    let value: f64 = text
        .parse()
        .map_err(|_| terms.fault(element, format!("the value {} is no number", quoted(text))))?;
    // Moving the point keeps the digits, where a product would give 1.1 cm as 11.000000000000002 mm.
    let shifted = format!("{value}e{shift}").parse().unwrap_or(value);
    Ok(Some(shifted).filter(|value| !value.is_nan()))
}

/// Descriptions rate how convenient a character is to observe, from 1 to 5. Its cost is 6 less the
/// mean rating, and where nothing rates it that of the middle rating.
pub(super) fn rate(terms: &mut Terminology, descriptions: &[&Element]) {
    let mut ratings = vec![Vec::new(); terms.characters.len()];
    for data in descriptions.iter().flat_map(|description| description.all("SummaryData/*")) {
        let Some(character) = terms.named(data) else { continue };
        let all = data.all("Ratings/Rating").into_iter();
        let eases = all.filter(|one| one.attribute("context") == Some("ObservationConvenience"));
        let number = |one: &Element| {
            one.attribute("rating")?.strip_prefix("Rating")?.strip_suffix("of5")?.parse().ok()
        };
        ratings[character].extend(eases.filter_map(number).filter(|n| (1.0..=5.0).contains(n)));
    }
    if ratings.iter().all(Vec::is_empty) {
        return;
    }
    for (character, ratings) in terms.characters.iter_mut().zip(ratings) {
        let sum: f64 = ratings.iter().sum();
        let mean = if ratings.is_empty() { 3.0 } else { sum / ratings.len() as f64 };
        character.cost = Some(6.0 - mean);
    }
}
