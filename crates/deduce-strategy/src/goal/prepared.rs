//! Prepares a game with a goal, once for all its searches.

use deduce_experiments::{Key, Reductions, SpaceError, Stop};

use super::differences::Differences;
use super::facts::Facts;
use super::leaf_classes::leaf_classes;
use super::witness::Witness;
use crate::problem::{Course, Ending, Problem};

/// With more experiments than this, the bits of one code would not stay in the processor's cache.
const MAX_WIDTH: usize = 1 << 16;

/// So many words are compared in any game.
const FREE_WORK: usize = 1 << 14;

/// The most words that are compared to find the hardest codes.
const MAX_RANKING_WORK: usize = 1 << 21;

/// A code is compared with at least so many others, or with none.
const MIN_COMPARED: usize = 32;

#[derive(Debug)]
pub(crate) struct Goal {
    pub differences: Differences,
    pub answers: Vec<u32>,
    /// For each code a number, such that codes with different ones never end in one leaf, if that says
    /// more than their answers do.
    pub leaf_classes: Option<Vec<u32>>,
    pub facts: Option<Facts>,
    /// The codes, those first that are nearest to other answers; and the place of each there.
    pub by_rank: Vec<u32>,
    pub ranks: Vec<u32>,
}

impl Goal {
    /// How much memory it would take, if the problem has any use for it. A tree must serve every subset
    /// of its codes and end as soon as the answer is known.
    pub fn bytes_for(problem: &Problem) -> Option<usize> {
        let table =
            problem.space.table().filter(|table| (1..=MAX_WIDTH).contains(&table.width()))?;
        let applies = problem.course == Course::Static
            && problem.ending == Ending::Known
            && !problem.consistent;
        let row = problem.answers().filter(|_| applies).and(table.outcome_numbers(0))?;
        Some((3 * row.len() + 96).saturating_mul(problem.space.codes().len()))
    }

    /// Only for a problem that has [a use for it](Self::bytes_for).
    pub fn new(problem: &Problem, reductions: Reductions, stop: &Stop) -> Result<Self, SpaceError> {
        let (space, all) = (problem.space, problem.space.all());
        let (table, answers) = space.table().zip(problem.answers()).expect("there is a goal");
        let differences = Differences::new(table, &all, reductions.dominance, stop)?;
        // A plain list, as of the rows of a table, has no structure that would be worth the time.
        let is_list = matches!(space.game().secret().slots(), [only] if only.size() == Some(1));
        let is_flat =
            is_list && all.len().saturating_pow(2).saturating_mul(differences.work()) > FREE_WORK;
        let symmetries = if is_flat { Vec::new() } else { space.symmetries_of_codes(stop)? };
        let facts = Facts::new(space, &differences, &symmetries).filter(|_| reductions.sharing);
        let leaf_classes =
            if is_flat { None } else { leaf_classes(&differences, answers, &symmetries, stop)? };
        let by_rank = hardest_first(&differences, answers);
        let mut ranks = all;
        by_rank.iter().zip(0..).for_each(|(&code, rank)| ranks[code as usize] = rank);
        Ok(Self { differences, answers: answers.to_vec(), leaf_classes, facts, by_rank, ranks })
    }

    /// Whether `set` holds every code that agrees with it wherever all of its codes agree. What a play
    /// leaves does, but a caller may ask about any set.
    pub fn is_closed(&self, set: &[u32]) -> bool {
        let (differences, count) = (&self.differences, self.answers.len());
        if set.len() == count {
            return true;
        }
        let mut whole = Witness::default();
        whole.extend(differences, set);
        let agrees = |&code: &u32| whole.admits(differences, code);
        (0..count as u32).filter(agrees).count() == set.len()
    }
}

/// Codes that are near other answers make small witnesses. The order only steers the search.
fn hardest_first(differences: &Differences, answers: &[u32]) -> Vec<u32> {
    let codes = 0..answers.len() as u32;
    let mut order: Vec<_> =
        codes.map(|code| (Key::default().salted(code.into()).0[0], code)).collect();
    order.sort_unstable();
    let mut order: Vec<_> = order.into_iter().map(|pair| pair.1).collect();
    let compared = MAX_RANKING_WORK / (order.len() * differences.work());
    if compared >= MIN_COMPARED {
        let others = order[..compared.min(order.len())].to_vec();
        order.sort_by_cached_key(|&code| {
            let mut nearest = [1 << 24; 3];
            for &other in others.iter().filter(|&&o| answers[o as usize] != answers[code as usize])
            {
                let distance = differences.distance(code, other);
                if distance < nearest[2] {
                    nearest[2] = distance;
                    nearest.sort_unstable();
                }
            }
            nearest.iter().sum::<u32>()
        });
    }
    order
}
