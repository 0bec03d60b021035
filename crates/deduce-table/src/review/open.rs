//! Notices cells that were read as one outcome, but seem to allow several.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};

use super::subject::Subject;
use crate::input::diagnostic::Diagnostic;
use crate::measure::plain_number;
use crate::model::{Class, Column};
use crate::parameters::{self, EMPTY};
use crate::text::{counted, fold, listed, quoted};
use crate::words;

const MARKS: [&str; 6] = ["/", ";", "|", ",", "or", "&"];

/// How many outcomes of a column are searched for marks.
const SAMPLE: usize = 1000;

/// Cells of one kind: the first of them, and how many there are.
#[derive(Default)]
struct Cells<'a> {
    first: Option<(&'a Column, &'a Class)>,
    count: usize,
    /// Their different words or marks.
    texts: Vec<&'a str>,
}

impl<'a> Cells<'a> {
    fn add(&mut self, column: &'a Column, class: &'a Class, text: &'a str) {
        // The other half of a yes-or-no pair has no cell.
        if !class.items.is_empty() {
            self.first.get_or_insert((column, class));
            self.count += class.items.len();
            if !self.texts.iter().any(|&known| fold(known) == fold(text)) {
                self.texts.push(text);
            }
        }
    }

    /// Such as ``cell B2 holds `V`, which was read as …; so were 3 more cells``.
    fn warning(&self, subject: &Subject, read_as: &str, others: &str) -> Option<Diagnostic> {
        let (column, class) = self.first?;
        let state = class
            .text
            .as_deref()
            .map_or("is empty".into(), |text| format!("holds {}", quoted(text)));
        let others = match self.count - 1 {
            0 => String::new(),
            1 => format!("; so was 1 more cell {others}"),
            more => format!("; so were {} {others}", counted(more, "more cell")),
        };
        let message = format!("{state}, which was read as {read_as}{others}");
        Some(subject.about(class.items[0], column.place, &message))
    }
}

/// In SDD, states are defined, and a description lists those that it means.
fn columns<'a>(subject: &Subject<'a>) -> impl Iterator<Item = &'a Column> + Clone {
    subject.columns().filter(|_| !subject.sheet.is_key())
}

fn keys(column: &Column) -> impl Iterator<Item = (&Class, Cow<'_, str>)> + Clone {
    column.values.iter().filter_map(|class| Some((class, fold(class.text.as_deref()?))))
}

/// Such as `Variable`, `?`, or `V` among `+` and `-`.
pub(super) fn words(subject: &Subject) -> Option<Diagnostic> {
    let (mut cells, mut terse, mut definite) = (Cells::default(), Vec::new(), FxHashSet::default());
    for column in columns(subject) {
        let others = keys(column).map(|(_, key)| key);
        let others = others.filter(|key| !words::is_open(key) && !words::is_terse_open(key));
        let has = |is_so: fn(&str) -> bool| others.clone().any(|key| is_so(&key));
        for (class, key) in keys(column).filter(|(_, key)| words::is_terse_open(key)) {
            // An `x` may be a tick and a `-` a no, unless the column has both already.
            let needs_both = matches!(&*key, "x" | "*" | "-");
            let has_minus = !needs_both && keys(column).any(|(_, key)| key == "-");
            let (yes, no) = (has(words::is_yes), has(words::is_no) || has_minus);
            let is_two_way = others.clone().all(|key| words::is_yes_or_no(&key));
            if is_two_way && (yes && no || (yes || no) && !needs_both) {
                terse.push((column, class, key));
            } else if others.clone().next().is_some() || needs_both {
                definite.insert(key);
            }
        }
        let open = keys(column).filter(|(_, key)| words::is_open(key));
        open.for_each(|(class, _)| cells.add(column, class, class.label()));
    }
    // `any` holds for the whole table, so a `-` that is a no elsewhere must stay. Among many
    // columns of letters, one that happens to have only `n` and `d` means nothing either.
    let two_way = terse.len();
    terse.retain(|(.., key)| !definite.contains(key) || key == "v" && two_way > definite.len());
    terse.into_iter().for_each(|(column, class, _)| cells.add(column, class, class.label()));
    let others = format!("with {}", listed(cells.texts.iter().map(|text| quoted(text))));
    let warning = cells.warning(subject, "an outcome of its own", &others)?;
    let advice = "if such an item may show any outcome of the test";
    Some(warning.with_remedy(advice, [("any", cells.texts.join(","))]))
}

/// Such as `oval/narrow`, where `oval` also stands in another cell of the column.
pub(super) fn marks(subject: &Subject) -> Option<Diagnostic> {
    let mut cells = Cells::default();
    for column in columns(subject).filter(|column| !subject.is_measured(column)) {
        let is_plain = |key: &str| {
            !key.contains("&#") && !words::is_open(key) && !words::is_link(key) && key.len() < 500
        };
        let keys: Vec<_> = keys(column).take(SAMPLE).filter(|(_, key)| is_plain(key)).collect();
        let mut found = FxHashSet::default();
        for name in MARKS {
            let mark = parameters::mark(name);
            if !keys.iter().any(|(_, key)| key.contains(&mark)) {
                continue;
            }
            let pieces =
                |key| str::split(key, &mark).map(str::trim).filter(|piece| !piece.is_empty());
            let mut counts = FxHashMap::<_, usize>::default();
            for (_, key) in &keys {
                let own: FxHashSet<_> = pieces(key).collect();
                own.into_iter().for_each(|piece| *counts.entry(piece).or_default() += 1);
            }
            let wholes: FxHashSet<&str> = keys.iter().map(|(_, key)| &**key).collect();
            for (at, (class, key)) in keys.iter().enumerate() {
                // Dates, fractions and decimal commas share their digits by chance.
                let is_open = match pieces(key).any(|piece| plain_number(piece).is_some()) {
                    true => {
                        pieces(key).all(|piece| wholes.contains(piece))
                            && plain_number(key).is_none()
                    }
                    false => pieces(key).any(|piece| counts[piece] > 1),
                };
                if is_open && pieces(key).nth(1).is_some() && found.insert(at) {
                    cells.add(column, class, name);
                }
            }
        }
    }
    let others = format!("with {}", listed(cells.texts.iter().map(|text| quoted(text))));
    let warning = cells.warning(subject, "a single outcome", &others)?;
    let advice = "if such an item may show either of the outcomes";
    Some(warning.with_remedy(advice, [("either", cells.texts.join(" "))]))
}

pub(super) fn empty_cells(subject: &Subject) -> Option<Diagnostic> {
    let (mut cells, mut places, mut are_ticks) = (Cells::default(), Vec::new(), true);
    for column in subject.columns() {
        if let Some(class) = column.values.iter().find(|class| class.text.is_none()) {
            cells.add(column, class, "");
            places.push(column.place);
            are_ticks &= keys(column).all(|(_, key)| words::is_tick(&key));
        }
    }
    let others = match places.len() {
        ..=3 => format!("in {}", subject.titles(&places)),
        count => format!("in {count} tests"),
    };
    let warning = cells.warning(subject, "an outcome of its own", &others)?;
    let advice = match are_ticks {
        true => "that is right if an empty cell means no; if it means unknown",
        false => "fill in what is missing or merged; if an empty cell means unknown",
    };
    Some(warning.with_remedy(advice, [("any", EMPTY.into())]))
}
