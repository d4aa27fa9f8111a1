//! Prime fields, elimination, and the way back to the integers.

mod echelon;
mod field;
mod lift;
mod reconstruct;
mod simd;
pub(crate) mod univariate;

pub(crate) use echelon::{Echelon, ModularMatrix};
pub(crate) use field::{Field, LAZY_TERMS, PRIME_LIMIT, Primes};
pub(crate) use lift::{Image, MAX_LIFTED_BITS, lift, too_long};
pub(crate) use reconstruct::{Remainders, short_fraction};
pub(crate) use simd::{LANES, LaneField, LaneWork, Lanes, Moduli};
