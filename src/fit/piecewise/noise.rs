//! The noise in the points and in their normals, estimated without a model.
//!
//! Round each of some probes, the heights of the nearest points are fitted by a quadratic, and
//! their normals by a linear function. What is left over is noise, or an edge; a low quantile over
//! the probes leaves the edges out. Given normals offer a second estimate for the points, which
//! fine detail disturbs less: the chord between two points of any sphere is perpendicular to the
//! sum of their normals.

use nalgebra::{SMatrix, SVector};

use super::samples::Sample;
use crate::control::Control;
use crate::error::Result;
use crate::fit::data::plane::TangentPlane;
use crate::geometry::{Point, complement, vector};

/// They give the estimates to about 5%.
const PROBES: usize = 300;
/// In the plane and in space: the points of a neighbourhood. Either leaves 7 degrees of freedom.
const NEIGHBOURS: [usize; 2] = [10, 13];
/// They are the nearest among this many in Morton order.
const CANDIDATES: usize = 96;
/// The quantile taken, and its value for χ²/7 with 7 degrees of freedom, and for χ² with 1.
const QUANTILE: f64 = 0.3;
const OF_SEVEN: f64 = 0.667;
const OF_ONE: f64 = 0.1485;
/// With noise over this fraction of its radius, a neighbourhood is more a ball than a disc and
/// understates the noise. The points are then thinned.
const SATURATED: f64 = 0.17;
/// Keeps a fit solvable where the neighbours lie on a line.
const RIDGE: f64 = 1e-9;

/// Standard deviations.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Noise {
    /// Of a point's distance from the surface.
    pub position: f64,
    /// Of a normal's component along one tangent.
    pub normal: f64,
}

/// Squared figures, one or more for each probe.
#[derive(Default)]
struct Evidence {
    radii: Vec<f64>,
    heights: Vec<f64>,
    tilts: Vec<f64>,
    chords: Vec<f64>,
}

/// The noise of sorted samples. Normals that were estimated from the points say nothing of it.
pub(super) fn estimate(
    dimension: usize,
    samples: &[Sample],
    normals_given: bool,
    control: &Control,
) -> Result<Noise> {
    let mut noise = Noise::default();
    let mut stride = 1;
    // Fewer points than this describe the shape, not the noise.
    while samples.len() / stride >= CANDIDATES {
        control.check()?;
        let mut evidence = Evidence::default();
        let count = samples.len() / stride;
        for probe in (0..count).step_by(count.div_ceil(PROBES)) {
            let first = probe.saturating_sub(CANDIDATES / 2).min(count - CANDIDATES);
            let candidates = samples[first * stride..].iter().step_by(stride).take(CANDIDATES);
            let nearest = nearest(dimension, &samples[probe * stride], candidates);
            evidence.add(dimension, &nearest, normals_given);
        }
        let deviation = |squares: &mut [f64], expected: f64| {
            let at = (QUANTILE * squares.len() as f64) as usize;
            let found = squares.get(at).is_some();
            found.then(|| (*squares.select_nth_unstable_by(at, f64::total_cmp).1 / expected).sqrt())
        };
        let estimates =
            [deviation(&mut evidence.heights, OF_SEVEN), deviation(&mut evidence.chords, OF_ONE)];
        noise = Noise {
            position: estimates.into_iter().flatten().reduce(f64::min).unwrap_or(0.0),
            normal: deviation(&mut evidence.tilts, OF_SEVEN).unwrap_or(0.0),
        };
        let radius = deviation(&mut evidence.radii, 1.0).unwrap_or(0.0);
        if noise.position < SATURATED * radius {
            break;
        }
        stride *= 1 << (dimension - 1);
    }
    Ok(noise)
}

/// A neighbourhood without repeats, nearest first.
fn nearest<'a>(
    dimension: usize,
    probe: &Sample,
    candidates: impl Iterator<Item = &'a Sample>,
) -> Vec<&'a Sample> {
    let with_square = |sample: &'a Sample| {
        let offset = vector::sub(sample.point, probe.point);
        (vector::dot(offset, offset).to_bits(), sample)
    };
    let mut ranked: Vec<_> = candidates.map(with_square).collect();
    ranked.sort_by_key(|entry| entry.0);
    ranked.dedup_by_key(|entry| entry.1.point);
    ranked.into_iter().map(|entry| entry.1).take(NEIGHBOURS[dimension - 2]).collect()
}

impl Evidence {
    fn add(&mut self, dimension: usize, nearest: &[&Sample], normals_given: bool) {
        if nearest.len() < NEIGHBOURS[dimension - 2] {
            return;
        }
        let probe = nearest[0];
        let radius = vector::distance(probe.point, nearest[nearest.len() - 1].point);
        self.radii.push(radius * radius);

        // Coordinates in the tangent plane, scaled to the unit disc.
        let plane = TangentPlane::through(dimension, nearest.iter().map(|it| it.point));
        let [nx, ny, _] = plane.normal;
        let tangents =
            if dimension == 2 { [[-ny, nx, 0.0], [0.0; 3]] } else { complement(plane.normal) };
        let place = |point: Point| {
            tangents.map(|tangent| vector::dot(tangent, vector::sub(point, plane.centre)) / radius)
        };

        let height_rows = nearest.iter().map(|sample| {
            let [u, v] = place(sample.point);
            ([1.0, u, v, u * u, u * v, v * v], plane.height(sample.point))
        });
        let freedom = nearest.len() - 3 * (dimension - 1);
        self.heights.push(left_over(height_rows) / freedom as f64);

        if !normals_given || nearest.iter().any(|sample| sample.normal() == [0.0; 3]) {
            return;
        }
        let tilt_rows = nearest.iter().map(|sample| {
            let [u, v] = place(sample.point);
            ([1.0, u, v], vector::dot(sample.normal(), tangents[0]))
        });
        self.tilts.push(left_over(tilt_rows) / (nearest.len() - dimension) as f64);
        // The nearest points are those with like noise, so take some beyond them too.
        for other in &nearest[1..nearest.len() / 2] {
            if vector::dot(probe.normal(), other.normal()) > 0.0 {
                let bisector = vector::unit(vector::add(probe.normal(), other.normal()));
                let chord = vector::sub(other.point, probe.point);
                self.chords.push(0.5 * vector::dot(chord, bisector.unwrap_or_default()).powi(2));
            }
        }
    }
}

/// The sum of squared residuals of a least-squares fit to rows of terms and a value.
fn left_over<const N: usize>(rows: impl Iterator<Item = ([f64; N], f64)> + Clone) -> f64 {
    let mut gram = SMatrix::<f64, N, N>::identity() * RIDGE;
    let mut right = SVector::<f64, N>::zeros();
    for (terms, value) in rows.clone() {
        let terms = SVector::from(terms);
        gram += terms * terms.transpose();
        right += terms * value;
    }
    let solution = gram.cholesky().map_or(SVector::zeros(), |factor| factor.solve(&right));
    rows.map(|(terms, value)| (SVector::from(terms).dot(&solution) - value).powi(2)).sum()
}
