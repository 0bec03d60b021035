//! Lists, once, every secret that a play can come to.

use std::collections::BTreeSet;

use deduce_game::{Game, Happening, Lanes, ListError, Slot, State, Valuations, Var};

use crate::error::SpaceError;
use crate::pool::Pool;
use crate::setup::{MAX_CODES, Stop};

/// The most values of the part of the state that steps read, if they are to be listed.
const MAX_VIEWS: usize = 256;

/// Where moves set so many variables, following secrets one at a time is slow.
const MANY_VARIABLES: usize = 256;

/// There, following one takes about as long as trying one experiment on so many at once.
const AT_ONCE: usize = 1024;

/// Every value of the part of the state that steps read, if there are few. Mostly that is no part,
/// and there is one *view*.
pub(crate) fn views(game: &Game) -> Option<Vec<State>> {
    let slots = game.state_read_by_steps().into_iter().map(|place| &game.state().slots()[place]);
    Some(fillings(slots, MAX_VIEWS)?.into_iter().map(State::new).collect())
}

/// The codes, and all that moves can make of them, sorted. Some may be out of any play's reach.
pub(crate) fn secrets(
    game: &Game,
    codes: &Valuations,
    listed: Option<(&Pool, &[State])>,
    stop: &Stop,
) -> Result<Valuations, SpaceError> {
    let set = game.types().iter().flat_map(|of_type| of_type.motion().next_secret());
    let set: BTreeSet<_> = set.map(|pair| pair.0).collect();
    let moving = || game.secret().slots().iter().filter(|slot| set.contains(&slot.var(0)));
    let still = |code: &[Var]| code.iter().copied().filter(|var| !set.contains(var)).collect();
    let stills: BTreeSet<Vec<_>> = codes.iter().map(still).collect();
    // Letting the slots that move hold anything needs no look at the experiments.
    let anything = |limit: usize| {
        let values = fillings(moving(), limit / stills.len())?;
        let pairs = stills.iter().flat_map(|still| values.iter().map(move |value| [still, value]));
        let joined = |pair: [&Vec<Var>; 2]| {
            let mut vars = [&pair[0][..], pair[1]].concat();
            vars.sort_unstable();
            vars
        };
        Some(pairs.map(joined).collect::<BTreeSet<_>>())
    };
    let found = match (anything(MAX_CODES.min(4 * codes.len() + 4096)), listed) {
        (None, Some((list, views))) => {
            let candidates = |limit| (set.len() >= MANY_VARIABLES).then(|| anything(limit))?;
            closure(game, codes, list, views, &candidates, stop)?
        }
        (found, _) => found.or_else(|| anything(MAX_CODES)),
    };
    let too_many = SpaceError::TooManyCodes(ListError::TooMany(MAX_CODES));
    found.map(|found| found.into_iter().collect()).ok_or(too_many)
}

/// Some secrets, sorted.
type Secrets = BTreeSet<Vec<Var>>;

/// Follows every listed experiment from every secret, whatever the state allows. `candidates` gives
/// secrets among which all those lie, unless they are more than a limit.
fn closure(
    game: &Game,
    codes: &Valuations,
    list: &Pool,
    views: &[State],
    candidates: &dyn Fn(usize) -> Option<Secrets>,
    stop: &Stop,
) -> Result<Option<Secrets>, SpaceError> {
    let lanes = |(id, range): (_, std::ops::Range<usize>)| {
        (id, Lanes::of_experiments(game, id, range.map(|place| list.vars.get(place))))
    };
    let mut runs: Vec<_> = list.runs(0..list.len()).map(lanes).collect();
    let mut open: Vec<_> = codes.iter().map(<[Var]>::to_vec).collect();
    let (mut seen, mut found, mut next) = (BTreeSet::from_iter(open.clone()), vec![], vec![]);
    let mut followed = 0usize;
    while let Some(secret) = open.pop() {
        stop.check()?;
        followed += 1;
        // All candidates are tried as soon as that takes no longer than the work so far has.
        let affordable = (followed * AT_ONCE / list.len().max(1)).min(MAX_CODES);
        if followed.is_power_of_two()
            && let Some(all) = candidates(affordable)
        {
            return closure_among(game, codes, list, views, &all.into_iter().collect(), stop)
                .map(Some);
        }
        for (id, lanes) in &mut runs {
            let motion = game.experiment_type(*id).motion();
            for (view, choice) in
                views.iter().flat_map(|v| motion.fillings().iter().map(move |c| (v, c)))
            {
                lanes.run(&lanes.restrict(&[view.vars(), &secret, choice].concat()), &mut found);
                found.sort_unstable();
                found.dedup();
                for &place in &found {
                    let Happening::Step(.., set) = &lanes.happenings()[place as usize] else {
                        continue;
                    };
                    motion.moved(&secret, set, &mut next);
                    if !seen.contains(&next) {
                        seen.insert(next.clone());
                        open.push(next.clone());
                    }
                }
            }
        }
        if seen.len() > MAX_CODES {
            return Ok(None);
        }
    }
    Ok(Some(seen))
}

/// The same secrets, found by trying each experiment on `all` candidates at once.
fn closure_among(
    game: &Game,
    codes: &Valuations,
    list: &Pool,
    views: &[State],
    all: &Valuations,
    stop: &Stop,
) -> Result<Secrets, SpaceError> {
    let place_of = |vars: &[Var]| all.place_of(vars).expect("every secret is a candidate");
    let mut nexts = vec![BTreeSet::new(); all.len()];
    let mut found = Vec::new();
    let mut next = Vec::new();
    for (id, range) in list.runs(0..list.len()) {
        let motion = game.experiment_type(id).motion();
        let mut lanes = Lanes::of_secrets(game, id, all.iter());
        for (view, experiment) in views.iter().flat_map(|v| range.clone().map(move |at| (v, at))) {
            stop.check()?;
            let given = [view.vars(), list.vars.get(experiment)].concat();
            lanes.run(&lanes.restrict(&given), &mut found);
            for (lane, &place) in found.iter().enumerate() {
                let secret = lane / motion.fillings().len();
                if let Happening::Step(.., set) = &lanes.happenings()[place as usize] {
                    motion.moved(all.get(secret), set, &mut next);
                    nexts[secret].insert(place_of(&next));
                }
            }
        }
    }
    let mut open: Vec<_> = codes.iter().map(place_of).collect();
    let mut seen = Secrets::new();
    while let Some(secret) = open.pop() {
        if seen.insert(all.get(secret).to_vec()) {
            open.extend(&nexts[secret]);
        }
    }
    Ok(seen)
}

/// Every way to fill some slots, if there are at most `limit`.
fn fillings<'a>(slots: impl Iterator<Item = &'a Slot>, limit: usize) -> Option<Vec<Vec<Var>>> {
    let mut ways = vec![(Vec::new(), 0)];
    for slot in slots {
        ways.iter_mut().for_each(|way| way.1 = 0);
        let (count, mut done) = (slot.members().len(), Vec::new());
        for member in 0..count {
            let open = ways.iter().filter(|way| slot.size().is_none_or(|size| way.1 < size));
            let with: Vec<_> = open
                .map(|(vars, held)| ([vars, &[slot.var(member)][..]].concat(), held + 1))
                .collect();
            for way in with {
                if slot.size() == Some(way.1) { &mut done } else { &mut ways }.push(way);
            }
            // A way that cannot reach the slot's size any more is dropped, so each counts.
            ways.retain(|way| slot.size().is_none_or(|size| way.1 + count - member > size));
            if ways.len() + done.len() > limit {
                return None;
            }
        }
        ways.append(&mut done);
    }
    Some(ways.into_iter().map(|way| way.0).collect())
}
