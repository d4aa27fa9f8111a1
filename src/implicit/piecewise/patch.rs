//! The polynomial of one cube in Bernstein form, and the test that its zero set is one disc.
//!
//! The test is Snyder's (1992), as in `topology`. It is written again for 27 coefficients on the
//! stack because a scan has a million cells. A cube is *simple* if the function is monotone along
//! an axis, and each of the two faces across that axis has one sign or is simple in turn. A face is
//! simple if the function is monotone along one of its axes, and has at most one root on each of
//! the two edges across that axis.
//!
//! Then each of those faces is cut by at most one arc, and the zero set is a graph over the part of
//! a face between the two arcs: one disc, or nothing. Every edge has at most one root and every
//! face at most one arc, so the signs of the corners tell all.
//!
//! In the plane the function is taken as constant along z, and the disc is a wall on an arc.

use std::array::from_fn;

use super::window::Layer;
use crate::geometry::Point;

/// The step between coefficients along each axis.
const STRIDES: [usize; 3] = [1, 3, 9];
/// For each axis, the steps along the two others.
const ACROSS: [[usize; 2]; 3] = [[3, 9], [1, 9], [1, 3]];

/// Bernstein coefficients of degree 2 along each axis, with x fastest.
#[derive(Clone, Copy, Debug)]
pub(super) struct Triquadratic([f64; 27]);

impl Triquadratic {
    /// The polynomial on one cell of a block.
    #[inline]
    pub(super) fn of_cell(window: &[Layer], cell: [usize; 3]) -> Self {
        let mut patch = Self([0.0; 27]);
        for z in 0..3 {
            let layer = &window[(cell[2] + z).min(window.len() - 1)];
            for y in 0..3 {
                patch.0[9 * z + 3 * y..][..3].copy_from_slice(&layer[cell[1] + y][cell[0]..][..3]);
            }
        }
        let convert = |[a, b, c]: [f64; 3]| [0.5 * (a + b), b, 0.5 * (b + c)];
        patch.map_lines(0, convert);
        patch.map_lines(1, convert);
        patch.map_lines(2, convert);
        patch
    }

    /// The polynomial on one octant, by de Casteljau's rule.
    #[inline]
    pub(super) fn octant(mut self, octant: usize) -> Self {
        let half = |axis: usize| {
            move |[a, b, c]: [f64; 3]| {
                let inner = [0.5 * (a + b), 0.5 * (b + c)];
                let middle = 0.5 * (inner[0] + inner[1]);
                if (octant >> axis) & 1 == 0 {
                    [a, inner[0], middle]
                } else {
                    [middle, inner[1], c]
                }
            }
        };
        self.map_lines(0, half(0));
        self.map_lines(1, half(1));
        self.map_lines(2, half(2));
        self
    }

    /// The coefficients at `place + step ∘ d` in the unit cube, by powers of d with x fastest.
    #[inline]
    pub(super) fn taylor(mut self, place: Point, step: Point) -> [f64; 27] {
        let about = |axis: usize| {
            move |[a, b, c]: [f64; 3]| {
                let t = place[axis];
                let bend = (c - b) - (b - a);
                let half_slope = (b - a) + t * bend;
                let value = a + t * ((b - a) + half_slope);
                [value, 2.0 * step[axis] * half_slope, step[axis] * step[axis] * bend]
            }
        };
        self.map_lines(0, about(0));
        self.map_lines(1, about(1));
        self.map_lines(2, about(2));
        self.0
    }

    /// The greatest coefficient less the least.
    pub(super) fn spread(&self) -> f64 {
        let least = self.0.into_iter().fold(f64::INFINITY, f64::min);
        self.0.into_iter().fold(least, f64::max) - least
    }

    #[inline(always)]
    fn map_lines(&mut self, axis: usize, map: impl Fn([f64; 3]) -> [f64; 3]) {
        let [u, v] = ACROSS[axis];
        for i in 0..3 {
            for j in 0..3 {
                let start = i * u + j * v;
                let line = map(self.line(start, STRIDES[axis]));
                for k in 0..3 {
                    self.0[start + k * STRIDES[axis]] = line[k];
                }
            }
        }
    }

    #[inline(always)]
    fn line(&self, start: usize, stride: usize) -> [f64; 3] {
        [self.0[start], self.0[start + stride], self.0[start + 2 * stride]]
    }

    /// Whether the function has one sign, if each coefficient is uncertain by `error`.
    #[inline]
    pub(super) fn has_sign(&self, error: f64) -> bool {
        let sign = self.0[0].signum();
        self.0.iter().fold(true, |all, &coefficient| all & (sign * coefficient > error))
    }

    /// A bit for each corner at which the function is negative, or `None` if one is in doubt.
    #[inline]
    pub(super) fn negative_corners(&self, error: f64) -> Option<u8> {
        let corners = [0, 2, 6, 8, 18, 20, 24, 26].map(|at| self.0[at]);
        let bits = (0..8).map(|corner| u8::from(corners[corner] < 0.0) << corner);
        corners.iter().all(|value| value.abs() > error).then(|| bits.sum())
    }

    /// Whether the cube is simple. The signs of its corners must be certain.
    #[inline]
    pub(super) fn is_simple(&self, error: f64) -> bool {
        self.is_simple_along::<0>(error)
            || self.is_simple_along::<1>(error)
            || self.is_simple_along::<2>(error)
    }

    #[inline]
    fn is_simple_along<const AXIS: usize>(&self, error: f64) -> bool {
        let [u, v] = ACROSS[AXIS];
        let lines: [_; 9] = from_fn(|k| self.line(k % 3 * u + k / 3 * v, STRIDES[AXIS]));
        let face_passes = |end: usize| {
            let rows: [[f64; 3]; 3] = from_fn(|j| from_fn(|i| lines[3 * j + i][end]));
            let columns: [[f64; 3]; 3] = from_fn(|i| from_fn(|j| rows[j][i]));
            let sign = rows[0][0].signum();
            let is_simple = |along: &[[f64; 3]; 3], across: &[[f64; 3]; 3]| {
                are_monotone(along, error)
                    && has_few_roots(across[0], error)
                    && has_few_roots(across[2], error)
            };
            rows.as_flattened().iter().all(|&coefficient| sign * coefficient > error)
                || is_simple(&rows, &columns)
                || is_simple(&columns, &rows)
        };
        are_monotone(&lines, error) && face_passes(0) && face_passes(2)
    }
}

/// Whether all the lines rise strictly, or all fall.
#[inline(always)]
fn are_monotone(lines: &[[f64; 3]], error: f64) -> bool {
    let sign = (lines[0][1] - lines[0][0]).signum();
    // Two uncertain coefficients, and the rounding of their difference.
    let margin = 3.0 * error;
    lines.iter().all(|&[a, b, c]| (sign * (b - a) > margin) & (sign * (c - b) > margin))
}

/// Whether a quadratic, whose ends have certain signs, has at most one root between them.
#[inline(always)]
fn has_few_roots([a, b, c]: [f64; 3], error: f64) -> bool {
    if (a < 0.0) != (c < 0.0) {
        return true;
    }
    // With a, c > 0 there is no root if b > −√(ac). The doubled error covers this test's rounding.
    let [first, middle, last] = [a, b, c].map(|value| a.signum() * value - 2.0 * error);
    first > 0.0 && last > 0.0 && (middle >= 0.0 || middle * middle < first * last)
}
