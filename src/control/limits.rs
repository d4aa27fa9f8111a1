//! Size limits that more than one layer needs. Each is well above real use.

/// Points, rays or samples in one call.
pub(crate) const MAX_POINTS: usize = 1_000_000_000;
/// Threads of one call.
pub(crate) const MAX_THREADS: usize = 64;
/// Harmonics of a Fourier outline.
pub(crate) const MAX_HARMONICS: usize = 128;
/// Total degree of a polynomial in two variables.
pub(crate) const MAX_PLANE_DEGREE: usize = 2 * MAX_HARMONICS;
/// Total degree of a polynomial in three variables.
pub(crate) const MAX_SPACE_DEGREE: usize = 64;
/// Entries of one matrix: LAPACK indexes with 32 bits.
pub(crate) const MAX_MATRIX_ENTRIES: usize = 1 << 30;
/// Bytes of a model or shape file.
pub(crate) const MAX_MODEL_BYTES: usize = 64 << 20;
