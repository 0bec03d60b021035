//! A sheet of an `.xlsx`, `.xls` or `.ods` workbook, read by `calamine`.

use std::io::Cursor;
use std::panic::{AssertUnwindSafe, catch_unwind};

use calamine::{
    Data, ExcelDateTime, Ods, Reader, SheetType, SheetVisible, Sheets, Xls, XlsOptions, Xlsx,
};

use super::{choice, formatting, unpacked, unpacked_xls};
use crate::input::diagnostic::Diagnostic;
use crate::input::source::Source;
use crate::limits::{WORKBOOK_MAX_AREA, WORKBOOK_MAX_SHEETS};
use crate::sheet::{Formatting, Origin, Sheet};
use crate::text::quoted;

/// The most cells that are counted in a sheet that is not read.
const MAX_COUNTED: usize = 20_000;

struct Workbook<'a> {
    source: &'a Source,
    bytes: &'a [u8],
    sheets: Sheets<Cursor<&'a [u8]>>,
}

pub(super) fn read(
    source: &Source,
    bytes: &[u8],
    wanted: Option<&str>,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Sheet, Diagnostic> {
    // `calamine` indexes by lengths that it takes from the file.
    let read = AssertUnwindSafe(|| Workbook::open(source, bytes)?.pick(wanted, warnings));
    catch_unwind(read).unwrap_or_else(|_| Err(unpacked::damaged(source, "a record is cut short")))
}

impl<'a> Workbook<'a> {
    fn open(source: &'a Source, bytes: &'a [u8]) -> Result<Self, Diagnostic> {
        let damaged = |cause: String| unpacked::damaged(source, cause);
        let file = Cursor::new(bytes);
        let sheets = if !bytes.starts_with(b"PK") {
            unpacked_xls::check(source, bytes)?;
            let mut options = XlsOptions::default();
            options.max_cells = WORKBOOK_MAX_AREA;
            Sheets::Xls(Xls::new_with_options(file, options).map_err(|error| match error {
                calamine::XlsError::CellLimitExceeded { .. } => unpacked::too_sparse(source),
                calamine::XlsError::Password => unpacked::locked(source),
                error => damaged(error.to_string()),
            })?)
        } else if unpacked::check(source, bytes)? == unpacked::Kind::Ods {
            Sheets::Ods(Ods::new(file).map_err(|error| damaged(error.to_string()))?)
        } else {
            Sheets::Xlsx(Xlsx::new(file).map_err(|error| damaged(error.to_string()))?)
        };
        Ok(Self { source, bytes, sheets })
    }

    /// The sheet that is wanted, or else the first that has cells. Hidden sheets come last.
    fn pick(
        mut self,
        wanted: Option<&str>,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Sheet, Diagnostic> {
        let mut all = self.sheets.sheets_metadata().to_vec();
        all.retain(|sheet| sheet.typ == SheetType::WorkSheet);
        all.sort_by_key(|sheet| sheet.visible != SheetVisible::Visible);
        let fault = |message: String| Err(Diagnostic::new(self.source.name(), message));
        if all.len() > WORKBOOK_MAX_SHEETS {
            return fault(format!(
                "the workbook has more than {WORKBOOK_MAX_SHEETS} sheets, which is the limit"
            ));
        }
        let names: Vec<_> = all.iter().map(|sheet| sheet.name.clone()).collect();
        let places = match wanted {
            Some(wanted) => choice::named(self.source, &names, wanted).map(|at| at..at + 1)?,
            None => 0..names.len(),
        };
        for place in places {
            let mut sheet = Sheet::new(self.source, Origin::Workbook(names[place].clone()));
            let mut cells = 0;
            self.visit(&names[place], |(row, column), value| {
                cells += 1;
                sheet.set(row as usize + 1, column, [text(value)]).map(|()| true)
            })?;
            if sheet.rows.is_empty() {
                continue;
            }
            sheet.sort();
            sheet.formatting = self.formatting(&names[place]).unwrap_or_default();
            sheet.left_out = choice::others("sheet", &names, place);
            let shown = all[place + 1..].iter().filter(|s| s.visible == SheetVisible::Visible);
            let later: Vec<_> = shown.map(|sheet| &sheet.name[..]).collect();
            let is_doubtful = wanted.is_none() && cells < MAX_COUNTED;
            if let Some(fuller) = is_doubtful.then(|| self.fuller(&later, cells)).flatten() {
                let (read, other) = (quoted(&names[place]), quoted(fuller));
                let warning =
                    sheet.whole(format!("the sheet {read} was read, but {other} has more cells"));
                warnings
                    .push(warning.with_remedy("if that is the table", [("sheet", fuller.into())]));
            }
            return Ok(sheet);
        }
        fault(match wanted {
            Some(wanted) => format!("the sheet {} is empty", quoted(wanted)),
            None => "the workbook has no sheet with cells".into(),
        })
    }

    fn formatting(&self, name: &str) -> Option<Formatting> {
        match &self.sheets {
            Sheets::Xlsx(_) => formatting::of_xlsx(self.bytes, name),
            Sheets::Ods(_) => formatting::of_ods(self.bytes, name),
            sheets => {
                let place = sheets.sheets_metadata().iter().position(|sheet| sheet.name == name)?;
                unpacked_xls::formatting(self.source, self.bytes, place)
            }
        }
    }

    /// The fullest of these sheets, if it has more than `cells`. The first is often a cover page.
    fn fuller<'n>(&mut self, names: &[&'n str], cells: usize) -> Option<&'n str> {
        let count = |&name: &&'n str| {
            let mut count = 0;
            let counted = self.visit(name, |_, _| {
                count += 1;
                Ok(count < MAX_COUNTED)
            });
            (counted.map_or(0, |()| count), name)
        };
        let counts = names.iter().rev().map(count);
        counts
            .max_by_key(|&(count, _)| count)
            .filter(|&(count, _)| count > cells)
            .map(|best| best.1)
    }

    /// Hands over each cell that is not empty, with its row and column, while `take` says to go on.
    fn visit(
        &mut self,
        name: &str,
        mut take: impl FnMut((u32, u32), &Data) -> Result<bool, Diagnostic>,
    ) -> Result<(), Diagnostic> {
        let damaged = |cause: String| unpacked::damaged(self.source, cause);
        // Cell by cell, so that one far from the others costs nothing.
        if let Sheets::Xlsx(book) = &mut self.sheets {
            let mut cells =
                book.worksheet_cells_reader(name).map_err(|e| damaged(e.to_string()))?;
            while let Some(cell) = cells.next_cell().map_err(|e| damaged(e.to_string()))? {
                let value = Data::from(cell.get_value().clone());
                if value != Data::Empty && !take(cell.get_position(), &value)? {
                    break;
                }
            }
            return Ok(());
        }
        let range = self.sheets.worksheet_range(name).map_err(|e| damaged(e.to_string()))?;
        let (top, left) = range.start().unwrap_or_default();
        for (row, column, value) in range.used_cells() {
            if !take((top + row as u32, left + column as u32), value)? {
                break;
            }
        }
        Ok(())
    }
}

/// A value as a spreadsheet would show it without a format.
fn text(value: &Data) -> String {
    match value {
        // With 15 digits, `=0.1+0.2` is 0.3.
        Data::Float(number) => format!("{number:.14e}").parse().unwrap_or(*number).to_string(),
        Data::Bool(truth) => truth.to_string().to_uppercase(),
        Data::DateTime(time) => date(time),
        other => other.to_string(),
    }
}

fn date(time: &ExcelDateTime) -> String {
    // The last day that a spreadsheet has is in the year 9999.
    const LAST_DAY: f64 = 2_958_466.0;
    let days = time.as_f64();
    if !(0.0..LAST_DAY).contains(&days) {
        return days.to_string();
    }
    if time.is_duration() || days < 1.0 {
        let seconds = (days * 86_400.0).round() as u64;
        return format!("{}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60);
    }
    match time.to_ymd_hms_milli() {
        (year, month, day, 0, 0, 0, _) => format!("{year}-{month:02}-{day:02}"),
        (year, month, day, hour, minute, second, _) => {
            format!("{year}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}")
        }
    }
}
