//! Warnings about a table that is a game, but perhaps not the one that was meant.

use deduce_game::spelling::excerpt;
use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;

use super::classes::{Class, Classes};
use super::layout::Layout;
use super::number::parse;
use super::sheet::{Sheet, cell_name};
use crate::diagnostic::Diagnostic;

/// How many findings of one kind are named.
const MAX_NAMED: usize = 10;

pub(super) struct Review<'a> {
    pub sheet: &'a Sheet<'a>,
    pub layout: &'a Layout<'a>,
    pub classes: &'a Classes,
}

impl Review<'_> {
    pub fn warnings(&self) -> Vec<Diagnostic> {
        [self.empty_cells(), self.lookalikes(), self.twins()].concat()
    }

    fn empty_cells(&self) -> Vec<Diagnostic> {
        let tests = self.layout.tests.iter().zip(&self.classes.outcomes);
        let gaps =
            tests.filter_map(|(test, all)| Some((test, all.iter().find(|c| c.cell.is_none())?)));
        self.first_few("columns with empty cells", gaps, |(&test, class)| {
            let others = match class.items.len() - 1 {
                0 => String::new(),
                count => format!(" (and {count} more in its column)"),
            };
            let name = excerpt(&self.sheet.text(test));
            let message = format!("is empty{others}, which counts as an outcome of `{name}`");
            let row = self.layout.items[class.items[0]];
            self.sheet.about(row, test.column, &message, "fill it in if that is not meant")
        })
    }

    /// Outcomes such as `2` and `2.0`, or `yes` and `yes.`, which would tell items apart by a slip.
    fn lookalikes(&self) -> Vec<Diagnostic> {
        let tests = self.layout.tests.iter().zip(&self.classes.outcomes);
        let pairs = tests.filter_map(|(test, classes)| {
            let mut seen = FxHashMap::default();
            classes.iter().find_map(|class| {
                let key: String = self.sheet.key(class.cell?).nfkc().collect();
                let key = key.trim_end_matches('.');
                let number = parse(&key.replace(',', "."), '.').map_err(|_| key.to_owned());
                Some((test.column, seen.insert(number, class)?, class))
            })
        });
        self.first_few("columns with such outcomes", pairs, |(column, first, second)| {
            let [row, other] = [second, first].map(|class| self.layout.items[class.items[0]]);
            let message = format!(
                "holds `{}` and {} holds `{}`, which count as different outcomes",
                excerpt(&second.label(self.sheet)),
                cell_name(other, column),
                excerpt(&first.label(self.sheet)),
            );
            self.sheet.about(row, column, &message, "if they are the same, write them alike")
        })
    }

    fn twins(&self) -> Vec<Diagnostic> {
        // Two items have the same number here while no test so far tells them apart.
        let mut twins = vec![0; self.layout.items.len()];
        self.classes.outcomes.iter().for_each(|classes| refine(&mut twins, classes));
        let groups = confusions(&self.classes.answers, &twins).into_iter();
        self.first_few("groups of items that no test tells apart", groups, |group| {
            let name = |&(answer, _): &(usize, _)| {
                format!("`{}`", excerpt(&self.classes.answers[answer].label(self.sheet)))
            };
            let mut others: Vec<_> = group[1..].iter().take(MAX_NAMED).map(name).collect();
            others.extend(group.get(MAX_NAMED + 1).map(|_| "and more".to_owned()));
            let message = format!(
                "names {}, which no test tells from {}",
                name(&group[0]),
                others.join(", ")
            );
            let hint = "add a test that does, or give them one name to make them one answer";
            self.sheet.about(self.layout.items[group[0].1], self.layout.names, &message, hint)
        })
    }

    /// Describes the first few findings, and counts the rest.
    fn first_few<T>(
        &self,
        plural: &str,
        mut findings: impl Iterator<Item = T>,
        describe: impl Fn(T) -> Diagnostic,
    ) -> Vec<Diagnostic> {
        let mut warnings: Vec<_> = findings.by_ref().take(MAX_NAMED).map(describe).collect();
        let count = MAX_NAMED + findings.count();
        if count > MAX_NAMED {
            let message = format!("in all there are {count} {plural}");
            warnings.push(Diagnostic::new(self.sheet.source.name(), message));
        }
        warnings
    }
}

/// Splits the groups of twins by one more test. A group's number is its first item.
fn refine(twins: &mut [usize], classes: &[Class]) {
    // For each old group: the last class that met it, and its first item in that class.
    let mut met = vec![(usize::MAX, 0); twins.len()];
    for (place, class) in classes.iter().enumerate() {
        for &item in &class.items {
            let group = &mut met[twins[item]];
            if group.0 != place {
                *group = (place, item);
            }
            twins[item] = group.1;
        }
    }
}

/// The groups of twins that have several names, as each answer with one of its items.
fn confusions(answers: &[Class], twins: &[usize]) -> Vec<Vec<(usize, usize)>> {
    let mut groups: Vec<Vec<(usize, usize)>> = vec![Vec::new(); twins.len()];
    for (answer, class) in answers.iter().enumerate() {
        for &item in &class.items {
            let group = &mut groups[twins[item]];
            if group.last().is_none_or(|last| last.0 != answer) {
                group.push((answer, item));
            }
        }
    }
    groups.retain(|group| group.len() > 1);
    groups
}
