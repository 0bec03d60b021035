//! The item descriptions of DELTA, such as `# Poa/ 2,(5-)10-60 3,1/2 4,V 7,U 9,-`.

use super::character::{Score, Scores};
use super::delta_characters::{Kind, Specification};
use super::delta_text::Part;
use crate::input::diagnostic::Diagnostic;
use crate::limits::TABLE_MAX_CELLS;

/// Each item's name and scores.
pub(super) fn items(
    descriptions: Part,
    specification: &Specification,
) -> Result<Vec<(String, Scores)>, Diagnostic> {
    let mut items = Vec::<(String, Scores)>::new();
    let mut main: Option<usize> = None;
    let size: usize = specification.characters.iter().map(|one| 1 + one.states.len()).sum();
    for entry in descriptions.entries()? {
        let phrases = entry.phrases()?;
        let name = phrases[0];
        if phrases.len() == 1 {
            return Err(name.fault("should be the name of an item, with `/` and a space after it"));
        } else if items.len().saturating_mul(size) > TABLE_MAX_CELLS {
            return Err(
                name.fault(&format!("takes items times states past {TABLE_MAX_CELLS}, the limit"))
            );
        }
        // A variant, marked by `+`, has the scores of the last main item unless it gives its own.
        let variant = name.text.strip_prefix('+').map(|rest| name.with(rest));
        let mut scores = Scores::new();
        match (variant, main) {
            (Some(_), Some(main)) => scores.clone_from(&items[main].1),
            _ => {
                main = Some(items.len());
                for (&character, &(state, _)) in &specification.defaults {
                    let score =
                        Score { states: vec![state], is_implicit: true, ..Score::default() };
                    scores.insert(character, score);
                }
            }
        }
        for word in entry.with(&entry.text[name.text.len() + 1..]).words()? {
            let text = word.bare();
            let (character, value) = text.split_once(',').unwrap_or((&text, ""));
            let character = word.numbers(character, specification.kinds.len())?.start;
            if specification.kinds[character] != Kind::Text {
                scores.insert(character, score(word, value, character, specification)?);
            }
        }
        let name = variant.unwrap_or(name);
        let names = [name.bare(), name.with_asides(), format!("item {}", items.len() + 1)];
        items.push((names.into_iter().find(|name| !name.is_empty()).unwrap_or_default(), scores));
    }
    Ok(items)
}

/// A value lists alternatives between slashes: `V` is variable, `U` unknown and `-` inapplicable.
fn score(
    word: Part,
    value: &str,
    character: usize,
    specification: &Specification,
) -> Result<Score, Diagnostic> {
    let mut score = Score::default();
    let kind = specification.kinds[character];
    let count = specification.characters[character].states.len();
    if value.is_empty() {
        score.states.extend(specification.defaults.get(&character).and_then(|default| default.1));
        return Ok(score);
    }
    for choice in value.split('/').filter(|choice| !choice.is_empty()) {
        match choice {
            "-" => score.is_inapplicable = true,
            "U" => score.is_partial = true,
            "V" if kind == Kind::Number => score.is_partial = true,
            "V" => score.states.extend(0..count),
            _ if kind == Kind::Number => {
                score
                    .ranges
                    .push(range(choice).ok_or_else(|| word.fault("gives no number or range"))?);
            }
            _ => {
                for span in choice.split('&') {
                    let ends =
                        span.split('-').map(|end| word.numbers(end, count).map(|one| one.start));
                    let ends = ends.collect::<Result<Vec<_>, _>>()?;
                    match ends.iter().min().zip(ends.iter().max()).filter(|_| kind == Kind::Ordered)
                    {
                        Some((&first, &last)) => score.states.extend(first..=last),
                        None => score.states.extend(ends),
                    }
                }
                score.states.sort_unstable();
                score.states.dedup();
            }
        }
    }
    Ok(score)
}

/// The least and the greatest number in a text such as `(-8-)-5-3(-4.5)`, extremes included.
fn range(text: &str) -> Option<[f64; 2]> {
    let text = text.replace(['(', ')'], "").replace('&', "-");
    let mut range = [f64::INFINITY, f64::NEG_INFINITY];
    // A hyphen after a number parts it from the next. Any other is a sign.
    let mut sign = 1.0;
    for piece in text.split('-') {
        if piece.is_empty() {
            sign = -1.0;
            continue;
        }
        let number = sign * piece.parse::<f64>().ok().filter(|number| number.is_finite())? + 0.0;
        range = [range[0].min(number), range[1].max(number)];
        sign = 1.0;
    }
    (range[0] <= range[1]).then_some(range)
}
