//! The cells of a table for a game in which a move can do more to a secret than show one outcome.
//! Each cell lists its steps: an outcome and the next secret, with the chances of the choices.

#[derive(Clone, Copy, Debug)]
pub(crate) struct Step {
    pub outcome: u32,
    pub next: u32,
    pub chance: u64,
}

/// Column by column. A cell without steps is ill-formed.
#[derive(Debug)]
pub(crate) struct Steps {
    rows: usize,
    /// Where the steps of each cell end.
    ends: Vec<u32>,
    steps: Vec<Step>,
}

impl Steps {
    pub fn new(rows: usize) -> Self {
        Self { rows, ends: vec![0], steps: Vec::new() }
    }

    /// Adds the next cell.
    pub fn push(&mut self, steps: &[Step]) {
        match steps {
            // Most cells have one step, and a call to copy it would take longer than the copy.
            [step] => self.steps.push(*step),
            _ => self.steps.extend_from_slice(steps),
        }
        self.ends.push(self.steps.len() as u32);
    }

    #[inline]
    pub fn cell(&self, row: u32, column: usize) -> &[Step] {
        let at = column * self.rows + row as usize;
        &self.steps[self.ends[at] as usize..self.ends[at + 1] as usize]
    }

    pub fn has_fault(&self) -> bool {
        !self.ends.is_sorted_by(|a, b| a < b)
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.ends[..]) + size_of_val(&self.steps[..])
    }

    pub fn select(
        &self,
        rows: impl ExactSizeIterator<Item = usize> + Clone,
        columns: &[u32],
    ) -> Self {
        let mut steps = Self::new(rows.len());
        for &column in columns {
            rows.clone().for_each(|row| steps.push(self.cell(row as u32, column as usize)));
        }
        steps
    }
}
