//! Measures what an `.xls` workbook would unpack to. It is not compressed, but `calamine` copies
//! a shared text or formula into each cell that refers to it, so 14 bytes can become 100,000.
//! The same records say what is merged and hidden.

use std::io::{Cursor, Read};

use super::unpacked::{damaged, locked, too_large};
use crate::input::diagnostic::Diagnostic;
use crate::input::foreign::Foreign;
use crate::input::source::Source;
use crate::limits::TABLE_MAX_UNPACKED;
use crate::sheet::{Area, Formatting};

// The types of records, as [MS-XLS] names them.
const BOF: usize = 0x0809;
const EOF: usize = 0x000A;
const BOUND_SHEET: usize = 0x0085;
const SST: usize = 0x00FC;
const CONTINUE: usize = 0x003C;
const LABEL_SST: usize = 0x00FD;
const FORMULA: usize = 0x0006;
const SHARED_FORMULA: usize = 0x04BC;
const ARRAY: usize = 0x0221;
const ROW: usize = 0x0208;
const COL_INFO: usize = 0x007D;
const MERGE_CELLS: usize = 0x00E5;

/// The records of a workbook.
fn stream(source: &Source, bytes: &[u8]) -> Result<Vec<u8>, Diagnostic> {
    let mut file = cfb::CompoundFile::open(Cursor::new(bytes)).map_err(|e| damaged(source, e))?;
    let Some(name) = ["Workbook", "Book"].into_iter().find(|name| file.is_stream(name)) else {
        return Err(match () {
            () if file.is_stream("EncryptedPackage") => locked(source),
            () if file.is_stream("WordDocument") => Foreign::WORD.refusal(source.name()),
            () => Foreign::OFFICE.refusal(source.name()),
        });
    };
    let mut stream = Vec::new();
    let read = file
        .open_stream(name)
        .and_then(|all| all.take(bytes.len() as u64).read_to_end(&mut stream));
    read.map(|_| stream).map_err(|error| damaged(source, error))
}

/// The merged cells and the hidden rows and columns of the sheet at this place.
pub(super) fn formatting(source: &Source, bytes: &[u8], place: usize) -> Option<Formatting> {
    let stream = stream(source, bytes).ok()?;
    let (_, sheet) = records(&stream).filter(|&(kind, _)| kind == BOUND_SHEET).nth(place)?;
    let span = |data, first, last| number(data, first, 2) as u32..number(data, last, 2) as u32 + 1;
    let mut found = Formatting::default();
    let mut depth = 0;
    for (kind, data) in records(stream.get(number(sheet, 0, 4)..)?) {
        match kind {
            BOF => depth += 1,
            EOF if depth <= 1 => break,
            EOF => depth -= 1,
            ROW if number(data, 12, 1) & 0x20 != 0 => found.hidden_rows.push(span(data, 0, 0)),
            COL_INFO if number(data, 8, 1) & 1 != 0 => found.hidden_columns.push(span(data, 0, 2)),
            MERGE_CELLS => {
                let area = |data| Area { rows: span(data, 0, 2), columns: span(data, 4, 6) };
                found.merged.extend(data.get(2..)?.chunks_exact(8).map(area));
            }
            _ => {}
        }
    }
    Some(found)
}

pub(super) fn check(source: &Source, bytes: &[u8]) -> Result<(), Diagnostic> {
    let stream = stream(source, bytes)?;
    let globals = || records(&stream).take_while(|&(kind, _)| kind != EOF);
    let mut texts = Vec::new();
    let mut rest = globals().peekable();
    while let Some((kind, data)) = rest.next() {
        if kind == SST {
            let more = std::iter::from_fn(|| rest.next_if(|record| record.0 == CONTINUE));
            texts = lengths(data.get(8..).unwrap_or_default(), more.map(|record| record.1));
        }
    }
    let mut size = 0usize;
    for (_, sheet) in globals().filter(|&(kind, _)| kind == BOUND_SHEET) {
        let (mut depth, mut formulas, mut shared) = (0, 0usize, 0);
        for (kind, data) in records(stream.get(number(sheet, 0, 4)..).unwrap_or_default()) {
            size += 4 + data.len();
            match kind {
                BOF => depth += 1,
                EOF if depth <= 1 => break,
                EOF => depth -= 1,
                LABEL_SST => size += texts.get(number(data, 6, 4)).copied().unwrap_or(0),
                FORMULA => formulas += 1,
                SHARED_FORMULA | ARRAY => shared = shared.max(data.len()),
                _ => {}
            }
            if size.saturating_add(formulas.saturating_mul(shared)) > TABLE_MAX_UNPACKED {
                return Err(too_large(source));
            }
        }
        size += formulas * shared;
    }
    Ok(())
}

/// Each record's type and data, up to the first that is cut short.
fn records(mut stream: &[u8]) -> impl Iterator<Item = (usize, &[u8])> {
    std::iter::from_fn(move || {
        let (record, rest) = stream.split_at_checked(4 + number(stream, 2, 2))?;
        stream = rest;
        Some((number(record, 0, 2), &record[4..]))
    })
}

/// The number of letters in each shared text. They run on through the records that follow.
fn lengths<'a>(mut data: &'a [u8], mut more: impl Iterator<Item = &'a [u8]>) -> Vec<usize> {
    let mut lengths = Vec::new();
    let mut next = || -> Option<()> {
        if data.is_empty() {
            data = more.next()?;
        }
        let (mut letters, mut flags) = (number(data, 0, 2), number(data, 2, 1));
        lengths.push(letters);
        let (runs, extra) = (2 * usize::from(flags & 8 != 0), 4 * usize::from(flags & 4 != 0));
        let mut skipped = (4 * number(data, 3, runs)).saturating_add(number(data, 3 + runs, extra));
        data = data.get(3 + runs + extra..).unwrap_or_default();
        // Each record says anew whether its letters have one byte or two.
        loop {
            let width = 1 + (flags & 1);
            let here = letters.min(data.len() / width);
            (letters, data) = (letters - here, &data[here * width..]);
            if letters == 0 {
                break;
            }
            let (first, rest) = more.next()?.split_first()?;
            (flags, data) = (usize::from(*first), rest);
        }
        while skipped > data.len() {
            (skipped, data) = (skipped - data.len(), more.next()?);
        }
        data = &data[skipped..];
        Some(())
    };
    while next().is_some() {}
    lengths
}

/// The little-endian number of `size` bytes at `at`, or 0 past the end.
fn number(data: &[u8], at: usize, size: usize) -> usize {
    let bytes = data.get(at..at + size).unwrap_or_default();
    bytes.iter().rfold(0, |number, &byte| number << 8 | usize::from(byte))
}
