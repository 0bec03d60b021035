//! The characters of SDD, and the states that a description allows for each.
//!
//! A cell may list too much, which only costs tests, but never too little, which would lead a
//! specimen to the wrong name. So what is not scored may have any state that is defined.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::xml::Element;
use crate::input::diagnostic::Diagnostic;
use crate::input::source::Source;
use crate::limits::{RECORDS_MAX_NESTING, TABLE_MAX_OUTCOMES};
use crate::sheet::{INAPPLICABLE, UNKNOWN};
use crate::text::{fold, quoted, tidy};

/// The header of the items' names.
pub(super) const NAMES: &str = "taxon";

/// The measures that are values of a character, unlike its variance or the size of a sample.
const VALUES: [&str; 9] =
    ["Min", "Max", "Mean", "Med", "Mode", "UMethLower", "UMethUpper", "ObsLower", "ObsUpper"];

pub(super) struct Character {
    pub name: String,
    pub is_measured: bool,
    states: Vec<String>,
    /// Each as another character, and for each of its states whether this one is then inapplicable.
    rules: Vec<(usize, Vec<bool>)>,
}

#[derive(Default)]
pub(super) struct Characters<'a> {
    pub all: Vec<Character>,
    /// The names of those that hold free text.
    pub texts: Vec<String>,
    by_id: FxHashMap<&'a str, usize>,
    /// Each state's character, and its place there.
    states: FxHashMap<&'a str, (usize, usize)>,
    /// How many states the rules concern.
    rule_size: usize,
}

/// What a description says of one character.
#[derive(Default)]
struct Score {
    states: Vec<usize>,
    /// Whether the states between those are meant too.
    is_between: bool,
    /// The least and the greatest measure.
    range: Option<[f64; 2]>,
    is_inapplicable: bool,
}

/// By character.
pub(super) struct Scores(BTreeMap<usize, Score>);

/// The first label; others are translations or abbreviations.
pub(super) fn label(element: &Element) -> Option<String> {
    let labels = element.all("Representation/Label").into_iter();
    labels.map(|label| tidy(&label.text).into_owned()).find(|text| !text.is_empty())
}

/// Labels may repeat in SDD, but outcomes and tests that read alike would be taken for one.
fn distinct_label(element: &Element, taken: &mut FxHashSet<String>) -> String {
    let id = element.attribute("id").unwrap_or("unnamed");
    let mut name = label(element).unwrap_or(id.to_owned());
    let mut marks = [id.to_owned()].into_iter().chain((taken.len()..).map(|n| n.to_string()));
    while !taken.insert(fold(&name[..]).into_owned()) {
        name = format!("{name} ({})", marks.next().unwrap_or_default());
    }
    name
}

impl<'a> Characters<'a> {
    pub fn read(source: &Source, dataset: &'a Element) -> Result<Self, Diagnostic> {
        let (mut characters, mut names) = (Self::default(), FxHashSet::from_iter([NAMES.into()]));
        for element in dataset.all("Characters/*") {
            let name = distinct_label(element, &mut names);
            let is_measured = element.name == "QuantitativeCharacter";
            if !is_measured && element.name != "CategoricalCharacter" {
                characters.texts.push(name);
                continue;
            }
            let (place, mut states, mut taken) =
                (characters.all.len(), vec![], FxHashSet::default());
            characters.by_id.extend(element.attribute("id").map(|id| (id, place)));
            for state in element.all("States/*") {
                characters
                    .states
                    .extend(state.attribute("id").map(|id| (id, (place, states.len()))));
                states.push(distinct_label(state, &mut taken));
            }
            characters.all.push(Character { name, is_measured, states, rules: Vec::new() });
        }
        for tree in dataset.all("CharacterTrees/CharacterTree") {
            characters.read_rules(source, tree)?;
        }
        Ok(characters)
    }

    /// The rules of a node hold for its character, or for all the characters below it.
    fn read_rules(&mut self, source: &Source, tree: &Element) -> Result<(), Diagnostic> {
        let inner = tree.all("Nodes/Node").into_iter().map(|node| (node.attribute("id"), node));
        let inner: FxHashMap<_, _> = inner.collect();
        let parent =
            |node: &&Element| inner.get(&node.all("Parent").first()?.attribute("ref")).copied();
        for node in tree.all("Nodes/CharNode") {
            let id = node.all("Character").first().and_then(|element| element.attribute("ref"));
            let Some(&character) = id.and_then(|id| self.by_id.get(id)) else { continue };
            let above = std::iter::successors(Some(node), parent).take(RECORDS_MAX_NESTING);
            for rule in above.flat_map(|node| node.all("DependencyRules/*")) {
                let listed_means = rule.name == "InapplicableIf";
                let mut rules = BTreeMap::new();
                for state in rule.all("State") {
                    let (other, place) = find(source, &self.states, state)?;
                    let count = self.all[other].states.len();
                    self.rule_size += if rules.contains_key(&other) { 1 } else { count };
                    if self.rule_size > TABLE_MAX_OUTCOMES {
                        let message = format!(
                            "the rules concern more than {TABLE_MAX_OUTCOMES} states, which is the limit"
                        );
                        return Err(Diagnostic::at(source, rule.at..rule.at + 1, message));
                    }
                    rules.entry(other).or_insert_with(|| vec![!listed_means; count])[place] =
                        listed_means;
                }
                self.all[character].rules.extend(rules);
            }
        }
        Ok(())
    }

    /// The work of [`cells`](Self::cells) for one item.
    pub fn size(&self) -> usize {
        self.rule_size + self.all.iter().map(|character| 1 + character.states.len()).sum::<usize>()
    }

    pub fn scores(&self, source: &Source, description: &Element) -> Result<Scores, Diagnostic> {
        let mut scores = BTreeMap::<_, Score>::new();
        for data in description.all("SummaryData/*") {
            if !matches!(&data.name[..], "Categorical" | "Quantitative") {
                continue;
            }
            let character = find(source, &self.by_id, data)?;
            let score = scores.entry(character).or_default();
            for state in data.all("State") {
                let (owner, place) = find(source, &self.states, state)?;
                if owner != character {
                    let name = quoted(&self.all[character].name);
                    let message = format!("this state is none of the character {name}");
                    return Err(Diagnostic::at(source, state.at..state.at + 1, message));
                }
                score.states.push(place);
            }
            score.is_between |= data.attribute("statemodel") == Some("Between");
            let measures = data.all("Measure").into_iter();
            for measure in
                measures.filter(|m| m.attribute("type").is_some_and(|t| VALUES.contains(&t)))
            {
                let value = measure.attribute("value").and_then(|text| text.parse::<f64>().ok());
                if let Some(value) = value.filter(|value| value.is_finite()) {
                    let [low, high] = score.range.unwrap_or([value; 2]);
                    score.range = Some([low.min(value), high.max(value)]);
                }
            }
            let is_marked = |status: &&Element| status.attribute("code") == Some("NotApplicable");
            score.is_inapplicable |= data.all("Status").iter().any(is_marked);
        }
        Ok(Scores(scores))
    }

    /// What each character may show for one item.
    pub fn cells(&self, Scores(scores): &Scores) -> Vec<Vec<String>> {
        let blank = Score::default();
        let score = |character| scores.get(&character).unwrap_or(&blank);
        let states: Vec<_> = (0..self.all.len()).map(|at| score(at).states()).collect();
        // Whether each character is inapplicable: surely, and perhaps. What depends on an
        // inapplicable character is so too, which a chain of rules passes on round by round.
        let mut lacks: Vec<_> = (0..self.all.len()).map(|at| score(at).lacks()).collect();
        for _ in 0..RECORDS_MAX_NESTING {
            let before = lacks.clone();
            for (at, character) in self.all.iter().enumerate() {
                for (other, excludes) in &character.rules {
                    let (known, (surely, perhaps)) = (&states[*other], lacks[*other]);
                    let all = !known.is_empty() && known.iter().all(|&state| excludes[state]);
                    let some = known.iter().any(|&state| excludes[state]);
                    if score(at).is_known() {
                        // Its score shows that it applies, unless the other's says otherwise.
                        lacks[at].1 |= surely || some || perhaps && !known.is_empty();
                    } else {
                        lacks[at].0 |= surely || all;
                        lacks[at].1 |= perhaps || some || known.is_empty();
                    }
                }
            }
            if lacks == before {
                break;
            }
        }
        let cell = |(at, character): (usize, &Character)| {
            let mut cell = match (score(at).range, &states[at][..]) {
                _ if lacks[at].0 => Vec::new(),
                (Some([low, high]), _) if low == high => vec![low.to_string()],
                (Some([low, high]), _) => vec![format!("{low} to {high}")],
                _ if character.is_measured => vec![UNKNOWN.into()],
                (_, []) => character.states.clone(),
                (_, states) => {
                    states.iter().map(|&state| character.states[state].clone()).collect()
                }
            };
            cell.extend(lacks[at].1.then(|| INAPPLICABLE.into()));
            cell
        };
        self.all.iter().enumerate().map(cell).collect()
    }
}

impl Score {
    /// Whether it has a state or a value.
    fn is_known(&self) -> bool {
        !self.states.is_empty() || self.range.is_some()
    }

    fn states(&self) -> Vec<usize> {
        match (self.states.iter().min(), self.states.iter().max()) {
            (Some(&first), Some(&last)) if self.is_between => (first..=last).collect(),
            _ => self.states.clone(),
        }
    }

    /// Whether it says that the character is inapplicable: surely, and perhaps.
    fn lacks(&self) -> (bool, bool) {
        (self.is_inapplicable && !self.is_known(), self.is_inapplicable)
    }
}

impl Scores {
    /// The characters of which something is said.
    pub fn known(&self) -> impl Iterator<Item = usize> {
        let known = self.0.iter().filter(|(_, score)| score.is_known() || score.is_inapplicable);
        known.map(|(&character, _)| character)
    }
}

/// What an element refers to.
fn find<T: Copy>(
    source: &Source,
    defined: &FxHashMap<&str, T>,
    element: &Element,
) -> Result<T, Diagnostic> {
    let id = element.attribute("ref").unwrap_or_default();
    defined.get(id).copied().ok_or_else(|| {
        let message = format!("this refers to {}, which the file does not define", quoted(id));
        Diagnostic::at(source, element.at..element.at + 1, message)
    })
}
