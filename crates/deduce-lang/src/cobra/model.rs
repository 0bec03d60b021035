//! Parses the statements of a model, and checks every name and position in them.

use std::ops::Range;

use deduce_game::MAX_VARIABLES;
use deduce_game::spelling::{excerpt, suggest};
use rustc_hash::FxHashMap;

use super::formula::{Formulas, Operand, Operator};
use super::lexer::{Lexer, STATEMENTS, Token};
use super::remark::Remark;

/// A model as written.
#[derive(Debug, Default)]
pub(super) struct Model<'a> {
    pub variables: Names<'a>,
    pub alphabet: Names<'a>,
    mapping_names: Names<'a>,
    /// For each mapping, the span of its name and the variable of each parameter.
    pub mappings: Vec<(Range<usize>, Vec<u32>)>,
    pub formulas: Formulas,
    /// The span of each keyword `CONSTRAINT`, and its formula.
    pub constraints: Vec<(Range<usize>, Operand)>,
    pub experiments: Vec<Experiment<'a>>,
    pub warnings: Vec<Remark>,
}

/// An `EXPERIMENT` and the statements that belong to it. Positions are numbered from 0.
#[derive(Debug, Default)]
pub(super) struct Experiment<'a> {
    pub name: &'a str,
    pub span: Range<usize>,
    pub positions: usize,
    /// Each list here and in `sorted` is strictly increasing.
    pub distinct: Vec<Vec<usize>>,
    pub sorted: Vec<Vec<usize>>,
    pub formulas: Formulas,
    pub outcomes: Vec<Outcome<'a>>,
}

#[derive(Debug)]
pub(super) struct Outcome<'a> {
    pub name: &'a str,
    pub formula: Operand,
    pub is_final: bool,
}

/// Different names, numbered as declared.
#[derive(Debug, Default)]
pub(super) struct Names<'a> {
    pub list: Vec<&'a str>,
    numbers: FxHashMap<&'a str, u32>,
}

impl<'a> Names<'a> {
    fn declare(&mut self, lexer: &mut Lexer<'a>, kind: &str) -> Result<(), Remark> {
        let name = lexer.name(&format!("the name of a {kind}"))?;
        if self.numbers.insert(name, self.list.len() as u32).is_some() {
            let message = format!("the {kind} `{}` is declared twice", excerpt(name));
            return Err(Remark::new(&lexer.last, message).hint("remove or rename one of the two"));
        }
        self.list.push(name);
        within_limit(self.list.len(), kind, &lexer.last)
    }

    /// The number of a name that was just read, which `statement` should have declared.
    fn find(&self, name: &str, span: &Range<usize>, statement: &str) -> Result<u32, Remark> {
        self.numbers.get(name).copied().ok_or_else(|| {
            let kind = statement.to_lowercase();
            let close = suggest(name, self.list.iter().copied());
            Remark::new(span, format!("there is no {kind} `{}`", excerpt(name)))
                .hint(close.unwrap_or_else(|| format!("declare it first, with {statement}")))
        })
    }
}

pub(super) fn parse(text: &str) -> Result<Model<'_>, Remark> {
    let (mut lexer, mut model) = (Lexer::new(text)?, Model::default());
    let mut positions = 0;
    while lexer.token != Token::End {
        let Token::Statement(keyword) = lexer.token else {
            return Err(stray(&lexer));
        };
        lexer.advance()?;
        model.statement(keyword, &mut lexer)?;
        if let ("EXPERIMENT", Some(experiment)) = (keyword, model.experiments.last()) {
            positions += experiment.positions.max(1);
            within_limit(positions, "experiments and position", &lexer.last)?;
        }
    }
    model.check_whole(&lexer.last)?;
    Ok(model)
}

impl<'a> Model<'a> {
    fn statement(&mut self, keyword: &str, lexer: &mut Lexer<'a>) -> Result<(), Remark> {
        let span = lexer.last.clone();
        match keyword {
            "VARIABLE" | "VARIABLES" => {
                list(lexer, |lexer| self.variables.declare(lexer, "variable"))?;
            }
            "ALPHABET" if !self.alphabet.list.is_empty() => {
                return Err(Remark::new(&span, "the alphabet is declared twice")
                    .hint("list all parameters in one ALPHABET"));
            }
            "ALPHABET" => {
                list(lexer, |lexer| self.alphabet.declare(lexer, "parameter"))?;
            }
            "MAPPING" => {
                self.mapping_names.declare(lexer, "mapping")?;
                let span = lexer.last.clone();
                let variables = list(lexer, |lexer| {
                    self.variables.find(lexer.name("a variable")?, &lexer.last, "VARIABLE")
                })?;
                self.mappings.push((span, variables));
            }
            "CONSTRAINT" => {
                let atom = |lexer: &mut _| atom(lexer, &self.variables, &self.mapping_names, None);
                self.constraints.push((span, self.formulas.parse(lexer, atom)?));
            }
            "EXPERIMENT" => {
                let (name, span) = (lexer.name("the experiment's name")?, lexer.last.clone());
                let positions = lexer.number("the number of its parameters")? as usize;
                self.experiments.push(Experiment { name, span, positions, ..Default::default() });
            }
            _ => {
                let Some(experiment) = self.experiments.last_mut() else {
                    return Err(Remark::new(&span, format!("{keyword} belongs to no experiment"))
                        .hint("put it after an EXPERIMENT"));
                };
                if keyword.starts_with("PARAMS") {
                    return experiment.restrict(lexer, keyword == "PARAMS_SORTED");
                }
                let name = lexer.name("the outcome's name")?;
                let positions = Some(experiment.positions);
                let formula = experiment.formulas.parse(lexer, |lexer| {
                    atom(lexer, &self.variables, &self.mapping_names, positions)
                })?;
                experiment.outcomes.push(Outcome { name, formula, is_final: keyword == "OUTCOME" });
            }
        }
        Ok(())
    }

    fn check_whole(&mut self, end: &Range<usize>) -> Result<(), Remark> {
        if self.variables.list.is_empty() || self.experiments.is_empty() {
            let lacking = if self.variables.list.is_empty() { "VARIABLES" } else { "EXPERIMENT" };
            return Err(Remark::new(end, format!("the model ends without any {lacking}"))
                .hint("a game needs VARIABLES, and an EXPERIMENT with its OUTCOMEs"));
        }
        let size = self.alphabet.list.len();
        for experiment in &self.experiments {
            let fault = |problem: &str| {
                let message = format!("the experiment `{}` {problem}", excerpt(experiment.name));
                Remark::new(&experiment.span, message)
            };
            if experiment.outcomes.is_empty() {
                return Err(
                    fault("has no outcome").hint("add an OUTCOME for each thing it can show")
                );
            }
            if experiment.positions > 0 && size == 0 {
                return Err(
                    fault("takes parameters, but there are none").hint("list them with ALPHABET")
                );
            }
        }
        for (span, variables) in self.mappings.iter().filter(|mapping| mapping.1.len() != size) {
            let count = variables.len();
            let message = format!("the mapping's length is {count}, but the alphabet's is {size}");
            let remark = Remark::new(span, message);
            if count < size {
                return Err(remark.hint("give one variable per parameter"));
            }
            if self.warnings.is_empty() {
                self.warnings
                    .push(remark.hint("the variables past the alphabet's end are ignored"));
            }
        }
        Ok(())
    }
}

impl Experiment<'_> {
    fn restrict(&mut self, lexer: &mut Lexer, is_sorted: bool) -> Result<(), Remark> {
        let start = lexer.span.start;
        let mut group = list(lexer, |lexer| position(lexer, self.positions))?;
        if !is_sorted {
            group.sort_unstable();
        }
        if let Some(pair) = group.windows(2).find(|pair| pair[0] >= pair[1]) {
            let span = start..lexer.last.end;
            return Err(match pair[0] == pair[1] {
                true => Remark::new(&span, format!("position {} is listed twice", pair[0] + 1))
                    .hint("list each position once"),
                false => Remark::new(&span, "these positions are not in increasing order")
                    .hint("as in Cobra, only an earlier position can be held below a later one"),
            });
        }
        if is_sorted { &mut self.sorted } else { &mut self.distinct }.push(group);
        Ok(())
    }
}

/// Reads `x` or `F$1`. A constraint has no `positions`.
fn atom(
    lexer: &mut Lexer,
    variables: &Names,
    mappings: &Names,
    positions: Option<usize>,
) -> Result<Operator, Remark> {
    let (name, span) = (lexer.name("a variable")?, lexer.last.clone());
    if !lexer.eat(Token::Mark('$'))? {
        return variables.find(name, &span, "VARIABLE").map(Operator::Variable).map_err(|error| {
            if mappings.numbers.contains_key(name) {
                error
                    .hint(format!("it is a mapping, which takes a position: `{}$1`", excerpt(name)))
            } else if name.eq_ignore_ascii_case("not") {
                error.hint("negation is written `!`")
            } else if lexer.token == Token::Mark('-') {
                error.hint("the counts are `Exactly-k(…)`, `AtLeast-k(…)` and `AtMost-k(…)`")
            } else {
                error
            }
        });
    }
    let Some(positions) = positions else {
        return Err(Remark::new(&(span.start..lexer.span.end), "a constraint has no parameters")
            .hint("`$` can be used only in an outcome"));
    };
    let mapping = mappings.find(name, &span, "MAPPING")?;
    Ok(Operator::Mapped { mapping, position: position(lexer, positions)? as u32 })
}

fn position(lexer: &mut Lexer, positions: usize) -> Result<usize, Remark> {
    let number = lexer.number("a position")? as usize;
    if (1..=positions).contains(&number) {
        return Ok(number - 1);
    }
    let hint = match positions {
        0 => "it is declared with 0 parameters".to_owned(),
        _ => format!("its positions run from 1 to {positions}"),
    };
    Err(Remark::new(&lexer.last, format!("the experiment has no position {number}")).hint(hint))
}

/// One or more items, with commas between.
fn list<'a, T>(
    lexer: &mut Lexer<'a>,
    mut item: impl FnMut(&mut Lexer<'a>) -> Result<T, Remark>,
) -> Result<Vec<T>, Remark> {
    let mut items = vec![item(lexer)?];
    while lexer.eat(Token::Mark(','))? {
        items.push(item(lexer)?);
    }
    Ok(items)
}

/// Explains a token that stands where a statement should start.
fn stray(lexer: &Lexer) -> Remark {
    let word = lexer.text();
    let hint = match lexer.token {
        Token::Mark(')') => Some("no bracket is open".to_owned()),
        Token::Name(_) => suggest(word, STATEMENTS),
        _ => None,
    };
    let usual = || match lexer.last.is_empty() {
        true => format!("the statements are {}", STATEMENTS.join(", ")),
        false => "is a comma or an operator missing before it?".to_owned(),
    };
    lexer.expected("a statement").hint(hint.unwrap_or_else(usual))
}

fn within_limit(count: usize, kind: &str, span: &Range<usize>) -> Result<(), Remark> {
    if count <= MAX_VARIABLES {
        return Ok(());
    }
    let message = format!("the model has more than {MAX_VARIABLES} {kind}s, which is the limit");
    Err(Remark::new(span, message))
}
