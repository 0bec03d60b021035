//! The shape of a printed code, experiment or outcome. This mirrors `wording.rs`.

use std::borrow::Cow;

use crate::field::{Field, Reading};
use crate::model::Game;
use crate::play::{Outcome, TypeId};
use crate::slot::Slot;

/// The value of a flag of a code or an experiment that is not set.
const UNSET: i64 = -1;

/// A word, and the value that it stands for.
#[derive(Clone)]
pub(super) struct Word<'a> {
    pub text: Cow<'a, str>,
    pub value: i64,
    pub is_alias: bool,
}

/// The words that can fill one place.
#[derive(Clone)]
pub(super) struct Words<'a> {
    pub list: Vec<Word<'a>>,
    /// All are printed as one character, so they need no space between them.
    pub short: bool,
}

/// One slot, one field, or a run of flags.
#[derive(Clone)]
pub(super) enum Place<'a> {
    One(Words<'a>),
    /// With the number of members, if that is fixed.
    Subset(Words<'a>, Option<usize>),
    Number(i64, i64),
}

/// Where the name of an array is printed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Naming {
    Unnamed,
    Before,
    After,
    /// The words of a flag hold its name.
    Within,
}

/// Neighbouring places of one name.
#[derive(Clone)]
pub(super) struct Array<'a> {
    pub name: &'a str,
    /// Other words for the name.
    pub aliases: &'a [String],
    pub naming: Naming,
    pub places: Vec<Place<'a>>,
    pub gap: &'static str,
}

#[derive(Clone)]
pub(super) struct Shape<'a> {
    pub type_id: Option<TypeId>,
    /// The name of the type, which comes first.
    pub head: Option<&'a str>,
    pub arrays: Vec<Array<'a>>,
    pub gap: &'static str,
}

impl<'a> Words<'a> {
    fn new(labels: impl Iterator<Item = &'a str>) -> Self {
        let word = |(text, value): (&'a str, _)| Word { text: text.into(), value, is_alias: false };
        let list: Vec<_> = labels.zip(0..).map(word).collect();
        Self { short: list.iter().all(|word| word.text.chars().count() == 1), list }
    }

    fn of_cases(fields: &'a [Field]) -> Self {
        let cases = || fields.iter().flat_map(Field::cases);
        let mut words = Self::new(cases().map(|case| case.label.as_str()));
        for (case, value) in cases().zip(0..) {
            case.aliases.iter().for_each(|alias| words.alias(alias, value));
        }
        words
    }

    fn of_flag(name: &'a str, set: i64, unset: i64) -> Self {
        let word = |text, value| Word { text, value, is_alias: false };
        let list = vec![word(name.into(), set), word(format!("not {name}").into(), unset)];
        let mut words = Self { list, short: false };
        for (alias, value) in [("yes", set), ("true", set), ("no", unset), ("false", unset)] {
            words.alias(alias, value);
        }
        words
    }

    fn alias(&mut self, text: &'a str, value: i64) {
        self.list.push(Word { text: text.into(), value, is_alias: true });
    }
}

impl<'a> Array<'a> {
    fn of_slots(game: &'a Game, slots: &'a [Slot], naming: Naming) -> Self {
        let place = |slot: &'a Slot| {
            let words = || Words::new(slot.members().iter().map(|&member| game.label(member)));
            match slot.size() {
                _ if slot.is_flag() => Place::One(Words::of_flag(slot.name(), 0, UNSET)),
                Some(1) => Place::One(words()),
                size => Place::Subset(words(), size),
            }
        };
        let gap = match slots.iter().all(|slot| slot.size() == Some(1)) {
            true if game.is_compact(slots) => "",
            true => " ",
            false => " | ",
        };
        let naming =
            if matches!(slots, [slot] if slot.is_flag()) { Naming::Within } else { naming };
        Self {
            name: slots[0].name(),
            aliases: &[],
            naming,
            places: slots.iter().map(place).collect(),
            gap,
        }
    }

    fn of_fields(game: &'a Game, fields: &'a [Field], is_alone: bool) -> Self {
        let name = fields[0].name.as_str();
        let place = |field: &'a Field| match field.reading {
            Reading::Choice(_) => Place::One(Words::of_cases(std::slice::from_ref(field))),
            _ => {
                let (low, high) = field.range(game.graph());
                Place::Number(low, high)
            }
        };
        let (naming, places, gap) = match (&fields[0].reading, fields.len()) {
            (Reading::Flag(case), 1) if case.label == name => {
                let mut words = Words::of_flag(name, 1, 0);
                case.aliases.iter().for_each(|alias| words.alias(alias, 1));
                (Naming::Within, vec![Place::One(words)], "")
            }
            (Reading::Flag(_), _) => {
                (Naming::Before, vec![Place::Subset(Words::of_cases(fields), None)], "")
            }
            (Reading::Number(_), _) => (Naming::After, fields.iter().map(place).collect(), " "),
            (Reading::Choice(_), _) => {
                let naming = if is_alone { Naming::Unnamed } else { Naming::Before };
                let gap = if Words::of_cases(fields).short { "" } else { " | " };
                (naming, fields.iter().map(place).collect(), gap)
            }
        };
        Self { name, aliases: &fields[0].aliases, naming, places, gap }
    }
}

impl<'a> Shape<'a> {
    /// A secret of flags alone is one subset of the slots.
    pub fn of_code(game: &'a Game) -> Self {
        let slots = game.secret().slots();
        let arrays = if slots.iter().all(Slot::is_flag) {
            let places = vec![Place::Subset(Words::new(slots.iter().map(Slot::name)), None)];
            vec![Array { name: "", aliases: &[], naming: Naming::Unnamed, places, gap: "" }]
        } else {
            let arrays = || slots.chunk_by(|a, b| a.name() == b.name());
            let naming = if arrays().count() == 1 { Naming::Unnamed } else { Naming::Before };
            arrays().map(|slots| Array::of_slots(game, slots, naming)).collect()
        };
        Self { type_id: None, head: None, arrays, gap: ", " }
    }

    pub fn of_experiment(game: &'a Game, id: TypeId) -> Self {
        let of_type = game.experiment_type(id);
        let slots = of_type.slots().slots();
        let arrays = slots.chunk_by(|a, b| a.name() == b.name());
        Self {
            type_id: Some(id),
            head: Some(of_type.name()),
            arrays: arrays.map(|slots| Array::of_slots(game, slots, Naming::Unnamed)).collect(),
            gap: if slots.iter().all(|slot| slot.size() == Some(1)) { " " } else { " | " },
        }
    }

    pub fn of_outcome(game: &'a Game, id: TypeId) -> Self {
        let fields = game.experiment_type(id).fields().fields();
        let arrays = fields.chunk_by(|a, b| a.name == b.name);
        let arrays = arrays.map(|array| Array::of_fields(game, array, array.len() == fields.len()));
        Self { type_id: Some(id), head: None, arrays: arrays.collect(), gap: ", " }
    }

    pub fn places(&self) -> impl Iterator<Item = &Place<'a>> {
        self.arrays.iter().flat_map(|array| &array.places)
    }

    /// The outcome with these values at its places, unless a subset repeats a member. A number
    /// that was left out is 0.
    pub fn outcome(&self, values: Vec<Vec<i64>>) -> Option<Outcome> {
        let mut outcome = Vec::new();
        for (place, values) in self.places().zip(values) {
            match place {
                Place::Subset(words, _) => {
                    for flag in words.list.iter().filter(|word| !word.is_alias) {
                        let count = values.iter().filter(|&&value| value == flag.value).count();
                        outcome.push((count <= 1).then_some(count as i64)?);
                    }
                }
                _ => outcome.push(values.first().copied().unwrap_or(0)),
            }
        }
        Some(Outcome::new(outcome))
    }
}
