//! Fixed sets and their members.

use std::fmt;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::decimal;

/// A member of a set. Two atoms are equal just when they print alike.
#[derive(Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Atom {
    Whole(i64),
    Word(Rc<str>),
}

impl Atom {
    pub fn new(text: &str) -> Self {
        match decimal::parse(text) {
            Ok((whole, 0)) if whole.to_string() == text => Self::Whole(whole),
            _ => Self::Word(text.into()),
        }
    }

    /// The number that it spells, if any.
    pub fn decimal(&self) -> Option<(i64, u32)> {
        match self {
            Self::Whole(whole) => Some((*whole, 0)),
            Self::Word(word) => decimal::parse(word).ok(),
        }
    }
}

impl fmt::Display for Atom {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Whole(whole) => whole.fmt(out),
            Self::Word(word) => word.fmt(out),
        }
    }
}

/// A fixed set, whose members are in order.
pub enum Set {
    Range { first: i64, len: usize },
    Listed { members: Vec<Atom>, places: FxHashMap<Atom, usize> },
}

impl Set {
    pub fn len(&self) -> usize {
        match self {
            Self::Range { len, .. } => *len,
            Self::Listed { members, .. } => members.len(),
        }
    }

    pub fn get(&self, place: usize) -> Atom {
        match self {
            Self::Range { first, .. } => Atom::Whole(first + place as i64),
            Self::Listed { members, .. } => members[place].clone(),
        }
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = Atom> + '_ {
        (0..self.len()).map(|place| self.get(place))
    }

    pub fn place(&self, atom: &Atom) -> Option<usize> {
        match (self, atom) {
            (Self::Range { first, len }, Atom::Whole(whole)) => {
                usize::try_from(whole - first).ok().filter(|place| place < len)
            }
            (Self::Range { .. }, Atom::Word(_)) => None,
            (Self::Listed { places, .. }, _) => places.get(atom).copied(),
        }
    }
}

/// Keeps the first of equal members.
impl FromIterator<Atom> for Set {
    fn from_iter<I: IntoIterator<Item = Atom>>(atoms: I) -> Self {
        let (mut members, mut places) = (Vec::new(), FxHashMap::default());
        for atom in atoms {
            places.entry(atom).or_insert_with_key(|atom| {
                members.push(atom.clone());
                members.len() - 1
            });
        }
        Self::Listed { members, places }
    }
}

/// A short form for messages.
impl fmt::Display for Set {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        const SHOWN: usize = 8;
        if let Self::Range { first, len: len @ 1.. } = self {
            return write!(out, "{first}..{}", first + *len as i64 - 1);
        }
        let shown: Vec<_> = self.iter().take(SHOWN).map(|atom| atom.to_string()).collect();
        write!(out, "{{{}{}}}", shown.join(", "), if self.len() > SHOWN { ", …" } else { "" })
    }
}
