//! The game named on the command line, and the values of flags.

use std::path::Path;
use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueHint};
use deduce_game::{Game, Until};
use deduce_lang::Loaded;
use deduce_strategy::{Rejection, Representation, Saved, Strategy};

use crate::failure::{self, Exit, Failure};
use crate::terminal::{self, counted, plain};

/// Warnings shown in full; a large model can have thousands.
const MAX_WARNINGS: usize = 20;

/// The most bytes in a saved strategy.
const MAX_STRATEGY_BYTES: u64 = 1 << 30;

#[derive(Args, Clone)]
pub struct GameArgs {
    /// A bundled game (see `deduce games`), or a file: .deduce, a table (.csv, .xlsx, .xls, .ods,
    /// .json, SDD), Cobra's .cobra or .in, or a Cobra model in Python (.py), which is executed
    #[arg(value_hint = ValueHint::FilePath)]
    pub game: String,
    /// Set a parameter of the game; may be repeated. A table has name, weight, ignore, header,
    /// items, sheet, any, either and thresholds
    #[arg(short = 'D', value_name = "NAME=VALUE", value_parser = setting)]
    pub settings: Vec<(String, String)>,
}

impl GameArgs {
    /// Loads the game and shows its warnings.
    pub fn load(&self) -> Result<Loaded, Failure> {
        let loaded = deduce_lang::load(&self.game, &self.settings);
        let warnings = loaded.as_ref().map_or_else(|error| error.warnings(), |l| &l.warnings[..]);
        warnings.iter().take(MAX_WARNINGS).for_each(failure::warn);
        if let Some(more @ 1..) = warnings.len().checked_sub(MAX_WARNINGS) {
            terminal::note(format!("{} not shown", counted(more as u64, "more warning")));
        }
        Ok(loaded?)
    }
}

/// Such as `Mastermind (pegs=4, colors=6)`.
pub fn title(game: &Game, settings: &[(String, String)]) -> String {
    let settings: Vec<_> = settings.iter().map(|(name, value)| format!("{name}={value}")).collect();
    match settings.is_empty() {
        true => plain(game.name()),
        false => plain(format!("{} ({})", game.name(), settings.join(", "))),
    }
}

/// The bytes of a saved strategy or a certificate.
pub fn read_stored(path: &Path) -> Result<Vec<u8>, Failure> {
    use std::io::Read;
    let unreadable = |problem| {
        Failure::new(
            Exit::Usage,
            "bad-input",
            format!("cannot read `{}`: {problem}", path.display()),
        )
    };
    let file = std::fs::File::open(path).map_err(|error| unreadable(error.to_string()))?;
    let (mut bytes, length) = (Vec::new(), file.metadata().map_or(0, |about| about.len()));
    if length <= MAX_STRATEGY_BYTES {
        let read = file.take(MAX_STRATEGY_BYTES + 1).read_to_end(&mut bytes);
        read.map_err(|error| unreadable(error.to_string()))?;
    }
    if length.max(bytes.len() as u64) > MAX_STRATEGY_BYTES {
        return Err(unreadable("it is larger than 1 GiB, which is the limit".into()));
    }
    Ok(bytes)
}

/// Reads a saved strategy for `game`. If it starts after some moves, so does `game` from now on.
pub fn read_strategy(game: &mut Game, path: &Path) -> Result<Saved, Failure> {
    let bytes = read_stored(path)?;
    if let Some(later) = Saved::later_game(game, &bytes)? {
        *game = later;
    }
    Ok(Saved::read(game, &bytes)?)
}

impl From<Rejection> for Failure {
    fn from(rejection: Rejection) -> Self {
        let (exit, hint) = match rejection {
            Rejection::Damaged(_) => (Exit::Usage, Some("only .json and .bin files can be read")),
            Rejection::UnknownVersion(_) | Rejection::TooLarge(_) | Rejection::Totals(_) => {
                (Exit::Usage, None)
            }
            Rejection::AnotherGame(_) => (Exit::No, Some("give the -D settings that `solve` had")),
            _ => (Exit::No, None),
        };
        Self::new(exit, rejection.kind(), rejection).hint(hint.map(String::from))
    }
}

fn setting(text: &str) -> Result<(String, String), String> {
    match text.split_once('=') {
        Some((name, value)) if !name.trim().is_empty() => Ok((name.trim().into(), value.into())),
        _ => Err("write NAME=VALUE, such as `pegs=4`".into()),
    }
}

pub fn strategy() -> impl TypedValueParser<Value = Strategy> {
    let names = Strategy::every().map(Strategy::name);
    PossibleValuesParser::new(names).try_map(|name| name.parse())
}

pub fn until() -> impl TypedValueParser<Value = Until> {
    PossibleValuesParser::new(["known", "played"]).try_map(|name| name.parse())
}

pub fn representation() -> impl TypedValueParser<Value = Representation> {
    PossibleValuesParser::new(["auto", "listed", "symbolic"]).try_map(|name| name.parse())
}

pub fn seconds(text: &str) -> Result<Duration, String> {
    // Longer limits are none in effect, and would overflow a deadline.
    let number = text.trim().parse().ok().filter(|seconds| *seconds >= 0.0);
    let seconds = number.ok_or("write a number of seconds, such as `90` or `0.5`")?;
    Ok(Duration::from_secs_f64(f64::min(seconds, 1e9)))
}

/// Bytes, with an optional K, M, G or T for powers of 1024.
pub fn size(text: &str) -> Result<u64, String> {
    let upper = text.trim().to_ascii_uppercase();
    let (number, unit) = upper.split_at(upper.find(char::is_alphabetic).unwrap_or(upper.len()));
    let unit = unit
        .strip_suffix("IB")
        .filter(|unit| !unit.is_empty())
        .or(unit.strip_suffix('B'))
        .unwrap_or(unit);
    let power = ["", "K", "M", "G", "T"].iter().position(|&known| known == unit);
    let bytes =
        number.trim().parse::<f64>().ok().zip(power).map(|(n, p)| n * 1024f64.powi(p as i32));
    match bytes {
        Some(bytes) if bytes >= f64::from(1 << 20) => Ok(bytes as u64),
        _ => Err("write a size of at least 1M, such as `512M` or `4G`".into()),
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn sizes_have_units() {
        for text in ["1536M", "1.5g", "1.5 GB", "1536MiB", "1610612736"] {
            assert_eq!(super::size(text), Ok(3 << 29), "{text}");
        }
        for text in ["", "512", "-1G", "1X", "G", "nan"] {
            assert!(super::size(text).is_err(), "{text}");
        }
    }
}
