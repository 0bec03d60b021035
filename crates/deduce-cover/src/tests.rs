//! Random covers against trying every set of columns. Local search would hide a false bound by finding
//! the optimum first, so the proof is also run without it.

use rand::prelude::*;
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::bits::{Rows, both, has, ones, set_of};
use crate::branching::Cover;
use crate::duals::Duals;
use crate::few::can_meet;
use crate::group::Group;
use crate::instance::Instance;
use crate::needs::Oracle;
use crate::record::Record;

/// Only each so manieth column is in any need, which makes rows of two words.
const STRIDE: usize = 7;

/// Needs and costs that some random permutations keep. Sets are masks over the columns in use.
struct Case {
    needs: Vec<u32>,
    costs: Vec<u64>,
    generators: Vec<Vec<usize>>,
}

/// Names one need at a time.
struct Sparing(Rows);

impl Oracle for Sparing {
    fn unmet(&mut self, chosen: &[usize], _: usize, needs: &mut Rows) -> usize {
        let chosen = set_of(64 * needs.words, chosen.iter().copied());
        let unmet = self.0.iter().find(|need| both(need, &chosen).all(|word| word == 0));
        unmet.into_iter().for_each(|need| needs.push(need.iter().copied()));
        1
    }
}

fn columns(set: u32) -> impl Iterator<Item = usize> {
    (0..32).filter(move |at| set >> at & 1 == 1)
}

fn for_cases(test: impl Fn(&Case, &mut Xoshiro256PlusPlus)) {
    let factor = std::env::var("DEDUCE_CASES").map_or(1, |factor| factor.parse().unwrap());
    for seed in 0..300 * factor {
        let random = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
        test(&Case::random(random), random);
    }
}

impl Case {
    /// The columns are the cells of a grid, whose rows and columns may be turned or swapped.
    fn random(random: &mut impl Rng) -> Self {
        let (height, width) = (random.random_range(1..=3), random.random_range(3..=4));
        let moves: [&dyn Fn(usize, usize) -> usize; 3] =
            [&|y, x| (y + 1) % height * width + x, &|y, x| y * width + (x + 1) % width, &|y, x| {
                y * width + if x < 2 { 1 - x } else { x }
            }];
        let cells = 0..height * width;
        let generators: Vec<Vec<_>> = (moves.iter().filter(|_| random.random()))
            .map(|moved| cells.clone().map(|at| moved(at / width, at % width)).collect())
            .collect();
        let prices =
            [&[1][..], &[0, 1, 2], &[2, 4, 6], &[90, 100, 111], &[1, 1 << 57, (1 << 57) + 1]];
        let prices = prices.choose(random).unwrap();
        let mut costs: Vec<_> = cells.clone().map(|_| *prices.choose(random).unwrap()).collect();
        for images in generators.iter().cycle().take(40) {
            cells.clone().for_each(|at| costs[images[at]] = costs[images[at]].max(costs[at]));
        }
        let (count, size) =
            (random.random_range(1..=30 >> generators.len()), random.random_range(2..6));
        let mut need =
            |_| (0..size).fold(0, |need, _| need | 1 << random.random_range(cells.clone()));
        let (mut needs, mut next) = (Vec::from_iter((0..count).map(&mut need)), 0);
        while let Some(&need) = needs.get(next) {
            for images in &generators {
                let image = columns(need).map(|at| 1 << images[at]).sum();
                needs.extend((!needs.contains(&image)).then_some(image));
            }
            next += 1;
        }
        Self { needs, costs, generators }
    }

    /// Every cover, with its cost.
    fn covers(&self) -> impl Iterator<Item = (u32, u64)> {
        let sets = 0..1 << self.costs.len();
        let covers = sets.filter(|set| self.needs.iter().all(|need| need & set != 0));
        covers.map(|set| (set, columns(set).map(|at| self.costs[at]).sum()))
    }

    fn all_costs(&self) -> Vec<u64> {
        self.costs.iter().flat_map(|&cost| [cost; STRIDE]).collect()
    }

    fn row(&self, set: u32) -> Vec<u64> {
        set_of(STRIDE * self.costs.len(), columns(set).map(|at| STRIDE * at))
    }

    fn rows(&self) -> Rows {
        let mut rows = Rows::new(STRIDE * self.costs.len());
        self.needs.iter().for_each(|&need| rows.push(self.row(need)));
        rows
    }

    fn group(&self) -> Group {
        let spread = |images: &Vec<usize>| {
            let image = |at: usize| (STRIDE * images[at / STRIDE] + at % STRIDE) as u32;
            (0..STRIDE * images.len()).map(image).collect()
        };
        Group::new(self.generators.iter().map(spread).collect())
    }
}

#[test]
fn the_search_finds_the_cheapest_cover() {
    for_cases(|case, random| {
        let most = if random.random() { usize::MAX } else { random.random_range(0..8) };
        let fitting = case.covers().filter(|cover| cover.0.count_ones() as usize <= most);
        let (least, costs) = (fitting.map(|cover| cover.1).min(), case.all_costs());
        let names = Vec::from_iter(0..costs.len());
        for variant in 0..5 {
            let (mut listed, mut sparing) = (case.rows(), Sparing(case.rows()));
            let oracle: &mut dyn Oracle = if variant % 2 == 0 { &mut listed } else { &mut sparing };
            let mut instance = Instance::new((&names, &costs), oracle, usize::MAX);
            instance.most = most;
            let group = if variant < 2 { Group::default() } else { case.group() };
            let mut listener = |lower, _, _: Option<&[usize]>| {
                assert!(least.is_none_or(|least| lower <= least));
                Ok(())
            };
            let (mut cover, mut record) =
                (Cover::new(instance), Record::new(1 << 62, (), &mut listener));
            match variant {
                4 => cover.solve(&group, &mut record).unwrap(),
                _ => {
                    cover.next_turn = u64::MAX;
                    let budget = least.filter(|_| random.random()).unwrap_or(1 << 61);
                    cover.exhaust(&group, budget, &mut record).unwrap();
                }
            }
            let cost = |best: &Vec<usize>| best.iter().map(|&column| costs[column]).sum();
            assert_eq!(record.best.as_ref().map(cost), least, "variant {variant}");
            let meets = |best: &Vec<usize>, need| best.iter().any(|&column| has(need, column));
            let rows = case.rows();
            assert!(record.best.iter().all(|best| rows.iter().all(|need| meets(best, need))));
        }
    });
}

#[test]
fn any_prices_give_a_true_bound() {
    for_cases(|case, random| {
        let unit = *case.costs.choose(random).unwrap() as f64 / case.needs.len() as f64;
        let mut price = |need| match random.random_range(0..100) {
            0 => (need, *[f64::NAN, f64::INFINITY, -1.0].choose(random).unwrap()),
            _ => (need, unit * random.random_range(0.0..4.0)),
        };
        let (prices, live) =
            ((0..case.needs.len()).map(&mut price), case.row((1 << case.costs.len()) - 1));
        let duals = Duals::new(&case.rows(), &live, &case.all_costs(), prices);
        for (set, cost) in case.covers() {
            assert!(duals.least() <= cost);
            assert!(columns(set).all(|at| !duals.rules_out(STRIDE * at, cost)));
        }
    });
}

#[test]
fn a_few_columns_are_found_if_they_exist() {
    for_cases(|case, random| {
        let live = (random.random::<u32>() | random.random::<u32>()) % (1 << case.costs.len());
        let sizes = case.covers().filter(|cover| cover.0 & !live == 0);
        let least = sizes.map(|cover| cover.0.count_ones() as usize).min().unwrap_or(usize::MAX);
        let rows = case.rows();
        for left in 0..6 {
            assert_eq!(
                can_meet(&Vec::from_iter(rows.iter()), &case.row(live), left, &mut 0),
                least <= left
            );
        }
    });
}

#[test]
fn a_stabiliser_fixes_its_column_and_stays_within_orbits() {
    for_cases(|case, random| {
        let (group, all) = (case.group(), case.row((1 << case.costs.len()) - 1));
        let fixed = ones(&all).choose(random).unwrap();
        let stabiliser = group.stabiliser(fixed);
        assert_eq!(stabiliser.orbit(fixed), [fixed]);
        for column in ones(&all) {
            assert!(stabiliser.orbit(column).iter().all(|at| group.orbit(column).contains(at)));
        }
    });
}
