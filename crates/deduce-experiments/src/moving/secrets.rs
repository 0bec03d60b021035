//! Lists, once, every secret that a play can come to.

use std::collections::BTreeSet;

use deduce_game::{Game, Happening, Lanes, ListError, Slot, State, Valuations, Var};

use crate::error::SpaceError;
use crate::pool::Pool;
use crate::setup::{MAX_CODES, Stop};

/// The most values of the part of the state that steps read, if they are to be listed.
const MAX_VIEWS: usize = 256;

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
        (None, Some((list, views))) => closure(game, codes, list, views, stop)?,
        (found, _) => found.or_else(|| anything(MAX_CODES)),
    };
    let too_many = SpaceError::TooManyCodes(ListError::TooMany(MAX_CODES));
    found.map(|found| found.into_iter().collect()).ok_or(too_many)
}

/// Follows every listed experiment from every secret, whatever the state allows.
fn closure(
    game: &Game,
    codes: &Valuations,
    list: &Pool,
    views: &[State],
    stop: &Stop,
) -> Result<Option<BTreeSet<Vec<Var>>>, SpaceError> {
    let lanes = |(id, range): (_, std::ops::Range<usize>)| {
        (id, Lanes::of_experiments(game, id, range.map(|place| list.vars.get(place))))
    };
    let mut runs: Vec<_> = list.runs(0..list.len()).map(lanes).collect();
    let mut open: Vec<_> = codes.iter().map(<[Var]>::to_vec).collect();
    let (mut seen, mut found, mut next) = (BTreeSet::from_iter(open.clone()), vec![], vec![]);
    while let Some(secret) = open.pop() {
        stop.check()?;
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
