//! Tables and their kernels, the check of a game, and `Experiments(φ)`, against the plain rules of
//! a game and against the paper.

mod ill_formed;
mod kernels;
mod paper;

use std::io::Write;

use deduce_experiments::Vectors;
use deduce_game::Game;
use deduce_lang::Source;

fn bundled(name: &str, settings: &[(&str, u32)]) -> Game {
    let text = |&(name, value): &(&str, u32)| (name.to_owned(), value.to_string());
    deduce_lang::load(name, &Vec::from_iter(settings.iter().map(text))).unwrap().game
}

fn written(rules: &str) -> Game {
    let loaded = deduce_lang::load_source(&Source::new("test.deduce", rules), &[]);
    loaded.unwrap_or_else(|error| panic!("{error}\n{rules}")).game
}

/// The other tests try every width that this processor has. Written straight to standard error,
/// which the harness does not capture, this names the others.
#[test]
fn the_widths_that_cannot_be_tried_are_named() {
    const WIDTHS: [&str; 3] = ["portable", "avx2", "avx512"];
    let tried: Vec<_> = Vectors::available().into_iter().map(Vectors::name).collect();
    assert_eq!(tried, WIDTHS[..tried.len()]);
    let note = match WIDTHS[tried.len()..].join(" and ") {
        missing if missing.is_empty() => "every vector width was tried".to_owned(),
        missing => format!("the kernels for {missing} were NOT TRIED: this processor lacks them"),
    };
    writeln!(std::io::stderr(), "note: {note}").unwrap();
}
