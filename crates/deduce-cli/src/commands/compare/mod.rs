//! `deduce compare`: strategies side by side, for one game or over a range of a parameter.

mod results;

use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::time::Instant;

use deduce_game::Until;
use deduce_strategy::Strategy;

use self::results::{Measure, Results, Row};
use crate::after::AfterArgs;
use crate::export::{Outputs, Writer};
use crate::failure::{Exit, Failure};
use crate::input::{self, GameArgs};
use crate::search::{self, SearchArgs};
use crate::{stopping, terminal};

const EXAMPLES: &str = "\
Examples:
  deduce compare mastermind
  deduce compare coins --sweep coins=3..40 -o coins.svg -o coins.csv
  deduce compare mastermind --sweep colors=2..6 --strategy parts,max-models --measure worst

The time limit holds for each search by itself.";

/// The most values in a sweep.
const MAX_SWEEP: u64 = 10_000;

/// Show all strategies side by side
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    game: GameArgs,
    /// Compare for each value of a parameter, from A to B inclusive
    #[arg(long, value_name = "NAME=A..B", value_parser = sweep)]
    sweep: Option<Sweep>,
    /// Compare only these strategies, parted by commas [default: all but optimal-static]
    #[arg(short, long, value_delimiter = ',', value_parser = input::strategy())]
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
    after: AfterArgs,
    #[command(flatten)]
    search: SearchArgs,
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

pub fn run(args: &Args, json: bool) -> Result<Exit, Failure> {
    stopping::watch(None, json);
    let mut results =
        Results::new(args.sweep.as_ref().map(|sweep| sweep.name.clone()), args.measure);
    let formats: [(_, Writer<&Results>); 4] = [
        ("csv", |results| results.csv()),
        ("svg", |results| results.plot().svg()),
        ("json", |results| Ok(results.json().into())),
        ("txt", |results| Ok(anstream::adapter::strip_str(&results.text()).to_string().into())),
    ];
    let outputs = Outputs::new(&args.output, &formats, &args.game.game)?;
    let values: Vec<_> = match &args.sweep {
        Some(sweep) => sweep.values.clone().map(Some).collect(),
        None => vec![None],
    };
    // A "no" costs only its own rows, and bad input ends the sweep. If no row is left, the command fails.
    let mut failures: Vec<(String, Failure)> = Vec::new();
    for value in values.into_iter().take_while(|_| !stopping::is_requested()) {
        compare(args, value, &mut results, &mut failures);
        if failures.last().is_some_and(|(_, failure)| failure.exit == Exit::Usage) {
            break;
        }
    }
    if results.is_empty() {
        return Err(failures.pop().map_or_else(Failure::stopped, |(_, failure)| failure));
    }
    for (case, failure) in failures.iter().filter(|failure| !results.shows(&failure.1)) {
        terminal::note(format!("no result for {case}: {}", failure.message));
    }
    if results.leaves_out_average {
        terminal::note("optimal-average is left out: in this game it needs `--max-depth`");
    }
    let saved = outputs.write(&results);
    if json {
        terminal::print_json(&results)?
    } else {
        terminal::print(&results.text())?
    }
    saved?;
    let has = |exit| failures.iter().any(|(_, failure)| failure.exit == exit);
    Ok(match () {
        () if stopping::is_requested() || results.any_stopped() || has(Exit::Stopped) => {
            Exit::Stopped
        }
        () if has(Exit::Usage) => Exit::Usage,
        () => Exit::Done,
    })
}

/// Runs the strategies on the game with one value of the swept parameter.
fn compare(
    args: &Args,
    value: Option<i64>,
    results: &mut Results,
    failures: &mut Vec<(String, Failure)>,
) {
    let (mut game, mut case) = (args.game.clone(), String::new());
    if let Some((sweep, value)) = args.sweep.as_ref().zip(value) {
        game.settings.retain(|(name, _)| *name != sweep.name);
        game.settings.push((sweep.name.clone(), value.to_string()));
        case = format!("{}={value}", sweep.name);
    }
    let loaded = match game.load().and_then(|mut l| args.after.apply(&mut l.game).map(|()| l)) {
        Ok(loaded) => loaded,
        Err(failure) => return failures.push((case, failure)),
    };
    let is_wanted = |strategy: &Strategy| {
        let is_past = value.zip(args.optimal_up_to).is_some_and(|(value, last)| value > last);
        (args.strategy.is_empty() && Strategy::ALL.contains(strategy)
            || args.strategy.contains(strategy))
            && !(is_past && strategy.is_optimal())
    };
    for strategy in Strategy::every().filter(is_wanted).take_while(|_| !stopping::is_requested()) {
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
        match options.and_then(|options| search::run(&loaded.game, &options)) {
            Ok(found) => {
                let row = Row::new(&loaded.game, value, strategy, &found, start.elapsed());
                results.add(&loaded, &found.saved, row);
            }
            // These are faults of the game, which every strategy would meet.
            Err(failure) if failure.exit != Exit::Stopped && failure.kind != "no-tree" => {
                return failures.push((case, failure));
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
