//! The files that `-o` writes.

pub mod plot;

use std::path::{Path, PathBuf};

use deduce_lang::{Diagnostic, Loaded};
use deduce_tree::{Rendering, Saved};

use crate::failure::{Exit, Failure};

/// A strategy with what is needed to put it into words.
#[derive(Clone, Copy)]
pub struct Subject<'a> {
    pub loaded: &'a Loaded,
    pub title: &'a str,
    pub saved: &'a Saved,
}

impl<'a> Subject<'a> {
    fn rendering(self) -> Rendering<'a> {
        Rendering::new(&self.loaded.game, self.saved).titled(self.title)
    }

    /// The page is given to others, so its warnings leave out the path of the file.
    fn page(self) -> String {
        let text = |warning: &Diagnostic| match warning.hint() {
            Some(hint) => format!("{} — {hint}", warning.message()),
            None => warning.message().to_owned(),
        };
        let warnings: Vec<_> = self.loaded.warnings.iter().map(text).collect();
        self.rendering().with_warnings(&warnings).html()
    }
}

/// Makes the contents of a file.
pub type Writer<T> = fn(T) -> Result<Vec<u8>, Failure>;
pub type TreeWriter = fn(Subject) -> Result<Vec<u8>, Failure>;

/// The formats of a tree, by extension.
pub fn tree_formats() -> [(&'static str, TreeWriter); 8] {
    [
        ("json", |subject| Ok(subject.saved.to_json(&subject.loaded.game).into())),
        ("bin", |subject| Ok(subject.saved.to_bincode(&subject.loaded.game))),
        ("dot", |subject| Ok(subject.rendering().dot().into())),
        ("html", |subject| Ok(subject.page().into())),
        ("txt", |subject| Ok(subject.rendering().text().into())),
        ("md", |subject| Ok(subject.rendering().key().into())),
        ("svg", |subject| Ok(subject.rendering().svg().into())),
        ("csv", |subject| subject.rendering().csv().map(Vec::from).ok_or_else(|| no_key(".csv"))),
    ]
}

pub fn no_key(file: impl std::fmt::Display) -> Failure {
    Failure::usage(format!("`{file}` would hold the key of a fixed plan, and this is no such plan"))
        .hint("add `--strategy optimal-static`, or write the key of a tree as .md".to_owned())
}

/// Files that are known to be writable, each with its format.
pub struct Outputs<W>(Vec<(PathBuf, W)>);

impl<W: Copy> Outputs<W> {
    /// Checks the paths before any long work starts. None may be the file of the `game`.
    pub fn new(paths: &[PathBuf], formats: &[(&str, W)], game: &str) -> Result<Self, Failure> {
        let output = |path: &PathBuf| {
            let extension = path.extension().unwrap_or_default();
            let Some((_, writer)) = formats.iter().find(|f| extension.eq_ignore_ascii_case(f.0))
            else {
                let known: Vec<_> = formats.iter().map(|format| format!(".{}", format.0)).collect();
                let failure =
                    Failure::usage(format!("`{}` has no known extension", path.display()));
                return Err(failure.hint(format!("it picks the format: {}", known.join(", "))));
            };
            if path
                .canonicalize()
                .is_ok_and(|path| Path::new(game).canonicalize().is_ok_and(|game| game == path))
            {
                return Err(unwritable(path, "it is the game itself"));
            }
            deduce_tree::check_writable(path).map_err(|error| unwritable(path, error))?;
            Ok((path.clone(), *writer))
        };
        paths.iter().map(output).collect::<Result<_, _>>().map(Self)
    }

    /// Writes every file that it can, and returns the first failure.
    pub fn write<T: Copy>(&self, subject: T) -> Result<(), Failure>
    where
        W: Fn(T) -> Result<Vec<u8>, Failure>,
    {
        let write = |(path, writer): &(PathBuf, W)| {
            deduce_tree::write_atomically(path, &writer(subject)?).map_err(|e| unwritable(path, e))
        };
        self.0.iter().map(write).collect::<Vec<_>>().into_iter().collect()
    }
}

pub fn unwritable(path: &Path, problem: impl std::fmt::Display) -> Failure {
    Failure::new(Exit::Usage, "unwritable", format!("cannot write `{}`: {problem}", path.display()))
}
