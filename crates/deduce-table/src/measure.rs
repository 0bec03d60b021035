//! Reads a measurement: a number that may be negative and have a unit, or a range of two.

use std::cmp::Ordering;

use crate::number::{self, Decimal, Fault};

/// What stands between the ends of a range.
const RANGE_MARKS: [&str; 6] = ["..", "//", " to ", "–", "—", "-"];

/// No measurement is longer, and the search for a range is quadratic.
const LONGEST: usize = 100;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Measure<'a> {
    /// As written.
    pub text: &'a str,
    /// Such as `mm`, or nothing.
    pub unit: &'a str,
    is_negative: bool,
    size: Decimal,
}

impl<'a> Measure<'a> {
    pub fn read(text: &'a str, point: Option<char>) -> Result<Self, Fault> {
        let (is_negative, digits, unit) = parts(text);
        let size = number::read(digits, point)?;
        Ok(Self { text, unit, is_negative: is_negative && size.digits > 0, size })
    }

    /// The ends of a range such as `10-12 mm`. Those of a single number are that number.
    pub fn range(text: &'a str, point: Option<char>) -> Result<[Self; 2], Fault> {
        if text.len() > LONGEST {
            return Err(Fault::NoNumber);
        }
        let ends = |(low, high): (&'a str, &'a str)| {
            let ends = [Self::read(low, point).ok()?, Self::read(high, point).ok()?];
            ends[0].compare(ends[1]).is_le().then_some(ends)
        };
        let single = Self::read(text, point).map(|number| [number; 2]);
        single.or_else(|fault| splits(text).find_map(ends).ok_or(fault))
    }

    /// The digits of the numbers in a text, as evidence for the decimal mark.
    pub fn digits(text: &str) -> Vec<&str> {
        let halves = (text.len() <= LONGEST).then(|| splits(text).flat_map(<[_; 2]>::from));
        halves.into_iter().flatten().chain([text]).map(|text| parts(text).1).collect()
    }

    /// Exactly, however many digits the two have.
    pub fn compare(self, other: Self) -> Ordering {
        let split = |size: Decimal| {
            let unit = 10u128.pow(size.decimals);
            (size.digits / unit, size.digits % unit * 10u128.pow(38 - size.decimals))
        };
        let by_size = split(self.size).cmp(&split(other.size));
        let by_sign = other.is_negative.cmp(&self.is_negative);
        by_sign.then(if self.is_negative { by_size.reverse() } else { by_size })
    }

    pub fn approximate(self) -> f64 {
        if self.is_negative { -self.size.approximate() } else { self.size.approximate() }
    }
}

/// The value of a number without a unit, roughly, as evidence of what a column holds.
pub(crate) fn plain_number(text: &str) -> Option<f64> {
    if (1..=9).contains(&text.len()) && text.bytes().all(|byte| byte.is_ascii_digit()) {
        return text.parse::<u32>().ok().map(f64::from);
    }
    let measure = (text.len() <= LONGEST).then(|| Measure::read(text, Some('.')).ok())??;
    measure.unit.is_empty().then(|| measure.approximate())
}

/// The sign, the digits and the unit.
fn parts(text: &str) -> (bool, &str, &str) {
    let rest = text.trim_start_matches(' ');
    let bare = rest.strip_prefix(['-', '−']);
    let is_unit = |letter: char| letter.is_alphabetic() || " °/²³".contains(letter);
    let whole = bare.unwrap_or(rest);
    let digits = whole.trim_end_matches(is_unit);
    (bare.is_some(), digits, whole[digits.len()..].trim())
}

/// Each way to cut a text at a mark of a range.
fn splits(text: &str) -> impl Iterator<Item = (&str, &str)> {
    let places = RANGE_MARKS.into_iter().flat_map(|mark| text.match_indices(mark));
    places.map(|(at, mark)| (text[..at].trim(), text[at + mark.len()..].trim()))
}
