//! Small games and strategies for these tests.

use deduce_game::{Case, Code, Experiment, Field, Game, GameBuilder, Reading, Slot, TypeId, Until};
use deduce_tree::{Saved, Tree};

/// One of some boxes holds a prize. The first `openable` can be opened, and finding it is final.
pub fn boxes(count: usize, openable: usize, adjust: impl Fn(&mut GameBuilder, &Slot)) -> Game {
    let mut builder = GameBuilder::new("Boxes");
    let boxes = builder.parameters(1..=count);
    let prize = builder.secret("prize", &boxes, Some(1));
    let open = builder.experiment("open");
    let chosen = builder.slot(open, "box", &boxes, Some(1));
    for place in openable..count {
        builder.require(open, !chosen.has(place));
    }
    let found = builder.apply(&prize.attribute(), &chosen);
    builder.outcome(open, "empty", !found, false);
    builder.outcome(open, "found", found, true);
    adjust(&mut builder, &prize);
    builder.build().unwrap()
}

/// Four boxes with weights 0.1 to 0.4, at 2.5 a box; only the half that holds the prize is wanted.
pub fn priced() -> Game {
    boxes(4, 4, |builder, prize| {
        let graph = builder.graph();
        let parts: Vec<_> = (0..4).map(|at| (graph.bit(prize.has(at)), at as i64 + 1)).collect();
        let (weight, cost) = (graph.sum(parts), graph.constant(25));
        let low = graph.or([prize.has(0), prize.has(1)]);
        builder.weight(weight, 1);
        builder.cost_decimals(1);
        builder.cost(TypeId::new(0), cost);
        let halves = vec![Case::new("low", low), Case::new("high", !low)];
        builder.goal(Field::new("half", Reading::Choice(halves)));
    })
}

/// Opens the first box that may hold the prize, if the rules allow it.
pub fn open_first(game: &Game, codes: &[Code]) -> Option<Experiment> {
    game.parse_experiment(&format!("open {}", game.code_text(&codes[0]))).ok()
}

pub fn in_turn(game: &Game, until: Until) -> Saved {
    let tree = Tree::from_fn(game, until, |codes| open_first(game, codes)).unwrap();
    Saved::new(game, tree, "in turn")
}
