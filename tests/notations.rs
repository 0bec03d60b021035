//! What players type at a real board, and what `play` says when it does not understand.

use crate::support::{Run, Sandbox};

const WORDLE: &str = "wordle -D answers=answers.txt -D guesses=guesses.txt";

fn typing(game: &str, input: &str) -> Run {
    let sandbox = Sandbox::new();
    sandbox.write("answers.txt", "speed\nerase\nclown\ncrepe\nbelie\nguild\nmimic\n");
    sandbox.write("guesses.txt", "salet\nbalsa\n");
    sandbox.run_with_input(&format!("play {game} --strategy parts"), input).exits(0)
}

#[test]
fn the_notations_of_players_are_read() {
    let salet = "salet 00100;salet ..y..;salet xxyxx;SALET: 0 0 1 0 0;salet,--Y--;salet - __y__";
    for (game, lines, read) in [
        (WORDLE, salet, "guess salet → bbybb"),
        (WORDLE, "salet 20020", "guess salet → gbbgb"),
        ("mastermind -D colors=3", "AABC BBW;aabc=bwb-;AABC ⚫⚫⚪;AABC 2r1w", "2 black, 1 white"),
        ("mastermind -D colors=3", "AABB -;AABB = 0;AABB none", "0 black, 0 white"),
        ("mastermind-black -D colors=2", "AABB bb;AABB 2", "guess AABB → 2 black"),
        (
            "bulls-and-cows -D pegs=3 -D colors=6",
            "012 0A1B;012 1b0a;012 c;012 0b1c",
            "0 bulls, 1 cows",
        ),
        ("coins -D coins=5", "1 2 < 3 4;1-2|3-4 <;1 2|3 4 = left up", "1 2 | 3 4 → right sinks"),
        ("coins -D coins=5", "1 = 2;1|2 equal;1|2 =;1|2 = =", "weigh 1 | 2 → balanced"),
        ("coins-parallel -D coins=4", "1|2|3|4: > =;1|2|3|4 l even", "left sinks | balanced"),
        ("coins-multipan -D coins=5", "1|2|3 = 2 down;1|2|3 = pan 2 heavy", "pan 2 sinks"),
        ("group-testing -D items=4", "1 2 yes;1 2+;1-2: y", "test 1 2 → positive"),
        ("group-testing -D items=4", "1 2 no;1 2 -;1,2 n", "test 1 2 → negative"),
        ("sorting -D items=3", "B>C;b c >;b c larger", "compare B C → greater"),
    ] {
        for line in lines.split(';') {
            typing(game, line).prints(&format!("{read}\n"));
        }
    }
}

#[test]
fn an_error_is_about_the_half_that_was_not_understood() {
    typing(WORDLE, "salet 00320\nsalet ..y...\nsalel bbybb\nbalsa ggggg\n")
        .prints("`00320` is no outcome of `guess salet`: expected `g`, `y` or `b`, not `320`\nType an outcome, such as `")
        .prints("`..y...` is no outcome of `guess salet`")
        .prints("`salel` is no move: the rules do not allow `guess salel`\nType a move, such as `guess ")
        .prints("`balsa` is not among the answers");
    typing("mastermind -D colors=3", "1122 = 1 1\n1133 1 1\n9 black 2 white\n")
        .prints("`1122` is no move: expected `guess`, `A`, `B` or `C`, not `1122`\nType a move")
        .prints("`1133` is no move")
        .prints("That is no outcome: expected ");
    typing("coins -D coins=4", "1|9\n").prints("Nor is it a move: expected `1`, ");
}

#[test]
fn a_notation_with_two_meanings_is_not_guessed_silently() {
    typing("bulls-and-cows -D pegs=3 -D colors=6", "2B\n")
        .prints("could mean `0 bulls, 2 cows` or `2 bulls, 0 cows`")
        .prints("Stopped after 0 moves");
    let game = "mastermind -D colors=3";
    typing(game, "BBBB\n").prints("Read as a move.").prints("guess BBBB  (your move)");
    typing(game, "AABC BW\nBBBB\n").prints("→ 4 black, 0 white\n");
}

/// `script` gives the program a pseudo-terminal, on which lines can be edited and recalled.
#[cfg(target_os = "linux")]
#[test]
fn a_terminal_edits_and_recalls_lines() {
    use std::io::{Read, Write};
    use std::process::{Command, Stdio};

    let play = format!("'{}' play coins -D coins=4", env!("CARGO_BIN_EXE_deduce"));
    let mut command = Command::new("timeout");
    command.args(["60", "script", "-qec", &play, "/dev/null"]).env("TERM", "xterm");
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let (mut keys, mut screen) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
    let mut wait_for = |text: &str| {
        let (mut seen, mut byte) = (Vec::new(), [0]);
        while !seen.ends_with(text.as_bytes()) {
            let is_open = screen.read_exact(&mut byte).is_ok();
            assert!(is_open, "no `{text}` in: {}", String::from_utf8_lossy(&seen));
            seen.push(byte[0]);
        }
    };
    // The left arrow, the up arrow twice, and Ctrl-D.
    for (typed, shown) in [
        ("eqal\x1b[D\x1b[Du\r", "→ balanced"),
        ("undo\r", "Took back"),
        ("\x1b[A\x1b[A\r", "→ balanced"),
        ("\x04", "Stopped after 1 move."),
    ] {
        wait_for("balanced> ");
        keys.write_all(typed.as_bytes()).unwrap();
        wait_for(shown);
    }
    assert!(child.wait().unwrap().success());
}
