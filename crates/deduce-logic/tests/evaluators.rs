//! Random graphs against truth tables that are computed without the graph.

use deduce_logic::*;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

const VARS: usize = 7;
const ROWS: usize = 1 << VARS;

struct Sample {
    graph: Graph,
    formulas: Vec<(Formula, Vec<bool>)>,
    terms: Vec<(Term, Vec<i64>)>,
}

fn table<T>(row: impl Fn(usize) -> T) -> Vec<T> {
    (0..ROWS).map(row).collect()
}

fn valuation(row: usize) -> Vec<Var> {
    (0..VARS).filter(|i| row >> i & 1 == 1).map(Var::new).collect()
}

fn sample(steps: &[(u8, [usize; 3], i64)]) -> Sample {
    let mut g = Graph::new();
    let mut formulas = vec![(Formula::TRUE, table(|_| true))];
    for i in 0..VARS {
        let var = g.new_var();
        formulas.push((g.var(var), table(|row| row >> i & 1 == 1)));
    }
    let mut terms = vec![(g.constant(2), table(|_| 2))];
    for &(op, picks, k) in steps {
        let [(a, x), (b, y), (c, z)] = picks.map(|i| formulas[i % formulas.len()].clone());
        let [(s, u), (t, v), _] = picks.map(|i| terms[i % terms.len()].clone());
        match op {
            0 => formulas.push((g.and([a, !b, c]), table(|r| x[r] && !y[r] && z[r]))),
            1 => formulas.push((g.or([a, b]), table(|r| x[r] || y[r]))),
            2 => formulas.push((g.xor(a, !b), table(|r| x[r] == y[r]))),
            3 => formulas.push((g.at_least(s, k), table(|r| u[r] >= k))),
            4 => formulas.push((g.equal(s, t), table(|r| u[r] == v[r]))),
            5 | 6 => terms
                .push((g.count([a, b, !c]), table(|r| x[r] as i64 + y[r] as i64 + !z[r] as i64))),
            7 => terms.push((g.sum([(s, k), (t, -1)]), table(|r| u[r] * k - v[r]))),
            8 => terms.push((g.min(s, t), table(|r| u[r].min(v[r])))),
            9 => terms.push((g.greatest([s, t]).unwrap(), table(|r| u[r].max(v[r])))),
            _ => {
                terms.push((g.select([(a, s), (!a, t)]), table(|r| if x[r] { u[r] } else { v[r] })))
            }
        }
    }
    Sample { graph: g, formulas, terms }
}

fn samples() -> impl Strategy<Value = Vec<(u8, [usize; 3], i64)>> {
    prop::collection::vec((0..11u8, [0..99usize, 0..99, 0..99], -3..4i64), 1..30)
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn plain_evaluation_matches_truth_tables(steps in samples()) {
        let Sample { graph, formulas, terms } = sample(&steps);
        let roots = formulas.iter().map(|f| f.0.node()).chain(terms.iter().map(|t| t.0.node()));
        let evaluator = Evaluator::new(&graph, roots);
        for row in 0..ROWS {
            let values = evaluator.evaluate(valuation(row));
            prop_assert!(formulas.iter().all(|(f, table)| values.holds(*f) == table[row]));
            prop_assert!(terms.iter().all(|(t, table)| values.value(*t) == table[row]));
        }
    }

    #[test]
    fn columns_match_truth_tables(steps in samples(), wide in 0..=VARS) {
        let Sample { graph, formulas, terms } = sample(&steps);
        let ((formula, truth), (term, values)) = (formulas.last().unwrap(), terms.last().unwrap());
        let outputs = [Output::Formula(*formula), Output::Index(vec![Formula::FALSE, *formula, !*formula]), Output::Term(*term)];
        let circuit = Circuit::new(&graph, &outputs, |var| var.index() < wide);
        let lanes: Vec<_> = (0..1 << wide).map(valuation).collect();
        let columns = Columns::new(&circuit, lanes.iter().map(|lane| &lane[..]));
        let mut room = Planes::default();
        for narrow in (0..ROWS).step_by(1 << wide) {
            let planes = columns.run(&circuit.restrict(&valuation(narrow)), &mut room);
            for lane in 0..lanes.len() {
                let bits = planes.iter().rev().fold(0, |bits, plane| bits << 1 | plane.lane(lane) as i64);
                prop_assert_eq!(bits & 7, if truth[narrow + lane] { 3 } else { 4 });
                prop_assert_eq!((bits >> 3) + graph.range(*term).0, values[narrow + lane]);
            }
        }
    }

    #[test]
    fn partial_verdicts_hold_in_every_completion(steps in samples(), row in 0..ROWS) {
        let Sample { graph, formulas, .. } = sample(&steps);
        let (formula, truth) = formulas.last().unwrap();
        let mut partial = Partial::new(&graph, *formula, &[]);
        for set in 1..=VARS {
            let value = row >> (set - 1) & 1 == 1;
            for step in [Some(!value), None, Some(value)] {
                partial.set(Var::new(set - 1), step);
            }
            let mut completions = (0..ROWS).filter(|other| (other ^ row) % (1 << set) == 0);
            prop_assert!(partial.verdict().is_none_or(|v| completions.all(|r| truth[r] == v)));
        }
        prop_assert_eq!(partial.verdict(), Some(truth[row]));
    }

    #[test]
    fn renamed_formulas_have_permuted_truth_tables(steps in samples()) {
        let Sample { graph, formulas, .. } = sample(&steps);
        let mut renaming = Renaming::new(&graph, formulas.iter().map(|f| f.0.node()));
        renaming.swap(&[(Var::new(0), Var::new(1))]);
        for (formula, truth) in &formulas {
            let Some(image) = renaming.formula(*formula) else { continue };
            let evaluator = Evaluator::new(&graph, [image.node()]);
            for (row, &holds) in truth.iter().enumerate() {
                let swapped = row & !3 | (row & 1) << 1 | (row >> 1 & 1);
                prop_assert_eq!(evaluator.evaluate(valuation(swapped)).holds(image), holds);
            }
        }
    }
}

#[test]
fn a_huge_term_is_flagged_without_a_panic() {
    let mut graph = Graph::new();
    let var = graph.new_var();
    let mut term = graph.bit(graph.var(var));
    for _ in 0..4 {
        term = graph.sum([(term, i64::MIN), (term, i64::MIN)]);
        graph.at_least(term, 5);
    }
    assert!(graph.overflowed());
}

/// With so many variables, few lanes are computed from their changes, and many in parts.
#[test]
fn columns_over_many_variables_match_plain_evaluation() {
    let mut seed = 1u64;
    let mut below = |bound: usize| {
        seed = seed.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (seed >> 33) as usize % bound
    };
    let mut graph = Graph::new();
    let vars: Vec<_> = (0..3000).map(|_| graph.new_var()).collect();
    let narrow = graph.new_var();
    let mut formulas = vec![graph.var(narrow)];
    for _ in 0..6 {
        let members: Vec<_> = (0..1000).map(|_| graph.var(vars[below(vars.len())])).collect();
        formulas.push(graph.or(members));
    }
    for round in 0..24 {
        let mut pick = || match formulas[below(formulas.len())] {
            formula if below(2) == 0 => !formula,
            formula => formula,
        };
        let parts = [pick(), pick(), pick()];
        formulas.push(match round % 3 {
            0 => graph.and(parts),
            1 => graph.xor(parts[0], parts[1]),
            _ => graph.exactly(2, parts),
        });
    }
    let outputs: Vec<_> = formulas.iter().copied().map(Output::Formula).collect();
    let circuit = Circuit::new(&graph, &outputs, |var| var != narrow);
    let evaluator = Evaluator::new(&graph, formulas.iter().map(|formula| formula.node()));
    let mut room = Planes::default();
    for count in [0, 1, 2, 70, 130, 30_000] {
        let lane = |_| Vec::from_iter((0..below(3)).map(|_| vars[below(vars.len())]));
        let lanes: Vec<_> = (0..count).map(lane).collect();
        let columns = Columns::new(&circuit, lanes.iter().map(Vec::as_slice));
        // A column for each variable would take 11 MB.
        assert!(columns.bytes() < 1 << 20);
        let planes = columns.run(&circuit.restrict(&[narrow]), &mut room);
        for lane in (0..count).step_by(1 + count / 200) {
            let values = evaluator.evaluate(lanes[lane].iter().copied().chain([narrow]));
            for (plane, &formula) in planes.iter().zip(&formulas) {
                assert_eq!(plane.lane(lane), values.holds(formula), "lane {lane} of {count}");
            }
        }
    }
}

/// With so many variables, only the nodes that a valuation changes are evaluated.
#[test]
fn plain_evaluation_over_many_variables_matches_arithmetic() {
    const COUNT: i64 = 3000;
    let mut graph = Graph::new();
    let vars: Vec<_> = (0..COUNT).map(|_| graph.new_var()).collect();
    let has: Vec<_> = vars.iter().map(|&var| graph.var(var)).collect();
    let cases: Vec<_> = has.iter().zip(0..).map(|(&has, at)| (has, graph.constant(at))).collect();
    let first = graph.select(cases);
    let bits: Vec<_> = has.iter().zip(0..).map(|(&has, at)| (graph.bit(has), at % 7 - 3)).collect();
    let sum = graph.sum(bits);
    let is_any_even = graph.or(has.iter().step_by(2).copied());
    let are_both = graph.and([has[0], has[1], !has[2]]);
    let either = graph.select([(is_any_even, first), (!is_any_even, sum)]);
    let least = graph.least([first, sum]).unwrap();
    let is_large = graph.at_least(either, 2);
    let differ = graph.xor(is_large, are_both);
    let terms = [first, sum, either, least];
    let formulas = [is_any_even, are_both, is_large, differ];
    let roots = terms.map(|term| term.node()).into_iter().chain(formulas.map(Formula::node));
    let evaluator = Evaluator::new(&graph, roots);
    let single = (0..COUNT).step_by(7).map(|at| vec![at]);
    let several = (0..200).map(|at| vec![at, 3 * at + 1, COUNT - 1 - at / 2]);
    for set in single.chain(several).chain([vec![0, 1, 2], (0..COUNT).collect()]) {
        let values = evaluator.evaluate(set.iter().map(|&at| vars[at as usize]));
        let sum: i64 = set.iter().map(|at| at % 7 - 3).sum();
        let is_any_even = set.iter().any(|at| at % 2 == 0);
        let are_both = [0, 1, 2].map(|at| set.contains(&at)) == [true, true, false];
        let either = if is_any_even { set[0] } else { sum };
        assert_eq!(terms.map(|term| values.value(term)), [set[0], sum, either, set[0].min(sum)]);
        let wanted = [is_any_even, are_both, either >= 2, (either >= 2) != are_both];
        assert_eq!(formulas.map(|formula| values.holds(formula)), wanted, "{set:?}");
    }
}
