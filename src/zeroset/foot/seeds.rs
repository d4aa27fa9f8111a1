//! Points all over a zero set, from which a search for the nearest one can start.

use crate::control::vectorized;
use crate::error::Result;
use crate::geometry::{Frame, Point, Points, spread_direction, thinned, vector};
use crate::poly::Polynomial;

/// Rays from the origin that give seeds, in the plane and in space: about 6° and 13° apart.
const RAYS: [usize; 2] = [64, 256];
/// Values along each ray, and the local radius that they reach: twice that of the data.
const RAY_STEPS: usize = 24;
const RAY_LENGTH: f64 = 2.0;
/// Feet that serve as seeds, in the plane and in space: three for each ray.
const FEET_KEPT: [usize; 2] = [192, 768];

/// Points on or very near the zero set, by coordinate.
#[derive(Clone, Debug)]
pub(crate) struct Seeds([Vec<f64>; 3]);

impl Seeds {
    /// Some of the known `feet` and, if there is only one equation, more along rays. `frame` takes
    /// them to local coordinates.
    pub(super) fn new(feet: &[Point], equations: &[Polynomial], frame: &Frame) -> Result<Self> {
        let mut points = thinned(feet, FEET_KEPT[frame.dimension() - 2]);
        if let [equation] = equations {
            points.extend(ray_crossings(equation, frame)?);
        }
        Ok(Self(std::array::from_fn(|k| points.iter().map(|point| point[k]).collect())))
    }

    pub(super) fn nearest_within(&self, [x, y, z]: Point, radius: f64) -> Option<Point> {
        // The index rides in the lowest bits of the squared distance, so one SIMD minimum finds it.
        const INDEX: u64 = 0xffff;
        let [xs, ys, zs] = &self.0;
        let least = vectorized(
            #[inline(always)]
            || {
                let ys = &ys[..xs.len()];
                let zs = &zs[..xs.len()];
                let mut least = u64::MAX;
                for at in 0..xs.len() {
                    let square = (xs[at] - x).powi(2) + (ys[at] - y).powi(2) + (zs[at] - z).powi(2);
                    least = least.min(square.to_bits() & !INDEX | at as u64);
                }
                least
            },
        );
        let at = (least & INDEX) as usize;
        (f64::from_bits(least) < radius * radius).then(|| [xs[at], ys[at], zs[at]])
    }
}

/// Where rays from the origin change sign, by interpolation between values along them.
fn ray_crossings(equation: &Polynomial, frame: &Frame) -> Result<Vec<Point>> {
    let dimension = frame.dimension();
    let count = RAYS[dimension - 2];
    let mut coordinates = Vec::new();
    for ray in 0..count {
        let direction = spread_direction(dimension, ray, count);
        let end = frame.to_world(vector::scale(direction, RAY_LENGTH));
        for step in 0..RAY_STEPS {
            let fraction = step as f64 / (RAY_STEPS - 1) as f64;
            coordinates.extend(end[..dimension].iter().map(|x| x * fraction));
        }
    }
    let points = Points::new(&coordinates, dimension)?;
    let mut values = vec![0.0; points.len()];
    equation.values(frame, points, &mut values);

    let crosses = |&at: &usize| at % RAY_STEPS > 0 && values[at - 1] * values[at] < 0.0;
    let crossing = |at: usize| {
        let from = points.get(at - 1);
        let fraction = values[at - 1] / (values[at - 1] - values[at]);
        vector::step(from, fraction, vector::sub(points.get(at), from))
    };
    let crossings = (0..values.len()).filter(crosses).map(crossing);
    Ok(crossings.filter(|point| point[0].is_finite()).collect())
}
