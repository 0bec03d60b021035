//! Workbooks in three formats, each written here from the text of a table.

use std::io::{Cursor, Write};

use zip::write::SimpleFileOptions;

use super::{CLEAN, load_as, read, read_as, refusal};
use crate::mutation::Dice;

/// Each sheet's name, and its cells between commas.
type Book<'a> = [(&'a str, &'a str)];

fn zipped(files: &[(&str, &str)]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in files {
        archive.start_file(*name, SimpleFileOptions::default()).unwrap();
        archive.write_all(text.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// Puts rows and cells between tags.
fn markup(table: &str, row: &str, cell: impl Fn(&str) -> String) -> String {
    let cells = |line: &str| String::from_iter(line.split(',').map(&cell));
    table.lines().map(|line| format!("<{row}>{}</{row}>", cells(line))).collect()
}

fn xlsx_of(sheets: &[(&str, String)]) -> Vec<u8> {
    const TYPES: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let link = |id: &str, kind, target: &str| {
        format!("<Relationship Id=\"{id}\" Type=\"{TYPES}/{kind}\" Target=\"{target}\"/>")
    };
    let list = sheets.iter().map(|(name, _)| format!("<sheet name=\"{name}\" r:id=\"{name}\"/>"));
    let links =
        sheets.iter().map(|(name, _)| link(name, "worksheet", &format!("worksheets/{name}.xml")));
    let mut files = vec![
        (
            "_rels/.rels".to_owned(),
            format!(
                "<Relationships>{}</Relationships>",
                link("b", "officeDocument", "xl/workbook.xml")
            ),
        ),
        (
            "xl/workbook.xml".into(),
            format!(
                "<workbook xmlns:r=\"{TYPES}\"><sheets>{}</sheets></workbook>",
                String::from_iter(list)
            ),
        ),
        (
            "xl/_rels/workbook.xml.rels".into(),
            format!("<Relationships>{}</Relationships>", String::from_iter(links)),
        ),
    ];
    files.extend(sheets.iter().map(|(name, rows)| {
        (
            format!("xl/worksheets/{name}.xml"),
            match rows.split_once("<mergeCells>") {
                Some((rows, rest)) => format!("<worksheet>{rows}<mergeCells>{rest}</worksheet>"),
                None => format!("<worksheet><sheetData>{rows}</sheetData></worksheet>"),
            },
        )
    }));
    zipped(&Vec::from_iter(files.iter().map(|(name, text)| (&name[..], &text[..]))))
}

fn xlsx(book: &Book) -> Vec<u8> {
    let cell = |text: &str| match text.parse::<f64>() {
        Ok(_) => format!("<c><v>{text}</v></c>"),
        Err(_) => format!("<c t=\"inlineStr\"><is><t>{text}</t></is></c>"),
    };
    xlsx_of(&Vec::from_iter(book.iter().map(|(name, table)| (*name, markup(table, "row", cell)))))
}

fn ods_of(tables: &str) -> Vec<u8> {
    zipped(&[
        ("mimetype", "application/vnd.oasis.opendocument.spreadsheet"),
        ("META-INF/manifest.xml", "<manifest:manifest/>"),
        ("content.xml", &format!("<office:spreadsheet>{tables}</office:spreadsheet>")),
    ])
}

fn ods(book: &Book) -> Vec<u8> {
    let cell = |text: &str| match text.parse::<f64>() {
        Ok(_) => format!("<table:table-cell office:value-type=\"float\" office:value=\"{text}\"/>"),
        Err(_) => format!(
            "<table:table-cell office:value-type=\"string\"><text:p>{text}</text:p></table:table-cell>"
        ),
    };
    // As spreadsheets write it, with the empty rest of the sheet.
    let rest = "<table:table-row table:number-rows-repeated=\"1048000\">\
                <table:table-cell table:number-columns-repeated=\"16384\"/></table:table-row>";
    let sheet = |(name, table): &(&str, &str)| {
        let rows = markup(table, "table:table-row", cell);
        format!("<table:table table:name=\"{name}\">{rows}{rest}</table:table>")
    };
    ods_of(&String::from_iter(book.iter().map(sheet)))
}

fn record(kind: u16, parts: &[&[u8]]) -> Vec<u8> {
    let data = parts.concat();
    [&kind.to_le_bytes()[..], &(data.len() as u16).to_le_bytes(), &data].concat()
}

/// The texts that cells share, and each sheet's name and records.
fn xls_of(texts: &[&str], sheets: &[(&str, Vec<u8>)]) -> Vec<u8> {
    let start = |kind: u8| record(0x809, &[&[0, 6, kind, 0], &[0; 12]]);
    let shared = texts
        .iter()
        .map(|text| record(0x3c, &[&(text.len() as u16).to_le_bytes(), &[0], text.as_bytes()]));
    let shared = [record(0xfc, &[&[0; 8]]), shared.flatten().collect(), record(0xa, &[])].concat();
    let (mut stream, mut bodies) = (start(5), Vec::new());
    let first =
        stream.len() + shared.len() + sheets.iter().map(|(name, _)| 12 + name.len()).sum::<usize>();
    for (name, cells) in sheets {
        let at = (first + bodies.len()) as u32;
        stream.extend(record(
            0x85,
            &[&at.to_le_bytes(), &[0, 0, name.len() as u8, 0], name.as_bytes()],
        ));
        bodies.extend([&start(0x10)[..], cells, &record(0xa, &[])].concat());
    }
    let mut file = cfb::CompoundFile::create(Cursor::new(Vec::new())).unwrap();
    file.create_stream("Workbook").unwrap().write_all(&[stream, shared, bodies].concat()).unwrap();
    file.into_inner().into_inner()
}

fn xls_cell(kind: u16, row: u16, column: u16, value: &[u8]) -> Vec<u8> {
    record(kind, &[&row.to_le_bytes(), &column.to_le_bytes(), &[0, 0], value])
}

fn xls(book: &Book) -> Vec<u8> {
    let (mut texts, mut sheets) = (Vec::new(), Vec::new());
    for (name, table) in book {
        let mut cells = Vec::new();
        for (row, line) in (0..).zip(table.lines()) {
            for (column, text) in (0..).zip(line.split(',')) {
                cells.extend(match text.parse::<f64>() {
                    Ok(number) => xls_cell(0x203, row, column, &number.to_le_bytes()),
                    Err(_) => xls_cell(0xfd, row, column, &(texts.len() as u32).to_le_bytes()),
                });
                texts.push(text);
            }
        }
        sheets.push((*name, cells));
    }
    xls_of(&texts, &sheets)
}

const WRITERS: [fn(&Book) -> Vec<u8>; 3] = [xlsx, ods, xls];

#[test]
fn a_sheet_is_the_game_of_its_csv() {
    let shifted =
        format!("Faults\n\n,{}", CLEAN.replace("0.3", "0.30000000000000004").replace('\n', "\n,"));
    for write in WRITERS {
        let bytes = write(&[("Blank", ""), ("Faults", &shifted), ("Other", "n,t\na,x")]);
        assert_eq!(read_as("t", &bytes, ""), read(CLEAN));
        assert!(load_as("t", &bytes, "").unwrap().warnings.is_empty());
        assert_eq!(read_as("t.csv", &bytes, "sheet=other"), read("n,t\na,x"));
        assert!(refusal("t", &bytes, "sheet=Falts").ends_with("did you mean `Faults`?"));
        assert!(refusal("t", &bytes, "sheet=Blank").ends_with("the sheet `Blank` is empty"));
        let bytes = write(&[("Faults", &shifted.replace("0.12", "lots"))]);
        assert!(refusal("t", bytes, "").starts_with("t: cell C6 holds `lots`"));
    }
}

#[test]
fn a_fuller_sheet_is_pointed_out_even_if_the_first_is_refused() {
    for write in WRITERS {
        let error =
            load_as("t", write(&[("Cover", "Read me"), ("Faults", CLEAN)]), "").unwrap_err();
        assert_eq!(error.remedy(), super::settings("sheet=Faults"));
    }
}

#[test]
fn a_far_cell_costs_nothing_or_is_refused() {
    let rows = "<row><c><v>1</v></c><c><v>2</v></c></row><row><c><v>3</v></c><c><v>4</v></c></row>\
                <row r=\"1048576\"><c r=\"XFD1048576\"><v>5</v></c></row>";
    let bytes = xlsx_of(&[("s", rows.into())]);
    assert!(refusal("t", &bytes, "").contains("cell XFD1048576 is in a column that has no name"));
    assert_eq!(read_as("t", &bytes, "ignore=XFD"), read("1,2\n3,4"));
    let one = 1f64.to_le_bytes();
    let corners = [xls_cell(0x203, 0, 0, &one), xls_cell(0x203, 65535, 255, &one)].concat();
    assert!(refusal("t", xls_of(&[], &[("s", corners)]), "").contains("span more than"));
}

#[test]
fn what_would_unpack_past_the_limit_is_refused() {
    let long = "x".repeat(8000);
    let repeated = |rows: usize, columns: usize, text: &str| {
        ods_of(&format!(
            "<table:table table:name=\"s\"><table:table-row table:number-rows-repeated=\"{rows}\">\
             <table:table-cell table:number-columns-repeated=\"{columns}\" office:value-type=\"string\">\
             <text:p>{text}</text:p></table:table-cell></table:table-row></table:table>"
        ))
    };
    let shared = (0..40_000).flat_map(|row| xls_cell(0xfd, row, 0, &1u32.to_le_bytes()));
    // An archive whose directory states a huge size for its first file.
    let mut stated = xlsx(&[("s", CLEAN)]);
    let entry = stated.windows(4).position(|bytes| bytes == b"PK\x01\x02").unwrap();
    stated[entry + 24..entry + 28].copy_from_slice(&(1u32 << 30).to_le_bytes());
    let books = [
        repeated(1_000_000, 16_000, "x"),
        repeated(1000, 1000, &long),
        repeated(1000, 1000, "<text:s text:c=\"30000\"/>"),
        xls_of(&["short", &long], &[("s", shared.collect())]),
        stated,
    ];
    for bytes in books {
        let error = refusal("t", bytes, "");
        assert!(error.contains("which is the limit"), "{error}");
    }
}

#[test]
fn other_archives_are_named() {
    for (file, expected) in [
        ("word/document.xml", "a Word document"),
        ("xl/workbook.bin", ".xlsb"),
        ("t.csv", "a ZIP archive"),
    ] {
        assert!(refusal("t.xlsx", zipped(&[(file, "")]), "").contains(expected));
    }
    let mut locked = cfb::CompoundFile::create(Cursor::new(Vec::new())).unwrap();
    locked.create_stream("EncryptedPackage").unwrap();
    assert!(refusal("t.xlsx", locked.into_inner().into_inner(), "").contains("password"));
}

#[test]
fn damaged_workbooks_load_or_are_refused() {
    let mut dice = Dice::default();
    for write in WRITERS {
        let bytes = write(&[("s", CLEAN)]);
        assert!(refusal("t", &bytes[..bytes.len() / 2], "").contains("cut or damaged"));
        let filled = Vec::from_iter((0..bytes.len()).filter(|&at| !matches!(bytes[at], 0 | 255)));
        let refused = (0..300).filter(|_| {
            let mut bytes = bytes.clone();
            bytes[filled[dice.below(filled.len())]] = dice.below(256) as u8;
            load_as("t", bytes, "").is_err()
        });
        assert!(refused.count() > 30);
    }
}

/// A table in each format, with merged areas given as first and last row and first and last column,
/// and with the row and the column at the place `hidden` hidden.
fn formatted(table: &str, merged: &[[u16; 4]], hidden: u16) -> [Vec<u8>; 3] {
    let [mut of_xlsx, mut of_ods] = [String::new(), String::new()];
    let mut of_xls = Vec::new();
    let texts: Vec<_> = table.split([',', '\n']).collect();
    let mut shared = 0u32..;
    for (row, line) in (0..).zip(table.split('\n')) {
        of_xlsx += &format!("<row hidden='{}'>", u8::from(row == hidden));
        let visibility = if row == hidden { "collapse" } else { "visible" };
        of_ods += &format!("<table:table-row table:visibility='{visibility}'>");
        for (column, text) in (0..).zip(line.split(',')) {
            let area = merged.iter().find(|area| [area[0], area[2]] == [row, column]);
            let [high, wide] =
                area.map_or([1, 1], |area| [area[1] - row + 1, area[3] - column + 1]);
            of_xlsx += &format!("<c t='inlineStr'><is><t>{text}</t></is></c>");
            of_ods += &format!(
                "<table:table-cell office:value-type='string' table:number-rows-spanned='{high}' \
                 table:number-columns-spanned='{wide}'><text:p>{text}</text:p></table:table-cell>"
            );
            of_xls.extend(xls_cell(0xfd, row, column, &shared.next().unwrap().to_le_bytes()));
        }
        of_xlsx += "</row>";
        of_ods += "</table:table-row>";
    }
    let mut areas = String::new();
    for area @ &[top, bottom, left, right] in merged {
        let [left, right] = [left, right].map(|column| crate::text::letters(column.into()));
        areas += &format!("<mergeCell ref='{left}{}:{right}{}'/>", top + 1, bottom + 1);
        of_xls.extend(record(0xe5, &[&[1, 0], area.map(u16::to_le_bytes).as_flattened()]));
    }
    let place = hidden.to_le_bytes();
    of_xls.extend(record(0x208, &[&place, &[0; 10], &[0x20, 0, 0, 0]]));
    of_xls.extend(record(0x7d, &[&place, &place, &[0; 4], &[1, 0, 0, 0]]));
    let of_xlsx = format!(
        "<cols><col min='{0}' max='{0}' hidden='1'/></cols><sheetData>{of_xlsx}</sheetData>\
         <mergeCells>{areas}</mergeCells>",
        hidden + 1
    );
    let of_ods = format!(
        "<table:table table:name='s'><table:table-column table:number-columns-repeated='{hidden}'/>\
         <table:table-column table:visibility='collapse'/>{of_ods}</table:table>"
    );
    [xlsx_of(&[("s", of_xlsx)]), ods_of(&of_ods), xls_of(&texts, &[("s", of_xls)])]
}

#[test]
fn a_merged_cell_holds_for_all_its_places() {
    let text = "Trees,,\nn,t,u\n,,\na,x,p\n,,q\nb,y,\nNot to scale,,";
    let merged =
        [[0, 0, 0, 2], [1, 2, 0, 0], [3, 4, 0, 0], [3, 4, 1, 1], [5, 5, 1, 2], [6, 6, 0, 2]];
    for bytes in formatted(text, &merged, 99) {
        assert_eq!(read_as("t", &bytes, ""), read("n,t,u\na,x,p\na,x,q\nb,y,y"));
        assert!(load_as("t", &bytes, "").unwrap().warnings.is_empty());
    }
    for bytes in formatted("n,t,u\na,x,p\nb,,q", &[[1, 2, 1, 1]], 99) {
        assert_eq!(read_as("t", &bytes, "merged=first"), read("n,t,u\na,x,p\nb,,q"));
    }
    for bytes in formatted("n,Leaf,,\n,size,edge,bark\na,x,p,1", &[[0, 0, 1, 2]], 99) {
        assert_eq!(read_as("t", &bytes, "header=2"), read("n,Leaf size,Leaf edge,bark\na,x,p,1"));
    }
}

#[test]
fn hidden_rows_and_columns_are_read_and_mentioned() {
    let text = "n,t,u\na,x,p\nb,y,q";
    for bytes in formatted(text, &[], 2) {
        let said = |given| load_as("t", &bytes, given).unwrap().warnings[0].message().to_owned();
        assert_eq!(read_as("t", &bytes, ""), read(text));
        assert_eq!(said(""), "column C (`u`) and row 3 (`b`) are hidden, but were read");
        assert_eq!(said("ignore=u"), "row 3 (`b`) is hidden, but was read");
        assert!(said("items=columns").starts_with("row 3 (`b`) and column C (`u`) are"));
    }
}
