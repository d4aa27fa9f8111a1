//! The zero set of a Fourier outline. Every answer comes from its parameterization.

mod chords;
mod curve;
mod meet;
mod nearest;
mod proof;
mod zeros;

pub(crate) use zeros::OutlineZeros;
