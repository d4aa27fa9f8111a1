//! One rational Bézier piece, in doubles.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum PatchKind {
    /// Degree `[d, 0]` on `0 ≤ u ≤ 1`.
    Curve,
    /// Degree `[p, q]` on the unit square. Control point `(i, j)` is at `i·(q+1) + j`.
    Tensor,
    /// Degree `[d, d]` on `u, v ≥ 0`, `u + v ≤ 1`. The control point of `uⁱ vʲ (1−u−v)ᵈ⁻ⁱ⁻ʲ` is
    /// listed with `i` running from 0 to `d` and, within each `i`, `j` from 0 to `d − i`.
    Triangle,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Patch {
    pub kind: PatchKind,
    pub degree: [usize; 2],
    /// Homogeneous control points `(w·x, w·y, w·z, w)`, with z = 0 in the plane.
    pub net: Vec<[f64; 4]>,
}
