//! Damaged input gives an error that points into its text, or a game that can be played.

use deduce_table::{LoadError, Source};

use super::settings;
use crate::bundled::bundled;
use crate::language::list::{Layout, List};
use crate::load::load_source;
use crate::mutation::{Dice, mutants};

const PIECES: &str = "( ) [ ] { } , : = == != < <= .. + - * / % ^ \" # \n 0 1 2 -1 0.5 \
    999999999999999999 é 🟩 \u{1} and or not in implies if then else when where otherwise subset \
    bool true false let set param secret require weight goal alias experiment outcome answer \
    final cost for size( count( sum( min( distinct( sorted( code row Peg fake left \"a\" {1} [1]";

/// Plays the first experiments on the first codes. Returns whether the game loaded.
fn survives(text: &str, given: &str) -> bool {
    let game = match load_source(&Source::new("g.deduce", text), &settings(given)) {
        Ok(loaded) => loaded.game,
        Err(error) => return points_into_its_text(&error),
    };
    if game.graph().var_count() < 40 {
        let codes = game.codes(100).unwrap_or_default();
        for id in game.type_ids() {
            for vars in game.instances(id, 100).unwrap_or_default().iter().take(3) {
                let experiment = game.experiment_of(id, vars.iter().copied());
                assert!(game.cost(&experiment) >= 0, "{text}");
                for code in (0..codes.len().min(3)).map(|index| codes.code(index)) {
                    assert!(game.weight(&code) >= 0 && !game.goal_text(&code).is_empty(), "{text}");
                    _ = game.outcome(&experiment, &code).map(|shown| game.outcome_text(id, &shown));
                }
            }
        }
    }
    true
}

fn points_into_its_text(error: &LoadError) -> bool {
    assert!(error.span().is_none_or(|span| error.text().unwrap().get(span).is_some()));
    assert!(!error.to_string().contains(|c: char| c.is_control() && c != '\n'), "{error:?}");
    false
}

#[test]
fn damaged_rules() {
    let spaced: Vec<_> = PIECES.split(' ').map(|piece| format!(" {piece} ")).collect();
    let pieces: Vec<_> = PIECES.split(' ').chain(spaced.iter().map(String::as_str)).collect();
    let source = |name| bundled().iter().find(|game| game.name() == name).unwrap().source();
    for (text, given) in [
        (source("coins"), "coins=3"),
        (source("coins-parallel"), "coins=3"),
        (source("coins-multipan"), "coins=3"),
        (source("mastermind-col"), "pegs=2 colors=2"),
        (source("mastermind-extended"), "pegs=2 colors=2"),
        (source("wordle"), "answers=games/examples/words.txt"),
        (include_str!("../../../games/examples/dead-lamp.deduce"), ""),
        (include_str!("../../../games/examples/median.deduce"), "items=3"),
    ] {
        assert!(mutants(text, &pieces).filter(|mutant| survives(mutant, given)).count() > 0);
    }
}

/// Mutation seldom gets past the parser, so this writes well-formed nonsense for the compiler.
#[test]
fn random_expressions() {
    const LEAVES: &str = "0 1 2 -1 0.5 999999999999999999 0.000000000000000001 \"A\" true n c s \
        row row[1] m t flag 1..3 1..0 letters(2) {} []";
    const FORMS: &str = "@+@;@-@;@*@;@/@;@%@;@^@;@==@;@!=@;@<@;@ in @;@..@;@ and @;not @;-@;@[@];\
        {@,@};[@,@];[@:@];if @ then @ else @;if flag then @ else @;size(@);abs(@);min(@,@);keys(@);\
        distinct(@,@);disjoint(@,@);sorted(@,@);letters(@);{n in @: @};[n in @: @];all(n in @: @);\
        count(n in @ where @: @);sum(n in @: @);product(n in @: @);max(n in @: @);\
        matching(n in @, m in @: @)";
    fn expression(dice: &mut Dice, depth: usize) -> String {
        let all: Vec<_> =
            if depth == 0 { LEAVES.split(' ').collect() } else { FORMS.split(';').collect() };
        let mut text = String::from("(");
        for (place, part) in all[dice.below(all.len())].split('@').enumerate() {
            if place > 0 {
                let inner = dice.below(depth);
                text += &expression(dice, inner);
            }
            text += part;
        }
        text + ")"
    }
    let uses =
        ["answer a = @", "answer n require @", "answer n cost @", "answer n, s final when @"];
    let mut dice = Dice::default();
    let rules = |_| {
        let rule = uses[dice.below(uses.len())].replace('@', &expression(&mut dice, 3));
        format!(
            "secret n: 1..3, c: letters(2), s: subset 1..2
             experiment e(row[1..2]: letters(2), m: 0..1, t: subset 1..2, flag: bool) {{ {rule} }}"
        )
    };
    assert!(mutants("", &[""]).map(rules).filter(|rules| survives(rules, "")).count() > 0);
}

#[test]
fn damaged_lists() {
    let pieces =
        ["\n", "\r", " ", "\t", ",", ";", "\"", "#", "İ", "\u{308}", "\u{1}", "1", "-0", "🟩"];
    for (text, layout) in [
        ("cat\ndog\n\nCow\n", Layout::Words),
        ("a,1\nb,0.5\n", Layout::Tuples),
        ("a 1\nb 2", Layout::Tuples),
    ] {
        for mutant in mutants(text, &pieces) {
            match List::read(&Source::new("list", &mutant), layout) {
                Ok(list) => {
                    assert_eq!(list.union(&list).cells, list.cells);
                    assert!(
                        list.tuples().len() > 0 && list.tuples().all(|t| t.len() == list.width)
                    );
                    assert!(list.cells.iter().all(|&cell| (cell as usize) < list.members.len()));
                }
                Err(error) => _ = points_into_its_text(&error),
            }
        }
    }
}
