//! What expressions and statements mean.

use std::collections::BTreeSet;

use deduce_game::{Game, Until};
use deduce_table::Source;

use super::{code_texts, experiments, held, play, rules, settings, try_rules};
use crate::load::load_source;

/// Checks a number against plain Rust for all `a` in -3..3 and `b` in 1..4, both as parts of the
/// secret and as fixed numbers, which take another path.
fn computes(expression: &str, plain: impl Fn(i64, i64) -> i64) {
    let game = rules(&format!(
        "secret a: -3..3, b: 1..4
         let f(a, b) = {expression}
         experiment varying {{ answer value = 0 + f(a, b) }}
         let table[i in -3..3, j in 1..4] = 0 + f(i, j)
         experiment fixed {{ answer value = 0 + table[a, b] }}"
    ));
    let codes = game.codes(100).unwrap();
    for code in (0..codes.len()).map(|index| codes.code(index)) {
        let places = held(game.secret(), code.vars());
        let (a, b) = (places[0][0] as i64 - 3, places[1][0] as i64 + 1);
        for experiment in experiments(&game) {
            let outcome = game.outcome(&experiment, &code).unwrap();
            assert_eq!(outcome.values(), [plain(a, b)], "{expression} for {a}, {b}");
        }
    }
}

fn holds(condition: &str, plain: impl Fn(i64, i64) -> bool) {
    computes(&format!("if {condition} then 1 else 0"), |a, b| plain(a, b).into());
}

fn texts(game: &Game) -> Vec<String> {
    experiments(game).iter().map(|experiment| game.experiment_text(experiment)).collect()
}

#[test]
fn arithmetic() {
    computes("a - b - 1 + 2 * a", |a, b| a - b - 1 + 2 * a);
    computes("a * b * a", |a, b| a * b * a);
    computes("a / b * 10 + a % b", |a, b| a.div_euclid(b) * 10 + a.rem_euclid(b));
    computes("-a ^ 2 + 2 ^ b ^ 2", |a, b| -a.pow(2) + 2i64.pow(b.pow(2) as u32));
    computes("min(a, b, 2) + 10 * max([a, -b]) + 100 * abs(a + 1)", |a, b| {
        a.min(b).min(2) + 10 * a.max(-b) + 100 * (a + 1).abs()
    });
    computes("if a < 0 then b else if a == 0 then 7 else a + b", |a, b| match a {
        ..0 => b,
        0 => 7,
        _ => a + b,
    });
    computes("[5, 9, a, 2][b] + [-1: 4, 0: 5, 1: 6][(a + 3) % 3 - 1]", |a, b| {
        [5, 9, a, 2][b as usize - 1] + 4 + (a + 3) % 3
    });
}

#[test]
fn conditions() {
    holds("a == b or a < -2 and not b >= 3", |a, b| a == b || a < -2 && b < 3);
    holds("a > 0 implies b > 1 implies a == b", |a, b| a <= 0 || b <= 1 || a == b);
    holds("(a > 0) != (b > 2)", |a, b| (a > 0) != (b > 2));
    holds("-1 <= a < b <= 3", |a, b| -1 <= a && a < b && b <= 3);
    holds("a + 1 in 0..1 or b not in {1, a, 4}", |a, b| {
        a == -1 || a == 0 || ![1, a, 4].contains(&b)
    });
    holds("[a, 2] == [1, b] or 3 in [a, b + 1]", |a, b| (a, b) == (1, 2) || a == 3 || b == 2);
    holds("distinct(a, b, 2) and sorted(0, a, b)", |a, b| a != 2 && b != 2 && (0..b).contains(&a));
    holds("distinct(a + 1, b) and disjoint({a}, 1..2)", |a, b| a + 1 != b && a != 1 && a != 2);
    holds("{a, b} == {1, 2}", |a, b| (a, b) == (1, 2) || (a, b) == (2, 1));
    holds("0.25 * a + 0.1 * b >= 0.6", |a, b| 25 * a + 10 * b >= 60);
    holds("(if a > 0 then 0.5 else 2) ^ b < 0.2", |a, b| a > 0 && b >= 3);
}

#[test]
fn loops() {
    computes("count(i in 1..4, j in i..4: i == a or j == b)", |a, b| {
        (1..=4).flat_map(|i| (i..=4).filter(move |&j| i == a || j == b)).count() as i64
    });
    computes("count(i in -3..3: i == a and i < b)", |a, b| (a < b).into());
    computes("sum(i in {a, b, 2} where i > 0: i * i)", |a, b| {
        (1..=4).filter(|i| [a, b, 2].contains(i)).map(|i| i * i).sum()
    });
    computes("product(i in 1..4 where i != a: if i < b then 3 else i)", |a, b| {
        (1..=4).filter(|&i| i != a).map(|i| if i < b { 3 } else { i }).product()
    });
    computes("product(i in 1..4: if i < a or i == b then 3 else 2)", |a, b| {
        (1..=4).map(|i| if i < a || i == b { 3 } else { 2 }).product()
    });
    computes("max(x in [a, b, 1]: x) - min(i in 1..3: i * a)", |a, b| a.max(b) - a.min(3 * a));
    computes("size((1..3) - {a} + {b} - {1})", |a, b| {
        (2..=4).filter(|&i| i <= 3 && i != a || i == b).count() as i64
    });
    holds("all(i in {j in 1..4: j < b}: i != a) and any(i in {a, b}: i % 2 == 0)", |a, b| {
        !(1..b).contains(&a) && (a % 2 == 0 || b % 2 == 0)
    });
}

#[test]
fn a_fixed_condition_guards_what_follows() {
    let game = rules(
        "secret bit[1..4]: bool
         require all(i in 1..4: i > 1 implies not (bit[i] and bit[i - 1]))
         experiment look(i: 1..4) { answer on = bit[i] }",
    );
    assert_eq!(code_texts(&game).len(), 8);
    assert_eq!(play(&game, "1 3", "look 2").0, "not on");
}

#[test]
fn words_and_large_ranges_are_ordered() {
    let game = rules(
        r#"set Level = {"low", "mid", "high"}
           secret level: Level
           experiment ask(limit: Level) { require limit > "low"  answer below = level < limit }"#,
    );
    assert_eq!(texts(&game), ["ask mid", "ask high"]);
    assert_eq!(
        [play(&game, "mid", "ask high").0, play(&game, "mid", "ask mid").0],
        ["below", "not below"]
    );
    let game = rules("secret n: 1..100 experiment ask(m: 1..100) { answer below = n < m }");
    assert_eq!(
        [play(&game, "41", "ask 42").0, play(&game, "42", "ask 42").0],
        ["below", "not below"]
    );
}

#[test]
fn rules_on_parameters_mean_the_same_in_either_form() {
    let admitted = |head: &str, rule: &str| {
        let with = |rule: &str| {
            let text = format!("secret s: bool experiment e({head}) {{ require {rule} answer s }}");
            let game = rules(&text);
            BTreeSet::from_iter(experiments(&game).iter().map(|played| played.vars().to_vec()))
        };
        // Inside an `or`, a rule gets no special treatment.
        assert_eq!(with(rule), with(&format!("false or {rule}")), "{rule}");
        with(rule).len()
    };
    assert_eq!(admitted("r[1..3]: 1..3", "sorted(r)"), 10);
    assert_eq!(admitted("r[1..2]: {3, 1, 2}", "sorted(r)"), 6);
    assert_eq!(admitted("r[1..2]: letters(4)", "(sorted(r) and distinct(r))"), 6);
    assert_eq!(admitted("a: 1..3, b: 2..4", "a != b"), 7);
    assert_eq!(admitted("a: 1..3", "distinct(a, a)"), 0);
    assert_eq!(admitted("a: subset 1..2, b: subset 1..2", "distinct(a, b)"), 12);
    assert_eq!(admitted("a: subset 1..3, b: 1..3", "disjoint(a, b)"), 12);
    assert_eq!(admitted("a: subset 1..4", "2 == size(a)"), 6);
    assert_eq!(admitted("a: subset 1..4", "(size(a) == 2 and size(a) == 1)"), 0);
    assert_eq!(admitted("a[1..2]: subset 1..3", "all(i in 1..2: size(a[i]) == 1)"), 9);
    assert_eq!(admitted("a[1..2]: subset 1..3", "all(i in 1..2: size(a[i]) == i + 1)"), 3);
    assert_eq!(admitted("a[1..2]: subset 1..2", "all(i in 1..1: size(a[i]) == 2)"), 4);
}

#[test]
fn final_when_marks_just_the_outcomes_where_it_holds() {
    let check = |rule: &str, plain: fn(i64, i64, i64) -> bool| {
        let game = rules(&format!(
            "secret x: subset 1..3, y: subset 1..2, z: letters(3)
             experiment e {{
               let total = size(x)
               answer a = total + 1, b = 2 - size(y), z
               final when {rule}
             }}"
        ));
        let (codes, experiment) = (game.codes(100).unwrap(), &experiments(&game)[0]);
        for code in (0..codes.len()).map(|index| codes.code(index)) {
            let outcome = game.outcome(experiment, &code).unwrap();
            let &[a, b, z] = outcome.values() else { panic!("three values") };
            assert_eq!(game.types()[0].is_final(&outcome), plain(a, b, z), "{rule}");
        }
    };
    check("a == 4", |a, _, _| a == 4);
    check("total >= 2 and b != 1", |a, b, _| a >= 3 && b != 1);
    check("a == b or z == \"B\"", |a, b, z| a == b || z == 1);
    check("a + b > 4", |a, b, _| a + b > 4);
    check("min(a, b) == 1 and z < \"C\"", |a, b, z| a.min(b) == 1 && z < 2);
    check("a % 2 == 0", |a, _, _| a % 2 == 0);
}

#[test]
fn named_outcomes_can_be_final() {
    for outcomes in [
        r#"outcome "no" when n != m  final outcome "yes" otherwise"#,
        r#"outcome "no" when n != m  outcome "yes" when n == m  final when n == m"#,
    ] {
        let game = rules(&format!("secret n: 1..3 experiment try(m: 1..3) {{ {outcomes} }}"));
        assert_eq!([play(&game, "2", "try 2").1, play(&game, "2", "try 1").1], [true, false]);
        assert_eq!(game.default_until(), Until::Played);
    }
}

#[test]
fn independent_chances_multiply() {
    let game = rules(
        "secret bad: subset 1..3
         weight product(i in 1..3: if i in bad then 0.1 else 0.9)
         experiment test(pool: subset 1..3) { cost 1 + 0.25 * size(pool) answer n = size(bad - pool) }",
    );
    let weight = |code| game.weight(&game.parse_code(code).unwrap());
    assert_eq!((["-", "2", "1 2 3"].map(weight), game.weight_decimals()), ([729, 81, 1], 3));
    assert_eq!(
        (game.cost(&game.parse_experiment("test 1 3").unwrap()), game.cost_decimals()),
        (150, 2)
    );
}

#[test]
fn settings_in_force_are_reported() {
    let text = r#"param n = 3 param m = n + 1 param p = 0.5 param hard = false param who = "me"
                  secret x: 1..m experiment e { cost p answer x }"#;
    let given = settings("n=9 n=+5 p=0.250 hard=Yes");
    let loaded = load_source(&Source::new("g", text), &given).unwrap();
    assert_eq!(loaded.settings, settings("n=5 m=6 p=0.25 hard=true who=me"));
    assert_eq!(code_texts(&loaded.game).len(), 6);
}

#[test]
fn likely_slips_are_warned_of() {
    let text = r#"secret c: {"red", "blue"} alias "yse" = "y"
                  experiment e { answer n = count(i in 1..3: c == "rde") final when n > 3 }"#;
    let warnings: Vec<_> =
        try_rules(text).unwrap().warnings.iter().map(|w| w.to_string()).collect();
    let expected = [
        "g.deduce:2:67: `rde` is not in {red, blue}, so it never matches\nhint: did you mean `red`?",
        "g.deduce:2:85: this never holds, so it makes no outcome final",
        "g.deduce:1:33: no outcome is named `yse`",
    ];
    assert_eq!(warnings, expected);
}

#[test]
fn the_games_in_the_manual_load() {
    // The manual is not part of the packaged crate, so it is not embedded.
    let page = |name| std::fs::read_to_string(format!("../../docs/{name}.md")).unwrap();
    let manual = page("language") + &page("moving");
    let games: Vec<_> =
        manual.split("```deduce\n").skip(1).filter_map(|rest| rest.split("```").next()).collect();
    assert!(games.len() >= 7);
    games.into_iter().for_each(|text| assert!(code_texts(&rules(text)).len() > 1));
}
