//! The proof that a fit has its promised shape.
//!
//! `shape` lists the promises of Keren and Gotsman (1999), and `identity` states each as a sum of
//! squares. `squares` holds the Gram matrices of one fit. `proof` checks them in integers, with the
//! test of `definite`.

mod definite;
mod ellipsoid;
pub(crate) mod identity;
mod proof;
mod shape;
mod squares;

pub use ellipsoid::Ellipsoid;
pub use shape::Shape;
pub use squares::{Certificate, SumOfSquares};
