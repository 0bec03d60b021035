//! Random games of the kinds that particular bounds and reductions are made for.

use super::expr::Domain::{Flag, Letters, Numbers};
use super::expr::{Expr, Variable, number, over, table, truth};
use super::rules::{Goal, Rules, Type};
use crate::games::Dice;

fn between(dice: &mut Dice, low: usize, high: usize) -> i64 {
    (low + dice.below(high - low + 1)) as i64
}

fn numbers(dice: &mut Dice, variables: &[Variable], values: &[i64]) -> Expr {
    table(variables, &mut || number(dice.pick(values)))
}

fn sum(parts: impl IntoIterator<Item = Expr>) -> Expr {
    parts.into_iter().reduce(|a, b| a.op("+", &b)).unwrap()
}

/// Some answers may be lies, which the secret counts.
pub fn liar(dice: &mut Dice) -> Rules {
    let (mut rules, by_subsets, lies) = (Rules::default(), dice.one_in(2), dice.pick(&[1, 1, 2]));
    let size = between(dice, 2, if by_subsets { 5 } else { 7 } - lies as usize);
    let set = if by_subsets { Letters(size) } else { Numbers(size) };
    let (x, told) =
        (rules.add_secret("x", None, set), rules.add_secret("y", None, Numbers(lies + 1)));
    rules.require.push(told.get().by("<=", dice.one_in(5).into()));
    rules.goal = match dice.below(6) {
        0 if !by_subsets => Goal::Value(numbers(dice, &[x], &[0, 1, 2])),
        1 if !by_subsets => {
            Goal::Any(set, x.get().op("-", &Variable::item(set).get()).by("%", size).by("<", 2))
        }
        _ => Goal::Value(x.get()),
    };
    rules.weight = dice.one_in(4).then(|| numbers(dice, &[x], &[0, 1, 2, 9]));
    let p = if by_subsets {
        rules.variable("r", Some(set), Flag)
    } else {
        rules.variable("p", None, set)
    };
    let lie = rules.variable("c", None, Flag);
    let fact = if by_subsets { p.at(&x.get()) } else { x.get().op("<=", &p.get()) };
    let mut conditions = vec![fact.op(dice.pick(&["!=", "!=", "!=", "or", "and"]), &lie.get())];
    if !by_subsets && dice.one_in(4) {
        conditions.insert(0, x.get().op("==", &p.get()).op("and", &lie.get().not()));
    }
    let mut ask = Type::asking(&[p], &conditions);
    ask.choice = Some(lie);
    ask.allowed = Some(lie.get().op("implies", &told.get().by("<", lies)));
    ask.chance = dice.one_in(2).then(|| lie.get().then(&number(1), &number(dice.pick(&[2, 3]))));
    ask.block.next.push((told, told.get().op("+", &lie.get().bit())));
    ask.outcomes[0].block.cost = dice.one_in(4).then(|| number(dice.pick(&[0, 2, 3])));
    rules.types.push(ask);
    if dice.one_in(3) {
        // A question that is answered truly, and is dear, final or to be had once.
        let q = rules.variable("p", None, set);
        let mut sure = Type::asking(&[q], &[x.get().op("==", &q.get())]);
        (sure.block.cost, sure.outcomes[0].is_final) =
            (Some(number(dice.pick(&[1, 3]))), dice.one_in(2));
        if dice.one_in(2) {
            let used = rules.add_state("s", None, Flag, 0);
            sure.require.push(used.get().not());
            sure.outcomes[1].block.next.push((used, truth(true)));
        }
        rules.types.push(sure);
    }
    rules
}

/// Outcomes have their own costs, and use up what the state counts.
pub fn eggs(dice: &mut Dice) -> Rules {
    let (mut rules, set) = (Rules::default(), Numbers(between(dice, 4, 14)));
    let (x, p) = (rules.add_secret("x", None, set), rules.variable("p", None, set));
    let supply = between(dice, 1, 3);
    let left = rules.add_state("s", None, Numbers(supply + 1), supply);
    rules.weight = dice.one_in(3).then(|| numbers(dice, &[x], &[0, 1, 2, 9]));
    if dice.one_in(4) {
        rules.goal = Goal::Value(numbers(dice, &[x], &[0, 1, 2, 3, 4]));
    }
    let (costs, finals) = (dice.pick(&[&[1][..], &[1, 2], &[1, 2, 5], &[2, 3]]), dice.one_in(3));
    for _ in 0..between(dice, 1, 2) {
        let mut conditions = vec![x.get().op("<", &p.get())];
        conditions.extend((finals || dice.one_in(4)).then(|| x.get().op("==", &p.get())));
        let mut drop = Type::asking(&[p], &conditions);
        drop.require.push(left.is(0).not());
        drop.require.extend(dice.one_in(5).then(|| p.get().by("%", 4).op("!=", &left.get())));
        for (place, case) in drop.outcomes.iter_mut().enumerate() {
            let read = if dice.one_in(4) { vec![left] } else { Vec::new() };
            (case.block.cost, case.is_final) =
                (Some(numbers(dice, &read, costs)), finals && place == 1);
            if place == 0 || dice.one_in(6) {
                case.block.next.push((left, left.get().by("-", 1)));
            } else if dice.one_in(6) {
                case.block.next.push((left, left.get().by("+", 1).by("min", supply)));
            }
        }
        rules.types.push(drop);
    }
    if dice.one_in(3) {
        let mut buy = Type::answering(&[], number(0), 1);
        buy.block.cost = Some(number(between(dice, 1, 4)));
        buy.block.next.push((left, left.get().by("+", 1).by("min", supply)));
        if dice.one_in(4) {
            buy.block
                .next
                .push((x, x.get().by("+", 1).by(dice.pick(&["min", "%"]), set.size() - 1)));
        }
        rules.types.push(buy);
    }
    rules
}

/// Each room has a test and some doors. Many doors are free, and some lead nowhere.
pub fn maze(dice: &mut Dice, hidden: bool) -> Rules {
    let (mut rules, rooms) = (Rules::default(), between(dice, 3, 8));
    let x = rules.add_secret("x", None, Numbers(between(dice, 3, 6)));
    let (room, door) =
        (rules.add_state("s", None, Numbers(rooms), 0), rules.variable("p", None, Numbers(3)));
    let (all, costs) =
        (Vec::from_iter(0..rooms), dice.pick(&[&[0, 0, 1][..], &[0, 1, 4], &[1], &[0]]));
    rules.weight = dice.one_in(3).then(|| numbers(dice, &[x], &[0, 0, 1, 5]));
    let mut walk = Type::answering(&[door], number(0), 1);
    walk.require.push(table(&[room, door], &mut || truth(!dice.one_in(4))));
    walk.block.cost = Some(numbers(dice, &[room, door], costs));
    walk.block.next.push((room, numbers(dice, &[room, door], &all)));
    let mut test = Type::answering(&[], numbers(dice, &[room, x], &[0, 0, 1, 1, 2]), 3);
    let shown = Variable::shown(3);
    test.block.cost =
        Some(numbers(dice, &[room], if costs == [1] { costs } else { &[0, 1, 2, 6] }));
    test.block.next.extend(dice.one_in(2).then(|| (room, numbers(dice, &[room, shown], &all))));
    test.final_when = dice.one_in(3).then(|| table(&[room, shown], &mut || truth(dice.one_in(2))));
    if hidden {
        let (c, secrets) = (rules.variable("c", None, Flag), Vec::from_iter(0..x.size()));
        let moved = c.get().then(&numbers(dice, &[x], &secrets), &x.get());
        let mover = if dice.one_in(2) { &mut walk } else { &mut test };
        mover.choice = Some(c);
        mover.allowed = Some(
            c.get().op("==", &table(&[room], &mut || truth(dice.one_in(2)))).op("or", &x.is(0)),
        );
        mover.block.next.push((x, moved));
    }
    rules.types = vec![walk, test];
    rules
}

/// A guessing game in which each guess forbids some later ones. A `wide` one has 512 guesses.
pub fn hard_mode(dice: &mut Dice, wide: bool) -> Rules {
    let (mut rules, (pegs, colors)) = (
        Rules::default(),
        if wide { (3, 8) } else { dice.pick(&[(2, 3), (2, 4), (2, 5), (3, 2), (3, 3)]) },
    );
    let set = Letters(colors);
    let code: Vec<_> =
        ["x", "y", "z"][..pegs].iter().map(|n| rules.add_secret(n, None, set)).collect();
    let row: Vec<_> =
        ["p", "q", "r"][..pegs].iter().map(|n| rules.variable(n, None, set)).collect();
    if wide || pegs == 3 && colors == 3 || dice.one_in(2) {
        let (count, used) = (between(dice, 5, 10), dice.pick(&[2, 3, colors]).min(colors) as usize);
        let mut word = |_| {
            let letters = code.iter().map(|peg| peg.is(dice.below(used) as i64));
            letters.reduce(|a, b| a.op("and", &b)).unwrap()
        };
        rules.require.extend((0..count).map(&mut word).reduce(|a, b| a.op("or", &b)));
    }
    let green: Vec<_> = (0..pegs).map(|at| code[at].get().op("==", &row[at].get())).collect();
    let (marks, shown) = (dice.one_in(2), Variable::shown(1 << pegs));
    let worth = |at: usize| green[at].then(&number(if marks { 1 << at } else { 1 }), &number(0));
    let (top, item) =
        (if marks { (1 << pegs) - 1 } else { pegs as i64 }, Variable::item(set).get());
    let mut guess = Type::answering(&row, sum((0..pegs).map(worth)), top as usize + 1);
    guess.final_when = Some(shown.is(top));
    let style = dice.below(3);
    if style == 0 && marks {
        // Greens stay.
        for (at, name) in ["s", "t", "u"].into_iter().enumerate().take(pegs) {
            let kept = rules.add_state(name, Some(set), Flag, 0);
            let is_green = shown.get().by("%", 2 << at).by("<", 1 << at).not();
            guess
                .require
                .push(over("all", set, |j| kept.at(j).op("implies", &row[at].get().op("==", j))));
            let found = is_green.op("and", &row[at].get().op("==", &item));
            guess.block.next.push((kept, kept.at(&item).op("or", &found)));
        }
    } else if style == 1 && !wide {
        // A first letter is used up, perhaps only by a guess that misses altogether.
        let (banned, when) = (rules.add_state("s", Some(set), Flag, 0), dice.pick(&[0, 0, 1, top]));
        let used = shown.get().by("<=", when).op("and", &row[0].get().op("==", &item));
        guess.require.push(banned.at(&row[0].get()).not());
        guess.block.next.push((banned, banned.at(&item).op("or", &used)));
    } else {
        // Arbitrary moves forbid arbitrary others, so that equal partitions are not equally good.
        for name in ["s", "t", "u"].into_iter().take(between(dice, 2, 3) as usize) {
            let (flag, [by, of]) =
                (rules.add_state(name, None, Flag, 0), [(); 2].map(|()| dice.pick(&row)));
            let forbidden = table(&[of], &mut || truth(dice.one_in(3)));
            let trips = table(&[by], &mut || truth(!dice.one_in(3)));
            guess.require.push(flag.get().op("and", &forbidden).not());
            let trips = trips.op("and", &shown.get().by("<=", between(dice, 0, 2)));
            guess.block.next.push((flag, flag.get().op("or", &trips)));
        }
    }
    match dice.below(10) {
        0 => guess.block.cost = Some(numbers(dice, &row[..1], &[0, 1, 2, 3])),
        1 => guess.block.cost = Some(numbers(dice, &[Variable::shown(3)], &[1, 2, 3])),
        2 => rules.weight = Some(numbers(dice, &code[..1], &[0, 1, 2, 9])),
        3 => rules.goal = Goal::Value(code[0].get()),
        4 => guess.final_when = Some(shown.get().by("<", top - 1).not()),
        _ => {}
    }
    rules.types.push(guess);
    rules
}

/// Some of five or six members are wanted, and a test wears out or marks those that it uses. The
/// search shares results and looks for orbits only in sets as large as these.
pub fn pools(dice: &mut Dice) -> Rules {
    let (mut rules, set) = (Rules::default(), Letters(between(dice, 5, 6)));
    let (x, item) = (rules.add_secret("x", Some(set), Flag), Variable::item(set).get());
    let size = over("count", set, |j| x.at(j));
    rules.require.push(size.by(dice.pick(&["==", "<="]), if set.size() == 5 { 2 } else { 1 }));
    match dice.below(5) {
        0 => rules.goal = Goal::Any(set, x.at(&item).not()),
        1 => rules.weight = Some(x.at(&set.constant(0)).then(&number(3), &number(1))),
        _ => {}
    }
    let (p, q) = (rules.variable("p", None, set), rules.variable("q", None, set));
    let (r, by_subsets) = (rules.variable("r", Some(set), Flag), dice.one_in(2));
    let hits = match by_subsets {
        true => over("count", set, |j| r.at(j).op("and", &x.at(j))),
        false => x.at(&p.get()).bit().op("+", &x.at(&q.get()).bit()),
    };
    let parameters = if by_subsets { vec![r] } else { vec![p, q] };
    let (mut test, shown) =
        (Type::answering(&parameters, hits.by("min", between(dice, 1, 2)), 3), Variable::shown(3));
    let uses = |j: &Expr| if by_subsets { r.at(j) } else { p.get().op("==", j) };
    match dice.below(3) {
        0 => {
            let left = rules.add_state("s", None, Numbers(4), between(dice, 2, 3));
            test.require.push(left.is(0).not());
            test.block.next.push((left, left.get().op("-", &shown.is(0).not().bit())));
        }
        style => {
            let worn = rules.add_state("s", Some(set), Flag, 0);
            let clash = over("any", set, |j| worn.at(j).op("and", &uses(j)));
            let wears = uses(&item).op("and", &shown.is(between(dice, 0, 1)));
            let stays = if style == 1 { worn.at(&item) } else { truth(false) };
            test.block.next.push((worn, stays.op("or", &wears)));
            match dice.one_in(3) {
                true => test.block.cost = Some(clash.then(&number(3), &number(1))),
                false => test.require.push(clash.not()),
            }
        }
    }
    rules.types.push(test);
    rules
}

/// Items, and tests to be made once. Each cell is a set of outcomes, one bit each.
pub fn open_table(dice: &mut Dice) -> Rules {
    let mut rules = Rules { each_once: true, ..Rules::default() };
    let x = rules.add_secret("x", None, Numbers(between(dice, 2, 6)));
    let c = rules.variable("c", None, Numbers(3));
    rules.weight = dice.one_in(2).then(|| numbers(dice, &[x], &[0, 1, 1, 2, 9]));
    if dice.one_in(4) {
        rules.goal = Goal::Value(numbers(dice, &[x], &[0, 1, 2]));
    } else if dice.one_in(8) {
        let item = Variable::item(Numbers(3));
        rules.goal = Goal::Any(item.of, x.get().by("%", 3).op("!=", &item.get()));
    }
    let costs = dice.pick(&[&[1][..], &[0, 1, 2], &[1, 2, 7]]);
    for _ in 0..between(dice, 2, 6) {
        let cells = dice.pick(&[&[1, 1, 2, 2, 3][..], &[1, 2, 4], &[1, 1, 2, 2, 4, 4, 3, 6, 7]]);
        let mut cell = || {
            let bits = dice.pick(cells);
            let shown =
                (0..3).filter(|outcome| bits >> outcome & 1 == 1).map(|outcome| c.is(outcome));
            shown.reduce(|a, b| a.op("or", &b)).unwrap()
        };
        let mut test = Type::answering(&[], c.get(), 3);
        (test.choice, test.allowed) = (Some(c), Some(table(&[x], &mut cell)));
        test.block.cost = Some(number(dice.pick(costs)));
        rules.types.push(test);
    }
    if dice.one_in(2) {
        // Three tests are thresholds on one number, and the state has the range that they leave.
        rules.only_reveals = true;
        rules.types.truncate(3);
        let (range, value) = (Numbers(4), rules.variable("v", None, Numbers(4)));
        let (low, high) =
            (rules.add_state("s", None, range, 0), rules.add_state("t", None, range, 3));
        let cell = table(&[x], &mut || {
            let shown = (0..between(dice, 1, 3)).map(|_| value.is(between(dice, 0, 3)));
            shown.reduce(|a, b| a.op("or", &b)).unwrap()
        });
        let within = low.get().op("<=", &value.get()).op("and", &value.get().op("<=", &high.get()));
        for gap in 0..3 {
            let mut test = Type::asking(&[], &[value.get().by("<=", gap)]);
            (test.choice, test.allowed) = (Some(value), Some(cell.op("and", &within)));
            test.block.cost = Some(number(dice.pick(costs)));
            test.outcomes[0].block.next.push((high, high.get().by("min", gap)));
            test.outcomes[1].block.next.push((low, low.get().by("max", gap + 1)));
            rules.types.push(test);
        }
    }
    rules
}
