//! Simulated annealing over the parameters of a plan's experiments, for games with too many to list.
//!
//! Its energy is the number of pairs of codes that have different answers and the same outcomes.
//! Whenever that is 0 the plan is checked on a table and offered, and must then get cheaper.

use deduce_cover::bits::ones;
use deduce_game::{Answers, Experiment};
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use rustc_hash::FxHashMap;

use super::blocks::label;
use super::drafts::{Change, Draft, Drafts, hash};
use super::question::Question;
use crate::problem::halting::{Halt, Record};
use crate::problem::sums::plus;

/// The chance to take a step that adds a pair falls from the one to the other in each cycle.
const HOT: f64 = 0.3;
const COLD: f64 = 0.01;

/// The steps for each parameter: in the first cycle, and to fit a new experiment to the others.
const FIRST_CYCLE: usize = 20;
const FITTING: usize = 12;

pub(super) struct Annealing<'a, 'g> {
    question: &'a Question<'a, 'g>,
    /// Experiments to start from.
    seeds: &'a [Experiment],
    drafts: Drafts<'a, 'g>,
    /// Each experiment, and an odd number by which its outcomes count in a pattern.
    plan: Vec<(Draft, u64)>,
    patterns: Patterns,
    cheapest: u64,
    /// The steps of this cycle, taken and in all; and that of one parameter in the next.
    cycle: (usize, usize),
    length: usize,
    random: Xoshiro256PlusPlus,
    buffers: (Vec<Change>, Vec<u32>, Vec<u64>),
}

/// A hash of all outcomes of each code, and how many codes share them.
#[derive(Default)]
struct Patterns {
    of_codes: Vec<u64>,
    /// A hash of each code's answer, unless they all differ.
    answers: Vec<u64>,
    counts: FxHashMap<u64, u32>,
    pairs: i64,
}

impl Patterns {
    /// Returns how many other codes have the key.
    #[inline]
    fn count(&mut self, key: u64, is_added: bool) -> i64 {
        let count = self.counts.entry(key).or_default();
        let others = *count - u32::from(!is_added);
        *count = others + u32::from(is_added);
        if *count == 0 {
            self.counts.remove(&key);
        }
        others.into()
    }

    #[inline]
    fn enter(&mut self, place: usize, is_added: bool) {
        let (pattern, answer) = (self.of_codes[place], self.answers.get(place).copied());
        let friends = answer.map_or(0, |answer| self.count(pattern ^ answer, is_added));
        let foes = self.count(pattern, is_added) - friends;
        self.pairs += if is_added { foes } else { -foes };
    }

    #[inline]
    fn shift(&mut self, place: usize, by: u64) {
        self.enter(place, false);
        self.of_codes[place] = self.of_codes[place].wrapping_add(by);
        self.enter(place, true);
    }

    fn shift_all(&mut self, shown: &[u64], factor: u64) {
        (0..shown.len()).for_each(|place| self.shift(place, shown[place].wrapping_mul(factor)));
    }
}

impl<'a, 'g> Annealing<'a, 'g> {
    pub fn new(question: &'a Question<'a, 'g>, seeds: &'a [Experiment]) -> Result<Self, Halt> {
        let Question { space, answers, start, .. } = question;
        // Under `goal any` each code is held to its first answer, which asks for more than is needed.
        let answer = |&code: &u32| match answers {
            Answers::Any(words, bits) => {
                hash(ones(&bits[code as usize * words..][..*words]).next().unwrap_or(0) as u64, 1)
            }
            _ => hash(label(answers, code).into(), 1),
        };
        let mut patterns = Patterns { of_codes: vec![0; start.codes.len()], ..Patterns::default() };
        if *answers != Answers::Whole {
            patterns.answers = start.codes.iter().map(answer).collect();
        }
        for (number, span) in (0..).zip(start.spans()) {
            patterns.of_codes[span].fill(hash(number, 2));
        }
        (0..start.codes.len()).for_each(|place| patterns.enter(place, true));
        let costs = seeds.iter().map(|seed| space.game().cost(seed).unsigned_abs());
        Ok(Self {
            question,
            seeds,
            drafts: Drafts::new(space, &start.codes, question.bytes / 4)?,
            plan: Vec::new(),
            patterns,
            cheapest: costs.min().unwrap_or(1).max(1),
            cycle: (0, 0),
            length: FIRST_CYCLE,
            random: SeedableRng::seed_from_u64(1),
            buffers: Default::default(),
        })
    }

    /// Adds experiments and fits each to those before, until they are a plan. Offers that, and
    /// returns whether there is any.
    pub fn start(&mut self, record: &mut Record<Experiment>) -> Result<bool, Halt> {
        let mut blocks = self.question.start.clone();
        while !blocks.is_empty() {
            let before = self.patterns.pairs;
            if let Some(seed) = self.seeds.first() {
                self.add(seed)?;
                let last = self.plan.len() - 1;
                for _ in 0..FITTING * self.plan[last].0.freedom() {
                    record.spend(std::mem::take(&mut self.drafts.work))?;
                    self.vary(last, 0.0, u64::MAX)?;
                }
            }
            if self.patterns.pairs == before {
                self.remove(self.plan.len().wrapping_sub(1));
                let Some(divider) = self.question.divider(&blocks, record)? else {
                    return Ok(false);
                };
                self.add(&divider)?;
            }
            let last = self.plan[self.plan.len() - 1].0.experiment(self.question.space.game());
            blocks = self.question.after(&blocks, &[last])?;
            if 16 * self.plan.len() * self.question.start.codes.len() > self.question.bytes / 2 {
                return Err(Halt::Full);
            }
        }
        self.offer(record).map(|()| true)
    }

    /// Takes one step. Returns false if no step can lead to a better plan.
    pub fn step(&mut self, record: &mut Record<Experiment>) -> Result<bool, Halt> {
        record.spend(50 + std::mem::take(&mut self.drafts.work))?;
        if self.patterns.pairs == 0 && self.cost() < record.upper {
            self.offer(record)?;
            self.length = FIRST_CYCLE;
            self.cycle.0 = self.cycle.1;
        }
        if self.cycle.0 == self.cycle.1 {
            self.resize(record.upper)?;
            let freedom: usize = self.plan.iter().map(|(draft, _)| draft.freedom()).sum();
            self.cycle = (0, (freedom * self.length).max(1));
            self.length = (self.length + self.length / 4).min(1 << 14);
        }
        if self.plan.is_empty() || record.is_closed() {
            return Ok(false);
        }
        // The inverse grows evenly, so most steps are taken in the cold.
        let cooled = self.cycle.0 as f64 / self.cycle.1 as f64;
        let heat = 1.0 / (1.0 / HOT + (1.0 / COLD - 1.0 / HOT) * cooled);
        self.cycle.0 += 1;
        let place = self.random.random_range(0..self.plan.len());
        self.vary(place, heat, record.upper - 1).map(|()| true)
    }

    fn cost(&self) -> u64 {
        self.plan.iter().map(|(draft, _)| draft.cost).fold(0, plus)
    }

    /// Hashes can collide, so a table has the last word.
    fn offer(&self, record: &mut Record<Experiment>) -> Result<(), Halt> {
        let (question, game) = (self.question, self.question.space.game());
        let plan: Vec<_> = self.plan.iter().map(|(draft, _)| draft.experiment(game)).collect();
        let is_plan = plan.len() <= question.most
            && plan.iter().all(|experiment| game.is_admissible(experiment))
            && question.after(&question.start, &plan)?.is_empty();
        if is_plan { record.offer(plan, self.cost()) } else { Ok(()) }
    }

    /// Between cycles: tries another experiment now and then, and drops those that are missed least
    /// until the plan is cheap enough. Where parameters change costs, it may also be left too dear.
    fn resize(&mut self, upper: u64) -> Result<(), Halt> {
        let game = self.question.space.game();
        if let Some(seed) = self.seeds.choose(&mut self.random)
            && (self.plan.is_empty() || self.length > FIRST_CYCLE && self.random.random())
        {
            if self.random.random() {
                let place = self.random.random_range(0..self.plan.len().max(1));
                self.remove(place);
            }
            self.add(seed)?;
        }
        let varies =
            game.types().iter().any(|of_type| game.graph().value(of_type.cost()).is_none());
        let slack = if varies && self.random.random() { upper / 4 + 1 } else { 0 };
        while self.cost() >= plus(upper, slack) || self.plan.len() > self.question.most {
            let mut loss = |(place, (draft, factor)): (usize, &(Draft, u64))| {
                self.patterns.shift_all(&draft.shown, factor.wrapping_neg());
                let pairs = self.patterns.pairs;
                self.patterns.shift_all(&draft.shown, *factor);
                self.drafts.work += 100 * draft.shown.len();
                (pairs, place)
            };
            let Some((_, place)) = self.plan.iter().enumerate().map(&mut loss).min() else { break };
            self.remove(place);
        }
        Ok(())
    }

    fn add(&mut self, experiment: &Experiment) -> Result<(), Halt> {
        let (draft, factor) = (self.drafts.draft(experiment)?, self.random.random::<u64>() | 1);
        self.patterns.shift_all(&draft.shown, factor);
        self.drafts.work += 50 * draft.shown.len();
        self.plan.push((draft, factor));
        Ok(())
    }

    fn remove(&mut self, place: usize) {
        if place < self.plan.len() {
            let (draft, factor) = self.plan.remove(place);
            self.patterns.shift_all(&draft.shown, factor.wrapping_neg());
        }
    }

    /// Tries one change. Each pair that it adds is forgiven with the chance `heat`, and so is each
    /// cheapest experiment's worth of cost past the budget.
    fn vary(&mut self, place: usize, heat: f64, budget: u64) -> Result<(), Halt> {
        let (cost, cheapest) = (self.cost(), self.cheapest);
        let ((draft, factor), (changes, places, shown)) =
            (&mut self.plan[place], &mut self.buffers);
        changes.clear();
        places.clear();
        if let Some(new_cost) = self.drafts.vary(draft, &mut self.random, changes) {
            self.drafts.review(draft, changes, places);
            self.drafts.outcomes(draft, places, shown)?;
            let excess =
                |cost: u64| cost.saturating_sub(budget).div_ceil(cheapest).min(1 << 40) as i64;
            let before = self.patterns.pairs + excess(cost);
            let mut exchange = |(&place, shown): (&u32, &mut u64), patterns: &mut Patterns| {
                let old = std::mem::replace(&mut draft.shown[place as usize], *shown);
                if old != *shown {
                    patterns.shift(place as usize, shown.wrapping_sub(old).wrapping_mul(*factor));
                    self.drafts.work += 50;
                }
                *shown = old;
            };
            places.iter().zip(&mut *shown).for_each(|pair| exchange(pair, &mut self.patterns));
            let rise = self.patterns.pairs
                + excess(plus(cost.saturating_sub(draft.cost), new_cost))
                - before;
            if (0..rise).all(|_| self.random.random::<f64>() < heat) {
                draft.cost = new_cost;
                return Ok(());
            }
            places
                .iter()
                .zip(&mut *shown)
                .rev()
                .for_each(|pair| exchange(pair, &mut self.patterns));
            self.drafts.review(draft, changes, places);
        }
        changes.iter().rev().for_each(|&change| draft.toggle(change));
        Ok(())
    }
}
