//! What passes between the players: codes, experiments and outcomes.

use std::fmt;
use std::str::FromStr;

use deduce_logic::Var;

/// Names one of a game's types of experiment. Types are numbered from 0 as declared.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TypeId(u32);

impl TypeId {
    /// The type with this number.
    #[inline]
    pub fn new(index: usize) -> Self {
        Self(index as u32)
    }

    /// Its number.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A valuation of the secret's variables.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Code(Box<[Var]>);

impl Code {
    /// The code in which just these variables are true.
    pub fn new(true_vars: impl IntoIterator<Item = Var>) -> Self {
        let mut vars: Vec<_> = true_vars.into_iter().collect();
        vars.sort_unstable();
        Self(vars.into())
    }

    /// Its true variables, sorted.
    pub fn vars(&self) -> &[Var] {
        &self.0
    }
}

/// A type of experiment with its slots filled.
///
/// Experiments are ordered by type, then by the sizes of their subsets (all together, then one by
/// one), then by their parameters, lexicographically.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Experiment {
    pub(crate) type_id: TypeId,
    pub(crate) total: u32,
    pub(crate) sizes: Box<[u32]>,
    pub(crate) vars: Box<[Var]>,
}

impl Experiment {
    /// Its type.
    pub fn type_id(&self) -> TypeId {
        self.type_id
    }

    /// The true variables of its slots, sorted.
    pub fn vars(&self) -> &[Var] {
        &self.vars
    }
}

/// What an experiment showed: one value per [`Field`](crate::Field).
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Outcome(Box<[i64]>);

impl Outcome {
    /// The outcome with these values.
    pub fn new(values: impl IntoIterator<Item = i64>) -> Self {
        Self(values.into_iter().collect())
    }

    /// Its values.
    pub fn values(&self) -> &[i64] {
        &self.0
    }
}

/// When a play ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Until {
    /// Once the code, or the goal if the game has one, is known. This is the paper's rule.
    Known,
    /// Once it is known and the last outcome was final. This is the classical rule.
    Played,
}

impl fmt::Display for Until {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(match self {
            Self::Known => "known",
            Self::Played => "played",
        })
    }
}

impl FromStr for Until {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let rule = [Self::Known, Self::Played].into_iter().find(|rule| rule.to_string() == text);
        rule.ok_or_else(|| format!("`{text}` is no end rule; use `known` or `played`"))
    }
}

/// When a table with open cells has nothing more to teach. In any other game the two rules are one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Exhaustion {
    /// No outcome of any test can rule out a row that remains.
    #[default]
    NoRowRuledOut,
    /// No test can have two outcomes. Strategies of version 2, and certificates and folders of jobs
    /// of their time, were made under this rule.
    NoTestVaries,
}
