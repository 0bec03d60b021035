//! Plays that are followed by Bayes' rule, and plays with skipped experiments.

use std::time::Duration;

use deduce_game::{Code, Formula, Game, GameBuilder};
use deduce_lang::{Source, load_source};
use deduce_strategy::{AdviceError, Adviser, AdviserOptions, Basis, Options, Strategy, solve};
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

fn game(source: &str) -> Game {
    load_source(&Source::new("game.deduce", source), &[]).unwrap().game
}

fn flaky(commits: usize) -> Game {
    game(&format!(
        "secret first: 1..{commits}
         experiment test(commit: 1..{commits}) {{
           choose shows: bool
           chance if shows then 3 else 7
           outcome \"fails\" when first <= commit and shows
           outcome \"passes\" otherwise
         }}"
    ))
}

fn eggs(floors: usize) -> Game {
    game(&format!(
        "secret safe: 0..{floors}
         state eggs: 0..2 = 2
         experiment drop(floor: 1..{floors}) {{
           require eggs > 0
           outcome \"breaks\" when floor > safe {{ next eggs = eggs - 1 }}
           outcome \"survives\" otherwise
         }}"
    ))
}

/// Each item has, for each test, a mask of the outcomes `no` and `yes` that it may show.
fn table(rows: &[Vec<u8>]) -> Game {
    let mut builder = GameBuilder::new("Table");
    let items = builder.parameters(0..rows.len() as i64);
    let item = builder.secret("item", &items, Some(1));
    for column in 0..rows[0].len() {
        let test = builder.experiment(format!("t{column}"));
        let yes = builder.choose_flag(test, "yes").has(0);
        for (bit, shows) in [(1, !yes), (2, yes)] {
            let able = (0..rows.len()).filter(|&row| rows[row][column] & bit != 0);
            let cases: Vec<Formula> = able.map(|row| item.has(row)).chain([!shows]).collect();
            let rule = builder.graph().or(cases);
            builder.choose_where(test, rule);
            builder.outcome(test, ["no", "yes"][usize::from(bit) - 1], shows, false);
        }
    }
    builder.play_each_once();
    builder.build().unwrap()
}

/// With time enough for any search here.
fn patient(game: &Game) -> AdviserOptions {
    let mut options = AdviserOptions::default();
    (options.strategy, options.threads) = (Strategy::default_for(game), Some(1));
    options.time = Duration::from_secs(600);
    options
}

fn confident(confidence: f64, seed: u64) -> AdviserOptions {
    let mut options = AdviserOptions::default();
    (options.confidence, options.seed) = (Some(confidence), seed);
    options
}

/// Follows the advice to the end, and gives the secret as it is by then.
fn play_out(adviser: &mut Adviser, mut secret: Code) -> Code {
    while !adviser.is_over() {
        let experiment = adviser.advise().unwrap().experiment;
        let step = adviser.random_step(&experiment, &secret).unwrap();
        adviser.record(&experiment, &step.outcome).unwrap();
        secret = step.next;
    }
    secret
}

fn record(adviser: &mut Adviser, played: &str, seen: &str) -> Result<(), AdviceError> {
    let experiment = adviser.game().parse_experiment(played).unwrap();
    let outcome = adviser.game().parse_outcome(experiment.type_id(), seen).unwrap();
    adviser.record(&experiment, &outcome)
}

#[test]
fn optimal_advice_adds_up_to_the_optimum() {
    let game = eggs(20);
    let (codes, mut adviser) =
        (game.codes(21).unwrap(), Adviser::new(&game, &patient(&game)).unwrap());
    let mut total = 0;
    for secret in (0..codes.len()).map(|place| codes.code(place)) {
        play_out(&mut adviser, secret.clone());
        assert_eq!(adviser.known(), Some(&secret));
        while adviser.undo().is_some() {
            total += 1;
        }
    }
    assert_eq!(total, solve(&game, &Options::default()).unwrap().totals.total);
}

#[test]
fn answers_are_right_as_often_as_the_confidence_says() {
    const PLAYS: u64 = 400;
    let (game, mut right, mut expected) = (flaky(12), 0.0, 0.0);
    for seed in 0..PLAYS {
        let mut adviser = Adviser::new(&game, &confident(0.95, seed)).unwrap();
        let start = adviser.random_code();
        let secret = play_out(&mut adviser, start);
        let (answer, probability) = adviser.likeliest().unwrap();
        assert!(probability >= 0.95 - 1e-9);
        right += f64::from(answer == game.code_text(&secret));
        expected += probability;
    }
    assert!(right >= 0.95 * PLAYS as f64, "{right}");
    // Three standard deviations.
    assert!((right - expected).abs() < 13.0, "{right} against {expected}");
}

#[test]
fn probabilities_follow_bayes_rule() {
    let game = flaky(3);
    let mut adviser = Adviser::new(&game, &confident(0.9, 0)).unwrap();
    record(&mut adviser, "test 1", "passes").unwrap();
    record(&mut adviser, "test 2", "passes").unwrap();
    let found = adviser.possibilities(3).unwrap();
    for (found, odds) in found.iter().zip([0.49, 0.7, 1.0]) {
        assert!((found.1 - odds / 2.19).abs() < 1e-12);
    }
    record(&mut adviser, "test 1", "fails").unwrap();
    assert_eq!((found.len(), adviser.likeliest()), (3, Some(("1".to_owned(), 1.0))));
}

#[test]
fn a_sample_of_experiments_finds_what_all_do_and_a_seed_repeats_it() {
    let game = flaky(300);
    let mut hasty = confident(0.95, 5);
    hasty.time = Duration::ZERO;
    let [mut first, mut again] = [(); 2].map(|()| Adviser::new(&game, &hasty).unwrap());
    let sampled = first.advise().unwrap();
    let whole = Adviser::new(&game, &confident(0.95, 5)).unwrap().advise().unwrap();
    assert_eq!((sampled.basis, whole.basis), (Basis::Sample, Basis::OneMoveAhead));
    assert_eq!(sampled.experiment, whole.experiment);
    let secret = first.random_code();
    play_out(&mut first, secret.clone());
    play_out(&mut again, secret);
    assert_eq!(first.moves(), again.moves());
}

#[test]
fn a_survey_keeps_the_last_egg_whole() {
    let game = eggs(200);
    let mut options = confident(1.0, 0);
    options.time = Duration::ZERO;
    for safe in ["0", "37", "99", "143", "200"] {
        let mut adviser = Adviser::new(&game, &options).unwrap();
        play_out(&mut adviser, game.parse_code(safe).unwrap());
        assert_eq!(adviser.answer().as_deref(), Some(safe));
    }
}

#[test]
fn a_lost_play_allows_nothing_until_a_move_is_taken_back() {
    let game = eggs(20);
    let mut adviser = Adviser::new(&game, &patient(&game)).unwrap();
    record(&mut adviser, "drop 15", "breaks").unwrap();
    record(&mut adviser, "drop 9", "breaks").unwrap();
    assert_eq!(adviser.advise(), Err(AdviceError::Lost("no move is allowed".into())));
    let refused = AdviceError::Forbidden("in the state `eggs 0`".into());
    assert_eq!(record(&mut adviser, "drop 1", "breaks"), Err(refused));
    adviser.undo();
    assert_eq!(game.experiment_text(&adviser.advise().unwrap().experiment), "drop 1");
}

#[test]
fn a_table_is_played_until_no_test_changes_the_probabilities() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    for seed in 0..30 {
        let row = |_| (0..4).map(|_| random.random_range(1..=3)).collect();
        let rows: Vec<Vec<u8>> = (0..6).map(row).collect();
        let game = table(&rows);
        let mut options = patient(&game);
        (options.seed, options.learn_all) = (seed, seed % 2 == 0);
        let mut adviser = Adviser::new(&game, &options).unwrap();
        let start = adviser.random_code();
        let secret = play_out(&mut adviser, start);
        let left = adviser.codes(6).unwrap();
        assert!(left.contains(&secret));
        let cells = |code: &Code| &rows[game.code_text(code).parse::<usize>().unwrap()];
        for column in 0..4 {
            let is_played = adviser.moves().iter().any(|it| it.0.type_id().index() == column);
            let is_even = left.iter().all(|code| cells(code)[column] == cells(&secret)[column]);
            assert!(is_played || is_even, "{rows:?}");
        }
    }
}

#[test]
fn a_test_that_shows_anything_for_all_is_never_waited_for() {
    let game = table(&[vec![3, 2], vec![3, 3]]);
    let mut adviser = Adviser::new(&game, &patient(&game)).unwrap();
    assert_eq!(game.experiment_text(&adviser.advise().unwrap().experiment), "t1");
    record(&mut adviser, "t1", "yes").unwrap();
    assert!(adviser.is_over() && adviser.answer().is_none());
    let found = adviser.possibilities(2).unwrap();
    assert!((found[0].1 - 2.0 / 3.0).abs() < 1e-12);
}

#[test]
fn after_a_skip_the_advice_is_optimal_for_the_game_without_it() {
    let source = |rule: &str| {
        format!(
            "secret number: 1..9
             experiment ask(low: 1..9, high: 1..9) {{
               require low <= high {rule}
               answer inside = low <= number and number <= high
             }}"
        )
    };
    let (whole, narrow) =
        (game(&source("")), game(&source("and (high - low < 2 or high - low > 5)")));
    let mut adviser = Adviser::new(&whole, &patient(&whole)).unwrap();
    let first = adviser.advise().unwrap().experiment;
    for (low, high) in
        (1..=9).flat_map(|low| (low + 2..=9.min(low + 5)).map(move |high| (low, high)))
    {
        adviser.skip(&whole.parse_experiment(&format!("ask {low} {high}")).unwrap()).unwrap();
    }
    let mut total = 0;
    for number in 1..=9 {
        play_out(&mut adviser, whole.parse_code(&number.to_string()).unwrap());
        while let Some((played, _)) = adviser.undo() {
            assert!(!adviser.skipped().contains(&played));
            total += 1;
        }
    }
    assert_eq!(total, solve(&narrow, &Options::default()).unwrap().totals.total);
    while adviser.unskip().is_some() {}
    assert_eq!(adviser.advise().unwrap().experiment, first);
}
