//! Lists of tuples read from a file, one tuple a line. A word is a tuple of letters.

use std::rc::Rc;

use deduce_game::spelling::excerpt;
use deduce_table::{Diagnostic, Source};
use rustc_hash::{FxHashMap, FxHashSet};
use unicode_normalization::UnicodeNormalization;

use super::set::{Atom, Set};
use crate::fallible::Fallible;
use crate::limits::{MAX_LIST_CELLS, MAX_MEMBERS, MAX_NAME_CHARS};

/// How a line is cut into cells.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Layout {
    /// Each letter is a cell, in lower case.
    Words,
    /// Cells lie between tabs, semicolons or commas, or failing those between spaces.
    Tuples,
}

/// Different tuples of one length; there is at least one.
pub struct List {
    /// All that the cells hold, sorted.
    pub members: Rc<Set>,
    pub width: usize,
    /// Places in `members`, tuple after tuple.
    pub cells: Vec<u32>,
    /// The file that it came from.
    pub origin: String,
}

impl List {
    pub fn read(source: &Source, layout: Layout) -> Fallible<Self> {
        let (tuple, unit) = match layout {
            Layout::Words => ("word", "letters"),
            Layout::Tuples => ("tuple", "cells"),
        };
        let (mut draft, mut first, mut separator) = (Draft::default(), None, None);
        for (number, line) in (1..).zip(source.text().split('\n')) {
            let line = line.trim_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
            if line.is_empty() || line.starts_with('#') {
                continue;
            }
            let start = line.as_ptr().addr() - source.text().as_ptr().addr();
            let fail = |problem: String| Diagnostic::at(source, start..start + line.len(), problem);
            let before = draft.cells.len();
            let added = match layout {
                Layout::Words => draft.add_word(line),
                Layout::Tuples => {
                    let find = || ['\t', ';', ','].into_iter().find(|&c| line.contains(c));
                    draft.add_tuple(line, *separator.get_or_insert_with(find))
                }
            };
            added.map_err(fail)?;
            let width = draft.cells.len() - before;
            let &mut (wanted, first_number, first) = first.get_or_insert((width, number, line));
            if width != wanted {
                let (line, first) = (excerpt(line), excerpt(first));
                let problem = format!(
                    "`{line}` has {width} {unit}, but `{first}` on line {first_number} has {wanted}"
                );
                return Err(fail(problem)
                    .with_hint(format!("every {tuple} must be as long"))
                    .into());
            }
        }
        match first {
            Some((width, ..)) => Ok(Self::new(&draft.atoms, width, draft.cells, source.name())),
            None => {
                Err(Diagnostic::new(source.name(), format!("the file holds no {tuple}")).into())
            }
        }
    }

    /// The tuples of both lists, which have one width.
    pub fn union(&self, other: &Self) -> Self {
        let atoms: Vec<_> = self.members.iter().chain(other.members.iter()).collect();
        let shifted = other.cells.iter().map(|cell| cell + self.members.len() as u32);
        let cells = self.cells.iter().copied().chain(shifted).collect();
        Self::new(&atoms, self.width, cells, &self.origin)
    }

    pub fn tuples(&self) -> impl ExactSizeIterator<Item = &[u32]> {
        self.cells.chunks(self.width)
    }

    /// `cells` are places in `atoms`, which may repeat.
    fn new(atoms: &[Atom], width: usize, mut cells: Vec<u32>, origin: &str) -> Self {
        let mut sorted = atoms.to_vec();
        sorted.sort_unstable();
        let members: Set = sorted.into_iter().collect();
        let places: Vec<_> = atoms.iter().filter_map(|atom| members.place(atom)).collect();
        cells.iter_mut().for_each(|cell| *cell = places[*cell as usize] as u32);
        let mut seen = FxHashSet::default();
        let cells = cells.chunks(width).filter(|&tuple| seen.insert(tuple)).flatten().copied();
        Self { members: Rc::new(members), width, cells: cells.collect(), origin: origin.into() }
    }
}

#[derive(Default)]
struct Draft<'a> {
    atoms: Vec<Atom>,
    letters: FxHashMap<char, u32>,
    texts: FxHashMap<&'a str, u32>,
    cells: Vec<u32>,
}

impl<'a> Draft<'a> {
    fn add_word(&mut self, word: &str) -> Result<(), String> {
        if word.contains(|c: char| c.is_whitespace() || c.is_control() || ",;".contains(c)) {
            return Err(format!("`{}` is not one word; write one word a line", excerpt(word)));
        }
        if word.chars().nth(MAX_NAME_CHARS).is_some() {
            return Err(format!(
                "a word is longer than {MAX_NAME_CHARS} letters, which is the limit"
            ));
        }
        // An accent may be saved apart from its letter.
        for letter in word.nfc() {
            let letter = letter.to_lowercase().next().unwrap_or(letter);
            let cell = *self.letters.entry(letter).or_insert_with(|| {
                self.atoms.push(Atom::new(&letter.to_string()));
                self.atoms.len() as u32 - 1
            });
            self.push(cell)?;
        }
        Ok(())
    }

    fn add_tuple(&mut self, line: &'a str, separator: Option<char>) -> Result<(), String> {
        let splits = |letter: char| separator.map_or(letter.is_whitespace(), |c| c == letter);
        for text in line.split(splits).filter(|text| separator.is_some() || !text.is_empty()) {
            let text = text.trim();
            let text = text.strip_prefix('"').and_then(|t| t.strip_suffix('"')).unwrap_or(text);
            match text {
                "" => return Err("a cell is empty".into()),
                _ if text.contains(|c: char| c.is_control() || c == '"') => {
                    return Err(format!(
                        "`{}` holds a quote or a control character",
                        excerpt(text)
                    ));
                }
                _ if text.chars().nth(MAX_NAME_CHARS).is_some() => {
                    let limit = MAX_NAME_CHARS;
                    return Err(format!(
                        "a cell is longer than {limit} letters, which is the limit"
                    ));
                }
                _ => {}
            }
            let cell = *self.texts.entry(text).or_insert_with(|| {
                self.atoms.push(Atom::new(text));
                self.atoms.len() as u32 - 1
            });
            self.push(cell)?;
        }
        Ok(())
    }

    fn push(&mut self, cell: u32) -> Result<(), String> {
        self.cells.push(cell);
        if self.atoms.len() > MAX_MEMBERS {
            return Err(format!(
                "the list has more than {MAX_MEMBERS} members, which is the limit"
            ));
        }
        match self.cells.len() > MAX_LIST_CELLS {
            true => {
                Err(format!("the list has more than {MAX_LIST_CELLS} cells, which is the limit"))
            }
            false => Ok(()),
        }
    }
}
