//! Expressions that have both a text in the game language and a value in plain Rust.

use std::rc::Rc;

/// The value of each variable. An array's items are the digits of one number.
pub type Values = [i64; 20];

/// The last places of [`Values`]: the types played so far, the outcome, and two loop variables.
pub const PLAYED: usize = 16;
pub const SHOWN: usize = 17;
pub const ITEM: usize = 18;
const LOOP: usize = 19;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Domain {
    Flag,
    Numbers(i64),
    Letters(i64),
}

impl Domain {
    pub fn size(self) -> i64 {
        match self {
            Self::Flag => 2,
            Self::Numbers(size) | Self::Letters(size) => size,
        }
    }

    pub fn text(self) -> String {
        match self {
            Self::Flag => "bool".into(),
            Self::Numbers(size) => format!("0..{}", size - 1),
            Self::Letters(size) => format!("letters({size})"),
        }
    }

    pub fn label(self, value: i64) -> String {
        match self {
            Self::Flag => (value == 1).to_string(),
            Self::Numbers(_) => value.to_string(),
            Self::Letters(_) => char::from(b'A' + value as u8).to_string(),
        }
    }

    pub fn constant(self, value: i64) -> Expr {
        let quote = if matches!(self, Self::Letters(_)) { "\"" } else { "" };
        Expr::new(format!("{quote}{}{quote}", self.label(value)), 0, move |_| value)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Variable {
    pub name: &'static str,
    pub place: usize,
    /// The indices, if it is an array.
    pub index: Option<Domain>,
    pub of: Domain,
}

impl Variable {
    /// The index in the `next` of an array, and the member in `goal any`.
    pub fn item(of: Domain) -> Self {
        Self { name: "i", place: ITEM, index: None, of }
    }

    pub fn shown(count: usize) -> Self {
        Self { name: "shown", place: SHOWN, index: None, of: Domain::Numbers(count as i64) }
    }

    pub fn items(self) -> u32 {
        self.index.map_or(1, Domain::size) as u32
    }

    pub fn size(self) -> i64 {
        self.of.size().pow(self.items())
    }

    pub fn digit(self, value: i64, item: u32) -> i64 {
        value / self.of.size().pow(item) % self.of.size()
    }

    pub fn get(self) -> Expr {
        Expr::new(self.name.into(), 1 << self.place, move |values| values[self.place])
    }

    pub fn at(self, index: &Expr) -> Expr {
        let (text, index) = (format!("{}[{}]", self.name, index.text), index.clone());
        Expr::new(text, 1 << self.place | index.reads, move |values| {
            self.digit(values[self.place], index.of(values) as u32)
        })
    }

    pub fn is(self, value: i64) -> Expr {
        self.get().op("==", &self.of.constant(value))
    }

    pub fn declaration(self) -> String {
        let index = self.index.map_or(String::new(), |index| format!("[{}]", index.text()));
        format!("{}{index}: {}", self.name, self.of.text())
    }
}

/// Every way to give values to some variables, on top of `base`.
pub fn fillings(base: Values, variables: &[Variable]) -> Vec<Values> {
    variables.iter().fold(vec![base], |ways, variable| {
        let with = |way: Values| (0..variable.size()).map(move |v| set(way, variable.place, v));
        ways.into_iter().flat_map(with).collect()
    })
}

pub fn set(mut values: Values, place: usize, value: i64) -> Values {
    values[place] = value;
    values
}

#[derive(Clone)]
pub struct Expr {
    pub text: String,
    /// A bit for the place of each variable in it.
    pub reads: u32,
    value: Rc<dyn Fn(&Values) -> i64>,
}

impl Expr {
    fn new(text: String, reads: u32, value: impl Fn(&Values) -> i64 + 'static) -> Self {
        Self { text, reads, value: Rc::new(value) }
    }

    pub fn of(&self, values: &Values) -> i64 {
        (self.value)(values)
    }

    pub fn holds(&self, values: &Values) -> bool {
        self.of(values) == 1
    }

    pub fn op(&self, sign: &str, other: &Self) -> Self {
        let apply: fn(i64, i64) -> i64 = match sign {
            "+" => |a, b| a + b,
            "-" => |a, b| a - b,
            "%" => i64::rem_euclid,
            "min" | "and" => i64::min,
            "max" | "or" => i64::max,
            "==" => |a, b| (a == b).into(),
            "!=" => |a, b| (a != b).into(),
            "<" => |a, b| (a < b).into(),
            "<=" | "implies" => |a, b| (a <= b).into(),
            _ => panic!("no operator {sign}"),
        };
        let text = match sign {
            "min" | "max" => format!("{sign}({}, {})", self.text, other.text),
            _ => format!("({} {sign} {})", self.text, other.text),
        };
        let (a, b) = (self.value.clone(), other.value.clone());
        Self::new(text, self.reads | other.reads, move |values| apply(a(values), b(values)))
    }

    /// Like [`op`](Self::op), with a number on the right.
    pub fn by(&self, sign: &str, other: i64) -> Self {
        self.op(sign, &number(other))
    }

    pub fn not(&self) -> Self {
        let value = self.value.clone();
        Self::new(format!("(not {})", self.text), self.reads, move |values| 1 - value(values))
    }

    pub fn then(&self, yes: &Self, no: &Self) -> Self {
        let text = format!("(if {} then {} else {})", self.text, yes.text, no.text);
        let [test, a, b] = [self, yes, no].map(|part| part.value.clone());
        Self::new(text, self.reads | yes.reads | no.reads, move |values| {
            if test(values) == 1 { a(values) } else { b(values) }
        })
    }

    pub fn bit(&self) -> Self {
        self.then(&number(1), &number(0))
    }
}

pub fn number(value: i64) -> Expr {
    Domain::Numbers(0).constant(value)
}

pub fn truth(value: bool) -> Expr {
    Domain::Flag.constant(value.into())
}

/// `all`, `any` or `count` over a set. Loops do not nest.
pub fn over(word: &'static str, set_of: Domain, body: impl FnOnce(&Expr) -> Expr) -> Expr {
    let body = body(&Variable { name: "j", place: LOOP, index: None, of: set_of }.get());
    let text = format!("{word}(j in {}: {})", set_of.text(), body.text);
    Expr::new(text, body.reads & !(1 << LOOP), move |values| {
        let count: i64 = (0..set_of.size()).map(|j| body.of(&set(*values, LOOP, j))).sum();
        match word {
            "all" => (count == set_of.size()).into(),
            "any" => (count > 0).into(),
            _ => count,
        }
    })
}

/// An explicit table with an entry for each value of some variables, which are no arrays.
pub fn table(variables: &[Variable], entry: &mut dyn FnMut() -> Expr) -> Expr {
    let Some((first, rest)) = variables.split_first() else { return entry() };
    let last = table(rest, entry);
    (0..first.size() - 1).rev().fold(last, |other, v| first.is(v).then(&table(rest, entry), &other))
}
