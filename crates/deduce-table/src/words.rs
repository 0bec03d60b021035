//! What words in headers and cells commonly mean. All are in the form in which cells are compared.

/// Yes, and the no that goes with it.
const PAIRS: [[&str; 2]; 12] = [
    ["+", "-"],
    ["+", "−"],
    ["+", "–"],
    ["yes", "no"],
    ["y", "n"],
    ["1", "0"],
    ["1.0", "0.0"],
    ["true", "false"],
    ["positive", "negative"],
    ["pos", "neg"],
    ["present", "absent"],
    ["pass", "fail"],
];

/// Cells that say that the outcome varies, or is not known.
#[rustfmt::skip]
const OPEN: [&str; 31] = [
    "?", "??", "???", "variable", "var", "var.", "varies", "unknown", "unk", "not known", "n/a",
    "na", "n.a.", "nan", "null", "nd", "n.d.", "n/d", "no data", "not tested", "+/-", "-/+", "+/−",
    "±", "either", "any", "maybe", "#n/a", "#div/0!", "#value!", "#ref!",
];

/// The same, but only among yes and no, or among numbers. Microbiologists write `d` for
/// "differs", `w` for weak, `NT` for not tested, and brackets for "mostly" or "late".
#[rustfmt::skip]
const TERSE_OPEN: [&str; 30] = [
    "v", "u", "d", "x", "*", "-", "sometimes", "w", "weak", "vw", "nt", "n.t.", "nr", "[+]", "[-]",
    "(+)", "(-)", "[v]", "(v)", "[d]", "(d)", "(w)", "+w", "w+", "d+", "d-", "v+", "v-", "+/w", "w/-",
];

/// Headers of the items' names, in several languages.
#[rustfmt::skip]
const NAMES: [&str; 9] = ["name", "names", "nom", "nombre", "nome", "naam", "title", "名称", "名前"];

/// Headers of what is to be found out, the surest first.
#[rustfmt::skip]
const ANSWERS: [&str; 26] = [
    "class", "label", "target", "species", "taxon", "taxa", "diagnosis", "prognosis", "disease",
    "fault", "failure", "cause", "answer", "item", "organism", "genus", "strain", "variety",
    "animal", "plant", "mineral", "character", "object", "condition", "problem", "defect",
];

/// What the rows are, in the corner of a table that has its tests in rows.
#[rustfmt::skip]
const TESTS: [&str; 17] = [
    "test", "trait", "characteristic", "feature", "attribute", "property", "properties", "question",
    "symptom", "check", "assay", "reaction", "substrate", "merkmal", "caractère", "测试", "测点",
];

/// Headers of columns that say something about an item, but cannot be tested.
#[rustfmt::skip]
const NOTES: [&str; 19] = [
    "note", "comment", "remark", "description", "url", "link", "image", "img", "photo", "picture",
    "reference", "citation", "id", "uuid", "serial", "index", "#", "bemerkung", "remarque",
];

#[rustfmt::skip]
const MEASURES: [&str; 22] = [
    "length", "width", "height", "depth", "diameter", "mass", "age", "temperature", "speed",
    "voltage", "pressure", "wingspan", "lifespan", "mm", "cm", "km", "kg", "lb", "lbs", "oz",
    "gram", "mg",
];

#[rustfmt::skip]
const LIKELIHOODS: [&str; 10] = [
    "probability", "prob", "prior", "likelihood", "prevalence", "incidence", "occurrence",
    "frequency", "freq", "count",
];

/// What has a rate, a frequency or a count that says how likely an item is.
const EVENTS: [&str; 8] =
    ["failure", "fault", "defect", "occurrence", "incidence", "case", "base", "relative"];

/// Headers of columns that say something about a test, where the tests are in rows.
#[rustfmt::skip]
const GROUPS: [&str; 7] = ["group", "category", "section", "organ", "part", "structure", "system"];
const LABELS: [&str; 5] = ["character", "unit", "type", "method", "variable"];

/// Headers of a column of findings, and of their outcomes.
const FINDINGS: [&str; 7] =
    ["finding", "sign", "tag", "character", "variable", "key", "ingredient"];
const OUTCOMES: [&str; 7] = ["outcome", "result", "value", "state", "answer", "reaction", "score"];

/// The units that stand after the slash of a rate.
#[rustfmt::skip]
const DIVISORS: [&str; 27] = [
    "s", "sec", "min", "h", "hr", "hour", "d", "day", "week", "month", "yr", "year", "l", "dl", "ml",
    "µl", "g", "kg", "m", "cm", "mm", "km", "m2", "m²", "m3", "m³", "mol",
];

/// Things that have a body to weigh.
#[rustfmt::skip]
const BODIES: [&str; 13] = [
    "animal", "breed", "dog", "cat", "bird", "mammal", "pokemon", "pokémon", "person", "player",
    "athlete", "patient", "car",
];

/// The other half of a yes-or-no pair, in the same letter case.
pub(crate) fn opposite(text: &str) -> Option<String> {
    let key = text.to_lowercase();
    let pair = PAIRS.iter().find(|pair| pair.contains(&&key[..]))?;
    let other = pair[usize::from(pair[0] == key)];
    Some(match text.chars().filter(char::is_ascii_uppercase).count() {
        0 => other.to_owned(),
        1 => other[..1].to_uppercase() + &other[1..],
        _ => other.to_uppercase(),
    })
}

pub(crate) fn is_yes(key: &str) -> bool {
    PAIRS.iter().any(|pair| pair[0] == key)
}

pub(crate) fn is_no(key: &str) -> bool {
    PAIRS.iter().any(|pair| pair[1] == key)
}

pub(crate) fn is_yes_or_no(key: &str) -> bool {
    is_yes(key) || is_no(key)
}

/// What is written in some cells of a column whose others are left empty.
pub(crate) fn is_tick(key: &str) -> bool {
    is_yes(key) || matches!(key, "x" | "✓" | "✔" | "•" | "*")
}

pub(crate) fn is_open(key: &str) -> bool {
    OPEN.contains(&key)
}

pub(crate) fn is_terse_open(key: &str) -> bool {
    // Print sets a minus longer, but such a sign by itself is just a no.
    TERSE_OPEN.contains(&key)
        || key.len() > 3 && key.len() < 8 && TERSE_OPEN.contains(&&*key.replace(['−', '–'], "-"))
}

/// Whether an `or` in a text belongs to a phrase such as `more or less`.
pub(crate) fn is_vague(key: &str) -> bool {
    let mut next = key.split(" or ").skip(1).filter_map(|rest| rest.split(' ').next());
    next.any(|word| matches!(word, "less" | "more" | "fewer" | "so" | "not" | "over"))
}

pub(crate) fn is_dash(key: &str) -> bool {
    matches!(key, "-" | "−" | "–" | "—")
}

pub(crate) fn is_divisor(key: &str) -> bool {
    DIVISORS.contains(&key)
}

/// The words of a header such as `bill_length (mm)` or `championId`, in lower case.
fn words(header: &str) -> Vec<String> {
    let (mut spaced, mut follows_lower) = (String::new(), false);
    for letter in header.chars().take(200) {
        if letter.is_uppercase() && follows_lower {
            spaced.push(' ');
        }
        follows_lower = letter.is_lowercase();
        spaced.push(if letter.is_alphanumeric() { letter } else { ' ' });
    }
    let words: Vec<_> = spaced.split_whitespace().map(str::to_lowercase).collect();
    if words.is_empty() { vec![header.to_owned()] } else { words }
}

/// The place in `list` of a word or its plural.
fn place(list: &[&str], word: &str) -> Option<usize> {
    list.iter()
        .position(|&known| word.strip_prefix(known).is_some_and(|s| matches!(s, "" | "s" | "es")))
}

fn ends_with(header: &str, list: &[&str]) -> Option<usize> {
    place(list, words(header).last()?)
}

/// How surely a header stands above the items' names, if at all. The least is the surest.
pub(crate) fn naming(header: &str) -> Option<usize> {
    let is_alone = words(header).len() == 1;
    let answer = || ends_with(header, &ANSWERS).filter(|_| is_alone).map(|at| 2 + at);
    ends_with(header, &NAMES).map(|_| usize::from(!is_alone)).or_else(answer)
}

/// Whether a corner such as `Test` or `test/fault` says that tests are below it.
pub(crate) fn heads_tests(corner: &str) -> bool {
    let below = corner.split(['/', '\\']).next().unwrap_or_default();
    let mut words = words(below);
    // As in `test name` and `trait id`.
    words.pop_if(|last| matches!(&last[..], "name" | "id" | "no"));
    words.len() <= 2 && words.last().is_some_and(|word| place(&TESTS, word).is_some())
}

pub(crate) fn heads_notes(header: &str) -> bool {
    let words = words(header);
    words.last().is_some_and(|word| place(&NOTES, word).is_some())
        || words.len() == 2 && words[0] == "serial"
}

/// Whether a header says that numbers only stand for something, as in `error code`.
pub(crate) fn heads_codes(header: &str) -> bool {
    ends_with(header, &["code", "status", "error"]).is_some()
}

pub(crate) fn heads_measure(header: &str) -> bool {
    words(header).iter().any(|word| place(&MEASURES, word).is_some())
}

pub(crate) fn heads_likelihoods(header: &str) -> bool {
    let is_event = |word: &String| place(&EVENTS, word).is_some();
    // A unit may follow, as in `failure rate (per year)`.
    match &words(header.split(['(', '[']).next().unwrap_or_default())[..] {
        [word] => place(&LIKELIHOODS, word).is_some(),
        [first, second] if first == "prior" => LIKELIHOODS.contains(&&second[..]),
        all => {
            all.iter().any(is_event)
                && all.iter().any(|word| word == "rate" || LIKELIHOODS.contains(&&word[..]))
        }
    }
}

/// Whether a header stands above the groups of some tests.
pub(crate) fn heads_groups(header: &str) -> bool {
    words(header).first().is_some_and(|word| place(&GROUPS, word).is_some())
}

/// Whether a header stands above something that is said about tests, and not above an item.
pub(crate) fn heads_labels(header: &str) -> bool {
    let is_bare = words(header).len() == 1;
    is_bare && (heads_groups(header) || ends_with(header, &LABELS).is_some())
        || heads_tests(header)
        || heads_notes(header)
}

pub(crate) fn heads_findings(header: &str) -> bool {
    heads_tests(header) || ends_with(header, &FINDINGS).is_some()
}

pub(crate) fn heads_outcomes(header: &str) -> bool {
    ends_with(header, &OUTCOMES).is_some()
}

pub(crate) fn heads_bodies(header: &str) -> bool {
    words(header).iter().any(|word| place(&BODIES, word).is_some())
}

/// Whether `key` is `word`, its plural, or it with a unit, as in `cost (min)`.
pub(crate) fn is_nearly(key: &str, word: &str) -> bool {
    let rest = key.strip_prefix(word).map(|rest| rest.trim_start_matches('s').trim_start());
    // In `weight_gain` and `cost-center`, a further word makes it something else.
    let is_joined =
        |rest: &str| rest.trim_start_matches(['_', '-', '.']).starts_with(char::is_alphanumeric);
    rest.is_some_and(|rest| !is_joined(rest) || rest.starts_with("in "))
}

pub(crate) fn is_link(key: &str) -> bool {
    let ends = [".jpg", ".jpeg", ".png", ".gif", ".svg", ".webp", ".pdf", ".html"];
    key.contains("://") || key.starts_with("www.") || ends.iter().any(|end| key.ends_with(end))
}

/// Whether a text is a database's key: a long run of hexadecimal digits.
pub(crate) fn is_hash(key: &str) -> bool {
    key.len() >= 16 && key.bytes().all(|byte| byte.is_ascii_hexdigit() || byte == b'-')
}
