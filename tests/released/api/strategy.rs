//! `deduce-strategy` as released.

use std::collections::BTreeMap;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;
use deduce_game::{Code, Experiment, Game, IllFormed, ListError, Outcome, OutcomesError, Position,
    State, Step, Until, Valuations};
use deduce_sat::Undecided;
use deduce_strategy::{Adversary, Advice, AdviceError, Adviser, AdviserOptions, Basis,
    CertificateError, Certifier, CertifyError, Decimal, FileError, FileProblem, FollowError, Keeper,
    Layout, Measure, Merged, Node, NodeId, Optimal, Options, Progress, Question, Ranking,
    Reductions, Rejection, Remaining, Report, Reporter, Representation, Restrictions, Round, Saved,
    Solution, SolveError, Solver, SpaceError, Split, Stopped, Strategy, Totals, Tree,
    UnknownStrategy, Update, Vectors, Verified, Warner, Witness, check, solve, solve_symbolic,
    verify, verify_optimal};
use serde::Serialize;

mod of_adversary {
    use super::*;
    fn _variants(this: Adversary) {
        match this {
            Adversary::MostCodes => {}
            Adversary::FewestFixed => {}
            _ => {}
        }
    }
    fn _traits(this: Adversary) -> impl Send + Sync + Clone + Copy + Debug + Default + PartialEq + Eq + Hash { this }
}

mod of_advice {
    use super::*;
    fn _fields(this: Advice) {
        let Advice { experiment, strategy, fell_back, estimated, may_overrun, may_fail, basis, split, alternative, .. } = this;
        let _: Experiment = experiment;
        let _: Strategy = strategy;
        let _: bool = fell_back;
        let _: bool = estimated;
        let _: bool = may_overrun;
        let _: bool = may_fail;
        let _: Basis = basis;
        let _: Split = split;
        let _: Option<(Experiment, Split)> = alternative;
    }
    fn _traits(this: Advice) -> impl Send + Sync + Clone + Debug + PartialEq { this }
}

mod of_advice_error {
    use super::*;
    fn _variants(this: AdviceError) {
        match this {
            AdviceError::NoCode => {}
            AdviceError::IllFormed(a0) => { let _: Box<IllFormed> = a0; }
            AdviceError::Unsolvable(a0) => { let _: String = a0; }
            AdviceError::Invalid(a0) => { let _: String = a0; }
            AdviceError::NoFinalOutcome => {}
            AdviceError::NothingConsistent => {}
            AdviceError::NoStrategy(a0) => { let _: String = a0; }
            AdviceError::Unlisted(a0) => { let _: ListError = a0; }
            AdviceError::TooLarge(a0) => { let _: ListError = a0; }
            AdviceError::Usage(a0) => { let _: String = a0; }
            AdviceError::Lost(a0) => { let _: String = a0; }
            AdviceError::Forbidden(a0) => { let _: String = a0; }
            AdviceError::Inadmissible => {}
            AdviceError::Impossible => {}
            AdviceError::Over => {}
            AdviceError::Undecided(a0) => { let _: Undecided = a0; }
            _ => {}
        }
    }
    fn _traits(this: AdviceError) -> impl Send + Sync + Clone + Debug + PartialEq + Eq + std::error::Error + Display + From<Box<IllFormed>> + From<Undecided> + From<OutcomesError> { this }
}

mod of_adviser {
    use super::*;
    fn advise<'x>(this: &mut Adviser<'x>) -> Result<Advice, AdviceError> { Adviser::advise(this) }
    fn random_code<'x>(this: &Adviser<'x>) -> Code { Adviser::random_code(this) }
    fn adversary_outcome<'x>(this: &Adviser<'x>, experiment: &Experiment, adversary: Adversary) -> Result<Outcome, AdviceError> { Adviser::adversary_outcome(this, experiment, adversary) }
    fn contradiction<'x>(this: &Adviser<'x>, experiment: &Experiment, outcome: &Outcome) -> Result<Option<Vec<usize>>, AdviceError> { Adviser::contradiction(this, experiment, outcome) }
    fn new<'g>(game: &'g Game, options: &AdviserOptions) -> Result<Adviser<'g>, AdviceError> { Adviser::new(game, options) }
    fn game<'g>(this: &Adviser<'g>) -> &'g Game { Adviser::game(this) }
    fn until<'g>(this: &Adviser<'g>) -> Until { Adviser::until(this) }
    fn moves<'g, 's>(this: &'s Adviser<'g>) -> &'s [(Experiment, Outcome)] { Adviser::moves(this) }
    fn record<'g>(this: &mut Adviser<'g>, experiment: &Experiment, outcome: &Outcome) -> Result<(), AdviceError> { Adviser::record(this, experiment, outcome) }
    fn undo<'g>(this: &mut Adviser<'g>) -> Option<(Experiment, Outcome)> { Adviser::undo(this) }
    fn is_symbolic<'g>(this: &Adviser<'g>) -> bool { Adviser::is_symbolic(this) }
    fn remaining<'g>(this: &Adviser<'g>) -> Remaining { Adviser::remaining(this) }
    fn codes<'g>(this: &Adviser<'g>, limit: usize) -> Option<Vec<Code>> { Adviser::codes(this, limit) }
    fn known<'g, 's>(this: &'s Adviser<'g>) -> Option<&'s Code> { Adviser::known(this) }
    fn is_over<'g>(this: &Adviser<'g>) -> bool { Adviser::is_over(this) }
    fn is_possible<'g>(this: &Adviser<'g>, experiment: &Experiment, outcome: &Outcome) -> Result<bool, AdviceError> { Adviser::is_possible(this, experiment, outcome) }
    fn outcomes<'g>(this: &Adviser<'g>, experiment: &Experiment) -> Result<Vec<Outcome>, AdviceError> { Adviser::outcomes(this, experiment) }
    fn split<'g>(this: &Adviser<'g>, experiment: &Experiment) -> Result<Split, AdviceError> { Adviser::split(this, experiment) }
    fn random_step<'x>(this: &Adviser<'x>, experiment: &Experiment, secret: &Code) -> Result<Step, AdviceError> { Adviser::random_step(this, experiment, secret) }
    fn possibilities<'x>(this: &Adviser<'x>, limit: usize) -> Option<Vec<(Code, f64)>> { Adviser::possibilities(this, limit) }
    fn state<'x, 's>(this: &'s Adviser<'x>) -> &'s State { Adviser::state(this) }
    fn cost<'x>(this: &Adviser<'x>) -> Decimal { Adviser::cost(this) }
    fn answer<'x>(this: &Adviser<'x>) -> Option<String> { Adviser::answer(this) }
    fn likeliest<'x>(this: &Adviser<'x>) -> Option<(String, f64)> { Adviser::likeliest(this) }
    fn skip<'x>(this: &mut Adviser<'x>, experiment: &Experiment) -> Result<(), AdviceError> { Adviser::skip(this, experiment) }
    fn unskip<'x>(this: &mut Adviser<'x>) -> Option<Experiment> { Adviser::unskip(this) }
    fn skipped<'x, 's>(this: &'s Adviser<'x>) -> &'s [Experiment] { Adviser::skipped(this) }
    fn admit<'g>(this: &Adviser<'g>, experiment: &Experiment) -> Result<(), AdviceError> { Adviser::admit(this, experiment) }
    fn _traits<'g>(this: Adviser<'g>) -> impl Send + Sync + Debug { this }
}

mod of_adviser_options {
    use super::*;
    fn _fields(this: AdviserOptions) {
        let AdviserOptions { strategy, until, representation, seed, time, consistent, learn_all, max_depth, threads, confidence, .. } = this;
        let _: Strategy = strategy;
        let _: Option<Until> = until;
        let _: Representation = representation;
        let _: u64 = seed;
        let _: Duration = time;
        let _: bool = consistent;
        let _: bool = learn_all;
        let _: Option<usize> = max_depth;
        let _: Option<usize> = threads;
        let _: Option<f64> = confidence;
    }
    fn _traits(this: AdviserOptions) -> impl Send + Sync + Clone + Debug + Default { this }
}

mod of_decimal {
    use super::*;
    fn total(game: &Game, units: u64) -> Decimal { Decimal::total(game, units) }
    fn cost(game: &Game, units: u64) -> Decimal { Decimal::cost(game, units) }
    fn weight(game: &Game, units: u64) -> Decimal { Decimal::weight(game, units) }
    fn with_units(this: Decimal, units: u64) -> Decimal { Decimal::with_units(this, units) }
    fn to_f64(this: Decimal) -> f64 { Decimal::to_f64(this) }
    fn _traits(this: Decimal) -> impl Send + Sync + Clone + Copy + Debug + Display + Serialize { this }
}

mod of_file_error {
    use super::*;
    fn _fields(this: FileError) {
        let FileError { path, problem, .. } = this;
        let _: PathBuf = path;
        let _: FileProblem = problem;
    }
    fn _traits(this: FileError) -> impl Send + Sync + Debug + std::error::Error + Display { this }
}

mod of_file_problem {
    use super::*;
    fn _variants(this: FileProblem) {
        match this {
            FileProblem::Unreadable(a0) => { let _: std::io::Error = a0; }
            FileProblem::Unwritable(a0) => { let _: std::io::Error = a0; }
            FileProblem::OtherKind => {}
            FileProblem::UnknownVersion(a0) => { let _: u32 = a0; }
            FileProblem::Damaged => {}
            FileProblem::Foreign => {}
            FileProblem::TooLarge => {}
            _ => {}
        }
    }
    fn _traits(this: FileProblem) -> impl Send + Sync + Debug + std::error::Error + Display { this }
}

mod of_follow_error {
    use super::*;
    fn _variants(this: FollowError) {
        match this {
            FollowError::Codes(a0) => { let _: ListError = a0; }
            FollowError::IllFormed(a0) => { let _: Box<IllFormed> = a0; }
            FollowError::Inadmissible(a0) => { let _: String = a0; }
            FollowError::Endless(a0) => { let _: String = a0; }
            _ => {}
        }
    }
    fn _traits(this: FollowError) -> impl Send + Sync + Clone + Debug + PartialEq + Eq + std::error::Error + Display + From<ListError> + From<Box<IllFormed>> { this }
}

const _: fn(Layout) -> deduce_experiments::Layout = |same| same;

mod of_merged {
    use super::*;
    fn _fields(this: Merged) {
        let Merged { solution, jobs, .. } = this;
        let _: Solution = solution;
        let _: Vec<Option<f64>> = jobs;
    }
    fn _traits(this: Merged) -> impl Send + Sync + Clone + Debug { this }
}

mod of_node {
    use super::*;
    fn _variants(this: Node) {
        match this {
            Node::Leaf(a0) => { let _: Vec<Code> = a0; }
            Node::Play(a0, a1) => { let _: Experiment = a0; let _: Vec<(Outcome, NodeId)> = a1; }
        }
    }
    fn _traits(this: Node) -> impl Send + Sync + Clone + Debug + PartialEq + Eq { this }
}

mod of_node_id {
    use super::*;
    fn index(this: NodeId) -> usize { NodeId::index(this) }
    fn _traits(this: NodeId) -> impl Send + Sync + Clone + Copy + Debug + PartialEq + Eq + PartialOrd + Ord + Hash { this }
}

mod of_options {
    use super::*;
    fn _fields(this: Options) {
        let Options { strategy, until, first, max_depth, consistent, learn_all, threads, time_limit, memory_limit, checkpoint, checkpoint_interval, stop, progress, keeper, warning, reductions, layout, vectors, .. } = this;
        let _: Strategy = strategy;
        let _: Option<Until> = until;
        let _: Option<Experiment> = first;
        let _: Option<usize> = max_depth;
        let _: bool = consistent;
        let _: bool = learn_all;
        let _: Option<usize> = threads;
        let _: Option<Duration> = time_limit;
        let _: Option<u64> = memory_limit;
        let _: Option<PathBuf> = checkpoint;
        let _: Option<Duration> = checkpoint_interval;
        let _: Option<Arc<AtomicBool>> = stop;
        let _: Option<Reporter> = progress;
        let _: Option<Keeper> = keeper;
        let _: Option<Warner> = warning;
        let _: Reductions = reductions;
        let _: Option<Layout> = layout;
        let _: Option<Vectors> = vectors;
    }
    fn _traits(this: Options) -> impl Send + Sync + Clone + Default + Debug { this }
}

mod of_progress {
    use super::*;
    fn _fields(this: Progress) {
        let Progress { lower, upper, done, .. } = this;
        let _: u64 = lower;
        let _: u64 = upper;
        let _: Option<u16> = done;
    }
    fn _traits(this: Progress) -> impl Send + Sync + Clone + Copy + Debug + PartialEq + Eq { this }
}

const _: fn(Reductions) -> deduce_experiments::Reductions = |same| same;

mod of_rejection {
    use super::*;
    fn _variants(this: Rejection) {
        match this {
            Rejection::Damaged(a0) => { let _: String = a0; }
            Rejection::UnknownVersion(a0) => { let _: u32 = a0; }
            Rejection::AnotherGame(a0) => { let _: String = a0; }
            Rejection::Inadmissible { node, experiment, reason, .. } => { let _: usize = node; let _: String = experiment; let _: String = reason; }
            Rejection::MissingBranch { after, experiment, outcome, code, .. } => { let _: String = after; let _: String = experiment; let _: String = outcome; let _: String = code; }
            Rejection::ImpossibleBranch { node, reason, .. } => { let _: usize = node; let _: String = reason; }
            Rejection::WrongLeaf { node, reason, .. } => { let _: usize = node; let _: String = reason; }
            Rejection::Needless { after, experiment, .. } => { let _: String = after; let _: String = experiment; }
            Rejection::BrokenRestriction(a0) => { let _: String = a0; }
            Rejection::FalseTotal { field, claimed, replayed, .. } => { let _: &'static str = field; let _: String = claimed; let _: String = replayed; }
            Rejection::IllFormed(a0) => { let _: Box<IllFormed> = a0; }
            Rejection::TooLarge(a0) => { let _: ListError = a0; }
            _ => {}
        }
    }
    fn kind(this: &Rejection) -> &'static str { Rejection::kind(this) }
    fn _traits(this: Rejection) -> impl Send + Sync + Clone + Debug + PartialEq + Eq + std::error::Error + Display + From<Box<IllFormed>> + From<ListError> { this }
}

mod of_remaining {
    use super::*;
    fn _variants(this: Remaining) {
        match this {
            Remaining::Exactly(a0) => { let _: usize = a0; }
            Remaining::About(a0) => { let _: f64 = a0; }
            Remaining::Unknown => {}
            _ => {}
        }
    }
    fn _traits(this: Remaining) -> impl Send + Sync + Clone + Copy + Debug + PartialEq { this }
}

const _: fn(Arc<dyn Fn(Progress) + Send + Sync>) -> Reporter = |same| same;

mod of_representation {
    use super::*;
    fn _variants(this: Representation) {
        match this {
            Representation::Auto => {}
            Representation::Listed => {}
            Representation::Symbolic => {}
            _ => {}
        }
    }
    fn _traits(this: Representation) -> impl Send + Sync + Clone + Copy + Debug + Default + PartialEq + Eq + Hash + Display + FromStr<Err = String> { this }
}

mod of_restrictions {
    use super::*;
    fn _fields(this: Restrictions) {
        let Restrictions { first, max_depth, consistent, learn_all, .. } = this;
        let _: Option<Experiment> = first;
        let _: Option<usize> = max_depth;
        let _: bool = consistent;
        let _: bool = learn_all;
    }
    fn _traits(this: Restrictions) -> impl Send + Sync + Clone + Debug + Default + PartialEq + Eq { this }
}

mod of_round {
    use super::*;
    fn _fields(this: Round) {
        let Round { nodes, phase_one, phase_two, .. } = this;
        let _: usize = nodes;
        let _: usize = phase_one;
        let _: usize = phase_two;
    }
    fn _traits(this: Round) -> impl Send + Sync + Clone + Copy + Debug + Default + PartialEq + Eq { this }
}

mod of_saved {
    use super::*;
    fn _fields(this: Saved) {
        let Saved { tree, strategy, restrictions, proved, totals, .. } = this;
        let _: Tree = tree;
        let _: String = strategy;
        let _: Restrictions = restrictions;
        let _: bool = proved;
        let _: Totals = totals;
    }
    fn new(game: &Game, tree: Tree, strategy: impl Into<String>) -> Saved { Saved::new(game, tree, strategy) }
    fn to_json(this: &Saved, game: &Game) -> String { Saved::to_json(this, game) }
    fn to_bincode(this: &Saved, game: &Game) -> Vec<u8> { Saved::to_bincode(this, game) }
    fn read(game: &Game, bytes: &[u8]) -> Result<Saved, Rejection> { Saved::read(game, bytes) }
    fn _traits(this: Saved) -> impl Send + Sync + Clone + Debug + PartialEq + Eq { this }
}

mod of_solution {
    use super::*;
    fn _fields(this: Solution) {
        let Solution { tree, totals, proved, lower_bound, gap, stopped, .. } = this;
        let _: Tree = tree;
        let _: Totals = totals;
        let _: bool = proved;
        let _: Option<u64> = lower_bound;
        let _: Option<u64> = gap;
        let _: Option<Stopped> = stopped;
    }
    fn error_bound(this: &Solution, game: &Game) -> Option<f64> { Solution::error_bound(this, game) }
    fn _traits(this: Solution) -> impl Send + Sync + Clone + Debug { this }
}

mod of_solve_error {
    use super::*;
    fn _variants(this: SolveError) {
        match this {
            SolveError::Game(a0) => { let _: SpaceError = a0; }
            SolveError::File(a0) => { let _: FileError = a0; }
            SolveError::NoTree(a0) => { let _: String = a0; }
            SolveError::Usage(a0) => { let _: String = a0; }
            SolveError::Stopped(a0) => { let _: Stopped = a0; }
            _ => {}
        }
    }
    fn _traits(this: SolveError) -> impl Send + Sync + Debug + std::error::Error + Display + From<SpaceError> + From<FileError> { this }
}

mod of_solver {
    use super::*;
    fn split<'x>(this: &Solver<'x>, folder: &Path, jobs: usize, effort: Duration) -> Result<usize, SolveError> { Solver::split(this, folder, jobs, effort) }
    fn work<'x>(this: &Solver<'x>, folder: &Path, job: usize) -> Result<bool, SolveError> { Solver::work(this, folder, job) }
    fn merge<'x>(this: &Solver<'x>, folder: &Path) -> Result<Merged, SolveError> { Solver::merge(this, folder) }
    fn rounds<'x>(this: &Solver<'x>, tree: &Tree) -> Result<Vec<Round>, SolveError> { Solver::rounds(this, tree) }
    fn new<'g>(game: &'g Game, options: &Options) -> Result<Solver<'g>, SolveError> { Solver::new(game, options) }
    fn with_codes<'g>(game: &'g Game, codes: Valuations, options: &Options) -> Result<Solver<'g>, SolveError> { Solver::with_codes(game, codes, options) }
    fn codes<'g, 's>(this: &'s Solver<'g>) -> &'s Valuations { Solver::codes(this) }
    fn solve<'g>(this: &Solver<'g>, strategy: Strategy) -> Result<Solution, SolveError> { Solver::solve(this, strategy) }
    fn solve_by<'g>(this: &Solver<'g>, ranking: &impl Ranking) -> Result<Solution, SolveError> { Solver::solve_by(this, ranking) }
    fn choose<'g>(this: &Solver<'g>, strategy: Strategy, set: &[u32], time_limit: Option<Duration>) -> Result<Experiment, SolveError> { Solver::choose(this, strategy, set, time_limit) }
    fn choose_after<'g>(this: &Solver<'g>, strategy: Strategy, play: &[Position], max_depth: Option<usize>, time_limit: Option<Duration>) -> Result<Experiment, SolveError> { Solver::choose_after(this, strategy, play, max_depth, time_limit) }
    fn _traits<'g>(this: Solver<'g>) -> impl Send + Sync + Debug { this }
}

const _: fn(SpaceError) -> deduce_experiments::SpaceError = |same| same;

mod of_split {
    use super::*;
    fn _fields(this: Split) {
        let Split { codes, outcomes, largest, expected, can_be_final, costs, .. } = this;
        let _: usize = codes;
        let _: usize = outcomes;
        let _: usize = largest;
        let _: f64 = expected;
        let _: bool = can_be_final;
        let _: (u64, u64) = costs;
    }
    fn _traits(this: Split) -> impl Send + Sync + Clone + Copy + Debug + PartialEq { this }
}

mod of_stopped {
    use super::*;
    fn _variants(this: Stopped) {
        match this {
            Stopped::TimeLimit => {}
            Stopped::Requested => {}
            Stopped::MemoryLimit => {}
            _ => {}
        }
    }
    fn _traits(this: Stopped) -> impl Send + Sync + Clone + Copy + Debug + PartialEq + Eq + Display { this }
}

mod of_strategy {
    use super::*;
    fn _variants(this: Strategy) {
        match this {
            Strategy::OptimalAverage => {}
            Strategy::OptimalWorst => {}
            Strategy::MaxModels => {}
            Strategy::ExpModels => {}
            Strategy::EntModels => {}
            Strategy::Parts => {}
            Strategy::MinFixed => {}
            Strategy::ExpFixed => {}
            Strategy::OptimalStatic => {}
            _ => {}
        }
    }
    const _: &[Strategy] = Strategy::ALL;
    fn name(this: Strategy) -> &'static str { Strategy::name(this) }
    fn is_optimal(this: Strategy) -> bool { Strategy::is_optimal(this) }
    fn every() -> impl Iterator<Item = Strategy> + Clone { Strategy::every() }
    fn default_for(game: &Game) -> Strategy { Strategy::default_for(game) }
    fn _traits(this: Strategy) -> impl Send + Sync + Clone + Copy + Debug + Default + PartialEq + Eq + Hash + Display + FromStr<Err = UnknownStrategy> { this }
}

mod of_totals {
    use super::*;
    fn _fields(this: Totals) {
        let Totals { codes, weight, total, worst, histogram, .. } = this;
        let _: u64 = codes;
        let _: u64 = weight;
        let _: u64 = total;
        let _: u64 = worst;
        let _: BTreeMap<usize, u64> = histogram;
    }
    fn average(this: &Totals, game: &Game) -> f64 { Totals::average(this, game) }
    fn _traits(this: Totals) -> impl Send + Sync + Clone + Debug + Default + PartialEq + Eq { this }
}

mod of_tree {
    use super::*;
    fn from_fn(game: &Game, until: Until, choose: impl FnMut(&[Code]) -> Option<Experiment>) -> Result<Tree, FollowError> { Tree::from_fn(game, until, choose) }
    fn until(this: &Tree) -> Until { Tree::until(this) }
    fn root(this: &Tree) -> NodeId { Tree::root(this) }
    fn node(this: &Tree, id: NodeId) -> &Node { Tree::node(this, id) }
    fn nodes(this: &Tree) -> &[Node] { Tree::nodes(this) }
    fn totals(this: &Tree, game: &Game) -> Totals { Tree::totals(this, game) }
    fn _traits(this: Tree) -> impl Send + Sync + Clone + Debug + PartialEq + Eq { this }
}

mod of_unknown_strategy {
    use super::*;
    fn _traits(this: UnknownStrategy) -> impl Send + Sync + Clone + Debug + PartialEq + Eq + std::error::Error + Display { this }
}

mod of_update {
    use super::*;
    fn count<'x>(this: &Update<'x>) -> usize { Update::count(this) }
    fn weight<'x>(this: &Update<'x>) -> u64 { Update::weight(this) }
    fn is_final<'x>(this: &Update<'x>) -> bool { Update::is_final(this) }
    fn codes<'x, 's>(this: &'s Update<'x>) -> impl Iterator<Item = Code> + 's { Update::codes(this) }
    fn numbers<'x, 's>(this: &'s Update<'x>) -> &'s [u32] { Update::numbers(this) }
    fn _traits<'a>(this: Update<'a>) -> impl Send + Sync + Clone + Copy + Debug { this }
}

const _: fn(Vectors) -> deduce_experiments::Vectors = |same| same;

mod of_verified {
    use super::*;
    fn _fields(this: Verified) {
        let Verified { totals, open_leaves, is_exhaustive, .. } = this;
        let _: Totals = totals;
        let _: usize = open_leaves;
        let _: bool = is_exhaustive;
    }
    fn _traits(this: Verified) -> impl Send + Sync + Clone + Debug + PartialEq + Eq { this }
}

const _: fn(Arc<dyn Fn(&FileError) + Send + Sync>) -> Warner = |same| same;

mod of_basis {
    use super::*;
    fn _variants(this: Basis) {
        match this {
            Basis::Exact => {}
            Basis::WithinDepth => {}
            Basis::Bounds => {}
            Basis::OneMoveAhead => {}
            Basis::Sample => {}
            _ => {}
        }
    }
    fn _traits(this: Basis) -> impl Send + Sync + Clone + Copy + Debug + PartialEq + Eq { this }
}

const _: fn(CertificateError) -> deduce_verify::CertificateError = |same| same;

mod of_certifier {
    use super::*;
    fn new<'g>(game: &'g Game, options: &Options) -> Result<Certifier<'g>, CertifyError> { Certifier::new(game, options) }
    fn certify<'g>(this: Certifier<'g>, saved: &Saved, progress: &(dyn Fn(u64, f64) + Sync)) -> Result<Vec<u8>, CertifyError> { Certifier::certify(this, saved, progress) }
    fn _traits<'g>(this: Certifier<'g>) -> impl Send + Sync { this }
}

mod of_certify_error {
    use super::*;
    fn _variants(this: CertifyError) {
        match this {
            CertifyError::Uncovered(a0) => { let _: String = a0; }
            CertifyError::Game(a0) => { let _: CertificateError = a0; }
            CertifyError::Stopped(a0) => { let _: Stopped = a0; }
            CertifyError::Contradiction { claimed, found } => { let _: u64 = claimed; let _: u64 = found; }
            _ => {}
        }
    }
    fn _traits(this: CertifyError) -> impl Send + Sync + Debug + std::error::Error + Display + From<CertificateError> { this }
}

const _: fn(Decimal) -> deduce_tree::Decimal = |same| same;

const _: fn(FollowError) -> deduce_tree::FollowError = |same| same;

const _: fn(Arc<dyn Fn(&Tree) + Send + Sync>) -> Keeper = |same| same;

const _: fn(Measure) -> deduce_verify::Measure = |same| same;

const _: fn(Node) -> deduce_tree::Node = |same| same;

const _: fn(NodeId) -> deduce_tree::NodeId = |same| same;

const _: fn(Optimal) -> deduce_verify::Optimal = |same| same;

const _: fn(Question) -> deduce_verify::Question = |same| same;

const _: fn(Rejection) -> deduce_tree::Rejection = |same| same;

const _: fn(Report) -> deduce_experiments::Report = |same| same;

const _: fn(Restrictions) -> deduce_tree::Restrictions = |same| same;

const _: fn(Saved) -> deduce_tree::Saved = |same| same;

const _: fn(Totals) -> deduce_tree::Totals = |same| same;

const _: fn(Tree) -> deduce_tree::Tree = |same| same;

const _: fn(Verified) -> deduce_verify::Verified = |same| same;

const _: fn(Witness) -> deduce_experiments::Witness = |same| same;

mod functions {
    use super::*;
    fn solve(game: &Game, options: &Options) -> Result<Solution, SolveError> { super::solve(game, options) }
    fn solve_symbolic(game: &Game, options: &Options) -> Result<Solution, SolveError> { super::solve_symbolic(game, options) }
    fn verify(game: &Game, saved: &Saved) -> Result<Verified, Rejection> { super::verify(game, saved) }
    fn check(game: &Game) -> Result<Report, SpaceError> { super::check(game) }
}
