//! Each doubt has one warning, whose remedy removes it. An ordinary table has none.

use super::{CLEAN, load_as};
use crate::input::diagnostic::Diagnostic;

/// The warnings, and the refusal if there is one.
fn doubts(text: &str, given: &str) -> Vec<Diagnostic> {
    match load_as("t.csv", text, given) {
        Ok(loaded) => loaded.warnings,
        Err(error) => [error.warnings(), &[(*error).clone()]].concat(),
    }
}

fn remedy(doubt: &Diagnostic) -> String {
    Vec::from_iter(doubt.remedy().iter().map(|(name, value)| format!("{name}={value}"))).join(" ~ ")
}

#[test]
fn each_cause_has_one_warning_whose_remedy_removes_it() {
    let cases = [
        ("germ,indole,urease\na,+,+\nb,-,+\nc,V,-", "any=V"),
        ("n,t,u\na,Positive,x\nb,Variable,y\nc,Unknown,z\nd,variable,w", "any=Variable,Unknown"),
        ("n,t,u\na,0,p\nb,1,q\nc,x,r", "any=x"),
        ("n,leaf,u\na,oval/narrow,p\nb,oval,q\nc,round,r", "either=/"),
        ("n,leaf,u\na,oval or flat,p\nb,oval,q\nc,flat; round,r\nd,round,s", "either=; or"),
        ("n,t,u,v\na,Y,,\nb,,Y,\nc,,,Y", "any=empty"),
        ("a,b,class\n0,0,W\n0,1,X\n1,0,Y\n1,1,Z", "name=class"),
        ("colour,legs,Tier\nred,6,ant\nred,2,hen\nblack,4,cat\nblack,2,crow", "name=Tier"),
        ("#,Name,t\n1,ant,x\n2,bee,y\n3,cat,z", "name=Name ~ ignore=#"),
        ("weight,n,t\n1,ant,x\n2,bee,y\n1,cat,z", "name=n"),
        ("hat,beard,who\nY,no,Al\n,yes,Bo\n,no,Cy", "name=who"),
        ("a,b,c\n0,0,1\n0,1,0\n1,0,0\n1,1,1", "name=none"),
        ("cat,1,0,1\ndog,1,0,0\nhen,0,1,0\nbat,1,1,0", "header=false"),
        ("cat,4,fur\ndog,4,hair\nhen,2,feathers", "header=false"),
        ("test/fault,F1,F2,F3\nx,0,0,1\ny,0,1,0", "items=columns"),
        (",A,B,C\nT1,0,0,1\nT2,0,1,0", "items=columns"),
        (",ant,bee,cat\nskin,shell,shell,fur\nfood,sugar,pollen,meat\nlegs,6,6,4", "items=columns"),
        (",E. coli,S. aureus\nindole,+,-\nurease,-,+", "items=columns"),
        ("n,a,Extra Notes\nA,0,rare\nB,1,see page 4\nC,2,new", "ignore=Extra Notes"),
        (
            "n,a,web,part\nA,0,http://a,SN-1\nB,1,http://b,SN-7\nC,2,http://c,SN-3\nD,3,http://d,SN-4",
            "ignore=web,part",
        ),
        ("n,t,u,latin\na,0,x,p\nb,0,y,q\nc,1,x,r\nd,1,y,s\ne,2,x,t\nf,2,y,u", "ignore=latin"),
        ("n,\"notes, note\",t\na,one thing,x\nb,another,y", "ignore=B"),
        ("n,len,t\nA,10.1,y\nB,10.2,n\nC,25,y\nD,26.5,n", "thresholds=len"),
        ("n,span (cm),t\nA,10,y\nB,30,n\nC,55,y", "thresholds=span (cm)"),
        ("animal,weight,legs\nmouse,2,4\nhen,2000,2", "weight=none"),
        ("n,weight,t\na,4.5,x\nb,31.2,y", "weight=none"),
        ("n,weight,t\na,light,x\nb,heavy,y", "weight=none"),
        ("n,probability,t\na,0.5,x\nb,0.3,y\nc,0.2,z", "weight=probability"),
        ("n,failure rate (per year),t\na,90,x\nb,5,y\nc,5,z", "weight=failure rate (per year)"),
        ("t,u,weight,n\n1,2,,cost\nx,p,1,a\ny,p,2,b", "name=n"),
        ("n,t,seen\ncost,2,\na,x,May\nb,y,May", "cost=seen:1"),
        ("name,t,u,T,u\na,x,p,x,p\nb,y,p,y,p", "ignore=D,E"),
        ("n,t,,u\na,x,see,p\nb,y,,q", "ignore=C"),
    ];
    for (text, expected) in cases {
        let found = doubts(text, "");
        assert_eq!(Vec::from_iter(found.iter().map(remedy)), [expected], "{text}\n{found:#?}");
        let name = expected.split('=').next().unwrap();
        assert!(found[0].hint().unwrap().contains(&format!("add -D {name}=")), "{}", found[0]);
        let left = doubts(text, expected);
        let is_same = |doubt: &&Diagnostic| remedy(doubt).contains(&format!("{name}="));
        assert!(left.iter().find(is_same).is_none(), "{text}\n{left:#?}");
    }
}

#[test]
fn ordinary_tables_have_none() {
    let tables = [
        CLEAN,
        include_str!("../../../../games/examples/washing-machine.csv"),
        "name,t\na,x\nb,y",
        "n,weight_gain,cost-center,heart rate\na,1,p,2\nb,0,q,3\nc,2,q,2",
        "n,wing,leg,tail\na,red,blue,red\nb,blue,red,green\nc,green,green,blue",
        "n,leaf,bark\noak,lobed,rough\noak,oval,rough\nash,oval,smooth",
        "n,t,u\na,yes,yes\nb,no,no",
        "Character,Hair,Glasses,Hat\nAlex,black,no,no\nMaria,brown,no,yes\nTom,black,yes,no",
        "animal,legs,stings\nant,6,no\nbee,6,yes\ncat,4,no\nhen,2,no\nworm,0,no\nspider,8,no",
        "fault,T1,T2,T3\nF1,1,0,0\nF2,0,1,0\nF3,0,0,1",
        "item,1,2,3\na,1,0,0\nb,0,1,0\nc,0,0,1",
        "thing,1,2,3\na,1,0,0\nb,0,1,0\nc,0,0,1",
        "number,odd,small\n1,yes,yes\n2,no,yes\n3,yes,no\n4,no,no",
        "Fehler,weight,Lampe\nPumpe,12,an\nPumpe,3,aus\nMotor,40,blinkt",
        "fault,error code,t\na,404,x\nb,500,x\nc,301,y\nd,418,y",
        "germ,indole,urease\na,+,-\nb,-,-\nc,-,+",
        "n,size,when\na,0-10,1/2\nb,10-30,3/4\nc,30-60,1/4",
        "class,a,b\n0,1,0\n0,1,1\n1,0,0\n1,0,1",
        "part,noise\na,hums and then stops\nb,clicks\nc,none",
    ];
    for text in tables {
        let found = doubts(text, "");
        assert!(found.is_empty(), "{text}\n{found:#?}");
    }
}

#[test]
fn a_parameter_that_confirms_the_reading_ends_the_doubt() {
    for (text, given) in [
        ("cat,4,fur\ndog,4,hair\nhen,2,feathers", "header=true"),
        ("test,a,b\nx,0,1\ny,1,0", "items=rows"),
        ("y,a,b\n0,1,0\n0,1,1\n1,0,0", "name=A"),
        ("animal,weight,legs\nmouse,2,4\nhen,2000,2", "weight=weight"),
    ] {
        assert_eq!((doubts(text, "").len(), doubts(text, given).len()), (1, 0), "{text}");
    }
}

#[test]
fn remedies_hold_together_where_the_header_is_an_item() {
    let text = "5.1,3.5,rose\n4.9,3.0,rose\n7.0,3.2,lily\n6.4,2.3,lily\n6.3,3.3,iris\n5.8,2.7,iris";
    let remedies = Vec::from_iter(doubts(text, "").iter().map(remedy));
    assert_eq!(remedies, ["header=false", "name=C", "thresholds=B"]);
    let left = doubts(text, &remedies.join(" ~ "));
    assert_eq!(Vec::from_iter(left.iter().map(remedy)), ["thresholds=A"]);
}

#[test]
fn the_flags_in_a_hint_are_quoted_for_the_shell() {
    let hint = |text| doubts(text, "")[0].hint().unwrap().to_owned();
    assert!(hint("n,t,u\na,?,x\nb,1,y").ends_with(" add -D any='?'"));
    let text = "n,t,Bob's $(notes)\na,x,one thing\nb,y,another";
    assert!(hint(text).ends_with(r" add -D ignore='Bob'\''s $(notes)'"), "{}", hint(text));
}
