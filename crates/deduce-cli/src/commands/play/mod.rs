//! `deduce play`: one play of a game, with a person or the program on either side.

mod board;
mod complaint;
mod console;
mod correction;
mod dialogue;
mod explanation;
mod halves;
mod help;
mod players;
pub mod simulation;
mod typed;
mod words;

use std::path::{Path, PathBuf};
use std::time::Duration;

use deduce_game::spelling::suggest;
use deduce_game::{Game, Until};
use deduce_strategy::{
    Adversary, AdviceError, AdviserOptions, Decimal, Representation, Saved, Strategy,
};
use serde::Serialize;
use serde_json::{Value, json};

use self::board::Board;
use self::console::Console;
use self::dialogue::Dialogue;
use self::players::{Codebreaker, Codemaker};
use crate::failure::{Exit, Failure};
use crate::input::{self, GameArgs};
use crate::stopping;
use crate::terminal::{self, BOLD, DIM};

const EXAMPLES: &str = "\
Examples:
  deduce play mastermind                         Advice at a real board
  deduce play coins --secret \"fake 3, heavy\"     Watch a play
  deduce play mastermind --codebreaker           Find the program's secret yourself
  deduce play coins --strategy tree.json         Follow a saved strategy
  deduce play bisect -D flaky=0.7 --confidence 0.95
  deduce play mastermind -D pegs=8 -D colors=12 --secret random --seed 1";

/// Advise on a real game move by move, or play one out
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    game: GameArgs,
    /// optimal-average, optimal-worst, max-models, exp-models, ent-models, parts, min-fixed,
    /// exp-fixed, or a .json or .bin file from `deduce solve -o` [default: optimal-average, or
    /// optimal-worst with hidden choices or a secret that changes]
    #[arg(short, long, value_name = "NAME|FILE", value_parser = plan)]
    strategy: Option<Plan>,
    /// End the play once one answer has this probability, such as 0.95, and advise the moves that
    /// tell most for their cost
    #[arg(long, value_name = "P", value_parser = probability)]
    #[arg(conflicts_with_all = ["strategy", "max_depth"])]
    confidence: Option<f64>,
    /// Let the program answer: for this code, for a random one, or as an adversary who keeps the
    /// most codes
    #[arg(long, value_name = "CODE|random|adversary", allow_hyphen_values = true)]
    secret: Option<String>,
    /// Make the moves yourself, against --secret or else a random code
    #[arg(long)]
    codebreaker: bool,
    /// Decides a random secret and all samples [default: fresh for a random secret, else 0]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// When the play ends [default: `played` if the game marks only some outcomes final, else `known`]
    #[arg(long, value_name = "RULE", value_parser = input::until())]
    until: Option<Until>,
    /// Advise only experiments whose final outcome is still possible
    #[arg(long)]
    consistent: bool,
    /// Advise so that the play takes at most N experiments
    #[arg(long, value_name = "N")]
    max_depth: Option<usize>,
    /// Where nothing tells some codes apart, learn all that can be learnt
    #[arg(long)]
    learn_all: bool,
    /// Use N threads [default: one per core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=4096))]
    threads: Option<u16>,
    /// About how long the advice on one move may take
    #[arg(long, value_name = "SECONDS", default_value = "1", value_parser = input::seconds)]
    move_time: Duration,
    /// Keep knowledge as a list of codes, or as a formula for the SAT solver
    #[arg(long, value_name = "FORM", default_value = "auto", value_parser = input::representation())]
    knowledge: Representation,
}

/// Where advice comes from.
#[derive(Clone)]
enum Plan {
    Named(Strategy),
    Saved(PathBuf),
}

fn plan(text: &str) -> Result<Plan, String> {
    let path = Path::new(text);
    match text.parse() {
        Ok(strategy) => Ok(Plan::Named(strategy)),
        Err(_) if path.extension().is_some() || path.exists() => Ok(Plan::Saved(path.into())),
        Err(_) => {
            let like = suggest(text, Strategy::ALL.iter().map(|known| known.name()));
            let hint = like.unwrap_or("`deduce play --help` lists the strategies".into());
            Err(format!("no strategy and no file has this name; {hint}"))
        }
    }
}

fn probability(text: &str) -> Result<f64, &'static str> {
    let number = match text.trim().strip_suffix('%') {
        Some(percent) => percent.trim().parse().map(|percent: f64| percent / 100.0),
        None => text.trim().parse(),
    };
    let number = number.ok().filter(|&number| number > 0.0 && number <= 1.0);
    number.ok_or("write a probability above 0 and at most 1, such as `0.95` or `95%`")
}

#[derive(Serialize)]
struct Output<'a> {
    game: &'a str,
    strategy: &'a str,
    until: String,
    seed: u64,
    secret: Option<String>,
    code: Option<String>,
    found: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    confidence: Option<f64>,
    ended: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    remaining: Option<Vec<Value>>,
    #[serde(skip_serializing_if = "String::is_empty")]
    state: String,
    cost: Decimal,
    moves: Vec<Value>,
    skipped: Vec<String>,
}

pub fn run(args: &Args, json: bool) -> Result<Exit, Failure> {
    stopping::watch(None, json);
    let mut loaded = args.game.load()?;
    let saved = match &args.strategy {
        Some(Plan::Saved(path)) => Some(input::read_strategy(&mut loaded.game, path)?),
        _ => None,
    };
    let game = &loaded.game;
    // Where chance has a say, a play that can never be sure can still be confident.
    let may_help = game.has_choices() && !game.has_goal_none() && args.confidence.is_none();
    play(args, game, saved, &input::title(game, &loaded.settings), json).map_err(|failure| {
        match failure.kind {
            "unsolvable" if may_help => failure.hint(Some(words::TRY_CONFIDENCE.to_owned())),
            "unsolvable" if !game.is_static() || args.confidence.is_some() => {
                failure.hint(Some("`deduce check` says more".to_owned()))
            }
            _ => failure,
        }
    })
}

fn play(
    args: &Args,
    game: &Game,
    saved: Option<Saved>,
    title: &str,
    json: bool,
) -> Result<Exit, Failure> {
    let secret = args.secret.as_deref().or(args.codebreaker.then_some("random"));
    let is_random = secret == Some("random");
    let mut options = AdviserOptions::default();
    options.seed = args.seed.unwrap_or_else(|| if is_random { players::fresh_seed() } else { 0 });
    (options.until, options.time) = (args.until, args.move_time);
    (options.representation, options.threads) = (args.knowledge, args.threads.map(usize::from));
    (options.consistent, options.learn_all) = (args.consistent, args.learn_all);
    (options.max_depth, options.confidence) = (args.max_depth, args.confidence);
    let default = args.confidence.map_or(Strategy::default_for(game), |_| Strategy::EntModels);
    let (mut board, strategy) = match args.strategy.as_ref().unwrap_or(&Plan::Named(default)) {
        Plan::Named(strategy) => {
            options.strategy = *strategy;
            (Board::new(game, &options)?, strategy.to_string())
        }
        Plan::Saved(_) => {
            let saved = saved.expect("it was read with the game");
            let strategy = saved.strategy.clone();
            (Board::following(game, &options, saved)?, strategy)
        }
    };
    let mut codemaker = match secret {
        None => Codemaker::Person,
        Some("random") => Codemaker::Holds(vec![board.adviser().random_code()]),
        Some("adversary") => Codemaker::Adversary(Adversary::MostCodes),
        Some(text) => Codemaker::Holds(vec![players::named_secret(board.adviser(), text)?]),
    };
    let codebreaker = if args.codebreaker { Codebreaker::Person } else { Codebreaker::Advised };
    board.check()?;

    let mut console = match (json, secret.is_some() && !args.codebreaker) {
        (true, true) => Console::silent(),
        (true, false) => Console::on_standard_error(),
        (false, _) => Console::new(),
    };
    let is_seeded = is_random || game.has_choices() && matches!(codemaker, Codemaker::Holds(_));
    let seed = if is_seeded { format!("  --seed {}", options.seed) } else { String::new() };
    console.say(format!("{BOLD}{title}{BOLD:#}{DIM}{seed}{DIM:#}"));
    let exit = Dialogue::new(&mut board, &mut console, codebreaker, &mut codemaker).run()?;
    console.finish()?;
    if json {
        stopping::defer();
        let adviser = board.adviser();
        let (code, found) = (codemaker.code(adviser), adviser.answer());
        let is_open = board.is_over() && found.is_none() && !game.has_goal_none();
        let left = |(code, probability)| json!({ "answer": words::goal(adviser, &code), "probability": probability });
        let remaining = is_open.then(|| adviser.possibilities(usize::MAX)).flatten();
        terminal::print_json(&Output {
            game: game.name(),
            strategy: &strategy,
            until: adviser.until().to_string(),
            seed: options.seed,
            secret: codemaker.secret(adviser).map(|code| words::goal(adviser, code)),
            code: code.map(|code| game.code_text(code)),
            found,
            confidence: adviser.likeliest().map(|likeliest| likeliest.1),
            ended: board.is_over(),
            remaining: remaining.map(|all| all.into_iter().map(left).collect()),
            state: game.state_text(adviser.state()),
            cost: adviser.cost(),
            moves: moves(&board),
            skipped: adviser.skipped().iter().map(|it| game.experiment_text(it)).collect(),
        })?;
    }
    Ok(exit)
}

fn moves(board: &Board) -> Vec<Value> {
    let game = board.game();
    let entry = |(place, (experiment, outcome)): (usize, &board::Answer)| {
        let tip = board.tip_at(place).filter(|tip| tip.experiment == *experiment);
        json!({
            "experiment": game.experiment_text(experiment),
            "outcome": game.outcome_text(experiment.type_id(), outcome),
            "strategy": tip.map(|tip| &tip.strategy),
            "estimated": tip.is_some_and(|tip| tip.estimated),
        })
    };
    board.moves().iter().enumerate().map(entry).collect()
}

impl From<AdviceError> for Failure {
    fn from(error: AdviceError) -> Self {
        let (exit, kind, hint) = match error {
            AdviceError::NoCode => (Exit::No, "no-code", None),
            AdviceError::IllFormed(_) => (Exit::No, "ill-formed", None),
            AdviceError::Unsolvable(_) => (
                Exit::No,
                "unsolvable",
                Some("`--learn-all` learns all that can be learnt; `deduce check` says more"),
            ),
            AdviceError::NoFinalOutcome
            | AdviceError::NothingConsistent
            | AdviceError::Usage(_) => (Exit::Usage, "usage", None),
            AdviceError::TooLarge(_) => (Exit::Usage, "too-large", None),
            AdviceError::NoStrategy(_) | AdviceError::Lost(_) => (Exit::No, "no-tree", None),
            AdviceError::Unlisted(_) => (Exit::Usage, "too-large", Some("leave out --knowledge")),
            AdviceError::Undecided(_) => {
                (Exit::Stopped, "stopped", Some("a longer --move-time allows more effort"))
            }
            _ => (Exit::Usage, "bad-input", None),
        };
        Self::new(exit, kind, error).hint(hint.map(String::from))
    }
}
