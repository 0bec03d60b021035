//! `deduce-sat` as released.

use std::fmt::{Debug, Display};
use deduce_logic::{Formula, Graph, Var};
use deduce_sat::{Backend, Model, Solver, Splr, Undecided};

mod of_model {
    use super::*;
    fn true_vars(this: &Model) -> &[Var] { Model::true_vars(this) }
    fn value(this: &Model, var: Var) -> bool { Model::value(this, var) }
    fn _traits(this: Model) -> impl Send + Sync + Clone + Debug + PartialEq + Eq { this }
}

mod of_solver {
    use super::*;
    fn new() -> Solver { Solver::new() }
    fn set_effort<B: Backend>(this: &mut Solver<B>, effort: u64) { Solver::set_effort(this, effort) }
    fn spent<B: Backend>(this: &Solver<B>) -> u64 { Solver::spent(this) }
    fn assert<B: Backend>(this: &mut Solver<B>, graph: &Graph, formula: Formula) { Solver::assert(this, graph, formula) }
    fn exclude<B: Backend>(this: &mut Solver<B>, values: impl IntoIterator<Item = (Var, bool)>) { Solver::exclude(this, values) }
    fn prefer<B: Backend>(this: &mut Solver<B>, var: Var, value: bool) { Solver::prefer(this, var, value) }
    fn model<B: Backend>(this: &mut Solver<B>, graph: &Graph, assumptions: &[Formula]) -> Result<Option<Model>, Undecided> { Solver::model(this, graph, assumptions) }
    fn models<B: Backend>(this: &mut Solver<B>, vars: &[Var], limit: usize) -> Result<Vec<Model>, Undecided> { Solver::models(this, vars, limit) }
    fn fixed<B: Backend>(this: &mut Solver<B>, vars: &[Var]) -> Result<Option<Vec<(Var, bool)>>, Undecided> { Solver::fixed(this, vars) }
}

mod of_splr {
    use super::*;
    fn _traits(this: Splr) -> impl Send + Sync + Clone + Debug + Default + Backend { this }
}

mod of_undecided {
    use super::*;
    fn _traits(this: Undecided) -> impl Send + Sync + Clone + Copy + Debug + Default + PartialEq + Eq + std::error::Error + Display { this }
}
