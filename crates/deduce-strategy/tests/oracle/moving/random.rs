//! Random games that mix everything. Those over numbers are explicit tables; those over letters are
//! symmetric but for a flaw or two.

use super::expr::Domain::{self, Flag, Letters, Numbers};
use super::expr::{Expr, Variable, number, over, table, truth};
use super::rules::{Block, Goal, Rules, Type};
use crate::games::Dice;

/// What a game may have.
#[derive(Clone, Copy)]
pub struct Mix {
    pub symmetric: bool,
    /// Choices, and a `next` of the secret.
    pub hidden: bool,
    pub faults: bool,
}

struct Maker<'d> {
    dice: &'d mut Dice,
    rules: Rules,
    mix: Mix,
    /// The set that the game is about.
    set: Domain,
    state: Vec<Variable>,
    costs: &'static [i64],
    finals: bool,
}

pub fn random_rules(dice: &mut Dice, mix: Mix) -> Rules {
    let size = 3 + dice.below(if mix.symmetric { 2 } else { 4 }) as i64;
    let set = if mix.symmetric { Letters(size) } else { Numbers(size) };
    let costs = dice.pick(&[&[][..], &[], &[0, 0, 1, 2], &[0, 1, 1, 2, 5], &[1, 2, 3], &[1, 9]]);
    let (rules, finals) = (Rules::default(), dice.one_in(2));
    let mut maker = Maker { dice, rules, mix, set, state: Vec::new(), costs, finals };
    maker.secret();
    maker.state();
    maker.goal();
    for number in 0..2 + maker.dice.below(2) {
        let of_type = maker.experiment(number == 0);
        maker.rules.types.push(of_type);
    }
    maker.rules
}

impl Maker<'_> {
    fn secret(&mut self) {
        let (set, rules) = (self.set, &mut self.rules);
        match self.dice.below(if self.mix.symmetric { 6 } else { 1 }) {
            0..3 => _ = rules.add_secret("x", None, set),
            3 if set.size() == 3 => _ = rules.add_secret("x", Some(set), Numbers(2)),
            _ => {
                let x = rules.add_secret("x", Some(set), Flag);
                let size = over("count", set, |j| x.at(j));
                rules.require.push(size.by(self.dice.pick(&["==", "<="]), 2));
            }
        }
        if rules.secret[0].index.is_none() && self.dice.one_in(2) {
            let of = self.dice.pick(&[Flag, Numbers(2), Numbers(3), set]);
            let y = rules.add_secret("y", None, if of.size() > 4 { Flag } else { of });
            if self.mix.hidden && y.of != set && self.dice.one_in(2) {
                rules.require.push(y.is(0));
            }
        }
        if self.dice.one_in(3) {
            let secret = self.rules.secret.clone();
            self.rules.weight = Some(self.amount(&secret, &[0, 1, 1, 2, 7, 20]));
        }
    }

    fn state(&mut self) {
        let set = self.set;
        for name in ["s", "t"].into_iter().take(self.dice.pick(&[0, 1, 1, 1, 2, 2])) {
            let (index, of) = match self.dice.below(if self.mix.symmetric { 8 } else { 3 }) {
                0 => (None, Flag),
                1 | 2 => (None, Numbers(2 + self.dice.below(3) as i64)),
                3 => (None, set),
                4 if name == "s" => (Some(set), Numbers(if set.size() == 3 { 3 } else { 2 })),
                _ => (Some(set), Flag),
            };
            let start = self.dice.below(of.size() as usize) as i64;
            self.state.push(self.rules.add_state(name, index, of, start));
        }
    }

    fn goal(&mut self) {
        let (x, mut scope) = (self.rules.secret[0], self.rules.secret.clone());
        if self.dice.one_in(4) {
            scope.extend(&self.state);
        }
        self.rules.goal = match self.dice.below(8) {
            0 if self.finals => Goal::Nothing,
            1 => Goal::Value(self.amount(&scope, &[0, 1, 2, 3])),
            2 if x.index.is_none() && !self.mix.symmetric => Goal::Value(x.get()),
            2 | 3 => {
                let item = Variable::item(self.set);
                let (own, other) = (self.relation(item, x), self.condition(&[item], &scope));
                Goal::Any(self.set, if self.dice.one_in(2) { own } else { own.op("or", &other) })
            }
            _ => Goal::Whole,
        };
    }

    /// A condition on one value.
    fn test(&mut self, value: Expr, of: Domain) -> Expr {
        let constant = of.constant(self.dice.below(of.size() as usize - 1) as i64);
        match of {
            Flag => value,
            Numbers(_) => value.op(self.dice.pick(&["==", "<="]), &constant).not(),
            Letters(_) => value.op("==", &constant),
        }
    }

    fn lone(&mut self, a: Variable) -> Option<Expr> {
        match (a.index, a.of) {
            (Some(set), _) => {
                let count = over("count", set, |j| self.test(a.at(j), a.of));
                Some(count.by("<=", self.dice.below(3) as i64))
            }
            (_, Letters(_)) if !self.dice.one_in(6) => None,
            _ => Some(self.test(a.get(), a.of)),
        }
    }

    /// A condition that ties two variables together, if their kinds allow.
    fn relation(&mut self, a: Variable, b: Variable) -> Expr {
        match ((a.index, a.of), (b.index, b.of)) {
            _ if a == b => self.lone(a).unwrap_or(truth(true)),
            ((None, Letters(_)), (None, Letters(_))) => a.get().op("==", &b.get()),
            ((None, Letters(_)), (Some(_), of)) => self.test(b.at(&a.get()), of),
            ((Some(_), _), (None, Letters(_))) => self.relation(b, a),
            ((Some(set), _), (Some(_), _)) => {
                over("any", set, |j| self.test(a.at(j), a.of).op("and", &self.test(b.at(j), b.of)))
            }
            ((None, Numbers(_)), (None, Numbers(_))) => match self.dice.below(4) {
                0 | 1 => a.get().op(self.dice.pick(&["==", "<", "<="]), &b.get()),
                _ => table(&[a, b], &mut || truth(self.dice.one_in(2))),
            },
            _ => match (self.lone(a), self.lone(b)) {
                (Some(a), Some(b)) => a.op(self.dice.pick(&["and", "or", "!="]), &b),
                (a, b) => a.or(b).unwrap_or(truth(false)),
            },
        }
    }

    /// It reads one of `first`, and perhaps one of `second`.
    fn condition(&mut self, first: &[Variable], second: &[Variable]) -> Expr {
        let a = self.dice.pick(first);
        let b = if second.is_empty() { a } else { self.dice.pick(second) };
        let relation = self.relation(a, b);
        if self.dice.one_in(3) { relation.not() } else { relation }
    }

    fn amount(&mut self, scope: &[Variable], values: &[i64]) -> Expr {
        let read = (!scope.is_empty() && !self.dice.one_in(4)).then(|| self.dice.pick(scope));
        match read {
            None => number(self.dice.pick(values)),
            Some(v @ Variable { index: None, of: Numbers(_), .. }) => {
                table(&[v], &mut || number(self.dice.pick(values)))
            }
            Some(v) => {
                let [a, b] = [(); 2].map(|()| number(self.dice.pick(values)));
                self.condition(&[v], scope).then(&a, &b)
            }
        }
    }

    fn next(&mut self, v: Variable, given: &[Variable]) -> Expr {
        let (item, scope) = (Variable::item(self.set), [given, &[v]].concat());
        let (own, top) = (v.index.map_or(v.get(), |_| v.at(&item.get())), v.of.size() - 1);
        let mut members = given.to_vec();
        members.retain(|other| other.index.is_none() && other.of == self.set && *other != v);
        let changed = match (v.of, self.dice.below(6)) {
            (_, 0) if v.index.is_some() && members.len() >= 2 => {
                let (p, q, i) = (members[0].get(), members[1].get(), item.get());
                return v.at(&i.op("==", &p).then(&q, &i.op("==", &q).then(&p, &i)));
            }
            (Flag, 0..3) => own.not(),
            (Flag, _) => truth(self.dice.one_in(2)),
            (Letters(_), _) if members.is_empty() => v.of.constant(0),
            (Letters(_), _) => self.dice.pick(&members).get(),
            (_, 0 | 1) if self.mix.faults && self.dice.one_in(2) => {
                own.by(self.dice.pick(&["+", "-"]), 1)
            }
            (_, 0) => own.by("+", 1).by("min", top),
            (_, 1) => own.by("-", 1).by("max", 0),
            (_, 2 | 3) => own.by("+", 1).by("%", top + 1),
            _ => self.amount(&scope, &(0..=top).collect::<Vec<_>>()),
        };
        match v.index {
            Some(_) => self.condition(&[item], given).then(&changed, &own),
            None if self.dice.one_in(2) => self.condition(&scope, &scope).then(&changed, &own),
            None => changed,
        }
    }

    /// Each thing in it has a chance of one in `odds`.
    fn block(&mut self, public: &[Variable], hidden: &[Variable], odds: usize) -> Block {
        let mut block = Block::default();
        if !self.costs.is_empty() && self.dice.below(2 * odds) < 3 {
            let scope = if self.dice.one_in(2) { public } else { &[] };
            block.cost = Some(self.amount(scope, self.costs));
        }
        for part in self.state.clone() {
            if self.dice.one_in(odds) {
                block.next.push((part, self.next(part, public)));
            }
        }
        for part in self.rules.secret.clone() {
            if self.mix.hidden && self.dice.one_in(3 * odds) {
                block.next.push((part, self.next(part, hidden)));
            }
        }
        block
    }

    /// A `finder` can tell all secrets apart, or nearly, so that many games have a tree.
    fn experiment(&mut self, finder: bool) -> Type {
        let (set, secret, state) = (self.set, self.rules.secret.clone(), self.state.clone());
        let kinds: &[_] = match self.dice.below(6) {
            0 if self.mix.symmetric => &[("r", Some(set))],
            1 if self.mix.symmetric => &[("p", None), ("q", None)],
            2 if !finder => &[],
            _ => &[("p", None)],
        };
        let of = |index: Option<Domain>| index.map_or(set, |_| Flag);
        let mut parameters: Vec<_> = kinds
            .iter()
            .map(|&(name, index)| self.rules.variable(name, index, of(index)))
            .collect();
        let mut public = [&parameters[..], &state].concat();
        let choice = (self.mix.hidden && self.dice.one_in(if finder { 5 } else { 2 })).then(|| {
            let of = self.dice.pick(&[Flag, Flag, Numbers(3), set]);
            self.rules.variable("c", None, if of.size() > 4 { Flag } else { of })
        });
        let hidden = [choice.as_slice(), &public, &secret].concat();
        let mut conditions = Vec::new();
        for place in 0..if finder { secret.len() } else { self.dice.pick(&[1, 1, 2]) } {
            let plain = match secret.get(place) {
                Some(&part) if finder && part.of == set && parameters[0].of == set => {
                    part.get().op("==", &parameters[0].get())
                }
                Some(&part) if finder => self.relation(part, parameters[0]),
                _ if self.dice.one_in(6) => truth(true),
                _ => self.condition(&secret, &parameters),
            };
            let noise = match choice {
                Some(choice) if !self.dice.one_in(4) => Some(self.condition(&[choice], &hidden)),
                _ if !state.is_empty() && self.dice.one_in(5) => {
                    Some(self.condition(&state, &hidden))
                }
                _ => None,
            };
            let sign = self.dice.pick(&["and", "or", "!="]);
            conditions.push(noise.map_or(plain.clone(), |noise| plain.op(sign, &noise)));
        }
        if self.dice.one_in(10) {
            parameters.push(self.rules.variable("h", None, Flag));
            public.extend(parameters.last());
        }
        let mut made = Type::asking(&parameters, &conditions);
        if self.dice.one_in(3) {
            let bits = conditions.iter().map(Expr::bit);
            let (answer, count) =
                (bits.reduce(|a, b| a.op("+", &a).op("+", &b)), 1 << conditions.len());
            made = Type::answering(&parameters, answer.unwrap(), count);
            let shown = Variable::shown(count);
            public.push(shown);
            made.final_when = self.finals.then(|| match self.dice.below(3) {
                0 => self.condition(&public, &public),
                _ => shown.is(0).not(),
            });
        } else {
            for place in 0..made.outcomes.len() {
                let odds = if finder && place == 0 { 1 } else { 4 };
                made.outcomes[place].is_final = self.finals && self.dice.one_in(odds);
                made.outcomes[place].block = self.block(&public, &hidden, 5);
            }
            if self.mix.faults && self.dice.one_in(4) {
                let (flaw, case) = (self.condition(&hidden, &hidden), &mut made.outcomes[0]);
                case.when = case.when.op(self.dice.pick(&["and", "or"]), &flaw);
            }
        }
        made.block = self.block(&public, &hidden, 2);
        if !state.is_empty() && self.dice.one_in(2) {
            made.require.push(self.condition(&state, &parameters));
        }
        if parameters.len() >= 2 && parameters[1].of == set && self.dice.one_in(2) {
            made.require.push(parameters[0].get().op("!=", &parameters[1].get()));
        }
        if let Some(choice) = choice {
            // Some choice is left, unless faults are wanted.
            let usual = match (choice.of, secret[0].index) {
                _ if self.mix.faults && self.dice.one_in(3) => truth(false),
                (Letters(_), None) => choice.get().op("==", &secret[0].get()),
                _ => choice.is(0),
            };
            made.choice = Some(choice);
            made.allowed =
                (!self.dice.one_in(3)).then(|| usual.op("or", &self.condition(&hidden, &hidden)));
            made.chance = self.dice.one_in(2).then(|| {
                usual.then(&self.amount(&hidden, &[1, 2, 3]), &self.amount(&hidden, &[0, 1, 2]))
            });
        }
        made
    }
}
