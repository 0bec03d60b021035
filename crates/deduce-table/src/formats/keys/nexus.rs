//! NEXUS: a block `DATA` or `CHARACTERS`, with a matrix and the labels of its characters and states.

use rustc_hash::FxHashSet;

use super::character::{Character, distinct};
use super::descriptions::{Descriptions, NAMES};
use super::nexus_matrix::{Format, rows};
use super::nexus_text::{Word, commands, option};
use crate::formats::choice;
use crate::input::diagnostic::Diagnostic;
use crate::input::source::Source;
use crate::limits::TABLE_MAX_COLUMNS;
use crate::sheet::Sheet;

/// The commands of a block.
type Block<'a> = [Vec<Word<'a>>];

/// What the file calls a character and its states. Any of these may be empty.
#[derive(Clone, Default)]
struct Labels {
    name: String,
    states: Vec<String>,
}

pub(in crate::formats) fn read(
    source: &Source,
    wanted: Option<&str>,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Sheet, Diagnostic> {
    let commands = commands(source)?;
    let has_data = |block: &&Block| {
        let kind = block[0].get(1).filter(|_| block[0][0].is("BEGIN"));
        kind.is_some_and(|kind| kind.is("DATA") || kind.is("CHARACTERS"))
            && find(block, "MATRIX").is_some()
    };
    let blocks: Vec<_> =
        commands.chunk_by(|_, next| !next[0].is("BEGIN")).filter(has_data).collect();
    let name = |(block, number): (&&Block, usize)| {
        let title = find(block, "TITLE").and_then(|title| title.get(1));
        title.map_or(number.to_string(), |title| title.label())
    };
    let names: Vec<_> = blocks.iter().zip(1..).map(name).collect();
    let picked = wanted.map_or(Ok(0), |wanted| choice::named(source, &names, wanted))?;
    let Some(block) = blocks.get(picked) else {
        let error = Diagnostic::new(source.name(), "the NEXUS file has no matrix of characters");
        return Err(error.with_hint("trees and distances make no table".to_owned()));
    };
    let mut sheet = descriptions(source, block)?.sheet(source, warnings)?;
    sheet.left_out.splice(0..0, choice::others("matrix", &names, picked));
    Ok(sheet)
}

fn find<'a, 'b>(block: &'a Block<'b>, name: &str) -> Option<&'a [Word<'b>]> {
    block.iter().find(|command| command[0].is(name)).map(Vec::as_slice)
}

fn descriptions(source: &Source, block: &Block) -> Result<Descriptions, Diagnostic> {
    let command = |name| find(block, name).unwrap_or_default();
    let size = |name| option(command("DIMENSIONS"), name)?.parse::<usize>().ok();
    let count = size("NCHAR").filter(|count| (1..=TABLE_MAX_COLUMNS).contains(count));
    let count = count.ok_or_else(|| {
        let problem =
            format!("starts a block that needs `DIMENSIONS NCHAR=`, from 1 to {TABLE_MAX_COLUMNS}");
        block[0][0].fault(source, &problem)
    })?;
    let format = Format::read(source, command("FORMAT"))?;
    let mut rows = rows(source, command("MATRIX"), &format, count)?;
    if let Some(declared) = size("NTAX").filter(|&declared| declared != rows.len()) {
        let problem = format!("has {} taxa, but `NTAX` is {declared}", rows.len());
        return Err(command("MATRIX")[0].fault(source, &problem));
    }

    let mut names = FxHashSet::from_iter([NAMES.into()]);
    let mut characters = Vec::new();
    for (place, labels) in labels(source, block, count)?.into_iter().enumerate() {
        // The symbols serve all characters. Each has those that it labels, and those that occur.
        let mut is_used: Vec<_> = labels.states.iter().map(|label| !label.is_empty()).collect();
        is_used.resize(format.symbols.len(), false);
        rows.iter().flat_map(|row| &row.1[place].states).for_each(|&state| is_used[state] = true);
        let used: Vec<_> = (0..is_used.len()).filter(|&state| is_used[state]).collect();
        for state in rows.iter_mut().flat_map(|row| &mut row.1[place].states) {
            *state = used.partition_point(|known| known < state);
        }
        let mut taken = FxHashSet::default();
        let state = |&state: &usize| {
            let symbol = format.symbols[state].to_string();
            let label = labels.states.get(state).filter(|label| !label.is_empty());
            distinct(label.unwrap_or(&symbol).clone(), &symbol, &mut taken)
        };
        let states = used.iter().map(state).collect();
        let number = (place + 1).to_string();
        let name = Some(labels.name).filter(|name| !name.is_empty());
        let name = distinct(name.unwrap_or(format!("character {number}")), &number, &mut names);
        characters.push(Character { name, states, ..Character::default() });
    }
    let items =
        rows.into_iter().map(|(name, scores)| (name, scores.into_iter().enumerate().collect()));
    let mut all = Descriptions {
        format: "NEXUS",
        title: None,
        characters,
        texts: Vec::new(),
        items: items.collect(),
    };
    all.doubt_presence();
    Ok(all)
}

/// From `CHARLABELS`, `STATELABELS` and `CHARSTATELABELS`.
fn labels(source: &Source, block: &Block, count: usize) -> Result<Vec<Labels>, Diagnostic> {
    let mut all = vec![Labels::default(); count];
    let data = |name| find(block, name).map_or(&[][..], |command| &command[1..]);
    all.iter_mut().zip(data("CHARLABELS")).for_each(|(labels, word)| labels.name = word.label());
    for (command, has_names) in [("STATELABELS", false), ("CHARSTATELABELS", true)] {
        for entry in data(command).split(|word| word.is(",")) {
            let Some((number, mut states)) = entry.split_first() else { continue };
            let place = number.text.parse::<usize>().ok().and_then(|number| number.checked_sub(1));
            let labels = place.and_then(|place| all.get_mut(place));
            let labels = labels
                .ok_or_else(|| number.fault(source, &format!("is no number from 1 to {count}")))?;
            if has_names {
                let slash = states.iter().position(|word| word.is("/")).unwrap_or(states.len());
                labels.name =
                    Vec::from_iter(states[..slash].iter().map(|word| word.label())).join(" ");
                states = states.get(slash + 1..).unwrap_or_default();
            }
            labels.states = states.iter().map(|word| word.label()).collect();
        }
    }
    Ok(all)
}
