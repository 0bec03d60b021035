//! Following the hints must lead to the table that was meant, and lose nothing on the way.

use super::{cells, load_as, table};

/// The settings at which no remedy is left, when either the first or all of them are followed.
fn follow(text: &str, given: &str, at_once: bool) -> String {
    let mut given = given.to_owned();
    for _ in 0..8 {
        let doubts = match load_as("t.csv", text, &given) {
            Ok(loaded) => loaded.warnings,
            Err(error) => [&[(*error).clone()], error.warnings()].concat(),
        };
        let remedies =
            doubts.iter().map(|doubt| doubt.remedy()).filter(|remedy| !remedy.is_empty());
        let settings: Vec<_> = remedies.take(if at_once { 99 } else { 1 }).flatten().collect();
        if settings.is_empty() {
            return given;
        }
        settings.iter().for_each(|(name, value)| given += &format!(" ~ {name}={value}"));
    }
    panic!("the hints never end: {given}\n{text}")
}

#[test]
fn the_hints_lead_to_what_was_meant() {
    let cases = [
        // A mark or a word means something else in another column.
        ("n,thread,finish\na,1/2,tin/zinc\nb,3/8,tin", "", "a: 1/2/tin|zinc; b: 3/8/tin"),
        ("n,flow,finish\na,2 l/min,tin/zinc\nb,off,tin", "", "a: 2 l/min/tin|zinc; b: off/tin"),
        ("n,t,u\na,red/blue,+\nb,red,-\nc,N/A,+", "", "a: red|blue/+; b: red/-; c: red|blue/+"),
        ("n,t,grade\na,+,good\nb,-,d\nc,d,poor", "", "a: +/good; b: -/d; c: +|-/poor"),
        ("n,t,u\na,yes,+\nb,no,-\nc,-,+", "", "a: yes/+; b: no/-; c: yes|no/+"),
        (
            "n,t,thread,finish,grade\na,+,1/2,tin/zinc,good\nb,-,3/8,tin,d\nc,d,1/2,zinc,poor",
            "",
            "a: +/1/2/tin|zinc/good; b: -/3/8/tin/d; c: +|-/1/2/zinc/poor",
        ),
        (
            "n,t,u,v\na,1/2,\"p, q\",\"Oslo, Norway\"\nb,3/8,p,x/y\nc,1/2,q,x",
            "",
            "a: 1/2/p|q/Oslo, Norway; b: 3/8/p/x|y; c: 1/2/q/x",
        ),
        (
            "n,t,u\na,more or less flat,p or q\nb,more or less round,p",
            "",
            "a: more or less flat/p|q; b: more or less round/p",
        ),
        ("n,t\na,\"['p, q', 'r']\"\nb,p", "", "a: p, q|r; b: p"),
        // What is in force already is neither confined nor spread.
        ("n,t,u,v\na,V,1/2,p/q\nb,+,3/8,p", "any=V", "a: +|-/1/2/p|q; b: +/3/8/p"),
        (
            "n,t,u\na,p/q,1/2\nb,p,?\nc,q,3/8",
            "either=/ ~ open=t",
            "a: p|q/1/2; b: p/1/2|3/8; c: q/3/8",
        ),
        ("n,thread,finish\na,1/2,tin/zinc\nb,3/8,tin", "either=/", "a: 1/2/tin|zinc; b: 3/8/tin"),
        ("n,len,t\na,1,+\nb,-,-\nc,5,+", "thresholds=len", "a: yes/+; b: yes|no/-; c: no/+"),
        ("n,t,u\na,+,w\nb,-,+\nc,(+),NT\nd,[−],-", "", "a: +/+|-; b: -/+; c: +|-/+|-; d: +|-/-"),
        (
            "n,role,t\na,\"['Mid', 'Top, left']\",[+]\nb,['Mid'],-\nc,Low,+",
            "",
            "a: Mid|Top, left/-|+; b: Mid/-; c: Low/+",
        ),
        // The rows or the header are not what they seem.
        (",Leaf,,Seed,\nn,size,edge,size,edge\na,p,q,r,s\nb,t,u,v,w", "", "a: p/q/r/s; b: t/u/v/w"),
        ("n,Leaf,Leaf,Seed\n,size,edge,size\na,p,q,r\nb,t,u,v", "", "a: p/q/r; b: t/u/v"),
        (
            "Group,Test,a,b\nLeaf,size,p,q\nSeed,size,r,s\n,edge,t,u",
            "items=columns",
            "a: p/r/t; b: q/s/u",
        ),
        (
            "#TraitID,#Group,#Trait,#Help,a,b\n,Leaf,size,see,p,q\n7,Seed,size,,r,s",
            "",
            "a: p/r; b: q/s",
        ),
        (
            "Cold,cough,fever\nFlu,fever,ache,cough\nItch,rash,fever",
            "",
            "Cold: yes/yes/no/no; Flu: yes/yes/yes/no; Itch: no/yes/no/yes",
        ),
        ("n,s1,s2\na,cough,ache\nb,cough,", "", "a: yes/yes; b: yes/no"),
        ("n,symptoms\na,\"cough, ache\"\nb,\"cough, itch\"", "", "a: yes/yes/no; b: yes/no/yes"),
        ("n,symptoms\na,cough; ache\nb,ache", "", "a: yes/yes; b: no/yes"),
        (
            "n,test,result\na,leaf,oval\na,bark,red\nb,leaf,flat\nb,bark,red",
            "",
            "a: oval/red; b: flat/red",
        ),
        ("n,t,u,v\nopen,lid 5,lid 5,\na,p,q,r\nb,s,t,u", "", "a: p/q/r; b: s/t/u"),
        ("n,t,u\ncost,2,\na,x,p\nb,y,q", "", "a: x/p; b: y/q"),
    ];
    for (text, given, meant) in cases {
        for at_once in [false, true] {
            let settings = follow(text, given, at_once);
            assert_eq!(
                cells(&table("t.csv", text, &settings)).join("; "),
                meant,
                "{settings}\n{text}"
            );
        }
    }
}

#[test]
fn no_remedy_is_offered_where_it_would_lose_something() {
    for text in [
        "n,t,u,T\na,x,p,y\nb,y,p,y\nc,x,q,x",
        "n,t,,u\na,x,red,p\nb,y,red,p\nc,x,blue,q",
        "n,size,t\na,1/2,x\nb,big/small,y\nc,big,z",
    ] {
        assert_eq!(follow(text, "", true), "", "{text}");
        assert!(
            !load_as("t.csv", text, "").is_ok_and(|loaded| loaded.warnings.is_empty()),
            "{text}"
        );
    }
}
