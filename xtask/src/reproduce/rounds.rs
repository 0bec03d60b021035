//! The paper's first two tables: how many experiments `Experiments(φ)` leaves, on average over the
//! nodes of each round of a ranking tree.
//!
//! The exact numbers of classes under the paper's Definition 10 were found by brute force, with a
//! program that shares no code with Deduce.

use std::cmp::Ordering::{Equal, Greater, Less};

use serde_json::Value;

use super::figure::{compare, text};
use super::section::{Results, Section, Verdict};
use crate::shell::Result;

/// A figure for each round.
type Rounds = &'static [f64];

/// The coins; the paper's first and second phase; the exact numbers of classes.
#[rustfmt::skip]
const COINS: [(u32, Rounds, Rounds, Rounds); 3] = [
    (26, &[13.0, 4365.0, 603.0, 76.3], &[13.0, 861.7, 36.4, 4.2], &[13.0, 352.3, 14.0, 2.0]),
    (39, &[19.0, 26638.7, 2263.0, 214.7], &[19.0, 3318.0, 88.1, 7.2], &[19.0, 1260.0, 32.3, 3.3]),
    (50, &[25.0, 83625.0, 5733.4, 405.1, 153.2], &[25.0, 8591.0, 172.2, 10.4, 4.1],
        &[25.0, 3302.3, 61.3, 4.4, 2.0]),
];

/// Pegs, colours and ranking; the paper's second phase; the exact numbers of classes.
#[rustfmt::skip]
const MASTERMIND: [(u32, u32, &str, Rounds, Rounds); 6] = [
    (3, 8, "max-models", &[3.0, 17.38, 72.31, 71.54, 25.36], &[3.0, 13.88, 37.03, 17.08, 2.17]),
    (3, 8, "parts", &[3.0, 17.38, 87.83, 87.98, 31.97], &[3.0, 13.88, 49.0, 23.89, 2.16]),
    (4, 6, "max-models", &[5.0, 34.91, 243.4, 344.02], &[5.0, 32.27, 127.85, 17.52]),
    (4, 6, "parts", &[5.0, 106.62, 580.03, 417.02], &[5.0, 91.54, 369.93, 27.45, 2.33]),
    (5, 3, "max-models", &[5.0, 59.25, 121.45], &[5.0, 32.06, 2.89]),
    (5, 3, "parts", &[5.0, 59.25, 186.9], &[5.0, 32.06, 4.18]),
];

const ABOUT_COINS: &str = "\
The mean number of experiments that each phase leaves in each round of the `max-models` tree.
Round 1 must equal the paper. Later rounds measure the strength of a reduction, so less is better,
down to the exact number of classes of equivalent experiments.";

const ABOUT_MASTERMIND: &str = "\
The mean number of experiments that both phases leave in each round, judged as in the first table.
The `parts` tree of 4x6 has a fifth round, as the brute force has too; the paper prints a dash.";

fn coin_command(coins: u32) -> String {
    format!("solve coins -D coins={coins} --until known --strategy max-models --rounds")
}

fn mastermind_command(pegs: u32, colors: u32, ranking: &str) -> String {
    let game = format!("mastermind -D pegs={pegs} -D colors={colors}");
    format!("solve {game} --until known --strategy {ranking} --rounds")
}

pub fn coin_commands() -> Vec<String> {
    COINS.iter().map(|row| coin_command(row.0)).collect()
}

pub fn mastermind_commands() -> Vec<String> {
    MASTERMIND.iter().map(|row| mastermind_command(row.0, row.1, row.2)).collect()
}

pub fn coins(results: &Results) -> Result<Section> {
    let head = ["Coins", "Phase", "Round", "Paper", "Deduce", "Exact"];
    let mut section = Section::new("First table: counterfeit coins", ABOUT_COINS, &head);
    for (coins, one, two, exact) in COINS {
        let (result, label) =
            (&results[&coin_command(coins)], |n: u32| [coins, n].map(|n| n.to_string()));
        add(&mut section, label(1), [one, &means(result, "phase_one")?, &[]], 1);
        add(&mut section, label(2), [two, &means(result, "phase_two")?, exact], 1);
    }
    Ok(section)
}

pub fn mastermind(results: &Results) -> Result<Section> {
    let head = ["Size", "Ranking", "Round", "Paper", "Deduce", "Exact"];
    let mut section = Section::new("Second table: Mastermind", ABOUT_MASTERMIND, &head);
    for (pegs, colors, ranking, paper, exact) in MASTERMIND {
        let ours = means(&results[&mastermind_command(pegs, colors, ranking)], "phase_two")?;
        add(&mut section, [format!("{pegs}x{colors}"), ranking.into()], [paper, &ours, exact], 2);
    }
    Ok(section)
}

fn means(result: &Value, phase: &str) -> Result<Vec<f64>> {
    let means = || result["rounds"].as_array()?.iter().map(|round| round[phase].as_f64()).collect();
    let means: Option<_> = means();
    Ok(means.ok_or_else(|| format!("no `{phase}` for each round in {result}"))?)
}

/// Adds a row for each round that the paper, we or the brute force have.
fn add(section: &mut Section, label: [String; 2], columns: [&[f64]; 3], decimals: usize) {
    for round in 1..=columns.iter().map(|column| column.len()).max().unwrap_or(0) {
        let figures = columns.map(|column| column.get(round - 1).copied());
        let cells = label.iter().cloned().chain([round.to_string()]);
        let cells = cells.chain(figures.map(|figure| text(figure, decimals)));
        section.push(cells.collect(), [judge(round, figures, decimals)]);
    }
}

fn judge(round: usize, [paper, ours, exact]: [Option<f64>; 3], decimals: usize) -> Verdict {
    let ours = ours.ok_or("our tree lacks this round")?;
    let [paper, exact] = [paper, exact].map(|known| known.map(|it| compare(ours, it, decimals)));
    let to_paper = match paper {
        Some(Equal) => "equal to the paper",
        Some(_) if round == 1 => Err("round 1 differs from the paper")?,
        Some(Less) => "less than the paper",
        Some(Greater) => Err("more than the paper")?,
        None if exact.is_some() => "not in the paper",
        None => Err("only our tree has this round")?,
    };
    Ok(match exact {
        None => to_paper.into(),
        Some(Equal) => format!("{to_paper}; exact"),
        Some(Greater) => format!("{to_paper}; more than exact"),
        Some(Less) => Err("less than exact: experiments that are not equivalent were merged")?,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cell_must_lie_between_the_exact_count_and_the_paper() {
        let cell = |round, ours| judge(round, [Some(36.4), ours, Some(14.0)], 1).ok();
        assert_eq!(cell(3, Some(14.04)).unwrap(), "less than the paper; exact");
        assert_eq!(cell(3, Some(36.44)).unwrap(), "equal to the paper; more than exact");
        assert_eq!([Some(36.5), Some(13.9), None].map(|ours| cell(3, ours)), [None, None, None]);
        assert_eq!(cell(1, Some(14.0)), None);
    }

    #[test]
    fn a_round_that_the_paper_lacks_must_be_known() {
        assert_eq!(judge(5, [None, Some(2.33), Some(2.33)], 2).unwrap(), "not in the paper; exact");
        assert!(judge(5, [None, Some(2.33), None], 2).is_err());
    }
}
