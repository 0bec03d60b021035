//! Tells the format of a text by its name, and failing that by its content.

use std::path::Path;

use crate::foreign::{self, Foreign};
use crate::source::Source;
use crate::table::formats::{Input, is_spaced};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Format {
    Own,
    Cobra,
    Python,
    Table(Input<'static>),
    Foreign(Foreign),
}

impl Format {
    /// The format of rules that a name stands for. Nothing else is ever taken for Python, which
    /// would be executed.
    pub fn of_rules(name: &str) -> Option<Self> {
        match extension(name).as_str() {
            "deduce" => Some(Self::Own),
            "cobra" | "in" => Some(Self::Cobra),
            "py" => Some(Self::Python),
            _ => None,
        }
    }

    /// Tables are often named wrongly, as is a web page that was saved in place of its CSV.
    pub fn of(source: &Source) -> Self {
        let (text, extension) = (source.text(), extension(source.name()));
        let known = Self::of_rules(source.name()).or_else(|| Self::marked(text));
        known.unwrap_or_else(|| match extension.as_str() {
            "csv" | "tsv" => Self::Table(Input::Text),
            _ => Self::by_content(text, &extension),
        })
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
        } else {
            foreign::by_content(text).map(Self::Foreign)
        }
    }

    /// Goes by the first word outside comments.
    fn by_content(text: &str, extension: &str) -> Self {
        let lines = || text.lines().map(str::trim).filter(|l| !l.is_empty() && !l.starts_with('#'));
        let first = lines().next().unwrap_or_default();
        match first.split(|c: char| c.is_whitespace() || "'\"(".contains(c)).next() {
            Some("game" | "param" | "set" | "let" | "secret" | "experiment") => return Self::Own,
            Some("VARIABLE" | "VARIABLES" | "CONSTRAINT" | "ALPHABET" | "EXPERIMENT") => {
                return Self::Cobra;
            }
            _ if lines().any(|line| line.starts_with("secret ")) => return Self::Own,
            _ => {}
        }
        let is_json = matches!(extension, "json" | "jsonl" | "ndjson");
        let has_separator = lines().take(20).any(|line| line.contains([',', ';', '\t']));
        match foreign::by_look(extension, text) {
            _ if is_json && first.starts_with(['[', '{', '/', '`']) => Self::Table(Input::Json),
            Some(foreign) => Self::Foreign(foreign),
            None if has_separator || first.contains('|') || is_spaced(text) => {
                Self::Table(Input::Text)
            }
            None if is_json => Self::Table(Input::Json),
            None if matches!(extension, "xlsx" | "xls" | "ods" | "dat" | "data") => {
                Self::Table(Input::Text)
            }
            None => Self::Own,
        }
    }
}

/// Whether a file starts as a ZIP archive or an old Office file, as workbooks do.
pub(crate) fn is_container(bytes: &[u8]) -> bool {
    matches!(bytes, [b'P', b'K', 3, 4, ..] | [0xD0, 0xCF, 0x11, 0xE0, ..])
}

fn extension(name: &str) -> String {
    Path::new(name).extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase()
}
