//! Notices cells that seem to list outcomes, and cells that were split but seem to be one thing.

use rustc_hash::{FxHashMap, FxHashSet};

use super::open::{Cells, columns, keys};
use super::scope::Proposal;
use super::subject::Subject;
use crate::input::diagnostic::Diagnostic;
use crate::measure::plain_number;
use crate::model::{Class, Column};
use crate::opening::{Opening, bracketed, mark};
use crate::sheet::Origin;
use crate::text::{fold, quoted};
use crate::words;

const MARKS: [&str; 6] = ["/", ";", "|", ",", "or", "&"];

/// How many outcomes of a column are searched for marks.
const SAMPLE: usize = 1000;

/// Such as `oval/narrow`, where `oval` also stands in another cell of the column. Columns with other
/// marks get other warnings, but only where one remedy would harm one of them.
pub(super) fn lists(subject: &Subject, warnings: &mut Vec<Diagnostic>) -> Vec<Proposal> {
    const CONDITION: &str = "if such an item may show either of the outcomes";
    let mut found = Vec::new();
    let mut mixed = None;
    let Ok(openings) = subject.layout.openings(subject.given) else { return Vec::new() };
    for column in columns(subject).filter(|column| !subject.is_measured(column)) {
        let mut lists =
            lists_in(column, &openings[subject.layout.test_at(column.place).unwrap_or(0)]);
        // In a frame, a tuple is one outcome on purpose.
        lists.retain(|list| {
            subject.sheet.origin != Origin::Frame || !list.0.label().starts_with('(')
        });
        let marks: Vec<_> = MARKS.into_iter().filter(|&m| lists.iter().any(|l| l.1 == m)).collect();
        match (lists.first(), harmed(column, &marks)) {
            (Some(&(list, _)), Some(whole)) => _ = mixed.get_or_insert((column, list, whole)),
            (Some(_), None) => found.push((column, marks, lists)),
            (None, _) => {}
        }
    }
    if let Some((column, list, whole)) = mixed {
        let message = format!("holds {}, which was read as a single outcome", quoted(list.label()));
        let hint = match words::is_open(&fold(whole)) {
            true => format!("its mark would split {} too, so settle that first", quoted(whole)),
            false => format!(
                "its mark would split {} too; {CONDITION}, write `|` between them",
                quoted(whole)
            ),
        };
        warnings.push(subject.about(list.items[0], column.place, &message).with_hint(hint));
    }
    let all: Vec<_> = MARKS.into_iter().filter(|m| found.iter().any(|f| f.1.contains(m))).collect();
    let has = |column, name| keys(column).any(|(_, key)| key.contains(&mark(name)));
    let is_joint = found.iter().all(|(column, marks, _)| {
        all.iter().all(|name| marks.contains(name) || !has(column, name))
    });
    let mut groups = Vec::<(&[&str], Cells)>::new();
    for (column, marks, lists) in &found {
        let marks = if is_joint { &all[..] } else { marks };
        let group = groups.iter().position(|group| group.0 == marks).unwrap_or_else(|| {
            groups.push((marks, Cells::default()));
            groups.len() - 1
        });
        lists.iter().for_each(|&(class, mark)| groups[group].1.add(column, class, mark));
    }
    let proposal = |(marks, cells): (&[&str], Cells)| {
        let warning = cells.warning(subject, "a single outcome", &cells.with())?;
        let value = marks.join(" ");
        Some(Proposal {
            warning,
            condition: CONDITION,
            name: "either",
            value,
            places: cells.places,
        })
    };
    groups.into_iter().filter_map(proposal).collect()
}

fn pieces<'a>(key: &'a str, mark: &'a str) -> impl Iterator<Item = &'a str> + Clone {
    key.split(mark).map(str::trim).filter(|piece| !piece.is_empty())
}

/// The outcomes that seem to be lists, each with its mark. One that has a mark in force was quoted.
fn lists_in<'a>(column: &'a Column, opening: &Opening) -> Vec<(&'a Class, &'static str)> {
    let is_plain = |key: &str| {
        !key.contains("&#")
            && !words::is_open(key)
            && !words::is_link(key)
            && key.len() < 500
            && !opening.changes(key)
    };
    let keys =
        keys(column).take(SAMPLE).filter(|(class, key)| is_plain(key) && !class.items.is_empty());
    let keys: Vec<_> = keys.collect();
    let wholes: FxHashSet<&str> = keys.iter().map(|(_, key)| &**key).collect();
    let is_bracketed = |key: &str| {
        let is_known = |members: Vec<&str>| members.iter().any(|member| wholes.contains(member));
        bracketed(key).is_some_and(|members| key.contains(['\'', '"']) || is_known(members))
    };
    let mut marks: Vec<_> = keys.iter().map(|(_, key)| is_bracketed(key).then_some(",")).collect();
    for name in MARKS {
        let mark = mark(name);
        if !keys.iter().any(|(_, key)| key.contains(&mark)) {
            continue;
        }
        let mut counts = FxHashMap::<_, usize>::default();
        for (_, key) in &keys {
            let own: FxHashSet<_> = pieces(key, &mark).collect();
            own.into_iter().for_each(|piece| *counts.entry(piece).or_default() += 1);
        }
        for ((_, key), found) in keys.iter().zip(&mut marks).filter(|(_, found)| found.is_none()) {
            let mut pieces = pieces(key, &mark);
            let is_list = pieces.clone().nth(1).is_some()
                && !is_one_thing(key, &mark, &|piece| wholes.contains(piece))
                && match pieces.clone().any(|piece| plain_number(piece).is_some()) {
                    // Dates and fractions share their digits by chance.
                    true => pieces.all(|piece| wholes.contains(piece)),
                    false => pieces.any(|piece| counts[piece] > 1),
                };
            *found = is_list.then_some(name);
        }
    }
    // A remedy splits every cell of the column that has one of those marks, so all are named.
    let used: Vec<_> = MARKS.into_iter().filter(|&name| marks.contains(&Some(name))).collect();
    for ((_, key), found) in keys.iter().zip(&mut marks).filter(|(_, found)| found.is_none()) {
        *found = used.iter().copied().find(|name| key.contains(&mark(name)));
    }
    keys.iter().zip(marks).filter_map(|((class, _), mark)| Some((*class, mark?))).collect()
}

/// Whether a mark in a cell is part of one thing: `n/a`, a link, a decimal number, a rate such as
/// `2 l/min`, prose, or a fraction or date none of whose numbers is an outcome by itself.
fn is_one_thing(key: &str, mark: &str, is_outcome: &dyn Fn(&str) -> bool) -> bool {
    let pieces = || pieces(key, mark);
    let is_number = |piece: &str| piece.starts_with(|letter: char| letter.is_ascii_digit());
    let is_rate = || pieces().skip(1).any(words::is_divisor) && !pieces().any(is_outcome);
    let is_glued = !key.contains(&format!("{mark} "));
    let is_fraction = || is_glued && pieces().all(is_number) && !pieces().any(is_outcome);
    let is_prose =
        || pieces().any(|piece| piece.split(' ').count() > 4) && !pieces().any(is_outcome);
    key.contains(mark)
        && match mark {
            _ if words::is_link(key) || key.contains("&#") => true,
            "/" => words::is_open(key) && !key.contains('+') || is_rate() || is_fraction(),
            "," if bracketed(key).is_some() => false,
            "," => plain_number(key).is_some() && is_fraction() || is_prose(),
            " or " => words::is_vague(key) || is_prose(),
            _ => false,
        }
}

/// An outcome of a column that one of these marks would tear apart.
fn harmed<'a>(column: &'a Column, marks: &[&str]) -> Option<&'a str> {
    let wholes: FxHashSet<_> =
        keys(column).filter(|_| !marks.is_empty()).map(|(_, key)| key).collect();
    let is_torn = |key: &str| {
        marks.iter().any(|name| is_one_thing(key, &mark(name), &|piece| wholes.contains(piece)))
    };
    keys(column).find(|(_, key)| is_torn(key)).map(|(class, _)| class.label())
}

/// A cell that `either` has split, though it seems to be one thing. To name its column confirms it.
pub(super) fn torn(subject: &mut Subject) -> Option<Diagnostic> {
    let given = subject.given;
    let is_torn = |column: &Column, text: &str| {
        let is_definite = |item: &u32| column.open.binary_search(item).is_err();
        let is_outcome = |piece: &str| {
            keys(column).any(|(class, key)| key == piece && class.items.iter().any(is_definite))
        };
        let is_splitter = |mark: &&str| given.opening.changes(&format!("a{mark}b"));
        ["/", ",", " or "]
            .into_iter()
            .filter(is_splitter)
            .any(|m| is_one_thing(&fold(text), m, &is_outcome))
    };
    let mut first = None;
    let mut sound = Vec::new();
    let mut damaged = Vec::new();
    for column in
        columns(subject).filter(|column| !column.split.is_empty() && given.open.is_empty())
    {
        match column.split.iter().find(|(_, text)| is_torn(column, text)) {
            Some(cell) => {
                first.get_or_insert((column.place, cell));
                damaged.push(column.place);
            }
            None => sound.push(column.place),
        }
    }
    let (place, (item, text)) = first?;
    subject.settle(damaged);
    let message = format!("holds {}, which `either` has split into several outcomes", quoted(text));
    let warning = subject.about(*item, place, &message);
    Some(match () {
        () if words::is_open(&fold(text)) => {
            let remedy = [(format!("any.{}", subject.references(&[place])), text.clone())];
            warning.with_remedy("if it means that the outcome is not known", remedy)
        }
        () if sound.is_empty() => warning.with_hint("if it is one, leave out `either`".to_owned()),
        // `open` would confine `any` too.
        () if given.opening.has_words() => warning.with_hint(format!(
            "if it is one, write `either.{}` in place of `either`",
            subject.references(&sound)
        )),
        () => warning.with_remedy("if it is one", [("open", subject.references(&sound))]),
    })
}
