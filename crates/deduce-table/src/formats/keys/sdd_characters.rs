//! The terminology of SDD: its characters, their states and units, and the rules between them.

use rustc_hash::{FxHashMap, FxHashSet};

use super::character::{Character, Rule, distinct};
use super::descriptions::NAMES;
use crate::formats::xml::Element;
use crate::input::diagnostic::Diagnostic;
use crate::input::source::Source;
use crate::limits::{RECORDS_MAX_NESTING, TABLE_MAX_OUTCOMES};
use crate::text::{quoted, tidy};

/// The prefixes of units, each with its symbol and its power of ten.
const PREFIXES: [(&str, &str, i32); 15] = [
    ("Tera", "T", 12),
    ("Giga", "G", 9),
    ("Mega", "M", 6),
    ("kilo", "k", 3),
    ("hecto", "h", 2),
    ("deca", "da", 1),
    ("noprefix", "", 0),
    ("deci", "d", -1),
    ("centi", "c", -2),
    ("milli", "m", -3),
    ("micro", "µ", -6),
    ("nano", "n", -9),
    ("pico", "p", -12),
    ("femto", "f", -15),
    ("atto", "a", -18),
];

/// How the values of a quantitative character are meant.
#[derive(Clone, Copy, Default)]
pub(super) struct Scale {
    /// The power of ten of its default prefix.
    pub power: i32,
    /// Whether its ends meet, as those of a compass do.
    pub is_circular: bool,
}

pub(super) struct Terminology<'a> {
    source: &'a Source,
    pub characters: Vec<Character>,
    /// One for each character.
    pub scales: Vec<Scale>,
    /// The names of the characters that hold free text.
    pub texts: Vec<String>,
    by_id: FxHashMap<&'a str, usize>,
    /// The characters that have each state, in order, with its place there. Several may have the
    /// state of a concept.
    states: FxHashMap<&'a str, Vec<(usize, usize)>>,
    /// How many states the rules concern.
    rule_size: usize,
}

/// The first label; others are translations or abbreviations.
pub(super) fn label(element: &Element) -> Option<String> {
    let labels = element.all("Representation/Label").into_iter();
    labels.map(|label| tidy(&label.text).into_owned()).find(|text| !text.is_empty())
}

fn distinct_label(element: &Element, taken: &mut FxHashSet<String>) -> String {
    let id = element.attribute("id").unwrap_or("unnamed");
    distinct(label(element).unwrap_or(id.to_owned()), id, taken)
}

impl<'a> Terminology<'a> {
    pub fn read(source: &'a Source, dataset: &'a Element) -> Result<Self, Diagnostic> {
        let mut all = Self {
            source,
            characters: Vec::new(),
            scales: Vec::new(),
            texts: Vec::new(),
            by_id: FxHashMap::default(),
            states: FxHashMap::default(),
            rule_size: 0,
        };
        let concepts = dataset.all("DescriptiveConcepts/DescriptiveConcept/ConceptStates/*");
        let concepts =
            concepts.into_iter().filter_map(|state| Some((state.attribute("id")?, state)));
        let concepts: FxHashMap<_, _> = concepts.collect();
        let mut names = FxHashSet::from_iter([NAMES.into()]);
        for element in dataset.all("Characters/*") {
            let name = distinct_label(element, &mut names);
            match &element.name[..] {
                "CategoricalCharacter" => all.add_categorical(element, name, &concepts)?,
                "QuantitativeCharacter" => all.add_quantitative(element, name)?,
                _ => {
                    all.texts.push(name);
                    continue;
                }
            }
            all.by_id.extend(element.attribute("id").map(|id| (id, all.characters.len() - 1)));
        }
        for tree in dataset.all("CharacterTrees/CharacterTree") {
            all.read_rules(tree)?;
        }
        Ok(all)
    }

    fn add_categorical(
        &mut self,
        element: &'a Element,
        name: String,
        concepts: &FxHashMap<&str, &'a Element>,
    ) -> Result<(), Diagnostic> {
        let mut states = Vec::new();
        let mut taken = FxHashSet::default();
        for state in element.all("States/*") {
            let is_reference = state.name == "StateReference";
            let defined = if is_reference { *self.find(concepts, state)? } else { state };
            // Some writers give a reference an id of its own, which their descriptions use.
            let own = state.attribute("id").filter(|&id| Some(id) != defined.attribute("id"));
            for id in defined.attribute("id").into_iter().chain(own) {
                self.states.entry(id).or_default().push((self.characters.len(), states.len()));
            }
            states.push(distinct_label(defined, &mut taken));
        }
        self.characters.push(Character { name, states, ..Character::default() });
        self.scales.push(Scale::default());
        Ok(())
    }

    fn add_quantitative(&mut self, element: &Element, name: String) -> Result<(), Diagnostic> {
        let (symbol, power) = match element.all("Default/MeasurementUnitPrefix").first() {
            Some(prefix) => self.prefix(prefix, &prefix.text)?,
            None => ("", 0),
        };
        // A symbol goes only with the short name of a unit.
        let labels = element.all("MeasurementUnit/Label").into_iter();
        let unit = labels.map(|label| tidy(&label.text)).min_by_key(|text| text.len());
        let unit = unit.map_or(String::new(), |unit| format!("{symbol}{unit}"));
        let is_circular = !element.all("Assumptions/CircularDataRange").is_empty();
        self.characters.push(Character { name, is_measured: true, unit, ..Character::default() });
        self.scales.push(Scale { power, is_circular });
        Ok(())
    }

    /// The rules of a node hold for its character, or for all the characters below it.
    fn read_rules(&mut self, tree: &Element) -> Result<(), Diagnostic> {
        let inner = tree.all("Nodes/Node").into_iter().map(|node| (node.attribute("id"), node));
        let inner: FxHashMap<_, _> = inner.collect();
        let parent =
            |node: &&Element| inner.get(&node.all("Parent").first()?.attribute("ref")).copied();
        for node in tree.all("Nodes/CharNode") {
            let Some(character) = node.all("Character").first().and_then(|to| self.named(to))
            else {
                continue;
            };
            let above = std::iter::successors(Some(node), parent).take(RECORDS_MAX_NESTING);
            for rule in above.flat_map(|node| node.all("DependencyRules/*")) {
                self.add_rule(character, rule)?;
            }
        }
        Ok(())
    }

    /// One listed state is enough, both to make a character inapplicable and to make it apply.
    fn add_rule(&mut self, character: usize, element: &Element) -> Result<(), Diagnostic> {
        let excludes = element.name == "InapplicableIf";
        let mut rule = Rule::new();
        let mut is_vague = false;
        for state in element.all("State") {
            // A rule names no character, so it is unclear whose shared state it means.
            let &[(other, place)] = &self.find(&self.states, state)?[..] else {
                is_vague = true;
                continue;
            };
            let count = self.characters[other].states.len();
            self.rule_size += if rule.contains_key(&other) { 1 } else { count };
            if self.rule_size > TABLE_MAX_OUTCOMES {
                let most = TABLE_MAX_OUTCOMES;
                let message =
                    format!("the rules concern more than {most} states, which is the limit");
                return Err(self.fault(element, message));
            }
            rule.entry(other).or_insert_with(|| vec![!excludes; count])[place] = excludes;
        }
        let character = &mut self.characters[character];
        character.may_lack |= is_vague;
        if excludes {
            character.rules.extend(rule.into_iter().map(|one| Rule::from([one])));
        } else if !is_vague && !rule.is_empty() {
            character.rules.push(rule);
        }
        Ok(())
    }

    /// The character that an element refers to, if it is one that is read.
    pub fn named(&self, element: &Element) -> Option<usize> {
        self.by_id.get(element.attribute("ref")?).copied()
    }

    /// The character that an element must refer to.
    pub fn character(&self, element: &Element) -> Result<usize, Diagnostic> {
        self.find(&self.by_id, element).copied()
    }

    /// The place among a character's states of the one that an element refers to.
    pub fn state(&self, character: usize, element: &Element) -> Result<usize, Diagnostic> {
        let owners = self.find(&self.states, element)?;
        let own = owners.binary_search_by_key(&character, |owner| owner.0);
        own.map(|at| owners[at].1).map_err(|_| {
            let name = quoted(&self.characters[character].name);
            self.fault(element, format!("this state is none of the character {name}"))
        })
    }

    /// The symbol and the power of ten of a prefix such as `milli`.
    pub fn prefix(&self, at: &Element, name: &str) -> Result<(&'static str, i32), Diagnostic> {
        let name = Some(name.trim()).filter(|name| !name.is_empty()).unwrap_or("noprefix");
        let found = PREFIXES.iter().find(|prefix| prefix.0.eq_ignore_ascii_case(name));
        found.map(|&(_, symbol, power)| (symbol, power)).ok_or_else(|| {
            let error = self.fault(at, format!("{} is no prefix of a unit", quoted(name)));
            error.with_hint("write it like `milli`, `centi` or `noprefix`".to_owned())
        })
    }

    fn find<'m, T>(
        &self,
        defined: &'m FxHashMap<&str, T>,
        element: &Element,
    ) -> Result<&'m T, Diagnostic> {
        let id = element.attribute("ref").unwrap_or_default();
        defined.get(id).ok_or_else(|| {
            let message = format!("this refers to {}, which the file does not define", quoted(id));
            self.fault(element, message)
        })
    }

    pub fn fault(&self, element: &Element, message: String) -> Diagnostic {
        Diagnostic::at(self.source, element.at..element.at + 1, message)
    }
}
