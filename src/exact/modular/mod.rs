//! Prime fields, elimination, and the way back to the integers.

mod echelon;
mod field;
mod kernel;
mod lift;
mod reconstruct;
mod simd;
pub(crate) mod univariate;

pub(crate) use echelon::{Echelon, ModularMatrix};
pub(crate) use field::{Field, LAZY_TERMS, Primes};
pub(crate) use kernel::rational_kernel;
pub(crate) use lift::{Image, lift};
pub(crate) use reconstruct::{Fractions, Remainders, reconstruct};
pub(crate) use simd::{LANES, LaneField, LaneWork, Lanes, vectorized};
