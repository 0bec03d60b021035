//! The paper's third table: the optima of Mastermind and of two variants.

use super::figure::{compare, text};
use super::section::{Results, Section, THEN};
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
proved, have a certificate that `deduce verify` accepts, and equal the paper's to its last digit,
which may be rounded either way at a half.";

struct Cell {
    solve: String,
    verify: String,
    label: [String; 2],
    measure: (&'static str, usize),
    paper: f64,
}

fn cells() -> Vec<Cell> {
    let mut cells = Vec::new();
    for (pegs, colors, figures) in PAPER {
        for (game, figures) in GAMES.into_iter().zip(figures) {
            let sized = format!("{game} -D pegs={pegs} -D colors={colors}");
            cells.extend(MEASURES.into_iter().zip(figures).map(|(measure, paper)| {
                let name = format!("{game}-{pegs}x{colors}-{}", measure.0);
                let files = format!("{name}.json --certificate {name}.cert");
                Cell {
                    solve: format!(
                        "solve {sized} --until known -s optimal-{} -o {files}",
                        measure.0
                    ),
                    verify: format!("verify {sized} {files}"),
                    label: [format!("{pegs}x{colors}"), game.into()],
                    measure,
                    paper,
                }
            }));
        }
    }
    cells
}

pub fn commands() -> Vec<String> {
    cells().into_iter().map(|cell| cell.solve + THEN + &cell.verify).collect()
}

pub fn report(results: &Results) -> Result<Section> {
    let head = ["Size", "Game", "Optimum", "Paper", "Deduce", "Total/codes", "Certificate, bytes"];
    let mut section = Section::new("Third table: optimal strategies", ABOUT, &head);
    for Cell { solve, verify, label: [size, game], measure: (measure, decimals), paper } in cells()
    {
        let (result, checked) = (&results[&solve], &results[&verify]);
        let ours = result[measure].as_f64().ok_or_else(|| format!("no {measure} in {result}"))?;
        let verdict = match compare(ours, paper, decimals).is_eq() {
            _ if result["proved"] != true => Err("not proved".into()),
            _ if checked["optimal"] != true => Err("not certified".into()),
            true => Ok("certified, and equal to the paper".into()),
            false => Err("not equal to the paper".into()),
        };
        // One more digit shows how the paper has rounded.
        let (ours, fraction) = match decimals {
            0 => (text(Some(ours), 0), "-".into()),
            _ => (text(Some(ours), 6), format!("{}/{}", result["total"], result["codes"])),
        };
        let (paper, bytes) =
            (text(Some(paper), decimals), result["certificate"]["bytes"].to_string());
        section.push(vec![size, game, measure.into(), paper, ours, fraction, bytes], [verdict]);
    }
    Ok(section)
}
