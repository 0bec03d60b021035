//! Takes a certificate apart as `docs/certificates.md` describes it, and puts it together again with
//! a checksum that fits.

use deduce_game::Game;
use xxhash_rust::xxh3::xxh3_64;

use crate::games::Dice;

const HEAD: &[u8] = b"\x89DEDUCE-PROOF\n";

/// What a number of the file stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Game,
    Measure,
    Until,
    First,
    Depth,
    Consistent,
    LearnAll,
    /// The bound in the head.
    Target,
    /// What is proposed as a simpler game.
    Factor,
    LastCost,
    Limit,
    StandIn,
    /// Says how many numbers follow, or of what kind.
    Length,
    CodeImage,
    ExperimentImage,
    /// A letter of a word that defines a symmetry, that keeps a position, or that leads to a claim.
    Defining,
    Keeping,
    Leading,
    Bound,
    FanOut,
    Core,
    Pair,
    Experiment,
    Part,
    Cited,
}

/// The numbers of a file, and its version.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Forgery(pub Vec<(Role, u64)>, pub u8);

struct Parser<'b> {
    bytes: std::slice::Iter<'b, u8>,
    read: Vec<(Role, u64)>,
}

impl Parser<'_> {
    fn number(&mut self, role: Role) -> u64 {
        let mut digits = vec![*self.bytes.next().unwrap()];
        while digits[digits.len() - 1] >= 128 {
            digits.extend(self.bytes.next());
        }
        let number = digits.iter().rev().fold(0, |all, &digit| all << 7 | u64::from(digit & 127));
        self.read.push((role, number));
        number
    }

    fn numbers(&mut self, role: Role, count: u64) {
        (0..count).for_each(|_| _ = self.number(role));
    }

    fn word(&mut self, role: Role) -> u64 {
        let length = self.number(Role::Length);
        self.numbers(role, length);
        length
    }

    fn claim(&mut self) {
        self.number(Role::Bound);
        self.number(Role::FanOut);
        self.word(Role::Core);
        (0..self.number(Role::Length)).for_each(|_| _ = self.word(Role::Keeping));
        let pairs = self.number(Role::Length);
        self.numbers(Role::Pair, 2 * pairs);
        for _ in 0..self.number(Role::Length) {
            self.number(Role::Experiment);
            self.number(Role::Part);
            let is_cited = self.bytes.as_slice()[0] == 0;
            self.number(if is_cited { Role::Length } else { Role::FanOut });
            self.number(if is_cited { Role::Cited } else { Role::Bound });
            if is_cited {
                self.word(Role::Leading);
            }
        }
    }
}

impl Forgery {
    pub fn new(game: &Game, bytes: &[u8]) -> Self {
        let mut bytes = bytes[..bytes.len() - 8].strip_prefix(HEAD).unwrap().iter();
        let version = *bytes.next().unwrap();
        let mut parser = Parser { bytes, read: Vec::new() };
        for role in [Role::Game, Role::Game, Role::Measure, Role::Until, Role::First] {
            parser.number(role);
        }
        let depths = parser.number(Role::Length);
        parser.numbers(Role::Depth, depths);
        for role in [Role::Consistent, Role::LearnAll, Role::Target] {
            parser.number(role);
        }
        let mut codes = game.codes(usize::MAX).unwrap().len() as u64;
        if version == 3 {
            parser.number(Role::Factor);
            parser.number(Role::LastCost);
            parser.word(Role::Limit);
            let ways = parser.number(Role::Length);
            codes = (0..ways).map(|_| parser.number(Role::StandIn)).max().unwrap() + 1;
        }
        let claims = parser.number(Role::Length);
        for _ in 0..if claims > 0 { parser.number(Role::Length) } else { 0 } {
            if parser.word(Role::Defining) == 0 {
                let instances = |id| game.instances(id, usize::MAX).unwrap().len() as u64;
                parser.numbers(Role::CodeImage, codes);
                parser.numbers(Role::ExperimentImage, game.type_ids().map(instances).sum());
            }
        }
        (0..claims).for_each(|_| parser.claim());
        assert_eq!(parser.bytes.len(), 0, "the file goes on");
        Self(parser.read, version)
    }

    pub fn bytes(&self) -> Vec<u8> {
        let mut bytes = [HEAD, &[self.1]].concat();
        for &(_, number) in &self.0 {
            let last = number.max(1).ilog2() / 7;
            let digit = |at| (number >> (7 * at)) as u8 & 127 | if at < last { 128 } else { 0 };
            bytes.extend((0..=last).map(digit));
        }
        sealed(&bytes)
    }

    pub fn places(&self, role: Role) -> Vec<usize> {
        (0..self.0.len()).filter(|&place| self.0[place].0 == role).collect()
    }

    /// With the first number of this role changed, if there is one.
    pub fn with(&self, role: Role, number: u64) -> Self {
        let mut forgery = self.clone();
        self.places(role).into_iter().take(1).for_each(|place| forgery.0[place].1 = number);
        forgery
    }

    /// With no given first experiment, no limit on depth, and no need to be consistent.
    pub fn unrestricted(&self) -> Self {
        let mut forgery = self.with(Role::First, 0).with(Role::Consistent, 0);
        for place in self.places(Role::Depth) {
            forgery.0.splice(place - 1..=place, [(Role::Length, 0)]);
        }
        forgery
    }

    /// With this bound in the head and in the first claim.
    pub fn claiming(&self, bound: u64) -> Self {
        self.with(Role::Target, bound).with(Role::Bound, bound)
    }

    /// Changes a number, or all of one role. A rare role is as likely as a common one.
    pub fn mutate(&mut self, dice: &mut Dice) {
        let mut roles: Vec<_> = self.0[2..].iter().map(|number| number.0).collect();
        roles.sort_by_key(|&role| role as u8);
        roles.dedup();
        let places = self.places(dice.pick(&roles));
        let (one, other, all) = (dice.pick(&places), dice.pick(&places), &mut self.0);
        match dice.below(7) {
            0 => all[one].1 = all[one].1.wrapping_add(1),
            1 => all[one].1 = all[one].1.wrapping_sub(1),
            2 => all[one].1 = all[other].1,
            3 => all.swap(one, other),
            4 => all[one].1 = dice.pick(&[0, 1, 2, u32::MAX.into(), u64::MAX]),
            5 => places.iter().for_each(|&at| all[at].1 = all[at].1.saturating_add(1)),
            _ => places.iter().for_each(|&at| all[at].1 = all[at].1.saturating_sub(1)),
        }
    }
}

/// The bytes, followed by their checksum.
pub fn sealed(bytes: &[u8]) -> Vec<u8> {
    [bytes, &xxh3_64(bytes).to_le_bytes()].concat()
}
