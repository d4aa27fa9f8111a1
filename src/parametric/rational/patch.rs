//! One rational Bézier piece, in doubles.

use crate::poly::binomials;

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

impl Patch {
    /// The point `(w·x, w·y, w·z, w)` at local parameters.
    pub(crate) fn homogeneous(&self, at: [f64; 2]) -> [f64; 4] {
        let basis = bernstein_basis(self.kind, self.degree, at);
        let terms = basis.iter().zip(&self.net);
        terms.fold([0.0; 4], |sum, (b, point)| std::array::from_fn(|k| sum[k] + b * point[k]))
    }
}

impl PatchKind {
    /// The indices `(i, j)` of a net of this degree, in the order of its control points.
    pub(crate) fn indices(self, [p, q]: [usize; 2]) -> impl Iterator<Item = [usize; 2]> {
        let last = move |i| if self == Self::Triangle { p - i } else { q };
        (0..=p).flat_map(move |i| (0..=last(i)).map(move |j| [i, j]))
    }

    /// The number of control points of a net of this degree.
    pub(crate) fn count(self, [p, q]: [usize; 2]) -> usize {
        if self == Self::Triangle { (p + 1) * (p + 2) / 2 } else { (p + 1) * (q + 1) }
    }

    /// The constant factor of each Bernstein polynomial.
    pub(crate) fn multinomials(self, degree: [usize; 2]) -> Vec<f64> {
        let mut all = Vec::with_capacity(self.count(degree));
        for (i, outer) in binomials(degree[0]).into_iter().enumerate() {
            let inner = binomials(if self == Self::Triangle { degree[0] - i } else { degree[1] });
            all.extend(inner.iter().map(|inner| outer * inner));
        }
        all
    }
}

/// The value of each Bernstein polynomial, in the order of the control points.
pub(crate) fn bernstein_basis(kind: PatchKind, degree: [usize; 2], [u, v]: [f64; 2]) -> Vec<f64> {
    let power = |base: f64, exponent: usize| base.powi(exponent as i32);
    let [p, q] = degree;
    let mut values = kind.multinomials(degree);
    for (value, [i, j]) in values.iter_mut().zip(kind.indices(degree)) {
        let rest = match kind {
            PatchKind::Triangle => power(1.0 - u - v, p - i - j),
            _ => power(1.0 - u, p - i) * power(1.0 - v, q - j),
        };
        *value *= power(u, i) * power(v, j) * rest;
    }
    values
}
