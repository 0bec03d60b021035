//! The outcomes that open cells allow.

use super::{cells, load_as, read, read_as, table};

fn allowed(text: &str, given: &str) -> Vec<String> {
    cells(&table("t.csv", text, given))
}

#[test]
fn any_allows_the_outcomes_of_its_column() {
    let text = "n,t,u\na,red,x\nb,blue,?\nc,v,y\nd,,z";
    assert_eq!(
        allowed(text, "any=V,? ~ any=empty"),
        ["a: red/x", "b: blue/x|y|z", "c: red|blue/y", "d: red|blue/z"]
    );
    assert_eq!(allowed(text, "any=V")[2], "c: red|blue|(empty)/y");
}

#[test]
fn any_includes_the_other_half_of_a_yes_or_no_pair() {
    let text = "n,a,b,c,d,e,f,g\nx,+,Yes,0,NEGATIVE,red,?,-\ny,?,?,?,?,?,?,?";
    assert_eq!(
        allowed(text, "any=?"),
        [
            "x: +/Yes/0/NEGATIVE/red/(unknown)/-",
            "y: +|-/Yes|No/0|1/NEGATIVE|POSITIVE/red/(unknown)/-|+"
        ]
    );
}

#[test]
fn either_splits_a_cell_unless_all_of_it_means_any() {
    let text = "n,t\na,oval / Narrow\nb,narrow/oval/oval\nc,n/a\nd,round or orange\ne,/\nf,oval/?";
    let all = "oval|Narrow|round|orange|/";
    assert_eq!(
        allowed(text, "either=/ or ~ any=n/a,?").join("; "),
        format!("a: oval|Narrow; b: oval|Narrow; c: {all}; d: round|orange; e: /; f: {all}")
    );
}

#[test]
fn a_range_or_an_unknown_may_lie_on_both_sides_of_a_threshold() {
    let table = table("t.csv", "n,x\na,-2--1\nb,0 to 5\nc,3\nd,?", "thresholds=x ~ any=?");
    let names = Vec::from_iter(table.tests().map(|test| test.name()));
    assert_eq!(names, ["x <= -2", "x <= -1", "x <= 0", "x <= 3"]);
    assert_eq!(
        cells(&table),
        [
            "a: yes|no/yes/yes/yes",
            "b: no/no/yes|no/yes|no",
            "c: no/no/no/yes",
            "d: yes|no/yes|no/yes|no/yes|no"
        ]
    );
}

#[test]
fn a_table_is_static_if_nothing_is_open_after_all() {
    assert_eq!(
        read_as("t.csv", "n,t,u\na,x/X,p\nb,?,q", "any=? ~ either=/"),
        read("n,t,u\na,x,p\nb,x,q")
    );
}

#[test]
fn items_that_may_look_alike_are_warned_of() {
    let text = "n,t,u\na,x/y,p\nb,y,?\nc,z,q\nd,x,q\ne,?,q";
    let loaded = load_as("t.csv", text, "any=? ~ either=/").unwrap();
    assert_eq!(
        loaded.warnings.iter().map(|warning| warning.message()).collect::<Vec<_>>(),
        [
            "cell A2 names `a`, which may show the same as `b` in every test; in all there are 4 such pairs"
        ]
    );
}

#[test]
fn tests_that_are_known_for_too_few_items_can_be_left_out() {
    let text = "n,t,u,v\na,p,?,x\nb,q,?,x/y\nc,?,1,y\nd,p/q,2,x";
    assert_eq!(allowed(text, "any=? ~ either=/ ~ scored=75%"), ["a: x", "b: x|y", "c: y", "d: x"]);
    assert!(load_as("t.csv", text, "any=? ~ either=/ ~ scored=76%").is_err());

    let row = |item: usize| {
        format!(
            "\ni{item},{},{}{}",
            item % 2,
            item % 3,
            if item < 2 { [",+", ",-"][item] } else { ",?" }.repeat(38)
        )
    };
    let header: String = (0..40).map(|test| format!(",t{test}")).collect();
    let sparse = format!("name{header}{}", String::from_iter((0..30).map(row)));
    let proposes = |given| {
        let warnings = load_as("t.csv", &sparse, given).unwrap().warnings;
        warnings.iter().any(|warning| warning.remedy() == super::settings("scored=90%"))
    };
    assert!(proposes("any=?") && !proposes("any=? ~ scored=0%"));
    assert_eq!(table("t.csv", &sparse, "any=? ~ scored=90%").tests().count(), 2);
}
