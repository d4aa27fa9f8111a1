//! From a shape, its samples or saved parts to a representation.

use std::array::from_fn;

use super::samples::Samples;
use super::shape::LocalShape;
use super::space::{DECIDING_GAP, check_rows, raised, row_values, sufficient_nu};
use super::{ExactMap, Representation, RepresentationOptions, Syzygies, degree};
use crate::control::Control;
use crate::error::{Result, attempted};
use crate::exact::number::binary_value;
use crate::geometry::{Cache, Point, Points, vector};
use crate::parametric::rational::{Parametric, Patch, PatchKind, Whole};

/// Local points with no special place on any shape.
const PROBES: [Point; 3] =
    [[0.7357, -1.2931, 0.4189], [-1.1743, 0.3851, -0.9467], [0.2713, 1.4219, 1.0837]];
/// A saved syzygy may miss its net by this many times the root of the net's precision.
const SAVED_SLACK: f64 = 16.0;

impl Representation {
    /// The representation of a shape with one span; [`Parametric::span`] picks one from a model.
    /// Irrational coefficients are rounded, and then there are no [exact](Self::exact) syzygies.
    pub fn from_parametric(
        shape: &Parametric,
        options: &RepresentationOptions,
        control: &Control,
    ) -> Result<Self> {
        let wanted = options.kind(shape.parameter_count())?;
        let whole = shape.whole(wanted, control)?;
        ensure!(
            wanted.is_none_or(|kind| kind == whole.patch.kind),
            InvalidArgument,
            "grading or nu does not suit the patch: a triangle has one degree, a tensor patch two"
        );
        check_degree(&whole.patch)?;
        let exact_map = attempted(ExactMap::of(shape, &whole, control))?;
        let rounded = Self::new(LocalShape::new(shape.dimension(), whole)?, options, control)?;
        Ok(Self { exact_map, ..rounded })
    }

    /// The representation of the rational shape of least degree that passes through `points` at
    /// `parameters`, within the noise. There is one parameter per point for a curve, and an
    /// interleaved pair for a surface.
    ///
    /// Fails with `Degenerate` if the samples are too few, and `Ambiguous` if no degree stands out.
    pub fn from_samples(
        points: Points,
        parameters: &[f64],
        options: &RepresentationOptions,
        control: &Control,
    ) -> Result<Self> {
        let samples = Samples::new(parameters, points)?;
        let kinds = match options.kind(samples.parameter_count)? {
            Some(kind) => vec![kind],
            None => vec![PatchKind::Tensor, PatchKind::Triangle],
        };
        Self::new(degree::recover(samples, &kinds, options.noise, control)?, options, control)
    }

    fn new(shape: LocalShape, options: &RepresentationOptions, control: &Control) -> Result<Self> {
        let patch = &shape.whole.patch;
        control.check()?;
        let syzygies =
            shape.syzygies(options.nu(patch.kind).unwrap_or(sufficient_nu(patch)), control)?;
        ensure!(
            syzygies.gap >= DECIDING_GAP || shape.recovery.is_some(),
            Ambiguous,
            "no clear gap decides the number of syzygies in double precision; use a lower degree \
             or nu, or move the shape nearer the origin"
        );
        control.check()?;
        Self::assemble(shape, syzygies)
    }

    fn assemble(shape: LocalShape, syzygies: Syzygies) -> Result<Self> {
        let mut generic_rank = 0;
        for probe in PROBES {
            let values = row_values(syzygies.matrix(shape.frame.dimension(), probe, 1.0))?;
            let rank = values.partition_point(|&value| value > shape.tolerance(1.0));
            generic_rank = generic_rank.max(rank);
        }
        Ok(Self { shape, syzygies, exact_map: None, generic_rank, for_inversion: Cache::default() })
    }

    /// From saved parts, of which nothing is trusted.
    pub(crate) fn from_parts(
        shape: LocalShape,
        syzygies: Syzygies,
        exact_map: Option<ExactMap>,
    ) -> Result<Self> {
        let multiplication = shape.multiplication(syzygies.nu)?;
        let columns = &syzygies.columns;
        let slack = SAVED_SLACK * shape.precision.sqrt();
        let mut overlaps = columns.tr_mul(columns);
        overlaps.set_diagonal(&overlaps.diagonal().add_scalar(-1.0));
        let small = |entry: &f64| entry.abs() <= slack;
        ensure!(
            columns.ncols() + multiplication.nrows() >= multiplication.ncols()
                && overlaps.iter().chain(&(multiplication * columns)).all(small),
            Parse,
            "the syzygies are not an orthonormal basis of those of the net; the file is damaged"
        );
        let agrees = exact_map.as_ref().is_none_or(|map| shape.agrees_with(map));
        ensure!(agrees, Parse, "\"exact\" is not the shape of the net; the file is damaged");
        Ok(Self { exact_map, ..Self::assemble(shape, syzygies)? })
    }

    /// Refuses sizes past the limits, before anything is built for them.
    pub(crate) fn check_sizes(patch: &Patch, nu: [usize; 2]) -> Result<()> {
        check_rows(patch.kind, patch.degree)?;
        check_rows(patch.kind, nu)?;
        check_degree(patch)
    }
}

/// Inversion needs syzygies one degree past the sufficient one.
fn check_degree(patch: &Patch) -> Result<()> {
    check_rows(patch.kind, raised(patch.kind, sufficient_nu(patch)))
}

impl LocalShape {
    /// Whether a map has the net's degree and, to the slack of a saved file, its points.
    fn agrees_with(&self, map: &ExactMap) -> bool {
        let Whole { patch, parameters, .. } = &self.whole;
        let dimension = self.frame.dimension();
        let agrees_at = |probe: &Point| {
            // A place within the net, also of a triangle.
            let at = [probe[0].abs() / 4.0, probe[1].abs() / 4.0];
            let variables = from_fn(|axis| {
                let [lower, upper] = parameters[axis].interval.map(binary_value);
                (upper - &lower) * binary_value(at[axis]) + lower
            });
            let sum = patch.homogeneous(at);
            let rounded: Point = from_fn(|k| sum[k] / sum[3]);
            map.point(&variables).is_some_and(|exact| {
                let miss = vector::distance(self.frame.to_local(exact), rounded);
                miss <= SAVED_SLACK * self.precision.sqrt() * (1.0 + vector::dot(rounded, rounded))
            })
        };
        // One of the places may be a pole.
        map.0.len() == dimension + 1
            && map.is_within(patch.kind, patch.degree)
            && PROBES.iter().filter(|probe| !agrees_at(probe)).count() <= 1
    }
}
