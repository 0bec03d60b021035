//! Interval arithmetic, for numbers with too many digits to be held exactly.
//!
//! It uses only operations that IEEE 754 fixes, so every machine compiles the same game.

use std::ops::{Add, Mul};

/// Two floats between which a number lies.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Interval {
    pub low: f64,
    pub high: f64,
}

impl Interval {
    pub const ZERO: Self = Self { low: 0.0, high: 0.0 };
    pub const ONE: Self = Self { low: 1.0, high: 1.0 };

    /// `digits` × 10 to the `exponent`.
    pub fn decimal(digits: i64, exponent: i32) -> Self {
        let nearest = format!("{digits}e{exponent}").parse().unwrap_or(f64::NAN);
        match digits == 0 || exponent == 0 && digits.unsigned_abs() < 1 << 53 {
            true => Self { low: nearest, high: nearest },
            false => Self::around(nearest, nearest),
        }
    }

    /// Reads a number of any length, such as `0.25` or `1.5e-7`.
    pub fn parse(text: &str) -> Option<Self> {
        // Rust would also read `inf` and `nan`.
        let nearest = text.parse().ok().filter(|_| text.ends_with(|c: char| c.is_ascii_digit()))?;
        let is_zero = !text.split(['e', 'E']).next()?.contains(|c| matches!(c, '1'..='9'));
        Some(if is_zero { Self::ZERO } else { Self::around(nearest, nearest) })
    }

    /// Undoes a rounding to the nearest float.
    fn around(low: f64, high: f64) -> Self {
        Self { low: low.next_down(), high: high.next_up() }
    }

    pub fn power(self, exponent: u64) -> Self {
        (0..u64::BITS - exponent.leading_zeros()).rev().fold(Self::ONE, |power, bit| {
            power * power * if exponent >> bit & 1 == 1 { self } else { Self::ONE }
        })
    }

    pub fn min(self, other: Self) -> Self {
        Self { low: self.low.min(other.low), high: self.high.min(other.high) }
    }

    pub fn max(self, other: Self) -> Self {
        Self { low: self.low.max(other.low), high: self.high.max(other.high) }
    }

    pub fn magnitude(self) -> f64 {
        self.high.max(-self.low)
    }
}

impl Add for Interval {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        match (self, other) {
            (Self::ZERO, sum) | (sum, Self::ZERO) => sum,
            _ => Self::around(self.low + other.low, self.high + other.high),
        }
    }
}

impl Mul for Interval {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        match (self, other) {
            (Self::ZERO, _) | (_, Self::ZERO) => Self::ZERO,
            (Self::ONE, product) | (product, Self::ONE) => product,
            (a, b) => {
                let ends = [a.low * b.low, a.low * b.high, a.high * b.low, a.high * b.high];
                let low = ends.into_iter().fold(f64::INFINITY, f64::min);
                Self::around(low, ends.into_iter().fold(f64::NEG_INFINITY, f64::max))
            }
        }
    }
}
