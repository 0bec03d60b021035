//! Measures what a zipped workbook would unpack to, before `calamine` holds any of it in memory.

use std::fmt::Display;
use std::io::{BufReader, Cursor, Read};

use quick_xml::events::{BytesStart, Event};
use zip::ZipArchive;

use crate::input::diagnostic::Diagnostic;
use crate::input::foreign;
use crate::input::source::Source;
use crate::limits::{TABLE_MAX_UNPACKED, WORKBOOK_MAX_AREA};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Xlsx,
    Ods,
}

/// What the sheets of an `.ods` file come to once their repeated rows and cells are spelt out.
#[derive(Default)]
struct Tally {
    /// The cells and the bytes of text so far.
    area: usize,
    bytes: usize,
    /// The rows of this sheet so far, and those up to the last that has a value.
    rows: usize,
    used_rows: usize,
    /// The same for this row's columns, and the most of any row.
    columns: usize,
    used_columns: usize,
    /// The empty cells at the end of this row so far.
    pending: usize,
    /// How often this row and this cell are repeated.
    row_repeats: usize,
    cell_repeats: usize,
}

pub(super) fn check(source: &Source, bytes: &[u8]) -> Result<Kind, Diagnostic> {
    let mut archive =
        ZipArchive::new(Cursor::new(bytes)).map_err(|error| damaged(source, error))?;
    let mut mimetype = Vec::new();
    if let Ok(file) = archive.by_name("mimetype") {
        file.take(100).read_to_end(&mut mimetype).map_err(|error| damaged(source, error))?;
    }
    let names: Vec<_> = archive.file_names().flatten().map(|name| name.to_lowercase()).collect();
    let names: Vec<_> = names.iter().map(|name| name.replace('\\', "/")).collect();
    let kind = match String::from_utf8_lossy(&mimetype) {
        mimetype if mimetype.contains("opendocument.spreadsheet") => Kind::Ods,
        _ if names.iter().any(|name| name.contains("workbook") && name.ends_with(".xml")) => {
            Kind::Xlsx
        }
        mimetype => return Err(foreign::zipped(&names, &mimetype).refusal(source.name())),
    };
    // The sizes that an archive states refuse most bombs at once, but may be false.
    let mut room = TABLE_MAX_UNPACKED as u64;
    if archive.decompressed_size().is_some_and(|size| size > room.into()) {
        return Err(too_large(source));
    }
    for index in 0..archive.len() {
        // A damaged part may be one that is not needed. If it is, its reader stops there too.
        let Ok(mut file) = archive.by_index(index).map(|file| file.take(room + 1)) else {
            continue;
        };
        let _ = std::io::copy(&mut file, &mut std::io::sink());
        room = file.limit().checked_sub(1).ok_or_else(|| too_large(source))?;
    }
    if kind == Kind::Ods {
        let mut manifest = String::new();
        if let Ok(mut file) = archive.by_name("META-INF/manifest.xml") {
            file.read_to_string(&mut manifest).map_err(|error| damaged(source, error))?;
        }
        if manifest.contains("encryption-data") {
            return Err(locked(source));
        }
        let content = archive.by_name("content.xml").map_err(|error| damaged(source, error))?;
        check_repeats(source, content)?;
    }
    Ok(kind)
}

fn check_repeats(source: &Source, content: impl Read) -> Result<(), Diagnostic> {
    let mut reader = quick_xml::Reader::from_reader(BufReader::new(content));
    let (mut tally, mut buffer) = (Tally::default(), Vec::new());
    loop {
        match reader.read_event_into(&mut buffer) {
            Ok(Event::Start(tag) | Event::Empty(tag)) => tally.start(&tag),
            Ok(Event::Text(text)) => tally.add_text(text.trim().len()),
            Ok(Event::GeneralRef(_)) => tally.add_text(4),
            Ok(Event::Eof) => return Ok(()),
            Err(error) => return Err(damaged(source, error)),
            Ok(_) => {}
        }
        if tally.area.saturating_add(tally.sheet_area()) > WORKBOOK_MAX_AREA {
            return Err(too_sparse(source));
        } else if tally.bytes > TABLE_MAX_UNPACKED {
            return Err(too_large(source));
        }
        buffer.clear();
    }
}

impl Tally {
    fn start(&mut self, tag: &BytesStart) {
        let attribute = |name| tag.try_get_attribute(name).ok().flatten();
        // A number that is written in some odd way counts as too large.
        let count = |name| attribute(name).map_or(1, |a| a.value.parse().unwrap_or(usize::MAX));
        match tag.name().0 {
            "table:table" => {
                *self = Self {
                    area: self.area + self.sheet_area(),
                    bytes: self.bytes,
                    ..Self::default()
                };
            }
            "table:table-row" => {
                self.row_repeats = count("table:number-rows-repeated").max(1);
                self.rows = self.rows.saturating_add(self.row_repeats);
                (self.columns, self.pending) = (0, 0);
            }
            "table:table-cell" | "table:covered-table-cell" => {
                self.cell_repeats = count("table:number-columns-repeated").max(1);
                // Empty cells take room only where another cell follows them in their row.
                self.area = self.area.saturating_add(self.pending);
                self.columns = self.columns.saturating_add(self.cell_repeats);
                self.pending = self.cell_repeats;
                let is_value = |key: &str| key.starts_with("office:") || key == "table:formula";
                let mut attributes = tag.attributes();
                let values = attributes.with_checks(false).flatten().filter(|a| is_value(a.key.0));
                if let Some(bytes) = values.map(|value| value.value.len()).reduce(|a, b| a + b) {
                    (self.used_rows, self.pending) = (self.rows, 0);
                    self.used_columns = self.used_columns.max(self.columns);
                    self.add_text(bytes);
                }
            }
            "text:s" => self.add_text(count("text:c")),
            _ => self.add_text(usize::from(tag.name().0.starts_with("text:"))),
        }
    }

    fn add_text(&mut self, bytes: usize) {
        let copies = self.row_repeats.saturating_mul(self.cell_repeats);
        self.bytes = self.bytes.saturating_add(bytes.saturating_mul(copies));
    }

    fn sheet_area(&self) -> usize {
        self.used_rows.saturating_mul(self.used_columns)
    }
}

pub(super) fn damaged(source: &Source, cause: impl Display) -> Diagnostic {
    let message = format!("the workbook is cut or damaged: {cause}");
    let hint = "open it in a spreadsheet program, and save it again or as CSV";
    Diagnostic::new(source.name(), message).with_hint(hint.to_owned())
}

pub(super) fn too_large(source: &Source) -> Diagnostic {
    let most = TABLE_MAX_UNPACKED >> 20;
    let message = format!("the workbook unpacks to more than {most} MiB, which is the limit");
    Diagnostic::new(source.name(), message).with_hint("save the sheet as CSV".to_owned())
}

pub(super) fn too_sparse(source: &Source) -> Diagnostic {
    let message = format!(
        "the sheets span more than {WORKBOOK_MAX_AREA} cells, which is the limit for this format"
    );
    let hint = "delete stray cells far from the table, or save the sheet as .xlsx or CSV";
    Diagnostic::new(source.name(), message).with_hint(hint.to_owned())
}

pub(super) fn locked(source: &Source) -> Diagnostic {
    let error = Diagnostic::new(source.name(), "the workbook is protected by a password");
    error.with_hint("save a copy without one".to_owned())
}
