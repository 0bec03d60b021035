//! The files that `-o` writes.

mod phrasing;

use std::ffi::OsStr;
use std::fmt::Display;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use deduce_lang::{Diagnostic, Loaded};
use deduce_tree::{Rendering, Saved};

use self::phrasing::TableWords;
use crate::failure::{Exit, Failure};
use crate::text::title;

/// The flag `--title`.
#[derive(clap::Args, Default)]
pub struct TitleArgs {
    /// Name the result so, in every format
    #[arg(long, value_name = "TEXT", value_parser = clap::builder::NonEmptyStringValueParser::new())]
    pub title: Option<String>,
}

impl TitleArgs {
    /// Renames the game. No stored tree, checkpoint or certificate depends on its name.
    pub fn apply(&self, loaded: &mut Arc<Loaded>) {
        if let Some(title) = &self.title {
            let loaded = Arc::make_mut(loaded);
            loaded.game.rename(title);
            loaded.is_titled = true;
        }
    }
}

/// A strategy with what is needed to put it into words.
#[derive(Clone, Copy)]
pub struct Subject<'a> {
    /// The game.
    pub loaded: &'a Loaded,
    /// Its strategy.
    pub saved: &'a Saved,
}

impl Subject<'_> {
    /// The contents of a file with this extension.
    pub fn contents(self, extension: &str) -> Result<Vec<u8>, Failure> {
        pick(&tree_formats(), extension.as_ref(), extension)?(self)
    }

    fn render<T>(self, render: impl FnOnce(Rendering) -> T) -> T {
        let Loaded { game, settings, table, is_titled, .. } = self.loaded;
        let plain = Rendering::new(game, self.saved);
        let words = table.as_ref().and_then(|table| TableWords::new(table, game));
        match &words {
            // How a table was read is no part of its title, as the size of a game is.
            Some(words) => {
                let own = words.book.title().filter(|_| !is_titled);
                let key = plain.titled(own.as_deref().unwrap_or(game.name()));
                render(key.with_phrasing(words).with_settings(settings))
            }
            None if *is_titled => render(plain.with_settings(settings)),
            None => render(plain.titled(&title(game, settings))),
        }
    }

    /// The page is given to others, so its warnings leave out the path of the file.
    fn page(self) -> String {
        let text = |warning: &Diagnostic| match warning.hint() {
            Some(hint) => format!("{} — {hint}", warning.message()),
            None => warning.message().to_owned(),
        };
        let warnings: Vec<_> = self.loaded.warnings.iter().map(text).collect();
        self.render(|tree| tree.with_warnings(&warnings).html())
    }
}

/// Makes a file of a tree.
pub type TreeWriter = fn(Subject) -> Result<Vec<u8>, Failure>;

/// The formats of a tree, by extension.
pub fn tree_formats() -> [(&'static str, TreeWriter); 8] {
    [
        ("json", |subject| Ok(subject.saved.to_json(&subject.loaded.game).into())),
        ("bin", |subject| Ok(subject.saved.to_bincode(&subject.loaded.game))),
        ("dot", |subject| Ok(subject.render(|tree| tree.dot()).into())),
        ("html", |subject| Ok(subject.page().into())),
        ("txt", |subject| Ok(subject.render(|tree| tree.text()).into())),
        ("md", |subject| Ok(subject.render(|tree| tree.key()).into())),
        ("svg", |subject| Ok(subject.render(|tree| tree.svg()).into())),
        ("csv", |subject| {
            let key = subject.render(|tree| tree.csv()).ok_or_else(|| no_key(".csv"))?;
            // Without a byte-order mark, Excel takes the file for its local code page.
            Ok(format!("\u{feff}{key}").into())
        }),
    ]
}

pub(crate) fn no_key(file: impl Display) -> Failure {
    Failure::usage(format!("`{file}` would hold the key of a fixed plan, and this is no such plan"))
        .hint("add `--strategy optimal-static`, or write the key of a tree as .md".to_owned())
}

/// The writer of the format that the `extension` of a `file` names.
pub(crate) fn pick<W: Copy>(
    formats: &[(&str, W)],
    extension: &OsStr,
    file: impl Display,
) -> Result<W, Failure> {
    let found = formats.iter().find(|format| extension.eq_ignore_ascii_case(format.0));
    found.map(|format| format.1).ok_or_else(|| {
        let known: Vec<_> = formats.iter().map(|format| format!(".{}", format.0)).collect();
        Failure::usage(format!("`{file}` has no known extension"))
            .hint(format!("it picks the format: {}", known.join(", ")))
    })
}

/// Files that are known to be writable, each with its format.
pub struct Outputs<W>(Vec<(PathBuf, W)>);

impl<W: Copy> Outputs<W> {
    /// Checks the paths before any long work starts. None may be the file of the `game`.
    pub fn new(paths: &[PathBuf], formats: &[(&str, W)], game: &str) -> Result<Self, Failure> {
        let output = |path: &PathBuf| {
            let writer = pick(formats, path.extension().unwrap_or_default(), path.display())?;
            if path
                .canonicalize()
                .is_ok_and(|path| Path::new(game).canonicalize().is_ok_and(|game| game == path))
            {
                return Err(unwritable(path, "it is the game itself"));
            }
            deduce_tree::check_writable(path).map_err(|error| unwritable(path, error))?;
            Ok((path.clone(), writer))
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

pub(crate) fn unwritable(path: &Path, problem: impl Display) -> Failure {
    Failure::new(Exit::Usage, "unwritable", format!("cannot write `{}`: {problem}", path.display()))
}
