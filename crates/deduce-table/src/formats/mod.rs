//! The formats of tables. Each fills a sheet with rows and cells.

mod choice;
mod delimited;
mod formatting;
pub(crate) mod frame;
mod json;
pub(crate) mod keys;
mod spaces;
mod unpacked;
mod unpacked_xls;
mod workbook;
mod xml;

use self::frame::Frame;
use crate::input::diagnostic::Diagnostic;
use crate::input::source::Source;
use crate::limits::RECORDS_MAX_BYTES;
use crate::parameters::Parameters;
use crate::sheet::Sheet;

/// Where the cells are, and in what form.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Input<'a> {
    /// In the source, between separators or spaces.
    Text,
    Json,
    Sdd,
    Delta,
    Nexus,
    /// In these bytes; the source only names them.
    Workbook(&'a [u8]),
    /// Here; the source only names them.
    Frame(&'a Frame),
}

pub(crate) fn read(
    source: &Source,
    input: Input,
    given: &Parameters,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Sheet, Diagnostic> {
    let fault = |message: String| Err(Diagnostic::new(source.name(), message));
    let wanted = given.sheet.as_deref();
    match input {
        Input::Json | Input::Sdd | Input::Delta | Input::Nexus
            if source.text().len() > RECORDS_MAX_BYTES =>
        {
            let most = RECORDS_MAX_BYTES >> 20;
            fault(format!("the file is larger than {most} MiB, which is the limit for its format"))
        }
        Input::Text if u32::try_from(source.text().len()).is_err() => {
            fault("the text is larger than 4 GiB".into())
        }
        Input::Text | Input::Delta if wanted.is_some() => {
            fault("`sheet` is given, but this is a text file, which has no sheets".into())
        }
        Input::Text => {
            let (separator, start) = delimited::separator(source);
            // The last row of any table that a separator fits has that separator.
            let last = source.text().trim_end_matches('\n').rsplit('\n').next().unwrap_or_default();
            let is_doubtful = start == 0 && !last.contains(separator);
            // Rows such as `big cat,4` are alike in their spaces too, and may be only damaged.
            let lines = source.text().lines().filter(|line| !line.starts_with('#'));
            let marked =
                lines.take(delimited::SAMPLE).filter(|line| line.contains(delimited::SEPARATORS));
            match is_doubtful.then(|| spaces::fit(source.text())).flatten() {
                Some((gap, alike)) if 4 * marked.count() <= alike => spaces::read(source, gap),
                _ => delimited::read(source, separator, start),
            }
        }
        Input::Frame(_) if wanted.is_some() => fault("a frame has no sheets".into()),
        Input::Frame(frame) => frame.sheet(source),
        Input::Json => json::read(source, wanted),
        Input::Sdd => keys::sdd::read(source, wanted, warnings),
        Input::Delta => keys::delta::read(source, warnings),
        Input::Nexus => keys::nexus::read(source, wanted, warnings),
        Input::Workbook(bytes) => workbook::read(source, bytes, wanted, warnings),
    }
}

/// Whether a text looks like rows of cells between spaces.
pub(crate) fn is_spaced(text: &str) -> bool {
    spaces::fit(text).is_some()
}
