//! Fixed plans against trying every set of experiments.

use std::cell::Cell;
use std::collections::HashMap;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

use deduce_game::{Game, Until};
use deduce_strategy::{Options, Saved, Solution, SolveError, SpaceError, Strategy, solve, verify};

use crate::games::{Dice, random_game};
use crate::naive::{Naive, Set};
use crate::optimal::random_options;
use crate::{for_seeds, variants};

/// The sets of codes that are left open after one more experiment.
fn split(naive: &Naive, blocks: &[Set], experiment: usize) -> Vec<Set> {
    let parts = blocks.iter().flat_map(|&block| naive.parts(experiment, block));
    let mut open: Vec<_> = parts.map(|part| part.0).filter(|&set| !naive.is_known(set)).collect();
    open.sort_unstable_by_key(|&set| (set.count_ones(), set));
    open
}

/// The least cost to settle some blocks. Some experiment must divide the first of them.
fn cheapest(
    naive: &Naive,
    (blocks, most): (Vec<Set>, Option<usize>),
    known: &mut HashMap<(Vec<Set>, Option<usize>), Option<u64>>,
) -> Option<u64> {
    let Some(&block) = blocks.first() else { return Some(0) };
    if let Some(&cost) = known.get(&(blocks.clone(), most)) {
        return cost;
    }
    let through = |experiment: usize| {
        let most = most.map_or(Some(None), |most| most.checked_sub(1).map(Some))?;
        let rest = cheapest(naive, (split(naive, &blocks, experiment), most), known)?;
        Some(naive.costs[experiment] + rest)
    };
    let cost = naive.moves(block).into_iter().filter_map(through).min();
    *known.entry((blocks, most)).or_insert(cost)
}

pub fn optimum(naive: &Naive) -> Option<u64> {
    let (Options { first, max_depth, .. }, all) = (&naive.options, vec![naive.all()]);
    match naive.experiments.iter().position(|played| Some(played) == first.as_ref()) {
        _ if naive.is_known(naive.all()) => Some(0),
        None => cheapest(naive, (all, *max_depth), &mut HashMap::new()),
        Some(_) if *max_depth == Some(0) => None,
        Some(first) => {
            let rest = (split(naive, &all, first), max_depth.map(|most| most - 1));
            Some(naive.costs[first] + cheapest(naive, rest, &mut HashMap::new())?)
        }
    }
}

/// The solution, once the replay has accepted it; `None` if there is said to be none.
pub fn verified(game: &Game, options: &Options) -> Option<Solution> {
    let found = match solve(game, options) {
        Err(SolveError::NoTree(_) | SolveError::Game(SpaceError::Unsolvable(_))) => return None,
        other => other.unwrap(),
    };
    assert_eq!(verify(game, &saved(game, options, &found)).unwrap().totals, found.totals);
    Some(found)
}

/// A tree, with the strategy and the restrictions of these options.
pub fn saved(game: &Game, options: &Options, found: &Solution) -> Saved {
    found.clone().into_saved(game, options)
}

/// Checks the least worst case, and every bound on the way. Then stops a search at its first report,
/// and returns whether that left it unproved.
pub fn attains(game: &Game, options: &Options, optimum: Option<u64>) -> bool {
    let (mut options, reports) = (options.clone(), Arc::new(Mutex::new(Vec::new())));
    let (heard, flag) = (Arc::clone(&reports), Arc::new(AtomicBool::new(false)));
    let raised = Arc::clone(&flag);
    options.progress = Some(Arc::new(move |progress| {
        heard.lock().unwrap().push(progress);
        raised.store(true, Relaxed);
    }));
    let found = verified(game, &options);
    let figures = found.map(|found| (found.totals.worst, found.lower_bound, found.proved));
    assert_eq!(figures, optimum.map(|cost| (cost, Some(cost), true)), "{options:?}");
    flag.store(false, Relaxed);
    options.stop = Some(flag);
    let Some(optimum) = optimum else { return false };
    let stopped = verified(game, &options).unwrap();
    assert!(stopped.lower_bound <= Some(optimum) && optimum <= stopped.totals.worst);
    assert!(stopped.proved != stopped.stopped.is_some());
    assert!(!stopped.proved || stopped.totals.worst == optimum);
    let reports = reports.lock().unwrap();
    assert!(reports.iter().all(|report| (report.lower..=report.upper).contains(&optimum)));
    !stopped.proved
}

#[test]
fn a_plan_is_the_cheapest_set_of_experiments() {
    let (long, stopped) = (Cell::new(0), Cell::new(0));
    for_seeds(150, |seed| {
        let mut dice = Dice::new(seed);
        let (extras, restricted) = (!dice.one_in(3), dice.one_in(2));
        let game = random_game(&mut dice, extras);
        let mut options = random_options(&mut dice, &game, restricted);
        (options.strategy, options.until) = (Strategy::OptimalStatic, Some(Until::Known));
        options.consistent = false;
        let naive = Naive::new(&game, &options);
        if naive.weight(naive.all()) > 0 && naive.codes.len() * naive.experiments.len() < 800 {
            let (optimum, variants) = (optimum(&naive), variants(&options));
            long.set(long.get() + usize::from(optimum > Some(2)));
            for number in [0, 3, 6, 7, 10, 12] {
                stopped
                    .set(stopped.get() + usize::from(attains(&game, &variants[number], optimum)));
            }
            let tree = |options| verified(&game, options).map(|found| found.tree);
            assert!(tree(&variants[0]) == tree(&variants[1]), "threads change the plan");
        }
        Ok(())
    });
    assert!(long.get() > 20 && stopped.get() > 20, "{long:?} long plans, {stopped:?} stopped");
}
