//! The distance from samples to the common zeros of one or more polynomials.
//!
//! Each distance is to a zero that Newton's method has found, so it never flatters the equation.

use std::ops::Range;

use crate::control::Control;
use crate::error::Result;
use crate::geometry::Point;
use crate::poly::Polynomial;
use crate::zeroset::foot::{Projector, Seeds};

/// The angle off the normal at which a foot is accepted. A distance is then right to eight digits.
const ANGLE: f64 = 1e-4;
/// Samples whose feet are kept as starts for those from which Newton's method strays.
const SEEDS: usize = 128;
/// Terms times samples in one task.
const TERMS_PER_TASK: usize = 1 << 16;

#[derive(Clone, Copy)]
pub(super) struct Errors {
    pub rms: f64,
    pub largest: f64,
}

pub(super) struct Gauge {
    projector: Projector,
    seeds: Seeds,
    /// Samples in one task.
    chunk: usize,
}

impl Gauge {
    pub(super) fn new(equations: &[Polynomial], samples: &[Point]) -> Result<Self> {
        let spread = &samples[..samples.len().min(SEEDS)];
        let projector = Projector::through(equations, spread, ANGLE)?;
        let seeds = projector.explore(spread)?.1;
        let terms: usize = equations.iter().map(|equation| equation.coefficients().len()).sum();
        Ok(Self { projector, seeds, chunk: TERMS_PER_TASK / terms + 1 })
    }

    /// A distance is infinite if no zero is known.
    pub(super) fn distances(&self, points: &[Point], control: &Control) -> Result<Vec<f64>> {
        let work = |range: Range<usize>, _: &Control| {
            Ok(self.projector.distances(&points[range], &self.seeds))
        };
        control.nested().map_chunks(points.len(), self.chunk, work)
    }

    pub(super) fn errors(
        &self,
        count: usize,
        point: impl Fn(usize) -> Point + Sync,
        control: &Control,
    ) -> Result<Errors> {
        let parts = control.nested().map_chunks(count, self.chunk, |range, _| {
            let points: Vec<Point> = range.map(&point).collect();
            let distances = self.projector.distances(&points, &self.seeds);
            let squares: f64 = distances.iter().map(|distance| distance * distance).sum();
            Ok(vec![(squares, distances.into_iter().fold(0.0, f64::max))])
        })?;
        let squares: f64 = parts.iter().map(|part| part.0).sum();
        let largest = parts.iter().map(|part| part.1).fold(0.0, f64::max);
        Ok(Errors { rms: (squares / count as f64).sqrt(), largest })
    }
}
