//! Finds the merged cells and the hidden rows and columns of a sheet. `calamine` gives none of the
//! latter, and the former not for every format.
//!
//! The cells have been read by now, so the file is within the limits. What cannot be read here is
//! passed over.

use std::io::{BufReader, Cursor, Read};

use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};
use zip::ZipArchive;

use crate::sheet::{Area, Formatting};
use crate::text::column_of;

type Archive<'a> = ZipArchive<Cursor<&'a [u8]>>;

pub(super) fn of_xlsx(bytes: &[u8], sheet: &str) -> Option<Formatting> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).ok()?;
    let id = look_up(&mut archive, "workbook.xml", ["name", sheet], "id")?;
    let target = look_up(&mut archive, "workbook.xml.rels", ["Id", &id], "Target")?;
    let mut found = Formatting::default();
    let mut rows = 0u32;
    each_tag(part(&mut archive, target.trim_start_matches(['/', '.']))?, |tag| {
        let is_hidden = || matches!(attribute(tag, "hidden").as_deref(), Some("1" | "true"));
        match tag.local_name().as_ref() {
            "row" => {
                rows = number(tag, "r").unwrap_or(rows.saturating_add(1));
                found.hidden_rows.extend(is_hidden().then(|| rows.saturating_sub(1)..rows));
            }
            "col" if is_hidden() => {
                let ends = number(tag, "min").zip(number(tag, "max"));
                found.hidden_columns.extend(ends.map(|(min, max)| min.saturating_sub(1)..max));
            }
            "mergeCell" => found.merged.extend(attribute(tag, "ref").and_then(|text| area(&text))),
            _ => {}
        }
    });
    Some(found)
}

pub(super) fn of_ods(bytes: &[u8], sheet: &str) -> Option<Formatting> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).ok()?;
    let mut found = Formatting::default();
    let mut is_within = false;
    // The rows of the last tag for a row, the next cell in it, and the next column to be declared.
    let mut rows = 0..0u32;
    let mut cell = 0u32;
    let mut declared = 0u32;
    each_tag(archive.by_name("content.xml").ok()?, |tag| {
        let span = |start: u32, name| start..start.saturating_add(number(tag, name).unwrap_or(1));
        let is_hidden = || attribute(tag, "visibility").is_some_and(|how| how != "visible");
        match tag.name().0 {
            "table:table" => is_within = attribute(tag, "name").as_deref() == Some(sheet),
            _ if !is_within => {}
            "table:table-column" => {
                let columns = span(declared, "number-columns-repeated");
                declared = columns.end;
                found.hidden_columns.extend(is_hidden().then_some(columns));
            }
            "table:table-row" => {
                rows = span(rows.end, "number-rows-repeated");
                cell = 0;
                found.hidden_rows.extend(is_hidden().then(|| rows.clone()));
            }
            "table:table-cell" | "table:covered-table-cell" => {
                let area = Area {
                    rows: span(rows.start, "number-rows-spanned"),
                    columns: span(cell, "number-columns-spanned"),
                };
                found
                    .merged
                    .extend((area.rows.len() > 1 || area.columns.len() > 1).then_some(area));
                cell = span(cell, "number-columns-repeated").end;
            }
            _ => {}
        }
    });
    Some(found)
}

/// The file whose path ends so. Writers differ in folders, slashes and letter case.
fn part<'a>(archive: &'a mut Archive, end: &str) -> Option<impl Read + 'a> {
    let plain = |path: &str| format!("/{}", path.replace('\\', "/").to_lowercase());
    let name = archive.file_names().flatten().find(|name| plain(name).ends_with(&plain(end)));
    let name = name?.to_string();
    archive.by_name(&name).ok()
}

/// The `wanted` attribute of the first tag in a file that has it, and also this key and value.
fn look_up(
    archive: &mut Archive,
    file: &str,
    [key, value]: [&str; 2],
    wanted: &str,
) -> Option<String> {
    let mut found = None;
    each_tag(part(archive, file)?, |tag| {
        if found.is_none() && attribute(tag, key).as_deref() == Some(value) {
            found = attribute(tag, wanted);
        }
    });
    found
}

fn each_tag(file: impl Read, mut take: impl FnMut(&BytesStart)) {
    let mut reader = quick_xml::Reader::from_reader(BufReader::new(file));
    let mut buffer = Vec::new();
    loop {
        match reader.read_event_into(&mut buffer) {
            Ok(Event::Start(tag) | Event::Empty(tag)) => take(&tag),
            Ok(Event::Eof) | Err(_) => return,
            Ok(_) => {}
        }
        buffer.clear();
    }
}

/// By its name without a prefix.
fn attribute(tag: &BytesStart, name: &str) -> Option<String> {
    let mut all = tag.attributes();
    let found = all.with_checks(false).flatten().find(|a| a.key.local_name().as_ref() == name)?;
    Some(unescape(&found.value).ok()?.into_owned())
}

fn number(tag: &BytesStart, name: &str) -> Option<u32> {
    attribute(tag, name)?.parse().ok()
}

/// Such as `B2:C4`.
fn area(text: &str) -> Option<Area> {
    let place = |name: &str| {
        let (letters, digits) = name.split_at(name.find(|letter: char| letter.is_ascii_digit())?);
        Some((digits.parse::<u32>().ok()?.checked_sub(1)?, column_of(letters)?))
    };
    let (first, last) = text.split_once(':')?;
    let (top, left) = place(first)?;
    let (bottom, right) = place(last)?;
    Some(Area { rows: top..bottom + 1, columns: left..right + 1 })
}
