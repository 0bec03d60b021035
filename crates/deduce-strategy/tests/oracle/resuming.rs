//! Checkpoints and split searches must reach the value of the naive solver, and their readers must
//! survive any bytes.

use std::cell::Cell;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;
use std::{fs, thread};

use deduce_game::Until;
use deduce_strategy::{Layout, Options, Solution, SolveError, Solver, Strategy, solve};
use proptest::prelude::{prop_assert, prop_assert_eq};
use xxhash_rust::xxh3::xxh3_128;

use crate::for_seeds;
use crate::games::{Dice, larger_game, random_game};
use crate::naive::Naive;
use crate::optimal::random_options;
use crate::rankings::is_legal;

fn value(strategy: Strategy, found: &Solution) -> u64 {
    if strategy == Strategy::OptimalWorst { found.totals.worst } else { found.totals.total }
}

#[test]
fn jobs_in_any_order_give_true_bounds_and_then_the_optimum() {
    for_seeds(80, |seed| {
        let mut dice = Dice::new(seed);
        let (extras, restricted) = (dice.one_in(2), dice.one_in(2));
        let game = random_game(&mut dice, extras);
        let mut options = random_options(&mut dice, &game, restricted);
        options.strategy = dice.pick(&Strategy::ALL[..2]);
        (options.threads, options.layout) =
            (Some(1), Some(dice.pick(&[Layout::Listed, Layout::Counted])));
        let mut naive = Naive::new(&game, &options);
        let (optimum, folder) = (
            naive.optimum(options.strategy == Strategy::OptimalWorst),
            tempfile::tempdir().unwrap(),
        );
        let solver = || Solver::new(&game, &options);
        let effort = Duration::from_secs(dice.pick(&[0, 100]));
        let asked = 1 + dice.below(12);
        let jobs = solver().and_then(|solver| solver.split(folder.path(), asked, effort));
        prop_assert_eq!(jobs.is_ok(), optimum.is_some() && naive.weight(naive.all()) > 0);
        let (Ok(jobs), Some(optimum)) = (jobs, optimum) else { return Ok(()) };
        prop_assert!(jobs <= asked);
        let mut left: Vec<_> = (0..jobs).collect();
        while !left.is_empty() {
            let so_far = solver().unwrap().merge(folder.path()).unwrap().solution;
            prop_assert!(!so_far.proved && so_far.lower_bound <= Some(optimum));
            prop_assert!(
                solver()
                    .unwrap()
                    .work(folder.path(), left.swap_remove(dice.below(left.len())))
                    .unwrap()
            );
        }
        let merged = solver().unwrap().merge(folder.path()).unwrap().solution;
        prop_assert!(merged.proved && is_legal(&naive, &merged.tree));
        prop_assert_eq!(value(options.strategy, &merged), optimum);
        Ok(())
    });
}

/// How many pieces a stopped job has begun, and how many experiments of the last it has settled.
fn place_of(folder: &Path, job: usize) -> (usize, usize) {
    type Piece = (u64, Option<(usize, Vec<usize>)>);
    type Record = ([u64; 2], u64, u32, u32);
    let bytes = fs::read(folder.join(format!("progress/{job}"))).unwrap();
    let ((pieces, _, _, settled), _): ((Vec<Piece>, f64, Vec<Record>, usize), _) =
        bincode::serde::decode_from_slice(&bytes[28..], bincode::config::standard()).unwrap();
    (pieces.len(), settled)
}

/// A job is stopped after ever longer times, and after each of those once more as soon as it starts.
#[test]
fn a_stopped_job_keeps_its_place_and_goes_on_to_the_optimum() {
    let furthest = Cell::new((0, 0));
    for_seeds(8, |seed| {
        let (mut dice, folder) = (Dice::new(seed), tempfile::tempdir().unwrap());
        let (game, mut options) = (larger_game(&mut dice), Options::default());
        (options.strategy, options.threads) = (dice.pick(&Strategy::ALL[..2]), Some(1));
        (options.until, options.learn_all) = (Some(Until::Known), true);
        let solver = |options: &Options| Solver::new(&game, options).unwrap();
        let work = |job, time: Duration| {
            let (mut options, flag) = (options.clone(), Arc::new(AtomicBool::new(false)));
            options.stop = Some(Arc::clone(&flag));
            options.progress = Some(Arc::new(move |_| {
                let flag = Arc::clone(&flag);
                flag.store(time.is_zero(), Relaxed);
                thread::spawn(move || (thread::sleep(time), flag.store(true, Relaxed)));
            }));
            match solver(&options).work(folder.path(), job) {
                Err(SolveError::Stopped(_)) => false,
                ran => ran.unwrap(),
            }
        };
        for job in 0..solver(&options).split(folder.path(), 2, Duration::ZERO).unwrap() {
            let mut times = (0..).map(|step| Duration::from_micros(20 * step * step));
            while !work(job, times.next().unwrap()) {
                let place = place_of(folder.path(), job);
                if work(job, Duration::ZERO) {
                    break;
                }
                prop_assert!(place_of(folder.path(), job) >= place);
                furthest.set(furthest.get().max(place));
            }
        }
        let merged = solver(&options).merge(folder.path()).unwrap().solution;
        let worst = options.strategy == Strategy::OptimalWorst;
        prop_assert!(merged.proved);
        prop_assert_eq!(
            Some(value(options.strategy, &merged)),
            Naive::new(&game, &options).optimum(worst)
        );
        Ok(())
    });
    assert!(furthest.get() >= (1, 0));
}

#[test]
fn a_checkpoint_leads_to_the_same_tree() {
    for_seeds(40, |seed| {
        let (mut dice, folder) = (Dice::new(seed), tempfile::tempdir().unwrap());
        let game = random_game(&mut dice, true);
        let mut options = random_options(&mut dice, &game, true);
        options.strategy = dice.pick(&Strategy::ALL[..2]);
        let tree = |options: &Options| match solve(&game, options) {
            Err(error @ SolveError::File(_)) => panic!("{error}"),
            found => found.map(|found| found.tree).map_err(|error| error.to_string()),
        };
        let expected = tree(&options);
        options.checkpoint = Some(folder.path().join("run"));
        for _ in 0..2 {
            prop_assert_eq!(&tree(&options), &expected);
        }
        Ok(())
    });
}

/// Changes bytes past the header and seals the file again, so that the contents are really read.
fn mutate(dice: &mut Dice, file: &[u8]) -> Vec<u8> {
    let mut bytes = file[..file.len() - 16].to_vec();
    for _ in 0..1 + dice.below(3) {
        let at = 28 + dice.below(bytes.len() - 27);
        let end = bytes.len().min(at + dice.below(3));
        let huge = [253, 255, 255, 255, 255, 255, 255, 255, dice.pick(&[63, 255])];
        let new = dice.pick(&[&[][..], &[0], &[1], &[(at * 37) as u8], &huge]).to_vec();
        bytes.splice(at..end, new);
    }
    let checksum = xxh3_128(&bytes).to_le_bytes();
    [bytes, checksum.to_vec()].concat()
}

#[test]
fn forged_files_never_cause_a_panic() {
    let settings = [("pegs".into(), "2".into()), ("colors".into(), "4".into())];
    let game = deduce_lang::load("mastermind", &settings).unwrap().game;
    for_seeds(12, |seed| {
        let (mut dice, folder) = (Dice::new(seed), tempfile::tempdir().unwrap());
        let mut options = Options::default();
        (options.strategy, options.threads) = (dice.pick(&Strategy::ALL[..2]), Some(1));
        options.checkpoint = Some(folder.path().join("checkpoint"));
        let solver = || Solver::new(&game, &options).unwrap();
        solver().solve(options.strategy).unwrap();
        let jobs = solver().split(folder.path(), 3, Duration::ZERO).unwrap();
        (0..jobs).for_each(|job| assert!(solver().work(folder.path(), job).unwrap()));
        for _ in 0..20 {
            let name = dice.pick(&["checkpoint", "plan", "jobs/0", "results/0"]);
            let (path, result) = (folder.path().join(name), folder.path().join("results/0"));
            let (good, good_result) = (fs::read(&path).unwrap(), fs::read(&result).unwrap());
            fs::write(&path, mutate(&mut dice, &good)).unwrap();
            if name == "jobs/0" {
                fs::remove_file(&result).unwrap();
            }
            let merged =
                solver().work(folder.path(), 0).and_then(|_| solver().merge(folder.path()));
            for outcome in [solver().solve(options.strategy), merged.map(|merged| merged.solution)]
            {
                prop_assert!(!matches!(outcome, Err(SolveError::Stopped(_))));
            }
            fs::write(&path, good).and_then(|()| fs::write(&result, good_result)).unwrap();
        }
        Ok(())
    });
}
