//! A node in the JSON form, in the game's own words.

use std::fmt;

use deduce_game::spelling::excerpt_of;
use deduce_game::{Code, Experiment, Game};
use serde::de::{MapAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::common::QUOTED;
use crate::arrival::Arrival;
use crate::rejection::Rejection;
use crate::tree::{Node, NodeId};

#[derive(Default, Serialize, Deserialize)]
pub(super) struct Entry {
    #[serde(skip_serializing_if = "Option::is_none")]
    state: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    play: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    outcomes: Option<Branches>,
    #[serde(skip_serializing_if = "Option::is_none")]
    answers: Option<Vec<String>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    codes: Option<Vec<String>>,
}

/// An object whose keys keep their order and are not merged, so that a repeated one is noticed.
struct Branches(Vec<(String, usize)>);

pub(super) fn entry(game: &Game, node: &Node, arrival: &Arrival) -> Entry {
    let entry = Entry { state: arrival.state_text(game), ..Entry::default() };
    match node {
        Node::Leaf(codes) => Entry {
            answers: answers(game, codes, arrival),
            codes: Some(codes.iter().map(|code| game.code_text(code)).collect()),
            ..entry
        },
        Node::Play(experiment, branches) => {
            let text = |outcome| game.outcome_text(experiment.type_id(), outcome);
            let branches = branches.iter().map(|(outcome, child)| (text(outcome), child.index()));
            Entry {
                play: Some(game.experiment_text(experiment)),
                outcomes: Some(Branches(branches.collect())),
                ..entry
            }
        }
    }
}

/// What a leaf has found out, if the game has a goal.
fn answers(game: &Game, codes: &[Code], arrival: &Arrival) -> Option<Vec<String>> {
    game.goal().or(game.goal_any()).map(|_| arrival.answers(game, codes))
}

/// A program that follows the file believes its states and answers, though no tree holds them.
pub(super) fn check_words(
    game: &Game,
    (index, node): (usize, &Node),
    entry: &Entry,
    arrival: &Arrival,
) -> Result<(), Rejection> {
    if let Some(claimed) = &entry.state
        && *claimed != game.state_text(&arrival.state)
    {
        let (claimed, state) = (excerpt_of(claimed, QUOTED), game.state_text(&arrival.state));
        let reason = format!("it leads to the state `{state}`, not to `{claimed}`");
        return Err(Rejection::ImpossibleBranch { node: index, reason });
    }
    match node {
        Node::Leaf(codes) if answers(game, codes, arrival) != entry.answers => {
            let reason = "its `answers` are not those of its `codes`".into();
            Err(Rejection::WrongLeaf { node: index, reason })
        }
        _ => Ok(()),
    }
}

pub(super) fn experiment(game: &Game, node: usize, text: &str) -> Result<Experiment, Rejection> {
    game.parse_experiment(text).map_err(|error| Rejection::Inadmissible {
        node,
        experiment: excerpt_of(text, QUOTED),
        reason: excerpt_of(&error.to_string(), QUOTED),
    })
}

pub(super) fn node(game: &Game, node: usize, entry: &Entry) -> Result<Node, Rejection> {
    match entry {
        Entry {
            play: Some(text), outcomes: Some(branches), codes: None, answers: None, ..
        } => {
            let played = experiment(game, node, text)?;
            let id = played.type_id();
            // A program that follows the file looks keys up as they are printed.
            let branch = |(key, child): &(String, usize)| match game.parse_outcome(id, key) {
                Ok(outcome) if game.outcome_text(id, &outcome) == *key => {
                    Ok((outcome, NodeId(*child)))
                }
                _ => Err(Rejection::ImpossibleBranch {
                    node: *child,
                    reason: format!(
                        "`{}` is no outcome of `{}`",
                        excerpt_of(key, QUOTED),
                        excerpt_of(text, QUOTED)
                    ),
                }),
            };
            Ok(Node::Play(played, branches.0.iter().map(branch).collect::<Result<_, _>>()?))
        }
        Entry { play: None, outcomes: None, codes: Some(texts), .. } => {
            let wrong = |reason| Rejection::WrongLeaf { node, reason };
            let code = |text: &String| {
                game.parse_secret(text)
                    .map_err(|_| wrong(format!("`{}` is no code", excerpt_of(text, QUOTED))))
            };
            Ok(Node::Leaf(texts.iter().map(code).collect::<Result<_, _>>()?))
        }
        _ => Err(Rejection::Damaged(format!(
            "node {node} must have either `play` and `outcomes`, or `codes`"
        ))),
    }
}

impl Serialize for Branches {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(outcome, child)| (outcome, child)))
    }
}

impl<'de> Deserialize<'de> for Branches {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self(Vec::new()))
    }
}

impl<'de> Visitor<'de> for Branches {
    type Value = Self;

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("an object from outcomes to node numbers")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some(branch) = map.next_entry()? {
            self.0.push(branch);
        }
        Ok(self)
    }
}
