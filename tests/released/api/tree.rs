//! `deduce-tree` as released.

use std::collections::BTreeMap;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::path::Path;
use deduce_game::{Code, Experiment, Game, IllFormed, ListError, Outcome, Until};
use deduce_tree::{Decimal, FIXED_PLAN, FollowError, MAX_CODES, Node, NodeId, Rejection, Rendering,
    Restrictions, Saved, ShapeError, Totals, TotalsError, Tree, check_writable, escape_controls,
    write_atomically};
use serde::Serialize;

mod of_decimal {
    use super::*;
    fn total(game: &Game, units: u64) -> Decimal { Decimal::total(game, units) }
    fn cost(game: &Game, units: u64) -> Decimal { Decimal::cost(game, units) }
    fn cost_of<'a>(game: &Game, played: impl IntoIterator<Item = &'a Experiment>) -> Decimal { Decimal::cost_of(game, played) }
    fn weight(game: &Game, units: u64) -> Decimal { Decimal::weight(game, units) }
    fn with_units(this: Decimal, units: u64) -> Decimal { Decimal::with_units(this, units) }
    fn brief(this: Decimal) -> Decimal { Decimal::brief(this) }
    fn to_f64(this: Decimal) -> f64 { Decimal::to_f64(this) }
    fn _traits(this: Decimal) -> impl Send + Sync + Clone + Copy + Debug + Display + Serialize { this }
}

const _: &str = FIXED_PLAN;

mod of_follow_error {
    use super::*;
    fn _variants(this: FollowError) {
        match this {
            FollowError::Codes(a0) => { let _: ListError = a0; }
            FollowError::IllFormed(a0) => { let _: Box<IllFormed> = a0; }
            FollowError::Inadmissible(a0) => { let _: String = a0; }
            FollowError::Endless(a0) => { let _: String = a0; }
            FollowError::Moving => {}
            FollowError::Totals(a0) => { let _: TotalsError = a0; }
            _ => {}
        }
    }
    fn _traits(this: FollowError) -> impl Send + Sync + Clone + Debug + PartialEq + Eq + std::error::Error + Display + From<ListError> + From<Box<IllFormed>> + From<TotalsError> { this }
}

const _: usize = MAX_CODES;

mod of_node {
    use super::*;
    fn _variants(this: Node) {
        match this {
            Node::Leaf(a0) => { let _: Vec<Code> = a0; }
            Node::Play(a0, a1) => { let _: Experiment = a0; let _: Vec<(Outcome, NodeId)> = a1; }
        }
    }
    fn _traits(this: Node) -> impl Send + Sync + Clone + Debug + PartialEq + Eq { this }
}

mod of_node_id {
    use super::*;
    fn new(index: usize) -> NodeId { NodeId::new(index) }
    fn index(this: NodeId) -> usize { NodeId::index(this) }
    fn _traits(this: NodeId) -> impl Send + Sync + Clone + Copy + Debug + PartialEq + Eq + PartialOrd + Ord + Hash { this }
}

mod of_rejection {
    use super::*;
    fn _variants(this: Rejection) {
        match this {
            Rejection::Damaged(a0) => { let _: String = a0; }
            Rejection::UnknownVersion(a0) => { let _: u32 = a0; }
            Rejection::AnotherGame(a0) => { let _: String = a0; }
            Rejection::Inadmissible { node, experiment, reason } => { let _: usize = node; let _: String = experiment; let _: String = reason; }
            Rejection::MissingBranch { after, experiment, outcome, code } => { let _: String = after; let _: String = experiment; let _: String = outcome; let _: String = code; }
            Rejection::ImpossibleBranch { node, reason } => { let _: usize = node; let _: String = reason; }
            Rejection::WrongLeaf { node, reason } => { let _: usize = node; let _: String = reason; }
            Rejection::Needless { after, experiment } => { let _: String = after; let _: String = experiment; }
            Rejection::BrokenRestriction(a0) => { let _: String = a0; }
            Rejection::FalseTotal { field, claimed, replayed } => { let _: &'static str = field; let _: String = claimed; let _: String = replayed; }
            Rejection::IllFormed(a0) => { let _: Box<IllFormed> = a0; }
            Rejection::TooLarge(a0) => { let _: ListError = a0; }
            Rejection::Totals(a0) => { let _: TotalsError = a0; }
            _ => {}
        }
    }
    fn kind(this: &Rejection) -> &'static str { Rejection::kind(this) }
    fn _traits(this: Rejection) -> impl Send + Sync + Clone + Debug + PartialEq + Eq + std::error::Error + Display + From<Box<IllFormed>> + From<ListError> + From<TotalsError> { this }
}

mod of_rendering {
    use super::*;
    fn dot<'x>(this: &Rendering<'x>) -> String { Rendering::dot(this) }
    fn html<'x>(this: &Rendering<'x>) -> String { Rendering::html(this) }
    fn key<'x>(this: &Rendering<'x>) -> String { Rendering::key(this) }
    fn csv<'x>(this: &Rendering<'x>) -> Option<String> { Rendering::csv(this) }
    fn svg<'x>(this: &Rendering<'x>) -> String { Rendering::svg(this) }
    fn text<'x>(this: &Rendering<'x>) -> String { Rendering::text(this) }
    fn new<'a>(game: &'a Game, saved: &'a Saved) -> Rendering<'a> { Rendering::new(game, saved) }
    fn titled<'a>(this: Rendering<'a>, title: &'a str) -> Rendering<'a> { Rendering::titled(this, title) }
    fn with_warnings<'a>(this: Rendering<'a>, warnings: &'a [String]) -> Rendering<'a> { Rendering::with_warnings(this, warnings) }
    fn _traits<'a>(this: Rendering<'a>) -> impl Send + Sync + Clone + Copy + Debug { this }
}

mod of_restrictions {
    use super::*;
    fn _fields(this: Restrictions) {
        let Restrictions { first, max_depth, consistent, learn_all, .. } = this;
        let _: Option<Experiment> = first;
        let _: Option<usize> = max_depth;
        let _: bool = consistent;
        let _: bool = learn_all;
    }
    fn describe(this: &Restrictions, game: &Game) -> Option<String> { Restrictions::describe(this, game) }
    fn _traits(this: Restrictions) -> impl Send + Sync + Clone + Debug + Default + PartialEq + Eq { this }
}

mod of_saved {
    use super::*;
    fn _fields(this: Saved) {
        let Saved { tree, strategy, restrictions, proved, totals, .. } = this;
        let _: Tree = tree;
        let _: String = strategy;
        let _: Restrictions = restrictions;
        let _: bool = proved;
        let _: Totals = totals;
    }
    fn plan<'s>(this: &'s Saved) -> Option<Vec<&'s Experiment>> { Saved::plan(this) }
    fn new(game: &Game, tree: Tree, strategy: impl Into<String>) -> Saved { Saved::new(game, tree, strategy) }
    fn to_json(this: &Saved, game: &Game) -> String { Saved::to_json(this, game) }
    fn to_bincode(this: &Saved, game: &Game) -> Vec<u8> { Saved::to_bincode(this, game) }
    fn later_game(game: &Game, bytes: &[u8]) -> Result<Option<Game>, Rejection> { Saved::later_game(game, bytes) }
    fn read(game: &Game, bytes: &[u8]) -> Result<Saved, Rejection> { Saved::read(game, bytes) }
    fn _traits(this: Saved) -> impl Send + Sync + Clone + Debug + PartialEq + Eq { this }
}

mod of_shape_error {
    use super::*;
    fn _traits(this: ShapeError) -> impl Send + Sync + Clone + Debug + PartialEq + Eq + std::error::Error + Display { this }
}

mod of_totals {
    use super::*;
    fn _fields(this: Totals) {
        let Totals { codes, weight, total, worst, histogram, .. } = this;
        let _: u64 = codes;
        let _: u64 = weight;
        let _: u64 = total;
        let _: u64 = worst;
        let _: BTreeMap<usize, u64> = histogram;
    }
    fn error_bound(this: &Totals, game: &Game) -> Option<f64> { Totals::error_bound(this, game) }
    fn average(this: &Totals, game: &Game) -> f64 { Totals::average(this, game) }
    fn _traits(this: Totals) -> impl Send + Sync + Clone + Debug + Default + PartialEq + Eq { this }
}

mod of_totals_error {
    use super::*;
    fn _variants(this: TotalsError) {
        match this {
            TotalsError::Overflow => {}
            TotalsError::Negative => {}
            TotalsError::Misfit => {}
            _ => {}
        }
    }
    fn _traits(this: TotalsError) -> impl Send + Sync + Clone + Copy + Debug + PartialEq + Eq + std::error::Error + Display { this }
}

mod of_tree {
    use super::*;
    fn costs(this: &Tree, game: &Game) -> Vec<u64> { Tree::costs(this, game) }
    fn goes_on_after_final(this: &Tree, game: &Game) -> bool { Tree::goes_on_after_final(this, game) }
    fn from_fn(game: &Game, until: Until, choose: impl FnMut(&[Code]) -> Option<Experiment>) -> Result<Tree, FollowError> { Tree::from_fn(game, until, choose) }
    fn plan<'s>(this: &'s Tree) -> Option<Vec<&'s Experiment>> { Tree::plan(this) }
    fn totals(this: &Tree, game: &Game) -> Totals { Tree::totals(this, game) }
    fn checked_totals(this: &Tree, game: &Game) -> Result<Totals, TotalsError> { Tree::checked_totals(this, game) }
    fn new(until: Until, nodes: Vec<Node>) -> Result<Tree, ShapeError> { Tree::new(until, nodes) }
    fn until(this: &Tree) -> Until { Tree::until(this) }
    fn root(this: &Tree) -> NodeId { Tree::root(this) }
    fn node<'s>(this: &'s Tree, id: NodeId) -> &'s Node { Tree::node(this, id) }
    fn nodes<'s>(this: &'s Tree) -> &'s [Node] { Tree::nodes(this) }
    fn _traits(this: Tree) -> impl Send + Sync + Clone + Debug + PartialEq + Eq { this }
}

mod functions {
    use super::*;
    fn check_writable(path: &Path) -> std::io::Result<()> { super::check_writable(path) }
    fn escape_controls(text: &str, escape: impl Fn(char) -> String) -> String { super::escape_controls(text, escape) }
    fn write_atomically(path: &Path, bytes: &[u8]) -> std::io::Result<()> { super::write_atomically(path, bytes) }
}
