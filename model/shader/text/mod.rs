//! Assembly text: tokens, the C preprocessor, and the parser.

mod condition;
mod lexer;
mod macros;
mod operand;
mod parser;
mod preprocess;

pub(crate) use lexer::integer;
pub(crate) use parser::parse;
pub(crate) use preprocess::{Environment, Includes, preprocess};
