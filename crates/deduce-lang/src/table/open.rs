//! Open cells as hidden choices.
//!
//! The cells of an item are independent, so drawing each when its test is made gives the same plays,
//! with the same chances, as drawing all of them first. A test is made once, since it would show the
//! same again. The tests of a column with thresholds read one value, so there the state keeps the
//! values that are still possible, and each draw is among those.

use deduce_game::{Formula, GameBuilder, Slot, TypeId};

use super::model::{Column, Test};

pub(super) struct OpenColumn {
    /// For each value, whether the item's cell allows it.
    allows: Vec<Formula>,
    /// With thresholds: the state's slot, and for each value whether an open cell may still have it.
    possible: Option<(Slot, Vec<Formula>)>,
}

impl OpenColumn {
    pub fn new(builder: &mut GameBuilder, secret: &Slot, column: &Column) -> Self {
        let graph = builder.graph();
        let mut one_of = |items: &[u32]| graph.or(items.iter().map(|&at| secret.has(at as usize)));
        let (any, is_open) = (one_of(&column.any), one_of(&column.open));
        let listed: Vec<_> = column.values.iter().map(|class| one_of(&class.items)).collect();
        let allows: Vec<_> = listed.into_iter().map(|listed| graph.or([any, listed])).collect();
        if column.thresholds.len() < 2 {
            builder.play_each_once();
            return Self { allows, possible: None };
        }
        builder.only_reveal();
        let places = Vec::from_iter(0..allows.len());
        let members = builder.parameters(&places);
        let slot = builder.state("", &members, None);
        builder.start(&slot, &places);
        let live = |&at: &usize| builder.graph().and([is_open, allows[at], slot.has(at)]);
        let live = places.iter().map(live).collect();
        Self { allows, possible: Some((slot, live)) }
    }

    /// Gives a test its choice, and returns the formula of each outcome.
    pub fn outcomes(&self, builder: &mut GameBuilder, id: TypeId, test: Test) -> Vec<Formula> {
        let cases = Vec::from_iter(test.cases().map(|case| case.1));
        let members = builder.parameters(0..cases.len());
        let choice = builder.choose(id, "shown", &members, Some(1));
        let (chosen, graph) =
            (Vec::from_iter((0..cases.len()).map(|at| choice.has(at))), builder.graph());
        let fits = cases.iter().zip(&chosen).map(|(values, &chosen)| {
            let allowed = graph.or(self.allows[values.clone()].iter().copied());
            graph.and([chosen, allowed])
        });
        let fits = Vec::from_iter(fits);
        let fits = graph.or(fits);
        builder.choose_where(id, fits);

        let graph = builder.graph();
        if let Some((slot, values)) = &self.possible {
            // A definite cell has no live value, and one outcome.
            let is_definite = !graph.or(values.iter().copied());
            let count = |case: &std::ops::Range<usize>| {
                graph.count(values[case.clone()].iter().copied().chain([is_definite]))
            };
            let counts = Vec::from_iter(chosen.iter().copied().zip(cases.iter().map(count)));
            let chance = graph.select(counts);
            builder.chance(id, chance);
            let mut kept = Vec::new();
            for (case, place) in cases.into_iter().zip(0..) {
                let shown = builder.shows(id, 0, place);
                kept.extend(case.map(|at| builder.graph().and([shown, slot.has(at)])));
            }
            builder.next(id, slot, kept, Formula::TRUE);
        }
        chosen
    }
}
