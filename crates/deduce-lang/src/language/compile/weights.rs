//! Gives the game its weights: exactly where a search can hold them, and otherwise rounded down.
//!
//! Down, because then no tree is cheaper under the true weights, and the error bound need not know
//! how deep the true optimum is.

use deduce_game::{Formula, Game, Rounding, Term, Valuations};
use deduce_logic::{Circuit, Columns, Output, Planes};
use rustc_hash::FxHashMap;

use super::Compiler;
use crate::fallible::Fallible;
use crate::language::interval::Interval;
use crate::language::syntax::ast::Expr;
use crate::language::value::{Addend, Value};
use crate::limits::{MAX_DIGITS, MAX_MAGNITUDE};

/// What the sum of the weights and the total of a tree must stay below.
const MAX_TOTAL: f64 = (1u64 << 62) as f64;

/// The same for one term, with room to spare.
const MAX_TERM: f64 = 1.1e18;

/// The most codes that a search takes.
const MAX_CODES: usize = 1 << 20;

impl Compiler<'_> {
    /// The value of a `weight` or a `chance` statement, which is `what`.
    pub(super) fn likelihood(&mut self, weight: &Expr, what: &str) -> Fallible<Value> {
        let value = self.evaluate_as(weight, |c, value| {
            let exact = c.numeric(&value).map(Value::Number);
            c.or_long(exact, |c| c.addends(&value))
        })?;
        self.at = weight.span;
        let range = match &value {
            Value::Long(long) => {
                let end = |pick: fn(f64, f64) -> f64| {
                    let of = |addend: &Addend| addend.iter().map(|case| case.1.high).reduce(pick);
                    long.addends.iter().filter_map(of).sum::<f64>().floor() as i64
                };
                (end(f64::min), end(f64::max))
            }
            _ => self.numeric(&value).map(|number| self.graph().range(number.term))?,
        };
        self.check_sign(range, what).map(|()| value)
    }

    /// Hands the weight to a builder that has all else. Costs have `cost_decimals`, and none is
    /// above `dearest` units.
    pub(super) fn set_weight(
        &mut self,
        weight: &Value,
        cost_decimals: u32,
        dearest: i64,
    ) -> Fallible<()> {
        let dearest = dearest.max(1) as f64;
        let exact = match weight {
            Value::Number(number) if number.decimals + cost_decimals <= MAX_DIGITS => Some(number),
            _ => None,
        };
        if let Some(number) = exact {
            self.builder.weight(number.term, number.decimals);
            // An entropy is at most the logarithm of the number of codes.
            let most = (MAX_CODES * MAX_CODES.ilog2() as usize) as f64 * dearest;
            if self.graph().range(number.term).1 as f64 * most < MAX_TOTAL {
                return Ok(());
            }
        }
        // The final build reports any fault.
        let Ok(game) = self.builder.clone().build() else { return Ok(()) };
        let codes = game.codes(MAX_CODES).ok();
        if exact.is_some() && !codes.as_ref().is_some_and(|codes| must_overflow(&game, codes)) {
            return Ok(());
        }
        let addends = self.addends(weight)?;
        let census = codes.map(|codes| self.census(&addends, &codes));
        let exponent = self.exponent(&addends, census.as_ref(), dearest)?;
        let (term, weight_lost) = self.round_down(&addends, census.as_ref(), exponent);
        if exponent < 0 {
            let message = format!("the weights are too large, and were divided by 1e{}", -exponent);
            self.warn(message, Some("that changes the total, but not the average".into()));
        }
        let mut rounding = Rounding::default();
        rounding.weight_lost = weight_lost;
        self.builder.weight(term, exponent.max(0) as u32);
        self.builder.rounding(rounding);
        Ok(())
    }

    fn census(&mut self, addends: &[Addend], codes: &Valuations) -> Census {
        const BATCH: usize = 1 << 11;
        let cases: Vec<_> = addends.iter().flatten().collect();
        let outputs: Vec<_> = cases.iter().map(|case| Output::Formula(case.0)).collect();
        let circuit = Circuit::new(self.graph(), &outputs, |_| true);
        let (residual, mut room) = (circuit.restrict(&[]), Planes::default());
        let (mut weights, mut counts) = (vec![0.0; codes.len()], vec![0; cases.len()]);
        for (start, batch) in (0..).step_by(BATCH).zip(weights.chunks_mut(BATCH)) {
            let lanes = (start..start + batch.len()).map(|index| codes.get(index));
            let columns = Columns::new(&circuit, lanes);
            for (place, plane) in columns.run(&residual, &mut room).into_iter().enumerate() {
                let value = cases[place].1;
                for (index, lanes) in batch.chunks_mut(64).enumerate() {
                    let mut word = plane.word(index) & u64::MAX >> (64 - lanes.len());
                    counts[place] += word.count_ones();
                    while word != 0 && value != Interval::ZERO {
                        lanes[word.trailing_zeros() as usize] += value.high;
                        word &= word - 1;
                    }
                }
            }
        }
        weights.sort_unstable_by(|a, b| b.total_cmp(a));
        Census { weights, counts }
    }

    /// How many decimals the weights can keep.
    fn exponent(&self, addends: &[Addend], census: Option<&Census>, dearest: f64) -> Fallible<i32> {
        let greatest = |addend: &Addend| addend.iter().fold(0.0, |a, b| b.1.magnitude().max(a));
        let reach: f64 = addends.iter().map(greatest).sum();
        // Without a list, the sum is that of any codes that a search could be given.
        let (sum, units) = match census {
            Some(census) => (census.weights.iter().sum(), census.units(dearest)),
            None => (reach * MAX_CODES as f64, (MAX_TOTAL / 32.0 / dearest).max(1e12)),
        };
        if sum <= 0.0 {
            return Ok(0);
        }
        if sum < 1e20 / MAX_MAGNITUDE {
            let least = 1e20 / MAX_MAGNITUDE;
            return Err(self.past_limit(format!("the weights add up to less than {least:.0e}")));
        }
        // A lone addend can pass the sum only in cases that no code has.
        let room = if addends.len() > 1 { MAX_TERM / reach } else { f64::INFINITY };
        let scale = (units.min(MAX_TERM) / sum).min(room);
        Ok((-307..308).rfind(|&e| Interval::decimal(1, e).high <= scale).unwrap_or(-307))
    }

    /// The weight in units of 10 to the minus `exponent`, and how many all codes lose together.
    fn round_down(
        &mut self,
        addends: &[Addend],
        census: Option<&Census>,
        exponent: i32,
    ) -> (Term, f64) {
        let (scale, graph) = (Interval::decimal(1, exponent), self.graph());
        let (mut terms, mut lost) = (Vec::new(), Interval::ZERO);
        // Trees number their codes with 32 bits.
        let mut counts = census.iter().flat_map(|census| &census.counts).copied();
        for addend in addends {
            // Cases of one value become one, or their order could hide a symmetry.
            let mut cases = std::collections::BTreeMap::<i64, Vec<Formula>>::new();
            for &(holds, value) in addend {
                let (value, count) = (value * scale, counts.next().unwrap_or(u32::MAX));
                let units = value.low.floor().clamp(-MAX_TERM, MAX_TERM);
                let each = value + Interval { low: -units, high: -units };
                lost = lost + each * Interval::decimal(count.into(), 0);
                cases.entry(units as i64).or_default().push(holds);
            }
            let case = |(units, holds)| (graph.or(holds), graph.constant(units));
            let cases: Vec<_> = cases.into_iter().map(case).collect();
            terms.push((graph.select(cases), 1));
        }
        let (mut term, zero) = (graph.sum(terms), graph.constant(0));
        if graph.range(term).0 < 0 {
            term = graph.greatest([term, zero]).unwrap_or(zero);
        }
        (term, lost.high)
    }
}

/// What the codes make of a long weight.
struct Census {
    /// About the weight of each code, greatest first.
    weights: Vec<f64>,
    /// For each case of each addend, in how many codes it holds.
    counts: Vec<u32>,
}

impl Census {
    /// What the weights may add up to, in integers, if no experiment costs more than `dearest`.
    fn units(&self, dearest: f64) -> f64 {
        let codes = self.weights.len() as f64;
        // Each experiment of a play but the last rules out a code, so this much always fits.
        let safe = MAX_TOTAL / dearest / (codes + 1.0);
        // If that leaves too few digits, there is still room for twice the experiments that asking
        // for each code in turn would take. A search refuses a total that does not fit after all.
        let ranks: f64 = self.weights.iter().zip(1..).map(|(w, rank)| w * f64::from(rank)).sum();
        let plays = (2.0 * ranks / self.weights.iter().sum::<f64>()).clamp(32.0, 4096.0);
        let (bold, enough) = (MAX_TOTAL / dearest / plays, 1e13 * codes);
        safe.max(bold.min(enough)).max(100.0 * codes)
    }
}

/// Whether the sum of the weights, or the total of every tree, passes the limit. Only then are
/// exact weights given up, since stored strategies and searches are tied to them.
fn must_overflow(game: &Game, codes: &Valuations) -> bool {
    let codes: Vec<_> = (0..codes.len()).map(|index| codes.code(index)).collect();
    let (mut answers, mut places) = (Vec::new(), FxHashMap::default());
    for code in &codes {
        let place = game.goal_of(code).map(|goal| *places.entry(goal).or_insert(answers.len()));
        match place.and_then(|place| answers.get_mut(place)) {
            Some(weight) => *weight += game.weight(code) as f64,
            None => answers.push(game.weight(code) as f64),
        }
    }
    let sum: f64 = answers.iter().sum();
    let (mut cheapest, mut fan_out) = (i64::MAX, 2f64);
    for (id, of_type) in game.type_ids().zip(game.types()) {
        let values = of_type.fields().fields().iter().map(|field| field.range(game.graph()));
        fan_out = fan_out.max(values.map(|(low, high)| (high - low + 1) as f64).product());
        let (low, high) = game.graph().range(of_type.cost());
        let listed = (low < high).then(|| game.instances(id, 1 << 16).ok()).flatten();
        let mut experiments: Vec<_> = listed
            .iter()
            .flat_map(Valuations::iter)
            .map(|v| game.experiment_of(id, v.to_vec()))
            .collect();
        experiments.sort_by_cached_key(|experiment| game.cost(experiment));
        // The cheapest is often one that tells nothing, such as a test of an empty pool.
        let is_idle = |experiment| {
            let mut outcomes = codes.iter().map(|code| game.outcome(experiment, code));
            outcomes.next().is_none_or(|first| outcomes.all(|outcome| outcome == first))
        };
        let idle = experiments.iter().take(4).take_while(|&experiment| is_idle(experiment)).count();
        cheapest = cheapest.min(experiments.get(idle).map_or(low, |first| game.cost(first)));
    }
    // Shannon's bound on the sum of weight × depth; and an open question takes one experiment.
    let bits: f64 = answers.iter().filter(|&&w| w > 0.0).map(|w| w * (sum / w).log2()).sum();
    let depths = (bits / fan_out.log2()).max(if answers.len() > 1 { sum } else { 0.0 });
    sum.max(depths * cheapest as f64) >= MAX_TOTAL
}
