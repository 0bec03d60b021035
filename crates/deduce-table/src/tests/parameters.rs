//! A table with parameters is the game of the plain table that they stand for.

use super::{CLEAN, load_as, read, read_as, refusal};
use crate::input::loaded::Loaded;
use crate::mutation::mutants;

fn assert_same(text: &str, given: &str, plain: &str) {
    assert_eq!(read_as("pc.csv", text, given), read(plain), "{text}\n{given}");
}

#[test]
fn columns_go_by_their_header_or_else_their_letter() {
    let text = "legs,\"size, adult\",b,Animal,share,notes\n4,big,x,cow,3,moos\n2,small,y,hen,1,\n";
    let plain = "n,weight,legs,b\ncow,3,4,x\nhen,1,2,y";
    for given in [
        "name=Animal ~ weight=share ~ ignore=size, adult,notes",
        "name=D ~ weight=e ~ ignore=$B,F,",
        "name=legs ~ ignore=NOTES ~ name= animal ~ weight=E ~ ignore=size, adult",
    ] {
        assert_same(text, given, plain);
    }
    assert_same(text, "name=D ~ ignore=B,E,F", "n,legs,\"size, adult\"\ncow,4,big\nhen,2,small");
}

#[test]
fn the_names_may_be_missing_or_follow_what_is_left_out() {
    assert_same("a,b\n0,1\n1,1", "name=none", "n,a,b\n1,0,1\n2,1,1");
    assert_same("id,who,t\n7,ant,x\n8,bee,y", "ignore=id", "n,t\nant,x\nbee,y");
    assert_same(",t,who\n0,x,ant\n1,y,bee", "name=who", "n,t\nant,x\nbee,y");
    assert_same("t,u,who\n2,3,cost\nx,x,ant", "name=who", "n,t,u\ncost,2,3\nant,x,x");
    assert_same("what,t\ncost,2\n,x\n,y", "name=none ~ ignore=what", "n,t\ncost,2\n1,x\n2,y");
}

#[test]
fn a_column_called_weight_can_be_a_test() {
    let text = "dog,weight,share\npug,8,1\nlab,30,2";
    assert!(read_as("t.csv", text, "weight=none").starts_with("weight=1/share=1; pug=1: 8/1;"));
    assert!(read_as("t.csv", text, "weight=share").starts_with("weight=1; pug=1: 8; lab=2: 30"));
    assert!(read_as("t.csv", text, "thresholds=weight").starts_with("weight <= 8=1/share=1;"));
}

#[test]
fn without_a_header_tests_go_by_their_letters() {
    assert_same("Pets\ncat,1,0\ndog,1,1", "header=false", "n,B,C\ncat,1,0\ndog,1,1");
    assert_same("1,0,cat\n1,1,dog", "header=false ~ name=C", "n,A,B\ncat,1,0\ndog,1,1");
}

#[test]
fn a_turned_table_is_the_same_game_and_keeps_the_names_of_its_cells() {
    let rows: Vec<Vec<_>> = CLEAN.lines().map(|line| line.split(',').collect()).collect();
    let row = |column: usize| Vec::from_iter(rows.iter().map(|row| row[column])).join(",") + "\n";
    let turned: String = (0..5).map(row).collect();
    assert_same(&turned, "items=columns", CLEAN);
    assert_same(&format!("Faults\n\n{turned}"), "items=columns", CLEAN);
    let error = refusal("t.csv", turned.replace("0.12", "lots"), "items=columns");
    assert!(error.starts_with("t.csv:2:13: cell D2 holds `lots`"), "{error}");
    let text = "test,unit,ant,bee\nlegs,count,6,6\nnote,,a,b\nwings,count,0,4";
    assert_same(text, "items=columns ~ ignore=unit,note", "n,legs,wings\nant,6,0\nbee,6,4");
}

#[test]
fn thresholds_are_a_column_for_each_gap_at_the_cost_of_the_column() {
    assert_same(
        "n;len;t\ncost;2;1\na;10,5;x\nb;-3;x\nc;9;y\nd;10,50;y",
        "thresholds=len",
        "n;len <= -3;len <= 9;t\ncost;2;2;1\na;no;no;x\nb;yes;yes;x\nc;no;yes;y\nd;no;no;y",
    );
    assert_same("n,len\na,2 mm\nb,10 mm\nc,", "thresholds=B", "n,len <= 2 mm\na,yes\nb,no\nc,");
    let close = "n,x\na,0.10000000000000000001\nb,0.1";
    assert_same(close, "thresholds=x", "n,x <= 0.1\na,no\nb,yes");
    assert_same("n,x,t\na,5,p\nb,5.0,q", "thresholds=x", "n,x,t\na,5,p\nb,5,q");
}

#[test]
fn the_settings_in_force_are_those_given() {
    let given = "ignore=beeps ~ name=A ~ ignore=E";
    let settings = load_as("t.csv", CLEAN, given).unwrap().settings;
    assert_eq!(settings, super::settings("name=A ~ ignore=beeps,E"));
    assert!(load_as("t.csv", CLEAN, "").unwrap().settings.is_empty());
}

#[test]
fn a_bad_parameter_is_refused_with_what_would_do() {
    let cases = [
        (CLEAN, "ignor=beeps", "no parameter `ignor`\nhint: did you mean `ignore`?"),
        (CLEAN, "ignore=beep", "names `beep`, but the table has no such column\nhint: did you"),
        (CLEAN, "name=Z", "hint: its columns are `name`, `weight`, `powers on`"),
        (CLEAN, "header=maybe", "`true` or `false`, not `maybe`"),
        (CLEAN, "items=cols", "takes `rows` or `columns`"),
        (CLEAN, "either=", "takes a mark"),
        (CLEAN, "sheet=1", "has no sheets"),
        (CLEAN, "name=B ~ weight=B", "`weight` cannot be both the names and the weights"),
        (CLEAN, "thresholds=A", "cannot be both the names and a test"),
        (CLEAN, "ignore=C,D,E", "names no test"),
        (CLEAN, "name=none", "cell A2 starts a row of costs, but its column is a test"),
        ("n,t,t\na,x,y", "name=t", "heads several columns\nhint: give one of the letters B and C"),
        ("n,x\na,1\nb,NA", "thresholds=x", "cell B3 holds `NA`, but thresholds need a number"),
        ("n,x\na,1 cm\nb,3 mm", "thresholds=x", "holds `3 mm`, but another cell"),
        ("n\tx\na\t1,234\nb\t3", "thresholds=x", "could mean 1234 or 1.234"),
    ];
    for (text, given, expected) in cases {
        let error = refusal("t.csv", text, given);
        assert!(error.contains(expected), "{given}: {error}");
    }
    let many: String = (0..6000).map(|number| format!("i{number},{number}\n")).collect();
    assert!(refusal("t.csv", format!("n,x\n{many}"), "thresholds=x").contains("the limit"));
}

#[test]
fn damaged_tables_load_or_are_refused_under_any_parameters() {
    let text = "n,weight,len,t\ncost,,2,1\na,1,1-2,x/y\nb,2,?,V\nc,1,3.5,+\n";
    let pieces = [",", "\n", "/", "-", "?", "cost", "1", "0", " ", "\"", "é", "e9", "name"];
    let all = [
        "thresholds=C ~ any=?,V ~ either=/",
        "items=columns ~ ignore=t",
        "header=false ~ name=none ~ ignore=A",
        "layout=long ~ ignore=len ~ either=,",
        "layout=lists ~ header=2",
        "needs=cost ~ couplets=true ~ cost=t:2 ~ either.t=/ ~ weight=none",
        "name=D ~ weight=none ~ any=empty ~ thresholds=B",
    ];
    let mut read = 0;
    for (text, given) in mutants(text, &pieces).zip(all.into_iter().cycle()) {
        match load_as("t.csv", text, given) {
            Ok(Loaded { table: Some(table), .. }) if table.open_cells() > 0 => {
                read += super::cells(&table).len().min(1);
            }
            Ok(loaded) => read += usize::from(!super::describe(&loaded.game).is_empty()),
            Err(error) => read += error.table().map_or(0, |table| super::cells(table).len().min(1)),
        }
    }
    assert!(read > 100, "only {read} mutants got past the first checks");
}
