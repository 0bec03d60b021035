//! Reads codes, experiments and outcomes: exactly as they are printed, or as people type them.
//!
//! A text is tried at growing tolerance, and the first attempt that fits decides. So the printed
//! form of one thing is never taken for a sloppy form of another.

pub(crate) mod error;
mod matcher;
mod shape;
mod tally;
mod text;

use self::error::ParseError;
use self::matcher::{Matcher, Order, Tolerance};
use self::shape::Shape;
use crate::model::Game;
use crate::play::{Code, Experiment, Outcome, TypeId};

impl Game {
    /// The code that `text` names: the inverse of [`code_text`](Self::code_text), with the
    /// tolerance of [`parse_experiment`](Self::parse_experiment).
    pub fn parse_code(&self, text: &str) -> Result<Code, ParseError> {
        self.parse_valuation(text, |code| self.is_code(code))
    }

    /// Like [`parse_code`](Self::parse_code), for a secret as it is after some moves. If those can
    /// change it, it need not satisfy the initial constraint.
    pub fn parse_secret(&self, text: &str) -> Result<Code, ParseError> {
        let changes = self.has_hidden_moves();
        self.parse_valuation(text, |code| changes || self.is_code(code))
    }

    fn parse_valuation(
        &self,
        text: &str,
        allowed: impl Fn(&Code) -> bool,
    ) -> Result<Code, ParseError> {
        let shape = Shape::of_code(self);
        let build = |_, values: Vec<Vec<i64>>| {
            let mut held = places(values);
            if self.secret.slots().iter().all(|slot| slot.is_flag()) {
                let set = held.pop()?;
                held = vec![Vec::new(); self.secret.slots().len()];
                set.into_iter().for_each(|flag| held[flag].push(0));
            }
            Some(Code::new(self.secret.valuation(&held)?))
        };
        read(text, |_| vec![&shape], build, |code| self.code_text(code), allowed)
    }

    /// The admissible experiment that `text` names: the inverse of
    /// [`experiment_text`](Self::experiment_text).
    ///
    /// Letter case and punctuation are free, any word may be cut to an unambiguous prefix, and the
    /// type's name may be left out where the rest fits only one type. Subsets are parted by `|`,
    /// `/`, `;` or `vs`, and may hold ranges such as `1-4`.
    pub fn parse_experiment(&self, text: &str) -> Result<Experiment, ParseError> {
        // A table has hundreds of types, so each shape is made only once it is needed.
        let shapes = vec![std::cell::OnceCell::new(); self.types.len()];
        let shape = |id| shapes[TypeId::index(id)].get_or_init(|| Shape::of_experiment(self, id));
        let shapes = |tolerance| {
            let may_fit = |&id: &TypeId| {
                tolerance != Tolerance::Printed || text.starts_with(self.experiment_type(id).name())
            };
            self.type_ids().filter(may_fit).map(shape).collect()
        };
        let build = |shape: &Shape, values| {
            let id = shape.type_id?;
            Some(self.experiment_of(id, self.experiment_type(id).slots.valuation(&places(values))?))
        };
        read(text, shapes, build, |e| self.experiment_text(e), |e| self.is_admissible(e))
    }

    /// The outcome of a type that `text` names: the inverse of
    /// [`outcome_text`](Self::outcome_text). No code need have it.
    ///
    /// `1 black, 2 white` may also be typed `1b2w`, `1 2`, `12` or `2 white 1 black`; where every
    /// number is named, a missing one is 0. A case, or the name of a number, may be typed by any of
    /// its aliases, and numbers as [a row of marks](Self::parse_marks).
    pub fn parse_outcome(&self, id: TypeId, text: &str) -> Result<Outcome, ParseError> {
        let shape = Shape::of_outcome(self, id);
        let build = |shape: &Shape, values| shape.outcome(values);
        let attempt =
            |text| read(text, |_| vec![&shape], build, |o| self.outcome_text(id, o), |_| true);
        let digits = text.trim();
        let spaced: String = digits.chars().flat_map(|digit| [digit, ' ']).collect();
        attempt(text)
            .or_else(|error| {
                let one_each = digits.len() == self.experiment_type(id).fields.fields().len();
                match one_each && digits.bytes().all(|byte| byte.is_ascii_digit()) {
                    true => attempt(&spaced).or(Err(error)),
                    false => Err(error),
                }
            })
            .or_else(|error| match error {
                ParseError::Unexpected { .. } => self.parse_marks(id, text).ok_or(error),
                _ => Err(error),
            })
    }
}

/// What each slot holds. A flag that is not set has a negative value.
fn places(values: Vec<Vec<i64>>) -> Vec<Vec<usize>> {
    let held = |values: Vec<i64>| values.into_iter().filter_map(|v| v.try_into().ok()).collect();
    values.into_iter().map(held).collect()
}

/// `build` makes a thing from the values read for each place, unless they repeat a member.
fn read<'a, T: Ord>(
    text: &str,
    shapes: impl Fn(Tolerance) -> Vec<&'a Shape<'a>>,
    build: impl Fn(&'a Shape<'a>, Vec<Vec<i64>>) -> Option<T>,
    print: impl Fn(&T) -> String,
    allowed: impl Fn(&T) -> bool,
) -> Result<T, ParseError> {
    let mut matcher = Matcher::new(text);
    for tolerance in Tolerance::ALL {
        let shapes = shapes(tolerance);
        let is_printed = tolerance == Tolerance::Printed;
        for &order in if is_printed { &Order::ALL[..1] } else { &Order::ALL } {
            let (mut found, mut repeats) = (Vec::new(), false);
            for &shape in &shapes {
                for values in matcher.readings(shape, tolerance, order) {
                    match build(shape, values) {
                        Some(thing) if !is_printed || print(&thing) == text => found.push(thing),
                        thing => repeats |= thing.is_none() && !is_printed,
                    }
                }
            }
            if matcher.gave_up() || (found.is_empty() && !repeats) {
                continue;
            }
            found.sort_unstable();
            found.dedup();
            let refused = found.first().map_or_else(|| text.trim().to_owned(), &print);
            found.retain(&allowed);
            return match found.len() {
                0 => Err(ParseError::Inadmissible(refused)),
                1 => Ok(found.remove(0)),
                _ => Err(ParseError::Ambiguous(found.iter().take(4).map(print).collect())),
            };
        }
    }
    Err(matcher.error())
}
