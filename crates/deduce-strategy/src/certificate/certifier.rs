//! The entry point: what can be certified, and the way from a solution to a file.

use deduce_game::{Experiment, Game, Rounding, Until};
use deduce_tree::{Decimal, Saved};
use deduce_verify::proof::{MAX_BYTES, Position, Rules};
use deduce_verify::{CertificateError, Measure, Question};
use web_time::Instant;

use super::cores::Cores;
use super::encoding::Encoder;
use super::error::{CertifyError, Result};
use super::memo::{Id, Known};
use super::prover::Prover;
use crate::problem::options::Options;
use crate::search::driver::Driver;
use crate::solver::{Solver, stop};

/// Writes the reason why no strategy beats an optimal one, for
/// [`verify_optimal`](deduce_verify::verify_optimal) to check.
pub struct Certifier<'g> {
    game: &'g Game,
    options: Options,
    question: Question,
    /// The question without its experiments, which is enough for counting.
    counting: Rules<'g>,
    experiments: Option<Vec<Experiment>>,
    created: Instant,
}

fn uncovered<T>(reason: &str) -> Result<T> {
    Err(CertifyError::Uncovered(reason.into()))
}

impl<'g> Certifier<'g> {
    /// Refuses what no certificate covers, so call it before the search, with the same options. Their
    /// time limit runs from now.
    pub fn new(game: &'g Game, options: &Options) -> Result<Self> {
        let created = Instant::now();
        let Some(measure) = Measure::of_strategy(options.strategy.name()) else {
            return uncovered(&format!(
                "`{}` is a ranking, and need not be optimal",
                options.strategy
            ));
        };
        let mut question = Question::new(measure, options.until_for(game));
        question.restrictions = options.restrictions(game);
        let counting = Rules::new(game, &question, None).or_else(|error| match error {
            CertificateError::NotShown(reason) => uncovered(&reason),
            other => Err(other.into()),
        })?;
        let experiments = Rules::list(game)?;
        let may_count = game.is_static() && question.until == Until::Known && !options.learn_all;
        if experiments.is_none() && !may_count {
            return uncovered(
                "the experiments are too many to list: the limit is 2^20 of them, and 2^30 pairs \
                 with a code. Then only counting is left, which serves a game that does not move, \
                 under `--until known` and without `--learn-all`",
            );
        }
        Ok(Self { game, options: options.clone(), question, counting, experiments, created })
    }

    /// The certificate for a tree that is proved optimal under the options. Only its value is used.
    /// `progress` is told how many steps have been made, and which share of the first moves is refuted.
    pub fn certify(
        mut self,
        saved: &Saved,
        progress: &(dyn Fn(u64, f64) + Sync),
    ) -> Result<Vec<u8>> {
        if !saved.proved {
            return uncovered("the tree is not proved optimal");
        }
        // A tree that was read from a file keeps the rule of its version.
        self.question.restrictions.exhaustion = saved.restrictions.exhaustion;
        let (game, question) = (self.game, &self.question);
        let value = question.measure.value(&saved.totals);
        let start = self.counting.start()?;
        let counted = start.map_or(0, |at| self.counting.count(&at, self.counting.fan_out()));
        if counted >= value {
            return Ok(Encoder::new(game, question, value).without_claims());
        }
        if self.experiments.is_none() {
            let unit = match question.measure {
                Measure::Total => Decimal::total(game, 0),
                _ => Decimal::cost(game, 0),
            };
            let [counted, value] = [counted, value].map(|units| unit.with_units(units));
            return uncovered(&format!(
                "the experiments are too many to list, and counting alone bounds `{}` by {counted}, \
                 not by {value}",
                question.measure.name()
            ));
        }
        let stop = stop(&self.options, self.created, self.options.time_limit);
        let write = || {
            let rules = Rules::new(game, question, self.experiments)?;
            let prover = Prover::new(game, question, &rules, &self.options, stop, progress);
            match rules.start()? {
                Some(start) => write(&prover, &self.options, &start, value),
                None => Err(CertifyError::Contradiction { claimed: value, found: 0 }),
            }
        };
        let pool = rayon::ThreadPoolBuilder::new().num_threads(self.options.threads.unwrap_or(0));
        match pool.build() {
            Ok(pool) => pool.install(write),
            Err(_) => write(),
        }
    }
}

/// Rounding chances loses far less than this share of a total, or where units are coarse, than so many.
const MAX_ROUNDED: f64 = 1e-6;
const MAX_ROUNDED_UNITS: u64 = 1_000_000;

/// The proof by [cores](super::cores), where they serve. They share nothing among symmetric sets.
fn by_cores(
    prover: &Prover,
    options: &Options,
    start: &Position,
    value: u64,
) -> Result<Option<Id>> {
    let (game, is_free) = (prover.game, !start.is_forced && start.depth.is_none());
    let has_classes = game.goal().is_some() || options.learn_all;
    if !(is_free && has_classes && game.is_static() && prover.group.is_none())
        || prover.question.measure != Measure::Worst
    {
        return Ok(None);
    }
    let options = Options { threads: Some(1), checkpoint: None, progress: None, ..options.clone() };
    let Ok(solver) = Solver::new(game, &options) else { return Ok(None) };
    let (problem, all) = (solver.problem(), solver.space.start(false));
    let guide = Driver::new(&problem, &solver.cache, &options, all.get(), &prover.stop);
    let guide = guide.map_err(|_| prover.stopped())?;
    Cores::new(prover, &guide, start).map(|mut cores| cores.prove(value)).transpose()
}

fn write(prover: &Prover, options: &Options, start: &Position, value: u64) -> Result<Vec<u8>> {
    let (root, known) = match by_cores(prover, options, start, value)? {
        Some(root) => (root, Known::at_least(value)),
        None => prover.prove(start, value)?,
    };
    let bound = known.lower.min(value);
    // Chances round weights down, so the bound may stay a hair below the tree's total.
    let is_rounded = prover.question.measure == Measure::Total && prover.game.has_choices();
    let is_within = |share| is_rounded && (value - bound) as f64 <= share * value as f64;
    if bound < value && !is_within(Rounding::TOLERANCE) {
        let is_coarse = is_rounded && bound > 0 && value - bound <= MAX_ROUNDED_UNITS;
        return match is_within(MAX_ROUNDED) || is_coarse {
            true => uncovered("the rounding of chances leaves the bound too far below the total"),
            false => Err(CertifyError::Contradiction { claimed: value, found: known.upper }),
        };
    }
    let bytes = Encoder::new(prover.game, prover.question, bound).with_claims(prover, root)?;
    if bytes.len() > MAX_BYTES {
        return uncovered("it would be larger than 1 GiB, which is the limit");
    }
    Ok(bytes)
}
