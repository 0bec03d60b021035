//! The two searches through all plans, against trying every set of experiments. Local search would
//! hide a false bound by finding the optimum first, so they run without it here.

use std::collections::BTreeMap;

use deduce_experiments::{Layout, Reductions, Setup, Space, Stop};
use deduce_game::{Answers, Experiment, Game, Until};
use deduce_lang::{Source, load_source};
use rand::prelude::*;
use rand_xoshiro::Xoshiro256PlusPlus;

use super::blocks::Blocks;
use super::generated::Generated;
use super::listed::{Listed, Supply};
use super::matrix::Matrix;
use super::subsets::{Limits, Subsets};
use crate::problem::halting::{Record, Watch};

/// Pools, or guesses with one count, whose plans are long enough to be refuted through a subset.
fn random_game(random: &mut impl Rng) -> Game {
    let (places, values) =
        *[(5, 2), (5, 2), (3, 3), (2, 5), (6, 0), (5, 0)].choose(random).unwrap();
    let mut pick = |texts: &[&'static str]| *texts.choose(random).unwrap();
    let (secret, experiment, mark) = match values {
        0 => (
            format!("secret x: subset P\nrequire size(x) {} 2", pick(&["==", "<="])),
            format!(
                "(pool: subset P) {{\nanswer seen = min({}, count(p in pool: p in x))\ncost {}",
                pick(&["1", "2"]),
                pick(&["1", "1", "2 + size(pool)", "if 1 in pool then 2 else 3"])
            ),
            "@ in x",
        ),
        _ => (
            format!("secret x[P]: 1..{values}"),
            format!(
                "(row[P]: 1..{values}) {{\nanswer seen = count(p in P: x[p] == row[p])\ncost {}",
                pick(&["1", "1", "1", "if row[1] == 1 then 2 else 3"])
            ),
            "x[@] == 1",
        ),
    };
    let [first, second, each] = ["1", "2", "p"].map(|place| mark.replace('@', place));
    let flaw = [String::new(), String::new(), format!("require not ({first} and {second})")];
    let goal = match random.random_range(0..6) {
        0 => format!("goal marked = {{p in P: p > 1 and {each}}}"),
        1 => format!("goal marked = {{p in P: {each}}}"),
        _ => String::new(),
    };
    let flaw = flaw.choose(random).unwrap();
    let text =
        format!("set P = 1..{places}\n{secret}\n{flaw}\n{goal}\nexperiment ask{experiment}\n}}");
    load_source(&Source::new("random.deduce", &text), &[]).unwrap().game
}

/// For each pair of codes with different answers, the experiments that tell them apart.
fn needs(space: &Space, experiments: &[Experiment]) -> Vec<u64> {
    let (game, mut needs) = (space.game(), Vec::new());
    let row = |at| {
        let code = space.codes().code(at);
        let outcomes = experiments.iter().map(|played| game.outcome(played, &code).unwrap());
        (Vec::from_iter(outcomes), game.goal_text(&code))
    };
    let rows: BTreeMap<_, _> = (0..space.codes().len()).map(row).collect();
    for (ours, answer) in &rows {
        for (theirs, _) in rows.range(..ours.clone()).filter(|other| other.1 != answer) {
            needs.push((0..ours.len()).map(|at| u64::from(ours[at] != theirs[at]) << at).sum());
        }
    }
    needs
}

/// Whether some of the `allowed` experiments meet the needs within the limits.
fn exists(needs: &[u64], costs: &[u64], mut allowed: u64, limits: Limits) -> bool {
    let Some(need) = needs.iter().min_by_key(|&need| (need & allowed).count_ones()) else {
        return true;
    };
    let fits = |&at: &usize| limits.count > 0 && costs[at] <= limits.cost;
    let tries = need & allowed;
    (0..costs.len()).filter(|at| tries >> at & 1 == 1).filter(fits).any(|at| {
        allowed &= !(1 << at);
        let rest: Vec<_> = needs.iter().copied().filter(|need| need >> at & 1 == 0).collect();
        exists(&rest, costs, allowed, limits.after(costs[at]))
    })
}

#[test]
fn both_searches_find_a_plan_just_if_one_is_within_the_limits() {
    let (stop, mut refuted) = (Stop::default(), [0; 2]);
    let factor = std::env::var("DEDUCE_CASES").map_or(1, |factor| factor.parse().unwrap());
    for seed in 0..40 * factor {
        let random = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
        let (game, mut setup) = (random_game(random), Setup::default());
        setup.layout = Some(if random.random() { Layout::Listed } else { Layout::Counted });
        if seed % 4 == 0 {
            setup.reductions = Reductions::NONE;
        }
        let space = &Space::new(&game, &setup).unwrap();
        let answers = space.answers(Until::Known, false, &stop).unwrap();
        let answers = &answers.map_or(Answers::Whole, Answers::One);
        let experiments = space.all_experiments(64).unwrap().unwrap();
        let costs = Vec::from_iter(experiments.iter().map(|played| game.cost(played) as u64));
        let (needs, start) = (needs(space, &experiments), Blocks::new(answers, &space.all()));
        let (mut listener, mut turns) =
            (|_, _, _: Option<&[_]>| Ok(()), |_: &mut Record<_>| Ok(()));
        let record = &mut Record::new(u64::MAX, Watch(&stop), &mut listener);
        let whole = &Matrix::new(space, &experiments, record).unwrap().unwrap();
        let (group, fan_out) = (&whole.group(space, record).unwrap(), whole.fan_out());
        let count = if random.random() { usize::MAX } else { random.random_range(3..6) };
        let mut limits = Limits { cost: 0, count };
        // The least budget with a plan, and the one below.
        while limits.cost < 40 && !exists(&needs, &costs, u64::MAX, limits) {
            limits.cost += 1;
        }
        for cost in [limits.cost.saturating_sub(1), limits.cost] {
            let (is_possible, limits) = (cost == limits.cost && cost < 40, Limits { cost, count });
            let holds = |plan: Option<Vec<usize>>| {
                let set = |plan: Vec<usize>| plan.iter().map(|at| 1 << at).sum();
                assert_eq!(plan.is_some(), is_possible, "seed {seed}");
                assert!(plan.is_none_or(|plan| exists(&needs, &costs, set(plan), limits)));
            };
            let (subsets, is_symmetric) = (Subsets::default(), true);
            let mut listed =
                Listed { space, answers, whole, is_symmetric, subsets, turns: &mut turns };
            let supply = Supply { matrix: whole, live: whole.undominated(), group, fan_out };
            holds(listed.find(&start, supply, limits, record).unwrap().map(|found| found.0));
            refuted[0] += listed.subsets.refuted();
            // Without symmetry it tries every order of a plan.
            if seed % 4 != 0 {
                let floor = (space.fan_out(), space.least_cost());
                let mut generated = Generated::new((space, answers), floor, 1 << 24, &mut turns);
                let found = generated.find(&start, limits, record).unwrap();
                let place =
                    |played: &Experiment| experiments.iter().position(|e| e == played).unwrap();
                holds(found.map(|found| found.0.iter().map(place).collect()));
                refuted[1] += generated.subsets.refuted();
            }
        }
    }
    assert!(refuted.iter().all(|&count| count > 0), "{refuted:?} refutations through a subset");
}
