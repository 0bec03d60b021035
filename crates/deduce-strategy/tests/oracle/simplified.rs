//! Each simplification, on random games in which it applies and in which it nearly does, against a
//! recursion over the plain rules of the game as it was posed.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::time::Duration;

use deduce_game::{Code, Experiment, Game, Outcome, State, Until};
use deduce_strategy::{
    Adviser, AdviserOptions, Options, Saved, Solution, SolveError, Solver, SpaceError, Strategy,
    solve, verify,
};
use proptest::prelude::{prop_assert, prop_assert_eq};
use proptest::test_runner::TestCaseResult;

use crate::for_seeds;
use crate::games::Dice;
use crate::naive::fillings;

/// The secrets that remain, each with its weight.
type Secrets = Vec<(Code, f64)>;

/// The state, the secrets with the bits of their weights, and the moves that are left.
type Key = (State, Vec<(Code, u64)>, usize);

pub struct Recursion<'a> {
    game: &'a Game,
    options: &'a Options,
    experiments: Vec<Experiment>,
    known: BTreeMap<Key, f64>,
}

impl<'a> Recursion<'a> {
    /// The least average or worst cost, in whole units, or infinity.
    pub fn optimum(game: &'a Game, options: &'a Options) -> f64 {
        let of_type = |id| {
            let all = fillings(game.experiment_type(id).slots());
            all.into_iter().filter_map(move |held| game.experiment(id, &held))
        };
        // Copies of a guess differ only in their last parameter.
        let mut experiments: Vec<Experiment> = game.type_ids().flat_map(of_type).collect();
        experiments.dedup_by(|a, b| a.vars().len() == 2 && a.vars().first() == b.vars().first());
        let mut this = Self { game, options, experiments, known: BTreeMap::new() };
        let codes = fillings(game.secret()).into_iter().filter_map(|held| game.code(&held));
        let secrets: Secrets =
            codes.map(|code| (code.clone(), game.weight(&code) as f64)).collect();
        let weight: f64 = secrets.iter().map(|secret| secret.1).sum();
        // No game here gains from a longer play.
        let depth = options.max_depth.unwrap_or(9);
        let value = match &options.first {
            _ if this.is_over(game.start(), &secrets, false) => 0.0,
            Some(first) => this.through(first, game.start(), &secrets, depth),
            None => this.value(game.start(), &secrets, depth),
        };
        let value = if this.is_worst() { value } else { value / weight };
        value / 10f64.powi(game.cost_decimals() as i32)
    }

    fn is_worst(&self) -> bool {
        self.options.strategy == Strategy::OptimalWorst
    }

    fn is_over(&self, state: &State, secrets: &Secrets, is_final: bool) -> bool {
        let codes: Vec<_> = secrets.iter().map(|secret| secret.0.clone()).collect();
        (is_final || self.options.until == Some(Until::Known))
            && self.game.answer(state, &codes).is_some()
    }

    fn value(&mut self, state: &State, secrets: &Secrets, depth: usize) -> f64 {
        let bits =
            secrets.iter().map(|secret| (secret.0.clone(), (secret.1 as f32).to_bits().into()));
        let key = (state.clone(), bits.collect(), depth);
        if let Some(&known) = self.known.get(&key) {
            return known;
        }
        let mut allowed = self.experiments.clone();
        allowed.retain(|experiment| self.game.allows(state, experiment));
        let values = allowed.iter().map(|played| self.through(played, state, secrets, depth));
        let value = values.fold(f64::INFINITY, f64::min);
        self.known.insert(key, value);
        value
    }

    fn through(&mut self, played: &Experiment, state: &State, all: &Secrets, depth: usize) -> f64 {
        let Some(depth) = depth.checked_sub(1) else { return f64::INFINITY };
        let mut parts = BTreeMap::<Outcome, BTreeMap<Code, f64>>::new();
        for (secret, weight) in all {
            let steps = self.game.steps(state, played, secret).unwrap();
            let whole: u64 = steps.iter().map(|step| step.chance).sum();
            for step in steps {
                let part = parts.entry(step.outcome).or_default();
                *part.entry(step.next).or_default() += weight * step.chance as f64 / whole as f64;
            }
        }
        let mut value = 0f64;
        for (outcome, part) in parts {
            let part = Vec::from_iter(part);
            let effect = self.game.effect(state, played, &outcome).unwrap();
            let rest = match self.is_over(&effect.state, &part, effect.is_final) {
                true => 0.0,
                false => self.value(&effect.state, &part, depth),
            };
            value = match self.is_worst() {
                true => value.max(effect.cost as f64 + rest),
                false => {
                    value + effect.cost as f64 * part.iter().map(|it| it.1).sum::<f64>() + rest
                }
            };
        }
        value
    }
}

pub fn load(name: &str, text: &str, settings: &[(&str, &str)]) -> Game {
    let settings: Vec<_> = settings.iter().map(|(a, b)| (a.to_string(), b.to_string())).collect();
    let loaded = deduce_lang::load_source(&deduce_lang::Source::new(name, text), &settings);
    loaded.unwrap_or_else(|error| panic!("{error}\n{text}")).game
}

/// The lines that the twists add to a small game of guessing.
#[derive(Default)]
pub struct Twists {
    top: Vec<String>,
    guess: Vec<String>,
    probe: Vec<String>,
    /// What a guess must be for a hit.
    hit: Option<&'static str>,
    /// Whether each guess comes in so many copies that the table is wide.
    is_wide: bool,
}

impl Twists {
    fn both(&mut self, line: &str) {
        self.guess.push(line.into());
        self.probe.push(line.into());
    }

    fn game(&self, dice: &mut Dice) -> Game {
        let [a, b, c] = [0; 3].map(|_| 1 + dice.below(4));
        let [top, guess, probe] = [&self.top, &self.guess, &self.probe].map(|it| it.join("\n"));
        let text = format!(
            "set Number = 1..{}\nsecret x: Number\n{top}\n\
             experiment guess(g: Number, copy: 1..{}) {{\n\
             answer hit = (if {} then 1 else 0), rest = ({a} * x + {b} * g) % {}\n\
             final when hit == 1\n{guess}\n}}\n\
             experiment probe(p: 1..2) {{\nanswer side = (x * {c} + p) % (p + 1)\n{probe}\n}}\n",
            3 + dice.below(3),
            if self.is_wide { 44 } else { 1 },
            self.hit.unwrap_or("x == g"),
            1 + dice.below(2),
        );
        load("twists.deduce", &text, &[])
    }

    pub fn costs(&mut self, dice: &mut Dice) {
        let [guess, probe] = dice.pick(&[
            ["3", "3"],
            ["2", "4"],
            ["0.5", "1.5"],
            ["2 * g", "if p == 1 then 4 else 6"],
            ["2 * g", "3"],
            ["4", "min(2 * p, 3)"],
        ]);
        self.guess.push(format!("cost {guess}"));
        self.probe.push(format!("cost {probe}"));
    }

    pub fn last_cost(&mut self, dice: &mut Dice) {
        let cost = dice.pick(&[
            "if hit == 1 then 0 else 1",
            "if hit == 1 then 5 else 2",
            "g + (if hit == 1 then 0 else 2)",
            "if hit == 1 then 0 else g",
            "if rest == 1 then 0 else 1",
        ]);
        self.guess.push(format!("cost {cost}"));
        self.probe.push(dice.pick(&["", "cost 2", "cost 1 + side"]).into());
        // Then a hit need not end the play.
        self.hit = self.hit.or(dice.one_in(3).then_some("x == g or x == g + 1"));
    }

    pub fn weights(&mut self, dice: &mut Dice) {
        let weight = dice.pick(&["3", "2 * x", "if x < 3 then 0.6 else 0.9", "2 * x + 1"]);
        self.top.push(format!("weight {weight}"));
    }

    pub fn counter(&mut self, dice: &mut Dice) {
        let most = 1 + dice.below(4);
        self.top.push(format!("state left: 0..{most} = {most}"));
        match dice.below(7) {
            0 => self.both(&format!("next left = (left + 1) % {}", most + 1)),
            1 => self.guess.push("require left > 0\nnext left = left - 1".into()),
            2 => self.both("require left > 0\nnext left = left - 1"),
            3 => {
                self.both("require left > 0");
                self.guess.push("next left = left - 1 + hit".into());
                self.probe.push("next left = left - 1".into());
                self.hit = self.hit.or(dice.one_in(2).then_some("x == g or x == g + 1"));
            }
            4 => {
                self.both("next left = max(left - 1, 0)");
                self.guess.push("require left > 0".into());
                self.probe.push("require left > 0 or p == 1".into());
            }
            5 => {
                self.both("require left > 0");
                self.guess.push("next left = left - 1".into());
                self.probe.push("next left = left - min(side, 1)".into());
            }
            _ => self.both("require left > 1 or left == 0\nnext left = max(left - 1, 0)"),
        }
    }

    pub fn score(&mut self, dice: &mut Dice) {
        self.top.push("state last: 0..5 = 0\nstate before: 0..5 = 0".into());
        self.guess.push("next last = g\nnext before = last".into());
        self.probe.push(dice.pick(&["", "", "require before != 0", "require last != p"]).into());
    }

    /// A probe that can be made only so often, or that gets dearer.
    pub fn supply(&mut self, dice: &mut Dice) {
        self.is_wide = true;
        self.top.push(format!("state stock: 0..2 = {}", 1 + dice.below(2)));
        self.probe.push("require stock > 0".into());
        let next = dice.pick(&["stock - 1", "0", "if side == 0 then stock else stock - 1"]);
        self.probe.push(format!("next stock = {next}"));
        self.probe.push(dice.pick(&["", "cost 0", "cost 0.5", "cost 3 - stock"]).into());
        let guess = ["", "", "cost 2", "cost 2 + rest", "require stock < 2", "cost g"];
        self.guess.push(dice.pick(&guess).into());
    }

    /// It may come with weights.
    pub fn spare(&mut self, dice: &mut Dice) {
        self.top.push("secret spare: 1..2".into());
        self.top.push(dice.pick(&["", "require spare == 1 or x > 2", "weight spare + x"]).into());
        self.top.push(
            dice.pick(&["goal x", "goal x", "goal odd = x % 2", "goal big = x * spare > 2"]).into(),
        );
        match dice.below(4) {
            0 => self.hit = Some("x == g and (spare == 1 or x > 1)"),
            1 => self.hit = Some("x == g and spare > 0 + x - g"),
            _ => {}
        }
    }
}

pub fn random_options(dice: &mut Dice, game: &Game) -> Options {
    let mut options = Options::default();
    let is_played = game.has_final_outcomes() && !dice.one_in(3);
    options.until = Some(if is_played { Until::Played } else { Until::Known });
    options.strategy = dice.pick(&[Strategy::OptimalAverage, Strategy::OptimalWorst]);
    options.threads = Some(1);
    options.max_depth = dice.one_in(4).then(|| 2 + dice.below(3));
    let id = dice.pick(&Vec::from_iter(game.type_ids()));
    let held = dice.pick(&fillings(game.experiment_type(id).slots()));
    let first = game.experiment(id, &held).filter(|first| game.allows(game.start(), first));
    options.first = first.filter(|_| dice.one_in(4));
    options
}

fn value_of(game: &Game, options: &Options, found: &Solution) -> f64 {
    match options.strategy {
        Strategy::OptimalWorst => {
            found.totals.worst as f64 / 10f64.powi(game.cost_decimals() as i32)
        }
        _ => found.totals.average(game),
    }
}

/// Every way to ask gives the optimum. The rules that applied are added to `used`.
fn compare(game: &Game, options: &Options, used: &RefCell<Vec<&'static str>>) -> TestCaseResult {
    let optimum = Recursion::optimum(game, options);
    let found = match solve(game, options) {
        Err(SolveError::NoTree(_) | SolveError::Game(SpaceError::Unsolvable(_))) => {
            prop_assert_eq!(optimum, f64::INFINITY);
            return Ok(());
        }
        found => found.unwrap(),
    };
    used.borrow_mut().extend(found.stats.simplifications.first().copied().or(Some("none")));
    used.borrow_mut().extend(found.stats.simplifications.iter().skip(1));

    let folder = tempfile::tempdir().unwrap();
    let mut saving = options.clone();
    saving.checkpoint = Some(folder.path().join("checkpoint"));
    let solver = Solver::new(game, options).unwrap();
    for job in 0..solver.split(folder.path(), 3, Duration::ZERO).unwrap() {
        solver.work(folder.path(), job).unwrap();
    }
    let merged = solver.merge(folder.path()).unwrap().solution;
    let [saved, resumed] = [0; 2].map(|_| solve(game, &saving).unwrap());
    for other in [&found, &solver.solve(options.strategy).unwrap(), &merged, &saved, &resumed] {
        let value = value_of(game, options, other);
        prop_assert!((value - optimum).abs() < 1e-9, "{value} for {optimum}: {options:?}");
        prop_assert!(other.proved && other.gap <= Some(2));
        prop_assert_eq!(&other.stats.simplifications, &found.stats.simplifications);
        let replayed = verify(game, &Saved::new(game, other.tree.clone(), "")).unwrap();
        prop_assert_eq!(replayed.totals.worst, other.totals.worst);
    }
    if options.first.is_none() && optimum > 0.0 {
        let mut asked = AdviserOptions::default();
        asked.strategy = options.strategy;
        asked.until = options.until;
        asked.max_depth = options.max_depth;
        asked.time = Duration::from_secs(600);
        let mut opened = options.clone();
        opened.first = Some(Adviser::new(game, &asked).unwrap().advise().unwrap().experiment);
        let value = Recursion::optimum(game, &opened);
        prop_assert!((value - optimum).abs() < 1e-9, "the advice gives {value} for {optimum}");
    }
    Ok(())
}

/// The `rules` must each apply to some of the games, and not to all.
fn check(rules: &[&str], make: impl Fn(&mut Dice) -> Game) {
    let used = RefCell::new(Vec::new());
    let games = std::cell::Cell::new(0);
    for_seeds(60, |seed| {
        let mut dice = Dice::new(seed);
        let game = make(&mut dice);
        let before = used.borrow().len();
        compare(&game, &random_options(&mut dice, &game), &used)?;
        games.set(games.get() + usize::from(used.borrow().len() > before));
        Ok(())
    });
    for rule in rules {
        let count = used.borrow().iter().filter(|used| used.contains(rule)).count();
        assert!(count >= 3 && count < games.get(), "`{rule}`: {count} of {}", games.get());
    }
}

pub fn twisted(twists: &[fn(&mut Twists, &mut Dice)]) -> impl Fn(&mut Dice) -> Game {
    move |dice| {
        let mut all = Twists::default();
        twists.iter().for_each(|twist| twist(&mut all, dice));
        all.game(dice)
    }
}

#[test]
fn common_factors() {
    check(&["of the costs", "of the weights"], twisted(&[Twists::costs, Twists::weights]));
}

#[test]
fn a_cost_that_is_paid_once() {
    check(&["pays once"], twisted(&[Twists::last_cost]));
}

#[test]
fn a_counter() {
    check(&["counter"], twisted(&[Twists::counter]));
}

#[test]
fn a_state_that_nothing_reads() {
    check(&["nothing reads"], twisted(&[Twists::score]));
}

#[test]
fn a_part_of_the_secret_that_is_never_seen() {
    check(&["neither shown", "nothing separates"], twisted(&[Twists::spare]));
}

#[test]
fn all_of_them_together() {
    let twists = [Twists::spare, Twists::counter, Twists::last_cost];
    check(&["neither shown", "counter", "pays once"], twisted(&twists));
}

/// These are no simplifications, but static games that stand in for some positions.
#[test]
fn a_supply_that_may_run_out() {
    let kinds = RefCell::new(Vec::new());
    for_seeds(60, |seed| {
        let mut dice = Dice::new(seed);
        let twists = [Twists::supply, Twists::weights];
        let game = twisted(&twists[..1 + dice.below(2)])(&mut dice);
        let options = random_options(&mut dice, &game);
        let met = solve(&game, &options).into_iter().flat_map(|found| found.stats.kinds);
        kinds.borrow_mut().extend(met.map(|stats| stats.kind));
        compare(&game, &options, &RefCell::default())
    });
    assert!(["moving", "weighted", "even"].iter().all(|kind| kinds.borrow().contains(kind)));
}

#[test]
fn open_cells_and_repeated_rows() {
    check(&["open cells", "nothing separates"], open_table);
}

pub fn open_table(dice: &mut Dice) -> Game {
    let mut text = String::from("name,a,b,c,d,size,likelihood\ncost,1,2,1,2,1,\n");
    let odds = dice.pick(&[3, 8, 20]);
    for row in 0..3 + dice.below(3) {
        let cell = |dice: &mut Dice| match dice.one_in(odds) {
            true => dice.pick(&["x/y", "?", "y/z"]),
            false => dice.pick(&["x", "y", "z"]),
        };
        let cells = [0; 4].map(|_| cell(dice)).join(",");
        let size = if dice.one_in(odds) { "1/3" } else { dice.pick(&["1", "2", "3"]) };
        let line = format!("n{},{cells},{size},{}\n", row % 4, 1 + dice.below(3));
        text += &line.repeat(if dice.one_in(8) { 2 } else { 1 });
    }
    let mut settings = vec![("either", "/"), ("any", "?"), ("weight", "likelihood")];
    settings.extend(dice.one_in(2).then_some(("thresholds", "size")));
    load("table.csv", &text, &settings)
}
