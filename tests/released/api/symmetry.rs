//! `deduce-symmetry` as released.

use std::fmt::Debug;
use std::hash::Hash;
use deduce_game::{Game, TypeId, Valuations};
use deduce_logic::Var;
use deduce_symmetry::{BaseGraph, Classes, Dominance, FactKeys, Key, Keys, Symmetry};

mod of_base_graph {
    use super::*;
    fn new<'g>(game: &'g Game) -> BaseGraph<'g> { BaseGraph::new(game) }
    fn generators<'g, 's>(this: &'s BaseGraph<'g>) -> &'s [Symmetry] { BaseGraph::generators(this) }
    fn stabiliser<'g>(this: &BaseGraph<'g>, codes: &Valuations, set: &[u32]) -> Vec<Symmetry> { BaseGraph::stabiliser(this, codes, set) }
    fn canonical_form<'g>(this: &BaseGraph<'g>, codes: &Valuations, parts: &[&[u32]]) -> Option<Vec<u64>> { BaseGraph::canonical_form(this, codes, parts) }
    fn image<'g>(this: &BaseGraph<'g>, symmetry: &Symmetry, id: TypeId, vars: &[Var], image: &mut Vec<Var>) -> TypeId { BaseGraph::image(this, symmetry, id, vars, image) }
    fn size<'g>(this: &BaseGraph<'g>) -> usize { BaseGraph::size(this) }
    fn _traits<'g>(this: BaseGraph<'g>) -> impl Send + Sync + Clone + Debug { this }
}

mod of_classes {
    use super::*;
    fn of_sort(this: &Classes, sort: usize) -> &[Vec<u32>] { Classes::of_sort(this, sort) }
    fn sort_count(this: &Classes) -> usize { Classes::sort_count(this) }
    fn strength(this: &Classes) -> f64 { Classes::strength(this) }
    fn _traits(this: Classes) -> impl Send + Sync + Clone + Debug + PartialEq + Eq { this }
}

mod of_dominance {
    use super::*;
    fn new(game: &Game) -> Dominance { Dominance::new(game) }
    fn is_faithful(this: &Dominance) -> bool { Dominance::is_faithful(this) }
    fn classes(this: &Dominance) -> &Classes { Dominance::classes(this) }
    fn sort_of(this: &Dominance, id: TypeId, place: usize) -> usize { Dominance::sort_of(this, id, place) }
    fn twin_of(this: &Dominance, id: TypeId, place: usize) -> Option<usize> { Dominance::twin_of(this, id, place) }
    fn classes_given(this: &Dominance, codes: &Valuations, set: &[u32]) -> Classes { Dominance::classes_given(this, codes, set) }
    fn none(game: &Game) -> Dominance { Dominance::none(game) }
    fn classes_among(this: &Dominance, codes: &Valuations, set: &[u32], wanted: impl Fn(usize, u32) -> bool) -> Classes { Dominance::classes_among(this, codes, set, wanted) }
    fn _traits(this: Dominance) -> impl Send + Sync + Clone + Debug { this }
}

mod of_symmetry {
    use super::*;
    fn var(this: &Symmetry, var: Var) -> Var { Symmetry::var(this, var) }
    fn type_id(this: &Symmetry, id: TypeId) -> TypeId { Symmetry::type_id(this, id) }
    fn permute(this: &Symmetry, values: &[u64]) -> Vec<u64> { Symmetry::permute(this, values) }
    fn _traits(this: Symmetry) -> impl Send + Sync + Clone + Debug + PartialEq + Eq + Hash { this }
}

mod of_fact_keys {
    use super::*;
    const _: usize = FactKeys::MAX_FACTS;
    fn new(names: Vec<Key>, symmetries: &[Vec<u16>]) -> Option<FactKeys> { FactKeys::new(names, symmetries) }
    fn shared(this: &FactKeys, facts: impl Iterator<Item = usize>) -> Key { FactKeys::shared(this, facts) }
    fn _traits(this: FactKeys) -> impl Send + Sync + Clone + Debug { this }
}

mod of_key {
    use super::*;
    fn _fields(this: Key) {
        let Key(a0) = this;
        let _: [u64; 2] = a0;
    }
    fn salted(this: Key, salt: u64) -> Key { Key::salted(this, salt) }
    fn plus(this: Key, other: Key) -> Key { Key::plus(this, other) }
    fn as_member(this: Key) -> Key { Key::as_member(this) }
    fn _traits(this: Key) -> impl Send + Sync + Clone + Copy + Debug + Default + PartialEq + Eq + PartialOrd + Ord + Hash { this }
}

mod of_keys {
    use super::*;
    fn new(game: &Game, codes: &Valuations) -> Keys { Keys::new(game, codes) }
    fn can_share_under_graph(this: &Keys, game: &Game) -> bool { Keys::can_share_under_graph(this, game) }
    fn share_under_graph(this: &mut Keys, game: &Game, base: &BaseGraph<'_>) { Keys::share_under_graph(this, game, base) }
    fn share_under_swaps(this: &mut Keys, dominance: &Dominance) { Keys::share_under_swaps(this, dominance) }
    fn plain(this: &Keys, set: &[u32]) -> Key { Keys::plain(this, set) }
    fn shared(this: &Keys, set: &[u32]) -> Key { Keys::shared(this, set) }
    fn images(this: &Keys, symmetry: &Symmetry) -> Option<Vec<u32>> { Keys::images(this, symmetry) }
    fn of_state(this: &Keys, state: &[Var]) -> Key { Keys::of_state(this, state) }
    fn shared_in(this: &Keys, set: &[u32], state: &[Var]) -> Key { Keys::shared_in(this, set, state) }
    fn shared_partition(this: &Keys, parts: &[&[u32]]) -> Key { Keys::shared_partition(this, parts) }
    fn stabiliser(this: &Keys, set: &[u32], state: &[Var]) -> Option<Vec<Symmetry>> { Keys::stabiliser(this, set, state) }
    fn _traits(this: Keys) -> impl Send + Sync + Clone + Debug { this }
}
