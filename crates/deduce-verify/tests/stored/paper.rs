//! The paper's example with four coins, and the decision tree of its first figure.

use deduce_game::{Code, Game, GameBuilder, Until};
use deduce_tree::{FollowError, Node, Saved, Tree};
use deduce_verify::verify;

/// Variables x₁ … x₄ and y, one attribute d, and the types t₁ and t₂, just as the paper has them.
fn four_coins() -> Game {
    let mut builder = GameBuilder::new("Four coins");
    let coins = builder.parameters(1..=4);
    let x: Vec<_> = (1..=4).map(|coin| builder.secret_flag(&format!("x{coin}"))).collect();
    let y = builder.secret_flag("y").has(0);
    let one_differs = builder.graph().exactly(1, x.iter().map(|x| x.has(0)));
    builder.constrain(one_differs);
    let d = builder.attribute(coins.iter().zip(&x).map(|(&coin, x)| (coin, x.var(0))));
    for size in [1, 2] {
        let id = builder.experiment(format!("t{size}"));
        let slot = |place| builder.slot(id, &format!("p{place}"), &coins, Some(1));
        let slots: Vec<_> = (0..2 * size).map(slot).collect();
        builder.distinct(id, &slots);
        let atoms: Vec<_> = slots.iter().map(|slot| builder.apply(&d, slot)).collect();
        let graph = builder.graph();
        let [left, right] = [&atoms[..size], &atoms[size..]].map(|pan| graph.or(pan.to_vec()));
        let [less, more] = [(left, right), (right, left)].map(|(light, heavy)| {
            let cases = [graph.and([light, !y]), graph.and([heavy, y])];
            graph.or(cases)
        });
        let equal = graph.and([!left, !right]);
        for (label, formula) in [("<", less), ("=", equal), (">", more)] {
            builder.outcome(id, label, formula, false);
        }
    }
    builder.build().unwrap()
}

fn texts(game: &Game, codes: &[Code]) -> Vec<String> {
    codes.iter().map(|code| game.code_text(code)).collect()
}

#[test]
fn the_example_has_its_codes_experiments_and_outcomes() {
    let game = four_coins();
    let counts: Vec<_> = game.type_ids().map(|id| game.instances(id, 99).unwrap().len()).collect();
    assert_eq!(counts, [12, 24]);
    let codes = game.codes(99).unwrap();
    let mut codes: Vec<_> = (0..codes.len()).map(|index| codes.code(index)).collect();
    assert_eq!(codes.len(), 8);
    // φ<(coin₄, coin₃) is (x₄ ∧ ¬y) ∨ (x₃ ∧ y).
    let weighing = game.parse_experiment("t1 4 3").unwrap();
    let less = game.parse_outcome(weighing.type_id(), "<").unwrap();
    codes.retain(|code| game.outcome(&weighing, code).unwrap() == less);
    assert_eq!(texts(&game, &codes), ["x3 y", "x4"]);
}

#[test]
fn the_strategy_of_the_first_figure_gives_its_tree() {
    let game = four_coins();
    let sigma = |codes: &[Code]| {
        let text = match texts(&game, codes).join(", ").as_str() {
            "x1, x2 y" | "x3, x3 y, x4, x4 y" => "t1 1 3",
            "x1 y, x2" => "t1 2 4",
            "x4, x4 y" => "t1 1 4",
            _ => "t1 1 2",
        };
        game.parse_experiment(text).ok()
    };
    let tree = Tree::from_fn(&game, Until::Known, sigma).unwrap();
    let (mut leaves, mut open) = (Vec::new(), vec![(tree.root(), String::new())]);
    while let Some((id, way)) = open.pop() {
        match tree.node(id) {
            Node::Play(played, branches) => {
                for (seen, child) in branches.iter().rev() {
                    open.push((
                        *child,
                        format!("{way}{}", game.outcome_text(played.type_id(), seen)),
                    ));
                }
            }
            Node::Leaf(codes) => leaves.push(format!("{way} {}", texts(&game, codes).concat())),
        }
    }
    let figure = ["<< x1", "<= x2 y", "=< x3 y", "==< x4 y", "==> x4", "=> x3", ">< x2", ">= x1 y"];
    assert_eq!(leaves, figure);
    let totals = verify(&game, &Saved::new(&game, tree, "σ")).unwrap().totals;
    assert_eq!((totals.codes, totals.total, totals.worst), (8, 18, 3));
}

#[test]
fn a_function_that_repeats_itself_gives_no_tree() {
    let game = four_coins();
    let tree = Tree::from_fn(&game, Until::Known, |_| game.parse_experiment("t1 1 2").ok());
    assert_eq!(tree, Err(FollowError::Endless("t1 1 2".into())));
}
