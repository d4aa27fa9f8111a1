//! Rank decisions from singular values, which come largest first.

/// A numerical rank, and how clear it is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Rank {
    pub rank: usize,
    /// The least singular value kept over the greatest one dropped. One that is below rounding
    /// level, or absent, counts as ε·σ₁. Infinite for rank zero.
    pub gap: f64,
}

impl Rank {
    /// The gap at a rank that is known beforehand.
    pub(crate) fn at(values: &[f64], rank: usize) -> Self {
        if rank == 0 {
            return Self { rank, gap: f64::INFINITY };
        }
        let rounding = (f64::EPSILON * values[0]).max(f64::MIN_POSITIVE);
        let dropped = values.get(rank).map_or(rounding, |value| value.max(rounding));
        Self { rank, gap: values[rank - 1] / dropped }
    }

    /// Keeps the values above `tolerance·σ₁`.
    pub(crate) fn by_tolerance(values: &[f64], tolerance: f64) -> Self {
        Self::at(values, values.iter().take_while(|&&value| value > tolerance * values[0]).count())
    }
}
