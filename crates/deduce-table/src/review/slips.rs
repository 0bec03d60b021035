//! Notices small slips: outcomes that differ only in spelling, and names that are nearly keywords.

use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;

use super::subject::Subject;
use crate::input::diagnostic::Diagnostic;
use crate::number::parse;
use crate::rows::is_total;
use crate::sheet::Origin;
use crate::text::{fold, quoted};
use crate::words::is_nearly;

pub(super) fn warnings(subject: &Subject) -> impl Iterator<Item = Diagnostic> {
    let total = "delete the row if it adds up the others";
    let cost = "if the row says what each test costs, name it just `cost`";
    let rule = "delete the row if it only underlines the header";
    let is_rule = |key: &str| key.len() > 2 && key.chars().all(|letter| "-=:`".contains(letter));
    let all = [
        index(subject),
        cost_column(subject),
        odd_item(subject, is_total, total),
        odd_item(subject, |key| is_nearly(key, "cost"), cost),
        odd_item(subject, is_rule, rule),
        lookalikes(subject),
        respelt(subject),
    ];
    // In a key, no name is a keyword and no state a slip.
    all.into_iter().flatten().filter(|_| !subject.sheet.is_key())
}

fn index(subject: &Subject) -> Option<Diagnostic> {
    let place = subject.layout.index.filter(|_| subject.given.name.is_none())?;
    let message = "is empty, and the column only numbers the rows, so it was left out";
    let warning =
        subject.sheet.about(subject.layout.header.top, place, &subject.sheet.oriented(message));
    Some(warning.with_hint("give it a header to keep it".to_owned()))
}

fn cost_column(subject: &Subject) -> Option<Diagnostic> {
    let mut columns = subject.columns().filter(|column| !subject.is_measured(column));
    let place = columns.find(|column| is_nearly(&fold(subject.header(column)), "cost"))?.place;
    let warning =
        subject.sheet.about(subject.layout.header.top, place, "was read as the name of a test");
    let advice = "what the tests cost goes in a row named `cost`; to leave this column out";
    Some(
        warning.with_remedy(
            &subject.sheet.oriented(advice),
            [("ignore", subject.references(&[place]))],
        ),
    )
}

fn odd_item(subject: &Subject, is_odd: impl Fn(&str) -> bool, hint: &str) -> Option<Diagnostic> {
    let answer = subject.table.answers.iter().find(|answer| is_odd(&fold(answer.label())))?;
    let warning =
        subject.about(answer.items[0], subject.layout.names?, "was read as the name of an item");
    Some(warning.with_hint(subject.sheet.oriented(hint)))
}

/// Outcomes such as `2` and `2.0`, or `yes` and `yes.`, which would tell items apart by a slip.
fn lookalikes(subject: &Subject) -> Option<Diagnostic> {
    let columns = subject.columns().filter(|column| !subject.is_measured(column));
    let mut pairs = columns.filter_map(|column| {
        let mut seen = FxHashMap::default();
        column.values.iter().filter(|class| !class.items.is_empty()).find_map(|class| {
            let key: String = fold(class.text.as_deref()?).nfkc().collect();
            let key = key.trim_end_matches('.').replace(['−', '–'], "-");
            let number = parse(&key.replace(',', "."), '.').map_err(|_| key);
            Some((column.place, seen.insert(number, class)?, class))
        })
    });
    let (place, first, second) = pairs.next()?;
    let others: Vec<_> = pairs.map(|(place, ..)| place).collect();
    let others = match others[..] {
        [] => String::new(),
        _ => format!("; there are such pairs in {} too", subject.titles(&others)),
    };
    let message = format!(
        "holds {} and {} holds {}, which count as different outcomes{others}",
        quoted(second.label()),
        subject.sheet.cell_name(subject.layout.items[first.items[0] as usize], place),
        quoted(first.label()),
    );
    let hint = "if they are the same, write them alike".to_owned();
    Some(subject.about(second.items[0], place, &message).with_hint(hint))
}

/// In lists and the long form a name is typed many times, and each slip makes a new test or item.
fn respelt(subject: &Subject) -> Option<Diagnostic> {
    let Origin::Reshaped(..) = subject.sheet.origin else { return None };
    let pair = |names: Vec<&str>| {
        let mut seen = FxHashMap::default();
        names.into_iter().find_map(|name| {
            let key: String = fold(name).nfkc().filter(|letter| !" _.".contains(*letter)).collect();
            Some([seen.insert(key, quoted(name))?, quoted(name)])
        })
    };
    let tests = pair(subject.table.columns.iter().map(|column| &column.name[..]).collect());
    let ([first, second], kind) = match tests {
        Some(tests) => (tests, "tests"),
        None => (pair(subject.table.answers().collect())?, "items"),
    };
    let warning = subject.sheet.whole(format!("{first} and {second} count as different {kind}"));
    Some(warning.with_hint("if they are the same, write them alike".to_owned()))
}
