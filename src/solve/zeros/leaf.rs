//! What subdivision ends in, and the step from a cell with one zero at most to that zero.

use super::Site;
use super::branch::ZeroCurve;
use super::step::duals;
use super::system::System;
use crate::geometry::{Bounds, Point, from_fn, vector};
use crate::poly::bernstein::Lanes;

/// Tolerances that the radius of a simple zero covers: twice what is accepted, so that the views of
/// one zero from two cells overlap.
const RADIUS: f64 = 4.0;

/// A part of the cube that may hold zeros.
pub(super) enum Leaf<const N: usize> {
    /// The only zero of its cell, and how far the tolerance can move it.
    Simple { at: Site<N>, radius: Site<N>, lanes: Lanes },
    /// Every site of the region is a zero. If `solid`, it is so with room to spare.
    Flat { region: Bounds<N>, solid: bool },
    /// The cell's zeros lie on this curve.
    ZeroCurve(Box<ZeroCurve<N>>),
}

impl<const N: usize> Leaf<N> {
    /// The zero that Newton's method finds from a guess, if it is in the cell give or take its
    /// blur. Both are in the cell's own coordinates.
    pub fn polished(
        system: &System<N>,
        region: Bounds<N>,
        guess: Site<N>,
        blur: Site<N>,
    ) -> Option<Self> {
        let at = system.descend(region.site(from_fn(|k| guess[k].clamp(0.0, 1.0))));
        let reach: Site<N> =
            from_fn(|k| RADIUS * (blur[k] * region.width(k) + f64::EPSILON * at[k]));
        if !region.widened(reach).contains(at) {
            return None;
        }

        // The radius is the tolerance, mapped by the inverse of the Jacobian at the zero.
        let jet = system.net.jet(at);
        let columns: [Point; N] = from_fn(|k| system.equations(jet.slopes[k]));
        let (rows, determinant) = duals(&columns, system.net.degrees.axes());
        let margin = RADIUS * system.tolerance * system.weight(jet.value) / determinant.abs();
        let moved = |k: usize| margin * vector::norm(rows[k.min(2)]);
        let radius = from_fn(|k| moved(k).min(region.width(k)).max(reach[k]));
        let vanishes = system.residual(jet.value) <= system.allowance(at, &jet);
        vanishes.then_some(Self::Simple { at, radius, lanes: jet.value })
    }
}
