//! One rational Bézier piece, in doubles.

use crate::poly::bernstein::{Basis, Degrees, Lanes, Net, plus, times_linear};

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
        terms.fold([0.0; 4], |sum, (&b, &point)| plus(sum, b, point))
    }

    /// The patch as a tensor net whose degrees are at least one, but for a curve's second. A
    /// triangle becomes the square of `(u, v/(1 − u))`.
    pub(crate) fn tensor_net(&self) -> Net<Lanes, 2> {
        let [p, q] = self.degree;
        let width = if self.kind == PatchKind::Curve { 1 } else { q.max(1) + 1 };
        let degrees = Degrees([p.max(1), width - 1]);
        let mut values = vec![[0.0; 4]; degrees.count()];
        let mut rest = &self.net[..];
        let mut row = Vec::with_capacity(width);
        for i in 0..=degrees.0[0] {
            // A patch of degree zero repeats its row.
            if i <= p {
                let (own, later) =
                    rest.split_at(if self.kind == PatchKind::Triangle { p - i } else { q } + 1);
                rest = later;
                row.clear();
                row.extend_from_slice(own);
                while row.len() < width {
                    times_linear(&mut row, [1.0, 1.0]);
                }
            }
            for (j, &point) in row.iter().enumerate() {
                values[j * degrees.stride(1) + i] = point;
            }
        }
        Net { degrees, values }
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
        self.basis(degree).factors().collect()
    }

    pub(crate) fn basis(self, degree: [usize; 2]) -> Basis {
        if self == Self::Triangle { Basis::triangle(degree[0]) } else { Basis::square(degree) }
    }
}

/// The value of each Bernstein polynomial, in the order of the control points.
pub(crate) fn bernstein_basis(kind: PatchKind, degree: [usize; 2], [u, v]: [f64; 2]) -> Vec<f64> {
    let at = match kind {
        PatchKind::Triangle => [u, v, 1.0 - u - v, 1.0],
        _ => [u, 1.0 - u, v, 1.0 - v],
    };
    kind.basis(degree).values(at).collect()
}
