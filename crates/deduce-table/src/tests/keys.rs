//! DELTA and NEXUS, with their variable, unknown and inapplicable states.

use super::{cells, load_as, refusal, settings, table};
use crate::input::source::Source;
use crate::load::load_source;
use crate::mutation::mutants;

const SPECS: &str = "*SHOW: Sedges\n*NUM OF CHA 6 *CHARACTER TYPES 2,OM 4,RN 5,TE
*NUMBER OF CHARACTERS 6\n*IMPLICIT VALUES 6,1:2\n*DEPENDENT CHARACTERS 1,2:2:6\n";

const CHARS: &str = "*CHARACTER LIST
#1. leaves <presence>/ 1. present/ 2. absent <at maturity>/
#2. <width <of leaves>>/
   1. narrow/ 2. middling/ 3. wide and/or
   flat/
#3. fruit/ 1. red/ 2. green/ 3. black/
#4. stems/ cm <or so>/
#5. <notes>/
#6. hairs/ 1. none/ 2. dense <many (>9)>/
";

const ITEMS: &str = r"*ITEM DESCRIPTIONS
# \i{}Carex\i0{} <L. / #2>/ 1,1 2,1-3 3,1-3 4,(2-)5-8 5<any <text>, 3,2>
#+ Carex \'e9/ 3,2<rarely>/3 6<sparse>
# Juncus/ 1,2 3,V 4,-1/9
# Luzula/ 1<young>,1/2 2,U 3,1&2/- 4,U 6,2
";

fn rows(name: &str, text: &str, given: &str) -> Vec<String> {
    let sorted = |cell: &str| {
        let mut values: Vec<_> = cell.split('|').collect();
        values.sort_unstable();
        values.join("|")
    };
    let row = |row: &String| {
        let row = row.replace("(inapplicable)", "-").replace("wide and/or flat", "wide");
        let (name, cells) = row.split_once(": ").unwrap();
        format!("{name}: {}", Vec::from_iter(cells.split('/').map(sorted)).join(" "))
    };
    cells(&table(name, text, given)).iter().map(row).collect()
}

#[test]
fn delta_allows_all_that_a_specimen_could_show() {
    let text = [SPECS, CHARS, ITEMS].concat();
    assert_eq!(
        rows("key", &text, ""),
        [
            "Carex: present middling|narrow|wide black|red none",
            "Carex é: present middling|narrow|wide black|green dense",
            "Juncus: absent - black|green|red -",
            "Luzula: absent|present -|middling|narrow|wide -|green|red -|dense",
        ]
    );
    let read = table("key", &text, "thresholds=stems");
    let names = Vec::from_iter(read.tests().map(|test| test.name())).join("; ");
    assert_eq!(
        names,
        "leaves (presence); width; fruit; stems <= -1; stems <= 2; stems <= 8; hairs"
    );
    assert_eq!(read.left_out(), ["`notes` (free text)"]);
}

#[test]
fn any_file_of_delta_stands_for_its_folder() {
    let folder = tempfile::tempdir().unwrap();
    let tokey =
        "*HEADING Sedges. Made #DATE.\n*INPUT FILE specs\n*CHARACTER RELIABILITIES 1-2,9 3,0
        *EXCLUDE CHARACTERS 1\n*EXCLUDE ITEMS 2";
    for (name, text) in [("specs", SPECS), ("chars", CHARS), ("items", ITEMS), ("tokey", tokey)] {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    let load =
        |name, given| load_source(&Source::read(folder.path().join(name))?, &settings(given));
    let whole = cells(&table("key", [SPECS, CHARS, ITEMS].concat(), ""));
    for name in ["specs", "chars", "items"] {
        let loaded = load(name, "").unwrap();
        assert!(loaded.warnings.iter().any(|warning| warning.remedy() == settings("cost=ratings")));
        assert_eq!(cells(&loaded.table.unwrap()), whole);
    }
    let loaded = load("tokey", "cost=ratings,hairs:4").unwrap();
    let cost = |id| loaded.game.cost(&loaded.game.experiment(id, &[]).unwrap());
    assert_eq!(Vec::from_iter(loaded.game.type_ids().map(cost)), [2, 11, 4]);
    assert_eq!(loaded.table.unwrap().items(), ["Carex", "Juncus", "Luzula"]);

    std::fs::write(folder.path().join("tokey"), "*INPUT FILE ../specs").unwrap();
    assert!(load("tokey", "").unwrap_err().message().contains("no file in the same folder"));
    assert!(refusal("items", ITEMS, "").contains("put the file `chars` beside this one"));
}

const NEXUS: &str = "#NEXUS [a [nested] comment]
begin taxa; dimensions ntax=3; taxlabels a b c; end;
BEGIN CHARACTERS; DIMENSIONS NCHAR=4;
FORMAT SYMBOLS = \" 0 1 2\" MISSING=? GAP=- MATCHCHAR=. EQUATE=\"e=(01) f={12}\";
CHARSTATELABELS 1 wing_shape / round 'bird''s; foot' _, 2 tail / long short, 4 eyes;
MATRIX
Big_bug 0(0 1)-e
'Wee bug' .?1
  2
Mite {01}1?f
;
END;";

#[test]
fn nexus_allows_all_that_a_specimen_could_show() {
    let expected = [
        "Big bug: round long|short - 0|1",
        "Wee bug: round long|short 1 2",
        "Mite: bird's; foot|round short -|1 1|2",
    ];
    assert_eq!(rows("t.nex", NEXUS, ""), expected);
    let (start, _) = NEXUS.split_once("Big_bug").unwrap();
    let interleaved = start.replace("FORMAT", "FORMAT INTERLEAVE")
        + "Big_bug 0(01)\n'Wee bug' .?\nMite {0,1}1\n\nBig_bug -E\nWee_bug 12\nMite ?f;";
    assert_eq!(rows("t.txt", &interleaved, ""), expected);
    let dna = "#nexus\nbegin data; dimensions nchar=2; format datatype=dna; matrix a Ar b cT;";
    assert_eq!(rows("t", dna, ""), ["a: A A|G", "b: C T"]);
}

#[test]
fn a_damaged_key_is_refused_by_its_place() {
    let delta = [SPECS, CHARS, ITEMS].concat();
    for (text, expected) in [
        (delta.replace("3,V", "3,4"), "t:18:15: `3,4` has `4` for a number from 1 to 3"),
        (delta.replace("4,U", "4,x"), "`4,x` gives no number or range"),
        (delta.replace("<sparse>", "<sparse"), "opens a comment that is not closed"),
        (delta.replace("#3.", "#4."), "should start with `3.`"),
        (delta.replace("CHA 6", "CHA 7"), "characters are declared, but the list has 6"),
        (NEXUS.replace("  2\n", ""), "does not fit the row of `Wee bug`"),
        (NEXUS.replace("1?f", "1?"), "gives `Mite` only 3 of 4 states"),
        (NEXUS.replace("1?f", "3?f"), "t:10:10: `3?f` does not fit"),
        (NEXUS.replace("FORMAT", "FORMAT TRANSPOSE"), "a kind of matrix that is not read"),
        ("#NEXUS\nbegin trees; end;".into(), "has no matrix of characters"),
    ] {
        let error = refusal("t", &text, "");
        assert!(error.contains(expected), "{error}");
    }
}

#[test]
fn damaged_keys_load_or_are_refused() {
    let pieces =
        ["<", ">", "/ ", " #", "\n*", ",", "-", "9", "0", "'", "[", "(", ";", "=", "é", "\\", "~"];
    for text in [&[SPECS, CHARS, ITEMS].concat()[..], NEXUS] {
        let read = mutants(text, &pieces).filter_map(|text| load_as("t", text, "").ok()?.table);
        let count = read.filter(|table| !cells(table).is_empty()).count();
        assert!(count > 30, "only {count} mutants got past the first checks");
    }
}
