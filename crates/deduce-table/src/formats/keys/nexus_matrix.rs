//! The matrix of NEXUS: a symbol for each taxon and character.

use rustc_hash::FxHashMap;

use super::character::Score;
use super::nexus_text::{Word, option};
use crate::input::diagnostic::Diagnostic;
use crate::input::source::Source;
use crate::limits::TABLE_MAX_CELLS;
use crate::text::fold;

/// The letters that stand for several bases, or for several amino acids.
const BASES: &str = "R=AG Y=CT M=AC K=GT S=CG W=AT H=ACT B=CGT V=ACG D=AGT N=ACGT X=ACGT U=T";
const ACIDS: &str = "B=DN Z=EQ X=?";

/// What the command `FORMAT` says.
pub(super) struct Format {
    /// That of each state.
    pub symbols: Vec<char>,
    missing: char,
    gap: Option<char>,
    /// It stands for what the first taxon has.
    same: Option<char>,
    /// Each stands for some symbols.
    equated: FxHashMap<char, String>,
    respects_case: bool,
    is_interleaved: bool,
}

impl Format {
    pub fn read(source: &Source, command: &[Word]) -> Result<Self, Diagnostic> {
        let is_on = |name| {
            let is_off = option(command, name).is_some_and(|value| fold(value) == "no");
            command.iter().find(|word| word.is(name) && !is_off)
        };
        let unread = ["TRANSPOSE", "NOLABELS", "TOKENS", "CONTINUOUS", "MIXED"];
        if let Some(word) = unread.into_iter().find_map(is_on) {
            let hint = "export the matrix as CSV, or with a row of single symbols for each taxon";
            return Err(word
                .fault(source, "is a kind of matrix that is not read")
                .with_hint(hint.to_owned()));
        }
        let given = option(command, "SYMBOLS").map(|symbols| expanded(&symbols));
        let (symbols, equated) = match &*fold(option(command, "DATATYPE").unwrap_or_default()) {
            "dna" | "nucleotide" => ("ACGT".into(), BASES.into()),
            "rna" => ("ACGU".into(), BASES.replace('T', "U").replace("U=U", "T=U")),
            "protein" => ("ACDEFGHIKLMNPQRSTVWY*".into(), ACIDS.into()),
            // The standard has just 0 and 1, but many writers leave out that they use more.
            _ if given.is_none() => ("0123456789".into(), String::new()),
            _ => (String::new(), String::new()),
        };
        let sign = |name| option(command, name).and_then(|text| text.chars().next());
        let mut format = Self {
            symbols: Vec::new(),
            missing: sign("MISSING").unwrap_or('?'),
            gap: sign("GAP").or(Some('-')),
            same: sign("MATCHCHAR"),
            equated: FxHashMap::default(),
            respects_case: is_on("RESPECTCASE").is_some(),
            is_interleaved: is_on("INTERLEAVE").is_some(),
        };
        for symbol in symbols.chars().chain(given.unwrap_or_default().chars()) {
            let symbol = format.cased(symbol);
            if !format.symbols.contains(&symbol) && format.symbols.len() < 256 {
                format.symbols.push(symbol);
            }
        }
        let all = format!("{equated} {}", option(command, "EQUATE").unwrap_or_default());
        let all = all.replace(" = ", "=");
        let pieces: Vec<_> = all.split('=').collect();
        for (at, pair) in pieces.windows(2).enumerate() {
            let mut meaning = pair[1].trim_end().chars();
            // Each piece but the last ends in the next symbol to be defined.
            if at + 2 < pieces.len() {
                meaning.next_back();
            }
            let meaning = meaning.filter(|&letter| !" ,(){}".contains(letter)).collect();
            let symbol = pair[0].chars().next_back().map(|symbol| format.cased(symbol));
            format.equated.extend(symbol.map(|symbol| (symbol, meaning)));
        }
        Ok(format)
    }

    fn cased(&self, symbol: char) -> char {
        if self.respects_case { symbol } else { symbol.to_ascii_uppercase() }
    }

    /// What some symbols allow together, unless one is not defined.
    fn score(&self, symbols: &str) -> Option<Score> {
        let mut score = Score::default();
        for written in symbols.chars() {
            let own = written.to_string();
            let is_state = self.symbols.contains(&self.cased(written));
            let meaning = self.equated.get(&self.cased(written)).filter(|_| !is_state);
            for symbol in meaning.unwrap_or(&own).chars() {
                match self.symbols.iter().position(|&known| known == self.cased(symbol)) {
                    _ if self.cased(symbol) == self.cased(self.missing) => score.is_partial = true,
                    Some(state) => score.states.push(state),
                    None if Some(symbol) == self.gap => score.is_inapplicable = true,
                    None => return None,
                }
            }
        }
        score.states.sort_unstable();
        score.states.dedup();
        Some(score)
    }
}

/// Symbols without spaces, and with `0~3` spelt out.
fn expanded(text: &str) -> String {
    let mut out = String::new();
    let mut letters = text.chars().filter(|&letter| !letter.is_whitespace() && letter != ',');
    while let Some(letter) = letters.next() {
        match out.chars().next_back().filter(|_| letter == '~') {
            Some(first) => out.extend((first..=letters.next().unwrap_or(first)).skip(1).take(64)),
            None => out.push(letter),
        }
    }
    out
}

/// Each taxon's name, and a score for each of so many characters. A state is a place in the symbols.
pub(super) fn rows(
    source: &Source,
    matrix: &[Word],
    format: &Format,
    count: usize,
) -> Result<Vec<(String, Vec<Score>)>, Diagnostic> {
    let mut rows = Vec::<(String, Vec<Score>)>::new();
    let mut places = FxHashMap::default();
    let mut words = matrix[1..].iter().copied().peekable();
    while let Some(name) = words.next() {
        let mut row = rows.len();
        if format.is_interleaved {
            row = *places.entry(fold(name.label()).into_owned()).or_insert(row);
        }
        rows.extend((row == rows.len()).then(|| (name.label(), Vec::new())));
        if rows.len().saturating_mul(count) > TABLE_MAX_CELLS {
            return Err(name.fault(
                source,
                &format!("takes the matrix past {TABLE_MAX_CELLS} cells, the limit"),
            ));
        }
        let goes_on = |word: &Word, length| match format.is_interleaved {
            true => !word.starts_line,
            false => length < count,
        };
        while let Some(word) = words.next_if(|word| goes_on(word, rows[row].1.len())) {
            let cells = match word.text {
                // A taxon has both states, or one of them. A specimen may show either.
                "(" | "{" => {
                    let inner = words.by_ref().take_while(|word| !word.is(")") && !word.is("}"));
                    vec![expanded(&String::from_iter(inner.map(|word| word.text)))]
                }
                text => text.chars().take(count + 1).map(String::from).collect(),
            };
            for cell in cells {
                let score = match format.same.is_some_and(|same| cell.chars().eq([same])) {
                    true => rows[0].1.get(rows[row].1.len()).cloned(),
                    false => format.score(&cell),
                };
                let score = score.filter(|_| rows[row].1.len() < count).ok_or_else(|| {
                    let problem = format!("does not fit the row of `{}`", rows[row].0);
                    let hint =
                        format!("a row has {count} states, each one of the `SYMBOLS` in `FORMAT`");
                    word.fault(source, &problem).with_hint(hint)
                })?;
                rows[row].1.push(score);
            }
        }
    }
    match rows.iter().find(|row| row.1.len() < count) {
        Some((name, scores)) => {
            let problem = format!("gives `{name}` only {} of {count} states", scores.len());
            Err(matrix[0].fault(source, &problem))
        }
        None => Ok(rows),
    }
}
