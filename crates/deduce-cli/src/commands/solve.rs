//! `deduce solve`: one strategy for one game.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use deduce_game::Game;
use deduce_lang::Loaded;
use deduce_strategy::{
    Decimal, Representation, Round, Saved, Solver, Stopped, Strategy, solve_symbolic,
};
use serde::Serialize;
use serde_json::{Value, json};

use crate::after::AfterArgs;
use crate::certificate::{CertificateArgs, Report};
use crate::export::{self, Outputs, Subject};
use crate::failure::{self, Exit, Failure};
use crate::input::{self, GameArgs};
use crate::search::{self, Found, SearchArgs};
use crate::stopping;
use crate::summary::{self, Summary};
use crate::terminal::{self, BOLD, CAUTION, DIM, GOOD};

const EXAMPLES: &str = "\
Examples:
  deduce solve mastermind
  deduce solve mastermind --strategy max-models --first AABB -o knuth.html
  deduce solve mastermind --after \"guess AABB = 1 black, 1 white\"
  deduce solve coins -D coins=39 --strategy optimal-worst -o tree.json -o tree.txt
  deduce solve group-testing --strategy optimal-static -o key.csv
  deduce solve mastermind -o tree.json --certificate tree.cert
  deduce solve mastermind -D pegs=5 -D colors=7 --time-limit 60 --checkpoint run.ckpt";

/// Synthesize a strategy
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    game: GameArgs,
    /// An optimal strategy, a ranking, or optimal-static for a plan that is fixed in advance
    /// [default: optimal-average; optimal-worst in a game with hidden choices or a secret that changes]
    #[arg(short, long, value_parser = input::strategy())]
    strategy: Option<Strategy>,
    /// Save the tree as .json, .bin, .html, .txt, .md (a numbered key), .svg or .dot, or the key of
    /// a fixed plan as .csv; may be repeated
    #[arg(short, long, value_name = "FILE")]
    output: Vec<PathBuf>,
    #[command(flatten)]
    certificate: CertificateArgs,
    #[command(flatten)]
    after: AfterArgs,
    #[command(flatten)]
    search: SearchArgs,
    /// Save an optimal search here from time to time, and go on from what is saved
    #[arg(long, value_name = "FILE", help_heading = search::LIMITS)]
    checkpoint: Option<PathBuf>,
    /// The time between two saves of the checkpoint [default: 60]
    #[arg(long, value_name = "SECONDS", value_parser = input::seconds, requires = "checkpoint")]
    #[arg(help_heading = search::LIMITS)]
    checkpoint_interval: Option<Duration>,
    /// Keep knowledge as a list of codes, or as a formula for the SAT solver as in the paper
    #[arg(long, value_name = "FORM", default_value = "auto", value_parser = input::representation())]
    #[arg(help_heading = search::REDUCTIONS)]
    knowledge: Representation,
    /// Report, round by round, how many experiments each phase leaves
    #[arg(long, help_heading = search::REDUCTIONS)]
    rounds: bool,
}

#[derive(Serialize)]
pub struct Output<'a> {
    #[serde(flatten)]
    summary: Summary<'a>,
    proved: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    lower_bound: Option<Decimal>,
    stopped: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    rounds: Option<Vec<Value>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    certificate: Option<Value>,
    warnings: Vec<String>,
}

impl<'a> Output<'a> {
    pub fn new(loaded: &'a Loaded, found: &'a Found, report: &Report, time: Duration) -> Self {
        let mut summary = Summary::new(&loaded.game, &loaded.settings, &found.saved, time);
        summary.error_bound = found.error_bound;
        Self {
            summary,
            proved: found.saved.proved,
            lower_bound: found.lower_bound,
            stopped: found.stopped.map(|stopped| reason(stopped).0),
            rounds: None,
            certificate: report.json(),
            warnings: failure::texts(&loaded.warnings),
        }
    }
}

pub fn run(args: &Args, json: bool) -> Result<Exit, Failure> {
    let start = Instant::now();
    stopping::watch(args.search.limits.time_limit, json);
    let outputs = Outputs::new(&args.output, &export::tree_formats(), &args.game.game)?;
    let is_csv =
        |path: &&PathBuf| path.extension().is_some_and(|end| end.eq_ignore_ascii_case("csv"));
    if let Some(path) = args.output.iter().find(is_csv)
        && args.strategy != Some(Strategy::OptimalStatic)
    {
        return Err(export::no_key(path.display()));
    }
    let mut loaded = args.game.load()?;
    args.after.apply(&mut loaded.game)?;
    let (game, title) = (&loaded.game, &input::title(&loaded.game, &loaded.settings));
    let strategy = args.strategy.unwrap_or(Strategy::default_for(game));
    let mut options = args.search.options(game, strategy)?;
    let time_left = || args.search.limits.time_limit.map(|all| all.saturating_sub(start.elapsed()));
    options.time_limit = time_left();
    let wanted =
        args.certificate.prepare(game, &options, args.output.iter().chain(&args.checkpoint))?;
    options.time_limit = time_left();
    options.checkpoint = args.checkpoint.clone();
    options.checkpoint_interval = args.checkpoint_interval;
    let found = match args.knowledge {
        Representation::Symbolic => {
            search::run_with(game, &options, |options| solve_symbolic(game, options))
        }
        _ => search::run(game, &options),
    };
    let mut found = found.map_err(|failure| failure.after(&loaded.warnings))?;
    let time = start.elapsed();
    // A file that cannot be written must not cost the user the result, so that is printed first.
    let save = |saved: &Saved| outputs.write(Subject { loaded: &loaded, title, saved });
    let (report, written) = Report::after_saving(wanted, &mut found, save);
    let mut rounds = None;
    if args.rounds && found.stopped.is_none() {
        stopping::resume();
        (options.time_limit, options.checkpoint) = (None, None);
        rounds = Some(Solver::new(game, &options)?.rounds(&found.saved.tree)?);
        stopping::defer();
    }
    if json {
        summary::goal_note(game, &found.saved).into_iter().for_each(terminal::note);
        let rounds = rounds.map(|rounds| rounds.iter().map(round_json).collect());
        terminal::print_json(&Output { rounds, ..Output::new(&loaded, &found, &report, time) })?;
    } else {
        let rounds = rounds.map_or(String::new(), |rounds| rounds_text(&rounds));
        terminal::print(&(text(game, title, strategy, &found, time) + &rounds + &report.text()))?;
    }
    let failed = written.err().map(|failure| failure.report(false)).or(report.failure());
    Ok(failed.unwrap_or(if found.stopped.is_some() { Exit::Stopped } else { Exit::Done }))
}

/// The name for scripts, and the words for people.
fn reason(stopped: Stopped) -> (&'static str, &'static str) {
    match stopped {
        Stopped::TimeLimit => ("time-limit", "the time limit"),
        Stopped::MemoryLimit => ("memory-limit", "the memory limit"),
        _ => ("signal", "a signal"),
    }
}

pub fn text(game: &Game, title: &str, strategy: Strategy, found: &Found, time: Duration) -> String {
    let (saved, seconds) = (&found.saved, time.as_secs_f64());
    let given = &saved.restrictions;
    let is_restricted = given.first.is_some() || given.max_depth.is_some() || given.consistent;
    let within = if is_restricted { " under the restrictions" } else { "" };
    let verdict = match found.stopped {
        Some(stopped) => {
            format!("{CAUTION}not proved{CAUTION:#}: stopped by {}", reason(stopped).1)
        }
        None if saved.proved && found.error_bound.is_some() => {
            format!("{GOOD}proved optimal{GOOD:#}{within}, up to rounding")
        }
        None if saved.proved => format!("{GOOD}proved optimal{GOOD:#}{within}"),
        None if found.is_finished => {
            format!("{CAUTION}not proved{CAUTION:#}: optimal only for the rounded numbers")
        }
        None if strategy.is_optimal() => format!("{CAUTION}not proved{CAUTION:#}"),
        None => "a ranking".to_owned(),
    };
    let mut facts =
        vec![("Strategy", format!("{strategy}, {verdict} {DIM}({seconds:.2} s){DIM:#}"))];
    facts.extend(summary::facts(game, saved, found.error_bound));
    if let Some(lower) = found.lower_bound.filter(|_| !found.is_finished) {
        let (measure, upper) = match strategy {
            Strategy::OptimalWorst => ("worst case", saved.totals.worst),
            Strategy::OptimalStatic if game.has_costs() => ("plan's cost", saved.totals.worst),
            Strategy::OptimalStatic => ("plan's size", saved.totals.worst),
            _ => ("total", saved.totals.total),
        };
        let upper = lower.with_units(upper);
        facts.push(("Bounds", format!("the optimal {measure}{within} is from {lower} to {upper}")));
    }
    facts.extend(summary::goal_note(game, saved).map(|note| ("Note", note.to_owned())));
    let (facts, histogram) = (terminal::facts(&facts), summary::histogram(game, &saved.totals));
    format!("{BOLD}{title}{BOLD:#}\n{facts}\n{histogram}")
}

fn means(round: &Round) -> [f64; 2] {
    [round.phase_one, round.phase_two].map(|sum| sum as f64 / round.nodes.max(1) as f64)
}

fn round_json(round: &Round) -> Value {
    let [one, two] = means(round);
    json!({ "nodes": round.nodes, "phase_one": one, "phase_two": two })
}

fn rounds_text(rounds: &[Round]) -> String {
    let mut rows = vec![["Round", "Nodes", "Phase 1", "Phase 2"].map(String::from).into()];
    for (round, number) in rounds.iter().zip(1..) {
        let [one, two] = means(round).map(|mean| format!("{mean:.2}"));
        rows.push(vec![format!("{number}"), round.nodes.to_string(), one, two]);
    }
    format!("\nExperiments left by each phase, on average per node\n{}", terminal::table(&rows, 0))
}
