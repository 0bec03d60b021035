//! Gives the choices their chances: exactly where a term can hold them, and otherwise rounded.

use std::collections::BTreeMap;

use deduce_game::{Formula, TypeId};

use super::Compiler;
use crate::fallible::Fallible;
use crate::language::interval::Interval;
use crate::language::value::{Addend, Value};

/// The greatest rounded chance is about this.
const MAX_CHANCE: f64 = 1e17;

impl Compiler<'_> {
    /// Hands a chance to the builder. Only the ratios of chances matter, so their unit does not.
    /// Returns how much probability the rounding can move in one step.
    pub(super) fn set_chance(&mut self, id: TypeId, chance: &Value) -> Fallible<f64> {
        if let Value::Number(number) = chance {
            self.builder.chance(id, number.term);
            return Ok(0.0);
        }
        let addends = self.addends(chance)?;
        let greatest = |addend: &Addend| addend.iter().fold(0.0, |a, b| b.1.magnitude().max(a));
        let scale = MAX_CHANCE / addends.iter().map(greatest).sum::<f64>().max(1e-280);
        let (graph, mut terms) = (self.builder.graph(), Vec::new());
        let (mut slack, mut least) = (0.0, f64::INFINITY);
        for addend in &addends {
            // Cases of one value become one, or their order could hide a symmetry.
            let (mut cases, mut most) = (BTreeMap::<i64, Vec<Formula>>::new(), 0f64);
            for &(holds, value) in addend {
                // Rounded up, so that what can happen still can.
                let units = if value == Interval::ZERO { 0.0 } else { (value.high * scale).ceil() };
                cases.entry(units as i64).or_default().push(holds);
                most = most.max(units - value.low * scale + units.abs() * f64::EPSILON);
                least = if units > 0.0 { least.min(units) } else { least };
            }
            let case = |(units, holds)| (graph.or(holds), graph.constant(units));
            let cases: Vec<_> = cases.into_iter().map(case).collect();
            terms.push((graph.select(cases), 1));
            slack += most;
        }
        let term = graph.sum(terms);
        self.builder.chance(id, term);
        // The final build reports any fault.
        let Ok(game) = self.builder.clone().build() else { return Ok(0.0) };
        let motion = game.experiment_type(id).motion();
        let (choices, roots) = (motion.choices(), [term.node(), motion.choices().rules().node()]);
        // Where the chances are the same for every secret and move, their sum is known. Otherwise
        // it is only known to be no less than the least of them.
        if game.graph().support(roots).into_iter().all(|var| choices.contains(var)) {
            let evaluator = deduce_logic::Evaluator::new(game.graph(), roots);
            let values = motion.fillings().iter().map(|c| evaluator.evaluate(c.iter().copied()));
            let allowed = values.filter(|values| values.holds(choices.rules()));
            least = allowed.map(|values| values.value(term) as f64).sum();
        } else if addends.len() > 1 {
            least = 1.0;
        }
        Ok((2.0 * slack * motion.fillings().len() as f64 / least).min(1.0))
    }
}
