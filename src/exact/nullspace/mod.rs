//! The null space of an integer matrix, over the rationals or modulo a prime.

mod bareiss;
mod digit_matrix;
mod dixon;
mod matrix;
mod prime_field;
mod radix;
mod rational;

pub(crate) use matrix::IntegerMatrix;
pub(crate) use prime_field::{is_prime, kernel_modulo};
pub(crate) use rational::integer_kernel;
