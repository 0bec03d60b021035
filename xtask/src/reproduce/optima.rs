//! The paper's third table: the optima of Mastermind and of two variants.

use super::figure::{compare, text};
use super::section::{Results, Section};
use crate::shell::Result;

const GAMES: [&str; 3] = ["mastermind", "mastermind-col", "mastermind-pos"];

/// Each as in `optimal-…` and in the JSON, and its decimals in the paper.
const MEASURES: [(&str, usize); 2] = [("average", 5), ("worst", 0)];

/// Pegs and colours; for each game, each measure.
const PAPER: [(u32, u32, [[f64; 2]; 3]); 3] = [
    (2, 8, [[3.67187, 5.0], [3.64062, 5.0], [2.0, 2.0]]),
    (3, 6, [[3.19444, 4.0], [3.18981, 4.0], [3.0, 3.0]]),
    (4, 4, [[2.78516, 3.0], [2.74609, 3.0], [2.78516, 3.0]]),
];

const ABOUT: &str = "\
The least average and the least worst number of experiments until the code is known. Each must be
proved, and equal the paper's to its last digit, which may be rounded either way at a half.";

struct Cell {
    command: String,
    label: [String; 2],
    measure: (&'static str, usize),
    paper: f64,
}

fn cells() -> Vec<Cell> {
    let mut cells = Vec::new();
    for (pegs, colors, figures) in PAPER {
        for (game, figures) in GAMES.into_iter().zip(figures) {
            let solve = format!("solve {game} -D pegs={pegs} -D colors={colors} --until known");
            cells.extend(MEASURES.into_iter().zip(figures).map(|(measure, paper)| Cell {
                command: format!("{solve} --strategy optimal-{}", measure.0),
                label: [format!("{pegs}x{colors}"), game.into()],
                measure,
                paper,
            }));
        }
    }
    cells
}

pub fn commands() -> Vec<String> {
    cells().into_iter().map(|cell| cell.command).collect()
}

pub fn report(results: &Results) -> Result<Section> {
    let head = ["Size", "Game", "Optimum", "Paper", "Deduce", "Total/codes"];
    let mut section = Section::new("Third table: optimal strategies", ABOUT, &head);
    for Cell { command, label: [size, game], measure: (measure, decimals), paper } in cells() {
        let result = &results[&command];
        let ours = result[measure].as_f64().ok_or_else(|| format!("no {measure} in {result}"))?;
        let verdict = match compare(ours, paper, decimals).is_eq() {
            _ if result["proved"] != true => Err("not proved".into()),
            true => Ok("equal to the paper".into()),
            false => Err("not equal to the paper".into()),
        };
        // One more digit shows how the paper has rounded.
        let (ours, fraction) = match decimals {
            0 => (text(Some(ours), 0), "-".into()),
            _ => (text(Some(ours), 6), format!("{}/{}", result["total"], result["codes"])),
        };
        let paper = text(Some(paper), decimals);
        section.push(vec![size, game, measure.into(), paper, ours, fraction], [verdict]);
    }
    Ok(section)
}
