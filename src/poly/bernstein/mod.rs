//! Polynomials in Bernstein form (Farouki, "The Bernstein polynomial basis", 2012).
//!
//! In one variable, `p(x) = Σ bᵢ·C(n, i)·xⁱ(1 − x)ⁿ⁻ⁱ`, and in several the basis is the product of
//! such bases. On the unit cube `p` lies in the convex hull of its coefficients `b`, and the gap
//! between the two closes quadratically as the cube is split.
//!
//! | Item | What it is |
//! |---|---|
//! | [`Net`] | the polynomial: one to four variables, with numbers or vectors as coefficients |
//! | [`Degrees`] | the layout of a net, and its algorithms on borrowed coefficients |
//! | [`Bernstein`] | a net that stands for a polynomial on a box, with a bound on its rounding |
//! | [`Basis`] | the basis itself in homogeneous coordinates, on a square or a triangle |

mod basis;
mod coefficient;
mod convert;
mod degrees;
mod enclosure;
mod evaluate;
mod net;
mod rational;
mod wide;

pub(crate) use basis::Basis;
pub(crate) use coefficient::{Hull, Lanes, head, plus, with_weight};
pub(crate) use degrees::Degrees;
pub(crate) use enclosure::Bernstein;
pub(crate) use evaluate::NetJet;
pub(crate) use net::{Net, times_linear};
pub(crate) use rational::cartesian;
