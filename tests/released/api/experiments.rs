//! `deduce-experiments` as released.

use std::fmt::{Debug, Display};
use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Instant;
use deduce_experiments::{Experiments, Fold, Layout, MAX_CODES, Part, Parts, Reductions, Report,
    Setup, Space, SpaceError, Spreads, Stop, Table, Unsolvable, Vectors, Witness, check};
use deduce_game::{Code, Experiment, Game, IllFormed, ListError, Valuations};

mod of_experiments {
    use super::*;
    fn _fields(this: Experiments) {
        let Experiments { undominated, representatives, .. } = this;
        let _: usize = undominated;
        let _: Vec<Experiment> = representatives;
    }
    fn _traits(this: Experiments) -> impl Send + Sync + Clone + Debug { this }
}

mod of_fold {
    use super::*;
    fn _variants<'a>(this: Fold<'a>) {
        match this {
            Fold::Sum(a0) => { let _: &'a [u64] = a0; }
            Fold::Largest => {}
            _ => {}
        }
    }
    fn _traits<'a>(this: Fold<'a>) -> impl Send + Sync + Clone + Copy + Debug { this }
}

mod of_layout {
    use super::*;
    fn _variants(this: Layout) {
        match this {
            Layout::Listed => {}
            Layout::Streamed => {}
            Layout::Counted => {}
            _ => {}
        }
    }
    fn _traits(this: Layout) -> impl Send + Sync + Clone + Copy + Debug + PartialEq + Eq { this }
}

const _: usize = MAX_CODES;

mod of_part {
    use super::*;
    fn _fields<'a>(this: Part<'a>) {
        let Part { codes, is_final, outcome, .. } = this;
        let _: &'a [u32] = codes;
        let _: bool = is_final;
        let _: u32 = outcome;
    }
    fn _traits<'a>(this: Part<'a>) -> impl Send + Sync + Clone + Copy + Debug { this }
}

mod of_parts {
    use super::*;
    fn count(this: &Parts) -> usize { Parts::count(this) }
    fn get(this: &Parts, index: usize) -> Part<'_> { Parts::get(this, index) }
    fn iter(this: &Parts) -> impl ExactSizeIterator<Item = Part<'_>> + Clone { Parts::iter(this) }
    fn _traits(this: Parts) -> impl Send + Sync + Clone + Debug + Default { this }
}

mod of_reductions {
    use super::*;
    fn _fields(this: Reductions) {
        let Reductions { dominance, symmetry, sharing, .. } = this;
        let _: bool = dominance;
        let _: bool = symmetry;
        let _: bool = sharing;
    }
    const _: Reductions = Reductions::ALL;
    const _: Reductions = Reductions::NONE;
    fn _traits(this: Reductions) -> impl Send + Sync + Clone + Copy + Debug + PartialEq + Eq + Default { this }
}

mod of_report {
    use super::*;
    fn _fields(this: Report) {
        let Report { codes, experiments, well_formed, solvable, witness, .. } = this;
        let _: Option<u64> = codes;
        let _: Option<f64> = experiments;
        let _: Option<bool> = well_formed;
        let _: Option<bool> = solvable;
        let _: Option<Witness> = witness;
    }
    fn _traits(this: Report) -> impl Send + Sync + Clone + Debug + Default + PartialEq { this }
}

mod of_setup {
    use super::*;
    fn _fields(this: Setup) {
        let Setup { reductions, layout, vectors, whole_bytes, table_bytes, stop, .. } = this;
        let _: Reductions = reductions;
        let _: Option<Layout> = layout;
        let _: Vectors = vectors;
        let _: usize = whole_bytes;
        let _: usize = table_bytes;
        let _: Stop = stop;
    }
    fn _traits(this: Setup) -> impl Send + Sync + Clone + Debug + Default { this }
}

mod of_space {
    use super::*;
    fn experiments<'x>(this: &Space<'x>, set: &[u32]) -> Result<Experiments, SpaceError> { Space::experiments(this, set) }
    fn new<'g>(game: &'g Game, setup: &Setup) -> Result<Space<'g>, SpaceError> { Space::new(game, setup) }
    fn with_codes<'g>(game: &'g Game, codes: Valuations, setup: &Setup) -> Result<Space<'g>, SpaceError> { Space::with_codes(game, codes, setup) }
    fn game<'g>(this: &Space<'g>) -> &'g Game { Space::game(this) }
    fn codes<'g, 's>(this: &'s Space<'g>) -> &'s Valuations { Space::codes(this) }
    fn all<'g>(this: &Space<'g>) -> Vec<u32> { Space::all(this) }
    fn weights<'g, 's>(this: &'s Space<'g>) -> Option<&'s [u64]> { Space::weights(this) }
    fn is_listed<'g>(this: &Space<'g>) -> bool { Space::is_listed(this) }
    fn table<'g, 's>(this: &'s Space<'g>) -> Option<&'s Arc<Table>> { Space::table(this) }
    fn table_of<'g>(this: &Space<'g>, experiments: &[Experiment], set: &[u32]) -> Result<Table, SpaceError> { Space::table_of(this, experiments, set) }
    fn scan<'g>(this: &Space<'g>, set: &[u32], stop: &Stop, visit: &mut dyn FnMut(Table) -> ControlFlow<()>) -> Result<(), SpaceError> { Space::scan(this, set, stop, visit) }
    fn _traits<'g>(this: Space<'g>) -> impl Send + Sync + Debug { this }
}

mod of_space_error {
    use super::*;
    fn _variants(this: SpaceError) {
        match this {
            SpaceError::NoCode => {}
            SpaceError::IllFormed(a0) => { let _: Box<IllFormed> = a0; }
            SpaceError::Unsolvable(a0) => { let _: Box<Unsolvable> = a0; }
            SpaceError::TooManyCodes(a0) => { let _: ListError = a0; }
            SpaceError::TooManyExperiments(a0) => { let _: usize = a0; }
            SpaceError::Invalid(a0) => { let _: String = a0; }
            SpaceError::Stopped => {}
            _ => {}
        }
    }
    fn _traits(this: SpaceError) -> impl Send + Sync + Clone + Debug + PartialEq + Eq + std::error::Error + Display { this }
}

mod of_spreads {
    use super::*;
    fn _fields(this: Spreads) {
        let Spreads { parts, finals, .. } = this;
        let _: Vec<u32> = parts;
        let _: Vec<bool> = finals;
    }
    fn _traits(this: Spreads) -> impl Send + Sync + Clone + Debug + Default { this }
}

mod of_stop {
    use super::*;
    fn _fields(this: Stop) {
        let Stop { flag, deadline, .. } = this;
        let _: Option<Arc<AtomicBool>> = flag;
        let _: Option<Instant> = deadline;
    }
    fn is_requested(this: &Stop) -> bool { Stop::is_requested(this) }
    fn check(this: &Stop) -> Result<(), SpaceError> { Stop::check(this) }
    fn _traits(this: Stop) -> impl Send + Sync + Clone + Debug + Default { this }
}

mod of_table {
    use super::*;
    fn spreads(this: &Table, set: &[u32]) -> Spreads { Table::spreads(this, set) }
    fn fold(this: &Table, set: &[u32], fold: Fold<'_>) -> Vec<u64> { Table::fold(this, set, fold) }
    fn width(this: &Table) -> usize { Table::width(this) }
    fn experiment(this: &Table, game: &Game, column: usize) -> Experiment { Table::experiment(this, game, column) }
    fn cost(this: &Table, column: usize) -> u64 { Table::cost(this, column) }
    fn split(this: &Table, column: usize, set: &[u32], parts: &mut Parts) { Table::split(this, column, set, parts) }
    fn _traits(this: Table) -> impl Send + Sync + Debug { this }
}

mod of_unsolvable {
    use super::*;
    fn _fields(this: Unsolvable) {
        let Unsolvable { codes, .. } = this;
        let _: Vec<Code> = codes;
    }
    fn _traits(this: Unsolvable) -> impl Send + Sync + Clone + Debug + PartialEq + Eq + std::error::Error + Display { this }
}

mod of_vectors {
    use super::*;
    fn available() -> Vec<Vectors> { Vectors::available() }
    fn widest() -> Vectors { Vectors::widest() }
    fn name(this: Vectors) -> String { Vectors::name(this) }
    fn _traits(this: Vectors) -> impl Send + Sync + Clone + Copy + Debug + PartialEq + Eq { this }
}

mod of_witness {
    use super::*;
    fn _variants(this: Witness) {
        match this {
            Witness::NoCode => {}
            Witness::IllFormed(a0) => { let _: Box<IllFormed> = a0; }
            Witness::Unsolvable(a0) => { let _: Box<Unsolvable> = a0; }
            _ => {}
        }
    }
    fn _traits(this: Witness) -> impl Send + Sync + Clone + Debug + PartialEq + Eq + Display { this }
}

mod functions {
    use super::*;
    fn check(game: &Game) -> Result<Report, SpaceError> { super::check(game) }
}
