//! From text to a syntax tree in which every name is resolved.

pub(crate) mod ast;
mod cursor;
mod expressions;
mod lexer;
mod moving;
mod operands;
pub(crate) mod statements;
