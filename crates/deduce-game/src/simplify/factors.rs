//! Divides out a common factor of all costs, or of all weights.
//!
//! Every play's cost, or every code's weight, shrinks by the same factor, and so does the value of every
//! tree. A game with hidden choices is left as it is: its search gains nothing from smaller numbers.

use deduce_logic::{Graph, Node, Term};

use super::{Asked, Scale, Simplified};
use crate::model::Game;

/// A factor is looked for in so many levels of a term.
const DEPTH: usize = 3;

pub(super) fn of_costs(game: &Game, _: Asked) -> Option<Simplified> {
    let costs = game.types.iter().flat_map(|of_type| [of_type.cost, of_type.motion.public.cost]);
    let factor = costs.map(|cost| factor(&game.graph, cost, DEPTH)).fold(0, gcd);
    (factor > 1 && !game.has_choices()).then_some(())?;
    let simpler = game.edited(|game| {
        for of_type in &mut game.types {
            for cost in [&mut of_type.cost, &mut of_type.motion.public.cost] {
                *cost = divided(&mut game.graph, *cost, factor);
            }
        }
        Some(())
    })?;
    let scale = Scale { cost: factor, ..Scale::SAME };
    Some(Simplified { scale, ..Simplified::by("a common factor of the costs", simpler) })
}

pub(super) fn of_weights(game: &Game, _: Asked) -> Option<Simplified> {
    let factor = factor(&game.graph, game.weight, DEPTH);
    (factor > 1 && !game.has_choices()).then_some(())?;
    let simpler = game.edited(|game| {
        game.weight = divided(&mut game.graph, game.weight, factor);
        Some(())
    })?;
    let scale = Scale { weight: [factor, 1], ..Scale::SAME };
    Some(Simplified { scale, ..Simplified::by("a common factor of the weights", simpler) })
}

pub(super) fn gcd(a: u64, b: u64) -> u64 {
    if b == 0 { a } else { gcd(b, a % b) }
}

/// A number that divides every value of the term. It is 0 only if they all are.
fn factor(graph: &Graph, term: Term, depth: usize) -> u64 {
    let of = |part: Term| factor(graph, part, depth - 1);
    match graph.node(term.node()) {
        Node::Constant(value) => value.unsigned_abs(),
        _ if depth == 0 => 1,
        Node::Sum(parts) => {
            let times = |&(part, by): &(Term, i64)| by.unsigned_abs().checked_mul(of(part));
            parts.iter().map(|part| times(part).unwrap_or(1)).fold(0, gcd)
        }
        Node::Min(parts) => parts.iter().copied().map(of).fold(0, gcd),
        Node::Select(cases) => cases.iter().map(|case| of(case.1)).fold(0, gcd),
        _ => 1,
    }
}

/// The term over a divisor of its [`factor`].
fn divided(graph: &mut Graph, term: Term, divisor: u64) -> Term {
    if divisor == 1 {
        return term;
    }
    match graph.node(term.node()).clone() {
        Node::Constant(value) => graph.constant(value / divisor as i64),
        Node::Sum(parts) => {
            let part = |&(part, by): &(Term, i64)| {
                let shared = gcd(by.unsigned_abs(), divisor);
                (divided(graph, part, divisor / shared), by / shared as i64)
            };
            let parts: Vec<_> = parts.iter().map(part).collect();
            graph.sum(parts)
        }
        Node::Min(parts) => {
            let parts: Vec<_> = parts.iter().map(|&part| divided(graph, part, divisor)).collect();
            graph.least(parts).expect("a least term has parts")
        }
        Node::Select(cases) => {
            let case = |&(when, part): &(_, Term)| (when, divided(graph, part, divisor));
            let cases: Vec<_> = cases.iter().map(case).collect();
            graph.select(cases)
        }
        other => unreachable!("{other:?} has no factor"),
    }
}
