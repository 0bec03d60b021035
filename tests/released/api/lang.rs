//! `deduce-lang` as released.

use std::fmt::{Debug, Display};
use std::ops::{Deref, Range};
use std::path::Path;
use deduce_game::Game;
use deduce_lang::{Bundled, Diagnostic, LoadError, Loaded, Source, bundled, load, load_source};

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
    fn _traits(this: Diagnostic) -> impl Send + Sync + Clone + Debug + Display { this }
}

mod of_load_error {
    use super::*;
    fn _traits(this: LoadError) -> impl Send + Sync + Clone + Debug + std::error::Error + Display + From<Diagnostic> + Deref<Target = Diagnostic> { this }
}

mod of_loaded {
    use super::*;
    fn _fields(this: Loaded) {
        let Loaded { game, warnings, settings, .. } = this;
        let _: Game = game;
        let _: Vec<Diagnostic> = warnings;
        let _: Vec<(String, String)> = settings;
    }
    fn _traits(this: Loaded) -> impl Send + Sync + Clone + Debug { this }
}

mod of_source {
    use super::*;
    fn new(name: impl Into<String>, text: &str) -> Source { Source::new(name, text) }
    fn read(path: impl AsRef<Path>) -> Result<Source, LoadError> { Source::read(path) }
    fn name(this: &Source) -> &str { Source::name(this) }
    fn text(this: &Source) -> &str { Source::text(this) }
    fn _traits(this: Source) -> impl Send + Sync + Clone + Debug { this }
}

mod functions {
    use super::*;
    fn bundled() -> &'static [Bundled] { super::bundled() }
    fn load(spec: &str, settings: &[(String, String)]) -> Result<Loaded, LoadError> { super::load(spec, settings) }
    fn load_source(source: &Source, settings: &[(String, String)]) -> Result<Loaded, LoadError> { super::load_source(source, settings) }
}
