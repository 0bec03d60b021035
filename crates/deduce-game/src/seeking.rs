//! Finds single experiments by SAT, where there are too many to try: one that tells two codes
//! apart, or one that ends the play.

use deduce_logic::{Formula, Graph, Var};
use deduce_sat::{Model, Solver, Undecided};

use crate::instance::{Instance, blank_graph, filled};
use crate::model::Game;
use crate::play::{Code, Experiment, TypeId};
use crate::slot::Slot;

/// The effort of one search: some seconds' worth.
const EFFORT: u64 = 200_000;

/// A model in which the `assumptions` hold, within the `effort` that is left to a series of questions.
pub(crate) fn ask(
    solver: &mut Solver,
    graph: &Graph,
    assumptions: &[Formula],
    effort: &mut u64,
) -> Result<Option<Model>, Undecided> {
    let before = solver.spent();
    solver.set_effort(*effort);
    let answer = solver.model(graph, assumptions);
    *effort -= solver.spent() - before;
    answer
}

impl Game {
    /// The instance of a type that spells out the code, as a guess does. There is one if the
    /// type's slots have the same members as the secret's, and its rules allow it.
    pub fn guess(&self, id: TypeId, code: &Code) -> Option<Experiment> {
        let spelt = |(secret, slot): (&Slot, &Slot)| -> Vec<Var> {
            secret.held(code.vars()).map(|place| slot.var(place)).collect()
        };
        let experiment = self.experiment_of(id, self.mirrored_slots(id)?.flat_map(spelt));
        self.is_admissible(&experiment).then_some(experiment)
    }

    /// An experiment with different outcomes for the two codes, if there is one. It is of the
    /// first type that has any, and its subsets are as small as can be.
    pub fn separating_experiment(
        &self,
        a: &Code,
        b: &Code,
    ) -> Result<Option<Experiment>, Undecided> {
        self.separate(a, b, &mut { EFFORT })
    }

    /// The least experiment whose outcome is final for the code, if there is one.
    pub fn final_experiment(&self, code: &Code) -> Result<Option<Experiment>, Undecided> {
        self.finish(code, true, &mut { EFFORT })
    }

    pub(crate) fn separate(
        &self,
        a: &Code,
        b: &Code,
        effort: &mut u64,
    ) -> Result<Option<Experiment>, Undecided> {
        self.seek(false, effort, |id, graph| {
            let fields = self.experiment_type(id).fields();
            let [a, b] = [a, b].map(|code| {
                let replace = |var| filled(&self.secret, code.vars(), var);
                Instance::replacing(self, graph, fields.roots(), replace)
            });
            a.differs(&b, graph, fields)
        })
    }

    pub(crate) fn finish(
        &self,
        code: &Code,
        least: bool,
        effort: &mut u64,
    ) -> Result<Option<Experiment>, Undecided> {
        self.seek(least, effort, |id, graph| {
            let ends = self.experiment_type(id).final_formula();
            let replace = |var| filled(&self.secret, code.vars(), var);
            Instance::replacing(self, graph, [ends.node()], replace).formula(ends)
        })
    }

    /// Each slot of the secret with the slot of the type in its place, if they are all alike.
    pub(crate) fn mirrored_slots(
        &self,
        id: TypeId,
    ) -> Option<impl Iterator<Item = (&Slot, &Slot)>> {
        let (secret, slots) = (self.secret.slots(), self.experiment_type(id).slots().slots());
        let alike = secret.iter().zip(slots).all(|(a, b)| a.members() == b.members());
        (alike && secret.len() == slots.len()).then(|| secret.iter().zip(slots))
    }

    fn seek(
        &self,
        least: bool,
        effort: &mut u64,
        wanted: impl Fn(TypeId, &mut Graph) -> Formula,
    ) -> Result<Option<Experiment>, Undecided> {
        let mut graph = blank_graph(self);
        for id in self.type_ids() {
            let (slots, wanted) = (self.experiment_type(id).slots(), wanted(id, &mut graph));
            if wanted == Formula::FALSE {
                continue;
            }
            let rules = Instance::new(self, &mut graph, [slots.admissible().node()], None);
            let mut solver = Solver::new();
            solver.assert(&graph, rules.formula(slots.admissible()));
            solver.assert(&graph, wanted);
            let Some(model) = ask(&mut solver, &graph, &[], effort)? else { continue };
            let mut search = Search { graph: &mut graph, solver, model, effort };
            // This follows the order of experiments: all subsets, each subset, the parameters.
            let subsets: Vec<_> = slots.slots().iter().filter(|s| s.size().is_none()).collect();
            search.fewest(subsets.iter().flat_map(|slot| slot.vars()).collect())?;
            if least {
                subsets.iter().try_for_each(|slot| search.fewest(slot.vars().collect()))?;
                slots.vars().try_for_each(|var| search.make_true(var))?;
            }
            let true_vars = slots.vars().filter(|&var| search.model.value(var));
            return Ok(Some(self.experiment_of(id, true_vars)));
        }
        Ok(None)
    }
}

/// Improves a model by one criterion after another.
struct Search<'a> {
    graph: &'a mut Graph,
    solver: Solver,
    model: Model,
    effort: &'a mut u64,
}

impl Search<'_> {
    fn fewest(&mut self, vars: Vec<usize>) -> Result<(), Undecided> {
        let parts: Vec<_> = vars.iter().map(|&var| self.graph.var(Var::new(var))).collect();
        let count = self.graph.count(parts);
        let now = vars.iter().filter(|&&var| self.model.value(Var::new(var))).count() as i64;
        for bound in 0..=now {
            let within = !self.graph.at_least(count, bound + 1);
            if self.keep_if_possible(within, bound == now)? {
                break;
            }
        }
        Ok(())
    }

    fn make_true(&mut self, var: Var) -> Result<(), Undecided> {
        self.keep_if_possible(self.graph.var(var), self.model.value(var)).map(drop)
    }

    fn keep_if_possible(&mut self, formula: Formula, holds_now: bool) -> Result<bool, Undecided> {
        if !holds_now {
            let Some(model) = ask(&mut self.solver, self.graph, &[formula], self.effort)? else {
                return Ok(false);
            };
            self.model = model;
        }
        self.solver.assert(self.graph, formula);
        Ok(true)
    }
}
