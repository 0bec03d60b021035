//! Merges codes that nothing separates and that share an answer.
//!
//! Such codes share every play of every tree. So one of them can stand for all, with their weights added
//! up. Often each answer then has one code, or the weights are equal again.

use std::collections::BTreeMap;

use deduce_logic::{Formula, Graph, Term};

use super::factors::gcd;
use super::{Asked, MAX_CODES, Scale, Simplified};
use crate::model::Game;
use crate::moving::after::spelt;
use crate::play::Code;
use crate::slot::Slots;
use crate::valuations::Valuations;

const RULE: &str = "codes that nothing separates";

/// Takes the smaller game that the reader of a table has [given](Game::with_merged). It stands for all
/// codes.
pub(super) fn given(game: &Game, asked: Asked) -> Option<Simplified> {
    let merged = game.merged()?;
    let count: usize = merged.groups.iter().map(Vec::len).sum();
    asked.codes.is_none_or(|codes| codes.len() == count).then_some(())?;
    let codes = merged.game.codes(MAX_CODES).ok()?;
    let origins = (0..codes.len()).map(|place| codes.code(place)).zip(merged.groups.clone());
    Some(Simplified {
        origins: Some(origins.collect()),
        ..Simplified::by(RULE, merged.game.clone())
    })
}

impl Simplified {
    /// The static game in which the first code of each of some `groups` stands for its group. That they
    /// give the same outcomes and have the same answer is not checked. `codes` are all that remain, sorted;
    /// each group holds places among them, sorted.
    pub fn merging(game: &Game, codes: &Valuations, groups: &[Vec<u32>]) -> Option<Self> {
        let mut members: Vec<_> = (0..codes.len() as u32).map(|place| vec![place]).collect();
        for group in groups {
            group.iter().for_each(|&place| members[place as usize].clear());
            members[group[0] as usize].clone_from(group);
        }
        members.retain(|group| !group.is_empty());
        let own = game.weights_of(codes);
        let weights = members.iter().map(|group| group.iter().map(|&at| own[at as usize]).sum());
        let weights: Vec<u64> = weights.collect();
        let factor = weights.iter().copied().fold(0, gcd).max(1);
        let kept: Valuations = members.iter().map(|group| codes.get(group[0] as usize)).collect();
        let simpler = game.edited(|edited| {
            let graph = &mut edited.graph;
            let is_it: Vec<_> = kept.iter().map(|vars| spelt(graph, &game.secret, vars)).collect();
            let weights = weights.iter().map(|weight| weight / factor);
            edited.weight = weight_term(graph, is_it.iter().copied().zip(weights))?;
            let rule = vec![graph.or(is_it)];
            edited.secret = Slots::new(graph, game.secret.slots.clone(), rule, vec![], vec![]);
            Some(())
        })?;
        let code = |&place: &u32| codes.code(place as usize);
        let origins =
            |group: &Vec<u32>| -> (Code, _) { (code(&group[0]), group.iter().map(code).collect()) };
        Some(Self {
            codes: Some(kept),
            scale: Scale { weight: [factor, 1], ..Scale::SAME },
            origins: Some(members.iter().map(origins).collect()),
            ..Self::by(RULE, simpler)
        })
    }
}

/// The term that gives each code its weight, given a formula for each. The commonest weight is that of all
/// other codes, which keeps the term small.
pub(super) fn weight_term(
    graph: &mut Graph,
    weights: impl Iterator<Item = (Formula, u64)>,
) -> Option<Term> {
    let mut by_weight = BTreeMap::<i64, Vec<_>>::new();
    for (is_it, weight) in weights {
        by_weight.entry(weight.try_into().ok()?).or_default().push(is_it);
    }
    let commonest = *by_weight.iter().max_by_key(|entry| entry.1.len())?.0;
    by_weight.remove(&commonest);
    let case = |(weight, codes)| (graph.or(codes), graph.constant(weight));
    let mut cases: Vec<_> = by_weight.into_iter().map(case).collect();
    let otherwise = !graph.or(cases.iter().map(|case| case.0));
    cases.push((otherwise, graph.constant(commonest)));
    Some(graph.select(cases))
}
