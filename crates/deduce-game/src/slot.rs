//! Slots: the places that a code or an experiment fills with parameters.
//!
//! A slot has one variable per parameter that it can hold. A code and an experiment are thus both
//! valuations, and an outcome is one formula over the variables of the two.

use std::ops::Range;
use std::sync::Arc;

use deduce_logic::{Formula, Graph, Term, Var};
use rustc_hash::FxHashMap;

/// An object that takes part in experiments, such as a coin or a colour: a member of the paper's Σ.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Parameter(pub(crate) u32);

/// A property that each parameter has or lacks, as the variable that says so: a member of the
/// paper's F. It need not be defined for every parameter.
#[derive(Clone, Debug)]
pub struct Attribute(pub(crate) Arc<FxHashMap<Parameter, Var>>);

impl Attribute {
    /// The variable that says whether `parameter` has the property.
    pub fn of(&self, parameter: Parameter) -> Option<Var> {
        self.0.get(&parameter).copied()
    }

    /// Its variables, in no particular order.
    pub fn vars(&self) -> impl Iterator<Item = Var> + '_ {
        self.0.values().copied()
    }
}

/// A place that holds one parameter, a subset of them, or (a *flag*) just yes or no.
#[derive(Clone, Debug)]
pub struct Slot {
    pub(crate) name: Arc<str>,
    pub(crate) members: Arc<[Parameter]>,
    pub(crate) formulas: Arc<[Formula]>,
    pub(crate) first: usize,
    pub(crate) size: Option<usize>,
    pub(crate) count: Term,
    pub(crate) flag: bool,
    pub(crate) place: usize,
}

impl Slot {
    /// Its name. Neighbouring slots of one name are an array, such as a row of pegs.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The parameters that it can hold, in order. A flag has one, named like itself.
    pub fn members(&self) -> &[Parameter] {
        &self.members
    }

    /// How many parameters it holds, if that is fixed.
    pub fn size(&self) -> Option<usize> {
        self.size
    }

    /// How many parameters it holds, as a term.
    pub fn count(&self) -> Term {
        self.count
    }

    /// Whether it holds just yes or no.
    pub fn is_flag(&self) -> bool {
        self.flag
    }

    /// Holds when the slot has the member at `index`.
    pub fn has(&self, index: usize) -> Formula {
        self.formulas[index]
    }

    /// The variable of the member at `index`.
    #[inline]
    pub fn var(&self, index: usize) -> Var {
        Var::new(self.first + index)
    }

    /// The numbers of its variables.
    #[inline]
    pub fn vars(&self) -> Range<usize> {
        self.first..self.first + self.members.len()
    }

    /// The places of the members that it holds, given the sorted true variables of a valuation.
    pub fn held<'a>(&self, true_vars: &'a [Var]) -> impl ExactSizeIterator<Item = usize> + use<'a> {
        let Range { start, end } = self.vars();
        let [from, to] = [start, end].map(|at| true_vars.partition_point(|var| var.index() < at));
        true_vars[from..to].iter().map(move |var| var.index() - start)
    }

    /// The property of being in this slot.
    pub fn attribute(&self) -> Attribute {
        let vars = self.vars().map(Var::new);
        Attribute(Arc::new(self.members.iter().copied().zip(vars).collect()))
    }
}

/// The slots of the secret or of one type of experiment, and the rules for filling them.
#[derive(Clone, Debug)]
pub struct Slots {
    pub(crate) slots: Vec<Slot>,
    pub(crate) distinct: Vec<Vec<usize>>,
    pub(crate) sorted: Vec<Vec<usize>>,
    require: Formula,
    rules: Formula,
    unsorted: Formula,
    admissible: Formula,
}

impl Slots {
    pub(crate) fn new(
        graph: &mut Graph,
        slots: Vec<Slot>,
        require: Vec<Formula>,
        distinct: Vec<Vec<usize>>,
        sorted: Vec<Vec<usize>>,
    ) -> Self {
        let require = graph.and(require);
        let mut rules = vec![require];
        for group in &distinct {
            rules.push(share_no_member(graph, group.iter().map(|&place| &slots[place])));
        }
        let mut sizes = Vec::new();
        for slot in &slots {
            if let Some(size) = slot.size {
                let size = graph.constant(i64::try_from(size).unwrap_or(-1));
                sizes.push(graph.equal(slot.count, size));
            }
        }
        let unsorted = graph.and(rules.iter().chain(&sizes).copied());
        for pair in sorted.iter().flat_map(|group| group.windows(2)) {
            rules.push(starts_no_later(graph, &slots[pair[0]], &slots[pair[1]]));
        }
        let admissible = graph.and(rules.iter().chain(&sizes).copied());
        Self { slots, distinct, sorted, require, rules: graph.and(rules), unsorted, admissible }
    }

    /// The slots, in the order of their variables.
    pub fn slots(&self) -> &[Slot] {
        &self.slots
    }

    /// All their variables, in order.
    pub fn vars(&self) -> impl Iterator<Item = Var> + '_ {
        self.slots.iter().flat_map(Slot::vars).map(Var::new)
    }

    /// Whether the variable is one of theirs.
    pub fn contains(&self, var: Var) -> bool {
        let after = self.slots.partition_point(|slot| slot.first <= var.index());
        after > 0 && self.slots[after - 1].vars().contains(&var.index())
    }

    /// Groups of slots, by place, that share no member.
    pub fn distinct(&self) -> &[Vec<usize>] {
        &self.distinct
    }

    /// Groups of slots, by place, whose least members do not decrease.
    #[inline]
    pub fn sorted(&self) -> &[Vec<usize>] {
        &self.sorted
    }

    /// The rules other than fixed sizes, [`distinct`](Self::distinct) and [`sorted`](Self::sorted).
    pub fn require(&self) -> Formula {
        self.require
    }

    /// The rules other than fixed sizes.
    pub fn rules(&self) -> Formula {
        self.rules
    }

    /// The rules other than [`sorted`](Self::sorted).
    pub fn unsorted(&self) -> Formula {
        self.unsorted
    }

    /// All the rules. For the secret this is the paper's φ₀; for an experiment, its P.
    pub fn admissible(&self) -> Formula {
        self.admissible
    }

    /// The sorted true variables when each slot holds the members at these places, or `None` if
    /// a place is out of range or given twice.
    pub(crate) fn valuation(&self, held: &[Vec<usize>]) -> Option<Vec<Var>> {
        let mut vars = Vec::new();
        for (slot, places) in self.slots.iter().zip(held) {
            for &place in places {
                vars.push((place < slot.members.len()).then(|| slot.var(place))?);
            }
        }
        vars.sort_unstable();
        (held.len() == self.slots.len() && vars.is_sorted_by(|a, b| a < b)).then_some(vars)
    }
}

fn share_no_member<'a>(graph: &mut Graph, slots: impl Iterator<Item = &'a Slot>) -> Formula {
    let mut uses: Vec<(Parameter, Formula)> = Vec::new();
    for slot in slots {
        uses.extend(slot.members.iter().copied().zip(slot.formulas.iter().copied()));
    }
    uses.sort_unstable();
    let once = |run: &[(Parameter, Formula)]| {
        let count = graph.count(run.iter().map(|used| used.1));
        !graph.at_least(count, 2)
    };
    let parts: Vec<_> = uses.chunk_by(|a, b| a.0 == b.0).map(once).collect();
    graph.and(parts)
}

fn starts_no_later(graph: &mut Graph, first: &Slot, second: &Slot) -> Formula {
    let (mut started, mut parts) = (Formula::FALSE, Vec::new());
    for (&in_first, &in_second) in first.formulas.iter().zip(second.formulas.iter()) {
        started = graph.or([started, in_first]);
        parts.push(graph.or([started, !in_second]));
    }
    graph.and(parts)
}
