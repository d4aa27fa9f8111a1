//! Samples of an unknown parameterization, in local parameters and coordinates.

use std::array::from_fn;

use super::shape::typical_frame;
use crate::control::Control;
use crate::error::Result;
use crate::geometry::{Frame, Point, Points, vector};
use crate::parametric::rational::{Parameter, Patch, check_finite};

/// The degree is sought on at most this many samples, and then confirmed on all.
const SEARCH_SAMPLES: usize = 1024;
const SELECTION_SEED: u64 = 2016;
/// A narrower basis is worth trying if a parameter's range is this many times its busy part.
const WORTH_NARROWING: f64 = 1.5;
/// Local points within this radius have the full weight.
const BULK_RADIUS: f64 = 2.0;
/// Samples checked between two chances to cancel.
const BATCH: usize = 1024;

pub(super) struct Observation {
    pub at: [f64; 2],
    pub point: Point,
    /// How many times the usual error this sample may have. Near a pole, an error in the
    /// parameter grows with the square of the distance.
    pub slack: f64,
}

impl Observation {
    /// The square of the distance from a net's homogeneous point, in units of the slack.
    pub(super) fn squared_miss(&self, sum: [f64; 4]) -> f64 {
        (vector::distance(from_fn(|k| sum[k] / sum[3]), self.point) / self.slack).powi(2)
    }
}

pub(super) struct Samples<'a> {
    given: (&'a [f64], Points<'a>),
    pub parameter_count: usize,
    pub frame: Frame,
    pub parameters: [Parameter; 2],
    /// The rounding of a sample, in local units.
    pub rounding: f64,
    /// Those on which the degree is sought.
    pub chosen: Vec<Observation>,
    /// How many of them have different parameters.
    pub distinct: usize,
}

impl<'a> Samples<'a> {
    pub(super) fn new(parameters: &'a [f64], points: Points<'a>) -> Result<Self> {
        let count = points.len();
        ensure!(count > 1, Degenerate, "too few samples: {count}; a line needs 4");
        let width = parameters.len() / count;
        ensure!(
            width * count == parameters.len() && (1..points.dimension()).contains(&width),
            InvalidArgument,
            "parameters: {} numbers for {count} points; give one per point for a curve, or two \
             for a surface in space",
            parameters.len()
        );
        check_finite(parameters, "parameters")?;
        let indices = selection(count);
        let chosen_points: Vec<Point> = indices.iter().map(|&index| points.get(index)).collect();
        let (frame, rounding) = typical_frame(points.dimension(), &chosen_points)?;
        let mut samples = Self {
            given: (parameters, points),
            parameter_count: width,
            frame,
            parameters: [Parameter::UNIT; 2],
            rounding,
            chosen: Vec::new(),
            distinct: 0,
        };
        for axis in 0..width {
            samples.measure_parameter(axis)?;
        }
        samples.chosen = indices.iter().map(|&index| samples.get(index)).collect();
        let mut places: Vec<_> =
            samples.chosen.iter().map(|sample| sample.at.map(f64::to_bits)).collect();
        places.sort_unstable();
        places.dedup();
        samples.distinct = places.len();
        Ok(samples)
    }

    fn measure_parameter(&mut self, axis: usize) -> Result<()> {
        let values = self.given.0[axis..].iter().step_by(self.parameter_count);
        let domain =
            values.fold([f64::MAX, f64::MIN], |[a, b], &value| [a.min(value), b.max(value)]);
        let length = domain[1] - domain[0];
        ensure!(
            length.is_normal(),
            Degenerate,
            "parameters: their range is zero or overflows; sample at different, moderate values"
        );
        self.rounding += f64::EPSILON * (domain[0].abs().min(domain[1].abs()) / length);
        self.parameters[axis] = Parameter { interval: domain, frequency: None, domain };
        Ok(())
    }

    /// Moves the basis to the part of the range where the shape moves, and says whether that
    /// changed anything. Over a much wider range, a net rounds away what happens in that part.
    pub(super) fn narrow(&mut self) -> bool {
        let before = self.parameters;
        for axis in 0..self.parameter_count {
            let busy = self.busy_part(axis);
            let [lower, upper] = busy.map(|s| self.parameters[axis].to_caller([s, 1.0]));
            if WORTH_NARROWING * (busy[1] - busy[0]) < 1.0 && (upper - lower).is_normal() {
                self.parameters[axis].interval = [lower, upper];
            }
        }
        self.chosen = selection(self.len()).into_iter().map(|index| self.get(index)).collect();
        self.parameters != before
    }

    /// The quartiles of a local parameter: by length along a curve, and by count on a surface.
    fn busy_part(&self, axis: usize) -> [f64; 2] {
        let mut sorted: Vec<&Observation> = self.chosen.iter().collect();
        sorted.sort_by(|a, b| a.at[axis].total_cmp(&b.at[axis]));
        let step = |pair: &[&Observation]| match self.parameter_count {
            1 => {
                vector::distance(pair[0].point, pair[1].point)
                    / (pair[0].slack * pair[1].slack).sqrt()
            }
            _ => 1.0,
        };
        let mut lengths = vec![0.0];
        for pair in sorted.windows(2) {
            lengths.push(lengths[lengths.len() - 1] + step(pair));
        }
        let total = lengths[lengths.len() - 1];
        [0.25, 0.75]
            .map(|share| sorted[lengths.partition_point(|&length| length < share * total)].at[axis])
    }

    fn get(&self, index: usize) -> Observation {
        let given = &self.given.0[index * self.parameter_count..][..self.parameter_count];
        let at =
            from_fn(|axis| given.get(axis).map_or(0.0, |&t| self.parameters[axis].to_local(t)[0]));
        let point = self.frame.to_local(self.given.1.get(index));
        Observation { at, point, slack: (vector::norm(point) / BULK_RADIUS).powi(2).max(1.0) }
    }

    pub(super) fn dimension(&self) -> usize {
        self.frame.dimension()
    }

    pub(super) fn len(&self) -> usize {
        self.given.1.len()
    }

    /// The RMS error of a coordinate over all samples, chosen or not.
    pub(super) fn misfit(&self, patch: &Patch, control: &Control) -> Result<f64> {
        let sums = control.map_chunks(self.len(), BATCH, |range, _| {
            let samples = range.map(|index| self.get(index));
            Ok(vec![
                samples
                    .map(|sample| sample.squared_miss(patch.homogeneous(sample.at)))
                    .sum::<f64>(),
            ])
        })?;
        Ok((sums.iter().sum::<f64>() / (self.len() * self.dimension()) as f64).sqrt())
    }
}

/// One index from each of equal runs. It is random, since a fixed stride could follow a grid line.
fn selection(count: usize) -> Vec<usize> {
    let runs = count.min(SEARCH_SAMPLES);
    let mut random = fastrand::Rng::with_seed(SELECTION_SEED);
    (0..runs).map(|run| random.usize(run * count / runs..(run + 1) * count / runs)).collect()
}
