//! Reads the weights and the costs, and scales each to integers.

use deduce_game::Rounding;
use deduce_game::spelling::excerpt;

use crate::input::diagnostic::Diagnostic;
use crate::number::{self, Decimal, Fault};
use crate::sheet::{Row, Sheet};

/// No strategy's total passes the sum of the weights times the sum of the costs. Below this
/// bound, a total is exact even for a program that reads it into a float.
const MAX_TOTAL: f64 = (1u64 << 53) as f64;

/// The most decimals that a game's weights and costs may have together.
const MAX_DECIMALS: u32 = 18;

/// Integers in units of 10 to the minus `decimals`. There are none if the table gives none.
pub(crate) struct Scaled {
    pub values: Vec<i64>,
    pub decimals: u32,
    /// By how many units they were lowered in all, and by how many raised.
    moved: [f64; 2],
}

pub(crate) struct Amounts {
    /// One per item.
    pub weights: Scaled,
    /// One per test, and then one per preparation.
    pub costs: Scaled,
}

/// The cell of a number, unless a parameter gave it.
type Place<'a> = Option<(&'a Row, u32)>;

/// A weight or a cost as it is written.
pub(crate) struct Amount<'a> {
    pub place: Place<'a>,
    pub text: String,
}

impl<'a> Amount<'a> {
    pub fn of_cell(sheet: &Sheet, row: &'a Row, column: u32) -> Self {
        let text = row.cell(column).map(|cell| sheet.text(cell).into_owned()).unwrap_or_default();
        Self { place: Some((row, column)), text }
    }

    /// One that no cell holds. Its decimal mark is a point.
    pub fn given(text: &str) -> Self {
        Self { place: None, text: text.into() }
    }

    /// Whether two are the same, as `10` and `10.0` are.
    pub fn is_like(&self, other: &Self) -> bool {
        number::read(&self.text, Some('.')) == number::read(&other.text, Some('.'))
    }
}

/// The weights or the costs.
struct Series<'a> {
    noun: &'static str,
    numbers: Vec<(Place<'a>, Decimal)>,
    decimals: u32,
    /// How many digits before the point are dropped. Weights are relative, so they may lose some.
    dropped: u32,
    /// Their sum, or how many ones stand in for them.
    sum: f64,
}

impl Amounts {
    /// These numbers, of so many items and so many tests. Where there are none, each is 1.
    pub fn read(
        sheet: &Sheet,
        (weights, items): (&[Amount], usize),
        (costs, tests): (&[Amount], usize),
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Self, Diagnostic> {
        let column = weights.first().and_then(|amount| amount.place).map(|place| place.1);
        let texts =
            weights.iter().chain(costs).filter(|one| one.place.is_some()).map(|one| &one.text);
        let point = number::decimal_mark(texts, &sheet.origin);
        let mut weights = Series::read(sheet, "weight", weights, point, items)?;
        let mut costs = Series::read(sheet, "cost", costs, point, tests)?;
        if let Some(column) = column.filter(|_| weights.sum == 0.0) {
            let hint = "give each item that can occur a weight above 0";
            return Err(sheet
                .about(&sheet.rows[0], column, "heads weights that are all 0")
                .with_hint(hint.to_owned()));
        }
        if weights.sum * costs.sum.max(1.0) > MAX_TOTAL {
            let least = 1000.0 * items as f64;
            while weights.sum > (MAX_TOTAL / costs.sum / 1e3).clamp(least, 1e12) {
                (weights.dropped, weights.sum) = (weights.dropped + 1, weights.sum / 10.0);
            }
        }
        // A spreadsheet saves `=1/3` with 15 digits, which is more than a total can hold.
        while weights.units() * costs.units() > MAX_TOTAL
            || weights.decimals + costs.decimals > MAX_DECIMALS
        {
            match weights.decimals.max(costs.decimals) {
                0 if weights.sum > costs.sum => return Err(weights.too_large(sheet)),
                0 => return Err(costs.too_large(sheet)),
                most if most == weights.decimals => weights.decimals -= 1,
                _ => costs.decimals -= 1,
            }
        }
        Ok(Self { weights: weights.scale(sheet, warnings)?, costs: costs.scale(sheet, warnings)? })
    }

    /// What scaling changed, if anything. A play needs each of the `tests` at most once.
    pub fn rounding(&self, tests: usize) -> Option<Rounding> {
        let (Scaled { values, decimals, moved }, mut rounding) = (&self.costs, Rounding::default());
        let (unit, sum) = (10f64.powi(*decimals as i32), values.iter().sum::<i64>() as f64);
        [rounding.weight_lost, rounding.weight_gained] = self.weights.moved;
        rounding.cost_error = (moved[0] + moved[1]) / unit;
        let all = if values.is_empty() { tests as f64 } else { sum / unit };
        let is_exact = rounding == Rounding::default();
        rounding.dearest_play = all + rounding.cost_error;
        (!is_exact).then_some(rounding)
    }
}

impl<'a> Series<'a> {
    fn read(
        sheet: &Sheet,
        noun: &'static str,
        amounts: &[Amount<'a>],
        point: Option<char>,
        count: usize,
    ) -> Result<Self, Diagnostic> {
        let mut numbers = Vec::new();
        // The first number that is not 0, and whether it is a percentage.
        let mut first = None;
        for &Amount { place, ref text } in amounts {
            let point = if place.is_some() { point } else { Some('.') };
            let fault = |problem: &str, hint: &str| {
                let held =
                    if text.is_empty() { "nothing".into() } else { format!("`{}`", excerpt(text)) };
                about(sheet, place, &format!("holds {held}, {problem}")).with_hint(hint.to_owned())
            };
            let number = number::read(text, point).map_err(|why| match why {
                Fault::Ambiguous => {
                    let (problem, hint) = number::ambiguity(text);
                    fault(&problem, hint)
                }
                Fault::NoNumber => fault(
                    &format!("but a {noun} must be a number"),
                    "write it like 12, 0.5, 0,5 or 30%, without a unit",
                ),
                Fault::Negative => {
                    fault(&format!("but a {noun} cannot be negative"), "the least is 0")
                }
                Fault::TooManyDigits => fault(
                    "which has more than 38 digits, the limit",
                    "round it, or use another unit",
                ),
            })?;
            if let Some(place) = place.filter(|_| number.digits > 0) {
                let is_percent = text.ends_with('%');
                let ((row, column), expected) = *first.get_or_insert((place, is_percent));
                if is_percent != expected {
                    let problem = format!(
                        "but only one of it and {} has a `%`",
                        sheet.cell_name(row, column)
                    );
                    return Err(fault(&problem, &format!("write every {noun} with `%`, or none")));
                }
            }
            numbers.push((place, number));
        }
        let decimals = numbers.iter().map(|(_, number)| number.decimals).max().unwrap_or(0);
        let sum = if amounts.is_empty() {
            count as f64
        } else {
            numbers.iter().map(|n| n.1.approximate()).sum()
        };
        Ok(Self { noun, numbers, decimals, dropped: 0, sum })
    }

    /// About the sum once scaled, and at least 1.
    fn units(&self) -> f64 {
        (self.sum * 10f64.powi(self.decimals as i32)).max(1.0)
    }

    fn too_large(&self, sheet: &Sheet) -> Diagnostic {
        let message =
            "is too large: the sum of the weights times that of the costs may be at most 2^53";
        match self.numbers.iter().max_by_key(|(_, number)| number.approximate().to_bits()) {
            Some(&(place, _)) => {
                about(sheet, place, message).with_hint("use a larger unit".to_owned())
            }
            None => Diagnostic::new(sheet.source.name(), format!("the table {message}")),
        }
    }

    fn scale(&self, sheet: &Sheet, warnings: &mut Vec<Diagnostic>) -> Result<Scaled, Diagnostic> {
        let Self { noun, decimals, .. } = *self;
        let (mut values, mut moved) = (Vec::new(), [0f64; 2]);
        let may_vanish = noun == "weight" && self.units() > 2.0 * self.numbers.len() as f64;
        for &(place, number) in &self.numbers {
            let written = number.decimals + self.dropped;
            let factor = 10u128.saturating_pow(written.abs_diff(decimals));
            let value = match written > decimals {
                true => number.digits.saturating_add(factor / 2) / factor,
                false => number.digits * factor,
            };
            if written > decimals && number.digits % factor > 0 {
                let (rest, is_up) = (number.digits % factor, value > number.digits / factor);
                let by = if is_up { factor - rest } else { rest } as f64 / factor as f64;
                moved[usize::from(is_up)] += by * (1.0 + 1e-9);
            }
            if value == 0 && number.digits > 0 && !may_vanish {
                let message =
                    format!("is too small: the {noun}s can have only {decimals} decimals here");
                return Err(
                    about(sheet, place, &message).with_hint("round it, or write 0".to_owned())
                );
            }
            values.push(value as i64);
        }
        if self.dropped > 0 {
            let message =
                format!("the {noun}s are too large, and were divided by 1e{}", self.dropped);
            let hint = "that changes the total, but not the average".to_owned();
            warnings.push(Diagnostic::new(sheet.source.name(), message).with_hint(hint));
        } else if let Some(&(place, _)) = self.numbers.iter().find(|n| n.1.decimals > decimals) {
            let message =
                format!("has too many digits, so the {noun}s were rounded to {decimals} decimals");
            warnings.push(
                about(sheet, place, &message)
                    .with_hint("the result says how far its average can be off".to_owned()),
            );
        }
        Ok(Scaled { values, decimals, moved })
    }
}

fn about(sheet: &Sheet, place: Place, message: &str) -> Diagnostic {
    match place {
        Some((row, column)) => sheet.about(row, column, message),
        None => sheet.whole(format!("the parameter `cost` {message}")),
    }
}
