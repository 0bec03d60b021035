//! Tables that a program holds: frames and matrices.

use super::{CLEAN, cells, describe, read, settings};
use crate::formats::frame::Frame;
use crate::load::load_frame;
use crate::matrix::Matrix;

fn texts(all: &[&str]) -> Vec<String> {
    all.iter().map(|&text| text.into()).collect()
}

/// Values are parted by `,` and their members by `|`.
fn frame(columns: &[(&str, &str, &[u32], Option<&str>)]) -> Frame {
    let mut frame = Frame::default();
    for &(name, values, cells, cost) in columns {
        let values = values.split(',').map(|value| value.split('|').map(String::from).collect());
        frame.push(name, values.collect(), cells.into(), cost.map(String::from));
    }
    frame
}

#[test]
fn a_frame_is_the_game_of_its_file() {
    let frame = frame(&[
        ("name", "memory,graphics card,power supply", &[2, 0, 1], None),
        ("weight", "0.3,0.12,0.05", &[0, 1, 2], None),
        ("powers on", "unused,no,yes, YES ", &[1, 2, 3], Some("1")),
        ("beeps", "none,three,one", &[0, 1, 2], Some("1.5")),
        ("fan spins", "yes,no", &[1, 0, 0], Some("5")),
    ]);
    assert_eq!(describe(&load_frame("pc", &frame, &[]).unwrap().game), read(CLEAN));
}

#[test]
fn shared_values_stay_open_in_every_row() {
    let columns = [
        ("name", "a,b,c,d,e,f,g", &[0, 1, 2, 3, 4, 5, 6][..], None),
        ("test", "x|y,z,?,x/z", &[0, 0, 2, 2, 3, 1, u32::MAX], None),
    ];
    let read =
        |given| cells(&load_frame("t", &frame(&columns), &settings(given)).unwrap().table.unwrap());
    let open = ["a: x|y", "b: x|y", "c: x|y|z", "d: x|y|z", "e: x|z", "f: z", "g: x|y|z"];
    assert_eq!(read("any=?,empty ~ either=/"), open);
    assert_eq!(read("")[1..], ["b: x|y", "c: ?", "d: ?", "e: x/z", "f: z", "g: (empty)"]);
}

#[test]
fn a_matrix_keeps_every_text_apart() {
    let mut matrix = Matrix::new("m", texts(&["cost", "cost", "total"]));
    let outcomes = texts(&["a", "A", "a"]).into_iter().zip([true, false, false]).collect();
    matrix.push("weight", outcomes, &[0, 1, 2]);
    matrix.amounts(texts(&["1", "0.5", "2"]), texts(&["3"]));
    let game = matrix.load().unwrap().game;
    assert_eq!(
        describe(&game),
        "weight=3; cost=10: a; cost (2)=5: A; total=20: a (2); decimals 1 0"
    );
    assert!(game.has_final_outcomes());
}

#[test]
fn a_matrix_whose_lists_do_not_fit_is_refused() {
    for shown in [&[0][..], &[0, 1], &[0, 0, 0], &[7, 0, 0]] {
        let mut matrix = Matrix::new("m", texts(&["a", "b"]));
        matrix.push("look", vec![("x".into(), false)], shown);
        assert!(matrix.load().unwrap_err().message().contains("does not fit"), "{shown:?}");
    }
}
