//! Names a set of codes by its *facts*: the outcomes that all of its codes agree on.
//!
//! What a play leaves is just the codes that meet its facts, so two such sets are symmetric if their
//! facts are. That is far quicker to see than to rename every code.

use deduce_experiments::{FactKeys, Key, Space};
use rustc_hash::FxHashMap;

use super::differences::Differences;
use super::witness::Witness;

/// On so many codes the facts are told apart.
const SAMPLE: usize = 1024;

/// Keeps the names of facts apart from those of codes.
const FACT: u64 = 1 << 58;

#[derive(Debug)]
pub(crate) struct Facts {
    keys: FactKeys,
    /// For each column, the number of the fact for each [outcome](Differences::outcome).
    numbers: Vec<[u8; 256]>,
    /// How many facts each column has.
    counts: Vec<usize>,
}

impl Facts {
    /// `symmetries` give the image of every code. `None` if there are none, if the facts are too many,
    /// or if a sample of the codes does not tell them all apart.
    pub fn new(space: &Space, differences: &Differences, symmetries: &[Vec<u32>]) -> Option<Self> {
        let (table, count) = (&differences.table, space.codes().len());
        if symmetries.is_empty() || table.width() > FactKeys::MAX_FACTS / 2 {
            return None;
        }
        let code = |draw: usize| match count {
            ..=SAMPLE => draw as u32,
            _ => (Key::default().salted(draw as u64 + 1).0[0] % count as u64) as u32,
        };
        let sample: Vec<_> = (0..SAMPLE.min(count)).map(code).collect();
        let (mut numbers, mut names) = (vec![[u8::MAX; 256]; table.width()], Vec::new());
        for (column, numbers) in numbers.iter_mut().enumerate() {
            let experiment = table.experiment(space.game(), column);
            let words = experiment.vars().iter().map(|var| var.index());
            let name = words.fold(Key::default().salted(experiment.type_id().index() as u64), then);
            for &code in &sample {
                let number = &mut numbers[usize::from(differences.outcome(code, column))];
                if *number == u8::MAX {
                    *number = Some(names.len()).filter(|&next| next < FactKeys::MAX_FACTS)? as u8;
                    // The name says which codes meet the fact, so a stored key keeps its meaning.
                    names.push(then(name, code as usize));
                }
            }
        }
        let counts = Vec::from_iter(table.spreads(&space.all()).parts.iter().map(|&n| n as usize));
        if counts.iter().sum::<usize>() != names.len() {
            return None;
        }
        // For each fact, which of some codes meet it.
        let meeting = |codes: &mut dyn Iterator<Item = u32>| {
            let mut bits = vec![[0u64; SAMPLE / 64]; names.len()];
            for (place, code) in codes.enumerate() {
                for (column, numbers) in numbers.iter().enumerate() {
                    let fact = numbers[usize::from(differences.outcome(code, column))];
                    bits[usize::from(fact)][place / 64] |= 1 << (place % 64);
                }
            }
            bits
        };
        let facts: FxHashMap<_, _> =
            meeting(&mut sample.iter().copied()).into_iter().zip(0..).collect();
        if facts.len() != names.len() {
            return None;
        }
        // A symmetry maps experiments to experiments, so each fact is the image of one. That one is met
        // by just the codes whose images meet it, and no other fact is, even within the sample.
        let inverse = |images: &Vec<u32>| {
            let bits = meeting(&mut sample.iter().map(|&code| images[code as usize]));
            bits.iter().map(|bits| facts.get(bits).copied()).collect::<Option<Vec<u16>>>()
        };
        let symmetries: Vec<_> = symmetries.iter().map(inverse).collect::<Option<_>>()?;
        Some(Self { keys: FactKeys::new(names, &symmetries)?, numbers, counts })
    }

    /// The parts into which a column divides a set, each from its first code on.
    pub fn starts<'s>(
        &self,
        differences: &Differences,
        set: &'s [u32],
        column: usize,
    ) -> impl Iterator<Item = &'s [u32]> {
        let mut met = [false; 256];
        let is_first = move |&place: &usize| {
            !std::mem::replace(&mut met[usize::from(differences.outcome(set[place], column))], true)
        };
        (0..set.len()).filter(is_first).take(self.counts[column]).map(|place| &set[place..])
    }

    /// A key that only symmetric sets share, and most of them do. The set must be one that a play can
    /// leave, and is given as a witness.
    pub fn key(&self, differences: &Differences, set: &Witness) -> Key {
        let fact = |(code, column): (u32, usize)| {
            self.numbers[column][usize::from(differences.outcome(code, column))].into()
        };
        self.keys.shared(set.agreements(self.numbers.len()).map(fact)).salted(FACT)
    }
}

/// The name of a sequence, with one more number.
fn then(name: Key, number: usize) -> Key {
    name.salted(FACT | number as u64).as_member()
}
