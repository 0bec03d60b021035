//! The parameters that rules declare, as a form would ask for them.

use deduce_table::{LoadError, Source};

use super::syntax::ast::{Expr, Kind, ParamKind, Statement};
use super::syntax::statements::parse;

/// A `param` statement.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Parameter {
    /// Its name.
    pub name: String,
    /// Its default as written, without quotes.
    pub default: Option<String>,
    /// Whether it names a file.
    pub is_file: bool,
    /// The values that it may have, if the rules spell them out.
    pub choices: Vec<String>,
}

/// The parameters that rules in the Deduce language declare. The rules are only parsed.
pub fn parameters(source: &Source) -> Result<Vec<Parameter>, LoadError> {
    let text = |value: &Expr| source.text()[value.span.range()].trim_matches('"').to_owned();
    let is_literal = |value: &Expr| matches!(value.kind, Kind::Word(_) | Kind::Number(..));
    let describe = |statement: &Statement| {
        let Statement::Param(param) = statement else { return None };
        let choices = match (&param.kind, param.default.as_ref().map(|value| &value.kind)) {
            (ParamKind::Member(Expr { kind: Kind::Set(all), .. }), _)
                if all.iter().all(is_literal) =>
            {
                all.iter().map(text).collect()
            }
            (ParamKind::LikeDefault, Some(Kind::Truth(_))) => vec!["false".into(), "true".into()],
            _ => Vec::new(),
        };
        let (name, default) = (param.name.text.to_string(), param.default.as_ref().map(text));
        Some(Parameter { name, default, is_file: matches!(param.kind, ParamKind::File), choices })
    };
    Ok(parse(source)?.statements.iter().filter_map(describe).collect())
}
