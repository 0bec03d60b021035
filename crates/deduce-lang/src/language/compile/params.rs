//! A game's parameters, and the values that the user gives them.

use std::path::{Path, PathBuf};

use deduce_game::Formula;
use deduce_game::spelling::{excerpt, suggest};
use deduce_table::{Diagnostic, LoadError, Source};
use rustc_hash::FxHashMap;

use super::Compiler;
use crate::fallible::Fallible;
use crate::language::decimal;
use crate::language::interval::Interval;
use crate::language::set::{Atom, Set};
use crate::language::syntax::ast::{Param, ParamKind, Program, Statement};
use crate::language::value::Value;
use crate::limits::MAX_NAME_CHARS;

pub struct Settings<'a> {
    given: FxHashMap<&'a str, &'a str>,
    pub in_force: Vec<(String, String)>,
}

impl<'a> Settings<'a> {
    /// Checks that the game has each parameter given. The last value given for one counts.
    pub fn new(
        source: &Source,
        program: &Program,
        given: &'a [(String, String)],
    ) -> Fallible<Self> {
        let names = program.statements.iter().filter_map(|statement| match statement {
            Statement::Param(param) => Some(&*param.name.text),
            _ => None,
        });
        let names: Vec<_> = names.collect();
        let given: Vec<_> = given.iter().map(|(name, value)| (name.trim(), value.trim())).collect();
        if let Some((name, _)) = given.iter().find(|setting| !names.contains(&setting.0)) {
            let hint = suggest(name, names.iter().copied()).unwrap_or_else(|| match names[..] {
                [] => "it has no parameters".into(),
                _ => format!("its parameters are: {}", names[..names.len().min(20)].join(", ")),
            });
            let message = format!("the game has no parameter `{}`", excerpt(name));
            return Err(Diagnostic::new(source.name(), message).with_hint(hint).into());
        }
        Ok(Self { given: given.into_iter().collect(), in_force: Vec::new() })
    }
}

impl Compiler<'_> {
    pub(super) fn param(&mut self, param: &Param, settings: &mut Settings) -> Fallible<()> {
        let name = &*param.name.text;
        let given = settings.given.get(name).copied();
        let default = param.default.as_ref().map(|value| self.evaluate(value)).transpose()?;
        self.at = param.name.span;
        let value = match (&param.kind, given, default) {
            (ParamKind::File, Some(""), _) => return Err(self.refuse(name, "", "a file")),
            (ParamKind::File, Some(path), _) => Value::File(Path::new(path).into()),
            (ParamKind::File, None, Some(default)) => Value::File(self.path(&default)?.into()),
            (ParamKind::Member(set), Some(text), _) => {
                let set = self.fixed_set(set)?;
                Value::Atom(self.given_member(name, text, &set)?)
            }
            (ParamKind::Member(set), None, Some(default)) => {
                let (set, atom) = (self.fixed_set(set)?, self.atom(&default)?);
                self.place(&set, &atom)?;
                Value::Atom(atom)
            }
            (ParamKind::LikeDefault, Some(text), Some(default)) => {
                let written = param.default.as_ref().map(|d| &self.source.text()[d.span.range()]);
                // `0.0` is whole, but is written to allow decimals.
                let has_point =
                    written.is_some_and(|it| it.contains('.') && it.parse::<f64>().is_ok());
                self.like(name, text, &default, has_point)?
            }
            (ParamKind::LikeDefault, None, Some(default)) => default,
            (kind, _, None) => {
                let value = if matches!(kind, ParamKind::File) { "FILE" } else { "VALUE" };
                let message = format!("the parameter `{name}` needs a value");
                return Err(self.hinted(message, format!("give one with `-D {name}={value}`")));
            }
        };
        let text = match &value {
            Value::File(path) => path.display().to_string(),
            Value::Truth(truth @ (Formula::TRUE | Formula::FALSE)) => {
                (*truth == Formula::TRUE).to_string()
            }
            Value::Long(long) if long.addends.iter().all(|addend| addend.len() == 1) => {
                let written = param.default.as_ref().map(|d| &self.source.text()[d.span.range()]);
                given.or(written).unwrap_or_default().to_owned()
            }
            _ => self.atom(&value)?.to_string(),
        };
        settings.in_force.push((name.into(), text));
        self.cells[param.name.cell] = Some(value);
        Ok(())
    }

    /// The file that a value names. A name in the rules is relative to the file that holds them.
    pub(super) fn path(&self, value: &Value) -> Fallible<PathBuf> {
        let folder = self.source.path().and_then(Path::parent).unwrap_or(Path::new(""));
        match value {
            Value::File(path) => Ok(path.to_path_buf()),
            Value::Atom(name) => Ok(folder.join(name.to_string())),
            _ => Err(self.expected("a file", value)),
        }
    }

    fn given_member(&mut self, name: &str, text: &str, set: &Set) -> Fallible<Atom> {
        let exact = Atom::new(text);
        if set.place(&exact).is_some() {
            return Ok(exact);
        }
        self.charge(set.len())?;
        let (lower, labels) = (text.to_lowercase(), set.iter().map(|atom| atom.to_string()));
        let labels: Vec<_> = labels.collect();
        match labels.iter().position(|label| label.to_lowercase() == lower) {
            Some(place) => Ok(set.get(place)),
            None => {
                let message = format!("`{name}` takes one of {set}, not `{}`", excerpt(text));
                let hint = suggest(text, labels.iter().map(String::as_str));
                Err(self.diagnostic(message).with_hint(hint).into())
            }
        }
    }

    /// Reads `text` as a value of the same kind as the default.
    fn like(
        &mut self,
        name: &str,
        text: &str,
        default: &Value,
        has_point: bool,
    ) -> Fallible<Value> {
        match (default, &*text.to_lowercase()) {
            (Value::Truth(_), "true" | "yes" | "1") => return Ok(Value::Truth(Formula::TRUE)),
            (Value::Truth(_), "false" | "no" | "0") => return Ok(Value::Truth(Formula::FALSE)),
            (Value::Truth(_), _) => return Err(self.refuse(name, text, "`true` or `false`")),
            _ => {}
        }
        let like = match default {
            Value::Long(long) => Some(long.addends[0][0].1.high.floor() as i64),
            _ => self.atom(default)?.decimal().map(|number| number.0),
        };
        let Some(like) = like else {
            let length = text.chars().count();
            if !(1..=MAX_NAME_CHARS).contains(&length) || text.contains(char::is_control) {
                return Err(self.refuse(name, text, &format!("1 to {MAX_NAME_CHARS} letters")));
            }
            return Ok(Value::Atom(Atom::new(text)));
        };
        let is_whole = !has_point && matches!(default, Value::Atom(Atom::Whole(_)));
        let wanted = if is_whole { "a whole number" } else { "a number" };
        match decimal::parse(text) {
            Err(fault @ decimal::Fault::TooLong) => match Interval::parse(text) {
                Some(value) if !is_whole && (like < 0 || value.high > 0.0) => {
                    self.long_constant(value)
                }
                _ => Err(self.error(format!("the value given for `{name}` {fault}"))),
            },
            Ok((..0, _)) if like >= 0 => {
                Err(self.refuse(name, text, &format!("{wanted} that is not negative")))
            }
            Ok((digits, decimals)) if decimals == 0 || !is_whole => {
                Ok(self.constant(digits, decimals))
            }
            _ => Err(self.refuse(name, text, wanted)),
        }
    }

    fn refuse(&self, name: &str, text: &str, wanted: &str) -> LoadError {
        self.error(format!("`{name}` takes {wanted}, not `{}`", excerpt(text)))
    }
}
