//! The distance from samples to the common zeros of one or more polynomials.
//!
//! Each distance is to a zero that Newton's method has found, so it never flatters the equation.

use std::ops::Range;

use crate::control::Control;
use crate::error::Result;
use crate::geometry::{Point, vector};
use crate::poly::Polynomial;

const NEWTON_STEPS: usize = 60;
/// Moves along the zero set towards the nearest point.
const SLIDES: usize = 24;
/// The longest Newton step, in local coordinates.
const LONGEST_STEP: f64 = 0.25;
/// A move shorter than this share of the distance no longer changes it.
const SETTLED: f64 = 1e-4;
/// Zeros that are kept as starts for samples from which Newton's method strays.
const ANCHORS: usize = 128;
/// Terms times samples in one task.
const TERMS_PER_TASK: usize = 1 << 14;

#[derive(Clone, Copy)]
pub(super) struct Errors {
    pub rms: f64,
    pub largest: f64,
}

pub(super) struct ZeroSet<'a> {
    equations: &'a [Polynomial],
    /// For each equation, the value that rounding alone explains, and its mean gradient.
    scales: Vec<(f64, f64)>,
    anchors: Vec<Point>,
}

/// The equations to first order at a point.
struct Linear {
    /// Orthonormal, across the zero set. For one equation the second is zero.
    normals: [Point; 2],
    /// To the zero set.
    step: Point,
    /// The step is lost in rounding.
    arrived: bool,
    /// The largest value over its equation's mean gradient: the distance that no step removes.
    slack: f64,
}

impl<'a> ZeroSet<'a> {
    pub(super) fn new(equations: &'a [Polynomial], samples: &[Point]) -> Self {
        let samples = &samples[..samples.len().min(ANCHORS)];
        let scale = |equation: &Polynomial| {
            let size: f64 = equation.coefficients().iter().map(|value| value.abs()).sum();
            let slopes = samples.iter().map(|&at| vector::norm(equation.value_and_gradient(at).1));
            (super::ROUNDING * size, slopes.sum::<f64>() / samples.len() as f64)
        };
        let mut zeros =
            Self { equations, scales: equations.iter().map(scale).collect(), anchors: Vec::new() };
        zeros.anchors = samples.iter().filter_map(|&at| Some(zeros.project(at)?.0)).collect();
        zeros
    }

    pub(super) fn distances(&self, points: &[Point], control: &Control) -> Result<Vec<f64>> {
        let work = |range: Range<usize>, _: &Control| {
            Ok(range.map(|k| self.distance(points[k])).collect())
        };
        control.nested().map_chunks(points.len(), self.chunk(), work)
    }

    pub(super) fn errors(
        &self,
        count: usize,
        point: impl Fn(usize) -> Point + Sync,
        control: &Control,
    ) -> Result<Errors> {
        let join =
            |(sum, largest): (f64, f64), (other, far): (f64, f64)| (sum + other, largest.max(far));
        let parts = control.nested().map_chunks(count, self.chunk(), |range, _| {
            let distances = range.map(|k| self.distance(point(k)));
            Ok(vec![
                distances.map(|distance| (distance * distance, distance)).fold((0.0, 0.0), join),
            ])
        })?;
        let (sum, largest) = parts.into_iter().fold((0.0, 0.0), join);
        Ok(Errors { rms: (sum / count as f64).sqrt(), largest })
    }

    fn chunk(&self) -> usize {
        let terms: usize =
            self.equations.iter().map(|equation| equation.coefficients().len()).sum();
        TERMS_PER_TASK / terms + 1
    }

    /// Infinite if no zero is known.
    fn distance(&self, point: Point) -> f64 {
        let direct = self.nearest_from(point, point);
        let away = |anchor: &Point| vector::distance(*anchor, point);
        match self
            .anchors
            .iter()
            .filter(|anchor| (anchor[0] - point[0]).abs() < direct)
            .min_by(|a, b| away(a).total_cmp(&away(b)))
        {
            Some(anchor) if away(anchor) < direct => direct.min(self.nearest_from(*anchor, point)),
            _ => direct,
        }
    }

    /// The distance from `point` to the locally nearest zero, searching from `start`.
    fn nearest_from(&self, start: Point, point: Point) -> f64 {
        let Some((mut foot, mut linear)) = self.project(start) else { return f64::INFINITY };
        let mut share = 1.0;
        for _ in 0..SLIDES {
            let offset = vector::sub(point, foot);
            let along = linear
                .normals
                .iter()
                .fold(offset, |rest, &n| vector::step(rest, -vector::dot(rest, n), n));
            let distance = vector::norm(offset);
            if share * vector::norm(along) <= SETTLED * distance + super::ROUNDING {
                break;
            }
            match self.project(vector::step(foot, share, along)) {
                Some(next) if vector::distance(next.0, point) < distance => (foot, linear) = next,
                _ => share /= 2.0,
            }
        }
        vector::distance(foot, point) + linear.slack
    }

    fn project(&self, mut point: Point) -> Option<(Point, Linear)> {
        for _ in 0..NEWTON_STEPS {
            let linear = self.linearize(point);
            let length = vector::norm(linear.step);
            if linear.arrived {
                return Some((point, linear));
            }
            if !length.is_finite() || length == 0.0 {
                return None;
            }
            point = vector::step(point, (LONGEST_STEP / length).min(1.0), linear.step);
        }
        None
    }

    /// Solves the one or two equations that are steepest and most independent here.
    fn linearize(&self, point: Point) -> Linear {
        let mut linear =
            Linear { normals: [[0.0; 3]; 2], step: [0.0; 3], arrived: true, slack: 0.0 };
        let growth = point.iter().fold(1.0, |largest, entry| entry.abs().max(largest));
        let rows = self.equations.iter().zip(&self.scales).map(|(equation, &(noise, slope))| {
            let (value, gradient) = equation.value_and_gradient(point);
            let noise = noise * growth.powi(equation.degree() as i32);
            (value / slope, vector::scale(gradient, 1.0 / slope), noise / slope)
        });
        let rows: Vec<_> = rows.collect();
        linear.slack = rows.iter().fold(0.0, |largest, row| row.0.abs().max(largest));
        for k in 0..rows.len().min(2) {
            let across =
                |g: Point| vector::step(g, -vector::dot(g, linear.normals[0]), linear.normals[0]);
            let steepest = rows
                .iter()
                .max_by(|a, b| vector::norm(across(a.1)).total_cmp(&vector::norm(across(b.1))));
            let &(value, gradient, noise) = steepest.expect("there is an equation");
            linear.arrived &= value.abs() <= noise;
            let Some(normal) = vector::unit(across(gradient)) else { continue };
            let length =
                -(value + vector::dot(gradient, linear.step)) / vector::dot(gradient, normal);
            (linear.normals[k], linear.step) = (normal, vector::step(linear.step, length, normal));
        }
        linear
    }
}
