//! `deduce-lang` as released.

use std::fmt::{Debug, Display};
use std::ops::{Deref, Range};
use std::path::Path;
use deduce_game::Game;
use deduce_lang::{Bundled, Diagnostic, Frame, LoadError, Loaded, Matrix, Parameter, Source, Table,
    Test, bundled, load, load_bytes, load_frame, load_source, parameters};

mod of_bundled {
    use super::*;
    fn name(this: &Bundled) -> &'static str { Bundled::name(this) }
    fn description(this: &Bundled) -> &'static str { Bundled::description(this) }
    fn parameters(this: &Bundled) -> Vec<(String, String)> { Bundled::parameters(this) }
    fn source(this: &Bundled) -> &'static str { Bundled::source(this) }
    fn _traits(this: Bundled) -> impl Send + Sync + Clone + Copy + Debug { this }
}

mod of_diagnostic {
    use super::*;
    fn file(this: &Diagnostic) -> &str { Diagnostic::file(this) }
    fn text(this: &Diagnostic) -> Option<&str> { Diagnostic::text(this) }
    fn span(this: &Diagnostic) -> Option<Range<usize>> { Diagnostic::span(this) }
    fn line_and_column(this: &Diagnostic) -> Option<(usize, usize)> { Diagnostic::line_and_column(this) }
    fn message(this: &Diagnostic) -> &str { Diagnostic::message(this) }
    fn hint(this: &Diagnostic) -> Option<&str> { Diagnostic::hint(this) }
    fn remedy<'s>(this: &'s Diagnostic) -> &'s [(String, String)] { Diagnostic::remedy(this) }
    fn _traits(this: Diagnostic) -> impl Send + Sync + Clone + Debug + Display { this }
}

mod of_load_error {
    use super::*;
    fn warnings<'s>(this: &'s LoadError) -> &'s [Diagnostic] { LoadError::warnings(this) }
    fn table<'s>(this: &'s LoadError) -> Option<&'s Table> { LoadError::table(this) }
    fn _traits(this: LoadError) -> impl Send + Sync + Clone + Debug + std::error::Error + Display + From<Diagnostic> + Deref<Target = Diagnostic> { this }
}

mod of_loaded {
    use super::*;
    fn _fields(this: Loaded) {
        let Loaded { game, warnings, settings, table, .. } = this;
        let _: Game = game;
        let _: Vec<Diagnostic> = warnings;
        let _: Vec<(String, String)> = settings;
        let _: Option<Table> = table;
    }
    fn _traits(this: Loaded) -> impl Send + Sync + Clone + Debug { this }
}

mod of_source {
    use super::*;
    fn new(name: impl Into<String>, text: &str) -> Source { Source::new(name, text) }
    fn read(path: impl AsRef<Path>) -> Result<Source, LoadError> { Source::read(path) }
    fn name(this: &Source) -> &str { Source::name(this) }
    fn text(this: &Source) -> &str { Source::text(this) }
    fn from_bytes(name: &str, bytes: &[u8]) -> Result<Source, LoadError> { Source::from_bytes(name, bytes) }
    fn with_file(this: Source, name: impl Into<String>, bytes: &[u8]) -> Source { Source::with_file(this, name, bytes) }
    fn _traits(this: Source) -> impl Send + Sync + Clone + Debug { this }
}

mod of_frame {
    use super::*;
    fn push(this: &mut Frame, name: impl Into<String>, values: Vec<Vec<String>>, cells: Vec<u32>, cost: Option<String>) { Frame::push(this, name, values, cells, cost) }
    fn _traits(this: Frame) -> impl Send + Sync + Clone + Debug + Default + PartialEq + Eq { this }
}

mod of_matrix {
    use super::*;
    fn new(title: impl Into<String>, secrets: Vec<String>) -> Matrix { Matrix::new(title, secrets) }
    fn check_size(title: &str, secrets: usize, experiments: usize) -> Result<(), LoadError> { Matrix::check_size(title, secrets, experiments) }
    fn push(this: &mut Matrix, name: impl Into<String>, outcomes: Vec<(String, bool)>, shown: &[u32]) { Matrix::push(this, name, outcomes, shown) }
    fn goal(this: &mut Matrix, answers: Vec<String>, own: &[u32]) { Matrix::goal(this, answers, own) }
    fn amounts(this: &mut Matrix, weights: Vec<String>, costs: Vec<String>) { Matrix::amounts(this, weights, costs) }
    fn load(this: Matrix) -> Result<Loaded, LoadError> { Matrix::load(this) }
    fn _traits(this: Matrix) -> impl Send + Sync + Clone + Debug { this }
}

mod of_parameter {
    use super::*;
    fn _fields(this: Parameter) {
        let Parameter { name, default, is_file, choices, .. } = this;
        let _: String = name;
        let _: Option<String> = default;
        let _: bool = is_file;
        let _: Vec<String> = choices;
    }
    fn _traits(this: Parameter) -> impl Send + Sync + Clone + Debug + PartialEq + Eq { this }
}

mod of_table {
    use super::*;
    fn format<'s>(this: &'s Table) -> &'s str { Table::format(this) }
    fn names<'s>(this: &'s Table) -> Option<&'s str> { Table::names(this) }
    fn weights<'s>(this: &'s Table) -> Option<&'s str> { Table::weights(this) }
    fn items<'s>(this: &'s Table) -> &'s [String] { Table::items(this) }
    fn answers<'s>(this: &'s Table) -> impl ExactSizeIterator<Item = &'s str> { Table::answers(this) }
    fn tests<'s>(this: &'s Table) -> impl Iterator<Item = Test<'s>> { Table::tests(this) }
    fn left_out<'s>(this: &'s Table) -> &'s [String] { Table::left_out(this) }
    fn open_cells(this: &Table) -> usize { Table::open_cells(this) }
    fn _traits(this: Table) -> impl Send + Sync + Clone + Debug { this }
}

mod of_test {
    use super::*;
    fn name<'a>(this: Test<'a>) -> &'a str { Test::name(this) }
    fn column<'a>(this: Test<'a>) -> &'a str { Test::column(this) }
    fn outcomes<'a>(this: Test<'a>) -> impl Iterator<Item = &'a str> { Test::outcomes(this) }
    fn open_items<'a>(this: Test<'a>) -> impl ExactSizeIterator<Item = usize> { Test::open_items(this) }
    fn shown_by<'a>(this: Test<'a>, item: usize) -> impl Iterator<Item = &'a str> { Test::shown_by(this, item) }
    fn _traits<'a>(this: Test<'a>) -> impl Send + Sync + Clone + Copy + Debug { this }
}

mod functions {
    use super::*;
    fn bundled() -> &'static [Bundled] { super::bundled() }
    fn load(spec: &str, settings: &[(String, String)]) -> Result<Loaded, LoadError> { super::load(spec, settings) }
    fn load_source(source: &Source, settings: &[(String, String)]) -> Result<Loaded, LoadError> { super::load_source(source, settings) }
    fn load_bytes(name: &str, bytes: &[u8], settings: &[(String, String)]) -> Result<Loaded, LoadError> { super::load_bytes(name, bytes, settings) }
    fn load_frame(name: &str, frame: &Frame, settings: &[(String, String)]) -> Result<Loaded, LoadError> { super::load_frame(name, frame, settings) }
    fn parameters(source: &Source) -> Result<Vec<Parameter>, LoadError> { super::parameters(source) }
}
