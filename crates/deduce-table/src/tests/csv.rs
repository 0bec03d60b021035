//! Tables as people save them, tables that must be refused, and damaged ones.

use super::{CLEAN, describe, load, read, warnings};
use crate::mutation::mutants;

#[test]
fn a_clean_table_is_its_game() {
    assert_eq!(
        read(CLEAN),
        "powers on=10/beeps=15/fan spins=50; power supply=30: no/none/no; \
         memory=12: yes/three/yes; graphics card=5: yes/one/yes; decimals 2 1"
    );
    assert!(warnings(CLEAN).is_empty());
    let plain = load("name,t\na,x\nb,y").unwrap().game;
    assert!(!plain.has_weights() && !plain.has_costs() && plain.goal().is_none());
}

#[test]
fn every_way_of_saving_gives_the_same_game() {
    let by_line = |change: &dyn Fn(&str) -> String| CLEAN.lines().map(change).collect::<String>();
    let european = CLEAN.replace(',', ";").replace('.', ",");
    let variants = [
        format!("\u{feff}{}", CLEAN.replace('\n', "\r\n")),
        CLEAN.replace('\n', "\r"),
        CLEAN.replace(',', "\t"),
        CLEAN.replace(',', " ,\u{a0}"),
        CLEAN.replace('\n', "\n\n,,,,\n"),
        CLEAN.replace("weight", " WEIGHT").replace("cost", "Cost "),
        CLEAN.replace("0.3", "30%").replace("0.12", "12.0 %").replace("0.05", "5%"),
        CLEAN.replace("0.3", "3E-1").replace("0.12", "\"0,120\"").replace(",5\n", ",$5.00\n"),
        CLEAN.replace("card,0.05,yes", "card,.05,YES").replace("fan spins", "\"fan\nspins\""),
        CLEAN.replace("name", ""),
        CLEAN.replace("cost,,1,1.5,5\n", "") + "cost,,1,1.5,5",
        format!("Faults\n{CLEAN}"),
        format!(",,Faults,,\n,,,,\n{CLEAN}"),
        format!("Faults\nChecked:,May\n\n{CLEAN}"),
        format!("Faults, by model\nMay, 2025\n{european}"),
        format!("sep=;\n{european}"),
        european,
        by_line(&|line| format!(",{},,\n", line.replace(',', ",,"))),
        by_line(&|line| format!("\"{}\"\n", line.replace(',', "\", \""))),
        by_line(&|line| format!("{},{line}\n", if line.starts_with("name") { "" } else { "7" })),
    ];
    for variant in variants {
        assert_eq!(read(&variant), read(CLEAN), "{variant}");
    }
}

#[test]
fn cells_keep_their_punctuation_and_compare_loosely() {
    assert_eq!(
        read("name,t\n\"a, \"\"b\"\"\",Stra\u{df}e\n5\" disk,STRASSE\nc;d,e\u{301}\ne,\u{c9}\n"),
        "t=1; a, \"b\"=1: Straße; 5\" disk=1: Straße; c;d=1: é; e=1: é; decimals 0 0"
    );
    assert_eq!(read("name\tt\na\t1,2,3\nb\t4,5,6"), "t=1; a=1: 1,2,3; b=1: 4,5,6; decimals 0 0");
    assert_eq!(read(",t\na,x\nb,y"), "t=1; a=1: x; b=1: y; decimals 0 0");
}

#[test]
fn the_other_numbers_or_the_separator_say_what_a_mark_means() {
    let weight = |text: &str| {
        let game = load(text).unwrap().game;
        (game.weight(&game.code(&[vec![0]]).unwrap()), game.weight_decimals())
    };
    assert_eq!(weight("n,weight,t\na,1.234,x\nb,1,y"), (1234, 3));
    assert_eq!(weight("n;weight;t\na;1,234;x\nb;1;y"), (1234, 3));
    assert_eq!(weight("n;weight;t\na;1.234;x\nb;0,5;y"), (12340, 1));
    assert_eq!(weight("n,weight,t\na,\"1,234\",x\nb,0.5,y"), (12340, 1));
    assert_eq!(weight("n;weight;t\na;1 234 567;x\nb;1;y"), (1234567, 0));
}

#[test]
fn digits_past_what_a_total_can_hold_are_rounded_with_a_warning() {
    let text = "n,weight,t\ncost,,1000\na,0.666666666666666667,x\nb,0.25,y";
    assert_eq!(read(text), "t=1000; a=666666666667: x; b=250000000000: y; decimals 12 0");
    assert_eq!(
        warnings(text),
        ["cell B3 has too many digits, so the weights were rounded to 12 decimals"]
    );
}

#[test]
fn rows_of_one_name_are_one_answer() {
    let text = "name,t\nfuse,a\nFuse,b\nlamp,c\nfuse,b";
    assert_eq!(read(text), "t=1; fuse=1: a; fuse=1: b; lamp=1: c; fuse=1: b; decimals 0 0");
    assert!(warnings(text).is_empty());
    let game = load(text).unwrap().game;
    assert_eq!(game.code_text(&game.code(&[vec![1]]).unwrap()), "fuse (row 3)");
}

#[test]
fn empty_cells_and_twins_are_warned_of() {
    let text = "name,t,weight (kg)\na,,1\nb,(empty),1\nc,,1\nd,x";
    assert!(
        read(text).contains("a=1: (empty)/1; b=1: (empty) (2)/1; c=1: (empty)/1; d=1: x/(empty)")
    );
    assert_eq!(
        warnings(text),
        [
            "cell B2 is empty, which was read as an outcome of its own; so was 1 more cell in `t`",
            "cell A2 names `a`, which no test tells from `c`",
        ]
    );
}

#[test]
fn outcomes_that_differ_only_in_spelling_are_warned_of() {
    assert_eq!(
        warnings("n,t,u,v\na,2,yes,A+\nb,2.0,Yes.,A-"),
        [
            "cell B3 holds `2.0` and B2 holds `2`, which count as different outcomes; there are such \
             pairs in `u` too",
        ]
    );
}

#[test]
fn what_is_ambiguous_is_refused_by_cell() {
    let cases = [
        (
            "n,weight,t\na,\"1,234\",x\nb,1,y",
            "cell B2 holds `1,234`, which could mean 1234 or 1.234",
        ),
        ("n,weight,t\na,30%,x\nb,12,y", "cell B3 holds `12`, but only one of it and B2 has a `%`"),
        ("n,weight,t\na,,x\nb,1,y", "cell B2 holds nothing, but a weight must be a number"),
        ("n,weight,t\na,-1,x", "cell B2 holds `-1`, but a weight cannot be negative"),
        ("n,weight,t\na,0,x", "cell B1 heads weights that are all 0"),
        ("n,t\ncost,1234567890123456789012345\na,x", "cell B2 is too large"),
        ("n,weight,t\na,1e999,x", "cell B2 holds `1e999`, which has more than 38 digits"),
        ("n,t,u\ncost,1e-30,1\na,x,y", "cell B2 is too small"),
        ("n,weight,t\na,0,5,x", "cell D2 is in a column that has no name: D1 is empty"),
        ("n,t\ncost,5 min\na,x", "cell B2 holds `5 min`, but a cost must be a number"),
        ("n,t\ncost,1\nCOST,2\na,x", "cell A3 starts a second row of costs, after A2"),
        ("n,t,T\na,x,y", "cell C1 names `T`, as B1 does"),
        ("n,t\na,x\n,y", "cell A3 should name an item, but is empty"),
        ("n,t\na,x\nn,t\nb,y", "cell A3 repeats the header"),
        ("n,t\na,x\n\nSource: the manual,", "cell A4 starts a row that has no outcomes"),
        ("n,weight,t\na,1,x\nTotal,1,", "cell A3 seems to start a row of totals"),
        ("weight,n,t\n1,a,x", "cell A1 heads the weights"),
        ("n,t\na,\"x\nb,y\nc,\"z\"", "cell B2 starts with a quote, but does not end with one"),
        ("n,weight\na,1", "cell A1 starts a header that names no test"),
        ("n,t", "cell A1 starts a header that has no item below it"),
        ("a\nb", "the table has no row of two cells"),
    ];
    for (text, expected) in cases {
        let error = load(text).expect_err(text);
        assert!(error.message().starts_with(expected) && error.hint().is_some(), "{error}");
    }
}

#[test]
fn a_table_past_a_limit_is_refused() {
    let wide = format!("n{}\na,x", ",t".repeat(100_000));
    assert!(load(&wide).unwrap_err().message().contains("more than 100000 columns"));
    let header: String = (0..50_000).map(|test| format!(",t{test}")).collect();
    let sparse = format!("n{header}\n{}", "a,x\n".repeat(1000));
    assert!(load(&sparse).unwrap_err().message().contains("cells, which is the limit"));
}

#[test]
fn damaged_tables_load_or_are_refused() {
    let pieces = [
        "\"", ",", ";", "\t", "\n", "%", "e99", "e-20", "cost", "weight", "é", "\u{a0}", "0",
        "sep=",
    ];
    let european = format!("Title\n\n{}\"a\nb\";1;;;\n", CLEAN.replace(',', ";").replace('.', ","));
    let results = [CLEAN, &european].into_iter().flat_map(|text| mutants(text, &pieces));
    // Describing a game plays each test on each item, so it fails on one that is ill-formed.
    let loaded: Vec<_> =
        results.filter_map(|text| Some(describe(&load(&text).ok()?.game))).collect();
    assert!(loaded.len() > 100, "only {} mutants got past the first checks", loaded.len());
}
