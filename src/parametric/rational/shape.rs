//! The parametric shape, and what can be read from it.

use std::array::from_fn;
use std::f64::consts::{FRAC_PI_2, PI};
use std::sync::Arc;

use super::analytic::Analytic;
use super::chart::mix;
use super::net::MAX_CONTROL_POINTS;
use super::spline::{Spline, SplineArrays};
use super::triangle::Triangle;
use super::{Axis, Chart, Formulas, Piece, RationalMap, check_finite};
use crate::control::{Control, memory};
use crate::error::Result;
use crate::geometry::Point;

/// Points evaluated, or spans split, between two chances to cancel.
const BATCH: usize = 256;

/// A parametric curve or surface, or a model made of several. It is immutable and cheap to clone.
///
/// A *patch* is what the caller gave as one: a set of formulas, a Bézier patch, a whole NURBS.
/// A *span* is one rational piece: a NURBS has one per knot span, any other patch just one.
/// Both are numbered from 0 through the whole model.
#[derive(Clone, Debug)]
pub struct Parametric {
    pub(super) dimension: usize,
    pub(super) parameters: usize,
    pub(super) parts: Arc<Vec<Part>>,
}

#[derive(Clone, Debug)]
pub(super) enum Part {
    Spline(Arc<Spline>),
    Triangle(Arc<Triangle>),
    Analytic(Analytic),
}

impl Part {
    fn span_count(&self) -> usize {
        if let Self::Spline(spline) = self { spline.span_count() } else { 1 }
    }

    pub(super) fn domain(&self) -> [[f64; 2]; 2] {
        match self {
            Self::Spline(spline) => spline.domain(),
            Self::Triangle(_) => [[0.0, 1.0]; 2],
            Self::Analytic(analytic) => analytic.domain,
        }
    }
}

impl Parametric {
    pub(super) fn single(dimension: usize, parameters: usize, part: Part) -> Self {
        Self { dimension, parameters, parts: Arc::new(vec![part]) }
    }

    /// The number of coordinates: two or three.
    pub fn dimension(&self) -> usize {
        self.dimension
    }

    /// One for curves, two for surfaces.
    pub fn parameter_count(&self) -> usize {
        self.parameters
    }

    /// The number of patches.
    pub fn patch_count(&self) -> usize {
        self.parts.len()
    }

    /// The number of spans in all patches together.
    pub fn span_count(&self) -> usize {
        self.parts.iter().map(Part::span_count).sum()
    }

    /// Whether every span is written as a rational map with rational coefficients.
    /// Only formulas can fail this, through `sqrt`, `pi` and the like.
    pub fn is_rational(&self) -> bool {
        !self.parts.iter().any(|part| matches!(part, Part::Analytic(part) if !part.is_rational()))
    }

    /// The least and greatest value of each parameter of a patch. They may be infinite.
    /// A triangle is the half of its square where `u + v ≤ 1`.
    pub fn domain(&self, patch: usize) -> Result<Vec<[f64; 2]>> {
        Ok(self.part(patch)?.domain()[..self.parameters].to_vec())
    }

    fn part(&self, patch: usize) -> Result<&Part> {
        let last = self.parts.len() - 1;
        let missing = || error!(InvalidArgument, "there is no patch {patch}; use 0 to {last}");
        self.parts.get(patch).ok_or_else(missing)
    }

    /// The arrays of a patch, if it is a NURBS, a Bézier curve or a tensor patch.
    pub(crate) fn spline_arrays(&self, patch: usize) -> Result<Option<SplineArrays>> {
        match self.part(patch)? {
            Part::Spline(spline) => spline.arrays().map(Some),
            _ => Ok(None),
        }
    }

    /// One span as a shape of its own, with the same parameters and nothing rounded.
    /// The spans of a NURBS surface are numbered along v first.
    pub fn span(&self, index: usize) -> Result<Self> {
        let mut rest = index;
        for part in self.parts.iter() {
            if rest < part.span_count() {
                let part = match part {
                    Part::Spline(spline) => Part::Spline(Arc::new(spline.span(rest))),
                    whole => whole.clone(),
                };
                return Ok(Self::single(self.dimension, self.parameters, part));
            }
            rest -= part.span_count();
        }
        let last = self.span_count() - 1;
        fail!(InvalidArgument, "there is no patch or span {index}; use 0 to {last}")
    }

    /// The interleaved points of a patch at interleaved parameters. Past its domain a patch is
    /// continued by the formula of its nearest span.
    pub fn evaluate(
        &self,
        patch: usize,
        parameters: &[f64],
        control: &Control,
    ) -> Result<Vec<f64>> {
        self.part(patch)?;
        let width = self.parameters;
        ensure!(
            parameters.len().is_multiple_of(width),
            InvalidArgument,
            "parameters: a surface takes pairs, but there are {} numbers",
            parameters.len()
        );
        check_finite(parameters, "parameters")?;
        control.map_chunks(parameters.len() / width, BATCH, |range, _| {
            let mut points = Vec::with_capacity(range.len() * self.dimension);
            for at in parameters[range.start * width..range.end * width].chunks(width) {
                let point = self.point(patch, [at[0], at.get(1).copied().unwrap_or(0.0)]);
                ensure!(
                    point[..self.dimension].iter().all(|entry| entry.is_finite()),
                    NotFinite,
                    "the shape has no finite point at the parameters {at:?}; leave them out"
                );
                points.extend(&point[..self.dimension]);
            }
            Ok(points)
        })
    }

    /// The point of a patch at the caller's parameters. It is not finite at a pole.
    pub(crate) fn point(&self, patch: usize, at: [f64; 2]) -> Point {
        match &self.parts[patch] {
            Part::Spline(spline) => spline.point(at),
            Part::Triangle(triangle) => triangle.point(at),
            Part::Analytic(analytic) => analytic.point(at),
        }
    }

    /// Parameters of the first patch, with the open unit square spread over its domain.
    pub(crate) fn spread(&self, [s, t]: [f64; 2]) -> [f64; 2] {
        let part = &self.parts[0];
        let unit = if matches!(part, Part::Triangle(_)) { [s, t * (1.0 - s)] } else { [s, t] };
        let spread = |[lower, upper]: [f64; 2], s: f64| match (lower.is_finite(), upper.is_finite())
        {
            (true, true) => mix(lower, upper, s),
            (true, false) => lower + (FRAC_PI_2 * s).tan(),
            (false, true) => upper - (FRAC_PI_2 * (1.0 - s)).tan(),
            (false, false) => (PI * (s - 0.5)).tan(),
        };
        from_fn(|k| spread(part.domain()[k], unit[k]))
    }

    /// The formulas of the first patch, if it was given by any.
    pub(crate) fn formulas(&self) -> Option<&Formulas> {
        if let Part::Analytic(analytic) = &self.parts[0] { analytic.formulas() } else { None }
    }

    /// The control points and weights of the first patch as they were given, if it has any.
    pub(crate) fn control_net(&self) -> Option<&[(Point, f64)]> {
        match &self.parts[0] {
            Part::Spline(spline) => Some(spline.net.points()),
            Part::Triangle(triangle) => Some(triangle.net.points()),
            Part::Analytic(_) => None,
        }
    }

    /// The degree of the first patch's shape if its control points were generic; zero if it has none.
    pub(crate) fn generic_degree(&self) -> usize {
        match &self.parts[0] {
            Part::Spline(spline) if self.parameters == 1 => spline.degree()[0],
            Part::Spline(spline) => 2 * spline.degree()[0] * spline.degree()[1],
            Part::Triangle(triangle) => triangle.degree.pow(2),
            Part::Analytic(_) => 0,
        }
    }

    /// The names that were taken as the parameters of the first patch. Only formulas have any.
    pub fn parameter_names(&self) -> &[String] {
        self.formulas().map_or(&[], |formulas| &formulas.reading.parameters)
    }

    pub(crate) fn expect_one_span(&self) -> Result<()> {
        let count = self.span_count();
        ensure!(
            count == 1,
            InvalidArgument,
            "the shape has {count} patches or spans; choose one, from 0 to {}, with `span` \
             (--patch in the command)",
            count - 1
        );
        Ok(())
    }

    /// The exact map of a shape with one span. Its variables need not be the caller's parameters.
    pub(crate) fn rational_map(&self, control: &Control) -> Result<RationalMap> {
        self.expect_one_span()?;
        ensure!(
            self.is_rational(),
            Unavailable,
            "the formulas are not rational with rational coefficients; use the numeric mode"
        );
        match &self.parts[0] {
            Part::Spline(spline) => spline.rational_map(self.dimension, control),
            Part::Triangle(triangle) => Ok(triangle.rational_map()),
            Part::Analytic(analytic) => Ok(analytic.map()?.into_owned()),
        }
    }

    /// Bézier patches that cover the shape. Their weights may vanish or change sign.
    pub(crate) fn pieces(&self, control: &Control) -> Result<Vec<Piece>> {
        self.require_room_to_split()?;
        let mut pieces = Vec::new();
        for (number, part) in self.parts.iter().enumerate() {
            let mut add = |(patch, axes)| {
                memory::reserve(&mut pieces, 1)?;
                pieces.push(Piece { patch, chart: Chart { number, axes } });
                if pieces.len().is_multiple_of(BATCH) { control.check() } else { Ok(()) }
            };
            match part {
                Part::Spline(spline) => {
                    (0..spline.span_count()).try_for_each(|span| add(spline.patch(span)?))
                }
                Part::Triangle(triangle) => add((triangle.patch(), [Axis::UNIT; 2])),
                Part::Analytic(analytic) => {
                    analytic.patches(control)?.into_iter().try_for_each(add)
                }
            }?;
        }
        Ok(pieces)
    }

    fn require_room_to_split(&self) -> Result<()> {
        let sizes = self.parts.iter().map(|part| match part {
            Part::Spline(spline) => spline.split_size(),
            Part::Triangle(triangle) => triangle.net.len(),
            Part::Analytic(_) => 0,
        });
        let total = sizes.fold(0, usize::saturating_add);
        ensure!(
            total <= MAX_CONTROL_POINTS,
            LimitExceeded,
            "the spans have {total} control points, past the limit of {MAX_CONTROL_POINTS}; \
             split the model"
        );
        memory::require(total * size_of::<[f64; 4]>() + self.span_count() * size_of::<Piece>())
    }
}
