//! What a query may ask of any implicit function, and the algorithms that answer.
//!
//! | File or folder | Job |
//! |---|---|
//! | `function` | [`ImplicitFunction`](function::ImplicitFunction), all that a kind of function supplies |
//! | `polynomial/` | that trait for one polynomial |
//! | `level/`, `grid/`, `quadrature/` | searches, roots, meshes and integrals, written once against it |
//! | `questions` | [`ZeroSet`], the questions as `query/` puts them |
//! | `function_zeros` | their answers for any implicit function |
//! | `outline/` | their answers for a Fourier outline, which come from its parameterization |
//! | `prepared` | a zero set with its units, as a model caches it |
//! | `foot/` | foot-point projection, which fits and implicitization share |
//!
//! *Local* coordinates are the function's own. *Unit* coordinates are the caller's, shifted and
//! scaled by a power of two, so they keep angles and ratios of distance.

mod answers;
mod contact;
pub(crate) mod foot;
pub(crate) mod function;
mod function_zeros;
mod grid;
mod level;
mod outline;
pub(crate) mod polynomial;
mod prepared;
mod quadrature;
mod questions;
mod queue;
mod shell;
pub(crate) mod slab;
mod units;

pub(crate) use answers::{Beam, Boundary, Chain, GaussPoint, Locus, Meeting, Nearest, Scope};
pub(crate) use contact::Osculation;
pub(crate) use function_zeros::FunctionZeros;
pub(crate) use outline::OutlineZeros;
pub(crate) use prepared::Prepared;
pub(crate) use questions::{Finder, ZeroSet};
pub(crate) use units::is_in_range;
