//! Reads outcomes off formulas that merely list the codes, as those of a table do. A circuit for them
//! would have a gate for each cell.

use deduce_game::{Formula, Game, Reading, TypeId};
use deduce_logic::Node;

/// For each member of the secret's one slot, the place of its one case; unless the type has
/// parameters, or its outcomes are anything but lists of members that hold each just once.
pub(crate) fn listed_cases(game: &Game, id: TypeId) -> Option<Vec<u32>> {
    let (of_type, graph) = (game.experiment_type(id), game.graph());
    let ([secret], [], [field]) =
        (game.secret().slots(), of_type.slots().slots(), of_type.fields().fields())
    else {
        return None;
    };
    let (Some(1), Reading::Choice(cases)) = (secret.size(), &field.reading) else { return None };
    let (mut places, mut count) = (vec![u32::MAX; secret.vars().len()], 0);
    for (case, place) in cases.iter().zip(0..).filter(|case| case.0.formula != Formula::FALSE) {
        // A disjunction is a negated conjunction of negations.
        let lone = [!case.formula];
        let absent = match graph.node(case.formula.node()) {
            Node::And(parts) if case.formula.is_negated() => &parts[..],
            _ => &lone,
        };
        for part in absent {
            let (Node::Var(var), true) = (graph.node(part.node()), part.is_negated()) else {
                return None;
            };
            *places.get_mut(var.index().checked_sub(secret.vars().start)?)? = place;
        }
        count += absent.len();
    }
    (count == places.len() && !places.contains(&u32::MAX)).then_some(places)
}
