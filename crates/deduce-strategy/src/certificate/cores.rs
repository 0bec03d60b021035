//! The worst case of a game with a goal, by the rule of subsets.
//!
//! Counting says little there, but a few codes often need as much as all. One such *core* refutes every
//! experiment that keeps it together, and those of all experiments make a core for the set. The search
//! points the way with its witnesses. If it is wrong, there is no certificate.

use std::cmp::Reverse;
use std::rc::Rc;

use deduce_experiments::Table;
use deduce_verify::proof::Position;
use rustc_hash::{FxHashMap, FxHashSet};

use super::error::{CertifyError, Result};
use super::keys::plain_key;
use super::memo::{Claim, Id, Known, Lemma, Reason};
use super::prover::Prover;
use crate::search::driver::Driver;

/// Some codes that no tree settles for less than `bound`.
struct Core {
    secrets: Vec<u32>,
    bound: u64,
    /// Its claim, unless counting shows that.
    claim: Option<Id>,
    /// For each experiment, whether it divides them.
    divides: Vec<bool>,
}

pub(super) struct Cores<'a, 'd, 'g> {
    prover: &'a Prover<'a>,
    guide: &'a Driver<'d, 'g>,
    /// Its columns are the experiments of the certificate.
    table: &'a Table,
    start: &'a Position,
    cheapest_first: Vec<usize>,
    known: FxHashMap<(u128, u64), Rc<Core>>,
}

impl<'a, 'd, 'g> Cores<'a, 'd, 'g> {
    /// Only if the search has witnesses, and numbers codes and experiments as the checker does.
    pub fn new(
        prover: &'a Prover<'a>,
        guide: &'a Driver<'d, 'g>,
        start: &'a Position,
    ) -> Option<Self> {
        let (space, rules) = (guide.context.goal.and(Some(guide.problem.space))?, prover.rules);
        let table = space.table()?;
        let experiments = (0..table.width()).map(|column| table.experiment(prover.game, column));
        let agrees = experiments.eq(rules.experiments().iter().cloned())
            && space.codes() == prover.codes
            && (0..table.width()).all(|column| table.cost(column) == rules.costs()[column]);
        let mut cheapest_first = Vec::from_iter(0..table.width());
        cheapest_first.sort_by_key(|&column| table.cost(column));
        agrees.then(|| Self {
            prover,
            guide,
            table,
            start,
            cheapest_first,
            known: FxHashMap::default(),
        })
    }

    /// The claim that the start needs so much.
    pub fn prove(&mut self, need: u64) -> Result<Id> {
        let contradiction = CertifyError::Contradiction { claimed: need, found: need - 1 };
        let witness = self.witness(self.start, need)?.ok_or(contradiction)?;
        let core = self.expand(&witness, need)?;
        Ok(core.claim.expect("an expansion makes a claim"))
    }

    fn position(&self, secrets: Vec<u32>) -> Position {
        let mut at = self.start.clone();
        at.secrets = secrets;
        at
    }

    /// A subset that needs so much, if the search finds that the position does.
    fn witness(&self, at: &Position, need: u64) -> Result<Option<Position>> {
        let found = self.guide.witness(&at.secrets, need - 1).map_err(|_| self.prover.stopped())?;
        Ok(found.map(|secrets| self.position(secrets)))
    }

    fn count(&self, at: &Position) -> u64 {
        self.prover.rules.count(at, self.prover.rules.fan_out())
    }

    fn divides(&self, secrets: &[u32]) -> Vec<bool> {
        let row = |&code: &u32| self.table.outcome_numbers(code).unwrap_or_default();
        let (first, mut divides) = (row(&secrets[0]), vec![false; self.table.width()]);
        for row in secrets[1..].iter().map(row) {
            divides
                .iter_mut()
                .zip(row.iter().zip(first))
                .for_each(|(does, (a, b))| *does |= a != b);
        }
        divides
    }

    /// A core of a position that needs `bound`.
    fn core(&mut self, at: &Position, bound: u64) -> Result<Rc<Core>> {
        let key = (plain_key(at), bound);
        if let Some(known) = self.known.get(&key) {
            return Ok(Rc::clone(known));
        }
        let core = Rc::new(match self.count(at) >= bound {
            true => self.counted(at, bound),
            false => stacker::maybe_grow(1 << 18, 1 << 22, || self.expand(at, bound))?,
        });
        self.known.insert(key, Rc::clone(&core));
        Ok(core)
    }

    /// As few codes of different answers as counting needs, and at least two.
    fn counted(&self, at: &Position, bound: u64) -> Core {
        let answers = self.guide.context.goal.map_or(&[][..], |goal| &goal.answers);
        let (mut few, mut met) = (self.position(Vec::new()), FxHashSet::default());
        for &code in at.secrets.iter().filter(|&&code| met.insert(answers[code as usize])) {
            few.secrets.push(code);
            if few.secrets.len() > 1 && self.count(&few) >= bound {
                break;
            }
        }
        Core { divides: self.divides(&few.secrets), secrets: few.secrets, bound, claim: None }
    }

    fn expand(&mut self, at: &Position, bound: u64) -> Result<Core> {
        self.prover.pause()?;
        let (divides, mut cores) = (self.divides(&at.secrets), Vec::<Rc<Core>>::new());
        for place in 0..self.cheapest_first.len() {
            let experiment = self.cheapest_first[place];
            let need = bound.saturating_sub(self.table.cost(experiment));
            let is_refuted = cores.iter().any(|core| core.refutes(experiment, need));
            if need > 0 && divides[experiment] && !is_refuted {
                cores.push(self.refute(at, experiment, need)?);
            }
        }
        let mut secrets = Vec::from_iter(cores.iter().flat_map(|core| &core.secrets).copied());
        if secrets.is_empty() {
            secrets = self.counted(at, 0).secrets;
        }
        secrets.sort_unstable();
        secrets.dedup();
        let (divides, core) = (self.divides(&secrets), self.position(secrets));
        let claim = Claim {
            lemmas: self.lemmas(&core, &divides, &cores, bound)?.into(),
            core: core.secrets.clone().into(),
            ..self.prover.claim(&core, bound, self.prover.rules.fan_out())
        };
        let id = self.prover.memo.find(plain_key(&core)).0;
        self.prover.memo.note(id, Known::at_least(bound), || claim);
        Ok(Core { secrets: core.secrets, bound, claim: Some(id), divides })
    }

    /// A core of some part of an experiment.
    fn refute(&mut self, at: &Position, experiment: usize, need: u64) -> Result<Rc<Core>> {
        let rules = self.prover.rules;
        let parts = rules.moves(rules.scope(), at).parts(experiment)?.unwrap_or_default();
        let mut parts = Vec::from_iter(parts.into_iter().filter_map(|part| part.position));
        parts.sort_by_key(|part| Reverse(part.secrets.len()));
        for part in &parts {
            if let Some(witness) = self.witness(part, need)? {
                return self.core(&witness, need);
            }
        }
        Err(CertifyError::Uncovered("the search contradicts itself; Deduce has a fault".into()))
    }

    /// For each way to divide a set, the claim of a core that stays together.
    fn lemmas(
        &self,
        at: &Position,
        divides: &[bool],
        cores: &[Rc<Core>],
        bound: u64,
    ) -> Result<Vec<Lemma>> {
        let (rules, mut lemmas) = (self.prover.rules, FxHashMap::<u128, (u64, Lemma)>::default());
        let moves = rules.moves(rules.scope(), at);
        for experiment in (0..divides.len()).filter(|&experiment| divides[experiment]) {
            let need = bound.saturating_sub(self.table.cost(experiment));
            let core = cores.iter().find(|core| need > 0 && core.refutes(experiment, need));
            let Some((core, id)) = core.and_then(|core| Some((core, core.claim?))) else {
                continue;
            };
            for (part, found) in (0..).zip(moves.parts(experiment)?.unwrap_or_default()) {
                let holds = |at: &Position| at.secrets.binary_search(&core.secrets[0]).is_ok();
                let Some(at) = found.position.filter(holds) else { continue };
                let new = (
                    core.bound,
                    Lemma { experiment: experiment as u32, part, reason: Reason::Cited(id) },
                );
                let best = lemmas.entry(plain_key(&at)).or_insert(new);
                *best = if best.0 < new.0 { new } else { *best };
            }
        }
        let mut lemmas = Vec::from_iter(lemmas.into_values().map(|best| best.1));
        lemmas.sort_unstable_by_key(|lemma| (lemma.experiment, lemma.part));
        Ok(lemmas)
    }
}

impl Core {
    /// Whether it lies within one part of an experiment, and shows that this needs so much.
    fn refutes(&self, experiment: usize, need: u64) -> bool {
        !self.divides[experiment] && self.bound >= need
    }
}
