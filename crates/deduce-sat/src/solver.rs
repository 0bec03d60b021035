//! Questions about formulas: satisfiability, models and fixed variables.

use deduce_logic::{Formula, Graph, Var};

use crate::backend::{Backend, Undecided};
use crate::clauses::Lit;
use crate::encoder::Encoder;
use crate::splr::Splr;

/// Some seconds' worth.
const DEFAULT_EFFORT: u64 = 200_000;

/// A valuation that satisfies what a [`Solver`] was asked.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Model(Vec<Var>);

impl Model {
    /// Its true variables, sorted. Those that the solver has never met are false.
    pub fn true_vars(&self) -> &[Var] {
        &self.0
    }

    /// The value of a variable.
    pub fn value(&self, var: Var) -> bool {
        self.0.binary_search(&var).is_ok()
    }
}

/// Answers questions about the conjunction of the formulas asserted so far. Encodings and learnt
/// clauses are kept from one question to the next; clone it to assert something for a while.
///
/// All formulas must come from one graph, which may grow in between. The value of a
/// [`select`](Graph::select) is unspecified where not just one of its cases holds, so assert what
/// makes that so.
#[derive(Clone, Debug)]
pub struct Solver<B = Splr> {
    encoder: Encoder,
    backend: B,
    /// How far the back end has been given the clauses.
    sent: usize,
    effort: u64,
    spent: u64,
}

impl<B: Backend> Default for Solver<B> {
    fn default() -> Self {
        Self {
            encoder: Encoder::default(),
            backend: B::default(),
            sent: 0,
            effort: DEFAULT_EFFORT,
            spent: 0,
        }
    }
}

impl Solver {
    /// A solver with the default back end, and nothing asserted.
    pub fn new() -> Self {
        Self::default()
    }
}

impl<B: Backend> Solver<B> {
    /// Limits the work of each later question, in units of about one conflict on a small formula.
    /// The default, 200,000, takes some seconds.
    pub fn set_effort(&mut self, effort: u64) {
        self.effort = effort;
    }

    /// The effort that all questions so far have taken.
    pub fn spent(&self) -> u64 {
        self.spent
    }

    /// Adds a formula to the conjunction.
    pub fn assert(&mut self, graph: &Graph, formula: Formula) {
        for conjunct in graph.conjuncts(formula) {
            let options: Vec<_> = graph.conjuncts(!conjunct).into_iter().map(|not| !not).collect();
            let clause = self.encoder.encode(graph, &options);
            self.encoder.clauses.add(clause);
        }
    }

    /// Rules out the valuations that give all these variables these values.
    pub fn exclude(&mut self, values: impl IntoIterator<Item = (Var, bool)>) {
        let clause: Vec<_> = values.into_iter().map(|(v, value)| self.literal(v, !value)).collect();
        self.encoder.clauses.add(clause);
    }

    /// Suggests a value for a variable in the next model.
    pub fn prefer(&mut self, var: Var, value: bool) {
        let literal = self.literal(var, value);
        self.backend.prefer(literal);
    }

    /// A model in which the `assumptions` hold too, or `None` if there is none.
    pub fn model(
        &mut self,
        graph: &Graph,
        assumptions: &[Formula],
    ) -> Result<Option<Model>, Undecided> {
        let literals = self.encoder.encode(graph, assumptions);
        self.question(|this, effort| {
            if literals.is_empty() {
                return this.solve(effort);
            }
            let mut branch = this.branch();
            literals.into_iter().for_each(|literal| branch.encoder.clauses.add([literal]));
            branch.solve(effort)
        })
    }

    /// Models that differ on `vars`: all of them, or else `limit` many.
    pub fn models(&mut self, vars: &[Var], limit: usize) -> Result<Vec<Model>, Undecided> {
        self.question(|this, effort| {
            let (mut branch, mut models) = (this.branch(), Vec::new());
            while models.len() < limit
                && let Some(model) = branch.solve(effort)?
            {
                branch.exclude(vars.iter().map(|&var| (var, model.value(var))));
                models.push(model);
            }
            Ok(models)
        })
    }

    /// Those of `vars` that have one value in all models, with that value; `None` without a model.
    pub fn fixed(&mut self, vars: &[Var]) -> Result<Option<Vec<(Var, bool)>>, Undecided> {
        self.question(|this, effort| {
            let Some(first) = this.solve(effort)? else { return Ok(None) };
            let mut fixed: Vec<_> = vars.iter().map(|&var| (var, first.value(var))).collect();
            // Each clause asks for a model that changes one of the candidates. It implies the
            // clauses before it, so one solver serves throughout.
            let mut branch = this.branch();
            loop {
                branch.exclude(fixed.iter().copied());
                fixed.iter().for_each(|&(var, value)| branch.prefer(var, !value));
                let Some(model) = branch.solve(effort)? else { return Ok(Some(fixed)) };
                fixed.retain(|&(var, value)| model.value(var) == value);
            }
        })
    }

    /// Gives one question its effort, however many calls of the back end it makes.
    fn question<T>(&mut self, ask: impl FnOnce(&mut Self, &mut u64) -> T) -> T {
        let mut left = self.effort;
        let answer = ask(self, &mut left);
        self.spent += self.effort - left;
        answer
    }

    fn literal(&mut self, var: Var, value: bool) -> Lit {
        self.encoder.var(var) * if value { 1 } else { -1 }
    }

    fn send(&mut self) {
        self.encoder.clauses.since(self.sent).for_each(|clause| self.backend.add_clause(clause));
        self.sent = self.encoder.clauses.mark();
    }

    fn branch(&mut self) -> Self {
        self.send();
        self.clone()
    }

    fn solve(&mut self, effort: &mut u64) -> Result<Option<Model>, Undecided> {
        self.send();
        let Some(values) = self.backend.solve(effort)? else { return Ok(None) };
        let holds = |literal: &Lit| {
            values.get(literal.unsigned_abs() as usize - 1).is_some_and(|&v| v) == (*literal > 0)
        };
        // A back end that errs must not be believed.
        if !self.encoder.clauses.since(0).all(|clause| clause.iter().any(holds)) {
            return Err(Undecided);
        }
        let true_vars = self.encoder.vars.iter().filter(|(_, literal)| holds(literal));
        Ok(Some(Model(true_vars.map(|(&var, _)| var).collect())))
    }
}
