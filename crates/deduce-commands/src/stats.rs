//! What `--stats` prints: the work of an optimal search.

use deduce_strategy::{KindStats, Stats};

use crate::text::{self, grouped};

type Count = fn(&KindStats) -> u64;

const ROWS: [(&str, Count); 9] = [
    ("Positions searched", |kind| kind.positions),
    ("Experiments accepted", |kind| kind.accepted),
    ("Cut off by symmetry", |kind| kind.symmetry),
    ("Cut off by a witness", |kind| kind.witness),
    ("Cut off by counting", |kind| kind.counting),
    ("Cut off by the screen", |kind| kind.screen),
    ("Cut off by the cache", |kind| kind.cache),
    ("Cut off one step ahead", |kind| kind.one_step),
    ("Cut off by a search", |kind| kind.search),
];

/// The simplifications, and a table with a column for each kind of position.
pub(crate) fn stats_text(stats: &Stats) -> String {
    let simplified = match stats.simplifications.join("; ") {
        none if none.is_empty() => "nothing".to_owned(),
        some => some,
    };
    let simplified = text::facts(&[("Simplified", simplified)]);
    if stats.kinds.is_empty() {
        return format!("\n{simplified}No position had to be searched.\n");
    }
    let row = |name: &str, cell: &dyn Fn(&KindStats) -> String| {
        std::iter::once(name.to_owned()).chain(stats.kinds.iter().map(cell)).collect()
    };
    let mut rows = vec![row("Kind of position", &|kind| kind.kind.to_owned())];
    rows.extend(ROWS.map(|(name, count)| row(name, &|kind| grouped(count(kind)))));
    format!("\n{simplified}{}", text::table(&rows, 1))
}
