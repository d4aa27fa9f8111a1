//! The surface under a face as rational Bézier patches, whatever its kind.
//!
//! A circular arc of half angle α about the angle m is the quadratic with the control points
//! `(cos(m − α), sin(m − α); 1)`, `(cos m, sin m; cos α)` and `(cos(m + α), sin(m + α); 1)`. At its
//! parameter s, the angle is `m + 2·atan((2s − 1)·tan(α/2))` (Piegl and Tiller, *The NURBS Book*,
//! chapter 7). A surface of revolution is the product of such an arc and its profile.

use std::array::from_fn;
use std::f64::consts::FRAC_PI_2;

use super::cell::FaceCell;
use super::placed::PlacedPrimitive;
use super::span::Span;
use super::surface::Carrier;
use super::trimmed::TrimmedFace;
use crate::geometry::{Bounds, vector};
use crate::poly::bernstein::{Degrees, Net};

/// A patch whose domain is a rectangle of a face's parameters.
#[derive(Clone, Debug)]
pub(crate) struct Tile {
    pub span: Span,
    /// Which parameters are angles, and so not in proportion to the local ones.
    angles: [bool; 2],
}

impl Tile {
    /// The tiles that cover a cell of a face.
    pub(crate) fn covering(cell: &FaceCell, face: &TrimmedFace) -> impl Iterator<Item = Self> {
        let piece =
            cell.piece.iter().map(|piece| Self { span: piece.span.clone(), angles: [false; 2] });
        let primitive = match face.carrier {
            Carrier::Primitive(placed) => Some(Self::on_primitive(placed, face.region.extent)),
            Carrier::Nurbs(_) => None,
        };
        piece.chain(primitive.into_iter().flatten())
    }

    fn on_primitive(placed: PlacedPrimitive, extent: Bounds<2>) -> impl Iterator<Item = Self> {
        let [u, v] = [0, 1].map(|axis| extent.ends(axis));
        let angles = placed.angles();
        let domains = intervals(u, angles[0])
            .flat_map(move |u| intervals(v, angles[1]).map(move |v| Bounds::from_ends([u, v])));
        domains.map(move |domain| Self { span: span_of(&placed, domain), angles })
    }

    /// The face's parameters at local ones.
    pub(crate) fn parameters(&self, local: [f64; 2]) -> [f64; 2] {
        let linear = self.span.domain.site(local);
        from_fn(|k| match self.arc(k) {
            Some([middle, reach]) => middle + 2.0 * ((2.0 * local[k] - 1.0) * reach).atan(),
            None => linear[k],
        })
    }

    /// The derivative of each of those by its local parameter.
    pub(crate) fn rates(&self, local: [f64; 2]) -> [f64; 2] {
        from_fn(|k| match self.arc(k) {
            Some([_, reach]) => 4.0 * reach / (1.0 + ((2.0 * local[k] - 1.0) * reach).powi(2)),
            None => self.span.domain.width(k),
        })
    }

    /// The local parameters at the face's, which must be within the domain or near it.
    pub(crate) fn to_local(&self, at: [f64; 2]) -> [f64; 2] {
        let linear = self.span.to_local(at);
        from_fn(|k| match self.arc(k) {
            Some([middle, reach]) => 0.5 + 0.5 * (0.5 * (at[k] - middle)).tan() / reach,
            None => linear[k],
        })
    }

    /// m and tan(α/2), if a parameter is an angle.
    fn arc(&self, axis: usize) -> Option<[f64; 2]> {
        let [from, to] = self.span.domain.ends(axis);
        self.angles[axis].then(|| [from.midpoint(to), (0.25 * (to - from)).tan()])
    }
}

/// Equal parts of an interval, which for an angle are at most a quarter turn.
fn intervals([from, to]: [f64; 2], is_angle: bool) -> impl Iterator<Item = [f64; 2]> {
    let count = if is_angle { ((to - from) / FRAC_PI_2).ceil() } else { f64::from(to > from) };
    let end = move |k: usize| from + (to - from) * (k as f64 / count);
    (0..count as usize).map(move |k| [end(k), end(k + 1)])
}

/// The control points `(w·cos, w·sin, w)` of an arc of the unit circle.
fn unit_arc([from, to]: [f64; 2]) -> [[f64; 3]; 3] {
    let control = |angle: f64, weight: f64| [angle.cos(), angle.sin(), weight];
    [control(from, 1.0), control(from.midpoint(to), (0.5 * (to - from)).cos()), control(to, 1.0)]
}

fn span_of(placed: &PlacedPrimitive, domain: Bounds<2>) -> Span {
    let [u, v] = [0, 1].map(|axis| domain.ends(axis));
    let entry = |local: [f64; 3], weight: f64| {
        let [x, y, z] = vector::step(placed.world_vector(local), weight, placed.primitive.origin);
        [x, y, z, weight]
    };
    // The control points `(w·ρ, w·h, w)` of the profile.
    let profile = match placed.angles() {
        [false, _] => {
            let values = v.iter().flat_map(|&v| u.map(|u| entry([u, v, 0.0], 1.0))).collect();
            return Span { net: Net { degrees: Degrees([1, 1]), values }, domain };
        }
        [true, false] => v.map(|v| placed.profile(v).0).map(|[rho, h]| [rho, h, 1.0]).to_vec(),
        [true, true] => {
            let [centre, radius] = placed.circle();
            unit_arc(v).map(|[cos, sin, w]| [centre * w + radius * cos, radius * sin, w]).to_vec()
        }
    };
    let turn = unit_arc(u);
    let turned = |&[rho, h, w]: &[f64; 3]| {
        turn.map(|[cos, sin, weight]| entry([rho * cos, rho * sin, h * weight], w * weight))
    };
    let values = profile.iter().flat_map(turned).collect();
    let net = Net { degrees: Degrees([2, profile.len() - 1]), values };
    Span { net, domain }
}
