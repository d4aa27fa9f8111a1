//! Many pairs of Bézier curves in one call, each curve against its partner alone.

use super::crossings::clear_crossings;
use super::hit::{Hit, HitKind, HitPoint};
use super::intersector::{CHUNK, Intersector};
use super::merge::order;
use super::piece::DATA_NOISE;
use crate::control::{Control, memory};
use crate::error::Result;
use crate::geometry::Points;
use crate::parametric::rational::Parametric;
use crate::poly::bernstein::Degrees;

/// Between these magnitudes no product of two coordinates overflows or is lost.
const PLAIN_SIZES: std::ops::Range<f64> = 1e-100..1e100;

/// A batch of polynomial Bézier curves of one degree.
#[derive(Clone, Copy, Debug)]
pub struct BezierCurves<'a> {
    points: Points<'a>,
    degree: usize,
}

impl<'a> BezierCurves<'a> {
    /// `points` has the `degree + 1` control points of each curve in turn.
    pub fn new(points: Points<'a>, degree: usize) -> Result<Self> {
        ensure!(degree > 0, InvalidArgument, "the degree is 0; a curve has two points or more");
        ensure!(
            points.len().is_multiple_of(degree.saturating_add(1)),
            InvalidArgument,
            "{} control points do not make whole curves of degree {degree}",
            points.len()
        );
        Ok(Self { points, degree })
    }

    /// The number of curves.
    pub fn len(&self) -> usize {
        self.points.len() / self.degree.saturating_add(1)
    }

    /// Whether there are no curves.
    pub fn is_empty(&self) -> bool {
        self.points.is_empty()
    }

    /// The hits of each curve with the curve of the same number in `others`, as
    /// [`Intersector::intersect_curve`] gives them at this modelling tolerance, which may be 0.
    ///
    /// A hit's `query` is the number of the pair. Its `t` is on the curve of `others`.
    pub fn intersect_pairs(
        &self,
        others: &Self,
        tolerance: f64,
        control: &Control,
    ) -> Result<Vec<Hit>> {
        let size = |curves: &Self| (curves.len(), curves.points.dimension());
        ensure!(
            size(self) == size(others),
            InvalidArgument,
            "curves and others differ in number or dimension: {:?} and {:?}",
            size(self),
            size(others)
        );
        control.map_chunks(self.len(), CHUNK, |range, control| {
            let mut hits = Vec::new();
            for pair in range {
                let known = hits.len();
                let outcome = self.meet(others, pair, tolerance, control, &mut hits);
                outcome.map_err(|error| error.about(format_args!("pair {pair}")))?;
                hits[known..].iter_mut().for_each(|hit| hit.query = pair);
            }
            Ok(hits)
        })
    }

    fn meet(
        &self,
        others: &Self,
        pair: usize,
        tolerance: f64,
        control: &Control,
        hits: &mut Vec<Hit>,
    ) -> Result<()> {
        let both = [self, others];
        let is_plain = self.points.dimension() == 2 && tolerance == 0.0;
        let polygons = both.map(|curves| curves.coordinates(pair).as_chunks().0);
        if is_plain && add_clear_crossings(polygons, hits)? {
            return Ok(());
        }
        let [shape, curve] = both.map(|curves| {
            let points = Points::new(curves.coordinates(pair), curves.points.dimension())?;
            Parametric::from_bezier(points, None, &[curves.degree])
        });
        let shape = Intersector::new(&shape?, control)?.with_tolerance(tolerance)?;
        let found = shape.intersect_curve(&curve?, control)?;
        memory::reserve(hits, found.len())?;
        hits.extend(found);
        Ok(())
    }

    fn coordinates(&self, curve: usize) -> &'a [f64] {
        let length = (self.degree + 1) * self.points.dimension();
        &self.points.coordinates()[curve * length..][..length]
    }
}

/// Whether the case was clear.
fn add_clear_crossings(polygons: [&[[f64; 2]]; 2], hits: &mut Vec<Hit>) -> Result<bool> {
    let sizes = polygons.iter().flat_map(|polygon| polygon.iter().map(|[x, y]| x.abs() + y.abs()));
    let magnitude = sizes.fold(0.0, f64::max);
    // Each curve has its own rounding, and halving adds as much again.
    let noise = 4.0 * DATA_NOISE * magnitude;
    let crossings = PLAIN_SIZES.contains(&magnitude).then(|| clear_crossings(polygons, noise));
    let Some(crossings) = crossings.flatten() else { return Ok(false) };

    let known = hits.len();
    memory::reserve(hits, crossings.len())?;
    hits.extend(crossings.into_iter().map(|[u, t]| {
        let [x, y] = Degrees([polygons[0].len() - 1]).jet(polygons[0], [u]).value;
        let at = HitPoint { t, patch: 0, parameters: [u, 0.0], point: [x, y, 0.0] };
        Hit { query: 0, kind: HitKind::Crossing, at, end: None, distance: 0.0 }
    }));
    hits[known..].sort_unstable_by(order);
    Ok(true)
}
