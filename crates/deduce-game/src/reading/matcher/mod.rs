//! Finds every way in which a text fits a shape.
//!
//! Labels may hold spaces and punctuation, so the text cannot be cut into tokens beforehand.
//! Instead each step takes one partial reading to all its continuations.

mod words;

use super::shape::{Array, Naming, Place, Shape, Words};
use super::text::{is_bar, is_filler, number, quoted};
use crate::wording::EMPTY;

/// Labels compared before the matcher gives up on a text: about a second's worth.
const MAX_WORK: usize = 100_000_000;

/// What a partial reading counts for against [`MAX_WORK`]. This bounds memory.
const STEP_WORK: usize = 200;

/// How far a text may depart from the printed form. Each allows all that the ones before do.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Tolerance {
    Printed,
    Punctuation,
    Case,
    Prefix,
}

impl Tolerance {
    pub const ALL: [Self; 4] = [Self::Printed, Self::Punctuation, Self::Case, Self::Prefix];
}

/// How the parts of a text may be arranged.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Order {
    Declared,
    /// As declared, without the name of the type.
    Headless,
    /// Arrays come in any order, and all but one are named.
    Free,
}

impl Order {
    pub const ALL: [Self; 3] = [Self::Declared, Self::Headless, Self::Free];
}

/// A partial reading: how much text it has used, and the last of its notes.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct State {
    at: usize,
    note: Option<usize>,
}

/// Says that a place holds some values. Readings share the notes that they agree on.
struct Note {
    before: Option<usize>,
    place: usize,
    values: (i64, i64),
}

pub(super) struct Matcher<'a> {
    text: &'a str,
    tolerance: Tolerance,
    notes: Vec<Note>,
    work: usize,
    /// The furthest point that any reading reached, and what could have come there.
    furthest: usize,
    expected: Vec<String>,
}

impl<'a> Matcher<'a> {
    pub fn new(text: &'a str) -> Self {
        let (tolerance, notes, expected) = (Tolerance::Printed, Vec::new(), Vec::new());
        Self { text, tolerance, notes, work: 0, furthest: 0, expected }
    }

    /// Whether there were too many partial readings to follow, so that some may be missing.
    pub fn gave_up(&self) -> bool {
        self.work > MAX_WORK
    }

    /// For each reading of the whole text, the values at each place.
    pub fn readings(
        &mut self,
        shape: &Shape,
        tolerance: Tolerance,
        order: Order,
    ) -> Vec<Vec<Vec<i64>>> {
        self.tolerance = tolerance;
        self.notes.clear();
        let mut states = vec![State { at: 0, note: None }];
        match (shape.head, order) {
            (None, Order::Headless) | (Some(_), Order::Free) => return Vec::new(),
            (Some(_), Order::Headless) if shape.arrays.is_empty() => return Vec::new(),
            (Some(head), Order::Declared) => {
                self.expect(0, [head].into_iter().map(quoted));
                states = self.name(&states, head);
                states = self.gap(states, if shape.arrays.is_empty() { "" } else { " " }, false);
            }
            _ => {}
        }
        let mut states = match order {
            Order::Free => self.in_any_order(states, shape),
            _ => self.in_order(states, shape),
        };
        // Where a dot is a word, one too many is a miscount and no full stop.
        let has_dot = |place: &Place| matches!(place, Place::One(words) if words.list.iter().any(|word| word.text == "."));
        let may_stop = states.is_empty()
            || self.text.matches('.').nth(1).is_none()
            || !shape.places().any(has_dot);
        states.retain(|state| self.is_end(state.at, may_stop));
        let count = shape.places().count();
        self.work += states.len() * (count + self.text.len());
        if self.gave_up() {
            return Vec::new();
        }
        let values = |state: &State| {
            let mut values = vec![Vec::new(); count];
            let earlier = |note: &&Note| Some(&self.notes[note.before?]);
            for note in std::iter::successors(state.note.map(|at| &self.notes[at]), earlier) {
                values[note.place].extend(note.values.0..=note.values.1);
            }
            values
        };
        states.iter().map(values).collect()
    }

    fn in_order(&mut self, mut states: Vec<State>, shape: &Shape) -> Vec<State> {
        let (mut first, mut is_open) = (0, false);
        for array in &shape.arrays {
            if first > 0 {
                states = self.gap(states, shape.gap, is_open);
            }
            let [named, unnamed] = self.array(&states, array, first);
            states = [named, unnamed].concat();
            first += array.places.len();
            is_open = matches!(array.places.last(), Some(Place::Subset(_, None)));
        }
        states
    }

    fn in_any_order(&mut self, start: Vec<State>, shape: &Shape) -> Vec<State> {
        let all = u32::try_from(shape.arrays.len()).ok().filter(|&count| count < 64);
        let Some(all) = all.map(|count| (1u64 << count) - 1) else { return Vec::new() };
        let may_be_zero = |array: &Array| {
            array.places.iter().all(|place| matches!(place, Place::Number(..=0, 0..)))
        };
        let bit = |(index, array)| u64::from(may_be_zero(array)) << index;
        let optional: u64 = shape.arrays.iter().enumerate().map(bit).sum();
        // Readings, the arrays that they have read, and whether one of those had no name.
        let (mut open, mut complete) = (vec![(start, 0u64, false)], Vec::new());
        while let Some((states, done, any_unnamed)) = open.pop() {
            if done == all || done != 0 && !any_unnamed && done | optional == all {
                complete.extend(&states);
            }
            let mut first = 0;
            for (index, array) in shape.arrays.iter().enumerate() {
                if done >> index & 1 == 0 {
                    let [named, unnamed] = self.array(&states, array, first);
                    let done = done | 1 << index;
                    open.extend((!named.is_empty()).then_some((named, done, any_unnamed)));
                    if !unnamed.is_empty() && !any_unnamed {
                        open.push((unnamed, done, true));
                    }
                }
                first += array.places.len();
            }
        }
        complete
    }

    /// The readings of an array with its name, and those without.
    fn array(&mut self, states: &[State], array: &Array, first: usize) -> [Vec<State>; 2] {
        let is_printed = self.tolerance == Tolerance::Printed;
        let (mut named, mut bare) = (Vec::new(), Vec::new());
        if !is_printed || array.naming != Naming::Before {
            bare = self.places(states.to_vec(), array, first);
        }
        if array.naming == Naming::Before || !is_printed && !array.name.is_empty() {
            let states = self.array_name(states, array);
            let states = self.gap(states, " ", false);
            named = self.places(states, array, first);
        }
        match array.naming {
            Naming::After => {
                let states = self.gap(bare.clone(), " ", false);
                states.iter().for_each(|s| self.expect(s.at, [array.name].into_iter().map(quoted)));
                named.extend(self.array_name(&states, array));
            }
            Naming::Within => named.append(&mut bare),
            Naming::Before | Naming::Unnamed => {}
        }
        [named, bare]
    }

    /// An alias ranks with a prefix of a name, so a letter that is both is never read silently.
    fn array_name(&mut self, states: &[State], array: &Array) -> Vec<State> {
        let mut next = self.name(states, array.name);
        if self.tolerance == Tolerance::Prefix {
            array.aliases.iter().for_each(|alias| next.extend(self.name(states, alias)));
            next.sort_unstable();
            next.dedup();
        }
        next
    }

    fn places(&mut self, mut states: Vec<State>, array: &Array, first: usize) -> Vec<State> {
        let mut is_open = false;
        for (place, kind) in (first..).zip(&array.places) {
            if place > first {
                states = self.gap(states, array.gap, is_open);
            }
            is_open = matches!(kind, Place::Subset(_, None));
            let mut next = Vec::new();
            for state in states {
                match kind {
                    Place::One(words) => {
                        for (end, value) in self.word(state.at, words, true) {
                            next.push(self.note(state, end, place, (value, value)));
                        }
                    }
                    Place::Subset(words, size) => {
                        self.subset(state, place, words, *size, &mut next)
                    }
                    Place::Number(low, high) => next.extend(self.number(state, place, *low, *high)),
                }
            }
            states = next;
        }
        states
    }

    fn number(&mut self, state: State, place: usize, low: i64, high: i64) -> Option<State> {
        self.work += STEP_WORK;
        let start = *self.starts(state.at, true).last()?;
        let read = number(&self.text[start..]).filter(|(value, _)| (low..=high).contains(value));
        // In `1-2` the dash is no sign.
        let is_glued = self.text[..start].ends_with(char::is_numeric);
        let Some((value, length)) = read.filter(|_| !is_glued && !self.gave_up()) else {
            // The range of a term is often far wider than its values, so it is not shown.
            let wanted = match number(&self.text[start..]).filter(|_| !is_glued) {
                Some((value, _)) if value > high => "a smaller number",
                Some(_) => "a larger number",
                None => "a number",
            };
            self.expect(state.at, [wanted.to_owned()].into_iter());
            return None;
        };
        Some(self.note(state, start + length, place, (value, value)))
    }

    fn subset(
        &mut self,
        start: State,
        place: usize,
        words: &Words,
        size: Option<usize>,
        out: &mut Vec<State>,
    ) {
        let is_printed = self.tolerance == Tolerance::Printed;
        if size.is_none_or(|size| size == 0) {
            out.extend(self.keyword(start, if is_printed { &[EMPTY] } else { &[EMPTY, "none"] }));
            // Nothing at all is the empty subset only where a bar shows that it was meant.
            let (before, after) = self.text.split_at(start.at);
            let after = after.trim_start_matches(is_filler);
            if !is_printed
                && (after.starts_with(is_bar) || before.ends_with(is_bar) && after.is_empty())
            {
                out.push(start);
            }
        }
        // Readings, how many members they hold, and their last member.
        let mut open = vec![(start, 0, -1)];
        while let Some((mut state, held, last)) = open.pop() {
            if held > 0 && size.is_none_or(|size| size == held) {
                out.push(state);
            }
            if held >= size.unwrap_or(words.list.len()) {
                continue;
            }
            if held > 0 {
                let Some(&next) = self.gap(vec![state], " ", false).first() else { continue };
                state = next;
            }
            let found = self.word(state.at, words, held == 0 && size.is_some());
            for &(end, from) in found.iter().filter(|found| !is_printed || found.1 > last) {
                open.push((self.note(state, end, place, (from, from)), held + 1, from));
                let rest = self.text[end..].trim_start();
                let dash = ["..", "-", "–"].into_iter().find_map(|dash| rest.strip_prefix(dash));
                let Some(rest) = dash.filter(|_| !is_printed) else { continue };
                for (end, to) in self.word(self.text.len() - rest.len(), words, false) {
                    // A label that looks like a range is that label.
                    if from < to && found.iter().all(|found| found.0 != end) {
                        let held = held + (to - from) as usize + 1;
                        open.push((self.note(state, end, place, (from, to)), held, to));
                    }
                }
            }
        }
    }

    /// Passes the punctuation between two parts. People may leave it out, except after a subset
    /// whose end nothing else would show.
    fn gap(&mut self, mut states: Vec<State>, gap: &str, after_open_subset: bool) -> Vec<State> {
        if self.tolerance == Tolerance::Printed {
            states.retain(|state| self.text[state.at..].starts_with(gap));
            states.iter_mut().for_each(|state| state.at += gap.len());
            return states;
        }
        let mut next = Vec::new();
        for state in states {
            if gap == " | " {
                next.extend(self.keyword(state, &["|", "/", ";", "vs", "v", "against"]));
            }
            match gap == " | " && after_open_subset {
                true => self.expect(state.at, ["|"].into_iter().map(quoted)),
                false => next.push(state),
            }
        }
        next
    }
}
