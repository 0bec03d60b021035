//! `deduce-experiments` as released.

use std::fmt::{Debug, Display};
use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Instant;
use deduce_experiments::{Arrival, Experiments, FactKeys, Fold, Gauge, Key, Keys, Layout, LoneMoves,
    MAX_CODES, Measure, Orbits, Part, Parts, Position, PositionBuf, Reductions, Remedy, Report,
    Setup, Sifted, Space, SpaceError, Spreads, Stop, Table, Unsolvable, Vectors, Witness, check};
use deduce_game::{Answers, Code, Experiment, Game, IllFormed, ListError, Outcome, State, TypeId,
    Until, Valuations};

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
        let Part { codes, is_final, outcome, arrival, .. } = this;
        let _: &'a [u32] = codes;
        let _: bool = is_final;
        let _: u32 = outcome;
        let _: Option<&'a Arrival> = arrival;
    }
    fn position<'a>(this: Part<'a>) -> Position<'a> { Part::position(this) }
    fn _traits<'a>(this: Part<'a>) -> impl Send + Sync + Clone + Copy + Debug { this }
}

mod of_parts {
    use super::*;
    fn count(this: &Parts) -> usize { Parts::count(this) }
    fn get(this: &Parts, index: usize) -> Part<'_> { Parts::get(this, index) }
    fn iter(this: &Parts) -> impl ExactSizeIterator<Item = Part<'_>> + Clone { Parts::iter(this) }
    fn key(this: &Parts, keys: &Keys, finals: bool) -> Key { Parts::key(this, keys, finals) }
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
    fn check_confusion<'g>(this: &Space<'g>, work: usize, stop: &Stop) -> Result<(), SpaceError> { Space::check_confusion(this, work, stop) }
    fn alike_in_many_ways<'g>(this: &Space<'g>, most: usize) -> Option<[Code; 2]> { Space::alike_in_many_ways(this, most) }
    fn key<'x>(this: &Space<'x>, scope: Option<&Arc<Table>>, position: Position<'_>, shared: bool) -> Key { Space::key(this, scope, position, shared) }
    fn recurrence_key<'x>(this: &Space<'x>, scope: Option<&Arc<Table>>, position: Position<'_>) -> Key { Space::recurrence_key(this, scope, position) }
    fn key_of_move<'x>(this: &Space<'x>, parts: &Parts, finals: bool) -> Key { Space::key_of_move(this, parts, finals) }
    fn lone_moves<'x, 's>(this: &'s Space<'x>, stop: &Stop) -> Result<Option<&'s LoneMoves>, SpaceError> { Space::lone_moves(this, stop) }
    fn start<'x>(this: &Space<'x>, weighted: bool) -> PositionBuf { Space::start(this, weighted) }
    fn locate<'x>(this: &Space<'x>, position: &deduce_game::Position, weighted: bool) -> Option<PositionBuf> { Space::locate(this, position, weighted) }
    fn split<'x>(this: &Space<'x>, scope: Option<&Arc<Table>>, position: Position<'_>, a3: (&Table, usize), parts: &mut Parts) { Space::split(this, scope, position, a3, parts) }
    fn fault<'x>(this: &Space<'x>) -> Result<(), SpaceError> { Space::fault(this) }
    fn outcome<'x>(this: &Space<'x>, table: &Table, column: usize, number: u32) -> Outcome { Space::outcome(this, table, column, number) }
    fn answers_at<'x, 's>(this: &'s Space<'x>, position: Position<'_>) -> Option<&'s Answers> { Space::answers_at(this, position) }
    fn only_forbids<'x>(this: &Space<'x>) -> bool { Space::only_forbids(this) }
    fn has_plain_outcomes<'x>(this: &Space<'x>) -> bool { Space::has_plain_outcomes(this) }
    fn enter<'x>(this: &Space<'x>, scope: Option<&Arc<Table>>, position: Position<'_>, stop: &Stop) -> Result<Option<Arc<Table>>, SpaceError> { Space::enter(this, scope, position, stop) }
    fn state_of<'x, 's>(this: &'s Space<'x>, position: Position<'_>) -> &'s State { Space::state_of(this, position) }
    fn check_moves<'g>(this: &mut Space<'g>, until: Until, learn_all: bool, stop: &Stop) -> Result<bool, SpaceError> { Space::check_moves(this, until, learn_all, stop) }
    fn keeps_finishers<'g>(this: &Space<'g>) -> bool { Space::keeps_finishers(this) }
    fn leaf_classes<'g, 's>(this: &'s Space<'g>) -> Option<Option<&'s [u32]>> { Space::leaf_classes(this) }
    fn all_experiments<'x>(this: &Space<'x>, most: usize) -> Result<Option<Vec<Experiment>>, SpaceError> { Space::all_experiments(this, most) }
    fn some_experiments<'x>(this: &Space<'x>, most: usize) -> Vec<Experiment> { Space::some_experiments(this, most) }
    fn scan_sets<'x>(this: &Space<'x>, sets: &[&[u32]], stop: &Stop, visit: &mut (dyn FnMut(Table) -> ControlFlow<()> + '_)) -> Result<(), SpaceError> { Space::scan_sets(this, sets, stop, visit) }
    fn symmetries<'x>(this: &Space<'x>, set: &[u32]) -> Vec<Vec<u32>> { Space::symmetries(this, set) }
    fn sizes<'x, 's>(this: &'s Space<'x>) -> Result<impl Iterator<Item = (TypeId, &'s [u32], bool)>, SpaceError> { Space::sizes(this) }
    fn probe<'x>(this: &Space<'x>, at: Position<'_>, goal: u64, stop: &Stop, score: &mut dyn FnMut(&Table) -> Vec<u64>) -> Result<Option<Table>, SpaceError> { Space::probe(this, at, goal, stop, score) }
    fn scan_at<'g>(this: &Space<'g>, at: Position<'_>, stop: &Stop, visit: &mut (dyn FnMut(Table) -> ControlFlow<()> + '_)) -> Result<(), SpaceError> { Space::scan_at(this, at, stop, visit) }
    fn scan_all<'g>(this: &Space<'g>, at: Position<'_>, stop: &Stop, visit: &mut (dyn FnMut(Table) -> ControlFlow<()> + '_)) -> Result<(), SpaceError> { Space::scan_all(this, at, stop, visit) }
    fn symmetries_of_codes<'g>(this: &Space<'g>, stop: &Stop) -> Result<Vec<Vec<u32>>, SpaceError> { Space::symmetries_of_codes(this, stop) }
    fn orbits<'g, 's>(this: &'s Space<'g>, scope: &Table, at: Position<'_>, count: usize) -> Orbits<'s, 'g> { Space::orbits(this, scope, at, count) }
    fn answers<'x>(this: &Space<'x>, until: Until, learn_all: bool, stop: &Stop) -> Result<Option<Vec<u32>>, SpaceError> { Space::answers(this, until, learn_all, stop) }
    fn keys<'g, 's>(this: &'s Space<'g>) -> &'s Keys { Space::keys(this) }
    fn table_bytes<'g>(this: &Space<'g>) -> usize { Space::table_bytes(this) }
    fn table_at<'g>(this: &Space<'g>, experiments: &[Experiment], at: Position<'_>) -> Result<Table, SpaceError> { Space::table_at(this, experiments, at) }
    fn fan_out<'g>(this: &Space<'g>) -> usize { Space::fan_out(this) }
    fn least_cost<'g>(this: &Space<'g>) -> u64 { Space::least_cost(this) }
    fn finishes_one_code_at_most<'g>(this: &Space<'g>) -> bool { Space::finishes_one_code_at_most(this) }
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
    fn narrow(this: &Table, set: &[u32], consistent: bool) -> Option<Table> { Table::narrow(this, set, consistent) }
    fn renumber(this: &Table, set: &[u32], consistent: bool) -> Option<Table> { Table::renumber(this, set, consistent) }
    fn sift(this: &Table, set: &[u32], gauge: Gauge, limit: usize) -> Option<Sifted> { Table::sift(this, set, gauge, limit) }
    fn least_charge(this: &Table, set: &[u32], gauge: Gauge, limit: usize) -> Option<(u8, Option<usize>)> { Table::least_charge(this, set, gauge, limit) }
    fn best(this: &Table, set: &[u32], measure: Measure, enough: usize) -> (usize, usize) { Table::best(this, set, measure, enough) }
    fn select(this: &Table, set: &[u32], columns: &[u32]) -> Table { Table::select(this, set, columns) }
    fn also_by_column(this: Table) -> Table { Table::also_by_column(this) }
    fn extract(this: &Table, set: &[u32], columns: &[u32]) -> Table { Table::extract(this, set, columns) }
    fn outcome_numbers<'s>(this: &'s Table, code: u32) -> Option<&'s [u8]> { Table::outcome_numbers(this, code) }
    fn _traits(this: Table) -> impl Send + Sync + Debug { this }
}

mod of_unsolvable {
    use super::*;
    fn _fields(this: Unsolvable) {
        let Unsolvable { codes, moves, remedy, .. } = this;
        let _: Vec<Code> = codes;
        let _: Vec<(Experiment, Outcome)> = moves;
        let _: Option<Remedy> = remedy;
    }
    fn lost(game: &Game, moves: &[(Experiment, Outcome)], secrets: Vec<Code>, loops: bool) -> Unsolvable { Unsolvable::lost(game, moves, secrets, loops) }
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

mod of_arrival {
    use super::*;
    fn weights<'s>(this: &'s Arrival) -> &'s [u64] { Arrival::weights(this) }
    fn cost(this: &Arrival) -> u64 { Arrival::cost(this) }
    fn is_settled(this: &Arrival) -> bool { Arrival::is_settled(this) }
    fn _traits(this: Arrival) -> impl Send + Sync + Clone + Debug { this }
}

const _: fn(FactKeys) -> deduce_symmetry::FactKeys = |same| same;

mod of_gauge {
    use super::*;
    fn _fields(this: Gauge) {
        let Gauge { measure, knee, consistent } = this;
        let _: Measure = measure;
        let _: usize = knee;
        let _: bool = consistent;
    }
    fn _traits(this: Gauge) -> impl Send + Sync + Clone + Copy + Debug { this }
}

const _: fn(Key) -> deduce_symmetry::Key = |same| same;

const _: fn(Keys) -> deduce_symmetry::Keys = |same| same;

mod of_lone_moves {
    use super::*;
    fn _fields(this: LoneMoves) {
        let LoneMoves { kinds, moves, has_fault, .. } = this;
        let _: Vec<u32> = kinds;
        let _: Vec<Vec<Vec<(u32, u32)>>> = moves;
        let _: bool = has_fault;
    }
    fn _traits(this: LoneMoves) -> impl Send + Sync + Clone + Debug + Default { this }
}

mod of_measure {
    use super::*;
    fn _variants(this: Measure) {
        match this {
            Measure::PartsAndFinal => {}
            Measure::Singles => {}
            _ => {}
        }
    }
    fn _traits(this: Measure) -> impl Send + Sync + Clone + Copy + Debug + PartialEq + Eq { this }
}

mod of_orbits {
    use super::*;
    fn is_new<'a, 'g>(this: &mut Orbits<'a, 'g>, table: &Table, column: usize) -> bool { Orbits::is_new(this, table, column) }
    fn _traits<'a, 'g>(this: Orbits<'a, 'g>) -> impl Send + Sync + Debug { this }
}

mod of_position {
    use super::*;
    fn _fields<'a>(this: Position<'a>) {
        let Position { set, arrival, .. } = this;
        let _: &'a [u32] = set;
        let _: Option<&'a Arrival> = arrival;
    }
    fn of<'a>(set: &'a [u32]) -> Position<'a> { Position::of(set) }
    fn new<'a>(set: &'a [u32], arrival: Option<&'a Arrival>) -> Position<'a> { Position::new(set, arrival) }
    fn weights<'a>(this: Position<'a>) -> &'a [u64] { Position::weights(this) }
    fn is<'a>(this: Position<'a>, other: Position<'_>) -> bool { Position::is(this, other) }
    fn to_buf<'a>(this: Position<'a>) -> PositionBuf { Position::to_buf(this) }
    fn _traits<'a>(this: Position<'a>) -> impl Send + Sync + Clone + Copy + Debug { this }
}

mod of_position_buf {
    use super::*;
    fn get<'s>(this: &'s PositionBuf) -> Position<'s> { PositionBuf::get(this) }
    fn _traits(this: PositionBuf) -> impl Send + Sync + Clone + Debug { this }
}

mod of_remedy {
    use super::*;
    fn _variants(this: Remedy) {
        match this {
            Remedy::LearnAll => {}
            Remedy::UntilKnown => {}
            Remedy::Confidence => {}
            _ => {}
        }
    }
    fn _traits(this: Remedy) -> impl Send + Sync + Clone + Copy + Debug + PartialEq + Eq { this }
}

mod of_sifted {
    use super::*;
    fn _fields(this: Sifted) {
        let Sifted { kept, floor, .. } = this;
        let _: Vec<(u8, u32)> = kept;
        let _: u8 = floor;
    }
    fn _traits(this: Sifted) -> impl Send + Sync + Clone + Debug + Default { this }
}

mod functions {
    use super::*;
    fn check(game: &Game) -> Result<Report, SpaceError> { super::check(game) }
}
