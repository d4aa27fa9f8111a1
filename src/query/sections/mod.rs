//! Surface against surface, with no branch lost.
//!
//! | Stage | Files |
//! |---|---|
//! | the surfaces, as pairs of spans or of a span and a model | `job`, `span`, `level`, `pair` |
//! | proofs that cells hold no curve or one arc | `search`, `cell`, `proof`, `separator`, `seams` |
//! | what cannot be proven: tangency and coincidence | `contact`, `zone`, `overlap` |
//! | tracing each curve within a pair | `march`, `node`, `border` |
//! | cubics and polylines to the tolerance | `fit`, `strand` |
//! | whole branches | `repeats`, `join`, `result` |

mod border;
mod cell;
mod contact;
mod fit;
mod job;
mod join;
mod level;
mod march;
mod node;
mod options;
mod overlap;
mod pair;
mod proof;
mod repeats;
mod result;
mod seams;
mod search;
mod separator;
mod span;
mod strand;
mod zone;

pub(crate) use strand::{Station, Strand};

pub use options::SectionOptions;
pub use result::{Branch, BranchKind, Section, SectionDoubt, SectionSpline, SectionVertex};
