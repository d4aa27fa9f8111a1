//! The primitives for which one estimate stands. It measures to both nappes or sheets, and says
//! little about where an apex or a pole is.

use crate::geometry::{Point, vector};
use crate::primitive::estimate::starts;
use crate::primitive::kind::{PrimitiveKind, TorusSheet};
use crate::primitive::shape::Primitive;

/// In the order in which they are tried on the points. `pinches` are the patch's collapsed edges.
pub(super) fn variants(
    shape: Primitive,
    points: &[(Point, f64)],
    pinches: &[Point],
) -> Vec<Primitive> {
    let shapes = std::iter::once(shape).chain(pinned(shape, points, pinches));
    let mut all: Vec<_> = shapes.flat_map(|shape| branches(shape, points)).collect();
    all.sort_by_key(|variant| variant.sheet == TorusSheet::Both);
    all
}

/// With its axis through the pinches. A sliver hardly tells where its axis is, and if that misses a
/// pinch, the tip of the patch is beside the pole, where the surface is steep.
fn pinned(shape: Primitive, points: &[(Point, f64)], pinches: &[Point]) -> Option<Primitive> {
    let axis = match (shape.kind, pinches) {
        (PrimitiveKind::Cone | PrimitiveKind::Torus, [_]) => shape.axis,
        (PrimitiveKind::Torus, &[first, second]) => vector::unit(vector::sub(second, first))?,
        _ => return None,
    };
    starts::about(shape.kind, points, pinches[0], axis)?.primitive().ok()
}

/// The choices of a nappe's apex, or of a sheet.
fn branches(shape: Primitive, points: &[(Point, f64)]) -> Vec<Primitive> {
    if shape.kind == PrimitiveKind::Cone {
        return std::iter::once(shape).chain(drawn_back(shape, points)).collect();
    }
    if !shape.crosses_itself() {
        return vec![shape];
    }
    let sheets = [TorusSheet::Outer, TorusSheet::Inner, TorusSheet::Both];
    let horn = (shape.sheet == TorusSheet::Outer).then(|| horn(shape, points));
    horn.into_iter().chain(sheets.map(|sheet| Primitive { sheet, ..shape })).collect()
}

/// The apex of a slender cone can slide far at little cost, and may leave the patch's tip behind.
fn drawn_back(cone: Primitive, points: &[(Point, f64)]) -> Option<Primitive> {
    let height = |entry: &(Point, f64)| vector::dot(vector::sub(entry.0, cone.origin), cone.axis);
    let lowest = points.iter().map(height).fold(0.0, f64::min);
    let origin = vector::step(cone.origin, lowest, cone.axis);
    (lowest < 0.0).then_some(Primitive { origin, ..cone })
}

/// The torus whose tube only touches its axis, and is unmoved next to the points. Blends often have
/// this form, and rounding by δ makes one cross itself over a length of √δ.
fn horn(torus: Primitive, points: &[(Point, f64)]) -> Primitive {
    let outwards = torus.section_through(starts::centroid(points)).0[0];
    let origin = vector::step(torus.origin, torus.radius - torus.minor_radius, outwards);
    Primitive { origin, radius: torus.minor_radius, ..torus }
}
