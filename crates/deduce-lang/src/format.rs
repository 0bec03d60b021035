//! Tells the format of a text by its name, and failing that by its content.

use deduce_table::Source;
use deduce_table::shared::{Evidence, evidence, extension};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Format {
    Own,
    Cobra,
    Python,
    /// One that `deduce-table` reads, or refuses by its name.
    Table,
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

    pub fn of(source: &Source) -> Self {
        Self::of_rules(source.name()).unwrap_or_else(|| match evidence(source) {
            Evidence::Sure => Self::Table,
            Evidence::Likely => Self::by_content(source.text()).unwrap_or(Self::Table),
            Evidence::None => Self::by_content(source.text()).unwrap_or(Self::Own),
        })
    }

    /// Goes by the first word outside comments.
    fn by_content(text: &str) -> Option<Self> {
        let lines = || text.lines().map(str::trim).filter(|l| !l.is_empty() && !l.starts_with('#'));
        let first = lines().next().unwrap_or_default();
        match first.split(|c: char| c.is_whitespace() || "'\"(".contains(c)).next() {
            Some("game" | "param" | "set" | "let" | "secret" | "experiment") => Some(Self::Own),
            Some("VARIABLE" | "VARIABLES" | "CONSTRAINT" | "ALPHABET" | "EXPERIMENT") => {
                Some(Self::Cobra)
            }
            _ => lines().any(|line| line.starts_with("secret ")).then_some(Self::Own),
        }
    }
}
