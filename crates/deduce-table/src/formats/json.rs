//! JSON: a record for each item, and a field for each test. A list in a field is an open cell.
//!
//! Values stay raw slices of the text, so that numbers keep their digits, and a fault its place.

use std::borrow::Cow;
use std::fmt;

use rustc_hash::FxHashMap;
use serde::Deserialize;
use serde::de::{Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use super::choice;
use crate::input::diagnostic::Diagnostic;
use crate::input::source::Source;
use crate::limits::{RECORDS_MAX_NESTING, TABLE_MAX_COLUMNS, TABLE_MAX_ROWS};
use crate::sheet::{Origin, Sheet};
use crate::text::{listed, quoted};

const SHAPE: &str = r#"write a list of records, such as [{"name": "ant", "legs": 6}, …]"#;

/// The field that names the items, wherever it stands: the order of fields means nothing in JSON.
const NAME: &str = "name";

/// The longest name that the fields of an inner object share; each of them repeats it.
const MAX_PREFIX: usize = 200;

/// The members of an object, in order and with any repeats.
struct Fields<'a>(Vec<(String, &'a RawValue)>);

struct Reader<'a> {
    source: &'a Source,
    sheet: Sheet,
    /// Each field's column, and the last row that had it.
    columns: FxHashMap<String, (u32, usize)>,
}

pub(super) fn read(source: &Source, wanted: Option<&str>) -> Result<Sheet, Diagnostic> {
    let stream = serde_json::Deserializer::from_str(source.text()).into_iter::<&RawValue>();
    let values: Result<Vec<_>, _> = stream.take(TABLE_MAX_ROWS + 1).collect();
    let values = values.map_err(|error| malformed(source, &error))?;
    let sheet = Sheet::new(source, Origin::Records);
    let mut reader = Reader { source, sheet, columns: FxHashMap::default() };
    match (&values[..], wanted) {
        (&[whole], _) if is_object(whole) => reader.object(whole, wanted)?,
        (_, Some(wanted)) => choice::named(source, &[], wanted).map(drop)?,
        (&[whole], _) if is_list(whole) => reader.list(&reader.parse::<Vec<_>>(whole)?)?,
        // JSON Lines.
        (lines, _) => reader.list(lines)?,
    }
    let Reader { mut sheet, columns, .. } = reader;
    if sheet.rows.is_empty() {
        return Err(sheet.whole("the JSON holds no record").with_hint(SHAPE.to_owned()));
    }
    for (name, (column, _)) in columns {
        sheet.set(1, column, [name])?;
    }
    sheet.sort();
    Ok(sheet)
}

impl<'a> Reader<'a> {
    /// An object that holds the list of records, or one with a record for each name.
    fn object(&mut self, whole: &'a RawValue, wanted: Option<&str>) -> Result<(), Diagnostic> {
        let Fields(members) = self.parse(whole)?;
        if members.iter().any(|(k, v)| k == "format" && v.get() == "\"deduce-strategy\"") {
            let hint = "name the game first, as in `deduce verify GAME TREE`".to_owned();
            return Err(self.sheet.whole("this is a saved strategy, not a game").with_hint(hint));
        }
        let starts_with_record = |list: &RawValue| list.get()[1..].trim_start().starts_with('{');
        let lists = members.iter().filter(|(_, value)| is_list(value) && starts_with_record(value));
        let (names, lists): (Vec<_>, Vec<&RawValue>) = lists.cloned().unzip();
        let picked = match (wanted, &names[..]) {
            (Some(wanted), _) => choice::named(self.source, &names, wanted)?,
            (None, []) => return self.named_records(whole, &members),
            (None, [_]) => 0,
            (None, _) => {
                let all = listed(names.iter().map(|name| quoted(name)));
                let error =
                    self.sheet.whole(format!("the JSON has several lists of records: {all}"));
                let largest = (0..lists.len()).max_by_key(|&at| lists[at].get().len()).unwrap_or(0);
                return Err(
                    error.with_remedy("for the largest", [("sheet", names[largest].clone())])
                );
            }
        };
        self.sheet.left_out = choice::others("list", &names, picked);
        self.list(&self.parse::<Vec<_>>(lists[picked])?)
    }

    fn named_records(
        &mut self,
        whole: &RawValue,
        members: &[(String, &'a RawValue)],
    ) -> Result<(), Diagnostic> {
        if !members.iter().all(|(_, value)| is_object(value)) {
            return Err(self.fault(whole, "this object holds no list of records", SHAPE));
        }
        self.columns.insert("(key)".into(), (0, 0));
        for (number, (name, record)) in (2..).zip(members) {
            self.sheet.set(number, 0, [name])?;
            self.record(number, "", record, 0)?;
        }
        Ok(())
    }

    fn list(&mut self, records: &[&'a RawValue]) -> Result<(), Diagnostic> {
        if records.len() > TABLE_MAX_ROWS {
            return Err(self.sheet.past(TABLE_MAX_ROWS, "rows"));
        }
        if records.iter().all(|row| is_list(row)) {
            self.sheet.origin = Origin::Lists;
            for (number, row) in (1..).zip(records) {
                for (column, value) in (0..).zip(self.parse::<Vec<_>>(row)?) {
                    self.cell(number, column, value)?;
                }
            }
            return Ok(());
        }
        if let Some(other) = records.iter().find(|record| !is_object(record)) {
            return Err(self.fault(other, "this value is no record", SHAPE));
        }
        let Fields(first) = self.parse(records[0])?;
        let is_name = |(key, value): &(String, &RawValue)| {
            key.eq_ignore_ascii_case(NAME) && !is_object(value)
        };
        self.columns.extend(first.into_iter().find(is_name).map(|(key, _)| (key, (0, 0))));
        (2..).zip(records).try_for_each(|(number, record)| self.record(number, "", record, 0))
    }

    /// The fields of an inner object are named like `leaf.shape`.
    fn record(
        &mut self,
        number: usize,
        prefix: &str,
        record: &'a RawValue,
        depth: usize,
    ) -> Result<(), Diagnostic> {
        if depth > RECORDS_MAX_NESTING || prefix.len() > MAX_PREFIX {
            let message = format!(
                "this object lies more than {RECORDS_MAX_NESTING} deep, or under names of more \
                 than {MAX_PREFIX} bytes, which is the limit"
            );
            return Err(self.fault(record, &message, "make the records flat"));
        }
        for (key, value) in self.parse::<Fields>(record)?.0 {
            let name = format!("{prefix}{key}");
            if is_object(value) {
                self.record(number, &format!("{name}."), value, depth + 1)?;
                continue;
            }
            let count = self.columns.len() as u32;
            let (column, last) = self.columns.entry(name).or_insert((count, 0));
            let (column, is_repeated) = (*column, std::mem::replace(last, number) == number);
            if is_repeated {
                let message = format!("record {} has the field {} twice", number - 1, quoted(&key));
                return Err(self.fault(value, &message, "keep one, or put both values in a list"));
            }
            if count as usize > TABLE_MAX_COLUMNS {
                return Err(self.sheet.past(TABLE_MAX_COLUMNS, "columns"));
            }
            self.cell(number, column, value)?;
        }
        Ok(())
    }

    fn cell(&mut self, number: usize, column: u32, value: &'a RawValue) -> Result<(), Diagnostic> {
        let members = if is_list(value) { self.parse(value)? } else { vec![value] };
        // An object or a list within a list is one outcome, as it is written.
        let text = |member: &&'a RawValue| match member.get() {
            "null" => Ok(Cow::Borrowed("")),
            text if text.starts_with('"') => self.parse::<String>(member).map(Cow::Owned),
            text => Ok(Cow::Borrowed(text)),
        };
        let texts: Result<Vec<_>, _> = members.iter().map(text).collect();
        self.sheet.set(number, column, texts?)
    }

    /// The whole text is known to be JSON, but for escapes that name no character.
    fn parse<T: Deserialize<'a>>(&self, value: &'a RawValue) -> Result<T, Diagnostic> {
        serde_json::from_str(value.get()).map_err(|error| {
            self.fault(
                value,
                &format!("the JSON is damaged: {}", cause(&error)),
                "correct this value",
            )
        })
    }

    fn fault(&self, value: &RawValue, message: &str, hint: &str) -> Diagnostic {
        let start = value.get().as_ptr().addr() - self.source.text().as_ptr().addr();
        Diagnostic::at(self.source, start..start + 1, message).with_hint(hint.to_owned())
    }
}

fn is_object(value: &RawValue) -> bool {
    value.get().starts_with('{')
}

fn is_list(value: &RawValue) -> bool {
    value.get().starts_with('[')
}

fn malformed(source: &Source, error: &serde_json::Error) -> Diagnostic {
    let lines = source.text().split_inclusive('\n').take(error.line().saturating_sub(1));
    let at = lines.map(str::len).sum::<usize>() + error.column().saturating_sub(1);
    Diagnostic::at(source, at..at + 1, format!("the JSON is damaged: {}", cause(error)))
}

/// An error without its place, which the diagnostic has.
fn cause(error: &serde_json::Error) -> String {
    let text = error.to_string();
    text.rsplit_once(" at line ").map_or(&text[..], |(cause, _)| cause).to_owned()
}

impl<'a> Deserialize<'a> for Fields<'a> {
    fn deserialize<D: Deserializer<'a>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Fields(Vec::new()))
    }
}

impl<'a> Visitor<'a> for Fields<'a> {
    type Value = Self;

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("an object")
    }

    fn visit_map<A: MapAccess<'a>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some(member) = map.next_entry()? {
            self.0.push(member);
        }
        Ok(self)
    }
}
