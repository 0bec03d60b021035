//! The parameters that say how a table is to be read.

use deduce_game::spelling::suggest;

use crate::input::diagnostic::Diagnostic;
use crate::text::{fold, is_space, quoted, tidy};

const NAMES: [&str; 9] =
    ["name", "weight", "ignore", "header", "items", "sheet", "any", "either", "thresholds"];

/// The word for an empty cell in `any`.
pub(crate) const EMPTY: &str = "empty";

/// What was given. A list grows each time that it is given, so that the remedies of several
/// warnings add up; of any other parameter, the last value counts.
#[derive(Default)]
pub(crate) struct Parameters {
    pub name: Option<String>,
    pub weight: Option<String>,
    pub ignore: Vec<String>,
    pub header: Option<bool>,
    pub items_in_columns: Option<bool>,
    pub sheet: Option<String>,
    /// As cells are compared.
    pub any: Vec<String>,
    /// The longest first, so that `//` is not taken for two `/`.
    pub either: Vec<String>,
    pub thresholds: Vec<String>,
    /// Each parameter that was given, once, with a value that means the same.
    pub in_force: Vec<(String, String)>,
}

impl Parameters {
    pub fn read(file: &str, settings: &[(String, String)]) -> Result<Self, Diagnostic> {
        let mut all = Self::default();
        for (name, given) in settings {
            let (name, value) = (name.trim(), tidy(given).into_owned());
            let bad = |wanted: &str| {
                let given = if value.is_empty() { "nothing".into() } else { quoted(&value) };
                Diagnostic::new(file, format!("the parameter `{name}` takes {wanted}, not {given}"))
            };
            let filled = |wanted| Some(value.clone()).filter(|v| !v.is_empty()).ok_or(bad(wanted));
            match name {
                "name" => all.name = Some(filled("a column or `none`")?),
                "weight" => all.weight = Some(filled("a column or `none`")?),
                "sheet" => all.sheet = Some(filled("the name of a sheet")?),
                "ignore" => all.ignore.push(filled("columns")?),
                "thresholds" => all.thresholds.push(filled("columns")?),
                "header" => {
                    all.header = Some(match &*fold(&value) {
                        "true" | "yes" => true,
                        "false" | "no" | "none" => false,
                        _ => return Err(bad("`true` or `false`")),
                    });
                }
                "items" => {
                    all.items_in_columns = Some(match &*fold(&value) {
                        "columns" => true,
                        "rows" => false,
                        _ => return Err(bad("`rows` or `columns`")),
                    });
                }
                "any" => {
                    let words = filled("words, or `empty`")?;
                    let words = words.split(',').map(str::trim).filter(|word| !word.is_empty());
                    all.any.extend(words.map(|word| fold(word).into_owned()));
                }
                "either" if given.is_empty() => return Err(bad("a mark, such as `/`")),
                "either" => {
                    all.either.extend(value.split(is_space).map(mark));
                    all.either.sort_by_key(|mark| std::cmp::Reverse(mark.len()));
                }
                _ => {
                    let message = format!("the game has no parameter {}", quoted(name));
                    let list = || format!("the parameters of a table are: {}", NAMES.join(", "));
                    let hint = suggest(name, NAMES).unwrap_or_else(list);
                    return Err(Diagnostic::new(file, message).with_hint(hint));
                }
            }
            all.record(name, if value.is_empty() { given } else { &value });
        }
        all.in_force.sort_by_key(|(name, _)| NAMES.iter().position(|known| known == name));
        Ok(all)
    }

    fn record(&mut self, name: &str, value: &str) {
        match self.in_force.iter_mut().find(|setting| setting.0 == name) {
            Some((_, old)) => match name {
                "ignore" | "any" | "thresholds" => *old = format!("{old},{value}"),
                "either" => *old = format!("{old} {value}"),
                _ => *old = value.into(),
            },
            None => self.in_force.push((name.into(), value.into())),
        }
    }

    /// Whether a cell with this key may show any outcome.
    pub fn is_any(&self, key: &str) -> bool {
        self.any.iter().any(|word| word == key || key.is_empty() && word == EMPTY)
    }

    /// The outcomes that a text lists between marks of `either`.
    pub fn split<'a>(&self, text: &'a str) -> Vec<&'a str> {
        let mut pieces = vec![text];
        for mark in &self.either {
            pieces = pieces.iter().flat_map(|piece| piece.split(mark)).map(str::trim).collect();
        }
        pieces.retain(|piece| !piece.is_empty());
        if pieces.is_empty() { vec![text] } else { pieces }
    }
}

/// A mark as it stands in a cell. A word has spaces around it, so that `or` spares `orange`.
pub(crate) fn mark(given: &str) -> String {
    match given {
        "" => " ".into(),
        word if word.chars().all(char::is_alphabetic) => format!(" {word} "),
        sign => sign.into(),
    }
}
