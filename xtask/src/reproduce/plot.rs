//! The paper's plot: the average number of weighings against the number of coins.
//!
//! The paper prints none of its values, so they are compared with those in `tests/reference.tsv`.

use std::ops::RangeInclusive;

use serde_json::Value;

use super::figure::text;
use super::section::{Results, Section, Verdict};
use crate::reference;
use crate::reference::Row;
use crate::shell::Result;

const COINS: RangeInclusive<u64> = 3..=80;

/// The optimum, then the rankings.
const STRATEGIES: [&str; 7] = [
    "optimal-average",
    "max-models",
    "exp-models",
    "ent-models",
    "parts",
    "min-fixed",
    "exp-fixed",
];

const ABOUT: &str = "\
![The average number of weighings against the number of coins](plot.svg)

The paper prints no values for its plot. The points that `tests/reference.tsv` has are checked
against it, and no ranking may lie below the optimum.";

pub fn commands() -> Vec<String> {
    let (first, last, strategies) = (COINS.start(), COINS.end(), STRATEGIES.join(","));
    vec![format!(
        "compare coins --sweep coins={first}..{last} --until known --strategy {strategies} -o plot.svg"
    )]
}

pub fn report(results: &Results) -> Result<Section> {
    let points = results[&commands()[0]]["results"].as_array().ok_or("the sweep has no results")?;
    let (known, head) = (reference::rows()?, [&["Coins"], &STRATEGIES[..]].concat());
    let mut section = Section::new("The plot: counterfeit coins", ABOUT, &head);
    for coins in COINS {
        let points = STRATEGIES.map(|strategy| {
            points.iter().find(|point| point["value"] == coins && point["strategy"] == strategy)
        });
        let averages = points.map(|point| text(point.and_then(|it| it["average"].as_f64()), 4));
        let cells = [coins.to_string()].into_iter().chain(averages).collect();
        section.push(cells, judge(coins, points, &known));
    }
    Ok(section)
}

fn judge(coins: u64, points: [Option<&Value>; 7], known: &[Row]) -> Vec<Verdict> {
    let (settings, mut verdicts) = (format!("coins={coins}"), Vec::new());
    let total = |point: &Value| point["total"].as_u64();
    for (strategy, point) in STRATEGIES.into_iter().zip(points) {
        let row = known.iter().find(|row| {
            row.game == "coins" && row.settings == settings && row.strategy == strategy
        });
        verdicts.push(match (point, row) {
            (None, _) => Err(format!("{strategy} has no result")),
            (Some(point), _) if total(point) < points[0].and_then(total) => {
                Err(format!("{strategy} lies below the optimum"))
            }
            (Some(point), Some(row)) => match row.faults(point).join(", ") {
                faults if faults.is_empty() => Ok("equal to the reference".into()),
                faults => Err(format!("{strategy}: {faults}")),
            },
            (Some(_), None) => continue,
        });
    }
    verdicts
}
