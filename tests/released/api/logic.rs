//! `deduce-logic` as released.

use std::fmt::Debug;
use std::hash::Hash;
use std::ops::Not;
use deduce_logic::{Circuit, Columns, Evaluator, Formula, Graph, Node, NodeId, Output, Partial,
    Plane, Planes, Renaming, Residual, Term, Values, Var};

mod of_circuit {
    use super::*;
    fn new(graph: &Graph, outputs: &[Output], is_wide: impl Fn(Var) -> bool) -> Circuit { Circuit::new(graph, outputs, is_wide) }
    fn width(this: &Circuit) -> usize { Circuit::width(this) }
    fn size(this: &Circuit) -> usize { Circuit::size(this) }
    fn restrict(this: &Circuit, true_vars: &[Var]) -> Residual { Circuit::restrict(this, true_vars) }
    fn support(this: &Circuit, residual: &Residual) -> Vec<Var> { Circuit::support(this, residual) }
    fn _traits(this: Circuit) -> impl Send + Sync + Clone + Debug { this }
}

mod of_columns {
    use super::*;
    fn new<'v>(circuit: &Circuit, valuations: impl ExactSizeIterator<Item = &'v [Var]>) -> Columns { Columns::new(circuit, valuations) }
    fn run<'a>(this: &'a Columns, residual: &Residual, room: &'a mut Planes) -> Vec<Plane<'a>> { Columns::run(this, residual, room) }
    fn _traits(this: Columns) -> impl Send + Sync + Clone + Debug { this }
}

mod of_evaluator {
    use super::*;
    fn new(graph: &Graph, roots: impl IntoIterator<Item = NodeId>) -> Evaluator { Evaluator::new(graph, roots) }
    fn evaluate(this: &Evaluator, true_vars: impl IntoIterator<Item = Var>) -> Values<'_> { Evaluator::evaluate(this, true_vars) }
    fn _traits(this: Evaluator) -> impl Send + Sync + Clone + Debug { this }
}

mod of_formula {
    use super::*;
    const _: Formula = Formula::TRUE;
    const _: Formula = Formula::FALSE;
    fn node(this: Formula) -> NodeId { Formula::node(this) }
    fn is_negated(this: Formula) -> bool { Formula::is_negated(this) }
    fn _traits(this: Formula) -> impl Send + Sync + Clone + Copy + Debug + PartialEq + Eq + PartialOrd + Ord + Hash + Not<Output = Formula> + From<bool> { this }
}

mod of_graph {
    use super::*;
    fn new() -> Graph { Graph::new() }
    fn new_var(this: &mut Graph) -> Var { Graph::new_var(this) }
    fn var(this: &Graph, var: Var) -> Formula { Graph::var(this, var) }
    fn var_count(this: &Graph) -> usize { Graph::var_count(this) }
    fn node_count(this: &Graph) -> usize { Graph::node_count(this) }
    fn size(this: &Graph) -> usize { Graph::size(this) }
    fn overflowed(this: &Graph) -> bool { Graph::overflowed(this) }
    fn node(this: &Graph, id: NodeId) -> &Node { Graph::node(this, id) }
    fn range(this: &Graph, term: Term) -> (i64, i64) { Graph::range(this, term) }
    fn cone(this: &Graph, roots: impl IntoIterator<Item = NodeId>) -> Vec<NodeId> { Graph::cone(this, roots) }
    fn support(this: &Graph, roots: impl IntoIterator<Item = NodeId>) -> Vec<Var> { Graph::support(this, roots) }
    fn conjuncts(this: &Graph, formula: Formula) -> Vec<Formula> { Graph::conjuncts(this, formula) }
    fn and(this: &mut Graph, parts: impl IntoIterator<Item = Formula>) -> Formula { Graph::and(this, parts) }
    fn or(this: &mut Graph, parts: impl IntoIterator<Item = Formula>) -> Formula { Graph::or(this, parts) }
    fn xor(this: &mut Graph, a: Formula, b: Formula) -> Formula { Graph::xor(this, a, b) }
    fn exactly(this: &mut Graph, count: i64, parts: impl IntoIterator<Item = Formula>) -> Formula { Graph::exactly(this, count, parts) }
    fn at_least(this: &mut Graph, term: Term, bound: i64) -> Formula { Graph::at_least(this, term, bound) }
    fn less(this: &mut Graph, a: Term, b: Term) -> Formula { Graph::less(this, a, b) }
    fn equal(this: &mut Graph, a: Term, b: Term) -> Formula { Graph::equal(this, a, b) }
    fn constant(this: &mut Graph, value: i64) -> Term { Graph::constant(this, value) }
    fn value(this: &Graph, term: Term) -> Option<i64> { Graph::value(this, term) }
    fn bit(this: &mut Graph, formula: Formula) -> Term { Graph::bit(this, formula) }
    fn count(this: &mut Graph, parts: impl IntoIterator<Item = Formula>) -> Term { Graph::count(this, parts) }
    fn sum(this: &mut Graph, parts: impl IntoIterator<Item = (Term, i64)>) -> Term { Graph::sum(this, parts) }
    fn min(this: &mut Graph, a: Term, b: Term) -> Term { Graph::min(this, a, b) }
    fn least(this: &mut Graph, parts: impl IntoIterator<Item = Term>) -> Option<Term> { Graph::least(this, parts) }
    fn greatest(this: &mut Graph, parts: impl IntoIterator<Item = Term>) -> Option<Term> { Graph::greatest(this, parts) }
    fn select(this: &mut Graph, cases: impl IntoIterator<Item = (Formula, Term)>) -> Term { Graph::select(this, cases) }
    fn _traits(this: Graph) -> impl Send + Sync + Clone + Debug + Default { this }
}

mod of_node {
    use super::*;
    fn _variants(this: Node) {
        match this {
            Node::True => {}
            Node::Var(a0) => { let _: Var = a0; }
            Node::And(a0) => { let _: Box<[Formula]> = a0; }
            Node::Xor(a0) => { let _: [Formula; 2] = a0; }
            Node::AtLeast(a0, a1) => { let _: Term = a0; let _: i64 = a1; }
            Node::Constant(a0) => { let _: i64 = a0; }
            Node::Bit(a0) => { let _: Formula = a0; }
            Node::Sum(a0) => { let _: Box<[(Term, i64)]> = a0; }
            Node::Min(a0) => { let _: Box<[Term]> = a0; }
            Node::Select(a0) => { let _: Box<[(Formula, Term)]> = a0; }
            _ => {}
        }
    }
    fn for_each_child(this: &Node, visit: impl FnMut(NodeId)) { Node::for_each_child(this, visit) }
    fn _traits(this: Node) -> impl Send + Sync + Clone + Debug + PartialEq + Eq + Hash { this }
}

mod of_node_id {
    use super::*;
    fn index(this: NodeId) -> usize { NodeId::index(this) }
    fn _traits(this: NodeId) -> impl Send + Sync + Clone + Copy + Debug + PartialEq + Eq + PartialOrd + Ord + Hash { this }
}

mod of_output {
    use super::*;
    fn _variants(this: Output) {
        match this {
            Output::Formula(a0) => { let _: Formula = a0; }
            Output::Term(a0) => { let _: Term = a0; }
            Output::Index(a0) => { let _: Vec<Formula> = a0; }
            _ => {}
        }
    }
    fn width(this: &Output, graph: &Graph) -> usize { Output::width(this, graph) }
    fn _traits(this: Output) -> impl Send + Sync + Clone + Debug { this }
}

mod of_partial {
    use super::*;
    fn new(graph: &Graph, formula: Formula, inputs: &[Term]) -> Partial { Partial::new(graph, formula, inputs) }
    fn mentions(this: &Partial, var: Var) -> bool { Partial::mentions(this, var) }
    fn set(this: &mut Partial, var: Var, value: Option<bool>) { Partial::set(this, var, value) }
    fn assume(this: &mut Partial, input: Term, range: (i64, i64)) { Partial::assume(this, input, range) }
    fn verdict(this: &Partial) -> Option<bool> { Partial::verdict(this) }
    fn work(this: &Partial) -> u64 { Partial::work(this) }
    fn residual(this: &mut Partial) -> Vec<i64> { Partial::residual(this) }
    fn _traits(this: Partial) -> impl Send + Sync + Clone + Debug { this }
}

mod of_plane {
    use super::*;
    fn word<'x>(this: &Plane<'x>, index: usize) -> u64 { Plane::word(this, index) }
    fn lane<'x>(this: &Plane<'x>, lane: usize) -> bool { Plane::lane(this, lane) }
    fn _traits<'a>(this: Plane<'a>) -> impl Send + Sync + Clone + Copy + Debug { this }
}

mod of_planes {
    use super::*;
    fn _traits(this: Planes) -> impl Send + Sync + Clone + Debug + Default { this }
}

mod of_residual {
    use super::*;
    fn _traits(this: Residual) -> impl Send + Sync + Clone + Debug { this }
}

mod of_term {
    use super::*;
    fn node(this: Term) -> NodeId { Term::node(this) }
    fn _traits(this: Term) -> impl Send + Sync + Clone + Copy + Debug + PartialEq + Eq + PartialOrd + Ord + Hash { this }
}

mod of_values {
    use super::*;
    fn holds<'x>(this: &Values<'x>, formula: Formula) -> bool { Values::holds(this, formula) }
    fn value<'x>(this: &Values<'x>, term: Term) -> i64 { Values::value(this, term) }
    fn _traits<'a>(this: Values<'a>) -> impl Send + Sync + Clone + Debug { this }
}

mod of_var {
    use super::*;
    fn new(index: usize) -> Var { Var::new(index) }
    fn index(this: Var) -> usize { Var::index(this) }
    fn _traits(this: Var) -> impl Send + Sync + Clone + Copy + Debug + PartialEq + Eq + PartialOrd + Ord + Hash { this }
}

mod of_renaming {
    use super::*;
    fn new<'g>(graph: &'g Graph, roots: impl IntoIterator<Item = NodeId>) -> Renaming<'g> { Renaming::new(graph, roots) }
    fn swap<'g>(this: &mut Renaming<'g>, pairs: &[(Var, Var)]) { Renaming::swap(this, pairs) }
    fn formula<'g>(this: &Renaming<'g>, formula: Formula) -> Option<Formula> { Renaming::formula(this, formula) }
    fn term<'g>(this: &Renaming<'g>, term: Term) -> Option<Term> { Renaming::term(this, term) }
    fn work<'g>(this: &Renaming<'g>) -> u64 { Renaming::work(this) }
    fn _traits<'g>(this: Renaming<'g>) -> impl Send + Sync + Clone + Debug { this }
}
