//! Formats that are not read, so that a refusal can say what the file is and what to do with it.

use crate::input::diagnostic::Diagnostic;

const EXPORT: &str = "export its table as CSV";
const COPY: &str = "copy its table into a spreadsheet, and save that as .xlsx or CSV";
const TYPE: &str = "type its table into a spreadsheet, and save that as .xlsx or CSV";
const UNPACK: &str = "unpack it, and give the file that holds the table";
const SAVE: &str = "open it in its program, and save it as .xlsx or CSV";

/// A format, and how to get a table out of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Foreign(&'static str, &'static str);

/// By their first bytes.
const BINARY: [(&[u8], Foreign); 23] = [
    (b"%PDF-", Foreign("a PDF document", COPY)),
    (b"\x89PNG", Foreign("a PNG picture", TYPE)),
    (b"\xff\xd8\xff", Foreign("a JPEG picture", TYPE)),
    (b"GIF89a", Foreign("a GIF picture", TYPE)),
    (b"II*\0", Foreign("a TIFF picture", TYPE)),
    (b"\x1f\x8b", Foreign("compressed with gzip", UNPACK)),
    (b"BZh91AY", Foreign("compressed with bzip2", UNPACK)),
    (b"\xfd7zXZ", Foreign("compressed with xz", UNPACK)),
    (b"\x28\xb5\x2f\xfd", Foreign("compressed with Zstandard", UNPACK)),
    (b"7z\xbc\xaf", Foreign("a 7-Zip archive", UNPACK)),
    (b"Rar!\x1a", Foreign("a RAR archive", UNPACK)),
    (b"SQLite format 3\0", Foreign("an SQLite database", EXPORT)),
    (b"\0\x01\0\0Standard ", Foreign("an Access database", EXPORT)),
    (b"PAR1\x15", Foreign("a Parquet file", EXPORT)),
    (b"ARROW1\0", Foreign("an Arrow or Feather file", EXPORT)),
    (b"\x89HDF", Foreign("an HDF5 file", EXPORT)),
    (b"\x93NUMPY", Foreign("a NumPy array", EXPORT)),
    (b"\x80\x04\x95", Foreign("a Python pickle", EXPORT)),
    (b"\x80\x05\x95", Foreign("a Python pickle", EXPORT)),
    (b"MATLAB 5.0 MAT", Foreign("a MATLAB file", EXPORT)),
    (b"$FL2@(#)", Foreign("an SPSS file", EXPORT)),
    (b"<stata_dta>", Foreign("a Stata file", EXPORT)),
    (b"{\\rtf", Foreign("an RTF document", COPY)),
];

impl Foreign {
    pub const WORD: Self = Self("a Word document", COPY);
    pub const OFFICE: Self = Self("an Office file that is no workbook", COPY);
    pub const ZIP: Self = Self("a ZIP archive", UNPACK);

    pub fn refusal(self, file: &str) -> Diagnostic {
        let message = format!("this is {}, which Deduce does not read", self.0);
        Diagnostic::new(file, message).with_hint(self.1.to_owned())
    }
}

pub(crate) fn binary(bytes: &[u8]) -> Option<Foreign> {
    let is_tar = bytes.get(257..262) == Some(b"ustar") && bytes[..257].contains(&0);
    let known = BINARY.into_iter().find(|(start, _)| bytes.starts_with(start));
    known.map(|(_, format)| format).or(is_tar.then_some(Foreign("a tar archive", UNPACK)))
}

/// A ZIP archive that is no workbook, by the names of its files in lower case.
pub(crate) fn zipped(names: &[String], mimetype: &str) -> Foreign {
    let has = |start: &str| names.iter().any(|name| name.starts_with(start));
    match () {
        () if has("xl/workbook.bin") => Foreign("a binary Excel workbook (.xlsb)", SAVE),
        () if has("word/") => Foreign::WORD,
        () if has("ppt/") => Foreign("a PowerPoint presentation", COPY),
        () if has("index/document.iwa") => Foreign("a document of Apple's Numbers or Pages", SAVE),
        () if mimetype.contains("opendocument") => {
            Foreign("an OpenDocument file that is no spreadsheet", COPY)
        }
        () => Foreign::ZIP,
    }
}

/// A text format that its first lines show beyond doubt, whatever the file is called.
pub(crate) fn by_content(text: &str) -> Option<Foreign> {
    let start = text.trim_start();
    let start = start[..start.floor_char_boundary(4096)].to_ascii_lowercase();
    let is_markup = ["<?xml", "<!doctype", "<html", "<table>", "<table "]
        .iter()
        .any(|tag| start.starts_with(tag));
    let mut lines = text.lines().map(str::trim).filter(|l| !l.is_empty() && !l.starts_with('%'));
    let first = lines.next().and_then(|line| line.split_whitespace().next()).unwrap_or_default();
    Some(match () {
        () if is_markup && start.contains("office:spreadsheet") && start.contains("<workbook") => {
            Foreign("a workbook in Excel 2003's XML", SAVE)
        }
        () if is_markup && start.contains("<office:document") => {
            Foreign("a flat OpenDocument file", SAVE)
        }
        () if is_markup
            && (start.contains("<html")
                || start.contains("<table")
                || start.contains("doctype html")) =>
        {
            Foreign(
                "a web page",
                "download the raw file that it shows, or copy its table into a spreadsheet",
            )
        }
        () if is_markup => Foreign("XML other than SDD", EXPORT),
        () if start.starts_with("version https://git-lfs") => {
            Foreign("a pointer to a file in Git LFS", "get the file itself with `git lfs pull`")
        }
        () if first.eq_ignore_ascii_case("@relation") => Foreign("Weka's ARFF", EXPORT),
        () => return None,
    })
}

/// A text format that is likely, where nothing says that the file is one that is read.
pub(crate) fn by_look(extension: &str, text: &str) -> Option<Foreign> {
    let lines = || text.lines().take(200).map(str::trim);
    let is_rule = |line: &str| {
        line.contains("--") && line.contains('|') && line.chars().all(|c| "|-: ".contains(c))
    };
    Some(match extension {
        _ if lines().any(is_rule) => Foreign("a Markdown table", COPY),
        _ if lines().any(|line| line.starts_with("\\begin{tabular")) => {
            Foreign("a LaTeX table", COPY)
        }
        "yaml" | "yml" => Foreign("YAML", "convert it to JSON"),
        "sql" => Foreign("an SQL script", EXPORT),
        _ if text.trim_start().starts_with('<') && text.trim_end().ends_with('>') => {
            Foreign("XML other than SDD", EXPORT)
        }
        _ => return None,
    })
}
