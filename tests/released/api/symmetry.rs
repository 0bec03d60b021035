//! `deduce-symmetry` as released.

use std::fmt::Debug;
use deduce_game::{Game, TypeId, Valuations};
use deduce_logic::Var;
use deduce_symmetry::{BaseGraph, Classes, Dominance, Symmetry};

mod of_base_graph {
    use super::*;
    fn new<'g>(game: &'g Game) -> BaseGraph<'g> { BaseGraph::new(game) }
    fn generators<'g, 's>(this: &'s BaseGraph<'g>) -> &'s [Symmetry] { BaseGraph::generators(this) }
    fn stabiliser<'g>(this: &BaseGraph<'g>, codes: &Valuations, set: &[u32]) -> Vec<Symmetry> { BaseGraph::stabiliser(this, codes, set) }
    fn canonical_form<'g>(this: &BaseGraph<'g>, codes: &Valuations, parts: &[&[u32]]) -> Option<Vec<u64>> { BaseGraph::canonical_form(this, codes, parts) }
    fn image<'g>(this: &BaseGraph<'g>, symmetry: &Symmetry, id: TypeId, vars: &[Var], image: &mut Vec<Var>) -> TypeId { BaseGraph::image(this, symmetry, id, vars, image) }
    fn _traits<'g>(this: BaseGraph<'g>) -> impl Send + Sync + Clone + Debug { this }
}

mod of_classes {
    use super::*;
    fn of_sort(this: &Classes, sort: usize) -> &[Vec<u32>] { Classes::of_sort(this, sort) }
    fn sort_count(this: &Classes) -> usize { Classes::sort_count(this) }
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
    fn _traits(this: Dominance) -> impl Send + Sync + Clone + Debug { this }
}

mod of_symmetry {
    use super::*;
    fn var(this: &Symmetry, var: Var) -> Var { Symmetry::var(this, var) }
    fn type_id(this: &Symmetry, id: TypeId) -> TypeId { Symmetry::type_id(this, id) }
    fn _traits(this: Symmetry) -> impl Send + Sync + Clone + Debug + PartialEq + Eq { this }
}
