//! Tables that are not one header and a row for each item, and costs that stand elsewhere.

use super::{cells, load_as, read, read_as, refusal, table};

fn assert_same(text: &str, given: &str, plain: &str) {
    assert_eq!(read_as("t.csv", text, given), read(plain), "{text}");
}

#[test]
fn lists_have_a_test_for_each_word() {
    let plain = "n,cough,fever,itch\nCold,yes,yes,no\nRash,no,yes,yes\nWell,no,no,no";
    for (text, given) in [
        ("n,s1,s2\nCold,cough,fever\nRash,itch, Fever\nWell", ""),
        ("Cold,cough,fever\nRash,itch,fever\nWell,,", "header=false"),
        ("n,signs\nCold,cough; fever\nRash,\"['itch', 'fever']\"\nWell,[]", ""),
        (
            "id,n,a,b\n1,Cold,cough+fever,NA\n2,Rash,itch,fever\n3,Well,NA,old",
            "ignore=id,old ~ either=+ ~ any=NA",
        ),
    ] {
        assert_same(text, &format!("layout=lists ~ {given}"), plain);
    }
    let json = r#"[{"name":"Cold","has":["cough","fever"]},{"name":"Rash","has":["itch","fever"]},{"name":"Well"}]"#;
    assert_eq!(read_as("t.json", json, "layout=lists"), read(plain));
    let game = read_as("t.csv", "n,weight,s\na,3,weight\nb,1,ache", "layout=lists ~ cost=ache:2");
    assert_eq!(game, "weight=1/ache=2; a=3: yes/no; b=1: no/yes; decimals 0 0");
}

#[test]
fn the_long_form_gathers_the_rows_of_an_item() {
    assert_same("n,s\na,x\nb,y\nA,y\nc,", "layout=long", "n,x,y\na,yes,yes\nb,no,yes\nc,no,no");
    assert_same(
        "n;test;weight;value\na;len;0,5;2\nb;len;1,5;7\na;leaf;;oval\ncost;len;;4\ncost;leaf;;1",
        "layout=long ~ thresholds=len",
        "n,weight,len <= 2,leaf\ncost,,4,1\na,0.5,yes,oval\nb,1.5,no,",
    );
    let open = table("t.csv", "n,t,v\na,leaf,oval\nb,leaf,flat\na,leaf,flat", "layout=long");
    assert_eq!(cells(&open), ["a: oval|flat", "b: flat"]);
    for (text, expected) in [
        ("n,t,v,by\na,x,1,me", "with `ignore`, leave one or two of `t`, `v` and `by`"),
        ("n,t,weight\na,x,1\na,y,2", "cell C3 gives `a` a second weight"),
        ("n,t,v\na,,1", "cell B2 should name a test"),
        ("n,t\na,x\n,y", "cell A3 should name an item"),
    ] {
        assert!(refusal("t.csv", text, "layout=long").contains(expected), "{text}");
    }
}

#[test]
fn the_rows_of_a_header_are_joined() {
    let rows = "a,x,p,1,3\nb,y,q,2,1";
    let plain = format!("n,Leaf shape,Leaf edge,Seed shape,weight\n{rows}");
    for header in [
        ",Leaf,,Seed,\nn,shape,edge,shape,weight",
        "Plants\n\nn,Leaf,Leaf,Seed,weight\n,shape,edge,shape,",
    ] {
        assert_same(&format!("{header}\n{rows}"), "header=2", &plain);
    }
    assert_same(",,Leaf\nn,bark,bark\na,x,p", "header=2", "n,bark,Leaf bark\na,x,p");
    assert_same(
        "id,group,test,a,b\n1,Leaf,shape,x,y\n2,,edge,p,q\n3,Seed,shape,1,2",
        "items=columns ~ header=2 ~ ignore=id,$3",
        "n,Leaf shape,Seed shape\na,x,1\nb,y,2",
    );
    assert!(refusal("t.csv", "n,t\na,x", "header=2").contains("leaves no item"));
}

#[test]
fn messages_about_a_turned_table_speak_of_the_file() {
    let turned = |text, given: &str| refusal("t.csv", text, &format!("items=columns ~ {given}"));
    assert!(turned("t,a,b\nx,1,2\ny,1,1\nx,3,4", "").ends_with("give each row a name of its own"));
    assert!(turned("t,a,b\nx,1,2", "thresholds=size").contains("has no such row"));
    assert!(turned("t,a,b\nx,1,2\ny,1,1\nx,1,2", "").ends_with("-D ignore='$4'"));
}

#[test]
fn a_named_cost_replaces_that_of_the_row() {
    let priced = |costs: &str| format!("n,\"a, b: c\",t,u\n{costs}\np,1,x,0\nq,2,y,1");
    assert_same(&priced(""), "cost=a, b: c:0.5,u:3", &priced("cost,0.5,1,3"));
    assert_same(&priced("cost,7,,9"), "cost=t:4 ~ cost=D:2 ~ cost=u:0", &priced("cost,7,4,0"));
    assert_same("n;t;u\ncost;0,5;1\np;x;y", "cost=u:1.500", "n,t,u\ncost,0.5,1.5\np,x,y");
    for (given, expected) in [
        ("cost=t", "takes costs such as"),
        ("cost=t:-1", "takes costs such as"),
        ("cost=tt:1", "no such column"),
        ("cost=n:1", "`n`, which is no test"),
        ("cost=ratings", "the file rates no test"),
    ] {
        assert!(refusal("t.csv", priced(""), given).contains(expected), "{given}");
    }
}

#[test]
fn a_row_names_the_preparations() {
    let text = |needs| format!("n,t,u,v\nfirst,{needs}\na,1,1,1\nb,2,2,2");
    let read = table("t.csv", text("Panel,-,panel 10; tall ladder: 0.5"), "needs=First");
    let needs = Vec::from_iter(read.tests().map(|test| read.needs(test).join("+")));
    assert_eq!(needs, ["Panel", "", "Panel+tall ladder"]);
    assert_eq!(read.items(), ["a", "b"]);
    for (needs, given, expected) in [
        (
            "panel 1,panel 2,",
            "needs=first",
            "cell C2 holds `panel 2`, but `panel` costs 1 elsewhere",
        ),
        ("panel,,", "needs=first", "cell B2 should name a preparation and its cost"),
        (",10,", "needs=first", "cell C2 should name a preparation and its cost"),
        ("panel -1,,", "needs=first", "cannot be negative"),
        ("panel 1,,", "needs=last", "has no such row"),
    ] {
        assert!(refusal("t.csv", text(needs), given).contains(expected), "{needs}");
    }
}

#[test]
fn couplets_part_the_values_in_every_way_once() {
    let names = |text: &str, given: &str| {
        let table = table("t.csv", text, &format!("couplets=true ~ {given}"));
        assert!(table.tests().all(|test| test.outcomes().count() == 2));
        Vec::from_iter(table.tests().map(|test| test.name())).join("; ")
    };
    assert_eq!(
        names("n,t,u\na,p,x\nb,q,x\nc,r,y\nd,s,y", ""),
        "t is p; t is q; t is r; t is s; t is p or q; t is p or r; t is p or s; u"
    );
    assert_eq!(
        names("n,t\na,1\nb,5\nc,", "thresholds=t"),
        "t <= 1; t is (empty); t <= 1 or (empty)"
    );
    let many: String = (0..13).map(|item| format!("\ni{item},v{item}")).collect();
    let loaded = load_as("t.csv", format!("n,t{many}"), "couplets=true").unwrap();
    assert_eq!(loaded.game.types().len(), 13);
    assert!(loaded.warnings[0].message().contains("one outcome against the rest"));
}

#[test]
fn a_name_that_is_typed_in_two_ways_is_warned_of() {
    for (text, expected) in [
        ("n,s\na,skin rash\nb,skin_rash", "`skin rash` and `skin_rash` count as different tests"),
        ("n,s\nCold,x\nCold.,y", "`Cold` and `Cold.` count as different items"),
    ] {
        assert_eq!(load_as("t.csv", text, "layout=long").unwrap().warnings[0].message(), expected);
    }
}
