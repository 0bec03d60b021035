//! Formulas as Boolean circuits, for evaluation on bit columns.
//!
//! The variables are of two kinds. *Wide* ones differ from lane to lane and come as columns;
//! *narrow* ones are the same in all lanes. Gates that read only wide variables are computed once.
//! For each valuation of the narrow ones, what is left of the other gates is a [`Residual`], which
//! is usually tiny.

pub(crate) mod gates;
mod lower;
pub(crate) mod sparse;

use std::sync::OnceLock;

use rustc_hash::{FxHashMap, FxHashSet};

use self::gates::{Gate, Gates, Wire};
use self::lower::{Lowering, width};
use self::sparse::Sparse;
use crate::graph::Graph;
use crate::node::{Formula, NodeId, Term, Var};

/// Something for a [`Circuit`] to compute.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Output {
    /// One bit.
    Formula(Formula),
    /// The binary digits, lowest first, of the term less the lower end of its range.
    Term(Term),
    /// The binary digits, lowest first, of the place of the one formula that holds.
    Index(Vec<Formula>),
}

impl Output {
    /// How many bits it has.
    pub fn width(&self, graph: &Graph) -> usize {
        match self {
            Self::Formula(_) => 1,
            Self::Term(term) => width(graph.range(*term).1 - graph.range(*term).0),
            Self::Index(cases) => width(cases.len().saturating_sub(1) as i64),
        }
    }

    fn roots(&self) -> Vec<NodeId> {
        match self {
            Self::Formula(formula) => vec![formula.node()],
            Self::Term(term) => vec![term.node()],
            Self::Index(cases) => cases.iter().map(|case| case.node()).collect(),
        }
    }
}

/// Gates that compute the bits of some [`Output`]s, in order.
#[derive(Clone, Debug)]
pub struct Circuit {
    /// The gates that read only wide variables.
    pub(crate) wide: Gates,
    pub(crate) wide_inputs: FxHashMap<Var, u32>,
    /// The wide gates that others read, sorted. [`Gate::Outer`] holds a place in this list.
    pub(crate) exports: Vec<u32>,
    pub(crate) sparse: OnceLock<Sparse>,
    mixed: Gates,
    narrow_inputs: FxHashMap<Var, u32>,
    outputs: Vec<Wire>,
}

/// What is left of a [`Circuit`] once its narrow variables have values.
#[derive(Clone, Debug)]
pub struct Residual {
    pub(crate) gates: Gates,
    pub(crate) outputs: Vec<Wire>,
}

impl Circuit {
    /// Compiles `outputs`; `is_wide` tells the two kinds of variable apart.
    pub fn new(graph: &Graph, outputs: &[Output], is_wide: impl Fn(Var) -> bool) -> Self {
        let mut lowering =
            Lowering::new(graph, &graph.cone(outputs.iter().flat_map(Output::roots)));
        let mut wires = Vec::new();
        for output in outputs {
            match output {
                Output::Formula(formula) => wires.push(lowering.formula(*formula)),
                Output::Term(term) => wires.extend(lowering.digits(*term)),
                Output::Index(cases) => {
                    let size = output.width(graph);
                    let case = |(index, &formula): (usize, &Formula)| {
                        let digits = (0..size).map(|place| (index >> place & 1 == 1).into());
                        (lowering.formula(formula), digits.collect())
                    };
                    let cases: Vec<_> = cases.iter().enumerate().map(case).collect();
                    wires.extend(lowering.choose(&cases, size));
                }
            }
        }
        Self::divide(&lowering.gates.pruned(&mut wires), wires, is_wide)
    }

    fn divide(all: &Gates, mut outputs: Vec<Wire>, is_wide: impl Fn(Var) -> bool) -> Self {
        let (mut wide, mut mixed) = (Gates::new(), Gates::new());
        let size = all.list.len();
        let (mut in_wide, mut in_mixed) = (vec![Wire::FALSE; size], vec![Wire::FALSE; size]);
        let mut only_wide = vec![true; size];
        for (place, gate) in all.list.iter().enumerate().skip(1) {
            only_wide[place] = match gate {
                Gate::Input(var) => is_wide(*var),
                _ => all.operands(gate).iter().all(|wire| only_wide[wire.gate()]),
            };
            in_mixed[place] = if only_wide[place] {
                let wire = wide.copy(all, gate, &in_wide);
                in_wide[place] = wire;
                mixed.push(Gate::Outer(wire.gate() as u32)).negated_if(wire.is_negated())
            } else {
                mixed.copy(all, gate, &in_mixed)
            };
        }
        outputs.iter_mut().for_each(|wire| *wire = wire.through(&in_mixed));
        let mut mixed = mixed.pruned(&mut outputs);
        let mut exports: Vec<_> = mixed.list.iter().filter_map(Gate::outer).collect();
        exports.sort_unstable();
        exports.dedup();
        for gate in &mut mixed.list {
            if let Gate::Outer(place) = gate {
                *place = exports.partition_point(|export| export < place) as u32;
            }
        }
        Self {
            wide_inputs: inputs(&wide),
            narrow_inputs: inputs(&mixed),
            wide,
            exports,
            sparse: OnceLock::new(),
            mixed,
            outputs,
        }
    }

    /// How many bits the outputs have together.
    pub fn width(&self) -> usize {
        self.outputs.len()
    }

    /// How many gates there are: a measure of the work of one evaluation.
    pub fn size(&self) -> usize {
        self.wide.list.len() + self.mixed.list.len()
    }

    /// The wide variables that a residual of this circuit reads, sorted.
    pub fn support(&self, residual: &Residual) -> Vec<Var> {
        let outer = residual.gates.list.iter().filter_map(Gate::outer);
        let mut open: Vec<_> = outer.map(|place| self.exports[place as usize] as usize).collect();
        let (mut seen, mut vars) = (FxHashSet::default(), Vec::new());
        while let Some(place) = open.pop() {
            match &self.wide.list[place] {
                _ if !seen.insert(place) => {}
                Gate::Input(var) => vars.push(*var),
                gate => open.extend(self.wide.operands(gate).iter().map(|wire| wire.gate())),
            }
        }
        vars.sort_unstable();
        vars
    }

    /// Folds in the valuation of the narrow variables in which just `true_vars` are true.
    pub fn restrict(&self, true_vars: &[Var]) -> Residual {
        let mut images = vec![Wire::FALSE; self.mixed.list.len()];
        for place in true_vars.iter().filter_map(|var| self.narrow_inputs.get(var)) {
            images[*place as usize] = Wire::TRUE;
        }
        let mut gates = Gates::new();
        gates.list.reserve(images.len());
        for (place, gate) in self.mixed.list.iter().enumerate() {
            if !matches!(gate, Gate::Input(_)) {
                images[place] = gates.copy(&self.mixed, gate, &images);
            }
        }
        let mut outputs: Vec<_> = self.outputs.iter().map(|wire| wire.through(&images)).collect();
        Residual { gates: gates.pruned(&mut outputs), outputs }
    }
}

fn inputs(gates: &Gates) -> FxHashMap<Var, u32> {
    let input = |(gate, place): (&Gate, u32)| match gate {
        Gate::Input(var) => Some((*var, place)),
        _ => None,
    };
    gates.list.iter().zip(0..).filter_map(input).collect()
}
