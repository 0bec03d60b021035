//! SDD with its polymorphic, unknown and inapplicable states.

use super::{cells, load_as, read, read_as, refusal, table};
use crate::mutation::mutants;

fn labelled(tag: &str, id: &str, label: &str, body: &str) -> String {
    format!(
        "<{tag} id=\"{id}\"><Representation><Label>{label}</Label></Representation>{body}</{tag}>"
    )
}

/// Each item is a name and its scores, as in `wings:none spots:few,many size:2,3 hair:?`.
/// `spots` is inapplicable without wings, and `colour` without spots.
fn sdd(items: &[(&str, &str)]) -> String {
    let character = |name, states: &str| {
        let states = states.split(' ').map(|state| labelled("StateDefinition", state, state, ""));
        let states = format!("<States>{}</States>", String::from_iter(states));
        labelled("CategoricalCharacter", name, name, &states)
    };
    let characters = [
        character("wings", "none two four"),
        character("spots", "plain few many"),
        character("colour", "red blue"),
        labelled("QuantitativeCharacter", "size", "size", ""),
        labelled("TextCharacter", "story", "story", ""),
    ];
    let rule = |character, kind, states: &[&str]| {
        let states =
            String::from_iter(states.iter().map(|state| format!("<State ref=\"{state}\"/>")));
        format!(
            "<CharNode><DependencyRules><{kind}>{states}</{kind}></DependencyRules>\
             <Character ref=\"{character}\"/></CharNode>"
        )
    };
    let rules = rule("colour", "OnlyApplicableIf", &["few", "many"])
        + &rule("spots", "InapplicableIf", &["none"]);
    let score = |score: &str| {
        let (character, values) = score.split_once(':').unwrap();
        let value = |value| match value {
            "?" => "<Status code=\"DataUnavailable\"/>".to_owned(),
            "-" => "<Status code=\"NotApplicable\"/>".to_owned(),
            _ if character == "size" => format!("<Measure type=\"Mean\" value=\"{value}\"/>"),
            _ => format!("<State ref=\"{value}\"/>"),
        };
        let tag = if character == "size" { "Quantitative" } else { "Categorical" };
        let model = if values.contains('~') { "Between" } else { "OrSet" };
        let values = String::from_iter(values.split([',', '~']).map(value));
        format!("<{tag} ref=\"{character}\" statemodel=\"{model}\">{values}</{tag}>")
    };
    let item = |(name, scores): &(&str, &str)| {
        let scores = String::from_iter(scores.split_whitespace().map(score));
        labelled("CodedDescription", "d", name, &format!("<SummaryData>{scores}</SummaryData>"))
    };
    format!(
        "<?xml version=\"1.0\"?>\n<Datasets xmlns=\"http://rs.tdwg.org/UBIF/2006/\"><Dataset>\n\
         <Characters>{}</Characters>\n<CharacterTrees><CharacterTree><Nodes>{rules}</Nodes>\
         </CharacterTree></CharacterTrees>\n<CodedDescriptions>{}</CodedDescriptions></Dataset></Datasets>",
        characters.concat(),
        String::from_iter(items.iter().map(item)),
    )
}

#[test]
fn definite_descriptions_are_a_plain_table() {
    let text = sdd(&[
        ("A &amp; <![CDATA[<B>]]>&#33;", "wings:none size:2"),
        ("cost", "wings:two spots:plain size:3"),
        ("genus", ""),
    ]);
    let plain = "n,wings,spots\nA & <B>!,none,(inapplicable)\nx,two,plain";
    assert_eq!(read_as("t.xml", &text, ""), read(plain).replace("x=", "cost="));
    let loaded = load_as("t.sdd", &text, "").unwrap();
    assert_eq!(
        loaded.table.unwrap().left_out(),
        [
            "`colour` (not scored)",
            "`story` (free text)",
            "`genus` (not described)",
            "`size` (a measurement)"
        ]
    );
    assert_eq!(loaded.warnings.len(), 2);
    assert!(read_as("t.xml", &text, "thresholds=size").starts_with("wings=1/spots=1/size <= 2=1;"));
}

#[test]
fn a_cell_allows_all_that_a_specimen_could_show() {
    let text = sdd(&[
        ("definite", "wings:two spots:few colour:red"),
        ("polymorphic", "wings:two,four spots:plain~many colour:blue"),
        ("unknown", "wings:four spots:? colour:?"),
        ("wingless", "wings:none"),
        ("marked", "wings:two spots:-"),
        ("sometimes", "wings:none,two spots:few colour:red"),
        ("implied", "spots:many colour:red"),
    ]);
    let rows = cells(&table("t.xml", text, "")).join("\n").replace("(inapplicable)", "-");
    assert_eq!(
        Vec::from_iter(rows.lines()),
        [
            "definite: two/few/red",
            "polymorphic: two|four/few|plain|many/blue|-",
            "unknown: four/few|plain|many/red|blue|-",
            "wingless: none/-/-",
            "marked: two/-/-",
            "sometimes: two|none/few|-/red|-",
            "implied: two|four|none/many/red",
        ]
    );
}

#[test]
fn entities_are_neither_expanded_nor_fetched() {
    let folder = tempfile::tempdir().unwrap();
    let other = folder.path().join("other.txt");
    std::fs::write(&other, "from outside").unwrap();
    let doubling = (1..40).map(|n| format!("<!ENTITY e{n} \"&e{0};&e{0};\">", n - 1));
    let external = format!("<!ENTITY e39 SYSTEM \"file://{}\">", other.display());
    for entities in [format!("<!ENTITY e0 \"x\">{}", String::from_iter(doubling)), external] {
        let doctype = format!("<!DOCTYPE Datasets [{entities}]><Datasets ");
        let text = sdd(&[("&e39;", "wings:two")]).replace("<Datasets ", &doctype);
        assert!(refusal("t.xml", text, "").contains("`&e39;`, and entities are not expanded"));
    }
}

#[test]
fn bad_sdd_is_refused_by_its_place() {
    let good = sdd(&[("a", "wings:two")]);
    let cases = [
        (sdd(&[("a", "wings:six")]), "t.xml:5:"),
        (sdd(&[("a", "wings:red")]), "this state is none of the character `wings`"),
        (sdd(&[]), "no coded descriptions"),
        (sdd(&[("a", "wings:?")]), "no description in the SDD scores a character"),
        (good.replace("</Datasets>", ""), "it ends within `Datasets`"),
        (good.replace("</States>", "</State>"), "the XML is damaged"),
        (format!("<Datasets>{}", "<a>".repeat(100_000)), "elements deep, which is the limit"),
    ];
    for (text, expected) in cases {
        let error = refusal("t.xml", text, "");
        assert!(error.contains(expected), "{error}");
    }
}

#[test]
fn damaged_sdd_loads_or_is_refused() {
    let text =
        sdd(&[("a", "wings:none,two size:1,2"), ("b", "wings:four spots:few colour:? size:2")]);
    let pieces = ["<", ">", "\"", "&", "&#0;", "/", "two", "wings", "size", "é", "1e999"];
    let tables = mutants(&text, &pieces).filter_map(|text| {
        match load_as("t.xml", text, "thresholds=size") {
            Ok(loaded) => loaded.table,
            Err(error) => error.table().cloned(),
        }
    });
    let count = tables.filter(|table| !cells(table).is_empty()).count();
    assert!(count > 10, "only {count} mutants got past the first checks");
}

/// The values that each item may have, where `size` is in mm by default and each item has this XML.
fn sizes(items: &[&str]) -> Vec<String> {
    let unit = "<MeasurementUnit><Label>m</Label></MeasurementUnit>\
        <Assumptions><CircularDataRange lower='0' upper='360'/></Assumptions>\
        <Default><MeasurementUnitPrefix>milli</MeasurementUnitPrefix></Default>";
    let items = items
        .iter()
        .zip(1..)
        .map(|(body, number)| labelled("CodedDescription", "d", &format!("item {number}"), body));
    let text = format!(
        "<Datasets><Dataset><Characters>{}</Characters><CodedDescriptions>{}</CodedDescriptions>\
         </Dataset></Datasets>",
        labelled("QuantitativeCharacter", "size", "size", unit),
        String::from_iter(items)
    );
    let table = table("t.xml", text, "thresholds=size");
    let values = |item| {
        let column = &table.columns[0];
        let own = column.values.iter().filter(|class| class.items.contains(&item));
        let own = Vec::from_iter(own.map(|class| class.label())).join(" ");
        if column.any.contains(&item) { "any".to_owned() } else { own }
    };
    (0..table.items().len() as u32).map(values).collect()
}

/// Such as `Min=2 PercUpper=9`, and then further XML.
fn measured(measures: &str, rest: &str) -> String {
    let measure = |pair: &str| {
        let (name, value) = pair.split_once('=').unwrap();
        let tag = if name.starts_with("Perc") { "PMeasure" } else { "Measure" };
        format!("<{tag} type='{name}' value='{value}'/>")
    };
    let measures = String::from_iter(measures.split(' ').map(measure));
    format!("<SummaryData><Quantitative ref='size'>{measures}{rest}</Quantitative></SummaryData>")
}

#[test]
fn every_kind_of_measure_is_read_in_the_unit_of_its_character() {
    let sample = "<SampleData><SamplingEvent><SamplingUnit><Quantitative ref='size' value='2'/>\
        </SamplingUnit><SamplingUnit><Quantitative ref='size' value='0.005' unitprefix='noprefix'/>\
        </SamplingUnit></SamplingEvent></SampleData>";
    let cases = [
        (measured("ObserverEstLower=2 ObserverEstUpper=5", ""), "2 5"),
        (measured("Mean=5 PercLower=2 PercUpper=11", ""), "2 5 11"),
        (measured("GeoMean=5 SD=40 N=300", ""), "5"),
        (measured("Median=1.1", "<MeasurementUnitPrefix>centi</MeasurementUnitPrefix>"), "11"),
        (measured("Max=5", ""), "2 5"),
        (measured("UMethLower=11", ""), "11 20"),
        (measured("Min=20 Max=INF", ""), "20"),
        (measured("Min=11 Max=5", ""), "2 5 11 20"),
        (measured("Mean=5", "<Status code='NotInterpretable'/>"), "any"),
        (measured("Mean=5", "<Status code='ToBeChecked'/>"), "5"),
        (sample.to_owned(), "2 5"),
    ];
    let items = Vec::from_iter(cases.iter().map(|case| &case.0[..]));
    assert_eq!(sizes(&items), cases.each_ref().map(|case| case.1));
}

#[test]
fn what_the_schema_lacks_is_refused_and_not_passed_over() {
    let good = sdd(&[("a", "size:2")]);
    let prefix = "<MeasurementUnitPrefix>mili</MeasurementUnitPrefix></Quantitative>";
    for (text, expected) in [
        (good.replace("Mean", "Average"), "SDD has no measure `Average`"),
        (good.replace("value=\"2", "value=\"2,5"), "`2,5` is no number"),
        (good.replace("</Quantitative>", prefix), "`mili` is no prefix"),
    ] {
        assert!(refusal("t.xml", text, "").contains(expected), "{expected}");
    }
}

#[test]
fn several_characters_may_share_the_states_of_a_concept() {
    let states = ["red", "blue"].map(|state| labelled("StateDefinition", state, state, ""));
    let states = format!("<ConceptStates>{}</ConceptStates>", states.concat());
    let shared = "<States><StateReference ref='red'/><StateReference ref='blue'/></States>";
    let characters = ["wing", "leg"].map(|id| labelled("CategoricalCharacter", id, id, shared));
    let score = |id, state| format!("<Categorical ref='{id}'><State ref='{state}'/></Categorical>");
    let item = |name, scores: String| {
        labelled("CodedDescription", name, name, &format!("<SummaryData>{scores}</SummaryData>"))
    };
    let text = format!(
        "<Datasets><Dataset><DescriptiveConcepts>{}</DescriptiveConcepts><Characters>{}\
         </Characters><CodedDescriptions>{}{}</CodedDescriptions></Dataset></Datasets>",
        labelled("DescriptiveConcept", "colour", "colour", &states),
        characters.concat(),
        item("a", score("wing", "red") + &score("leg", "blue")),
        item("b", score("wing", "blue")),
    );
    assert_eq!(cells(&table("t.xml", text, "")), ["a: red/blue", "b: blue/blue|red"]);
}
