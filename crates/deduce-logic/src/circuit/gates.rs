//! A list of Boolean gates that folds constants as it grows.

use std::ops::Not;

use crate::node::Var;

/// The output of a gate, or its negation. Gate 0 is the constant false.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Wire(u32);

impl Wire {
    pub const FALSE: Self = Self(0);
    pub const TRUE: Self = Self(1);

    #[inline]
    pub fn new(gate: usize) -> Self {
        Self((gate as u32) << 1)
    }

    #[inline]
    pub fn gate(self) -> usize {
        (self.0 >> 1) as usize
    }

    #[inline]
    pub fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    #[inline]
    pub fn negated_if(self, negate: bool) -> Self {
        Self(self.0 ^ u32::from(negate))
    }

    /// What this wire is once each gate is replaced by its entry in `images`.
    #[inline]
    pub fn through(self, images: &[Wire]) -> Self {
        images[self.gate()].negated_if(self.is_negated())
    }
}

impl Not for Wire {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        self.negated_if(true)
    }
}

impl From<bool> for Wire {
    fn from(value: bool) -> Self {
        Self(value.into())
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Gate {
    False,
    Input(Var),
    /// A gate of the circuit that this one was cut from.
    Outer(u32),
    /// A conjunction of a range of the operand list.
    And(u32, u32),
    Xor([Wire; 3]),
    Majority([Wire; 3]),
}

impl Gate {
    /// What an [`Outer`](Self::Outer) gate holds.
    pub fn outer(&self) -> Option<u32> {
        if let Self::Outer(place) = self { Some(*place) } else { None }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Gates {
    pub list: Vec<Gate>,
    operands: Vec<Wire>,
}

impl Gates {
    pub fn new() -> Self {
        Self { list: vec![Gate::False], operands: Vec::new() }
    }

    #[inline]
    pub fn operands<'a>(&'a self, gate: &'a Gate) -> &'a [Wire] {
        match gate {
            Gate::And(from, to) => &self.operands[*from as usize..*to as usize],
            Gate::Xor(wires) | Gate::Majority(wires) => wires,
            _ => &[],
        }
    }

    /// How many gates and operands there are.
    pub fn size(&self) -> usize {
        self.list.len() + self.operands.len()
    }

    pub fn input(&mut self, var: Var) -> Wire {
        self.push(Gate::Input(var))
    }

    #[inline]
    pub fn push(&mut self, gate: Gate) -> Wire {
        self.list.push(gate);
        Wire::new(self.list.len() - 1)
    }

    #[inline(always)]
    pub fn and(&mut self, parts: impl IntoIterator<Item = Wire>) -> Wire {
        let from = self.operands.len();
        for part in parts {
            if part == Wire::FALSE {
                self.operands.truncate(from);
                return part;
            }
            if part != Wire::TRUE {
                self.operands.push(part);
            }
        }
        match self.operands.len() - from {
            0 => Wire::TRUE,
            1 => self.operands.pop().unwrap_or(Wire::TRUE),
            _ => self.push(Gate::And(from as u32, self.operands.len() as u32)),
        }
    }

    #[inline]
    pub fn xor(&mut self, wires: [Wire; 3]) -> Wire {
        let [a, b, c] = sorted(wires);
        match () {
            () if a.gate() == b.gate() => c.negated_if(a != b),
            () if b.gate() == c.gate() => a.negated_if(b != c),
            () => self.push(Gate::Xor([a, b, c])),
        }
    }

    #[inline]
    pub fn majority(&mut self, wires: [Wire; 3]) -> Wire {
        plain_majority(wires).unwrap_or_else(|| self.push(Gate::Majority(sorted(wires))))
    }

    /// Adds `gate` of `source`, with its operands replaced by their `images`.
    #[inline(always)]
    pub fn copy(&mut self, source: &Gates, gate: &Gate, images: &[Wire]) -> Wire {
        match gate {
            Gate::False => Wire::FALSE,
            Gate::Input(_) | Gate::Outer(_) => self.push(*gate),
            Gate::And(..) => self.and(source.operands(gate).iter().map(|w| w.through(images))),
            Gate::Xor(wires) => self.xor(wires.map(|wire| wire.through(images))),
            Gate::Majority(wires) => self.majority(wires.map(|wire| wire.through(images))),
        }
    }

    /// Only the gates that `outputs` depend on. The outputs are renumbered to match.
    pub fn pruned(&self, outputs: &mut [Wire]) -> Self {
        let mut live = vec![false; self.list.len()];
        outputs.iter().for_each(|wire| live[wire.gate()] = true);
        for (place, gate) in self.list.iter().enumerate().rev() {
            if live[place] {
                self.operands(gate).iter().for_each(|wire| live[wire.gate()] = true);
            }
        }
        let mut pruned = Self::new();
        let mut images = vec![Wire::FALSE; self.list.len()];
        for (place, gate) in self.list.iter().enumerate().filter(|&(place, _)| live[place]) {
            images[place] = pruned.copy(self, gate, &images);
        }
        outputs.iter_mut().for_each(|wire| *wire = wire.through(&images));
        pruned
    }
}

/// The majority of three wires, if two of them are equal or opposite.
#[inline]
pub(crate) fn plain_majority(wires: [Wire; 3]) -> Option<Wire> {
    let [a, b, c] = sorted(wires);
    match () {
        () if a == b || b == c => Some(b),
        () if a == !b => Some(c),
        () => (b == !c).then_some(a),
    }
}

#[inline]
fn sorted([a, b, c]: [Wire; 3]) -> [Wire; 3] {
    let (low, high) = (a.min(b), a.max(b));
    [low.min(c), high.min(c).max(low), high.max(c)]
}
