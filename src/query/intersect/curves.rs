//! A curve against another curve or a surface.
//!
//! With the curve `C(t)/c(t)` and the piece `S(u, v)/s(u, v)`, the equations are `c·S − s·C = 0` in
//! `(t, u, v)`, over the weight `c·s`. Their coefficients are products of the two nets' own.

use super::contact::{Meeting, PlacedHit, Probe};
use super::crossings::clear_crossings;
use super::hit::{Hit, HitKind};
use super::intersector::{Intersector, pieces};
use super::merge::{merge, order};
use super::piece::Piece;
use crate::control::{Control, memory};
use crate::error::Result;
use crate::geometry::vector;
use crate::parametric::rational::Parametric;
use crate::poly::bernstein::{Degrees, Lanes, Net, head, with_weight};
use crate::solve::zeros::{Progress, Solver, System};

/// The control points of a span of the curve, times those of a span of the shape.
const MAX_PAIR_SIZE: usize = 100_000;
/// Spans of the curve in one task.
const CHUNK: usize = 16;

impl Intersector {
    /// Every hit of a curve with this curve or surface, sorted along the curve.
    ///
    /// A hit's `query` is the patch of `curve`, and its `t` is that patch's parameter.
    pub fn intersect_curve(&self, curve: &Parametric, control: &Control) -> Result<Vec<Hit>> {
        ensure!(
            curve.parameter_count() == 1,
            InvalidArgument,
            "curve is a surface; give the surface first and the curve second"
        );
        ensure!(
            curve.dimension() == self.dimension,
            InvalidArgument,
            "curve has {} coordinates but the shape has {}; give both the same",
            curve.dimension(),
            self.dimension
        );
        let spans = pieces(curve, control)?;
        if let ([piece], [span], 2) = (&self.pieces[..], &spans[..], self.dimension)
            && self.tolerance == 0.0
            && let Some(hits) = cross_clearly(span, piece)
        {
            return Ok(hits);
        }
        let contacts = control.map_chunks(spans.len(), CHUNK, |range, control| {
            let mut solver = Solver::new(control);
            let mut contacts = Vec::new();
            for span in &spans[range] {
                let reach = span.bounds.map(|own| own.widened([self.tolerance; 3]));
                let near =
                    |bounds: &_| reach.is_none_or(|reach| reach.meets(bounds)).then_some(0.0);
                self.search(near, |piece| {
                    let found = meet(span, piece, self, &mut solver)?;
                    memory::reserve(&mut contacts, found.len())?;
                    contacts.extend(found);
                    Ok(f64::INFINITY)
                })?;
            }
            Ok(contacts)
        })?;
        memory::require(4 * size_of_val(&contacts[..]))?;
        merge(contacts)
    }
}

/// The hits of two plane spans, if both are polynomial and they only cross.
fn cross_clearly(curve: &Piece, piece: &Piece) -> Option<Vec<Hit>> {
    let polygon = |span: &Piece| -> Option<Vec<[f64; 2]>> {
        let weight = span.net.values[0][3];
        let offset = piece.to_local(span.centre);
        let scale = span.unit / piece.unit / weight;
        let place = |&[x, y, _, w]: &Lanes| {
            (w == weight).then_some([offset[0] + scale * x, offset[1] + scale * y])
        };
        span.net.values.iter().map(place).collect()
    };
    let noise = (curve.noise + piece.noise) / piece.unit;
    let are_comparable = piece.axes() == 1 && noise < 1.0;
    let polygons = [polygon(piece).filter(|_| are_comparable)?, polygon(curve)?];
    let hit = |[u, t]: [f64; 2]| {
        let on_curve = curve.hit_point([t, 0.0], 0.0);
        let at = piece.hit_point([u, 0.0], on_curve.parameters[0]);
        Hit { query: on_curve.patch, kind: HitKind::Crossing, at, end: None, distance: 0.0 }
    };
    let crossings = clear_crossings([&polygons[0], &polygons[1]], noise)?;
    let mut hits: Vec<Hit> = crossings.into_iter().map(hit).collect();
    hits.sort_unstable_by(order);
    Some(hits)
}

fn meet(
    curve: &Piece,
    piece: &Piece,
    shape: &Intersector,
    solver: &mut Solver<3>,
) -> Result<Vec<PlacedHit>> {
    let unit = curve.unit.max(piece.unit);
    let net = difference(curve, piece, unit)?;
    let tolerance = curve.noise + piece.noise + shape.tolerance;
    let two_sided = shape.two_sided;
    let mut system = System::new(&net, curve.is_bounded() && piece.is_bounded(), tolerance / unit);
    system.progress = Progress::FirstAxis;
    let meeting = Meeting { probe: Probe::Curve(curve), piece, two_sided, tolerance };
    Ok(solver.zeros(&system)?.iter().filter_map(|cluster| meeting.contact(cluster)).collect())
}

/// The piece less the curve, in the given unit and over the product of their weights.
fn difference(curve: &Piece, piece: &Piece, unit: f64) -> Result<Net<Lanes, 3>> {
    let [p, q] = piece.net.degrees.0;
    let degrees = Degrees([curve.net.degrees.0[0], p, q]);
    ensure!(
        degrees.count() <= MAX_PAIR_SIZE,
        LimitExceeded,
        "a span of the curve and one of the shape have {} pairs of control points, past the limit \
         of {MAX_PAIR_SIZE}; lower their degrees",
        degrees.count()
    );
    let offset = vector::sub(curve.centre, piece.centre).map(|x| x / unit);
    ensure!(
        vector::norm(offset).is_finite(),
        NotFinite,
        "the curve is too far from the shape for their sizes; move or rescale them"
    );
    let placed = curve.net.map(|value| {
        let scaled = vector::scale(head(value), curve.unit / unit);
        with_weight(vector::step(scaled, value[3], offset), value[3])
    });
    let mut values = memory::with_capacity(degrees.count())?;
    for &a in &piece.net.values {
        let scaled = vector::scale(head(a), piece.unit / unit);
        let pair = |&b: &[f64; 4]| {
            with_weight(vector::step(vector::scale(scaled, b[3]), -a[3], head(b)), a[3] * b[3])
        };
        values.extend(placed.values.iter().map(pair));
    }
    Ok(Net { degrees, values })
}
