//! Well-formedness (the paper's Definition 3) by SAT: is there a code for which an experiment has
//! no outcome, or several?

use deduce_logic::{Formula, Graph};
use deduce_sat::{Model, Solver, Undecided};

use crate::instance::{Instance, blank_graph};
use crate::model::Game;
use crate::play::{Code, Experiment, TypeId};
use crate::rules::IllFormed;

impl Game {
    /// A code for which the experiment has not exactly one outcome, if there is one.
    pub fn ill_formed_code(
        &self,
        experiment: &Experiment,
    ) -> Result<Option<Box<IllFormed>>, Undecided> {
        let well_formed = self.experiment_type(experiment.type_id()).fields().well_formed();
        if well_formed == Formula::TRUE {
            return Ok(None);
        }
        let (mut graph, mut solver) = (blank_graph(self), Solver::new());
        // The rules of the secret can be far larger than the rest (a list of words), and are
        // seldom needed for the proof, so they are asserted last.
        let (sizes, rules) = self.sizes_and_rules();
        let mut model = None;
        for stage in [vec![!well_formed], sizes, rules].iter().filter(|stage| !stage.is_empty()) {
            let roots = stage.iter().map(|formula| formula.node());
            let instance = Instance::new(self, &mut graph, roots, Some(experiment));
            stage.iter().for_each(|&formula| solver.assert(&graph, instance.formula(formula)));
            // An early stage is only a short cut, and may be harder than the whole.
            let mut trial = solver.clone();
            trial.set_effort(100);
            model = Some(trial.model(&graph, &[]));
            if model == Some(Ok(None)) {
                return Ok(None);
            }
        }
        let model = match model {
            Some(Ok(model)) => model,
            _ => solver.model(&graph, &[])?,
        };
        model.map(|model| self.witness(experiment, &model)).transpose()
    }

    /// A code and an instance of the type that has not exactly one outcome for it, if there are
    /// any. One question covers all instances; `effort` limits it as in [`Solver::set_effort`].
    pub fn ill_formed_instance(
        &self,
        id: TypeId,
        effort: u64,
    ) -> Result<Option<Box<IllFormed>>, Undecided> {
        let of_type = self.experiment_type(id);
        let well_formed = of_type.fields().well_formed();
        if well_formed == Formula::TRUE {
            return Ok(None);
        }
        let mut solver = Solver::new();
        solver.set_effort(effort);
        for formula in [!well_formed, self.secret.admissible(), of_type.slots().admissible()] {
            solver.assert(&self.graph, formula);
        }
        let Some(model) = solver.model(&self.graph, &[])? else { return Ok(None) };
        let experiment = self.experiment_of(id, of_type.slots().vars().filter(|&v| model.value(v)));
        self.witness(&experiment, &model).map(Some)
    }

    /// The conjuncts of φ₀ that fix the sizes of slots, and the others.
    fn sizes_and_rules(&self) -> (Vec<Formula>, Vec<Formula>) {
        let conjuncts = |formula| Graph::conjuncts(&self.graph, formula);
        let mut rules = conjuncts(self.secret.rules());
        rules.sort_unstable();
        let mut sizes = conjuncts(self.secret.admissible());
        sizes.retain(|formula| rules.binary_search(formula).is_err());
        (sizes, rules)
    }

    /// Only a fault that the plain rules confirm is reported.
    fn witness(&self, experiment: &Experiment, model: &Model) -> Result<Box<IllFormed>, Undecided> {
        let code = Code::new(self.secret.vars().filter(|&var| model.value(var)));
        self.outcome(experiment, &code).err().filter(|_| self.is_code(&code)).ok_or(Undecided)
    }
}
