//! What expressions evaluate to. Whatever depends on the secret or on an experiment's parameters
//! is held as formulas over their variables.

use std::path::Path;
use std::rc::Rc;

use deduce_game::{Formula, Slot, Term};
use deduce_table::LoadError;

use super::interval::Interval;
use super::list::List;
use super::set::{Atom, Set};
use crate::limits::MAX_DIGITS;

/// For each member of a set, the formula that says that it is picked.
pub struct Pick {
    pub set: Rc<Set>,
    pub holds: Vec<Formula>,
    /// The slot whose variables the formulas are, if they are.
    pub slot: Option<Slot>,
}

impl Pick {
    pub fn new(set: Rc<Set>, holds: Vec<Formula>) -> Rc<Self> {
        Rc::new(Self { set, holds, slot: None })
    }

    pub fn has(&self, atom: &Atom) -> Formula {
        self.set.place(atom).map_or(Formula::FALSE, |place| self.holds[place])
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = (Atom, Formula)> + '_ {
        self.set.iter().zip(self.holds.iter().copied())
    }
}

/// A term in units of 10 to the minus `decimals`.
#[derive(Clone, Copy)]
pub struct Number {
    pub term: Term,
    pub decimals: u32,
}

/// Cases of which exactly one holds, each with its value, least first.
pub type Addend = Vec<(Formula, Interval)>;

/// A number with too many digits for a term: the sum of its addends.
pub struct Long {
    pub addends: Vec<Addend>,
    /// The error for any use that needs it exactly.
    pub refusal: LoadError,
}

pub struct Array {
    pub keys: Rc<Set>,
    pub items: Vec<Value>,
    /// How many arrays are nested here, this one included.
    pub depth: usize,
}

#[derive(Clone)]
pub enum Value {
    Truth(Formula),
    Atom(Atom),
    Number(Number),
    Long(Rc<Long>),
    /// One member of a set. It stays a formula per member, since a number would tell the members
    /// apart and so hide their symmetry.
    Choice(Rc<Pick>),
    Subset(Rc<Pick>),
    Set(Rc<Set>),
    Array(Rc<Array>),
    List(Rc<List>),
    File(Rc<Path>),
}

impl Value {
    pub fn whole(whole: i64) -> Self {
        Self::Atom(Atom::Whole(whole))
    }

    pub fn is_member(&self) -> bool {
        matches!(self, Self::Atom(_) | Self::Choice(_))
    }

    /// Whether it is a number, or a member, which may spell one.
    pub fn may_be_number(&self) -> bool {
        self.is_member() || matches!(self, Self::Number(_) | Self::Long(_))
    }

    pub fn is_set(&self) -> bool {
        matches!(self, Self::Set(_) | Self::Subset(_))
    }

    pub fn slot(&self) -> Option<&Slot> {
        match self {
            Self::Choice(pick) | Self::Subset(pick) => pick.slot.as_ref(),
            _ => None,
        }
    }

    /// What it is, for a message.
    pub fn describe(&self) -> String {
        match self {
            Self::Truth(_) => "a condition".into(),
            Self::Atom(Atom::Whole(whole)) => format!("the number {whole}"),
            Self::Atom(Atom::Word(word)) => format!("the word \"{word}\""),
            Self::Number(Number { decimals: 1.., .. }) => "a number with decimals".into(),
            Self::Number(_) => "a number that varies".into(),
            Self::Long(_) => format!("a number that could have more than {MAX_DIGITS} digits"),
            Self::Choice(pick) => format!("a member of {}", pick.set),
            Self::Subset(pick) => format!("a subset of {}", pick.set),
            Self::Set(set) => format!("the set {set}"),
            Self::Array(array) => format!("an array of {}", array.items.len()),
            Self::List(_) => "a list of tuples".into(),
            Self::File(_) => "a file".into(),
        }
    }
}
