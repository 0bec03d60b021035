//! Solvability without a list of codes.
//!
//! "For every two codes some experiment tells them apart" alternates quantifiers, so it is no
//! single SAT question. Two kinds of proof are tried. If a guess of one code always tells it from
//! any other, one question shows that. Otherwise experiments are gathered until no two codes agree
//! on all of them, each new one chosen to separate a pair that still does.

use deduce_logic::{Formula, Graph, NodeId, Var};
use deduce_sat::{Model, Solver, Undecided};
use rustc_hash::FxHashMap;

use crate::instance::{Instance, blank_graph, filled};
use crate::model::Game;
use crate::play::{Code, TypeId};
use crate::seeking::ask;

/// The effort of all the questions of one attempt at a proof.
const EFFORT: u64 = 40_000;

/// Gathering stops once the rounds times the size of the game's graph reach this.
const MAX_WORK: usize = 1_500_000;

/// Two codes at once: the secret's own variables, and a twin for each.
struct Pair<'g> {
    game: &'g Game,
    graph: Graph,
    twins: FxHashMap<Var, Var>,
    /// Knows that both are codes, and that a play must tell them apart.
    solver: Solver,
}

impl Game {
    /// Two codes that a play must tell apart but no experiment does, or `None` if there are
    /// provably no such codes. It gives up within some seconds. The game must be well-formed.
    pub fn inseparable_codes(&self) -> Result<Option<[Code; 2]>, Undecided> {
        let (mut pair, mut effort) = (Pair::new(self), EFFORT);
        if self.type_ids().any(|id| pair.guesses_separate(id)) {
            return Ok(None);
        }
        for _ in 0..(MAX_WORK / self.graph.size()).clamp(1, 1000) {
            let Some(model) = ask(&mut pair.solver, &pair.graph, &[], &mut effort)? else {
                return Ok(None);
            };
            let codes = pair.codes(&model);
            let Some(experiment) = self.separate(&codes[0], &codes[1], &mut effort)? else {
                return Ok(Some(codes));
            };
            let slots = self.experiment_type(experiment.type_id()).slots();
            let differs =
                pair.differs(experiment.type_id(), |var| filled(slots, experiment.vars(), var));
            pair.solver.assert(&pair.graph, !differs);
        }
        Err(Undecided)
    }

    /// A code for which no experiment has a final outcome, or `None` if there is provably none.
    /// It gives up within some seconds.
    pub fn endless_code(&self) -> Result<Option<Code>, Undecided> {
        let (mut graph, mut solver, mut effort) = (blank_graph(self), Solver::new(), EFFORT);
        let admissible = self.secret.admissible();
        let copy = Instance::new(self, &mut graph, [admissible.node()], None);
        solver.assert(&graph, copy.formula(admissible));
        // The solver is kept from each code that is known to have a final experiment.
        for id in self.type_ids() {
            let Some(guess) = self.guess_of_secret(id, &graph) else { continue };
            let of_type = self.experiment_type(id);
            let needs = [of_type.slots().admissible(), of_type.final_formula()];
            let replace = |var| guess.get(&var).copied();
            let copy = Instance::replacing(self, &mut graph, needs.map(Formula::node), replace);
            let ends = graph.and(needs.map(|need| copy.formula(need)));
            solver.assert(&graph, !ends);
        }
        for _ in 0..(MAX_WORK / self.graph.size()).clamp(1, 1000) {
            let Some(model) = ask(&mut solver, &graph, &[], &mut effort)? else { return Ok(None) };
            let code = Code::new(model.true_vars().iter().copied());
            let Some(experiment) = self.finish(&code, false, &mut effort)? else {
                return Ok(Some(code));
            };
            let ends = self.experiment_type(experiment.type_id()).final_formula();
            let copy = Instance::new(self, &mut graph, [ends.node()], Some(&experiment));
            solver.assert(&graph, !copy.formula(ends));
        }
        Err(Undecided)
    }

    /// What makes an instance of the type the [guess](Self::guess) of the secret.
    fn guess_of_secret(&self, id: TypeId, graph: &Graph) -> Option<FxHashMap<Var, Formula>> {
        let pairs =
            self.mirrored_slots(id)?.flat_map(|(secret, slot)| slot.vars().zip(secret.vars()));
        Some(pairs.map(|(own, secret)| (Var::new(own), graph.var(Var::new(secret)))).collect())
    }
}

impl<'g> Pair<'g> {
    fn new(game: &'g Game) -> Self {
        let mut graph = blank_graph(game);
        let twins = game.secret.vars().map(|var| (var, graph.new_var())).collect();
        let mut pair = Self { game, graph, twins, solver: Solver::new() };
        pair.solver.set_effort(EFFORT / 4);
        let admissible = game.secret.admissible();
        let roots = game.goal().iter().flat_map(|g| g.roots()).chain([admissible.node()]).collect();
        let [a, b] = pair.copies(roots, |_| None);
        let differ = match game.goal() {
            Some(goal) => a.differs(&b, &mut pair.graph, goal),
            None => {
                let differ = |var: Var| {
                    pair.graph.xor(pair.graph.var(var), pair.graph.var(pair.twins[&var]))
                };
                let parts: Vec<_> = game.secret.vars().map(differ).collect();
                pair.graph.or(parts)
            }
        };
        for formula in [a.formula(admissible), b.formula(admissible), differ] {
            pair.solver.assert(&pair.graph, formula);
        }
        pair
    }

    /// One copy of `roots` for each code.
    fn copies(
        &mut self,
        roots: Vec<NodeId>,
        replace: impl Fn(Var) -> Option<Formula>,
    ) -> [Instance; 2] {
        let twins: FxHashMap<_, _> =
            self.twins.iter().map(|(&var, &twin)| (var, self.graph.var(twin))).collect();
        let first = Instance::replacing(self.game, &mut self.graph, roots.clone(), &replace);
        let of_twin = |var| replace(var).or_else(|| twins.get(&var).copied());
        [first, Instance::replacing(self.game, &mut self.graph, roots, of_twin)]
    }

    /// Holds when the instance that `replace` makes has different outcomes for the two codes.
    fn differs(&mut self, id: TypeId, replace: impl Fn(Var) -> Option<Formula>) -> Formula {
        let fields = self.game.experiment_type(id).fields();
        let [a, b] = self.copies(fields.roots(), replace);
        a.differs(&b, &mut self.graph, fields)
    }

    /// Whether the guess of the first code is provably admissible and tells it from the second.
    fn guesses_separate(&mut self, id: TypeId) -> bool {
        let Some(guess) = self.game.guess_of_secret(id, &self.graph) else { return false };
        let replace = |var| guess.get(&var).copied();
        let admissible = self.game.experiment_type(id).slots().admissible();
        let copy = Instance::replacing(self.game, &mut self.graph, [admissible.node()], replace);
        let needs = [copy.formula(admissible), self.differs(id, replace)];
        needs.iter().all(|&need| self.solver.clone().model(&self.graph, &[!need]) == Ok(None))
    }

    fn codes(&self, model: &Model) -> [Code; 2] {
        let vars = || self.game.secret.vars();
        let mut codes = [
            Code::new(vars().filter(|&var| model.value(var))),
            Code::new(vars().filter(|var| model.value(self.twins[var]))),
        ];
        codes.sort_unstable();
        codes
    }
}
