//! Rounded weights and costs against exact fractions.

use std::collections::BTreeMap;

use deduce_game::{Code, Game};
use deduce_table::Source;
use num::{BigInt, BigRational as Fraction, Signed, ToPrimitive, Zero};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::{experiments, held, rules, try_rules};
use crate::load::load_source;

fn exact(text: &str) -> Fraction {
    let (digits, exponent) = text.split_once('e').unwrap_or((text, "0"));
    let decimals = digits.split_once('.').map_or(0, |parts| parts.1.len() as i32);
    let digits: BigInt = digits.replace('.', "").parse().unwrap();
    whole(10).pow(exponent.parse::<i32>().unwrap() - decimals) * digits
}

fn whole(number: i64) -> Fraction {
    Fraction::from_integer(number.into())
}

fn codes(game: &Game) -> Vec<Code> {
    let codes = game.codes(1 << 16).unwrap();
    (0..codes.len()).map(|index| codes.code(index)).collect()
}

/// The least total and the worst case of a tree that has it, by trying every tree.
fn optimum(game: &Game, codes: &[(Code, Fraction)], costs: &[Fraction]) -> [Fraction; 2] {
    let value = |(experiment, cost): (&_, &Fraction)| {
        let mut parts = BTreeMap::<_, Vec<_>>::new();
        for code in codes {
            parts.entry(game.outcome(experiment, &code.0).unwrap()).or_default().push(code.clone());
        }
        let parts = (parts.len() > 1).then_some(parts)?;
        let below: Vec<_> = parts.values().map(|part| optimum(game, part, costs)).collect();
        let total = codes.iter().map(|c| &c.1 * cost).chain(below.iter().map(|b| b[0].clone()));
        Some([total.sum(), below.iter().map(|b| &b[1]).max()? + cost])
    };
    experiments(game).iter().zip(costs).filter_map(value).min().unwrap_or([whole(0), whole(0)])
}

/// Checks the bound against the true optimum, and returns it as a share of the average.
fn relative_bound(game: &Game, weights: Vec<Fraction>, costs: Option<Vec<Fraction>>) -> f64 {
    let unit = whole(10).pow(game.cost_decimals() as i32);
    let own_costs: Vec<_> = experiments(game).iter().map(|e| whole(game.cost(e)) / &unit).collect();
    let solve = |weights: Vec<Fraction>, costs: &[Fraction]| {
        let sum: Fraction = weights.iter().sum();
        let [total, worst] =
            optimum(game, &Vec::from_iter(codes(game).into_iter().zip(weights)), costs);
        (total / &sum, sum, worst)
    };
    let own = codes(game).iter().map(|code| whole(game.weight(code))).collect();
    let (average, sum, worst) = solve(own, &own_costs);
    let truth = solve(weights, &costs.unwrap_or(own_costs)).0;
    let bound = game.error_bound(sum.to_u64().unwrap(), (worst * unit).to_u64().unwrap());
    let bound = bound.unwrap_or(0.0);
    assert!((truth - &average).abs() <= Fraction::from_float(bound).unwrap());
    bound / average.to_f64().unwrap()
}

/// Checks that no weight was raised, and that no more was lost than the game says.
fn share_lost(game: &Game, weight: impl Fn(&[usize]) -> Fraction) -> f64 {
    let (unit, mut lost, mut sum) = (whole(10).pow(game.weight_decimals() as i32), whole(0), 0);
    for code in codes(game) {
        let gap = weight(&held(game.secret(), code.vars())[0]) * &unit - whole(game.weight(&code));
        assert!(!gap.is_negative(), "{} was raised", game.code_text(&code));
        (lost, sum) = (lost + gap, sum + game.weight(&code));
    }
    let claimed = game.rounding().map_or(0.0, |rounding| rounding.weight_lost);
    assert!(lost <= Fraction::from_float(claimed).unwrap());
    claimed / sum as f64
}

fn pooling(samples: usize, statements: &str, cost: &str) -> Game {
    rules(&format!(
        "set S = 1..{samples} secret x: subset S {statements}
         experiment test(pool: subset S) {{ cost {cost} answer hit = any(s in pool: s in x) }}"
    ))
}

type Weight = fn(&[Fraction], &[usize]) -> Fraction;

/// Weights of a subset `x`, from an array `p` with one number per member.
const FORMS: [(&str, Weight); 7] = [
    ("product(s in S: if s in x then p[s] else 1 - p[s])", |p, x| {
        (0..p.len()).map(|s| if x.contains(&s) { p[s].clone() } else { whole(1) - &p[s] }).product()
    }),
    ("p[1] ^ size(x) * (1 - p[1]) ^ (size(S) - size(x))", |p, x| {
        p[0].pow(x.len() as i32) * (whole(1) - &p[0]).pow((p.len() - x.len()) as i32)
    }),
    ("product(s in x: p[s]) * p[1] ^ 9", |p, x| {
        x.iter().map(|&s| &p[s]).product::<Fraction>() * p[0].pow(9)
    }),
    ("p[2] + sum(s in x: p[s] ^ 5)", |p, x| {
        x.iter().map(|&s| p[s].pow(5)).sum::<Fraction>() + &p[1]
    }),
    ("(p[1] + sum(s in x: p[s])) ^ 7", |p, x| {
        (x.iter().map(|&s| &p[s]).sum::<Fraction>() + &p[0]).pow(7)
    }),
    ("max(p[1] ^ 6, min(0.5, 1 - product(s in x: 1 - p[s])))", |p, x| {
        let none: Fraction = x.iter().map(|&s| whole(1) - &p[s]).product();
        p[0].pow(6).max(exact("0.5").min(whole(1) - none))
    }),
    ("if 1 in x then sum(s in x: p[s]) * p[2] * p[3] else p[3] ^ 3", |p, x| match x.contains(&0) {
        true => x.iter().map(|&s| &p[s]).sum::<Fraction>() * &p[1] * &p[2],
        false => p[2].pow(3),
    }),
];

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 24, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default()
    })]

    #[test]
    fn weights_lose_no_more_than_is_said(
        numbers in prop::collection::vec(r"0\.0{0,3}[1-9][0-9]{0,22}", 3..6),
        cost in prop::sample::select(&["1", "7", "5 + 0.25 * size(pool)"][..]),
    ) {
        let p: Vec<_> = numbers.iter().map(|text| exact(text)).collect();
        for (form, weight) in FORMS {
            let statements = format!("let p = [{}] weight {form}", numbers.join(", "));
            let lost = share_lost(&pooling(p.len(), &statements, cost), |x| weight(&p, x));
            prop_assert!(lost < 1e-10, "{form} loses {lost}");
        }
    }

    #[test]
    fn the_optimum_of_a_table_lies_within_the_bound(
        weights in prop::collection::vec(r"[1-9]\.[0-9]{20}e(-[0-9]|-1[0-5]|0|19)", 3),
        costs in prop::collection::vec(r"[1-9][0-9]{0,9}(\.[0-9]{18})?", 3),
    ) {
        let rows = weights.iter().zip(["y,n,n", "n,y,n", "n,n,y"]).zip(1..);
        let rows: String = rows.map(|((w, cells), n)| format!("i{n},{w},{cells}\n")).collect();
        let text = format!("name,weight,t,u,v\ncost,,{}\n{rows}i4,1,n,n,n", costs.join(","));
        let game = load_source(&Source::new("t.csv", &text), &[]).unwrap().game;
        let weights = weights.iter().map(|text| exact(text)).chain([whole(1)]).collect();
        relative_bound(&game, weights, Some(costs.iter().map(|text| exact(text)).collect()));
    }
}

#[test]
fn the_optimum_lies_within_the_bound() {
    let numbers = ["0.0025317", "0.3333333333333333333333", "0.013"];
    for (form, weight) in FORMS {
        // The dear test leaves the weights few digits.
        for (cost, is_tight) in [("1 + size(pool)", true), ("1 + size(pool) ^ 26", false)] {
            let statements =
                format!("require size(x) < 2 let p = [{}] weight {form}", numbers.join(", "));
            let game = pooling(3, &statements, cost);
            let of =
                |code: &Code| weight(&numbers.map(exact), &held(game.secret(), code.vars())[0]);
            let bound = relative_bound(&game, codes(&game).iter().map(of).collect(), None);
            assert_eq!(bound < 1e-9, is_tight, "{form}, {cost}: {bound}");
        }
    }
}

#[test]
fn exact_weights_are_rounded_only_if_no_total_can_fit() {
    let rounded = |chance: &str, cost: &str| {
        let p = vec![exact(chance); 6];
        let game = pooling(6, &format!("let p = [s in S: {chance}] weight {}", FORMS[0].0), cost);
        assert!(share_lost(&game, |x| FORMS[0].1(&p, x)) < 1e-11);
        game.rounding().is_some()
    };
    assert!(!rounded("0.013", "1") && !rounded("0.013", "3"));
    assert!(rounded("0.313", "1") && rounded("0.013", "5") && rounded("0.013", "0.5"));
    assert!(rounded("0.013", "5 * size(pool)"));
}

#[test]
fn huge_weights_are_divided_with_a_warning() {
    let text = "secret x: 1..9 weight 900000000000000000 + x experiment e { answer x }";
    let loaded = try_rules(text).unwrap();
    assert!(loaded.warnings[0].message().contains("divided by 1e2"));
    let weights = (1..10).map(|x| whole(900_000_000_000_000_000 + x)).collect();
    assert!(relative_bound(&loaded.game, weights, None) < 1e-12);
}

#[test]
fn many_unlike_factors_are_merged_and_still_bounded() {
    let p: Vec<_> = (1..=15).map(|s| exact("0.0037") * whole(s * s)).collect();
    let statements =
        format!("require size(x) < 3 let p = [s in S: 0.0037 * s * s] weight {}", FORMS[0].0);
    assert!(share_lost(&pooling(15, &statements, "1"), |x| FORMS[0].1(&p, x)) < 0.01);
}

#[test]
fn a_game_with_too_many_codes_to_list_is_rounded_too() {
    let game = pooling(100, &format!("let p = [s in S: 0.01] weight {}", FORMS[0].0), "1");
    let weight = |code| game.weight(&game.parse_code(code).unwrap()) as f64;
    assert!((weight("-") / weight("7") - 99.0).abs() < 1e-5);
}

#[test]
fn a_list_may_hold_floats_as_programs_print_them() {
    let cells = ["0.00012345678901234567", "1.5e-07", "0.30000000000000004", "12", "0.0"];
    let lines: String = cells.iter().zip(1..).map(|(cell, n)| format!("w{n},{cell}\n")).collect();
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("list.txt"), lines).unwrap();
    for power in [1, 2] {
        let path = folder.path().join("g.deduce");
        let text = format!(
            r#"let L = tuples("list.txt") secret x: column(L, 1)
               weight sum(l in L where x == l[1]: l[2]) ^ {power} experiment e {{ answer x }}"#
        );
        std::fs::write(&path, text.replace(" ^ 1", "")).unwrap();
        let game = super::game(path.to_str().unwrap(), "");
        assert!(share_lost(&game, |x| exact(cells[x[0]]).pow(power)) < 1e-12);
        assert!(game.weight(&codes(&game)[4]).is_zero());
    }
}

#[test]
fn only_a_weight_may_be_long() {
    for (statements, said) in [
        ("experiment f { cost 0.1 ^ 19 answer x }", "18 digits"),
        ("experiment f { answer y = x * 10 ^ 19 }", "18 digits"),
        ("weight 10 ^ 19 / x", "18 digits"),
        ("weight 0.1 ^ 19 * \"a\"", "expected a number"),
        ("weight -(0.1 ^ 19) * x", "cannot be negative"),
        ("weight 10 ^ 400", "could pass 1e300"),
        ("weight 0.1 ^ 400", "less than 1e-280"),
    ] {
        let text = format!("secret x: 1..3 {statements} experiment e {{ answer x }}");
        let error = try_rules(&text).unwrap_err();
        assert!(error.message().contains(said), "{statements}: {error}");
    }
}
