//! `compare`: strategies side by side, for one game or over a range of a parameter.

mod plot;
pub mod results;

use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::Ordering;

use deduce_game::Until;
use deduce_lang::Loaded;
use deduce_strategy::{Strategy, solve};
use web_time::Instant;

use self::results::{Measure, Results, Row};
use crate::after::AfterArgs;
use crate::door::Door;
use crate::export::{Outputs, TitleArgs};
use crate::failure::{Exit, Failure};
use crate::flags::SearchArgs;
use crate::found::Found;
use crate::values;

/// The most values in a sweep.
const MAX_SWEEP: u64 = 10_000;

/// Loads the game with these settings.
pub type Load<'a> = &'a dyn Fn(Vec<(String, String)>) -> Result<Arc<Loaded>, Failure>;

/// The flags of `compare`.
#[derive(clap::Args)]
pub struct CompareArgs {
    /// Compare for each value of a parameter, from A to B inclusive
    #[arg(long, value_name = "NAME=A..B", value_parser = sweep)]
    sweep: Option<Sweep>,
    /// Compare only these strategies, parted by commas [default: all but optimal-static]
    #[arg(short, long, value_delimiter = ',', value_parser = values::strategy())]
    strategy: Vec<Strategy>,
    /// Leave out the optimal strategies past this value of the sweep
    #[arg(long, value_name = "VALUE", requires = "sweep")]
    optimal_up_to: Option<i64>,
    /// What a plot, and the table of a sweep, show
    #[arg(long, default_value = "average")]
    measure: Measure,
    /// Save the results as .csv, .svg, .json or .txt; may be repeated
    #[arg(short, long, value_name = "FILE")]
    output: Vec<PathBuf>,
    #[command(flatten)]
    title: TitleArgs,
    #[command(flatten)]
    after: AfterArgs,
    #[command(flatten)]
    /// The rules and limits of each search.
    pub search: SearchArgs,
}

/// The result of `compare`.
pub struct Compared {
    /// The rows.
    pub results: Results,
    /// Why rows are missing.
    pub notes: Vec<String>,
    /// How the program would end.
    pub exit: Exit,
    /// What became of `--output`.
    pub written: Result<(), Failure>,
}

#[derive(Clone)]
struct Sweep {
    name: String,
    values: RangeInclusive<i64>,
}

fn sweep(text: &str) -> Result<Sweep, String> {
    let parse = || {
        let (name, range) = text.split_once('=')?;
        let (from, to) = range.split_once("..")?;
        let [from, to] =
            [from, to.trim_start_matches('=')].map(|end| end.trim().parse::<i64>().ok());
        Some(Sweep { name: name.trim().into(), values: from?..=to? })
    };
    let sweep = parse().ok_or("write NAME=A..B, such as `coins=3..40`")?;
    match sweep.values.end().abs_diff(*sweep.values.start()) {
        _ if sweep.values.is_empty() => Err("the range must not decrease".into()),
        MAX_SWEEP.. => Err(format!("a sweep has at most {MAX_SWEEP} values")),
        _ => Ok(sweep),
    }
}

impl CompareArgs {
    /// Runs the searches and writes the files, none of which may be the game's own `file`.
    pub fn run(
        &self,
        file: &str,
        settings: &[(String, String)],
        load: Load,
        door: &dyn Door,
    ) -> Result<Compared, Failure> {
        let mut results =
            Results::new(self.sweep.as_ref().map(|sweep| sweep.name.clone()), self.measure);
        let outputs = Outputs::new(&self.output, &Results::formats(), file)?;
        let values: Vec<_> = match &self.sweep {
            Some(sweep) => sweep.values.clone().map(Some).collect(),
            None => vec![None],
        };
        // A "no" costs only its own rows, and bad input ends the sweep. If no row is left, the command fails.
        let mut failures: Vec<(String, Failure)> = Vec::new();
        for value in values.into_iter().take_while(|_| !is_stopped(door)) {
            compare(self, (value, settings.to_vec()), (load, door), &mut results, &mut failures);
            if failures.last().is_some_and(|(_, failure)| failure.exit == Exit::Usage) {
                break;
            }
        }
        if results.is_empty() {
            return Err(failures.pop().map_or_else(Failure::stopped, |(_, failure)| failure));
        }

        let hidden = failures.iter().filter(|failure| !results.shows(&failure.1));
        let note =
            |(case, failure): &(_, Failure)| format!("no result for {case}: {}", failure.message);
        let mut notes: Vec<_> = hidden.map(note).collect();
        if results.leaves_out_average {
            notes.push("optimal-average is left out: in this game it needs `--max-depth`".into());
        }
        let has = |exit| failures.iter().any(|(_, failure)| failure.exit == exit);
        let exit = match () {
            () if is_stopped(door) || results.any_stopped() || has(Exit::Stopped) => Exit::Stopped,
            () if has(Exit::Usage) => Exit::Usage,
            () => Exit::Done,
        };
        let written = outputs.write(&results);
        Ok(Compared { results, notes, exit, written })
    }
}

fn is_stopped(door: &dyn Door) -> bool {
    door.stop().load(Ordering::Relaxed)
}

/// Runs the strategies on the game with one value of the swept parameter.
fn compare(
    args: &CompareArgs,
    (value, mut settings): (Option<i64>, Vec<(String, String)>),
    (load, door): (Load, &dyn Door),
    results: &mut Results,
    failures: &mut Vec<(String, Failure)>,
) {
    let mut case = String::new();
    if let Some((sweep, value)) = args.sweep.as_ref().zip(value) {
        settings.retain(|(name, _)| *name != sweep.name);
        settings.push((sweep.name.clone(), value.to_string()));
        case = format!("{}={value}", sweep.name);
    }
    let mut loaded = match load(settings).and_then(|mut l| args.after.apply(&mut l).map(|()| l)) {
        Ok(loaded) => loaded,
        Err(failure) => return failures.push((case, failure)),
    };
    args.title.apply(&mut loaded);
    let is_wanted = |strategy: &Strategy| {
        let is_past = value.zip(args.optimal_up_to).is_some_and(|(value, last)| value > last);
        (args.strategy.is_empty() && Strategy::ALL.contains(strategy)
            || args.strategy.contains(strategy))
            && !(is_past && strategy.is_optimal())
    };
    for strategy in Strategy::every().filter(is_wanted).take_while(|_| !is_stopped(door)) {
        let is_unbounded =
            args.search.rules.max_depth.is_none() && loaded.game.average_needs_depth();
        if strategy == Strategy::OptimalAverage && is_unbounded && args.strategy != [strategy] {
            results.leaves_out_average = true;
            continue;
        }
        let (start, mut options) = (Instant::now(), args.search.options(&loaded.game, strategy));
        // A plan ends once the answer is known, and the rows of a table have one end rule.
        if let Ok(options) = &mut options
            && args.strategy.contains(&Strategy::OptimalStatic)
        {
            options.until.get_or_insert(Until::Known);
        }
        match options.and_then(|options| Found::by(&solve, &loaded.game, &options, door)) {
            Ok(found) => {
                let row = Row::new(&loaded.game, value, strategy, &found, start.elapsed());
                results.add(&loaded, &found.saved, row);
            }
            // These are faults of the game, which every strategy would meet.
            Err(failure) if failure.exit != Exit::Stopped && failure.kind != "no-tree" => {
                return failures.push((case, failure.about(&loaded.game)));
            }
            Err(failure) => {
                if failure.kind == "no-tree" && !strategy.is_optimal() && !loaded.game.is_static() {
                    results.add_dead_end(value, strategy, &failure);
                }
                failures.push((format!("{strategy} {case}").trim_end().into(), failure))
            }
        }
    }
}
