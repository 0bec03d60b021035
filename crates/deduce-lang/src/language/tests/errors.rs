//! Errors point at their cause, and input past a limit is refused by name.

use super::{settings, try_rules};
use crate::load::load;

const HEAD: &str = "set Coin = 1..4\nsecret fake: Coin, bad: subset Coin\n";

/// `rules` has the faulty span between « and ».
pub(super) fn fails(rules: &str, said: &str) {
    let (before, rest) = rules.split_once('«').unwrap();
    let (span, after) = rest.split_once('»').unwrap();
    let error = try_rules(&format!("{HEAD}{before}{span}{after}")).expect_err(rules);
    let start = HEAD.len() + before.len();
    assert!(error.to_string().contains(said), "{rules}: {error}");
    assert_eq!(error.span(), Some(start..start + span.len()), "{rules}: {error}");
}

fn is_refused(rules: &str, said: &str) {
    let error = try_rules(&format!("{HEAD}{rules}")).unwrap_err().to_string();
    assert!(error.contains(said) && error.contains("limit"), "{error}");
}

#[test]
fn syntax() {
    fails("«secrt» x: bool", "did you mean `secret`?");
    fails("«outcome» \"a\" otherwise", "belongs inside an experiment");
    fails("require fake «=» 1", "write `==`");
    fails("require fake == 1 «&&» true", "write `and`");
    fails("require (fake == 1\n«let» x = 1", "the `(` on line 3 is still open");
    fails("experiment e { answer fake«»", "the `{` on line 3 is still open");
    fails("game «\"Coins»\n", "never closed");
    fails("game «“»Coins”", "straight quotes");
    fails("let x = «1e6»", "is not a number");
    fails("let «in» = 1", "reserved");
    fails("secret «x»", "`x: subset Set`");
    fails("require true and\n«experiment» e {}", "unfinished");
    fails("let x = if true then 1«»", "expected `else`");
    fails("require 1 != fake «!=» 2", "cannot be chained");
    fails("experiment e { answer «fake + 1» }", "needs a name");
}

#[test]
fn names() {
    fails("require «fkae» == 1", "did you mean `fake`?");
    fails("require fake in «coin»", "did you mean `Coin`?");
    fails("require fake == «red»", "write \"red\"");
    fails("let x = «later» let later = 1", "before its first use");
    fails("let x = «cuont»(c in Coin: true)", "did you mean `count`?");
    fails("let x = «count»(bad)", "count(x in Set");
    fails("let x = «size(bad, bad)»", "takes 1 argument, not 2");
    fails("let f(x) = «f»(x)", "`f` calls itself");
    fails("let a[i in 1..3] = «a»[i - 1]", "`a` is used in its own definition");
    fails("let f(x) = «g»(x) let g(x) = f(x)", "before its first use");
    fails("let f(x) = x let y = «g»(1)", "no function `g`");
    fails("let «fake» = 1", "declared twice");
    fails("let x = if true then 1 else «zzz»", "not declared");
    fails("experiment e { answer fake } experiment «e» { answer fake }", "same name");
}

#[test]
fn meaning() {
    fails("require «fake»", "expected a condition, found a member of 1..4");
    fails("let x = 1 + «bad»", "`size(…)`");
    fails("require «bad == 1»", "`x in S`");
    fails("secret x: «12»", "write `1..12`");
    fails("secret x: «1..0»", "empty");
    fails("set S = 1..«fake»", "fixed whole number");
    fails("let x = [\"bulb\": 1][«\"blub\"»]", "did you mean `bulb`?");
    fails("let x = [1, 2][«fake»]", "`3` is not in {1, 2}");
    fails("let x = «1 / (fake - 1)»", "divide by zero");
    fails("let x = «if fake == 1 then true else 2»", "a condition in one case");
    fails("weight «fake - 2»", "could be negative");
    fails("experiment e(c: Coin) { require c > 1 and «c != fake» }", "cannot depend on the secret");
    fails("experiment e { cost «fake» answer fake }", "a cost cannot depend on the secret");
    fails("experiment «e» { }", "no outcome");
    fails("experiment e { for c in Coin { outcome «\"a\"» when c == fake } }", "two outcomes");
    fails("experiment e { outcome \"a\" otherwise outcome «\"b\"» when true }", "last");
    fails("experiment e { answer n = size(bad) final when «1 in bad» }", "names of the answer");
    fails("experiment e { answer fake } secret «x»: bool", "before the experiments");
    fails("let x = 1«»", "no experiment");
}

#[test]
fn games_and_settings() {
    for (spec, given, said) in [
        ("mastermnd", "", "did you mean `mastermind`?"),
        ("coins.deduce", "", "did you mean `coins`?"),
        ("chess", "", "the bundled games are coins, "),
        ("mastermind", "colours=3", "no parameter `colours`\nhint: did you mean `colors`?"),
        ("mastermind", "n=3", "its parameters are: pegs, colors"),
        ("mastermind", "pegs=four", "mastermind:7:7: `pegs` takes a whole number, not `four`"),
        ("mastermind", "pegs=2.5", "takes a whole number"),
        ("mastermind", "pegs=0", "empty"),
        ("coins", "genuine=-1", "not negative"),
        ("coins", "direction=hevy", "did you mean `heavy`?"),
        ("wordle", "", "-D answers=FILE"),
        ("wordle", "answers=nowhere.txt", "nowhere.txt: there is no such file"),
        ("mastermind", "pegs=1000000000", "1000000000 members, and the limit is 1000000"),
        ("mastermind", "colors=1000000000", "1000000000 members, and the limit is 1000000"),
        ("mastermind", "pegs=500000", "more than 1000000 variables"),
        ("mastermind", "pegs=1000000000000000000000000", "more than 18 digits"),
        ("mastermind-extended", "pegs=40", "over 12 members"),
    ] {
        let error = load(spec, &settings(given)).unwrap_err().to_string();
        assert!(error.contains(said), "{spec} {given}: {error}");
    }
}

#[test]
fn limits() {
    for open in ["(", "[", "{", "not ", "-", "if ", "2 ^ ", "abs(", "any(c in Coin: "] {
        is_refused(&format!("let x = {}", open.repeat(10_000)), "nesting");
    }
    is_refused(&format!("experiment e {{ {}", "for c in Coin {".repeat(10_000)), "nesting");
    is_refused("require fake < 1234567890123456789012345", "18 digits");
    is_refused("require fake < 10 ^ 17 * 100", "18 digits");
    is_refused("require fake < 999999999999999999 * fake", "18 digits");
    is_refused("require fake < 0.1 ^ 19", "18 digits");
    is_refused("let x = count(i in 1..1000000: fake in 1..1000000)", "steps");
    is_refused("secret x: subset 1..100 experiment e { answer x }", "62 values");
    is_refused(&format!("let {} = 1", "x".repeat(1000)), "200 letters");
    is_refused(&"x".repeat(17 << 20), "16 MiB");
    let chain = |first: &str, link: fn(usize, usize) -> String| {
        first.to_owned() + &(1..=1000).map(|next| link(next, next - 1)).collect::<String>()
    };
    is_refused(&chain("let a0 = 1", |a, b| format!(" let a{a} = [a{b}]")), "dimensions");
    for link in [
        |a, b| format!(" let f{a}(x) = f{b}(x)"),
        |a, b| format!(" let f{a}(x) = sum(i in 1..1: f{b}(x))"),
        |a, b| format!(" let f{a}(x) = min(x, if f{b}(x) == 1 then 1 else 2)"),
        |a, b| format!(" let f{a}(x) = size([i in 1..1: f{b}(x)])"),
    ] {
        is_refused(&(chain("let f0(x) = x", link) + " let y = f1000(1)"), "deeper");
    }
    let binders: Vec<_> = (0..1000).map(|number| format!("i{number} in 1..1")).collect();
    is_refused(&format!("require all({}: true)", binders.join(", ")), "deeper");
    is_refused(&format!("let x[{}] = 1", binders.join(", ")), "deeper");
}

#[test]
fn long_chains_are_not_deep() {
    const LINKS: usize = 20_000;
    let lets: String = (1..=LINKS).map(|n| format!("let a{n} = 1 - a{} ", n - 1)).collect();
    for rules in [
        format!("require 0 < fake{}", " + fake * 1 * 1".repeat(LINKS)),
        format!("require true{}", " and fake > 1 or fake < 3 implies true".repeat(LINKS)),
        format!("require 1{}", " <= fake".repeat(LINKS)),
        format!("require {}true", "if fake == 1 then true else ".repeat(LINKS)),
        format!("let a0 = size(bad) {lets} require a{LINKS} > 1"),
    ] {
        try_rules(&format!("{HEAD}{rules} experiment e {{ answer fake }}")).unwrap();
    }
}
