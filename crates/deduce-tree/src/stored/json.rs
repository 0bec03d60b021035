//! The JSON form of a strategy: in the game's own words, one node to a line.

use std::collections::BTreeMap;
use std::fmt;

use deduce_game::spelling::excerpt_of;
use deduce_game::{Code, Experiment, Game};
use rayon::prelude::*;
use rustc_hash::FxHashSet;
use serde::de::{MapAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_json::value::RawValue;

use super::common::{QUOTED, VERSION};
use crate::decimal::Decimal;
use crate::rejection::Rejection;
use crate::saved::{Restrictions, Saved};
use crate::totals::Totals;
use crate::tree::{Node, NodeId, Tree};

const FORMAT: &str = "deduce-strategy";

/// What every version has.
#[derive(Deserialize)]
struct Header {
    format: String,
    version: u32,
}

/// All but the nodes. Numbers are written from a [`Decimal`], and read as their text.
#[derive(Serialize, Deserialize)]
struct Claims<N> {
    format: String,
    version: u32,
    game: String,
    fingerprint: String,
    strategy: String,
    until: String,
    first: Option<String>,
    max_depth: Option<usize>,
    consistent: bool,
    learn_all: bool,
    proved: bool,
    codes: u64,
    weight: N,
    total: N,
    worst: N,
    histogram: BTreeMap<usize, u64>,
}

#[derive(Deserialize)]
struct Body {
    nodes: Vec<Entry>,
}

#[derive(Default, Serialize, Deserialize)]
struct Entry {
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

pub(super) fn write(game: &Game, saved: &Saved) -> String {
    let (restrictions, totals) = (&saved.restrictions, &saved.totals);
    let claims = Claims {
        format: FORMAT.into(),
        version: VERSION,
        game: game.name().into(),
        fingerprint: game.fingerprint().to_string(),
        strategy: saved.strategy.clone(),
        until: saved.tree.until.to_string(),
        first: restrictions.first.as_ref().map(|first| game.experiment_text(first)),
        max_depth: restrictions.max_depth,
        consistent: restrictions.consistent,
        learn_all: restrictions.learn_all,
        proved: saved.proved,
        codes: totals.codes,
        weight: Decimal::weight(game, totals.weight),
        total: Decimal::total(game, totals.total),
        worst: Decimal::cost(game, totals.worst),
        histogram: totals.histogram.clone(),
    };
    let line = |node| serde_json::to_string(&entry(game, node)).expect("all keys are strings");
    let lines: Vec<_> = saved.tree.nodes.iter().map(line).collect();
    let claims = serde_json::to_string_pretty(&claims).expect("all keys are strings or numbers");
    let claims = claims.trim_end_matches('}').trim_end();
    format!("{claims},\n  \"nodes\": [\n    {}\n  ]\n}}\n", lines.join(",\n    "))
}

fn entry(game: &Game, node: &Node) -> Entry {
    match node {
        Node::Leaf(codes) => Entry {
            answers: answers(game, codes),
            codes: Some(codes.iter().map(|code| game.code_text(code)).collect()),
            ..Entry::default()
        },
        Node::Play(experiment, branches) => {
            let text = |outcome| game.outcome_text(experiment.type_id(), outcome);
            let branches = branches.iter().map(|(outcome, child)| (text(outcome), child.index()));
            Entry {
                play: Some(game.experiment_text(experiment)),
                outcomes: Some(Branches(branches.collect())),
                ..Entry::default()
            }
        }
    }
}

/// The distinct goals of some codes, if the game has a goal.
fn answers(game: &Game, codes: &[Code]) -> Option<Vec<String>> {
    let mut seen = FxHashSet::default();
    let texts = codes.iter().map(|code| game.goal_text(code));
    game.goal().map(|_| texts.filter(|text| seen.insert(text.clone())).collect())
}

pub(super) fn read(game: &Game, bytes: &[u8]) -> Result<Saved, Rejection> {
    let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
    let damaged =
        |error: serde_json::Error| Rejection::Damaged(excerpt_of(&error.to_string(), QUOTED));
    let header: Header = serde_json::from_slice(bytes).map_err(damaged)?;
    if header.format != FORMAT {
        return Err(Rejection::Damaged(format!("its `format` is not `{FORMAT}`")));
    }
    if header.version != VERSION {
        return Err(Rejection::UnknownVersion(header.version));
    }
    let claims: Claims<&RawValue> = serde_json::from_slice(bytes).map_err(damaged)?;
    let body: Body = serde_json::from_slice(bytes).map_err(damaged)?;
    if claims.fingerprint != game.fingerprint().to_string() {
        return Err(Rejection::AnotherGame(excerpt_of(&claims.game, QUOTED)));
    }
    let units = |field, unit: Decimal, number: &RawValue| {
        unit.units_of(number.get()).ok_or_else(|| Rejection::FalseTotal {
            field,
            claimed: excerpt_of(number.get(), QUOTED),
            replayed: "a whole number of the game's units".into(),
        })
    };
    let totals = Totals {
        codes: claims.codes,
        weight: units("weight", Decimal::weight(game, 0), claims.weight)?,
        total: units("total", Decimal::total(game, 0), claims.total)?,
        worst: units("worst", Decimal::cost(game, 0), claims.worst)?,
        histogram: claims.histogram,
    };
    let restrictions = Restrictions {
        first: claims.first.map(|text| experiment(game, 0, &text)).transpose()?,
        max_depth: claims.max_depth,
        consistent: claims.consistent,
        learn_all: claims.learn_all,
    };
    let until = claims
        .until
        .parse()
        .map_err(|text: String| Rejection::Damaged(excerpt_of(&text, QUOTED)))?;
    // In batches, so that a file full of faults is refused at the first few.
    let mut nodes = Vec::new();
    for batch in body.nodes.chunks(256) {
        let first = nodes.len();
        let read = batch.par_iter().enumerate().map(|(at, entry)| node(game, first + at, entry));
        for node in read.collect::<Vec<_>>() {
            nodes.push(node?);
        }
    }
    let (strategy, proved) = (claims.strategy, claims.proved);
    Ok(Saved { tree: Tree { until, nodes }, strategy, restrictions, proved, totals })
}

fn experiment(game: &Game, node: usize, text: &str) -> Result<Experiment, Rejection> {
    game.parse_experiment(text).map_err(|error| Rejection::Inadmissible {
        node,
        experiment: excerpt_of(text, QUOTED),
        reason: excerpt_of(&error.to_string(), QUOTED),
    })
}

fn node(game: &Game, node: usize, entry: &Entry) -> Result<Node, Rejection> {
    match entry {
        Entry { play: Some(text), outcomes: Some(branches), codes: None, answers: None } => {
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
        Entry { play: None, outcomes: None, codes: Some(texts), answers: claimed } => {
            let wrong = |reason| Rejection::WrongLeaf { node, reason };
            let code = |text: &String| {
                game.parse_code(text)
                    .map_err(|_| wrong(format!("`{}` is no code", excerpt_of(text, QUOTED))))
            };
            let codes: Vec<_> = texts.iter().map(code).collect::<Result<_, _>>()?;
            match answers(game, &codes) == *claimed {
                true => Ok(Node::Leaf(codes)),
                false => Err(wrong("its `answers` are not those of its `codes`".into())),
            }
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
