//! The characters of DELTA: their list, types, defaults, dependencies and reliabilities.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::character::{Character, Rule, distinct};
use super::delta_text::Part;
use super::descriptions::NAMES;
use crate::input::diagnostic::Diagnostic;
use crate::limits::{TABLE_MAX_COLUMNS, TABLE_MAX_OUTCOMES};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Unordered,
    /// `1-3` includes state 2.
    Ordered,
    Number,
    Text,
}

pub(super) struct Specification {
    /// Text characters too, so that all keep their numbers.
    pub characters: Vec<Character>,
    pub kinds: Vec<Kind>,
    /// The state of a character where an item does not mention it, and where it gives no value.
    pub defaults: BTreeMap<usize, (usize, Option<usize>)>,
}

impl Specification {
    /// `named` gives the data of each directive with a phrase.
    pub fn read<'a>(
        list: Part,
        count: Part,
        named: &dyn Fn(&str) -> Vec<Part<'a>>,
    ) -> Result<Self, Diagnostic> {
        let entries = list.entries()?;
        if count.bare().parse() != Ok(entries.len()) || entries.len() > TABLE_MAX_COLUMNS {
            let problem = format!("characters are declared, but the list has {}", entries.len());
            let hint = format!("the two must agree, and be at most {TABLE_MAX_COLUMNS}");
            return Err(count.fault(&problem).with_hint(hint));
        }
        let kinds = vec![Kind::Unordered; entries.len()];
        let mut all = Self { characters: Vec::new(), kinds, defaults: BTreeMap::new() };
        for (word, places, value) in all.assignments(&named("CHARACTER TYPES"))? {
            all.kinds[places].fill(match &*value {
                "UM" | "EUM" => Kind::Unordered,
                "OM" | "EOM" => Kind::Ordered,
                "IN" | "RN" => Kind::Number,
                "TE" => Kind::Text,
                _ => return Err(word.fault("gives no type; those are UM, OM, IN, RN and TE")),
            });
        }
        let mut names = FxHashSet::from_iter([NAMES.into()]);
        for entry in entries {
            all.add_character(entry, &mut names)?;
        }
        for (word, places, value) in all.assignments(&named("IMPLICIT VALUES"))? {
            for place in places {
                let count = all.characters[place].states.len();
                let state = |text: &str| word.numbers(text, count).map(|states| states.start);
                let (unmentioned, bare) = value.split_once(':').unwrap_or((&value, ""));
                let bare = Some(bare).filter(|text| !text.is_empty()).map(state).transpose()?;
                all.defaults.insert(place, (state(unmentioned)?, bare));
            }
        }
        let excluding = [named("DEPENDENT CHARACTERS"), named("INAPPLICABLE CHARACTERS")].concat();
        all.add_rules(&excluding, true)?;
        all.add_rules(&named("APPLICABLE CHARACTERS"), false)?;
        Ok(all)
    }

    /// The words of directives, such as `2-6,7`, each with its characters and its value.
    fn assignments<'a>(&self, parts: &[Part<'a>]) -> Result<Vec<Assignment<'a>>, Diagnostic> {
        let mut all = Vec::new();
        let mut size = 0;
        for part in parts {
            for word in part.words()? {
                let text = word.bare();
                let (places, value) =
                    text.split_once(',').ok_or_else(|| word.fault("lacks a comma"))?;
                let places = word.numbers(places, self.kinds.len())?;
                size += places.len();
                within_limit(word, size)?;
                all.push((word, places, value.to_owned()));
            }
        }
        Ok(all)
    }

    /// Such as `3. culms <whether woody>/ 1. woody/ 2. herbaceous/`.
    fn add_character(
        &mut self,
        entry: Part,
        names: &mut FxHashSet<String>,
    ) -> Result<(), Diagnostic> {
        let number = self.characters.len() + 1;
        let mut phrases = entry.phrases()?;
        let rest = phrases.split_off(1);
        let rest = rest.into_iter().filter(|phrase| !phrase.text.trim().is_empty());
        let name = label(numbered(phrases[0], number)?.with_asides());
        let name =
            Some(name).filter(|name| !name.is_empty()).unwrap_or(format!("character {number}"));
        let name = distinct(name, &number.to_string(), names);
        let mut character = Character { name, ..Character::default() };
        match self.kinds[number - 1] {
            Kind::Text => character.left_out = Some("free text"),
            Kind::Number => {
                character.is_measured = true;
                character.unit = rest.map(Part::bare).collect();
            }
            Kind::Unordered | Kind::Ordered => {
                let states = rest.zip(1..).map(|(state, number)| numbered(state, number));
                character.states = state_names(&states.collect::<Result<Vec<_>, _>>()?);
            }
        }
        self.characters.push(character);
        Ok(())
    }

    /// Words such as `47,1/2:48-51:60`: where character 47 has state 1 or 2, those others do not
    /// apply, or else only then do.
    fn add_rules(&mut self, parts: &[Part], excludes: bool) -> Result<(), Diagnostic> {
        // For each dependent character and the one that controls it, the states that exclude.
        let mut rules = BTreeMap::new();
        let mut size = 0;
        for (word, controlling, value) in self.assignments(parts)? {
            let count = self.characters[controlling.start].states.len();
            let (states, dependents) =
                value.split_once(':').ok_or_else(|| word.fault("lacks a colon"))?;
            let states = states.split('/').map(|states| word.numbers(states, count));
            let states = states.collect::<Result<Vec<_>, _>>()?;
            for dependents in dependents.split(':') {
                for dependent in word.numbers(dependents, self.kinds.len())? {
                    size += count * states.len();
                    within_limit(word, size)?;
                    let rule = rules.entry((dependent, controlling.start));
                    let rule = rule.or_insert_with(|| vec![!excludes; count]);
                    states.iter().for_each(|states| rule[states.clone()].fill(excludes));
                }
            }
        }
        for ((dependent, controlling), states) in rules {
            self.characters[dependent].rules.push(Rule::from([(controlling, states)]));
        }
        Ok(())
    }

    /// A reliability runs from 0 to 10, and is 5 where none is given. The cost is 11 less that.
    pub fn rate(&mut self, parts: &[Part]) -> Result<(), Diagnostic> {
        for character in self.characters.iter_mut().filter(|_| !parts.is_empty()) {
            character.cost = Some(6.0);
        }
        for (word, places, value) in self.assignments(parts)? {
            let rating = value.parse::<f64>().ok().filter(|rating| (0.0..=10.0).contains(rating));
            let rating = rating.ok_or_else(|| word.fault("gives no reliability from 0 to 10"))?;
            self.characters[places].iter_mut().for_each(|one| one.cost = Some(11.0 - rating));
        }
        Ok(())
    }
}

type Assignment<'a> = (Part<'a>, std::ops::Range<usize>, String);

fn within_limit(word: Part, size: usize) -> Result<(), Diagnostic> {
    let problem = || format!("takes its directive past {TABLE_MAX_OUTCOMES} values, the limit");
    if size > TABLE_MAX_OUTCOMES { Err(word.fault(&problem())) } else { Ok(()) }
}

/// What follows the number and point with which a character or a state must start.
fn numbered(part: Part, number: usize) -> Result<Part, Diagnostic> {
    let rest = part.text.split_once('.').filter(|(own, _)| own.trim().parse() == Ok(number));
    rest.map(|(_, rest)| part.with(rest)).ok_or_else(|| {
        let error = part.fault(&format!("should start with `{number}.`"));
        error.with_hint("a character with a unit needs the type IN or RN in `specs`".to_owned())
    })
}

/// A text that is all one comment, without its parentheses.
fn label(text: String) -> String {
    let inner = text.strip_prefix('(').and_then(|text| text.strip_suffix(')'));
    inner.filter(|inner| !inner.contains(')')).map(String::from).unwrap_or(text)
}

/// Comments are kept only where the states could not be told apart without them.
fn state_names(states: &[Part]) -> Vec<String> {
    let bare: FxHashSet<_> = states.iter().map(|state| state.bare()).collect();
    let is_clear = bare.len() == states.len() && !bare.contains("");
    let mut taken = FxHashSet::from_iter([String::new()]);
    let name = |(state, number): (&Part, usize)| {
        let name = if is_clear { state.bare() } else { label(state.with_asides()) };
        distinct(name, &number.to_string(), &mut taken)
    };
    states.iter().zip(1..).map(name).collect()
}
