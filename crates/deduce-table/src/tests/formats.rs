//! JSON, cells between spaces, and formats that are only named.

use super::{CLEAN, cells, describe, load_as, read, read_as, refusal, table};
use crate::mutation::mutants;

const PLAIN: &str = "name,legs,stings\nant,6,false\nbig bee,6,true\ncat,4,false";

const RECORDS: &str = r#"[
  {"legs": 6, "name": "ant", "stings": false},
  {"stings": [true], "legs": "6", "name": " big\nbee"},
  {"name": "c\u0061t", "legs": 4, "stings": false}
]"#;

#[test]
fn each_shape_of_json_gives_the_same_game() {
    let lines = RECORDS.trim_matches(['[', ']']).replace("},", "}");
    let wrapped = format!(r#"{{"version": 2, "tags": ["x"], "animals": {RECORDS}}}"#);
    let keyed = r#"{"ant": {"legs": 6, "stings": false}, "big bee": {"legs": 6, "stings": true},
        "cat": {"legs": 4, "stings": false}}"#;
    let lists = r#"[["name","legs","stings"],["ant",6,false],["big bee",6,true],["cat",4,false]]"#;
    for text in [RECORDS, &lines, &wrapped, keyed, lists] {
        for name in ["t.json", "t", "t.csv"] {
            assert_eq!(read_as(name, text, ""), read(PLAIN), "{text}");
        }
    }
    let two = format!(r#"{{"a": [{{"n": 1}}], "b": {RECORDS}}}"#);
    assert!(refusal("t.json", &two, "").ends_with("add -D sheet=b"));
    assert_eq!(read_as("t.json", &two, "sheet=b"), read(PLAIN));
    let priced = r#"[{"name": "cost", "t": 1.5}, {"name": "a", "weight": 2e-1, "t": "x"}]"#;
    assert_eq!(read_as("t.json", priced, ""), read("n,weight,t\ncost,,1.5\na,0.2,x"));
}

#[test]
fn a_list_is_an_open_cell_and_an_object_has_columns() {
    let text = r#"[{"n": "a", "leaf": {"form": ["oval", "round"], "hairs": null}},
        {"n": "b", "leaf": {"form": "Round", "hairs": []}, "smell": "none"}]"#;
    let table = table("t.json", text, "");
    assert_eq!(
        Vec::from_iter(table.tests().map(|t| t.name())),
        ["leaf.form", "leaf.hairs", "smell"]
    );
    assert_eq!(cells(&table), ["a: oval|round/(empty)/(empty)", "b: round/(empty)/none"]);
    assert_eq!(table.open_cells(), 1);
}

#[test]
fn bad_json_is_refused_by_its_place() {
    let deep = format!("[{}1{}]", r#"{"a":"#.repeat(100_000), "}".repeat(100_000));
    let cases = [
        ("[\n{\"a\": 1,}]", "t.json:2:9: the JSON is damaged"),
        (r#"[{"a": 1, "b": 2}, {"a""#, "the JSON is damaged: EOF"),
        (r#"[{"a": 1, "b": 2}, 3]"#, "t.json:1:20: this value is no record"),
        (r#"[{"a": 1, "a": 2}]"#, "record 1 has the field `a` twice"),
        (r#"[{"n": "a", "t": 1}, {"t": 2}]"#, "field `n` of record 2 should name an item"),
        (r#"{"a": 1}"#, "holds no list of records"),
        ("[]", "holds no record"),
        (r#"{"format": "deduce-strategy"}"#, "a saved strategy, not a game"),
        (&deep, "which is the limit"),
    ];
    for (text, expected) in cases {
        let error = refusal("t.json", text, "");
        assert!(error.contains(expected), "{error}");
    }
}

#[test]
fn cells_may_be_separated_by_spaces() {
    let quoted = "name legs stings\nant 6 false\n\"big bee\" 6 true \ncat 4 false\n";
    let aligned =
        "name     legs  stings\nant      6     false\nbig bee  6     true\ncat      4     false";
    let variants = [
        quoted.to_owned(),
        aligned.to_owned(),
        quoted.replace(" 6", "\u{a0}6"),
        quoted.replace("name ", ""),
        format!("# Animals, by leg count\n{quoted}"),
        format!("Some animals\n\n{quoted}"),
    ];
    for text in variants {
        for name in ["t.txt", "t.csv"] {
            assert_eq!(read_as(name, &text, ""), read(PLAIN), "{text}");
        }
    }
    let data = "1 0 1\n1 1 1\n0 0 0\n";
    assert_eq!(read_as("t.txt", data, "header=false"), read("n,B,C\n1,0,1\n1,1,1\n0,0,0"));
    let error = refusal("t.txt", quoted.replace('"', ""), "");
    assert!(error.contains("3:1: row 3 has 4 cells between spaces, but most have 3"), "{error}");
    // Spaces within cells never win over a separator.
    assert!(load_as("t.csv", "a b\t\"c d\ne f\tg\nh i\tj\n", "").is_err());
    assert!(refusal("t.csv", "a b,c\nd e,f\nsee above", "").contains("has no outcomes"));
    assert_eq!(read("a b,c d\ne f,g h\ni j,k l"), "c d=1; e f=1: g h; i j=1: k l; decimals 0 0");
}

#[test]
fn other_formats_are_named() {
    let cases: [(&str, &[u8], &str); 9] = [
        ("t.pdf", b"%PDF-1.7\n1,2\n", "a PDF document"),
        ("t.csv", b"\x1f\x8b\x08\0", "compressed with gzip"),
        ("t.db", b"SQLite format 3\0", "an SQLite database"),
        ("t.csv", b"\n<!DOCTYPE html>\n<html>a,b", "a web page"),
        ("t.xls", b"<table><tr><td>a</td></tr></table>", "a web page"),
        ("t.xml", b"<?xml version=\"1.0\"?><rows/>", "XML other than SDD"),
        ("t.arff", b"% a, b\n@RELATION zoo\n@data\na,b\nc,d", "ARFF"),
        ("t.md", b"| n | t |\n|---|---|\n| a | x |", "a Markdown table"),
        ("t.xlsx", b"version https://git-lfs.github.com/spec/v1\noid sha256:0\n", "Git LFS"),
    ];
    for (name, bytes, expected) in cases {
        let error = refusal(name, bytes, "");
        assert!(error.contains(expected) && error.contains("hint: "), "{error}");
    }
    assert_eq!(read_as("t.xls", CLEAN.replace(',', "\t"), ""), read(CLEAN));
}

#[test]
fn damaged_json_and_spaced_cells_load_or_are_refused() {
    let pieces = ["\"", ",", "[", "]", "{", "}", ":", " ", "  ", "\n", "null", "é", "\\ud800", "#"];
    let spaced = "n  legs  t\nant  6  \"a b\"\nbee  6  c\ncat  4  c\n";
    for (name, text) in [("t.json", RECORDS), ("t.txt", spaced)] {
        let loaded = mutants(text, &pieces).filter_map(|text| load_as(name, text, "").ok());
        let count = loaded.filter(|loaded| !describe(&loaded.game).is_empty()).count();
        assert!(count > 50, "only {count} mutants got past the first checks");
    }
}
