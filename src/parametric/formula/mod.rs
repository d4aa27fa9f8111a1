//! Formulas as text.
//!
//! | Step | Files |
//! |---|---|
//! | text to tokens, one run per coordinate | `lexer`, `layout`, `words` |
//! | tokens to a graph of subexpressions | `reading`, `parser`, `graph` |
//! | the graph in doubles | `program` |
//! | the graph as a rational map in the parameters, for every query | `rational` |
//! | the graph as an exact map with roots and constants, for its equation | `algebraic`, `tower` |

mod algebraic;
mod cyclotomic;
mod factored;
mod function;
mod graph;
mod greek;
mod layout;
mod lexer;
mod operands;
mod parser;
mod periods;
mod print;
mod program;
mod radicals;
mod rational;
mod reading;
mod sign;
mod terms;
mod tower;
mod turn;
mod words;

pub(crate) use algebraic::AlgebraicMap;
pub(crate) use parser::Juxtaposition;
pub(crate) use print::Notation;
pub(crate) use program::Program;
pub(crate) use rational::RationalForm;
pub use reading::FormulaOptions;
pub(crate) use reading::Reading;
pub(crate) use tower::Tower;
pub(crate) use turn::HalfAngle;
