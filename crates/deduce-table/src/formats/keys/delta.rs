//! DELTA: directives that define characters and describe items. They are usually spread over the
//! files `specs`, `chars` and `items` of one folder, and any of those stands for the whole.

use std::path::Path;

use super::delta_characters::Specification;
use super::delta_items::items;
use super::delta_text::{Part, directives};
use super::descriptions::Descriptions;
use crate::input::diagnostic::Diagnostic;
use crate::input::source::Source;
use crate::sheet::Sheet;

const CHARACTERS: &str = "CHARACTER LIST";
const ITEMS: &str = "ITEM DESCRIPTIONS";
const COUNT: &str = "NUMBER OF CHARACTERS";
const RELIABILITIES: &str = "CHARACTER RELIABILITIES";

/// The directives that are read.
#[rustfmt::skip]
const READ: [&str; 15] = [
    CHARACTERS, ITEMS, COUNT, RELIABILITIES, "CHARACTER TYPES", "IMPLICIT VALUES", "INPUT FILE",
    "DEPENDENT CHARACTERS", "INAPPLICABLE CHARACTERS", "APPLICABLE CHARACTERS", "HEADING",
    "EXCLUDE CHARACTERS", "INCLUDE CHARACTERS", "EXCLUDE ITEMS", "INCLUDE ITEMS",
];

/// The most files that `INPUT FILE` may name.
const MAX_FILES: usize = 20;

/// Whether a text starts with a directive, and has one that is read.
pub(crate) fn is_delta(text: &str) -> bool {
    let has = |line: &str| {
        READ.iter().any(|phrase| line.trim_start_matches(['*', ' ']).starts_with(phrase))
    };
    text.trim_start().starts_with('*') && text.lines().any(|line| line.contains('*') && has(line))
}

pub(in crate::formats) fn read(
    source: &Source,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Sheet, Diagnostic> {
    let files = files(source)?;
    let all: Vec<_> = files.iter().flat_map(|file| directives(file, &READ)).collect();
    let named = |phrase: &str| Vec::from_iter(all.iter().filter_map(|part| part.after(phrase)));
    let needed = |phrase: &str, file: &str| {
        named(phrase).first().copied().ok_or_else(|| {
            let error =
                Diagnostic::new(source.name(), format!("the DELTA data have no `*{phrase}`"));
            error.with_hint(format!(
                "put the file `{file}` beside this one, or join `specs`, `chars` and `items` in one"
            ))
        })
    };
    let list = needed(CHARACTERS, "chars")?;
    let descriptions = needed(ITEMS, "items")?;
    // Without the specifications, defaults and dependencies would be lost unnoticed.
    let mut specification = Specification::read(list, needed(COUNT, "specs")?, &named)?;

    // Ratings are kept with the directives that make a key.
    let tokey =
        beside(source, "tokey").and_then(Result::ok).filter(|_| named(RELIABILITIES).is_empty());
    let more = tokey.iter().flat_map(|file| directives(file, &READ));
    let ratings = more.filter_map(|part| part.after(RELIABILITIES)).chain(named(RELIABILITIES));
    specification.rate(&Vec::from_iter(ratings))?;

    let mut items = items(descriptions, &specification)?;
    let mut left_out = Vec::new();
    let mut is_kept = kept(&named, "ITEMS", items.len())?.into_iter();
    left_out.extend(items.extract_if(.., |_| is_kept.next() == Some(false)).map(|item| item.0));
    let is_kept = kept(&named, "CHARACTERS", specification.characters.len())?;
    let characters = specification.characters;
    let mut descriptions = Descriptions {
        format: "DELTA",
        title: title(source, &named),
        characters,
        texts: Vec::new(),
        items,
    };
    for (character, _) in descriptions.characters.iter_mut().zip(is_kept).filter(|pair| !pair.1) {
        character.left_out.get_or_insert("excluded");
    }
    descriptions.doubt_presence();
    let mut sheet = descriptions.sheet(source, warnings)?;
    sheet.left_out.extend(left_out.iter().map(|name| format!("`{name}` (excluded)")));
    Ok(sheet)
}

/// The file, those that it names, and those of the usual names for what is still missing.
fn files(source: &Source) -> Result<Vec<Source>, Diagnostic> {
    let mut files = vec![source.clone()];
    let inputs = directives(source, &READ).into_iter().filter_map(|part| part.after("INPUT FILE"));
    for (count, input) in inputs.enumerate() {
        let name = input.text.trim();
        if count == MAX_FILES {
            return Err(input.fault(&format!("is file number {}, past the limit", count + 1)));
        }
        let missing = || input.fault("is no file in the same folder");
        files.push(beside(source, name).ok_or_else(missing)??);
    }
    for (phrase, name) in [(COUNT, "specs"), (CHARACTERS, "chars"), (ITEMS, "items")] {
        let has = |file| directives(file, &READ).iter().any(|part| part.after(phrase).is_some());
        if !files.iter().any(has) {
            files.extend(beside(source, name).transpose()?);
        }
    }
    Ok(files)
}

/// The file of this name in the same folder, if there is one. No other folder is ever read.
fn beside(source: &Source, name: &str) -> Option<Result<Source, Diagnostic>> {
    let is_plain = Path::new(name).file_name().is_some_and(|own| own == name);
    let spellings = [name.to_owned(), name.to_lowercase(), name.to_uppercase()];
    let path = spellings.iter().filter(|_| is_plain).find_map(|name| match source.path() {
        Some(own) => Some(own.with_file_name(name)).filter(|path| path.is_file()),
        None => source.attached(Path::new(name)).map(|_| name.into()),
    })?;
    Some(source.read_named(&path).map_err(|error| (*error).clone()))
}

/// For each character or item, whether `INCLUDE` and `EXCLUDE` keep it.
fn kept<'a>(
    named: &dyn Fn(&str) -> Vec<Part<'a>>,
    what: &str,
    count: usize,
) -> Result<Vec<bool>, Diagnostic> {
    let included = named(&format!("INCLUDE {what}"));
    let mut kept = vec![included.is_empty(); count];
    for (parts, is_kept) in [(included, true), (named(&format!("EXCLUDE {what}")), false)] {
        for part in parts {
            for word in part.words()? {
                kept[word.numbers(&word.bare(), count)?].fill(is_kept);
            }
        }
    }
    Ok(kept)
}

/// The first sentence of the heading, or else the name of the folder if the file's says nothing.
fn title<'a>(source: &Source, named: &dyn Fn(&str) -> Vec<Part<'a>>) -> Option<String> {
    let heading = named("HEADING").first().map(|heading| heading.bare());
    let heading = heading
        .and_then(|text| Some(text.split(". ").next()?.trim_matches([':', ' ', '.']).to_owned()));
    let is_usual = ["specs", "chars", "items", "tokey"].contains(&&*source.title().to_lowercase());
    let folder = || {
        let path = std::path::absolute(source.path().filter(|_| is_usual)?).ok()?;
        Some(path.parent()?.file_name()?.to_string_lossy().into_owned())
    };
    heading.filter(|text| !text.is_empty() && !text.contains('#')).or_else(folder)
}
