//! Tells the format of a table by its content, and failing that by its name.

use crate::formats::keys::delta::is_delta;
use crate::formats::{Input, is_spaced};
use crate::input::foreign::{self, Foreign};
use crate::input::source::Source;

/// The format of a text that may be a table.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Format {
    Table(Input<'static>),
    Foreign(Foreign),
}

/// How sure it is that a text is no game in a language.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Evidence {
    /// Its first characters or its extension say so.
    Sure,
    /// Its lines look so.
    Likely,
    /// Nothing says so.
    None,
}

/// Whether a text is a table, or in a format that is refused by its name.
pub fn evidence(source: &Source) -> Evidence {
    match Format::stated(source) {
        Some(_) => Evidence::Sure,
        None if Format::by_look(source).is_some() => Evidence::Likely,
        None => Evidence::None,
    }
}

impl Format {
    pub fn of(source: &Source) -> Self {
        Self::stated(source).or_else(|| Self::by_look(source)).unwrap_or(Self::Table(Input::Text))
    }

    /// Tables are often named wrongly, as is a web page that was saved in place of its CSV.
    fn stated(source: &Source) -> Option<Self> {
        let is_text = matches!(&*extension(source.name()), "csv" | "tsv");
        Self::marked(source.text()).or(is_text.then_some(Self::Table(Input::Text)))
    }

    /// The formats that their first characters give away.
    fn marked(text: &str) -> Option<Self> {
        let text = text.trim();
        let start = &text[..text.floor_char_boundary(1 << 16)];
        let opening: String =
            text.chars().filter(|letter| !letter.is_whitespace()).take(2).collect();
        if matches!(&opening[..], "[{" | "[[" | "{\"") && text.ends_with([']', '}']) {
            Some(Self::Table(Input::Json))
        } else if start.starts_with('<')
            && (start.contains("<Datasets") || start.contains(":Datasets"))
        {
            Some(Self::Table(Input::Sdd))
        } else if start.get(..6).is_some_and(|word| word.eq_ignore_ascii_case("#nexus")) {
            Some(Self::Table(Input::Nexus))
        } else if is_delta(start) {
            Some(Self::Table(Input::Delta))
        } else {
            foreign::by_content(text).map(Self::Foreign)
        }
    }

    fn by_look(source: &Source) -> Option<Self> {
        let text = source.text();
        let extension = &*extension(source.name());
        let lines = || text.lines().map(str::trim).filter(|l| !l.is_empty() && !l.starts_with('#'));
        let first = lines().next().unwrap_or_default();
        let is_json = matches!(extension, "json" | "jsonl" | "ndjson");
        let has_separator = lines().take(20).any(|line| line.contains([',', ';', '\t']));
        Some(match foreign::by_look(extension, text) {
            _ if is_json && first.starts_with(['[', '{', '/', '`']) => Self::Table(Input::Json),
            Some(foreign) => Self::Foreign(foreign),
            None if has_separator || first.contains('|') || is_spaced(text) => {
                Self::Table(Input::Text)
            }
            None if is_json => Self::Table(Input::Json),
            None if matches!(extension, "xlsx" | "xls" | "ods" | "dat" | "data") => {
                Self::Table(Input::Text)
            }
            None => return None,
        })
    }
}

/// Whether a file starts as a ZIP archive or an old Office file, as workbooks do.
pub(crate) fn is_container(bytes: &[u8]) -> bool {
    matches!(bytes, [b'P', b'K', 3, 4, ..] | [0xD0, 0xCF, 0x11, 0xE0, ..])
}

/// The extension of a file, in lower case.
pub fn extension(name: &str) -> String {
    std::path::Path::new(name)
        .extension()
        .unwrap_or_default()
        .to_string_lossy()
        .to_ascii_lowercase()
}
