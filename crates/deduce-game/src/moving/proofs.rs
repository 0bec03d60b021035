//! What holds of the state in every position, proved by SAT. A question that is too hard counts as
//! a "no", which costs time and nothing else.

use deduce_logic::{Formula, Graph, NodeId, Var};
use deduce_sat::Solver;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::instance::{Instance, blank_graph, filled};
use crate::model::{ExperimentType, Game};
use crate::motion::Next;
use crate::seeking::ask;
use crate::slot::Slots;

/// The effort of all the questions of one proof: about a second.
const EFFORT: u64 = 40_000;

/// Larger rules, such as a list of words, are left out of the premises.
const MAX_RULE_NODES: usize = 2000;

struct Prover<'g> {
    game: &'g Game,
    graph: Graph,
    effort: u64,
}

impl Game {
    /// Whether no allowed move, in any state and with any outcome, is proved to take the state out
    /// of its type or to have a negative cost.
    pub fn effects_are_well_formed(&self) -> bool {
        let mut prover = Prover::new(self);
        self.types.iter().all(|of_type| {
            let public = &of_type.motion.public;
            let copy = Instance::new(self, &mut prover.graph, public.roots(), None);
            let priced = prover.graph.at_least(copy.term(public.cost), 0);
            let fits = public.next.iter().map(|next| copy.formula(next.fits));
            let sound = prover.graph.and(fits.chain([priced]));
            sound == Formula::TRUE || {
                let premise = prover.is_move(of_type);
                prover.refutes([premise, !sound])
            }
        })
    }

    /// Whether the state is proved to do nothing but forbid experiments, for good, and just those
    /// that the same move and outcome would forbid at the start. Hard mode is so, and so are tests
    /// that can be made once. All that matters of such a state is which experiments it allows.
    ///
    /// The proof is by induction. In a state s that allows no more than the start does, an allowed
    /// move leads to one that allows what both s does and the start does after that move.
    pub fn state_only_forbids(&self) -> bool {
        let reads_state = |roots: Vec<NodeId>| self.reads_state(roots);
        let is_bystander = |of_type: &ExperimentType| {
            let (public, steps) = (&of_type.motion.public, of_type.motion.step_roots());
            let price = [public.cost.node(), public.ends.node()];
            !reads_state(steps.chain(of_type.fields.roots()).chain(price).collect())
        };
        if self.goal_reads_state() || !self.types.iter().all(is_bystander) {
            return false;
        }
        let mut prover = Prover::new(self);
        let read = |t: &ExperimentType| self.graph.support([t.motion.guard.node()]);
        let read: Vec<_> = self.types.iter().map(read).collect();
        let holds_for = |played: &ExperimentType| {
            let set: FxHashSet<_> = played.motion.next_state().map(|pair| pair.0).collect();
            let mut others = self.types.iter().zip(&read);
            // A guard that reads nothing that the move sets stays as it is, in both states.
            others.all(|(other, read)| {
                !read.iter().any(|var| set.contains(var)) || prover.only_forbids(played, other)
            })
        };
        self.effects_are_well_formed() && self.types.iter().all(holds_for)
    }
}

impl<'g> Prover<'g> {
    fn new(game: &'g Game) -> Self {
        Self { game, graph: blank_graph(game), effort: EFFORT }
    }

    fn copy(&mut self, formula: Formula, replace: impl Fn(Var) -> Option<Formula>) -> Formula {
        Instance::replacing(self.game, &mut self.graph, [formula.node()], replace).formula(formula)
    }

    /// What every admissible valuation of the slots satisfies.
    fn is_filled(&mut self, slots: &Slots, replace: impl Fn(Var) -> Option<Formula>) -> Formula {
        let graph = self.game.graph();
        let mut rules = graph.conjuncts(slots.admissible());
        rules.retain(|rule| graph.cone([rule.node()]).len() <= MAX_RULE_NODES);
        let rules: Vec<_> = rules.into_iter().map(|rule| self.copy(rule, &replace)).collect();
        self.graph.and(rules)
    }

    /// What holds of any state, experiment of the type that it allows, and outcome.
    fn is_move(&mut self, of_type: &ExperimentType) -> Formula {
        let mut parts = vec![
            self.is_filled(&self.game.state, |_| None),
            self.is_filled(&of_type.slots, |_| None),
            self.copy(of_type.motion.guard, |_| None),
        ];
        for (place, field) in of_type.fields.fields().iter().enumerate() {
            let shown = of_type.motion.public.shown.iter().filter(|shown| shown.field == place);
            let (low, high) = field.range(self.game.graph());
            let shown = shown.filter(|shown| (low..=high).contains(&shown.value));
            let shown: Vec<_> = shown.map(|shown| self.graph.var(shown.var)).collect();
            let (count, is_all) =
                (self.graph.count(shown.clone()), shown.len() as i64 > high - low);
            parts.push(!self.graph.at_least(count, 2));
            parts.push(self.graph.at_least(count, is_all.into()));
        }
        self.graph.and(parts)
    }

    fn only_forbids(&mut self, played: &ExperimentType, other: &ExperimentType) -> bool {
        let (game, guard) = (self.game, other.motion.guard);
        let twin = |var| {
            let twin = self.graph.new_var();
            (var, self.graph.var(twin))
        };
        let twins: FxHashMap<_, _> = other.slots.vars().map(twin).collect();
        let at_start = |var| filled(&game.state, game.start.vars(), var);
        // Whether the other experiment is allowed before the move and after it.
        let mut allowed = |state: &dyn Fn(Var) -> Option<Formula>| {
            let next = &played.motion.public.next;
            let roots = next.iter().flat_map(Next::roots);
            let copy = Instance::replacing(game, &mut self.graph, roots, state);
            let pairs = next.iter().flat_map(Next::pairs);
            let next: FxHashMap<_, _> = pairs.map(|(var, f)| (var, copy.formula(f))).collect();
            let before = |var| twins.get(&var).copied().or_else(|| state(var));
            let after = |var| next.get(&var).copied().or_else(|| before(var));
            [self.copy(guard, before), self.copy(guard, after)]
        };
        let ([now, then], [first, first_then]) = (allowed(&|_| None), allowed(&at_start));
        let claimed = self.graph.and([now, first_then]);
        let parts = [
            self.graph.xor(then, claimed),
            self.graph.or([!now, first]),
            self.is_move(played),
            self.copy(played.motion.guard, at_start),
            self.is_filled(&other.slots, |var| twins.get(&var).copied()),
        ];
        self.refutes(parts)
    }

    fn refutes(&mut self, parts: impl IntoIterator<Item = Formula>) -> bool {
        let (mut solver, all) = (Solver::new(), self.graph.and(parts));
        all == Formula::FALSE || {
            solver.assert(&self.graph, all);
            matches!(ask(&mut solver, &self.graph, &[], &mut self.effort), Ok(None))
        }
    }
}
